//! The places where tracks end on boxes.

use orthopipe_schemas::{Axis, Coord, NodeId, PX, PortId, Side};

use super::{LineId, Rig, Role};
use crate::model::PortRules;

/// The end of an edge, a declared port, or a node's label, on a side of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::nudge) struct Foot {
    pub(in crate::nudge) node: NodeId,
    pub(in crate::nudge) side: Side,
    pub(in crate::nudge) track: LineId,
    pub(in crate::nudge) port: Option<PortId>,
    /// A distance from the box's corner. A port with a fixed position has its own, and each foot before such a port has
    /// its share of the room there, to which no growth of the box can add. So has each foot of a side that is too
    /// short for the spacing, where boxes keep their size.
    pub(in crate::nudge) slot: Option<Coord>,
}

/// The least room beside each foot of a box that keeps its size. With less they do not fit, and the box grows.
pub(in crate::nudge) const TIGHTEST: Coord = PX / 8;

/// The feet of each side.
pub(in crate::nudge) fn rows(feet: &[Foot]) -> impl Iterator<Item = &[Foot]> {
    feet.chunk_by(on_one_side)
}

fn on_one_side(a: &Foot, b: &Foot) -> bool {
    (a.node, a.side) == (b.node, b.side)
}

impl Rig<'_> {
    /// The tracks of `axis` that end on a box, side by side and in order.
    pub(in crate::nudge) fn feet(&self, axis: Axis) -> Vec<Foot> {
        let ports = self.ports.entries().map(|(id, port)| (port.base, port.track, Some(id)));
        let labels =
            self.labels.iter().filter(|(hanger, _)| hanger.is_foot).map(|(_, own)| (own.base, own.track, None));
        let ends = self.routes.iter().zip(&self.graph.edges).flat_map(|(route, edge)| {
            let last = route.len() - 1;
            [(route[0], route[1], edge.source.port), (route[last], route[last - 1], edge.target.port)]
        });
        let mut feet: Vec<Foot> = (ports.chain(labels).chain(ends))
            .filter_map(|(base, track, port)| match (self.lines[base].role, self.lines[track].role) {
                (Role::Side(node, side), Role::Track(_)) if side.axis() != axis => {
                    Some(Foot { node, side, track, port, slot: None })
                }
                _ => None,
            })
            .collect();
        feet.sort_unstable_by_key(|foot| (foot.node, foot.side, self.key(foot.track), foot.port));
        feet.dedup();
        feet.chunk_by_mut(on_one_side).for_each(|row| self.give_slots(row));
        feet
    }

    fn give_slots(&self, row: &mut [Foot]) {
        let mut previous = None;
        for run in row.split_inclusive_mut(|foot| self.graph.fixed_offset(foot.port).is_some()) {
            let Some(offset) = run.last().and_then(|foot| self.graph.fixed_offset(foot.port)) else { break };
            let (room, count) = (offset - previous.unwrap_or(0), run.len() as Coord);
            // The margin at the corner is given up before the spacing is.
            let to_corner =
                if previous.is_none() { self.distances.edges.min((room - PX) / (count - 1).max(1)) } else { 0 };
            let pitch = to_corner.max(room / count);
            run.iter_mut().rev().zip(0..).for_each(|(foot, place)| foot.slot = Some(offset - place * pitch));
            previous = Some(offset);
        }
        if previous.is_none() && self.keeps_size(row[0].node) {
            self.squeeze(row);
        }
    }

    /// Whether `node` is a plain box whose ends move closer together before it grows.
    pub(in crate::nudge) fn keeps_size(&self, node: NodeId) -> bool {
        self.graph.rules().keeps_sizes && !self.graph.is_frame(node) && !self.shapes.contains_key(&node)
    }

    /// Whether `foot` has its slot from a side that is too short for the spacing.
    pub(in crate::nudge) fn is_squeezed(&self, foot: &Foot) -> bool {
        foot.slot.is_some() && self.keeps_size(foot.node) && !self.graph.has_fixed_ports(foot.node)
    }

    /// The room that the port of `foot` takes along its side.
    pub(in crate::nudge) fn width(&self, foot: &Foot) -> Coord {
        foot.port.map_or(0, |port| self.graph.ports[port].size[foot.side.axis().other()])
    }

    /// Shares out a side that is too short for the spacing evenly, unless labels need their room on it.
    fn squeeze(&self, row: &mut [Foot]) {
        let along = row[0].side.axis().other();
        let (length, count) = (self.graph.nodes[row[0].node].size[along], row.len() as Coord);
        let width = |foot: &Foot| self.width(foot);
        let pitch =
            |pair: &[Foot]| ((width(&pair[0]) + width(&pair[1])) / 2 + self.delta / 4).max(self.distances.edges);
        let margins: Coord = [row[0], row[row.len() - 1]].iter().map(|foot| width(foot).max(self.delta) / 2).sum();
        let free = length - row.iter().map(width).sum::<Coord>();
        let has_label = |foot: &Foot| self.labels.iter().any(|(_, label)| label.track == foot.track);
        if margins + row.windows(2).map(pitch).sum::<Coord>() <= length
            || count > 1 && free < count * TIGHTEST
            || row.iter().any(has_label)
        {
            return;
        }
        let margin = if count == 1 { free / 2 } else { (free / count).min(self.delta) / 2 };
        let (between, mut reached) = ((free - 2 * margin) / (count - 1).max(1), margin);
        for foot in row {
            foot.slot = Some(reached + width(foot) / 2);
            reached += width(foot) + between;
        }
    }
}
