//! Turns the draft of a finished drawing into artifacts.

use orthopipe_schemas::{Drawing, IdVec, Node, NodeId, Rect, Spacing, simplify};

use super::{Draft, LabelDraft, NodeDraft, Role};
use crate::read::Imported;
use crate::read::error::{Fault, Parsed, quoted};

impl Draft {
    /// The graph and its geometry exactly as the file has it. Labels that it has not placed are left out.
    pub(in crate::read) fn into_drawing(mut self, spacing: Spacing) -> Parsed<(Imported, Drawing)> {
        self.complete_frames()?;
        let is_placed = |label: &LabelDraft| label.position.is_some() && label.extent.iter().all(|&l| l > Some(0));
        self.labels = std::mem::take(&mut self.labels).into_iter().filter(|(_, label)| is_placed(label)).collect();
        for node in self.nodes.iter_mut().filter(|node| node.role != Role::Junction) {
            // Whatever its options ask, a box has the size with which it is drawn.
            if node.role == Role::Plain || self.options.flatten {
                (node.role, node.least) = (Role::Plain, Default::default());
            }
        }
        let graph = self.graph()?;
        let drawn = |(node, asked): (&NodeDraft, &Node)| {
            let problem = match node.role {
                Role::Junction => "is a hyperedge without a junction node, which cannot be measured",
                _ => "has no position, so this is a graph and not a drawing; draw it first",
            };
            let size = node.drawn_size().unwrap_or(asked.size);
            node.area(size).ok_or_else(|| Fault::at(node.at, format!("{} {problem}", quoted(&node.notes.id))))
        };
        let boxes: IdVec<NodeId, Rect> = self.nodes.iter().zip(&graph.nodes).map(drawn).collect::<Parsed<_>>()?;
        let mut ports: IdVec<_, Rect> = (self.ports.iter())
            .map(|port| Rect::new(boxes[port.node].min() + port.position.unwrap_or_default(), port.size))
            .collect();
        for edge in &self.edges {
            for (end, point) in edge.edge.ends().into_iter().zip([edge.route.first(), edge.route.last()]) {
                let unplaced = end.port.filter(|&port| self.ports[port].position.is_none());
                unplaced.zip(point).into_iter().for_each(|(port, &point)| ports[port] = Rect::between(point, point));
            }
        }
        let routes = self.edges.iter().map(|edge| simplify(edge.route.iter().copied())).collect();
        let corners = self.labels.iter().filter_map(|(_, label)| label.position);
        let labels = corners.zip(&graph.labels).map(|(corner, label)| Rect::new(corner, label.size)).collect();
        let nesting = self.nesting();
        Ok((self.into_imported(graph, nesting, None), Drawing { boxes, routes, ports, labels, spacing }))
    }
}
