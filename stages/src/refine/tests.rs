use std::collections::BTreeSet;

use orthopipe_schemas::{
    Direction, Drawing, EdgeId, Graph, IdVec, Label, LabelOwner, PX, Payload, Point, Rect, Side, Size,
};

use super::*;
use crate::quality::{Metrics, check, metrics};
use crate::testing::{self, graph, random_multigraph};
use crate::{Connect, Place, Placer};

fn run(stage: &impl Stage, payloads: &[Payload]) -> (Placement, Paths, Vec<Message>) {
    let output = stage.run(&payloads.iter().collect()).unwrap();
    let made: Inputs<'_> = output.artifacts.iter().collect();
    (made.get::<Placement>().unwrap().clone(), made.get::<Paths>().unwrap().clone(), output.warnings)
}

fn placed(graph: &Graph) -> [Payload; 3] {
    let place = Place { with: Placer::Planar, effort: Effort::Fast, ..Place::default() };
    let (placement, paths, _) = run(&place, &[graph.clone().into()]);
    [graph.clone().into(), placement.into(), paths.into()]
}

fn drawing(placement: &Placement, paths: &Paths) -> Drawing {
    Drawing { boxes: placement.boxes.clone(), routes: paths.routes.clone(), ..Drawing::default() }
}

/// The metrics of the refined drawing, which must be valid.
fn refined(refine: &Refine, graph: &Graph, inputs: &[Payload]) -> Metrics {
    let (placement, paths, warnings) = run(refine, inputs);
    let drawing = drawing(&placement, &paths);
    assert_eq!((warnings, check(graph, &drawing)), (vec![], vec![]));
    metrics(graph, &drawing)
}

fn lattice(side: u32) -> Graph {
    let across = (0..side * side).filter(|node| node % side > 0).map(|node| (node - 1, node));
    let down = (side..side * side).map(|node| (node - side, node));
    graph(side * side, &across.chain(down).collect::<Vec<_>>())
}

/// Two boxes far apart, joined by a detour with four bends.
fn detour() -> (Graph, Placement, Paths) {
    let at = |x: i64, y: i64| Point::new(x * PX, y * PX);
    let boxes = [at(0, 0), at(500, 300)].map(|origin| Rect::new(origin, Size::new(60 * PX, 38 * PX)));
    let route = vec![at(30, 0), at(30, -50), at(200, -50), at(200, 400), at(530, 400), at(530, 338)];
    (graph(2, &[(0, 1)]), Placement { boxes: boxes.to_vec().into(), flow: None }, Paths { routes: vec![route].into() })
}

#[test]
fn a_detour_becomes_one_straight_pitch() {
    let (graph, placement, paths) = detour();
    let result = refined(&Refine::default(), &graph, &[graph.clone().into(), placement.into(), paths.into()]);
    // The boxes are two pixels higher than three pitches, which the gap between them makes up for.
    assert_eq!((result.bends, result.length), (0, 10.0));
}

#[test]
fn random_multigraphs_stay_valid_and_planar_ones_uncrossed() {
    for seed in 0..40 {
        let graph = random_multigraph(seed, 24);
        let inputs = placed(&graph);
        let given: Inputs<'_> = inputs.iter().collect();
        let before = metrics(&graph, &drawing(given.get().unwrap(), given.get().unwrap()));
        let careless = Refine { seed, effort: Effort::Fast, crossing_weight: (seed % 2) as f64, ..Refine::default() };
        let after = refined(&careless, &graph, &inputs);
        assert!(before.crossings > 0 || after.crossings == 0, "seed {seed}");
    }
}

#[test]
fn lattices_and_cycles_have_no_bend() {
    let cycle = graph(30, &(0..30).map(|node| (node, (node + 1) % 30)).collect::<Vec<_>>());
    for graph in [lattice(6), cycle] {
        assert_eq!(refined(&Refine::default(), &graph, &placed(&graph)).bends, 0);
    }
}

/// The number of distinct columns and rows that the boxes stand in.
fn table_size(graph: &Graph) -> [usize; 2] {
    let (placement, paths, _) = run(&Refine::default(), &placed(graph));
    assert_eq!(check(graph, &drawing(&placement, &paths)), vec![]);
    Axis::BOTH.map(|axis| placement.boxes.iter().map(|rect| rect.min()[axis]).collect::<BTreeSet<_>>().len())
}

