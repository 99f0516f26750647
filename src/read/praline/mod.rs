//! PRALINE's JSON: vertices with ports, and edges between any number of ports. An object is written out where
//! it first occurs, with an `@id`, and is that number from then on.

mod connector;
mod vertices;

use std::collections::{HashMap, HashSet};

use orthopipe_schemas::{Coord, EdgeNotes, End, GroupId, LabelOwner, NodeId, Point, Style};

use super::colour::{self, TRANSPARENT};
use super::draft::{Draft, LabelDraft};
use super::error::{Offset, Parsed, quoted};
use super::limits;
use super::tree::{Data, Value};

pub(super) fn read(root: &Value<'_>, draft: Draft) -> Parsed<Draft> {
    let mut reader = Reader { draft, ..Reader::default() };
    reader.index(root);
    let groups = reader.objects(root, "vertexGroups")?;
    reader.find_connectors(&groups)?;
    for vertex in reader.objects(root, "vertices")? {
        reader.vertex(vertex)?;
    }
    groups.into_iter().try_for_each(|group| reader.group(group, None, 0))?;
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
    /// The groups that become one box, by their place in the file.
    connectors: HashMap<Offset, connector::Connector<'v, 'a>>,
    /// The place of the connector that holds the vertex with each id.
    connector_of: HashMap<&'v str, Offset>,
    /// The box of each of those vertices, once it has been added.
    merged: HashMap<&'v str, NodeId>,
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

    fn group(&mut self, group: &'v Value<'a>, parent: Option<GroupId>, depth: usize) -> Parsed<()> {
        limits::nesting(depth, group.at)?;
        if !self.seen.insert(group.at) {
            return Ok(());
        }
        let members = group
            .list("containedVertices")?
            .iter()
            .map(|vertex| Ok(self.end(vertex)?.node))
            .collect::<Parsed<Vec<_>>>()?;
        let is_one_box = self.connectors.contains_key(&group.at)
            || (members.len() == 1
                && group.text("drawnFrame") == Some("false")
                && !group.list("portPairings")?.is_empty());
        let holder =
            if is_one_box && !self.draft.options.flatten { parent } else { Some(self.add_group(group, parent)?) };
        members.into_iter().for_each(|node| self.draft.nodes[node].group = holder);
        for pairing in group.maps("portPairings")? {
            let [first, second] = ["port0", "port1"].map(|key| self.end(pairing.require(key, "port pairing")?));
            match [first?, second?] {
                [End { node, port: Some(a) }, End { node: other, port: Some(b) }] if node == other && a != b => {
                    self.draft.rules.port_pairs.push([a, b])
                }
                _ => self.draft.warn(
                    "port pairings between two boxes are ignored: their ports need not line up",
                    group.optional_id("@id")?,
                ),
            }
        }
        if !is_one_box && !group.list("touchingPairs")?.is_empty() {
            self.draft.warn("touching pairs are ignored: their boxes keep their distance", group.optional_id("@id")?);
        }
        let inner = self.objects(group, "containedVertexGroups")?;
        inner.into_iter().try_for_each(|inner| self.group(inner, holder, depth + 1))
    }

    fn add_group(&mut self, group: &'v Value<'a>, parent: Option<GroupId>) -> Parsed<GroupId> {
        let title = self.labels(group, "labels")?.into_iter().next().unwrap_or_default();
        let added = self.draft.add_group(parent, group.optional_id("@id")?, &title.notes.text);
        let unseen = (group.text("drawnFrame") == Some("false")).then(|| TRANSPARENT.to_owned());
        let fill = group.get("shape").and_then(colour_of).or(unseen.clone());
        self.draft.groups[added].notes.style = Style { fill, stroke: unseen, ..title.notes.style };
        Ok(added)
    }

    fn end(&self, reference: &Value<'_>) -> Parsed<End> {
        let id = reference_id(reference)?;
        self.merged.get(id).map_or_else(|| self.draft.end(id, reference.at), |&node| Ok(End { node, port: None }))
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

/// The id of an object, or the id that refers to one.
fn reference_id<'v>(reference: &'v Value<'_>) -> Parsed<&'v str> {
    reference.get("@id").unwrap_or(reference).id()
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
