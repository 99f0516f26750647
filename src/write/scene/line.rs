//! Turns a route into the line that is drawn: shortened for arrowheads, rounded at bends, with hops and gaps.

use orthopipe_schemas::{Axis, Coord, PX, PathStep, Point, Rect, Span};

/// Fits the default spacing of 12 beside another hop.
const HOP_RADIUS: Coord = 3_500;

const BEND_RADIUS: Coord = 6 * PX;

/// The line along `route`, whose segments are not empty, between the `bases` of its arrowheads.
///
/// `hops` is ordered by `y`, then by `x`.
pub(super) fn along(
    route: &[Point],
    bases: [Option<Point>; 2],
    hops: &[Point],
    is_rounded: impl Fn(Point) -> bool,
) -> Vec<PathStep> {
    let mut points = route.to_vec();
    let [first, .., last] = &mut points[..] else { return Vec::new() };
    for (end, base) in [first, last].into_iter().zip(bases) {
        *end = base.unwrap_or(*end);
    }
    let mut steps = vec![PathStep::Move(points[0])];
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
fn run(steps: &mut Vec<PathStep>, from: Point, to: Point, hops: &[Point]) {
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
            steps.push(PathStep::Line(at(first - radius, 0)));
            steps.push(quarter(at(first - radius, 0), at(first - radius, radius), at(first, radius)));
            steps.extend((last > first).then(|| PathStep::Line(at(last, radius))));
            steps.push(quarter(at(last, radius), at(last + radius, radius), at(last + radius, 0)));
        }
    }
    steps.extend((from != to).then_some(PathStep::Line(to)));
}

/// `line` without what lies inside `gap`. A bend or a hop goes as a whole, if its middle lies inside.
pub(super) fn interrupted(line: Vec<PathStep>, gap: Rect) -> Vec<PathStep> {
    let (mut steps, mut from) = (Vec::new(), Point::default());
    for step in line {
        let to = end_of(step).unwrap_or(from);
        match (step, Axis::of_segment(from, to)) {
            (PathStep::Line(_), Some(axis)) if gap.meets(Rect::between(from, to)) => {
                let Span { low, high } = gap.span(axis);
                let [enter, leave] =
                    [from, to].map(|end| Point::on(axis, end[axis].clamp(low, high), end[axis.other()]));
                steps.extend((enter != from).then_some(PathStep::Line(enter)));
                steps.push(PathStep::Move(leave));
                steps.extend((leave != to).then_some(PathStep::Line(to)));
            }
            (PathStep::Curve(_), _) if gap.contains(Rect::between(from, to).centre()) => steps.push(PathStep::Move(to)),
            _ => steps.push(step),
        }
        from = to;
    }
    steps
}

fn end_of(step: PathStep) -> Option<Point> {
    match step {
        PathStep::Move(end) | PathStep::Line(end) | PathStep::Curve([_, _, end]) => Some(end),
        PathStep::Close => None,
    }
}

/// The quarter circle from `from` to `to` inside their right angle at `corner`.
pub(super) fn quarter(from: Point, corner: Point, to: Point) -> PathStep {
    let control = |end: Point| towards(end, corner, distance(end, corner) * 552 / 1000);
    PathStep::Curve([control(from), control(to), to])
}

pub(super) fn distance(a: Point, b: Point) -> Coord {
    let (dx, dy) = ((a.x - b.x) as f64, (a.y - b.y) as f64);
    (dx * dx + dy * dy).sqrt().round() as Coord
}

/// The point of `area` that is nearest to `point`.
pub(crate) fn nearest_in(area: Rect, point: Point) -> Point {
    Point::new(point.x.min(area.max().x).max(area.x), point.y.min(area.max().y).max(area.y))
}

/// The point at `length` from `from` on the way to `to`.
pub(crate) fn towards(from: Point, to: Point, length: Coord) -> Point {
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

    fn ends(steps: &[PathStep]) -> Vec<Point> {
        steps.iter().copied().filter_map(end_of).collect()
    }

    #[test]
    fn a_gap_is_cut_out_of_the_segment_that_passes_it() {
        let line = along(&[px(0, 0), px(0, 20), px(-50, 20)], [None; 2], &[], |_| false);
        let cut = interrupted(line, Rect::between(px(-30, 15), px(-10, 25)));
        assert_eq!(cut[2..], [PathStep::Line(px(-10, 20)), PathStep::Move(px(-30, 20)), PathStep::Line(px(-50, 20))]);
    }

    #[test]
    fn a_rounded_bend_leaves_the_arrowhead_straight() {
        let route = [px(0, 0), px(30, 0), px(30, 12)];
        let steps = along(&route, [None, Some(px(30, 4))], &[], |_| true);
        assert_eq!(ends(&steps), [px(0, 0), px(26, 0), px(30, 4)]);
    }

    #[test]
    fn close_crossings_share_an_arch_in_either_direction() {
        let hops = [px(10, 0), px(13, 0), px(90, 0), px(20, 7)];
        let arch = [(6_500, 0), (10_000, -3_500), (13_000, -3_500), (16_500, 0)].map(|(x, y)| Point::new(x, y));
        let mut expected = [&[px(0, 0)], &arch[..], &[px(40, 0)]].concat();
        assert_eq!(ends(&along(&[px(0, 0), px(40, 0)], [None; 2], &hops, |_| false)), expected);
        expected.reverse();
        assert_eq!(ends(&along(&[px(40, 0), px(0, 0)], [None; 2], &hops, |_| false)), expected);
    }
}
