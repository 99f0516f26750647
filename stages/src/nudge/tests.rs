use orthopipe_schemas::{
    Axis, Direction, Drawing, Edge, EdgeId, Graph, Label, LabelOwner, Message, Node, NodeId, Orders, PX, Paths,
    Payload, Placement, Point, Port, PortConstraint, PortId, Rect, Rules, Side, Size,
};

use super::constraints::Constraints;
use super::distances::{Spring, widen};
use super::rig::Rig;
use super::sweep::Reach;
use super::{Nudge, NudgeMode};
use crate::solver::Solver;
use crate::testing::{graph, random_multigraph};
use crate::{Connect, Inputs, Order, Stage, StageError, quality};

const SEEDS: u64 = 48;

fn rect(x: i64, y: i64, width: i64, height: i64) -> Rect {
    Rect::new(Point::new(x * PX, y * PX), Size::new(width * PX, height * PX))
}

fn route(corners: &[(i64, i64)]) -> Vec<Point> {
    corners.iter().map(|&(x, y)| Point::new(x * PX, y * PX)).collect()
}

fn constrained() -> Nudge {
    Nudge { mode: NudgeMode::Constrained, ..Nudge::default() }
}

/// The inputs of the stage.
struct Case(Vec<Payload>);

impl Case {
    fn drawn(graph: &Graph, boxes: &[Rect], routes: &[&[(i64, i64)]]) -> Case {
        let placement = Placement { boxes: boxes.to_vec().into(), flow: None };
        let paths = Paths { routes: routes.iter().map(|corners| route(corners)).collect() };
        Case(vec![graph.clone().into(), placement.into(), paths.into()]).then(&Order::default())
    }

    /// The boxes lie in shuffled cells of a grid, `room` apart at least, and the router connects them.
    fn scattered(graph: &Graph, room: i64, flow: Option<Direction>, seed: u64) -> Case {
        let mut random = fastrand::Rng::with_seed(seed);
        let columns = graph.nodes.len().isqrt() as i64 + 1;
        let mut cells: Vec<i64> = (0..columns * columns).collect();
        random.shuffle(&mut cells);
        let boxes = graph.nodes.iter().zip(cells).map(|(node, cell)| {
            let play =
                Point::new(random.i64(0..=160 * PX - node.size.width), random.i64(0..=80 * PX - node.size.height));
            let corner = Point::new(cell % columns * (160 + room) * PX, cell / columns * (80 + room) * PX);
            Rect::new(if seed.is_multiple_of(2) { corner + play } else { corner }, node.size)
        });
        let placement = Placement { boxes: boxes.collect(), flow };
        Case(vec![graph.clone().into(), placement.into()]).then(&Connect::default()).then(&Order::default())
    }

    fn then(mut self, stage: &impl Stage) -> Case {
        let output = stage.run(&self.inputs()).unwrap();
        self.0.extend(output.artifacts);
        self
    }

