//! The path through a tree that always takes the heaviest branch. It runs straight, or to and fro if it is long.

use orthopipe_schemas::{Axis, IdVec, Size};

use crate::place::planar::GAP;
use crate::place::planar::embed::Network;
use crate::place::planar::map::Vertex;
use crate::support::Sort;

/// A shorter spine is easier to follow straight.
const SHORTEST_FOLDED: i64 = 12;

/// A place on a spine.
#[derive(Clone, Copy)]
pub(super) struct Spine {
    /// The number of nodes in a row, if it is folded.
    row: Option<i64>,
    step: i64,
}

impl Spine {
    /// The start of a spine of `length` nodes like `size` that sets out along `axis`, in a tree of `nodes`.
    pub(super) fn new(length: i64, nodes: i64, size: Size, axis: Axis) -> Spine {
        let row = (2 * nodes * (size[axis.other()] + GAP) / (size[axis] + GAP)).isqrt().max(4);
        // It starts in the middle of a row, so that the two halves of a path stack.
        Spine { row: (length >= SHORTEST_FOLDED.max(2 * row)).then_some(row), step: row / 2 + 1 }
    }

    pub(super) fn advanced(self) -> Spine {
        Spine { step: self.step + 1, ..self }
    }

    /// The right turns that it makes here: one at the last node of a row, and one at the first of the next.
    pub(super) fn turn(self) -> i32 {
        match self.row {
            Some(row) if (self.step + 1) % row < 2 => {
                if (self.step + 1) / row % 2 == 1 {
                    1
                } else {
                    -1
                }
            }
            _ => 0,
        }
    }
}

/// The number of nodes on the spine from each node down.
pub(super) fn spine_lengths(network: &Network) -> IdVec<Vertex, i64> {
    let mut lightest_first: Vec<Vertex> = network.loads.ids().collect();
    lightest_first.order_by_key(|&vertex| network.loads[vertex]);
    let mut lengths = IdVec::filled(0, network.vertex_count());
    for vertex in lightest_first {
        lengths[vertex] = 1 + network.branches.at(vertex).first().map_or(0, |dart| lengths[dart.head(&network.ends)]);
    }
    lengths
}
