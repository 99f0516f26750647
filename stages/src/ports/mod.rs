//! The `ports` stage: picks a side for each edge end, then orders and spaces the ends of each side.
//!
//! Postcondition: each anchor lies strictly between the corners of its side. The ends at one declared port have
//! one anchor, and declared ports keep the side, order and position that their node's constraint binds.

mod aims;
mod quarters;
mod sides;
mod spread;
#[cfg(test)]
mod tests;
mod tips;

use orthopipe_schemas::{Kind, Message, Placement, Ports, Subject};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::{Ends, Model, Seats};
use crate::{Inputs, Output, Reads, Stage, StageError};

/// Gives each edge end a side and a position.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct AssignPorts {}

impl Stage for AssignPorts {
    const NAME: &'static str = "ports";
    const WRITES: &'static [Kind] = &[Kind::Ports];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Placement], optional: &[Kind::Nesting, Kind::Rules, Kind::Outlines] }
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        let (model, placement) = (Model::of(inputs)?, inputs.get::<Placement>()?);
        let free = assign(&model, placement)?;
        if !model.has_port_ties() {
            return Ok(Output::of(free));
        }
        let settled = model.with_ties_settled(&placement.boxes, |edge| Some(free.ends[edge]), Ends::Wished);
        Ok(Output::of(assign(&settled, placement)?))
    }
}

/// The anchors, without regard to port groups and pairs.
pub(crate) fn assign(graph: &Model, placement: &Placement) -> Result<Ports, StageError> {
    if let Some((node, _)) = placement.boxes.entries().find(|(_, rect)| rect.width.min(rect.height) < 2) {
        let text = "the box of {} is too small to have a point between its corners";
        return Err(StageError::Precondition(Message::new(text, [Subject::Node(node)])));
    }
    let seats = Seats::new(graph);
    let aims = aims::aims(&seats, &placement.boxes);
    let sides = sides::choose(graph, placement, &seats, &aims);
    let anchors = spread::along_sides(placement, &seats, &aims, &sides);
    Ok(Ports { ends: seats.ends.iter().map(|ends| ends.map(|seat| anchors[seat])).collect() })
}
