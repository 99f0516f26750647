//! The scene: a drawing with every colour, arrowhead, dot and line of text decided, and no format in mind.

mod arrow;
mod caption;
mod colour;
mod edge;
mod hops;
#[cfg(any(feature = "cli", feature = "raster"))]
mod hotspots;
mod inside;
mod junctions;
mod labels;
mod line;
mod link;
mod marks;
mod node;
mod palette;

use std::collections::BTreeMap;

use orthopipe_schemas::{
    Annotations, Axis, Constraints, Coord, Drawing, EdgeId, Graph, IdVec, LabelId, LabelOwner, LineStyle, NodeId,
    Outlines, Point, Port, PortId, Rect, Rules, Run, Size, Styling, from_px,
};
use rayon::prelude::*;

use super::content::Content;
use super::tree::Tree;
use super::{Theme, WriteError, WriteOptions};
pub(super) use arrow::Arrow;
pub(super) use caption::{Caption, LEGIBLE};
pub(super) use colour::Colour;
pub(super) use edge::DrawnEdge;
pub(super) use junctions::stretch;
pub(super) use labels::place_at;
pub(super) use line::{nearest_in, towards};
pub(super) use link::Link;
pub(crate) use link::safe_link;
pub(super) use marks::{Mark, Panel, Picture, splines};
pub(super) use node::DrawnNode;
pub(super) use palette::{Palette, Pen};

const DOT_RADIUS: Coord = 2_750;

/// Half the side of the square that shows a label where its port is, if the port has no size.
const PIN_RADIUS: Coord = 1_500;

