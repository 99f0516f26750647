//! Sees to it that valid input gets a sound drawing. If nudging leaves a fault, the edges are routed anew, at last
//! in a roomier placement, and nudged again. A warning then names the fault.

use orthopipe_schemas::{Coord, Drawing, IdVec, Message, Paths, Payload, Placement, Point, Rect};

use super::NudgeMode;
use super::whole::{Job, Settings, review};
use crate::model::{Ends, Model, anchors};
use crate::quality::{Fault, FaultKind, Review};
use crate::support::first_few;
use crate::{Connect, Inputs, Order, Separate, Stage, StageError};

/// A fault that a drawing may be rendered with, such as an unclear label, is not worth the routes of a larger one.
const MOST_EDGES_FOR_A_BLEMISH: usize = 50;

/// A further attempt.
#[derive(Clone, Copy)]
struct Remedy {
    mode: NudgeMode,
    /// The factor by which the placement is enlarged.
    enlargement: Coord,
    /// Whether routes go out of their way to avoid a crossing, which can lead them through tight places.
    shuns_crossings: bool,
}

/// Each is tried if the one before has left a fault. The first is only for boxes that are held in place.
const REMEDIES: [Remedy; 5] = [
    Remedy { mode: NudgeMode::Constrained, enlargement: 1, shuns_crossings: false },
    Remedy { mode: NudgeMode::Full, enlargement: 1, shuns_crossings: true },
    Remedy { mode: NudgeMode::Full, enlargement: 3, shuns_crossings: true },
    Remedy { mode: NudgeMode::Full, enlargement: 3, shuns_crossings: false },
    Remedy { mode: NudgeMode::Full, enlargement: 8, shuns_crossings: false },
];

pub(super) type Drawn = (Drawing, Vec<Message>);

/// If no attempt is sound, this is the result of the first, whose faults the check will name.
pub(super) fn draw(
    model: &Model,
    inputs: &Inputs<'_>,
    mode: NudgeMode,
    settings: Settings,
) -> Result<Drawn, StageError> {
    let first = match nudged(model, inputs, mode, settings) {
        Ok(drawn) if mode == NudgeMode::Full && model.is_plain() => return Ok(drawn),
        Ok(drawn) => Ok(drawn),
        Err(StageError::Failed(cause)) => Err(cause),
        Err(other) => return Err(other),
    };
    let (cause, blemished) = match &first {
        Ok((drawing, _)) => {
            let Review { faults, concessions } = review(model, drawing);
            let is_worth_mending = model.edges.len() <= MOST_EDGES_FOR_A_BLEMISH && !model.has_hints();
            match faults.iter().find(|fault| fault.kind.withholds()) {
                // A port that has no room beside its box is the likely cause of the rest.
                Some(fault) => {
                    let covered = concessions.iter().find(|fault| fault.kind == FaultKind::PortCovered);
                    (covered.unwrap_or(fault).message.clone(), false)
                }
                None if !faults.is_empty() && is_worth_mending => (faults[0].message.clone(), true),
                None => {
                    return first
                        .map(|drawn| conceding(drawn, [concessions, faults].concat()))
                        .map_err(StageError::Failed);
                }
            }
        }
        Err(cause) => (cause.clone(), false),
    };
    for remedy in REMEDIES.into_iter().filter(|remedy| mode == NudgeMode::Constrained || remedy.mode == mode) {
        let (drawing, mut warnings) = match afresh(model, inputs, remedy, settings) {
            Err(StageError::Cancelled) => return Err(StageError::Cancelled),
            Err(_) => continue,
            Ok(drawn) => drawn,
        };
        let Review { faults, concessions } = review(model, &drawing);
        if faults.iter().all(|fault| !blemished && !fault.kind.withholds()) {
            let deed = if remedy.mode == mode { "the edges were routed anew" } else { "boxes were moved" };
            warnings.push(Message::new(format!("{deed}, since otherwise {}", cause.text), cause.subjects));
            return Ok(conceding((drawing, warnings), [concessions, faults].concat()));
        }
    }
    first.map(|drawn| if blemished { with_concessions(model, drawn.0) } else { drawn }).map_err(StageError::Failed)
}

/// The drawing of `model`, without what was added to it on the way.
fn nudged(model: &Model, inputs: &Inputs<'_>, mode: NudgeMode, settings: Settings) -> Result<Drawn, StageError> {
    let (placement, paths) = (inputs.get::<Placement>()?, inputs.get::<Paths>()?);
    let stand_ins =
        if mode == NudgeMode::Constrained { model.stand_ins(&placement.boxes).ok().flatten() } else { None };
    let (graph, boxes) = stand_ins.as_ref().map_or((model, &placement.boxes), |own| (&own.model, &own.boxes));
    let ends =
        |edge| anchors(&paths.routes[edge], graph.edges[edge].ends().map(|end| boxes[end.node]), graph.inward(edge));
    let graph = graph.with_ties_settled(boxes, ends, Ends::Routed);
    let job = Job { graph: &graph, placement, boxes, paths, orders: inputs.get()?, settings };
    let (mut drawing, warnings) = match mode {
        NudgeMode::Full => (job.full()?, Vec::new()),
        NudgeMode::Constrained => job.constrained(inputs.optional())?,
    };
    drawing.boxes = drawing.boxes.into_iter().take(model.nodes.len()).collect();
    drawing.ports = drawing.ports.into_iter().take(model.ports.len()).collect();
    Ok((drawing, warnings))
}

/// Routes and nudges the edges anew.
fn afresh(model: &Model, inputs: &Inputs<'_>, remedy: Remedy, settings: Settings) -> Result<Drawn, StageError> {
    let (placement, Remedy { mode, enlargement: factor, shuns_crossings }) = (inputs.get::<Placement>()?, remedy);
    let scaled = |point: Point| Point::new(point.x * factor, point.y * factor);
    let boxes: IdVec<_, _> =
        placement.boxes.iter().map(|rect| Rect::between(scaled(rect.min()), scaled(rect.max()))).collect();
    let mut made: Vec<Payload> = vec![Placement { boxes, flow: placement.flow }.into()];
    if mode == NudgeMode::Full {
        made.extend(Separate::default().run(&inputs.with(&made))?.artifacts);
    }
    let mut connect = Connect::default();
    connect.crossing_weight *= f64::from(u8::from(shuns_crossings));
    let routed = connect.run(&inputs.with(&made))?;
    made.extend(routed.artifacts);
    made.extend(Order::default().run(&inputs.with(&made))?.artifacts);
    let distances = if mode == NudgeMode::Full { settings.distances.levelled() } else { settings.distances };
    let (drawing, warnings) = nudged(model, &inputs.with(&made), mode, Settings { distances, ..settings })?;
    Ok((drawing, [routed.warnings, warnings].concat()))
}

/// A sound `drawing` with the warnings that are due.
pub(super) fn with_concessions(model: &Model, drawing: Drawing) -> Drawn {
    let Review { faults, concessions } = review(model, &drawing);
    conceding((drawing, Vec::new()), [concessions, faults].concat())
}

/// Adds warnings that name the first few concessions and count the others.
fn conceding((drawing, mut warnings): Drawn, concessions: Vec<Fault>) -> Drawn {
    let messages = concessions.into_iter().map(|fault| fault.message);
    warnings.extend(first_few(messages, |count| format!("room is short in {count} more places")));
    (drawing, warnings)
}
