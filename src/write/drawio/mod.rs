//! draw.io's XML. Edges are attached to their boxes or ports; members, cells, ports and labels move with their owners.

mod anchors;
mod cell;
mod shapes;

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{ArrowSymbol, Axis, EdgeId, End, Form, IdVec, NodeId, PX, Point, PortId, Rect, Shape};

use super::number::Px;
use super::scene::{Arrow, Caption, Colour, Panel, Scene};
use super::xml::{Escaped, UniqueNames, identifier};
use anchors::{hung, title_style};
use cell::{Cell, mx_point, pen_style};
use shapes::Turn;
pub(super) use shapes::exact_marker;

pub(super) struct Drawio<'a> {
    scene: &'a Scene<'a>,
    nodes: IdVec<NodeId, String>,
    edges: IdVec<EdgeId, String>,
    ports: IdVec<PortId, String>,
}

impl<'a> Drawio<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Drawio<'a> {
        let mut names = UniqueNames::default();
        let mut name = |kind: &str, id: &str| names.claim(&format!("{kind}-{}", identifier(id)));
        Drawio {
            scene,
            nodes: scene.notes.nodes.iter().map(|node| name("node", &node.id)).collect(),
            edges: scene.notes.edges.iter().map(|edge| name("edge", &edge.id)).collect(),
            ports: scene.notes.ports.iter().map(|port| name("port", &port.id)).collect(),
        }
    }

    /// The id and the top left corner of `frame`, or of the page.
    fn parent(&self, frame: Option<NodeId>) -> (&str, Point) {
        frame.map_or(("1", Point::default()), |frame| (&self.nodes[frame], self.scene.nodes[frame].panel.area.min()))
    }

    fn node(&self, out: &mut Formatter<'_>, node: NodeId) -> fmt::Result {
        let (id, drawn) = (&self.nodes[node], &self.scene.nodes[node]);
        let ((parent, origin), mut panel) = (self.parent(self.scene.tree.parent(node)), drawn.panel);
        if matches!(drawn.shape.form, Form::Dot | Form::Bar) {
            panel.fill = panel.pen.colour;
        }
        let mut cell = Cell::vertex(id, parent, &panel, origin, drawn.caption.as_ref());
        cell.extras = Some(&self.scene.notes.nodes[node].style);
        // `--previous` needs the node's id, which that of the cell may spell otherwise.
        let own_id = &self.scene.notes.nodes[node].id;
        if id.strip_prefix("node-") != Some(own_id) {
            cell.role += &format!(" orthopipe=\"{}\"", Escaped(own_id));
        }
        if drawn.shape != Shape::BOX {
            cell.style += &shapes::style(drawn.shape, panel.area.size());
        }
        if drawn.is_frame {
            cell.style += "container=1;collapsible=0;";
            cell.style.extend(drawn.caption.as_ref().map(|title| title_style(panel.area, title)));
        }
        cell.fmt(out)?;
        let image = drawn.picture.map(|picture| {
            let mut cell = self.part(&format!("{id}.image"), node, &Panel::plain(picture.area, Colour::NONE), None);
            // A style cannot hold the semicolon of `;base64`, which draw.io puts back.
            let (media_type, data) = (picture.image.format.media_type(), Escaped(&picture.image.base64));
            cell.style += &format!("shape=image;image=data:{media_type},{data};");
            cell
        });
        let cells = drawn.cells.iter().zip(&self.scene.notes.nodes[node].fields).enumerate();
        let cells = cells.map(|(index, ((panel, caption), field))| Cell {
            extras: Some(&field.style),
            ..self.part(&format!("{id}.{index}"), node, panel, caption.as_ref())
        });
        cells.chain(image).try_for_each(|mut cell| {
            cell.style.push_str("part=1;movable=0;connectable=0;");
            cell.fmt(out)
        })
    }

    /// A vertex that moves with `node`.
    fn part<'c>(&self, id: &str, node: NodeId, panel: &Panel, caption: Option<&'c Caption>) -> Cell<'c> {
        let (parent, origin) = self.parent(Some(node));
        Cell::vertex(id, parent, panel, origin, caption)
    }

    /// The cell that `end` is attached to, its area, and how it is turned.
    fn terminal(&self, end: End) -> (&str, Rect, Turn) {
        let port =
            end.port.and_then(|port| Some((self.ports[port].as_str(), self.scene.ports[port]?.area, Turn::None)));
        let node = &self.scene.nodes[end.node];
        port.unwrap_or((&self.nodes[end.node], node.panel.area, Turn::of(node.shape)))
    }

    fn edge(&self, out: &mut Formatter<'_>, edge: EdgeId, labels: &[&Caption]) -> fmt::Result {
        let (id, drawn, options) = (&self.edges[edge], &self.scene.edges[edge], self.scene.options);
        let (parent, origin) = self.parent(self.scene.tree.container(&self.scene.graph.edges[edge]));
        let terminals = self.scene.graph.edges[edge].ends().map(|end| self.terminal(end));
        let (tips, bends) = match &drawn.route[..] {
            [start, bends @ .., end] => ([*start, *end], bends),
            _ => (terminals.map(|(_, area, _)| area.centre()), &[][..]),
        };
        let mut style = format!("edgeStyle=orthogonalEdgeStyle;rounded={};arcSize=12;", u8::from(options.rounded));
        if options.hops {
            style.push_str("jumpStyle=arc;jumpSize=7;");
        }
        for (index, (way, end)) in [("exit", "start"), ("entry", "end")].into_iter().enumerate() {
            let (_, area, turn) = terminals[index];
            let share = |axis: Axis| (tips[index] - area.min())[axis] as f64 / area.size()[axis].max(1) as f64;
            let [x, y] = turn.undone(Axis::BOTH.map(share)).map(|share| (share * 1e6).round() / 1e6);
            style += &format!("{way}X={x};{way}Y={y};{way}Perimeter=0;");
            style +=
                &drawn.arrows[index].as_ref().map_or(format!("{end}Arrow=none;"), |arrow| marker_style(end, arrow));
        }
        let route = [&tips[..1], bends, &tips[1..]].concat();
        let points: String = bends.iter().map(|&bend| mx_point(bend - origin, "")).collect();
        let label = labels.first().copied().filter(|label| label.place.is_none());
        let mut geometry = label.map_or(">".into(), |label| hung(&route, label.extent().centre(), Point::default()));
        if !bends.is_empty() {
            geometry += &format!("<Array as=\"points\">{points}</Array>");
        }
        let cell = Cell {
            id: id.clone(),
            caption: label,
            backing: label.map_or(Colour::NONE, |label| self.scene.backing_on_line(edge, label)),
            style: style + "jettySize=0;" + &pen_style(drawn.pen),
            role: format!("edge=\"1\" parent=\"{parent}\" source=\"{}\" target=\"{}\"", terminals[0].0, terminals[1].0),
            geometry: format!("<mxGeometry relative=\"1\" as=\"geometry\"{geometry}</mxGeometry>"),
            extras: Some(&self.scene.notes.edges[edge].style),
        };
        cell.fmt(out)?;
        let further =
            labels.iter().skip(label.iter().len()).map(|&label| (Panel::plain(label.area, Colour::NONE), Some(label)));
        further.chain(drawn.dots().map(|dot| (dot, None))).enumerate().try_for_each(|(index, (panel, caption))| {
            let mut cell = Cell::vertex(&format!("{id}.{index}"), id, &panel, Point::default(), caption);
            cell.backing = caption.map_or(Colour::NONE, |label| self.scene.backing_on_line(edge, label));
            let (area, centre) = (panel.area, panel.area.centre());
            let (width, height, place) = (Px(area.width), Px(area.height), hung(&route, centre, area.min() - centre));
            cell.geometry = format!(
                "<mxGeometry width=\"{width}\" height=\"{height}\" relative=\"1\" as=\"geometry\"{place}</mxGeometry>"
            );
            cell.fmt(out)
        })
    }
}

