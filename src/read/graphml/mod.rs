//! GraphML: attributes, nested graphs, ports and hyperedges, and yEd's graphics.

pub(super) mod xml;
mod yed;

use std::collections::HashMap;

use orthopipe_schemas::{AttributeType, End, GroupId, LabelOwner, NodeId, PortId, Style};
use roxmltree::Node;

use self::xml::{attribute, children, require};
use super::attributes::{Attributes, declare};
use super::draft::{Draft, LabelDraft, PortDraft};
use super::error::{Fault, Parsed, quoted};

pub(super) fn read(text: &str, draft: Draft) -> Parsed<Draft> {
    let text = xml::without_declaration(text);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    let name = root.tag_name().name();
    if name != "graphml" {
        return Err(Fault::at(root.range().start, format!("this XML is not GraphML: its root is {}", quoted(name))));
    }
    let mut reader = Reader { draft, ..Reader::default() };
    children(root, "key").for_each(|key| reader.key(key));
    let graphs: Vec<_> = children(root, "graph").collect();
    if graphs.is_empty() {
        return Err(Fault::at(root.range().start, "this GraphML has no `graph`"));
    }
    let names: Vec<&str> = graphs.iter().map(|graph| graph.attribute("id").unwrap_or_default()).collect();
    let graph = graphs[reader.draft.choose_graph(&names)?];
    let resources =
        children(root, "data").flat_map(|data| children(data, "Resources")).flat_map(|all| children(all, "Resource"));
    reader.resources = resources.filter_map(|resource| Some((resource.attribute("id")?, resource))).collect();
    reader.draft.styling.directed = is_directed(graph).or(Some(true));
    let attributes = reader.attributes(graph);
    reader.draft.id = graph.attribute("id").unwrap_or_default().into();
    (reader.draft.title, reader.draft.attributes) = (attributes.title(), attributes.rest());

    reader.graph(graph, None, true)?;
    reader.draft.size_by_attributes();
    for (edge, directed) in std::mem::take(&mut reader.edges) {
        reader.edge(edge, directed)?;
    }
    Ok(reader.draft)
}

#[derive(Default)]
struct Reader<'a, 't> {
    draft: Draft,

    /// The attribute name of each key's id.
    names: HashMap<&'a str, &'a str>,
    /// The kind of element, name and value of each default.
    defaults: Vec<(&'a str, &'a str, String)>,
    /// yEd's images by their ids, and the names of those that have been embedded.
    resources: HashMap<&'a str, Node<'a, 't>>,
    images: HashMap<&'a str, Option<String>>,
    ports: HashMap<(NodeId, &'a str), PortId>,
    /// The edges and hyperedges, which wait until all nodes are known, and whether their graph is directed.
    edges: Vec<(Node<'a, 't>, bool)>,
}

impl<'a, 't> Reader<'a, 't> {
    fn key(&mut self, key: Node<'a, 't>) {
        let Some(id) = key.attribute("id") else { return self.draft.warn("keys without an id are ignored", "") };
        let name = key.attribute("attr.name").unwrap_or(id);
        self.names.insert(id, name);
        let (kind, types) = (key.attribute("for").unwrap_or("all"), &mut self.draft.styling.attribute_types);
        let declared =
            key.attribute("attr.type").or(key.attribute("attr.name").map(|_| "string")).and_then(AttributeType::named);
        for (element, types) in [("graph", &mut types.graph), ("node", &mut types.nodes), ("edge", &mut types.edges)] {
            if let Some(declared) = declared.filter(|_| kind == "all" || kind == element) {
                declare(types, name, declared);
            }
        }
        let default = children(key, "default").next().map(xml::text).filter(|value| !value.trim().is_empty());
        self.defaults.extend(default.map(|value| (kind, name, value)));
    }

    fn attributes(&self, element: Node<'a, 't>) -> Attributes {
        let mut attributes = Attributes::default();
        for (kind, name, value) in &self.defaults {
            if *kind == "all" || *kind == element.tag_name().name() {
                attributes.insert(name, value.trim());
            }
        }
        for data in children(element, "data").filter(|data| data.first_element_child().is_none()) {
            let key = data.attribute("key").unwrap_or_default();
            attributes.insert(self.names.get(key).unwrap_or(&key), xml::text(data).trim());
        }
        attributes
    }

    fn graph(&mut self, graph: Node<'a, 't>, group: Option<GroupId>, inherited_directed: bool) -> Parsed<()> {
        let directed = is_directed(graph).unwrap_or(inherited_directed);
        for element in graph.children() {
            match element.tag_name().name() {
                "node" => self.node(element, group, directed)?,
                "edge" | "hyperedge" => {
                    self.edges.push((element, directed));
                    children(element, "graph").try_for_each(|inner| self.graph(inner, group, directed))?;
                }
                "locator" => self.draft.warn("graphs in other files are not read", ""),
                _ => {}
            }
        }
        Ok(())
    }

