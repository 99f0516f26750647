//! Pictures of unfinished layouts. Each kind of artifact becomes a provisional drawing, with guides below it.

mod fan;
mod straight;

use std::borrow::Cow;

use orthopipe_schemas::{
    Annotations, Artifact, Axis, Drawing, EdgeId, EdgeNotes, Graph, GroupNotes, IdVec, Kind, LabelNotes, LabelOwner,
    Nesting, NodeNotes, Orders, PX, PathStep, Paths, Payload, Placement, Point, PortNotes, Ports, Rect, RoutingGraph,
};

use super::content::Content;
use super::scene::{Colour, Mark, Panel, Pen, Scene};
use super::tree::Tree;
use super::{WriteError, WriteOptions, check_counts};

/// Tells routes apart that lie on or beside each other. Each reads on both themes.
const ROUTE_COLOURS: [u32; 8] = [0x2f7ed8, 0xe2571e, 0x1fa055, 0xc23fb4, 0xb8860b, 0x12a3b4, 0x8561e0, 0xe0396b];
const ROW_COLOUR: Colour = Colour::opaque(0x2f7ed8);
const COLUMN_COLOUR: Colour = Colour::opaque(0xe2a21e);
const PORT_COLOUR: Colour = Colour::opaque(0xe2571e);

impl<'a> Content<'a> {
    /// The last of `artifacts` that has geometry, or else the graph.
    pub(super) fn of_stage(artifacts: &[&'a Payload]) -> Result<Content<'a>, WriteError> {
        let graph: &Graph = latest(artifacts)?;
        let mut kinds = artifacts.iter().map(|payload| payload.kind());
        let kind = kinds.rfind(|kind| !kind.describes_input()).unwrap_or(Kind::Graph);
        let notes = latest(artifacts).map_or_else(|_| Cow::Owned(numbered(graph)), Cow::Borrowed);
        let nesting: Cow<'_, Nesting> = optional(artifacts);
        if !nesting.frames.is_empty() {
            check_counts(Kind::Nesting, &[("groups", nesting.frames.len(), graph.groups.len())])?;
        }
        let drawing = match kind {
            Kind::Drawing => Cow::Borrowed(latest(artifacts)?),
            _ => Cow::Owned(provisional(kind, graph, &Tree::new(graph, &nesting), artifacts)?),
        };
        let grid = latest::<RoutingGraph>(artifacts).ok().filter(|_| kind == Kind::RoutingGraph);
        if grid.is_some_and(|grid| grid.links.iter().flatten().any(|&vertex| grid.vertices.get(vertex).is_none())) {
            return Err(WriteError::Damaged { kind, problem: "a link names a vertex that is not there".into() });
        }
        let (rules, outlines, styling) = (optional(artifacts), optional(artifacts), optional(artifacts));
        Ok(Content {
            kind,
            graph,
            notes,
            nesting,
            rules,
            outlines,
            styling,
            constraints: optional(artifacts),
            drawing,
            grid,
        })
    }

    pub(super) fn scene<'b>(&'b self, options: &'b WriteOptions) -> Result<Scene<'b>, WriteError> {
        let mut scene = Scene::new(self, options)?;
        match self.kind {
            Kind::Drawing => return Ok(scene),
            Kind::Paths | Kind::Orders => {
                for (edge, &colour) in scene.edges.iter_mut().zip(ROUTE_COLOURS.iter().cycle()) {
                    edge.pen = Pen::solid(Colour::opaque(colour), 1_200);
                }
            }
            _ => scene.edges.iter_mut().for_each(|edge| edge.pen = Pen::solid(scene.palette.edge.with_alpha(130), PX)),
        }
        // Boxes may still overlap, and routes run along them.
        for node in scene.nodes.iter_mut() {
            node.panel.fill.alpha = node.panel.fill.alpha.min(200);
        }
        let mut content = self.drawing.bounds();
        if let Some(grid) = self.grid {
            scene.edges.iter_mut().for_each(|edge| edge.pen = Pen::NONE);
            scene.guides = grid_guides(grid, scene.palette.edge);
            let vertices = grid.vertices.iter().map(|&vertex| Rect::between(vertex, vertex));
            content = Rect::around(grid.channels.iter().map(|channel| channel.area).chain(vertices).chain(content));
        }
        if matches!(self.kind, Kind::Ports | Kind::RoutingGraph) {
            let ends = self.drawing.routes.iter().flat_map(|route| route.first().into_iter().chain(route.last()));
            scene.markers.extend(ends.map(|&end| Mark::Panel("anchor", Panel::dot(end, 2 * PX, PORT_COLOUR))));
        }
        scene.set_page(content);
        Ok(scene)
    }
}

pub(super) fn latest<'a, A: Artifact>(artifacts: &[&'a Payload]) -> Result<&'a A, WriteError> {
    artifacts.iter().rev().find_map(|payload| A::of(payload)).ok_or(WriteError::Missing(A::KIND))
}