#[test]
fn a_long_path_snakes_in_even_rows() {
    // Cells are 6 by 4 pitches, so 96 of them make a square of 8 by 12.
    assert_eq!(table_size(&graph(96, &(1..96).map(|node| (node - 1, node)).collect::<Vec<_>>())), [8, 12]);
}

#[test]
fn a_full_binary_tree_becomes_an_h_tree() {
    let tree = graph(31, &(1..31).map(|node| ((node - 1) / 2, node)).collect::<Vec<_>>());
    let (placement, ..) = run(&Refine::default(), &placed(&tree));
    for parent in 0..15 {
        let [parent, left, right] =
            [parent, 2 * parent + 1, 2 * parent + 2].map(|at| placement.boxes[NodeId(at)].min());
        let way = Side::of_segment(left, parent);
        assert!(way.is_some() && way == Side::of_segment(parent, right), "{left:?} {parent:?} {right:?}");
    }
}

#[test]
fn every_pattern_is_a_valid_drawing() {
    let mut random = fastrand::Rng::with_seed(1);
    for nodes in 4..40 {
        let chain = |edges: u32| (0..edges).map(|node| (node, (node + 1) % nodes)).collect::<Vec<_>>();
        let mut free_slots = vec![0; 4];
        let branches = (1..nodes).map(|node| {
            let parent = free_slots.swap_remove(random.usize(..free_slots.len()));
            free_slots.extend([node; 3]);
            (parent, node)
        });
        for edges in [chain(nodes - 1), chain(nodes), branches.collect()] {
            let facts = Facts::new(&(&graph(nodes, &edges)).into(), &Layout::default(), None, 12 * PX).unwrap();
            let sketches = pattern::patterns(&facts, 1.0);
            assert!(!sketches.is_empty(), "{edges:?}");
            for sketch in sketches {
                assert!(
                    Board::new(&facts, Tariff::new(Prices::USUAL, 1.0, false), sketch)
                        .is_some_and(|it| it.first_crossings == 0)
                );
            }
        }
    }
}

#[test]
fn a_path_folds_towards_the_aspect_asked_for() {
    let path = graph(40, &(1..40).map(|node| (node - 1, node)).collect::<Vec<_>>());
    let aspect_for = |aspect: f64| {
        let (placement, paths, _) = run(&Refine { aspect, ..Refine::default() }, &placed(&path));
        let bounds = drawing(&placement, &paths).bounds().unwrap();
        bounds.width as f64 / bounds.height as f64
    };
    assert!((0.5..2.0).contains(&aspect_for(1.0)), "{}", aspect_for(1.0));
    assert!(aspect_for(6.0) > 2.5, "{}", aspect_for(6.0));
}

#[test]
fn weights_trade_bends_for_area() {
    let tree = graph(40, &(1..40).map(|node| ((node - 1) / 6, node)).collect::<Vec<_>>());
    let straight = refined(&Refine { bend_weight: 20.0, area_weight: 0.0, ..Refine::default() }, &tree, &placed(&tree));
    let small = refined(&Refine { bend_weight: 0.0, area_weight: 5.0, ..Refine::default() }, &tree, &placed(&tree));
    assert!(straight.bends < small.bends && small.area < straight.area, "{straight:?} {small:?}");
}

#[test]
fn strips_give_one_valid_result_on_any_number_of_threads() {
    let tree = graph(450, &(1..450).map(|node| ((node - 1) / 2, node)).collect::<Vec<_>>());
    let (inputs, refine) = (placed(&tree), Refine { effort: Effort::Fast, ..Refine::default() });
    let with_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| run(&refine, &inputs))
    };
    let (one, three) = (with_threads(1), with_threads(3));
    assert_eq!(check(&tree, &drawing(&one.0, &one.1)), vec![]);
    assert_eq!(one, three);
}

