//! Sees to it that the constraints hold exactly, and that an unchanged graph keeps its drawing.
//!
//! Full nudging gives up a constraint when the spacing leaves no room for it, as between two pins. The boxes are then moved
//! until it holds, and all is nudged again: with new routes, with the boxes held, and at last with a smaller spacing.

use orthopipe_schemas::{Coord, Drawing, Message, NodeId, Orders, Paths, Payload, Placement, Point, Subject, to_px};

use super::rescue::{self, Drawn};
use super::rig::Rig;
use super::whole::{Settings, review};
use super::{NudgeMode, labels};
use crate::model::{Layout, Model, ROUNDING};
use crate::quality::{Fault, FaultKind, broken_constraints};
use crate::separate::{impose, leads};
use crate::{Connect, Inputs, Order, Stage, StageError};

/// A further attempt, from the last fully nudged drawing.
#[derive(Clone, Copy)]
struct Retry {
    mode: NudgeMode,
    keeps_routes: bool,
    /// The spacing, in quarters of the one asked for.
    quarters: Coord,
}

/// From the least harm to the most.
const RETRIES: [Retry; 6] = [
    Retry { mode: NudgeMode::Full, keeps_routes: true, quarters: 4 },
    Retry { mode: NudgeMode::Full, keeps_routes: false, quarters: 4 },
    Retry { mode: NudgeMode::Constrained, keeps_routes: true, quarters: 4 },
    Retry { mode: NudgeMode::Full, keeps_routes: true, quarters: 3 },
    Retry { mode: NudgeMode::Full, keeps_routes: true, quarters: 2 },
    Retry { mode: NudgeMode::Full, keeps_routes: false, quarters: 2 },
];

/// What is wrong with a sound drawing, the worst kind first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Flaws {
    broken: usize,
    /// Labels and ports that meet something, or are far from their places.
    covered: usize,
    grown: usize,
}

impl Flaws {
    fn of(model: &Model, drawing: &Drawing) -> Flaws {
        let is_covered = |fault: &&Fault| {
            matches!(fault.kind, FaultKind::PortCovered | FaultKind::LabelCovered | FaultKind::LabelAstray)
        };
        Flaws {
            broken: broken_constraints(model, model.all_constraints(), drawing).len(),
            covered: review(model, drawing).concessions.iter().filter(is_covered).count(),
            grown: grown_pins(model, drawing).count(),
        }
    }
}

pub(super) fn draw(
    model: &Model,
    inputs: &Inputs<'_>,
    mode: NudgeMode,
    settings: Settings,
) -> Result<Drawn, StageError> {
    if let Some(same) = unchanged(model, inputs, settings).filter(|_| mode == NudgeMode::Full) {
        return Ok(same);
    }
    let mut drawn = rescue::draw(model, inputs, mode, settings)?;
    if mode == NudgeMode::Full && model.is_constrained() {
        drawn = held(model, inputs, drawn, settings)?;
        let grown = |node| Message::new("the pinned {} has grown, to have room for its edges", [Subject::Node(node)]);
        drawn.1.extend(grown_pins(model, &drawn.0).map(grown));
    }
    drawn.1.extend(broken_constraints(model, model.all_constraints(), &drawn.0).into_iter().map(|fault| fault.message));
    Ok(drawn)
}

/// `first`, or the retry that keeps the constraints best.
fn held(model: &Model, inputs: &Inputs<'_>, first: Drawn, settings: Settings) -> Result<Drawn, StageError> {
    // Most drawings keep their constraints at once, and need no review of their labels.
    let is_held = broken_constraints(model, model.all_constraints(), &first.0).is_empty();
    if is_held && grown_pins(model, &first.0).next().is_none() {
        return Ok(first);
    }
    let (mut flaws, mut best) = (Flaws::of(model, &first.0), first);
    let unavoidable = flaws.covered;
    let mut start = best.0.clone();
    for retry in RETRIES {
        // A smaller spacing everywhere is worse than a larger box.
        if flaws.broken == 0 && flaws.covered <= unavoidable && (flaws.grown == 0 || retry.quarters < 4) {
            break;
        }
        let next = match imposed(model, inputs, &start, retry, settings) {
            Err(StageError::Cancelled) => return Err(StageError::Cancelled),
            Ok(next) if is_sound(model, &next.0) => next,
            _ => continue,
        };
        let own = Flaws::of(model, &next.0);
        if retry.mode == NudgeMode::Full && own.broken <= flaws.broken {
            start.clone_from(&next.0);
        }
        if own < flaws {
            (flaws, best) = (own, next);
        }
    }
    Ok(best)
}

fn grown_pins(model: &Model, drawing: &Drawing) -> impl Iterator<Item = NodeId> {
    let has_grown = |&(node, corner): &(NodeId, Point)| {
        let (drawn, kept) = (drawing.boxes[node].size(), model.pinned_size(node, corner));
        !model.is_frame(node) && (drawn.width - kept.width).max(drawn.height - kept.height) > ROUNDING
    };
    model.pins().filter(has_grown).map(|(node, _)| node)
}

fn is_sound(model: &Model, drawing: &Drawing) -> bool {
    !review(model, drawing).faults.iter().any(|fault| fault.kind.withholds())
}

/// Moves the boxes of `drawing` until the constraints hold, mends the routes, and nudges them.
fn imposed(
    model: &Model,
    inputs: &Inputs<'_>,
    drawing: &Drawing,
    retry: Retry,
    settings: Settings,
) -> Result<Drawn, StageError> {
    let (flow, room) = (inputs.get::<Placement>()?.flow, 4 * settings.distances.delta);
    let mut layout = Layout::from(drawing.clone());
    let leads = leads(model, flow, &layout.boxes, room);
    impose(model, &mut layout, &leads, room);
    layout.straighten_level_edges(model);
    let mut made: Vec<Payload> = layout.into_output(flow).artifacts;
    made.extend(Connect { keep: retry.keeps_routes, ..Connect::default() }.run(&inputs.with(&made))?.artifacts);
    made.extend(Order::default().run(&inputs.with(&made))?.artifacts);
    let delta = settings.distances.delta * retry.quarters / 4;
    let mut drawn = rescue::draw(
        model,
        &inputs.with(&made),
        retry.mode,
        Settings { distances: model.distances(delta), ..settings },
    )?;
    if retry.quarters < 4 {
        drawn.1.push(Message::new(
            format!("the spacing is only {}, since the constraints leave too little room", to_px(delta)),
            [],
        ));
    }
    Ok(drawn)
}

/// The earlier drawing, if the graph is the same and the drawing is sound at today's spacing.
fn unchanged(model: &Model, inputs: &Inputs<'_>, settings: Settings) -> Option<Drawn> {
    let drawing = match &model.hints().drawing {
        _ if !model.hints().is_unchanged => return None,
        Some(earlier) if earlier.spacing.delta == settings.distances.least() => earlier.clone(),
        Some(_) => return None,
        None => {
            let (paths, orders) = (inputs.optional::<Paths>()?, inputs.optional::<Orders>()?);
            let path = |edge| (&paths.routes[edge][..], &orders.ranks[edge][..]);
            let rig = Rig::new(model, inputs.optional::<Placement>()?.boxes.iter().copied(), path, settings.distances)
                .ok()?;
            labels::place(&rig, rig.drawing(false))
        }
    };
    let holds = is_sound(model, &drawing) && broken_constraints(model, model.all_constraints(), &drawing).is_empty();
    holds.then(|| rescue::with_concessions(model, drawing))
}
