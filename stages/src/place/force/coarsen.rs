//! Simple graphs, and their contraction to smaller ones of the same rough shape.
//!
//! Postcondition: a connected level of two or more nodes contracts to at most half as many.

use super::vector::Vector;
use crate::support::Sort;

/// A graph without loops and parallel edges.
pub(super) struct Level {
    pub(super) neighbours: Vec<Vec<usize>>,
}

impl Level {
    pub(super) fn new(nodes: usize, links: impl Iterator<Item = (usize, usize)>) -> Level {
        let mut neighbours = vec![Vec::new(); nodes];
        for (a, b) in links.filter(|(a, b)| a != b) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        for list in &mut neighbours {
            list.order();
            list.dedup();
        }
        Level { neighbours }
    }

    /// Each edge once.
    pub(super) fn links(&self) -> impl Iterator<Item = (usize, usize)> {
        let both_ways = self.neighbours.iter().enumerate().flat_map(|(a, list)| list.iter().map(move |&b| (a, b)));
        both_ways.filter(|(a, b)| a < b)
    }

    /// The mean length of the edges; one if there are none.
    pub(super) fn mean_length(&self, points: &[Vector]) -> f64 {
        let total: f64 = self.links().map(|(a, b)| (points[a] - points[b]).length()).sum();
        if total > 0.0 { total / self.links().count() as f64 } else { 1.0 }
    }

    /// The coarser level, and each node's place in it. Nodes pair off along a random matching; one that finds
    /// no partner joins a neighbour's pair, so that stars shrink too.
    pub(super) fn contracted(&self, random: &mut fastrand::Rng) -> (Level, Vec<usize>) {
        let mut visits: Vec<usize> = (0..self.neighbours.len()).collect();
        random.shuffle(&mut visits);
        let mut parents: Vec<Option<usize>> = vec![None; visits.len()];
        let mut count = 0;
        for node in visits {
            if parents[node].is_some() {
                continue;
            }
            let neighbours = &self.neighbours[node];
            let single = neighbours.iter().filter(|&&other| parents[other].is_none());
            if let Some(&partner) = single.min_by_key(|&&other| self.neighbours[other].len()) {
                (parents[node], parents[partner]) = (Some(count), Some(count));
                count += 1;
            } else {
                parents[node] = parents[neighbours[0]];
            }
        }
        let parents: Vec<usize> = parents.into_iter().flatten().collect();
        (Level::new(count, self.links().map(|(a, b)| (parents[a], parents[b]))), parents)
    }
}