fn optional<'a, A: Artifact + Clone + Default>(artifacts: &[&'a Payload]) -> Cow<'a, A> {
    latest(artifacts).map(Cow::Borrowed).unwrap_or_default()
}

/// The drawing that stands for the latest artifact of `kind`. Edges without a route are straight.
fn provisional(kind: Kind, graph: &Graph, tree: &Tree, artifacts: &[&Payload]) -> Result<Drawing, WriteError> {
    let boxes = match kind {
        Kind::Graph if tree.is_nested() => straight::shelves(graph, tree),
        Kind::Graph => straight::ring(graph),
        _ => latest::<Placement>(artifacts)?.boxes.clone(),
    };
    check_counts(Kind::Placement, &[("nodes", boxes.len(), graph.nodes.len())])?;
    let check_edges = |kind, found| check_counts(kind, &[("edges", found, graph.edges.len())]);
    let mut routes: IdVec<EdgeId, Vec<Point>> = IdVec::filled(Vec::new(), graph.edges.len());
    if matches!(kind, Kind::Ports | Kind::RoutingGraph) {
        let ports: &Ports = latest(artifacts)?;
        check_edges(Kind::Ports, ports.ends.len())?;
        routes =
            graph.edges.iter().zip(&ports.ends).map(|(edge, &ends)| straight::stubbed(edge, ends, &boxes)).collect();
    }
    if matches!(kind, Kind::Paths | Kind::Orders) {
        routes = latest::<Paths>(artifacts)?.routes.clone();
        check_edges(Kind::Paths, routes.len())?;
    }
    if kind == Kind::Orders {
        let orders: &Orders = latest(artifacts)?;
        check_edges(kind, orders.ranks.len())?;
        routes = fan::fanned_out(&routes, orders)?;
    }
    for (route, edge) in routes.iter_mut().zip(&graph.edges).filter(|(route, _)| route.len() < 2) {
        *route = straight::direct(edge, &boxes);
    }
    // Only the finished drawing places ports and labels. Without a size they are not shown.
    let nowhere = |node| Rect::between(boxes[node].min(), boxes[node].min());
    let labels = graph.labels.entries().map(|(id, label)| match label.owner {
        LabelOwner::Node(node) if tree.frame(node).is_some_and(|frame| frame.title == Some(id)) => {
            Rect::new(Point::new(boxes[node].centre().x - label.size.width / 2, boxes[node].y + 4 * PX), label.size)
        }
        LabelOwner::Node(node) => Rect::new(boxes[node].min() - Point::new(0, label.size.height), label.size),
        LabelOwner::Port(port) => nowhere(graph.ports[port].node),
        LabelOwner::Edge(edge) => nowhere(graph.edges[edge].source.node),
    });
    let (labels, ports) = (labels.collect(), graph.ports.iter().map(|port| nowhere(port.node)).collect());
    Ok(Drawing { boxes, routes, ports, labels, ..Drawing::default() })
}

fn grid_guides(grid: &RoutingGraph, ink: Colour) -> Vec<Mark<'static>> {
    let channels = grid.channels.iter().map(|channel| {
        let colour = if channel.axis == Axis::X { ROW_COLOUR } else { COLUMN_COLOUR };
        Mark::Panel("channel", Panel::plain(channel.area, colour.with_alpha(22)))
    });
    let links =
        grid.links.iter().flat_map(|&[a, b]| [PathStep::Move(grid.vertices[a]), PathStep::Line(grid.vertices[b])]);
    let lines = (!grid.links.is_empty())
        .then(|| Mark::Path("grid", links.collect(), Colour::NONE, Pen::solid(ink.with_alpha(150), 500)));
    let vertices = grid.vertices.iter().map(|&vertex| Mark::Panel("vertex", Panel::dot(vertex, 900, ink)));
    channels.chain(lines).chain(vertices).collect()
}

/// Annotations that call each element by its number, for a bundle that has none.
fn numbered(graph: &Graph) -> Annotations {
    let node = |index| NodeNotes { id: format!("n{index}"), text: format!("{index}"), ..NodeNotes::default() };
    Annotations {
        nodes: (0..graph.nodes.len()).map(node).collect(),
        edges: graph.edges.ids().map(|edge| EdgeNotes { id: format!("e{}", edge.0), ..EdgeNotes::default() }).collect(),
        ports: graph.ports.ids().map(|port| PortNotes { id: format!("p{}", port.0), ..PortNotes::default() }).collect(),
        labels: IdVec::filled(LabelNotes::default(), graph.labels.len()),
        groups: graph.groups.ids().map(|id| GroupNotes { id: format!("g{}", id.0), ..GroupNotes::default() }).collect(),
        ..Annotations::default()
    }
}
