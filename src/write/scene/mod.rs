//! The scene: a drawing with every colour, arrowhead, dot and line of text decided, and no format in mind.

mod caption;
mod colour;
mod hops;
mod junctions;
mod link;
mod marks;
mod node;
mod outline;
mod palette;

use std::collections::BTreeMap;

use orthopipe_schemas::{
    Annotations, Axis, Coord, Drawing, EdgeId, Graph, IdVec, Kind, LabelId, LabelOwner, LineStyle, NodeId, Point, Port,
    PortId, Rect, Size, from_px, simplify,
};
use rayon::prelude::*;

use super::{Theme, WriteError, WriteOptions, check_counts};
use crate::text::FONT_SIZE;
pub(super) use caption::Caption;
pub(super) use colour::Colour;
pub(super) use junctions::stretch;
pub(super) use link::safe_link;
pub(super) use marks::Mark;
pub(super) use node::{NodeShape, Panel};
pub(super) use outline::{Arrow, Step};
pub(super) use palette::{Palette, Pen};

const DOT_RADIUS: Coord = 2_750;

/// Half the side of the square that shows a label where its port is, if the port has no size.
const PIN_RADIUS: Coord = 1_500;

/// Some captions for each node or edge.
type Captions<'a, Owner> = IdVec<Owner, Vec<&'a Caption>>;

/// All that is painted. Its vectors run parallel to the graph's.
pub(super) struct Scene<'a> {
    pub graph: &'a Graph,
    pub notes: &'a Annotations,
    pub drawing: &'a Drawing,
    pub options: &'a WriteOptions,
    pub palette: Palette,
    /// The colour of the page, unless it stays unpainted.
    pub background: Option<Colour>,
    /// The page: everything painted, and the margin.
    pub frame: Rect,
    /// What is painted below the graph to explain an unfinished layout.
    pub guides: Vec<Mark<'static>>,
    /// Likewise, on top of the graph.
    pub markers: Vec<Mark<'static>>,
    pub nodes: IdVec<NodeId, NodeShape>,
    pub edges: IdVec<EdgeId, EdgeShape>,
    /// `None` for a port that has neither a size nor a label.
    pub ports: IdVec<PortId, Option<Panel>>,
    pub labels: IdVec<LabelId, Option<Caption>>,
}

/// An edge as it is drawn.
pub(super) struct EdgeShape {
    /// Its corners, prolonged to the dot at a junction.
    pub route: Vec<Point>,
    /// The line between the bases of its arrowheads.
    pub outline: Vec<Step>,
    /// At its source and at its target.
    pub arrows: [Option<Arrow>; 2],
    /// The points at which it parts from other edges. No other edge lists them.
    pub forks: Vec<Point>,
    pub pen: Pen,
}

