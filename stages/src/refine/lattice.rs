//! Boxes and routes on the lattice.
//!
//! Objects keep their distance by taking different lattice points. A box of `k` pitches takes `k + 1` points,
//! and has a port on each but the first: its true sides lie half a pitch further on.

use std::ops::{Index, IndexMut, RangeInclusive};

use orthopipe_schemas::{Axis, Side};
use smallvec::SmallVec;

/// A lattice coordinate.
pub(super) type Tick = i32;

/// A lattice point, an offset or an extent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Spot(pub(super) [Tick; 2]);

impl Spot {
    pub(super) fn on(axis: Axis, along: Tick, across: Tick) -> Spot {
        let mut spot = Spot([across; 2]);
        spot[axis] = along;
        spot
    }

    #[inline(always)]
    pub(super) fn from_fn(mut value: impl FnMut(Axis) -> Tick) -> Spot {
        Spot([value(Axis::X), value(Axis::Y)])
    }

    pub(super) fn area(self) -> i64 {
        i64::from(self.0[0]) * i64::from(self.0[1])
    }
}

impl Index<Axis> for Spot {
    type Output = Tick;
    fn index(&self, axis: Axis) -> &Tick {
        &self.0[axis as usize]
    }
}

impl IndexMut<Axis> for Spot {
    fn index_mut(&mut self, axis: Axis) -> &mut Tick {
        &mut self.0[axis as usize]
    }
}

/// A box: the points from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Block {
    pub(super) low: Spot,
    pub(super) high: Spot,
}

impl Block {
    pub(super) fn new(low: Spot, size: Spot) -> Block {
        Block { low, high: Spot::from_fn(|axis| low[axis] + size[axis]) }
    }

    pub(super) fn size(self) -> Spot {
        Spot::from_fn(|axis| self.high[axis] - self.low[axis])
    }

    pub(super) fn holds(self, other: Block) -> bool {
        Axis::BOTH.iter().all(|&axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    pub(super) fn moved(self, offset: Spot) -> Block {
        Block::new(Spot::from_fn(|axis| self.low[axis] + offset[axis]), self.size())
    }

    /// A part of it that holds all its points which `other` lacks.
    pub(super) fn beyond(mut self, other: Block) -> Block {
        let is_level = |axis: Axis| other.low[axis] <= self.low[axis] && self.high[axis] <= other.high[axis];
        if let Some(axis) = Axis::BOTH.into_iter().find(|axis| is_level(axis.other())) {
            if other.low[axis] <= self.low[axis] {
                self.low[axis] = self.low[axis].max(other.high[axis] + 1).min(self.high[axis]);
            } else if self.high[axis] <= other.high[axis] {
                self.high[axis] = self.high[axis].min(other.low[axis] - 1);
            }
        }
        self
    }

    /// Without `margins` on its north, east, south and west.
    pub(super) fn inset(self, [north, east, south, west]: [Tick; 4]) -> Block {
        let Block { low: Spot([left, top]), high: Spot([right, bottom]) } = self;
        Block { low: Spot([left + west, top + north]), high: Spot([right - east, bottom - south]) }
    }

    /// Its `side`, as a block without thickness.
    pub(super) fn wall(mut self, side: Side) -> Block {
        let at = self.side(side);
        (self.low[side.axis()], self.high[side.axis()]) = (at, at);
        self
    }

    pub(super) fn side(self, side: Side) -> Tick {
        if side.sign() > 0 { self.high[side.axis()] } else { self.low[side.axis()] }
    }

    /// How far `other` lies beyond its `side`.
    pub(super) fn lead(self, side: Side, other: Block) -> Tick {
        (other.side(side.opposite()) - self.side(side)) * side.sign() as Tick
    }

    /// The coordinates on `axis` at which a wire may leave across it.
    pub(super) fn ports(self, axis: Axis) -> RangeInclusive<Tick> {
        self.low[axis] + 1..=self.high[axis]
    }

    pub(super) fn middle_port(self, axis: Axis) -> Tick {
        self.low[axis] + (self.size()[axis] + 1) / 2
    }

    pub(super) fn nearest_port(self, axis: Axis, line: Tick) -> Tick {
        line.max(self.low[axis] + 1).min(self.high[axis])
    }

    /// The coordinates on `axis` at which both blocks have a port.
    pub(super) fn shared_ports(self, other: Block, axis: Axis) -> RangeInclusive<Tick> {
        self.low[axis].max(other.low[axis]) + 1..=self.high[axis].min(other.high[axis])
    }

    /// The distance on `axis`; not positive if the blocks take a common coordinate.
    pub(super) fn gap(self, other: Block, axis: Axis) -> Tick {
        (other.low[axis] - self.high[axis]).max(self.low[axis] - other.high[axis])
    }

    /// The side that faces `line` on `axis`; `None` if the line runs through the block.
    pub(super) fn side_towards(self, axis: Axis, line: Tick) -> Option<Tick> {
        let side = line.max(self.low[axis]).min(self.high[axis]);
        (side != line).then_some(side)
    }
}

/// The coordinates that define a wire. Few wires have more than four bends.
pub(super) type Ticks = SmallVec<[Tick; 7]>;

/// A route. Its runs alternate between the axes, so one coordinate fixes each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Wire {
    /// The axis that the first run follows.
    pub(super) first: Axis,
    /// The source's side, the line of each run, and the target's side.
    pub(super) stops: Ticks,
    /// The room for its labels, through whose middle one run leads.
    pub(super) label: Option<Block>,
}

/// A segment of a wire: along `axis` on `line`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) axis: Axis,
    pub(super) line: Tick,
    pub(super) from: Tick,
    pub(super) to: Tick,
}

