//! `layers` and `layerselect`. As in Graphviz, what lies on no selected layer takes its room and is not shown.

use std::collections::HashMap;

use orthopipe_schemas::{IdVec, NodeId};

use super::parser::{Attributes, Document, Edge, ROOT, Subgraph};

pub(super) struct Layers<'d> {
    document: &'d Document,
    /// The number of each layer, from 1.
    numbers: HashMap<&'d str, usize>,
    count: usize,
    /// The ranges of selected layers; `None` if all is shown.
    selected: Option<Vec<[usize; 2]>>,
    /// For each node with edges, whether one of those shows it.
    by_edges: IdVec<NodeId, Option<bool>>,
}

fn attribute<'a>(attributes: &'a Attributes, name: &str) -> Option<&'a str> {
    attributes.get(name).map(|value| &*value.text).filter(|text| !text.is_empty())
}

impl<'d> Layers<'d> {
    pub(super) fn of(document: &'d Document) -> Layers<'d> {
        let root = &document.subgraphs[ROOT].attributes;
        let mut layers =
            Layers { document, numbers: HashMap::new(), count: 0, selected: None, by_edges: IdVec::default() };
        layers.numbers = layers.names(attribute(root, "layers").unwrap_or_default()).zip(1..).collect();
        layers.count = layers.numbers.values().copied().max().unwrap_or(0);
        layers.selected = attribute(root, "layerselect")
            .map(|list| layers.ranges(list))
            .filter(|all| !all.is_empty() && layers.count > 0);
        if layers.selected.is_some() {
            layers.by_edges = IdVec::filled(None, document.nodes.len());
            for edge in &document.edges {
                let shows = layers.own(&edge.attributes).unwrap_or(true);
                edge.ends.into_iter().for_each(|node| *layers.by_edges[node].get_or_insert(false) |= shows);
            }
        }
        layers
    }

    fn separators(&self, name: &str, usual: &'static str) -> &'d str {
        attribute(&self.document.subgraphs[ROOT].attributes, name).unwrap_or(usual)
    }

    fn names<'t>(&self, range: &'t str) -> impl Iterator<Item = &'t str> + use<'t, 'd> {
        let separators = self.separators("layersep", ":\t ");
        range.split(move |c| separators.contains(c)).filter(|name| !name.is_empty())
    }

    fn ranges(&self, list: &str) -> Vec<[usize; 2]> {
        let number = |name: &str, all: usize| match name {
            "all" => Some(all),
            _ => name.parse().ok().or(self.numbers.get(name).copied()),
        };
        let range = |range: &str| {
            let mut names = self.names(range);
            let first = names.next()?;
            let [a, b] = [number(first, 1)?, number(names.next().unwrap_or(first), self.count)?];
            Some([a.min(b), a.max(b)])
        };
        list.split(|c| self.separators("layerlistsep", ",").contains(c)).filter_map(range).collect()
    }

    /// Whether the element with these attributes is shown, if they settle it.
    fn own(&self, attributes: &Attributes) -> Option<bool> {
        let Some(selected) = &self.selected else { return Some(true) };
        let meets = |[low, high]: &[usize; 2]| selected.iter().any(|range| *low <= range[1] && range[0] <= *high);
        attribute(attributes, "layer").map(|list| self.ranges(list).iter().any(meets))
    }

    pub(super) fn shows_node(&self, node: NodeId) -> bool {
        self.own(&self.document.nodes[node].attributes).or_else(|| self.by_edges[node]).unwrap_or(true)
    }

    pub(super) fn shows_edge(&self, edge: &Edge) -> bool {
        let shows = |&node: &NodeId| self.own(&self.document.nodes[node].attributes).unwrap_or(true);
        self.own(&edge.attributes).unwrap_or_else(|| edge.ends.iter().any(shows))
    }

    pub(super) fn shows_cluster(&self, cluster: &Subgraph) -> bool {
        self.own(&cluster.attributes).unwrap_or_else(|| cluster.members.iter().any(|&node| self.shows_node(node)))
    }
}
