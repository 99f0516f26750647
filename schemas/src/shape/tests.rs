use super::names::NAMES;
use super::*;

fn px(width: Coord, height: Coord) -> Size {
    Size::new(width * PX, height * PX)
}

fn all() -> impl Iterator<Item = Shape> {
    let skewed = Form::Polygon { sides: 5, orientation: 20, skew: 400, distortion: -300 };
    NAMES.iter().map(|&(shape, _)| shape).chain([Shape::new(skewed), Shape::new(Form::Diamond).with_peripheries(3)])
}

#[test]
fn every_shape_touches_the_four_sides_of_its_box() {
    for (shape, size) in all().flat_map(|shape| [px(120, 40), px(40, 120), px(9, 9)].map(|size| (shape, size))) {
        let chords: Vec<_> = shape.contours(size).iter().flat_map(Contour::chords).collect();
        let bounds = Rect::around(chords.iter().map(|&[a, b]| Rect::between(point(a), point(b)))).unwrap();
        let error = |side| (bounds.side(side) - Rect::new(Point::default(), size).side(side)).abs();
        assert!(Side::ALL.into_iter().all(|side| error(side) < 100), "{shape:?} covers {bounds:?} of {size:?}");
    }
}

#[test]
fn the_size_for_a_text_holds_it() {
    for shape in all().filter(|shape| shape.holds_text()) {
        for text in [px(8, 15), px(70, 15), px(200, 45), px(30, 150)] {
            let size = shape.size_for(text);
            let area = shape.text_area(size, text);
            assert!(area.width >= text.width && area.height >= text.height, "{shape:?}: {text:?} in {area:?}");
            assert!(!shape.regular || size.width == size.height);
        }
    }
}

#[test]
fn sizes_waste_little() {
    assert_eq!(Shape::BOX.size_for(px(70, 15)), px(86, 38));
    assert_eq!(Shape::new(Form::Ellipse).regular().size_for(px(54, 74)), px(101, 101));
    assert_eq!(Shape::new(Form::Diamond).size_for(px(70, 15)), px(123, 56));
}

#[test]
fn edges_meet_a_diamond_and_a_circle_where_geometry_says() {
    let (diamond, circle) = (Shape::new(Form::Diamond), Shape::new(Form::Ellipse));
    assert_eq!([50, 25, 90].map(|x| diamond.inset(px(100, 60), Side::North, x * PX)), [0, 15 * PX, 24 * PX]);
    assert_eq!(diamond.inset(px(100, 60), Side::East, 15 * PX), 25 * PX);
    assert_eq!(diamond.stretch(px(100, 60), Side::South), Span { low: 25 * PX, high: 75 * PX });
    assert!((circle.inset(px(100, 100), Side::West, 20 * PX) - 10 * PX).abs() < 100);
    assert!(diamond.prefers_middle(Side::West) && circle.keeps_proportions() && !Shape::BOX.keeps_proportions());
}

#[test]
fn every_stretch_holds_the_middle_and_leads_to_the_outline() {
    let size = px(120, 60);
    for (shape, side) in all().flat_map(|shape| Side::ALL.map(|side| (shape, side))) {
        let (stretch, length) = (shape.stretch(size, side), size[side.axis().other()]);
        assert!(stretch.contains(length / 2) && stretch.length() >= length / 5, "{shape:?} {side:?}");
        for offset in [stretch.low, length / 2, stretch.high] {
            assert!((0..size[side.axis()]).contains(&shape.inset(size, side, offset)), "{shape:?} {side:?}");
        }
    }
}

#[test]
fn peripheries_lie_inside_each_other_and_only_the_innermost_is_filled() {
    let contours = Shape::BOX.with_peripheries(3).contours(px(100, 60));
    assert_eq!(Vec::from_iter(contours.iter().map(|ring| ring.ink)), [Ink::Line, Ink::Line, Ink::Body]);
    assert_eq!(contours[2].steps[0], PathStep::Move(Point::new(8 * PX, 8 * PX)));
}

#[test]
fn names_lead_back_to_their_shape() {
    for dialect in [Dialect::Mermaid, Dialect::Graphviz, Dialect::Yed] {
        for (shape, names) in NAMES {
            for name in names[dialect as usize].split_whitespace() {
                assert_eq!(Shape::named(dialect, name), Some(*shape), "{name}");
                assert_eq!(Shape::named(dialect, shape.name_in(dialect).unwrap()), Some(*shape), "{name}");
            }
        }
    }
}
