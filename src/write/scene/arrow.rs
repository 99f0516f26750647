//! Arrowheads: how long they may be, and what they are painted with.

use std::collections::BTreeMap;

use orthopipe_schemas::{
    ArrowPart, ArrowSymbol, Arrowhead, Coord, EdgeId, Form, Hand, PX, PathStep, Point, Rect, Shape, Side, Size,
    from_px, to_px,
};

use super::line::{distance, towards};
use super::{Colour, DOT_RADIUS, Mark, Pen};

const DOT_CLEARANCE: Coord = DOT_RADIUS + PX;

/// An arrowhead in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Arrow {
    pub tip: Point,
    /// Where the line of the edge begins.
    pub base: Point,
    pub head: Arrowhead,
}

impl Arrow {
    /// The arrowheads at the source and the target of `route`, each small enough for its segment and clear of `forks`.
    pub(super) fn at_ends(
        route: &[Point],
        heads: [Option<Arrowhead>; 2],
        line_width: Coord,
        forks: &BTreeMap<Point, EdgeId>,
    ) -> [Option<Arrow>; 2] {
        let (&[first, second, ..], &[.., last_but_one, last]) = (route, route) else { return [None, None] };
        let heads = heads.map(|head| head.filter(|head| head.length() > 0));
        let wanted = |head: &Arrowhead| head.length() + head.length() * (line_width - PX).clamp(0, 3 * PX) / (8 * PX);
        let both: Coord = heads.iter().flatten().map(wanted).sum();
        let arrow = |head: Arrowhead, tip: Point, from: Point| {
            let length = wanted(&head);
            let reach = Rect::between(tip, towards(tip, from, length + DOT_CLEARANCE));
            let near = forks.range(reach.min()..=reach.max()).filter(|(fork, _)| reach.contains(**fork));
            let clear = near.map(|(&fork, _)| (distance(tip, fork) - DOT_CLEARANCE).max(length / 2)).min();
            let room = (distance(tip, from) * 5 / 6).min(both);
            let room = if route.len() == 2 { room * length / both } else { room };
            Arrow { tip, base: towards(tip, from, clear.unwrap_or(length).min(room)), head }
        };
        let [source, target] = heads;
        [source.map(|head| arrow(head, first, second)), target.map(|head| arrow(head, last, last_but_one))]
    }

    /// Gives equal arrowheads at one port one length, so that they show as one and not as a further symbol.
    pub(super) fn match_shared<'a>(arrows: impl Iterator<Item = &'a mut Arrow>) {
        let mut arrows: Vec<&mut Arrow> = arrows.collect();
        arrows.sort_by_key(|arrow| (arrow.tip, arrow.length()));
        for shared in arrows.chunk_by_mut(|a, b| a.tip == b.tip) {
            for index in 1..shared.len() {
                let way = |arrow: &Arrow| Side::of_segment(arrow.tip, arrow.base);
                let (own, own_way) = (&shared[index].head, way(shared[index]));
                let shortest =
                    shared.iter().find(|other| other.head == *own && own_way.is_some() && way(other) == own_way);
                shared[index].base = shortest.map_or(shared[index].base, |shortest| shortest.base);
            }
        }
    }

    pub(crate) fn length(&self) -> Coord {
        distance(self.tip, self.base)
    }

    /// Its length at the usual size.
    fn usual_length(&self) -> Coord {
        self.head.parts.iter().map(|part| part.length()).sum()
    }

    /// Its symbols, for an edge that is drawn with `pen`.
    pub(crate) fn marks(&self, pen: Pen) -> Vec<Mark<'static>> {
        let (along, whole) = (self.base - self.tip, self.usual_length() as f64);
        let outline = Pen::solid(pen.colour, pen.width.min(2 * PX));
        let (mut marks, mut offset) = (Vec::new(), 0);
        for &part in &self.head.parts {
            let place = |at: Point| {
                let across = match part.half {
                    Some(Hand::Left) => at.y.min(0),
                    Some(Hand::Right) => at.y.max(0),
                    None => at.y,
                };
                let [back, across] = [at.x + offset, across].map(|length| length as f64 / whole);
                let turned = |a: Coord, b: Coord| (a as f64 * back + b as f64 * across).round() as Coord;
                self.tip + Point::new(turned(along.x, along.y), turned(along.y, -along.x))
            };
            let placed = |steps: Vec<PathStep>| Vec::from_iter(steps.into_iter().map(|step| step.map(place)));
            let Symbol { body, strokes } = Symbol::of(part);
            if !body.is_empty() {
                let (fill, pen) = if part.hollow { (Colour::NONE, outline) } else { (pen.colour, Pen::NONE) };
                marks.push(Mark::Path(if part.hollow { "arrowline" } else { "arrowhead" }, placed(body), fill, pen));
            }
            marks
                .extend((!strokes.is_empty()).then(|| Mark::Path("arrowline", placed(strokes), Colour::NONE, outline)));
            offset += part.length();
        }
        marks
    }
}

/// The paths of a part at its usual size: `x` runs from its tip back along the edge, and `y` to the right.
struct Symbol {
    body: Vec<PathStep>,
    strokes: Vec<PathStep>,
}

