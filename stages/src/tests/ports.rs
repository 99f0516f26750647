use orthopipe_schemas::{
    Coord, Drawing, EdgeId, Graph, Label, LabelOwner, NodeId, PX, Paths, Point, Port, PortConstraint, PortId, Rules,
    Side, Size,
};

use super::{Chain, MOVING, Scene};
use crate::quality::FaultKind;
use crate::testing::{graph, random_multigraph};
use crate::{Nudge, Order};

fn port(node: NodeId, side: Option<Side>) -> Port {
    Port { node, size: Size::new(8 * PX, 8 * PX), side, index: 0, offset: None }
}

/// Each node is a plug: two groups whose ports are paired, one with a group inside, and a further group. Some ports
/// are idle, and some ends have none.
fn with_plugs(mut graph: Graph, seed: u64) -> Scene {
    let (mut random, mut rules) = (fastrand::Rng::with_seed(seed), Rules::default());
    for node in graph.nodes.ids() {
        graph.nodes[node].size = Size::new(120 * PX, 120 * PX);
        let pins = random.usize(1..4);
        let [front, back, spare] = [pins, pins, random.usize(..3)]
            .map(|count| (0..count).map(|_| graph.ports.push(port(node, None))).collect::<Vec<_>>());
        rules.port_pairs.extend(front.iter().zip(&back).filter(|_| random.u8(..4) > 0).map(|(&a, &b)| [a, b]));
        let all = [&front[..], &back, &spare].concat();
        for end in graph.edges.iter_mut().flat_map(|edge| [&mut edge.source, &mut edge.target]) {
            if end.node == node && random.u8(..5) > 0 {
                end.port = random.choice(all.iter().copied());
            }
        }
        rules.port_groups.extend([front[1..].to_vec(), front, back, spare]);
    }
    Scene::of(graph).with(rules)
}

#[test]
fn groups_stay_together_and_pairs_face_each_other() {
    for seed in 0..24 {
        let scene = with_plugs(random_multigraph(seed, 8), seed);
        MOVING.into_iter().for_each(|chain| _ = scene.flawless(chain, seed));
        let held = scene.spread_out().run(Chain::Route);
        assert!(!held.findings().concat().contains(&FaultKind::PortMisplaced), "{seed}: {:?}", held.review());
        assert!(held.get::<Drawing>().spacing.constrained, "{seed}: {:?}", held.warnings);
    }
}

/// A box whose three ports are in a row on its north side.
fn row_of_three() -> Scene {
    let mut graph = graph(1, &[]);
    graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedSide;
    graph.ports = vec![port(NodeId(0), Some(Side::North)); 3].into();
    Scene::of(graph)
}

#[test]
fn the_check_finds_a_parted_group_and_a_pair_out_of_line() {
    let drawn = row_of_three().run(Chain::Force);
    let parted = drawn.clone().edited(|rules: &mut Rules| rules.port_groups.push(vec![PortId(0), PortId(2)]));
    assert_eq!(parted.findings(), [vec![FaultKind::PortMisplaced], vec![]]);
    let free = drawn.edited(|graph: &mut Graph| graph.nodes[NodeId(0)].port_constraint = PortConstraint::Free);
    let paired = free.edited(|rules: &mut Rules| rules.port_pairs.push([PortId(0), PortId(1)]));
    assert_eq!(paired.findings(), [vec![FaultKind::PortMisplaced], vec![]]);
}

#[test]
fn a_pair_that_the_sides_forbid_is_a_concession_with_a_warning() {
    let drawn =
        row_of_three().edited(|rules: &mut Rules| rules.port_pairs.push([PortId(0), PortId(1)])).run(Chain::Force);
    assert_eq!(drawn.findings(), [vec![], vec![FaultKind::PortMisplaced]]);
    assert_eq!(drawn.warnings[0].to_string(), "port #0 does not face port #1 across their box");
}

