//! Edges of one port run together from it until they fork. What they share is drawn, and paid for, once.

use orthopipe_schemas::{EdgeId, Id, IdVec};
use petgraph::unionfind::UnionFind;

use super::lattice::{Tick, Wire, stop};
use super::terminals::Terminals;

/// For each edge that shares a terminal, the edge that stands for all that hang together with it.
pub(super) fn find(terminals: &Terminals) -> IdVec<EdgeId, Option<EdgeId>> {
    let mut nets = UnionFind::<u32>::new(terminals.ends.len());
    for pair in terminals.all.iter().flat_map(|terminal| terminal.users.windows(2)) {
        nets.union(pair[0].0.0, pair[1].0.0);
    }
    let is_shared = |edge: EdgeId| (0..2).any(|end| terminals.at(edge, end).users.len() > 1);
    terminals.ends.ids().map(|edge| is_shared(edge).then(|| EdgeId::new(nets.find(edge.0) as usize))).collect()
}

/// The part of a wire, from one of its ends, that others draw already.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trunk {
    pub(super) length: Tick,
    /// Whether one of them bends where it ends.
    pub(super) is_bent: bool,
}

impl Trunk {
    /// Whether it includes a bend at `distance` from its port.
    #[inline(always)]
    pub(super) fn covers(self, distance: Tick) -> bool {
        distance < self.length + Tick::from(self.is_bent)
    }
}

/// What `wire` has in common with `other`, from the ends at which they have one port.
#[inline]
pub(super) fn common(wire: &Wire, end: usize, other: &Wire, other_end: usize) -> Trunk {
    let (own_stops, their_stops, mut length) = (&wire.stops[..], &other.stops[..], 0);
    for run in 0..own_stops.len().min(their_stops.len()) - 2 {
        let from = stop(own_stops, end, run);
        let [own, theirs] = [stop(own_stops, end, run + 2) - from, stop(their_stops, other_end, run + 2) - from];
        if own.signum() != theirs.signum() {
            return Trunk { length, is_bent: run > 0 };
        }
        length += own.abs().min(theirs.abs());
        if own != theirs {
            return Trunk { length, is_bent: theirs.abs() < own.abs() };
        }
    }
    Trunk { length, is_bent: false }
}

/// The wires that a new one can join.
pub(super) struct Net<'a, F> {
    pub(super) terminals: &'a Terminals,
    /// `None` for an edge that is not there.
    pub(super) wire_of: F,
}

impl<'a, F: Fn(EdgeId) -> Option<&'a Wire>> Net<'a, F> {
    fn meetings(&self, edge: EdgeId, wire: &Wire, end: usize) -> impl Iterator<Item = (EdgeId, usize, Trunk)> {
        self.terminals
            .mates(edge, end)
            .filter_map(move |(mate, its_end)| Some((mate, its_end, common(wire, end, (self.wire_of)(mate)?, its_end))))
    }

    /// At the source and at the target.
    pub(super) fn trunks(&self, edge: EdgeId, wire: &Wire) -> [Trunk; 2] {
        [self.trunk(edge, wire, 0), self.trunk(edge, wire, 1)]
    }

    #[inline(always)]
    fn trunk(&self, edge: EdgeId, wire: &Wire, end: usize) -> Trunk {
        let mut longest = Trunk::default();
        for &(mate, its_end) in &self.terminals.at(edge, end).users {
            if mate != edge
                && let Some(other) = (self.wire_of)(mate)
            {
                longest = longest.max(common(wire, end, other, its_end.into()));
            }
        }
        longest
    }

    /// Whether `wire` lets no two edges touch that have no port in common.
    pub(super) fn admits(&self, edge: EdgeId, wire: &Wire) -> bool {
        let leaves_room = |(mate, its_end, trunk): (EdgeId, usize, Trunk)| {
            let Some(other) = (self.wire_of)(mate) else { return true };
            let is_stranger = |third: &(EdgeId, usize, Trunk)| {
                !self.terminals.ends[edge].contains(&self.terminals.opposite(third.0, third.1))
            };
            let beyond = self.meetings(mate, other, 1 - its_end).filter(is_stranger).map(|third| third.2.length).max();
            trunk.length + beyond.unwrap_or(0) < other.length()
        };
        self.clash(edge, wire).is_none() && (0..2).all(|end| self.forks(edge, wire, end).all(leaves_room))
    }

    /// Where the trunks from the two ends of `wire` meet, if they do: the length of the first.
    pub(super) fn clash(&self, edge: EdgeId, wire: &Wire) -> Option<Tick> {
        let longest = |end: usize| self.forks(edge, wire, end).map(|fork| fork.2.length).max().unwrap_or(0);
        Some(longest(0)).filter(|first| first + longest(1) >= wire.length())
    }

    /// The meetings with the wires whose other end is at another terminal than that of `edge`.
    fn forks(&self, edge: EdgeId, wire: &Wire, end: usize) -> impl Iterator<Item = (EdgeId, usize, Trunk)> {
        let far = self.terminals.opposite(edge, end);
        self.meetings(edge, wire, end).filter(move |meeting| self.terminals.opposite(meeting.0, meeting.1) != far)
    }
}

/// The length and the bends that `wire` adds to its `trunks`.
#[inline]
pub(super) fn own_part(wire: &Wire, [from_source, from_target]: [Trunk; 2]) -> (Tick, usize) {
    let (stops, length, mut walked, mut bends) = (&wire.stops[..], wire.length(), 0, 0);
    for run in 0..stops.len() - 3 {
        walked += (stops[run + 2] - stops[run]).abs();
        bends += usize::from(!from_source.covers(walked) & !from_target.covers(length - walked));
    }
    ((length - from_source.length - from_target.length).max(0), bends)
}

#[cfg(test)]
mod tests {
    use orthopipe_schemas::Axis;

    use super::*;

    fn wire(stops: &[Tick]) -> Wire {
        Wire { first: Axis::X, stops: stops.into(), label: None }
    }

    #[test]
    fn a_branch_pays_for_a_fork_only_if_nobody_bends_there() {
        let (down, further, up) = (wire(&[0, 0, 4, 3, 9]), wire(&[0, 0, 4, 8, 9]), wire(&[0, 0, 4, -2, 9]));
        let own = |wire: &Wire, other: &Wire| own_part(wire, [common(wire, 0, other, 0), Trunk::default()]);
        assert_eq!([own(&further, &down), own(&down, &further), own(&up, &down)], [(10, 1), (5, 1), (7, 1)]);
        assert_eq!(own(&down, &wire(&[0, 0, 9])), (8, 2));
    }
}
