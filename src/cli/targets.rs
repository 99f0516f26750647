//! Names and formats of the files to write, and the files that go with an input.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{self, Component, Path, PathBuf};

use clap::Args;

use super::Failure;
use super::streams::{self, Sink, is_standard_stream};
use crate::error::unknown;
use crate::write::OutputFormat;
use crate::{Error, Input};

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
fn resolved(path: &Path) -> PathBuf {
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

/// Where the positions for an input are: in one file, or in a folder's file of the same stem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Positions {
    Own,
    File(PathBuf),
    Folder(PathBuf, BTreeMap<String, Vec<PathBuf>>),
}

impl Positions {
    pub(super) fn new(path: Option<&Path>) -> Result<Positions, Failure> {
        let Some(path) = path else { return Ok(Positions::Own) };
        if !path.is_dir() {
            return Ok(Positions::File(path.into()));
        }
        let mut by_stem = BTreeMap::<_, Vec<_>>::new();
        for entry in fs::read_dir(path).map_err(Error::file(path))? {
            let file = entry.map_err(Error::file(path))?.path();
            by_stem.entry(stem(&file)).or_default().push(file);
        }
        Ok(Positions::Folder(path.into(), by_stem))
    }

    pub(super) fn files(&self) -> Vec<&Path> {
        match self {
            Positions::Own => Vec::new(),
            Positions::File(path) => vec![path],
            Positions::Folder(_, by_stem) => by_stem.values().flatten().map(PathBuf::as_path).collect(),
        }
    }

    /// Reads the input at `path` together with its positions.
    pub(super) fn read_with(&self, path: &Path) -> Result<Input, Failure> {
        let input = streams::read(path)?;
        let file = match self {
            Positions::Own => return Ok(input),
            Positions::File(file) => file,
            Positions::Folder(folder, by_stem) => {
                let (name, folder) = (stem(path), folder.display());
                let alike = by_stem.get(&name).map_or(&[][..], Vec::as_slice);
                let same_extension = alike.iter().find(|file| file.extension() == path.extension());
                same_extension.or(alike.first().filter(|_| alike.len() == 1)).ok_or_else(|| {
                    let count = if alike.is_empty() { "no file" } else { "several files" };
                    Failure::Failed(format!(
                        "{}: {folder} has {count} called {name}.* to take positions from",
                        input.name
                    ))
                })?
            }
        };
        Ok(input.with_positions(streams::read(file)?))
    }
}