    fn inputs(&self) -> Inputs<'_> {
        self.0.iter().collect()
    }

    fn run(&self, nudge: &Nudge) -> Result<(Drawing, Vec<Message>), StageError> {
        let output = nudge.run(&self.inputs())?;
        Ok((output.artifacts.iter().collect::<Inputs<'_>>().get::<Drawing>()?.clone(), output.warnings))
    }

    #[track_caller]
    fn sound(&self, nudge: &Nudge, name: impl std::fmt::Display) -> Drawing {
        let (drawing, _) = self.run(nudge).unwrap_or_else(|error| panic!("{name}: {error}"));
        let faults = quality::check(self.inputs().get().unwrap(), &drawing);
        assert!(faults.is_empty(), "{name}: {}", faults[0]);
        drawing
    }
}

/// Declares ports under every constraint, some with a size, some shared and some unused.
fn with_ports(mut graph: Graph, seed: u64) -> Graph {
    let mut random = fastrand::Rng::with_seed(seed);
    let constraints =
        [PortConstraint::Free, PortConstraint::FixedSide, PortConstraint::FixedOrder, PortConstraint::FixedPos];
    for id in graph.nodes.ids() {
        let (constraint, first) = (constraints[random.usize(..4)], graph.ports.len() as u32);
        let size = Size::new(graph.nodes[id].size.width.max(60 * PX), graph.nodes[id].size.height.max(60 * PX));
        graph.nodes[id] = Node { size, port_constraint: constraint, ..graph.nodes[id] };
        let (count, extent) = (random.u32(1..6), random.i64(0..2) * 8 * PX);
        for index in 0..count as i32 {
            let side = Side::ALL[random.usize(..4)];
            let place = if side.turned(1).sign() > 0 { index + 1 } else { 5 - index };
            let offset = (constraint == PortConstraint::FixedPos).then_some(i64::from(place) * 10 * PX);
            graph.ports.push(Port { node: id, size: Size::new(extent, extent), side: Some(side), index, offset });
        }
        for end in graph.edges.iter_mut().flat_map(|edge| [&mut edge.source, &mut edge.target]) {
            // An end without a port may be caught between fixed ones, closer to them than the spacing.
            if end.node == id && (random.u32(..8) > 0 || constraint == PortConstraint::FixedPos) {
                end.port = Some(PortId(first + random.u32(..count)));
            }
        }
    }
    graph
}

/// Labels about half of the edges and a few of the nodes and of the ports that can move.
fn with_labels(mut graph: Graph, seed: u64) -> Graph {
    let mut random = fastrand::Rng::with_seed(seed);
    let can_move = |&port: &PortId| graph.ports[port].offset.is_none();
    let owners: Vec<LabelOwner> = (graph.edges.ids().chain(graph.edges.ids()).map(LabelOwner::Edge))
        .chain(graph.nodes.ids().map(LabelOwner::Node))
        .chain(graph.ports.ids().filter(can_move).map(LabelOwner::Port))
        .collect();
    for owner in owners {
        if random.u32(..4) == 0 {
            graph
                .labels
                .push(Label { owner, size: Size::new(random.i64(5 * PX..90 * PX), random.i64(10 * PX..30 * PX)) });
        }
    }
    graph
}

#[test]
fn a_z_collapses_and_its_boxes_line_up() {
    let boxes = [rect(0, 0, 60, 38), rect(200, 100, 90, 50)];
    let case = Case::drawn(&graph(2, &[(0, 1)]), &boxes, &[&[(60, 5), (100, 5), (100, 140), (200, 140)]]);
    let drawing = case.sound(&Nudge::default(), "Z");
    assert_eq!(*drawing.boxes, [rect(0, 0, 60, 38), rect(72, 0, 60, 38)]);
    assert_eq!(*drawing.routes, [route(&[(60, 19), (72, 19)])]);
}

#[test]
fn boxes_keep_their_size_when_asked() {
    let mut rules = Rules::default();
    rules.keeps_sizes = true;
    let mut grown_otherwise = 0;
    for seed in 0..SEEDS / 2 {
        let mut graph = random_multigraph(seed, 12);
        graph.nodes[NodeId(0)].size = Size::new(30 * PX, 20 * PX);
        let mut case = Case::scattered(&graph, 40, None, seed);
        let grown = |drawing: Drawing| {
            graph.nodes.iter().zip(&drawing.boxes).filter(|(node, drawn)| node.size != drawn.size()).count()
        };
        grown_otherwise += grown(case.sound(&Nudge::default(), seed));
        case.0.push(rules.clone().into());
        let drawing = case.run(&Nudge::default()).unwrap().0;
        let review = quality::review(&case.inputs().and(&drawing.clone().into())).unwrap();
        assert_eq!(review.faults, [], "{seed}");
        assert_eq!(grown(drawing), 0, "{seed}");
    }
    assert!(grown_otherwise > 10, "{grown_otherwise}");
}

#[test]
fn a_loop_keeps_its_width() {
    let case = Case::drawn(&graph(1, &[(0, 0)]), &[rect(0, 0, 60, 38)], &[&[(20, 0), (20, -1), (21, -1), (21, 0)]]);
    let drawing = case.sound(&Nudge::default(), "loop");
    assert_eq!(*drawing.boxes, [rect(0, 12, 60, 38)]);
    let corners = &drawing.routes[EdgeId(0)];
    assert_eq!(Rect::between(corners[0], corners[2]).size(), Size::new(12 * PX, 12 * PX));
}

#[test]
fn boxes_grow_just_enough_for_their_edges() {
    let boxes = [rect(0, 0, 60, 38), rect(100, 0, 60, 38)];
    let case = Case::drawn(&graph(2, &[(0, 1); 5]), &boxes, &[&[(60, 19), (100, 19)][..]; 5]);
    // Four gaps of 12 and two margins of 6.
    assert_eq!(*case.sound(&Nudge::default(), "bundle").boxes, [rect(0, 0, 60, 60), rect(72, 0, 60, 60)]);
}

/// Three Zs whose middles run through the channel between two tall boxes, which are `width` apart.
fn channel(width: i64) -> Case {
    let mut graph = graph(2, &[(0, 1); 3]);
    graph.nodes.iter_mut().for_each(|node| node.size = Size::new(60 * PX, 200 * PX));
    for (id, edge) in graph.edges.iter_mut().enumerate() {
        for (end, side, first) in [(&mut edge.source, Side::East, 20), (&mut edge.target, Side::West, 120)] {
            let offset = Some((first + 20 * id as i64) * PX);
            end.port = Some(graph.ports.push(Port {
                node: end.node,
                size: Size::default(),
                side: Some(side),
                index: 0,
                offset,
            }));
            graph.nodes[end.node].port_constraint = PortConstraint::FixedPos;
        }
    }
    let routes = [20, 40, 60].map(|y| [(60, y), (61, y), (61, y + 100), (60 + width, y + 100)]);
    Case::drawn(
        &graph,
        &[rect(0, 0, 60, 200), rect(60 + width, 0, 60, 200)],
        &routes.each_ref().map(|route| &route[..]),
    )
}

#[test]
fn segments_share_their_channel_evenly() {
    for (width, middles, is_tight) in [(80, [120, 100, 80], false), (20, [75, 70, 65], true)] {
        let (drawing, warnings) = channel(width).run(&constrained()).unwrap();
        assert_eq!(drawing.routes.iter().map(|route| route[1].x).collect::<Vec<_>>(), middles.map(|x| x * PX));
        assert_eq!(warnings.iter().any(|warning| warning.text.contains("are 5 apart")), is_tight);
    }
}

#[test]
fn straight_edges_between_fixed_ports_bend_round_what_needs_room() {
    let mut graph = graph(3, &[(0, 1), (0, 1), (0, 2)]);
    graph.nodes[NodeId(2)].size = Size::new(20 * PX, 20 * PX);
    for (edge, offset) in [(0, 5), (1, 33)] {
        let Edge { source, target } = &mut graph.edges[EdgeId(edge)];
        for (end, side) in [(source, Side::East), (target, Side::West)] {
            let port =
                Port { node: end.node, size: Size::default(), side: Some(side), index: 0, offset: Some(offset * PX) };
            end.port = Some(graph.ports.push(port));
            graph.nodes[end.node].port_constraint = PortConstraint::FixedPos;
        }
    }
    let boxes = [rect(0, 0, 60, 38), rect(200, 0, 60, 38), rect(100, 9, 20, 20)];
    let routes: [&[_]; 3] = [&[(60, 5), (200, 5)], &[(60, 33), (200, 33)], &[(60, 19), (100, 19)]];
    let drawing = Case::drawn(&graph, &boxes, &routes).sound(&Nudge::default(), "jogs");
    assert_eq!(quality::metrics(&graph, &drawing).crossings, 0);
}

#[test]
fn broken_preconditions_name_the_offender() {
    let (graph, apart) = (graph(3, &[(1, 2)]), [rect(0, 200, 60, 38), rect(0, 0, 60, 38), rect(100, 0, 60, 38)]);
    let error = |case: Case| case.run(&Nudge::default()).unwrap_err().to_string();
    assert!(error(Case::drawn(&graph, &apart, &[&[(61, 9), (100, 9)]])).contains("edge #0 does not leave"));
    let through = [(0, 9), (-9, 9), (-9, 20), (100, 20)];
    assert!(error(Case::drawn(&graph, &apart, &[&through])).contains("edge #0 runs through node #1"));
    let overlapping = [apart[0], apart[1], rect(50, 30, 60, 38)];
    let over = [(9, 0), (9, -9), (90, -9), (90, 30)];
    assert!(error(Case::drawn(&graph, &overlapping, &[&over])).contains("node #1 and node #2 overlap"));
    let mut case = Case::drawn(&graph, &apart, &[&[(60, 9), (100, 9)]]);
    case.0.push(Orders { ranks: vec![vec![0, 0]].into() }.into());
    assert!(error(case).contains("one rank for each segment of edge #0"));
}

#[test]
fn options_out_of_range_are_refused() {
    let (case, default) = (Case::drawn(&Graph::default(), &[], &[]), Nudge::default());
    assert_eq!(case.sound(&default, "empty").bounds(), None);
    for nudge in
        [Nudge { delta: f64::NAN, ..default }, Nudge { passes: 1, ..default }, Nudge { aspect: 0.0, ..default }]
    {
        assert!(matches!(case.run(&nudge), Err(StageError::Option { .. })));
    }
}

#[test]
fn random_multigraphs_come_out_sound_with_the_same_crossings_in_both_modes() {
    for seed in 0..SEEDS {
        let graph = random_multigraph(seed, 14);
        let case = Case::scattered(&graph, 30, None, seed);
        let delta = [12.0, 3.001, 40.0][seed as usize % 3];
        let full = case.sound(&Nudge { delta, passes: 2 + seed as u32 % 4, ..Nudge::default() }, seed);
        let fixed = case.sound(&Nudge { delta, ..constrained() }, seed);
        assert!(quality::moved_boxes(case.inputs().get().unwrap(), &fixed).is_empty(), "{seed}");
        let [full, fixed] = [full, fixed].map(|drawing| quality::metrics(&graph, &drawing).crossings);
        // Components that are packed apart lose their crossings with each other.
        let is_connected = crate::model::Model::from(&graph).split().len() == 1;
        assert!(full == fixed || (full < fixed && !is_connected), "{seed}: {full} and {fixed} crossings");
    }
}

#[test]
fn random_ports_and_labels_come_out_sound() {
    for seed in 0..SEEDS {
        let plain = random_multigraph(seed, 10);
        let ported = with_ports(plain.clone(), seed);
        for (kind, graph) in [with_labels(plain, seed), ported.clone(), with_labels(ported, seed)].iter().enumerate() {
            let case = Case::scattered(graph, 50, None, seed);
            let delta = [12.0, 12.0, 5.5, 31.0][seed as usize / 2 % 4];
            case.sound(&Nudge { delta, ..Nudge::default() }, format!("seed {seed}, kind {kind}, full"));
            case.sound(&constrained(), format!("seed {seed}, kind {kind}, constrained"));
        }
    }
}

#[test]
fn edges_that_follow_the_flow_still_do() {
    for (seed, flow) in (0..).zip([Direction::Down, Direction::Up, Direction::Right, Direction::Left]) {
        let graph = graph(9, &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7), (7, 8), (8, 0), (2, 6)]);
        let case = Case::scattered(&graph, 30, Some(flow), seed);
        let (given, drawn) =
            (case.inputs().get::<Placement>().unwrap().boxes.clone(), case.sound(&Nudge::default(), seed));
        let side = flow.side();
        for edge in &graph.edges {
            let [before, after] = [&given, &drawn.boxes].map(|boxes| {
                (boxes[edge.target.node].side(side.opposite()) - boxes[edge.source.node].side(side)) * side.sign() > 0
            });
            assert!(after || !before, "{flow:?}");
        }
    }
}

