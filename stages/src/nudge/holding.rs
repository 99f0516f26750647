//! Sees to it that the constraints hold exactly, and that an unchanged graph keeps its drawing.
//!
//! Full nudging gives up a constraint when the spacing leaves no room for it, as between two pins. The boxes are then moved
//! until it holds, and are held there while the edges are nudged.

use orthopipe_schemas::{Drawing, Message, Orders, Paths, Payload, Placement};

use super::rescue::{self, Drawn};
use super::rig::Rig;
use super::whole::{Settings, review};
use super::{NudgeMode, labels};
use crate::model::{Layout, Model};
use crate::quality::broken_constraints;
use crate::separate::{impose, leads};
use crate::{Connect, Inputs, Order, Stage, StageError};

pub(super) fn draw(
    model: &Model,
    inputs: &Inputs<'_>,
    mode: NudgeMode,
    settings: Settings,
) -> Result<Drawn, StageError> {
    if let Some(same) = unchanged(model, inputs, settings).filter(|_| mode == NudgeMode::Full) {
        return Ok(same);
    }
    let broken = |drawn: &Drawn| broken_constraints(model, model.all_constraints(), &drawn.0);
    let mut drawn = rescue::draw(model, inputs, mode, settings)?;
    for retry in [NudgeMode::Full, NudgeMode::Constrained] {
        if mode == NudgeMode::Full && !broken(&drawn).is_empty() {
            let next = imposed(model, inputs, &drawn.0, retry, settings)?;
            drawn = if is_sound(model, &next.0) && broken(&next).len() <= broken(&drawn).len() { next } else { drawn };
        }
    }
    let warnings: Vec<Message> = broken(&drawn).into_iter().map(|fault| fault.message).collect();
    drawn.1.extend(warnings);
    Ok(drawn)
}

fn is_sound(model: &Model, drawing: &Drawing) -> bool {
    !review(model, drawing).faults.iter().any(|fault| fault.kind.withholds())
}

/// Moves the boxes of `drawing` until the constraints hold, mends the routes, and nudges them in `mode`.
fn imposed(
    model: &Model,
    inputs: &Inputs<'_>,
    drawing: &Drawing,
    mode: NudgeMode,
    settings: Settings,
) -> Result<Drawn, StageError> {
    let (flow, room) = (inputs.get::<Placement>()?.flow, 4 * settings.distances.delta);
    let mut layout = Layout::from(drawing.clone());
    let leads = leads(model, flow, &layout.boxes, room);
    impose(model, &mut layout, &leads, room);
    layout.straighten_level_edges(model);
    let mut made: Vec<Payload> = layout.into_output(flow).artifacts;
    made.extend(Connect { keep: true, ..Connect::default() }.run(&inputs.with(&made))?.artifacts);
    made.extend(Order::default().run(&inputs.with(&made))?.artifacts);
    rescue::draw(model, &inputs.with(&made), mode, settings)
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
