//! Draws a nested graph, with all levels that edges join in one planar map.
//!
//! What edges and the frames that they cross hold together is an *island*. A frame that an edge crosses, or leaves
//! inwards, is a fence of its island; any other is a plain box. The islands inside a frame are drawn first and packed,
//! and are its *cargo*. An edge that ends on a fence is drawn to a stub beyond it, and then cut at the border.
//!
//! Postcondition: each frame holds its members and nothing else. Loops of fences are left to `connect`.

use orthopipe_schemas::{Axis, Edge, EdgeId, Graph, IdVec, Node, NodeId, PX, Point, Rect, Side, Size};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::bundles::{Bundles, Fence};
use super::search;
use crate::model::{GAP, Layout, Model, Packing, Region};
use crate::place::Task;
use crate::support::Sort;

/// The size of posts and stubs.
const DOT: Size = Size::new(PX, PX);
/// Cargo is packed a little wider than high, as titles are.
const PACKING: Packing = Packing { gap: GAP, aspect: 1.5, is_roomy: false };

#[derive(Default)]
struct Island {
    /// Outermost first.
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
    /// The boxes of `nodes`, and then that of the cargo of each fence among them; the routes of `edges`.
    layout: Layout,
}

struct Archipelago<'a> {
    model: &'a Model,
    is_fence: IdVec<NodeId, bool>,
    /// The size of each frame's cargo, once that is packed.
    cargoes: IdVec<NodeId, Size>,
}

pub(super) fn draw(model: &Model, task: Task) -> Layout {
    let mut all = Archipelago {
        model,
        is_fence: IdVec::filled(false, model.nodes.len()),
        cargoes: IdVec::filled(DOT, model.nodes.len()),
    };
    let mut islands = all.islands();
    let region = |island: &Island| -> Region { model.parent(island.nodes[0]) };
    islands.order_by_key(|island| (model.depth(island.nodes[0]), region(island)));
    for level in islands.chunk_by_mut(|a, b| model.depth(a.nodes[0]) == model.depth(b.nodes[0])).rev() {
        level.par_iter_mut().for_each(|island| island.layout = all.draw(island, task));
        for cargo in level.chunk_by_mut(|a, b| region(a) == region(b)) {
            let offsets = PACKING.offsets(cargo.iter().map(|island| island.layout.bounds()));
            cargo.iter_mut().zip(offsets).for_each(|(island, offset)| island.layout.transform(|point| point + offset));
            let size = Rect::around(cargo.iter().map(|island| island.layout.bounds())).unwrap_or_default().size();
            region(&cargo[0]).into_iter().for_each(|frame| all.cargoes[frame] = size);
        }
    }

    let mut whole = Layout {
        boxes: IdVec::filled(Rect::default(), model.nodes.len()),
        routes: IdVec::filled(Vec::new(), model.edges.len()),
    };
    let mut origins = IdVec::filled(Point::default(), model.nodes.len());
    for mut island in islands {
        let origin = region(&island).map_or(Point::default(), |frame| origins[frame]);
        island.layout.transform(|point| point + origin);
        let mut of_fences = island.layout.boxes.iter().skip(island.nodes.len());
        for (&node, &rect) in island.nodes.iter().zip(&island.layout.boxes) {
            whole.boxes[node] = rect;
            let room = all.is_fence[node]
                .then(|| of_fences.next().copied())
                .flatten()
                .unwrap_or_else(|| all.inside(node, rect));
            origins[node] = Rect::centred(room.centre(), all.cargoes[node]).min();
        }
        island.edges.iter().zip(island.layout.routes).for_each(|(&edge, route)| whole.routes[edge] = route);
    }
    whole
}

