use std::collections::BTreeSet;

use orthopipe_schemas::{
    Axis, Coord, EdgeId, Id, IdVec, Label, LabelId, LabelOwner, NodeId, PX, Payload, Point, Port, PortConstraint,
    PortId, Rect, Side, Size, Spacing,
};

use super::FaultKind::*;
use super::*;
use crate::testing;

mod frames;
mod labels;

fn rect(x: Coord, y: Coord, width: Coord, height: Coord) -> Rect {
    Rect::new(Point::new(x * PX, y * PX), Size::new(width * PX, height * PX))
}

fn route(corners: &[(Coord, Coord)]) -> Vec<Point> {
    corners.iter().map(|&(x, y)| Point::new(x * PX, y * PX)).collect()
}

/// Two boxes above two others, joined crosswise with one crossing.
fn crosswise() -> (Graph, Drawing) {
    let drawing = Drawing {
        boxes: vec![rect(0, 0, 60, 38), rect(160, 0, 60, 38), rect(0, 100, 60, 38), rect(160, 100, 60, 38)].into(),
        routes: vec![
            route(&[(60, 20), (100, 20), (100, 120), (160, 120)]),
            route(&[(30, 100), (30, 70), (190, 70), (190, 38)]),
        ]
        .into(),
        spacing: Spacing { delta: 12 * PX, constrained: false },
        ..Drawing::default()
    };
    (testing::graph(4, &[(0, 3), (2, 1)]), drawing)
}

/// Two edges that fork from the upper of two ordered ports of 8 by 8 on the east side of the first box.
fn forked() -> (Graph, Drawing) {
    let (mut graph, mut drawing) = crosswise();
    graph.edges = testing::graph(4, &[(0, 3), (0, 1)]).edges;
    graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedOrder;
    for (index, middle) in [(0, 10), (1, 28)] {
        let size = Size::new(8 * PX, 8 * PX);
        graph.ports.push(Port { node: NodeId(0), size, side: Some(Side::East), index, offset: Some(middle * PX) });
        drawing.ports.push(rect(60, middle - 4, 8, 8));
    }
    graph.edges.iter_mut().for_each(|edge| edge.source.port = Some(PortId(0)));
    drawing.routes = vec![route(&[(68, 10), (100, 10), (100, 120), (160, 120)]), route(&[(68, 10), (160, 10)])].into();
    (graph, drawing)
}

fn kinds_after(
    (mut graph, mut drawing): (Graph, Drawing),
    change: impl FnOnce(&mut Graph, &mut Drawing),
) -> Vec<FaultKind> {
    change(&mut graph, &mut drawing);
    let mut kinds: Vec<_> = check(&graph, &drawing).iter().map(|fault| fault.kind).collect();
    kinds.dedup();
    kinds
}

fn review_of(graph: Graph, nesting: Nesting, rules: Rules, drawing: Drawing) -> Review {
    let artifacts: [Payload; 4] = [graph.into(), nesting.into(), rules.into(), drawing.into()];
    review(&artifacts.iter().collect()).unwrap()
}

fn kinds_with_route(corners: &[(Coord, Coord)]) -> Vec<FaultKind> {
    kinds_after(crosswise(), |_, drawing| drawing.routes[EdgeId(0)] = route(corners))
}

#[test]
fn metrics_match_values_worked_out_by_hand() {
    let (graph, drawing) = crosswise();
    let expected = Metrics {
        crossings: 1,
        bends: 4,
        length: 200.0 + 222.0,
        variance: 121.0,
        area: 220.0 * 138.0,
        aspect: 220.0 / 138.0,
        delta: 30.0,
        growth: 1.0,
    };
    assert_eq!((metrics(&graph, &drawing), check(&graph, &drawing)), (expected, vec![]));
}