    fn node(&mut self, element: Node<'a, 't>, group: Option<GroupId>, directed: bool) -> Parsed<()> {
        let id = require(element, "id")?;
        let attributes = self.attributes(element);
        let is_blank = attributes.title().is_empty() && yed::is_drawn(element);
        let mut node = attributes.into_node(id.text, id.at, &mut self.draft);
        if is_blank {
            node.take_text();
        }
        let outside = yed::apply_to_node(element, &mut node, &mut self.draft)?;
        (node.group, node.image) = (group, self.image(element)?);
        let added = self.draft.add_node(node)?;
        let is_group = |inner: Node<'_, '_>| !self.draft.options.flatten || children(inner, "node").next().is_some();
        let is_group = children(element, "graph").any(is_group);
        let inner_group = if is_group { Some(self.draft.add_group_framed_by(added)) } else { group };
        if let Some(own) = inner_group.filter(|_| is_group) {
            yed::apply_to_group(element, own, added, &mut self.draft)?;
        }
        outside.into_iter().try_for_each(|label| self.draft.add_label(LabelOwner::Node(added), label, id.at))?;
        self.ports(element, added)?;
        children(element, "graph").try_for_each(|inner| self.graph(inner, inner_group, directed))
    }

    fn image(&mut self, node: Node<'a, 't>) -> Parsed<Option<String>> {
        let Some((id, &resource)) = yed::image_id(node).and_then(|id| Some((id, self.resources.get(id)?))) else {
            return Ok(None);
        };
        if !self.images.contains_key(id) {
            let name = self.draft.embed_image(&yed::image_bytes(resource), id, [None; 2], resource.range().start)?;
            self.images.insert(id, name);
        }
        Ok(self.images[id].clone())
    }

    fn ports(&mut self, owner: Node<'a, 't>, node: NodeId) -> Parsed<()> {
        for element in children(owner, "port") {
            let Some(name) = attribute(element, "name") else {
                self.draft.warn("ports without a name are left out", "");
                continue;
            };
            if self.ports.contains_key(&(node, name.text)) {
                self.draft.warn("ports that repeat a name on their node are left out", name.text);
                continue;
            }
            let port = self.draft.add_port(PortDraft::new(node, name.text), name.at)?;
            self.ports.insert((node, name.text), port);
            let label = LabelDraft::new(&self.attributes(element).take("label").unwrap_or_default(), Style::default());
            self.draft.add_label(LabelOwner::Port(port), label, name.at)?;
            self.ports(element, node)?;
        }
        Ok(())
    }

    fn end(&mut self, element: Node<'a, 't>, [node_key, port_key]: [&'a str; 2]) -> Parsed<End> {
        let id = require(element, node_key)?;
        let node = self.draft.end(id.text, id.at)?.node;
        let Some(name) = attribute(element, port_key) else { return Ok(End { node, port: None }) };
        let port = self.ports.get(&(node, name.text)).copied();
        if port.is_none() && !name.text.is_empty() {
            self.draft
                .warn("edges at ports that are not declared end at the node", &format!("{}:{}", id.text, name.text));
        }
        Ok(End { node, port })
    }

    fn edge(&mut self, element: Node<'a, 't>, by_default_directed: bool) -> Parsed<()> {
        let at = element.range().start;
        let directed = element
            .attribute("directed")
            .map_or(by_default_directed, |flag| flag.eq_ignore_ascii_case("true") || flag == "1");
        let id = element.attribute("id").unwrap_or_default();
        let (mut notes, label) = self.attributes(element).into_edge(id, directed, &mut self.draft);

        let mut labels = yed::apply_to_edge(element, &mut notes, &mut self.draft);
        if labels.is_empty() {
            labels.push(label);
        }
        let owner = if element.tag_name().name() == "edge" {
            let ends = [self.end(element, ["source", "sourceport"])?, self.end(element, ["target", "targetport"])?];
            let edge = self.draft.add_edge(ends, notes, at)?;
            let centres = ends.map(|end| self.draft.centre(end.node));
            self.draft.edges[edge].route = yed::route(element, centres, &mut self.draft)?;
            if let Some(heads) = yed::heads(element, &mut self.draft) {
                self.draft.edges[edge].set_heads(heads);
            }
            if self.draft.styling.directed != Some(directed) {
                self.draft.styling.directed_edges.insert(edge, directed);
            }
            LabelOwner::Edge(edge)
        } else {
            let (mut sources, mut targets) = (Vec::new(), Vec::new());
            for endpoint in children(element, "endpoint") {
                let ends = if endpoint.attribute("type") == Some("in") { &mut targets } else { &mut sources };
                ends.push(self.end(endpoint, ["node", "port"])?);
            }
            notes.target_arrow = true;
            LabelOwner::Node(self.draft.add_hyperedge([&sources, &targets], notes, at)?)
        };
        labels.into_iter().try_for_each(|label| self.draft.add_label(owner, label, at))
    }
}

/// The `edgedefault` of `graph`, if it has one.
fn is_directed(graph: Node<'_, '_>) -> Option<bool> {
    graph.attribute("edgedefault").map(|default| !default.trim().eq_ignore_ascii_case("undirected"))
}
