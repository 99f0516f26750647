//! ELK's layout options.

use orthopipe::read::Imported;
use orthopipe_schemas::{Align, Direction, LabelPlace, PX, Point, PortId, Rules, Side};
use serde_json::{Value, json};

use crate::{boxes, detail, edges, import, size, warns};

fn with_root(options: Value) -> Imported {
    import(json!({"layoutOptions": options, "children": [{"id": "a", "x": 5, "y": 5}]}).to_string())
}

fn with_node(node: Value) -> Imported {
    import(json!({"children": [node]}).to_string())
}

#[test]
fn layered_flows_right_and_fixed_keeps_the_boxes() {
    assert_eq!(with_root(json!({"algorithm": "elk.layered"})).graph.direction, Some(Direction::Right));
    assert_eq!(with_root(json!({"algorithm": "layered", "direction": "UP"})).graph.direction, Some(Direction::Up));
    assert!(detail::<Rules>(&with_root(json!({"elk.algorithm": "fixed"}))).keeps_boxes);
    assert!(warns(&import("{layoutOptions: {algorithm: 'fixed'}, children: [{id: 1}]}"), "does not place them all"));
}

#[test]
fn spacing_and_padding_become_rules() {
    let imported = with_root(json!({
        "spacing.nodeNode": 31, "elk.layered.spacing.nodeNodeBetweenLayers": "47.5", "org.eclipse.elk.spacing.edgeEdge": 9,
        "elk.padding": "[left=4, top=1, right=2, bottom=3]", "direction": "DOWN",
    }));
    let Rules { gaps, padding, .. } = detail(&imported);
    assert_eq!([gaps.boxes, gaps.layers, gaps.edges], [31 * PX, 47_500, 9 * PX].map(Some));
    assert_eq!((padding, imported.warnings), (Some([1, 2, 3, 4].map(|side| side * PX)), vec![]));
}

#[test]
fn each_option_that_is_not_followed_gets_one_warning() {
    let imported = import(
        "{layoutOptions: {'elk.aspectRatio': 2, 'elk.edgeRouting': 'ORTHOGONAL'}, properties: {owner: 'me'}, children: [
            {id: 1, layoutOptions: {'elk.commentBox': true}},
            {id: 2, properties: {'org.eclipse.elk.commentBox': true}}]}",
    );
    let expected = ["elk.aspectRatio", "elk.commentBox"].map(|name| format!("the option {name:?} is not followed"));
    assert_eq!(imported.warnings, expected);
}

#[test]
fn size_constraints_let_a_box_grow() {
    let sized = |constraints: &str| {
        let options = json!({"nodeSize.constraints": constraints, "nodeSize.minimum": "(50,70)"});
        let labels = json!([{"text": "x", "width": 90, "height": 14}]);
        size(&with_node(json!({"id": "a", "width": 10, "height": 10, "labels": labels, "layoutOptions": options})), "a")
    };
    let sizes = ["[]", "MINIMUM_SIZE", "NODE_LABELS", "[NODE_LABELS, MINIMUM_SIZE]"].map(sized);
    assert_eq!(sizes, [[10.0, 10.0], [50.0, 70.0], [100.0, 24.0], [100.0, 70.0]]);
}

#[test]
fn ports_keep_their_anchor_and_their_offset_from_the_border() {
    let port =
        json!({"id": "p", "width": 8, "height": 8, "properties": {"port.anchor": "(8,2)", "port.borderOffset": -4}});
    let rules: Rules = detail(&with_node(json!({"id": "a", "ports": [port]})));
    assert_eq!(
        (rules.port_anchors[&PortId(0)], rules.port_standoffs[&PortId(0)]),
        (Point::new(8 * PX, 2 * PX), -4 * PX)
    );
}

#[test]
fn an_anchor_or_an_offset_that_leaves_the_port_gets_a_warning() {
    for (name, value) in [("port.anchor", "(4,20)"), ("port.borderOffset", "-20")] {
        let port = json!({"id": "p", "width": 8, "height": 8, "properties": {name: value}});
        assert!(warns(&with_node(json!({"id": "a", "ports": [port]})), name));
    }
}

#[test]
fn labels_ask_for_their_places() {
    let label =
        |kind: &str, place: &str| json!({"text": "x", "layoutOptions": {format!("{kind}Labels.placement"): place}});
    let labels = ["INSIDE V_BOTTOM H_RIGHT", "OUTSIDE V_CENTER H_LEFT"].map(|place| label("node", place));
    let node = json!({"id": "a", "labels": labels, "ports": [{"id": "p", "labels": [label("port", "INSIDE")]}]});
    let edge = json!({"sources": ["a"], "targets": ["a"], "labels": [label("edge", "HEAD"), label("edge", "TAIL")]});
    let rules: Rules = detail(&import(json!({"children": [node], "edges": [edge]}).to_string()));
    let expected = [
        LabelPlace::Inside(Side::South, Align::End),
        LabelPlace::Outside(Side::West, Align::Centre),
        LabelPlace::InsideAtPort,
        LabelPlace::Target,
        LabelPlace::Source,
    ];
    assert_eq!(Vec::from_iter(rules.label_places.into_values()), expected);
}

#[test]
fn a_box_without_a_size_holds_its_text_between_the_labels_of_its_ports() {
    let port =
        json!({"id": "p", "labels": [{"text": "in", "width": 30, "height": 10}], "properties": {"port.side": "WEST"}});
    let width = |place: &str| {
        let (labels, options) = (json!([{"text": "x", "width": 40}]), json!({"portLabels.placement": place}));
        size(&with_node(json!({"id": "a", "labels": labels, "ports": [port], "properties": options})), "a")[0]
    };
    assert_eq!(["OUTSIDE", "INSIDE"].map(width), [56.0, 56.0 + 2.0 * 35.0]);
}

#[test]
fn options_that_have_no_effect_here_get_a_warning() {
    for (name, value) in
        [("nodeNodeBetweenLayers", "50"), ("nodeSize.minimum", "(300,300)"), ("hierarchyHandling", "SEPARATE_CHILDREN")]
    {
        assert!(warns(&with_root(json!({name: value})), name), "{name}");
    }
    assert!(with_root(json!({"hierarchyHandling": "INCLUDE_CHILDREN"})).warnings.is_empty());
    assert!(warns(&with_node(json!({"id": "a", "individualSpacings": {"nodeNode": 9}})), "individualSpacings"));
}

#[test]
fn the_one_fixed_node_without_a_position_is_at_the_origin() {
    let imported = import("{layoutOptions: {algorithm: 'fixed'}, children: [{id: 1}, {id: 2, x: 90}]}");
    assert_eq!(boxes(&imported), [[0.0, 0.0, 38.0, 38.0], [90.0, 0.0, 38.0, 38.0]]);
    assert!(detail::<Rules>(&imported).keeps_boxes);
}

#[test]
fn the_lists_of_ends_overrule_the_primitive_keys() {
    let edge = json!({"sources": [1], "targets": [2], "source": {"id": 2}, "target": "elsewhere"});
    assert_eq!(edges(&import(json!({"children": [{"id": 1}, {"id": 2}], "edges": [edge]}).to_string())), "1->2");
}