#[test]
fn the_boxes_of_a_layer_stay_level() {
    let mut graph = graph(3, &[(0, 1), (0, 2)]);
    graph.nodes[NodeId(2)].size.height = 18 * PX;
    let boxes = [rect(0, 0, 200, 38), rect(0, 100, 60, 38), rect(140, 110, 60, 18)];
    let mut case = Case::drawn(&graph, &boxes, &[&[(30, 38), (30, 100)], &[(170, 38), (170, 110)]]);
    case.0.push(Placement { boxes: boxes.to_vec().into(), flow: Some(Direction::Down) }.into());
    let drawing = case.sound(&Nudge::default(), "layer");
    assert_eq!(drawing.boxes[NodeId(1)].centre().y, drawing.boxes[NodeId(2)].centre().y);
}

#[test]
fn an_edge_between_a_corner_and_a_fixed_port_gives_up_its_margin() {
    let mut graph = graph(1, &[(0, 0)]);
    graph.nodes[NodeId(0)].port_constraint = PortConstraint::FixedPos;
    let port =
        Port { node: NodeId(0), size: Size::default(), side: Some(Side::North), index: 0, offset: Some(15 * PX) };
    graph.edges[EdgeId(0)].source.port = Some(graph.ports.push(port));
    let case = Case::drawn(&graph, &[rect(0, 0, 60, 38)], &[&[(15, 0), (15, -9), (8, -9), (8, 0)]]);
    assert_eq!(*case.sound(&Nudge::default(), "margin").routes, [route(&[(15, 12), (15, 0), (3, 0), (3, 12)])]);
}

