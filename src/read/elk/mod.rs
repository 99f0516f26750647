//! ELK JSON. Each element's object is kept, so that fields unknown to us reach the output.

mod edges;
mod options;

use std::collections::{BTreeMap, HashMap, HashSet};

use orthopipe_schemas::{
    Annotations, Drawing, Graph, GroupId, LabelNotes, LabelOwner, NodeId, NodeNotes, Point, PortNotes, Size,
};

use super::attributes::Attributes;
use super::draft::{Draft, LabelDraft, NodeDraft, PortDraft, Position, Role};
use super::error::Parsed;
use super::limits;
use super::tree::Value;

pub(super) fn read(root: &Value<'_>) -> Parsed<Draft> {
    Reader::default().read(root)
}

/// A drawing as it stands. Containers are frames there, not boxes, unless an edge ends at them.
pub(super) fn read_drawing(root: &Value<'_>) -> Parsed<(Graph, Annotations, Drawing)> {
    let mut ends = HashSet::new();
    edges::collect_end_ids(root, &mut ends)?;
    Reader { drawn_ends: Some(ends), ..Reader::default() }.read(root)?.into_drawing(options::spacing(root)?)
}

#[derive(Default)]
struct Reader<'v, 'a> {
    draft: Draft,
    /// For a drawing, the ids that edges end at.
    drawn_ends: Option<HashSet<&'v str>>,
    /// The groups that the root of a flattened graph lists.
    listed_groups: HashMap<&'v str, GroupId>,
    /// The top left corner of each container.
    origins: HashMap<&'v str, Point>,
    /// The edges, which wait until all nodes are known.
    edges: Vec<(&'v Value<'a>, Frame)>,
}

/// What an element inherits from the node that holds it.
#[derive(Clone, Copy, Default)]
struct Frame {
    origin: Point,
    group: Option<GroupId>,
    shape_coords: Coords,
    edge_coords: Coords,
}

/// What coordinates are relative to.
#[derive(Clone, Copy, Default, PartialEq)]
enum Coords {
    #[default]
    Container,
    Parent,
    Root,
}

impl Frame {
    fn with_options_of(self, node: &Value<'_>) -> Frame {
        let coords = |ids, inherited| match options::option(node, ids).and_then(Value::scalar) {
            Some("CONTAINER") => Coords::Container,
            Some("PARENT") => Coords::Parent,
            Some("ROOT") => Coords::Root,
            _ => inherited,
        };
        let shape_coords = coords(options::SHAPE_COORDS, self.shape_coords);
        Frame { shape_coords, edge_coords: coords(options::EDGE_COORDS, self.edge_coords), ..self }
    }

