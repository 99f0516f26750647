//! Checks that each label stands where it belongs, and leaves no doubt what it names.

use std::collections::BTreeMap;

use orthopipe_schemas::{
    Align, Axis, Coord, EdgeId, LabelId, LabelOwner, LabelPlace, NodeId, PX, PortId, Rect, Side, Size, Span, Subject,
};

use super::crowding::Crowding;
use super::elements::check_size;
use super::fault::{FaultKind, Faults};
use super::figure::{Figure, Segment, TOLERANCE, distance, encloses, touch};
use super::frames::Frames;
use crate::support::{RectIndex, Sort};

/// How far a label may lie from its owner or its end, unless twice the spacing is more.
const REACH: Coord = 24 * PX;

/// By this much a label may be nearer to the other end of a very short edge than to its own.
const END_PLAY: Coord = 6 * PX;

/// What several labels may have to queue up at.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Post {
    Owner(LabelOwner),
    End(EdgeId, usize),
}

pub(super) fn check(
    figure: &Figure<'_>,
    frames: &Frames<'_>,
    crowding: &Crowding,
    faults: &mut Faults,
    conceded: &mut Faults,
) {
    let Figure { graph, drawing, .. } = figure;
    if graph.labels.is_empty() {
        return;
    }
    let checker = Checker::new(figure);
    for (id, label) in graph.labels.entries() {
        check_size(Subject::Label(id), drawing.labels[id], label.size, faults);
        let is_hemmed_in = crowding.hemmed_in(id).is_some();
        let list = if is_hemmed_in { &mut *conceded } else { &mut *faults };
        match label.owner {
            LabelOwner::Edge(edge) if figure.routes[edge].len() < 2 => {}
            LabelOwner::Edge(edge) => {
                if let Some((kind, text)) = checker.stray_from(id, edge) {
                    list.add(kind, text, [Subject::Label(id), Subject::Edge(edge)]);
                } else if let Some(rival) = figure.rules.and_then(|_| checker.rival(id, edge)) {
                    let list =
                        if is_hemmed_in || !checker.has_own_stretch(edge) { &mut *conceded } else { &mut *faults };
                    let subjects = [Subject::Label(id), Subject::Edge(edge), Subject::Edge(rival)];
                    list.add(FaultKind::LabelUnclear, "{} is not clearly nearer to {} than to {}", subjects);
                }
            }
            LabelOwner::Port(port) => checker.check_at_port(id, port, list),
            LabelOwner::Node(node) => checker.check_at_node(id, node, frames, list),
        }
        let node = match label.owner {
            LabelOwner::Edge(_) => continue,
            LabelOwner::Port(port) => graph.ports[port].node,
            LabelOwner::Node(node) => node,
        };
        if let Some(frame) =
            frames.around(node).next().filter(|&frame| !touch(drawing.boxes[frame], drawing.labels[id]))
        {
            faults.add(FaultKind::LabelAstray, "{} is not inside {}", [Subject::Label(id), Subject::Node(frame)]);
        }
    }
}

struct Checker<'a> {
    figure: &'a Figure<'a>,
    segments: RectIndex<&'a Segment>,
    /// The number of labels at each post, and their length in a row.
    queues: BTreeMap<Post, (usize, Coord)>,
}

