//! Turns a draft into artifacts.

use orthopipe_schemas::{
    Annotations, Drawing, Graph, IdVec, Label, LabelOwner, Node, NodeId, Paths, Placement, PortConstraint, Rect, Size,
    Spacing, Style, simplify,
};

use super::{Draft, LabelDraft, NodeDraft, Position, Role};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::geometry::{attach, fill_gaps};
use crate::read::{Imported, ReadOptions};

impl Draft {
    /// The graph to lay out, with the positions and routes that the file has.
    pub(in crate::read) fn finish(mut self, file: &str, options: &ReadOptions) -> Parsed<Imported> {
        self.choose_labels(options)?;
        let graph = self.graph()?;
        let placement = self.placement(&graph);
        let paths = placement.as_ref().filter(|_| self.edges.iter().any(|edge| !edge.route.is_empty())).map(|placed| {
            Paths { routes: self.edges.iter().map(|edge| attach(&edge.route, edge.edge, &graph, placed)).collect() }
        });
        let groups: Vec<String> = self.groups.iter().map(|(_, notes)| notes.id.clone()).collect();
        for group in groups {
            self.warn("nested groups are flattened: their nodes and edges are drawn, their frames are not", &group);
        }
        let warnings = self.take_warnings();
        Ok(Imported {
            graph,
            annotations: self.annotations(),
            details: Vec::new(),
            placement,
            paths,
            warnings,
            file: file.into(),
        })
    }

    /// The graph and its geometry exactly as the file has it. Labels that it has not placed are left out.
    pub(in crate::read) fn into_drawing(mut self, spacing: Spacing) -> Parsed<(Graph, Annotations, Drawing)> {
        let is_placed = |label: &LabelDraft| label.position.is_some() && label.extent.iter().all(|&l| l > Some(0));
        self.labels = std::mem::take(&mut self.labels).into_iter().filter(|(_, label)| is_placed(label)).collect();
        self.nodes.iter_mut().filter(|node| node.role == Role::Container).for_each(|node| node.role = Role::Plain);
        let graph = self.graph()?;
        let drawn = |(node, asked): (&NodeDraft, &Node)| {
            let problem = match node.role {
                Role::Junction => "is a hyperedge without a junction node, which cannot be measured",
                _ => "has no position, so this is a graph and not a drawing; draw it first",
            };
            node.area(asked.size).ok_or_else(|| Fault::at(node.at, format!("{} {problem}", quoted(&node.notes.id))))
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
        Ok((graph, self.annotations(), Drawing { boxes, routes, ports, labels, spacing }))
    }

    fn choose_labels(&mut self, options: &ReadOptions) -> Parsed<()> {
        if let Some(key) = options.node_label.as_ref().filter(|key| *key != "label") {
            let mut found = false;
            for NodeDraft { notes, .. } in self.nodes.iter_mut() {
                let Some(text) = notes.attributes.get(key) else { continue };
                (notes.text, notes.fields, found) = (text.clone(), Vec::new(), true);
            }
            if !found {
                self.warn("no node has the attribute that `--node-label` names", key);
            }
        }
        let edge_label = options.edge_label.as_ref().filter(|key| *key != "label");
        let replaces_edge_labels = edge_label.is_some();
        let is_kept = |owner: LabelOwner| match owner {
            LabelOwner::Edge(_) => !options.no_edge_labels && !replaces_edge_labels,
            LabelOwner::Port(_) => !options.no_port_labels,
            LabelOwner::Node(node) => !options.no_edge_labels || self.nodes[node].role != Role::Junction,
        };
        self.labels = std::mem::take(&mut self.labels).into_iter().filter(|&(owner, _)| is_kept(owner)).collect();
        if let Some(key) = edge_label.filter(|_| !options.no_edge_labels) {
            let before = self.labels.len();
            for edge in self.edges.ids() {
                let Some(text) = self.edges[edge].notes.attributes.get(key) else { continue };
                self.add_label(LabelOwner::Edge(edge), LabelDraft::new(text, Style::default()), 0)?;
            }
            if self.labels.len() == before {
                self.warn("no edge has the attribute that `--edge-label` names", key);
            }
        }
        Ok(())
    }

    fn graph(&mut self) -> Parsed<Graph> {
        self.generate_ids();
        let node = |draft: &NodeDraft| {
            let port_constraint = draft.constraint.unwrap_or(PortConstraint::Free);
            let junction = draft.role == Role::Junction;
            Ok(Node { port_constraint, junction, group: draft.group, ..Node::new(draft.size()?) })
        };
        let mut nodes = self.nodes.iter().map(node).collect::<Parsed<_>>()?;
        let label = |(owner, label): &(LabelOwner, LabelDraft)| Ok(Label { owner: *owner, size: label.size()? });
        Ok(Graph {
            ports: self.complete_ports(&mut nodes),
            nodes,
            edges: self.edges.iter().map(|draft| draft.edge).collect(),
            labels: self.labels.iter().map(label).collect::<Parsed<_>>()?,
            groups: self.groups.iter().map(|&(parent, _)| parent).collect(),
            direction: self.direction,
        })
    }

    /// The file's positions, if every plain node has one.
    fn placement(&mut self, graph: &Graph) -> Option<Placement> {
        let plain = || self.nodes.iter().filter(|node| node.role == Role::Plain);
        plain().find(|node| node.position.is_some())?;
        let missing: Vec<String> =
            plain().filter(|node| node.position.is_none()).map(|node| node.notes.id.clone()).collect();
        for id in &missing {
            self.warn("the file's positions are not used, because some nodes have none", id);
        }
        let kept = self.nodes.iter().zip(&graph.nodes);
        let boxes = kept.map(|(draft, node)| draft.area(node.size).filter(|_| draft.role != Role::Container));
        missing.is_empty().then(|| fill_gaps(graph, boxes.collect()))
    }

    fn annotations(self) -> Annotations {
        Annotations {
            id: self.id,
            title: self.title,
            nodes: self.nodes.into_iter().map(|node| node.notes).collect(),
            edges: self.edges.into_iter().map(|edge| edge.notes).collect(),
            ports: self.ports.into_iter().map(|port| port.notes).collect(),
            labels: self.labels.into_iter().map(|(_, label)| label.notes).collect(),
            groups: self.groups.into_iter().map(|(_, notes)| notes).collect(),
            attributes: self.attributes,
            elk: self.elk,
        }
    }
}

impl NodeDraft {
    pub(super) fn area(&self, size: Size) -> Option<Rect> {
        self.position.map(|position| match position {
            Position::TopLeft(corner) => Rect::new(corner, size),
            Position::Centre(centre) => Rect::centred(centre, size),
        })
    }
}
