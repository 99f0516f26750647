//! Positions and routes from a second file.

use crate::{boxes, import, route};

const DRAWN: &str = "a 50 10 100 20\nb 50 110 100 20\nextra 300 0 9 9\n#\nb a 10 100 10 20\n";

#[test]
fn boxes_keep_their_size_and_routes_are_found_by_their_ends() {
    let mut graph = import("graph { node [width=1.5 height=.5]; b; a -- b; a -- a }");
    graph.take_positions(&import(DRAWN)).unwrap();
    assert_eq!(boxes(&graph), [[-4.0, 92.0, 108.0, 36.0], [-4.0, -8.0, 108.0, 36.0]]);
    assert_eq!(route(&graph, 0), [[10.0, 28.0], [10.0, 92.0]]);
    assert!(route(&graph, 1).is_empty());
}

#[test]
fn a_route_follows_a_box_that_is_narrower_than_it_was_drawn() {
    let mut graph = import("a 0 0 50 20\nb 0 0 100 10\n#\na b");
    graph.take_positions(&import(DRAWN)).unwrap();
    assert_eq!(route(&graph, 0), [[30.0, 20.0], [30.0, 20.5], [10.0, 20.5], [10.0, 105.0]]);
}

#[test]
fn a_node_without_a_position_is_named() {
    let mut partly_placed = import("a,lost");
    partly_placed.take_positions(&import(DRAWN)).unwrap();
    assert!(partly_placed.warnings[0].ends_with("near their neighbours: \"lost\""), "{:?}", partly_placed.warnings);
    let error = import("gone,lost").take_positions(&import(DRAWN)).unwrap_err();
    assert!(error.message.ends_with("\"lost\""), "{error}");
    assert!(import("a,b").take_positions(&import("a,b")).is_err());
}
