//! ELK's edges: the extended form with `sources`, `targets` and `sections`, and the primitive one.

use std::collections::HashSet;

use orthopipe_schemas::{EdgeNotes, End, GroupId, LabelOwner, NodeId, Point};

use super::{Coords, Reader, Scope, attributes, options, own};
use crate::read::draft::LabelDraft;
use crate::read::error::Parsed;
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
    match (edge.list(many)?, edge.get(port).filter(|id| id.scalar() != Some("")).or_else(|| edge.get(node))) {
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
    pub(super) fn edge(&mut self, edge: &Value<'_>, scope: Scope) -> Parsed<()> {
        options::warn_of_unfollowed(edge, &mut self.draft);
        let [source_arrow, target_arrow] = own::arrows(edge);
        let notes = EdgeNotes {
            id: self.draft.unused_edge_id(edge.optional_id("id")?),
            source_arrow,
            target_arrow,
            style: own::style(edge, &mut self.draft)?,
            attributes: attributes(edge)?,
            elk: Some(edge.to_json(GEOMETRY_KEYS)?),
        };
        let ends = [self.ends(edge, END_KEYS[0])?, self.ends(edge, END_KEYS[1])?];
        let origin = match scope.edge_coords {
            Coords::Container => {
                let named = edge.text("container").and_then(|id| self.origins.get(id));
                let implied = || self.origins.get(&self.draft.groups[self.container(&ends)?].notes.id);
                named.or_else(implied).copied().unwrap_or_default()
            }
            Coords::Parent => scope.origin,
            Coords::Root => Point::default(),
        };
        let at = edge.get("id").unwrap_or(edge).at;
        let owner = match [&ends[0][..], &ends[1][..]] {
            [&[source], &[target]] => {
                let added = self.draft.add_edge([source, target], notes, at)?;
                self.draft.edges[added].route = route(edge, origin)?;
                self.draft.edges[added].heads = own::heads(edge, &mut self.draft);
                self.draft.edges[added].end_lengths = own::end_lengths(edge, &mut self.draft);
                let parent = scope
                    .group
                    .and_then(|group| self.draft.groups[group].frame)
                    .filter(|_| !self.draft.options.flatten);
                self.draft.styling.edge_parents.extend(parent.map(|frame| (added, frame)));
                LabelOwner::Edge(added)
            }
            ends => LabelOwner::Node(self.draft.add_hyperedge(ends, notes, at)?),
        };
        for label in self.labels_of(edge) {
            let place = options::edge_label_place(label, edge).filter(|_| matches!(owner, LabelOwner::Edge(_)));
            let new = LabelDraft { place, ..self.label(label, origin)? };
            self.draft.add_label(owner, new, label.at)?;
        }
        Ok(())
    }

    /// The innermost group that holds all `ends`. A frame counts as holding itself, but for a loop.
    fn container(&self, ends: &[Vec<End>; 2]) -> Option<GroupId> {
        let nodes = || ends.iter().flatten().map(|end| end.node);
        let around = |node: NodeId| self.draft.outwards(self.draft.nodes[node].group);
        let holds =
            |group: GroupId, node| self.draft.groups[group].frame == Some(node) || around(node).any(|g| g == group);
        let deepest = nodes().max_by_key(|&node| around(node).count())?;
        around(deepest).find(|&group| nodes().all(|node| holds(group, node)))
    }

    /// As in ELK, the list of ends overrules the keys of the primitive form, and an unknown port is overlooked.
    fn ends(&mut self, edge: &Value<'_>, keys: [&str; 3]) -> Parsed<Vec<End>> {
        let (ids, draft) = (end_ids(edge, keys)?, &mut self.draft);
        let port = edge.get(keys[2]).filter(|id| id.scalar() != Some(""));
        let (Some(node), Some(port), []) = (edge.get(keys[1]), port, edge.list(keys[0])?) else {
            return ids.iter().map(|id| draft.end(id.id()?, id.at)).collect();
        };
        let (node, name) = (draft.end(node.id()?, node.at)?.node, port.id()?);
        let own = self.ports.get(&(node, name.into())).copied();
        if own.is_none() {
            draft.warn("edges at a port that their node lacks end at the node", name);
        }
        Ok(vec![End { node, port: own }])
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