#[test]
fn a_port_stands_off_and_its_edge_ends_at_its_anchor() {
    for (constraint, standoff) in
        [(PortConstraint::FixedSide, 5), (PortConstraint::FixedPos, 5), (PortConstraint::FixedPos, -4)]
    {
        let mut graph = graph(2, &[(0, 1)]);
        graph.nodes[NodeId(0)].port_constraint = constraint;
        let offset = (constraint == PortConstraint::FixedPos).then_some(20 * PX);
        let id = graph.ports.push(Port { offset, ..port(NodeId(0), Some(Side::East)) });
        graph.edges[EdgeId(0)].source.port = Some(id);
        let (plain, anchor) = (Scene::of(graph), Point::new(6 * PX, PX));
        let ask = |rules: &mut Rules| {
            rules.port_standoffs.insert(id, standoff * PX);
            rules.port_anchors.insert(id, anchor);
        };
        let scene = plain.clone().edited(ask).spread_out();
        for chain in MOVING.into_iter().chain([Chain::Route]) {
            let drawing = scene.flawless(chain, standoff);
            assert_eq!(drawing.ports[id].x - drawing.boxes[NodeId(0)].max().x, standoff * PX);
            assert_eq!(drawing.routes[EdgeId(0)][0], drawing.ports[id].min() + anchor);
        }
        assert_eq!(plain.run(Chain::Force).edited(ask).findings()[0], [FaultKind::PortMisplaced]);
    }
}

/// The node and the port at both ends of an edge, and its corners in pixels.
type Wire<'a> = ([(u32, Option<u32>); 2], &'a [(Coord, Coord)]);

/// The given routes, ordered and nudged. The first two nodes have a port each.
fn nets(boxes: &[[Coord; 4]], edges: &[Wire<'_>], labelled: Option<u32>) -> Scene {
    let pairs: Vec<_> = edges.iter().map(|([source, target], _)| (source.0, target.0)).collect();
    let routes = edges.iter().map(|(_, corners)| corners.iter().map(|&(x, y)| Point::new(x * PX, y * PX)).collect());
    let scene = Scene::placed(boxes, &pairs).with(Paths { routes: routes.collect() }).edited(|graph: &mut Graph| {
        graph.ports = (0..2).map(|node| port(NodeId(node), None)).collect();
        for (edge, ([source, target], _)) in graph.edges.iter_mut().zip(edges) {
            (edge.source.port, edge.target.port) = (source.1.map(PortId), target.1.map(PortId));
        }
        let label = |edge| Label { owner: LabelOwner::Edge(EdgeId(edge)), size: Size::new(40 * PX, 14 * PX) };
        graph.labels = labelled.map(label).into_iter().collect();
    });
    scene.then(Order::default()).then(Nudge::default())
}

/// The third edge joins two ports whose other edges turn off at the two corners of its Z.
#[test]
fn two_nets_do_not_meet_on_the_edge_that_joins_them() {
    let boxes = [[0, 100, 60, 40], [200, 200, 60, 40], [100, 0, 60, 40], [100, 300, 60, 40]];
    let edges: [Wire<'_>; 3] = [
        ([(0, Some(0)), (2, None)], &[(60, 120), (130, 120), (130, 40)]),
        ([(1, Some(1)), (3, None)], &[(200, 220), (130, 220), (130, 300)]),
        ([(0, Some(0)), (1, Some(1))], &[(60, 120), (130, 120), (130, 220), (200, 220)]),
    ];
    let drawn = nets(&boxes, &edges, None);
    assert_eq!(drawn.findings(), [[], []]);
    assert_eq!(drawn.get::<Drawing>().routes[EdgeId(2)].len(), 4, "nudged as it was routed");
}

#[test]
fn an_edge_between_two_trunks_keeps_a_stretch_for_its_label() {
    let boxes = [[0, 100, 60, 40], [100, 200, 60, 40], [300, 100, 60, 40], [100, 0, 60, 40]];
    let edges: [Wire<'_>; 3] = [
        ([(0, Some(0)), (2, None)], &[(60, 120), (300, 120)]),
        ([(3, None), (1, Some(1))], &[(130, 40), (130, 200)]),
        ([(0, Some(0)), (1, Some(1))], &[(60, 120), (130, 120), (130, 200)]),
    ];
    let drawn = nets(&boxes, &edges, Some(2));
    assert_eq!(drawn.findings(), [[], []]);
    assert_eq!(drawn.get::<Drawing>().routes[EdgeId(2)].len(), 5);
}

#[test]
fn a_loop_leaves_its_trunk_before_another_edge_that_turns_at_the_same_point() {
    let edges: [Wire<'_>; 2] = [
        ([(1, None), (0, Some(0))], &[(200, 60), (80, 60), (80, 30), (60, 30)]),
        ([(0, None), (0, Some(0))], &[(60, 60), (80, 60), (80, 30), (60, 30)]),
    ];
    let drawn = nets(&[[0, 0, 60, 90], [200, 40, 60, 40]], &edges, None);
    let routes = &drawn.get::<Drawing>().routes;
    assert_eq!(drawn.findings(), [[], []]);
    assert!(routes[EdgeId(1)].len() == 4 && routes[EdgeId(1)][0].y < routes[EdgeId(0)][0].y, "{routes:?}");
}
