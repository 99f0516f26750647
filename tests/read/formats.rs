//! GraphML, GML, PRALINE, TGLF and node-link JSON.

use orthopipe_schemas::{AttributeType, EdgeId, GroupId, LabelOwner, LineStyle, NodeId, PortId, Side, Styling};
use serde_json::json;

use crate::{boxes, detail, edges, import, import_with, labels, route, sample, texts, warns};

#[test]
fn yed_gives_labels_geometry_and_looks() {
    let imported = import(sample("yed.graphml"));
    assert_eq!(
        (texts(&imported), labels(&imported)),
        (vec!["", "Kettle\n2 kW", ""], vec!["Fuse\n16 A", "L1", "Kitchen"])
    );
    assert_eq!(boxes(&imported)[1..], [[0.0, 0.0, 80.0, 40.0], [200.0, 100.0, 30.0, 30.0]]);
    assert_eq!(route(&imported, 0), [[80.0, 25.0], [215.0, 25.0], [215.0, 100.0]]);
    assert_eq!(edges(&imported), "n0::n0<-n1");
    let style = &imported.annotations.nodes[NodeId(1)].style;
    assert_eq!((style.fill.as_deref(), style.line, style.rounded), (Some("#ffcc00"), Some(LineStyle::Dashed), true));
    assert_eq!(style.url.as_deref(), Some("https://example.org/kettle"));
    assert_eq!(imported.graph.nodes[NodeId(1)].group, Some(GroupId(0)));
}

