//! `orthopipe run`: every variant of a pipeline file on every input.

mod file;
mod lock;
mod results;
mod session;
mod variants;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::Args;

use super::companions::CompanionPaths;
use super::settings::{Overrides, Scheduling};
use super::streams::write_file;
use super::{Failure, batch};
use crate::error::unknown;
use file::PipelineFile;
pub(super) use file::read_toml;
pub(super) use file::schema;
use lock::Lock;
use session::Session;
use variants::Variant;

/// Runs a pipeline file: inputs, stages, variants and sweeps, outputs and a CSV of metrics
#[derive(Args)]
#[command(after_help = "\
Examples:
  orthopipe preset force > orthopipe.toml
  orthopipe run --explain
  orthopipe run study.toml --locked
  orthopipe run study.toml --input 'more/*.gml' --out-dir results")]
pub(super) struct Run {
    /// The pipeline file
    #[arg(value_name = "FILE", default_value = "orthopipe.toml")]
    file: PathBuf,

    /// Fails, naming the first stage that differs, unless every hash is as the lock file has it
    #[arg(long)]
    locked: bool,

    /// Takes these graphs in place of the file's; may be repeated
    #[arg(long, value_name = "GLOB")]
    input: Vec<String>,

    /// Runs only this variant, and writes no lock file; may be repeated
    #[arg(long, value_name = "NAME")]
    variant: Vec<String>,

    /// The folder that the outputs, the metrics and the lock file count from [default: the file's]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,

    #[command(flatten)]
    companions: CompanionPaths,

    #[command(flatten)]
    overrides: Overrides,

    #[command(flatten)]
    scheduling: Scheduling,
}

impl Run {
    pub(super) fn run(self) -> Result<(), Failure> {
        let in_file = |problem: String| Failure::Failed(format!("{}: {problem}", self.file.display()));
        let file: PipelineFile = read_toml(&self.file).map_err(Failure::Failed)?;
        let folder = self.file.parent().unwrap_or(Path::new(""));
        let out_dir = self.out_dir.as_deref().unwrap_or(folder);
        let inputs = if self.input.is_empty() { find(folder, &file.inputs) } else { find(Path::new(""), &self.input) };
        let variants = self.variants(&file, folder)?;
        // The options that the stages refuse come from the file.
        variants
            .iter()
            .try_for_each(|variant| variant.pipeline.check_options())
            .map_err(|error| in_file(error.to_string()))?;
        let inputs = inputs.map_err(in_file)?;

        let metrics_path = file.metrics.as_ref().map(|path| out_dir.join(path));
        let lock_path = out_dir.join(self.file.with_extension("lock").file_name().unwrap_or_default());
        let lock = self.locked.then(|| read_lock(&lock_path)).transpose()?;
        let session = Session::new(&variants, &file.outputs, (folder, out_dir), &self.scheduling, lock.as_ref());
        let session =
            session.map_err(|failure| failure.message().map_or(failure.clone(), |why| in_file(why.into())))?;
        let tables = metrics_path.iter().map(|path| (path.as_path(), "the metrics")).chain([(&*lock_path, "the lock")]);
        session.refuse_clashes(&inputs, &self.file, tables).map_err(in_file)?;

        let (done, ended) = self.scheduling.caching.with_scheduler(|scheduler| {
            let scheduler = scheduler.dry_run(self.scheduling.dry_run);
            Ok(batch::for_each(&inputs, |path, log| Ok(session.run(path, scheduler, log))))
        })?;
        let ended =
            ended.map_err(|failure| if let Failure::Usage(problem) = failure { in_file(problem) } else { failure });
        if self.scheduling.dry_run || self.locked && ended.is_err() {
            return ended;
        }
        let (rows, runs): (Vec<_>, Vec<_>) = done.into_iter().flatten().unzip();
        let (now, is_whole) = (Lock::new(runs), self.variant.is_empty() && self.scheduling.until().is_none());
        match lock.as_ref().map(|lock| lock.run_missing_from(&now).filter(|_| is_whole && self.input.is_empty())) {
            Some(Some((input, variant))) => {
                return Err(in_file(format!("the lock file has {input} [{variant}], which this run lacks")));
            }
            None if is_whole => write_file(&lock_path, now.to_toml().as_bytes())?,
            _ => {}
        }
        metrics_path.map_or(Ok(()), |path| write_file(&path, &results::to_csv(&rows)))?;
        ended
    }

    fn variants(&self, file: &PipelineFile, folder: &Path) -> Result<Vec<Variant>, Failure> {
        let overrides: Vec<_> = self.overrides.pairs().collect();
        let variants = variants::spell_out(file, folder, &overrides);
        let mut variants = variants.map_err(Failure::at(&self.file.display().to_string()))?;
        let names: Vec<_> = variants.iter().flat_map(|variant| [variant.name(), variant.family.clone()]).collect();
        if let Some(stranger) = self.variant.iter().find(|name| !names.contains(name)) {
            let known = names.iter().map(String::as_str).filter(|name| !name.is_empty());
            return Err(Failure::Usage(unknown("variant", stranger, known)));
        }
        let is_chosen =
            |variant: &Variant| self.variant.iter().any(|name| *name == variant.family || *name == variant.name());
        variants.retain(|variant| self.variant.is_empty() || is_chosen(variant));
        for variant in &mut variants {
            variant.companions = self.companions.or(&variant.companions);
        }
        self.scheduling.apply(&mut Vec::from_iter(variants.iter_mut().map(|variant| &mut variant.pipeline)))?;
        Ok(variants)
    }
}

/// The files that `patterns` match from `folder`, sorted.
fn find(folder: &Path, patterns: &[String]) -> Result<Vec<PathBuf>, String> {
    let escaped = PathBuf::from(glob::Pattern::escape(&folder.to_string_lossy()));
    let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let mut files = BTreeSet::new();
    for pattern in patterns {
        let matches = glob::glob_with(&escaped.join(pattern).to_string_lossy(), options);
        let matches = matches.map_err(|error| format!("the input pattern `{pattern}` is malformed: {}", error.msg))?;
        let mut matches: Vec<_> = matches.collect::<Result<_, _>>().map_err(|error| error.to_string())?;
        matches.retain(|path| !path.is_dir());
        if matches.is_empty() {
            return Err(format!("no file matches the input pattern `{pattern}`"));
        }
        files.extend(matches);
    }
    if files.is_empty() { Err("there are no `inputs`".into()) } else { Ok(files.into_iter().collect()) }
}

fn read_lock(path: &Path) -> Result<Lock, Failure> {
    if !path.exists() {
        return Err(Failure::Failed(format!("there is no {}; a run without --locked writes it", path.display())));
    }
    let lock = read_toml::<Lock>(path).map_err(Failure::Failed)?;
    lock.checked().map_err(|problem| Failure::Failed(format!("{}: {problem}", path.display())))
}
