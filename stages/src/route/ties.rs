//! Of the many walks that are equally short and have equally few bends, takes one that crosses fewer others.
//!
//! Postcondition: each walk has its length and bends, and there are no more crossings than before.

use orthopipe_schemas::{EdgeId, Side, VertexId};

use super::Walks;
use super::search::{Searches, Toll};
use super::traffic::{Traffic, open_walks};

/// Walks of more vertices stay as they are: their equals cover an area that grows with the square.
const LONGEST: usize = 100;

pub(super) fn break_ties(searches: &Searches<'_>, traffic: &mut Traffic<'_>, walks: &mut Walks) {
    // A search cannot know on which side of a bundle the walk will lie, so it tries each side for all bundles.
    for keeps_left in [true, false] {
        let crossed: Vec<EdgeId> = open_walks(walks)
            .filter(|&edge| walks[edge].len() <= LONGEST && !traffic.crossings(edge, &walks[edge]).is_empty())
            .collect();
        let toll: Toll<'_> = &|edge: EdgeId, vertex: VertexId, back: Side, on: Side| {
            if keeps_left { traffic.toll(edge, vertex, back, on) } else { traffic.toll(edge, vertex, on, back) }
        };
        for (&edge, walk) in crossed.iter().zip(searches.walks(&crossed, Some(toll))) {
            let Some(walk) = walk.filter(|walk| *walk != walks[edge]) else { continue };
            if traffic.crossings(edge, &walk).len() < traffic.crossings(edge, &walks[edge]).len() {
                traffic.replace(edge, &mut walks[edge], walk);
            }
        }
    }
}
