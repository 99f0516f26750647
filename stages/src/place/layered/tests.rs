use orthopipe_schemas::{
    Anchor, Coord, Direction, Drawing, EdgeId, Frame, Graph, GroupId, Id, IdVec, Nesting, NodeId, Paths, Placement,
    Port, PortConstraint, PortId, Rect, Side, Size,
};

use super::hierarchy::Hierarchy;
use super::unfold::unfold;
use super::*;
use crate::place::placed;
use crate::quality::{self, FaultKind};
use crate::testing::{self, with_random_ports};
use crate::{Effort, Inputs, Place, Placer, Stage};

fn place(graph: &Graph, direction: Option<Direction>, seed: u64, effort: Effort) -> (Placement, Paths) {
    placed(graph, Place { with: Placer::Layered, direction, seed, effort, ..Place::default() })
}

const DIRECTIONS: [Direction; 4] = [Direction::Down, Direction::Up, Direction::Right, Direction::Left];

/// The placement and its routes as they are, with each used port where its edges end.
fn draw(graph: &Graph, direction: Option<Direction>) -> Drawing {
    let (placement, paths) = place(graph, direction, 1, Effort::Normal);
    let mut ports = IdVec::filled(Rect::default(), graph.ports.len());
    for (edge, route) in graph.edges.iter().zip(&paths.routes) {
        for (end, tip) in edge.ends().into_iter().zip([route[0], route[route.len() - 1]]) {
            end.port.into_iter().for_each(|port| ports[port] = Rect::between(tip, tip));
        }
    }
    Drawing { boxes: placement.boxes, routes: paths.routes, ports, ..Drawing::default() }
}

/// Routes may still touch each other: ordering and nudging part them.
fn assert_sound(graph: &Graph, drawing: &Drawing, case: u64) {
    let mut faults = quality::check(graph, drawing);
    faults.retain(|fault| fault.kind != FaultKind::EdgesMeet);
    assert!(faults.is_empty(), "case {case}: {}", faults[0]);
}

fn crossings_and_bends(graph: &Graph) -> (u64, u64) {
    let metrics = quality::metrics(graph, &draw(graph, None));
    (metrics.crossings, metrics.bends)
}

fn bind(graph: &mut Graph, edge: u32, sides: [Side; 2], indices: [i32; 2]) {
    let edge = &mut graph.edges[EdgeId(edge)];
    for ((end, side), index) in [&mut edge.source, &mut edge.target].into_iter().zip(sides).zip(indices) {
        graph.nodes[end.node].port_constraint = PortConstraint::FixedOrder;
        let port = Port { node: end.node, size: Size::default(), side: Some(side), index, offset: None };
        end.port = Some(graph.ports.push(port));
    }
}

#[test]
fn random_multigraphs_come_out_sound() {
    for seed in 0..60 {
        let graph = testing::random_multigraph(seed, 25);
        assert_sound(&graph, &draw(&graph, Some(DIRECTIONS[seed as usize % 4])), seed);
    }
    assert_eq!(draw(&Graph::default(), None), Drawing::default());
}

#[test]
fn ports_keep_their_constraints_in_every_direction() {
    for seed in 0..200 {
        let graph = with_random_ports(testing::random_multigraph(seed, 10), seed);
        assert_sound(&graph, &draw(&graph, DIRECTIONS.get(seed as usize % 5).copied()), seed);
    }
}

#[test]
fn sifting_knows_exactly_what_it_saves() {
    for seed in 0..100 {
        let graph = testing::with_random_groups(with_random_ports(testing::random_multigraph(seed, 12), seed), seed);
        let (view, mut random) = (View::new(&graph, None), fastrand::Rng::with_seed(seed));
        let mut wanted = view.wanted_arcs(&graph);
        let teams = abreast::Teams::find(&graph, &mut wanted);
        let flat = unfold(
            &graph,
            view,
            &ranks::Ranks::new(&graph, view, cycles::Cycles::new(&graph, &wanted).break_anyhow(&mut random), &teams),
            &teams,
            None,
        );
        let hierarchy = Hierarchy::new(&flat, &exits::assign(&flat, view), || random.bool());
        let mut state = arrangement::Arrangement::new(&hierarchy, &hierarchy.layer.ids().collect::<Vec<_>>());
        let (mut sifter, mut left) = (sifting::Sifter::new(&hierarchy, 8), state.crossings(&hierarchy));
        for (layer, face) in (0..hierarchy.layers).flat_map(|layer| hierarchy::Face::BOTH.map(|face| (layer, face))) {
            left -= sifter.sift_vertices(&mut state, layer, &Default::default(), &mut random);
            left -= sifter.sift_pegs(&mut state, layer, face, true, &mut random);
            assert_eq!(left, state.crossings(&hierarchy), "case {seed}");
        }
        state.unfuse(&hierarchy);
        assert_eq!(left, state.crossings(&hierarchy), "case {seed}");
    }
}

