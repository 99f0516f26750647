use std::collections::BTreeMap;

use orthopipe_schemas::{
    Anchor, Coord, EdgeId, NodeId, Point, Port, Ports, RoutingGraph, Side, Size, VertexId, simplify,
};

use super::{Mesh, Searches, Traffic, Walks, route, shortest_walks, ties};
use crate::order::order;
use crate::order::tests::crossings;
use crate::ports::assign;
use crate::routing_graph::build;
use crate::routing_graph::tests::scattered;

fn length_and_bends(corners: &[Point]) -> (Coord, usize) {
    (corners.windows(2).map(|pair| pair[0].manhattan(pair[1])).sum(), corners.len() - 2)
}

/// The walks as the crossing reduction gets them.
fn best_walks(ports: &Ports, grid: &RoutingGraph) -> Walks {
    let searches = Searches { mesh: Mesh::new(grid).unwrap(), ports, terminals: &grid.terminals };
    let mut walks = shortest_walks(&searches).unwrap();
    ties::break_ties(&searches, &mut Traffic::new(&searches.mesh, &walks), &mut walks);
    walks
}

/// The least length and bends, by relaxing every pair of consecutive links until nothing changes.
fn brute_force(grid: &RoutingGraph, ends: [VertexId; 2], sides: [Side; 2]) -> (Coord, usize) {
    let arcs: Vec<_> = grid.links.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).collect();
    let way = |(from, to): (VertexId, VertexId)| Side::of_segment(grid.vertices[from], grid.vertices[to]).unwrap();
    let mut best = BTreeMap::from([((ends[0], sides[0]), (0, 0))]);
    loop {
        let before = best.clone();
        for &(from, to) in &arcs {
            let heading = way((from, to));
            if from == ends[1] || to == ends[0] || (from == ends[0] && heading != sides[0]) {
                continue;
            }
            for arrival in Side::ALL.into_iter().filter(|&arrival| arrival != heading.opposite()) {
                if let Some(&(length, bends)) = best.get(&(from, arrival)) {
                    let step = grid.vertices[from].manhattan(grid.vertices[to]);
                    let cost = (length + step, bends + usize::from(arrival != heading));
                    best.entry((to, heading)).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
                }
            }
        }
        if best == before {
            return best[&(ends[1], sides[1].opposite())];
        }
    }
}

#[test]
fn walks_are_shortest_and_then_have_the_fewest_bends() {
    for seed in 0..12 {
        let (graph, placement) = scattered(seed, 40);
        let ports = assign(&(&graph).into(), &placement).unwrap();
        let grid = build(&graph, &placement, &ports, false);
        let walks = best_walks(&ports, &grid);
        for (edge, walk) in walks.entries().filter(|(_, walk)| walk.first() != walk.last()) {
            let corners = simplify(walk.iter().map(|&at| grid.vertices[at]));
            let best = brute_force(&grid, grid.terminals[edge], ports.ends[edge].map(|anchor| anchor.side));
            assert_eq!(length_and_bends(&corners), best, "seed {seed}, {edge:?}");
        }
    }
}

#[test]
fn routes_stay_shortest_and_two_cross_at_most_once() {
    let mut changed = 0;
    for seed in 0..150 {
        let (graph, mut placement) = scattered(seed, 60);
        for rect in placement.boxes.iter_mut() {
            (rect.x, rect.y, rect.width, rect.height) = (rect.x * 99, rect.y * 99, rect.width * 99, rect.height * 99);
        }
        let ports = assign(&(&graph).into(), &placement).unwrap();
        let grid = build(&graph, &placement, &ports, false);
        let walks = best_walks(&ports, &grid);
        let paths = route(&ports, &grid).unwrap();
        let orders = order(&(&graph).into(), &paths).unwrap();
        for (edge, corners) in paths.routes.entries() {
            let before = simplify(walks[edge].iter().map(|&at| grid.vertices[at]));
            changed += usize::from(&before != corners);
            assert_eq!(length_and_bends(corners).0, length_and_bends(&before).0, "seed {seed}");
            for other in (0..edge.0).map(EdgeId) {
                assert!(
                    crossings(&paths, &orders, edge, other) <= 1,
                    "seed {seed}: {corners:?}, {:?}",
                    paths.routes[other]
                );
            }
        }
    }
    assert!(changed > 10, "the reduction had too little to do: {changed}");
}

#[test]
fn of_two_equal_ways_the_one_without_a_crossing_is_taken() {
    // A Z from (0, 0) to (9, 4) may descend at x = 3 or x = 6; a straight edge lies across one of the two.
    for (blocked, free) in [(3, 6), (6, 3)] {
        let upper = [(0, 0), (3, 0), (6, 0)];
        let lower = [(3, 4), (6, 4), (9, 4)];
        let across = [(blocked - 1, 2), (blocked, 2), (blocked + 1, 2)];
        let points = upper.into_iter().chain(lower).chain(across).map(|(x, y)| Point::new(x, y));
        let [top, other_top] = [blocked, free].map(|x| x as u32 / 3);
        let rows = [[0, 1], [1, 2], [3, 4], [4, 5], [6, 7], [7, 8]];
        let links = rows.into_iter().chain([[top, 7], [7, top + 2], [other_top, other_top + 2]]);
        let grid = RoutingGraph {
            channels: Vec::new(),
            vertices: points.collect(),
            links: links.map(|link| link.map(VertexId)).collect(),
            terminals: [[0, 5], [6, 8]].into_iter().map(|ends| ends.map(VertexId)).collect(),
        };
        let ports = Ports { ends: vec![[Side::East, Side::West].map(|side| Anchor { side, offset: 1 }); 2].into() };
        assert_eq!(route(&ports, &grid).unwrap().routes[EdgeId(0)][1], Point::new(free, 0));
    }
}

#[test]
fn a_loop_at_one_port_leaves_and_returns_through_it() {
    let (_, placement) = scattered(1, 600);
    let mut graph = crate::testing::graph(placement.boxes.len() as u32, &[(0, 0)]);
    let port = graph.ports.push(Port { node: NodeId(0), size: Size::default(), side: None, index: 0, offset: None });
    (graph.edges[EdgeId(0)].source.port, graph.edges[EdgeId(0)].target.port) = (Some(port), Some(port));
    let ports = assign(&(&graph).into(), &placement).unwrap();
    let paths = route(&ports, &build(&graph, &placement, &ports, false)).unwrap();
    let corners = &paths.routes[EdgeId(0)];
    let last = corners.len() - 1;
    assert_eq!(corners[0], corners[last]);
    assert_eq!(Side::of_segment(corners[0], corners[1]), Some(Side::North));
    assert_eq!(Side::of_segment(corners[last], corners[last - 1]), Some(Side::North));
}

#[test]
fn a_routing_graph_edited_to_pieces_is_an_error() {
    let (graph, placement) = scattered(2, 600);
    let ports = assign(&(&graph).into(), &placement).unwrap();
    let mut grid = build(&graph, &placement, &ports, false);
    grid.links.truncate(1);
    assert!(route(&ports, &grid).unwrap_err().to_string().contains("no path between the ports of edge #0"));
    grid.links.push(grid.links[0]);
    assert_eq!(route(&ports, &grid).unwrap_err().to_string(), "link 1 of the routing graph overlaps another link");
}
