use orthopipe_schemas::{Axis, Channel, Coord, Graph, PX, Placement, Point, Rect, RoutingGraph, Side, Size};
use petgraph::unionfind::UnionFind;

use super::{build, check};
use crate::ports::assign;
use crate::testing::graph;

fn rect(x: Coord, y: Coord, width: Coord, height: Coord) -> Rect {
    Rect::new(Point::new(x * PX, y * PX), Size::new(width * PX, height * PX))
}

fn built(graph: &Graph, boxes: &[Rect], trimmed: bool) -> RoutingGraph {
    let placement = Placement { boxes: boxes.to_vec().into(), flow: None };
    build(graph, &placement, &assign(&graph.into(), &placement).unwrap(), trimmed)
}

fn upright_channels(grid: &RoutingGraph) -> Vec<Rect> {
    grid.channels.iter().filter(|channel| channel.axis == Axis::Y).map(|&Channel { area, .. }| area).collect()
}

#[test]
fn two_boxes_give_the_grid_worked_out_on_paper() {
    let grid = built(&graph(2, &[(0, 1)]), &[rect(0, 0, 40, 20), rect(100, 0, 40, 20)], false);
    assert_eq!(upright_channels(&grid), [rect(-24, -24, 24, 68), rect(40, -24, 60, 68), rect(140, -24, 24, 68)]);
    let points = [(-12, -12), (-12, 32), (40, 10), (70, -12), (70, 10), (70, 32), (100, 10), (152, -12), (152, 32)];
    assert_eq!(grid.vertices.to_vec(), points.map(|(x, y)| Point::new(x * PX, y * PX)));
    assert_eq!(grid.links.len(), 10);
}

#[test]
fn a_channel_that_a_narrower_one_runs_through_is_dropped() {
    let boxes = [rect(0, 0, 90, 20), rect(110, 0, 90, 20), rect(0, 50, 40, 20), rect(160, 50, 40, 20)];
    let grid = built(&graph(4, &[(0, 1)]), &boxes, false);
    assert_eq!(upright_channels(&grid), [rect(-24, -24, 24, 118), rect(90, -24, 20, 118), rect(200, -24, 24, 118)]);
}

#[test]
fn the_line_of_a_port_stands_for_the_channel_that_it_runs_through() {
    let boxes = [rect(0, 100, 40, 20), rect(160, 100, 40, 20), rect(10, 0, 160, 20), rect(10, 200, 160, 20)];
    let grid = built(&graph(4, &[(2, 3)]), &boxes, false);
    let between = |point: &&Point| (40 * PX..=160 * PX).contains(&point.x);
    assert!(grid.vertices.iter().filter(between).all(|point| point.x == 90 * PX));
}

#[test]
fn boxes_that_meet_are_named() {
    let (graph, boxes) = (graph(2, &[(0, 1)]), vec![rect(0, 0, 40, 20), rect(40, 20, 40, 20)]);
    let placement = Placement { boxes: boxes.into(), flow: None };
    let message = check(&graph, &placement, &assign(&(&graph).into(), &placement).unwrap()).unwrap_err();
    assert!(message.to_string().starts_with("the boxes of node #0 and node #1 meet"));
}

#[test]
fn a_long_diagonal_gets_a_grid_of_linear_size() {
    let nodes = 1000;
    let boxes: Vec<Rect> = (0..nodes).map(|at| rect(at * 80, at * 60, 60, 38)).collect();
    let edges: Vec<_> = (1..nodes as u32).map(|node| (node - 1, node)).collect();
    assert!(built(&graph(nodes as u32, &edges), &boxes, true).vertices.len() < 40 * nodes as usize);
}

/// Boxes a few units wide in a field of `extent` units, so that they often line up or are one unit apart.
pub(crate) fn scattered(seed: u64, extent: Coord) -> (Graph, Placement) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut boxes: Vec<Rect> = Vec::new();
    for _ in 0..25 {
        let origin = Point::new(random.i64(0..extent), random.i64(0..extent));
        let rect = Rect::new(origin, Size::new(random.i64(2..14), random.i64(2..14)));
        boxes.extend((!boxes.iter().any(|other| other.meets(rect))).then_some(rect));
    }
    let nodes = boxes.len() as u32;
    let edges: Vec<_> = (0..random.u32(1..30)).map(|_| (random.u32(..nodes), random.u32(..nodes))).collect();
    (graph(nodes, &edges), Placement { boxes: boxes.into(), flow: None })
}

#[test]
fn all_ports_are_connected_and_no_link_enters_a_box() {
    for seed in 0..600 {
        let (graph, placement) = scattered(seed, [30, 60, 600][seed as usize % 3]);
        let ports = assign(&(&graph).into(), &placement).unwrap();
        let grid = build(&graph, &placement, &ports, seed % 2 == 0);
        let mut parts = UnionFind::<u32>::new(grid.vertices.len());
        let mut ways = Vec::new();
        for &[a, b] in &grid.links {
            let (from, to) = (grid.vertices[a], grid.vertices[b]);
            let way = Side::of_segment(from, to).unwrap();
            let enters = |rect: &Rect| {
                Axis::BOTH.iter().all(|&axis| from[axis] < rect.max()[axis] && to[axis] > rect.min()[axis])
            };
            assert!(!placement.boxes.iter().any(enters), "seed {seed}");
            ways.extend([(a, way), (b, way.opposite())]);
            parts.union(a.0, b.0);
        }
        for (id, edge) in graph.edges.entries() {
            for ((end, anchor), vertex) in edge.ends().into_iter().zip(ports.ends[id]).zip(grid.terminals[id]) {
                assert_eq!(grid.vertices[vertex], anchor.point(placement.boxes[end.node]), "seed {seed}");
                assert!(ways.contains(&(vertex, anchor.side)), "seed {seed}");
                assert!(parts.equiv(vertex.0, grid.terminals.first().unwrap()[0].0), "seed {seed}");
            }
        }
    }
}
