//! The `ports` stage: picks a side for each edge end, then orders and spaces the ends of each side.
//!
//! Postcondition: each anchor lies strictly between the corners of its side. The ends at one declared port have
//! one anchor, and declared ports keep the side, order and position that their node's constraint binds.

mod quarters;
mod sides;
mod slots;
mod spread;
#[cfg(test)]
mod tests;

use orthopipe_schemas::{Graph, Kind, Message, Placement, Ports, Subject};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};
use slots::Slots;

/// Gives each edge end a side and a position.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct AssignPorts {}

impl Stage for AssignPorts {
    const NAME: &'static str = "ports";
    const WRITES: &'static [Kind] = &[Kind::Ports];

    fn reads(&self) -> Reads {
        Reads::all(&[Kind::Graph, Kind::Placement])
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        Ok(Output::of(assign(inputs.get()?, inputs.get()?)?))
    }
}

pub(crate) fn assign(graph: &Graph, placement: &Placement) -> Result<Ports, StageError> {
    if let Some((node, _)) = placement.boxes.entries().find(|(_, rect)| rect.width.min(rect.height) < 2) {
        let text = "the box of {} is too small to have a point between its corners";
        return Err(StageError::Precondition(Message::new(text, [Subject::Node(node)])));
    }
    let slots = Slots::of(graph, placement);
    let sides = sides::choose(graph, placement, &slots);
    let anchors = spread::along_sides(graph, placement, &slots, &sides);
    Ok(Ports { ends: slots.of_edge.iter().map(|ends| ends.map(|slot| anchors[slot])).collect() })
}
