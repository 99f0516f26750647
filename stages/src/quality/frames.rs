//! Checks that frames hold their members and nothing else, and that edges cross them only where they must.

use orthopipe_schemas::{
    Axis, Coord, Drawing, EdgeId, Frame, Graph, GroupId, IdVec, LabelOwner, Nesting, NodeId, Point, Rect, Side, Subject,
};

use super::fault::{FaultKind, Faults};
use super::figure::{TOLERANCE, encloses, equal};
use crate::support::{RectIndex, Sort};

pub(super) struct Frames<'a> {
    graph: &'a Graph,
    /// The frame of each group that has one.
    of_group: IdVec<GroupId, Option<Frame>>,
    /// The group that each node is the frame of.
    groups: IdVec<NodeId, Option<GroupId>>,
}

impl<'a> Frames<'a> {
    /// Without `nesting`, a group's frame is the node beside it that is drawn round one of its members, if any is.
    pub(super) fn new(graph: &'a Graph, nesting: Option<&Nesting>, drawing: &Drawing) -> Frames<'a> {
        let mut of_group: IdVec<GroupId, _> =
            graph.groups.ids().map(|group| nesting?.frames.get(group).copied()).collect();
        if nesting.is_none() && !graph.groups.is_empty() {
            let boxes = || graph.nodes.ids().zip(drawing.boxes.iter().copied());
            let index = RectIndex::new(boxes());
            for (group, member) in boxes().filter_map(|(node, rect)| Some((graph.nodes[node].group?, rect))) {
                let is_frame = |&node: &NodeId| {
                    graph.nodes[node].group == graph.groups[group] && encloses(drawing.boxes[node], member)
                };
                let found = || index.meeting(member).filter(is_frame).min().map(Frame::new);
                of_group[group] = of_group[group].or_else(found);
                of_group[group].iter_mut().for_each(|frame| frame.padding = [0; 4]);
            }
        }
        let mut groups = IdVec::filled(None, graph.nodes.len());
        of_group.entries().for_each(|(group, frame)| frame.iter().for_each(|frame| groups[frame.node] = Some(group)));
        Frames { graph, of_group, groups }
    }

    pub(super) fn is_frame(&self, node: NodeId) -> bool {
        self.groups[node].is_some()
    }

    /// The frames round `node`, innermost first.
    pub(super) fn around(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let groups = std::iter::successors(self.graph.nodes[node].group, |&group| self.graph.groups[group]);
        groups.filter_map(|group| Some(self.of_group[group]?.node))
    }

    pub(super) fn holds(&self, frame: NodeId, node: NodeId) -> bool {
        self.is_frame(frame) && self.around(node).any(|outer| outer == frame)
    }

    /// Whether the port or label `subject` belongs to something that may lie in `frame`.
    pub(super) fn admits(&self, frame: NodeId, subject: Subject) -> bool {
        let node_of = |port| self.graph.ports[port].node;
        let is_inside = |node: NodeId| node == frame || self.holds(frame, node);
        match subject {
            Subject::Node(node) => self.holds(frame, node),
            Subject::Port(port) => self.holds(frame, node_of(port)),
            Subject::Edge(edge) => self.graph.edges[edge].ends().iter().any(|end| is_inside(end.node)),
            Subject::Label(label) => match self.graph.labels[label].owner {
                LabelOwner::Node(node) => is_inside(node),
                LabelOwner::Port(port) => is_inside(node_of(port)),
                LabelOwner::Edge(edge) => self.admits(frame, Subject::Edge(edge)),
            },
        }
    }

    /// Whether `edge` may leave `node` inwards, and whether outwards.
    pub(super) fn ways_out(&self, edge: EdgeId, node: NodeId) -> [bool; 2] {
        let edge = self.graph.edges[edge];
        let holds_other_end = edge.ends().iter().any(|end| self.holds(node, end.node));
        [holds_other_end || self.is_frame(node) && edge.is_loop(), !holds_other_end]
    }

    pub(super) fn check(&self, drawing: &Drawing, routes: &IdVec<EdgeId, Vec<Point>>, faults: &mut Faults) {
        let frames = || self.of_group.iter().flatten();
        for (id, node) in self.graph.nodes.entries() {
            let Some(frame) = node.group.and_then(|group| self.of_group[group]) else { continue };
            let (outer, inner, subjects) =
                (drawing.boxes[frame.node], drawing.boxes[id], [id, frame.node].map(Subject::Node));
            let room = |side: Side| (outer.side(side) - inner.side(side)) * side.sign() + TOLERANCE;
            if !encloses(outer, inner) {
                faults.add(FaultKind::OutsideFrame, "{} is not inside its frame, {}", subjects);
            } else if Side::ALL.into_iter().any(|side| room(side) < frame.padding[side as usize]) {
                faults.add(FaultKind::TooClose, "{} lies in the padding of {}", subjects);
            }
        }
        for (title, node) in frames().filter_map(|frame| Some((frame.title?, frame.node))) {
            if !encloses(drawing.boxes[node], drawing.labels[title]) {
                faults.add(FaultKind::LabelAstray, "{} is not inside {}", [Subject::Label(title), Subject::Node(node)]);
            }
        }
        let index = RectIndex::new(frames().map(|frame| (frame.node, drawing.boxes[frame.node])));
        for (id, route) in routes.entries().filter(|(_, route)| route.len() > 1) {
            let met =
                route.windows(2).flat_map(|ends| index.meeting(Rect::between(ends[0], ends[1]).inflated(TOLERANCE)));
            let mut met: Vec<NodeId> = met.collect();
            met.order();
            met.dedup();
            for frame in met {
                let ends = self.graph.edges[id].ends().map(|end| end.node);
                let is_end = ends.map(|end| end == frame);
                let needed =
                    usize::from(is_end == [false; 2] && self.holds(frame, ends[0]) != self.holds(frame, ends[1]));
                let text = match border_crossings(route, drawing.boxes[frame], is_end) {
                    None => "{} touches the border of {} without crossing it",
                    Some(count) if count > needed => "{} crosses the border of {} more often than it must",
                    Some(_) => continue,
                };
                faults.add(FaultKind::FrameCrossed, text, [Subject::Edge(id), Subject::Node(frame)]);
            }
        }
    }
}

/// How often `route` crosses the border of `frame`. `None` if it touches it otherwise than with an end that may.
fn border_crossings(route: &[Point], frame: Rect, may_end: [bool; 2]) -> Option<usize> {
    let (mut count, last) = (0, route.len() - 2);
    for (at, ends) in route.windows(2).enumerate() {
        let along = if equal(ends[0].y, ends[1].y) { Axis::X } else { Axis::Y };
        let (line, across) = (ends[0][along.other()], frame.span(along.other()));
        if !(across.low - TOLERANCE..=across.high + TOLERANCE).contains(&line) {
            continue;
        }
        let is_on_border = equal(line, across.low) || equal(line, across.high);
        if is_on_border && Rect::between(ends[0], ends[1]).span(along).overlap(frame.span(along)) >= -TOLERANCE {
            return None;
        }
        for border in [frame.min()[along], frame.max()[along]] {
            let [from, to]: [Coord; 2] = [0, 1].map(|end| ends[end][along] - border);
            match (equal(from, 0), equal(to, 0)) {
                (true, _) if at > 0 || !may_end[0] => return None,
                (_, true) if at < last || !may_end[1] => return None,
                (false, false) => count += usize::from(from.signum() != to.signum()),
                _ => {}
            }
        }
    }
    Some(count)
}
