//! The routing graph as a table of each vertex's neighbour in each direction.

use orthopipe_schemas::{IdVec, Message, Point, RoutingGraph, Side, VertexId};

const NONE: VertexId = VertexId(u32::MAX);

pub(super) struct Mesh<'a> {
    pub(super) points: &'a IdVec<VertexId, Point>,
    neighbours: IdVec<VertexId, [VertexId; 4]>,
}

impl<'a> Mesh<'a> {
    pub(super) fn new(grid: &'a RoutingGraph) -> Result<Mesh<'a>, Message> {
        let mut neighbours = IdVec::filled([NONE; 4], grid.vertices.len());
        for (index, &[a, b]) in grid.links.iter().enumerate() {
            let broken = |problem: &str| Message::new(format!("link {index} of the routing graph {problem}"), []);
            let way = Side::of_segment(grid.vertices[a], grid.vertices[b])
                .ok_or_else(|| broken("is neither horizontal nor vertical"))?;
            for (from, to, way) in [(a, b, way), (b, a, way.opposite())] {
                if std::mem::replace(&mut neighbours[from][way as usize], to) != NONE {
                    return Err(broken("overlaps another link"));
                }
            }
        }
        Ok(Mesh { points: &grid.vertices, neighbours })
    }

    pub(super) fn neighbour(&self, vertex: VertexId, way: Side) -> Option<VertexId> {
        Some(self.neighbours[vertex][way as usize]).filter(|&next| next != NONE)
    }

    /// The direction of the link between two neighbours.
    pub(super) fn way(&self, from: VertexId, to: VertexId) -> Side {
        Side::ALL[self.neighbours[from].iter().position(|&next| next == to).expect("a walk follows links")]
    }
}
