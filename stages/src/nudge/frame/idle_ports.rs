//! Finds a place for the declared ports that no edge uses.
//!
//! Postcondition: every port has a side and a track that keep its node's port constraint.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, PortConstraint, PortId, Side, Span};

use super::{Frame, LineId};

/// The side and the track of each port that has them yet.
type Seats = IdVec<PortId, Option<[LineId; 2]>>;

impl Frame<'_> {
    pub(super) fn seat_idle_ports(&mut self, mut seats: Seats) -> Vec<[LineId; 2]> {
        if seats.contains(&None) {
            let mut taken: IdVec<NodeId, [Vec<Coord>; 4]> = IdVec::filled(Default::default(), self.graph.nodes.len());
            for seat in Axis::BOTH.into_iter().flat_map(|axis| self.seats(axis)) {
                taken[seat.node][seat.side as usize].push(self.at(seat.track));
            }
            let mut clockwise: Vec<_> = (self.graph.ports.entries())
                .map(|(id, port)| {
                    let drawn = seats[id].and_then(|[base, _]| self.facing(base));
                    let emptiest = Side::ALL.into_iter().min_by_key(|&side| taken[port.node][side as usize].len());
                    (port.node, drawn.or(port.side).or(emptiest).unwrap_or(Side::North), port.index, id)
                })
                .collect();
            clockwise.sort_unstable();
            for row in clockwise.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
                let (node, side, ..) = row[0];
                let mut ports: Vec<PortId> = row.iter().map(|&(.., id)| id).collect();
                if side.turned(1).sign() < 0 {
                    ports.reverse();
                }
                self.seat_row(node, side, &ports, &taken[node][side as usize], &mut seats);
            }
        }
        seats.into_iter().flatten().collect()
    }

    /// Spreads each run of idle `ports`, which come in the order of their coordinates, over the widest gap open to it.
    fn seat_row(&mut self, node: NodeId, side: Side, ports: &[PortId], taken: &[Coord], seats: &mut Seats) {
        let axis = side.axis().other();
        let whole = self.node_box(node).span(axis);
        let is_ordered = self.graph.nodes[node].port_constraint >= PortConstraint::FixedOrder;
        let mut runs: Vec<(Span, Vec<PortId>)> = Vec::new();
        let mut run = (whole, Vec::new());
        for &port in ports {
            match seats[port] {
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
            let inside = taken.iter().copied().filter(|&at| open.contains(at));
            let stops: Vec<Coord> = [open.low].into_iter().chain(inside).chain([open.high]).collect();
            let gaps = stops.windows(2).map(|pair| Span::between(pair[0], pair[1]));
            let gap = gaps.max_by_key(|gap| gap.length()).unwrap_or(open);
            for (&port, place) in idle.iter().zip(1..) {
                let spread = gap.low + gap.length() / (idle.len() as Coord + 1) * place;
                let at = self.fixed_offset(Some(port)).map_or(spread, |offset| whole.low + offset);
                let track = self.add_track(axis, at.min(whole.high - 1).max(whole.low + 1), 0);
                seats[port] = Some([self.side(node, side), track]);
            }
        }
    }
}
