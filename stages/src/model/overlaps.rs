//! Stand-ins for boxes that overlap and must not move, so that routing and nudging see boxes that are apart.
//!
//! A box that lies inside another becomes its member. Of two that overlap in part, one is cut back: its largest
//! piece stands in for it, and the other pieces become nodes without edges.

use orthopipe_schemas::{Axis, Coord, Frame, GroupId, IdVec, Node, NodeId, PX, Point, PortId, Rect, Side, Size, Span};

use super::{Model, PortRules};
use crate::support::{RectIndex, Sort};

/// The least gap with a line of whole coordinates inside it.
pub(crate) const LEAST_GAP: Coord = 2;

/// A box is cut into at most this many pieces, which bounds the work in a heap of boxes.
const MOST_PIECES: usize = 16;

/// A model in which no two boxes of a region meet. Nodes keep their ids.
pub(crate) struct StandIns {
    pub(crate) model: Model,
    pub(crate) boxes: IdVec<NodeId, Rect>,
}

/// A box that has no stand-in: two frames overlap in part, or others hide it where its edges or ports need it.
pub(crate) struct Hidden(pub(crate) NodeId);

impl Model {
    /// Whether `side` of the stand-in of `node` is a cut through its box, where no edge should end.
    pub(crate) fn is_cut(&self, node: NodeId, side: Side) -> bool {
        self.cuts.contains(&(node, side))
    }

    pub(crate) fn frames_hold_members(&self, boxes: &IdVec<NodeId, Rect>) -> bool {
        boxes.entries().all(|(node, &rect)| self.parent(node).is_none_or(|frame| covers(boxes[frame], rect)))
    }

    /// `None` if the boxes are apart as they are. Each must lie within its frame.
    pub(crate) fn stand_ins(&self, boxes: &IdVec<NodeId, Rect>) -> Result<Option<StandIns>, Hidden> {
        let index = RectIndex::new(boxes.ids().zip(boxes.iter().copied()));
        let near =
            |node: NodeId| index.meeting(boxes[node].inflated(LEAST_GAP - 1)).filter(move |&other| other != node);
        let is_at_home = |node: NodeId, frame: NodeId| {
            self.holds(frame, node) && covers(boxes[frame], boxes[node].inflated(LEAST_GAP))
        };
        if boxes.ids().all(|node| near(node).all(|other| is_at_home(node, other) || is_at_home(other, node))) {
            return Ok(None);
        }
        let bulk = |node: NodeId| (area(boxes[node]), std::cmp::Reverse(self.depth(node)));
        let container = |node: NodeId| {
            let around = near(node).filter(|&other| covers(boxes[other], boxes[node]) && bulk(other) > bulk(node));
            around.min_by_key(|&other| (bulk(other), other))
        };
        let mut cutting = Cutting::new(self, self.nested_in(boxes.ids().map(container).collect()), boxes);
        let mut order: Vec<NodeId> = boxes.ids().collect();
        order.order_by_key(|&node| cutting.precedence(node));
        for node in order {
            let is_earlier = |&other: &NodeId| cutting.precedence(other) < cutting.precedence(node);
            let is_sibling = |&other: &NodeId| cutting.nested.parent(other) == cutting.nested.parent(node);
            let mut rivals: Vec<NodeId> = near(node).filter(is_sibling).filter(is_earlier).collect();
            rivals.order();
            cutting.cut(node, &rivals)?;
        }
        Ok(Some(cutting.finish()))
    }

    /// This model with each node in the given parent, which becomes a frame if it is none.
    fn nested_in(&self, parents: IdVec<NodeId, Option<NodeId>>) -> Model {
        let (mut graph, mut nesting) = (self.graph.clone(), self.nesting.clone());
        let mut groups: IdVec<NodeId, Option<GroupId>> = nesting.groups_by_frame(graph.nodes.len());
        for (node, parent) in graph.nodes.iter_mut().zip(parents) {
            node.group =
                parent.map(|frame| *groups[frame].get_or_insert_with(|| nesting.frames.push(Frame::new(frame))));
        }
        graph.groups = nesting.frames.iter().map(|frame| graph.nodes[frame.node].group).collect();
        Model::new(graph, nesting).asking(self.rules.clone(), self.outlines.clone())
    }
}

struct Cutting<'a> {
    /// The model that is nested as the boxes are.
    nested: Model,
    real: &'a IdVec<NodeId, Rect>,
    stand_ins: StandIns,
    has_edges: IdVec<NodeId, bool>,
    ports: IdVec<NodeId, Vec<PortId>>,
    /// Where the next box goes that is hidden and has nothing attached.
    siding: Point,
}

