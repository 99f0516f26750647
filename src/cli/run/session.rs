//! Runs all variants on one input, and writes their outputs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use orthopipe_cache::Scheduler;

use super::lock::{Lock, LockedRun};
use super::results::Row;
use super::variants::Variant;
use crate::cli::Failure;
use crate::cli::batch::Log;
use crate::cli::companions::Companions;
use crate::cli::settings::Scheduling;
use crate::cli::streams::{Sink, write_file};
use crate::cli::targets::{format_of, refuse_clashes, stem};
use crate::error::unknown;
use crate::pipeline::execute::{Request, Trace, execute};
use crate::write::OutputFormat;

/// What is the same for all inputs.
pub(super) struct Session<'a> {
    /// The variants that have the same companions, and so can share stages.
    by_companions: Vec<(Companions, Vec<&'a Variant>)>,
    /// The pattern of each output, with its format unless it is the bundle.
    outputs: Vec<(&'a str, Option<OutputFormat>)>,
    folder: &'a Path,
    out_dir: &'a Path,
    scheduling: &'a Scheduling,
    lock: Option<&'a Lock>,
}

impl<'a> Session<'a> {
    pub(super) fn new(
        variants: &'a [Variant],
        patterns: &'a [String],
        (folder, out_dir): (&'a Path, &'a Path),
        scheduling: &'a Scheduling,
        lock: Option<&'a Lock>,
    ) -> Result<Session<'a>, Failure> {
        let sources: BTreeSet<_> = variants.iter().map(|variant| &variant.companions).collect();
        let by_companions = sources.into_iter().map(|source| {
            let members = variants.iter().filter(|variant| variant.companions == *source);
            // The previous drawings are as a rule the outputs of the last run, so the first run has none.
            Ok((source.open(source.previous.as_deref())?, members.collect()))
        });
        let by_companions = by_companions.collect::<Result<_, Failure>>()?;
        let outputs = patterns.iter().map(|pattern| Ok((pattern.as_str(), output_format(pattern)?)));
        let mut outputs: Vec<_> = outputs.collect::<Result<_, String>>().map_err(Failure::Failed)?;
        if scheduling.until().is_some() {
            outputs.clear();
        }
        Ok(Session { by_companions, outputs, folder, out_dir, scheduling, lock })
    }

    fn variants(&self) -> impl Iterator<Item = &'a Variant> {
        self.by_companions.iter().flat_map(|(_, members)| members).copied()
    }

    fn output_path(&self, pattern: &str, input: &Path, variant: &Variant) -> PathBuf {
        let pieces: Vec<_> = pattern.split("{name}").map(|piece| piece.replace("{variant}", &variant.name())).collect();
        self.out_dir.join(pieces.join(&stem(input)))
    }

    /// Fails if two of all the files to be written, among them `tables`, are one, or if one is read.
    pub(super) fn refuse_clashes<'p>(
        &self,
        inputs: &[PathBuf],
        file: &Path,
        tables: impl Iterator<Item = (&'p Path, &'p str)>,
    ) -> Result<(), String> {
        let mut written: Vec<_> = tables.map(|(path, what)| (path.to_owned(), what.to_owned())).collect();
        for (input, variant) in inputs.iter().flat_map(|input| self.variants().map(move |variant| (input, variant))) {
            let paths = self.outputs.iter().map(|(pattern, _)| self.output_path(pattern, input, variant));
            let kept = self.scheduling.keep.iter().map(|folder| folder.join(variant.name()).join(stem(input)));
            written.extend(paths.chain(kept).map(|path| (path, format!("{} [{}]", input.display(), variant.name()))));
        }
        let companions = self.by_companions.iter().flat_map(|(companions, _)| companions.files());
        let read = inputs.iter().map(PathBuf::as_path).chain(companions).chain([file]);
        refuse_clashes(read, written.iter().map(|(path, source)| (path.as_path(), source.clone())))
    }

    pub(super) fn run(&self, path: &Path, scheduler: Scheduler<'_>, log: &mut Log<'_>) -> Vec<(Row, LockedRun)> {
        let formats: Vec<_> = self.outputs.iter().filter_map(|&(_, format)| format).collect();
        let (file, checked) = (path.display().to_string(), self.scheduling.until().is_none());
        let (mut said, mut done) = (BTreeSet::new(), Vec::new());
        for (companions, variants) in &self.by_companions {
            let names: Vec<_> = variants.iter().map(|variant| variant.name()).collect();
            let input = companions.read_with(path);
            let requests = input.iter().flat_map(|input| {
                let (formats, forced) = (&formats, &self.scheduling.force);
                let named = variants.iter().map(|variant| &variant.pipeline).zip(&names);
                named.map(move |(pipeline, variant)| Request { input, pipeline, variant, checked, formats, forced })
            });
            let mut traces = execute(scheduler, &Vec::from_iter(requests), &log.watcher(&file)).into_iter();
            for (variant, name) in variants.iter().zip(&names) {
                let trace = traces.next().unwrap_or_default();
                let place = if self.variants().nth(1).is_some() { format!("{file} [{name}]") } else { file.clone() };
                self.scheduling.explain(&trace, Some(&place), log);
                trace.warnings().filter(|text| said.insert(text.clone())).for_each(|text| log.warn(&place, &text));
                let locked =
                    LockedRun::new(&path.strip_prefix(self.folder).unwrap_or(path).to_string_lossy(), name, &trace);
                let mut row = Row::new(&stem(path), variant, &trace);
                let delivered = input
                    .as_ref()
                    .map_err(Failure::clone)
                    .and_then(|_| self.deliver(path, variant, &place, &trace, &locked));
                if let Err(failure) = delivered {
                    row.error = failure.message().unwrap_or_default().into();
                    if said.insert(row.error.clone()) {
                        log.fail(failure);
                    }
                }
                done.push((row, locked));
            }
        }
        done
    }

    fn deliver(
        &self,
        path: &Path,
        variant: &Variant,
        place: &str,
        trace: &Trace<'_>,
        run: &LockedRun,
    ) -> Result<(), Failure> {
        self.scheduling.keep(trace, path, &Path::new(&variant.name()).join(stem(path)))?;
        let last = trace.result().map_err(Failure::at(place))?;
        let is_whole = self.scheduling.until().is_none() && !self.scheduling.dry_run;
        if let Some(departure) = self.lock.and_then(|lock| lock.departure(run, is_whole)) {
            return Err(Failure::Failed(format!("{place}: {departure}")));
        }
        let Some(last) = last.filter(|_| is_whole) else { return Ok(()) };
        let mut rendered = trace.states().filter_map(|state| state.file.as_deref());
        self.outputs.iter().try_for_each(|&(pattern, format)| {
            let target = self.output_path(pattern, path, variant);
            match format.and_then(|_| rendered.next()) {
                Some(file) => write_file(&target, file),
                None => write_file(&target, &last.bundle.encode()),
            }
        })
    }
}

fn output_format(pattern: &str) -> Result<Option<OutputFormat>, String> {
    const PLACEHOLDERS: [&str; 2] = ["name", "variant"];
    let mut placeholders = pattern.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let sink = Sink::new(Some(Path::new(pattern)));
    let format = match placeholders.find(|word| !PLACEHOLDERS.contains(word)) {
        Some(word) => Err(unknown("placeholder", word, PLACEHOLDERS)),
        None if sink.extension().as_deref() == Some("bundle") => Ok(None),
        None => format_of(&sink).map(Some),
    };
    format.map_err(|problem| format!("the output `{pattern}`: {problem}"))
}
