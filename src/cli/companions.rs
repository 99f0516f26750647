//! The files that go with an input: its positions, and its previous drawing.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;

use super::Failure;
use super::streams;
use super::targets::{resolved, stem};
use crate::{Error, Input};

// No doc comment, since clap would take it for the description of the command.
#[derive(Args, Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[group(skip)]
pub(super) struct CompanionPaths {
    /// Takes positions and routes from this file, matched by id; from a folder, the file named like the input
    #[arg(long, value_name = "FILE")]
    pub(super) positions: Option<PathBuf>,

    /// Stays close to this drawing of an earlier version of the graph, which may be the output; from a folder, the file
    /// named like the input
    #[arg(long, value_name = "FILE")]
    pub(super) previous: Option<PathBuf>,
}

impl CompanionPaths {
    /// Each of these paths, or else that of `other`.
    pub(super) fn or(&self, other: &CompanionPaths) -> CompanionPaths {
        CompanionPaths {
            positions: self.positions.clone().or(other.positions.clone()),
            previous: self.previous.clone().or(other.previous.clone()),
        }
    }

    /// A previous drawing that is also the `output`, a file or a folder, need not exist yet.
    pub(super) fn open(&self, output: Option<&Path>) -> Result<Companions, Failure> {
        let is_to_come =
            |path: &&Path| !path.exists() && output.is_some_and(|output| resolved(output) == resolved(path));
        let previous = self.previous.as_deref().filter(|path| !is_to_come(path));
        Ok(Companions { positions: Place::of(self.positions.as_deref())?, previous: Place::of(previous)? })
    }
}

pub(super) struct Companions {
    positions: Place,
    previous: Place,
}

impl Companions {
    /// Those that no output may overwrite.
    pub(super) fn files(&self) -> Vec<&Path> {
        match &self.positions {
            Place::Nowhere => Vec::new(),
            Place::File(path) => vec![path],
            Place::Folder(_, by_stem) => by_stem.values().flatten().map(PathBuf::as_path).collect(),
        }
    }

    /// Reads the input at `path` together with its companions. In a folder of previous drawings, a new graph has none.
    pub(super) fn read_with(&self, path: &Path) -> Result<Input, Failure> {
        let mut input = streams::read(path)?;
        let failure = |problem: String| Failure::Failed(format!("{}: {problem}", input.name));
        let positions =
            self.positions.file_for(path, |file| file.extension() == path.extension(), true).map_err(failure)?;
        let is_exact =
            |file: &Path| file.extension().is_some_and(|last| last == "bundle" || last == "json" || last == "svg");
        let previous = self.previous.file_for(path, is_exact, false).map_err(failure)?;
        if let Some(file) = positions {
            input = input.with_positions(streams::read(file)?);
        }
        Ok(if let Some(file) = previous { input.with_previous(streams::read(file)?) } else { input })
    }
}

/// Where a companion is: in one file, or in a folder's file of the same stem as the input.
enum Place {
    Nowhere,
    File(PathBuf),
    Folder(PathBuf, BTreeMap<String, Vec<PathBuf>>),
}

impl Place {
    fn of(path: Option<&Path>) -> Result<Place, Failure> {
        let Some(path) = path else { return Ok(Place::Nowhere) };
        if !path.is_dir() {
            return Ok(Place::File(path.into()));
        }
        let mut by_stem = BTreeMap::<_, Vec<_>>::new();
        for entry in fs::read_dir(path).map_err(Error::file(path))? {
            let file = entry.map_err(Error::file(path))?.path();
            by_stem.entry(stem(&file)).or_default().push(file);
        }
        by_stem.values_mut().for_each(|files| files.sort());
        Ok(Place::Folder(path.into(), by_stem))
    }

    /// Of several files in a folder, the first that `is_preferred`.
    fn file_for(
        &self,
        input: &Path,
        is_preferred: impl Fn(&Path) -> bool,
        is_needed: bool,
    ) -> Result<Option<&Path>, String> {
        let (folder, by_stem) = match self {
            Place::Nowhere => return Ok(None),
            Place::File(file) => return Ok(Some(file)),
            Place::Folder(folder, by_stem) => (folder.display(), by_stem),
        };
        let name = stem(input);
        let alike = by_stem.get(&name).map_or(&[][..], Vec::as_slice);
        match alike.iter().find(|file| is_preferred(file)).or(alike.first().filter(|_| alike.len() == 1)) {
            Some(file) => Ok(Some(file)),
            None if alike.is_empty() && !is_needed => Ok(None),
            None => {
                let count = if alike.is_empty() { "no file" } else { "several files" };
                Err(format!("{folder} has {count} called {name}.* to take positions from"))
            }
        }
    }
}
