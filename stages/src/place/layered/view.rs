//! Turns the drawing so that edges flow down: `y` runs along the flow and `x` across it.

use orthopipe_schemas::{Coord, Direction, EdgeId, Graph, IdVec, NodeId, Point, Side, Size};

use crate::model::{Binding, Model};

/// An edge as the layers shall have it: the upper node, then the lower. Those are members of the region that holds the
/// whole edge, so they may be frames round its ends. Both are the same where the edge puts no order on two members.
pub(super) type Arcs = IdVec<EdgeId, [NodeId; 2]>;

/// An end at a port with a side counts this much more for the flow than a free end counts for `Down`.
const BOUND_VOTE: usize = 4;

#[derive(Clone, Copy)]
pub(in crate::place) struct View {
    pub(in crate::place) flow: Direction,
    pub(in crate::place) is_asked_for: bool,
}

impl View {
    /// Without a `direction`, edges flow the way that suits the sides of their ports.
    pub(in crate::place) fn new(graph: &Graph, direction: Option<Direction>) -> View {
        View { flow: direction.unwrap_or_else(|| flow_of_ports(graph)), is_asked_for: direction.is_some() }
    }

    /// A point of the view, in the drawing.
    pub(super) fn outward(self, point: Point) -> Point {
        Point::on(self.flow.side().axis(), self.sign() * point.y, point.x)
    }

    /// A size of the drawing, in the view.
    pub(super) fn size(self, size: Size) -> Size {
        let along = self.flow.side().axis();
        Size::new(size[along.other()], size[along])
    }

    /// A side of the drawing, in the view.
    pub(super) fn side(self, side: Side) -> Side {
        match (side.axis() == self.flow.side().axis(), side == self.flow.side(), side.sign() > 0) {
            (true, true, _) => Side::South,
            (true, false, _) => Side::North,
            (false, _, true) => Side::East,
            (false, _, false) => Side::West,
        }
    }

    /// The binding of a port on a box of `size`, in the view.
    pub(super) fn binding(self, Binding { side, rank, offset }: Binding, size: Size) -> Binding {
        let (length, sign) =
            (size[side.axis().other()], if side.axis() == self.flow.side().axis() { 1 } else { self.sign() });
        let offset = offset.map(|offset| (sign * offset.min(length - 1).max(1)).rem_euclid(length));
        Binding { side: self.side(side), rank: offset.or(rank.map(|rank| sign * rank)), offset }
    }

    /// The members of one region that are, or hold, `nodes`; `None` if one of them holds the other.
    pub(super) fn siblings(model: &Model, nodes: [NodeId; 2]) -> Option<[NodeId; 2]> {
        let region = model.common_region(&nodes);
        let outermost = |node| {
            std::iter::successors(Some(node), |&inner| model.parent(inner)).find(|&outer| model.parent(outer) == region)
        };
        Some([outermost(nodes[0])?, outermost(nodes[1])?]).filter(|[a, b]| a != b)
    }

    fn sign(self) -> Coord {
        self.flow.side().sign()
    }

    /// Each edge from source to target. Where no flow is asked for, one whose ports point upwards is turned.
    pub(super) fn wanted_arcs(self, graph: &Model) -> Arcs {
        let arcs = graph.edges.ids().map(|edge| {
            let (ends, (crossed, _)) = (graph.edges[edge].ends(), graph.passage(edge));
            let [source, target] = [0, 1].map(|end| crossed[end].last().copied().unwrap_or(ends[end].node));
            if graph.inward(edge) != [false; 2] || !graph.link(edge).follows_flow {
                return [source; 2];
            }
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