#[test]
fn every_edge_of_an_acyclic_graph_follows_the_flow() {
    for seed in 0..24 {
        let mut graph = testing::random_multigraph(seed, 20);
        let ascending = graph.edges.iter().filter(|edge| edge.source.node < edge.target.node);
        graph.edges = ascending.copied().collect();
        let (graph, direction) = (with_random_ports(graph, seed), DIRECTIONS[seed as usize % 4]);
        let (boxes, way) = (draw(&graph, Some(direction)).boxes, direction.side());
        for edge in &graph.edges {
            assert!(
                (boxes[edge.target.node].side(way.opposite()) - boxes[edge.source.node].side(way)) * way.sign() > 0
            );
        }
    }
}

#[test]
fn a_cycle_starts_at_its_first_node() {
    let boxes = draw(&testing::graph(4, &[(2, 3), (3, 0), (0, 1), (1, 2)]), None).boxes;
    assert!(boxes.windows(2).all(|pair| pair[0].y < pair[1].y));

    let branches = (2..4).flat_map(|branch| [(1, branch), (branch, 0)]);
    let menu = draw(&testing::graph(4, &branches.chain([(0, 1)]).collect::<Vec<_>>()), Some(Direction::Down)).boxes;
    assert!(menu.iter().skip(1).all(|rect| menu[NodeId(0)].y < rect.y));
}

#[test]
fn the_edge_that_leads_back_towards_the_start_is_turned() {
    // Node 1 leads to 2 both directly and through 3; 4 checks the work of 2, and sends it back to 3.
    let graph = testing::graph(6, &[(0, 1), (1, 2), (1, 3), (3, 2), (2, 4), (4, 3), (4, 5)]);
    let boxes = draw(&graph, Some(Direction::Down)).boxes;
    let is_against = |&edge: &EdgeId| boxes[graph.edges[edge].source.node].y >= boxes[graph.edges[edge].target.node].y;
    assert_eq!(graph.edges.ids().filter(is_against).collect::<Vec<_>>(), [EdgeId(5)]);
}

#[test]
fn the_layers_of_an_upward_plan_have_no_more_crossings_than_it() {
    for seed in 0..40 {
        let (graph, mut random) = (Model::from(&testing::random_multigraph(seed, 30)), fastrand::Rng::with_seed(seed));
        let view = View::new(&graph, None);
        let mut arcs = cycles::Cycles::new(&graph, &view.wanted_arcs(&graph)).break_naturally();
        let teams = abreast::Teams::find(&graph, &mut arcs);
        let plan = upward::plan(graph.nodes.len(), &arcs, seed as usize % 4, &mut random);
        assert!(arcs.iter().all(|&[upper, lower]| upper == lower || plan.layers[upper] < plan.layers[lower]));
        let flat = unfold::Unfolded {
            layers: plan.layers,
            ..unfold(&graph, view, &ranks::Ranks::new(&graph, view, arcs, &teams), &teams, None)
        };
        let hierarchy = Hierarchy::new(&flat, &exits::assign(&flat, view), || false);
        assert!(ordering::follow(&hierarchy, &plan.rows).1 <= plan.crossings as u64, "case {seed}");
    }
}

/// Frames 0 and 1 hold a chain of three each, and `edges` are added.
fn two_groups(edges: &[(u32, u32)], own_direction: Option<Direction>) -> (Graph, Placement) {
    let mut graph = testing::graph(8, &[&[(2, 3), (3, 4), (5, 6), (6, 7)], edges].concat());
    graph.groups = vec![None; 2].into();
    (2..8).for_each(|node| graph.nodes[NodeId(node)].group = Some(GroupId((node - 2) / 3)));
    let mut frames = vec![Frame::new(NodeId(0)), Frame::new(NodeId(1))];
    frames[1].direction = own_direction;
    let inputs = [graph.clone().into(), Nesting::new(frames).into()];
    let output = Place { direction: Some(Direction::Down), ..Place::default() }.run(&inputs.iter().collect()).unwrap();
    let made: Inputs<'_> = output.artifacts.iter().collect();
    assert!(made.get::<Paths>().unwrap().routes.iter().all(|route| route.len() > 1));
    (graph, made.get::<Placement>().unwrap().clone())
}

