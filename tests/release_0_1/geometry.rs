//! Geometry and typed ids.

use orthopipe::schemas::{
    Axis, Coord, EdgeId, GroupId, Id, IdVec, LabelId, MAX_COORD, NodeId, PX, Point, PortId, Rect, Side, Size, Span,
    VertexId, from_px, simplify, to_px, typed_id,
};

#[test]
fn axes_and_sides() {
    let axes = Axis::BOTH.map(|axis| match axis {
        Axis::X => 'x',
        Axis::Y => 'y',
    });
    let sides = Side::ALL.map(|side| match side {
        Side::North => 'n',
        Side::East => 'e',
        Side::South => 's',
        Side::West => 'w',
    });
    assert_eq!((axes, sides), (['x', 'y'], ['n', 'e', 's', 'w']));
    let (a, b) = (Point { x: 0, y: 0 }, Point::new(0, 5));
    assert_eq!((Axis::X.other(), Axis::of_segment(a, b)), (Axis::Y, Some(Axis::Y)));
    assert_eq!((Side::facing(Axis::X, true), Side::of_segment(a, b)), (Side::East, Some(Side::South)));
    assert_eq!((Side::West.axis(), Side::West.sign()), (Axis::X, -1));
    assert_eq!((Side::West.opposite(), Side::West.turned(1)), (Side::East, Side::North));
}

#[test]
fn points_spans_and_rectangles() {
    let units: [Coord; 3] = [PX, MAX_COORD, from_px(1.5)];
    assert_eq!((units, to_px(250)), ([1000, 10_000_000_000_000, 1500], 0.25));

    let (point, size) = (Point::on(Axis::Y, 2, 1), Size { width: 10, height: 20 });
    assert_eq!((point + point - point, point[Axis::X], point.manhattan(Point::default())), (Point::new(1, 2), 1, 3));
    assert_eq!((size, size[Axis::Y]), (Size::new(10, 20), 20));
    let span = Span::between(11, 1);
    assert_eq!(span, Span { low: 1, high: 11 });
    assert_eq!((span.length(), span.middle(), span.contains(4), span.overlap(span)), (10, 6, true, 10));

    let rect = Rect { x: 1, y: 2, width: 10, height: 20 };
    let alike = [
        Rect::new(rect.min(), rect.size()),
        Rect::centred(rect.centre(), size),
        Rect::between(rect.max(), point),
        Rect::from_spans(Axis::X, span, rect.span(Axis::Y)),
        Rect::around([rect]).unwrap(),
        rect.union(rect).inflated(0).moved(Point::default()),
    ];
    assert_eq!(alike, [rect; 6]);
    assert_eq!((rect.side(Side::East), rect.meets(rect), rect.contains(point)), (11, true, true));
    assert_eq!(simplify([0, 1, 2].map(|x| Point::new(x, 0))), [Point::new(0, 0), Point::new(2, 0)]);
}

#[test]
fn ids_and_their_vectors() {
    typed_id!(OwnId);
    let indices = [NodeId(1).index(), EdgeId(1).index(), PortId(1).index(), LabelId(1).index(), GroupId(1).index()];
    assert_eq!((indices, VertexId::new(1)), ([1; 5], VertexId(1)));

    let mut items: IdVec<OwnId, char> = IdVec::filled('a', 1);
    let last = items.push('x');
    items[last] = 'b';
    assert_eq!(items, IdVec::from(vec!['a', 'b']));
    assert_eq!((items.ids().len(), items.entries().last(), items.get(OwnId(2))), (2, Some((last, &'b')), None));
    assert_eq!(items.clone().into_iter().collect::<IdVec<OwnId, _>>().len(), items.iter().count());
}
