//! Keeps and finds the products of tasks.
//!
//! Entries appear by renaming and are verified on reading, so any number of processes may share a store, and
//! whatever happens to it costs only time. Trouble is therefore never an error: it is kept as a warning.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use blake3::Hash;

use crate::entry::{Record, Shelf, sealed};
use crate::upkeep::on_disk;
use crate::{Manifest, write_atomically};

/// What a task made, in the form in which it is stored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Product {
    /// A short text that goes with the objects.
    pub note: String,
    /// The bulk. Equal objects are stored once.
    pub objects: Vec<Vec<u8>>,
}

/// Why a store has no product for a manifest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    Absent,
    Damaged,
}

/// A folder of products by manifest, which keeps to a size limit by forgetting what was used longest ago.
#[derive(Debug)]
pub struct Store {
    pub(crate) root: PathBuf,
    pub(crate) limit: u64,
    /// Bytes written that the store's tally does not include yet.
    pub(crate) untallied: AtomicU64,
    unwritable: AtomicBool,
    warnings: Mutex<BTreeSet<String>>,
}

impl Store {
    /// The size limit unless another is given: 1 GiB.
    pub const DEFAULT_LIMIT: u64 = 1 << 30;

    /// The store in the folder `root`, which is created when first needed, with a `limit` in bytes.
    pub fn new(root: impl Into<PathBuf>, limit: u64) -> Store {
        Store { root: root.into(), limit, untallied: 0.into(), unwritable: false.into(), warnings: Mutex::default() }
    }

    /// The folder.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The size limit in bytes.
    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// What went wrong since the last call.
    pub fn take_warnings(&self) -> BTreeSet<String> {
        std::mem::take(&mut self.warnings.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn warn(&self, warning: String) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).insert(warning);
    }

    /// The product for `manifest`, and the time that it took to make.
    pub(crate) fn load(&self, manifest: &Manifest) -> Result<(Product, Duration), Miss> {
        let record = Record::parse(&self.read(Shelf::Results, manifest.key())?).ok_or(Miss::Damaged)?;
        let objects = record.objects.iter().map(|&name| self.read(Shelf::Objects, name)).collect::<Result<_, _>>()?;
        Ok((Product { note: record.note, objects }, Duration::from_micros(record.microseconds)))
    }

    /// Objects go first, so that a kill leaves no record without them.
    pub(crate) fn save(&self, manifest: &Manifest, product: Product, took: Duration) {
        let objects: Vec<Hash> = product.objects.iter().map(|object| blake3::hash(object)).collect();
        for (&name, object) in objects.iter().zip(&product.objects) {
            self.write(Shelf::Objects, name, object);
        }
        let record = Record { microseconds: took.as_micros() as u64, objects, note: product.note };
        let key = manifest.key();
        self.write(Shelf::Results, key, &sealed(key, record.to_text().as_bytes()));
    }

    /// The manifest that was last remembered under `label`.
    pub(crate) fn recall(&self, label: &str) -> Option<Manifest> {
        let content = self.read(Shelf::Manifests, blake3::hash(label.as_bytes())).ok()?;
        Some(Manifest::parse(str::from_utf8(&content).ok()?))
    }

    pub(crate) fn remember(&self, label: &str, manifest: &Manifest) {
        let key = blake3::hash(label.as_bytes());
        self.write(Shelf::Manifests, key, &sealed(key, manifest.to_string().as_bytes()));
    }

    fn read(&self, shelf: Shelf, name: Hash) -> Result<Vec<u8>, Miss> {
        let path = shelf.path(&self.root, name);
        let problem = match read_and_touch(&path).map(|file| shelf.verified(name, file)) {
            Ok(Some(content)) => return Ok(content),
            Ok(None) => "is damaged".into(),
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
                return Err(Miss::Absent);
            }
            Err(_) if !path.exists() => return Err(Miss::Absent),
            Err(error) => format!("is unreadable ({error})"),
        };
        self.warn(format!("the cache entry {} {problem}, so it is computed again", path.display()));
        Err(Miss::Damaged)
    }

    fn write(&self, shelf: Shelf, name: Hash, file: &[u8]) {
        if self.unwritable.load(Ordering::Relaxed) {
            return;
        }
        let size = on_disk(file.len() as u64);
        let written = write_atomically(&shelf.path(&self.root, name), file).and_then(|()| {
            let untallied = self.untallied.fetch_add(size, Ordering::Relaxed) + size;
            if untallied > self.limit / 16 { self.tally() } else { Ok(()) }
        });
        if let Err(error) = written
            && !self.unwritable.swap(true, Ordering::Relaxed)
        {
            self.warn(format!("cannot write to the cache {}: {error}; results are not kept", self.root.display()));
        }
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if *self.untallied.get_mut() > 0 {
            // A tally that is too low is put right by the next collection.
            let _ = self.tally();
        }
    }
}

fn read_and_touch(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    // The time only ranks entries for eviction, and a read-only store cannot take it.
    let _ = file.set_modified(SystemTime::now());
    Ok(bytes)
}
