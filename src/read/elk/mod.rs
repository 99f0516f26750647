//! ELK JSON. Each element's object is kept, so that fields unknown to us reach the output.

mod edges;
mod hints;
mod ids;
mod nodes;
mod options;
mod own;
mod parents;
mod ports;

use std::collections::{BTreeMap, HashMap, HashSet};

use orthopipe_schemas::{Coord, Drawing, GroupId, LabelNotes, NodeId, Point, PortId};

use super::Imported;
use super::attributes::Attributes;
use super::draft::{Draft, LabelDraft};
use super::error::Parsed;
use super::tree::Value;

pub(super) fn read(root: &Value<'_>, draft: Draft) -> Parsed<Draft> {
    Reader { draft, ..Reader::default() }.read(root)
}

/// A drawing as it stands. If groups are ignored, a container is a box only where an edge ends at it.
pub(super) fn read_drawing(root: &Value<'_>, draft: Draft) -> Parsed<(Imported, Drawing)> {
    let mut ends = HashSet::new();
    edges::collect_end_ids(root, &mut ends)?;
    let drawn_ends = draft.options.flatten.then_some(ends);
    let mut draft = Reader { draft, drawn_ends, is_drawing: true, ..Reader::default() }.read(root)?;
    let spacing = own::spacing(root)?;
    own::apply_records(root, &mut draft);
    if spacing.delta == 0 {
        // Another tool has promised no padding, as it has promised no spacing.
        draft.groups.iter_mut().for_each(|group| group.padding = [0; 4]);
    }
    draft.into_drawing(spacing)
}

#[derive(Default)]
struct Reader<'v, 'a> {
    draft: Draft,
    /// A drawing is to be checked, so none of its numbers may be overlooked.
    is_drawing: bool,
    /// For a drawing without frames, the ids that edges end at.
    drawn_ends: Option<HashSet<&'v str>>,
    /// The groups that the root of a flattened graph lists.
    listed_groups: HashMap<&'v str, GroupId>,
    /// The top left corner of the root and of each container.
    origins: HashMap<String, Point>,
    /// The ports by their node and id. Ids need not be unique beyond a node.
    ports: HashMap<(NodeId, String), PortId>,
    /// The edges, which wait until all nodes are known.
    edges: Vec<(&'v Value<'a>, Scope)>,
}

/// What an element inherits from the node that holds it.
#[derive(Clone, Copy, Default)]
struct Scope {
    origin: Point,
    group: Option<GroupId>,
    shape_coords: Coords,
    edge_coords: Coords,
    /// Whether a node without a position is at 0, 0, which ELK does not write: it is the only such among fixed ones.
    implies_origin: bool,
}

/// What coordinates are relative to.
#[derive(Clone, Copy, Default, PartialEq)]
enum Coords {
    #[default]
    Container,
    Parent,
    Root,
}

impl Scope {
    fn with_options_of(self, node: &Value<'_>) -> Scope {
        let coords = |ids, inherited| match options::option(node, ids).and_then(Value::scalar) {
            Some("CONTAINER") => Coords::Container,
            Some("PARENT") => Coords::Parent,
            Some("ROOT") => Coords::Root,
            _ => inherited,
        };
        let shape_coords = coords(ids::SHAPE_COORDS, self.shape_coords);
        Scope { shape_coords, edge_coords: coords(ids::EDGE_COORDS, self.edge_coords), ..self }
    }

    /// The point that the coordinates of the shapes in this scope start from.
    fn shape_origin(self) -> Point {
        if self.shape_coords == Coords::Root { Point::default() } else { self.origin }
    }
}

impl<'v, 'a> Reader<'v, 'a> {
    fn read(mut self, root: &'v Value<'a>) -> Parsed<Draft> {
        if !root.is_map() {
            return Err(root.fault("an ELK graph must be an object with `children` and `edges`"));
        }
        self.draft.id = root.optional_id("id")?.into();
        self.draft.title = self.labels_of(root).first().and_then(|label| label.text("text")).unwrap_or("").into();
        self.draft.styling.title = own::text(root, "title", &self.draft.title.clone(), &mut self.draft);
        self.draft.attributes = attributes(root)?;
        self.draft.elk = Some(root.to_json(&["children", "edges", "ports"])?);
        parents::apply_to_graph(root, &mut self.draft);
        self.origins.insert(root.optional_id("id")?.into(), Point::default());
        self.read_listed_groups(root)?;
        self.contents(root, Scope::default().with_options_of(root))?;
        self.boundary_ports(root)?;
        self.name_ports();
        own::apply_port_rules(root, &mut self.draft);
        for (edge, scope) in std::mem::take(&mut self.edges) {
            self.edge(edge, scope)?;
        }
        hints::apply(root, &mut self.draft)?;
        parents::warn_of_idle_layer_gap(&mut self.draft);
        Ok(self.draft)
    }

