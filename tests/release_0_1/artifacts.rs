//! Every artifact by a struct literal, every exhaustive enum by a match, and bundles of them.

use std::collections::BTreeMap;

use orthopipe::schemas::{
    Anchor, Annotations, Artifact, Axis, Bundle, Channel, DecodeError, Direction, Drawing, Edge, EdgeId, EdgeNotes,
    End, Envelope, Field, Graph, GroupId, GroupNotes, Hash, Invalid, Kind, Label, LabelId, LabelNotes, LabelOwner,
    LineStyle, Message, Node, NodeId, NodeNotes, Orders, PX, Paths, Payload, Placement, Point, Port, PortConstraint,
    PortId, PortNotes, Ports, Provenance, Rect, RoutingGraph, Side, Size, Spacing, Style, Subject, VertexId,
};

const BOX: Size = Size { width: 40 * PX, height: 40 * PX };
const ENDS: [Point; 2] = [Point { x: 40 * PX, y: 20 * PX }, Point { x: 140 * PX, y: 20 * PX }];

pub(crate) fn graph() -> Graph {
    let node = Node { size: BOX, port_constraint: PortConstraint::FixedSide, junction: false, group: Some(GroupId(0)) };
    let port = Port { node: NodeId(0), size: Size::new(0, 0), side: Some(Side::East), index: 0, offset: None };
    let (source, target) = (End { node: NodeId(0), port: Some(PortId(0)) }, End { node: NodeId(1), port: None });
    Graph {
        nodes: vec![node, Node::new(BOX)].into(),
        edges: vec![Edge { source, target }].into(),
        ports: vec![port].into(),
        labels: vec![Label { owner: LabelOwner::Edge(EdgeId(0)), size: Size::new(30 * PX, 14 * PX) }].into(),
        groups: vec![None].into(),
        direction: Some(Direction::Right),
    }
}

pub(crate) fn annotations() -> Annotations {
    let style = || Style {
        fill: Some("#eeeeee".into()),
        stroke: None,
        text_colour: None,
        line: Some(LineStyle::Dashed),
        line_width: Some(PX),
        font_size: None,
        rounded: true,
        url: None,
        tooltip: None,
    };
    let node = |id: &str, fields| NodeNotes {
        id: id.into(),
        text: id.into(),
        fields,
        style: style(),
        attributes: BTreeMap::new(),
        elk: None,
    };
    let field = Field { text: "cell".into(), area: Rect::new(Point::default(), BOX), style: style() };
    let edge = EdgeNotes {
        id: "pipe".into(),
        source_arrow: false,
        target_arrow: true,
        style: style(),
        attributes: BTreeMap::new(),
        elk: None,
    };
    Annotations {
        id: "plant".into(),
        title: String::new(),
        nodes: vec![node("pump", Vec::new()), node("tank", vec![field])].into(),
        edges: vec![edge].into(),
        ports: vec![PortNotes { id: "out".into(), elk: None }].into(),
        labels: vec![LabelNotes { text: "oil".into(), style: style(), elk: None }].into(),
        groups: vec![GroupNotes { id: "hall".into(), text: String::new(), style: style(), elk: None }].into(),
        attributes: BTreeMap::new(),
        elk: None,
    }
}

pub(crate) fn placement() -> Placement {
    let boxes = [0, 140 * PX].map(|x| Rect::new(Point::new(x, 0), BOX));
    Placement { boxes: boxes.to_vec().into(), flow: None }
}

pub(crate) fn drawing() -> Drawing {
    Drawing {
        boxes: placement().boxes,
        routes: vec![ENDS.to_vec()].into(),
        ports: vec![Rect::between(ENDS[0], ENDS[0])].into(),
        labels: vec![Rect { x: 75 * PX, y: 3 * PX, width: 30 * PX, height: 14 * PX }].into(),
        spacing: Spacing { delta: 12 * PX, constrained: false },
    }
}

fn all() -> [Payload; 8] {
    let anchors = [Side::East, Side::West].map(|side| Anchor { side, offset: 20 * PX });
    let grid = RoutingGraph {
        channels: vec![Channel { axis: Axis::X, area: Rect::between(ENDS[0], ENDS[1]) }],
        vertices: ENDS.to_vec().into(),
        links: vec![[VertexId(0), VertexId(1)]],
        terminals: vec![[VertexId(0), VertexId(1)]].into(),
    };
    [
        Payload::Graph(graph()),
        Payload::Annotations(annotations()),
        Payload::Placement(placement()),
        Payload::Ports(Ports { ends: vec![anchors].into() }),
        Payload::RoutingGraph(grid),
        Payload::Paths(Paths { routes: vec![ENDS.to_vec()].into() }),
        Payload::Orders(Orders { ranks: vec![vec![0]].into() }),
        Payload::Drawing(drawing()),
    ]
}