impl Run {
    pub(super) fn span(self) -> (Tick, Tick) {
        (self.from.min(self.to), self.from.max(self.to))
    }

    pub(super) fn length(self) -> Tick {
        (self.to - self.from).abs()
    }

    pub(super) fn enters(self, block: Block) -> bool {
        let ((low, high), across) = (self.span(), self.axis.other());
        (block.low[across]..=block.high[across]).contains(&self.line)
            && low <= block.high[self.axis]
            && block.low[self.axis] <= high
    }

    fn meets(self, other: Run) -> bool {
        let ((low, high), (other_low, other_high)) = (self.span(), other.span());
        if self.axis == other.axis {
            self.line == other.line && low <= other_high && other_low <= high
        } else {
            (low..=high).contains(&other.line) && (other_low..=other_high).contains(&self.line)
        }
    }
}

/// The axis that run `index` follows, if the first follows `first`.
pub(super) fn axis_of_run(first: Axis, index: usize) -> Axis {
    if index.is_multiple_of(2) { first } else { first.other() }
}

/// The one of `stops` that comes `index` after the source (0) or the target (1).
#[inline(always)]
pub(super) fn stop(stops: &[Tick], end: usize, index: usize) -> Tick {
    stops[if end == 0 { index } else { stops.len() - 1 - index }]
}

impl Wire {
    /// The wire on `lines` between `ends`; `None` unless it leaves both through a port and never meets itself.
    #[inline(always)]
    pub(super) fn between(first: Axis, lines: &[Tick], [source, target]: [Block; 2]) -> Option<Wire> {
        let count = lines.len();
        let last = axis_of_run(first, count - 1);
        if !source.ports(first.other()).contains(&lines[0]) || !target.ports(last.other()).contains(&lines[count - 1]) {
            return None;
        }
        let (ahead, behind) =
            if count == 1 { (target.low[first], source.low[first]) } else { (lines[1], lines[count - 2]) };
        let (start, end) = (source.side_towards(first, ahead)?, target.side_towards(last, behind)?);
        let stops = match *lines {
            [only] => Ticks::from_buf_and_len([start, only, end, 0, 0, 0, 0], 3),
            [one, other] => Ticks::from_buf_and_len([start, one, other, end, 0, 0, 0], 4),
            [one, middle, other] => Ticks::from_buf_and_len([start, one, middle, other, end, 0, 0], 5),
            _ => return Wire::winding(first, lines, [start, end]),
        };
        (count < 3 || lines[0] != lines[2]).then_some(Wire { first, stops, label: None })
    }

