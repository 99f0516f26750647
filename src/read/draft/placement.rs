//! The boxes and routes that the file has.

use orthopipe_schemas::{Graph, IdVec, Nesting, NodeId, Paths, Placement, Rect, Size};

use super::{Draft, NodeDraft, Position, Role};
use crate::read::geometry::{attach, fill_gaps};

impl Draft {
    /// The file's positions, if every plain node has one.
    pub(super) fn placement(&mut self, graph: &Graph, nesting: Option<&Nesting>) -> Option<Placement> {
        let plain = || self.nodes.iter().filter(|node| node.role == Role::Plain);
        let is_only_frames = nesting.is_some() && plain().next().is_none();
        self.nodes.iter().find(|node| node.position.is_some() && (node.role == Role::Plain || is_only_frames))?;
        let missing: Vec<String> =
            plain().filter(|node| node.position.is_none()).map(|node| node.notes.id.clone()).collect();
        let has_unused = plain().any(|node| node.position.is_some() && !node.is_pinned) && self.options.pin.is_empty();
        for id in missing.iter().filter(|_| has_unused) {
            self.warn("the file's positions are not used, because some nodes have none", id);
        }
        missing.is_empty().then(|| fill_gaps(graph, nesting, self.places(graph, nesting)))
    }

    /// The box of each node that the file places.
    pub(super) fn places(&self, graph: &Graph, nesting: Option<&Nesting>) -> IdVec<NodeId, Option<Rect>> {
        let boxes = self.nodes.iter().zip(&graph.nodes).map(|(draft, node)| match draft.role {
            Role::Container => draft.drawn_size().filter(|_| nesting.is_some()).and_then(|size| draft.area(size)),
            _ => draft.area(node.size),
        });
        boxes.collect()
    }

    /// The file's routes between the boxes of `placement`, if it has any.
    pub(super) fn paths(&self, graph: &Graph, placement: &Placement) -> Option<Paths> {
        self.edges.iter().find(|edge| !edge.route.is_empty())?;
        Some(Paths { routes: self.edges.iter().map(|edge| attach(&edge.route, edge.edge, graph, placement)).collect() })
    }
}

impl NodeDraft {
    pub(super) fn area(&self, size: Size) -> Option<Rect> {
        self.position.map(|position| match position {
            Position::TopLeft(corner) => Rect::new(corner, size),
            Position::Centre(centre) => Rect::centred(centre, size),
        })
    }

    /// The size, if the file gives both extents.
    pub(in crate::read) fn drawn_size(&self) -> Option<Size> {
        let [width, height] = self.extent.map(|length| length.filter(|&length| length > 0));
        Some(Size::new(width?, height?))
    }
}
