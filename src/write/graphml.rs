//! GraphML with the input's attributes, and with the geometry and the look in yEd's elements.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{EdgeId, LineStyle, NodeId, PX, Point, Rect, Style};

use super::number::Px;
use super::scene::{Caption, Colour, Pen, Scene, safe_link};
use super::xml::Escaped;

type Attributes = BTreeMap<String, String>;

/// The attributes that every node and edge may have, under the names that networkx and yEd look for.
const OWN_ATTRIBUTES: [&str; 3] = ["label", "url", "description"];

pub(super) struct Graphml<'a> {
    scene: &'a Scene<'a>,
    graph_keys: Keys<'a>,
    node_keys: Keys<'a>,
    edge_keys: Keys<'a>,
}

impl<'a> Graphml<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Graphml<'a> {
        Graphml {
            scene,
            graph_keys: Keys::new("graph", [&scene.notes.attributes].into_iter()),
            node_keys: Keys::new("node", scene.notes.nodes.iter().map(|node| &node.attributes)),
            edge_keys: Keys::new("edge", scene.notes.edges.iter().map(|edge| &edge.attributes)),
        }
    }

    fn node(&self, out: &mut Formatter<'_>, node: NodeId, outside: &[&Caption]) -> fmt::Result {
        let (notes, shape) = (&self.scene.notes.nodes[node], &self.scene.nodes[node]);
        let panel = shape.panel;
        write!(out, "<node id=\"{}\"><data key=\"node-graphics\"><y:ShapeNode>", Escaped(&notes.id))?;
        write!(out, "<y:Geometry{}/>", Area(panel.area))?;
        match panel.fill.is_visible() {
            true => write!(out, "<y:Fill color=\"{}\" transparent=\"false\"/>", panel.fill.hex_with_alpha())?,
            false => write!(out, "<y:Fill hasColor=\"false\" transparent=\"false\"/>")?,
        }
        write!(out, "<y:BorderStyle{}/>", Line(panel.pen))?;
        if let Some(caption) = &shape.caption {
            label(out, "NodeLabel", caption, panel.area.min(), "modelName=\"internal\" modelPosition=\"c\"")?;
        }
        for caption in shape.captions().skip(shape.caption.iter().len()).chain(outside.iter().copied()) {
            label(out, "NodeLabel", caption, panel.area.min(), ANYWHERE)?;
        }
        let outline = match panel.radius {
            _ if panel.is_dot() => "ellipse",
            0 => "rectangle",
            _ => "roundrectangle",
        };
        write!(out, "<y:Shape type=\"{outline}\"/></y:ShapeNode></data>")?;
        self.node_keys.data(out, &notes.text, &notes.style, &notes.attributes)?;
        writeln!(out, "</node>")
    }

    fn edge(&self, out: &mut Formatter<'_>, edge: EdgeId, labels: &[&Caption]) -> fmt::Result {
        let Scene { graph, notes, nodes, edges, options, .. } = self.scene;
        let (ends, shape) = (graph.edges[edge].ends(), &edges[edge]);
        let [source, target] = ends.map(|end| Escaped(&notes.nodes[end.node].id));
        let notes = &notes.edges[edge];
        write!(out, "<edge id=\"{}\" source=\"{source}\" target=\"{target}\">", Escaped(&notes.id))?;
        let [from, to] = ends.map(|end| nodes[end.node].panel.area);
        // yEd has no ports to draw, so the edge runs on to the box.
        let (start, bends, end) = match &shape.route[..] {
            [start, bends @ .., end] => (nearest(from, *start), bends, nearest(to, *end)),
            _ => (from.centre(), &[][..], to.centre()),
        };
        let [[sx, sy], [tx, ty]] = [start - from.centre(), end - to.centre()].map(|point| [Px(point.x), Px(point.y)]);
        write!(out, "<data key=\"edge-graphics\"><y:PolyLineEdge>")?;
        write!(out, "<y:Path sx=\"{sx}\" sy=\"{sy}\" tx=\"{tx}\" ty=\"{ty}\">")?;
        bends.iter().try_for_each(|bend| write!(out, "<y:Point x=\"{}\" y=\"{}\"/>", Px(bend.x), Px(bend.y)))?;
        let [source, target] = shape.arrows.map(|arrow| if arrow.is_some() { "standard" } else { "none" });
        write!(out, "</y:Path><y:LineStyle{}/><y:Arrows source=\"{source}\" target=\"{target}\"/>", Line(shape.pen))?;
        labels.iter().try_for_each(|caption| label(out, "EdgeLabel", caption, start, ANYWHERE))?;
        write!(out, "<y:BendStyle smoothed=\"{}\"/></y:PolyLineEdge></data>", options.rounded)?;
        self.edge_keys.data(out, "", &notes.style, &notes.attributes)?;
        writeln!(out, "</edge>")
    }
}

