//! `orthopipe draw`: all stages, through the scheduler.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args};
use orthopipe_schemas::Kind;

use super::settings::{Choice, Scheduling};
use super::sources::Source;
use super::stage::{encode, refuse_terminal};
use super::streams::Sink;
use super::suggestions::several_inputs;
use super::targets::{Picture, Positions, format_of, refuse_clashes, stem};
use super::{Failure, batch};
use crate::Pipeline;
use crate::pipeline::execute::{Request, execute};
use crate::write::OutputFormat;

/// Draws graphs: runs all stages, and takes from the cache what has not changed
#[derive(Args)]
#[command(after_help = "\
Examples:
  orthopipe draw net.graphml -o net.svg
  orthopipe draw net.json -o out.json --preset force --delta 12 --seed 1 --no-cache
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

    #[command(flatten)]
    choice: Choice,

    #[command(flatten)]
    scheduling: Scheduling,
}

impl Draw {
    pub(super) fn run(self, matches: &ArgMatches) -> Result<(), Failure> {
        let scheduling = &self.scheduling;
        let mut pipeline = self.choice.pipeline(matches)?;
        scheduling.apply(&mut [&mut pipeline])?;
        pipeline.check_options()?;
        let format = self.format(&pipeline)?;
        let positions = Positions::new(self.choice.positions.as_deref())?;
        let files = self.files(&pipeline, format, &positions)?;
        let (pipeline, formats, is_batch) = (&pipeline, format.as_slice(), files.len() > 1);
        let checked = scheduling.until().is_none() || ends_in_drawing(pipeline);

        scheduling.caching.with_scheduler(|scheduler| {
            let (ignored, ended) = batch::for_each(&files, |Task { source, sink }, log| {
                let (input, path, forced) = (&*source.input(&positions)?, source.path, &scheduling.force);
                let (pipeline, variant) = (&*source.pipeline(pipeline)?, source.graph().unwrap_or_default());
                let name = &source.name(input);
                let request = Request { input, pipeline, variant, checked, formats, forced };
                let trace = execute(scheduler.dry_run(scheduling.dry_run), &[request], &log.watcher(name)).remove(0);
                scheduling.explain(&trace, is_batch.then_some(name), log);
                trace.warnings().for_each(|warning| log.warn(name, &warning));
                scheduling.keep(&trace, path, Path::new(&if is_batch { source.stem() } else { String::new() }))?;
                let ignores_positions = self.choice.ignores_positions(&trace);
                let last = trace.result().map_err(Failure::at(name))?;
                let Some(last) = last.filter(|_| !scheduling.dry_run) else { return Ok(ignores_positions) };
                let write =
                    |bytes: &[u8]| sink.path().map_or_else(|| log.aside(|| sink.write(bytes)), |_| sink.write(bytes));
                last.file.as_deref().map_or_else(|| write(&encode(&last.bundle, sink, false)), write)?;
                Ok(ignores_positions)
            });
            if ignored.contains(&true) {
                self.choice.warn_of_positions();
            }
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
        positions: &Positions,
    ) -> Result<Vec<Task<'_>>, Failure> {
        if self.out_dir.is_none() && self.inputs.len() > 1 {
            return Err(Failure::Usage(several_inputs(&self.inputs)));
        }
        let inputs = || self.inputs.iter().map(PathBuf::as_path);
        let sources = inputs().flat_map(|path| Source::all_of(path, pipeline, positions));
        let files = sources.map(|source| Ok(Task { sink: self.sink(&source, format)?, source }));
        let files: Vec<_> = files.collect::<Result<_, Failure>>()?;
        match (&files[..], format) {
            _ if self.scheduling.dry_run => {}
            ([only], None) => refuse_terminal(&only.sink, "or --to svg")?,
            ([only], Some(format)) if format.is_binary() => only.sink.refuse_terminal("use -o FILE")?,
            _ => {}
        }
        let outputs = files.iter().filter_map(|task| Some((task.sink.path()?, task.source.path.display().to_string())));
        refuse_clashes(inputs().chain(positions.files()), outputs).map_err(Failure::Usage)?;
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
