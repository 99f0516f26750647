//! ELK JSON.

use orthopipe::read::read_drawing;
use orthopipe_schemas::{Direction, EdgeId, GroupId, LabelOwner, NodeId, PX, PortConstraint, PortId, Side, Size};
use serde_json::json;

use crate::{boxes, corners, edges, import, labels, pixels, route, texts, warns};

#[test]
fn a_size_in_the_file_wins_and_text_then_leaves_the_graph_alone() {
    let with = |text: &str| {
        import(json!({"children": [{"id": 1, "width": 20, "height": 9.5, "labels": [{"text": text}]}]}).to_string())
    };
    assert_eq!(with("a").graph.nodes[NodeId(0)].size, Size::new(20 * PX, 9500));
    assert_eq!(with("a").graph, with("a much longer text").graph);
    assert_ne!(with("a").annotations, with("b").annotations);
}

#[test]
fn a_box_without_a_size_holds_its_text() {
    let imported =
        import(r#"{"children": [{"id": "a", "labels": [{"text": "東京都庁"}, {"text": "x\ny"}]}, {"id": "b"}]}"#);
    assert_eq!(texts(&imported), ["東京都庁\nx\ny", "b"]);
    let sizes: Vec<Size> = imported.graph.nodes.iter().map(|node| node.size).collect();
    assert_eq!(sizes, [Size::new((48 + 16) * PX, (45 + 16) * PX), Size::new(38 * PX, 38 * PX)]);
}

#[test]
fn options_are_found_under_every_spelling() {
    for table in ["layoutOptions", "properties"] {
        for prefix in ["", "elk.", "org.eclipse.elk."] {
            let port =
                json!({"id": "p", table: {format!("{prefix}port.side"): "south", format!("{prefix}port.index"): -2}});
            let node = json!({"id": "a", table: {format!("{prefix}portConstraints"): "FIXED_ORDER"}, "ports": [port]});
            let graph =
                import(json!({table: {format!("{prefix}direction"): "UP"}, "children": [node]}).to_string()).graph;
            assert_eq!(graph.direction, Some(Direction::Up));
            assert_eq!(graph.nodes[NodeId(0)].port_constraint, PortConstraint::FixedOrder);
            assert_eq!((graph.ports[PortId(0)].side, graph.ports[PortId(0)].index), (Some(Side::South), -2));
        }
    }
    assert_eq!(import(r#"{"layoutOptions": {"ection": "UP"}}"#).graph.direction, None);
}

#[test]
fn fixed_ports_get_side_and_offset_from_their_position() {
    let imported = import(
        "{children: [{id: 'a', width: 40, height: 30, layoutOptions: {portConstraints: 'FIXED_POS'}, ports: [
            {id: 'p', x: -8, y: 4, width: 8, height: 6}, {id: 'q', x: 0, y: 20}, {id: 'r', x: 25, y: 30}]}]}",
    );
    let ports: Vec<_> =
        imported.graph.ports.iter().map(|port| (port.side.unwrap(), port.offset.unwrap() / PX)).collect();
    assert_eq!(ports, [(Side::West, 7), (Side::West, 20), (Side::South, 25)]);
    assert!(imported.graph.ports[PortId(1)].index < imported.graph.ports[PortId(0)].index, "west runs upwards");
}

#[test]
fn ordered_ports_without_a_side_follow_the_flow() {
    let imported = import(
        "{children: [{id: 'a', properties: {portConstraints: 'FIXED_POS'}, ports: [{id: 'p'}, {id: 'q'}]}],
          edges: [{id: 'e', source: 'a', sourcePort: 'q', target: 'a', targetPort: 'p'}]}",
    );
    assert_eq!(imported.graph.nodes[NodeId(0)].port_constraint, PortConstraint::FixedOrder);
    assert!(warns(&imported, "keep only their order"));
    assert_eq!(
        imported.graph.ports.iter().map(|port| port.side.unwrap()).collect::<Vec<_>>(),
        [Side::West, Side::East]
    );
}

