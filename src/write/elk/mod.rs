//! ELK JSON, nested as the input is, with a line for each node and edge.
//!
//! An element that came from ELK JSON starts from its own object, so that fields we do not know survive.

mod labels;
mod object;
mod options;

use std::collections::BTreeMap;

use orthopipe_schemas::{EdgeId, End, GroupId, IdVec, LabelOwner, NodeId, Point, PortId, Rect};
use serde_json::{Value, json};

use super::WriteError;
use super::number::Px;
use super::scene::Scene;
use super::tree::Visit;
use super::xml::UniqueNames;
use labels::Labels;
use object::Object;

/// What describes the nesting or the routes of the input, and no longer holds.
const STALE: [&str; 8] =
    ["children", "edges", "sections", "junctionPoints", "container", "sourcePoint", "targetPoint", "bendPoints"];

pub(super) fn document(scene: &Scene<'_>) -> Result<String, WriteError> {
    let Scene { graph, notes, tree, .. } = scene;
    let mut writer = Writer {
        scene,
        labels: Labels::of(scene),
        ports_of: IdVec::filled(Vec::new(), graph.nodes.len()),
        root_origin: Point::default(),
        root_id: Value::Null,
        node_ids: notes.nodes.iter().map(|node| Value::from(&*node.id)).collect(),
        port_ids: notes.ports.iter().map(|port| Value::from(&*port.id)).collect(),
    };
    for (port, declared) in graph.ports.entries() {
        writer.ports_of[declared.node].push(port);
    }
    let root = writer.root()?;
    let nodes = graph.nodes.ids().map(|node| Ok(writer.node(node)?.into_value().to_string()));
    let nodes: IdVec<NodeId, String> = nodes.collect::<Result<_, WriteError>>()?;
    let mut edges: BTreeMap<Option<NodeId>, Vec<String>> = BTreeMap::new();
    for edge in graph.edges.ids() {
        edges.entry(writer.listed_in(edge)).or_default().push(writer.edge(edge)?.into_value().to_string());
    }
    // Parents are spelt as text, since serde_json would recurse through them.
    let open = |object: &str| format!("{},\n\"children\":[", &object[..object.len() - 1]);
    let close = |parent: Option<NodeId>| {
        let listed = edges.get(&parent).map(|edges| format!("\n{}", edges.join(",\n"))).unwrap_or_default();
        format!("\n],\n\"edges\":[{listed}\n]}}")
    };
    let mut text = open(&root.into_value().to_string());
    for &visit in tree.visits() {
        let separator = if text.ends_with('[') { "\n" } else { ",\n" };
        match visit {
            Visit::Enter(frame) => text.extend([separator, &open(&nodes[frame])]),
            Visit::Leaf(node) => text.extend([separator, &nodes[node]]),
            Visit::Leave(frame) => text += &close(Some(frame)),
        }
    }
    Ok(text + &close(None) + "\n")
}

struct Writer<'a> {
    scene: &'a Scene<'a>,
    labels: Labels<'a>,
    ports_of: IdVec<NodeId, Vec<PortId>>,
    root_origin: Point,
    /// The ids as the input wrote them, which may be as numbers; known once the node is written.
    root_id: Value,
    node_ids: IdVec<NodeId, Value>,
    port_ids: IdVec<PortId, Value>,
}