impl Archipelago<'_> {
    /// Finds the fences too.
    fn islands(&mut self) -> Vec<Island> {
        let (model, mut sets) = (self.model, UnionFind::<u32>::new(self.model.nodes.len()));
        for (id, edge) in model.edges.entries() {
            sets.union(edge.source.node.0, edge.target.node.0);
            let left_inwards =
                edge.ends().into_iter().zip(model.inward(id)).filter(|&(_, is_inward)| is_inward && !edge.is_loop());
            for frame in model.passage(id).0.into_iter().flatten().chain(left_inwards.map(|(end, _)| end.node)) {
                self.is_fence[frame] = true;
                sets.union(edge.source.node.0, frame.0);
            }
        }
        let mut islands: IdVec<NodeId, Island> = model.nodes.ids().map(|_| Island::default()).collect();
        model.nodes.ids().for_each(|node| islands[NodeId(sets.find_mut(node.0))].nodes.push(node));
        for (id, edge) in model.edges.entries() {
            let is_left_out = edge.is_loop() && (self.is_fence[edge.source.node] || model.inward(id)[0]);
            islands[NodeId(sets.find_mut(edge.source.node.0))].edges.extend((!is_left_out).then_some(id));
        }
        islands.iter_mut().for_each(|island| island.nodes.order_by_key(|&node| (model.depth(node), node)));
        islands.into_iter().filter(|island| !island.nodes.is_empty()).collect()
    }

    /// The room for members in the frame `node`, drawn as `rect`.
    fn inside(&self, node: NodeId, rect: Rect) -> Rect {
        let [north, east, south, west] = Side::ALL.map(|side| self.model.inset(node, side, GAP));
        Rect::between(rect.min() + Point::new(west, north), rect.max() - Point::new(east, south))
    }

    /// The size of a box, or of a frame that is none of the fences.
    fn size(&self, node: NodeId) -> Size {
        let [width, height] = Axis::BOTH.map(|axis| {
            let insets = [false, true].map(|positive| self.model.inset(node, Side::facing(axis, positive), GAP));
            let filled = if self.model.is_frame(node) { self.cargoes[node][axis] + insets[0] + insets[1] } else { 0 };
            filled.max(self.model.nodes[node].size[axis])
        });
        Size::new(width, height)
    }

    fn draw(&self, island: &Island, task: Task) -> Layout {
        let (model, key) = (self.model, |node: NodeId| (self.model.depth(node), node));
        let local = |node: NodeId| NodeId(island.nodes.partition_point(|&other| key(other) < key(node)) as u32);
        let frames: Vec<NodeId> = island.nodes.iter().copied().filter(|&node| self.is_fence[node]).collect();
        let fence_of = |region: Region| frames.binary_search_by_key(&key(region?), |&frame| key(frame)).ok();

        let (mut graph, mut regions) = (Graph::default(), IdVec::default());
        let mut add = |size: Size, region: Region| {
            regions.push(fence_of(region));
            graph.nodes.push(Node::new(size))
        };
        for &node in &island.nodes {
            add(if self.is_fence[node] { DOT } else { self.size(node) }, model.parent(node));
        }
        let fences: Vec<_> = frames
            .iter()
            .map(|&frame| Fence { post: local(frame), cargo: add(self.cargoes[frame], Some(frame)) })
            .collect();
        let edges = island.edges.iter().map(|&edge| {
            let [source, target] =
                [0, 1].map(|end| match (model.edges[edge].ends()[end].node, model.inward(edge)[end]) {
                    (node, _) if !self.is_fence[node] => local(node),
                    (frame, true) => add(DOT, model.parent(frame)),
                    (frame, false) => add(DOT, Some(frame)),
                });
            Edge::new(source, target)
        });
        let of_fences =
            fences.iter().flat_map(|fence| [Edge::new(fence.post, fence.post), Edge::new(fence.post, fence.cargo)]);
        graph.edges = edges.chain(of_fences).collect();

        let Layout { mut boxes, mut routes } = search::draw(&graph, &Bundles::fenced(&graph, &fences, &regions), task);
        for (fence, route) in fences.iter().zip(routes.iter().skip(island.edges.len()).step_by(2)) {
            boxes[fence.post] =
                Rect::around(route.iter().map(|&corner| Rect::between(corner, corner))).unwrap_or_default();
        }
        for (route, &edge) in routes.iter_mut().zip(&island.edges) {
            for end in model.edges[edge].ends() {
                if self.is_fence[end.node] {
                    cut_at_border(route, boxes[local(end.node)]);
                }
                route.reverse();
            }
        }
        let boxes = boxes.into_iter().take(island.nodes.len() + fences.len()).collect();
        let mut layout = Layout { boxes, routes: routes.into_iter().take(island.edges.len()).collect() };
        for (&frame, axis) in frames.iter().rev().flat_map(|frame| Axis::BOTH.map(|axis| (frame, axis))) {
            let rect = layout.boxes[local(frame)];
            let missing = model.nodes[frame].size[axis] - rect.size()[axis];
            if missing > 0 {
                layout.transform(|point| {
                    point + Point::on(axis, if point[axis] >= rect.max()[axis] { missing } else { 0 }, 0)
                });
            }
        }
        layout
    }
}

/// Drops the start of `route`, up to where it crosses the border of `frame`.
fn cut_at_border(route: &mut Vec<Point>, frame: Rect) {
    let Some(at) = route.windows(2).position(|ends| frame.contains(ends[0]) != frame.contains(ends[1])) else { return };
    let outer = route[at + usize::from(frame.contains(route[at]))];
    route.splice(..=at, [Point::new(outer.x.clamp(frame.x, frame.max().x), outer.y.clamp(frame.y, frame.max().y))]);
}