impl<'a> Checker<'a> {
    fn new(figure: &'a Figure<'a>) -> Checker<'a> {
        let segments = RectIndex::new(figure.segments.iter().map(|segment| (segment, segment.rect)));
        let mut checker = Checker { figure, segments, queues: BTreeMap::new() };
        for (id, label) in figure.graph.labels.entries() {
            let length = checker.length(label.size);
            for post in [Post::Owner(label.owner)].into_iter().chain(checker.post_at_end(id)) {
                let queue = checker.queues.entry(post).or_default();
                *queue = (queue.0 + 1, queue.1 + length);
            }
        }
        checker
    }

    /// The most that a label of `size` takes in a row.
    fn length(&self, size: Size) -> Coord {
        size.width.max(size.height) + self.figure.drawing.spacing.delta.max(REACH / 2)
    }

    fn post_at_end(&self, label: LabelId) -> Option<Post> {
        let (edge, end) = self.figure.end_of(label)?;
        let port = self.figure.graph.edges[edge].ends()[end].port;
        Some(port.map_or(Post::End(edge, end), |port| Post::Owner(LabelOwner::Port(port))))
    }

    /// Whether `label` is beside `owner`, or behind the other labels that queue up there, and `further` ones.
    fn is_beside(&self, label: LabelId, owner: Rect, further: Coord) -> bool {
        let (declared, drawing) = (self.figure.graph.labels[label], self.figure.drawing);
        let others = self.queues[&Post::Owner(declared.owner)].1 - self.length(declared.size);
        touch(drawing.labels[label].inflated(REACH.max(2 * drawing.spacing.delta) + others + further), owner)
    }

    fn pieces(&self, edge: EdgeId) -> impl Iterator<Item = Rect> {
        self.figure.routes[edge].windows(2).map(|ends| Rect::between(ends[0], ends[1]))
    }

    /// The fault of `label`, if it is not at its end of `edge`, or not beside it.
    fn stray_from(&self, label: LabelId, edge: EdgeId) -> Option<(FaultKind, &'static str)> {
        let Some((post, (_, end))) = self.post_at_end(label).zip(self.figure.end_of(label)) else {
            let is_beside = self.pieces(edge).any(|piece| self.is_beside(label, piece, 0));
            return (!is_beside).then_some((FaultKind::LabelAstray, "{} is not beside {}"));
        };
        let (route, rect) = (&self.figure.routes[edge], self.figure.drawing.labels[label]);
        // An end has a side each for two labels.
        let (count, length) = self.queues[&post];
        let queue = if count > 2 { length - self.length(rect.size()) } else { 0 };
        let distances = [route[0], route[route.len() - 1]].map(|tip| distance(rect, Rect::between(tip, tip)));
        let is_swapped = distances[end] > distances[1 - end] + END_PLAY + queue;
        let text = ["{} is not at the source of {}", "{} is not at the target of {}"][end];
        (distances[end] > REACH + TOLERANCE + queue || is_swapped && !self.figure.drawing.spacing.constrained)
            .then_some((FaultKind::LabelMisplaced, text))
    }

    /// An edge that a reader may take `label` to name. One that runs through it has a fault of its own.
    fn rival(&self, label: LabelId, edge: EdgeId) -> Option<EdgeId> {
        let rect = self.figure.drawing.labels[label];
        let clearance = self.pieces(edge).map(|piece| distance(rect, piece)).min()? * 3 / 2 + 2 * PX - TOLERANCE;
        let is_rival = |segment: &&Segment| {
            let is_near = (TOLERANCE..clearance).contains(&distance(rect.inflated(-2 * TOLERANCE), segment.rect));
            is_near && segment.edge != edge && !self.must_run_together(label, edge, segment.edge)
        };
        self.segments.meeting(rect.inflated(clearance)).filter(is_rival).map(|segment| segment.edge).min()
    }

    /// Whether some part of `edge` is not shared with the other edges of its ports.
    fn has_own_stretch(&self, edge: EdgeId) -> bool {
        self.pieces(edge).any(|piece| {
            let axis = if piece.width > piece.height { Axis::X } else { Axis::Y };
            let is_shared =
                |other: &&Segment| other.axis == axis && other.edge != edge && self.figure.are_tied(edge, other.edge);
            let mut shared: Vec<Span> =
                self.segments.meeting(piece.inflated(TOLERANCE)).filter(is_shared).map(Segment::span).collect();
            shared.order();
            let extend = |reached: Coord, span: &Span| {
                if span.low <= reached + TOLERANCE { reached.max(span.high) } else { reached }
            };
            shared.iter().fold(piece.min()[axis], extend) + TOLERANCE < piece.max()[axis]
        })
    }

    /// Whether `other` has the port at which `label` stands, or both ports of `edge`.
    fn must_run_together(&self, label: LabelId, edge: EdgeId, other: EdgeId) -> bool {
        let is_shared = self.figure.ties(edge).map(|tie| self.figure.ties(other).contains(&tie));
        self.figure.end_of(label).map_or(is_shared == [true; 2], |(_, end)| is_shared[end])
    }

    fn check_at_port(&self, label: LabelId, port: PortId, faults: &mut Faults) {
        let Figure { graph, drawing, .. } = self.figure;
        let (node, is_inside) = (graph.ports[port].node, self.figure.asks_for_inside(label));
        let subjects = [Subject::Label(label), Subject::Port(port)];
        let lining = self.queues.get(&Post::Owner(LabelOwner::Node(node))).filter(|_| is_inside);
        let lining = lining.map_or(0, |&(_, length)| length);
        if !self.is_beside(label, drawing.ports[port], lining) {
            faults.add(FaultKind::LabelAstray, "{} is not beside {}", subjects);
        } else if is_inside && !is_partly_in(drawing.boxes[node], drawing.labels[label]) {
            faults.add(FaultKind::LabelMisplaced, "{} belongs inside the box of {}", subjects);
        }
    }

    fn check_at_node(&self, label: LabelId, node: NodeId, frames: &Frames<'_>, faults: &mut Faults) {
        let (node_box, rect) = (self.figure.drawing.boxes[node], self.figure.drawing.labels[label]);
        let subjects = [Subject::Label(label), Subject::Node(node)];
        if !self.is_beside(label, node_box, 0) {
            return faults.add(FaultKind::LabelAstray, "{} is not beside {}", subjects);
        }
        let beyond = |side: Side, own: Side, line: Coord| (rect.side(own) - line) * side.sign() >= -TOLERANCE;
        let others = self.queues[&Post::Owner(LabelOwner::Node(node))].1 - self.length(rect.size());
        let (within, side, align, is_at_side) = match self.figure.place_of(label) {
            Some(LabelPlace::Outside(side, align)) => {
                ("outside", side, align, beyond(side, side.opposite(), node_box.side(side)))
            }
            Some(LabelPlace::Inside(side, align)) => {
                let middle = node_box.centre()[side.axis()] - side.sign() * others;
                ("inside", side, align, is_partly_in(node_box, rect) && beyond(side, side, middle))
            }
            _ => return,
        };
        let along = side.axis().other();
        let reaches_middle = |positive: bool| {
            let way = Side::facing(along, positive);
            beyond(way, way, node_box.centre()[along] - way.sign() * (others + PX))
        };
        let is_aligned =
            (align == Align::End || reaches_middle(false)) && (align == Align::Start || reaches_middle(true));
        // It has to slide past edges and ports, and in a frame past members too.
        let may_slide = || frames.is_frame(node) && encloses(node_box, rect) || self.is_in_use(node, side, rect);
        if !is_at_side || !is_aligned && !may_slide() {
            let text = format!("{{}} belongs {within} {{}}, {}", position(side, align));
            faults.add(FaultKind::LabelMisplaced, text, subjects);
        }
    }

    /// Whether an edge or a port is on `side` of `node`, or anything passes it within the thickness of `label`.
    fn is_in_use(&self, node: NodeId, side: Side, label: Rect) -> bool {
        let Figure { graph, drawing, .. } = self.figure;
        let (node_box, axis) = (drawing.boxes[node], side.axis());
        let border = Span::between(node_box.side(side), node_box.side(side));
        // Edges that end on the two neighbouring sides are not in the way.
        let strip = Rect::from_spans(axis, border, node_box.inflated(-TOLERANCE).span(axis.other()));
        let strip = strip.union(label);
        let has_port = || graph.ports.entries().any(|(id, port)| port.node == node && touch(drawing.ports[id], strip));
        drawing.spacing.constrained || self.segments.meeting(strip).next().is_some() || has_port()
    }
}

/// A label that is too large for its box has a fault of its own.
fn is_partly_in(node_box: Rect, label: Rect) -> bool {
    node_box.inflated(-2 * TOLERANCE).meets(label)
}

fn position(side: Side, align: Align) -> String {
    let name = ["top", "right", "bottom", "left"];
    let end = |positive| name[Side::facing(side.axis().other(), positive) as usize];
    match align {
        Align::Start | Align::End => {
            format!("at the {} end of its {} side", end(align == Align::End), name[side as usize])
        }
        Align::Centre => format!("in the middle of its {} side", name[side as usize]),
    }
}
