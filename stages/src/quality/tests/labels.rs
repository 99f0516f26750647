use orthopipe_schemas::{Align, Edge, End, LabelPlace};

use super::*;

/// Two edges from left to right, 18 apart and `length` long.
fn parallel(length: Coord) -> (Graph, Drawing) {
    let drawing = Drawing {
        boxes: vec![rect(-60, 0, 60, 38), rect(length, 0, 60, 38)].into(),
        routes: [10, 28].into_iter().map(|y| route(&[(0, y), (length, y)])).collect(),
        spacing: Spacing { delta: 12 * PX, constrained: false },
        ..Drawing::default()
    };
    (testing::graph(2, &[(0, 1); 2]), drawing)
}

/// The kinds of the faults and of the concessions, with one more label.
fn kinds_with_label(
    (mut graph, mut drawing): (Graph, Drawing),
    (owner, place): (LabelOwner, Option<LabelPlace>),
    area: Rect,
) -> [Vec<FaultKind>; 2] {
    let mut rules = Rules::default();
    let label = graph.labels.push(Label { owner, size: area.size() });
    rules.label_places.extend(place.map(|place| (label, place)));
    drawing.labels.push(area);
    let Review { faults, concessions } = review_of(graph, Nesting::default(), rules, drawing);
    [faults, concessions].map(|found| found.iter().map(|fault| fault.kind).collect())
}

fn faults_on_edge(length: Coord, place: Option<LabelPlace>, area: Rect) -> Vec<FaultKind> {
    let [faults, _] = kinds_with_label(parallel(length), (LabelOwner::Edge(EdgeId(0)), place), area);
    faults
}

#[test]
fn a_label_may_sit_on_its_edge_but_hide_no_bend() {
    assert_eq!(faults_on_edge(200, None, rect(80, 5, 30, 10)), []);
    let on_bend = kinds_with_label(crosswise(), (LabelOwner::Edge(EdgeId(0)), None), rect(85, 15, 30, 10));
    assert_eq!(on_bend[0], [LabelCovered]);
}

#[test]
fn a_label_is_clearly_nearer_to_its_own_edge() {
    assert_eq!(faults_on_edge(200, None, rect(80, -4, 30, 10)), []);
    assert_eq!(faults_on_edge(200, None, rect(80, 12, 30, 10)), []);
    assert_eq!(faults_on_edge(200, None, rect(80, 14, 30, 10)), [LabelUnclear]);
    assert_eq!(faults_on_edge(200, None, rect(80, 30, 30, 10)), [LabelUnclear]);
}

#[test]
fn only_an_end_label_may_stand_where_edges_run_together() {
    let at_trunk = |place| kinds_with_label(forked(), (LabelOwner::Edge(EdgeId(1)), place), rect(72, -4, 10, 10));
    assert_eq!((&at_trunk(None)[0], &at_trunk(Some(LabelPlace::Source))[0]), (&vec![LabelUnclear], &vec![]));
}

#[test]
fn an_edge_that_others_cover_from_end_to_end_cannot_have_a_clear_label() {
    let (mut graph, mut drawing) = forked();
    let joint = graph.ports.push(Port { node: NodeId(1), size: Size::default(), side: None, index: 0, offset: None });
    drawing.ports.push(rect(160, 10, 0, 0));
    graph.edges[EdgeId(1)].target.port = Some(joint);
    graph.edges.push(Edge { source: End { node: NodeId(2), port: None }, ..graph.edges[EdgeId(1)] });
    drawing.routes.push(route(&[(30, 138), (30, 160), (-20, 160), (-20, -20), (100, -20), (100, 10), (160, 10)]));
    let [faults, conceded] =
        kinds_with_label((graph, drawing), (LabelOwner::Edge(EdgeId(1)), None), rect(120, 14, 20, 10));
    assert!(!faults.contains(&LabelUnclear) && conceded == [LabelUnclear], "{faults:?} {conceded:?}");
}

#[test]
fn an_end_label_stands_at_its_own_end() {
    let at = |length, place, x| faults_on_edge(length, Some(place), rect(x, -4, 8, 10));
    assert_eq!((at(200, LabelPlace::Source, 20), at(200, LabelPlace::Target, 180)), (vec![], vec![]));
    assert_eq!(at(200, LabelPlace::Source, 25), [LabelMisplaced]);
    assert_eq!(at(200, LabelPlace::Target, 4), [LabelMisplaced]);
    // Both ends of this edge are within reach.
    assert_eq!((at(30, LabelPlace::Source, 2), at(30, LabelPlace::Target, 2)), (vec![], vec![LabelMisplaced]));
}

#[test]
fn the_label_of_a_node_is_on_the_side_and_at_the_corner_asked_for() {
    let at = |place, x, y| {
        let [faults, _] =
            kinds_with_label(parallel(200), (LabelOwner::Node(NodeId(1)), Some(place)), rect(x, y, 20, 10));
        faults
    };
    let below_left = LabelPlace::Outside(Side::South, Align::Start);
    assert_eq!(at(below_left, 200, 40), []);
    assert_eq!([at(below_left, 240, 40), at(below_left, 200, -12), at(below_left, 202, 26)], [[LabelMisplaced]; 3]);
    let in_top = LabelPlace::Inside(Side::North, Align::Centre);
    assert_eq!(at(in_top, 220, 4), []);
    assert_eq!([at(in_top, 202, 4), at(in_top, 220, 26), at(in_top, 220, -12)], [[LabelMisplaced]; 3]);
}

#[test]
fn the_label_of_a_port_is_in_its_box_only_if_asked() {
    let at = |place, x| kinds_with_label(forked(), (LabelOwner::Port(PortId(1)), place), rect(x, 23, 20, 10));
    let inside = Some(LabelPlace::InsideAtPort);
    assert_eq!([&at(inside, 36)[0], &at(None, 70)[0]], [&[]; 2]);
    assert_eq!([&at(None, 36)[0], &at(inside, 70)[0]], [&[LabelCovered], &[LabelMisplaced]]);
}

#[test]
fn a_label_may_stand_further_out_only_if_fixed_ports_crowd_it() {
    let far_out = |constraint| {
        let (mut graph, drawing) = forked();
        graph.nodes[NodeId(0)].port_constraint = constraint;
        kinds_with_label((graph, drawing), (LabelOwner::Port(PortId(1)), None), rect(110, 20, 20, 16))
    };
    assert_eq!(far_out(PortConstraint::FixedPos), [vec![], vec![LabelAstray]]);
    assert_eq!(far_out(PortConstraint::FixedOrder), [vec![LabelAstray], vec![]]);
}
