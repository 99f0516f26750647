//! Finds a place for the declared ports that no edge uses.
//!
//! Postcondition: every port has a side and a track that keep its node's port constraint.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, PortId, Side, Span};

use super::{LineId, Rig};
use crate::model::{PortRules, spread};
use crate::support::Sort;

/// The side and the track of each port that has them yet.
type Feet = IdVec<PortId, Option<[LineId; 2]>>;

impl Rig<'_> {
    pub(super) fn place_idle_ports(&mut self, mut feet: Feet) -> Vec<[LineId; 2]> {
        if feet.contains(&None) {
            let mut taken: IdVec<NodeId, [Vec<Coord>; 4]> = IdVec::filled(Default::default(), self.graph.nodes.len());
            for foot in Axis::BOTH.into_iter().flat_map(|axis| self.feet(axis)) {
                taken[foot.node][foot.side as usize].push(self.at(foot.track));
            }
            let upstream = self.graph.direction.map(|flow| flow.side().opposite());
            let mut clockwise: Vec<_> = (self.graph.ports.entries())
                .map(|(id, port)| {
                    let drawn = feet[id].and_then(|[base, _]| self.facing(base));
                    let load = |&side: &Side| (taken[port.node][side as usize].len(), Some(side) != upstream);
                    let emptiest = Side::ALL.into_iter().min_by_key(load);
                    (port.node, drawn.or(port.side).or(emptiest).unwrap_or(Side::North), port.index, id)
                })
                .collect();
            clockwise.order();
            for row in clockwise.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
                let (node, side, ..) = row[0];
                let mut ports: Vec<PortId> = row.iter().map(|&(.., id)| id).collect();
                if side.turned(1).sign() < 0 {
                    ports.reverse();
                }
                self.place_row(node, side, &ports, &taken[node][side as usize], &mut feet);
            }
        }
        feet.into_iter().flatten().collect()
    }

    /// Spreads each run of idle `ports`, which come in the order of their coordinates, over the widest gap open to it.
    fn place_row(&mut self, node: NodeId, side: Side, ports: &[PortId], taken: &[Coord], feet: &mut Feet) {
        let axis = side.axis().other();
        let whole = self.node_box(node).span(axis);
        let is_ordered = self.graph.binding(ports[0]).is_some_and(|binding| binding.rank.is_some());
        let mut runs: Vec<(Span, Vec<PortId>)> = Vec::new();
        let mut run = (whole, Vec::new());
        for &port in ports {
            match feet[port] {
                None => run.1.push(port),
                Some([_, track]) if is_ordered => {
                    let (before, idle) =
                        std::mem::replace(&mut run, (Span { low: self.at(track), ..whole }, Vec::new()));
                    runs.push((Span::between(before.low, self.at(track)), idle));
                }
                Some(_) => {}
            }
        }
        runs.push(run);

        for (open, idle) in runs.into_iter().filter(|(_, idle)| !idle.is_empty()) {
            for (&port, place) in idle.iter().zip(spread(idle.len(), open, taken.iter().copied())) {
                let at = self.graph.fixed_offset(Some(port)).map_or(place, |offset| whole.low + offset);
                let track = self.add_track(axis, at.min(whole.high - 1).max(whole.low + 1), 0);
                feet[port] = Some([self.side(node, side), track]);
            }
        }
    }
}
