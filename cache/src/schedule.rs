//! Walks a plan of tasks, and runs those whose product the store lacks.
//!
//! A task's manifest is made when its turn comes, from what the task before it really produced. So a rerun
//! stops at the first task whose inputs hash as before.

use std::time::{Duration, Instant};

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;

use crate::store::Miss;
use crate::{Manifest, Product, Store};

/// A step that takes the state of a computation further.
pub trait Task: Sync {
    /// What one task hands to the next.
    type State: Send + Sync;
    /// Why a task fails.
    type Error: Send + Sync;

    /// Identifies the task from run to run, whatever its inputs, so that a rerun can be explained.
    fn label(&self) -> String;

    /// Whether to run it even if its product is in the store.
    fn is_forced(&self) -> bool;

    /// Whether even a dry run does it, without storing the product, in order to foresee the tasks behind it.
    fn is_cheap(&self) -> bool;

    /// All that the result depends on; `None` if that is unknown, so that the task always runs.
    fn manifest(&self, before: &Self::State) -> Result<Option<Manifest>, Self::Error>;

    /// Does the work.
    fn run(&self, before: &Self::State) -> Result<Self::State, Self::Error>;

    /// What to store of the state that [`Task::run`] returned.
    fn product(&self, after: &Self::State) -> Product;

    /// The state that [`Task::run`] would return; `None` if `product` is of no use.
    fn restore(&self, before: &Self::State, product: Product) -> Option<Self::State>;
}

/// A task's position in its plan, and in the reports.
pub type TaskId = usize;

/// Tasks, each continuing from at most one other. Branches run in parallel.
#[derive(Debug)]
pub struct Plan<T>(DiGraph<T, ()>);

impl<T> Default for Plan<T> {
    fn default() -> Self {
        Plan(DiGraph::new())
    }
}

impl<T> Plan<T> {
    /// Adds `task` behind `after`, unless an equal one is there already: chains share their common beginning.
    pub fn add(&mut self, task: T, after: Option<TaskId>) -> TaskId
    where
        T: PartialEq,
    {
        let after = after.map(NodeIndex::new);
        if let Some(twin) = self.following(after).into_iter().find(|&other| self.0[other] == task) {
            return twin.index();
        }
        let node = self.0.add_node(task);
        if let Some(after) = after {
            self.0.add_edge(after, node, ());
        }
        node.index()
    }

    fn following(&self, after: Option<NodeIndex>) -> Vec<NodeIndex> {
        match after {
            Some(node) => self.0.neighbors_directed(node, Outgoing).collect(),
            None => self.0.externals(Incoming).collect(),
        }
    }
}

/// What became of a task.
#[derive(Debug)]
pub enum Outcome<State, Error> {
    /// It ran.
    Ran(State),
    /// Its product came from the store.
    Cached(State),
    /// It failed.
    Failed(Error),
    /// It did not run, because this is a dry run or because a task before it did not finish.
    Pending,
}

impl<State, Error> Outcome<State, Error> {
    /// The state after the task, if it finished.
    pub fn state(&self) -> Option<&State> {
        match self {
            Outcome::Ran(state) | Outcome::Cached(state) => Some(state),
            Outcome::Failed(_) | Outcome::Pending => None,
        }
    }
}

/// What became of a task, and why.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report<State, Error> {
    /// What became of it.
    pub outcome: Outcome<State, Error>,
    /// Why it ran, or did not.
    pub reason: String,
    /// The time spent on it now.
    pub elapsed: Duration,
    /// The time that its work took, now or when the store got its product.
    pub work: Duration,
}

type ReportOf<T> = Report<<T as Task>::State, <T as Task>::Error>;

/// Bare WebAssembly has neither a clock nor files.
const HAS_SYSTEM: bool = cfg!(not(all(target_family = "wasm", target_os = "unknown")));

/// Tells the time since this call. Without a clock, none passes.
fn stopwatch() -> impl Fn() -> Duration {
    let started = HAS_SYSTEM.then(Instant::now);
    move || started.map_or(Duration::ZERO, |started| started.elapsed())
}