#[test]
fn the_empty_drawing_is_sound_and_has_finite_metrics() {
    let (graph, drawing) = (Graph::default(), Drawing::default());
    let expected = Metrics { aspect: 1.0, delta: 200.0, growth: 1.0, ..Metrics::default() };
    assert_eq!((metrics(&graph, &drawing), check(&graph, &drawing)), (expected, vec![]));
}

#[test]
fn each_broken_route_gets_its_own_kind_of_fault() {
    assert_eq!(kinds_with_route(&[]), [Missing]);
    assert_eq!(kinds_with_route(&[(60, 20), (100, 20), (110, 120), (160, 120)]), [Slanted]);
    assert_eq!(kinds_with_route(&[(61, 20), (100, 20), (100, 120), (160, 120)]), [BadEnd]);
    assert_eq!(kinds_with_route(&[(30, 20), (100, 20), (100, 120), (160, 120)]), [BadEnd]);
    assert_eq!(kinds_with_route(&[(60, 0), (100, 0), (100, 120), (160, 120)]), [BadEnd]);
    assert_eq!(kinds_with_route(&[(60, 20), (60, 50), (100, 50), (100, 120), (160, 120)]), [BadEnd]);
    assert_eq!(kinds_with_route(&[(15, 38), (15, 120), (160, 120)]), [EdgeMeetsBox]);
    assert_eq!(kinds_with_route(&[(30, 38), (30, 70), (100, 70), (100, 120), (160, 120)]), [EdgesMeet]);
    assert_eq!(kinds_with_route(&[(60, 20), (155, 20), (155, 120), (160, 120)]), [TooClose]);
    assert_eq!(kinds_with_route(&[(60, 20), (120, 20), (120, 0), (100, 0), (100, 120), (160, 120)]), [EdgeMeetsItself]);
    assert_eq!(kinds_with_route(&[(60, 20), (120, 20), (100, 20), (100, 120), (160, 120)]), [EdgeMeetsItself]);
}

#[test]
fn rounding_and_needless_points_are_forgiven() {
    let (graph, mut drawing) = crosswise();
    drawing.routes[EdgeId(0)] = route(&[(60, 20), (60, 20), (100, 20), (100, 70), (100, 120), (160, 120)]);
    drawing.routes[EdgeId(0)][2].y += PX / 100;
    let measured = metrics(&graph, &drawing);
    assert_eq!((check(&graph, &drawing), measured.crossings, measured.bends), (vec![], 1, 4));
}

#[test]
fn boxes_are_all_there_whole_apart_and_in_place() {
    assert_eq!(kinds_after(crosswise(), |_, drawing| drawing.boxes = IdVec::default()), [Missing]);
    assert_eq!(kinds_after(crosswise(), |graph, _| graph.nodes[NodeId(1)].size.width += PX), [Shrunk]);
    let (mut graph, mut drawing) = crosswise();
    let given = Placement { boxes: drawing.boxes.clone(), flow: None };
    graph.nodes.push(graph.nodes[NodeId(0)]);
    drawing.boxes.push(rect(220, 138, 60, 38));
    assert_eq!(check(&graph, &drawing)[0].to_string(), "node #3 meets node #4 at (220, 138)");
    assert_eq!(moved_boxes(&given, &drawing), []);
    drawing.boxes[NodeId(2)].height += PX;
    assert_eq!(moved_boxes(&given, &drawing)[0].message.subjects, [Subject::Node(NodeId(2))]);
}

#[test]
fn ports_keep_their_side_order_and_position() {
    let spare = PortId(1);
    let moved_to = |place: Rect| kinds_after(forked(), |_, drawing| drawing.ports[spare] = place);
    assert_eq!(moved_to(rect(60, 26, 8, 8)), []);
    assert_eq!(moved_to(rect(52, 38, 8, 8)), [PortMisplaced]);
    assert_eq!(moved_to(rect(70, 24, 8, 8)), [PortMisplaced]);
    assert_eq!(moved_to(rect(60, 12, 8, 8)), [PortCovered]);
    assert_eq!(kinds_after(forked(), |graph, _| graph.ports[spare].index = -1), [PortMisplaced]);
    let fixed_and_moved_by = |shift: Coord| {
        kinds_after(forked(), |graph, drawing| {
            graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedPos;
            drawing.ports[spare].y += shift;
        })
    };
    assert_eq!((fixed_and_moved_by(0), fixed_and_moved_by(PX)), (vec![], vec![PortMisplaced]));
}

