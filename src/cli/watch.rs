//! Waits for files to be saved.
//!
//! Their names are polled. That sees an editor which renames a new file over the old one, a link that is pointed elsewhere,
//! and a change on a network or container mount, all of which notifications miss.

use std::fs;
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(60);

/// A file system may count time in steps as long as this, so that a younger file can change and keep its date.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

/// The files as they were when they were last drawn.
pub(super) struct Watch<'a> {
    files: Vec<&'a Path>,
    contents: Vec<Option<Vec<u8>>>,
    dates: Vec<Option<(SystemTime, u64)>>,
}

impl<'a> Watch<'a> {
    pub(super) fn new(files: Vec<&'a Path>) -> Watch<'a> {
        let mut watch = Watch { files, contents: Vec::new(), dates: Vec::new() };
        (watch.dates, watch.contents) = (watch.dates(), watch.contents());
        watch
    }

    /// Returns once a file has other content, has kept it for a moment, and none that was there is missing.
    pub(super) fn wait(&mut self) {
        let mut last_seen = None;
        loop {
            sleep(INTERVAL);
            let dates = self.dates();
            let is_young = |(date, _): &(SystemTime, u64)| date.elapsed().is_ok_and(|age| age < COARSEST_CLOCK);
            if dates == self.dates && last_seen.is_none() && !dates.iter().flatten().any(is_young) {
                continue;
            }
            let contents = self.contents();
            let is_away = contents.iter().zip(&self.contents).any(|(now, before)| now.is_none() && before.is_some());
            self.dates = dates;
            if last_seen.as_ref() == Some(&contents) {
                self.contents = contents;
                return;
            }
            last_seen = Some(contents).filter(|contents| !is_away && *contents != self.contents);
        }
    }

    fn dates(&self) -> Vec<Option<(SystemTime, u64)>> {
        let date = |file: &&Path| fs::metadata(file).and_then(|about| Ok((about.modified()?, about.len()))).ok();
        self.files.iter().map(date).collect()
    }

    fn contents(&self) -> Vec<Option<Vec<u8>>> {
        self.files.iter().map(|file| fs::read(file).ok()).collect()
    }
}
