//! The ways in which a caller of the library runs a pipeline, and follows the run.

use std::fmt;
use std::sync::Arc;

use orthopipe_cache::{Scheduler, Store};
use orthopipe_schemas::Bundle;
use orthopipe_stages::{Cancel, StageError};

use super::Pipeline;
use super::execute::{Request, Trace, Watcher, execute, execute_from};
use crate::{Diagram, Error, Input, Notice, Workpiece};

/// A stage that starts to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// Its name; `check` for the check at the end.
    pub stage: &'a str,
    /// The number of stages before it.
    pub done: usize,
    /// The number of all stages of this run.
    pub total: usize,
}

#[derive(Clone)]
pub(super) struct Listener(Arc<dyn Fn(Progress<'_>) + Send + Sync>);

impl fmt::Debug for Listener {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Listener")
    }
}

impl Pipeline {
    /// Runs the stages on `input` and checks the drawing. The work runs in the current rayon thread pool.
    pub fn draw(&self, input: &Input) -> Result<Diagram, Error> {
        let request = Request { checked: true, ..Request::new(input, self) };
        self.carry_out(|scheduler, watcher| execute(scheduler, &[request], watcher).remove(0))?.into_diagram()
    }

    /// Runs the stages on `input`, and gives what they made without checking it.
    pub fn run(&self, input: &Input) -> Result<Workpiece, Error> {
        self.carry_out(|scheduler, watcher| execute(scheduler, &[Request::new(input, self)], watcher).remove(0))
    }

    /// Like [`Pipeline::run`], but goes on from the artifacts of `bundle` in place of `import`.
    pub fn resume(&self, bundle: &Bundle) -> Result<Workpiece, Error> {
        if self.steps.len() == 1 {
            self.check_options()?;
            return Ok(Workpiece { look: self.look(), ..bundle.clone().into() });
        }
        let unread = Input::new("bundle", []);
        self.carry_out(|scheduler, watcher| execute_from(bundle, scheduler, Request::new(&unread, self), watcher))
    }

    /// Calls `listener`, on any thread, whenever a stage starts to run. One that comes from the store is passed over.
    pub fn on_progress(self, listener: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Pipeline {
        Pipeline { listener: Some(Listener(Arc::new(listener))), ..self }
    }

    /// Lets any thread stop a run through a clone of `cancel`; it then ends with [`Error::Cancelled`].
    ///
    /// Such a run has threads of its own, as many as the current pool has. The stages that it finished are stored.
    pub fn cancelled_by(self, cancel: Cancel) -> Pipeline {
        Pipeline { cancel: Some(cancel), ..self }
    }

    fn carry_out<'a>(
        &self,
        run: impl FnOnce(Scheduler<'_>, Watcher<'_>) -> Trace<'a> + Send,
    ) -> Result<Workpiece, Error> {
        self.check_options()?;
        let store = self.cache.as_ref().map(|folder| Store::new(folder, Store::DEFAULT_LIMIT));
        let watcher = |progress: Progress<'_>| self.listener.iter().for_each(|listener| listener.0(progress));
        let run = || run(Scheduler::new(store.as_ref()), &watcher);
        let trace = match &self.cancel {
            None => run(),
            Some(cancel) => cancel.run(run).map_err(|error| match error {
                StageError::Cancelled => Error::Cancelled,
                other => Error::stage("threads", other),
            })?,
        };
        let bundle = trace.result()?.map(|state| state.bundle.clone()).unwrap_or_default();
        let of_store = store.iter().flat_map(Store::take_warnings);
        let of_store = of_store.map(|text| Notice { stage: "cache".into(), text, subjects: Vec::new() });
        Ok(Workpiece { bundle, notices: trace.notices().chain(of_store).collect(), look: self.look() })
    }
}
