//! The order of the routes on each link, and the crossings that follow from it.
//!
//! Routes that share a link lie side by side in lanes of no width. A new route takes a slot: a place between
//! two lanes, or outside them, counted from its left hand. At a junction each route is a chord between two
//! places on a circle, and two routes cross where their chords do.

use orthopipe_schemas::{EdgeId, Id};

use super::maze::{Leg, Maze};

/// A leg, and the slot in which it is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub(super) leg: Leg,
    pub(super) slot: u32,
}

/// A route may start in any slot of a bundle up to this size, and in this many of a larger one.
const START_SLOTS: u32 = 16;

pub(super) struct Lanes {
    /// Most links stay empty, and share bundle 0.
    bundle_of_link: Vec<u32>,
    /// From left to right, looking towards greater coordinates.
    bundles: Vec<Vec<EdgeId>>,
}

/// The routes with exactly one end in the part of a junction's circle that has been walked.
pub(super) struct Chords {
    open: Vec<bool>,
    count: u32,
}

impl Chords {
    pub(super) fn new(edges: usize) -> Chords {
        Chords { open: vec![false; edges], count: 0 }
    }

    /// Walks past an end of the chord of `edge`; true if that opens it.
    fn pass(&mut self, edge: EdgeId) -> bool {
        let open = &mut self.open[edge.index()];
        *open = !*open;
        self.count = if *open { self.count + 1 } else { self.count - 1 };
        *open
    }
}

impl Lanes {
    pub(super) fn new(maze: &Maze) -> Lanes {
        Lanes { bundle_of_link: vec![0; maze.links()], bundles: vec![Vec::new()] }
    }

    /// The routes on the link of `leg`, from its left to its right.
    pub(super) fn on(&self, leg: Leg) -> impl DoubleEndedIterator<Item = EdgeId> + ExactSizeIterator + Clone {
        let bundle = &self.bundles[self.bundle_of_link[leg.link()] as usize];
        (0..bundle.len()).map(move |lane| bundle[if leg.is_forwards() { lane } else { bundle.len() - 1 - lane }])
    }

    /// The slots in which a route may leave a box by `leg`.
    pub(super) fn start_slots(&self, leg: Leg) -> impl Iterator<Item = u32> + use<> {
        let lanes = self.on(leg).len() as u32;
        let parts = lanes.min(START_SLOTS);
        (0..=parts).map(move |part| part * lanes / parts.max(1))
    }

    /// The same place, seen from the other direction.
    pub(super) fn reversed(&self, taken: Move) -> Move {
        Move { leg: taken.leg.reversed(), slot: self.on(taken.leg).len() as u32 - taken.slot }
    }

    pub(super) fn insert(&mut self, edge: EdgeId, taken: Move) {
        let Move { leg, slot } = if taken.leg.is_forwards() { taken } else { self.reversed(taken) };
        let bundle = &mut self.bundle_of_link[leg.link()];
        if *bundle == 0 {
            *bundle = self.bundles.len() as u32;
            self.bundles.push(Vec::new());
        }
        self.bundles[*bundle as usize].insert(slot as usize, edge);
    }

    /// Takes `edge` off a link that it is on, and tells where it was.
    pub(super) fn remove(&mut self, edge: EdgeId, leg: Leg) -> Move {
        let slot = self.on(leg).take_while(|&other| other != edge).count() as u32;
        self.bundles[self.bundle_of_link[leg.link()] as usize].retain(|&other| other != edge);
        Move { leg, slot }
    }

    /// Reports the ways on from the junction that `from` leads to: the turn (0 left, 1 straight, 2 right), the
    /// move and its crossings. A slot whose neighbour is cheaper is left out: that crossing can still be made
    /// later. Returns the number of lanes looked at.
    pub(super) fn exits(
        &self,
        maze: &Maze,
        from: Move,
        chords: &mut Chords,
        mut report: impl FnMut(usize, Move, u32),
    ) -> usize {
        let (own, mut looked_at) = (self.on(from.leg), 0);
        // Routes that end on a frame have no chord there, and the others pass without a crossing.
        if maze.border(from.leg).is_some() {
            let is_left = |edge| own.clone().take(from.slot as usize).any(|left| left == edge);
            for leg in maze.onwards(from.leg).into_iter().flatten() {
                report(1, Move { leg, slot: self.on(leg).rposition(is_left).map_or(0, |lane| lane as u32 + 1) }, 0);
            }
            return own.len();
        }
        own.clone().take(from.slot as usize).for_each(|edge| _ = chords.pass(edge));
        for (turn, leg) in maze.onwards(from.leg).into_iter().enumerate() {
            let Some(leg) = leg else { continue };
            let (mut slot, mut fell) = (0, true);
            for edge in self.on(leg) {
                let crossings = chords.count;
                let rises = chords.pass(edge);
                if fell && rises {
                    report(turn, Move { leg, slot }, crossings);
                }
                (slot, fell) = (slot + 1, !rises);
            }
            if fell {
                report(turn, Move { leg, slot }, chords.count);
            }
            looked_at += slot as usize;
        }
        // The rest of the circle closes every chord again.
        (from.slot as usize..own.len()).zip(own.rev()).for_each(|(_, edge)| _ = chords.pass(edge));
        looked_at
    }

    /// Adds to `crossed` the routes that are crossed in going from one move to the next.
    pub(super) fn crossed(&self, maze: &Maze, [from, to]: [Move; 2], chords: &mut Chords, crossed: &mut Vec<EdgeId>) {
        if maze.border(from.leg).is_some() {
            return;
        }
        let skipped = maze.onwards(from.leg).into_iter().flatten().take_while(|&leg| leg != to.leg);
        let passed = (self.on(from.leg).take(from.slot as usize))
            .chain(skipped.flat_map(|leg| self.on(leg)))
            .chain(self.on(to.leg).take(to.slot as usize));
        passed.clone().for_each(|edge| _ = chords.pass(edge));
        for edge in passed {
            if chords.open[edge.index()] {
                chords.pass(edge);
                crossed.push(edge);
            }
        }
    }
}
