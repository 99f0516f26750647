//! Scenes and measures for the tests.

mod keeping;
mod random;
mod routing;

use orthopipe_schemas::{Axis, Coord, Graph, PX, Paths, Payload, Placement, Point, Rect, from_px};

use crate::connect::Connect;
use crate::connect::boxes::Boxes;
use crate::connect::keep::Kept;
use crate::testing::graph;
use crate::{Output, Stage, StageError};

/// Boxes given as x, y, width and height in pixels, and their graph.
fn scene(boxes: &[[Coord; 4]], edges: &[(u32, u32)]) -> (Graph, Placement) {
    let rect =
        |&[x, y, width, height]: &[Coord; 4]| Rect { x: x * PX, y: y * PX, width: width * PX, height: height * PX };
    let placement = Placement { boxes: boxes.iter().map(rect).collect(), flow: None };
    let mut graph = graph(boxes.len() as u32, edges);
    graph.nodes.iter_mut().zip(&placement.boxes).for_each(|(node, rect)| node.size = rect.size());
    (graph, placement)
}

fn points(pixels: &[(f64, f64)]) -> Vec<Point> {
    pixels.iter().map(|&(x, y)| Point::new(from_px(x), from_px(y))).collect()
}

fn run(stage: &Connect, graph: &Graph, placement: &Placement, given: Option<Paths>) -> Result<Output, StageError> {
    let mut payloads: Vec<Payload> = vec![graph.clone().into(), placement.clone().into()];
    payloads.extend(given.map(Payload::from));
    stage.run(&payloads.iter().collect())
}

fn paths_of(output: &Output) -> Paths {
    let [Payload::Paths(paths)] = &output.artifacts[..] else { panic!("no paths") };
    paths.clone()
}

fn routed(graph: &Graph, placement: &Placement) -> Paths {
    paths_of(&run(&Connect::default(), graph, placement, None).unwrap())
}

fn keeping(graph: &Graph, placement: &Placement, routes: Vec<Vec<Point>>) -> Output {
    let stage = Connect { keep: true, ..Connect::default() };
    run(&stage, graph, placement, Some(Paths { routes: routes.into() })).unwrap()
}

fn bends(paths: &Paths) -> usize {
    paths.routes.iter().map(|route| route.len() - 2).sum()
}

/// The crossings once `order` has spread the routes that share a line.
fn crossings(graph: &Graph, paths: &Paths) -> usize {
    let ranks = crate::order::order(&graph.into(), paths).unwrap().ranks;
    let mut segments: Vec<Rect> = Vec::new();
    for (edge, route) in paths.routes.entries() {
        let mut spread: Vec<Point> = route.iter().map(|point| Point::new(point.x << 12, point.y << 12)).collect();
        for (at, &rank) in ranks[edge].iter().enumerate() {
            let across = Axis::of_segment(route[at], route[at + 1]).unwrap().other();
            spread[at..at + 2].iter_mut().for_each(|point| point[across] += Coord::from(rank));
        }
        segments.extend(spread.windows(2).map(|pair| Rect::between(pair[0], pair[1])));
    }
    let cross = |flat: &Rect, upright: &Rect| {
        flat.x < upright.x && upright.max().x < flat.max().x && upright.y < flat.y && flat.max().y < upright.max().y
    };
    segments.iter().map(|flat| segments.iter().filter(|upright| cross(flat, upright)).count()).sum()
}

/// Sound routes that respect their ports are exactly those that need no mending.
fn assert_sound(graph: &Graph, placement: &Placement, paths: &Paths, case: u64) {
    let kept = Kept::of(&graph.into(), &Boxes::new(&placement.boxes), paths);
    assert_eq!(kept.warnings(), [], "case {case}");
    assert_eq!(kept.routes, paths.routes, "case {case}");
}
