//! Stops a running stage from another thread.
//!
//! The stage runs on threads of its own that know the flag, so no algorithm has to carry it.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use orthopipe_schemas::Message;

use crate::StageError;

thread_local!(static WATCHED: OnceCell<Cancel> = const { OnceCell::new() });

/// A flag that stops stages. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Asks all work under this flag to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether that was asked.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Does `work` on as many threads as the current pool has. The stages that it runs stop once the flag is set.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, StageError> {
        let flag = self.clone();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
        let pool = pool.start_handler(move |_| drop(WATCHED.with(|watched| watched.set(flag.clone())))).build();
        let pool = pool.map_err(|error| StageError::Failed(Message::new(error.to_string(), [])))?;
        match catch_unwind(AssertUnwindSafe(|| pool.install(work))) {
            _ if self.is_cancelled() => Err(StageError::Cancelled),
            outcome => Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic))),
        }
    }
}

/// Leaves the stage if it was cancelled. Every long loop calls this.
pub(crate) fn checkpoint() {
    if WATCHED.with(|watched| watched.get().is_some_and(Cancel::is_cancelled)) {
        resume_unwind(Box::new(()));
    }
}

#[test]
fn work_stops_at_the_first_checkpoint_after_the_flag_is_set() {
    let (cancel, mut passed) = (Cancel::default(), 0);
    let outcome = cancel.run(|| {
        for _ in 0..2 {
            checkpoint();
            passed += 1;
            cancel.cancel();
        }
    });
    assert_eq!((outcome, passed), (Err(StageError::Cancelled), 1));
}
