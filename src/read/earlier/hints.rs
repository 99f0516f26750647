//! Turns an earlier drawing into the hints for today's graph.

use std::collections::{BTreeSet, HashMap};

use orthopipe_schemas::{
    Constraints, Coord, Drawing, EdgeId, Hints, Id, IdVec, Nesting, NodeId, Outlines, PX, Placement, Point, Rect,
};

use super::{Earlier, EarlierNode, Twin, labels_by_holder};
use crate::read::error::Fault;
use crate::read::geometry::attach;
use crate::read::{Imported, ReadError};

/// Some formats round sizes.
const ROUNDING: Coord = PX / 50;

impl Imported {
    /// Adds the hints that keep the drawing close to `earlier`.
    pub(crate) fn follow(&mut self, earlier: &Earlier) -> Result<(), ReadError> {
        if earlier.nodes.is_empty() && earlier.spacing.is_none() {
            let message = "this is no drawing: none of its nodes has a position";
            return Err(Fault::of_file(message).located(&earlier.file, ""));
        }
        let (graph, notes) = (&self.graph, &self.annotations);
        let nodes: IdVec<NodeId, Option<&EarlierNode>> =
            notes.nodes.iter().map(|node| earlier.nodes.get(&node.id)).collect();
        let mut edges = earlier.twins(self);
        // An arrow that was turned round has to find a new way with the flow.
        edges.iter_mut().for_each(|twin| _ = twin.take_if(|twin| twin.is_turned && graph.direction.is_some()));

        let mut hints = Hints::default();
        hints.boxes.extend(nodes.entries().filter_map(|(node, twin)| Some((node, (*twin)?.rect))));
        let old = Placement {
            boxes: nodes.iter().map(|twin| twin.map(|twin| twin.rect).unwrap_or_default()).collect(),
            flow: None,
        };
        for (edge, twin) in edges.entries().filter_map(|(edge, twin)| Some((edge, (*twin)?))) {
            let route = attach(&twin.route(), graph.edges[edge], graph, &old);
            hints.routes.extend((route.len() > 1).then_some((edge, route)));
        }
        let kept: BTreeSet<usize> = edges.iter().flatten().map(|twin| twin.at).collect();
        let by_id: HashMap<&str, NodeId> = notes.nodes.entries().map(|(node, notes)| (&*notes.id, node)).collect();
        let lost = earlier.edges.iter().enumerate().filter(|(at, _)| !kept.contains(at));
        hints.disturbed.extend(lost.flat_map(|(_, edge)| &edge.ends).filter_map(|id| by_id.get(&**id)));

        let now = self.fingerprint();
        hints.is_unchanged = [earlier.nodes.len(), hints.boxes.len()] == [graph.nodes.len(); 2]
            && [earlier.edges.len(), hints.routes.len()] == [graph.edges.len(); 2]
            && earlier.fingerprint.as_ref().map_or_else(|| self.could_have(&old), |then| then.sizes == now.sizes);
        if let Some(then) = &earlier.fingerprint {
            // Hints act on the layers, which an edit does not make anew.
            if hints.is_unchanged && then.wishes != now.wishes {
                self.warnings.push("the graph is drawn afresh: nothing but its hints for layers has changed".into());
                return Ok(());
            }
            let is_released = |node: NodeId| then.holds(&notes.nodes[node].id) && !now.holds(&notes.nodes[node].id);
            hints.is_unchanged &= !graph.nodes.ids().any(is_released);
            hints.boxes.retain(|&node, _| !is_released(node));
            hints.routes.retain(|&edge, _| graph.edges[edge].ends().iter().all(|end| !is_released(end.node)));
        }
        hints.drawing = hints.is_unchanged.then(|| self.whole_drawing(earlier, &nodes, &edges, old)).flatten();
        if nodes.iter().all(Option::is_none) && !graph.nodes.is_empty() && !earlier.nodes.is_empty() {
            self.warnings.push(format!("the graph is drawn afresh: {} has none of its nodes", earlier.file));
        }
        self.set_detail(hints);
        Ok(())
    }

    /// Whether each box has its node's size, or is larger and has the edges or ports that could have made it grow.
    fn could_have(&self, Placement { boxes, .. }: &Placement) -> bool {
        let graph = &self.graph;
        let mut ends: IdVec<NodeId, u32> = IdVec::filled(0, graph.nodes.len());
        graph.edges.iter().flat_map(|edge| edge.ends()).for_each(|end| ends[end.node] += 1);
        let frames = self.detail::<Nesting>().frames.into_iter().map(|frame| frame.node);
        let shaped = self.detail::<Outlines>().shapes.into_keys();
        graph.ports.iter().map(|port| port.node).chain(frames).chain(shaped).for_each(|node| ends[node] += 2);
        graph.nodes.iter().zip(boxes).zip(ends).all(|((node, drawn), ends)| {
            let growth = [drawn.width - node.size.width, drawn.height - node.size.height];
            growth.iter().all(|&more| more >= -ROUNDING && (more <= ROUNDING || ends > 1))
        })
    }

    /// `earlier` in today's numbering, if it has a place for each port and label.
    fn whole_drawing(
        &self,
        earlier: &Earlier,
        nodes: &IdVec<NodeId, Option<&EarlierNode>>,
        edges: &IdVec<EdgeId, Option<Twin<'_>>>,
        Placement { boxes, .. }: Placement,
    ) -> Option<Drawing> {
        let (graph, (of_nodes, of_edges)) = (&self.graph, labels_by_holder(&self.graph));
        let mut labels = IdVec::filled(Rect::default(), graph.labels.len());
        let rects =
            nodes.iter().flatten().map(|node| &node.labels).chain(edges.iter().flatten().map(|twin| &twin.edge.labels));
        for (own, rects) in of_nodes.iter().chain(&of_edges).zip(rects) {
            (own.len() == rects.len())
                .then(|| own.iter().zip(rects).for_each(|(&label, &rect)| labels[label] = rect))?;
        }
        let mut unused: Vec<_> = nodes.iter().flatten().map(|node| node.ports.iter()).collect();
        let ports = graph.ports.iter().map(|port| unused[port.node.index()].next().copied()).collect::<Option<_>>()?;
        let routes = edges.iter().flatten().map(|twin| twin.route()).collect();
        let mut drawing = Drawing { boxes, routes, ports, labels, spacing: earlier.spacing.clone()? };

        // A file may have a margin, which is no part of the drawing.
        let is_free = !self.detail::<Constraints>().has_pins() && !drawing.spacing.constrained;
        let offset = Point::default() - drawing.bounds().filter(|_| is_free).unwrap_or_default().min();
        let rects = drawing.boxes.iter_mut().chain(drawing.ports.iter_mut()).chain(drawing.labels.iter_mut());
        rects.for_each(|rect| *rect = rect.moved(offset));
        drawing.routes.iter_mut().flatten().for_each(|point| *point = *point + offset);
        Some(drawing)
    }
}
