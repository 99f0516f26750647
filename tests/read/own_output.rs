//! What orthopipe writes reads back as the same graph.

use orthopipe::read::Imported;
use orthopipe::{Input, OutputFormat, Pipeline};
use orthopipe_schemas::{Nesting, Outlines, Rules, to_px};

use crate::{detail, edges, import, labels, node, pixels, tree};

const CHART: &str = "flowchart LR
    client([Client]) -->|asks| site
    subgraph site [Main site]
        subgraph rack [\"Rack <b>7</b>\"]
            direction TB
            web{Up?} -->|yes| db[(Store)]
        end
        log
    end
    subgraph spare [Spare]
    end
    rack --> log --> spare
    site --> log
    style rack fill:#ffeedd";

fn sorted_labels(imported: &Imported) -> Vec<&str> {
    let mut labels = labels(imported);
    labels.sort_unstable();
    labels
}

fn sorted_edges(imported: &Imported) -> Vec<String> {
    let mut edges: Vec<String> = edges(imported).split(' ').map(String::from).collect();
    edges.sort_unstable();
    edges
}

#[test]
fn nested_output_keeps_its_groups_edges_text_and_boxes() {
    let (original, diagram) = (import(CHART), Pipeline::default().draw(&Input::new("chart.mmd", CHART)).unwrap());
    for format in [OutputFormat::Elk, OutputFormat::Graphml, OutputFormat::Dot] {
        let again = import(diagram.render(format).unwrap());
        assert_eq!((tree(&again), sorted_edges(&again)), (tree(&original), sorted_edges(&original)), "{format:?}");
        assert_eq!((sorted_labels(&again), &*again.warnings), (sorted_labels(&original), &[][..]), "{format:?}");
        assert_eq!(again.annotations.nodes[node(&again, "rack")].style.fill.as_deref(), Some("#ffeedd"), "{format:?}");
        assert_ne!(
            again.annotations.nodes[node(&again, "client")].style.stroke.as_deref(),
            Some("#00000000"),
            "{format:?}"
        );
        let (drawn, placed) = (&diagram.drawing().boxes, &again.placement.as_ref().unwrap().boxes);
        let shift = placed[node(&again, "client")].min() - drawn[node(&original, "client")].min();
        for (id, notes) in original.annotations.nodes.entries() {
            let twin = node(&again, &notes.id);
            let apart = pixels(drawn[id].moved(shift)).into_iter().zip(pixels(placed[twin]));
            assert!(apart.into_iter().all(|(a, b)| (a - b).abs() <= to_px(10)), "{format:?}: {}", notes.id);
            assert_eq!(again.annotations.nodes[twin].text, notes.text, "{format:?}");
        }
        let form = |imported| detail::<Outlines>(imported).shape(node(imported, "web")).form;
        assert_eq!(form(&again), form(&original), "{format:?}");
    }
    let again = import(diagram.render(OutputFormat::Elk).unwrap());
    let directions = |imported| Vec::from_iter(detail::<Nesting>(imported).frames.iter().map(|frame| frame.direction));
    assert_eq!(directions(&again), directions(&original));
}

#[test]
fn elk_output_keeps_the_groups_and_pairs_of_ports() {
    let plan = r#"{"vertices": [{"@id": 1, "portCompositions": [{"@id": 2},
                      {"@id": 3, "portCompositions": [{"@id": 4}, {"@id": 5}]}]}],
                   "vertexGroups": [{"containedVertices": [1], "drawnFrame": false, "portPairings": [{"port0": 2, "port1": 5}]}]}"#;
    let written = Pipeline::default().draw(&Input::new("plan.json", plan)).unwrap().render(OutputFormat::Elk).unwrap();
    let [before, after]: [Rules; 2] = [detail(&import(plan)), detail(&import(written))];
    assert_eq!((before.port_groups.len(), before.port_pairs.len()), (1, 1));
    assert_eq!((after.port_groups, after.port_pairs), (before.port_groups, before.port_pairs));
}
