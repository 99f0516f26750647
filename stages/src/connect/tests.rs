use orthopipe_schemas::{
    Axis, Coord, Direction, EdgeId, Graph, NodeId, PX, Paths, Payload, Placement, Point, Port, PortConstraint, PortId,
    Rect, Side, Size,
};

use super::Connect;
use super::boxes::Boxes;
use super::keep::Kept;
use crate::testing::{graph, random_multigraph};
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
    pixels.iter().map(|&(x, y)| Point::new(orthopipe_schemas::from_px(x), orthopipe_schemas::from_px(y))).collect()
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
    let ranks = crate::order::order(graph, paths).unwrap().ranks;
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
    let kept = Kept::of(graph, &Boxes::new(&placement.boxes), paths);
    assert_eq!(kept.warnings(), [], "case {case}");
    assert_eq!(kept.routes, paths.routes, "case {case}");
}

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

#[test]
fn boxes_that_face_each_other_get_a_straight_edge_and_others_one_bend() {
    let (graph, placement) = scene(&[[0, 0, 60, 40], [40, 100, 60, 40], [200, 200, 60, 40]], &[(0, 1), (1, 2)]);
    let paths = routed(&graph, &placement);
    assert_eq!(paths.routes[EdgeId(0)], points(&[(50.0, 40.0), (50.0, 100.0)]));
    assert_eq!(paths.routes[EdgeId(1)].len(), 3);
}

#[test]
fn the_weights_decide_between_a_crossing_and_a_detour() {
    let boxes = [[0, 100, 40, 40], [200, 100, 40, 40], [100, 0, 40, 40], [100, 200, 40, 40]];
    let (graph, placement) = scene(&boxes, &[(0, 1), (2, 3)]);
    for (crossing_weight, expected) in [(10.0, (1, 0)), (5000.0, (0, 2))] {
        let stage = Connect { crossing_weight, ..Connect::default() };
        let paths = paths_of(&run(&stage, &graph, &placement, None).unwrap());
        assert_eq!((crossings(&graph, &paths), bends(&paths)), expected);
    }
}

#[test]
fn parallel_edges_and_loops_do_not_cross() {
    let edges = [vec![(0, 1); 30], vec![(1, 1); 3]].concat();
    let (graph, placement) = scene(&[[0, 0, 60, 40], [200, 150, 60, 40]], &edges);
    let paths = routed(&graph, &placement);
    assert_sound(&graph, &placement, &paths, 0);
    assert_eq!(crossings(&graph, &paths), 0);
}

#[test]
fn a_gap_is_used_only_if_it_has_room() {
    for (gap, straight) in [(30, true), (1, false)] {
        let boxes = [[0, 180, 40, 40], [300, 180, 40, 40], [150, 100, 40, 100], [150, 200 + gap, 40, 100]];
        let (graph, placement) = scene(&boxes, &[(0, 1)]);
        assert_eq!(bends(&routed(&graph, &placement)) == 0, straight, "gap {gap}");
    }
}

#[test]
fn edges_follow_the_flow_of_the_placement() {
    let (graph, mut placement) = scene(&[[0, 0, 60, 40], [200, 150, 60, 40]], &[(0, 1)]);
    placement.flow = Some(Direction::Down);
    let route = &routed(&graph, &placement).routes[EdgeId(0)];
    assert_eq!([route[0], route[route.len() - 1]], points(&[(30.0, 40.0), (230.0, 150.0)])[..]);
}

#[test]
fn boxes_that_meet_are_named_with_the_preset_that_separates_them() {
    let (graph, placement) = scene(&[[0, 0, 60, 40], [50, 30, 60, 40], [110, 30, 20, 20]], &[]);
    let error = run(&Connect::default(), &graph, &placement, None).unwrap_err().to_string();
    assert!(error.starts_with("node #0 overlaps node #1, node #1 touches node #2;"), "{error}");
    assert!(error.contains("hybrid1"), "{error}");
}

#[test]
fn a_weight_that_is_no_length_is_refused() {
    let stage = Connect { bend_weight: f64::NAN, ..Connect::default() };
    let error = run(&stage, &Graph::default(), &Placement::default(), None).unwrap_err();
    assert!(matches!(error, StageError::Option { name: "bend-weight", .. }));
}

