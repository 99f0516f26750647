//! draw.io's XML. Edges are attached to their boxes or ports; fields, ports and labels move with their owners.

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{Axis, EdgeId, End, IdVec, NodeId, Point, PortId, Rect, Style};

use super::number::Px;
use super::scene::{Caption, Colour, Panel, Pen, Scene, safe_link};
use super::xml::{Escaped, UniqueNames, identifier};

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

    fn node(&self, out: &mut Formatter<'_>, node: NodeId) -> fmt::Result {
        let (id, shape) = (&self.nodes[node], &self.scene.nodes[node]);
        let mut cell = Cell::vertex(id, "1", &shape.panel, Point::default(), shape.caption.as_ref());
        cell.extras = Some(&self.scene.notes.nodes[node].style);
        cell.fmt(out)?;
        shape.cells.iter().enumerate().try_for_each(|(index, (panel, caption))| {
            let mut cell = Cell::vertex(&format!("{id}.{index}"), id, panel, shape.panel.area.min(), caption.as_ref());
            cell.style.push_str("part=1;movable=0;connectable=0;");
            cell.fmt(out)
        })
    }

    /// A vertex that moves with `node`.
    fn part(&self, id: &str, node: NodeId, panel: &Panel, caption: Option<&Caption>) -> Cell<'_> {
        Cell::vertex(id, &self.nodes[node], panel, self.scene.nodes[node].panel.area.min(), caption)
    }

    /// The cell that `end` is attached to, and its area.
    fn terminal(&self, end: End) -> (&str, Rect) {
        let port = end.port.and_then(|port| Some((self.ports[port].as_str(), self.scene.ports[port]?.area)));
        port.unwrap_or((&self.nodes[end.node], self.scene.nodes[end.node].panel.area))
    }

    fn edge(&self, out: &mut Formatter<'_>, edge: EdgeId, labels: &[&Caption]) -> fmt::Result {
        let (id, shape, options) = (&self.edges[edge], &self.scene.edges[edge], self.scene.options);
        let terminals = self.scene.graph.edges[edge].ends().map(|end| self.terminal(end));
        let (tips, bends) = match &shape.route[..] {
            [start, bends @ .., end] => ([*start, *end], bends),
            _ => (terminals.map(|(_, area)| area.centre()), &[][..]),
        };
        let mut style = format!("edgeStyle=orthogonalEdgeStyle;rounded={};arcSize=12;", u8::from(options.rounded));
        if options.hops {
            style.push_str("jumpStyle=arc;jumpSize=7;");
        }
        for (index, (way, end)) in [("exit", "start"), ("entry", "end")].into_iter().enumerate() {
            let area = terminals[index].1;
            let share = |axis: Axis| (tips[index] - area.min())[axis] as f64 / area.size()[axis].max(1) as f64;
            let [x, y] = Axis::BOTH.map(|axis| (share(axis) * 1e6).round() / 1e6);
            style += &format!("{way}X={x};{way}Y={y};{way}Perimeter=0;");
            style += &match shape.arrows[index] {
                Some(arrow) => format!("{end}Arrow=block;{end}Fill=1;{end}Size={};", Px(arrow.length() * 5 / 8)),
                None => format!("{end}Arrow=none;"),
            };
        }
        // Whatever belongs to the edge is placed from its start, which is at -1 along it.
        let offset = |to: Point| mx_point(to - tips[0], " as=\"offset\"");
        let points: String = bends.iter().map(|&bend| mx_point(bend, "")).collect();
        let label = labels.first().copied();
        let mut geometry = label.map_or(">".into(), |label| format!(" x=\"-1\">{}", offset(label.area.centre())));
        if !bends.is_empty() {
            geometry += &format!("<Array as=\"points\">{points}</Array>");
        }
        let cell = Cell {
            id: id.clone(),
            text: label.map(Caption::text).unwrap_or_default(),
            style: style + "jettySize=0;" + &pen_style(shape.pen) + &text_style(label),
            role: format!("edge=\"1\" parent=\"1\" source=\"{}\" target=\"{}\"", terminals[0].0, terminals[1].0),
            geometry: format!("<mxGeometry relative=\"1\" as=\"geometry\"{geometry}</mxGeometry>"),
            extras: Some(&self.scene.notes.edges[edge].style),
        };
        cell.fmt(out)?;
        let further = labels.iter().skip(1).map(|&label| (Panel::plain(label.area, Colour::NONE), Some(label)));
        further.chain(shape.dots().map(|dot| (dot, None))).enumerate().try_for_each(|(index, (panel, caption))| {
            let mut cell = Cell::vertex(&format!("{id}.{index}"), id, &panel, Point::default(), caption);
            let (width, height, offset) = (Px(panel.area.width), Px(panel.area.height), offset(panel.area.min()));
            cell.geometry = format!(
                "<mxGeometry x=\"-1\" width=\"{width}\" height=\"{height}\" relative=\"1\" as=\"geometry\">{offset}\
                 </mxGeometry>"
            );
            cell.fmt(out)
        })
    }
}

