use orthopipe_schemas::Side::{East, North, South, West};
use orthopipe_schemas::{
    Coord, Direction, EdgeId, Graph, NodeId, PX, Placement, Point, Port, PortConstraint, Rect, Side, Size,
};

use super::assign;
use crate::testing::graph;

/// Boxes of 60 by 36 pixels around `centres`.
fn placed(centres: &[(Coord, Coord)]) -> Placement {
    let around = |&(x, y): &(Coord, Coord)| Rect::centred(Point::new(x * PX, y * PX), Size::new(60 * PX, 36 * PX));
    Placement { boxes: centres.iter().map(around).collect(), flow: None }
}

/// The side and the offset in pixels of each end.
fn anchors(graph: &Graph, placement: &Placement) -> Vec<[(Side, Coord); 2]> {
    let ends = assign(&graph.into(), placement).unwrap().ends;
    ends.iter().map(|ends| ends.map(|anchor| (anchor.side, anchor.offset / PX))).collect()
}

#[test]
fn ends_follow_the_circular_order_at_even_distances() {
    let placement = placed(&[(0, 0), (50, 300), (-50, 300), (0, 400)]);
    let found = anchors(&graph(4, &[(0, 1), (0, 2), (3, 0)]), &placement);
    assert_eq!(found, [[(South, 45), (North, 30)], [(South, 15), (North, 30)], [(North, 30), (South, 30)]]);
}

#[test]
fn an_outer_quarter_turns_a_z_into_an_l_away_from_the_barycentre() {
    let graph = graph(3, &[(0, 1), (1, 2)]);
    let sides = |centres: &[(Coord, Coord)]| anchors(&graph, &placed(centres))[0].map(|(side, _)| side);
    // The east side is crossed 30 * 70 / 200 = 10.5 from its middle; its outer quarters begin at 9.
    assert_eq!(sides(&[(0, 0), (200, 70), (0, 900)]), [East, North]);
    assert_eq!(sides(&[(0, 0), (200, 70), (200, -900)]), [South, West]);
    assert_eq!(sides(&[(0, 0), (200, 50), (0, 900)]), [East, West]);
}

#[test]
fn an_end_does_not_pass_another_on_its_way_round_the_corner() {
    // As above, the first edge would move to the south side. The second, an L already, lies nearer that corner.
    let mut placement = placed(&[(0, 0), (200, 70), (200, -900), (400, 220)]);
    placement.boxes[NodeId(3)] = Rect::centred(Point::new(400 * PX, 220 * PX), Size::new(200 * PX, 36 * PX));
    let found = anchors(&graph(4, &[(0, 1), (1, 2), (0, 3)]), &placement);
    assert_eq!((found[0][0], found[2][0]), ((East, 12), (East, 24)));
}

#[test]
fn parallel_edges_run_side_by_side() {
    let found = anchors(&graph(2, &[(0, 1), (1, 0), (0, 1)]), &placed(&[(0, 0), (200, 0)]));
    assert_eq!(found, [[(East, 9), (West, 9)], [(West, 18), (East, 18)], [(East, 27), (West, 27)]]);
}

#[test]
fn a_loop_takes_the_emptiest_side() {
    let placement = placed(&[(0, 0), (0, -200), (200, 0), (-200, 0)]);
    let found = anchors(&graph(4, &[(0, 0), (0, 1), (0, 2), (0, 3), (0, 0)]), &placement);
    assert_eq!((found[0], found[4]), ([(South, 40), (South, 20)], [(North, 30), (North, 45)]));
}

#[test]
fn a_flow_decides_the_sides_between_layers() {
    let placement = Placement { flow: Some(Direction::Down), ..placed(&[(0, 0), (900, 80), (200, 0)]) };
    let found = anchors(&graph(3, &[(0, 1), (0, 2)]), &placement);
    assert_eq!(found, [[(South, 30), (North, 30)], [(East, 18), (West, 18)]]);
}

#[test]
fn declared_ports_are_bound_as_far_as_their_constraint_says() {
    let placement = placed(&[(0, 0), (-40, -300), (40, -300), (60, -400)]);
    let sources = |constraint: PortConstraint| {
        let mut graph = graph(4, &[(0, 1), (0, 2), (0, 3)]);
        graph.nodes[NodeId(0)].port_constraint = constraint;
        let [first, second] = [(0, 50), (1, 5)].map(|(index, offset)| {
            let (side, offset) = (Some(South), Some(offset * PX));
            graph.ports.push(Port { node: NodeId(0), size: Size::default(), side, index, offset })
        });
        for (edge, port) in [first, second, second].into_iter().enumerate() {
            graph.edges[EdgeId(edge as u32)].source.port = Some(port);
        }
        anchors(&graph, &placement).into_iter().map(|ends| ends[0]).collect::<Vec<_>>()
    };
    assert_eq!(sources(PortConstraint::Free), [(North, 20), (North, 40), (North, 40)]);
    assert_eq!(sources(PortConstraint::FixedSide), [(South, 20), (South, 40), (South, 40)]);
    assert_eq!(sources(PortConstraint::FixedOrder), [(South, 40), (South, 20), (South, 20)]);
    assert_eq!(sources(PortConstraint::FixedPos), [(South, 50), (South, 5), (South, 5)]);
}

#[test]
fn free_ends_go_past_the_fixed_positions_of_their_side() {
    let mut graph = graph(3, &[(0, 1), (0, 2)]);
    graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedPos;
    let port = Port { node: NodeId(0), size: Size::default(), side: Some(South), index: 0, offset: Some(10 * PX) };
    graph.edges[EdgeId(1)].source.port = Some(graph.ports.push(port));
    let found = anchors(&graph, &placed(&[(0, 0), (-40, 300), (40, 300)]));
    assert_eq!([found[0][0], found[1][0]], [(South, 35), (South, 10)]);
}
