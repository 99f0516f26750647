//! GraphML with the input's attributes, a nested graph for each group, and the picture in yEd's elements.

mod images;
mod keys;
mod yed;

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{EdgeId, IdVec, LabelOwner, NodeId, NodeNotes};

use super::scene::{Caption, Scene};
use super::tree::Visit;
use super::xml::Escaped;
use images::Resources;
use keys::{Keys, Values, values};

pub(super) struct Graphml<'a> {
    scene: &'a Scene<'a>,
    is_directed: bool,
    graph_values: Values<'a>,
    node_values: IdVec<NodeId, Values<'a>>,
    edge_values: IdVec<EdgeId, Values<'a>>,
    graph_keys: Keys<'a>,
    node_keys: Keys<'a>,
    edge_keys: Keys<'a>,
    resources: Resources,
}

impl<'a> Graphml<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Graphml<'a> {
        let (notes, types) = (scene.notes, &scene.styling.attribute_types);
        let mut edge_texts = IdVec::filled("", notes.edges.len());
        for (label, declared) in scene.graph.labels.entries().rev() {
            if let (LabelOwner::Edge(edge), None) = (declared.owner, scene.rules.label_places.get(&label)) {
                edge_texts[edge] = &notes.labels[label].text;
            }
        }
        let of_node = |(node, own): (NodeId, &'a NodeNotes)| {
            let title = scene.tree.frame(node).and_then(|frame| frame.title);
            values(title.map_or(&own.text, |title| &notes.labels[title].text), Some(&own.style), &own.attributes)
        };
        let graph_values = values(&notes.title, None, &notes.attributes);
        let mut node_values: IdVec<_, _> = notes.nodes.entries().map(of_node).collect();
        let geometric = keys::geometric(&types.nodes, &node_values);
        for (values, &area) in node_values.iter_mut().zip(&scene.drawing.boxes) {
            values.extend(keys::of_box(&geometric, area));
        }
        let edge_values: IdVec<_, _> = notes
            .edges
            .entries()
            .map(|(edge, own)| values(edge_texts[edge], Some(&own.style), &own.attributes))
            .collect();
        Graphml {
            scene,
            is_directed: scene.is_directed(),
            graph_keys: Keys::new("graph", std::slice::from_ref(&graph_values), &types.graph),
            node_keys: Keys::new("node", &node_values, &types.nodes),
            edge_keys: Keys::new("edge", &edge_values, &types.edges),
            resources: Resources::of(scene),
            graph_values,
            node_values,
            edge_values,
        }
    }

    fn open_graph(&self, out: &mut Formatter<'_>, id: &str) -> fmt::Result {
        let kind = if self.is_directed { "directed" } else { "undirected" };
        write!(out, "<graph id=\"{}\" edgedefault=\"{kind}\">", Escaped(id))
    }

    /// A whole node, or a group up to its members.
    fn node(&self, out: &mut Formatter<'_>, node: NodeId, labels: &[&Caption]) -> fmt::Result {
        let (id, frame) = (&self.scene.notes.nodes[node].id, self.scene.tree.frame(node));
        let folder = frame.map_or("", |_| " yfiles.foldertype=\"group\"");
        write!(out, "<node id=\"{}\"{folder}><data key=\"node-graphics\">", Escaped(id))?;
        match frame {
            Some(frame) => yed::frame(out, self.scene, frame, labels)?,
            None => yed::node(out, &self.scene.nodes[node], labels, self.resources.number(node))?,
        }
        out.write_str("</data>")?;
        self.node_keys.data(out, &self.node_values[node])?;
        if frame.is_some() {
            self.open_graph(out, &format!("{id}:"))?
        } else {
            out.write_str("</node>")?
        }
        writeln!(out)
    }

    fn edge(&self, out: &mut Formatter<'_>, edge: EdgeId, labels: &[&Caption]) -> fmt::Result {
        let Scene { graph, notes, styling, .. } = self.scene;
        let [source, target] = graph.edges[edge].ends().map(|end| Escaped(&notes.nodes[end.node].id));
        let own = &notes.edges[edge];
        out.write_str("<edge")?;
        // networkx would overwrite the attribute `id` with an id that we have made up.
        if !own.attributes.contains_key("id") || own.id != format!("e{}", edge.0) {
            write!(out, " id=\"{}\"", Escaped(&own.id))?;
        }
        write!(out, " source=\"{source}\" target=\"{target}\"")?;
        if let Some(is_directed) = styling.directed_edges.get(&edge).filter(|&&own| own != self.is_directed) {
            write!(out, " directed=\"{is_directed}\"")?;
        }
        out.write_str("><data key=\"edge-graphics\">")?;
        yed::edge(out, self.scene, edge, labels)?;
        out.write_str("</data>")?;
        self.edge_keys.data(out, &self.edge_values[edge])?;
        writeln!(out, "</edge>")
    }
}

impl Display for Graphml<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Scene { graph, notes, tree, .. } = self.scene;
        writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
        writeln!(
            out,
            "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\" xmlns:y=\"http://www.yworks.com/xml/graphml\" \
             xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:schemaLocation=\"\
             http://graphml.graphdrawing.org/xmlns http://www.yworks.com/xml/schema/graphml/1.1/ygraphml.xsd\">"
        )?;
        write!(out, "{}{}{}", self.graph_keys, self.node_keys, self.edge_keys)?;
        for owner in ["node", "edge"] {
            writeln!(out, "<key id=\"{owner}-graphics\" for=\"{owner}\" yfiles.type=\"{owner}graphics\"/>")?;
        }
        if !self.resources.is_empty() {
            writeln!(out, "<key id=\"resources\" for=\"graphml\" yfiles.type=\"resources\"/>")?;
        }
        self.open_graph(out, if notes.id.is_empty() { "G" } else { &notes.id })?;
        self.graph_keys.data(out, &self.graph_values)?;
        writeln!(out)?;
        let (node_labels, edge_labels) = self.scene.labels_by_owner();
        tree.visits().iter().try_for_each(|&visit| match visit {
            Visit::Enter(node) | Visit::Leaf(node) => self.node(out, node, &node_labels[node]),
            Visit::Leave(_) => writeln!(out, "</graph></node>"),
        })?;
        graph.edges.ids().try_for_each(|edge| self.edge(out, edge, &edge_labels[edge]))?;
        writeln!(out, "</graph>")?;
        if !self.resources.is_empty() {
            self.resources.fmt(out)?;
        }
        writeln!(out, "</graphml>")
    }
}

/// A space without width before text that yEd would otherwise render as HTML.
fn html_guard(text: &str) -> &'static str {
    if text.trim_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case("<html")) { "\u{200b}" } else { "" }
}