#[test]
fn edges_from_one_port_fork_to_reach_different_ports() {
    let routes: [&[_]; 2] = [&[(60, 19), (100, 19)], &[(60, 19), (80, 19), (80, 30), (100, 30)]];
    for corners in routes {
        let mut graph = graph(2, &[(0, 1); 3]);
        let port = |node| Port { node: NodeId(node), size: Size::default(), side: None, index: 0, offset: None };
        let shared = graph.ports.push(port(0));
        for edge in graph.edges.iter_mut() {
            (edge.source.port, edge.target.port) = (Some(shared), Some(graph.ports.push(port(1))));
        }
        let case = Case::drawn(&graph, &[rect(0, 0, 60, 38), rect(100, 0, 60, 38)], &[corners; 3]);
        let mut ends: Vec<i64> =
            case.sound(&Nudge::default(), "fork").ports.iter().skip(1).map(|port| port.y).collect();
        ends.sort_unstable();
        assert_eq!([ends[1] - ends[0], ends[2] - ends[1]], [12 * PX; 2]);
    }
}

#[test]
fn longest_paths_find_the_distances_that_highs_does() {
    for seed in 0..SEEDS / 4 {
        let graph = random_multigraph(seed, 14);
        let case = Case::scattered(&graph, 30, None, seed);
        let inputs = case.inputs();
        let (paths, orders) = (inputs.get::<Paths>().unwrap(), inputs.get::<Orders>().unwrap());
        let boxes = inputs.get::<Placement>().unwrap().boxes.iter().copied();
        let graph = crate::model::Model::from(&graph);
        let rig = Rig::new(
            &graph,
            boxes,
            |edge| (&paths.routes[edge][..], &orders.ranks[edge][..]),
            graph.distances(40 * PX),
        )
        .unwrap();
        let gaps = Constraints::new(&rig, Axis::X, Reach::Order).gaps;
        let [by_highs, by_paths] = [Solver::Highs, Solver::NetworkSimplex].map(|solver| {
            let springs = gaps.iter().map(|gap| Spring { low: gap.low, high: gap.high, base: 0, rate: 1.0 }).collect();
            let (mut rig, movable) = (rig.clone(), rig.lines.ids().map(|line| rig.facing(line).is_none()).collect());
            widen(&mut rig, springs, movable, 40 * PX, solver);
            rig.drawing(true)
        });
        assert_eq!(by_highs, by_paths, "{seed}");
    }
}