    /// One with more than two bends, which might meet itself.
    fn winding(first: Axis, lines: &[Tick], [start, end]: [Tick; 2]) -> Option<Wire> {
        let stops = match *lines {
            [a, b, c, d] => Ticks::from_buf_and_len([start, a, b, c, d, end, 0], 6),
            [a, b, c, d, e] => Ticks::from_buf([start, a, b, c, d, e, end]),
            _ => Ticks::from_vec([&[start], lines, &[end]].concat()),
        };
        Some(Wire { first, stops, label: None }).filter(Wire::is_simple)
    }

    fn is_simple(&self) -> bool {
        let stops = &self.stops[..];
        let run = |at: usize| Run {
            axis: axis_of_run(self.first, at),
            line: stops[at + 1],
            from: stops[at],
            to: stops[at + 2],
        };
        let count = stops.len() - 2;
        (0..count).all(|at| stops[at] != stops[at + 2] && (at + 3..count).all(|later| !run(at).meets(run(later))))
    }

    pub(super) fn lines(&self) -> &[Tick] {
        &self.stops[1..self.stops.len() - 1]
    }

    #[inline(always)]
    pub(super) fn stop(&self, end: usize, index: usize) -> Tick {
        stop(&self.stops, end, index)
    }

    /// The side of its block that the wire uses at the source (0) or the target (1), and its port there.
    #[inline(always)]
    pub(super) fn port(&self, end: usize) -> (Side, Tick) {
        let stops = &self.stops[..];
        let (side, port, next) = match (end, stops) {
            (0, &[side, port, next, ..]) | (_, &[.., next, port, side]) => (side, port, next),
            _ => unreachable!("a wire has a run"),
        };
        (Side::facing(axis_of_run(self.first, end * self.bends()), next > side), port)
    }

    pub(super) fn bends(&self) -> usize {
        self.stops.len() - 3
    }

    pub(super) fn runs(&self) -> impl ExactSizeIterator<Item = Run> {
        self.stops.windows(3).enumerate().map(|(index, stops)| Run {
            axis: axis_of_run(self.first, index),
            line: stops[1],
            from: stops[0],
            to: stops[2],
        })
    }

    /// The runs that end at neither block, and so may lie further out than every block.
    pub(super) fn inner_runs(&self) -> impl Iterator<Item = Run> {
        self.runs().take(self.bends()).skip(1)
    }

    #[inline]
    pub(super) fn length(&self) -> Tick {
        match self.stops[..] {
            [from, _, to] => (to - from).abs(),
            [from, one, other, to] => (other - from).abs() + (to - one).abs(),
            [from, one, middle, other, to] => (middle - from).abs() + (other - one).abs() + (to - middle).abs(),
            ref stops => stops.iter().zip(&stops[2..]).fold(0, |sum, (from, to)| sum + (to - from).abs()),
        }
    }

    pub(super) fn shift(&mut self, offset: Spot) {
        for (index, stop) in self.stops.iter_mut().enumerate() {
            *stop += offset[axis_of_run(self.first, index)];
        }
        self.label = self.label.map(|label| label.moved(offset));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ENDS: [Block; 2] =
        [Block { low: Spot([0, 0]), high: Spot([4, 3]) }, Block { low: Spot([10, 8]), high: Spot([12, 11]) }];

    #[test]
    fn a_wire_starts_and_ends_on_the_facing_sides() {
        let wire = Wire::between(Axis::X, &[2, 11], ENDS).unwrap();
        assert_eq!((&wire.stops[..], wire.length(), wire.bends()), (&[4, 2, 11, 8][..], 13, 1));
    }

    #[test]
    fn the_first_point_of_a_side_is_no_port() {
        assert_eq!(Wire::between(Axis::X, &[0, 11], ENDS), None);
    }

    #[test]
    fn a_wire_may_not_cross_itself() {
        assert_eq!(Wire::between(Axis::X, &[2, 14, -3, 11], ENDS), None);
        assert!(Wire::between(Axis::X, &[2, 14, 5, 11], ENDS).is_some());
    }
}
