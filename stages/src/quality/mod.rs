//! Checks and measures drawings, ours or any other tool's.
//!
//! Coordinates that differ by 0.02 pixels or less count as equal, since other tools round theirs. Time is
//! near-linear in the number of boxes and segments, however many crossings there are.

mod box_gaps;
mod constraints;
mod crossings;
mod crowding;
mod elements;
mod fault;
mod figure;
mod frames;
mod gaps;
mod labels;
mod meetings;
mod metrics;
mod outlines;
mod overlaps;
mod port_ties;
mod ports;
#[cfg(test)]
mod tests;

use orthopipe_schemas::{Drawing, Graph, Kind, Nesting, Outlines, Placement, Rules, Subject};

use crate::{Inputs, Reads, StageError};
pub(crate) use constraints::broken_constraints;
use crowding::Crowding;
use fault::Faults;
pub use fault::{Fault, FaultKind};
use figure::{Figure, near};
use frames::Frames;
pub use metrics::{Metrics, metrics};

/// Every way in which `drawing` breaks a guarantee, sorted by kind; nothing if it is sound.
///
/// The spacing checked is the drawing's own. Where boxes were held in place, or between ports with fixed
/// positions, a lack of room is no fault: [`concessions`] lists it. Frames are recognised by what they are drawn
/// round. [`review`] also knows their titles and padding, and checks that labels are clear and in their places.
pub fn check(graph: &Graph, drawing: &Drawing) -> Vec<Fault> {
    inspect(graph, None, None, None, drawing).faults
}

/// The places where boxes held in place, or ports with fixed positions, leave too little room.
pub fn concessions(graph: &Graph, drawing: &Drawing) -> Vec<Fault> {
    inspect(graph, None, None, None, drawing).concessions
}

/// What the check finds in a drawing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Review {
    /// Every way in which it breaks a guarantee, sorted by kind.
    pub faults: Vec<Fault>,
    /// What was asked for and could not be granted.
    pub concessions: Vec<Fault>,
}

/// The kinds that [`review`] and [`measure`] read.
pub const READS: Reads = Reads {
    required: &[Kind::Graph, Kind::Drawing],
    optional: &[Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Constraints],
};

/// Checks the drawing among `artifacts` against all that they ask for.
pub fn review(artifacts: &Inputs<'_>) -> Result<Review, StageError> {
    let none = Rules::default();
    let (graph, drawing) = (artifacts.get()?, artifacts.get()?);
    let mut review =
        inspect(graph, artifacts.optional(), artifacts.optional().or(Some(&none)), artifacts.optional(), drawing);
    review.faults.extend(artifacts.optional().into_iter().flat_map(|asked| broken_constraints(graph, asked, drawing)));
    Ok(review)
}

/// Measures the drawing among `artifacts`.
pub fn measure(artifacts: &Inputs<'_>) -> Result<Metrics, StageError> {
    Ok(metrics::of(artifacts.get()?, artifacts.optional(), artifacts.get()?))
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

/// Without `rules`, it is unknown where labels belong.
pub(crate) fn inspect(
    graph: &Graph,
    nesting: Option<&Nesting>,
    rules: Option<&Rules>,
    outlines: Option<&Outlines>,
    drawing: &Drawing,
) -> Review {
    let (mut faults, mut conceded) = (Faults::default(), Faults::default());
    if elements::check_counts(graph, drawing, &mut faults) {
        let (figure, frames) = (Figure::new(graph, drawing).under(rules), Frames::new(graph, nesting, drawing));
        let none = Rules::default();
        let rules = rules.unwrap_or(&none);
        let crowding = Crowding::new(&figure);
        frames.check(drawing, &figure.routes, &mut faults);
        let port_sides = ports::check(graph, rules, &frames, drawing, &mut faults);
        port_ties::check(&figure, &frames, rules, &port_sides, [&mut faults, &mut conceded]);
        outlines.into_iter().for_each(|asked| outlines::check(&figure, &frames, asked, &mut faults, &mut conceded));
        box_gaps::check(graph, rules.gaps, drawing, &mut faults);
        elements::check_boxes(graph, drawing, &mut faults);
        elements::check_routes(&figure, &frames, &port_sides, &mut faults);
        labels::check(&figure, &frames, &crowding, &mut faults, &mut conceded);
        overlaps::check(&figure, &frames, &crowding, &mut faults, &mut conceded);
        meetings::check(&figure, &mut faults);
        gaps::check(&figure, rules.gaps, &mut faults, &mut conceded);
    }
    if drawing.spacing.constrained {
        faults.move_lack_of_room(&mut conceded);
        faults.move_overlaps(&mut conceded);
    }
    Review { faults: faults.sorted(), concessions: conceded.sorted() }
}
