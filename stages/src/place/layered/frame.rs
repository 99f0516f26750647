//! Turns the drawing so that edges flow down: `y` runs along the flow and `x` across it.

use orthopipe_schemas::{Coord, Direction, EdgeId, Graph, IdVec, NodeId, Point, Side, Size};

/// An edge as the layers shall have it: the upper node, then the lower.
pub(super) type Arcs = IdVec<EdgeId, [NodeId; 2]>;

/// An end at a port with a side counts this much more for the flow than a free end counts for `Down`.
const BOUND_VOTE: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) flow: Direction,
    pub(super) is_asked_for: bool,
}

impl Frame {
    pub(super) fn new(graph: &Graph, direction: Option<Direction>) -> Frame {
        Frame { flow: direction.unwrap_or_else(|| flow_of_ports(graph)), is_asked_for: direction.is_some() }
    }

    /// A point of the frame, in the drawing.
    pub(super) fn outward(self, point: Point) -> Point {
        Point::on(self.flow.side().axis(), self.sign() * point.y, point.x)
    }

    /// A size of the drawing, in the frame.
    pub(super) fn size(self, size: Size) -> Size {
        let along = self.flow.side().axis();
        Size::new(size[along.other()], size[along])
    }

    /// A side of the drawing, in the frame.
    pub(super) fn side(self, side: Side) -> Side {
        match (side.axis() == self.flow.side().axis(), side == self.flow.side(), side.sign() > 0) {
            (true, true, _) => Side::South,
            (true, false, _) => Side::North,
            (false, _, true) => Side::East,
            (false, _, false) => Side::West,
        }
    }

    /// 1 if offsets along `side` of the drawing grow the same way in the frame, else -1.
    pub(super) fn sign_along(self, side: Side) -> Coord {
        if side.axis() == self.flow.side().axis() { 1 } else { self.sign() }
    }

    fn sign(self) -> Coord {
        self.flow.side().sign()
    }

    /// Each edge from source to target. Where no flow is asked for, one whose ports point upwards is turned.
    pub(super) fn wanted_arcs(self, graph: &Graph) -> Arcs {
        let arcs = graph.edges.ids().map(|edge| {
            let [source, target] = graph.edges[edge].ends().map(|end| end.node);
            let any_towards = |side: Side| headings(graph, edge).contains(&Some(side));
            let is_upwards = any_towards(self.flow.side().opposite()) && !any_towards(self.flow.side());
            if is_upwards && !self.is_asked_for { [target, source] } else { [source, target] }
        });
        arcs.collect()
    }
}

/// The directions in which the ports of `edge` make it start and finish.
fn headings(graph: &Graph, edge: EdgeId) -> [Option<Side>; 2] {
    let [source, target] = graph.edges[edge].ends().map(|end| graph.fixed_side(end.port?));
    [source, target.map(Side::opposite)]
}

fn flow_of_ports(graph: &Graph) -> Direction {
    let mut votes = [0; 4];
    for heading in graph.edges.ids().flat_map(|edge| headings(graph, edge)) {
        votes[heading.unwrap_or(Side::South) as usize] += if heading.is_some() { BOUND_VOTE } else { 1 };
    }
    let rivals = [Direction::Right, Direction::Up, Direction::Left];
    let votes = |flow: Direction| votes[flow.side() as usize];
    rivals.into_iter().fold(Direction::Down, |best, flow| if votes(flow) > votes(best) { flow } else { best })
}
