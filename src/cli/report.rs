//! `orthopipe report`: one HTML page that steps through the stages.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{ArgMatches, Args};
use orthopipe_cache::Outcome;
use orthopipe_schemas::{Bundle, Envelope, Provenance};

use super::settings::{Caching, Choice};
use super::streams::{self, Sink};
use super::targets::{protect, stem};
use super::{Failure, batch, inspect};
use crate::pipeline::execute::{Request, Trace, execute};
use crate::pipeline::registry::{Declaration, IMPORT};
use crate::pipeline::step::{Context, Step};
use crate::write::{ReportStep, report};
use crate::{Error, Input};

/// Writes one offline HTML page that steps through the stages, with their metrics and times
#[derive(Args)]
#[command(after_help = "\
A graph file is drawn first. A bundle is shown as it is, and its stages are run once more to time them.

Examples:
  orthopipe report net.graphml --preset force -o report.html
  orthopipe import net.graphml | orthopipe place | orthopipe report -o report.html")]
pub(super) struct Report {
    /// A graph or a bundle; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    input: PathBuf,

    /// The page to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    choice: Choice,

    #[command(flatten)]
    caching: Caching,
}

impl Report {
    pub(super) fn run(self, matches: &ArgMatches) -> Result<(), Failure> {
        let pipeline = &self.choice.pipeline(matches)?;
        pipeline.check_options()?;
        let (sink, companions) = (Sink::new(self.output.as_deref()), self.choice.companions.open(None)?);
        protect(companions.files().into_iter().chain([self.input.as_path()]), &sink)?;
        let input = &companions.read_with(&self.input)?;
        let page = |steps: &[ReportStep<'_>]| {
            report(&stem(&self.input), steps, &pipeline.look()).map_err(Error::from).map_err(Failure::at(&input.name))
        };
        if Bundle::recognises(&input.bytes) {
            return sink.write(page(&steps_of_bundle(&streams::bundle(input)?, input))?.as_bytes());
        }
        let (pages, ended) = self.caching.with_scheduler(|scheduler| {
            Ok(batch::for_each(&[input], |_, log| {
                // Unchecked, since a faulty drawing is the one most worth looking into.
                let request = Request::new(input, pipeline);
                let trace = execute(scheduler, &[request], &log.watcher(&input.name)).remove(0);
                trace.warnings().for_each(|warning| log.warn(&input.name, &warning));
                if self.choice.ignores_positions(&trace) {
                    log.aside(|| self.choice.warn_of_positions());
                }
                trace.result().map_err(Failure::at(&input.name))?;
                page(&steps_of_trace(&trace))
            }))
        })?;
        ended.and_then(|()| sink.write(pages.concat().as_bytes()))
    }
}

fn steps_of_trace<'a>(trace: &'a Trace<'_>) -> Vec<ReportStep<'a>> {
    let steps = trace.0.iter().filter_map(|passage| {
        let (step, state) = passage.step.zip(passage.report.outcome.state())?;
        let mut shown = ReportStep::new(&step.name, state.made.iter().map(Envelope::payload).collect());
        shown.options = inspect::options(&step.options);
        shown.time = Some(passage.report.work);
        shown.cached = matches!(passage.report.outcome, Outcome::Cached(_));
        shown.warnings = state.named_warnings().collect();
        Some(shown)
    });
    steps.collect()
}

fn steps_of_bundle<'a>(bundle: &'a Bundle, input: &Input) -> Vec<ReportStep<'a>> {
    let same_run = |a: &Envelope, b: &Envelope| {
        let (first, second) = (a.provenance(), b.provenance());
        (&first.stage, &first.inputs) == (&second.stage, &second.inputs) && a.kind() != b.kind()
    };
    let mut before = Bundle::default();
    let steps = bundle.envelopes().chunk_by(same_run).map(|made| {
        let provenance = made[0].provenance();
        let mut shown = ReportStep::new(&provenance.stage, made.iter().map(Envelope::payload).collect());
        shown.options = inspect::options(&provenance.options);
        shown.time = time_again(provenance, &before, input);
        before = before.with(made.into()).unwrap_or_default();
        shown
    });
    steps.collect()
}

/// A bundle holds no times, since equal runs give equal bytes.
fn time_again(provenance: &Provenance, before: &Bundle, input: &Input) -> Option<Duration> {
    let stage = Declaration::named(&provenance.stage).ok().filter(|stage| stage.name != IMPORT.name)?;
    let mut step = Step::new(stage).ok()?;
    for (option, value) in &provenance.options {
        step.set(option, value).ok()?;
    }
    let started = Instant::now();
    step.run(before, Context::of(input)).ok().map(|_| started.elapsed())
}
