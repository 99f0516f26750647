//! Checks and measures drawings, ours or any other tool's.
//!
//! Coordinates that differ by 0.02 pixels or less count as equal, since other tools round theirs. Time is
//! near-linear in the number of boxes and segments, however many crossings there are.

mod crossings;
mod elements;
mod fault;
mod figure;
mod gaps;
mod meetings;
mod metrics;
mod overlaps;
mod ports;
pub(crate) mod tally;
#[cfg(test)]
mod tests;

use orthopipe_schemas::{Drawing, Graph, Placement, Subject};

use fault::Faults;
pub use fault::{Fault, FaultKind};
use figure::{Figure, near};
pub use metrics::{Metrics, metrics};

/// Every way in which `drawing` breaks a guarantee, sorted by kind; nothing if it is sound.
///
/// The spacing checked is the drawing's own. Where boxes were held in place, a lack of room is no fault:
/// [`concessions`] lists it.
pub fn check(graph: &Graph, drawing: &Drawing) -> Vec<Fault> {
    let mut faults = all_faults(graph, drawing);
    faults.retain(|fault| !is_conceded(drawing, fault));
    faults
}

/// The places where a drawing whose boxes were held in place lacks room for its spacing, labels or ports.
pub fn concessions(graph: &Graph, drawing: &Drawing) -> Vec<Fault> {
    let mut faults = all_faults(graph, drawing);
    faults.retain(|fault| is_conceded(drawing, fault));
    faults
}

/// The boxes that are not where `given` has them, or not of that size.
pub fn moved_boxes(given: &Placement, drawing: &Drawing) -> Vec<Fault> {
    let mut faults = Faults::default();
    for ((node, before), after) in given.boxes.entries().zip(&drawing.boxes) {
        if !near(before.min(), after.min()) || !near(before.max(), after.max()) {
            faults.add(FaultKind::BoxMoved, "{} has moved or changed its size", [Subject::Node(node)]);
        }
    }
    faults.sorted()
}

fn is_conceded(drawing: &Drawing, fault: &Fault) -> bool {
    drawing.spacing.constrained && fault.kind.is_lack_of_room()
}

fn all_faults(graph: &Graph, drawing: &Drawing) -> Vec<Fault> {
    let mut faults = Faults::default();
    if elements::check_counts(graph, drawing, &mut faults) {
        let figure = Figure::new(graph, drawing);
        let port_sides = ports::check(graph, drawing, &mut faults);
        elements::check_boxes(graph, drawing, &mut faults);
        elements::check_routes(&figure, &port_sides, &mut faults);
        elements::check_labels(&figure, &mut faults);
        overlaps::check(&figure, &mut faults);
        meetings::check(&figure, &mut faults);
        gaps::check(&figure, &mut faults);
    }
    faults.sorted()
}
