//! Properties of seeded random scenes, and of a large one.

use orthopipe_schemas::{
    Anchor, Coord, Edge, Graph, NodeId, PX, Placement, Point, Port, PortConstraint, PortId, Rect, Side, Size,
};

use super::{assert_sound, bends, keeping, paths_of, routed, run, scene};
use crate::connect::Connect;
use crate::connect::boxes::Boxes;
use crate::connect::keep::Kept;
use crate::connect::maze::{Dock, Maze};
use crate::connect::moorings::Moorings;
use crate::connect::rings::Rings;
use crate::connect::seeds::sow;
use crate::connect::tracks::{Reach, Terrain};
use crate::testing::random_multigraph;

/// The boxes of `graph` dropped at random, some with hardly a gap between them.
fn scattered(graph: &Graph, seed: u64) -> Placement {
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut extent, mut boxes) = (50 * PX, Vec::<Rect>::new());
    while let Some(node) = graph.nodes.get(NodeId(boxes.len() as u32)) {
        let mut rect = Rect::new(Point::new(random.i64(0..extent), random.i64(0..extent)), node.size);
        if let Some(last) = boxes.last().filter(|_| random.u8(..4) == 0) {
            rect.x = last.max().x + random.i64(2..PX);
        }
        match boxes.iter().any(|other| other.inflated(1).meets(rect)) {
            true => extent += PX,
            false => boxes.push(rect),
        }
    }
    Placement { boxes: boxes.into(), flow: None }
}

fn declare_random_ports(graph: &mut Graph, seed: u64) {
    use PortConstraint::{FixedOrder, FixedPos, FixedSide, Free};
    let mut random = fastrand::Rng::with_seed(seed);
    let mut of_node = Vec::new();
    for id in graph.nodes.ids() {
        graph.nodes[id].port_constraint = [Free, FixedSide, FixedOrder, FixedPos][random.usize(..4)];
        let port = |index: i32| {
            let (side, extent) = (Side::ALL[random.usize(..4)], random.i64(0..2) * 3 * PX);
            let offset = Some(random.i64(0..=graph.nodes[id].size[side.axis().other()]));
            graph.ports.push(Port { node: id, size: Size::new(extent, extent), side: Some(side), index, offset })
        };
        of_node.push((0..5).rev().map(port).collect::<Vec<PortId>>());
    }
    for end in graph.edges.iter_mut().flat_map(|edge| [&mut edge.source, &mut edge.target]) {
        end.port = of_node[end.node.0 as usize].get(random.usize(..7)).copied();
    }
}

/// The fewest bends of any route between the first two boxes, on the lattice of `leg` in which they lie.
fn fewest_bends_on_lattice(placement: &Placement, leg: Coord) -> usize {
    let area = Rect::around(placement.boxes.iter().copied()).unwrap().inflated(2 * leg);
    let is_between_corners = |rect: Rect, point: Point, way: Side| {
        let along = way.axis().other();
        rect.contains(point) && rect.min()[along] < point[along] && point[along] < rect.max()[along]
    };
    let [source, target] = [0, 1].map(|node| placement.boxes[NodeId(node)]);
    let mut rays: Vec<(Point, Side)> = Vec::new();
    for side in Side::ALL {
        let offsets = (leg..source.size()[side.axis().other()]).step_by(leg as usize);
        rays.extend(offsets.map(|offset| (Anchor { side, offset }.point(source), side)));
    }
    let mut seen = std::collections::BTreeSet::new();
    for bends in 0..20 {
        for (mut point, way) in std::mem::take(&mut rays) {
            loop {
                point[way.axis()] += leg * way.sign();
                if is_between_corners(target, point, way) {
                    return bends;
                }
                if !area.contains(point) || placement.boxes.iter().any(|rect| rect.contains(point)) {
                    break;
                }
                rays.extend([-1, 1].map(|turn| (point, way.turned(turn))).into_iter().filter(|&ray| seen.insert(ray)));
            }
        }
    }
    panic!("the boxes are not connected");
}

