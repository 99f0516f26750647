use orthopipe_schemas::{Coord, Drawing, EdgeId, Placement};

use super::{Chain, Scene};
use crate::quality::{self, FaultKind};

/// Draws `boxes` where they are, and returns the kinds of the concessions.
#[track_caller]
fn held(boxes: &[[Coord; 4]], edges: &[(u32, u32)]) -> (Drawing, Vec<FaultKind>) {
    let scene = Scene::placed(boxes, edges);
    let drawn = scene.run(Chain::Route);
    let [faults, conceded] = drawn.findings();
    assert_eq!((faults, quality::moved_boxes(scene.get(), drawn.get())), (vec![], vec![]), "{:?}", drawn.warnings);
    assert!(drawn.warnings.iter().any(|warning| warning.text.contains("meets")));
    (drawn.get::<Drawing>().clone(), conceded)
}

#[test]
fn an_edge_goes_round_both_of_two_boxes_that_overlap() {
    let (drawing, conceded) = held(&[[0, 0, 100, 40], [90, -10, 60, 60], [250, 0, 100, 40]], &[(0, 2), (1, 2)]);
    assert_eq!(conceded, [FaultKind::BoxesMeet]);
    assert_eq!([0, 1].map(|edge| drawing.routes[EdgeId(edge)].len()), [4, 2]);
}

#[test]
fn boxes_that_touch_are_joined_round_the_outside() {
    let (drawing, conceded) = held(&[[0, 0, 60, 40], [60, 0, 60, 40]], &[(0, 1)]);
    assert_eq!((conceded, drawing.routes[EdgeId(0)].len()), (vec![FaultKind::BoxesMeet], 4));
}

#[test]
fn only_the_edge_of_a_box_inside_another_enters_that() {
    let boxes = [[100, 0, 200, 200], [170, 80, 60, 40], [0, 80, 60, 40], [400, 80, 60, 40]];
    let (_, conceded) = held(&boxes, &[(2, 1), (2, 3)]);
    assert_eq!(conceded, [FaultKind::BoxesMeet, FaultKind::EdgeMeetsBox]);
}

#[test]
fn boxes_that_hide_each_other_wholly_are_moved_with_a_warning() {
    let drawn = Scene::placed(&[[0, 0, 60, 40]; 2], &[(0, 1)]).run(Chain::Route);
    assert_eq!(drawn.findings()[0], []);
    assert!(drawn.warnings[0].text.starts_with("boxes were moved apart"));
}

#[test]
fn heaps_of_boxes_get_a_drawing_and_most_stay() {
    let mut stayed = 0;
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut rect = || [random.i64(0..40), random.i64(0..30), random.i64(3..14), random.i64(3..9)].map(|of| 10 * of);
        let boxes: Vec<_> = (0..8).map(|_| rect()).collect();
        let edges: Vec<_> = (0..8).map(|_| (random.u32(..8), random.u32(..8))).collect();
        let scene = Scene::placed(&boxes, &edges);
        let drawn = scene.run(Chain::Route);
        assert_eq!(drawn.review().faults, [], "{seed}");
        let has_stayed = drawn.get::<Drawing>().boxes == scene.get::<Placement>().boxes;
        assert_eq!(has_stayed, drawn.warnings.iter().all(|warning| !warning.text.contains("were moved")), "{seed}");
        stayed += u32::from(has_stayed);
    }
    assert!(stayed >= 57, "{stayed}");
}

#[test]
fn boxes_that_were_free_to_move_must_not_overlap() {
    let drawn = Scene::placed(&[[0, 0, 60, 40], [50, 0, 60, 40]], &[]).run(Chain::Route);
    let unheld = drawn.edited(|drawing: &mut Drawing| drawing.spacing.constrained = false);
    assert!(unheld.findings()[0].contains(&FaultKind::BoxesMeet));
}
