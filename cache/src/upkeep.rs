//! Measures, verifies and shrinks a store. Only files that a store writes are counted or removed.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::{Duration, SystemTime};

use blake3::Hash;

use crate::Store;
use crate::atomic::UNFINISHED_PREFIX;
use crate::entry::{Shelf, name_of};

/// Holds an estimate of the store's size, which spares most runs a walk through it.
const TALLY_FILE: &str = "tally.orthopipe";

/// The age at which an unfinished file is taken for the leftover of a killed process.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

/// An amount of entries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The number of files.
    pub entries: u64,
    /// Their size, each rounded up to whole blocks.
    pub bytes: u64,
}

impl Usage {
    fn add(&mut self, entry: &Entry) {
        self.entries += 1;
        self.bytes += entry.bytes;
    }
}

/// The result of checking every entry against its hash.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The number of whole entries.
    pub sound: u64,
    /// The others.
    pub damaged: Vec<PathBuf>,
}

struct Entry {
    shelf: Shelf,
    /// `None` for an unfinished file.
    name: Option<Hash>,
    path: PathBuf,
    bytes: u64,
    used: SystemTime,
}

impl Entry {
    fn is_damaged(&self) -> bool {
        self.name.is_some_and(|name| match fs::read(&self.path) {
            Ok(file) => self.shelf.verified(name, file).is_none(),
            Err(error) => error.kind() != ErrorKind::NotFound,
        })
    }

    fn is_abandoned(&self) -> bool {
        self.name.is_none() && self.used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER)
    }
}

pub(crate) fn on_disk(length: u64) -> u64 {
    length.next_multiple_of(4096)
}

impl Store {
    /// What the store holds.
    pub fn usage(&self) -> io::Result<Usage> {
        let mut usage = Usage::default();
        self.entries()?.iter().for_each(|entry| usage.add(entry));
        Ok(usage)
    }

    /// Checks every entry against its hash.
    pub fn verify(&self) -> io::Result<Verified> {
        let finished = self.entries()?.into_iter().filter(|entry| entry.name.is_some());
        let (damaged, sound): (Vec<_>, Vec<_>) = finished.partition(Entry::is_damaged);
        Ok(Verified { sound: sound.len() as u64, damaged: damaged.into_iter().map(|entry| entry.path).collect() })
    }

    /// Removes what is damaged or abandoned, then what was used longest ago until the store is within its limit.
    /// Returns what it removed.
    pub fn collect_garbage(&self) -> io::Result<Usage> {
        let (removed, _) = self.shrink(self.limit, |entry| entry.is_damaged() || entry.is_abandoned())?;
        absent_is_fine(fs::remove_file(self.root.join(TALLY_FILE)))?;
        Ok(removed)
    }

    /// Removes every entry, and returns what it removed.
    pub fn clear(&self) -> io::Result<Usage> {
        let (removed, _) = self.shrink(0, |_| true)?;
        absent_is_fine(fs::remove_file(self.root.join(TALLY_FILE)))?;
        for shelf in Shelf::ALL {
            for folder in self.subfolders(shelf)?.into_iter().chain([shelf.folder(&self.root)]) {
                // Fails, as it should, where somebody else's file is left.
                let _ = fs::remove_dir(folder);
            }
        }
        Ok(removed)
    }

    /// Adds what this process wrote to the tally, and makes room if that passes the limit.
    pub(crate) fn tally(&self) -> io::Result<()> {
        let mut file =
            File::options().read(true).write(true).create(true).truncate(false).open(self.root.join(TALLY_FILE))?;
        // Without locks, as on some network file systems, the estimate is merely rougher.
        let _ = file.lock();
        let mut text = Vec::new();
        file.read_to_end(&mut text)?;
        let before = str::from_utf8(&text).ok().and_then(|text| text.parse::<u64>().ok());
        let written = self.untallied.swap(0, Ordering::Relaxed);
        let mut total = match before {
            Some(before) => before.saturating_add(written),
            None => self.usage()?.bytes,
        };
        if total > self.limit {
            // Going well below the limit keeps these walks rare.
            (_, total) = self.shrink(self.limit / 4 * 3, Entry::is_abandoned)?;
        }
        file.set_len(0)?;
        file.rewind()?;
        file.write_all(total.to_string().as_bytes())
    }

    /// Removes the garbage and then the oldest entries. Returns what went and how many bytes are left.
    fn shrink(&self, target: u64, is_garbage: impl Fn(&Entry) -> bool) -> io::Result<(Usage, u64)> {
        let (garbage, mut rest): (Vec<_>, Vec<_>) = self.entries()?.into_iter().partition(is_garbage);
        rest.sort_by_key(|entry| entry.used);
        let mut left: u64 = rest.iter().map(|entry| entry.bytes).sum();
        let oldest = rest.iter().filter(|entry| entry.name.is_some()).take_while(|entry| {
            let too_large = left > target;
            left -= if too_large { entry.bytes } else { 0 };
            too_large
        });
        let mut removed = Usage::default();
        for entry in garbage.iter().chain(oldest) {
            absent_is_fine(fs::remove_file(&entry.path))?;
            removed.add(entry);
        }
        Ok((removed, left))
    }

    fn subfolders(&self, shelf: Shelf) -> io::Result<Vec<PathBuf>> {
        let is_ours = |name: &str| name.len() == 2 && name.bytes().all(|digit| digit.is_ascii_hexdigit());
        let ours = children(&shelf.folder(&self.root))?.into_iter().filter(|child| {
            child.file_type().is_ok_and(|kind| kind.is_dir()) && child.file_name().to_str().is_some_and(is_ours)
        });
        Ok(ours.map(|child| child.path()).collect())
    }

    fn entries(&self) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for shelf in Shelf::ALL {
            for folder in self.subfolders(shelf)? {
                for child in children(&folder)? {
                    let path = child.path();
                    let name = name_of(&path).filter(|&name| shelf.path(&self.root, name) == path);
                    let is_ours = name.is_some() || child.file_name().to_string_lossy().starts_with(UNFINISHED_PREFIX);
                    if let Some(file) = child.metadata().ok().filter(|file| is_ours && file.is_file()) {
                        entries.push(Entry { shelf, name, path, bytes: on_disk(file.len()), used: file.modified()? });
                    }
                }
            }
        }
        entries.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(entries)
    }
}

fn children(folder: &Path) -> io::Result<Vec<fs::DirEntry>> {
    absent_is_fine(fs::read_dir(folder).and_then(Iterator::collect))
}

/// Another process may remove anything at any moment.
fn absent_is_fine<T: Default>(result: io::Result<T>) -> io::Result<T> {
    result.or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(T::default()) } else { Err(error) })
}