#[test]
fn untidy_routes_are_mended_without_a_warning() {
    let (graph, placement) = scene(&[[0, 0, 60, 40], [200, 100, 60, 40]], &[(0, 1)]);
    let tidy = points(&[(60.0, 20.0), (230.0, 20.0), (230.0, 100.0)]);
    let untidy: [&[(f64, f64)]; 6] = [
        &[(60.0, 20.0), (60.0, 20.0), (100.0, 20.0), (230.0, 20.0), (230.0, 100.0)],
        &[(63.0, 20.0), (230.0, 20.2), (230.0, 98.5)],
        &[(30.0, 20.0), (230.0, 20.0), (230.0, 120.0)],
        &[(230.0, 100.0), (230.0, 20.0), (60.0, 20.0)],
        &[(60.0, 20.0), (280.0, 20.0), (230.0, 20.0), (230.0, 100.0)],
        &[(60.0, 20.0), (250.0, 20.0), (250.0, 0.0), (230.0, 0.0), (230.0, 100.0)],
    ];
    for route in untidy {
        let output = keeping(&graph, &placement, vec![points(route)]);
        assert_eq!((&paths_of(&output).routes[EdgeId(0)], output.warnings.len()), (&tidy, 0), "{route:?}");
    }
}

#[test]
fn ends_beside_their_box_are_led_to_it_without_a_crossing() {
    let (graph, placement) = scene(&[[0, 0, 200, 40], [0, 100, 60, 40]], &[(0, 1); 3]);
    let routes = [50.0, 70.0, 80.0].map(|x| points(&[(x, 40.0), (x, 100.0)]));
    let output = keeping(&graph, &placement, routes.to_vec());
    assert_sound(&graph, &placement, &paths_of(&output), 0);
    assert_eq!((crossings(&graph, &paths_of(&output)), output.warnings.len()), (0, 0));
}

#[test]
fn unusable_routes_are_replaced_with_a_warning() {
    let (graph, placement) = scene(&[[0, 0, 60, 40], [200, 0, 60, 40], [100, 25, 40, 40]], &[(0, 1); 4]);
    let across = |from: f64, to: f64| points(&[(60.0, from), (200.0, to)]);
    let output = keeping(&graph, &placement, vec![across(5.0, 5.0), vec![], across(8.0, 20.0), across(30.0, 30.0)]);
    let warnings: Vec<String> = output.warnings.iter().map(ToString::to_string).collect();
    let expected = ["edge #1 has no route", "edge #2 has a slanted route", "edge #3 has a route through a box"];
    assert_eq!(warnings, expected.map(|start| format!("{start} and was routed anew")));
    assert_eq!(paths_of(&output).routes[EdgeId(0)], across(5.0, 5.0));
    assert_sound(&graph, &placement, &paths_of(&output), 0);
}

#[test]
fn only_the_port_that_is_out_of_order_moves() {
    let (mut graph, placement) = scene(&[[0, 0, 60, 100], [200, 0, 60, 100]], &[(0, 1); 3]);
    graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedOrder;
    for (edge, index) in graph.edges.iter_mut().zip([2, 0, 1]) {
        let port = Port { node: NodeId(0), size: Size::default(), side: Some(Side::East), index, offset: None };
        edge.source.port = Some(graph.ports.push(port));
    }
    let given = [20.0, 40.0, 60.0].map(|y| points(&[(60.0, y), (200.0, y)]));
    let routes = paths_of(&keeping(&graph, &placement, given.to_vec())).routes;
    assert_eq!(routes.to_vec()[1..], given[1..]);
    assert!(routes[EdgeId(0)][0].x == 60 * PX && routes[EdgeId(0)][0].y > 60 * PX);
}

#[test]
fn random_scenes_get_sound_routes_and_keep_them_when_ports_are_added() {
    for seed in 0..150 {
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
fn a_large_sparse_scene_is_routed_alike_on_any_number_of_threads() {
    // On a diagonal nothing blocks a track, so they have to be cut short.
    let boxes: Vec<[Coord; 4]> = (0..700).map(|at| [at * 70, at * 50, 40, 30]).collect();
    let edges: Vec<(u32, u32)> = (0..700).map(|at| (at, if at % 100 == 0 { 699 - at } else { at - 1 })).collect();
    let (graph, placement) = scene(&boxes, &edges);
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| routed(&graph, &placement))
    });
    assert_sound(&graph, &placement, &one, 0);
    assert_eq!(one, three);
}
