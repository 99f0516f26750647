//! Sifting (Matuszewski, Schönfeld and Molitor): moves each vertex, and each peg that may move, to the place
//! where its links cross the fewest others. Among equal places it picks at random, so that crossings wander
//! along long edges until they cancel.
//!
//! Postcondition: there are no more crossings than before, and pegs are in their zones and ranks.

use std::ops::Range;

use orthopipe_schemas::IdVec;

use super::arrangement::Arrangement;
use super::hierarchy::{Face, Hierarchy, PegId, Vertex};
use super::precedence::Precedence;
use crate::support::checkpoint;

/// A vertex with more links than this is not sifted itself; the others still pass it.
const MOST_LINKS: usize = 256;

/// The links on one face of an item, as ranges of the sifter's lists.
#[derive(Clone, Default)]
struct Fan {
    across: Range<usize>,
    within: Range<usize>,
}

/// A link between two pegs of one row.
#[derive(Clone, Copy)]
struct Turn {
    from: u32,
    to: u32,
    /// The item at the far end, or on which side of all items that lies.
    far: Result<u32, std::cmp::Ordering>,
}

/// Sifts a row of items: the vertices of a layer, or the pegs of a zone. Items are known by their first places.
pub(super) struct Sifter<'a> {
    hierarchy: &'a Hierarchy,
    reach: usize,
    fans: Vec<[Fan; 2]>,
    /// For each fan, the sorted positions that its links reach in the other row.
    across: Vec<i64>,
    /// For each fan, the positions at which those links start, in any order.
    starts: Vec<u32>,
    within: Vec<Turn>,
    order: Vec<u32>,
    place: Vec<u32>,
    item_of: IdVec<PegId, u32>,
    keys: [Vec<i64>; 2],
}

