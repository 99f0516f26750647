//! `orthopipe cache`: looks after the store.

use clap::{Args, Subcommand};
use orthopipe_cache::Usage;

use super::Failure;
use super::settings::StorePlace;
use super::streams::{print, say};
use super::table::rounded;
use crate::Error;

/// Shows, verifies, shrinks or empties the store; touches only files that orthopipe wrote
#[derive(Args)]
#[command(after_help = "\
Examples:
  orthopipe cache info
  orthopipe cache gc --cache-limit 100M")]
pub(super) struct Cache {
    #[command(subcommand)]
    action: Action,

    #[command(flatten)]
    place: StorePlace,
}

#[derive(Subcommand)]
enum Action {
    /// Shows the store's folder, size and limit
    Info,
    /// Checks every entry against its hash; exits with 1 if one is damaged
    Verify,
    /// Removes damaged entries and leftovers, then those used longest ago until the store is within its limit
    Gc,
    /// Removes every entry
    Clear,
}

impl Cache {
    pub(super) fn run(self) -> Result<(), Failure> {
        let no_folder = || Failure::Failed("the user has no cache folder; name one with --cache DIR".into());
        let store = self.place.open()?.ok_or_else(no_folder)?;
        let trouble = Error::file(store.root());
        let removed = |usage: Usage| print(format!("removed {} entries, {}\n", usage.entries, size(usage.bytes)));
        match self.action {
            Action::Info => {
                let (usage, folder) = (store.usage().map_err(trouble)?, store.root().display());
                let (entries, used, limit) = (usage.entries, size(usage.bytes), size(store.limit()));
                print(format!("folder   {folder}\nentries  {entries}\nsize     {used}\nlimit    {limit}\n"))
            }
            Action::Verify => {
                let verified = store.verify().map_err(trouble)?;
                verified.damaged.iter().for_each(|path| say(&format!("damaged: {}\n", path.display())));
                match verified.damaged.len() {
                    0 => print(format!("all {} entries are sound\n", verified.sound)),
                    count => {
                        Err(Failure::Failed(format!("damaged entries: {count}; `orthopipe cache gc` removes them")))
                    }
                }
            }
            Action::Gc => removed(store.collect_garbage().map_err(trouble)?),
            Action::Clear => removed(store.clear().map_err(trouble)?),
        }
    }
}

fn size(bytes: u64) -> String {
    const UNITS: [&str; 5] = ["B", "KiB", "MiB", "GiB", "TiB"];
    let power = (bytes.max(1).ilog2() as usize / 10).min(UNITS.len() - 1);
    format!("{} {}", rounded(bytes as f64 / (1u64 << (10 * power)) as f64), UNITS[power])
}
