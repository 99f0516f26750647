//! Lays out the groups whose edges flow another way than those round them.
//!
//! Such a group is laid out first, in its own view. Among its siblings a box stands in for it, with a port above or
//! below each member that has an edge to the outside. Those edges get no route here; `connect` finds them one.

use orthopipe_schemas::{
    Constraint, Direction, End, Graph, Hints, IdVec, Node, NodeId, Point, Port, PortConstraint, PortId, Rect,
};

use super::view::View;
use crate::model::{Layout, Model, Part, PortRules};

/// `lay_out` is given connected models in which all edges flow the way of the view.
pub(super) fn lay_out(model: &Model, view: View, lay_out: impl Fn(&Model, View) -> Layout) -> Layout {
    let flows = model.flows(view.flow);
    let outer_flow = |node: NodeId| flows[model.parent(node)];
    let turned: Vec<NodeId> = model.frames().filter(|&frame| flows[Some(frame)] != outer_flow(frame)).collect();
    if turned.is_empty() {
        return lay_out(model, view);
    }
    let cut = Cut::new(model, &turned, outer_flow);
    let mut parts = cut.model.split();
    let root =
        |part: &Part| part.nodes.iter().copied().find(|&node| cut.stand_ins.get(node).is_some_and(Option::is_some));
    parts.sort_by_cached_key(|part| std::cmp::Reverse(root(part).map(|frame| model.depth(frame))));

    let mut boxes = IdVec::filled(Rect::default(), cut.model.nodes.len());
    let mut routes = IdVec::filled(Vec::new(), model.edges.len());
    let mut layouts = Vec::new();
    for part in &mut parts {
        let view = root(part).map_or(view, |frame| View { flow: flows[Some(frame)], is_asked_for: true });
        cut.measure_stand_ins(part, &boxes);
        let layout = lay_out(&part.model, view);
        for (&node, &rect) in part.nodes.iter().zip(&layout.boxes) {
            boxes[node] = rect;
            if let Some(frame) = cut.frame_of(node) {
                let offset = rect.min() - boxes[frame].min();
                model.with_content(frame).iter().for_each(|&inner| boxes[inner] = boxes[inner].moved(offset));
                boxes[frame] = rect;
            }
        }
        layouts.push(layout);
    }
    for (part, layout) in parts.iter().zip(layouts) {
        let first = part.nodes[NodeId(0)];
        let offset: Point = boxes[cut.frame_of(first).unwrap_or(first)].min() - layout.boxes[NodeId(0)].min();
        for (&edge, route) in part.edges.iter().zip(layout.routes).filter(|(edge, _)| cut.is_whole[edge.0 as usize]) {
            routes[edge] = route.into_iter().map(|point| point + offset).collect();
        }
    }
    Layout { boxes: boxes.into_iter().take(model.nodes.len()).collect(), routes }
}

/// The model with each turned frame taken out of its group, and a stand-in in its place.
struct Cut<'a> {
    model: Model,
    turned: &'a [NodeId],
    stand_ins: IdVec<NodeId, Option<NodeId>>,
    /// The member that each port of a stand-in leads to.
    members: IdVec<PortId, Option<NodeId>>,
    /// Whether each edge still reaches both its ends.
    is_whole: Vec<bool>,
}

impl<'a> Cut<'a> {
    fn new(model: &Model, turned: &'a [NodeId], outer_flow: impl Fn(NodeId) -> Direction) -> Cut<'a> {
        let (mut graph, mut stand_ins) = (Graph::clone(model), IdVec::filled(None, model.nodes.len()));
        for &frame in turned {
            stand_ins[frame] =
                Some(graph.nodes.push(Node { port_constraint: PortConstraint::FixedPos, ..model.nodes[frame] }));
            graph.nodes[frame].group = None;
        }
        let mut members = IdVec::filled(None, graph.ports.len());
        let mut copy = |(id, port): (PortId, &Port)| {
            let (node, side) = (stand_ins[port.node]?, model.fixed_side(id));
            members.push(None);
            Some(graph.ports.push(Port { node, side, offset: model.fixed_offset(Some(id)), ..*port }))
        };
        let copies: IdVec<PortId, Option<PortId>> = model.ports.entries().map(&mut copy).collect();

        let mut is_whole = vec![true; model.edges.len()];
        for (id, edge) in model.edges.entries() {
            let ((crossed, _), inward) = (model.passage(id), model.inward(id));
            let ends = [0, 1].map(|which| {
                let end = edge.ends()[which];
                match (
                    crossed[which].iter().rev().find_map(|&frame| Some((frame, stand_ins[frame]?))),
                    stand_ins[end.node],
                ) {
                    (Some((frame, node)), _) => {
                        let side = Some(outer_flow(frame).side().turned(2 * which as i32));
                        is_whole[id.0 as usize] = false;
                        members.push(Some(end.node));
                        End {
                            node,
                            port: Some(graph.ports.push(Port {
                                node,
                                size: Default::default(),
                                side,
                                index: 0,
                                offset: None,
                            })),
                        }
                    }
                    (None, Some(node)) if !inward[which] => End { node, port: end.port.and_then(|port| copies[port]) },
                    _ => end,
                }
            });
            [graph.edges[id].source, graph.edges[id].target] = ends;
        }
        // A constraint that reaches into a turned frame is imposed afterwards.
        let home = |&node: &NodeId| {
            std::iter::successors(model.parent(node), |&frame| model.parent(frame))
                .find(|&frame| stand_ins[frame].is_some())
        };
        let is_local = |constraint: &&Constraint| {
            let first = constraint.nodes().next().map(home);
            !matches!(constraint, Constraint::Pin { .. }) && constraint.nodes().all(|node| Some(home(node)) == first)
        };
        let mut constraints = model.all_constraints().clone();
        let outside = |constraint: &Constraint| constraint.renamed(|&node| stand_ins[node].or(Some(node)));
        constraints.kept = Some(model.constraints().filter(is_local).filter_map(outside).collect());
        Cut {
            model: model.with_graph(graph).steered(constraints, Hints::default()),
            turned,
            stand_ins,
            members,
            is_whole,
        }
    }

    /// The frame that `node` stands in for.
    fn frame_of(&self, node: NodeId) -> Option<NodeId> {
        Some(self.turned[(node.0 as usize).checked_sub(self.stand_ins.len())?])
    }

    /// Gives the stand-ins of `part` the sizes of their frames, and their ports the places of their members.
    fn measure_stand_ins(&self, part: &mut Part, boxes: &IdVec<NodeId, Rect>) {
        let graph = part.model.graph_mut();
        for (node, frame) in part.nodes.entries().filter_map(|(node, &whole)| Some((node, self.frame_of(whole)?))) {
            graph.nodes[node].size = boxes[frame].size();
        }
        for (port, &whole) in graph.ports.iter_mut().zip(&part.ports) {
            if let (Some(member), Some(side), Some(frame)) =
                (self.members[whole], port.side, self.frame_of(part.nodes[port.node]))
            {
                port.offset = Some((boxes[member].centre() - boxes[frame].min())[side.axis().other()]);
            }
        }
    }
}
