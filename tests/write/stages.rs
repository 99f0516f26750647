//! Pictures of the artifacts of an unfinished layout.

use orthopipe::write::{OutputFormat, WriteError, WriteOptions, write_stage};
use orthopipe_schemas::{
    Anchor, Axis, Channel, Edge, EdgeNotes, Kind, NodeId, Orders, PX, Paths, Payload, Placement, Point, Ports,
    RoutingGraph, Side, VertexId,
};

use crate::samples::{Sample, rect};

/// What each stage makes of two boxes with two parallel edges, whose paths lie on one line.
pub(crate) fn run() -> Vec<Payload> {
    let Sample { mut graph, mut notes, mut drawing } = Sample::path(2);
    graph.edges.push(Edge::new(NodeId(0), NodeId(1)));
    notes.edges.push(EdgeNotes { id: "e2".into(), ..EdgeNotes::default() });
    let line = drawing.routes.concat();
    drawing.routes.push(line.iter().map(|&point| point + Point::new(0, 12 * PX)).collect());
    let anchors = [Side::East, Side::West].map(|side| Anchor { side, offset: 20 * PX });
    let link = [VertexId(0), VertexId(1)];
    let channels = vec![Channel { axis: Axis::X, area: rect(60, 0, 40, 40) }];
    vec![
        graph.into(),
        notes.into(),
        Placement { boxes: drawing.boxes.clone(), flow: None }.into(),
        Ports { ends: vec![anchors; 2].into() }.into(),
        RoutingGraph { channels, vertices: line.clone().into(), links: vec![link], terminals: vec![link; 2].into() }
            .into(),
        Paths { routes: vec![line; 2].into() }.into(),
        Orders { ranks: vec![vec![1], vec![0]].into() }.into(),
        drawing.into(),
    ]
}

fn svg<'a>(artifacts: impl IntoIterator<Item = &'a Payload>) -> Result<String, WriteError> {
    let bytes = write_stage(OutputFormat::Svg, &Vec::from_iter(artifacts), &WriteOptions::default())?;
    Ok(String::from_utf8(bytes).unwrap())
}

#[test]
fn each_kind_shows_what_its_stage_added() {
    let run = run();
    let counts = |made: usize| {
        let picture = svg(&run[..made]).unwrap();
        ["box", "line", "anchor", "channel", "grid"].map(|class| picture.matches(&format!("class=\"{class}\"")).count())
    };
    let plain = [2, 2, 0, 0, 0];
    assert_eq!(
        [1, 2, 3, 4, 5, 6, 7, 8].map(counts),
        [plain, plain, plain, [2, 2, 4, 0, 0], [2, 0, 4, 1, 1], plain, plain, plain]
    );
    let orders = svg(&run[..7]).unwrap();
    assert!(orders.find("M60,21.5L100,21.5").unwrap() < orders.find("M60,18.5L100,18.5").unwrap());
}

#[test]
fn every_kind_is_written_in_every_format() {
    let run = run();
    for &format in OutputFormat::ALL.iter().filter(|format| cfg!(feature = "raster") || !format.is_binary()) {
        for made in 1..=run.len() {
            assert!(!write_stage(format, &Vec::from_iter(&run[..made]), &WriteOptions::default()).unwrap().is_empty());
        }
    }
}

#[test]
fn missing_and_damaged_artifacts_are_named() {
    let run = run();
    assert_eq!(svg([&run[0], &run[3]]), Err(WriteError::Missing(Kind::Placement)));
    let orders = Orders { ranks: vec![vec![0], vec![]].into() }.into();
    let error = svg(run[..6].iter().chain([&orders])).unwrap_err();
    assert_eq!(error.to_string(), "the orders artifact is damaged: edge #1 has 0 ranks for 1 segments");
}
