//! Groups in every format that has them.

use orthopipe::read::Imported;
use orthopipe_schemas::{
    Align, Direction, EdgeId, Frame, LabelPlace, Nesting, NodeId, PX, PortId, Rules, Side, Styling,
};
use serde_json::{Value, json};

use crate::{detail, edges, ids, import, import_with, labels, node, size, tree, warns};

fn frame(imported: &Imported, id: &str) -> Frame {
    *detail::<Nesting>(imported).frames.iter().find(|frame| frame.node == node(imported, id)).unwrap()
}

#[test]
fn every_format_gives_the_same_nesting() {
    for source in [
        "graph TD\nc --> site\nsubgraph site [Site]\nsubgraph rack [Rack]\na\nend\nb\nend\nsubgraph spare [Spare]\nend",
        "digraph { compound=true; subgraph cluster1 { id=site label=Site; subgraph cluster2 { id=rack label=Rack; a } b }
            subgraph s { cluster=true id=spare label=Spare } c -> b [lhead=cluster1] }",
        "{children: [{id: 'c'}, {id: 'spare', labels: [{text: 'Spare'}], layoutOptions: {'orthopipe.frame': true}},
            {id: 'site', labels: [{text: 'Site'}], children: [{id: 'b'},
                {id: 'rack', labels: [{text: 'Rack'}], children: [{id: 'a'}]}]}], edges: [{source: 'c', target: 'site'}]}",
        "<graphml><key id='label'/><graph><node id='c'/><node id='spare'><data key='label'>Spare</data><graph/></node>
            <node id='site'><data key='label'>Site</data><graph><node id='b'/>
            <node id='rack'><data key='label'>Rack</data><graph><node id='a'/></graph></node></graph></node>
            <edge source='c' target='site'/></graph></graphml>",
        r#"graph [ directed 1 node [ id "a" gid "rack" ] node [ id "b" gid "site" ] node [ id "c" ]
            node [ id "rack" label "Rack" isGroup 1 gid "site" ] node [ id "site" label "Site" isGroup 1 ]
            node [ id "spare" label "Spare" isGroup 1 ] edge [ source "c" target "site" ] ]"#,
    ] {
        let imported = import(source);
        assert_eq!(tree(&imported), r#"c site"Site"(b rack"Rack"(a)) spare"Spare"()"#, "{source}");
        assert_eq!((&*edges(&imported), &*imported.warnings), ("c->site", &[][..]), "{source}");
        assert!(detail::<Nesting>(&import_with(source, json!({"flatten": true}))).frames.is_empty());
    }
}

#[test]
fn a_group_has_a_direction_where_it_differs_from_that_around_it() {
    let chart = import("graph TD\nsubgraph g\ndirection LR\nsubgraph h\ndirection LR\na\nend\nend\nz --> a");
    assert_eq!([frame(&chart, "g").direction, frame(&chart, "h").direction], [Some(Direction::Right), None]);
    let elk = import("{children: [{id: 'g', layoutOptions: {direction: 'UP'}, children: [{id: 'a'}]}]}");
    assert_eq!(frame(&elk, "g").direction, Some(Direction::Up));
    assert!(warns(&import("digraph { subgraph cluster { rankdir=LR a } }"), "no effect in a cluster"));
}

