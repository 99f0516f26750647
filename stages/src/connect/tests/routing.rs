//! Small scenes whose best routes are plain to see.

use orthopipe_schemas::{Direction, EdgeId, Graph, NodeId, PX, Placement, Port, PortConstraint, Side, Size};

use super::{assert_sound, bends, crossings, paths_of, points, routed, run, scene};
use crate::StageError;
use crate::connect::Connect;

#[test]
fn boxes_that_face_each_other_get_a_straight_edge_and_others_one_bend() {
    let (graph, placement) = scene(&[[0, 0, 60, 40], [40, 100, 60, 40], [200, 200, 60, 40]], &[(0, 1), (1, 2)]);
    let paths = routed(&graph, &placement);
    assert_eq!(paths.routes[EdgeId(0)], points(&[(50.0, 40.0), (50.0, 100.0)]));
    assert_eq!(paths.routes[EdgeId(1)].len(), 3);
}

#[test]
fn the_weights_decide_between_a_crossing_and_a_detour() {
    let boxes = [[0, 100, 40, 40], [200, 100, 40, 40], [100, 0, 40, 40], [100, 200, 40, 40]];
    let (graph, placement) = scene(&boxes, &[(0, 1), (2, 3)]);
    for (crossing_weight, expected) in [(10.0, (1, 0)), (5000.0, (0, 2))] {
        let stage = Connect { crossing_weight, ..Connect::default() };
        let paths = paths_of(&run(&stage, &graph, &placement, None).unwrap());
        assert_eq!((crossings(&graph, &paths), bends(&paths)), expected);
    }
}

#[test]
fn parallel_edges_and_loops_do_not_cross() {
    let edges = [vec![(0, 1); 30], vec![(1, 1); 3]].concat();
    let (graph, placement) = scene(&[[0, 0, 60, 40], [200, 150, 60, 40]], &edges);
    let paths = routed(&graph, &placement);
    assert_sound(&graph, &placement, &paths, 0);
    assert_eq!(crossings(&graph, &paths), 0);
}

#[test]
fn a_gap_is_used_only_if_it_has_room() {
    for (gap, straight) in [(30, true), (1, false)] {
        let boxes = [[0, 180, 40, 40], [300, 180, 40, 40], [150, 100, 40, 100], [150, 200 + gap, 40, 100]];
        let (graph, placement) = scene(&boxes, &[(0, 1)]);
        assert_eq!(bends(&routed(&graph, &placement)) == 0, straight, "gap {gap}");
    }
}

#[test]
fn edges_follow_the_flow_of_the_placement() {
    let (graph, mut placement) = scene(&[[0, 0, 60, 40], [200, 150, 60, 40]], &[(0, 1)]);
    placement.flow = Some(Direction::Down);
    let route = &routed(&graph, &placement).routes[EdgeId(0)];
    assert_eq!([route[0], route[route.len() - 1]], points(&[(30.0, 40.0), (230.0, 150.0)])[..]);
}

#[test]
fn while_mending_boxes_that_meet_are_named_with_the_preset_that_separates_them() {
    let (graph, placement) = scene(&[[0, 0, 60, 40], [50, 30, 60, 40], [110, 30, 20, 20]], &[(0, 2)]);
    let mending = Connect { keep: true, ..Connect::default() };
    let error = run(&mending, &graph, &placement, None).unwrap_err().to_string();
    assert!(error.starts_with("node #0 overlaps node #1, node #1 touches node #2;"), "{error}");
    assert!(error.contains("hybrid1"), "{error}");
}

#[test]
fn a_weight_that_is_no_length_is_refused() {
    let stage = Connect { bend_weight: f64::NAN, ..Connect::default() };
    let error = run(&stage, &Graph::default(), &Placement::default(), None).unwrap_err();
    assert!(matches!(error, StageError::Option { name: "bend-weight", .. }));
}

#[test]
fn a_free_end_keeps_to_where_a_box_with_fixed_ports_can_grow() {
    let (mut graph, placement) = scene(&[[0, 0, 60, 100], [200, 0, 60, 40]], &[(0, 1)]);
    graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedPos;
    let (side, offset) = (Some(Side::East), Some(60 * PX));
    graph.ports.push(Port { node: NodeId(0), size: Size::default(), side, index: 0, offset });
    let start = routed(&graph, &placement).routes[EdgeId(0)][0];
    assert!(start.x < 60 * PX || start.y > 60 * PX, "{start:?}");
}

#[test]
fn a_free_port_goes_to_a_side_that_has_room_for_its_size() {
    let (mut graph, placement) = scene(&[[0, 0, 60, 40], [66, 0, 60, 40]], &[(0, 1)]);
    let port = Port { node: NodeId(0), size: Size::new(8 * PX, 8 * PX), side: None, index: 0, offset: None };
    graph.edges[EdgeId(0)].source.port = Some(graph.ports.push(port));
    let route = &routed(&graph, &placement).routes[EdgeId(0)];
    assert!(route[0].x < 60 * PX && route[0].manhattan(route[1]) > 8 * PX, "{route:?}");
}
