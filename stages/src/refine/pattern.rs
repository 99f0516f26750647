//! Regular drawings of paths, cycles and slim trees, which a reader takes in at a glance and annealing never hits.
//!
//! Each pattern puts the nodes on the cells of a table so that every edge is straight.

use orthopipe_schemas::{Axis, IdVec, NodeId};

use super::branches::branch_out;
use super::facts::Facts;
use super::lattice::{Block, Spot, Tick, Wire};
use super::sketch::Sketch;

/// A larger pattern no longer helps a reader, and is slow to compact.
const MOST_NODES: usize = 2_000;

/// The patterns that suit `facts`, as sketches that have yet to be compacted along both axes.
pub(super) fn patterns(facts: &Facts, aspect: f64) -> Vec<Sketch> {
    let nodes = facts.sizes.len();
    let is_tree = facts.ends.len() + 1 == nodes;
    let tables = match facts.links.iter().map(Vec::len).max() {
        _ if nodes > MOST_NODES || !facts.is_free || facts.parents.iter().any(Option::is_some) => Vec::new(),
        Some(2) if is_tree => along(facts, [1, nodes, columns(facts, aspect)].map(|columns| snake(nodes, columns))),
        Some(2) if nodes >= 4 => along(facts, [ring(facts, aspect), closed_snake(nodes, columns(facts, aspect))]),
        Some(3 | 4) if is_tree => Axis::BOTH.into_iter().filter_map(|axis| branch_out(facts, axis)).collect(),
        _ => Vec::new(),
    };
    tables.iter().filter_map(|cells| sketch(facts, cells)).collect()
}

fn sketch(facts: &Facts, cells: &IdVec<NodeId, Spot>) -> Option<Sketch> {
    let block = |cell: &Spot| Block::new(Spot::from_fn(|axis| 3 * cell[axis]), Spot([2, 2]));
    let blocks: IdVec<NodeId, Block> = cells.iter().map(block).collect();
    let wire = |ends: &[NodeId; 2]| {
        let ends = ends.map(|node| blocks[node]);
        let axis = Axis::BOTH.into_iter().find(|&axis| ends[0].gap(ends[1], axis) > 0)?;
        Wire::between(axis, &[ends[0].middle_port(axis.other())], ends)
    };
    Some(Sketch { wires: facts.ends.iter().map(wire).collect::<Option<_>>()?, blocks, homes: IdVec::default() })
}

/// How many cells of the mean size fit in the width for each that fits in the height.
fn columns_per_row(facts: &Facts, aspect: f64) -> f64 {
    let [width, height] = Axis::BOTH.map(|axis| facts.sizes.iter().map(|size| f64::from(size[axis] + 1)).sum::<f64>());
    aspect * height / width
}

fn columns(facts: &Facts, aspect: f64) -> usize {
    (libm::sqrt(facts.sizes.len() as f64 * columns_per_row(facts, aspect)).round() as usize).clamp(2, facts.sizes.len())
}

/// Rows that run to and fro.
fn snake(count: usize, columns: usize) -> Vec<Spot> {
    let cell = |at: usize| {
        let (row, step) = (at / columns, at % columns);
        Spot([if row % 2 == 0 { step } else { columns - 1 - step } as Tick, row as Tick])
    };
    (0..count).map(cell).collect()
}

/// An even number of rows, and a column that leads back to the first.
fn closed_snake(count: usize, columns: usize) -> Vec<Spot> {
    let rows = count.div_ceil(columns).next_multiple_of(2);
    let columns = count.div_ceil(rows).max(2);
    let back = (0..rows as Tick).rev().map(|row| Spot([-1, row]));
    snake(rows * (columns - 1), columns - 1).into_iter().chain(back).collect()
}

/// The border of a rectangle.
fn ring(facts: &Facts, aspect: f64) -> Vec<Spot> {
    let half = facts.sizes.len().div_ceil(2) as Tick;
    let height = ((f64::from(half) / (1.0 + columns_per_row(facts, aspect))).round() as Tick).clamp(1, half - 1);
    let width = half - height;
    let outwards = (0..width).map(|x| Spot([x, 0])).chain((0..height).map(|y| Spot([width, y])));
    outwards.clone().chain(outwards.map(|Spot([x, y])| Spot([width - x, height - y]))).collect()
}

/// Deals the cells of each tour to the nodes of a path or cycle, in order. Spare cells are left out of straight parts.
fn along(facts: &Facts, tours: impl IntoIterator<Item = Vec<Spot>>) -> Vec<IdVec<NodeId, Spot>> {
    let nodes = facts.sizes.len();
    let first = facts.sizes.ids().find(|&node| facts.is_leaf(node)).unwrap_or(NodeId(0));
    let onwards = |&(before, node): &(NodeId, NodeId)| {
        facts.links[node].iter().find(|&&(_, next)| next != before).map(|&(_, next)| (node, next))
    };
    let order: Vec<NodeId> =
        std::iter::successors(Some((first, first)), onwards).take(nodes).map(|step| step.1).collect();
    let deal = |mut tour: Vec<Spot>| {
        while tour.len() > nodes {
            let is_straight = |three: &[Spot]| Axis::BOTH.iter().any(|&axis| three[0][axis] == three[2][axis]);
            tour.remove(1 + tour.windows(3).rposition(is_straight)?);
        }
        let mut cells = IdVec::filled(Spot::default(), nodes);
        order.iter().zip(tour).for_each(|(&node, cell)| cells[node] = cell);
        Some(cells)
    };
    tours.into_iter().filter_map(deal).collect()
}
