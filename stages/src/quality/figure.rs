//! A drawing taken apart into segments, and geometry that forgives rounding.

use std::collections::BTreeMap;

use orthopipe_schemas::{
    Axis, Coord, Drawing, EdgeId, End, Graph, IdVec, LabelId, LabelOwner, LabelPlace, NodeId, PX, Point,
    PortConstraint, PortId, Rect, Rules, Side, Span,
};

/// Coordinates that differ by no more than this are equal.
pub(super) const TOLERANCE: Coord = PX / 50;

pub(super) fn equal(a: Coord, b: Coord) -> bool {
    (a - b).abs() <= TOLERANCE
}

pub(super) fn near(a: Point, b: Point) -> bool {
    equal(a.x, b.x) && equal(a.y, b.y)
}

pub(super) fn touch(a: Rect, b: Rect) -> bool {
    a.inflated(TOLERANCE).meets(b)
}

pub(super) fn encloses(outer: Rect, inner: Rect) -> bool {
    [inner.min(), inner.max()].into_iter().all(|corner| outer.inflated(TOLERANCE).contains(corner))
}

/// The length of the shortest line from one rectangle to the other.
pub(super) fn distance(a: Rect, b: Rect) -> Coord {
    let [x, y] = Axis::BOTH.map(|axis| (-a.span(axis).overlap(b.span(axis))).max(0) as f64);
    libm::hypot(x, y).round() as Coord
}

/// A point that two touching rectangles have in common.
pub(super) fn contact(a: Rect, b: Rect) -> Point {
    Point::new(a.x.max(b.x), a.y.max(b.y))
}

/// The direction of travel from `a` to `b`; `None` if the segment is slanted.
pub(super) fn heading(a: Point, b: Point) -> Option<Side> {
    let axis = Axis::BOTH.into_iter().find(|axis| equal(a[axis.other()], b[axis.other()]))?;
    Some(Side::facing(axis, b[axis] > a[axis]))
}

/// The route without repeated points and without points that it passes straight through.
fn corners(route: &[Point]) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::with_capacity(route.len());
    for &point in route {
        match corners[..] {
            [.., last] if near(last, point) => continue,
            [.., a, b] if heading(a, b).is_some_and(|way| heading(b, point) == Some(way)) => {
                corners.pop();
            }
            _ => {}
        }
        corners.push(point);
    }
    corners
}

/// An axis-parallel piece of a route.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub(super) edge: EdgeId,
    /// Its position in the route.
    pub(super) step: usize,
    pub(super) axis: Axis,
    pub(super) rect: Rect,
}

impl Segment {
    /// The coordinate of the line that it lies on.
    pub(super) fn line(&self) -> Coord {
        self.rect.min()[self.axis.other()]
    }

    pub(super) fn span(&self) -> Span {
        self.rect.span(self.axis)
    }
}

/// Edges that have a tie in common may run together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tie {
    Port(PortId),
    Own(EdgeId),
}

pub(super) struct Figure<'a> {
    pub(super) graph: &'a Graph,
    pub(super) drawing: &'a Drawing,
    pub(super) rules: Option<&'a Rules>,
    pub(super) routes: IdVec<EdgeId, Vec<Point>>,
    /// Edge by edge, without the slanted ones.
    pub(super) segments: Vec<Segment>,
    /// The first port that the input fixes to the same spot; as a rule, the port itself.
    twins: IdVec<PortId, PortId>,
    /// The greatest offset of a fixed port on each side that has one.
    last_fixed: BTreeMap<(NodeId, Option<Side>), Coord>,
}

