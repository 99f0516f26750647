//! The limits on input, and the conversion of numbers that keeps to them.

use orthopipe_schemas::{Coord, Point, from_px, to_px};

use super::error::{Fault, Offset, Parsed, quoted};

/// The most bytes in a file, also after unpacking it and after applying its default attributes.
pub const MAX_BYTES: usize = 512 << 20;
pub(super) const MAX_IMAGE_BYTES: usize = 16 << 20;
pub(super) const MAX_NODES: usize = 1_000_000;
/// Also the most ports, and the most labels outside boxes.
pub(super) const MAX_EDGES: usize = 4_000_000;
/// Levels of brackets, elements or subgraphs. It bounds the parsers' recursion.
pub(super) const MAX_NESTING: usize = 256;
/// In pixels, either side of the origin.
pub(super) const MAX_POSITION: f64 = 1e9;
/// In pixels.
pub(super) const MAX_LENGTH: f64 = 1e6;
/// In pixels.
const MAX_FONT_SIZE: f64 = 1000.0;

/// Refuses a `count` of `things` above `limit`.
pub(super) fn at_most(limit: usize, count: usize, things: &str, at: Offset) -> Parsed<()> {
    if count <= limit { Ok(()) } else { Err(Fault::at(at, format!("more than the limit of {limit} {things}"))) }
}

/// Refuses nesting beyond the limit.
pub(super) fn nesting(depth: usize, at: Offset) -> Parsed<()> {
    at_most(MAX_NESTING, depth, "levels of nesting", at)
}

/// Refuses a sum of nested coordinates that is beyond the limit.
pub(super) fn position(point: Point, at: Offset) -> Parsed<Point> {
    if to_px(point.x.abs().max(point.y.abs())) <= MAX_POSITION {
        return Ok(point);
    }
    Err(Fault::at(at, format!("with its parents' offsets, this lies beyond the limit of {MAX_POSITION} pixels")))
}

/// A number as the file spells it, with what an error must say about it.
#[derive(Clone, Copy)]
pub(super) struct Number<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    pub(super) at: Offset,
}

impl Number<'_> {
    /// A number whose faults will not be reported.
    pub(super) fn unplaced(text: &str) -> Number<'_> {
        Number { name: "", text, at: 0 }
    }

    fn fault(self, problem: &str) -> Fault {
        Fault::at(self.at, format!("{} {problem}, but is {}", self.name, quoted(self.text)))
    }

    fn finite(self) -> Parsed<f64> {
        let value = self.text.trim().parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| self.fault("must be a finite number"))
    }

    fn within(self, pixels: f64, limit: f64) -> Parsed<Coord> {
        if pixels.abs() > limit {
            return Err(self.fault(&format!("must be within the limit of {limit} pixels")));
        }
        Ok(from_px(pixels))
    }

    fn unsigned(self) -> Parsed<f64> {
        Some(self.finite()?).filter(|&value| value >= 0.0).ok_or_else(|| self.fault("must not be negative"))
    }

    /// Whether it is so far from zero that only a limit can be at fault.
    pub(super) fn is_large(self) -> bool {
        let is_spelt_out = self.text.contains(|c: char| c.is_ascii_digit());
        is_spelt_out && self.text.trim().parse().is_ok_and(|value: f64| value.abs() > MAX_LENGTH)
    }

    pub(super) fn position(self) -> Parsed<Coord> {
        self.within(self.finite()?, MAX_POSITION)
    }

    pub(super) fn length(self) -> Parsed<Coord> {
        self.length_in(1.0)
    }

    /// A length in a unit of so many `pixels`.
    pub(super) fn length_in(self, pixels: f64) -> Parsed<Coord> {
        self.within(self.unsigned()? * pixels, MAX_LENGTH)
    }

    /// At least one pixel.
    pub(super) fn font_size(self) -> Parsed<Coord> {
        self.within(self.unsigned()?.max(1.0), MAX_FONT_SIZE)
    }
}

/// A font of so many `pixels`, or the nearest within the limits.
pub(super) fn clamped_font_size(pixels: f64) -> Coord {
    from_px(pixels.clamp(1.0, MAX_FONT_SIZE))
}
