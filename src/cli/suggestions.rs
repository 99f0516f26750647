//! What a user who has mistyped a command line most likely meant.

use std::path::{Path, PathBuf};

use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::read::InputFormat;
use crate::write::OutputFormat;

/// What other programs call our flags.
const SYNONYMS: [(&[&str], &str); 3] = [
    (&["--format", "--output-format", "--fmt", "--type", "-f", "-t", "-T"], "--to"),
    (&["--input-format"], "--from"),
    (&["--rankdir"], "--direction"),
];

/// `error` with our own advice in place of clap's, where we have any. `has_flag` knows the flags of the subcommand.
pub(super) fn improved(mut error: clap::Error, has_flag: impl Fn(&str) -> bool) -> clap::Error {
    let offender = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let advice = match error.kind() {
        ErrorKind::UnknownArgument => {
            let given = offender(ContextKind::InvalidArg);
            let meant = SYNONYMS.iter().find(|(names, ours)| names.contains(&given.as_str()) && has_flag(ours));
            meant.map(|(_, ours)| format!("did you mean '{ours}'?"))
        }
        ErrorKind::InvalidSubcommand => {
            let given = offender(ContextKind::InvalidSubcommand);
            let path = Path::new(&given);
            let command = if path.extension().is_some_and(|last| last == "toml") { "run" } else { "draw" };
            (path.extension().is_some() || path.is_file())
                .then(|| format!("did you mean 'orthopipe {command} {given}'?"))
        }
        _ => None,
    };
    if let Some(advice) = advice {
        error.remove(ContextKind::SuggestedArg);
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![advice.into()]));
    }
    error
}

/// The complaint about several `inputs` without a folder to write to.
pub(super) fn several_inputs(inputs: &[PathBuf]) -> String {
    let is_output = |path: &Path| {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let is_readable = extension == "json" || extension == "bundle" || extension.parse::<InputFormat>().is_ok();
        !path.exists() || OutputFormat::from_extension(&extension).is_some() && !is_readable
    };
    match inputs {
        [_, last] if is_output(last) => {
            format!("several inputs need --out-dir DIR; did you mean `-o {}`?", last.display())
        }
        _ => "several inputs need --out-dir DIR".into(),
    }
}