impl Symbol {
    fn of(part: ArrowPart) -> Symbol {
        let long = to_px(part.length());
        let at = |[x, y]: [f64; 2]| Point::new(from_px(x), from_px(y));
        let line = |points: &[[f64; 2]]| {
            let rest = points[1..].iter().map(|&point| PathStep::Line(at(point)));
            Vec::from_iter([PathStep::Move(at(points[0]))].into_iter().chain(rest))
        };
        let polygon = |corners: &[[f64; 2]]| [line(corners), vec![PathStep::Close]].concat();
        let stem = |from: f64| line(&[[from, 0.0], [long, 0.0]]);
        let arc = |ends: f64, pull: f64| {
            vec![PathStep::Move(at([ends, -4.5])), PathStep::Curve([[pull, -4.5], [pull, 4.5], [ends, 4.5]].map(at))]
        };
        // The mitre of an outlined tip reaches beyond its corner.
        let (tip, wing) = (if part.hollow { 1.0 } else { 0.0 }, long * if part.hollow { 0.45 } else { 0.4 });
        // A filled symbol that narrows towards the line needs the line to run into it.
        let joint = || if part.hollow { Vec::new() } else { stem(long / 2.0) };
        let (body, mut strokes) = match part.symbol {
            ArrowSymbol::Triangle => (polygon(&[[tip, 0.0], [long, wing], [long, -wing]]), Vec::new()),
            ArrowSymbol::Inverted => (polygon(&[[long, 0.0], [tip / 2.0, wing], [tip / 2.0, -wing]]), joint()),
            ArrowSymbol::Vee => (polygon(&[[tip, 0.0], [long, 3.8], [5.5, 0.0], [long, -3.8]]), stem(5.0)),
            ArrowSymbol::Diamond => (polygon(&[[tip, 0.0], [7.0, 4.0], [long, 0.0], [7.0, -4.0]]), joint()),
            ArrowSymbol::Box => (polygon(&[[0.0, -3.5], [long, -3.5], [long, 3.5], [0.0, 3.5]]), Vec::new()),
            ArrowSymbol::Dot => {
                let circle = Shape::new(Form::Ellipse).contours(Size::new(part.length(), part.length()));
                let steps = circle.into_iter().flat_map(|contour| contour.steps);
                (steps.map(|step| step.map(|point| point - at([0.0, long / 2.0]))).collect(), Vec::new())
            }
            open => {
                let strokes = match open {
                    ArrowSymbol::Angle => line(&[[long, 4.0], [1.0, 0.0], [long, -4.0]]),
                    ArrowSymbol::Crow => line(&[[0.0, 4.8], [long, 0.0], [0.0, -4.8]]),
                    ArrowSymbol::Tee => line(&[[2.5, 4.8], [2.5, -4.8]]),
                    ArrowSymbol::Slash => line(&[[2.5, 4.0], [7.5, -4.0]]),
                    ArrowSymbol::Cross => [line(&[[2.5, 3.5], [9.5, -3.5]]), line(&[[2.5, -3.5], [9.5, 3.5]])].concat(),
                    ArrowSymbol::Curve => arc(long, -0.8),
                    ArrowSymbol::InvertedCurve => arc(0.5, long + 1.0),
                    _ => Vec::new(),
                };
                let from = if open == ArrowSymbol::InvertedCurve { 4.6 } else { 0.0 };
                return Symbol { body: Vec::new(), strokes: [strokes, stem(from)].concat() };
            }
        };
        if part.half.is_some() {
            strokes = stem(0.0);
        }
        Symbol { body, strokes }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn px(x: Coord, y: Coord) -> Point {
        Point::new(x * PX, y * PX)
    }

    #[test]
    fn two_arrowheads_share_a_short_edge() {
        let heads = [(); 2].map(|()| Some(Arrowhead::default()));
        let [source, target] = Arrow::at_ends(&[px(0, 0), px(12, 0)], heads, PX, &BTreeMap::new()).map(Option::unwrap);
        assert_eq!((source.base, target.base), (px(5, 0), px(7, 0)));
    }

    #[test]
    fn equal_arrowheads_at_one_port_coincide() {
        let arrow = |symbol, length| Arrow { tip: px(0, 0), base: px(length, 0), head: Arrowhead::of(symbol) };
        let mut arrows = [arrow(ArrowSymbol::Crow, 10), arrow(ArrowSymbol::Dot, 5), arrow(ArrowSymbol::Crow, 7)];
        Arrow::match_shared(arrows.iter_mut());
        assert_eq!(arrows.map(|arrow| arrow.base), [px(7, 0), px(5, 0), px(7, 0)]);
    }

    #[test]
    fn an_arrowhead_stops_short_of_a_dot() {
        let forks = BTreeMap::from([(px(20, 0), EdgeId(1)), (px(25, 9), EdgeId(1))]);
        let [_, target] = Arrow::at_ends(&[px(0, 0), px(30, 0)], [None, Some(Arrowhead::default())], PX, &forks);
        assert_eq!(target.unwrap().base, Point::new(23_750, 0));
    }
}
