//! A drawing taken apart into segments, and geometry that forgives rounding.

use std::collections::BTreeMap;

use orthopipe_schemas::{
    Axis, Coord, Drawing, EdgeId, End, Graph, IdVec, NodeId, PX, Point, PortConstraint, PortId, Rect, Side, Span,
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
        Figure { graph, drawing, routes, segments, twins, last_fixed }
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

    /// The nodes at which `segment` ends no further along the side than a fixed port, where no room can be made.
    pub(super) fn held_by(&self, segment: &Segment) -> impl Iterator<Item = NodeId> {
        let is_held = move |&node: &NodeId| {
            let (node_box, axis) = (self.drawing.boxes[node], segment.axis);
            let side = Side::facing(axis, segment.span().middle() > node_box.centre()[axis]);
            let offset = segment.line() - node_box.min()[axis.other()];
            self.last_fixed.get(&(node, Some(side))).is_some_and(|&last| offset <= last + TOLERANCE)
        };
        self.ends_of(segment).map(|end| end.node).filter(is_held)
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
