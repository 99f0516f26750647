//! `orthopipe draw`: all stages, through the scheduler.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{ArgMatches, Args};
use orthopipe_schemas::Kind;

use super::companions::Companions;
use super::settings::{Choice, Scheduling, uses_given_positions};
use super::sources::Source;
use super::stage::{encode, refuse_terminal};
use super::streams::{Sink, is_standard_stream, say};
use super::suggestions::several_inputs;
use super::targets::{Picture, format_of, refuse_clashes, stem};
use super::watch::Watch;
use super::{Failure, batch, flags};
use crate::pipeline::execute::{Request, execute};
use crate::write::OutputFormat;
use crate::{Error, Input, Pipeline};

/// Draws graphs: runs all stages, and takes from the cache what has not changed
#[derive(Args)]
#[command(after_help = "\
Examples:
  orthopipe draw net.graphml -o net.svg
  orthopipe draw net.json -o out.json --preset force --delta 12 --seed 1 --no-cache
  orthopipe draw flow.mmd -o flow.svg --previous flow.svg
  orthopipe draw graphs/*.json --out-dir out --to elk --jobs 2
  orthopipe draw net.dot --until place -o placed.bundle --explain")]
pub(super) struct Draw {
    /// The graphs, in any format that is known; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    picture: Picture,

    /// Writes DIR/NAME.EXTENSION for each input NAME.*
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    out_dir: Option<PathBuf>,

    /// Draws again whenever an input is saved, staying close to the last picture
    #[arg(long, conflicts_with = "dry_run")]
    watch: bool,

    #[command(flatten)]
    choice: Choice,

    #[command(flatten)]
    scheduling: Scheduling,
}

/// The last sound drawing of each graph, by its file and its name there.
type Drawn = BTreeMap<(PathBuf, String), Input>;

impl Draw {
    pub(super) fn run(self, matches: &ArgMatches) -> Result<(), Failure> {
        if !self.watch {
            return self.draw_all(matches, &mut Drawn::new());
        }
        if self.inputs.iter().any(|path| is_standard_stream(path)) || self.output().is_none() {
            return Err(Failure::Usage("--watch needs files to read, and -o FILE or --out-dir DIR to write to".into()));
        }
        self.inputs.iter().try_for_each(|path| fs::metadata(path).map(drop).map_err(Error::file(path)))?;
        let companions = self.choice.companions.open(self.output())?;
        let files =
            self.inputs.iter().map(PathBuf::as_path).chain(companions.files()).chain(flags::constraints_file(matches));
        let (mut watch, mut drawn) = (Watch::new(files.collect()), Drawn::new());
        loop {
            match self.draw_all(matches, &mut drawn) {
                Ok(()) => say("drawn; waiting for changes\n"),
                Err(mistake @ Failure::Usage(_)) if drawn.is_empty() => return Err(mistake),
                Err(failure) => {
                    failure.report();
                    say("the last good output stays; waiting for changes\n");
                }
            }
            watch.wait();
        }
    }

    /// The file or the folder that is written to.
    fn output(&self) -> Option<&Path> {
        self.out_dir.as_deref().or(self.picture.output.as_deref().filter(|path| !is_standard_stream(path)))
    }

    /// Draws each graph close to its entry in `drawn`, which under `--watch` it then replaces.
    fn draw_all(&self, matches: &ArgMatches, drawn: &mut Drawn) -> Result<(), Failure> {
        let scheduling = &self.scheduling;
        let mut pipeline = self.choice.pipeline(matches)?;
        scheduling.apply(&mut [&mut pipeline])?;
        pipeline.check_options()?;
        let format = self.format(&pipeline)?;
        let companions = self.choice.companions.open(self.output())?;
        let files = self.files(&pipeline, format, &companions, flags::constraints_file(matches))?;
        let (pipeline, formats, is_batch) = (&pipeline, format.as_slice(), files.len() > 1);
        let checked = scheduling.until().is_none() || ends_in_drawing(pipeline);

        scheduling.caching.with_scheduler(|scheduler| {
            let (done, ended) = batch::for_each(&files, |Task { source, sink }, log| {
                let (pipeline, variant) = (&*source.pipeline(pipeline)?, source.graph().unwrap_or_default());
                let (mut input, key) = (source.input(&companions)?, (source.path.to_owned(), variant.to_owned()));
                if let Some(last) = drawn.get(&key) {
                    input = Arc::new(Arc::unwrap_or_clone(input).with_previous(last.clone()));
                }
                let (input, path, forced) = (&*input, source.path, &scheduling.force);
                let name = &source.name(input);
                let request = Request { input, pipeline, variant, checked, formats, forced };
                let trace = execute(scheduler.dry_run(scheduling.dry_run), &[request], &log.watcher(name)).remove(0);
                scheduling.explain(&trace, is_batch.then_some(name), log);
                trace.warnings().for_each(|warning| log.warn(name, &warning));
                scheduling.keep(&trace, path, Path::new(&if is_batch { source.stem() } else { String::new() }))?;
                let ignores_positions = self.choice.ignores_positions(&trace);
                let last = trace.result().map_err(Failure::at(name))?;
                let Some(last) = last.filter(|_| !scheduling.dry_run) else { return Ok((ignores_positions, None)) };
                let write =
                    |bytes: &[u8]| sink.path().map_or_else(|| log.aside(|| sink.write(bytes)), |_| sink.write(bytes));
                last.file.as_deref().map_or_else(|| write(&encode(&last.bundle, sink, false)), write)?;
                // A drawing that follows the input's own positions has no use for the last one.
                let is_wanted = self.watch && checked && !uses_given_positions(&trace);
                Ok((ignores_positions, is_wanted.then(|| (key, Input::new("the last drawing", last.bundle.encode())))))
            });
            if done.iter().any(|&(ignores_positions, _)| ignores_positions) {
                self.choice.warn_of_positions();
            }
            drawn.extend(done.into_iter().filter_map(|(_, entry)| entry));
            ended
        })
    }

    /// The format to render; none where a run that stops early is to give its bundle.
    fn format(&self, pipeline: &Pipeline) -> Result<Option<OutputFormat>, Failure> {
        let sink = self.picture.sink();
        let names_picture = match sink.extension().as_deref() {
            Some("json") => ends_in_drawing(pipeline),
            extension => extension.is_some() && format_of(&sink).is_ok(),
        };
        let stops_early = self.scheduling.until().is_some();
        let wants_bundle = sink.extension().as_deref() == Some("bundle") || stops_early && !names_picture;
        if wants_bundle && self.picture.to.is_none() { Ok(None) } else { self.picture.format().map(Some) }
    }

    /// Each graph with the place for its output.
    fn files(
        &self,
        pipeline: &Pipeline,
        format: Option<OutputFormat>,
        companions: &Companions,
        constraints: Option<&Path>,
    ) -> Result<Vec<Task<'_>>, Failure> {
        if self.out_dir.is_none() && self.inputs.len() > 1 {
            return Err(Failure::Usage(several_inputs(&self.inputs)));
        }
        let inputs = || self.inputs.iter().map(PathBuf::as_path);
        let sources = inputs().flat_map(|path| Source::all_of(path, pipeline, companions));
        let files = sources.map(|source| Ok(Task { sink: self.sink(&source, format)?, source }));
        let files: Vec<_> = files.collect::<Result<_, Failure>>()?;
        match (&files[..], format) {
            _ if self.scheduling.dry_run => {}
            ([only], None) => refuse_terminal(&only.sink, "or --to svg")?,
            ([only], Some(format)) if format.is_binary() => only.sink.refuse_terminal("use -o FILE")?,
            _ => {}
        }
        let outputs = files.iter().filter_map(|task| Some((task.sink.path()?, task.source.path.display().to_string())));
        refuse_clashes(inputs().chain(companions.files()).chain(constraints), outputs).map_err(Failure::Usage)?;
        Ok(files)
    }

    fn sink(&self, source: &Source<'_>, format: Option<OutputFormat>) -> Result<Sink, Failure> {
        let named = self.picture.sink();
        let path = match (&self.out_dir, named.path(), source.graph()) {
            (Some(folder), ..) => {
                folder.join(format!("{}.{}", source.stem(), format.map_or("bundle", |format| format.extension())))
            }
            (None, _, None) => return Ok(named),
            (None, Some(path), Some(_)) => {
                let extension = path.extension().map(|last| format!(".{}", last.display())).unwrap_or_default();
                path.with_file_name(format!("{}{}{extension}", stem(path), source.suffix()))
            }
            (None, None, Some(_)) => return Err(Failure::Usage("several graphs need -o FILE or --out-dir DIR".into())),
        };
        Ok(Sink::new(Some(&path)))
    }
}

struct Task<'a> {
    source: Source<'a>,
    sink: Sink,
}

fn ends_in_drawing(pipeline: &Pipeline) -> bool {
    let last = pipeline.steps.last().and_then(|step| step.declaration);
    last.is_some_and(|stage| (stage.writes)(Kind::Drawing))
}
