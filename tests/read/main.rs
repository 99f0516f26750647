//! Reading graphs, through the library.

mod dot;
mod edge_lists;
mod elk;
mod errors;
mod formats;
mod peers;
mod positions;
mod saved_forms;

use orthopipe::read::{Imported, ReadError, ReadOptions, read};
use orthopipe_schemas::{EdgeId, Point, Rect, to_px};

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/read/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Reads by content alone.
fn try_import(bytes: impl AsRef<[u8]>) -> Result<Imported, ReadError> {
    read(bytes.as_ref(), "input", &ReadOptions::default())
}

#[track_caller]
fn import(bytes: impl AsRef<[u8]>) -> Imported {
    try_import(bytes).map_err(|error| error.to_string()).unwrap()
}

fn import_with(bytes: impl AsRef<[u8]>, options: serde_json::Value) -> Imported {
    read(bytes.as_ref(), "input", &serde_json::from_value(options).unwrap()).unwrap()
}

fn texts(imported: &Imported) -> Vec<&str> {
    imported.annotations.nodes.iter().map(|node| &*node.text).collect()
}

fn labels(imported: &Imported) -> Vec<&str> {
    imported.annotations.labels.iter().map(|label| &*label.text).collect()
}

/// The edges by the ids of their nodes and with their arrowheads, as in `a->b b--c`.
fn edges(imported: &Imported) -> String {
    let Imported { graph, annotations, .. } = imported;
    let spelled = graph.edges.iter().zip(&annotations.edges).map(|(edge, notes)| {
        let [source, target] = edge.ends().map(|end| &annotations.nodes[end.node].id);
        let (back, forth) = (if notes.source_arrow { '<' } else { '-' }, if notes.target_arrow { '>' } else { '-' });
        format!("{source}{back}{forth}{target}")
    });
    spelled.collect::<Vec<_>>().join(" ")
}

fn pixels(area: Rect) -> [f64; 4] {
    [area.x, area.y, area.width, area.height].map(to_px)
}

fn boxes(imported: &Imported) -> Vec<[f64; 4]> {
    imported.placement.as_ref().unwrap().boxes.iter().copied().map(pixels).collect()
}

fn corners(route: &[Point]) -> Vec<[f64; 2]> {
    route.iter().map(|point| [point.x, point.y].map(to_px)).collect()
}

fn route(imported: &Imported, edge: u32) -> Vec<[f64; 2]> {
    corners(&imported.paths.as_ref().unwrap().routes[EdgeId(edge)])
}

fn warns(imported: &Imported, words: &str) -> bool {
    imported.warnings.iter().filter(|warning| warning.contains(words)).count() == 1
}
