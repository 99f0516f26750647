//! Splits a model into parts that can be drawn by themselves, and packs their drawings into one.

use orthopipe_schemas::{
    Coord, Drawing, EdgeId, GroupId, Id, IdVec, Label, LabelId, LabelOwner, Message, Node, NodeId, Paths, Placement,
    Point, Port, PortId, Rect, Subject,
};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::nesting::Tree;
use super::pack::pack;
use super::shares::Homes;
use super::{GAP, Layout, Model};
use crate::StageError;

/// What edges, frames, constraints and hints hold together, and the id that each of its elements has in the whole.
#[derive(Clone, Debug, Default)]
pub(crate) struct Part {
    pub(crate) model: Model,
    pub(crate) nodes: IdVec<NodeId, NodeId>,
    pub(crate) edges: IdVec<EdgeId, EdgeId>,
    pub(crate) ports: IdVec<PortId, PortId>,
    labels: IdVec<LabelId, LabelId>,
}

impl Part {
    /// Its share of a layout of the whole.
    pub(crate) fn layout(&self, placement: &Placement, paths: &Paths) -> Layout {
        Layout {
            boxes: self.nodes.iter().map(|&node| placement.boxes[node]).collect(),
            routes: self.edges.iter().map(|&edge| paths.routes[edge].clone()).collect(),
        }
    }

    /// `message` with the ids that its subjects have in the whole.
    fn renamed(&self, message: Message) -> Message {
        let subjects = message.subjects.iter().map(|&subject| match subject {
            Subject::Node(id) => Subject::Node(self.nodes[id]),
            Subject::Edge(id) => Subject::Edge(self.edges[id]),
            Subject::Port(id) => Subject::Port(self.ports[id]),
            Subject::Label(id) => Subject::Label(self.labels[id]),
        });
        Message::new(message.text, subjects)
    }
}

/// How the drawings of parts are set side by side.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    pub(crate) gap: Coord,
    /// The width over height to aim at.
    pub(crate) aspect: f64,
    /// Whether each part keeps room to grow to twice its size.
    pub(crate) is_roomy: bool,
}

impl Packing {
    /// For a layout that will be nudged, and then packed again.
    pub(crate) const PROVISIONAL: Packing = Packing { gap: 2 * GAP, aspect: 1.0, is_roomy: false };

    /// The offset that moves each of `bounds` to its place in a whole that starts at the origin.
    pub(crate) fn offsets(self, bounds: impl Iterator<Item = Rect>) -> Vec<Point> {
        let room = |bounds: Rect| bounds.inflated(Coord::from(self.is_roomy) * bounds.width.min(bounds.height) / 2);
        pack(&bounds.map(room).collect::<Vec<_>>(), self.gap, self.aspect)
    }
}

/// A drawing, and the warnings about it.
type Drawn = Result<(Drawing, Vec<Message>), StageError>;

impl Model {
    /// The layouts of all parts, made side by side and packed.
    pub(crate) fn place_parts(&self, packing: Packing, place: impl Fn(&Model) -> Layout + Sync) -> Layout {
        let parts = self.split();
        let drawings = parts.par_iter().map(|part| place(&part.model).into()).collect();
        self.assemble(&parts, drawings, packing).into()
    }

    /// The same for a step that may fail or warn.
    pub(crate) fn draw_parts(&self, packing: Packing, draw: impl Fn(&Part) -> Drawn + Sync) -> Drawn {
        let (parts, mut drawings, mut all_warnings) = (self.split(), Vec::new(), Vec::new());
        for (part, drawn) in parts.iter().zip(parts.par_iter().map(&draw).collect::<Vec<_>>()) {
            let (drawing, warnings) = drawn.map_err(|error| match error {
                StageError::Precondition(message) => StageError::Precondition(part.renamed(message)),
                StageError::Failed(message) => StageError::Failed(part.renamed(message)),
                other => other,
            })?;
            drawings.push(drawing);
            all_warnings.extend(warnings.into_iter().map(|warning| part.renamed(warning)));
        }
        Ok((self.assemble(&parts, drawings, packing), all_warnings))
    }

