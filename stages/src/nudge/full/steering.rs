//! What constraints and an earlier drawing add to a pass. All of it is priced, so that every pass has a solution.

use orthopipe_schemas::{Axis, Coord, Direction, NodeId};

use crate::model::{Bound, Firmness, Mark};
use crate::nudge::objective::LENGTH;
use crate::nudge::rig::Rig;
use crate::solver::Program;

/// The prices of a bound that does not hold: above all that only tidies, and above all else.
const WISH: i64 = 8 * LENGTH;
const FIRM: i64 = 4_000 * LENGTH;
const PIN: i64 = 4 * FIRM;

pub(super) struct Steering {
    bounds: Vec<Bound>,
    /// The price of moving a box from where it was. Closing a gap saves about the root of the number of nodes in length,
    /// and moves up to half of them.
    inertia: i64,
}

impl Steering {
    pub(super) fn new(rig: &Rig<'_>, flow: Option<Direction>) -> Steering {
        let (model, boxes) = (rig.graph, rig.graph.nodes.ids().map(|node| rig.node_box(node)).collect());
        let inertia = (3 * LENGTH) as f64 * model.stability() / (model.nodes.len() as f64).sqrt();
        Steering { bounds: model.bounds(flow, &boxes, rig.distances), inertia: inertia.ceil() as i64 }
    }

    /// `size` is the size that each box is expected to have. If sizes `are_final`, middles stay level even if one changes.
    pub(super) fn add(
        &self,
        program: &mut Program,
        rig: &Rig<'_>,
        axis: Axis,
        size: impl Fn(NodeId) -> Coord,
        are_final: bool,
    ) {
        for bound in self.bounds.iter().filter(|bound| bound.axis == axis) {
            let price = [WISH, FIRM, PIN][bound.firmness as usize];
            let from_both = are_final && bound.marks[0].1 == Mark::Middle && bound.firmness != Firmness::Wish;
            for from in 0..=usize::from(from_both) {
                let (sides, least) = bound.on_sides(from, &size);
                let [low, high] = sides.map(|(node, side)| rig.sides(node, axis)[side]);
                program.prefer(low.0, high.0, least, price);
            }
        }
        let mut origin = None;
        for (&node, earlier) in rig.graph.hints().boxes.iter().filter(|&(&node, _)| !rig.graph.is_frame(node)) {
            let (low, home) = (rig.sides(node, axis)[0], earlier.centre()[axis] - size(node) / 2);
            let origin = *origin.get_or_insert_with(|| program.add_variable(rig.at(low) - home));
            program.aim(origin, low.0, home, self.inertia);
        }
    }
}
