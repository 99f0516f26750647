//! Node-link JSON, as networkx and d3 have it.

use std::collections::HashMap;

use orthopipe_schemas::{End, NodeId};

use super::attributes::{Attributes, declare_members};
use super::draft::{Draft, NodeDraft};
use super::error::Parsed;
use super::tree::Value;

pub(super) fn read(root: &Value<'_>, mut draft: Draft) -> Parsed<Draft> {
    if let Some(adjacency) = root.get("adjacency") {
        return Err(adjacency.fault("this is networkx's adjacency format; write it with `node_link_data` instead"));
    }
    if let Some(graph) = root.get("graph") {
        declare_members(&mut draft.styling.attribute_types.graph, graph, &[]);
        let attributes = Attributes::of(graph, &[])?;
        (draft.title, draft.attributes) = (attributes.title(), attributes.rest());
    }
    let nodes = root.list("nodes")?;
    for (index, element) in nodes.iter().enumerate() {
        let named = element.get("id").or_else(|| (!element.is_map()).then_some(element));
        let id = named.map_or_else(|| Ok(index.to_string()), id_of)?;
        declare_members(&mut draft.styling.attribute_types.nodes, element, &["id"]);
        let node = Attributes::of(element, &["id"])?.into_node(&id, named.unwrap_or(element).at, &mut draft);
        draft.add_node(node)?;
    }
    draft.size_by_attributes();
    let finder = Finder::new(nodes, root.get("nodes").is_some());
    let directed = root.text("directed") == Some("true");
    draft.styling.directed = root.get("directed").map(|_| directed);
    for element in root.maps("links")?.iter().chain(root.maps("edges")?) {
        let keys = if element.get("source").is_none() && element.get("from").is_some() {
            ["from", "to"]
        } else {
            ["source", "target"]
        };
        let [source, target] = keys.map(|key| finder.end(element.require(key, "edge")?, &mut draft));
        let used = ["id", keys[0], keys[1]];
        declare_members(&mut draft.styling.attribute_types.edges, element, &used);
        let attributes = Attributes::of(element, &used)?;
        let edge = attributes.into_edge(element.optional_id("id")?, directed, &mut draft);
        draft.add_labelled_edge([source?, target?], edge, element.at)?;
    }
    Ok(draft)
}

/// networkx writes a tuple as a list; d3 replaces an edge's end by the node's whole object.
fn id_of(value: &Value<'_>) -> Parsed<String> {
    let value = value.get("id").unwrap_or(value);
    value.id().map(String::from).or_else(|_| value.to_text())
}

/// Finds the node that an edge means: by its id, else by its name or its place in the list.
struct Finder<'v> {
    by_name: HashMap<&'v str, NodeId>,
    /// How many nodes can be found by their place: all, unless an id is a number.
    numbered: usize,
    has_node_list: bool,
}

impl<'v> Finder<'v> {
    fn new(nodes: &'v [Value<'_>], has_node_list: bool) -> Finder<'v> {
        let without_id = (0..).zip(nodes).filter(|(_, node)| node.get("id").is_none());
        let by_name = without_id.filter_map(|(index, node)| Some((node.text("name")?, NodeId(index)))).collect();
        let is_number =
            |node: &Value<'_>| node.get("id").unwrap_or(node).id().is_ok_and(|id| id.parse::<f64>().is_ok());
        Finder { by_name, numbered: if nodes.iter().any(is_number) { 0 } else { nodes.len() }, has_node_list }
    }

    fn end(&self, value: &Value<'_>, draft: &mut Draft) -> Parsed<End> {
        let id = id_of(value)?;
        if !self.has_node_list && draft.find(&id).is_none() {
            draft.add_node(NodeDraft::named(&id, value.at))?;
        }
        let by_place = id.parse().ok().filter(|&index: &u32| (index as usize) < self.numbered).map(NodeId);
        let other = self.by_name.get(&*id).copied().or(by_place).map(|node| End { node, port: None });
        draft.end(&id, value.at).or_else(|unknown| other.ok_or(unknown))
    }
}
