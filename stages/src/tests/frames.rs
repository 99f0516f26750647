use orthopipe_schemas::{
    Coord, Drawing, EdgeId, Frame, Graph, GroupId, Nesting, NodeId, PX, Placement, Port, PortConstraint, Side, Size,
};

use super::{Chain, MOVING, Scene, rect};
use crate::quality::{self, FaultKind};
use crate::testing::{random_multigraph, with_random_groups};
use crate::{Connect, Nudge, Order, Separate};

/// The first box is the frame of the next `members`.
fn framed(boxes: &[[Coord; 4]], members: usize, edges: &[(u32, u32)]) -> Scene {
    let scene = Scene::placed(boxes, edges).with(Nesting::new([Frame::new(NodeId(0))]));
    scene.edited(|graph: &mut Graph| {
        graph.groups.push(None);
        graph.nodes[NodeId(0)].size = Size::new(40 * PX, 40 * PX);
        graph.nodes.iter_mut().skip(1).take(members).for_each(|node| node.group = Some(GroupId(0)));
    })
}

#[test]
fn a_frame_that_stays_is_entered_only_by_the_edges_that_must() {
    let boxes = [[100, 0, 300, 200], [220, 20, 60, 40], [0, 130, 60, 40], [450, 130, 60, 40]];
    let scene = framed(&boxes, 1, &[(2, 3), (2, 1), (0, 1), (3, 0)]);
    let drawing = scene.flawless(Chain::Route, "held");
    assert_eq!(quality::moved_boxes(scene.get(), &drawing), []);
    assert!(drawing.routes[EdgeId(0)].iter().any(|corner| corner.y > 200 * PX), "it goes round");
}

#[test]
fn a_frame_stays_where_a_member_touches_it_or_a_stranger_overlaps_it() {
    let boxes = [[100, 0, 200, 200], [100, 80, 60, 40], [270, 170, 60, 60], [0, 80, 60, 40]];
    let scene = framed(&boxes, 1, &[(3, 1), (1, 2)]);
    let drawn = scene.run(Chain::Route);
    assert_eq!(quality::moved_boxes(scene.get(), drawn.get()), []);
    let [faults, conceded] = drawn.findings();
    assert!(faults.is_empty() && conceded.contains(&FaultKind::BoxesMeet), "{faults:?} {conceded:?}");
}

#[test]
fn a_frame_is_fitted_round_a_member_that_sticks_out() {
    let drawn = framed(&[[0, 0, 100, 100], [80, 30, 60, 40]], 1, &[]).run(Chain::Route);
    assert_eq!(*drawn.get::<Drawing>().boxes, [rect([68, 18, 84, 64]), rect([80, 30, 60, 40])]);
    assert_eq!(drawn.warnings[0].to_string(), "the frame of node #0 was fitted round its members");
}

#[test]
fn separating_moves_a_frame_with_its_members() {
    let before = framed(&[[0, 0, 200, 100], [20, 30, 60, 40], [120, 30, 60, 40], [90, 40, 20, 40]], 2, &[]);
    let after = before.clone().then(Separate::default());
    let [before, after] = [&before, &after].map(|scene| &scene.get::<Placement>().boxes);
    assert!(!after[NodeId(0)].meets(after[NodeId(3)]));
    for member in [1, 2].map(NodeId) {
        assert_eq!(after[member].min() - after[NodeId(0)].min(), before[member].min() - before[NodeId(0)].min());
    }
}

#[test]
fn edges_jog_on_both_sides_of_the_fixed_ports_of_a_frame() {
    // The ports are nearer to each other than the boxes that their straight edges lead to can be.
    let boxes = [[100, 0, 200, 100], [200, 25, 20, 10], [200, 45, 20, 10], [0, 25, 20, 10], [0, 45, 20, 10]];
    let scene = framed(&boxes, 2, &[(3, 0), (0, 1), (4, 0), (0, 2)]).edited(|graph: &mut Graph| {
        graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedPos;
        graph.nodes[NodeId(0)].size.height = 100 * PX;
        for (first, offset) in [(0, 30), (2, 50)] {
            let port = Port {
                node: NodeId(0),
                size: Size::default(),
                side: Some(Side::West),
                index: 0,
                offset: Some(offset * PX),
            };
            let port = Some(graph.ports.push(port));
            (graph.edges[EdgeId(first)].target.port, graph.edges[EdgeId(first + 1)].source.port) = (port, port);
        }
    });
    let nudged = scene.then(Connect::default()).then(Order::default()).then(Nudge::default());
    assert_eq!(nudged.findings(), [[], []]);
    assert_eq!(quality::measure(&nudged.inputs()).unwrap().crossings, 0);
}

#[test]
fn random_groups_are_drawn_by_every_chain_and_again_in_place() {
    for seed in 0..36 {
        let model = with_random_groups(random_multigraph(seed, 14), seed);
        let scene = Scene::of(Graph::clone(&model)).with(model.nesting().clone());
        for chain in MOVING {
            let own = scene.clone().with(Placement { boxes: scene.flawless(chain, seed).boxes, flow: None });
            let again = own.run(Chain::Route);
            assert_eq!(
                (again.review().faults, quality::moved_boxes(own.get(), again.get())),
                (vec![], vec![]),
                "{seed}"
            );
        }
    }
}