impl Display for Graphml<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Scene { graph, notes, .. } = self.scene;
        writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
        writeln!(
            out,
            "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\" xmlns:y=\"http://www.yworks.com/xml/graphml\" \
             xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:schemaLocation=\"\
             http://graphml.graphdrawing.org/xmlns http://www.yworks.com/xml/schema/graphml/1.1/ygraphml.xsd\">"
        )?;
        write!(out, "{}{}{}", self.graph_keys, self.node_keys, self.edge_keys)?;
        for owner in ["node", "edge"] {
            writeln!(out, "<key id=\"{owner}-graphics\" for=\"{owner}\" yfiles.type=\"{owner}graphics\"/>")?;
        }
        let id = Escaped(if notes.id.is_empty() { "G" } else { &notes.id });
        let kind = if self.scene.is_directed() { "directed" } else { "undirected" };
        write!(out, "<graph id=\"{id}\" edgedefault=\"{kind}\">")?;
        self.graph_keys.data(out, &notes.title, &Style::default(), &notes.attributes)?;
        writeln!(out)?;
        let (node_labels, edge_labels) = self.scene.labels_by_owner();
        graph.nodes.ids().try_for_each(|node| self.node(out, node, &node_labels[node]))?;
        graph.edges.ids().try_for_each(|edge| self.edge(out, edge, &edge_labels[edge]))?;
        writeln!(out, "</graph>\n</graphml>")
    }
}

/// The declared attributes of graphs, nodes or edges: a number and a type for each name.
struct Keys<'a> {
    owner: &'static str,
    declared: BTreeMap<&'a str, (usize, ValueType)>,
}

/// Each holds the values of those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ValueType {
    Long,
    Double,
    String,
}

impl ValueType {
    /// A number only where reading it as one loses nothing, as it would of `007`.
    fn of(value: &str) -> ValueType {
        let spells =
            |number: f64| number.is_finite() && [number.to_string(), format!("{number:?}")].contains(&value.into());
        match (value.parse::<i64>(), value.parse::<f64>()) {
            (Ok(number), _) if number.to_string() == value => ValueType::Long,
            (_, Ok(number)) if spells(number) => ValueType::Double,
            _ => ValueType::String,
        }
    }
}

impl<'a> Keys<'a> {
    fn new(owner: &'static str, elements: impl Iterator<Item = &'a Attributes>) -> Keys<'a> {
        let mut declared = BTreeMap::new();
        let given = elements.flatten().map(|(name, value)| (name.as_str(), ValueType::of(value)));
        for (name, value_type) in OWN_ATTRIBUTES.map(|name| (name, ValueType::String)).into_iter().chain(given) {
            let next = (declared.len(), value_type);
            let (_, widest) = declared.entry(name).or_insert(next);
            *widest = value_type.max(*widest);
        }
        Keys { owner, declared }
    }

    fn data(&self, out: &mut Formatter<'_>, text: &str, style: &Style, attributes: &Attributes) -> fmt::Result {
        let given = |name: &str| attributes.get(name).map(String::as_str);
        let own = [
            Some(text).filter(|text| !text.is_empty()).or(given("label")),
            style.url.as_deref().or(given("url")).and_then(safe_link),
            style.tooltip.as_deref().or(given("description")),
        ];
        let own = OWN_ATTRIBUTES.into_iter().zip(own).filter_map(|(name, value)| Some((name, value?)));
        let others = attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        own.chain(others.filter(|(name, _)| !OWN_ATTRIBUTES.contains(name))).try_for_each(|(name, value)| {
            // yEd shows a description as a tooltip.
            let guard = if name == "description" { html_guard(value) } else { "" };
            write!(out, "<data key=\"{}-{}\">{guard}{}</data>", self.owner, self.declared[name].0, Escaped(value))
        })
    }
}

impl Display for Keys<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.declared.iter().try_for_each(|(name, &(number, value_type))| {
            let (owner, name, kind) = (self.owner, Escaped(name), ["long", "double", "string"][value_type as usize]);
            writeln!(out, "<key id=\"{owner}-{number}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"{kind}\"/>")
        })
    }
}

const ANYWHERE: &str = "modelName=\"free\" modelPosition=\"anywhere\"";

fn label(out: &mut Formatter<'_>, element: &str, caption: &Caption, origin: Point, model: &str) -> fmt::Result {
    let (text, area) = (caption.text(), caption.extent());
    write!(
        out,
        "<y:{element} alignment=\"center\" fontFamily=\"DejaVu Sans\" fontSize=\"{}\" textColor=\"{}\" {model}{}>\
         {}{}</y:{element}>",
        (caption.font_size / PX).max(1),
        caption.colour,
        Area(Rect::new(area.min() - origin, area.size())),
        html_guard(&text),
        Escaped(&text)
    )
}

/// A space without width before text that yEd would otherwise render as HTML.
fn html_guard(text: &str) -> &'static str {
    if text.trim_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case("<html")) { "\u{200b}" } else { "" }
}

fn nearest(area: Rect, point: Point) -> Point {
    Point::new(point.x.min(area.max().x).max(area.x), point.y.min(area.max().y).max(area.y))
}

struct Area(Rect);

impl Display for Area {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let [x, y, width, height] = Px::of_rect(self.0);
        write!(out, " x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"")
    }
}

struct Line(Pen);

impl Display for Line {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let pen = self.0;
        let pattern = match pen.line {
            LineStyle::Dashed => "dashed",
            LineStyle::Dotted => "dotted",
            LineStyle::Solid | LineStyle::Invisible => "line",
        };
        let colour = if pen.is_visible() { pen.colour } else { Colour::NONE };
        write!(out, " color=\"{}\" type=\"{pattern}\" width=\"{}\"", colour.hex_with_alpha(), Px(pen.width))
    }
}
