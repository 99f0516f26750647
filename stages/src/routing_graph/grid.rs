//! Intersects the lines, in time proportional to the result but for a logarithm.
//!
//! Postcondition: there is a vertex at each port and wherever two lines meet at a right angle, sorted by
//! position, and a link between the vertices that follow each other on a line.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, Id, IdVec, Point, Span, VertexId};

use super::lines::{Beam, Stub};
use crate::support::Sort;

#[derive(Default)]
pub(super) struct Grid {
    pub(super) vertices: IdVec<VertexId, Point>,
    pub(super) links: Vec<[VertexId; 2]>,
}

impl Grid {
    /// The vertex at `point`, which must be a port or an intersection.
    pub(super) fn vertex_at(&self, point: Point) -> VertexId {
        VertexId::new(self.vertices.partition_point(|&vertex| vertex < point))
    }
}

pub(super) fn intersect(lines: impl Iterator<Item = Beam>, stubs: &[Stub]) -> Grid {
    // A line without length across each port makes the port an intersection like any other.
    let ticks = stubs.iter().map(|&(point, side)| {
        let axis = side.axis().other();
        Beam { axis, at: point[side.axis()], span: Span::between(point[axis], point[axis]) }
    });
    let mut lines = merged(lines.chain(ticks).collect());
    let upright = lines.split_off(lines.partition_point(|line| line.axis == Axis::X));
    lines.order_unstable_by_key(|line| line.span.low);
    let mut waiting = lines.into_iter().peekable();

    let mut grid = Grid::default();
    // The right end and the latest vertex of the flat line at each height. One that has ended goes when next met.
    let mut flat: BTreeMap<Coord, (Coord, Option<VertexId>)> = BTreeMap::new();
    let mut ended = Vec::new();
    for line in upright {
        while let Some(begun) = waiting.next_if(|flat| flat.span.low <= line.at) {
            flat.insert(begun.at, (begun.span.high, None));
        }
        let mut above = None;
        for (&y, (end, left)) in flat.range_mut(line.span.low..=line.span.high) {
            if *end < line.at {
                ended.push(y);
                continue;
            }
            let vertex = grid.vertices.push(Point::new(line.at, y));
            grid.links
                .extend([left.replace(vertex), above.replace(vertex)].into_iter().flatten().map(|from| [from, vertex]));
        }
        for y in ended.drain(..) {
            flat.remove(&y);
        }
    }
    grid
}

/// The lines in order, with those that overlap or touch joined.
fn merged(mut lines: Vec<Beam>) -> Vec<Beam> {
    lines.order();
    lines.dedup_by(|next, kept| {
        let joins = (next.axis, next.at) == (kept.axis, kept.at) && next.span.low <= kept.span.high;
        if joins {
            kept.span.high = kept.span.high.max(next.span.high);
        }
        joins
    });
    lines
}
