//! The files of a store: where they lie, and how each proves that it is whole.
//!
//! An entry lies at `SHELF/AB/ABCD...`, under 64 hexadecimal digits. An object's name is the hash of its content.
//! The other entries are named by a key, and begin with a hash of that key and the rest of their content.

use std::path::{Path, PathBuf};

use blake3::{Hash, OUT_LEN};

/// A folder of entries of one sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shelf {
    /// For each manifest, which objects the task made.
    Results,
    /// For each task of a plan, its last manifest.
    Manifests,
    /// Bytes by their hash.
    Objects,
}

impl Shelf {
    pub(crate) const ALL: [Shelf; 3] = [Shelf::Results, Shelf::Manifests, Shelf::Objects];

    pub(crate) fn folder(self, root: &Path) -> PathBuf {
        root.join(match self {
            Shelf::Results => "results",
            Shelf::Manifests => "manifests",
            Shelf::Objects => "objects",
        })
    }

    pub(crate) fn path(self, root: &Path, name: Hash) -> PathBuf {
        let digits = name.to_hex();
        self.folder(root).join(&digits[..2]).join(format!("{digits}.{EXTENSION}"))
    }

    /// The content of the entry `name`, if `file` is what was written.
    pub(crate) fn verified(self, name: Hash, mut file: Vec<u8>) -> Option<Vec<u8>> {
        if self == Shelf::Objects {
            return (blake3::hash(&file) == name).then_some(file);
        }
        let content = file.split_off(OUT_LEN.min(file.len()));
        (seal(name, &content) == file[..]).then_some(content)
    }
}

/// Tells our files from those of other programs that name files by hash.
const EXTENSION: &str = "orthopipe";

/// The name of the entry that lies at `path`, if it is one.
pub(crate) fn name_of(path: &Path) -> Option<Hash> {
    Hash::from_hex(path.file_name()?.to_str()?.strip_suffix(EXTENSION)?.strip_suffix('.')?).ok()
}

/// The file for an entry that is named by a key.
pub(crate) fn sealed(key: Hash, content: &[u8]) -> Vec<u8> {
    [seal(key, content).as_bytes(), content].concat()
}

fn seal(key: Hash, content: &[u8]) -> Hash {
    blake3::keyed_hash(key.as_bytes(), content)
}

/// The content of an entry on [`Shelf::Results`].
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub(crate) microseconds: u64,
    pub(crate) objects: Vec<Hash>,
    pub(crate) note: String,
}

impl Record {
    pub(crate) fn to_text(&self) -> String {
        let objects: Vec<_> = self.objects.iter().map(Hash::to_string).collect();
        format!("{}\n{}\n{}", self.microseconds, objects.join(" "), self.note)
    }

    pub(crate) fn parse(content: &[u8]) -> Option<Record> {
        let mut lines = str::from_utf8(content).ok()?.splitn(3, '\n');
        let microseconds = lines.next()?.parse().ok()?;
        let objects = lines.next()?.split_whitespace().map(|name| Hash::from_hex(name).ok()).collect::<Option<_>>()?;
        Some(Record { microseconds, objects, note: lines.next()?.into() })
    }
}
