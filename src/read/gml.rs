//! GML, with the `graphics` that yEd and OGDF write.

use std::collections::HashMap;

use orthopipe_schemas::{Axis, Coord, GroupId, NodeId, Style};

use super::attributes::{Attributes, line_style};
use super::draft::{Draft, Position, Role};
use super::error::{Fault, Parsed, quoted};
use super::tree::Value;
use super::{colour, limits, markup};

pub(super) fn read(root: &Value<'_>, mut draft: Draft) -> Parsed<Draft> {
    let mut graphs = root.members().filter(|(key, value)| key.eq_ignore_ascii_case("graph") && value.is_map());
    let (_, graph) = graphs.next().ok_or_else(|| Fault::at(0, "expected `graph [`"))?;
    if graphs.next().is_some() {
        draft.warn("only the first of the file's graphs is read", "");
    }
    if root.get("rootcluster").is_some() {
        draft.warn("OGDF's clusters are ignored; their nodes and edges are drawn", "");
    }
    let attributes = Attributes::of(graph, &["node", "edge", "directed", "multigraph"])?;
    (draft.title, draft.attributes) = (attributes.title(), attributes.rest());
    let nodes = graph.all("node").map(|node| Ok((add_node(&mut draft, node)?, node))).collect::<Parsed<Vec<_>>>()?;
    add_groups(&mut draft, &nodes)?;
    let directed = graph.text("directed") == Some("1");
    graph.all("edge").try_for_each(|edge| add_edge(&mut draft, edge, directed))?;
    Ok(draft)
}

fn add_node(draft: &mut Draft, element: &Value<'_>) -> Parsed<NodeId> {
    let id = element.require("id", "node")?;
    let attributes = Attributes::of(element, &["id", "graphics", "LabelGraphics", "isGroup", "gid"])?;
    let mut node = attributes.into_node(id.id()?, id.at, draft)?;
    if let Some(graphics) = element.get("graphics") {
        node.extent = [graphics.length("w")?.or(node.extent[0]), graphics.length("h")?.or(node.extent[1])];
        node.position = graphics.point()?.map(Position::Centre).or(node.position);
        let style = &mut node.notes.style;
        style.fill = draft.colour(graphics.text("fill"), colour::css).filter(|_| graphics.text("hasFill") != Some("0"));
        style.stroke = draft.colour(graphics.text("outline"), colour::css);
        style.line = graphics.text("outlineStyle").and_then(line_style);
        style.rounded = matches!(graphics.text("type"), Some("roundrectangle" | "ellipse" | "oval"));
    }
    let label = element.all("LabelGraphics").next();
    node.notes.text = markup::yed_text(label.and_then(|label| label.text("text")).unwrap_or(&node.notes.text));
    add_text_style(&mut node.notes.style, label, draft)?;
    if element.text("isGroup") == Some("1") {
        node.role = Role::Container;
    }
    draft.add_node(node)
}

fn add_text_style(style: &mut Style, label: Option<&Value<'_>>, draft: &mut Draft) -> Parsed<()> {
    let Some(label) = label else { return Ok(()) };
    style.text_colour = draft.colour(label.text("color"), colour::css);
    style.font_size = label.get("fontSize").map(|size| size.number("fontSize").font_size()).transpose()?;
    Ok(())
}

/// yEd marks a group node with `isGroup`, and its members with `gid`.
fn add_groups(draft: &mut Draft, nodes: &[(NodeId, &Value<'_>)]) -> Parsed<()> {
    let mut groups: HashMap<NodeId, GroupId> = HashMap::new();
    for &(node, _) in nodes {
        if draft.nodes[node].role == Role::Container {
            groups.insert(node, draft.add_group_framed_by(node));
        }
    }
    for (node, element) in nodes.iter().filter(|_| !groups.is_empty()) {
        let Some(gid) = element.get("gid") else { continue };
        let id = gid.id()?;
        let group = draft.find(id).and_then(|end| groups.get(&end.node)).copied();
        let group = group.ok_or_else(|| gid.fault(format!("no group has the id {}", quoted(id))))?;
        draft.nodes[*node].group = Some(group);
        let Some(&inner) = groups.get(node) else { continue };
        draft.groups[inner].parent = Some(group);
        // A cycle counts as endless nesting.
        let mut outwards = (1..).zip(std::iter::successors(Some(group), |&outer| draft.groups[outer].parent));
        outwards.try_for_each(|(depth, _)| limits::nesting(depth, gid.at))?;
    }
    Ok(())
}

fn add_edge(draft: &mut Draft, element: &Value<'_>, directed: bool) -> Parsed<()> {
    let [source, target] = ["source", "target"].map(|key| {
        let end = element.require(key, "edge")?;
        draft.end(end.id()?, end.at)
    });
    let attributes = Attributes::of(element, &["id", "source", "target", "graphics", "LabelGraphics", "edgeAnchor"])?;
    let (mut notes, mut label) = attributes.into_edge(element.optional_id("id")?, directed, draft);
    let label_graphics = element.all("LabelGraphics").next();
    label.notes.text =
        markup::yed_text(label_graphics.and_then(|label| label.text("text")).unwrap_or(&label.notes.text));
    add_text_style(&mut label.notes.style, label_graphics, draft)?;
    let mut points = Vec::new();
    if let Some(graphics) = element.get("graphics") {
        notes.style.stroke = draft.colour(graphics.text("fill"), colour::css);
        notes.style.line = graphics.text("style").or(graphics.text("stipple")).and_then(line_style);
        notes.style.line_width = graphics.length("width")?;
        let heads = ["sourceArrow", "targetArrow"].map(|key| graphics.text(key).map(|head| head != "none"));
        [notes.source_arrow, notes.target_arrow] = match graphics.text("arrow") {
            Some(arrow) => [matches!(arrow, "first" | "both"), matches!(arrow, "last" | "both")],
            None if heads == [None; 2] => [false, directed],
            None => heads.map(|head| head == Some(true)),
        };
        for point in graphics.all("Line").flat_map(|line| line.all("point")) {
            points.extend(point.point()?);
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
    let edge = draft.add_labelled_edge(ends, (notes, label), element.at)?;
    draft.route_between_centres(edge, points);
    Ok(())
}
