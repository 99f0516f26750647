//! TGLF, read by HOLA.

use orthopipe::write::OutputFormat;
use serde_json::json;

use crate::samples::Sample;
use crate::tools::{Bench, assert_near};

#[test]
fn ids_are_kept_only_if_all_are_numbers() {
    let mut sample = Sample::path(2);
    assert_eq!(sample.text(OutputFormat::Tglf), "0 30 20 60 40\n1 130 20 60 40\n#\n0 1 60 20 100 20\n#\n");
    sample.notes.nodes.iter_mut().zip(["8", "5"]).for_each(|(node, id)| node.id = id.into());
    assert_eq!(sample.text(OutputFormat::Tglf), "8 30 20 60 40\n5 130 20 60 40\n#\n8 5 60 20 100 20\n#\n");
}

#[test]
fn hola_finds_the_boxes_and_routes() {
    let Some(bench) = Bench::with(&[&["python3", "-c", "import hola_graph"]]) else { return };
    bench.save("out.tglf", Sample::showcase().text(OutputFormat::Tglf));
    let script = "from hola_graph._core import graph_from_tglf_file as read; print(read('out.tglf').to_tglf(True))";
    let (again, _) = bench.run(&["python3", "-c", script]);
    let sections: Vec<Vec<&str>> = again.split('#').map(|section| section.trim().lines().collect()).collect();
    assert_eq!((sections[0].len(), sections[1].len()), (6, 6));
    assert_near(&json!(sections[0][2]), &[2.0, 220.0, 100.0, 80.0, 40.0], 0.0);
    assert_near(&json!(sections[1][1]), &[0.0, 2.0, 88.0, 20.0, 124.0, 20.0, 124.0, 100.0, 180.0, 100.0], 0.0);
}