/// A model with all that the search must respect, and its layered layout.
fn diagram(seed: u64) -> (Model, Direction, Layout) {
    let mut graph = random_multigraph(seed, 14);
    if seed % 2 == 1 {
        graph = testing::with_random_ports(graph, seed);
    }
    for edge in graph.edges.ids().step_by(3).collect::<Vec<_>>() {
        graph.labels.push(Label { owner: LabelOwner::Edge(edge), size: Size::new(50 * PX, 15 * PX) });
    }
    let (model, flow) =
        (testing::with_random_groups(graph, seed), [Direction::Down, Direction::Left][seed as usize / 2 % 2]);
    let place = Place { direction: Some(flow), effort: Effort::Fast, ..Place::default() };
    let (placement, paths, _) = run(&place, &[Graph::clone(&model).into(), model.nesting().clone().into()]);
    (model, flow, Layout { boxes: placement.boxes, routes: paths.routes })
}

#[test]
fn flow_ports_and_frames_survive_the_search() {
    let mut changed = 0;
    for seed in 0..120 {
        let (model, flow, given) = diagram(seed);
        let mut inputs: Vec<Payload> = vec![Graph::clone(&model).into(), model.nesting().clone().into()];
        inputs.extend(given.clone().into_output(Some(flow)).artifacts);
        let (placement, paths, warnings) = run(&Refine { seed, ..Refine::default() }, &inputs);
        assert_eq!((placement.flow, warnings), (Some(flow), vec![]), "seed {seed}");
        for (edge, side) in
            model.edges.iter().zip(model.edge_flows(flow)).filter_map(|(edge, flow)| Some((edge, flow?.side())))
        {
            let follows = |boxes: &IdVec<NodeId, Rect>| {
                (boxes[edge.target.node].side(side.opposite()) - boxes[edge.source.node].side(side)) * side.sign() > 0
            };
            assert!(follows(&placement.boxes) || !follows(&given.boxes), "seed {seed}");
        }
        changed += usize::from(paths.routes.iter().zip(&given.routes).any(|(new, old)| new.len() != old.len()));

        // `connect` warns of each route that breaks a rule of ports or frames.
        let complaints = |inputs: &[Payload]| {
            Connect { keep: true, ..Connect::default() }.run(&inputs.iter().collect()).unwrap().warnings
        };
        let was_sound = complaints(&inputs).is_empty();
        inputs.splice(2.., [placement.into(), paths.into()]);
        assert!(!was_sound || complaints(&inputs).is_empty(), "seed {seed}: {:?}", complaints(&inputs));
    }
    assert!(changed > 40, "only {changed} were refined");
}

#[test]
fn a_label_keeps_the_boxes_of_its_edge_apart() {
    let (mut graph, placement, paths) = detour();
    graph.labels.push(Label { owner: LabelOwner::Edge(EdgeId(0)), size: Size::new(90 * PX, 90 * PX) });
    let (_, paths, _) = run(&Refine::default(), &[graph.into(), placement.into(), paths.into()]);
    let &[from, to] = &paths.routes[EdgeId(0)][..] else { panic!("the edge is bent") };
    assert!((90 * PX..130 * PX).contains(&from.manhattan(to)), "{from:?} {to:?}");
}

#[test]
fn a_chain_with_a_flow_is_folded_only_when_asked() {
    let mut ladder = graph(60, &(1..60).map(|node| (node - 1, node)).chain([(3, 40), (50, 10)]).collect::<Vec<_>>());
    for direction in [Direction::Down, Direction::Left] {
        ladder.direction = Some(direction);
        let (placement, paths, _) = run(&Place::default(), &[ladder.clone().into()]);
        let inputs = [ladder.clone().into(), placement.into(), paths.into()];
        let [straight, folded] =
            [false, true].map(|fold| refined(&Refine { fold, ..Refine::default() }, &ladder, &inputs));
        assert!(straight.aspect > 10.0 && folded.aspect < 2.0, "{straight:?} {folded:?}");
        assert_eq!(straight.crossings, folded.crossings);
    }
}

#[test]
fn a_slanted_route_is_left_with_a_warning() {
    let (graph, placement, mut paths) = detour();
    paths.routes[EdgeId(0)].remove(2);
    let (_, kept, warnings) = run(&Refine::default(), &[graph.into(), placement.into(), paths.into()]);
    assert_eq!((kept.routes[EdgeId(0)].len(), warnings.len()), (5, 1));
}

#[test]
fn a_negative_weight_is_refused() {
    let outcome = Refine { bend_weight: -1.0, ..Refine::default() }.run(&Inputs::default());
    assert!(matches!(outcome, Err(StageError::Option { name: "bend-weight", .. })));
}