#[test]
fn labels_outside_get_room_of_their_own() {
    let imported = import(
        "{children: [{id: 'a', width: 9, height: 9, properties: {'nodeLabels.placement': '[H_LEFT, V_TOP, OUTSIDE]'},
            labels: [{text: 'above', width: 30, height: 10}], ports: [{id: 'p', labels: [{text: 'in'}]}]}],
          edges: [{sources: ['p'], targets: ['a'], labels: [{text: 'loop'}, {text: ''}]}]}",
    );
    assert_eq!((texts(&imported), labels(&imported)), (vec![""], vec!["above", "in", "loop"]));
    let owners: Vec<_> = imported.graph.labels.iter().map(|label| label.owner).collect();
    assert_eq!(owners, [LabelOwner::Node(NodeId(0)), LabelOwner::Port(PortId(0)), LabelOwner::Edge(EdgeId(0))]);
    assert_eq!(imported.graph.labels.first().unwrap().size, Size::new(30 * PX, 10 * PX));
}

#[test]
fn a_hyperedge_gets_a_junction_clear_of_the_boxes() {
    let node = |id: &str, x: i32| json!({"id": id, "x": x, "y": 0, "width": 40, "height": 40});
    let edge = json!({"id": "h", "sources": ["a"], "targets": ["b", "c"]});
    let imported =
        import(json!({"children": [node("a", 0), node("b", 100), node("c", 200)], "edges": [edge]}).to_string());
    assert_eq!(edges(&imported), "a--h h->b h->c");
    assert!(imported.graph.nodes[NodeId(3)].junction);
    let placed = imported.placement.unwrap().boxes;
    assert_eq!(placed[NodeId(3)].size(), Size::new(8 * PX, 8 * PX));
    assert!(placed.iter().take(3).all(|other| !other.inflated(11 * PX).meets(placed[NodeId(3)])));
}

const NESTED: &str = "{id: 'root', children: [
    {id: 'outer', x: 100, y: 200, width: 200, height: 60, children: [
        {id: 'a', x: 10, y: 10, width: 20, height: 20}, {id: 'b', x: 110, y: 10, width: 20, height: 20}]}],
    edges: [{id: 'e', sources: ['a'], targets: ['b'], container: 'outer',
             sections: [{startPoint: {x: 30, y: 20}, bendPoints: [{x: 50, y: 20}], endPoint: {x: 110, y: 20}}]}]}";

#[test]
fn nested_coordinates_count_from_their_parents() {
    let imported = import(NESTED);
    let groups: Vec<_> = imported.graph.nodes.iter().map(|node| node.group).collect();
    assert_eq!(groups, [None, Some(GroupId(0)), Some(GroupId(0))]);
    assert_eq!(boxes(&imported)[1..], [[110.0, 210.0, 20.0, 20.0], [210.0, 210.0, 20.0, 20.0]]);
    assert_eq!(route(&imported, 0), [[130.0, 220.0], [210.0, 220.0]]);
    assert_eq!((boxes(&imported)[0], imported.warnings), ([100.0, 200.0, 200.0, 60.0], vec![]));
}

#[test]
fn a_drawing_has_no_box_for_a_frame() {
    let (_, _, drawing) = read_drawing(NESTED.as_bytes(), "nested").unwrap();
    assert_eq!(drawing.boxes.iter().map(|&area| pixels(area)[0]).collect::<Vec<_>>(), [110.0, 210.0]);
    assert_eq!(corners(&drawing.routes[EdgeId(0)]), [[130.0, 220.0], [210.0, 220.0]]);
    let undrawn = read_drawing(br#"{"children": [{"id": "a"}]}"#, "plain").unwrap_err();
    assert!(undrawn.message.contains("\"a\" has no position"), "{undrawn}");
}

#[test]
fn unknown_fields_are_kept() {
    let imported = import(r#"{"z": [1, {"y": null}], "children": [{"id": 7, "big": 9007199254740993, "ports": []}]}"#);
    assert_eq!(imported.annotations.elk.unwrap(), r#"{"z":[1,{"y":null}]}"#);
    assert_eq!(imported.annotations.nodes[NodeId(0)].elk.as_deref(), Some(r#"{"id":7,"big":9007199254740993}"#));
}

#[test]
fn generated_ids_avoid_those_of_the_file() {
    let imported = import(
        "{children: [{id: 'e0'}], edges: [{source: 'e0', target: 'e0'}, {id: 'e0_2', source: 'e0', target: 'e0'}]}",
    );
    assert_eq!(imported.annotations.edges[EdgeId(0)].id, "e0_3");
}