#[test]
fn a_single_edge_has_as_few_bends_as_exhaustive_search_finds() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut boxes: Vec<[Coord; 4]> = Vec::new();
        for _ in 0..60 {
            let new = [0..12, 0..12, 1..5, 1..5].map(|cells| 40 * random.i64(cells));
            let is_apart =
                |old: &[Coord; 4]| (0..2).any(|k| old[k] > new[k] + new[k + 2] || new[k] > old[k] + old[k + 2]);
            if boxes.iter().all(is_apart) {
                boxes.push(new);
            }
        }
        let (graph, placement) = scene(&boxes, &[(0, 1)]);
        let stage = Connect { bend_weight: 1e5, ..Connect::default() };
        let paths = paths_of(&run(&stage, &graph, &placement, None).unwrap());
        assert_eq!(bends(&paths), fewest_bends_on_lattice(&placement, 20 * PX), "case {seed}");
    }
}

#[test]
fn random_scenes_get_sound_routes_and_keep_them_when_ports_are_added() {
    for seed in 0..60 {
        let mut graph = random_multigraph(seed, 14);
        let placement = scattered(&graph, seed);
        let plain = routed(&graph, &placement);
        assert_sound(&graph, &placement, &plain, seed);
        declare_random_ports(&mut graph, seed);
        assert_sound(&graph, &placement, &routed(&graph, &placement), seed);
        assert_sound(&graph, &placement, &paths_of(&keeping(&graph, &placement, plain.routes.to_vec())), seed);
    }
}

#[test]
fn damaged_routes_become_sound() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut graph = random_multigraph(seed, 8);
        declare_random_ports(&mut graph, seed);
        let placement = scattered(&graph, seed);
        let mut routes = routed(&graph, &placement).routes.to_vec();
        for route in &mut routes {
            route.truncate(random.usize(..20));
            let most = [1, PX, 30 * PX][random.usize(..3)];
            let shift = Point::new(random.i64(-most..=most), random.i64(-most..=most));
            route.iter_mut().for_each(|point| *point = *point + shift);
        }
        assert_sound(&graph, &placement, &paths_of(&keeping(&graph, &placement, routes)), seed);
    }
}

#[test]
fn tracks_of_any_reach_connect_all_boxes() {
    for seed in 0..12 {
        let mut graph = random_multigraph(seed, 120);
        graph.edges = graph.nodes.ids().map(|node| Edge::new(node, node)).collect();
        let graph = crate::model::Model::from(&graph);
        let (rects, kept) = (scattered(&graph, seed).boxes, Kept::nothing(&graph));
        let clearance = [PX, 12 * PX][seed as usize % 2];
        let rings = Rings::new(&graph, &Boxes::new(&rects), clearance).unwrap();
        let seeds = sow(
            &graph,
            &rects,
            &rings,
            &Moorings::new(&graph, &rects, &rings.rings, &kept.ports),
            &kept.routes,
            clearance,
        );
        for reach in [Reach::Unlimited, Reach::Near, Reach::Least] {
            let maze =
                Maze::new(Terrain::new(&graph, &rects, &rings, clearance).tracks(&seeds, reach), &rects, usize::MAX)
                    .unwrap();
            let (mut reached, mut waiting) = (vec![false; 2 * maze.links()], vec![maze.docks[NodeId(0)][0].outwards]);
            while let Some(leg) = waiting.pop() {
                if !std::mem::replace(&mut reached[leg.index()], true) && maze.junction(leg).is_some() {
                    waiting.extend(maze.onwards(leg).into_iter().flatten());
                }
            }
            let is_reached = |docks: &Vec<Dock>| {
                docks.len() >= 12 && docks.iter().all(|dock| reached[dock.outwards.reversed().index()])
            };
            assert!(maze.docks.iter().all(is_reached), "case {seed}, {reach:?}");
        }
    }
}

#[test]
fn a_large_sparse_scene_is_routed_alike_on_any_number_of_threads() {
    // On a diagonal nothing blocks a track, so they have to be cut short.
    let boxes: Vec<[Coord; 4]> = (0..520).map(|at| [at * 140, at * 120, 40, 30]).collect();
    let edges: Vec<(u32, u32)> = (0..520).map(|at| (at, if at % 100 == 0 { 519 - at } else { at - 1 })).collect();
    let (graph, placement) = scene(&boxes, &edges);
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| routed(&graph, &placement))
    });
    assert_sound(&graph, &placement, &one, 0);
    assert_eq!(one, three);
}
