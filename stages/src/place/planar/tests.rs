use orthopipe_schemas::{Drawing, Edge, Graph, NodeId, Paths, Placement, Spacing};

use super::map::{Ends, Faces, Vertex};
use super::*;
use crate::place::placed;
use crate::quality::{Metrics, check, metrics};
use crate::testing::{graph, random_multigraph};
use crate::{Effort, Place, Placer};

fn place(graph: &Graph, seed: u64, effort: Effort) -> (Placement, Paths) {
    placed(graph, Place { with: Placer::Planar, seed, effort, ..Place::default() })
}

type Pairs = Vec<(u32, u32)>;

/// The metrics of a drawing that has no fault.
fn measure(graph: &Graph, seed: u64, effort: Effort) -> Metrics {
    let (Placement { boxes, .. }, Paths { routes }) = place(graph, seed, effort);
    let drawing = Drawing { boxes, routes, spacing: Spacing { delta: GAP, constrained: false }, ..Drawing::default() };
    assert_eq!(check(graph, &drawing), [], "seed {seed}");
    metrics(graph, &drawing)
}

fn complete(nodes: u32) -> Pairs {
    (0..nodes).flat_map(|a| (0..a).map(move |b| (a, b))).collect()
}

fn bipartite(left: u32, right: u32) -> Pairs {
    (0..left).flat_map(|a| (left..left + right).map(move |b| (a, b))).collect()
}

fn lattice(side: u32) -> Pairs {
    let across = (0..side * side).filter(|node| node % side > 0).map(|node| (node - 1, node));
    across.chain((side..side * side).map(|node| (node - side, node))).collect()
}

/// A random part of a triangulation that is grown by putting each node into a triangle.
fn planar(nodes: u32, random: &mut fastrand::Rng) -> Pairs {
    let (mut pairs, mut triangles) = (complete(3), vec![[0, 1, 2]; 2]);
    for node in 3..nodes {
        let [a, b, c] = triangles.swap_remove(random.usize(..triangles.len()));
        pairs.extend([a, b, c].map(|corner| (corner, node)));
        triangles.extend([[a, b, node], [b, c, node], [c, a, node]]);
    }
    random.shuffle(&mut pairs);
    pairs.truncate(random.usize(nodes as usize..=pairs.len()));
    pairs
}

fn ends(pairs: &[(u32, u32)]) -> Ends {
    pairs.iter().map(|&(a, b)| [Vertex(a), Vertex(b)]).collect()
}

#[test]
fn the_planarity_test_finds_all_planar_graphs_of_six_nodes() {
    let all = complete(6);
    let chosen = |mask: u32| (0..).zip(&all).filter(|(bit, _)| mask >> bit & 1 == 1).map(|(_, &pair)| pair).collect();
    let planar = (0..1 << all.len()).map(chosen).filter(|pairs: &Pairs| planarity::is_planar(6, &ends(pairs)));
    // The number of labelled planar graphs, sequence A066537 of the OEIS.
    assert_eq!(planar.count(), 32071);
}

#[test]
fn embeddings_obey_the_formula_of_euler() {
    let mut random = fastrand::Rng::with_seed(1);
    for side in 2..12 {
        let mut pairs = lattice(side);
        pairs.extend_from_within(..side as usize);
        let map = planarity::embed((side * side) as usize, &ends(&pairs), &mut random).unwrap();
        assert_eq!(Faces::new(&map).start.len() + map.vertex_count(), pairs.len() + 2);
    }
}

#[test]
fn random_multigraphs_come_out_valid() {
    for seed in 0..150 {
        measure(&random_multigraph(seed, 30), seed, Effort::Fast);
    }
}

#[test]
fn the_empty_graph_has_the_empty_layout() {
    assert_eq!(place(&Graph::default(), 0, Effort::Normal), Default::default());
}

#[test]
fn planar_graphs_get_no_crossing() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let nodes = random.u32(4..50);
        assert_eq!(measure(&graph(nodes, &planar(nodes, &mut random)), seed, Effort::Fast).crossings, 0);
    }
}

