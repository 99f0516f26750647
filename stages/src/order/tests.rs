use orthopipe_schemas::{Axis, Coord, EdgeId, Graph, NodeId, Orders, Paths, Point, Port, PortId, Rect, Size, simplify};

use super::order;
use crate::testing::graph;

fn paths(routes: &[&[(Coord, Coord)]]) -> Paths {
    Paths { routes: routes.iter().map(|route| route.iter().map(|&(x, y)| Point::new(x, y)).collect()).collect() }
}

/// A graph whose edges name the given ports at their source and target.
fn with_ports(ports: &[[Option<u32>; 2]]) -> Graph {
    let mut graph = graph(2, &vec![(0, 1); ports.len()]);
    for (edge, [source, target]) in graph.edges.iter_mut().zip(ports) {
        (edge.source.port, edge.target.port) = (source.map(PortId), target.map(PortId));
    }
    let count = ports.iter().flatten().flatten().max().map_or(0, |&last| last as usize + 1);
    graph.ports =
        vec![Port { node: NodeId(0), size: Size::default(), side: None, index: 0, offset: None }; count].into();
    graph
}

fn ranks(graph: &Graph, paths: &Paths) -> Vec<Vec<u32>> {
    order(&graph.into(), paths).unwrap().ranks.into_iter().collect()
}

fn plain_ranks(paths: &Paths) -> Vec<Vec<u32>> {
    ranks(&with_ports(&vec![[None; 2]; paths.routes.len()]), paths)
}

/// The crossings of two routes after each segment has been moved aside by its rank.
pub(crate) fn crossings(paths: &Paths, orders: &Orders, a: EdgeId, b: EdgeId) -> usize {
    let spread = |edge: EdgeId| {
        let route = &paths.routes[edge];
        let mut points: Vec<Point> = route.iter().map(|point| Point::new(point.x * 1000, point.y * 1000)).collect();
        for (at, &rank) in orders.ranks[edge].iter().enumerate() {
            let across = Axis::of_segment(route[at], route[at + 1]).unwrap().other();
            points[at..at + 2].iter_mut().for_each(|point| point[across] += Coord::from(rank));
        }
        points.windows(2).map(|pair| Rect::between(pair[0], pair[1])).collect::<Vec<_>>()
    };
    let others = spread(b);
    spread(a).iter().map(|one| others.iter().filter(|other| one.meets(**other)).count()).sum()
}

#[test]
fn the_route_that_comes_from_above_stays_above() {
    let paths = paths(&[&[(0, 5), (0, 0), (9, 0), (9, 5)], &[(7, -5), (7, 0), (2, 0), (2, -5)]]);
    let ranks = plain_ranks(&paths);
    assert_eq!((ranks[0][1], ranks[1][1]), (1, 0));
}

#[test]
fn a_knock_knee_is_pulled_apart_on_both_axes() {
    let paths = paths(&[&[(5, 0), (0, 0), (0, -5)], &[(-5, 0), (0, 0), (0, 5)]]);
    assert_eq!(plain_ranks(&paths), [[0, 1], [1, 0]]);
}

#[test]
fn equal_routes_run_side_by_side() {
    let route = [(0, 0), (4, 0), (4, 6), (2, 6), (2, 9), (8, 9), (8, -3)];
    let back: Vec<_> = route.iter().rev().copied().collect();
    let paths = paths(&[&route, &back, &route]);
    let orders = order(&(&with_ports(&[[None; 2]; 3])).into(), &paths).unwrap();
    for (a, b) in [(0, 1), (0, 2), (1, 2)] {
        assert_eq!(crossings(&paths, &orders, EdgeId(a), EdgeId(b)), 0);
    }
}