#[test]
fn groups_with_edges_both_ways_stand_side_by_side() {
    let (graph, Placement { boxes, .. }) = two_groups(&[(2, 6), (6, 4), (3, 5)], None);
    assert!(graph.edges.iter().all(|edge| boxes[edge.source.node].max().y < boxes[edge.target.node].y), "{boxes:?}");
}

#[test]
fn a_group_keeps_its_own_direction_though_its_members_have_edges_to_the_outside() {
    let (_, Placement { boxes, .. }) = two_groups(&[(4, 6), (3, 7)], Some(Direction::Left));
    assert!((5..7).all(|node| boxes[NodeId(node + 1)].max().x < boxes[NodeId(node)].x), "{boxes:?}");
    assert!(boxes[NodeId(0)].max().y < boxes[NodeId(1)].y);
}

#[test]
fn a_tree_keeps_the_order_of_its_children_without_a_crossing() {
    let tree = testing::graph(13, &(1..13).map(|child| ((child - 1) / 3, child)).collect::<Vec<_>>());
    let leaves: Vec<Coord> = draw(&tree, None).boxes.iter().skip(4).map(|rect| rect.x).collect();
    assert!(leaves.is_sorted());
    assert_eq!(crossings_and_bends(&tree), (0, 8));
}

#[test]
fn known_crossing_numbers_are_reached() {
    let biclique: Vec<_> = (0..3).flat_map(|upper| (3..6).map(move |lower| (upper, lower))).collect();
    // Two layers would force nine.
    assert_eq!(crossings_and_bends(&testing::graph(6, &biclique)).0, 1);
    assert_eq!(crossings_and_bends(&testing::graph(2, &[(0, 1); 50])), (0, 0));

    let mut twisted = testing::graph(2, &[(0, 1), (0, 1)]);
    bind(&mut twisted, 0, [Side::East, Side::West], [0, 1]);
    bind(&mut twisted, 1, [Side::East, Side::West], [1, 0]);
    assert_eq!(crossings_and_bends(&twisted), (0, 0));
    assert_eq!(place(&twisted, None, 0, Effort::Fast).0.flow, Some(Direction::Right));
}

#[test]
fn a_bus_is_split_only_where_that_saves_a_crossing() {
    use hierarchy::{Face, LinkId, PegId};
    let wire = |hub: u32, from: Coord, to: Coord| stacking::Wire {
        link: LinkId(0),
        hub: PegId(hub),
        span: orthopipe_schemas::Span::between(from, to),
        legs: [(from, Face::Bottom), (to, Face::Top)],
    };
    let hubs = |wires| stacking::order(wires).iter().map(|net| net[0].hub.0).collect::<Vec<_>>();
    assert_eq!(hubs(vec![wire(0, 0, 20), wire(0, 0, 30), wire(1, 10, 40)]), [1, 0]);
    // To the left, hub 0 has to turn before hub 1, and to the right after it.
    let both_ways = vec![wire(0, 0, -20), wire(0, 0, 20), wire(1, 10, -10), wire(1, 10, 30)];
    assert_eq!(hubs(both_ways).len(), 3);
}

#[test]
fn long_edges_from_one_port_run_together() {
    let mut graph = testing::graph(5, &[(0, 3), (0, 4), (0, 1), (1, 2), (2, 3), (2, 4)]);
    bind(&mut graph, 0, [Side::South, Side::North], [0, 0]);
    graph.edges[EdgeId(1)].source.port = Some(PortId(0));
    let drawing = draw(&graph, None);
    let start = Anchor { side: Side::South, offset: drawing.ports[PortId(0)].x - drawing.boxes[NodeId(0)].x };
    assert_eq!([0, 1].map(|edge| drawing.routes[EdgeId::new(edge)][0]), [start.point(drawing.boxes[NodeId(0)]); 2]);
    let y = drawing.boxes[NodeId(1)].centre().y;
    let x_at = |edge| {
        drawing.routes[EdgeId(edge)].windows(2).find(|ends| ends[0].y < y && y < ends[1].y).map(|ends| ends[0].x)
    };
    assert_eq!(x_at(0), x_at(1));
}

#[test]
fn a_graph_too_large_for_exact_columns_comes_out_sound() {
    let mut random = fastrand::Rng::with_seed(3);
    let edges = (1..4000u32).flat_map(|node| [(); 2].map(|()| (node.saturating_sub(random.u32(1..12)), node)));
    let graph = testing::graph(4000, &edges.collect::<Vec<_>>());
    let (placement, paths) = place(&graph, None, 0, Effort::Fast);
    assert_sound(&graph, &Drawing { boxes: placement.boxes, routes: paths.routes, ..Drawing::default() }, 0);
}
