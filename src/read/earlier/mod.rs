//! What a drawing, or a graph with positions, says of where things are. Its elements go by their ids, so that they can be
//! matched with those of another version of the graph.

mod drawio;
mod hints;
mod svg;

use std::collections::{HashMap, HashSet, VecDeque};

use orthopipe_schemas::{Drawing, EdgeId, Graph, IdVec, LabelId, LabelOwner, Nesting, NodeId, Point, Rect, Spacing};

use super::detect::format;
use super::error::Fault;
use super::{IS_ELK_ONLY, Imported, InputFormat, ReadError, ReadOptions, decode, drawn, read};
use crate::fingerprint::Fingerprint;

#[derive(Default)]
pub(crate) struct Earlier {
    pub(super) file: String,
    pub(super) nodes: HashMap<String, EarlierNode>,
    pub(super) edges: Vec<EarlierEdge>,
    /// Present if the file has the whole drawing, with its ports and labels.
    spacing: Option<Spacing>,
    /// That of the graph that was drawn, if the file records it.
    fingerprint: Option<Fingerprint>,
}

#[derive(Default)]
pub(super) struct EarlierNode {
    pub(super) rect: Rect,
    pub(super) is_frame: bool,
    ports: Vec<Rect>,
    /// In the order of [`labels_by_holder`].
    labels: Vec<Rect>,
}

#[derive(Default)]
pub(super) struct EarlierEdge {
    id: String,
    ends: [String; 2],
    route: Vec<Point>,
    labels: Vec<Rect>,
}

/// An earlier edge that stands for one of today's.
#[derive(Clone, Copy)]
pub(super) struct Twin<'a> {
    at: usize,
    edge: &'a EarlierEdge,
    is_turned: bool,
}

impl Twin<'_> {
    /// From today's source to today's target.
    pub(super) fn route(self) -> Vec<Point> {
        let points = self.edge.route.iter().copied();
        if self.is_turned { points.rev().collect() } else { points.collect() }
    }
}

