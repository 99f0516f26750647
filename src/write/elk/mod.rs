//! Flat ELK JSON, a line for each node and edge.
//!
//! An element that came from ELK JSON starts from its own object, so that fields we do not know survive.

mod labels;
mod object;

use orthopipe_schemas::{EdgeId, End, GroupId, IdVec, LabelOwner, NodeId, Point, PortId, Rect};
use serde_json::{Value, json};

use super::WriteError;
use super::number::Px;
use super::scene::Scene;
use labels::Labels;
use object::{Object, point};

/// What describes the nesting or the routes of the input, and no longer holds.
const STALE: [&str; 8] =
    ["children", "edges", "sections", "junctionPoints", "container", "sourcePoint", "targetPoint", "bendPoints"];

pub(super) fn document(scene: &Scene<'_>) -> Result<String, WriteError> {
    let Scene { graph, notes, .. } = scene;
    let mut writer = Writer {
        scene,
        labels: Labels::of(scene),
        ports_of: IdVec::filled(Vec::new(), graph.nodes.len()),
        node_ids: notes.nodes.iter().map(|node| Value::from(&*node.id)).collect(),
        port_ids: notes.ports.iter().map(|port| Value::from(&*port.id)).collect(),
    };
    for (port, declared) in graph.ports.entries() {
        writer.ports_of[declared.node].push(port);
    }
    let mut text = writer.root()?.into_value().to_string();
    text.pop();
    push_list(&mut text, "children", graph.nodes.ids().map(|node| writer.node(node)))?;
    push_list(&mut text, "edges", graph.edges.ids().map(|edge| writer.edge(edge)))?;
    text.push_str("}\n");
    Ok(text)
}

fn push_list(
    text: &mut String,
    key: &str,
    objects: impl Iterator<Item = Result<Object, WriteError>>,
) -> Result<(), WriteError> {
    text.push_str(&format!(",\n\"{key}\":["));
    for (index, object) in objects.enumerate() {
        text.push_str(if index == 0 { "\n" } else { ",\n" });
        text.push_str(&object?.into_value().to_string());
    }
    text.push_str("\n]");
    Ok(())
}

struct Writer<'a> {
    scene: &'a Scene<'a>,
    labels: Labels<'a>,
    ports_of: IdVec<NodeId, Vec<PortId>>,
    /// The ids as the input wrote them, which may be as numbers; known once the node is written.
    node_ids: IdVec<NodeId, Value>,
    port_ids: IdVec<PortId, Value>,
}

