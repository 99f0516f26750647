//! A flowchart as its statements describe it. Only at its end is it known which ids are those of subgraphs.

use std::collections::{HashMap, HashSet};

use orthopipe_schemas::Direction;

use super::label::Label;
use super::links::Link;
use super::yaml::Scalars;
use crate::read::error::{Offset, Parsed};
use crate::read::limits::{MAX_NODES, at_most};

#[derive(Default)]
pub(super) struct Chart<'a> {
    /// In the order of their first mention.
    pub(super) vertices: Vec<Vertex>,
    pub(super) by_id: HashMap<String, usize>,
    pub(super) edges: Vec<Connection<'a>>,
    pub(super) edge_ids: HashSet<&'a str>,
    /// The CSS of each class.
    pub(super) classes: HashMap<&'a str, Vec<&'a str>>,
    /// The classes of the vertex or link with each id.
    pub(super) classes_of: HashMap<&'a str, Vec<&'a str>>,
    /// The CSS of the links with each number; `None` stands for all.
    pub(super) link_styles: HashMap<Option<usize>, &'a str>,
}

/// A node or a subgraph.
#[derive(Default)]
pub(super) struct Vertex {
    pub(super) id: String,
    pub(super) at: Offset,
    pub(super) label: Option<Label>,
    pub(super) shape: String,
    /// What `@{ }` has said besides the shape and the label.
    pub(super) data: Scalars,
    /// The CSS of its `style` statements.
    pub(super) css: String,
    pub(super) url: Option<String>,
    pub(super) tooltip: Option<String>,
    /// The subgraph that holds it.
    pub(super) parent: Option<usize>,
    pub(super) subgraph: Option<Subgraph>,
    /// Whether a statement names it as it would a node.
    pub(super) is_mentioned: bool,
}

pub(super) struct Subgraph {
    pub(super) at: Offset,
    pub(super) title: Label,
    pub(super) direction: Option<Direction>,
}

pub(super) struct Connection<'a> {
    pub(super) ends: [usize; 2],
    pub(super) link: Link<'a>,
    pub(super) at: Offset,
}

impl Chart<'_> {
    /// The vertex called `id`, which is added if need be.
    pub(super) fn vertex(&mut self, id: &str, at: Offset) -> Parsed<usize> {
        if let Some(&known) = self.by_id.get(id) {
            return Ok(known);
        }
        at_most(MAX_NODES, self.vertices.len() + 1, "nodes", at)?;
        self.by_id.insert(id.into(), self.vertices.len());
        self.vertices.push(Vertex { id: id.into(), at, ..Vertex::default() });
        Ok(self.vertices.len() - 1)
    }

    /// `vertex` and the subgraphs around it, from the inside out.
    pub(super) fn outwards(&self, vertex: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(vertex), |&inner| self.vertices[inner].parent)
    }
}

impl Vertex {
    pub(super) fn apply_data(&mut self, mut data: Scalars) {
        if let Some(shape) = data.remove("shape") {
            self.shape = shape.trim_end_matches(',').into();
        }
        if let Some(source) = data.remove("label").filter(|label| !label.is_empty()) {
            let is_markdown = !matches!(data.get("labelType").map(String::as_str), Some("text" | "string"));
            let bare = source.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')).unwrap_or(&source);
            self.label = Some(Label { source: bare.into(), is_markdown });
        }
        self.data.extend(data);
    }
}
