//! Given routes that are kept, mended or replaced.

use orthopipe_schemas::{EdgeId, NodeId, PX, Port, PortConstraint, Side, Size};

use super::{assert_sound, crossings, keeping, paths_of, points, scene};

#[test]
fn untidy_routes_are_mended_without_a_warning() {
    let (graph, placement) = scene(&[[0, 0, 60, 40], [200, 100, 60, 40]], &[(0, 1)]);
    let tidy = points(&[(60.0, 20.0), (230.0, 20.0), (230.0, 100.0)]);
    let untidy: [&[(f64, f64)]; 6] = [
        &[(60.0, 20.0), (60.0, 20.0), (100.0, 20.0), (230.0, 20.0), (230.0, 100.0)],
        &[(63.0, 20.0), (230.0, 20.2), (230.0, 98.5)],
        &[(30.0, 20.0), (230.0, 20.0), (230.0, 120.0)],
        &[(230.0, 100.0), (230.0, 20.0), (60.0, 20.0)],
        &[(60.0, 20.0), (280.0, 20.0), (230.0, 20.0), (230.0, 100.0)],
        &[(60.0, 20.0), (250.0, 20.0), (250.0, 0.0), (230.0, 0.0), (230.0, 100.0)],
    ];
    for route in untidy {
        let output = keeping(&graph, &placement, vec![points(route)]);
        assert_eq!((&paths_of(&output).routes[EdgeId(0)], output.warnings.len()), (&tidy, 0), "{route:?}");
    }
}

#[test]
fn ends_beside_their_box_are_led_to_it_without_a_crossing() {
    let (graph, placement) = scene(&[[0, 0, 200, 40], [0, 100, 60, 40]], &[(0, 1); 3]);
    let routes = [50.0, 70.0, 80.0].map(|x| points(&[(x, 40.0), (x, 100.0)]));
    let output = keeping(&graph, &placement, routes.to_vec());
    assert_sound(&graph, &placement, &paths_of(&output), 0);
    assert_eq!((crossings(&graph, &paths_of(&output)), output.warnings.len()), (0, 0));
}

#[test]
fn unusable_routes_are_replaced_with_a_warning() {
    let (graph, placement) = scene(&[[0, 0, 60, 40], [200, 0, 60, 40], [100, 25, 40, 40]], &[(0, 1); 4]);
    let across = |from: f64, to: f64| points(&[(60.0, from), (200.0, to)]);
    let output = keeping(&graph, &placement, vec![across(5.0, 5.0), vec![], across(8.0, 20.0), across(30.0, 30.0)]);
    let warnings: Vec<String> = output.warnings.iter().map(ToString::to_string).collect();
    let expected = ["edge #1 has no route", "edge #2 has a slanted route", "edge #3 has a route through a box"];
    assert_eq!(warnings, expected.map(|start| format!("{start} and was routed anew")));
    assert_eq!(paths_of(&output).routes[EdgeId(0)], across(5.0, 5.0));
    assert_sound(&graph, &placement, &paths_of(&output), 0);
}

#[test]
fn only_the_port_that_is_out_of_order_moves() {
    let (mut graph, placement) = scene(&[[0, 0, 60, 100], [200, 0, 60, 100]], &[(0, 1); 3]);
    graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedOrder;
    for (edge, index) in graph.edges.iter_mut().zip([2, 0, 1]) {
        let port = Port { node: NodeId(0), size: Size::default(), side: Some(Side::East), index, offset: None };
        edge.source.port = Some(graph.ports.push(port));
    }
    let given = [20.0, 40.0, 60.0].map(|y| points(&[(60.0, y), (200.0, y)]));
    let routes = paths_of(&keeping(&graph, &placement, given.to_vec())).routes;
    assert_eq!(routes.to_vec()[1..], given[1..]);
    assert!(routes[EdgeId(0)][0].x == 60 * PX && routes[EdgeId(0)][0].y > 60 * PX);
}