impl<'a> Sifter<'a> {
    pub(super) fn new(hierarchy: &'a Hierarchy, reach: usize) -> Sifter<'a> {
        let item_of = IdVec::filled(0, hierarchy.pegs.len());
        let (fans, across, starts, within, order, place, keys) = Default::default();
        Sifter { hierarchy, reach, fans, across, starts, within, order, place, item_of, keys }
    }

    /// Returns the number of crossings saved.
    pub(super) fn sift_vertices(
        &mut self,
        state: &mut Arrangement,
        layer: usize,
        precedence: &Precedence,
        random: &mut fastrand::Rng,
    ) -> u64 {
        let vertices: Vec<Vertex> = state.layers[layer].to_vec();
        if vertices.len() < 2 {
            return 0;
        }
        self.load(state, vertices.iter().map(|&vertex| Face::BOTH.map(|face| state.pegs(vertex, face))));
        let hierarchy = self.hierarchy;
        let saved = self.sift(|a, b| precedence.may_swap(hierarchy, [vertices[a], vertices[b]]), random);
        state.layers[layer].iter_mut().zip(&self.order).for_each(|(slot, &item)| *slot = vertices[item as usize]);
        state.renumber(self.hierarchy, layer);
        saved
    }

    /// Sifts the pegs on one face of each vertex of a layer. Returns the number of crossings saved.
    ///
    /// Twins move along. Unless `sees_twins`, their links do not count, as a sweep has yet to get there.
    pub(super) fn sift_pegs(
        &mut self,
        state: &mut Arrangement,
        layer: usize,
        face: Face,
        sees_twins: bool,
        random: &mut fastrand::Rng,
    ) -> u64 {
        let all = &self.hierarchy.pegs;
        let mut saved = 0;
        for place in 0..state.layers[layer].len() {
            let face = face.of(state.layers[layer][place]);
            let mut start = 0;
            while let Some(zone) = state.faces[face][start..].chunk_by(|&a, &b| all[a].zone == all[b].zone).next() {
                let end = start + zone.len();
                if zone.len() > 1 && zone.iter().any(|&peg| !all[peg].is_fused && all[peg].rank.is_none()) {
                    let pegs = zone.to_vec();
                    let twins: Vec<PegId> = pegs.iter().filter_map(|&peg| all[peg].twin).collect();
                    self.load(
                        state,
                        pegs.iter().map(|peg| {
                            [std::slice::from_ref(peg), if sees_twins { all[*peg].twin.as_slice() } else { &[] }]
                        }),
                    );
                    saved += self.sift(|a, b| all[pegs[a]].rank.is_none() || all[pegs[b]].rank.is_none(), random);
                    [pegs, twins].iter().for_each(|row| state.permute(self.hierarchy, row, &self.order));
                }
                start = end;
            }
        }
        saved
    }

    fn load<'b>(&mut self, state: &Arrangement, items: impl Iterator<Item = [&'b [PegId]; 2]> + Clone) {
        let mut extents = [(u32::MAX, 0); 2];
        for (item, faces) in items.clone().enumerate() {
            for (pegs, (first, last)) in faces.into_iter().zip(&mut extents) {
                for &peg in pegs {
                    self.item_of[peg] = item as u32;
                    (*first, *last) = (state.position[peg].min(*first), state.position[peg]);
                }
            }
        }
        self.fans.clear();
        self.across.clear();
        self.starts.clear();
        self.within.clear();
        for faces in items {
            let fans = [0, 1].map(|face| self.load_fan(state, faces[face], extents[face]));
            self.fans.push(fans);
        }
        for list in [&mut self.order, &mut self.place] {
            list.clear();
            list.extend(0..self.fans.len() as u32);
        }
    }

    fn load_fan(&mut self, state: &Arrangement, pegs: &[PegId], (first, last): (u32, u32)) -> Fan {
        let (across, within) = (self.across.len(), self.within.len());
        for &peg in pegs {
            for &other in self.hierarchy.partners(peg) {
                let (from, to) = (state.position[peg], state.position[other]);
                if self.hierarchy.pegs[other].face == self.hierarchy.pegs[peg].face {
                    let far = if (first..=last).contains(&to) { Ok(self.item_of[other]) } else { Err(to.cmp(&first)) };
                    self.within.push(Turn { from, to, far });
                } else {
                    self.across.push(i64::from(to));
                    self.starts.push(from);
                }
            }
        }
        self.across[across..].sort_unstable();
        Fan { across: across..self.across.len(), within: within..self.within.len() }
    }

    fn sift(&mut self, may_swap: impl Fn(usize, usize) -> bool, random: &mut fastrand::Rng) -> u64 {
        checkpoint();
        let (count, first) = (self.order.len(), random.usize(..self.order.len()));
        let mut saved = 0;
        for item in (first..count).chain(0..first) {
            if self.fans[item].iter().map(|fan| fan.across.len() + fan.within.len()).sum::<usize>() > MOST_LINKS {
                continue;
            }
            let home = self.place[item] as usize;
            let (mut best, mut least, mut ties) = (home, 0, 1);
            for (step, room) in [(-1, home), (1, count - 1 - home)] {
                let (mut place, mut change) = (home, 0);
                for _ in 0..room.min(self.reach) {
                    place = place.wrapping_add_signed(step);
                    let other = self.order[place] as usize;
                    if !may_swap(item, other) {
                        break;
                    }
                    change +=
                        if step > 0 { self.swap_cost(item, other, place) } else { self.swap_cost(other, item, place) };
                    if change <= least {
                        ties = if change < least { 1 } else { ties + 1 };
                        least = change;
                        best = if random.u32(..ties) == 0 { place } else { best };
                    }
                }
            }
            let span = home.min(best)..home.max(best) + 1;
            if best > home {
                self.order[span.clone()].rotate_left(1);
            } else {
                self.order[span.clone()].rotate_right(1);
            }
            span.for_each(|place| self.place[self.order[place] as usize] = place as u32);
            saved += -least as u64;
        }
        saved
    }

    /// How many crossings it adds to swap two items that stand side by side at `place`.
    fn swap_cost(&mut self, left: usize, right: usize, place: usize) -> i64 {
        let mut cost = 0;
        for face in 0..2 {
            let (a, b) = (&self.fans[left][face], &self.fans[right][face]);
            cost += if a.within.is_empty() && b.within.is_empty() {
                order_balance(&self.across[a.across.clone()], &self.across[b.across.clone()])
            } else {
                self.swap_cost_with_turns([left, right], face, place)
            };
        }
        cost
    }

    /// Seen from the two items, the channel's circle runs leftwards along their row, along the other row, and
    /// back along their row from the right.
    fn swap_cost_with_turns(&mut self, items: [usize; 2], face: usize, place: usize) -> i64 {
        const RIGHT: i64 = i64::MAX;
        let is_inner = |turn: &Turn| turn.far.is_ok_and(|far| items.contains(&(far as usize)));
        for (keys, item) in self.keys.iter_mut().zip(items) {
            let fan = &self.fans[item][face];
            keys.clear();
            keys.extend(&self.across[fan.across.clone()]);
            for turn in self.within[fan.within.clone()].iter().filter(|turn| !is_inner(turn)) {
                let far_place = match turn.far {
                    Ok(far) => i64::from(self.place[far as usize]),
                    Err(side) if side.is_lt() => -1,
                    Err(_) => self.order.len() as i64,
                };
                let along_row = ((far_place + 1) << 32) + i64::from(turn.to);
                keys.push(if far_place < place as i64 { -along_row } else { RIGHT - along_row });
            }
            keys.sort_unstable();
        }
        let mut cost = order_balance(&self.keys[0], &self.keys[1]);

        // A link between the two items crosses the outward links of the pegs that it passes over.
        let turns = |item: usize| &self.within[self.fans[item][face].within.clone()];
        for turn in turns(items[0]).iter().filter(|turn| turn.far == Ok(items[1] as u32)) {
            for (item, end, sign) in [(items[0], turn.from, 1), (items[1], turn.to, -1)] {
                let outward_turns = turns(item).iter().filter(|turn| !is_inner(turn)).map(|turn| &turn.from);
                let starts = self.starts[self.fans[item][face].across.clone()].iter().chain(outward_turns);
                cost += sign * starts.map(|start| end.cmp(start) as i64).sum::<i64>();
            }
        }
        cost
    }
}

/// The pairs in which the key of `left` is the smaller, less those in which it is the greater. Both are sorted.
fn order_balance(left: &[i64], right: &[i64]) -> i64 {
    match (left, right) {
        ([a], [b]) => b.cmp(a) as i64,
        _ if left.len() > right.len() => -order_balance(right, left),
        _ => {
            let greater = |key: &i64| (right.len() - right.partition_point(|other| other <= key)) as i64;
            left.iter().map(|key| greater(key) - right.partition_point(|other| other < key) as i64).sum()
        }
    }
}
