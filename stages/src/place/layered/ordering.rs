//! Orders the vertices of each layer and the pegs of each vertex so that few links cross.
//!
//! Each restart begins with a depth-first order, sweeps with barycentres, and then sifts. The first follows the
//! input, so that a graph which needs no search is drawn in the order in which it was written.
//!
//! Postcondition: each peg has a position of its own.

use orthopipe_schemas::{EdgeId, Id, IdVec, Subject};

use super::arrangement::Arrangement;
use super::budget::Budget;
use super::hierarchy::{Face, Hierarchy, PegId, Vertex, Zone};
use super::precedence::Precedence;
use super::sifting::Sifter;
use crate::support::Sort;

/// Returns the best arrangement found, and its crossings.
pub(super) fn minimise_crossings(
    hierarchy: &Hierarchy,
    precedence: &Precedence,
    budget: &Budget,
    random: &mut fastrand::Rng,
) -> (Arrangement, u64) {
    let mut search = Orderer { hierarchy, precedence, budget, sifter: Sifter::new(hierarchy, budget.reach), random };
    let (mut best, mut fewest) = search.restart(false);
    for _ in 1..budget.restarts {
        if fewest == 0 {
            break;
        }
        let (state, crossings) = search.restart(true);
        if crossings < fewest {
            (best, fewest) = (state, crossings);
        }
    }
    finish(hierarchy, precedence, best)
}

/// The same, from the orders that `rows` give.
pub(super) fn follow(hierarchy: &Hierarchy, rows: &[Vec<Subject>]) -> (Arrangement, u64) {
    let downwards = |edge: EdgeId| {
        let mut dummies: Vec<Vertex> = hierarchy.dummies(edge).collect();
        dummies.order_by_key(|&dummy| hierarchy.layer[dummy]);
        dummies.into_iter()
    };
    let mut dummies: IdVec<EdgeId, _> = hierarchy.chains.ids().map(downwards).collect();
    let vertices = rows.iter().flatten().filter_map(|&item| match item {
        Subject::Node(node) => Some(Vertex(node.0)),
        Subject::Edge(edge) => dummies[edge].next(),
        _ => None,
    });
    finish(hierarchy, &Precedence::default(), Arrangement::new(hierarchy, &vertices.collect::<Vec<_>>()))
}

fn finish(hierarchy: &Hierarchy, precedence: &Precedence, mut best: Arrangement) -> (Arrangement, u64) {
    untwist_long_edges(hierarchy, &mut best);
    if precedence.is_empty() {
        mirror_to_match_input(hierarchy, &mut best);
    }
    sort_unlinked(hierarchy, &mut best);
    enforce(hierarchy, precedence, &mut best);
    best.unfuse(hierarchy);
    let crossings = best.crossings(hierarchy);
    (best, crossings)
}

fn enforce(hierarchy: &Hierarchy, precedence: &Precedence, state: &mut Arrangement) {
    for layer in (0..hierarchy.layers).filter(|_| !precedence.is_empty()) {
        precedence.enforce(&mut state.layers[layer]);
        state.renumber(hierarchy, layer);
    }
}

struct Orderer<'a> {
    hierarchy: &'a Hierarchy,
    precedence: &'a Precedence,
    budget: &'a Budget,
    sifter: Sifter<'a>,
    random: &'a mut fastrand::Rng,
}

impl Orderer<'_> {
    fn restart(&mut self, shuffled: bool) -> (Arrangement, u64) {
        let mut start = Arrangement::new(self.hierarchy, &self.depth_first(shuffled));
        enforce(self.hierarchy, self.precedence, &mut start);
        let first_face = if shuffled && self.random.bool() { Face::Bottom } else { Face::Top };
        let (mut state, crossings) = self.sweep(start, first_face);
        let crossings = self.sift(&mut state, crossings);
        (state, crossings)
    }

    /// All vertices. Unless `shuffled`, the search only descends, and takes nodes and edges as the input has them.
    fn depth_first(&mut self, shuffled: bool) -> Vec<Vertex> {
        let hierarchy = self.hierarchy;
        let mut stack: Vec<Vertex> = hierarchy.layer.ids().rev().collect();
        if shuffled {
            stack.push(Vertex::new(self.random.usize(..hierarchy.nodes)));
        } else {
            let is_source = |&vertex: &Vertex| {
                hierarchy.faces[Face::Top.of(vertex)].iter().all(|&peg| hierarchy.partners(peg).is_empty())
            };
            stack.extend(hierarchy.layer.ids().rev().filter(is_source));
        }
        let faces = if shuffled { &Face::BOTH[..] } else { &[Face::Bottom] };
        let mut seen: IdVec<Vertex, bool> = IdVec::filled(false, hierarchy.layer.len());
        let mut order = Vec::with_capacity(seen.len());
        while let Some(vertex) = stack.pop() {
            if !std::mem::replace(&mut seen[vertex], true) {
                order.push(vertex);
                let (before, pegs) = (stack.len(), faces.iter().flat_map(|face| &hierarchy.faces[face.of(vertex)]));
                stack
                    .extend(pegs.flat_map(|&peg| hierarchy.partners(peg)).map(|&peg| hierarchy.pegs[peg].vertex).rev());
                if shuffled {
                    self.random.shuffle(&mut stack[before..]);
                }
            }
        }
        order
    }

    /// Sweeps down and up in turn, sorting each layer by the links on `face`. Returns the best state met.
    fn sweep(&mut self, mut state: Arrangement, mut face: Face) -> (Arrangement, u64) {
        let (mut best, mut fewest, mut idle) = (state.clone(), state.crossings(self.hierarchy), 0);
        for _ in 0..self.budget.rounds {
            if fewest == 0 || idle == 2 {
                break;
            }
            for layer in self.hierarchy.sweep_order(face) {
                sort_by_barycentre(self.hierarchy, self.precedence, &mut state, layer, face);
                self.sifter.sift_pegs(&mut state, layer, face, false, self.random);
            }
            let crossings = state.crossings(self.hierarchy);
            idle += 1;
            if crossings < fewest {
                (best, fewest, idle) = (state.clone(), crossings, 0);
            }
            face = face.other();
        }
        (best, fewest)
    }

    /// Returns the crossings that are left.
    fn sift(&mut self, state: &mut Arrangement, mut crossings: u64) -> u64 {
        let mut idle = 0;
        for face in Face::BOTH.into_iter().cycle().take(self.budget.rounds) {
            if crossings == 0 || idle == self.budget.patience {
                break;
            }
            let before = crossings;
            for layer in self.hierarchy.sweep_order(face) {
                crossings -= self.sifter.sift_pegs(state, layer, face, true, self.random);
                crossings -= self.sifter.sift_vertices(state, layer, self.precedence, self.random);
                crossings -= self.sifter.sift_pegs(state, layer, face.other(), true, self.random);
            }
            idle = if crossings < before { 0 } else { idle + 1 };
        }
        debug_assert_eq!(crossings, state.crossings(self.hierarchy));
        crossings
    }
}

