//! The options of the import that steer the layout: merged edges and gaps.

use orthopipe::read::{Imported, ReadOptions};
use orthopipe_schemas::{PX, Rules};
use serde_json::json;

use super::{detail, import, import_with};

/// The number of the port at the source and at the target of each edge.
fn ports(imported: &Imported) -> Vec<[Option<u32>; 2]> {
    imported.graph.edges.iter().map(|edge| edge.ends().map(|end| end.port.map(|port| port.0))).collect()
}

#[test]
fn an_edge_joins_only_its_larger_trunk_and_only_edges_that_look_like_it() {
    let edges = "a -> b; a -> c; a -> d; x -> d; a -> e [style=dashed]; a -> f [dir=both]";
    let asked = import(format!("digraph {{ concentrate=true; {edges} }}"));
    assert_eq!(ports(&asked), [[[Some(0), None]; 3], [[None; 2]; 3]].concat());
    assert_eq!(asked.warnings, [""; 0]);
    let plain = format!("digraph {{ {edges} }}");
    assert_eq!(ports(&import(&plain)), [[None; 2]; 6]);
    assert_eq!(ports(&import_with(&plain, json!({"merge-edges": true}))), ports(&asked));
}

#[test]
fn edges_without_arrowheads_stay_apart_with_a_warning() {
    let imported = import("graph { concentrate=true; a -- b; a -- c }");
    assert_eq!(ports(&imported), [[None; 2]; 2]);
    assert!(imported.warnings[0].starts_with("edges are not merged"), "{:?}", imported.warnings);
}

#[test]
fn an_option_overrules_only_its_own_gap_of_the_file() {
    let file = "digraph { nodesep=1; ranksep=2; a -> b }";
    let own = detail::<Rules>(&import(file)).gaps;
    let gaps = detail::<Rules>(&import_with(file, json!({"box-gap": 7.5, "edge-gap": 5}))).gaps;
    assert_eq!([gaps.boxes, gaps.layers, gaps.edges], [Some(7500), own.layers, Some(5 * PX)]);
    assert!(serde_json::from_value::<ReadOptions>(json!({"layer-gap": -1})).is_err());
}