/// All that is painted. Its vectors run parallel to the graph's.
pub(super) struct Scene<'a> {
    pub graph: &'a Graph,
    pub notes: &'a Annotations,
    pub rules: &'a Rules,
    pub outlines: &'a Outlines,
    pub styling: &'a Styling,
    pub constraints: &'a Constraints,
    pub drawing: &'a Drawing,
    pub tree: Tree,
    pub options: &'a WriteOptions,
    pub palette: Palette,
    /// The colour of the page, unless it stays unpainted.
    pub background: Option<Colour>,
    /// The page: everything painted, and the margin.
    pub page: Rect,
    /// What is painted below the graph to explain an unfinished layout.
    pub guides: Vec<Mark<'static>>,
    /// Likewise, on top of the graph.
    pub markers: Vec<Mark<'static>>,
    pub nodes: IdVec<NodeId, DrawnNode<'a>>,
    pub edges: IdVec<EdgeId, DrawnEdge>,
    /// `None` for a port that has neither a size nor a label.
    pub ports: IdVec<PortId, Option<Panel>>,
    /// `None` for a label that shows nothing, and for a title, which its frame holds.
    pub labels: IdVec<LabelId, Option<Caption>>,
    pub title: Option<Caption>,
    /// The colour that is seen inside each node.
    grounds: IdVec<NodeId, Colour>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(content: &'a Content<'_>, options: &'a WriteOptions) -> Result<Scene<'a>, WriteError> {
        options.check()?;
        content.check_fit()?;
        let (graph, notes, drawing) = (content.graph, &*content.notes, &*content.drawing);
        let background = notes.attributes.get("bgcolor").and_then(|colour| Colour::parse(colour));
        let palette = match (options.theme, background) {
            (Theme::Light, Some(colour)) => Palette::on(colour.over(Palette::of(Theme::Light).background)),
            (theme, _) => Palette::of(theme),
        };
        let mut scene = Scene {
            graph,
            notes,
            rules: &content.rules,
            outlines: &content.outlines,
            styling: &content.styling,
            constraints: &content.constraints,
            drawing,
            tree: Tree::new(graph, &content.nesting),
            options,
            palette,
            background: (!options.transparent).then_some(palette.background),
            page: Rect::default(),
            guides: Vec::new(),
            markers: Vec::new(),
            nodes: IdVec::default(),
            edges: IdVec::default(),
            ports: IdVec::default(),
            labels: IdVec::default(),
            title: None,
            grounds: IdVec::filled(palette.background, graph.nodes.len()),
        };
        for node in scene.tree.outside_in() {
            scene.grounds[node] = scene.fill(node).over(scene.ground(scene.tree.parent(node)));
        }
        scene.labels = graph.labels.ids().map(|label| scene.label_caption(label)).collect();
        let mut routes = scene.routes_between_outlines();
        let is_junction = |node: NodeId| graph.nodes[node].junction && notes.nodes[node].text.is_empty();
        let junctions = graph.nodes.ids().filter(|&node| is_junction(node)).map(|node| (node, drawing.boxes[node]));
        let hubs = junctions::join(graph, &junctions.collect(), &mut routes);
        scene.edges = scene.drawn_edges(routes, &hubs);
        scene.nodes = scene.drawn_nodes(&hubs);
        for frame in &content.nesting.frames {
            scene.nodes[frame.node].caption = scene.take_title(frame);
        }
        scene.ports = scene.port_panels();
        scene.set_page(drawing.bounds());
        Ok(scene)
    }

    /// The fingerprint by which a later run tells what has changed.
    pub(super) fn fingerprint(&self) -> String {
        crate::fingerprint::Fingerprint::of(self.graph, self.notes, self.rules, self.outlines, self.constraints)
            .to_string()
    }

    /// Makes the page hold `content`, the title, the thickest line around them, and the margin.
    pub(super) fn set_page(&mut self, content: Option<Rect>) {
        let content = content.unwrap_or_default();
        self.title = self.title_caption(content);
        let content = self.title.as_ref().map_or(content, |title| content.union(title.area));
        let pens = self.nodes.iter().map(|node| node.panel.pen).chain(self.edges.iter().map(|edge| edge.pen));
        let overhang = (pens.map(|pen| pen.width).max().unwrap_or(0) / 2).max(from_px(0.5));
        let asked = self.rules.padding.filter(|_| self.options.margin == WriteOptions::default().margin);
        let margins = asked.unwrap_or([from_px(self.options.margin); 4]);
        let [north, east, south, west] = margins.map(|margin| margin.max(overhang));
        self.page = Rect::between(content.min() - Point::new(west, north), content.max() + Point::new(east, south));
    }

    /// Whether edges are directed unless they say otherwise: as the input says, or else if any has an arrowhead.
    pub(super) fn is_directed(&self) -> bool {
        let has_arrows = || self.notes.edges.iter().any(|edge| edge.source_arrow || edge.target_arrow);
        self.styling.directed.unwrap_or_else(has_arrows)
    }

    /// The input's id of the node, port or edge.
    pub(super) fn owner_id(&self, owner: LabelOwner) -> &'a str {
        match owner {
            LabelOwner::Node(node) => &self.notes.nodes[node].id,
            LabelOwner::Port(port) => &self.notes.ports[port].id,
            LabelOwner::Edge(edge) => &self.notes.edges[edge].id,
        }
    }

    /// All text that is shown.
    pub(super) fn captions(&self) -> impl Iterator<Item = &Caption> {
        self.nodes.iter().flat_map(DrawnNode::captions).chain(self.labels.iter().flatten()).chain(&self.title)
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = &Run> {
        self.captions().flat_map(|caption| caption.text.runs())
    }

    pub(super) fn characters(&self) -> impl Iterator<Item = char> {
        self.runs().flat_map(|run| run.text.chars())
    }

    /// The colour that is seen inside `node`, or on the page.
    pub(super) fn ground(&self, node: Option<NodeId>) -> Colour {
        node.map_or(self.palette.background, |node| self.grounds[node])
    }

    /// The colour that is seen at `point`, which lies in no box but those of the nodes `near` it and their frames.
    fn ground_at(&self, point: Point, near: &[NodeId; 2]) -> Colour {
        let holds = |node: &NodeId| self.drawing.boxes[*node].contains(point);
        let innermost = |&node: &NodeId| [node].into_iter().chain(self.tree.ancestors(node)).find(holds);
        self.ground(near.iter().filter_map(innermost).max_by_key(|&node| self.tree.depth(node)))
    }

    fn drawn_nodes(&self, hubs: &BTreeMap<NodeId, Point>) -> IdVec<NodeId, DrawnNode<'a>> {
        let mut clearance: IdVec<NodeId, Coord> = IdVec::filled(Coord::MAX, self.graph.nodes.len());
        let mut ink: IdVec<NodeId, Colour> = IdVec::filled(self.palette.edge, self.graph.nodes.len());
        for (ends, edge) in self.graph.edges.iter().zip(&self.edges) {
            for (end, tip) in ends.ends().into_iter().zip(edge.route.first().into_iter().chain(edge.route.last())) {
                let area = self.drawing.boxes[end.node];
                let inset = |axis: Axis| (tip[axis] - area.min()[axis]).min(area.max()[axis] - tip[axis]);
                clearance[end.node] = clearance[end.node].min(inset(Axis::X).max(inset(Axis::Y)).max(0));
                ink[end.node] = if edge.pen.is_visible() { edge.pen.colour } else { ink[end.node] };
            }
        }
        let drawn = |node: NodeId| match hubs.get(&node) {
            Some(&hub) if self.notes.nodes[node].style.line != Some(LineStyle::Invisible) => {
                DrawnNode::junction(hub, ink[node])
            }
            _ => self.drawn_node(node, clearance[node]),
        };
        Vec::from_iter(self.graph.nodes.ids()).into_par_iter().with_min_len(1024).map(drawn).collect::<Vec<_>>().into()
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
}