/// A vertex without a link across the channel goes beside one that it is linked to, else stays behind its neighbour.
fn sort_by_barycentre(
    hierarchy: &Hierarchy,
    precedence: &Precedence,
    state: &mut Arrangement,
    layer: usize,
    face: Face,
) {
    let partners = |vertex: Vertex| state.pegs(vertex, face).iter().flat_map(|&peg| hierarchy.partners(peg)).copied();
    let is_across = |peg: &PegId| hierarchy.pegs[*peg].face != face;
    let barycentre = |vertex: Vertex| {
        let positions = partners(vertex).filter(is_across).map(|peg| u64::from(state.position[peg]));
        let (count, sum) = positions.fold((0, 0), |(count, sum), position| (count + 1, sum + position));
        (sum << 10).checked_div(count)
    };
    let borrowed = |vertex: Vertex| barycentre(hierarchy.pegs[partners(vertex).next()?].vertex);
    let mut last = 0;
    let keyed = state.layers[layer].iter().map(|&vertex| {
        last = barycentre(vertex).or_else(|| borrowed(vertex)).unwrap_or(last);
        (last, vertex)
    });
    let mut keyed: Vec<(u64, Vertex)> = keyed.collect();
    keyed.order_by_key(|&(key, _)| key);
    state.layers[layer].iter_mut().zip(keyed).for_each(|(slot, (_, vertex))| *slot = vertex);
    precedence.enforce(&mut state.layers[layer]);
    state.renumber(hierarchy, layer);
}

/// Moves the crossings between long edges up to where one of them starts, and has to bend anyway. This adds none.
fn untwist_long_edges(hierarchy: &Hierarchy, state: &mut Arrangement) {
    let dummy_below = |vertex: Vertex| {
        let outlet = *hierarchy.faces[Face::Bottom.of(vertex)].first().filter(|_| hierarchy.node(vertex).is_none())?;
        let &[next] = hierarchy.partners(outlet) else { return None };
        (hierarchy.pegs[next].seat.is_none() && hierarchy.pegs[next].face == Face::Top).then_some(next)
    };
    for layer in (0..hierarchy.layers).rev() {
        for run in state.layers[layer].chunk_by_mut(|&a, &b| dummy_below(a).is_some() && dummy_below(b).is_some()) {
            run.order_by_key(|&vertex| dummy_below(vertex).map(|peg| state.position[peg]));
        }
        state.renumber(hierarchy, layer);
    }
}

/// Members of a group that no edge relates go to the end of their layer, in the order of the input.
fn sort_unlinked(hierarchy: &Hierarchy, state: &mut Arrangement) {
    let pegs = |vertex: Vertex| Face::BOTH.into_iter().flat_map(move |face| &hierarchy.faces[face.of(vertex)]);
    for layer in hierarchy.outer_layers().end..hierarchy.layers {
        state.layers[layer]
            .order_by_key(|&vertex| pegs(vertex).all(|&peg| hierarchy.partners(peg).is_empty()).then_some(vertex));
        state.renumber(hierarchy, layer);
    }
}

/// Mirrors the arrangement if no port forbids it and more neighbours then stand in the order of the input.
fn mirror_to_match_input(hierarchy: &Hierarchy, state: &mut Arrangement) {
    let is_symmetric = hierarchy.pegs.iter().all(|peg| peg.zone == Zone::Body && peg.rank.is_none());
    let ascents = state.layers.iter().flat_map(|layer| {
        let nodes = layer.iter().filter_map(|&vertex| hierarchy.node(vertex));
        nodes.clone().zip(nodes.skip(1)).map(|(left, right)| right.cmp(&left) as i64)
    });
    if is_symmetric && ascents.sum::<i64>() < 0 {
        (0..state.faces.len()).for_each(|face| state.faces[face].reverse());
        for layer in 0..hierarchy.layers {
            state.layers[layer].reverse();
            state.renumber(hierarchy, layer);
        }
    }
}