#[test]
fn only_edges_at_one_port_run_together() {
    let (graph, drawing) = forked();
    assert_eq!(metrics(&graph, &drawing).delta, 38.0);
    let unbound = kinds_after(forked(), |graph, _| graph.edges[EdgeId(1)].source.port = None);
    assert_eq!(unbound, [BadEnd, EdgesMeet, PortCovered]);
    assert_eq!(kinds_after(forked(), |_, drawing| drawing.routes[EdgeId(1)][0].x = 60 * PX), [BadEnd]);
}

#[test]
fn edges_may_be_as_close_as_the_fixed_positions_of_their_ports() {
    let kinds_under = |constraint| {
        kinds_after(forked(), |graph, drawing| {
            graph.nodes[NodeId(0)].port_constraint = constraint;
            graph.ports[PortId(1)].offset = Some(19 * PX);
            graph.edges[EdgeId(0)].source.port = Some(PortId(1));
            drawing.ports[PortId(1)] = rect(60, 15, 8, 8);
            drawing.routes[EdgeId(0)] = route(&[(68, 19), (100, 19), (100, 120), (160, 120)]);
        })
    };
    assert_eq!(
        (kinds_under(PortConstraint::FixedPos), kinds_under(PortConstraint::FixedOrder)),
        (vec![], vec![TooClose])
    );
}

#[test]
fn a_free_end_lacks_room_before_a_fixed_port_but_not_behind_the_last() {
    let findings_at = |y: Coord| {
        let (mut graph, mut drawing) = forked();
        graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedPos;
        graph.edges[EdgeId(0)].source.port = Some(PortId(1));
        drawing.routes[EdgeId(0)] = route(&[(68, 28), (100, 28), (100, 120), (160, 120)]);
        graph.edges[EdgeId(1)].source.port = None;
        drawing.routes[EdgeId(1)] = route(&[(60, y), (160, y)]);
        (check(&graph, &drawing).len(), concessions(&graph, &drawing).len())
    };
    assert_eq!((findings_at(20), findings_at(35)), ((0, 1), (1, 0)));
}

#[test]
fn labels_lie_free_beside_their_owner_unless_boxes_were_held() {
    let (mut graph, mut drawing) = crosswise();
    graph.labels.push(Label { owner: LabelOwner::Edge(EdgeId(0)), size: Size::new(30 * PX, 10 * PX) });
    drawing.labels.push(rect(100, 30, 30, 10));
    let moved_to = |place| kinds_after((graph.clone(), drawing.clone()), |_, all| all.labels[LabelId(0)] = place);
    assert_eq!(moved_to(rect(100, 30, 30, 10)), []);
    assert_eq!(moved_to(rect(102, 65, 30, 10)), [LabelCovered]);
    assert_eq!(moved_to(rect(150, 125, 30, 10)), [LabelCovered]);
    assert_eq!(moved_to(rect(300, 30, 30, 10)), [LabelAstray]);
    drawing.labels[LabelId(0)] = rect(102, 65, 30, 10);
    drawing.spacing.constrained = true;
    assert_eq!((check(&graph, &drawing).len(), concessions(&graph, &drawing).len()), (0, 1));
}

