//! Turns a draft into artifacts.

use orthopipe_schemas::{
    Annotations, Graph, Label, LabelOwner, Nesting, Node, Payload, Placement, PortConstraint, Style,
};

use super::{Draft, LabelDraft, NodeDraft, Role};
use crate::read::Imported;
use crate::read::error::Parsed;

impl Draft {
    /// The graph to lay out, with the positions and routes that the file has.
    pub(in crate::read) fn finish(mut self) -> Parsed<Imported> {
        self.choose_labels()?;
        self.merge_edges()?;
        self.wrap_texts();
        self.complete_frames()?;
        let graph = self.graph()?;
        let nesting = self.nesting();
        let placement = self.placement(&graph, nesting.as_ref());
        Ok(self.into_imported(graph, nesting, placement))
    }

    pub(super) fn into_imported(
        mut self,
        graph: Graph,
        nesting: Option<Nesting>,
        placement: Option<Placement>,
    ) -> Imported {
        let paths = placement.as_ref().and_then(|placement| self.paths(&graph, placement));
        let rules = self.take_rules(placement.is_some());
        let (outlines, styling) = (self.outlines(), self.take_styling());
        let places = self.places(&graph, nesting.as_ref());
        let (constraints, recorded_fingerprint) = (self.take_constraints(&places), self.recorded_fingerprint.take());
        let details = [
            nesting.map(Payload::from),
            rules.map(Into::into),
            outlines.map(Into::into),
            styling.map(Into::into),
            constraints.map(Into::into),
        ];
        let (details, file) = (details.into_iter().flatten().collect(), self.file.clone());
        let warnings = self.take_warnings();
        Imported {
            graph,
            annotations: self.annotations(),
            details,
            placement,
            paths,
            warnings,
            file,
            places,
            recorded_fingerprint,
        }
    }

    fn choose_labels(&mut self) -> Parsed<()> {
        let options = self.options.clone();
        if let Some(key) = options.node_label.as_ref().filter(|key| *key != "label") {
            let mut found = false;
            for node in self.nodes.iter_mut() {
                let Some(text) = node.notes.attributes.get(key).cloned() else { continue };
                node.take_text();
                (node.notes.text, found) = (text, true);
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

    pub(super) fn graph(&mut self) -> Parsed<Graph> {
        self.generate_ids();
        let node = |draft: &NodeDraft| {
            let port_constraint = draft.constraint.unwrap_or(PortConstraint::Free);
            let junction = draft.role == Role::Junction;
            let image = draft.image.as_ref().map(|name| self.styling.images[name].size).unwrap_or_default();
            let size =
                if draft.role == Role::Container && self.is_nested() { draft.least } else { draft.size(image)? };
            Ok(Node { port_constraint, junction, group: draft.group, ..Node::new(size) })
        };
        let mut nodes = self.nodes.iter().map(node).collect::<Parsed<_>>()?;
        let label = |(owner, label): &(LabelOwner, LabelDraft)| Ok(Label { owner: *owner, size: label.size()? });
        Ok(Graph {
            ports: self.complete_ports(&mut nodes),
            nodes,
            edges: self.edges.iter().map(|draft| draft.edge).collect(),
            labels: self.labels.iter().map(label).collect::<Parsed<_>>()?,
            groups: self.groups.iter().map(|group| group.parent).collect(),
            direction: self.direction,
        })
    }

    fn annotations(self) -> Annotations {
        Annotations {
            id: self.id,
            title: self.title,
            nodes: self.nodes.into_iter().map(|node| node.notes).collect(),
            edges: self.edges.into_iter().map(|edge| edge.notes).collect(),
            ports: self.ports.into_iter().map(|port| port.notes).collect(),
            labels: self.labels.into_iter().map(|(_, label)| label.notes).collect(),
            groups: self.groups.into_iter().map(|group| group.notes).collect(),
            attributes: self.attributes,
            elk: self.elk,
        }
    }
}
