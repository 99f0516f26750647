//! What constraints, the reading and an earlier drawing add to a pass. All of it is priced, so that every pass has a solution.

use orthopipe_schemas::{Axis, Coord, Direction, NodeId, PX};

use crate::model::{Bound, Firmness, Mark, ROUNDING};
use crate::nudge::objective::LENGTH;
use crate::nudge::rig::Rig;
use crate::solver::Program;

/// The prices of a bound that does not hold: above all that only tidies, and above all else.
const WISH: i64 = 8 * LENGTH;
const FIRM: i64 = 4_000 * LENGTH;
const PIN: i64 = 4 * FIRM;

pub(super) struct Steering {
    bounds: Vec<Bound>,
    /// Each parent that should stay centred on an axis, between its first and its last child.
    centred: Vec<(Axis, [NodeId; 3])>,
    /// The price of moving a box from where it was. Closing a gap saves about the root of the number of nodes in length,
    /// and moves up to half of them. It must not keep a single box from closing up.
    inertia: i64,
}

impl Steering {
    pub(super) fn new(rig: &Rig<'_>, flow: Option<Direction>) -> Steering {
        let (model, boxes) = (rig.graph, rig.graph.nodes.ids().map(|node| rig.node_box(node)).collect());
        let inertia = LENGTH as f64 * model.stability() * (3.0 / (model.nodes.len() as f64).sqrt()).min(0.6);
        let rows = flow.map(|flow| model.centred_rows(flow, &boxes)).unwrap_or_default();
        let centred =
            rows.iter().map(|(across, parent, row)| (*across, [row[0], *parent, row[row.len() - 1]])).collect();
        Steering { bounds: model.bounds(flow, &boxes, rig.distances), centred, inertia: inertia.ceil() as i64 }
    }

    /// An axis on which some parent is visibly off the middle of its children, or a frame off its row or column.
    pub(super) fn off_centre(&self, rig: &Rig<'_>) -> Option<Axis> {
        let is_off = |&&(axis, nodes): &&(Axis, _)| matches!(halves(rig, axis, nodes), [left, right] if (left - right).abs() > PX);
        let lopsided = Axis::BOTH.into_iter().find(|&axis| self.lopsided_frames(rig, axis).next().is_some());
        lopsided.or(self.centred.iter().find(is_off).map(|&(axis, _)| axis))
    }

    /// Each frame that should be level with another box, and by how much its middle is off.
    fn lopsided_frames(&self, rig: &Rig<'_>, axis: Axis) -> impl Iterator<Item = (NodeId, Coord)> {
        let is_level = move |bound: &&Bound| {
            bound.axis == axis
                && bound.firmness == Firmness::Firm
                && bound.marks.iter().all(|mark| mark.1 == Mark::Middle)
        };
        let offsets = self.bounds.iter().filter(is_level).flat_map(move |bound| {
            let [low, high] = bound.marks.map(|(node, _)| rig.node_box(node).centre()[axis]);
            bound.marks.map(|(node, _)| (node, low + bound.least - high))
        });
        offsets.filter(|&(node, offset)| offset > ROUNDING && rig.graph.is_frame(node))
    }

    /// What `node` must grow to get its middle in line without the wider half shrinking.
    pub(super) fn growth(&self, rig: &Rig<'_>, axis: Axis, node: NodeId) -> Coord {
        self.lopsided_frames(rig, axis)
            .filter(|lopsided| lopsided.0 == node)
            .map(|(_, offset)| 2 * offset)
            .max()
            .unwrap_or(0)
    }

    /// The middle is no difference of two lines. So each pass asks for half of the present width on either side of a parent,
    /// or, if it `insists`, for as much as the wider side has.
    pub(super) fn add_centring(&self, program: &mut Program, rig: &Rig<'_>, axis: Axis, insists: bool) {
        for &(_, nodes) in self.centred.iter().filter(|(across, _)| *across == axis) {
            let [left, right] = halves(rig, axis, nodes);
            let least = if insists { left.max(right) } else { left.midpoint(right) };
            for pair in nodes.windows(2) {
                let [low, high] =
                    [pair[0], pair[1]].map(|node| (rig.sides(node, axis)[0], rig.node_box(node).size()[axis] / 2));
                program.prefer(low.0.0, high.0.0, least + low.1 - high.1, 2 * WISH);
            }
        }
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
            let price = [WISH, WISH, FIRM, PIN][bound.firmness as usize];
            let from_both = are_final && bound.marks[0].1 == Mark::Middle && bound.firmness >= Firmness::Firm;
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

/// The distances from the middle of the first of `nodes` to that of the second, and from there to that of the third.
fn halves(rig: &Rig<'_>, axis: Axis, nodes: [NodeId; 3]) -> [Coord; 2] {
    let [first, middle, last] = nodes.map(|node| rig.node_box(node).centre()[axis]);
    [middle - first, last - middle]
}