impl<'a> Figure<'a> {
    pub(super) fn new(graph: &'a Graph, drawing: &'a Drawing) -> Figure<'a> {
        let routes: IdVec<EdgeId, _> = drawing.routes.iter().take(graph.edges.len()).map(|r| corners(r)).collect();
        let mut segments = Vec::new();
        for (edge, route) in routes.entries() {
            for (step, pair) in route.windows(2).enumerate() {
                let rect = Rect::between(pair[0], pair[1]);
                segments.extend(heading(pair[0], pair[1]).map(|way| Segment { edge, step, axis: way.axis(), rect }));
            }
        }
        let mut spots = BTreeMap::new();
        let twins = graph.ports.entries().map(|(id, port)| match port.offset {
            Some(offset) if is_fixed(graph, id) => *spots.entry((port.node, port.side, offset)).or_insert(id),
            _ => id,
        });
        let twins = twins.collect();
        let last_fixed = spots.into_keys().map(|(node, side, offset)| ((node, side), offset)).collect();
        Figure { graph, drawing, rules: None, routes, segments, twins, last_fixed }
    }

    pub(super) fn under(self, rules: Option<&'a Rules>) -> Figure<'a> {
        Figure { rules, ..self }
    }

    pub(super) fn place_of(&self, label: LabelId) -> Option<LabelPlace> {
        self.rules?.label_places.get(&label).copied()
    }

    pub(super) fn asks_for_inside(&self, label: LabelId) -> bool {
        matches!(self.place_of(label), Some(LabelPlace::Inside(..) | LabelPlace::InsideAtPort))
    }

    /// The edge at whose source (0) or target (1) `label` belongs.
    pub(super) fn end_of(&self, label: LabelId) -> Option<(EdgeId, usize)> {
        match (self.graph.labels[label].owner, self.place_of(label)?) {
            (LabelOwner::Edge(edge), LabelPlace::Source) => Some((edge, 0)),
            (LabelOwner::Edge(edge), LabelPlace::Target) => Some((edge, 1)),
            _ => None,
        }
    }

    pub(super) fn ties(&self, edge: EdgeId) -> [Tie; 2] {
        self.graph.edges[edge].ends().map(|end| end.port.map_or(Tie::Own(edge), |port| Tie::Port(self.twins[port])))
    }

    pub(super) fn are_tied(&self, a: EdgeId, b: EdgeId) -> bool {
        let others = self.ties(b);
        self.ties(a).iter().any(|tie| others.contains(tie))
    }

    /// The ends of its edge that `segment` reaches.
    pub(super) fn ends_of(&self, segment: &Segment) -> impl Iterator<Item = End> + use<> {
        let edge = self.graph.edges[segment.edge];
        let is_last = segment.step + 2 == self.routes[segment.edge].len();
        (segment.step == 0).then_some(edge.source).into_iter().chain(is_last.then_some(edge.target))
    }

    /// The node, side and offset of an end of `edge`, if it is no further along that side than a fixed port. No room
    /// can be made there.
    pub(super) fn held_end(&self, edge: EdgeId, end: usize) -> Option<(NodeId, Side, Coord)> {
        let (node, route) = (self.graph.edges[edge].ends()[end].node, &self.routes[edge]);
        let [tip, next] = if end == 0 { *route.first_chunk()? } else { route.last_chunk().map(|&[a, b]| [b, a])? };
        let (node_box, axis) = (self.drawing.boxes[node], heading(tip, next)?.axis());
        let side = Side::facing(axis, tip[axis] > node_box.centre()[axis]);
        let offset = (tip - node_box.min())[axis.other()];
        (offset <= self.last_fixed.get(&(node, Some(side)))? + TOLERANCE).then_some((node, side, offset))
    }

    /// The nodes at which `segment` has such an end.
    pub(super) fn held_by(&self, segment: &Segment) -> impl Iterator<Item = NodeId> {
        let (edge, reaches) = (segment.edge, [segment.step == 0, segment.step + 2 == self.routes[segment.edge].len()]);
        (0..2).filter(move |&end| reaches[end]).filter_map(move |end| Some(self.held_end(edge, end)?.0))
    }

    /// The nodes on which `segment` ends, if boxes keep their size at the cost of the spacing.
    pub(super) fn squeezed_by(&self, segment: &Segment) -> impl Iterator<Item = NodeId> {
        self.ends_of(segment).map(|end| end.node).filter(|_| self.rules.is_some_and(|rules| rules.keeps_sizes))
    }

    /// The nodes whose fixed port positions decide the line that `segment` lies on.
    pub(super) fn fixed_to(&self, segment: &Segment) -> impl Iterator<Item = NodeId> {
        self.ends_of(segment).filter(|end| end.port.is_some_and(|port| is_fixed(self.graph, port))).map(|end| end.node)
    }
}

/// Whether the input fixes the position of `port`.
pub(super) fn is_fixed(graph: &Graph, port: PortId) -> bool {
    let port = &graph.ports[port];
    graph.nodes[port.node].port_constraint == PortConstraint::FixedPos && port.offset.is_some()
}
