//! A *lane* is a strip along which a tag can slide: on or beside a segment, outwards from a port, or along a box.

use orthopipe_schemas::{Axis, Coord, EdgeId, NodeId, PX, Point, Rect, Side, Size, Span};

use crate::support::Sort;

/// How far from the wished position a long lane is searched.
const WINDOW: Coord = 400 * PX;

/// What a tag in a lane belongs to, and moves with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Footing {
    /// The segment at this position in the route.
    Segment(EdgeId, usize),
    /// A port or the end of an edge, on this side of its node.
    Foot(NodeId, Side),
    Side(NodeId, Side),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lane {
    pub(super) footing: Footing,
    /// The segment or side that it runs along; for a port, the point at which it starts.
    pub(super) carrier: Rect,
    /// The axis along which the tag slides.
    pub(super) axis: Axis,
    /// The tag's extent on the other axis.
    pub(super) across: Span,
    /// What the tag should stay within.
    pub(super) range: Span,
    /// The best position for the tag's middle.
    pub(super) wish: Coord,
    /// What it costs to be that far from the wish, in sixteenths.
    pub(super) pull: Coord,
    /// How much worse it is than the best lane, as a length.
    pub(super) penalty: Coord,
}

/// A rectangle for a tag, in one of its lanes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub(super) lane: Lane,
    pub(super) rect: Rect,
}

impl Lane {
    /// The coordinate of its carrier on the other axis.
    pub(super) fn line(&self) -> Coord {
        self.carrier.min()[self.axis.other()]
    }

    /// The distance of the tag from that line; zero if it lies on it.
    pub(super) fn padding(&self) -> Coord {
        (-self.across.overlap(Span::between(self.line(), self.line()))).max(0)
    }

    /// For a lane that leaves a box, the coordinate at which its carrier starts.
    pub(super) fn tip(&self) -> Coord {
        let is_rising = self.wish - self.range.low < self.range.high - self.wish;
        if is_rising { self.carrier.min()[self.axis] } else { self.carrier.max()[self.axis] }
    }

    /// The part of the lane that is searched for a tag of `size`.
    pub(super) fn window(&self, size: Size) -> Rect {
        let reach = WINDOW + size[self.axis];
        let along = Span::between(self.range.low.max(self.wish - reach), self.range.high.min(self.wish + reach));
        Rect::from_spans(self.axis, along, self.across)
    }

    /// The stretches of the window that `blockers` leave, each with the spot in it that is nearest to the wish.
    /// A stretch that is too short has its spot in the middle, or at its start in a lane that leaves a box.
    pub(super) fn spots(self, size: Size, mut blockers: Vec<Span>) -> impl Iterator<Item = (Span, Spot)> {
        let (window, length) = (self.window(size).span(self.axis), size[self.axis]);
        blockers.order();
        blockers.push(Span::between(window.high, window.high));
        let mut reached = window.low;
        blockers.into_iter().filter_map(move |blocker| {
            let stretch = Span { low: reached, high: blocker.low.min(window.high) };
            reached = reached.max(blocker.high);
            (stretch.length() > 0).then(|| (stretch, self.spot_in(stretch, length)))
        })
    }

    /// The spot that it would have if nothing were in the way.
    pub(super) fn best_spot(self, size: Size) -> Spot {
        self.spot_in(self.range, size[self.axis])
    }

    fn spot_in(self, stretch: Span, length: Coord) -> Spot {
        let low = match self.footing {
            _ if stretch.length() >= length => (self.wish - length / 2).clamp(stretch.low, stretch.high - length),
            Footing::Foot(..) if self.tip() < self.wish => stretch.low,
            Footing::Foot(..) => stretch.high - length,
            _ => stretch.middle() - length / 2,
        };
        Spot { lane: self, rect: Rect::from_spans(self.axis, Span { low, high: low + length }, self.across) }
    }
}

impl Spot {
    /// The point of the carrier that is nearest to the tag's middle.
    pub(super) fn anchor(&self) -> Point {
        let (Lane { axis, carrier, .. }, middle) = (self.lane, self.rect.centre());
        Point::on(axis, middle[axis].clamp(carrier.min()[axis], carrier.max()[axis]), self.lane.line())
    }

    /// How much worse it is than the tag's best spot, as a length.
    pub(super) fn penalty(&self) -> Coord {
        self.lane.penalty + (self.rect.centre()[self.lane.axis] - self.lane.wish).abs() * self.lane.pull / 16
    }

    /// How far it sticks out of its lane's range, at both ends together.
    pub(super) fn excess(&self) -> Coord {
        let (span, range) = (self.rect.span(self.lane.axis), self.lane.range);
        (range.low - span.low).max(0) + (span.high - range.high).max(0)
    }
}

/// The extent of `thickness` that starts `padding` from `line`, towards `sign`.
pub(super) fn beside(line: Coord, sign: Coord, padding: Coord, thickness: Coord) -> Span {
    Span::between(line + sign * padding, line + sign * (padding + thickness))
}

/// The extent of `thickness` with `line` in its middle.
pub(super) fn astride(line: Coord, thickness: Coord) -> Span {
    Span { low: line - thickness / 2, high: line - thickness / 2 + thickness }
}

/// The segment that is `side` of `rect`.
pub(super) fn border(rect: Rect, side: Side) -> Rect {
    Rect::from_spans(side.axis(), Span::between(rect.side(side), rect.side(side)), rect.span(side.axis().other()))
}