/// Runs plans.
#[derive(Clone, Copy, Debug)]
pub struct Scheduler<'a> {
    store: Option<&'a Store>,
    dry_run: bool,
}

impl<'a> Scheduler<'a> {
    /// A scheduler that keeps products in `store`, if there is one.
    pub fn new(store: Option<&'a Store>) -> Scheduler<'a> {
        Scheduler { store, dry_run: false }
    }

    /// In a dry run, only cheap tasks are run and nothing is written.
    pub fn dry_run(self, dry_run: bool) -> Scheduler<'a> {
        Scheduler { dry_run, ..self }
    }

    /// Runs `plan` from the state `start`, and returns a report for each task.
    pub fn run<T: Task>(&self, plan: &Plan<T>, start: &T::State) -> Vec<ReportOf<T>> {
        let mut reports = self.run_after(plan, None, Some(start));
        reports.sort_by_key(|&(node, _)| node);
        reports.into_iter().map(|(_, report)| report).collect()
    }

    fn run_after<T: Task>(
        &self,
        plan: &Plan<T>,
        after: Option<NodeIndex>,
        state: Option<&T::State>,
    ) -> Vec<(NodeIndex, ReportOf<T>)> {
        let branch = |node: NodeIndex| {
            let elapsed = stopwatch();
            let (outcome, reason, work) = match state {
                Some(state) => self.settle(&plan.0[node], state),
                None => (Outcome::Pending, "it waits for the stage before".into(), Duration::ZERO),
            };
            let report = Report { outcome, reason, elapsed: elapsed(), work };
            let mut reports = self.run_after(plan, Some(node), report.outcome.state());
            reports.push((node, report));
            reports
        };
        let following = plan.following(after);
        match following[..] {
            [] => Vec::new(),
            [only] => branch(only),
            _ => following.into_par_iter().flat_map_iter(branch).collect(),
        }
    }

    fn settle<T: Task>(&self, task: &T, before: &T::State) -> (Outcome<T::State, T::Error>, String, Duration) {
        let (true, Some(store)) = (HAS_SYSTEM, self.store) else {
            return self.execute(task, before, "the cache is off".into());
        };
        let manifest = match task.manifest(before) {
            Ok(Some(manifest)) => manifest,
            Ok(None) => return self.execute(task, before, "it is never cached".into()),
            Err(error) => return (Outcome::Failed(error), "its inputs are not there".into(), Duration::ZERO),
        };
        let label = task.label();
        let last = store.recall(&label);
        let changes = last.as_ref().and_then(|last| manifest.changes_since(last));
        let is_unchanged = last.is_some() && changes.is_none();
        let found = (!task.is_forced()).then(|| {
            let (product, work) = store.load(&manifest)?;
            Ok((task.restore(before, product).ok_or(Miss::Damaged)?, work))
        });
        let (outcome, reason, work) = match found {
            Some(Ok((state, work))) => {
                let reason = if is_unchanged { "nothing changed" } else { "same inputs and options as an earlier run" };
                (Outcome::Cached(state), reason.into(), work)
            }
            None => self.execute(task, before, "forced".into()),
            Some(Err(Miss::Damaged)) => self.execute(task, before, "its cache entry is damaged".into()),
            Some(Err(Miss::Absent)) => self.execute(task, before, changes.unwrap_or("not in the cache".into())),
        };
        if self.dry_run {
            return (outcome, reason, work);
        }
        if let Outcome::Ran(state) = &outcome {
            store.save(&manifest, task.product(state), work);
        }
        if !is_unchanged && outcome.state().is_some() {
            store.remember(&label, &manifest);
        }
        (outcome, reason, work)
    }

    fn execute<T: Task>(
        &self,
        task: &T,
        before: &T::State,
        reason: String,
    ) -> (Outcome<T::State, T::Error>, String, Duration) {
        if self.dry_run && !task.is_cheap() {
            return (Outcome::Pending, reason, Duration::ZERO);
        }
        let elapsed = stopwatch();
        (task.run(before).map_or_else(Outcome::Failed, Outcome::Ran), reason, elapsed())
    }
}
