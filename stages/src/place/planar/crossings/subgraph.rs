//! A first tangle of a small graph: a maximal planar subgraph, into which the other wires are inserted.

use orthopipe_schemas::{Id, IdVec};
use petgraph::unionfind::UnionFind;

use super::insert::Inserter;
use super::tangle::{Tangle, Wire, Wiring};
use crate::place::planar::map::Ends;
use crate::place::planar::planarity::{embed, is_planar};
use crate::support::Sort;

/// Precondition: the graph is connected. Heavy wires get into the subgraph first, the others in random order.
pub(super) fn tangle(
    nodes: usize,
    wires: &IdVec<Wire, Wiring>,
    mut order: Vec<Wire>,
    inserter: &mut Inserter,
) -> Tangle {
    inserter.random.shuffle(&mut order);
    order.order_by_key(|&wire| std::cmp::Reverse(wires[wire].weight));
    let mut sets = UnionFind::new(nodes);
    let (mut kept, others): (Vec<Wire>, Vec<Wire>) =
        order.iter().partition(|&&wire| sets.union(wires[wire].ends[0].index(), wires[wire].ends[1].index()));

    let ends_of = |kept: &[Wire]| kept.iter().map(|&wire| wires[wire].ends).collect::<Ends>();
    let mut left_out = Vec::new();
    // Wires are tried in batches, which grow while they fit.
    let (mut untried, mut batch) = (&others[..], 4);
    while !untried.is_empty() {
        let (tried, rest) = untried.split_at(batch.min(untried.len()));
        kept.extend(tried);
        if is_planar(nodes, &ends_of(&kept)) {
            (untried, batch) = (rest, batch + 1);
            continue;
        }
        kept.truncate(kept.len() - tried.len());
        if let [wire] = tried {
            left_out.push(*wire);
            untried = rest;
        }
        batch = (tried.len() / 2).max(1);
    }

    let map = embed(nodes, &ends_of(&kept), &mut inserter.random).expect("only planar batches were kept");
    let mut tangle = Tangle::new(map, kept.into(), wires.clone());
    left_out.into_iter().for_each(|wire| inserter.insert_wire(&mut tangle, wire));
    tangle
}
