//! Turns pipelines into one plan for the scheduler, and its reports back into a trace for each pipeline.

use std::path;
use std::sync::Arc;

use orthopipe_cache::{Outcome, Plan, Report, Scheduler, TaskId};

use super::Pipeline;
use super::job::{CHECK, Job};
use super::step::{Context, State, Step};
use crate::write::OutputFormat;
use crate::{Error, Input};

/// A pipeline to run on an input.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) input: &'a Input,
    pub(crate) pipeline: &'a Pipeline,
    /// Tells apart the requests for one input, from run to run.
    pub(crate) variant: &'a str,
    /// Whether the steps must end in a drawing that passes the check.
    pub(crate) checked: bool,
    /// The files to render at the end.
    pub(crate) formats: &'a [OutputFormat],
    /// The stages to run even if they are cached.
    pub(crate) forced: &'a [String],
}

/// What became of a step, or of the check.
pub(crate) struct Passage<'a> {
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line explains a run"))]
    pub(crate) step: Option<&'a Step>,
    pub(crate) report: Arc<Report<State, Error>>,
}

/// What became of a request: of its steps, then of the check, then of each format.
#[derive(Default)]
pub(crate) struct Trace<'a>(pub(crate) Vec<Passage<'a>>);

impl Trace<'_> {
    pub(crate) fn states(&self) -> impl DoubleEndedIterator<Item = &State> {
        self.0.iter().filter_map(|passage| passage.report.outcome.state())
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        self.states().flat_map(State::named_warnings)
    }

    /// The last state that was reached, unless something failed.
    pub(crate) fn result(&self) -> Result<Option<&State>, Error> {
        self.0.iter().try_fold(None, |last, passage| match &passage.report.outcome {
            Outcome::Failed(error) => Err(error.clone()),
            outcome => Ok(outcome.state().or(last)),
        })
    }
}

/// Runs the requests, sharing the steps that they begin with in common.
pub(crate) fn execute<'a>(
    scheduler: Scheduler<'_>,
    requests: &[Request<'a>],
    watcher: &(dyn Fn(&str) + Sync),
) -> Vec<Trace<'a>> {
    let mut plan = Plan::default();
    let chains: Vec<_> = requests.iter().map(|request| add(&mut plan, request, watcher)).collect();
    let reports: Vec<_> = scheduler.run(&plan, &State::default()).into_iter().map(Arc::new).collect();
    let passage = |(step, task): (_, TaskId)| Passage { step, report: reports[task].clone() };
    chains.into_iter().map(|chain| Trace(chain.into_iter().map(passage).collect())).collect()
}

fn add<'a: 'plan, 'plan>(
    plan: &mut Plan<Job<'plan>>,
    request: &Request<'a>,
    watcher: &'plan (dyn Fn(&str) + Sync),
) -> Vec<(Option<&'a Step>, TaskId)> {
    let Request { input, pipeline, variant, checked, formats, forced } = *request;
    let place = path::absolute(&input.name).unwrap_or_default();
    let mut chain: Vec<(Option<&Step>, TaskId)> = Vec::new();
    let mut add = |step: Option<&'a Step>, format, after| {
        let name_of = |step: Option<&'a Step>| step.map_or(CHECK, |step| &step.name);
        let name = name_of(step);
        let repeat = chain.iter().filter(|&&(earlier, _)| name_of(earlier) == name).count();
        let label = format!("{}\n{variant}\n{name}\n{repeat}", place.display());
        let forced = forced.iter().any(|stage| stage == name);
        let task = plan.add(Job { step, context: Context { input, format }, label, forced, watcher }, after);
        chain.push((step, task));
        Some(task)
    };
    let steps = pipeline.steps.iter().map(Some).chain(checked.then_some(None));
    let last = steps.fold(None, |after, step| add(step, OutputFormat::default(), after));
    for &format in formats {
        add(Some(&pipeline.render), format, last);
    }
    chain
}