    /// The point that the coordinates of the shapes in this frame start from.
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
        self.draft.title = root.maps("labels")?.first().and_then(|label| label.text("text")).unwrap_or("").into();
        self.draft.attributes = attributes(root)?;
        self.draft.elk = Some(root.to_json(&["children", "edges", "ports"])?);
        self.draft.direction = options::direction(root)?;
        self.origins.insert(root.optional_id("id")?, Point::default());
        self.read_listed_groups(root)?;
        self.contents(root, Frame::default().with_options_of(root))?;
        self.boundary_ports(root)?;
        for (edge, frame) in std::mem::take(&mut self.edges) {
            self.edge(edge, frame)?;
        }
        Ok(self.draft)
    }

    fn read_listed_groups(&mut self, root: &'v Value<'a>) -> Parsed<()> {
        // In other tools' files, `groups` may be anything.
        for group in root.maps("groups").unwrap_or_default() {
            let Some(id) = group.text("id") else { continue };
            let parent = group.text("parent").and_then(|parent| self.listed_groups.get(parent)).copied();
            let title = group.maps("labels").unwrap_or_default().first().and_then(|label| label.text("text"));
            let added = self.draft.add_group(parent, id, title.unwrap_or_default());
            self.draft.groups[added].1.elk = Some(group.to_json(&[])?);
            self.listed_groups.insert(id, added);
        }
        Ok(())
    }

    /// The root has no box, so each of its ports becomes a small one.
    fn boundary_ports(&mut self, root: &'v Value<'a>) -> Parsed<()> {
        for port in root.maps("ports")? {
            self.draft.warn("ports of the root graph are drawn as nodes", port.optional_id("id")?);
            self.node(port, Frame::default())?;
        }
        Ok(())
    }

    fn contents(&mut self, parent: &'v Value<'a>, frame: Frame) -> Parsed<()> {
        parent.maps("children")?.iter().try_for_each(|child| self.node(child, frame))?;
        self.edges.extend(parent.maps("edges")?.iter().map(|edge| (edge, frame)));
        Ok(())
    }

    fn node(&mut self, node: &'v Value<'a>, outer: Frame) -> Parsed<()> {
        let id_value = node.require("id", "node")?;
        let id = id_value.id()?;
        let corner = node.point()?.map(|point| limits::position(point + outer.shape_origin(), node.at)).transpose()?;
        let mut inner = Frame { origin: corner.unwrap_or(outer.origin), ..outer }.with_options_of(node);
        let (outside, inside): (Vec<_>, Vec<_>) =
            node.maps("labels")?.iter().partition(|label| options::is_outside(label, node));
        let lines = |labels: &[&Value<'_>]| labels.iter().filter_map(|l| l.text("text")).collect::<Vec<_>>().join("\n");
        let extent = [node.length("width")?, node.length("height")?];
        let role = match (node.maps("children")?, options::own_text(node, "junction")) {
            ([_, ..], _) => Role::Container,
            (_, Some("true")) => Role::Junction,
            _ => Role::Plain,
        };
        let is_bare = inside.is_empty() && outside.is_empty() && extent == [None; 2] && role != Role::Junction;
        let notes = NodeNotes {
            id: id.into(),
            text: if is_bare { id.into() } else { lines(&inside) },
            style: options::style(node, &mut self.draft)?,
            attributes: attributes(node)?,
            elk: Some(node.to_json(&["children", "edges", "ports"])?),
            ..NodeNotes::default()
        };
        if role == Role::Container {
            let group = self.draft.add_group(outer.group, id, &lines(&[&inside[..], &outside[..]].concat()));
            self.draft.groups[group].1.elk.clone_from(&notes.elk);
            self.origins.insert(id, inner.origin);
            inner.group = Some(group);
        }
        if role != Role::Container || self.has_box(node, id)? {
            let listed = options::own_text(node, "group").and_then(|group| self.listed_groups.get(group)).copied();
            let added = self.draft.add_node(NodeDraft {
                at: id_value.at,
                notes,
                extent,
                content: room_for(&inside)?,
                position: corner.map(Position::TopLeft),
                constraint: options::port_constraint(node)?,
                role,
                group: outer.group.or(listed),
            })?;
            outside
                .into_iter()
                .try_for_each(|label| self.label(label, LabelOwner::Node(added), inner.shape_origin()))?;
            node.maps("ports")?.iter().try_for_each(|port| self.port(port, added, inner))?;
        }
        self.contents(node, inner)
    }

    fn has_box(&self, container: &Value<'_>, id: &str) -> Parsed<bool> {
        let Some(ends) = &self.drawn_ends else { return Ok(true) };
        let mut ports = container.maps("ports")?.iter().filter_map(|port| port.text("id"));
        Ok(ends.contains(id) || ports.any(|port| ends.contains(port)))
    }

    fn port(&mut self, port: &Value<'_>, node: NodeId, frame: Frame) -> Parsed<()> {
        let corner = port.point()?.map(|point| point + frame.shape_origin());
        let draft = PortDraft {
            notes: PortNotes { id: port.optional_id("id")?.into(), elk: Some(port.to_json(&[])?) },
            size: Size::new(port.length("width")?.unwrap_or(0), port.length("height")?.unwrap_or(0)),
            side: options::port_side(port)?,
            index: options::port_index(port)?,
            position: corner.map(|corner| corner - frame.origin),
            ..PortDraft::new(node, "port")
        };
        let added = self.draft.add_port(draft, port.get("id").unwrap_or(port).at)?;
        let origin = Frame { origin: corner.unwrap_or(frame.origin), ..frame }.shape_origin();
        port.maps("labels")?.iter().try_for_each(|label| self.label(label, LabelOwner::Port(added), origin))
    }

    fn label(&mut self, label: &Value<'_>, owner: LabelOwner, origin: Point) -> Parsed<()> {
        let notes = LabelNotes {
            text: label.text("text").unwrap_or_default().into(),
            style: options::style(label, &mut self.draft)?,
            elk: Some(label.to_json(&[])?),
        };
        let extent = [label.length("width")?, label.length("height")?];
        let position = label.point()?.map(|point| point + origin);
        self.draft.add_label(owner, LabelDraft { notes, extent, position }, label.at)
    }
}

fn attributes(element: &Value<'_>) -> Parsed<BTreeMap<String, String>> {
    element.get("attributes").map_or(Ok(BTreeMap::new()), |table| Ok(Attributes::of(table, &[])?.rest()))
}

/// The size that `labels` say they need when stacked.
fn room_for(labels: &[&Value<'_>]) -> Parsed<Size> {
    let mut room = Size::default();
    for label in labels {
        room.width = room.width.max(label.length("width")?.unwrap_or(0));
        room.height += label.length("height")?.unwrap_or(0);
    }
    Ok(room)
}
