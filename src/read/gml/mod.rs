//! GML, with the `graphics` that yEd and OGDF write.

mod groups;

use orthopipe_schemas::{Arrowhead, Axis, Coord, LabelOwner, NodeId, Style};

use super::attributes::{Attributes, declare_members, line_style};
use super::colour;
use super::draft::{Draft, Position, Role};
use super::error::{Fault, Parsed};
use super::tree::Value;
use super::yed::{self, Label};

/// The keys that are no attributes.
const OF_GRAPH: &[&str] = &["node", "edge", "directed", "multigraph"];
const OF_NODE: &[&str] = &["id", "graphics", "LabelGraphics", "isGroup", "gid"];
const OF_EDGE: &[&str] = &["id", "source", "target", "graphics", "LabelGraphics", "edgeAnchor"];

pub(super) fn read(root: &Value<'_>, mut draft: Draft) -> Parsed<Draft> {
    let graphs = root.members().filter(|(key, value)| key.eq_ignore_ascii_case("graph") && value.is_map());
    let graphs: Vec<_> = graphs.map(|(_, graph)| graph).collect();
    if graphs.is_empty() {
        return Err(Fault::at(0, "expected `graph [`"));
    }
    let names: Vec<&str> =
        graphs.iter().map(|graph| graph.text("label").or(graph.text("name")).unwrap_or("")).collect();
    let graph = graphs[draft.choose_graph(&names)?];
    declare_members(&mut draft.styling.attribute_types.graph, graph, OF_GRAPH);
    let attributes = Attributes::with_lists(graph, OF_GRAPH)?;
    (draft.title, draft.attributes) = (attributes.title(), attributes.rest());
    let nodes = graph.all("node").map(|node| Ok((add_node(&mut draft, node)?, node))).collect::<Parsed<Vec<_>>>()?;
    draft.size_by_attributes();
    groups::add_groups(&mut draft, &nodes)?;
    root.get("rootcluster").map_or(Ok(()), |clusters| groups::add_clusters(&mut draft, clusters, None))?;
    let directed = graph.text("directed").is_some_and(|flag| !matches!(flag, "0" | "false" | ""));
    draft.styling.directed = Some(directed);
    graph.all("edge").try_for_each(|edge| add_edge(&mut draft, edge, directed))?;
    Ok(draft)
}

fn add_node(draft: &mut Draft, element: &Value<'_>) -> Parsed<NodeId> {
    let id = element.require("id", "node")?;
    declare_members(&mut draft.styling.attribute_types.nodes, element, OF_NODE);
    let attributes = Attributes::with_lists(element, OF_NODE)?;
    let mut node = attributes.into_node(id.id()?, id.at, draft);
    if let Some(graphics) = element.get("graphics") {
        node.extent = ["w", "h"].map(|key| draft.lenient(graphics.number_at(key), |number| number.length()));
        node.position = draft.lenient_point(graphics.coordinates())?.map(Position::Centre).or(node.position);
        let style = &mut node.notes.style;
        let fill = draft.colour(graphics.text("fill"), colour::css).filter(|_| graphics.text("hasFill") != Some("0"));
        style.fill = fill.or(style.fill.take());
        style.stroke = match graphics.text("hasOutline") {
            Some("0") => Some(colour::TRANSPARENT.into()),
            _ => draft.colour(graphics.text("outline"), colour::css),
        };
        let width = graphics.number_at("outlineWidth").or(graphics.number_at("lineWidth"));
        style.line_width = draft.lenient(width, |width| width.length());
        style.line = graphics.text("outlineStyle").and_then(line_style).or(style.line);
        if let Some(name) = graphics.text("customconfiguration").or(graphics.text("type")) {
            yed::apply_shape(name, &mut node, draft);
        }
    }
    let text = node.notes.text.clone();
    let outside = yed::apply_labels(&labels(element, &text, draft), &mut node);
    if element.text("isGroup") == Some("1") {
        node.role = Role::Container;
    }
    let added = draft.add_node(node)?;
    outside.into_iter().try_for_each(|label| draft.add_label(LabelOwner::Node(added), label, id.at))?;
    Ok(added)
}

