//! Checks pins and the other constraints on positions.

use orthopipe_schemas::{Constraint, Constraints, Coord, Drawing, Graph, NodeId, Rect, Side};

use super::fault::{Fault, FaultKind};
use super::figure::{TOLERANCE, near};

/// The constraints in force that `drawing` does not keep.
pub(crate) fn broken_constraints(graph: &Graph, constraints: &Constraints, drawing: &Drawing) -> Vec<Fault> {
    let is_drawn = drawing.boxes.len() == graph.nodes.len();
    let broken = constraints.in_force().filter(|constraint| is_drawn && !holds(constraint, drawing));
    let fault = |constraint: &Constraint| {
        let mut message = constraint.describe();
        message.text = format!("the constraint {} does not hold", message.text);
        Fault { kind: FaultKind::ConstraintBroken, message }
    };
    broken.map(fault).collect()
}

fn holds(constraint: &Constraint, drawing: &Drawing) -> bool {
    // The least and the greatest distance along `side` of one place on each box.
    let range = |nodes: &[NodeId], side: Side, place: &dyn Fn(Rect) -> Coord| {
        let distances = || nodes.iter().map(|&node| place(drawing.boxes[node]) * side.sign());
        [distances().min(), distances().max()].map(Option::unwrap_or_default)
    };
    match *constraint {
        Constraint::Pin { node, corner } => near(drawing.boxes[node].min(), corner),
        Constraint::Level { ref nodes, way: Some(way) } => {
            let [first, last] = range(nodes, way.side(), &|rect| rect.centre()[way.side().axis()]);
            last - first <= TOLERANCE
        }
        Constraint::Order { ref before, ref after, way: Some(way), may_be_level } => {
            let side = way.side();
            let place =
                |rect: Rect, side: Side| if may_be_level { rect.centre()[side.axis()] } else { rect.side(side) };
            let [_, last] = range(before, side, &|rect| place(rect, side));
            let [first, _] = range(after, side, &|rect| place(rect, side.opposite()));
            last <= first + TOLERANCE
        }
        _ => true,
    }
}
