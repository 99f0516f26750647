//! PRALINE's JSON: vertices with ports, and edges between any number of ports. An object is written out where
//! it first occurs, with an `@id`, and is that number from then on.

use std::collections::{HashMap, HashSet};

use orthopipe_schemas::{
    Coord, EdgeNotes, End, GroupId, LabelOwner, NodeId, NodeNotes, Point, PortConstraint, Side, Size, Style,
};

use super::colour;
use super::draft::{Draft, LabelDraft, NodeDraft, PortDraft, Position};
use super::error::{Offset, Parsed, quoted};
use super::limits;
use super::tree::{Data, Value};

pub(super) fn read(root: &Value<'_>, draft: Draft) -> Parsed<Draft> {
    let mut reader = Reader { draft, ..Reader::default() };
    reader.index(root);
    for vertex in reader.objects(root, "vertices")? {
        reader.vertex(vertex)?;
    }
    for group in reader.objects(root, "vertexGroups")? {
        reader.group(group, None, 0)?;
    }
    for edge in reader.objects(root, "edges")? {
        reader.edge(edge)?;
    }
    if !root.list("edgeBundles")?.is_empty() {
        reader.draft.warn("edge bundles are ignored; their edges are drawn one by one", "");
    }
    Ok(reader.draft)
}

#[derive(Default)]
struct Reader<'v, 'a> {
    draft: Draft,
    by_id: HashMap<&'v str, &'v Value<'a>>,
    /// The groups and port groups that have been read, by their place in the file.
    seen: HashSet<Offset>,
}

impl<'v, 'a> Reader<'v, 'a> {
    fn index(&mut self, value: &'v Value<'a>) {
        self.by_id.extend(value.text("@id").map(|id| (id, value)));
        value.members().for_each(|(_, member)| self.index(member));
        if let Data::List(items) = &value.data {
            items.iter().for_each(|item| self.index(item));
        }
    }

    /// The objects in the list `key`, whether written out or referred to.
    fn objects(&self, owner: &'v Value<'a>, key: &str) -> Parsed<Vec<&'v Value<'a>>> {
        let resolve = |item: &'v Value<'a>| match item.scalar() {
            Some(id) => {
                self.by_id.get(id).copied().ok_or_else(|| item.fault(format!("nothing has the @id {}", quoted(id))))
            }
            None => Ok(item),
        };
        owner.list(key)?.iter().map(resolve).collect()
    }

    /// The text labels of `element` that are to be shown, from its label manager's list `key`.
    fn labels(&self, element: &'v Value<'a>, key: &str) -> Parsed<Vec<LabelDraft>> {
        let Some(manager) = element.get("labelManager") else { return Ok(Vec::new()) };
        let shown = self.objects(manager, key)?.into_iter().filter(|label| label.text("showLabel") != Some("false"));
        let texts = shown.filter_map(|label| Some((label, label.text("inputText")?)));
        texts
            .map(|(label, text)| {
                let size = label.get("font").and_then(|font| font.get("size"));
                let font_size = size.map(|size| size.number("a font's size").font_size()).transpose()?;
                Ok(LabelDraft::new(text, Style { font_size, text_colour: colour_of(label), ..Style::default() }))
            })
            .collect()
    }

    fn vertex(&mut self, vertex: &'v Value<'a>) -> Parsed<()> {
        let id = vertex.require("@id", "vertex")?;
        let labels = self.labels(vertex, "labels")?;
        let text = labels.iter().map(|label| &*label.notes.text).collect::<Vec<_>>().join("\n");
        let style = labels.first().map(|label| label.notes.style.clone()).unwrap_or_default();
        let style = Style { fill: vertex.get("shape").and_then(colour_of), ..style };
        let (corner, extent) = shape(vertex)?;
        let notes = NodeNotes { id: id.id()?.into(), text, style, ..NodeNotes::default() };
        let position = corner.map(Position::TopLeft);
        let node = self.draft.add_node(NodeDraft { at: id.at, notes, extent, position, ..NodeDraft::default() })?;
        self.ports(vertex, node, 0)
    }

