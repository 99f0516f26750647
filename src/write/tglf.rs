//! The trivial graph layout format of Adaptagrams: boxes by their centres, `#`, routes, `#`, and no constraints.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{IdVec, NodeId};

use super::number::Px;
use super::scene::Scene;

pub(super) struct Tglf<'a>(pub &'a Scene<'a>);

impl Display for Tglf<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Scene { graph, drawing, .. } = self.0;
        let ids = self.ids();
        let is_written = written_nodes(self.0);
        for (node, area) in drawing.boxes.entries().filter(|&(node, _)| is_written[node]) {
            let centre = area.centre();
            writeln!(out, "{} {} {} {} {}", ids[node], Px(centre.x), Px(centre.y), Px(area.width), Px(area.height))?;
        }
        writeln!(out, "#")?;
        for (edge, route) in graph.edges.iter().zip(&drawing.routes) {
            write!(out, "{} {}", ids[edge.source.node], ids[edge.target.node])?;
            route.iter().try_for_each(|corner| write!(out, " {} {}", Px(corner.x), Px(corner.y)))?;
            writeln!(out)?;
        }
        writeln!(out, "#")
    }
}

/// Whether each node is written. The format has no groups, so a frame is only if an edge needs it.
pub(super) fn written_nodes(scene: &Scene<'_>) -> IdVec<NodeId, bool> {
    let mut is_written: IdVec<NodeId, bool> = scene.nodes.iter().map(|node| !node.is_frame).collect();
    scene.graph.edges.iter().flat_map(|edge| edge.ends()).for_each(|end| is_written[end.node] = true);
    is_written
}

impl Tglf<'_> {
    /// The format only has numbers for ids: the input's if they all are such, else the nodes' positions.
    fn ids(&self) -> IdVec<NodeId, u32> {
        let mut seen = HashSet::new();
        let nodes = &self.0.notes.nodes;
        let number = |id: &str| id.parse().ok().filter(|&number| number <= i32::MAX as u32 && seen.insert(number));
        let own: Option<_> = nodes.iter().map(|node| node.id.as_str()).map(number).collect();
        own.unwrap_or_else(|| nodes.ids().map(|node| node.0).collect())
    }
}
