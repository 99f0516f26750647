//! Where labels come to stand.

use orthopipe::schemas::{Axis, Coord, LabelOwner, NodeId, PX, Point, Rect};
use orthopipe::{Diagram, Input, Pipeline, Preset, Workpiece};
use serde_json::{Value, json};

const PLACING: [Preset; 3] = [Preset::Auto, Preset::Fast, Preset::Force];

fn drawn(preset: Preset, name: &str, text: &str) -> Diagram {
    let diagram = Pipeline::from(preset).draw(&Input::new(name, text)).unwrap();
    assert_eq!(Workpiece::from(diagram.clone()).review().unwrap().faults, [], "{preset}");
    diagram
}

fn drawn_node(node: Value) -> Diagram {
    drawn(Preset::Auto, "node.json", &json!({"id": "root", "children": [node]}).to_string())
}

/// The rectangle of the label with `text`, and the route of its edge if it has one.
fn label<'a>(diagram: &'a Diagram, text: &str) -> (Rect, &'a [Point]) {
    let (id, _) = diagram.annotations().labels.entries().find(|(_, notes)| notes.text == text).unwrap();
    let route: &[Point] = match diagram.graph().labels[id].owner {
        LabelOwner::Edge(edge) => &diagram.drawing().routes[edge],
        _ => &[],
    };
    (diagram.drawing().labels[id], route)
}

/// The greater of the gaps on the two axes.
fn gap(a: Rect, b: Rect) -> Coord {
    Axis::BOTH.map(|axis| -a.span(axis).overlap(b.span(axis))).into_iter().max().unwrap()
}

fn gap_to_point(rect: Rect, point: Point) -> Coord {
    gap(rect, Rect::between(point, point))
}

fn least_gap(diagram: &Diagram) -> Coord {
    let labels = &diagram.drawing().labels;
    labels.entries().flat_map(|(id, &a)| labels.iter().take(id.0 as usize).map(move |&b| gap(a, b))).min().unwrap()
}

#[test]
fn cardinalities_stand_at_their_own_ends_even_at_a_shared_port() {
    for (preset, direction) in PLACING.into_iter().flat_map(|preset| [(preset, "LR"), (preset, "TB")]) {
        let text = format!(
            r#"digraph {{ rankdir={direction}; author [shape=record, label="author|<key>key"]
               author:key -> book [taillabel="t1", headlabel="h1"]; author:key -> essay [taillabel="t2", headlabel="h2"]
               book -> chapter -> page -> word; book -> word [taillabel="t3", headlabel="h3", label="indexes"] }}"#
        );
        let diagram = drawn(preset, "tables.dot", &text);
        for number in 1..=3 {
            let [(tail, route), (head, _)] = ["t", "h"].map(|end| label(&diagram, &format!("{end}{number}")));
            let gaps = [gap_to_point(tail, route[0]), gap_to_point(head, route[route.len() - 1])];
            assert!(gaps.iter().all(|&gap| gap <= 20 * PX), "{preset} {direction} {number}: {gaps:?}");
        }
    }
}

#[test]
fn labels_of_parallel_edges_keep_apart() {
    for (preset, direction) in PLACING.into_iter().flat_map(|preset| [(preset, "LR"), (preset, "TB")]) {
        let edges = r#"off -> on [label=press]; on -> off [label=release]; on -> off [label="time out"]; on -> on [label=hold]"#;
        let diagram = drawn(preset, "switch.dot", &format!("digraph {{ rankdir={direction}; {edges} }}"));
        assert!(least_gap(&diagram) >= 12 * PX, "{preset} {direction}");
    }
}

#[test]
fn the_label_of_a_plain_edge_sits_on_it() {
    let diagram = drawn(Preset::Auto, "step.mmd", "flowchart TD\n a[Write it] -->|then| b[Test it]");
    let (rect, route) = label(&diagram, "then");
    assert_eq!((route.len(), rect.centre().x), (2, route[0].x));
}

#[test]
fn the_label_of_a_long_branch_stays_near_the_decision() {
    let text = "flowchart TD\n q{Cached?} -->|miss| a --> b --> c --> d --> e --> done\n q -->|hit| done";
    let diagram = drawn(Preset::Auto, "cache.mmd", text);
    let (rect, route) = label(&diagram, "hit");
    assert!(route[0].manhattan(route[route.len() - 1]) > 200 * PX);
    assert!(gap_to_point(rect, route[0]) < 50 * PX, "{rect:?} {route:?}");
}