    /// The parts in the order of their first nodes. Elements keep their order.
    pub(crate) fn split(&self) -> Vec<Part> {
        let mut sets = UnionFind::<u32>::new(self.nodes.len());
        let memberships = self.nodes.ids().filter_map(|node| Some([node, self.parent(node)?]));
        for [a, b] in
            self.edges.iter().map(|edge| edge.ends().map(|end| end.node)).chain(memberships).chain(self.bonds())
        {
            sets.union(a.0, b.0);
        }

        let (mut parts, mut part_of_root) = (Vec::<Part>::new(), vec![None; self.nodes.len()]);
        let nodes = self.nodes.ids().map(|id| {
            let at = *part_of_root[sets.find_mut(id.0) as usize].get_or_insert(parts.len());
            parts.resize_with(parts.len().max(at + 1), Part::default);
            (at, parts[at].nodes.push(id))
        });
        let nodes: IdVec<NodeId, _> = nodes.collect();
        let mut ports: IdVec<PortId, (usize, PortId)> = IdVec::default();
        for (id, port) in self.ports.entries() {
            let (at, node) = nodes[port.node];
            parts[at].model.graph.ports.push(Port { node, ..*port });
            ports.push((at, parts[at].ports.push(id)));
        }
        let mut edges: IdVec<EdgeId, (usize, EdgeId)> = IdVec::default();
        for (id, edge) in self.edges.entries() {
            let (at, mut local) = (nodes[edge.source.node].0, *edge);
            for end in [&mut local.source, &mut local.target] {
                (end.node, end.port) = (nodes[end.node].1, end.port.map(|port| ports[port].1));
            }
            parts[at].model.graph.edges.push(local);
            edges.push((at, parts[at].edges.push(id)));
        }
        let mut labels: IdVec<LabelId, (usize, LabelId)> = IdVec::default();
        for (id, label) in self.labels.entries() {
            let (at, owner) = match label.owner {
                LabelOwner::Edge(edge) => (edges[edge].0, LabelOwner::Edge(edges[edge].1)),
                LabelOwner::Port(port) => (ports[port].0, LabelOwner::Port(ports[port].1)),
                LabelOwner::Node(node) => (nodes[node].0, LabelOwner::Node(nodes[node].1)),
            };
            parts[at].model.graph.labels.push(Label { owner, ..*label });
            labels.push((at, parts[at].labels.push(id)));
        }
        let mut groups: IdVec<GroupId, GroupId> = IdVec::default();
        for &(mut frame) in &self.nesting.frames {
            let at = nodes[frame.node].0;
            (frame.node, frame.title) = (nodes[frame.node].1, frame.title.map(|title| labels[title].1));
            groups.push(parts[at].model.nesting.frames.push(frame));
        }
        for (node, &(at, _)) in self.nodes.iter().zip(&nodes) {
            let group = node.group.and_then(|group| groups.get(group)).copied();
            parts[at].model.graph.nodes.push(Node { group, ..*node });
        }
        self.share_out(
            &Homes { nodes, edges, ports, labels },
            &mut Vec::from_iter(parts.iter_mut().map(|part| &mut part.model)),
        );
        for Model { graph, nesting, tree, .. } in parts.iter_mut().map(|part| &mut part.model) {
            graph.groups = nesting.frames.iter().map(|frame| graph.nodes[frame.node].group).collect();
            graph.direction = self.direction;
            *tree = Tree::new(graph, nesting);
        }
        parts
    }

    /// Packs the drawings of `parts`, and moves the whole so that its first pin holds.
    pub(crate) fn assemble(&self, parts: &[Part], drawings: Vec<Drawing>, packing: Packing) -> Drawing {
        fn hand_back<I: Id, T>(whole: &mut IdVec<I, T>, ids: &[I], items: impl Iterator<Item = T>) {
            ids.iter().zip(items).for_each(|(&id, item)| whole[id] = item);
        }
        let mut offsets = packing.offsets(drawings.iter().map(|drawing| drawing.bounds().unwrap_or_default()));
        let to_pin = parts.iter().zip(&drawings).zip(&offsets).find_map(|((part, drawing), &offset)| {
            let (node, corner) = part.model.pins().next()?;
            Some(corner - drawing.boxes[node].min() - offset)
        });
        offsets.iter_mut().for_each(|offset| *offset = *offset + to_pin.unwrap_or_default());
        let mut whole = Drawing {
            boxes: IdVec::filled(Rect::default(), self.nodes.len()),
            routes: IdVec::filled(Vec::new(), self.edges.len()),
            ports: IdVec::filled(Rect::default(), self.ports.len()),
            labels: IdVec::filled(Rect::default(), self.labels.len()),
            ..Drawing::default()
        };
        for ((part, drawing), offset) in parts.iter().zip(drawings).zip(offsets) {
            let moved = |rect: Rect| rect.moved(offset);
            hand_back(&mut whole.boxes, &part.nodes, drawing.boxes.into_iter().map(moved));
            hand_back(&mut whole.ports, &part.ports, drawing.ports.into_iter().map(moved));
            hand_back(&mut whole.labels, &part.labels, drawing.labels.into_iter().map(moved));
            let routes = drawing.routes.iter().map(|route| route.iter().map(|&point| point + offset).collect());
            hand_back(&mut whole.routes, &part.edges, routes);
        }
        whole
    }
}