impl<'a> Cutting<'a> {
    fn new(model: &Model, nested: Model, real: &'a IdVec<NodeId, Rect>) -> Cutting<'a> {
        let (mut has_edges, mut ports) = (IdVec::filled(false, real.len()), IdVec::filled(Vec::new(), real.len()));
        model.edges.iter().flat_map(|edge| edge.ends()).for_each(|end| has_edges[end.node] = true);
        model.ports.entries().for_each(|(id, port)| ports[port.node].push(id));
        let siding = Rect::around(real.iter().copied()).unwrap_or_default().inflated(1000 * PX).min();
        Cutting {
            stand_ins: StandIns { model: nested.clone(), boxes: real.clone() },
            nested,
            real,
            has_edges,
            ports,
            siding,
        }
    }

    /// Of two boxes that overlap, the later in this order is cut.
    fn precedence(&self, node: NodeId) -> impl Ord + use<> {
        let is_plain = (!self.nested.is_frame(node), self.ports[node].is_empty(), !self.has_edges[node]);
        (self.nested.depth(node), is_plain, area(self.real[node]), node)
    }

    fn cut(&mut self, node: NodeId, rivals: &[NodeId]) -> Result<(), Hidden> {
        let (real, mut pieces) = (self.real[node], vec![self.real[node]]);
        if let Some(frame) = self.nested.parent(node) {
            pieces = Vec::from_iter(intersection(real, self.stand_ins.boxes[frame].inflated(-LEAST_GAP)));
        }
        for &rival in rivals {
            pieces =
                pieces.into_iter().flat_map(|piece| without(piece, self.real[rival].inflated(LEAST_GAP))).collect();
            pieces.order_by_key(|&piece| std::cmp::Reverse(area(piece)));
            pieces.truncate(MOST_PIECES);
        }
        let is_attached = self.has_edges[node] || !self.ports[node].is_empty() || self.nested.is_frame(node);
        match pieces.first() {
            Some(&piece) if piece == real => return Ok(()),
            Some(&piece) if !is_attached || self.can_stand_in(node, piece) => self.replace(node, piece),
            None if !is_attached => {
                self.siding.x -= 2 * PX;
                self.stand_ins.model.graph.nodes[node].group = None;
                self.replace(node, Rect::new(self.siding, Size::new(PX, PX)));
            }
            _ => return Err(Hidden(node)),
        }
        for &piece in pieces.iter().skip(1) {
            self.stand_ins
                .model
                .graph
                .nodes
                .push(Node { group: self.nested.nodes[node].group, ..Node::new(piece.size()) });
            self.stand_ins.boxes.push(piece);
        }
        Ok(())
    }

    fn can_stand_in(&self, node: NodeId, piece: Rect) -> bool {
        let real = self.real[node];
        let is_whole = |side: Side| piece.side(side) == real.side(side);
        let is_reachable = |&port: &PortId| {
            self.nested.binding(port).is_some_and(|binding| {
                let along = binding.side.axis().other();
                let is_on_piece = |offset: Coord| piece.inflated(-1).span(along).contains(real.min()[along] + offset);
                is_whole(binding.side) && binding.offset.is_none_or(is_on_piece)
            })
        };
        let only_touches = covers(piece.inflated(4 * LEAST_GAP), real);
        let has_room = piece.width.min(piece.height) >= PX && Side::ALL.into_iter().any(is_whole);
        only_touches || has_room && !self.nested.is_frame(node) && self.ports[node].iter().all(is_reachable)
    }

    fn replace(&mut self, node: NodeId, piece: Rect) {
        let (real, model) = (self.real[node], &mut self.stand_ins.model);
        model
            .cuts
            .extend(Side::ALL.into_iter().filter(|&side| piece.side(side) != real.side(side)).map(|side| (node, side)));
        model.outlines.shapes.remove(&node);
        model.graph.nodes[node].size = piece.size();
        for &port in &self.ports[node] {
            let port = &mut model.graph.ports[port];
            port.offset =
                port.offset.zip(port.side).map(|(at, side)| at - (piece.min() - real.min())[side.axis().other()]);
        }
        self.stand_ins.boxes[node] = piece;
    }

    fn finish(self) -> StandIns {
        let StandIns { model, boxes } = self.stand_ins;
        StandIns { model: model.with_graph(model.graph.clone()), boxes }
    }
}

fn area(rect: Rect) -> i128 {
    i128::from(rect.width) * i128::from(rect.height)
}

fn covers(outer: Rect, inner: Rect) -> bool {
    outer.union(inner) == outer
}

/// The rectangle of these spans, unless it is too thin for a point between its corners.
fn solid(axis: Axis, along: Span, across: Span) -> Option<Rect> {
    (along.length().min(across.length()) >= LEAST_GAP).then(|| Rect::from_spans(axis, along, across))
}

fn common(a: Span, b: Span) -> Span {
    Span { low: a.low.max(b.low), high: a.high.min(b.high) }
}

fn intersection(a: Rect, b: Rect) -> Option<Rect> {
    solid(Axis::X, common(a.span(Axis::X), b.span(Axis::X)), common(a.span(Axis::Y), b.span(Axis::Y)))
}

/// The pieces of `rect` outside `hole`. They are apart from each other, and the largest is as large as it can be.
fn without(rect: Rect, hole: Rect) -> Vec<Rect> {
    if Axis::BOTH.iter().any(|&axis| rect.span(axis).overlap(hole.span(axis)) <= 0) {
        return vec![rect];
    }
    let beside = |axis: Axis, across: Span| {
        let (whole, gone) = (rect.span(axis), hole.span(axis));
        let spans = [Span { high: gone.low, ..whole }, Span { low: gone.high, ..whole }];
        spans.into_iter().filter_map(move |span| solid(axis, span, across))
    };
    let cuts = Axis::BOTH.map(|axis| {
        let between = common(rect.span(axis), hole.inflated(-LEAST_GAP).span(axis));
        beside(axis, rect.span(axis.other())).chain(beside(axis.other(), between)).collect::<Vec<_>>()
    });
    cuts.into_iter().max_by_key(|pieces| pieces.iter().copied().map(area).max()).unwrap_or_default()
}