impl Display for Drawio<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Scene { graph, notes, ports, background, .. } = self.scene;
        let name = Escaped(if notes.title.is_empty() { "Page-1" } else { &notes.title });
        let background = background.map_or("none".into(), |colour| colour.to_string());
        writeln!(out, "<mxfile host=\"orthopipe\">\n<diagram id=\"drawing\" name=\"{name}\">")?;
        writeln!(out, "<mxGraphModel grid=\"0\" page=\"0\" math=\"0\" background=\"{background}\">\n<root>")?;
        writeln!(out, "<mxCell id=\"0\"/>\n<mxCell id=\"1\" parent=\"0\"/>")?;
        graph.nodes.ids().try_for_each(|node| self.node(out, node))?;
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

/// A vertex or an edge. Only `text` and `extras` hold users' text.
struct Cell<'a> {
    id: String,
    text: String,
    style: String,
    /// The attributes that say what it is and what it hangs on.
    role: String,
    geometry: String,
    /// Where its link and tooltip are.
    extras: Option<&'a Style>,
}

impl Cell<'_> {
    fn vertex(id: &str, parent: &str, panel: &Panel, origin: Point, caption: Option<&Caption>) -> Cell<'static> {
        let shape = match panel.radius {
            _ if panel.is_dot() => "ellipse;".into(),
            0 => "rounded=0;".into(),
            radius => format!("rounded=1;absoluteArcSize=1;arcSize={};", Px(2 * radius)),
        };
        let area = panel.area;
        let [x, y, width, height] = [area.x - origin.x, area.y - origin.y, area.width, area.height].map(Px);
        Cell {
            id: id.into(),
            text: caption.map(Caption::text).unwrap_or_default(),
            style: shape + &paint("fill", panel.fill) + &pen_style(panel.pen) + &text_style(caption),
            role: format!("vertex=\"1\" parent=\"{parent}\""),
            geometry: format!(
                "<mxGeometry x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" as=\"geometry\"/>"
            ),
            extras: None,
        }
    }
}

impl Display for Cell<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Cell { id, style, role, geometry, .. } = self;
        // With `html=0`, and without wrapping, draw.io shows a label as plain text.
        let (text, rest) = (Escaped(&self.text), format!("style=\"{style}html=0;\" {role}>{geometry}</mxCell>"));
        let link = self.extras.and_then(|style| safe_link(style.url.as_deref()?));
        let tooltip = self.extras.and_then(|style| style.tooltip.as_deref());
        if link.is_none() && tooltip.is_none() {
            return writeln!(out, "<mxCell id=\"{id}\" value=\"{text}\" {rest}");
        }
        write!(out, "<UserObject id=\"{id}\" label=\"{text}\"")?;
        if let Some(url) = link {
            write!(out, " link=\"{}\"", Escaped(url))?;
        }
        if let Some(tooltip) = tooltip {
            // A tooltip is always HTML.
            write!(out, " tooltip=\"{}\"", Escaped(&Escaped(tooltip).to_string()))?;
        }
        writeln!(out, "><mxCell {rest}</UserObject>")
    }
}

fn mx_point(point: Point, role: &str) -> String {
    format!("<mxPoint x=\"{}\" y=\"{}\"{role}/>", Px(point.x), Px(point.y))
}

fn paint(property: &str, colour: Colour) -> String {
    match colour.opacity() {
        _ if !colour.is_visible() => format!("{property}Color=none;"),
        Some(opacity) => format!("{property}Color={colour};{property}Opacity={:.0};", opacity * 100.0),
        None => format!("{property}Color={colour};"),
    }
}

fn pen_style(pen: Pen) -> String {
    if !pen.is_visible() {
        return paint("stroke", Colour::NONE);
    }
    let dashes = pen.dashes().map(|[dash, gap]| format!("dashed=1;fixDash=1;dashPattern={} {};", Px(dash), Px(gap)));
    format!("{}strokeWidth={};{}", paint("stroke", pen.colour), Px(pen.width), dashes.unwrap_or_default())
}

fn text_style(caption: Option<&Caption>) -> String {
    let style = |Caption { font_size, colour, .. }: &Caption| {
        let font_size = Px(*font_size);
        format!("fontFamily=DejaVu Sans,Verdana;fontSize={font_size};fontColor={colour};labelBackgroundColor=none;")
    };
    caption.map(style).unwrap_or_default()
}
