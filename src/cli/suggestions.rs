//! What a user who has mistyped a command line most likely meant.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Command;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::read::InputFormat;
use crate::write::OutputFormat;

/// What other programs call our flags.
const SYNONYMS: [(&[&str], &str); 3] = [
    (&["--format", "--output-format", "--fmt", "--type", "-f", "-t", "-T"], "--to"),
    (&["--input-format"], "--from"),
    (&["--rankdir"], "--direction"),
];

/// `error` with our own advice in place of clap's, where we have any. `root` has refused `arguments` with it.
pub(super) fn improved(mut error: clap::Error, mut root: Command, arguments: &[OsString]) -> clap::Error {
    root.build();
    let words = || arguments.iter().skip(1);
    let used = words().find_map(|word| root.find_subcommand(word));
    let has_flag =
        |flag: &str| used.is_some_and(|used| used.get_arguments().any(|own| own.get_long() == flag.strip_prefix("--")));
    let offender = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let advice = match error.kind() {
        ErrorKind::UnknownArgument if used.is_none() => words().any(|word| Path::new(word).is_file()).then(|| {
            let words: Vec<_> = words().map(|word| word.to_string_lossy()).collect();
            format!("did you mean 'orthopipe draw {}'?", words.join(" "))
        }),
        ErrorKind::UnknownArgument => {
            let given = offender(ContextKind::InvalidArg);
            let meant = SYNONYMS.iter().find(|(names, ours)| names.contains(&given.as_str()) && has_flag(ours));
            let is_output = !given.starts_with('-') && Path::new(&given).extension().is_some() && has_flag("--output");
            let meant = meant.map(|(_, ours)| ours.to_string()).or(is_output.then(|| format!("-o {given}")));
            meant.map(|ours| format!("did you mean '{ours}'?"))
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