#[test]
fn a_node_lies_in_the_first_group_that_claims_it() {
    assert_eq!(tree(&import("graph TD\nsubgraph g\na\nend\nsubgraph h\na --> b\nend")), r#"g"g"(a) h"h"(b)"#);
    assert_eq!(
        tree(&import("graph { subgraph cluster1 { a } subgraph cluster2 { a -- b } }")),
        "cluster1(a) cluster2(b)"
    );
}

#[test]
fn lhead_needs_compound_and_a_cluster_that_holds_only_that_end() {
    let with = |rest: &str| import(format!("digraph {{ subgraph cluster {{ a b }} {rest} }}"));
    assert_eq!(edges(&with("compound=true a -> c [ltail=cluster]")), "cluster->c");
    for (rest, kept) in [("c -> a [lhead=cluster]", "c->a"), ("compound=true a -> b [lhead=cluster]", "a->b")] {
        assert!(edges(&with(rest)) == kept && warns(&with(rest), "`lhead` and `ltail`"), "{rest}");
    }
}

#[test]
fn padding_least_sizes_styles_and_places_of_titles_are_kept() {
    let elk = import(
        "{children: [{id: 'g', width: 300, height: 20, children: [{id: 'a'}], edges: [{source: 'g', target: 'a'}],
            layoutOptions: {'elk.padding': '[top=40,left=5,bottom=6,right=7]'}}]}",
    );
    assert_eq!((frame(&elk, "g").padding, size(&elk, "g")), ([40, 7, 6, 5].map(|side| side * PX), [300.0, 46.0]));
    assert_eq!(detail::<Styling>(&elk).edge_parents, [(EdgeId(0), node(&elk, "g"))].into());
    let dot = import("graph { subgraph cluster { margin=20 bgcolor=pink label=T labelloc=b labeljust=r a } }");
    let Frame { padding, title, node, .. } = frame(&dot, "cluster");
    assert_eq!((padding, dot.annotations.nodes[node].style.fill.as_deref()), ([20 * PX; 4], Some("#ffc0cb")));
    assert_eq!(detail::<Rules>(&dot).label_places[&title.unwrap()], LabelPlace::Inside(Side::South, Align::End));
}

#[test]
fn a_label_that_asks_to_stand_outside_its_frame_is_no_title() {
    let imported = import(
        "{children: [{id: 'g', labels: [{text: 'G'}], properties: {'nodeLabels.placement': 'OUTSIDE V_TOP H_LEFT'},
            children: [{id: 'a'}]}]}",
    );
    assert_eq!((frame(&imported, "g").title, labels(&imported)), (None, vec!["G"]));
}

#[test]
fn a_long_title_wraps() {
    let imported = import(format!("graph {{ subgraph cluster {{ label=\"{}\" a }} }}", "several words ".repeat(8)));
    assert_eq!(labels(&imported)[0].lines().count(), 3);
    assert!(size(&imported, "cluster")[0] < 290.0);
}

fn vertex(id: u32, parts: Value) -> Value {
    json!({"@id": id, "portCompositions": parts})
}

#[test]
fn a_plan_has_frames_port_groups_and_pairings() {
    let port = |id: u32| json!({"@id": id});
    let imported = import(
        json!({
            "vertices": [vertex(1, json!([port(10), vertex(2, json!([port(11), port(12)]))])), vertex(3, json!([]))],
            "vertexGroups": [{"@id": 4, "containedVertices": [1, 3], "portPairings": [{"port0": 10, "port1": 12}]}],
        })
        .to_string(),
    );
    let rules: Rules = detail(&imported);
    assert_eq!((rules.port_groups, rules.port_pairs), (vec![vec![PortId(1), PortId(2)]], vec![[PortId(0), PortId(2)]]));
    assert_eq!(tree(&imported), "4(1 3)");
}

#[test]
fn a_plug_and_its_socket_are_one_box_whose_paired_ports_face_each_other() {
    let ports = |first: u32| json!([{"@id": first}, {"@id": first + 1}]);
    let pairings = json!([{"port0": 10, "port1": 21}, {"port0": 11, "port1": 20}]);
    let imported = import(
        json!({
            "vertices": [vertex(1, ports(10)), vertex(2, ports(20))],
            "vertexGroups": [{"@id": 3, "containedVertices": [1, 2], "portPairings": pairings}],
        })
        .to_string(),
    );
    assert_eq!((ids(&imported), imported.annotations.nodes[NodeId(0)].fields.len()), (vec!["3"], 2));
    let pairs = detail::<Rules>(&imported).port_pairs;
    assert_eq!(pairs.len(), 2);
    for [a, b] in pairs.into_iter().map(|pair| pair.map(|port| imported.graph.ports[port])) {
        assert_eq!((a.side, b.side, a.offset), (Some(Side::West), Some(Side::East), b.offset));
    }
}
