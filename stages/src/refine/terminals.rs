//! The port rules on the lattice: on which side, and on which ports of it, each end of a wire may lie.

use orthopipe_schemas::{Coord, EdgeId, IdVec, NodeId, Point, Side};
use smallvec::SmallVec;

use super::lattice::Tick;
use crate::model::{Binding, Layout, Model, Seat, SeatId, Seats};
use crate::support::Sort;

/// Every change at a seat looks at all its edges, and the canvas counts them in a byte.
const MOST_USERS: usize = 100;

/// An end of an edge: 0 is the source, 1 the target.
pub(super) type WireEnd = (EdgeId, u8);

#[derive(Clone)]
pub(super) struct Terminal {
    pub(super) node: NodeId,
    /// `None` if any will do.
    pub(super) side: Option<Side>,
    /// The ports of its side that others need before and behind it, if it has a place in their order.
    pub(super) spare: Option<[Tick; 2]>,
    /// Its true distance from the corner, if that is fixed. It then lies right behind the ports that it spares.
    pub(super) offset: Option<Coord>,
    pub(super) users: SmallVec<[WireEnd; 1]>,
    /// The used terminals before and behind it in the order of its side.
    pub(super) neighbours: [Option<SeatId>; 2],
}

pub(super) struct Terminals {
    pub(super) all: IdVec<SeatId, Terminal>,
    /// Those of each edge's source and target.
    pub(super) ends: IdVec<EdgeId, [SeatId; 2]>,
    /// How many ports each side of each node needs for what is bound to it.
    pub(super) needs: IdVec<NodeId, [Tick; 4]>,
}

impl Terminals {
    /// `None` if `layout` breaks a rule, or if the lattice is too coarse for the fixed ports.
    pub(super) fn new(model: &Model, layout: &Layout, pitch: Coord) -> Option<Terminals> {
        let Seats { all: seats, ends } = Seats::new(model);
        let unused = |seat: &Seat| Terminal {
            node: seat.node,
            side: seat.binding.map(|binding| binding.side),
            spare: None,
            offset: seat.binding.and_then(|binding| binding.offset),
            users: SmallVec::new(),
            neighbours: [None; 2],
        };
        let needs = IdVec::filled([0; 4], model.nodes.len());
        let mut terminals = Terminals { all: seats.iter().map(unused).collect(), ends, needs };
        for (edge, ends) in terminals.ends.entries() {
            (0..).zip(ends).for_each(|(end, &seat)| terminals.all[seat].users.push((edge, end)));
        }
        seats.ids().try_for_each(|seat| terminals.adopt(model, layout, seat))?;

        let mut bound: Vec<(NodeId, Binding, SeatId)> =
            seats.entries().filter_map(|(id, seat)| Some((seat.node, seat.binding?, id))).collect();
        bound.order();
        bound
            .chunk_by(|a, b| (a.0, a.1.side) == (b.0, b.1.side))
            .try_for_each(|side| terminals.line_up(side, pitch))?;
        Some(terminals)
    }

    /// Holds `seat` against `layout`. The edges of a free port that end at different points get a terminal each.
    fn adopt(&mut self, model: &Model, layout: &Layout, seat: SeatId) -> Option<()> {
        let terminal = self.all[seat].clone();
        let is_inward = |&(edge, end): &WireEnd| model.inward(edge)[usize::from(end)];
        let has_inward = terminal.users.iter().any(is_inward);
        if terminal.users.is_empty() || terminal.users.len() == 1 && terminal.side.is_none() && !has_inward {
            return Some(());
        }
        let place = |user: &WireEnd| -> Option<(Point, Side)> {
            let route = &layout.routes[user.0];
            let [end, next] = match user.1 {
                0 => *route.first_chunk()?,
                _ => route.last_chunk().map(|&[next, end]| [end, next])?,
            };
            Some((end, Side::of_segment(end, next)?.turned(2 * i32::from(is_inward(user)))))
        };
        let (point, side) = place(&terminal.users[0])?;
        if terminal.users.iter().all(|user| place(user) == Some((point, side))) {
            let has_loop = terminal.users.windows(2).any(|pair| pair[0].0 == pair[1].0);
            self.all[seat].side = terminal.side.or(has_inward.then_some(side));
            let is_on_its_side = terminal.side.is_none_or(|bound| bound == side);
            return (is_on_its_side && !has_loop && terminal.users.len() <= MOST_USERS).then_some(());
        }
        (terminal.side.is_none() && !has_inward).then_some(())?;
        for (edge, end) in self.all[seat].users.drain(1..).collect::<Vec<_>>() {
            let own = Terminal { users: [(edge, end)].into(), ..terminal.clone() };
            self.ends[edge][usize::from(end)] = self.all.push(own);
        }
        Some(())
    }

    /// Gives their places to the seats that are bound to one side, which come sorted by rank.
    fn line_up(&mut self, side: &[(NodeId, Binding, SeatId)], pitch: Coord) -> Option<()> {
        let ranked = &side[side.partition_point(|seat| seat.1.rank.is_none())..];
        let (mut next, mut previous) = (0, None);
        for (&(_, binding, seat), behind) in ranked.iter().zip((0..ranked.len() as Tick).rev()) {
            let before = binding.offset.map_or(next, |offset| (offset / pitch) as Tick);
            (before >= next).then_some(())?;
            (self.all[seat].spare, next) = (Some([before, behind]), before + 1);
            if !self.all[seat].users.is_empty() {
                self.all[seat].neighbours[0] = previous;
                previous.replace(seat).into_iter().for_each(|other| self.all[other].neighbours[1] = Some(seat));
            }
        }
        self.needs[side[0].0][side[0].1.side as usize] = next.max(side.len() as Tick);
        Some(())
    }

    #[inline(always)]
    pub(super) fn at(&self, edge: EdgeId, end: usize) -> &Terminal {
        &self.all[self.ends[edge][end]]
    }

    /// The other ends at the terminal of this one.
    pub(super) fn mates(&self, edge: EdgeId, end: usize) -> impl Iterator<Item = (EdgeId, usize)> {
        self.at(edge, end).users.iter().filter(move |user| user.0 != edge).map(|&(mate, end)| (mate, end.into()))
    }

    /// The terminal at the other end.
    pub(super) fn opposite(&self, edge: EdgeId, end: usize) -> SeatId {
        self.ends[edge][1 - end]
    }
}