#[test]
fn the_label_of_a_node_goes_to_the_side_and_corner_asked_for() {
    let places = [
        ("OUTSIDE V_TOP H_LEFT", (0, -12)),
        ("OUTSIDE V_BOTTOM H_CENTER", (35, 62)),
        ("OUTSIDE V_BOTTOM H_RIGHT", (70, 62)),
        ("OUTSIDE V_CENTER H_LEFT", (-32, 25)),
        ("OUTSIDE V_TOP H_RIGHT H_PRIORITY", (102, 0)),
        ("INSIDE V_TOP H_CENTER", (35, 5)),
        ("INSIDE V_BOTTOM H_RIGHT", (65, 45)),
        ("INSIDE V_CENTER H_LEFT", (5, 25)),
    ];
    for (place, (x, y)) in places {
        let labels =
            json!([{"text": "name", "width": 30, "height": 10, "layoutOptions": {"nodeLabels.placement": place}}]);
        let diagram = drawn_node(json!({"id": "n", "width": 100, "height": 60, "labels": labels}));
        let offset = label(&diagram, "name").0.min() - diagram.drawing().boxes[NodeId(0)].min();
        assert_eq!(offset, Point::new(x * PX, y * PX), "{place}");
    }
}

#[test]
fn a_box_grows_for_the_port_labels_inside_it() {
    let port = |side| json!({"id": side, "layoutOptions": {"port.side": side}, "labels": [{"text": side}]});
    let options = json!({"portConstraints": "FIXED_SIDE", "portLabels.placement": "INSIDE"});
    let ports = ["NORTH", "EAST", "SOUTH", "WEST"].map(port);
    let diagram = drawn_node(json!({"id": "n", "width": 20, "height": 20, "layoutOptions": options, "ports": ports}));
    let (drawing, node_box) = (diagram.drawing(), diagram.drawing().boxes[NodeId(0)]);
    for (&rect, &port) in drawing.labels.iter().zip(&drawing.ports) {
        assert!(node_box.union(rect) == node_box && gap(rect, port) <= 6 * PX, "{rect:?} at {port:?} in {node_box:?}");
    }
}

#[test]
fn a_title_goes_to_the_corner_asked_for() {
    let text = r#"digraph { subgraph cluster_all { label=Legend; labelloc=b; labeljust=r; "a long name" -> b } }"#;
    let diagram = drawn(Preset::Auto, "legend.dot", text);
    let frame = diagram.drawing().boxes[diagram.nesting().unwrap().frames[orthopipe::schemas::GroupId(0)].node];
    assert_eq!(frame.max() - label(&diagram, "Legend").0.max(), Point::new(8 * PX, 5 * PX));
}

#[test]
fn an_edge_from_a_fixed_port_of_a_frame_bends_round_the_title() {
    let fixed = json!({"portConstraints": "FIXED_POS"});
    let port = |id, x| json!([{"id": id, "x": x, "y": 6, "width": 8, "height": 8}]);
    let member = json!({"id": "pump", "width": 40, "height": 40, "layoutOptions": fixed, "ports": port("out", 40)});
    let diagram = drawn_node(json!({
        "id": "plant", "width": 150, "height": 120, "layoutOptions": fixed, "ports": port("drain", -8),
        "labels": [{"text": "Cooling\nplant"}], "children": [member],
        "edges": [{"id": "pipe", "sources": ["out"], "targets": ["drain"]}],
    }));
    let (title, route) = (label(&diagram, "Cooling\nplant").0, diagram.drawing().routes.first().unwrap());
    assert!(route.windows(2).all(|ends| gap(title, Rect::between(ends[0], ends[1])) >= 4 * PX));
}

#[test]
fn labels_of_close_fixed_ports_stand_in_rows_with_a_warning() {
    let port = |at: i64| {
        let labels = json!([{"text": format!("long signal {at}")}]);
        json!({"id": format!("p{at}"), "x": 10 + 15 * at, "y": -6, "width": 6, "height": 6, "labels": labels})
    };
    let (options, ports) = (json!({"portConstraints": "FIXED_POS"}), Vec::from_iter((0..6).map(port)));
    let diagram = drawn_node(json!({"id": "n", "width": 110, "height": 40, "layoutOptions": options, "ports": ports}));
    assert!(least_gap(&diagram) > 0);
    assert_eq!(diagram.drawing().boxes[NodeId(0)].width, 110 * PX);
    assert!(diagram.warnings().iter().any(|warning| warning.contains("long signal")), "{:?}", diagram.warnings());
}
