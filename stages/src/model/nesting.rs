//! Which frame holds what. A *region* is the inside of a frame, named by its node, or `None` for all outside.

use orthopipe_schemas::{
    Axis, Coord, Direction, EdgeId, Frame, Graph, Id, IdVec, LabelId, LabelPlace, Nesting, NodeId, PX, Point, Rect,
    Side, Size,
};

use super::Model;
use crate::support::Lists;

pub(crate) type Region = Option<NodeId>;

/// The distance of a title from the top of its frame.
pub(crate) const TITLE_MARGIN: Coord = 5 * PX;

/// The tree of frames, indexed by node.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    frames: IdVec<NodeId, Option<Frame>>,
    parents: IdVec<NodeId, Region>,
    depths: IdVec<NodeId, u32>,
    /// The nodes directly in each region; those outside all frames come last.
    members: Lists<NodeId>,
    /// All nodes, each frame directly before all that it holds.
    order: Vec<NodeId>,
    /// Each node's position in `order`, and that behind the last node which it holds.
    spans: IdVec<NodeId, [usize; 2]>,
    /// Whether each edge is a loop that runs inside its frame.
    passes_through: IdVec<EdgeId, bool>,
}

impl Tree {
    pub(super) fn new(graph: &Graph, nesting: &Nesting) -> Tree {
        let count = graph.nodes.len();
        let mut frames = IdVec::filled(None, count);
        nesting.frames.iter().for_each(|frame| frames[frame.node] = Some(*frame));
        let parents: IdVec<NodeId, Region> =
            graph.nodes.iter().map(|node| Some(nesting.frames.get(node.group?)?.node)).collect();
        let members =
            Lists::new(count + 1, parents.entries().map(|(node, parent)| (parent.map_or(count, Id::index), node)));
        let (mut order, mut depths, mut spans) = (Vec::new(), IdVec::filled(0, count), IdVec::filled([0; 2], count));
        let mut pending: Vec<NodeId> = members[count].iter().rev().copied().collect();
        while let Some(node) = pending.pop() {
            depths[node] = parents[node].map_or(0, |parent| depths[parent] + 1);
            spans[node] = [order.len(), order.len() + 1];
            order.push(node);
            pending.extend(members[node.index()].iter().rev());
        }
        for &node in order.iter().rev() {
            parents[node].into_iter().for_each(|parent| spans[parent][1] = spans[parent][1].max(spans[node][1]));
        }
        let mut tree = Tree { frames, parents, depths, members, order, spans, passes_through: IdVec::default() };
        tree.passes_through = tree.loops_that_pass_through(graph);
        tree
    }

    fn holds(&self, frame: NodeId, node: NodeId) -> bool {
        (self.spans[frame][0] + 1..self.spans[frame][1]).contains(&self.spans[node][0])
    }

    /// A loop of a frame runs inside if it leads from a port that is fed from outside, or to one that feeds the outside.
    fn loops_that_pass_through(&self, graph: &Graph) -> IdVec<EdgeId, bool> {
        let mut is_outer = IdVec::filled([false; 2], graph.ports.len());
        for edge in graph.edges.iter().filter(|edge| !edge.is_loop()) {
            for (role, end, other) in [(0, edge.source, edge.target), (1, edge.target, edge.source)] {
                end.port.into_iter().for_each(|port| is_outer[port][role] |= !self.holds(end.node, other.node));
            }
        }
        let edges = graph.edges.iter().map(|edge| {
            let ports = edge.source.port.zip(edge.target.port).filter(|(from, to)| from != to && edge.is_loop());
            let is_frame = !self.members[edge.source.node.index()].is_empty();
            is_frame && ports.is_some_and(|(from, to)| is_outer[from][1] || is_outer[to][0])
        });
        edges.collect()
    }
}

/// The way in which edges flow in each region.
pub(crate) struct RegionFlows {
    outer: Direction,
    inner: IdVec<NodeId, Direction>,
}

impl std::ops::Index<Region> for RegionFlows {
    type Output = Direction;

    fn index(&self, region: Region) -> &Direction {
        region.map_or(&self.outer, |frame| &self.inner[frame])
    }
}

impl Model {
    /// Whether any frame has a member.
    pub(crate) fn is_nested(&self) -> bool {
        self.members(None).len() < self.nodes.len()
    }

    /// Whether `node` holds others. The frame of an empty group is laid out like any box.
    pub(crate) fn is_frame(&self, node: NodeId) -> bool {
        !self.members(Some(node)).is_empty()
    }

    /// Whether `node` stands for a group, be that empty.
    pub(crate) fn is_group(&self, node: NodeId) -> bool {
        self.tree.frames[node].is_some()
    }

