//! Names and formats of the files to write.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{self, Component, Path, PathBuf};

use clap::Args;

use super::Failure;
use super::streams::{Sink, is_standard_stream};
use crate::error::unknown;
use crate::write::OutputFormat;

// No doc comment, since clap would take it for the description of `render`.
#[derive(Args)]
#[group(skip)]
pub(super) struct Picture {
    /// The file to write, whose extension picks the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,

    #[arg(long, value_name = "FORMAT", help = format!("The output format: {} [default: svg]", format_names()))]
    pub(super) to: Option<OutputFormat>,
}

fn format_names() -> String {
    OutputFormat::ALL.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
}

impl Picture {
    pub(super) fn sink(&self) -> Sink {
        Sink::new(self.output.as_deref())
    }

    pub(super) fn format(&self) -> Result<OutputFormat, Failure> {
        match self.to {
            Some(format) => Ok(format),
            None => format_of(&self.sink()).map_err(|problem| Failure::Usage(format!("{problem} (or use --to)"))),
        }
    }
}

pub(super) fn format_of(sink: &Sink) -> Result<OutputFormat, String> {
    let Some(extension) = sink.extension() else { return Ok(OutputFormat::default()) };
    let known = OutputFormat::ALL.iter().map(|format| format.extension());
    OutputFormat::from_extension(&extension).ok_or_else(|| unknown("output extension", &extension, known))
}

/// The file's name without its extension, and without `.gz` before that.
pub(super) fn stem(path: &Path) -> String {
    let unpacked =
        if path.extension().is_some_and(|last| last == "gz") { path.with_extension("") } else { path.into() };
    match is_standard_stream(path) {
        true => "stdin".into(),
        false => unpacked.file_stem().unwrap_or_default().to_string_lossy().into(),
    }
}

/// Fails if two outputs are one file, or one is an input. Each output comes with what it is made of.
pub(super) fn refuse_clashes<'a>(
    inputs: impl IntoIterator<Item = &'a Path>,
    outputs: impl IntoIterator<Item = (&'a Path, String)>,
) -> Result<(), String> {
    let inputs: BTreeSet<_> = inputs.into_iter().filter(|path| path.is_file()).map(resolved).collect();
    let mut taken = BTreeMap::new();
    for (path, source) in outputs {
        let (real, shown) = (resolved(path), path.display());
        if inputs.contains(&real) {
            return Err(format!("the output {shown} would overwrite an input"));
        }
        if let Some(other) = taken.insert(real, source.clone()) {
            return Err(format!("{other} and {source} would both be written to {shown}"));
        }
    }
    Ok(())
}

/// Fails if `sink` is one of the `inputs`.
pub(super) fn protect<'a>(inputs: impl IntoIterator<Item = &'a Path>, sink: &'a Sink) -> Result<(), Failure> {
    refuse_clashes(inputs, sink.path().map(|path| (path, String::new()))).map_err(Failure::Usage)
}

/// The one name of a file that need not exist yet.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for component in path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        match component {
            Component::ParentDir => drop(real.pop()),
            _ => real.push(component),
        }
        if real.is_symlink() {
            real = fs::canonicalize(&real).unwrap_or(real);
        }
    }
    real
}