impl<'a> Scene<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        notes: &'a Annotations,
        drawing: &'a Drawing,
        options: &'a WriteOptions,
    ) -> Result<Scene<'a>, WriteError> {
        options.check()?;
        check_fit(graph, notes, drawing)?;
        let background = notes.attributes.get("bgcolor").and_then(|colour| Colour::parse(colour));
        let palette = match (options.theme, background) {
            (Theme::Light, Some(colour)) => Palette::on(colour.over(Palette::of(Theme::Light).background)),
            (theme, _) => Palette::of(theme),
        };
        let mut scene = Scene {
            graph,
            notes,
            drawing,
            options,
            palette,
            background: (!options.transparent).then_some(palette.background),
            frame: Rect::default(),
            guides: Vec::new(),
            markers: Vec::new(),
            nodes: IdVec::default(),
            edges: IdVec::default(),
            ports: IdVec::default(),
            labels: IdVec::default(),
        };
        let mut routes = drawing.routes.iter().map(|route| simplify(route.iter().copied())).collect();
        let is_junction = |node: NodeId| graph.nodes[node].junction && notes.nodes[node].text.is_empty();
        let junctions = graph.nodes.ids().filter(|&node| is_junction(node)).map(|node| (node, drawing.boxes[node]));
        let hubs = junctions::join(graph, &junctions.collect(), &mut routes);
        scene.edges = scene.edge_shapes(routes, &hubs);
        scene.nodes = scene.node_shapes(&hubs);
        scene.labels = graph.labels.ids().map(|label| scene.label_caption(label)).collect();
        scene.ports = scene.port_panels();
        scene.set_frame(drawing.bounds());
        Ok(scene)
    }

    /// Makes the page hold `content`, the thickest line around it, and the margin.
    pub(super) fn set_frame(&mut self, content: Option<Rect>) {
        let pens = self.nodes.iter().map(|node| node.panel.pen).chain(self.edges.iter().map(|edge| edge.pen));
        let overhang = pens.map(|pen| pen.width).max().unwrap_or(0) / 2;
        let margin = from_px(self.options.margin).max(overhang).max(from_px(0.5));
        self.frame = content.unwrap_or_default().inflated(margin);
    }

    /// Whether the input gives any edge an arrowhead.
    pub(super) fn is_directed(&self) -> bool {
        self.notes.edges.iter().any(|edge| edge.source_arrow || edge.target_arrow)
    }

    /// The characters of all text that is shown.
    pub(super) fn characters(&self) -> impl Iterator<Item = char> {
        let captions = self.nodes.iter().flat_map(NodeShape::captions).chain(self.labels.iter().flatten());
        captions.flat_map(|caption| &caption.lines).flat_map(|line| line.chars())
    }

    /// The labels outside each node, with those of its ports, and the labels of each edge.
    pub(super) fn labels_by_owner(&self) -> (Captions<'_, NodeId>, Captions<'_, EdgeId>) {
        let mut nodes: Captions<'_, NodeId> = IdVec::filled(Vec::new(), self.nodes.len());
        let mut edges: Captions<'_, EdgeId> = IdVec::filled(Vec::new(), self.edges.len());
        for (label, caption) in self.graph.labels.iter().zip(&self.labels) {
            match label.owner {
                LabelOwner::Node(node) => nodes[node].extend(caption),
                LabelOwner::Port(port) => nodes[self.graph.ports[port].node].extend(caption),
                LabelOwner::Edge(edge) => edges[edge].extend(caption),
            }
        }
        (nodes, edges)
    }

    fn edge_shapes(
        &self,
        routes: IdVec<EdgeId, Vec<Point>>,
        hubs: &BTreeMap<NodeId, Point>,
    ) -> IdVec<EdgeId, EdgeShape> {
        let pens: IdVec<EdgeId, Pen> = self.notes.edges.iter().map(|edge| self.palette.edge_pen(&edge.style)).collect();
        let is_shown = |edge: EdgeId| pens[edge].is_visible();
        let forks = junctions::forks(self.graph, hubs, &routes, is_shown);
        let mut hops = hops::crossings(&routes, |edge| self.options.hops && is_shown(edge));
        let shape = |(edge, route): (EdgeId, Vec<Point>)| {
            let (notes, pen) = (&self.notes.edges[edge], pens[edge]);
            let [from_hub, to_hub] = self.graph.edges[edge].ends().map(|end| hubs.get(&end.node));
            let wanted = [notes.source_arrow && from_hub.is_none(), notes.target_arrow && to_hub.is_none()];
            let arrows = Arrow::at_ends(&route, wanted, pen.width, &forks);
            hops[edge].retain(|point| !forks.contains_key(point));
            let is_rounded = |corner| self.options.rounded && !forks.contains_key(&corner);
            let outline = outline::outline(&route, arrows, &hops[edge], is_rounded);
            let is_own =
                |corner: &Point| forks.get(corner) == Some(&edge) && ![from_hub, to_hub].contains(&Some(corner));
            EdgeShape { forks: route.iter().copied().filter(is_own).collect(), route, outline, arrows, pen }
        };
        routes.ids().zip(routes).map(shape).collect()
    }

    fn node_shapes(&self, hubs: &BTreeMap<NodeId, Point>) -> IdVec<NodeId, NodeShape> {
        let mut clearance: IdVec<NodeId, Coord> = IdVec::filled(Coord::MAX, self.graph.nodes.len());
        let mut ink: IdVec<NodeId, Colour> = IdVec::filled(self.palette.edge, self.graph.nodes.len());
        for (ends, shape) in self.graph.edges.iter().zip(&self.edges) {
            for (end, tip) in ends.ends().into_iter().zip(shape.route.first().into_iter().chain(shape.route.last())) {
                let area = self.drawing.boxes[end.node];
                let inset = |axis: Axis| (tip[axis] - area.min()[axis]).min(area.max()[axis] - tip[axis]);
                clearance[end.node] = clearance[end.node].min(inset(Axis::X).max(inset(Axis::Y)).max(0));
                ink[end.node] = if shape.pen.is_visible() { shape.pen.colour } else { ink[end.node] };
            }
        }
        let shape = |node: NodeId| {
            let (area, notes) = (self.drawing.boxes[node], &self.notes.nodes[node]);
            match hubs.get(&node) {
                Some(&hub) if notes.style.line != Some(LineStyle::Invisible) => NodeShape::junction(hub, ink[node]),
                _ => NodeShape::boxed(area, notes, &self.palette, self.options.rounded, clearance[node]),
            }
        };
        Vec::from_iter(self.graph.nodes.ids()).into_par_iter().with_min_len(1024).map(shape).collect::<Vec<_>>().into()
    }

    fn port_panels(&self) -> IdVec<PortId, Option<Panel>> {
        let mut areas = self.drawing.ports.clone();
        for (label, caption) in self.graph.labels.iter().zip(&self.labels) {
            match label.owner {
                LabelOwner::Port(port) if caption.is_some() && areas[port].size() == Size::default() => {
                    areas[port] = areas[port].inflated(PIN_RADIUS);
                }
                _ => {}
            }
        }
        let panel = |(port, area): (&Port, Rect)| {
            let pen = self.nodes[port.node].panel.pen;
            let colour = if pen.is_visible() { pen.colour } else { self.palette.node_stroke };
            (area.width > 0 && area.height > 0).then(|| Panel::plain(area, colour))
        };
        self.graph.ports.iter().zip(areas).map(panel).collect()
    }

    fn label_caption(&self, label: LabelId) -> Option<Caption> {
        let notes = &self.notes.labels[label];
        let owner = match self.graph.labels[label].owner {
            LabelOwner::Edge(edge) => &self.notes.edges[edge].style,
            LabelOwner::Port(port) => &self.notes.nodes[self.graph.ports[port].node].style,
            LabelOwner::Node(node) => &self.notes.nodes[node].style,
        };
        let colour = palette::text_colour(palette::given(&notes.style.text_colour), self.palette.background);
        let font_size = notes.style.font_size.unwrap_or(FONT_SIZE);
        Caption::fitted(&notes.text, self.drawing.labels[label], font_size, colour)
            .filter(|_| owner.line != Some(LineStyle::Invisible))
    }
}

fn check_fit(graph: &Graph, notes: &Annotations, drawing: &Drawing) -> Result<(), WriteError> {
    let check = |kind, [nodes, edges, ports, labels]: [usize; 4]| {
        let counts = [
            ("nodes", nodes, graph.nodes.len()),
            ("edges", edges, graph.edges.len()),
            ("ports", ports, graph.ports.len()),
            ("labels", labels, graph.labels.len()),
        ];
        check_counts(kind, &counts)
    };
    check(Kind::Annotations, [notes.nodes.len(), notes.edges.len(), notes.ports.len(), notes.labels.len()])?;
    check_counts(Kind::Annotations, &[("groups", notes.groups.len(), graph.groups.len())])?;
    check(Kind::Drawing, [drawing.boxes.len(), drawing.routes.len(), drawing.ports.len(), drawing.labels.len()])
}