impl Earlier {
    /// Reads a graph file, or one of our SVG or draw.io files. ELK JSON is taken exactly as drawn if it `is_drawing`.
    pub(crate) fn read(bytes: &[u8], file: &str, flatten: bool, is_drawing: bool) -> Result<Earlier, ReadError> {
        if bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"%PDF") {
            let message = "positions cannot be read from a PNG or a PDF; keep an SVG or ELK JSON beside it";
            return Err(Fault::of_file(message).located(file, ""));
        }
        let (text, options) =
            (decode::decode(bytes, file, None)?.text, ReadOptions { flatten, ..ReadOptions::default() });
        let is_markup = !IS_ELK_ONLY && text.trim_start().starts_with('<') && !text.contains("<graphml");
        let earlier = match () {
            () if is_markup && text.contains("<mxfile") => drawio::read(&text),
            () if is_markup && text.contains("<svg") => svg::read(&text),
            () if is_drawing
                && format(&text, file) == InputFormat::Elk
                && let Ok((imported, drawing)) = drawn(bytes, file, &options) =>
            {
                let fingerprint = imported.recorded_fingerprint.as_deref().map(Fingerprint::parse);
                Ok(Earlier { fingerprint, ..Earlier::of_drawing(&imported, &drawing) })
            }
            () => Ok(Earlier::of_graph(&read(bytes, file, &options)?)),
        };
        earlier.map(|earlier| Earlier { file: file.into(), ..earlier }).map_err(|fault| fault.located(file, &text))
    }

    /// The positions and routes that `imported` has.
    pub(crate) fn of_graph(imported: &Imported) -> Earlier {
        let Imported { graph, annotations: notes, .. } = imported;
        let groups = imported.detail::<Nesting>().groups_by_frame(graph.nodes.len());
        let nodes = graph.nodes.ids().filter_map(|node| {
            let rect =
                imported.placement.as_ref().map_or(imported.places[node], |placement| Some(placement.boxes[node]))?;
            Some((
                notes.nodes[node].id.clone(),
                EarlierNode { rect, is_frame: groups[node].is_some(), ..EarlierNode::default() },
            ))
        });
        let edges = graph.edges.entries().map(|(id, edge)| EarlierEdge {
            id: notes.edges[id].id.clone(),
            ends: edge.ends().map(|end| notes.nodes[end.node].id.clone()),
            route: imported.paths.as_ref().map(|paths| paths.routes[id].clone()).unwrap_or_default(),
            labels: Vec::new(),
        });
        Earlier { file: imported.file.clone(), nodes: nodes.collect(), edges: edges.collect(), ..Earlier::default() }
    }

    /// All of `drawing`, which shows the graph of `imported`.
    pub(crate) fn of_drawing(imported: &Imported, drawing: &Drawing) -> Earlier {
        let Imported { graph, annotations: notes, .. } = imported;
        let groups = imported.detail::<Nesting>().groups_by_frame(graph.nodes.len());
        let (of_nodes, of_edges) = labels_by_holder(graph);
        let rects = |labels: &[LabelId]| labels.iter().map(|&label| drawing.labels[label]).collect();
        let node = |node: NodeId| EarlierNode {
            rect: drawing.boxes[node],
            is_frame: groups[node].is_some(),
            ports: Vec::new(),
            labels: rects(&of_nodes[node]),
        };
        let mut nodes: IdVec<NodeId, EarlierNode> = graph.nodes.ids().map(node).collect();
        graph.ports.iter().zip(&drawing.ports).for_each(|(port, &rect)| nodes[port.node].ports.push(rect));
        let mut earlier = Earlier::of_graph(imported);
        for ((edge, route), labels) in earlier.edges.iter_mut().zip(&drawing.routes).zip(&of_edges) {
            (edge.route, edge.labels) = (route.clone(), rects(labels));
        }
        Earlier {
            nodes: notes.nodes.iter().map(|node| node.id.clone()).zip(nodes).collect(),
            spacing: Some(drawing.spacing.clone()),
            fingerprint: Some(imported.fingerprint()),
            ..earlier
        }
    }

    /// For each edge of `imported`: its namesake if that joins the same nodes, else another edge that does.
    pub(super) fn twins(&self, imported: &Imported) -> IdVec<EdgeId, Option<Twin<'_>>> {
        let Imported { graph, annotations: notes, .. } = imported;
        let sorted = |[a, b]: [&'_ str; 2]| [a.min(b).to_owned(), a.max(b).to_owned()];
        let our_ends = |edge: EdgeId| graph.edges[edge].ends().map(|end| &*notes.nodes[end.node].id);
        let their_ends = |at: usize| self.edges[at].ends.each_ref().map(String::as_str);
        let by_id: HashMap<&str, usize> = self.edges.iter().map(|edge| &*edge.id).zip(0..).collect();
        let namesake = |edge: EdgeId| {
            by_id.get(&*notes.edges[edge].id).copied().filter(|&at| sorted(their_ends(at)) == sorted(our_ends(edge)))
        };
        let claimed: HashSet<usize> = graph.edges.ids().filter_map(namesake).collect();
        let mut spare: HashMap<[String; 2], VecDeque<usize>> = HashMap::new();
        for at in (0..self.edges.len()).filter(|at| !claimed.contains(at)) {
            spare.entry(sorted(their_ends(at))).or_default().push_back(at);
        }
        let mut twin = |edge: EdgeId| {
            let at = namesake(edge).or_else(|| {
                let alike = spare.get_mut(&sorted(our_ends(edge)))?;
                alike.remove(
                    alike.iter().take(MOST_COMPARED).position(|&at| their_ends(at) == our_ends(edge)).unwrap_or(0),
                )
            })?;
            Some(Twin { at, edge: &self.edges[at], is_turned: their_ends(at) != our_ends(edge) })
        };
        graph.edges.ids().map(&mut twin).collect()
    }
}

/// How many parallel edges are searched for one that runs the same way.
const MOST_COMPARED: usize = 16;

/// The labels of each node, its own before those of its ports; and those of each edge.
pub(crate) fn labels_by_holder(graph: &Graph) -> (IdVec<NodeId, Vec<LabelId>>, IdVec<EdgeId, Vec<LabelId>>) {
    let (mut of_nodes, mut of_edges) =
        (IdVec::filled(Vec::new(), graph.nodes.len()), IdVec::filled(Vec::new(), graph.edges.len()));
    let mut labels: Vec<LabelId> = graph.labels.ids().collect();
    let port = |label: LabelId| if let LabelOwner::Port(port) = graph.labels[label].owner { Some(port) } else { None };
    labels.sort_by_key(|&label| (port(label), graph.labels[label].size.width, graph.labels[label].size.height));
    for label in labels {
        match graph.labels[label].owner {
            LabelOwner::Node(node) => of_nodes[node].push(label),
            LabelOwner::Port(port) => of_nodes[graph.ports[port].node].push(label),
            LabelOwner::Edge(edge) => of_edges[edge].push(label),
        }
    }
    (of_nodes, of_edges)
}