/// The labels of `element`, whose `label` is `text`.
fn labels<'v>(element: &'v Value<'_>, text: &'v str, draft: &mut Draft) -> Vec<Label<'v>> {
    let mut labels = Vec::new();
    for graphics in element.all("LabelGraphics") {
        let word = |key| graphics.text(key).unwrap_or_default();
        let font_size = draft.lenient(graphics.number_at("fontSize"), |size| size.font_size());
        let own_text = graphics.text("text").or(labels.is_empty().then_some(text));
        let position = graphics.text("anchor").unwrap_or(word("position"));
        let is_compass = matches!(position, "n" | "ne" | "e" | "se" | "s" | "sw" | "w" | "nw");
        labels.push(Label {
            text: own_text.filter(|_| word("visible") != "0").unwrap_or_default(),
            style: Style {
                font_size,
                text_colour: draft.colour(graphics.text("color"), colour::css),
                ..Style::default()
            },
            font_name: word("fontName"),
            font_style: word("fontStyle"),
            is_underlined: word("underlineText") == "1",
            alignment: word("alignment"),
            model: if is_compass { "eight_pos" } else { "" },
            position,
            area: None,
        });
    }
    if labels.is_empty() { vec![Label { text, ..Label::default() }] } else { labels }
}

fn add_edge(draft: &mut Draft, element: &Value<'_>, directed: bool) -> Parsed<()> {
    let [source, target] = ["source", "target"].map(|key| {
        let end = element.require(key, "edge")?;
        draft.end(end.id()?, end.at)
    });
    declare_members(&mut draft.styling.attribute_types.edges, element, OF_EDGE);
    let attributes = Attributes::with_lists(element, OF_EDGE)?;
    let (mut notes, label) = attributes.into_edge(element.optional_id("id")?, directed, draft);
    let (mut points, mut heads) = (Vec::new(), [None, directed.then(Arrowhead::default)]);
    if let Some(graphics) = element.get("graphics") {
        notes.style.stroke = draft.colour(graphics.text("fill"), colour::css).or(notes.style.stroke);
        notes.style.line =
            graphics.text("style").or(graphics.text("stipple")).and_then(line_style).or(notes.style.line);
        notes.style.line_width = draft.lenient(graphics.number_at("width"), |width| width.length());
        let named = ["sourceArrow", "targetArrow"].map(|key| yed::arrowhead(graphics.text(key), draft));
        heads = match graphics.text("arrow") {
            _ if named != [None, None] => named,
            Some(arrow) => ["first", "last"].map(|end| (arrow == end || arrow == "both").then(Arrowhead::default)),
            None => heads,
        };
        for point in graphics.all("Line").flat_map(|line| line.all("point")) {
            points.extend(draft.lenient_point(point.coordinates())?);
        }
    }
    let ends = [source?, target?];
    // yEd lists the centres as the first and last point, and gives the true ends as fractions of the boxes.
    let last = points.len().saturating_sub(1);
    for (end, index, keys) in [(ends[0], 0, ["xSource", "ySource"]), (ends[1], last, ["xTarget", "yTarget"])] {
        let (Some(anchor), Some(point)) = (element.get("edgeAnchor"), points.get_mut(index)) else { continue };
        for ((axis, key), extent) in Axis::BOTH.into_iter().zip(keys).zip(draft.nodes[end.node].extent) {
            let fraction = anchor.text(key).and_then(|text| text.parse::<f64>().ok()).unwrap_or(0.0).clamp(-1.0, 1.0);
            point[axis] += (fraction * extent.unwrap_or(0) as f64 / 2.0).round() as Coord;
        }
    }
    let edge = draft.add_edge(ends, notes, element.at)?;
    draft.edges[edge].set_heads(heads);
    for label in labels(element, &label.notes.text, draft) {
        draft.add_label(LabelOwner::Edge(edge), label.of_edge(), element.at)?;
    }
    draft.route_between_centres(edge, points);
    Ok(())
}
