//! The crossing reduction: of two walks that cross more than once, one takes the other's way in between.
//!
//! Precondition: the walks are shortest, so both ways are equally long.
//! Postcondition: they still are, and two of them cross at most once. Of the two ways, the one with fewer
//! crossings of its own can carry both walks at a saving. Only changes that save are made, so the work ends.

use std::collections::VecDeque;

use orthopipe_schemas::{EdgeId, IdVec, VertexId};

use super::Walks;
use super::traffic::{Traffic, open_walks};
use crate::support::Sort;

pub(super) fn reduce(traffic: &mut Traffic<'_>, walks: &mut Walks) {
    let mut pending: VecDeque<EdgeId> = open_walks(walks).collect();
    let mut is_pending = IdVec::filled(true, walks.len());
    while let Some(edge) = pending.pop_front() {
        while let Some((changed, walk)) = improvement(traffic, edge, walks) {
            traffic.replace(changed, &mut walks[changed], walk);
            if !std::mem::replace(&mut is_pending[changed], true) {
                pending.push_back(changed);
            }
        }
        is_pending[edge] = false;
    }
}

/// A new walk for `edge`, or for an edge that crosses it more than once, that saves crossings.
fn improvement(traffic: &mut Traffic<'_>, edge: EdgeId, walks: &Walks) -> Option<(EdgeId, Vec<VertexId>)> {
    let mut crossings = traffic.crossings(edge, &walks[edge]);
    crossings.order_by_key(|&(other, _)| other);
    for with_one in crossings.chunk_by(|a, b| a.0 == b.0).filter(|with_one| with_one.len() > 1) {
        let (other, between) = (with_one[0].0, [with_one[0].1, with_one[with_one.len() - 1].1]);
        let mut options: Vec<(EdgeId, Vec<VertexId>)> = [(edge, other), (other, edge)]
            .into_iter()
            .filter_map(|(taker, giver)| Some((taker, spliced(&walks[taker], &walks[giver], between)?)))
            .collect();
        options.sort_by_cached_key(|(taker, walk)| traffic.bends(walk) - traffic.bends(&walks[*taker]));
        for (taker, walk) in options {
            let before = if taker == edge { crossings.len() } else { traffic.crossings(taker, &walks[taker]).len() };
            if traffic.crossings(taker, &walk).len() < before {
                return Some((taker, walk));
            }
        }
    }
    None
}

/// `taker` with the section of `giver` between two of their vertices; `None` if that passes one of its ports.
fn spliced(taker: &[VertexId], giver: &[VertexId], between: [VertexId; 2]) -> Option<Vec<VertexId>> {
    let places = |walk: &[VertexId]| {
        let [a, b] = between.map(|vertex| walk.iter().position(|&at| at == vertex));
        a.zip(b).map(|(a, b)| a.min(b)..=a.max(b))
    };
    let (old, mut section) = (places(taker)?, giver[places(giver)?].to_vec());
    if section[0] != taker[*old.start()] {
        section.reverse();
    }
    let mut walk = taker.to_vec();
    let passes_port = section.contains(&taker[0]) || section.contains(&taker[taker.len() - 1]);
    walk.splice(old, section);
    (!passes_port && walk.windows(3).all(|at| at[0] != at[2])).then_some(walk)
}