#[test]
fn known_crossing_numbers_are_reached() {
    let petersen = (0..5).flat_map(|at| [(at, (at + 1) % 5), (at, at + 5), (at + 5, (at + 2) % 5 + 5)]).collect();
    let cases = [(5, complete(5), 1), (8, complete(8), 18), (10, bipartite(5, 5), 16), (10, petersen, 2)];
    for (nodes, pairs, crossings) in cases {
        assert_eq!(measure(&graph(nodes, &pairs), 0, Effort::Normal).crossings, crossings);
    }
}

#[test]
fn crossings_go_where_few_edges_run_side_by_side() {
    // Each edge of K3,3 becomes three parallel paths, except for two disjoint ones, which become two.
    let (mut pairs, mut nodes) = (Vec::new(), 6);
    for (a, b) in bipartite(3, 3) {
        for _ in 0..if [(0, 3), (1, 4)].contains(&(a, b)) { 2 } else { 3 } {
            pairs.extend([(a, nodes), (nodes, b)]);
            nodes += 1;
        }
    }
    assert_eq!(measure(&graph(nodes, &pairs), 0, Effort::Normal).crossings, 4);
}

#[test]
fn lattices_cycles_and_binary_trees_need_no_bend() {
    let cycle = (0..40).map(|node| (node, (node + 1) % 40)).collect();
    let tree = (1..63).map(|node| ((node - 1) / 2, node)).collect();
    for (nodes, pairs) in [(64, lattice(8)), (40, cycle), (63, tree)] {
        for effort in [Effort::Fast, Effort::Normal] {
            let found = measure(&graph(nodes, &pairs), 0, effort);
            assert_eq!((found.bends, found.growth), (0, 1.0));
        }
    }
}

#[test]
fn a_long_path_is_folded() {
    let found = measure(&graph(5000, &(1..5000).map(|node| (node - 1, node)).collect::<Pairs>()), 0, Effort::Fast);
    assert!(found.aspect < 1.2 && found.area < 1.2 * 5000.0 * 72.0 * 50.0, "{found:?}");
}

#[test]
fn a_large_mesh_is_neither_twisted_nor_torn() {
    let (side, mut random) = (50, fastrand::Rng::with_seed(3));
    let mut pairs = lattice(side);
    pairs.retain(|_| random.u8(..10) < 8);
    // Both diagonals of a cell make at most one crossing.
    let cells: Vec<u32> = (0..side * (side - 1)).filter(|cell| cell % side > 0 && cell % 97 == 0).collect();
    pairs.extend(cells.iter().flat_map(|&cell| [(cell - 1, cell + side), (cell, cell + side - 1)]));
    let mesh = graph(side * side, &pairs);
    let found = measure(&mesh, 0, Effort::Fast);
    assert!(found.crossings <= cells.len() as u64, "{found:?}");
    assert!(found.area < 4.0 * f64::from(side * side) * 72.0 * 50.0 && found.growth < 1.05, "{found:?}");
    assert!(!is_hopeless(&(&mesh).into()));
}

#[test]
fn only_dense_graphs_are_hopeless() {
    assert!(is_hopeless(&(&graph(60, &complete(60))).into()));
    assert!(is_hopeless(&(&graph(1003, &bipartite(3, 1000))).into()));
    assert!(!is_hopeless(&(&graph(1002, &bipartite(2, 1000))).into()));
    assert!(!is_hopeless(&(&graph(2, &[(0, 1); 1000])).into()));
}

#[test]
fn the_result_does_not_depend_on_the_number_of_threads() {
    let mut tangled = graph(36, &lattice(6));
    (0..12).for_each(|node| _ = tangled.edges.push(Edge::new(NodeId(node), NodeId(35 - 2 * node))));
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| place(&tangled, 7, Effort::Normal))
    };
    assert_eq!(on(1), on(3));
}
