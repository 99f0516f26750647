//! Turns a route into the line that is drawn: shortened for arrowheads, rounded at bends, with hops.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, EdgeId, PX, Point, Rect};

use super::DOT_RADIUS;

/// Both fit the default spacing of 12 beside a neighbour of their kind.
const ARROW_LENGTH: Coord = 8 * PX;
const HOP_RADIUS: Coord = 3_500;

const BEND_RADIUS: Coord = 6 * PX;
const DOT_CLEARANCE: Coord = DOT_RADIUS + PX;

/// A piece of a line, from where the one before it ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Move(Point),
    Line(Point),
    /// A cubic Bézier curve: two control points and the end.
    Curve([Point; 3]),
}

/// A triangular arrowhead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arrow {
    pub tip: Point,
    /// The middle of the side opposite the tip.
    pub base: Point,
}

impl Arrow {
    /// The arrowheads at the source and the target of `route`, each small enough for its segment and clear of `forks`.
    pub(super) fn at_ends(
        route: &[Point],
        wanted: [bool; 2],
        line_width: Coord,
        forks: &BTreeMap<Point, EdgeId>,
    ) -> [Option<Arrow>; 2] {
        let (&[first, second, ..], &[.., last_but_one, last]) = (route, route) else { return [None; 2] };
        let sharing = if route.len() == 2 && wanted == [true; 2] { 2 } else { 1 };
        let length = ARROW_LENGTH + (line_width - PX).clamp(0, 3 * PX);
        let arrow = |tip: Point, from: Point| {
            let reach = Rect::between(tip, towards(tip, from, length + DOT_CLEARANCE));
            let near = forks.range(reach.min()..=reach.max()).filter(|(fork, _)| reach.contains(**fork));
            let clear = near.map(|(&fork, _)| (distance(tip, fork) - DOT_CLEARANCE).max(ARROW_LENGTH / 2)).min();
            let room = distance(tip, from) * 5 / 6 / sharing;
            Arrow { tip, base: towards(tip, from, clear.unwrap_or(length).min(room)) }
        };
        [wanted[0].then(|| arrow(first, second)), wanted[1].then(|| arrow(last, last_but_one))]
    }

    pub(crate) fn length(self) -> Coord {
        distance(self.tip, self.base)
    }

    pub(super) fn corners(self) -> [Point; 3] {
        let along = self.base - self.tip;
        let wing = Point::new(along.y * 2 / 5, -along.x * 2 / 5);
        [self.tip, self.base + wing, self.base - wing]
    }
}

/// The line along `route`, whose segments are not empty. `hops` is ordered by `y`, then by `x`.
pub(super) fn outline(
    route: &[Point],
    arrows: [Option<Arrow>; 2],
    hops: &[Point],
    is_rounded: impl Fn(Point) -> bool,
) -> Vec<Step> {
    let mut points = route.to_vec();
    let [first, .., last] = &mut points[..] else { return Vec::new() };
    for (end, arrow) in [first, last].into_iter().zip(arrows) {
        *end = arrow.map_or(*end, |arrow| arrow.base);
    }
    let mut steps = vec![Step::Move(points[0])];
    let mut from = points[0];
    for (index, around) in points.windows(3).enumerate() {
        let [before, corner, after] = [around[0], around[1], around[2]];
        // A bend shares a segment with the next bend, but has an end segment to itself.
        let room_before = distance(before, corner) / if index == 0 { 1 } else { 2 };
        let room_after = distance(corner, after) / if index + 3 == points.len() { 1 } else { 2 };
        let radius = if is_rounded(corner) { BEND_RADIUS.min(room_before).min(room_after) } else { 0 };
        let (enter, leave) = (towards(corner, before, radius), towards(corner, after, radius));
        run(&mut steps, from, enter, hops);
        steps.extend((radius > 0).then(|| quarter(enter, corner, leave)));
        from = leave;
    }
    run(&mut steps, from, points[points.len() - 1], hops);
    steps
}

