//! Reading graphs, through the library.

mod choice;
mod differential;
mod dot;
mod edge_lists;
mod elk;
mod elk_options;
mod errors;
mod formats;
mod groups;
mod images;
mod looks;
mod mermaid;
mod own_output;
mod peers;
mod positions;
mod saved_forms;
mod text;
mod tolerance;
mod trunks;

use orthopipe::read::{Imported, ReadError, ReadOptions, read};
use orthopipe_schemas::{
    Artifact, Bundle, EdgeId, Envelope, Nesting, NodeId, Payload, Point, Provenance, Rect, RichText, Styling, to_px,
};

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/read/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Reads by content alone.
fn try_import(bytes: impl AsRef<[u8]>) -> Result<Imported, ReadError> {
    read(bytes.as_ref(), "input", &ReadOptions::default()).inspect(assert_valid)
}

#[track_caller]
fn import(bytes: impl AsRef<[u8]>) -> Imported {
    try_import(bytes).map_err(|error| error.to_string()).unwrap()
}

fn import_with(bytes: impl AsRef<[u8]>, options: serde_json::Value) -> Imported {
    read(bytes.as_ref(), "input", &serde_json::from_value(options).unwrap()).inspect(assert_valid).unwrap()
}

fn assert_valid(imported: &Imported) {
    let Imported { graph, annotations, details, placement, paths, .. } = imported.clone();
    let geometry = placement.map(Payload::from).into_iter().chain(paths.map(Payload::from));
    let payloads = [graph.into(), annotations.into()].into_iter().chain(details).chain(geometry);
    Bundle::default().with(payloads.map(|payload| Envelope::new(payload, Provenance::default())).collect()).unwrap();
}

/// The artifact of this kind, or the one that says nothing.
fn detail<A: Artifact + Clone + Default>(imported: &Imported) -> A {
    imported.details.iter().find_map(A::of).cloned().unwrap_or_default()
}

#[track_caller]
fn node(imported: &Imported, id: &str) -> NodeId {
    imported.annotations.nodes.entries().find(|(_, notes)| notes.id == id).expect(id).0
}

fn ids(imported: &Imported) -> Vec<&str> {
    imported.annotations.nodes.iter().map(|node| &*node.id).collect()
}

fn size(imported: &Imported, id: &str) -> [f64; 2] {
    let size = imported.graph.nodes[node(imported, id)].size;
    [size.width, size.height].map(to_px)
}

fn rich_text(imported: &Imported, id: &str) -> RichText {
    let node = node(imported, id);
    let plain = || RichText::plain(&imported.annotations.nodes[node].text);
    detail::<Styling>(imported).node_texts.remove(&node).unwrap_or_else(plain)
}

/// The nodes in the order of their ids, each frame with its title and members, as in `a g"Title"(b c)`.
fn tree(imported: &Imported) -> String {
    fn members(imported: &Imported, nesting: &Nesting, parent: Option<NodeId>) -> String {
        let is_member =
            |&node: &NodeId| imported.graph.nodes[node].group.map(|group| nesting.frames[group].node) == parent;
        let spelled = |node: NodeId| {
            let id = &imported.annotations.nodes[node].id;
            let Some(frame) = nesting.frames.iter().find(|frame| frame.node == node) else { return id.clone() };
            let title = frame.title.map(|title| format!("{:?}", imported.annotations.labels[title].text));
            format!("{id}{}({})", title.unwrap_or_default(), members(imported, nesting, Some(node)))
        };
        let mut all: Vec<String> = imported.graph.nodes.ids().filter(is_member).map(spelled).collect();
        all.sort();
        all.join(" ")
    }
    members(imported, &detail(imported), None)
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
