//! The sizes of boxes. A shape has the size that was planned for it; a plain box grows where that pays, up to a limit.
//!
//! Straight edges can force a box beyond that, or an end off the tip of a shape. Its ends then get jogs. A shape that
//! still needs more room is planned anew, larger and in proportion.

use std::collections::BTreeSet;

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, Size};

use crate::model::{PortRules, Silhouette};
use crate::nudge::constraints::{Constraints, Gap};
use crate::nudge::rig::{Foot, Rig, rows};

/// The two sides of a box face each other, so they keep the spacing too, unless the box keeps its size.
pub(super) fn least_size(rig: &Rig<'_>, node: NodeId, axis: Axis) -> Coord {
    let size = rig.shapes.get(&node).map_or(rig.graph.nodes[node].size, |planned| planned.size)[axis];
    size.max(if rig.keeps_size(node) { 1 } else { rig.delta })
}

/// The size from which each box on `axis` looks stretched: half as large again as asked, and more than its ends need.
pub(super) fn limits(rig: &Rig<'_>, axis: Axis) -> IdVec<NodeId, Coord> {
    let mut needs: IdVec<NodeId, Coord> = IdVec::filled(0, rig.graph.nodes.len());
    rig.graph.edges.iter().flat_map(|edge| edge.ends()).for_each(|end| needs[end.node] += rig.distances.edges);
    needs.entries().map(|(node, &need)| need.max(least_size(rig, node, axis) * 3 / 2)).collect()
}

/// Gives each shape the least size that has room for its ends.
pub(in crate::nudge) fn plan_shapes(rig: &mut Rig<'_>) {
    let span = |rig: &Rig<'_>, row: &[Foot]| {
        let pitch = |pair: &[Foot]| (rig.width(&pair[0]) + rig.width(&pair[1]) + 1) / 2 + rig.delta / 4;
        row.windows(2).map(|pair| pitch(pair).max(rig.distances.edges)).sum()
    };
    let nodes: Vec<_> = rig.shapes.keys().map(|&node| (node, Size::new(rig.delta, rig.delta))).collect();
    plan(rig, &nodes, span);
}

/// Plans `nodes`, which come in order, for at least the given sizes. `span` tells the room that a row of feet takes.
fn plan(rig: &mut Rig<'_>, nodes: &[(NodeId, Size)], span: impl Fn(&Rig<'_>, &[Foot]) -> Coord) {
    let mut spans = vec![[0; 4]; nodes.len()];
    for axis in Axis::BOTH.into_iter().filter(|_| !nodes.is_empty()) {
        for row in rows(&rig.feet(axis)) {
            if let Ok(at) = nodes.binary_search_by_key(&row[0].node, |&(node, _)| node) {
                spans[at][row[0].side as usize] = span(rig, row);
            }
        }
    }
    for (&(node, least), spans) in nodes.iter().zip(spans) {
        let Some(shape) = rig.graph.shape(node) else { continue };
        rig.shapes.insert(node, Silhouette::grown(shape, rig.graph.nodes[node].size, least, spans, rig.delta / 2));
    }
}

/// How often a box that keeps its size may get jogs on one axis.
pub(super) const JOGS_FOR_A_SIZE: u8 = 3;

/// Remembers the boxes whose ends have had their jogs.
pub(super) struct Relief {
    jogs_left: IdVec<NodeId, [u8; 2]>,
    /// For each axis, the boxes that were strained again: their jogs had collapsed, and then a pass on the other axis
    /// brought a neighbour back. Now the jogs stay open until the last passes.
    pub(super) relapsed: [BTreeSet<NodeId>; 2],
    /// Whether plain boxes keep to their limits.
    limits_boxes: bool,
}

impl Relief {
    pub(super) fn new(rig: &Rig<'_>, limits_boxes: bool) -> Relief {
        let allowed = |node| [if rig.keeps_size(node) { JOGS_FOR_A_SIZE } else { 1 }; 2];
        let mut jogs_left: IdVec<NodeId, _> = rig.graph.nodes.ids().map(allowed).collect();
        // Further jogs would part the ports of a pair.
        rig.graph.rules().port_pairs.iter().for_each(|pair| jogs_left[rig.graph.ports[pair[0]].node] = [0; 2]);
        Relief { jogs_left, relapsed: Default::default(), limits_boxes }
    }