impl Writer<'_> {
    /// The point of the drawing from which the members of `parent`, or of the root, count.
    fn origin(&self, parent: Option<NodeId>) -> Point {
        parent.map_or(self.root_origin, |frame| self.scene.drawing.boxes[frame].min())
    }

    /// The parent among whose `edges` the input has `edge`; for other formats than ELK's, its container.
    fn listed_in(&self, edge: EdgeId) -> Option<NodeId> {
        let Scene { graph, notes, styling, tree, .. } = self.scene;
        match notes.elk {
            Some(_) => styling.edge_parents.get(&edge).copied().filter(|&node| tree.is_frame(node)),
            None => tree.container(&graph.edges[edge]),
        }
    }

    fn root(&mut self) -> Result<Object, WriteError> {
        let Scene { graph, notes, drawing, rules, tree, .. } = self.scene;
        let mut ids = UniqueNames::default();
        // A `container` must not mean both the root and a group.
        notes
            .nodes
            .entries()
            .filter(|&(node, _)| tree.is_frame(node))
            .for_each(|(_, frame)| drop(ids.claim(&frame.id)));
        let id = ids.claim(if notes.id.is_empty() { "root" } else { &notes.id });
        let mut root = Object::restored(&notes.elk, &id, &STALE)?;
        self.root_id = root.id();
        let (bounds, [north, east, south, west]) =
            (drawing.bounds().unwrap_or_default(), rules.padding.unwrap_or_default());
        if rules.padding.is_some() && !drawing.spacing.constrained && !self.scene.constraints.has_pins() {
            self.root_origin = Point::new((bounds.x - west).min(0), (bounds.y - north).min(0));
        }
        let corner = bounds.max() + Point::new(east, south) - self.root_origin;
        root.set_area(Rect::between(Point::default(), Point::new(corner.x.max(0), corner.y.max(0))));
        options::of_root(&mut root, self.scene);
        if notes.elk.is_none() {
            root.describe_title(&notes.title);
            root.describe_attributes(&notes.attributes);
            root.set_constant("elk.direction", graph.direction);
        }
        root.set_option("orthopipe.delta", Px(drawing.spacing.delta));
        root.set_option("orthopipe.constrained", drawing.spacing.constrained);
        options::of_origin(&mut root, self.scene);
        if tree.is_nested() {
            root.remove(&["groups"]);
        } else if !graph.groups.is_empty() {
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
        if let Some(group) = group.filter(|_| !self.scene.tree.is_nested()) {
            member.set_option("orthopipe.group", &self.scene.notes.groups[group].id);
        }
    }

    fn node(&mut self, node: NodeId) -> Result<Object, WriteError> {
        let (declared, notes) = (self.scene.graph.nodes[node], &self.scene.notes.nodes[node]);
        let area = self.scene.drawing.boxes[node];
        let mut object = Object::restored(&notes.elk, &notes.id, &STALE)?;
        object.set_area(Rect::new(area.min() - self.origin(self.scene.tree.parent(node)), area.size()));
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
        options::of_node(&mut object, self.scene, node);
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
            options::of_port(&mut object, self.scene.rules, port);
        }
        Ok(object.into_value())
    }

    fn edge(&self, edge: EdgeId) -> Result<Object, WriteError> {
        let Scene { graph, drawing, tree, .. } = self.scene;
        let container = tree.container(&graph.edges[edge]);
        let origin = self.origin(container);
        let point = |at: Point| object::point(at - origin);
        let (notes, ends) = (&self.scene.notes.edges[edge], graph.edges[edge].ends());
        let mut object = Object::restored(&notes.elk, &notes.id, &STALE)?;
        let [source, target] = ends.map(|end| end.port.map_or(&self.node_ids[end.node], |port| &self.port_ids[port]));
        object.set("sources", json!([source]));
        object.set("targets", json!([target]));
        if tree.is_nested() {
            object.set("container", container.map_or(&self.root_id, |frame| &self.node_ids[frame]).clone());
        }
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
        let is_outside = |fork: &Point| {
            !ends.iter().any(|end: &End| !tree.is_frame(end.node) && drawing.boxes[end.node].contains(*fork))
        };
        let forks: Vec<Value> = self.scene.edges[edge].forks.iter().copied().filter(is_outside).map(point).collect();
        if !forks.is_empty() {
            object.set("junctionPoints", forks.into());
        }
        self.labels.attach(&mut object, LabelOwner::Edge(edge), origin)?;
        options::of_edge(&mut object, self.scene, edge);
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
