//! Draws an input again without some of what it asks for, where the first run has gone wrong.
//!
//! A stage from outside may know nothing of groups and other details. And where a preset finds no sound drawing even in
//! a roomier layout, rules are given up, with a warning, until only boxes, edges and labels are left.

use orthopipe_schemas::{Bundle, Coord, Gaps, Graph, Kind, Message, Nesting, Payload, Placement, PortConstraint};
use orthopipe_stages::Output;

use super::execute::{Passage, Request, Trace};
use super::{Pipeline, Preset};
use crate::Error;
use crate::input::Omission;

/// In the order in which they are tried.
pub(super) const OMISSIONS: [Omission; 5] =
    [Omission::Groups, Omission::Details, Omission::PortPositions, Omission::Rules, Omission::RulesAndGroups];

/// Whether the run of `request` that left `trace` is worth repeating with `omission`.
pub(super) fn may_help(omission: Omission, request: &Request<'_>, trace: &Trace<'_>) -> bool {
    let Some(imported) = trace.states().next().filter(|_| went_wrong(trace)) else { return false };
    let has = |is_meant: fn(Kind) -> bool| imported.bundle.all_current().any(|made| is_meant(made.kind()));
    let has_foreign_step =
        request.pipeline.steps.iter().any(|step| step.is_foreign()) && !Bundle::recognises(&request.input.bytes);
    let has_port = |test: fn(Option<Coord>) -> bool| {
        imported.bundle.get::<Graph>().is_some_and(|graph| graph.ports.iter().any(|port| test(port.offset)))
    };
    // In any other chain of stages, the error is more likely to be that of the chain, and has to be shown.
    let is_preset = || Preset::ALL.iter().any(|&preset| names(&preset.into()).eq(names(request.pipeline)));
    match omission {
        Omission::Nothing => false,
        Omission::Groups => has_foreign_step && has(|kind| kind == Kind::Nesting),
        Omission::Details => has_foreign_step && has(|kind| kind.is_detail() && kind != Kind::Nesting),
        Omission::PortPositions => has_port(|offset| offset.is_some()) && is_preset(),
        Omission::Rules => (has_port(|_| true) || has(|kind| kind == Kind::Rules)) && is_preset(),
        Omission::RulesAndGroups => has(|kind| kind == Kind::Nesting) && is_preset(),
    }
}

fn names(pipeline: &Pipeline) -> impl Iterator<Item = &str> {
    pipeline.steps.iter().map(|step| if step.is_foreign() { "" } else { step.name.as_str() })
}

/// What `import` has made, without the rules that `omission` gives up.
pub(super) fn relaxed(mut imported: Output, omission: Omission) -> Output {
    let (most, concession) = match omission {
        Omission::Nothing | Omission::Groups | Omission::Details => return imported,
        Omission::PortPositions => (PortConstraint::FixedOrder, "ports keep only their order"),
        Omission::Rules => (PortConstraint::Free, "what is asked of ports, label places and gaps is not followed"),
        Omission::RulesAndGroups => (
            PortConstraint::Free,
            "groups are not drawn, and what is asked of ports, label places and gaps is not followed",
        ),
    };
    for artifact in &mut imported.artifacts {
        match artifact {
            Payload::Graph(graph) => {
                graph.nodes.iter_mut().for_each(|node| node.port_constraint = node.port_constraint.min(most));
                graph.ports.iter_mut().for_each(|port| port.offset = None);
            }
            Payload::Rules(rules) if most == PortConstraint::Free => {
                (rules.gaps, rules.label_places) = (Gaps::default(), Default::default());
                (rules.port_groups, rules.port_pairs, rules.port_standoffs, rules.port_anchors) = Default::default();
            }
            _ => {}
        }
    }
    imported.warning([Message::new(format!("{concession}, since otherwise no sound drawing was found"), [])])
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

#[cfg(test)]
mod tests {
    use orthopipe_schemas::PX;

    use super::*;
    use crate::Input;
    use crate::read::ReadOptions;

    const PLANT: &str = r#"{"id": "root", "layoutOptions": {"spacing.edgeEdge": 30}, "children": [{"id": "plant", "children": [
        {"id": "pump", "width": 40, "height": 40, "layoutOptions": {"portConstraints": "FIXED_POS"},
         "ports": [{"id": "out", "x": 40, "y": 6, "width": 8, "height": 8}]}]}]}"#;

    #[test]
    fn each_last_resort_gives_up_more_and_says_so() {
        let left = |omission| {
            let imported = Input::new("plant.json", PLANT).import(&ReadOptions::default(), omission).unwrap();
            let Output { artifacts, warnings, .. } = relaxed(imported, omission);
            let bundle = crate::input::bundle_of("plant", artifacts).unwrap();
            let graph = bundle.get::<Graph>().unwrap();
            let bound = graph.nodes.iter().map(|node| node.port_constraint).max().unwrap();
            let gap = bundle.get::<orthopipe_schemas::Rules>().and_then(|rules| rules.gaps.edges);
            let is_told = warnings.iter().any(|warning| warning.text.contains("no sound drawing"));
            (bound, gap, bundle.get::<Nesting>().is_some(), is_told)
        };
        assert_eq!(left(Omission::Nothing), (PortConstraint::FixedPos, Some(30 * PX), true, false));
        assert_eq!(left(Omission::PortPositions), (PortConstraint::FixedOrder, Some(30 * PX), true, true));
        assert_eq!(left(Omission::Rules), (PortConstraint::Free, None, true, true));
        assert_eq!(left(Omission::RulesAndGroups), (PortConstraint::Free, None, false, true));
    }
}