/// A straight run, with an arch over each group of crossings that are too close for an arch each.
fn run(steps: &mut Vec<Step>, from: Point, to: Point, hops: &[Point]) {
    if Axis::of_segment(from, to) == Some(Axis::X) {
        let sign = (to.x - from.x).signum();
        let left_of = |x: Coord| hops.partition_point(|hop| (hop.y, hop.x) < (from.y, x));
        let passed = &hops[left_of(from.x.min(to.x) + 1)..left_of(from.x.max(to.x))];
        let mut offsets: Vec<Coord> = passed.iter().map(|hop| (hop.x - from.x) * sign).collect();
        offsets.sort_unstable();
        for group in offsets.chunk_by(|a, b| b - a < 2 * HOP_RADIUS) {
            let (first, last) = (group[0], group[group.len() - 1]);
            let radius = HOP_RADIUS.min(first).min((to.x - from.x).abs() - last);
            let at = |offset: Coord, lift: Coord| Point::new(from.x + sign * offset, from.y - lift);
            steps.push(Step::Line(at(first - radius, 0)));
            steps.push(quarter(at(first - radius, 0), at(first - radius, radius), at(first, radius)));
            steps.extend((last > first).then(|| Step::Line(at(last, radius))));
            steps.push(quarter(at(last, radius), at(last + radius, radius), at(last + radius, 0)));
        }
    }
    steps.extend((from != to).then_some(Step::Line(to)));
}

/// The quarter circle from `from` to `to` inside their right angle at `corner`.
fn quarter(from: Point, corner: Point, to: Point) -> Step {
    let control = |end: Point| towards(end, corner, distance(end, corner) * 552 / 1000);
    Step::Curve([control(from), control(to), to])
}

fn distance(a: Point, b: Point) -> Coord {
    let (dx, dy) = ((a.x - b.x) as f64, (a.y - b.y) as f64);
    (dx * dx + dy * dy).sqrt().round() as Coord
}

/// The point at `length` from `from` on the way to `to`.
fn towards(from: Point, to: Point, length: Coord) -> Point {
    let share = length as f64 / distance(from, to).max(1) as f64;
    let part = |whole: Coord| (whole as f64 * share).round() as Coord;
    from + Point::new(part(to.x - from.x), part(to.y - from.y))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn px(x: Coord, y: Coord) -> Point {
        Point::new(x * PX, y * PX)
    }

    fn ends(steps: &[Step]) -> Vec<Point> {
        steps.iter().map(|&(Step::Move(end) | Step::Line(end) | Step::Curve([_, _, end]))| end).collect()
    }

    #[test]
    fn two_arrowheads_fit_between_boxes_at_the_default_spacing() {
        let [source, target] =
            Arrow::at_ends(&[px(0, 0), px(12, 0)], [true; 2], PX, &BTreeMap::new()).map(Option::unwrap);
        assert_eq!((source.base, target.base), (px(5, 0), px(7, 0)));
    }

    #[test]
    fn an_arrowhead_stops_short_of_a_dot() {
        let forks = BTreeMap::from([(px(20, 0), EdgeId(1)), (px(25, 9), EdgeId(1))]);
        let [_, target] = Arrow::at_ends(&[px(0, 0), px(30, 0)], [false, true], PX, &forks);
        assert_eq!(target.unwrap().base, Point::new(23_750, 0));
    }

    #[test]
    fn a_rounded_bend_leaves_the_arrowhead_straight() {
        let route = [px(0, 0), px(30, 0), px(30, 12)];
        let steps = outline(&route, Arrow::at_ends(&route, [false, true], PX, &BTreeMap::new()), &[], |_| true);
        assert_eq!(ends(&steps), [px(0, 0), px(26, 0), px(30, 4)]);
    }

    #[test]
    fn close_crossings_share_an_arch_in_either_direction() {
        let hops = [px(10, 0), px(13, 0), px(90, 0), px(20, 7)];
        let arch = [(6_500, 0), (10_000, -3_500), (13_000, -3_500), (16_500, 0)].map(|(x, y)| Point::new(x, y));
        let mut expected = [&[px(0, 0)], &arch[..], &[px(40, 0)]].concat();
        assert_eq!(ends(&outline(&[px(0, 0), px(40, 0)], [None; 2], &hops, |_| false)), expected);
        expected.reverse();
        assert_eq!(ends(&outline(&[px(40, 0), px(0, 0)], [None; 2], &hops, |_| false)), expected);
    }
}