#[test]
fn a_freely_placed_yed_label_is_outside_if_it_lies_there() {
    let at = |y: i32| {
        let model = format!(r#"modelName="free" x="0" y="{y}" width="30" height="10""#);
        import(sample("yed.graphml").replace(r#"modelName="sides""#, &model))
    };
    assert_eq!((texts(&at(10))[2], texts(&at(-12))[2]), ("Fuse\n16 A", ""));
}

#[test]
fn a_route_that_ends_just_short_of_its_box_is_carried_on() {
    assert_eq!(route(&import("1 0 0 20 20\n2 100 0 20 20\n#\n1 2 18 5 82 5"), 0), [[10.0, 5.0], [90.0, 5.0]]);
}

#[test]
fn graphml_has_defaults_ports_and_hyperedges() {
    let source = r#"<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml>
        <key id="k" for="node" attr.name="Kind"><default>plain</default></key>
        <graph edgedefault="undirected">
          <edge source="a" target="b" sourceport="p" directed="true"/>
          <node id="a"><port name="p"/></node><node id="b"><data key="k">odd</data></node><node id="c"/>
          <hyperedge id="h"><endpoint node="a" port="p"/><endpoint node="b"/><endpoint node="c" type="in"/></hyperedge>
        </graph></graphml>"#;
    let imported = import(source);
    assert_eq!(edges(&imported), "a->b a--h b--h h->c");
    assert_eq!(imported.graph.edges[EdgeId(1)].source.port, Some(PortId(0)));
    assert_eq!(texts(&import_with(source, json!({"node-label": "Kind"}))), ["plain", "odd", "plain", ""]);
}

#[test]
fn gml_has_graphics_and_groups() {
    let imported = import(
        r##"graph [ # a comment
          node [ id 0 label "box" isGroup 1 ]
          node [ id 1 gid 0 graphics [ x 20.0 y 10.0 w 40.0 h 20.0 fill "#CCCCFF" ] LabelGraphics [ text "A &amp; B" ] ]
          node [ id 2 graphics [ x 120.0 y 110.0 w 40.0 h 20.0 ] ]
          edge [ source 1 target 2 graphics [ targetArrow "standard" Line [ point [ x 120.0 y 10.0 ] ] ] ] ]"##,
    );
    assert_eq!((texts(&imported), &*edges(&imported)), (vec!["", "A & B", "2"], "1->2"));
    assert_eq!(route(&imported, 0), [[40.0, 10.0], [120.0, 10.0], [120.0, 100.0]]);
    assert_eq!(imported.graph.nodes[NodeId(1)].group, Some(GroupId(0)));
}

#[test]
fn a_drawn_plan_keeps_ports_labels_and_paths() {
    let imported = import(sample("plan.praline.json"));
    assert_eq!(edges(&imported), "1--7 1--16 16--7 16--10");
    assert_eq!(labels(&imported), ["A.1", "W1"]);
    assert_eq!(imported.graph.labels.first().unwrap().owner, LabelOwner::Port(PortId(0)));
    assert_eq!(imported.graph.fixed_side(PortId(0)), Some(Side::South));
    assert_eq!(route(&imported, 0), [[14.0, 30.0], [14.0, 100.0]]);
    assert_eq!(imported.annotations.edges[EdgeId(0)].style.stroke.as_deref(), Some("#ff0000"));
    assert!(warns(&imported, "port pairings between two boxes"));
    let bare = import_with(sample("plan.praline.json"), json!({"no-edge-labels": true, "no-port-labels": true}));
    assert!(bare.graph.labels.is_empty());
}

#[test]
fn tglf_routes_run_from_border_to_border() {
    let imported = import(sample("rail.tglf") + "#\n1 2 B E >= 10\n");
    assert_eq!(boxes(&imported)[2], [200.0, 100.0, 60.0, 40.0]);
    assert!(route(&imported, 0).is_empty());
    assert_eq!(route(&imported, 1), [[230.0, 40.0], [230.0, 100.0]]);
    assert_eq!(route(&imported, 2), [[200.0, 120.0], [30.0, 120.0], [30.0, 40.0]]);
    assert!(warns(&imported, "constraints"));
}

#[test]
fn node_link_ends_are_ids_names_or_places() {
    let of = |nodes, link| edges(&import(json!({"nodes": nodes, "links": [link]}).to_string()));
    assert_eq!(of(json!([{"id": 1}, {"id": 0}]), json!({"source": 0, "target": "1"})), "0--1");
    assert_eq!(of(json!([{"id": "a"}, {"id": "b"}]), json!({"source": 1, "target": {"id": "a"}})), "b--a");
    assert_eq!(of(json!([{"name": "a"}, {"name": "b"}]), json!({"from": "b", "to": 0})), "1--0");
    assert_eq!(of(json!([{"id": [0, 1]}]), json!({"source": [0, 1], "target": [0, 1]})), "[0,1]--[0,1]");
}

#[test]
fn graphs_without_nodes_are_read() {
    for source in ["{}", "digraph {}", "graph []", "flowchart LR", "<graphml><graph/></graphml>", "source,target", "#"]
    {
        assert!(import(source).graph.nodes.is_empty(), "{source}");
    }
}

#[test]
fn gml_keeps_lists_plain_colours_and_hidden_labels() {
    let imported = import(
        r#"graph [ node [ id 1 color "teal" pos 30 pos 40 tag "p" tag "q" graphics [ w 20 h 10 ] ]
 edge [ source 1 target 1 color "red" label "old" graphics [ width 2 ] LabelGraphics [ visible 0 ] ] ]"#,
    );
    let (node, edge) = (&imported.annotations.nodes[NodeId(0)], &imported.annotations.edges[EdgeId(0)]);
    assert_eq!((node.style.fill.as_deref(), edge.style.stroke.as_deref()), (Some("#008080"), Some("#ff0000")));
    assert_eq!((&*node.attributes["tag"], boxes(&imported)), (r#"["p","q"]"#, vec![[20.0, 35.0, 20.0, 10.0]]));
    assert!(labels(&imported).is_empty());
}

#[test]
fn graphml_remembers_types_and_the_direction_of_each_edge() {
    let styling: Styling = detail(&import(
"<graphml><key id='z' for='node' attr.name='zip' attr.type='string'/><key id='w' attr.name='w' attr.type='float'/>
 <graph edgedefault='undirected'><node id='a'/><edge source='a' target='a'/>
 <edge source='a' target='a' directed='true'/></graph></graphml>",
));
    let types = styling.attribute_types;
    assert_eq!((types.nodes["zip"], types.edges["w"]), (AttributeType::String, AttributeType::Float));
    assert_eq!((styling.directed, styling.directed_edges), (Some(false), [(EdgeId(1), true)].into()));
}

#[test]
fn a_node_that_yed_draws_without_a_label_stays_blank() {
    let drawn = "<data><Geometry x='0' y='0' width='9' height='9'/></data>";
    let nodes =
        format!("<node id='a'>{drawn}</node><node id='b'>{drawn}<data key='label'>b</data></node><node id='c'/>");
    assert_eq!(texts(&import(format!("<graphml><graph>{nodes}</graph></graphml>"))), ["", "b", "c"]);
}
