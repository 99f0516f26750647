//! Picks links that shall be straight, after Brandes and Köpf.
//!
//! Postcondition: each vertex has at most one such link on each face, and no two of them cross.

use std::collections::BTreeMap;

use orthopipe_schemas::IdVec;

use super::arrangement::Arrangement;
use super::bundles::Bundles;
use super::hierarchy::{Hierarchy, PegId, Vertex};
use crate::support::Sort;

/// A link inside a long edge counts as much as this many others.
const INNER_WEIGHT: u64 = 8;

/// The upper and the lower peg of the straight link that leads down to each vertex. Links inside long edges
/// come first; `with_nodes` adds the middle links of nodes.
pub(super) fn align(
    hierarchy: &Hierarchy,
    arrangement: &Arrangement,
    bundles: &Bundles,
    with_nodes: bool,
) -> IdVec<Vertex, Option<[PegId; 2]>> {
    let row_of = |peg: PegId| arrangement.pegs(hierarchy.pegs[peg].vertex, hierarchy.pegs[peg].face);
    let is_middle = |peg: PegId| {
        let row = row_of(peg);
        u64::from(row[row.len() / 2] == peg || row[(row.len() - 1) / 2] == peg)
    };
    let mut above = IdVec::filled(None, hierarchy.layer.len());
    for links in hierarchy.links_by_channel().iter() {
        let candidates = links.iter().filter_map(|&link| {
            let pegs = hierarchy.upper_and_lower(link)?.map(|peg| bundles.hub(hierarchy, peg));
            let weight = match pegs.iter().all(|&peg| hierarchy.pegs[peg].seat.is_none()) {
                true => INNER_WEIGHT,
                false if with_nodes && pegs.iter().all(|&peg| !hierarchy.is_border[hierarchy.pegs[peg].vertex]) => {
                    1 + is_middle(pegs[0]) + is_middle(pegs[1])
                }
                false => return None,
            };
            Some(Candidate { pegs, places: pegs.map(|peg| arrangement.position[row_of(peg)[0]]), weight })
        });
        for pegs in heaviest_without_crossing(candidates.collect()) {
            above[hierarchy.pegs[pegs[1]].vertex] = Some(pegs);
        }
    }
    above
}

struct Candidate {
    pegs: [PegId; 2],
    /// Where its upper and its lower vertex stand.
    places: [u32; 2],
    weight: u64,
}

/// A heaviest increasing subsequence. The stairs hold the best sequence that ends at each lower place.
fn heaviest_without_crossing(mut candidates: Vec<Candidate>) -> Vec<[PegId; 2]> {
    candidates.order_by_key(|candidate| (candidate.places[0], std::cmp::Reverse(candidate.places[1])));
    let mut stairs: BTreeMap<u32, (u64, usize)> = BTreeMap::new();
    let mut previous = Vec::with_capacity(candidates.len());
    for (index, &Candidate { places: [_, place], weight, .. }) in candidates.iter().enumerate() {
        let before = stairs.range(..place).next_back().map(|(_, &step)| step);
        let total = before.map_or(0, |(total, _)| total) + weight;
        previous.push(before.map(|(_, index)| index));
        if stairs.get(&place).is_none_or(|&(rival, _)| rival < total) {
            while let Some((&beaten, _)) = stairs.range(place..).next().filter(|(_, step)| step.0 <= total) {
                stairs.remove(&beaten);
            }
            stairs.insert(place, (total, index));
        }
    }
    let last = stairs.last_key_value().map(|(_, &(_, index))| index);
    std::iter::successors(last, |&index| previous[index]).map(|index| candidates[index].pegs).collect()
}