    /// Helps the boxes that a pass on `axis` has strained. Returns whether it changed anything.
    pub(super) fn apply(&mut self, rig: &mut Rig<'_>, axis: Axis) -> bool {
        if rig.shapes.is_empty() && !self.limits_boxes && !rig.graph.rules().keeps_sizes {
            return false;
        }
        let (feet, limits, mut jogs) = (rig.feet(axis), limits(rig, axis), Vec::new());
        for of_node in feet.chunk_by(|a, b| a.node == b.node) {
            let node = of_node[0].node;
            let (corner, length) = (rig.node_box(node).min()[axis], rig.node_box(node).size()[axis]);
            let is_off_tip = |row: &[Foot]| matches!(row, [foot] if rig.graph.centres_lone_end(node, foot.side) && rig.at(foot.track) != corner + length / 2);
            let is_strained = match rig.shapes.get(&node) {
                Some(planned) => length > planned.size[axis] || rows(of_node).any(is_off_tip),
                None if rig.graph.is_frame(node) || rig.graph.has_fixed_ports(node) => false,
                None if rig.keeps_size(node) => {
                    let asked = least_size(rig, node, axis);
                    length > asked
                        && rows(of_node).all(|row| row.iter().map(|foot| rig.width(foot)).sum::<Coord>() < asked)
                }
                None => self.limits_boxes && length > limits[node] && is_pulled_apart(rig, of_node, length),
            };
            let left = &mut self.jogs_left[node][axis as usize];
            if is_strained && *left > 0 {
                self.relapsed[axis as usize].extend((rig.keeps_size(node) && *left < JOGS_FOR_A_SIZE).then_some(node));
                *left -= 1;
                // The order of the lines must show that the edges' old tracks now pass outside the box.
                let length = if rig.keeps_size(node) { shrink(rig, node, axis) } else { length };
                jogs.extend(rows(of_node).flat_map(|row| centred(row, length, rig.distances.edges)));
            }
        }
        if !jogs.is_empty() {
            rig.add_jogs(&jogs);
            return true;
        }
        let outgrown = rig.shapes.iter().filter_map(|(&node, planned)| {
            let mut least = planned.size;
            let length = rig.node_box(node).size()[axis];
            // A larger shape has wider margins, which may call for a little more again. Small steps would never end.
            least[axis] = length.max(planned.size[axis] + rig.delta / 2);
            (length > planned.size[axis]).then_some((node, least))
        });
        let outgrown: Vec<_> = outgrown.collect();
        let span = |rig: &Rig<'_>, row: &[Foot]| {
            let is_measured = row[0].side.axis() != axis;
            if is_measured { rig.at(row[row.len() - 1].track) - rig.at(row[0].track) } else { 0 }
        };
        plan(rig, &outgrown, span);
        !outgrown.is_empty()
    }
}

/// The gaps that keep the Zs at the ends on `nodes` from collapsing.
pub(super) fn open_jogs(constraints: &Constraints, nodes: &BTreeSet<NodeId>) -> Vec<Gap> {
    let feet = constraints.feet.iter().filter(|foot| nodes.contains(&foot.node));
    let tracks: BTreeSet<_> = feet.map(|foot| foot.track).collect();
    let steps = constraints.steps.iter().filter(|step| step.iter().any(|track| tracks.contains(track)));
    steps.map(|&step| Gap::from((step, 1))).collect()
}

/// Gives a box its least size on `axis`, about its middle, and returns that.
fn shrink(rig: &mut Rig<'_>, node: NodeId, axis: Axis) -> Coord {
    let ([low, high], size) = (rig.sides(node, axis), least_size(rig, node, axis));
    rig.lines[low].at = (rig.at(low) + rig.at(high) - size) / 2;
    rig.lines[high].at = rig.at(low) + size;
    size
}

/// Whether a box is longer than its ports and their labels need, so that jogs can help.
fn is_pulled_apart(rig: &Rig<'_>, feet: &[Foot], length: Coord) -> bool {
    let room = |foot: &Foot| foot.port.map_or(0, |_| rig.width(foot) + rig.delta / 4).max(rig.distances.edges);
    rows(feet).all(|row| row.iter().map(room).sum::<Coord>() < length)
}

/// The feet of `row`, with slots close together in the middle of a side of `length`.
fn centred(row: &[Foot], length: Coord, pitch: Coord) -> impl Iterator<Item = Foot> {
    let count = row.len() as Coord;
    let pitch = pitch.min(length / (count + 1));
    row.iter()
        .zip(0..)
        .map(move |(&foot, place)| Foot { slot: Some((length + (2 * place + 1 - count) * pitch) / 2), ..foot })
}