#[test]
fn the_exhaustive_enums() {
    let constraint = match graph().nodes[NodeId(0)].port_constraint {
        PortConstraint::FixedSide => true,
        PortConstraint::Free | PortConstraint::FixedOrder | PortConstraint::FixedPos => false,
    };
    let owner = match graph().labels[LabelId(0)].owner {
        LabelOwner::Edge(EdgeId(_)) => true,
        LabelOwner::Port(PortId(_)) | LabelOwner::Node(NodeId(_)) => false,
    };
    let direction = match graph().direction.unwrap() {
        Direction::Right => true,
        Direction::Down | Direction::Up | Direction::Left => false,
    };
    let line = match annotations().edges[EdgeId(0)].style.line.unwrap() {
        LineStyle::Dashed => true,
        LineStyle::Solid | LineStyle::Dotted | LineStyle::Invisible => false,
    };
    let message = Message { text: "{} leaks".into(), subjects: vec![Subject::Node(NodeId(1))] };
    let subject = match message.subjects[0] {
        Subject::Node(NodeId(_)) => true,
        Subject::Edge(EdgeId(_)) | Subject::Port(PortId(_)) | Subject::Label(LabelId(_)) => false,
    };
    assert_eq!([constraint, owner, direction, line, subject], [true; 5]);
    assert_eq!(message, Message::new("{} leaks", [Subject::Node(NodeId(1))]));
    assert_eq!([message.named(Some(&annotations())), message.to_string()], ["node \"tank\" leaks", "node #1 leaks"]);
    assert_eq!(message.subjects[0].named(None), "node #1");
}

#[test]
fn the_methods_of_artifacts() {
    let edge = Edge::new(NodeId(0), NodeId(0));
    assert_eq!((edge.is_loop(), edge.ends()), (true, [edge.source, edge.target]));
    assert_eq!(graph().fixed_side(PortId(0)), Some(Direction::Right.side()));
    assert_eq!(Anchor { side: Side::East, offset: 20 * PX }.point(placement().boxes[NodeId(0)]), ENDS[0]);
    assert_eq!(drawing().bounds(), Some(Rect { x: 0, y: 0, width: 180 * PX, height: 40 * PX }));
}

#[test]
fn kinds_keep_their_names_and_their_order() {
    use Kind::{Annotations, Drawing, Graph, Orders, Paths, Placement, Ports, RoutingGraph};
    let kinds = [Graph, Annotations, Placement, Ports, RoutingGraph, Paths, Orders, Drawing];
    let names = ["graph", "annotations", "placement", "ports", "routing-graph", "paths", "orders", "drawing"];
    assert!(kinds.is_sorted() && Kind::ALL.starts_with(&kinds));
    for ((kind, name), payload) in kinds.into_iter().zip(names).zip(all()) {
        assert_eq!((kind.name(), Kind::named(name), payload.kind()), (name, Some(kind), kind));
        assert_eq!(kind.to_string(), name);
        assert!(kind.version() >= 1 && kind.schema().as_value().is_object());
        assert_eq!(Payload::from_bytes(kind, &payload.to_bytes()), Some(payload));
    }
}

#[test]
fn bundles() {
    let mut provenance = Provenance::default();
    (provenance.stage, provenance.edited) = ("own".into(), false);
    provenance.options.insert("seed".into(), 1.into());
    provenance.inputs.insert("file".into(), Hash::try_from(String::from(Hash::of(b""))).unwrap());
    let envelopes = all().map(|payload| Envelope::new(payload, provenance.clone()));
    let bundle: Bundle = Bundle::default().with(envelopes.to_vec()).unwrap();

    assert_eq!(bundle.envelopes(), envelopes);
    for bytes in [bundle.encode(), bundle.to_json().into_bytes()] {
        assert!(Bundle::recognises(&bytes));
        assert_eq!(Bundle::decode(&bytes).as_ref(), Ok(&bundle));
        assert_eq!(Bundle::decode_envelopes(&bytes).unwrap(), envelopes);
    }
    let current: &Envelope = bundle.current(Graph::KIND).unwrap();
    assert_eq!((Graph::of(current.payload()), bundle.latest(current.kind())), (bundle.get(), Some(current)));
    assert_eq!((current.hash(), current.is_outdated()), (Hash::of(&current.payload().to_bytes()), false));
    assert_eq!(current.provenance(), &provenance);
    assert_eq!(bundle.only(&[Kind::Placement]).envelopes().len(), 2);
    assert_eq!(bundle.mendable_paths(), bundle.current(Kind::Paths));
    assert!(Bundle::schema().as_value().is_object());

    let turned = Placement { flow: Some(Direction::Down), ..placement() };
    assert_eq!(bundle.with(vec![Envelope::new(turned.into(), provenance.clone())]).unwrap().get::<Drawing>(), None);
    let Invalid { kind, problem, .. } =
        bundle.with(vec![Envelope::new(Placement::default().into(), provenance)]).unwrap_err();
    assert_eq!((kind, problem.is_empty()), (Kind::Placement, false));
}

#[test]
fn errors_of_decoding() {
    let is_known = |error: DecodeError| match error {
        DecodeError::NotABundle | DecodeError::Truncated => true,
        DecodeError::Damaged(text) | DecodeError::UnknownKind(text) | DecodeError::Json(text) => !text.is_empty(),
        DecodeError::Format(found) | DecodeError::Version { kind: _, found } => found > 0,
        DecodeError::Invalid(invalid) => !invalid.problem.is_empty(),
        _ => false,
    };
    for bytes in [&b"graph {}"[..], b"\x89ORTHO", br#"{"orthopipe": 999}"#, br#"{"orthopipe": 1}"#] {
        assert!(is_known(Bundle::decode(bytes).unwrap_err()));
    }
}
