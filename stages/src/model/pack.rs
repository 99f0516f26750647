//! Packs rectangles side by side: tallest or widest first, each as high up as it goes, in a strip whose width is found
//! by bisection.

use std::cmp::Reverse;

use orthopipe_schemas::{Axis, Coord, Point, Rect, Size};

use crate::support::Sort;

/// The number of strip widths that are tried.
const TRIES: usize = 12;

/// More rectangles than this fill the gaps in any order.
const FEW: usize = 50;

/// The offset that moves each of `bounds` to its place, `gap` apart, in a whole whose top left corner is the
/// origin and whose width over height is near `aspect`.
pub(super) fn pack(bounds: &[Rect], gap: Coord, aspect: f64) -> Vec<Point> {
    let by = |axis: Axis| {
        let mut order: Vec<usize> = (0..bounds.len()).collect();
        order.order_by_key(|&at| Reverse([axis, axis.other()].map(|axis| bounds[at].size()[axis])));
        pack_in_order(bounds, order, gap, aspect)
    };
    let (badness, tallest_first) = by(Axis::Y);
    let widest_first = (3..=FEW).contains(&bounds.len()).then(|| by(Axis::X));
    widest_first.filter(|other| other.0 < badness).map_or(tallest_first, |(_, offsets)| offsets)
}

/// The badness of the best packing, and its offsets.
fn pack_in_order(bounds: &[Rect], order: Vec<usize>, gap: Coord, aspect: f64) -> (f64, Vec<Point>) {
    let sizes: Vec<Size> = order.iter().map(|&at| Size::new(bounds[at].width + gap, bounds[at].height + gap)).collect();

    let widths = || sizes.iter().map(|size| size.width);
    let area: f64 = sizes.iter().map(|size| size.width as f64 * size.height as f64).sum();
    let (widest, ideal) = (widths().max().unwrap_or(0), (area * aspect).sqrt() as Coord);
    let tallest = (sizes.iter().map(|size| size.height).max().unwrap_or(0) as f64 * aspect) as Coord;
    let (mut narrow, mut wide) = (widest, 2 * ideal.max(tallest).max(widest));
    let mut best = (f64::INFINITY, Vec::new());
    for _ in 0..TRIES {
        let strip = narrow.midpoint(wide);
        let (corners, whole) = fill(&sizes, strip);
        let (width, height) = ((whole.width - gap) as f64, (whole.height - gap) as f64);
        // The area of the least window of the aspect asked for, times its own.
        let side = width.max(height * aspect);
        let badness = side * side * width * height;
        if badness < best.0 {
            best = (badness, corners);
        }
        if width < height * aspect { narrow = strip } else { wide = strip }
    }

    let mut offsets = vec![Point::default(); bounds.len()];
    for (at, corner) in order.into_iter().zip(best.1) {
        offsets[at] = corner - bounds[at].min();
    }
    (best.0, offsets)
}

/// The top left corners of `sizes` in a strip that is wide enough for each, and the room that they take.
fn fill(sizes: &[Size], strip: Coord) -> (Vec<Point>, Size) {
    // From each point rightwards to the next, all above it is taken.
    let mut skyline = vec![Point::default()];
    let mut whole = Size::default();
    let corners = sizes.iter().map(|size| {
        let (first, corner) = highest_spot(&skyline, size.width, strip);
        let far = corner + Point::new(size.width, size.height);
        let last = first + skyline[first..].partition_point(|step| step.x <= far.x) - 1;
        skyline.splice(first..=last, [Point::new(corner.x, far.y), Point::new(far.x, skyline[last].y)]);
        skyline.dedup_by_key(|step| step.y);
        whole = Size::new(whole.width.max(far.x), whole.height.max(far.y));
        corner
    });
    (corners.collect(), whole)
}

/// The leftmost of the highest corners at which `width` fits, and the step of the skyline where it begins.
fn highest_spot(skyline: &[Point], width: Coord, strip: Coord) -> (usize, Point) {
    let mut best = (0, Point::new(0, Coord::MAX));
    for (at, start) in skyline.iter().enumerate().take_while(|(_, start)| start.x + width <= strip) {
        let mut covered = skyline[at..].iter().take_while(|step| step.x < start.x + width);
        if let Some(y) = covered.try_fold(start.y, |y, step| (step.y < best.1.y).then_some(y.max(step.y))) {
            best = (at, Point::new(start.x, y));
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    fn packed(bounds: &[Rect], gap: Coord, aspect: f64) -> Vec<Rect> {
        bounds.iter().zip(pack(bounds, gap, aspect)).map(|(rect, offset)| rect.moved(offset)).collect()
    }

    #[test]
    fn equal_squares_make_a_grid_of_the_aspect_asked_for() {
        let squares = [Rect::new(Point::new(-7, 3), Size::new(90, 90)); 36];
        for (aspect, width, height) in [(1.0, 590, 590), (4.0, 1190, 290), (0.001, 90, 3590), (1000.0, 3590, 90)] {
            let whole = Rect::around(packed(&squares, 10, aspect));
            assert_eq!(whole, Some(Rect::new(Point::default(), Size::new(width, height))));
        }
    }

    #[test]
    fn small_rectangles_stack_up_beside_a_tall_one() {
        let mut bounds = vec![Rect::new(Point::default(), Size::new(100, 100)); 8];
        bounds.push(Rect::new(Point::default(), Size::new(200, 400)));
        assert_eq!(Rect::around(packed(&bounds, 0, 1.0)).map(Rect::size), Some(Size::new(400, 400)));
    }

    #[test]
    fn a_wide_rectangle_goes_first_where_that_leaves_less_room_empty() {
        let bounds = [(100, 90), (100, 50), (100, 40), (200, 60), (100, 50), (100, 50)];
        let bounds = bounds.map(|(width, height)| Rect::new(Point::default(), Size::new(width, height)));
        assert_eq!(Rect::around(packed(&bounds, 0, 1.0)).map(Rect::size), Some(Size::new(200, 200)));
    }

    #[test]
    fn mixed_rectangles_keep_their_gap_and_waste_little() {
        let mut random = fastrand::Rng::with_seed(4);
        let mut size = || Size::new(random.i64(10..200), random.i64(10..200));
        let bounds: Vec<Rect> = (0..300).map(|_| Rect::new(Point::default(), size())).collect();
        let rects = packed(&bounds, 10, 2.0);
        for (at, rect) in rects.iter().enumerate() {
            assert!(rects[..at].iter().all(|other| !other.meets(rect.inflated(9))));
        }
        let area = |rect: &Rect| ((rect.width + 10) * (rect.height + 10)) as f64;
        let whole = Rect::around(rects.iter().copied()).unwrap();
        assert!(rects.iter().map(area).sum::<f64>() > 0.85 * area(&whole));
        assert!((1.9..2.1).contains(&(whole.width as f64 / whole.height as f64)));
    }
}