    /// The output of `--flatten` lists its groups, and stays flat.
    fn read_listed_groups(&mut self, root: &'v Value<'a>) -> Parsed<()> {
        // In other tools' files, `groups` may be anything.
        let is_ours = own::own_text(root, "delta").is_some();
        for group in root.maps("groups").ok().filter(|_| is_ours).unwrap_or_default() {
            let Some(id) = group.text("id") else { continue };
            let title = group.maps("labels").unwrap_or_default().first().and_then(|label| label.text("text"));
            let added = self.draft.add_group(self.listed_group(group), id, title.unwrap_or_default());
            self.draft.groups[added].notes.elk = Some(group.to_json(&[])?);
            self.listed_groups.insert(id, added);
            self.draft.options.flatten = true;
        }
        Ok(())
    }

    fn listed_group(&self, member: &Value<'_>) -> Option<GroupId> {
        self.listed_groups.get(own::own_text(member, "group")?).copied()
    }

    /// The root has no box, so each of its ports becomes a small one.
    fn boundary_ports(&mut self, root: &'v Value<'a>) -> Parsed<()> {
        for port in root.maps("ports")? {
            self.draft.warn("ports of the root graph are drawn as nodes", port.optional_id("id")?);
            self.node(port, Scope::default())?;
        }
        Ok(())
    }

    fn contents(&mut self, parent: &'v Value<'a>, scope: Scope) -> Parsed<()> {
        let children = parent.maps("children")?;
        let placed = children.iter().filter(|child| options::has_position(child)).count();
        let implies_origin = self.draft.rules.keeps_boxes && placed > 0 && placed + 1 == children.len();
        children.iter().try_for_each(|child| self.node(child, Scope { implies_origin, ..scope }))?;
        self.edges.extend(parent.maps("edges")?.iter().map(|edge| (edge, scope)));
        Ok(())
    }

    /// As in ELK, what is no label is overlooked.
    fn labels_of<'e, 't>(&mut self, element: &'e Value<'t>) -> Vec<&'e Value<'t>> {
        if element.maps("labels").is_err() {
            let id = element.text("id").unwrap_or_default();
            self.draft.warn("`labels` is a list of objects with `text`; all else is ignored in", id);
        }
        element.list("labels").unwrap_or_default().iter().filter(|label| label.is_map()).collect()
    }

    /// The `width` and `height`. As in ELK, one that makes no sense counts as not given.
    fn extent(&mut self, element: &Value<'_>) -> Parsed<[Option<Coord>; 2]> {
        let mut length = |name| match self.is_drawing {
            true => element.length(name),
            false => self.draft.within_limits(element.number_at(name), |number| number.length()),
        };
        Ok([length("width")?, length("height")?])
    }

    /// Likewise, the `x` and `y`.
    fn corner(&mut self, element: &Value<'_>) -> Parsed<Option<Point>> {
        if self.is_drawing { element.point() } else { self.draft.lenient_point(element.coordinates()) }
    }

    fn label(&mut self, label: &Value<'_>, origin: Point) -> Parsed<LabelDraft> {
        options::warn_of_unfollowed(label, &mut self.draft);
        let notes = LabelNotes {
            text: label.text("text").unwrap_or_default().into(),
            style: own::style(label, &mut self.draft)?,
            elk: Some(label.to_json(&[])?),
        };
        let extent = self.extent(label)?;
        let position = self.corner(label)?.map(|point| point + origin);
        let formatted = own::text(label, "text", &notes.text, &mut self.draft);
        let mut label = LabelDraft { notes, extent, position, ..LabelDraft::default() };
        formatted.into_iter().for_each(|text| label.set_text(text));
        Ok(label)
    }
}

fn attributes(element: &Value<'_>) -> Parsed<BTreeMap<String, String>> {
    element.get("attributes").map_or(Ok(BTreeMap::new()), |table| Ok(Attributes::of(table, &[])?.rest()))
}