#[test]
fn edges_of_one_port_run_together_until_they_part() {
    let paths = paths(&[
        &[(0, 0), (4, 0), (4, 3), (9, 3)],
        &[(9, 6), (4, 6), (4, 0), (0, 0)],
        &[(0, 0), (4, 0), (4, -3), (9, -3)],
    ]);
    let graph = with_ports(&[[Some(0), None], [None, Some(0)], [Some(0), None]]);
    assert_eq!(ranks(&graph, &paths), [[0; 3]; 3]);
}

#[test]
fn a_stranger_crosses_a_strand_where_it_is_thinnest() {
    let paths = paths(&[&[(10, 0), (0, 0), (0, 5)], &[(10, 0), (5, 0), (5, -5)], &[(2, -5), (2, 0), (8, 0), (8, 5)]]);
    let ranks = ranks(&with_ports(&[[Some(0), None], [Some(0), None], [None; 2]]), &paths);
    assert_eq!((ranks[0][0], ranks[1][0], ranks[2][1]), (0, 0, 1));
}

#[test]
fn a_straight_edge_ties_two_ports_only_if_their_other_edges_stay_apart() {
    let graph = with_ports(&[[Some(0), Some(1)], [Some(0), None], [Some(1), None]]);
    let first_ranks = |reach: Coord| {
        let routes = paths(&[&[(0, 0), (10, 0)], &[(0, 0), (reach, 0), (reach, -5)], &[(10, 0), (5, 0), (5, 5)]]);
        ranks(&graph, &routes).iter().map(|ranks| ranks[0]).collect::<Vec<_>>()
    };
    assert_eq!(first_ranks(3), [0, 0, 0]);
    assert_eq!(first_ranks(7), [0, 0, 1]);
}

#[test]
fn broken_routes_are_named() {
    for (route, problem) in [
        (&[][..], "is missing"),
        (&[(0, 0), (3, 4)], "is slanted"),
        (&[(0, 0), (3, 0), (5, 0)], "has a point that is not a corner"),
    ] {
        let error = order(&(&with_ports(&[[None; 2]])).into(), &paths(&[route])).unwrap_err().to_string();
        assert!(error.starts_with(&format!("the route of edge #0 {problem}")), "{error}");
    }
}

/// A random staircase across a small grid, whose ends lie outside it and on lines of their own.
fn staircase(random: &mut fastrand::Rng, own_line: Coord) -> Vec<Point> {
    let rising = random.bool();
    let mut at = Point::new(-own_line, random.i64(0..3));
    let mut points = vec![Point::new(at.x, random.i64(0..2) * 40 - 20), at];
    at.x = 0;
    while at.x < 4 {
        points.push(at);
        let axis = if at.y < 4 && random.bool() { Axis::Y } else { Axis::X };
        at[axis] += 1;
    }
    at.x = 4 + own_line;
    points.extend([at, Point::new(at.x, random.i64(0..2) * 40 - 20)]);
    let mut points = simplify(points.into_iter().map(|at| Point::new(at.x, if rising { 4 - at.y } else { at.y })));
    if random.bool() {
        points.reverse();
    }
    points
}

#[test]
fn each_pair_crosses_as_rarely_as_it_could_alone() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let paths = Paths { routes: (1..=5).map(|own_line| staircase(&mut random, own_line)).collect() };
        let orders = order(&(&with_ports(&[[None; 2]; 5])).into(), &paths).unwrap();
        for a in paths.routes.ids() {
            for b in paths.routes.ids().filter(|&b| a < b) {
                // Every way to put each segment of `a` before or after `b`.
                let least = (0..1 << orders.ranks[a].len()).map(|choice: u32| {
                    let mut tried = orders.clone();
                    tried.ranks[b].fill(1);
                    tried.ranks[a].iter_mut().enumerate().for_each(|(at, rank)| *rank = (choice >> at & 1) * 2);
                    crossings(&paths, &tried, a, b)
                });
                assert_eq!(Some(crossings(&paths, &orders, a, b)), least.min(), "seed {seed}, {a:?}, {b:?}");
            }
        }
    }
}
