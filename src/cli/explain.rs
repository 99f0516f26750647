//! Tells and keeps what became of each stage.

use std::path::Path;

use orthopipe_cache::Outcome;

use super::Failure;
use super::batch::Log;
use super::settings::Scheduling;
use super::streams::Sink;
use super::targets::protect;
use crate::pipeline::execute::Trace;

impl Scheduling {
    /// Logs a line for each stage if asked to, below `heading`.
    pub(super) fn explain(&self, trace: &Trace<'_>, heading: Option<&str>, log: &mut Log<'_>) {
        if !self.explain && !self.dry_run {
            return;
        }
        heading.inspect(|heading| log.line(format_args!("# {heading}")));
        let mut is_foreseeable = true;
        for passage in &trace.0 {
            let (Some(step), report) = (passage.step, &passage.report) else { continue };
            let (name, reason) = (&step.name, &report.reason);
            let milliseconds = report.elapsed.as_secs_f64() * 1000.0;
            log.line(match &report.outcome {
                Outcome::Cached(_) => format!("{name} cached ({reason}) {milliseconds:.1} ms"),
                Outcome::Failed(_) => format!("{name} failed after {milliseconds:.1} ms"),
                Outcome::Ran(_) if !self.dry_run => format!("{name} ran ({reason}) {milliseconds:.1} ms"),
                _ if trace.result().is_err() => continue,
                _ if is_foreseeable => format!("{name} would run ({reason})"),
                _ => format!("{name} may run ({reason})"),
            });
            is_foreseeable = report.outcome.state().is_some();
        }
    }

    /// Writes the bundle after each stage that finished, if asked to, into `subfolder` of the folder named.
    pub(super) fn keep(&self, trace: &Trace<'_>, input: &Path, subfolder: &Path) -> Result<(), Failure> {
        let Some(folder) = self.keep.as_ref().filter(|_| !self.dry_run) else { return Ok(()) };
        for (passage, number) in trace.0.iter().zip(1..) {
            if let Some((step, state)) = passage.step.zip(passage.report.outcome.state())
                && state.file.is_none()
            {
                let name = format!("{number:02}-{}.bundle", step.name);
                let sink = Sink::new(Some(&folder.join(subfolder).join(name)));
                protect([input], &sink)?;
                sink.write(&state.bundle.encode())?;
            }
        }
        Ok(())
    }
}
