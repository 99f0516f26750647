use orthopipe_schemas::{Axis, Coord, Direction, EdgeId, Graph, NodeId, PX, Rules};

use super::{Chain, MOVING, Scene};
use crate::Placer;
use crate::quality::FaultKind;
use crate::testing::{graph, random_multigraph, with_random_groups};

const LAYERED: Chain = Chain::Placed(Placer::Layered);

/// The gaps between boxes, layers and edges, in pixels; 0 asks for none.
fn asking(scene: Scene, gaps: [Coord; 3]) -> Scene {
    scene.edited(|rules: &mut Rules| {
        [rules.gaps.boxes, rules.gaps.layers, rules.gaps.edges] = gaps.map(|gap| (gap > 0).then_some(gap * PX));
    })
}

fn flowing(nodes: u32, edges: &[(u32, u32)]) -> Scene {
    Scene::of(Graph { direction: Some(Direction::Down), ..graph(nodes, edges) })
}

#[test]
fn each_gap_is_set_by_itself() {
    for [boxes, layers, edges] in [[50, 0, 0], [0, 70, 0], [0, 0, 20], [4, 40, 6]] {
        let expected = |gap: Coord| if gap > 0 { gap * PX } else { 12 * PX };
        let fork = asking(flowing(3, &[(0, 1), (0, 2)]), [boxes, layers, edges]).flawless(LAYERED, "fork").boxes;
        assert_eq!(-fork[NodeId(1)].span(Axis::X).overlap(fork[NodeId(2)].span(Axis::X)), expected(boxes));
        let pair = asking(flowing(2, &[(0, 1); 11]), [boxes, layers, edges]).flawless(LAYERED, "bundle");
        assert_eq!(pair.boxes[NodeId(1)].y - pair.boxes[NodeId(0)].max().y, expected(layers));
        assert_eq!((pair.routes[EdgeId(1)][0].x - pair.routes[EdgeId(0)][0].x).abs(), expected(edges));
    }
}

#[test]
fn random_gaps_are_kept() {
    for seed in 0..24 {
        let (model, mut random) =
            (with_random_groups(random_multigraph(seed, 12), seed), fastrand::Rng::with_seed(seed));
        let scene = Scene::of(Graph::clone(&model)).with(model.nesting().clone());
        let scene = asking(scene, [0; 3].map(|_| [0, 3, 10, 25, 60][random.usize(..5)]));
        MOVING.into_iter().for_each(|chain| _ = scene.flawless(chain, seed));
    }
}

#[test]
fn the_check_finds_each_gap_that_is_too_narrow() {
    let drawn = flowing(3, &[(0, 1), (0, 1), (0, 1), (0, 1), (0, 1), (0, 2)]).run(LAYERED);
    for gaps in [[30, 30, 0], [0, 0, 30]] {
        let [faults, _] = asking(drawn.clone(), gaps).findings();
        assert_eq!(faults.first(), Some(&FaultKind::TooClose), "{gaps:?}");
    }
}

#[test]
fn ends_spread_over_the_sides_that_have_room() {
    let drawing = Scene::placed(&[[0, 0, 50, 900], [0, 1200, 50, 900]], &[(0, 1); 14]).flawless(Chain::Route, "crowd");
    assert_eq!(drawing.routes.iter().filter(|route| route.len() == 2).count(), 4);
}

#[test]
fn a_box_is_not_stretched_to_save_bends() {
    let mut wide = Graph { direction: Some(Direction::Down), ..graph(4, &[(0, 1), (0, 2), (0, 3)]) };
    wide.nodes.iter_mut().skip(1).for_each(|node| node.size.width = 200 * PX);
    assert!(Scene::of(wide).flawless(LAYERED, "fan").boxes[NodeId(0)].width <= 90 * PX);
}