    /// The frames, each before those inside it.
    pub(crate) fn frames(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone {
        self.tree.order.iter().copied().filter(|&node| self.is_frame(node))
    }

    pub(crate) fn title(&self, node: NodeId) -> Option<LabelId> {
        self.tree.frames[node]?.title
    }

    pub(crate) fn parent(&self, node: NodeId) -> Region {
        self.tree.parents[node]
    }

    /// The number of frames round `node`.
    pub(crate) fn depth(&self, node: NodeId) -> u32 {
        self.tree.depths[node]
    }

    /// The nodes directly in `region`.
    pub(crate) fn members(&self, region: Region) -> &[NodeId] {
        &self.tree.members[region.map_or(self.nodes.len(), Id::index)]
    }

    /// `node`, and then all that it holds, each frame before its members.
    pub(crate) fn with_content(&self, node: NodeId) -> &[NodeId] {
        &self.tree.order[self.tree.spans[node][0]..self.tree.spans[node][1]]
    }

    /// Whether `node` lies inside `frame`, at any depth.
    pub(crate) fn holds(&self, frame: NodeId, node: NodeId) -> bool {
        self.tree.holds(frame, node)
    }

    /// Whether `edge` leaves its source and its target inwards, as it can a frame.
    pub(crate) fn inward(&self, edge: EdgeId) -> [bool; 2] {
        let [source, target] = self.edges[edge].ends().map(|end| end.node);
        [self.holds(source, target), self.holds(target, source)].map(|holds| holds || self.tree.passes_through[edge])
    }

    /// The regions in which `edge` starts and finishes.
    pub(crate) fn end_regions(&self, edge: EdgeId) -> [Region; 2] {
        let (ends, inward) = (self.edges[edge].ends(), self.inward(edge));
        [0, 1].map(|end| if inward[end] { Some(ends[end].node) } else { self.parent(ends[end].node) })
    }

    /// Whether `region` is the inside of `frame`, or a part of that.
    pub(crate) fn is_within(&self, region: Region, frame: NodeId) -> bool {
        region.is_some_and(|inner| inner == frame || self.holds(frame, inner))
    }

    /// The frames that `edge` must cross round its source and round its target, innermost first; and the region that
    /// holds all of it.
    pub(crate) fn passage(&self, edge: EdgeId) -> ([Vec<NodeId>; 2], Region) {
        let (mut regions, mut crossed) = (self.end_regions(edge), [Vec::new(), Vec::new()]);
        while regions[0] != regions[1] {
            let deeper =
                usize::from(regions[0].map(|frame| self.depth(frame)) < regions[1].map(|frame| self.depth(frame)));
            crossed[deeper].extend(regions[deeper]);
            regions[deeper] = regions[deeper].and_then(|frame| self.parent(frame));
        }
        (crossed, regions[0])
    }

    /// The height that the title takes from the top of `frame`.
    pub(crate) fn title_band(&self, frame: NodeId) -> Coord {
        self.band(frame, Side::North)
    }

    /// The room that the title takes from `side` of `frame`.
    fn band(&self, frame: NodeId, side: Side) -> Coord {
        let is_there = |title: &LabelId| match self.rules.label_places.get(title) {
            Some(&LabelPlace::Inside(asked, _)) => asked == side,
            asked => asked.is_none() && side == Side::North,
        };
        self.title(frame).filter(is_there).map_or(0, |title| TITLE_MARGIN + self.labels[title].size[side.axis()])
    }

    /// The least distance of members from `side` of `frame`, where all else is `spacing` apart.
    pub(crate) fn inset(&self, frame: NodeId, side: Side, spacing: Coord) -> Coord {
        let padding = self.tree.frames[frame].map_or(0, |frame| frame.padding[side as usize]).max(spacing);
        padding + self.band(frame, side)
    }

    /// The least box for `frame` round its members among `boxes`.
    pub(crate) fn fitted_frame(&self, frame: NodeId, boxes: &IdVec<NodeId, Rect>, spacing: Coord) -> Rect {
        let hull = Rect::around(self.members(Some(frame)).iter().map(|&member| boxes[member])).unwrap_or_default();
        let [north, east, south, west] = Side::ALL.map(|side| self.inset(frame, side, spacing));
        let padded = Rect::between(hull.min() - Point::new(west, north), hull.max() + Point::new(east, south));
        let [width, height] = Axis::BOTH.map(|axis| padded.size()[axis].max(self.nodes[frame].size[axis]));
        Rect::centred(padded.centre(), Size::new(width, height))
    }

    /// Whether a group asks for a direction of its own.
    pub(crate) fn has_own_directions(&self) -> bool {
        self.nesting.frames.iter().any(|frame| frame.direction.is_some())
    }

    /// The flows of all regions, if edges flow the `outer` way outside all frames.
    pub(crate) fn flows(&self, outer: Direction) -> RegionFlows {
        let mut flows = RegionFlows { outer, inner: IdVec::filled(outer, self.nodes.len()) };
        for frame in self.frames() {
            let around = flows[self.parent(frame)];
            flows.inner[frame] = self.tree.frames[frame].and_then(|own| own.direction).unwrap_or(around);
        }
        flows
    }

    /// The way in which each edge should flow, that of the region which holds it. Loops, edges between a frame and
    /// its content, and those that the input exempts have none.
    pub(crate) fn edge_flows(&self, outer: Direction) -> IdVec<EdgeId, Option<Direction>> {
        let flows = self.flows(outer);
        let flow = |id: EdgeId| {
            let has_flow = !self.edges[id].is_loop() && self.inward(id) == [false; 2] && self.link(id).follows_flow;
            has_flow.then(|| flows[self.passage(id).1])
        };
        self.edges.ids().map(flow).collect()
    }
}
