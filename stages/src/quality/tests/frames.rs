use orthopipe_schemas::Frame;

use super::*;

const FRAME: NodeId = NodeId(0);
const TITLE: LabelId = LabelId(0);

/// A titled frame round nodes 1 and 2, and nodes 3 and 4 to either side of it. Edges lead from 1 to 2, from 2 out to 4,
/// from 3 over the top to 4, from 3 to the frame, and from the frame to 1.
fn framed() -> (Graph, Nesting, Drawing) {
    let mut graph = testing::graph(5, &[(1, 2), (2, 4), (3, 4), (3, 0), (0, 1)]);
    let group = graph.groups.push(None);
    [1, 2].into_iter().for_each(|member| graph.nodes[NodeId(member)].group = Some(group));
    let mut frame = Frame::new(FRAME);
    frame.title = Some(graph.labels.push(Label { owner: LabelOwner::Node(FRAME), size: Size::new(50 * PX, 15 * PX) }));
    let boxes = [(120, 40), (220, 40), (0, 40), (340, 40)].map(|(x, y)| rect(x, y, 60, 38));
    let drawing = Drawing {
        boxes: [rect(100, 0, 200, 120)].into_iter().chain(boxes).collect(),
        routes: vec![
            route(&[(180, 60), (220, 60)]),
            route(&[(280, 60), (340, 60)]),
            route(&[(30, 40), (30, -20), (370, -20), (370, 40)]),
            route(&[(60, 60), (100, 60)]),
            route(&[(150, 120), (150, 78)]),
        ]
        .into(),
        labels: vec![rect(108, 5, 50, 15)].into(),
        spacing: Spacing { delta: 12 * PX, constrained: false },
        ..Drawing::default()
    };
    (graph, Nesting::new([frame]), drawing)
}

fn faults_after(change: impl FnOnce(&mut Graph, &mut Nesting, &mut Drawing)) -> Vec<String> {
    let (mut graph, mut nesting, mut drawing) = framed();
    change(&mut graph, &mut nesting, &mut drawing);
    review_of(graph, nesting, Rules::default(), drawing).faults.iter().map(Fault::to_string).collect()
}

fn faults_with_route(edge: u32, corners: &[(Coord, Coord)]) -> Vec<String> {
    faults_after(|_, _, drawing| drawing.routes[EdgeId(edge)] = route(corners))
}

#[test]
fn a_sound_nested_drawing_passes_with_and_without_its_nesting() {
    let (graph, _, drawing) = framed();
    assert_eq!((faults_after(|_, _, _| {}), check(&graph, &drawing)), (vec![], vec![]));
}

#[test]
fn a_frame_holds_its_members_with_padding_and_nothing_else() {
    let stray = faults_after(|graph, _, _| graph.nodes[NodeId(4)].group = graph.nodes[NodeId(1)].group);
    assert!(stray.contains(&"node #4 is not inside its frame, node #0".into()), "{stray:?}");
    let intruder = faults_after(|graph, _, _| graph.nodes[NodeId(2)].group = None);
    assert!(intruder[0].starts_with("node #0 meets node #2"), "{intruder:?}");
    let padded = faults_after(|_, nesting, _| nesting.frames.iter_mut().for_each(|frame| frame.padding[1] = 21 * PX));
    assert_eq!(padded, ["node #2 lies in the padding of node #0"]);
}

#[test]
fn an_edge_crosses_a_border_only_where_it_must() {
    let through = faults_with_route(2, &[(30, 40), (30, 25), (370, 25), (370, 40)]);
    assert_eq!(through, ["edge #2 crosses the border of node #0 more often than it must"]);
    let out_and_in = faults_with_route(0, &[(170, 78), (170, 140), (250, 140), (250, 78)]);
    assert_eq!(out_and_in, ["edge #0 crosses the border of node #0 more often than it must"]);
    let thrice = faults_with_route(1, &[(240, 78), (240, 140), (280, 140), (280, 100), (370, 100), (370, 78)]);
    assert_eq!(thrice, ["edge #1 crosses the border of node #0 more often than it must"]);
    let along = faults_with_route(2, &[(30, 40), (30, 0), (370, 0), (370, 40)]);
    assert_eq!(along, ["edge #2 touches the border of node #0 without crossing it"]);
}

#[test]
fn an_edge_ends_on_a_frame_from_the_side_of_its_other_end() {
    let from_inside = faults_with_route(3, &[(30, 78), (30, 100), (120, 100), (120, 120)]);
    assert!(from_inside[0].starts_with("edge #3 does not leave node #0"), "{from_inside:?}");
    let from_outside = faults_with_route(4, &[(130, 120), (130, 140), (150, 140), (150, 78)]);
    assert!(from_outside[0].starts_with("edge #4 does not leave node #0"), "{from_outside:?}");
}

#[test]
fn a_title_is_inside_its_frame_and_clear_of_boxes_and_edges() {
    let moved_to = |x, y| faults_after(|_, _, drawing| drawing.labels[TITLE] = rect(x, y, 50, 15));
    assert_eq!(moved_to(108, -17), ["label #0 is not inside node #0"]);
    assert_eq!(moved_to(108, 30), ["node #1 meets label #0 at (120, 40)"]);
    assert_eq!(moved_to(108, 90), ["edge #4 meets label #0 at (150, 90)"]);
}

#[test]
fn labels_keep_off_titles_and_borders_and_out_of_other_frames() {
    let with_label = |owner, x, y| {
        faults_after(|graph, _, drawing| {
            graph.labels.push(Label { owner, size: Size::new(16 * PX, 10 * PX) });
            drawing.labels.push(rect(x, y, 16, 10));
        })
    };
    let [leaving, passing] = [1, 2].map(|edge| LabelOwner::Edge(EdgeId(edge)));
    assert_eq!((with_label(leaving, 282, 48), with_label(leaving, 310, 48)), (vec![], vec![]));
    assert_eq!(with_label(leaving, 292, 48), ["node #0 meets label #1 at (292, 48)"]);
    assert_eq!(with_label(passing, 220, 2), ["node #0 meets label #1 at (220, 2)"]);
    assert_eq!(with_label(LabelOwner::Node(NodeId(1)), 120, 16), ["label #0 meets label #1 at (120, 16)"]);
    assert_eq!(with_label(LabelOwner::Node(NodeId(2)), 302, 30), ["label #1 is not inside node #0"]);
}
