//! ELK's edges: the extended form with `sources`, `targets` and `sections`, and the primitive one.

use std::collections::HashSet;

use orthopipe_schemas::{EdgeNotes, End, LabelOwner, Point};

use super::{Coords, Frame, Reader, attributes, options};
use crate::read::error::{Parsed, quoted};
use crate::read::tree::Value;

/// The keys of an edge's start and end: extended, primitive, and the primitive form's port.
const END_KEYS: [[&str; 3]; 2] = [["sources", "source", "sourcePort"], ["targets", "target", "targetPort"]];

/// What the output writes anew.
const GEOMETRY_KEYS: &[&str] = &[
    "sections",
    "junctionPoints",
    "container",
    "source",
    "sourcePort",
    "sourcePoint",
    "target",
    "targetPort",
    "targetPoint",
    "bendPoints",
];

/// The ids at one end of `edge`.
fn end_ids<'v, 'a>(edge: &'v Value<'a>, [many, node, port]: [&str; 3]) -> Parsed<&'v [Value<'a>]> {
    match (edge.list(many)?, edge.get(port).or_else(|| edge.get(node))) {
        ([], Some(single)) => Ok(std::slice::from_ref(single)),
        ([], None) => Err(edge.fault(format!("this edge has no `{many}`"))),
        (listed, _) => Ok(listed),
    }
}

/// Gathers the ids that the edges in and below `node` end at.
pub(super) fn collect_end_ids<'v>(node: &'v Value<'_>, ids: &mut HashSet<&'v str>) -> Parsed<()> {
    for edge in node.maps("edges")? {
        for keys in END_KEYS {
            ids.extend(end_ids(edge, keys)?.iter().filter_map(|end| end.id().ok()));
        }
    }
    node.maps("children")?.iter().try_for_each(|child| collect_end_ids(child, ids))
}

impl Reader<'_, '_> {
    pub(super) fn edge(&mut self, edge: &Value<'_>, frame: Frame) -> Parsed<()> {
        let [source_arrow, target_arrow] = options::arrows(edge);
        let notes = EdgeNotes {
            id: edge.optional_id("id")?.into(),
            source_arrow,
            target_arrow,
            style: options::style(edge, &mut self.draft)?,
            attributes: attributes(edge)?,
            elk: Some(edge.to_json(GEOMETRY_KEYS)?),
        };
        let container = edge.text("container").and_then(|id| self.origins.get(id)).copied();
        let origin = match frame.edge_coords {
            Coords::Container => container.unwrap_or(frame.origin),
            Coords::Parent => frame.origin,
            Coords::Root => Point::default(),
        };
        let at = edge.get("id").unwrap_or(edge).at;
        let owner = match [&self.ends(edge, END_KEYS[0])?[..], &self.ends(edge, END_KEYS[1])?[..]] {
            [&[source], &[target]] => {
                let added = self.draft.add_edge([source, target], notes, at)?;
                self.draft.edges[added].route = route(edge, origin)?;
                LabelOwner::Edge(added)
            }
            ends => LabelOwner::Node(self.draft.add_hyperedge(ends, notes, at)?),
        };
        edge.maps("labels")?.iter().try_for_each(|label| self.label(label, owner, origin))
    }

    fn ends(&self, edge: &Value<'_>, keys: [&str; 3]) -> Parsed<Vec<End>> {
        let named_node = edge.get(keys[1]).map(|node| self.draft.end(node.id()?, node.at)).transpose()?;
        let resolve = |id: &Value<'_>| match self.draft.end(id.id()?, id.at)? {
            end if named_node.is_none_or(|named| named.node == end.node) => Ok(end),
            _ => Err(id.fault(format!("{} is not a port of this edge's `{}`", quoted(id.id()?), keys[1]))),
        };
        end_ids(edge, keys)?.iter().map(resolve).collect()
    }
}

/// The points of all sections in turn.
fn route(edge: &Value<'_>, origin: Point) -> Parsed<Vec<Point>> {
    let sections = edge.maps("sections")?.iter().map(|section| (section, ["startPoint", "endPoint"]));
    let mut route = Vec::new();
    for (section, [start, end]) in sections.chain([(edge, ["sourcePoint", "targetPoint"])]) {
        let (Some(start), Some(end)) = (section.get(start), section.get(end)) else { continue };
        for point in [start].into_iter().chain(section.maps("bendPoints")?).chain([end]) {
            route.push(point.point()?.unwrap_or_default() + origin);
        }
    }
    Ok(route)
}
