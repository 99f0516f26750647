//! Turns pipelines into one plan for the scheduler, and its reports back into a trace for each pipeline.

use std::path;
use std::sync::Arc;

use orthopipe_cache::{Outcome, Plan, Report, Scheduler, TaskId};
use orthopipe_schemas::Bundle;

use super::check::CHECK;
use super::job::Job;
use super::step::{Context, State, Step};
use super::{Pipeline, Progress, fallback};
use crate::input::Omission;
use crate::write::OutputFormat;
use crate::{Error, Input, Notice};

/// Is told of each stage that starts to run.
pub(crate) type Watcher<'a> = &'a (dyn Fn(Progress<'_>) + Sync);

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

impl<'a> Request<'a> {
    /// The request for the steps alone.
    pub(crate) fn new(input: &'a Input, pipeline: &'a Pipeline) -> Request<'a> {
        Request { input, pipeline, variant: "", checked: false, formats: &[], forced: &[] }
    }
}

/// What became of a step, or of the check.
pub(crate) struct Passage<'a> {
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

    pub(crate) fn notices(&self) -> impl Iterator<Item = Notice> {
        let finished = self.0.iter().filter_map(|passage| passage.step.zip(passage.report.outcome.state()));
        finished.flat_map(|(step, state)| {
            state.all_warnings().map(|warning| Notice {
                stage: step.name.clone(),
                text: warning.named(state.bundle.get()),
                subjects: warning.subjects,
            })
        })
    }

    #[cfg(feature = "cli")]
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        self.notices().map(|notice| notice.text)
    }

    /// The last state that was reached, unless something failed.
    pub(crate) fn result(&self) -> Result<Option<&State>, Error> {
        self.0.iter().try_fold(None, |last, passage| match &passage.report.outcome {
            Outcome::Failed(error) => Err(error.clone()),
            outcome => Ok(outcome.state().or(last)),
        })
    }
}

/// Where the chains of a plan begin.
#[derive(Clone, Copy)]
enum Start<'a> {
    Import(Omission),
    Bundle(&'a Bundle),
}

/// Runs the requests, sharing the steps that they begin with in common.
pub(crate) fn execute<'a>(scheduler: Scheduler<'_>, requests: &[Request<'a>], watcher: Watcher<'_>) -> Vec<Trace<'a>> {
    let traces = run_plan(Start::Import(Omission::Nothing), scheduler, requests, watcher);
    let settle = |(trace, &request): (Trace<'a>, _)| {
        let omissions = fallback::OMISSIONS.into_iter();
        let omissions = omissions.filter(|&omission| fallback::may_help(omission, &request, &trace));
        let mut retries = omissions.flat_map(|left| run_plan(Start::Import(left), scheduler, &[request], watcher));
        let better = retries.find(|retry| !fallback::went_wrong(retry));
        drop(retries);
        better.unwrap_or(trace)
    };
    traces.into_iter().zip(requests).map(settle).collect()
}

/// Runs the steps behind `import` on `bundle`.
pub(super) fn execute_from<'a>(
    bundle: &Bundle,
    scheduler: Scheduler<'_>,
    request: Request<'a>,
    watcher: Watcher<'_>,
) -> Trace<'a> {
    run_plan(Start::Bundle(bundle), scheduler, &[request], watcher).remove(0)
}

fn run_plan<'a>(
    start: Start<'_>,
    scheduler: Scheduler<'_>,
    requests: &[Request<'a>],
    watcher: Watcher<'_>,
) -> Vec<Trace<'a>> {
    let mut plan = Plan::default();
    let chains: Vec<_> = requests.iter().map(|request| add(&mut plan, start, request, watcher)).collect();
    let state = if let Start::Bundle(bundle) = start { State::of(bundle.clone()) } else { State::default() };
    let reports: Vec<_> = scheduler.run(&plan, &state).into_iter().map(Arc::new).collect();
    let passage = |(step, task): (_, TaskId)| Passage { step, report: reports[task].clone() };
    chains.into_iter().map(|chain| Trace(chain.into_iter().map(passage).collect())).collect()
}

fn add<'a: 'plan, 'plan>(
    plan: &mut Plan<Job<'plan>>,
    start: Start<'_>,
    request: &Request<'a>,
    watcher: Watcher<'plan>,
) -> Vec<(Option<&'a Step>, TaskId)> {
    let Request { input, pipeline, variant, checked, formats, forced } = *request;
    let (steps, omission) = match start {
        Start::Import(omission) => (&pipeline.steps[..], omission),
        Start::Bundle(_) => (&pipeline.steps[1..], Omission::Nothing),
    };
    let total = steps.len() + usize::from(checked) + formats.len();
    let place = path::absolute(&input.name).unwrap_or_default();
    let mut chain: Vec<(Option<&Step>, TaskId)> = Vec::new();
    let mut add = |step: Option<&'a Step>, format, after| {
        let name_of = |step: Option<&'a Step>| step.map_or(CHECK, |step| &step.name);
        let name = name_of(step);
        let repeat = chain.iter().filter(|&&(earlier, _)| name_of(earlier) == name).count();
        let label = format!("{}\n{variant}\n{name}\n{repeat}\n{omission:?}", place.display());
        let forced = forced.iter().any(|stage| stage == name);
        let context = Context { omission, format, ..Context::of(input) };
        let (position, cancel) = ((chain.len(), total), pipeline.cancel.as_ref());
        let task = plan.add(Job { step, context, label, forced, position, watcher, cancel }, after);
        chain.push((step, task));
        Some(task)
    };
    let steps = steps.iter().map(Some).chain(checked.then_some(None));
    let last = steps.fold(None, |after, step| add(step, OutputFormat::default(), after));
    for &format in formats {
        add(Some(&pipeline.render), format, last);
    }
    chain
}