impl Writer<'_> {
    fn root(&self) -> Result<Object, WriteError> {
        let Scene { graph, notes, drawing, .. } = self.scene;
        let id = if notes.id.is_empty() { "root" } else { &notes.id };
        let mut root = Object::restored(&notes.elk, id, &STALE)?;
        let corner = drawing.bounds().unwrap_or_default().max();
        root.set_area(Rect::between(Point::default(), Point::new(corner.x.max(0), corner.y.max(0))));
        if notes.elk.is_none() {
            root.describe_title(&notes.title);
            root.describe_attributes(&notes.attributes);
            root.set_constant("elk.direction", graph.direction);
        }
        root.set_option("orthopipe.delta", Px(drawing.spacing.delta));
        root.set_option("orthopipe.constrained", drawing.spacing.constrained);
        if !graph.groups.is_empty() {
            root.set("groups", graph.groups.ids().map(|group| self.group(group)).collect::<Result<Value, _>>()?);
        }
        Ok(root)
    }

    fn group(&self, group: GroupId) -> Result<Value, WriteError> {
        let notes = &self.scene.notes.groups[group];
        let mut object = Object::restored(&notes.elk, &notes.id, &[&STALE[..], &["x", "y"]].concat())?;
        if notes.elk.is_none() {
            object.describe_title(&notes.text);
            object.describe_style(&notes.style);
        }
        self.name_group(&mut object, self.scene.graph.groups[group]);
        Ok(object.into_value())
    }

    fn name_group(&self, member: &mut Object, group: Option<GroupId>) {
        if let Some(group) = group {
            member.set_option("orthopipe.group", &self.scene.notes.groups[group].id);
        }
    }

    fn node(&mut self, node: NodeId) -> Result<Object, WriteError> {
        let (declared, notes) = (self.scene.graph.nodes[node], &self.scene.notes.nodes[node]);
        let area = self.scene.drawing.boxes[node];
        let mut object = Object::restored(&notes.elk, &notes.id, &STALE)?;
        object.set_area(area);
        self.node_ids[node] = object.id();
        self.labels.attach(&mut object, LabelOwner::Node(node), area.min())?;
        if !self.ports_of[node].is_empty() {
            let ports = std::mem::take(&mut self.ports_of[node]).into_iter().map(|port| self.port(port, area));
            object.set("ports", ports.collect::<Result<Value, _>>()?);
            if notes.elk.is_none() {
                object.set_constant("elk.portConstraints", Some(declared.port_constraint));
            }
        }
        if notes.elk.is_none() {
            object.describe_style(&notes.style);
            object.describe_attributes(&notes.attributes);
        }
        if declared.junction {
            object.remove(&["sources", "targets"]);
            object.set_option("orthopipe.junction", true);
        }
        self.name_group(&mut object, declared.group);
        Ok(object)
    }

    fn port(&mut self, port: PortId, node_box: Rect) -> Result<Value, WriteError> {
        let (declared, notes) = (self.scene.graph.ports[port], &self.scene.notes.ports[port]);
        let area = self.scene.drawing.ports[port];
        let mut object = Object::restored(&notes.elk, &notes.id, &[])?;
        object.set_area(Rect::new(area.min() - node_box.min(), area.size()));
        self.port_ids[port] = object.id();
        self.labels.attach(&mut object, LabelOwner::Port(port), area.min())?;
        if notes.elk.is_none() {
            object.set_constant("elk.port.side", declared.side);
            object.set_option("elk.port.index", declared.index);
        }
        Ok(object.into_value())
    }

    fn edge(&self, edge: EdgeId) -> Result<Object, WriteError> {
        let Scene { graph, drawing, .. } = self.scene;
        let (notes, ends) = (&self.scene.notes.edges[edge], graph.edges[edge].ends());
        let mut object = Object::restored(&notes.elk, &notes.id, &STALE)?;
        let [source, target] = ends.map(|end| end.port.map_or(&self.node_ids[end.node], |port| &self.port_ids[port]));
        object.set("sources", json!([source]));
        object.set("targets", json!([target]));
        let section = match &drawing.routes[edge][..] {
            [start, bends @ .., end] => Some(json!({
                "id": format!("{}_s0", notes.id),
                "startPoint": point(*start),
                "bendPoints": bends.iter().copied().map(point).collect::<Value>(),
                "endPoint": point(*end),
            })),
            _ => None,
        };
        object.set("sections", section.into_iter().collect());
        // A fork inside the box of a junction is not on the section.
        let is_outside = |fork: &Point| !ends.iter().any(|end: &End| drawing.boxes[end.node].contains(*fork));
        let forks: Vec<Value> = self.scene.edges[edge].forks.iter().copied().filter(is_outside).map(point).collect();
        if !forks.is_empty() {
            object.set("junctionPoints", forks.into());
        }
        self.labels.attach(&mut object, LabelOwner::Edge(edge), Point::default())?;
        if notes.elk.is_none() {
            match (notes.source_arrow, notes.target_arrow) {
                (false, true) => {}
                (false, false) => object.set_option("orthopipe.arrows", "none"),
                (true, false) => object.set_option("orthopipe.arrows", "source"),
                (true, true) => object.set_option("orthopipe.arrows", "both"),
            }
            object.describe_style(&notes.style);
            object.describe_attributes(&notes.attributes);
        }
        Ok(object)
    }
}