    fn ports(&mut self, owner: &'v Value<'a>, node: NodeId, depth: usize) -> Parsed<()> {
        limits::nesting(depth, owner.at)?;
        for port in self.objects(owner, "portCompositions")? {
            if port.get("portCompositions").is_some() {
                self.draft.warn("port groups are ignored: their ports need not stay side by side", "");
                if self.seen.insert(port.at) {
                    self.ports(port, node, depth + 1)?;
                }
                continue;
            }
            let id = port.require("@id", "port")?;
            let [width, height] = shape(port)?.1.map(|length| length.unwrap_or(0));
            let mut sides = ["NORTH", "EAST", "SOUTH", "WEST"].into_iter().zip(Side::ALL);
            let side = sides.find(|(name, _)| port.text("orientationAtVertex") == Some(name)).map(|(_, side)| side);
            if side.is_some() {
                self.draft.nodes[node].constraint = Some(PortConstraint::FixedSide);
            }
            let mut draft = PortDraft { side, size: Size::new(width, height), ..PortDraft::new(node, "port") };
            draft.notes.id = id.id()?.into();
            let added = self.draft.add_port(draft, id.at)?;
            for label in self.labels(port, "labels")? {
                self.draft.add_label(LabelOwner::Port(added), label, port.at)?;
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &'v Value<'a>, parent: Option<GroupId>, depth: usize) -> Parsed<()> {
        limits::nesting(depth, group.at)?;
        if !self.seen.insert(group.at) {
            return Ok(());
        }
        let title = self.labels(group, "labels")?.into_iter().next().unwrap_or_default().notes.text;
        let added = self.draft.add_group(parent, group.optional_id("@id")?, &title);
        if !group.list("portPairings")?.is_empty() || !group.list("touchingPairs")?.is_empty() {
            self.draft.warn("port pairings and touching pairs are ignored: their ports and boxes need not line up", "");
        }
        for vertex in group.list("containedVertices")? {
            let node = self.end(vertex)?.node;
            self.draft.nodes[node].group = Some(added);
        }
        let inner = self.objects(group, "containedVertexGroups")?;
        inner.into_iter().try_for_each(|inner| self.group(inner, Some(added), depth + 1))
    }

    fn end(&self, reference: &Value<'_>) -> Parsed<End> {
        self.draft.end(reference.get("@id").unwrap_or(reference).id()?, reference.at)
    }

    fn edge(&mut self, edge: &'v Value<'a>) -> Parsed<()> {
        let ends = edge.list("ports")?.iter().map(|port| self.end(port)).collect::<Parsed<Vec<_>>>()?;
        let thickness = edge.get("thickness").and_then(|value| value.number("thickness").length().ok());
        let style =
            Style { stroke: colour_of(edge), line_width: thickness.filter(|&width| width > 0), ..Style::default() };
        let notes = EdgeNotes { id: edge.optional_id("@id")?.into(), style, ..EdgeNotes::default() };
        let owner = match ends[..] {
            [] => return Err(edge.fault("this edge has no `ports`")),
            [source, target] => {
                let added = self.draft.add_edge([source, target], notes, edge.at)?;
                let port = self.objects(edge, "ports")?[0];
                let start = shape(port)?.0.or_else(|| self.draft.centre(source.node));
                self.draft.edges[added].route = route(edge, start.unwrap_or_default())?;
                LabelOwner::Edge(added)
            }
            _ => LabelOwner::Node(self.draft.add_hyperedge([&ends[..1], &ends[1..]], notes, edge.at)?),
        };
        self.labels(edge, "innerLabels")?.into_iter().try_for_each(|label| self.draft.add_label(owner, label, edge.at))
    }
}

/// The top left corner and the extent of an element's shape. What is not set is `NaN`.
fn shape(element: &Value<'_>) -> Parsed<(Option<Point>, [Option<Coord>; 2])> {
    let [x, y, width, height] = ["xposition", "yposition", "width", "height"].map(|key| {
        let member = element.get("shape")?.members().find(|(name, _)| name.eq_ignore_ascii_case(key));
        member.map(|(_, value)| value.number(key)).filter(|number| number.text != "NaN")
    });
    let [x, y] = [x, y].map(|number| number.map(|number| number.position()).transpose());
    let [width, height] = [width, height].map(|number| number.map(|number| number.length()).transpose());
    Ok((x?.zip(y?).map(|(x, y)| Point::new(x, y)), [width?, height?]))
}

/// An element's colour, unless it is black, which PRALINE writes for "not set".
fn colour_of(element: &Value<'_>) -> Option<String> {
    let argb = u32::from_str_radix(element.get("color")?.text("argb")?, 16).ok()?;
    (argb != 0xFF00_0000).then(|| colour::hex(argb.rotate_left(8).to_be_bytes()))
}

/// The edge's paths one after the other, each turned to begin at its end nearer to where the route has got to.
fn route(edge: &Value<'_>, start: Point) -> Parsed<Vec<Point>> {
    let mut route: Vec<Point> = Vec::new();
    for path in edge.maps("paths")? {
        let points = path.get("startPoint").into_iter().chain(path.maps("bendPoints")?).chain(path.get("endPoint"));
        let mut points = points.filter_map(|point| point.point().transpose()).collect::<Parsed<Vec<_>>>()?;
        let reached = route.last().copied().unwrap_or(start);
        if points.last().map(|last| last.manhattan(reached)) < points.first().map(|first| first.manhattan(reached)) {
            points.reverse();
        }
        route.extend(points);
    }
    Ok(route)
}
