//! Works through many inputs in parallel, with their messages in order and a progress bar on a terminal.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::Failure;
use super::streams::say;
use crate::Progress;
use crate::pipeline::step::guarded;

const PROGRESS_DELAY: Duration = Duration::from_millis(500);
const PROGRESS_TICK: Duration = Duration::from_millis(100);

/// What is said about one input.
pub(super) struct Log<'a> {
    text: String,
    failure: Option<Failure>,
    bar: &'a ProgressBar,
}

impl<'a> Log<'a> {
    pub(super) fn line(&mut self, line: impl Display) {
        self.text += &format!("{line}\n");
    }

    pub(super) fn warn(&mut self, file: &str, warning: &str) {
        self.line(format_args!("warning: {file}: {warning}"));
    }

    /// A mistake of usage is the same for every input, so it is told once, at the end.
    pub(super) fn fail(&mut self, failure: Failure) {
        self.failure = Some(match failure {
            Failure::Failed(message) => {
                self.line(format_args!("error: {message}"));
                Failure::Reported
            }
            other => other,
        });
    }

    /// Shows the stage that `file` is at.
    pub(super) fn watcher(&self, file: &str) -> impl Fn(Progress<'_>) + Sync + use<'a> {
        let (bar, file) = (self.bar, file.to_owned());
        move |progress| bar.set_message(format!("{file}: {}", progress.stage))
    }

    /// Does `work`, which may write to the terminal, without the bar in its way.
    pub(super) fn aside<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.bar.is_hidden() { work() } else { self.bar.suspend(work) }
    }
}

/// Does `work` for each item, whatever becomes of the others. Returns the results in order, and how all ended.
pub(super) fn for_each<Item: Sync, Done: Send>(
    items: &[Item],
    work: impl Fn(&Item, &mut Log<'_>) -> Result<Done, Failure> + Sync,
) -> (Vec<Done>, Result<(), Failure>) {
    let next = AtomicUsize::new(0);
    let unsaid = Mutex::new((0, BTreeMap::new()));
    let mut ended = with_progress(items.len(), |bar| {
        let take = |()| {
            let at = next.fetch_add(1, Ordering::Relaxed);
            let mut log = Log { text: String::new(), failure: None, bar };
            let item = items.get(at)?;
            let done = guarded(&format!("input {}", at + 1), || Ok(work(item, &mut log)));
            let done = done.unwrap_or_else(|error| Err(error.into())).map_err(|failure| log.fail(failure)).ok();
            let (turn, waiting) = &mut *unsaid.lock().unwrap_or_else(PoisonError::into_inner);
            waiting.insert(at, std::mem::take(&mut log.text));
            while let Some(text) = waiting.remove(turn) {
                log.aside(|| say(&text));
                *turn += 1;
            }
            bar.inc(1);
            Some((at, done, log.failure))
        };
        let worker = || std::iter::repeat(()).map_while(take).collect::<Vec<_>>();
        // A loop on each thread, so that a thread which waits inside one input does not start on another.
        if items.len() > 1 { rayon::broadcast(|_| worker()).into_iter().flatten().collect() } else { worker() }
    });
    ended.sort_by_key(|&(at, ..)| at);
    let failures = || ended.iter().filter_map(|(.., failure)| failure.clone());
    let failure = match failures().find(|failure| matches!(failure, Failure::Usage(_))) {
        None if items.len() > 1 && failures().next().is_some() => {
            Some(Failure::Failed(format!("{} of {} inputs failed", failures().count(), items.len())))
        }
        usage => usage.or_else(|| failures().next()),
    };
    (ended.into_iter().filter_map(|(_, done, _)| done).collect(), failure.map_or(Ok(()), Err))
}

fn with_progress<T>(count: usize, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let bar = ProgressBar::with_draw_target(Some(count as u64), ProgressDrawTarget::hidden());
    if !io::stderr().is_terminal() {
        return work(&bar);
    }
    let template =
        if count > 1 { "{bar:30} {pos}/{len} {elapsed} {wide_msg}" } else { "{spinner} {elapsed} {wide_msg}" };
    bar.set_style(ProgressStyle::with_template(template).expect("the templates are well-formed"));
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        let bar = &bar;
        scope.spawn(move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(mpsc::RecvTimeoutError::Timeout);
            if goes_on(PROGRESS_DELAY) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(PROGRESS_TICK) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        work(bar)
    })
}
