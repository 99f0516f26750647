//! Coordinates as exact decimals.

use std::fmt;

use orthopipe_schemas::{Coord, PX, Rect};

/// Shows a coordinate in pixels, without trailing zeros.
#[derive(Clone, Copy)]
pub(super) struct Px(pub Coord);

impl Px {
    /// The `x`, `y`, `width` and `height` of `area`.
    pub(super) fn of_rect(area: Rect) -> [Px; 4] {
        [area.x, area.y, area.width, area.height].map(Px)
    }
}

impl fmt::Display for Px {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let (whole, fraction) = (self.0.abs() / PX, self.0.abs() % PX);
        match fraction {
            0 => write!(formatter, "{sign}{whole}"),
            _ if fraction % 100 == 0 => write!(formatter, "{sign}{whole}.{}", fraction / 100),
            _ if fraction % 10 == 0 => write!(formatter, "{sign}{whole}.{:02}", fraction / 10),
            _ => write!(formatter, "{sign}{whole}.{fraction:03}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_exact_and_short() {
        let shown = [0, 12_000, -500, 1_050, -3_007].map(|coord| Px(coord).to_string());
        assert_eq!(shown, ["0", "12", "-0.5", "1.05", "-3.007"]);
    }
}