/// The style of `arrow` at the `start` or the `end` of its edge.
fn marker_style(end: &str, arrow: &Arrow) -> String {
    let (name, is_filled) = exact_marker(&arrow.head).unwrap_or_else(|| shapes::nearest_marker(&arrow.head));
    let size = match &arrow.head.parts[..] {
        [part] if part.hollow || part.symbol == ArrowSymbol::Diamond => arrow.length() * 7 / 8,
        _ => arrow.length().min(12 * PX) * 5 / 8,
    };
    format!("{end}Arrow={name};{end}Fill={};{end}Size={};", u8::from(is_filled), Px(size))
}

impl Display for Drawio<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Scene { graph, notes, ports, background, .. } = self.scene;
        let name = Escaped(if notes.title.is_empty() { "Page-1" } else { &notes.title });
        let background = background.map_or("none".into(), |colour| colour.to_string());
        writeln!(out, "<mxfile host=\"orthopipe\">\n<diagram id=\"drawing\" name=\"{name}\">")?;
        writeln!(out, "<mxGraphModel grid=\"0\" page=\"0\" math=\"0\" background=\"{background}\">\n<root>")?;
        writeln!(out, "<mxCell id=\"0\"/>\n<mxCell id=\"1\" parent=\"0\"/>")?;
        if let Some(title) = &self.scene.title {
            Cell::vertex("title", "1", &Panel::plain(title.area, Colour::NONE), Point::default(), Some(title))
                .fmt(out)?;
        }
        self.scene.tree.outside_in().try_for_each(|node| self.node(out, node))?;
        for (port, panel) in ports.entries().filter_map(|(port, panel)| Some((port, panel.as_ref()?))) {
            self.part(&self.ports[port], graph.ports[port].node, panel, None).fmt(out)?;
        }
        let (node_labels, edge_labels) = self.scene.labels_by_owner();
        for (node, captions) in node_labels.entries() {
            for (index, &caption) in captions.iter().enumerate() {
                let panel = Panel::plain(caption.area, Colour::NONE);
                self.part(&format!("{}.label{index}", self.nodes[node]), node, &panel, Some(caption)).fmt(out)?;
            }
        }
        graph.edges.ids().try_for_each(|edge| self.edge(out, edge, &edge_labels[edge]))?;
        writeln!(out, "</root>\n</mxGraphModel>\n</diagram>\n</mxfile>")
    }
}
