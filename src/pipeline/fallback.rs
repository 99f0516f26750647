//! A stage from outside may know nothing of groups and other details. The input is then drawn without them.

use orthopipe_schemas::{Bundle, Graph, Kind, Nesting, Placement};

use super::execute::{Passage, Request, Trace};
use crate::Error;
use crate::input::Omission;

/// Whether the run of `request` that left `trace` is worth repeating with `omission`.
pub(super) fn may_help(omission: Omission, request: &Request<'_>, trace: &Trace<'_>) -> bool {
    let Some(imported) = trace.states().next() else { return false };
    let has = |is_meant: fn(Kind) -> bool| imported.bundle.all_current().any(|made| is_meant(made.kind()));
    let has_any_to_omit = match omission {
        Omission::Nothing => false,
        Omission::Groups => has(|kind| kind == Kind::Nesting),
        Omission::Details => has(|kind| kind.is_detail() && kind != Kind::Nesting),
    };
    let has_foreign_step = request.pipeline.steps.iter().any(|step| step.is_foreign());
    has_any_to_omit && has_foreign_step && !Bundle::recognises(&request.input.bytes) && went_wrong(trace)
}

pub(super) fn went_wrong(trace: &Trace<'_>) -> bool {
    matches!(trace.result(), Err(Error::Stage { .. } | Error::Faulty(_))) || trace.0.iter().any(spoils_groups)
}

/// Whether a stage from outside has lost the nesting, or has placed frames as if they were ordinary boxes.
fn spoils_groups(passage: &Passage<'_>) -> bool {
    let Some((step, state)) = passage.step.zip(passage.report.outcome.state()) else { return false };
    if !step.is_foreign() || step.asks_for(Kind::Nesting) {
        return false;
    }
    let has_placed = state.made.iter().any(|made| made.kind() == Kind::Placement);
    state.bundle.dropped().iter().any(|detail| detail.kind == Kind::Nesting)
        || has_placed && has_stray_member(&state.bundle).unwrap_or(false)
}

fn has_stray_member(bundle: &Bundle) -> Option<bool> {
    let (graph, nesting, placement) = (bundle.get::<Graph>()?, bundle.get::<Nesting>()?, bundle.get::<Placement>()?);
    let mut members = graph.nodes.iter().zip(&placement.boxes).filter_map(|(node, &own)| Some((node.group?, own)));
    Some(members.any(|(group, own)| !placement.boxes[nesting.frames[group].node].contains(own.centre())))
}
