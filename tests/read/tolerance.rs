//! What the formats' own tools put up with.

use orthopipe_schemas::{EdgeId, NodeId, PX, PortId};

use crate::{edges, import, size, warns};

/// Each file with its edges and a part of its warning.
const CASES: &[(&str, &str, &str)] = &[
    ("digraph { a -> b [penwidth=-2] }", "a->b", "penwidth=-2"),
    ("digraph { a [width=wide]; a -> b }", "a->b", "width=wide"),
    ("digraph { a [pos=\"[3 4]\"]; a -> b }", "a->b", "[3 4]"),
    ("digraph { rankdir=sideways; a -> b }", "a->b", "rankdir=sideways"),
    ("digraph { a -> b [arrowhead=spear] }", "a->b", "spear"),
    (
        "{children: [{id: 1}], edges: [{id: 'e', source: 1, target: 1}, {id: 'e', source: 1, target: 1}]}",
        "1->1 1->1",
        "repeat an id",
    ),
    ("{children: [{id: 1, ports: [{id: 'p'}]}, {id: 2, ports: [{id: 'p'}]}]}", "", "repeat the id"),
    ("{children: [{id: 1, ports: [{id: 'p', properties: {side: 'top'}}]}]}", "", "port.side=top"),
    ("{children: [{id: 1, properties: {portConstraints: 'FIXED'}}]}", "", "portConstraints=FIXED"),
    (
        "<graphml><graph><node id='a'/><edge id='e' source='a' target='a'/><edge id='e' source='a' target='a'/></graph></graphml>",
        "a->a a->a",
        "repeat an id",
    ),
    ("<graphml><graph><node id='a'/><edge source='a' target='a' sourceport='p'/></graph></graphml>", "a->a", "a:p"),
    (
        "<graphml><graph><node id='a'><data><NodeLabel x='NaN' y='NaN' fontSize='big'>A</NodeLabel></data></node></graph></graphml>",
        "",
        "fontSize=big",
    ),
    ("graph [ node [ id 1 graphics [ w -3 ] ] ]", "", "w=-3"),
    ("graph [ node [ id 1 isGroup 1 ] node [ id 2 gid 9 ] ]", "", "names no group"),
    ("{nodes: [{id: 1, width: '3 ft'}]}", "", "width=3 ft"),
    ("{children: [{id: 'a', width: -3, height: 20}]}", "", "width=-3"),
    ("{children: [{id: 'a', width: 'auto', height: NaN}]}", "", "width=auto"),
    ("{children: [{id: 'a', x: NaN, y: ''}]}", "", "x=NaN"),
    ("{children: [{id: 'a', labels: [{text: 'x', width: -1, height: -1}]}]}", "", "height=-1"),
    ("{children: [{id: 'a', ports: [{id: 'p', x: 'left', width: -2}]}]}", "", "x=left"),
    ("{children: [{id: 'a', labels: ['x', null]}, {id: 'b', labels: {text: 'y'}}]}", "", "\"a\", \"b\""),
    ("{children: [{id: 1}], edges: [{source: 1, sourcePort: 'gone', target: 1}]}", "1->1", "gone"),
    ("graph [ node [ id 1 graphics [ x NAN y 2 ] ] ]", "", "x=NAN"),
    (
        "graph [ directed 2 node [ id 1# one\n] edge [ source 1 target 1 graphics [ Line [ point [ x INF ] ] ] ] ]",
        "1->1",
        "x=INF",
    ),
    (
        "<graphml><graph><node id='a'><data><Geometry x='' y='0' width='NaN'/></data></node></graph></graphml>",
        "",
        "width=NaN",
    ),
    ("<graphml><key/><graph><node id='a'><port/></node></graph></graphml>", "", "ports without a name"),
    ("digraph { node old = [shape=box]; a -> b [dir=sideways] }\n@enddot", "a->b", "dir=sideways"),
    ("graph { a [style=striped] }", "", "striped"),
    ("digraph { a -> b [color=\"red:blue\"] }", "a->b", "red:blue"),
    ("graph { a [fontsize=0] }", "", "font size"),
];

#[test]
fn a_bad_value_gets_a_warning_and_the_graph_is_read() {
    for (source, expected, warning) in CASES {
        let imported = import(source);
        assert_eq!(edges(&imported), *expected, "{source}");
        assert!(warns(&imported, warning), "{source}: {:?}", imported.warnings);
    }
}

#[test]
fn units_after_a_number_are_passed_over() {
    let dot = import("graph { a [fontsize=\"9pt\" width=\"2in\"] }");
    assert_eq!((dot.annotations.nodes[NodeId(0)].style.font_size, size(&dot, "a")[0]), (Some(9 * PX), 144.0));
    assert_eq!(size(&import("{nodes: [{id: 'a', width: '90px', height: ' 45 '}]}"), "a"), [90.0, 45.0]);
}

#[test]
fn numbers_that_cannot_be_sizes_or_places_stay_data() {
    for height in ["1.75", "-28", "3e9"] {
        let imported = import(format!("{{nodes: [{{id: 'a', height: {height}}}, {{id: 'b', height: 60}}]}}"));
        assert_eq!((size(&imported, "a"), size(&imported, "b")), ([38.0; 2], [38.0; 2]));
        assert!(
            imported.annotations.nodes[NodeId(0)].attributes["height"] == height && warns(&imported, "kept as data")
        );
    }
    let far = import("{nodes: [{id: 'a', x: 1e15, y: 2}, {id: 'b', x: NaN, y: NaN}]}");
    assert_eq!((far.placement, &*far.annotations.nodes[NodeId(0)].attributes["y"]), (None, "2"));
}

#[test]
fn a_primitive_edge_finds_its_port_on_its_own_node() {
    let graph = import(
        "{children: [{id: 1, ports: [{id: 2}]}, {id: 2, ports: [{id: 2}]}],
          edges: [{source: 2, sourcePort: 2, target: 1, targetPort: ''}]}",
    )
    .graph;
    assert_eq!(graph.edges[EdgeId(0)].ends().map(|end| (end.node.0, end.port)), [(1, Some(PortId(1))), (0, None)]);
}

#[test]
fn an_edge_without_width_shows_if_it_has_an_arrowhead() {
    let imported = import("digraph { edge [penwidth=0]; a -> b; a -> c [penwidth=-3]; a -> d [dir=none] }");
    let widths = Vec::from_iter(imported.annotations.edges.iter().map(|edge| edge.style.line_width));
    assert_eq!(widths, [Some(PX / 4), Some(PX / 4), Some(0)]);
}
