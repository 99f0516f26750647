//! Runs work on other threads while the caller waits without the GIL, and still hears Ctrl-C.

use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use orthopipe::{Cancel, Error, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::exception;

/// How often Python gets to run its signal handlers.
const TICK: Duration = Duration::from_millis(50);

/// As much as the command's threads have.
const STACK_BYTES: usize = 8 << 20;

enum Event<T> {
    Stage(String, usize, usize),
    Done(Result<T, Error>),
}

/// What the work is told of the caller.
pub(crate) struct Caller<T> {
    pub(crate) cancel: Cancel,
    events: Sender<Event<T>>,
}

impl<T: Send> Caller<T> {
    pub(crate) fn listener(&self) -> impl Fn(Progress<'_>) + Send + Sync + use<T> {
        let events = self.events.clone();
        move |at| drop(events.send(Event::Stage(at.stage.into(), at.done, at.total)))
    }
}

/// Does `work` on `threads` new threads, or one for each core if that is 0, and tells `progress` of each stage.
///
/// An exception from a signal handler or from `progress` is raised at once; the work stops at its next checkpoint.
/// No thread outlives the work, so a process that forks afterwards can draw too.
pub(crate) fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Caller<T>) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start the threads: {error}")))?;
    let ((events, received), cancel) = (mpsc::channel(), Cancel::default());
    let caller = Caller { cancel: cancel.clone(), events };
    thread::Builder::new().spawn(move || drop(caller.events.send(Event::Done(pool.install(|| work(&caller))))))?;

    let received = Mutex::new(received);
    let outcome = || loop {
        match (py.detach(|| received.lock().expect("only this thread locks it").recv_timeout(TICK)), progress) {
            (Ok(Event::Done(result)), _) => return result.map_err(exception),
            (Ok(Event::Stage(stage, done, total)), Some(progress)) => drop(progress.call1((stage, done, total))?),
            (Err(RecvTimeoutError::Disconnected), _) => {
                return Err(PyRuntimeError::new_err("internal error in orthopipe"));
            }
            _ => {}
        }
        py.check_signals()?;
    };
    outcome().inspect_err(|_| cancel.cancel())
}