#[test]
fn a_label_may_cover_the_next_port_only_if_both_are_fixed_too_close_for_it() {
    let kinds_with = |constraint, height| {
        kinds_after(forked(), |graph, drawing| {
            graph.nodes[NodeId(0)].port_constraint = constraint;
            graph.labels.push(Label { owner: LabelOwner::Port(PortId(0)), size: Size::new(20 * PX, height * PX) });
            drawing.labels.push(rect(62, 20, 20, height));
            drawing.spacing.delta = PX;
        })
    };
    assert_eq!(kinds_with(PortConstraint::FixedPos, 14), []);
    assert_eq!(kinds_with(PortConstraint::FixedPos, 6), [LabelCovered]);
    assert_eq!(kinds_with(PortConstraint::FixedOrder, 14), [LabelCovered]);
}

#[test]
fn the_sweeps_agree_with_trying_every_pair() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut graph = testing::graph(1, &[(0, 0); 5]);
        let mut drawing = Drawing { boxes: vec![rect(-900, -900, 60, 38)].into(), ..Drawing::default() };
        for _ in 0..4 {
            graph.ports.push(Port { node: NodeId(0), size: Size::default(), side: None, index: 0, offset: None });
            drawing.ports.push(Rect::default());
        }
        for edge in graph.edges.iter_mut() {
            [edge.source.port, edge.target.port] = [(); 2].map(|()| Some(PortId(random.u32(..8))).filter(|p| p.0 < 4));
            let mut corner = Point::new(random.i64(0..20) * PX, random.i64(0..20) * PX);
            let walk = (random.usize(0..2)..random.usize(3..6)).map(|step| {
                let axis = Axis::BOTH[step % 2];
                corner[axis] = (corner[axis] + random.i64(1..20) * PX) % (20 * PX);
                corner
            });
            drawing.routes.push(walk.collect());
        }

        let figure = Figure::new(&graph, &drawing);
        let (mut crossings, mut meetings, mut gap) = (0, BTreeSet::new(), 38 * PX);
        for (position, a) in figure.segments.iter().enumerate() {
            for b in &figure.segments[..position] {
                let inside =
                    |a: &figure::Segment, b: &figure::Segment| a.span().low < b.line() && b.line() < a.span().high;
                let tied = a.edge != b.edge && figure.are_tied(a.edge, b.edge);
                if a.axis != b.axis && inside(a, b) && inside(b, a) {
                    crossings += 1;
                } else if a.rect.meets(b.rect) && a.edge != b.edge && !tied {
                    meetings.insert([b.edge.index(), a.edge.index()]);
                }
                if a.axis == b.axis && a.span().overlap(b.span()) > 0 && !(tied && a.line() == b.line()) {
                    gap = gap.min((a.line() - b.line()).abs());
                }
            }
        }
        let found = check(&graph, &drawing).into_iter().filter(|fault| fault.kind == EdgesMeet).map(|fault| {
            let [Subject::Edge(a), Subject::Edge(b)] = fault.message.subjects[..] else { panic!("{fault}") };
            [a.min(b).index(), a.max(b).index()]
        });
        assert_eq!(found.collect::<BTreeSet<_>>(), meetings);
        let measured = metrics(&graph, &drawing);
        assert_eq!(measured.crossings, crossings);
        assert!(gap == 0 || measured.delta == (gap / PX) as f64);
    }
}

#[test]
fn a_heap_of_boxes_and_edges_gives_a_bounded_list_that_names_them_all() {
    let count = 2000;
    let graph = testing::graph(count, &vec![(0, 1); count as usize]);
    let drawing = Drawing {
        boxes: vec![rect(0, 0, 60, 38); count as usize].into(),
        routes: vec![route(&[(100, 0), (200, 0)]); count as usize].into(),
        ..Drawing::default()
    };
    let faults = check(&graph, &drawing);
    let piled = faults.iter().filter(|fault| matches!(fault.kind, BoxesMeet | EdgesMeet));
    let named: BTreeSet<_> = piled.flat_map(|fault| &fault.message.subjects).collect();
    assert_eq!(named.len(), 2 * count as usize);
    assert!(faults.len() < 40 * count as usize);
}
