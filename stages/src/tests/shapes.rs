use std::collections::BTreeSet;

use orthopipe_schemas::{Direction, Drawing, EdgeId, Form, Graph, NodeId, Outlines, PX, Point, Shape, Size};

use super::{Chain, MOVING, Scene};
use crate::Placer;
use crate::quality::FaultKind;
use crate::testing::{graph, random_multigraph};

fn shaped(scene: Scene, node: u32, form: Form) -> Scene {
    scene.edited(|outlines: &mut Outlines| _ = outlines.shapes.insert(NodeId(node), Shape::new(form)))
}

fn tips(drawing: &Drawing, node: u32) -> BTreeSet<Point> {
    let (area, centre) = (drawing.boxes[NodeId(node)], drawing.boxes[NodeId(node)].centre());
    [(centre.x, area.y), (centre.x, area.max().y), (area.x, centre.y), (area.max().x, centre.y)]
        .map(|(x, y)| Point::new(x, y))
        .into()
}

#[test]
fn the_branches_of_a_decision_take_a_tip_each() {
    let flowing = Graph { direction: Some(Direction::Down), ..graph(5, &[(1, 0), (0, 2), (0, 3), (0, 4)]) };
    let drawing = shaped(Scene::of(flowing), 0, Form::Diamond).flawless(Chain::Placed(Placer::Layered), "decision");
    let ends = drawing.routes.iter().flat_map(|route| [route[0], route[route.len() - 1]]);
    assert_eq!(ends.filter(|&end| drawing.boxes[NodeId(0)].contains(end)).collect::<BTreeSet<_>>(), tips(&drawing, 0));
    assert_eq!(drawing.boxes[NodeId(0)].size(), Size::new(60 * PX, 38 * PX));
}

#[test]
fn an_edge_bends_to_reach_the_tip_of_a_diamond_that_stays() {
    let scene = shaped(Scene::placed(&[[0, 0, 60, 60], [200, 35, 60, 40]], &[(0, 1)]), 0, Form::Diamond);
    let drawing = scene.flawless(Chain::Route, "held");
    assert!(tips(&drawing, 0).contains(&drawing.routes[EdgeId(0)][0]));
}

#[test]
fn a_shape_grows_in_proportion() {
    let star: Vec<_> = (1..25).map(|leaf| (0, leaf)).collect();
    for chain in MOVING {
        let size =
            shaped(Scene::of(graph(25, &star)), 0, Form::Diamond).flawless(chain, "star").boxes[NodeId(0)].size();
        assert!(size.width > 60 * PX && (size.width * 38 - size.height * 60).abs() < 60, "{size:?}");
    }
}

#[test]
fn random_shapes_and_arrowheads_are_kept() {
    let forms = [Form::Diamond, Form::Ellipse, Form::Stadium, Form::Hexagon, Form::Triangle, Form::Cylinder, Form::Box];
    for seed in 0..24 {
        let (graph, mut random) = (random_multigraph(seed, 10), fastrand::Rng::with_seed(seed));
        let mut outlines = Outlines::default();
        outlines.shapes.extend(graph.nodes.ids().map(|node| (node, Shape::new(forms[random.usize(..forms.len())]))));
        outlines.end_lengths.extend(graph.edges.ids().map(|edge| (edge, [0; 2].map(|_| random.i64(0..3) * 16 * PX))));
        let scene = Scene::of(graph).with(outlines);
        MOVING.into_iter().for_each(|chain| _ = scene.flawless(chain, seed));
    }
}

#[test]
fn one_segment_has_room_for_both_arrowheads() {
    let scene = Scene::of(graph(2, &[(0, 1)]));
    let scene = scene.edited(|outlines: &mut Outlines| _ = outlines.end_lengths.insert(EdgeId(0), [20 * PX, 30 * PX]));
    let route = &scene.flawless(Chain::Placed(Placer::Layered), "heads").routes[EdgeId(0)];
    assert_eq!((route.len(), route[0].manhattan(route[1])), (2, 50 * PX));
}

#[test]
fn the_check_finds_what_was_drawn_as_if_for_plain_boxes() {
    let plain = Scene::of(graph(2, &[(0, 1); 7])).run(Chain::Placed(Placer::Layered));
    let [faults, conceded] = shaped(plain.clone(), 0, Form::Diamond).findings();
    assert!(faults.contains(&FaultKind::OffOutline) && conceded == [FaultKind::OffOutline], "{faults:?} {conceded:?}");
    let long_heads = plain.edited(|outlines: &mut Outlines| _ = outlines.end_lengths.insert(EdgeId(0), [0, 30 * PX]));
    assert_eq!(long_heads.findings(), [vec![FaultKind::TooClose], vec![]]);
    let aside = Scene::placed(&[[0, 0, 60, 60], [200, 25, 60, 20]], &[(0, 1)]).run(Chain::Route).edited(
        |drawing: &mut Drawing| {
            drawing.routes[EdgeId(0)] = vec![Point::new(60 * PX, 35 * PX), Point::new(200 * PX, 35 * PX)];
        },
    );
    assert_eq!(shaped(aside, 0, Form::Diamond).findings(), [vec![], vec![FaultKind::OffOutline]]);
}
