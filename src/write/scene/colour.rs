//! Colours, and how well one reads on another.

use std::fmt;

/// A colour in sRGB with an opacity. It shows as `#rrggbb`, without the opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour {
    pub rgb: [u8; 3],
    pub alpha: u8,
}

impl Colour {
    pub(crate) const NONE: Colour = Colour { rgb: [0; 3], alpha: 0 };

    /// The opaque colour `0xrrggbb`.
    pub(crate) const fn opaque(rgb: u32) -> Colour {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Colour { rgb: [red, green, blue], alpha: u8::MAX }
    }

    /// The colour `#rrggbb` or `#rrggbbaa`.
    pub(crate) fn parse(text: &str) -> Option<Colour> {
        let digits = text.strip_prefix('#').filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        let value = u32::from_str_radix(digits, 16).ok()?;
        match digits.len() {
            6 => Some(Colour::opaque(value)),
            8 => Some(Colour::opaque(value >> 8).with_alpha(value as u8)),
            _ => None,
        }
    }

    pub(crate) const fn with_alpha(self, alpha: u8) -> Colour {
        Colour { alpha, ..self }
    }

    pub(crate) fn is_visible(self) -> bool {
        self.alpha > 0
    }

    /// The opacity from 0 to 1, to two places; `None` if the colour is opaque.
    pub(crate) fn opacity(self) -> Option<f64> {
        (self.alpha < u8::MAX).then(|| (f64::from(self.alpha) / 2.55).round() / 100.0)
    }

    /// `#rrggbb` if the colour is opaque, else `#rrggbbaa`.
    pub(crate) fn hex_with_alpha(self) -> String {
        if self.alpha == u8::MAX { self.to_string() } else { format!("{self}{:02x}", self.alpha) }
    }

    /// What the eye sees of this colour on the opaque `backdrop`.
    pub(super) fn over(self, backdrop: Colour) -> Colour {
        let alpha = u32::from(self.alpha);
        let blend = |index: usize| u32::from(self.rgb[index]) * alpha + u32::from(backdrop.rgb[index]) * (255 - alpha);
        Colour { rgb: [0, 1, 2].map(|index| (blend(index) / 255) as u8), alpha: u8::MAX }
    }

    /// This colour, moved towards black or white just far enough to have `least` contrast with `backdrop`.
    pub(super) fn set_off(self, backdrop: Colour, least: f64) -> Colour {
        let (black, white) = (Colour::opaque(0), Colour::opaque(0xffffff));
        let pole = if black.contrast(backdrop) >= white.contrast(backdrop) { black } else { white };
        let mut moved = (0..=u8::MAX).step_by(5).map(|share| pole.with_alpha(share).over(self));
        moved.find(|colour| colour.contrast(backdrop) >= least).unwrap_or(pole).with_alpha(self.alpha)
    }

    /// Whether it is black, white or a grey.
    pub(super) fn is_neutral(self) -> bool {
        let [red, green, blue] = self.rgb;
        red.max(green).max(blue) - red.min(green).min(blue) < 16
    }

    /// The contrast ratio of WCAG 2, from 1 to 21.
    pub(super) fn contrast(self, other: Colour) -> f64 {
        let (a, b) = (self.luminance() + 0.05, other.luminance() + 0.05);
        a.max(b) / a.min(b)
    }

    fn luminance(self) -> f64 {
        // A cubic within 0.002 of the sRGB curve, which unlike `powf` is the same on every platform.
        let linear = |value: f64| value * (value * (value * 0.305_306 + 0.682_171) + 0.012_523);
        let [red, green, blue] = self.rgb.map(|channel| linear(f64::from(channel) / 255.0));
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.rgb;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_hex_colours_are_read() {
        assert_eq!(Colour::parse("#FF000080"), Some(Colour { rgb: [255, 0, 0], alpha: 128 }));
        assert_eq!(["#+12345", "red", "#fff", "#123456\" x=\""].map(Colour::parse), [None; 4]);
    }

    #[test]
    fn contrast_is_that_of_wcag() {
        let white = Colour::opaque(0xffffff);
        assert!((white.contrast(Colour::opaque(0)) - 21.0).abs() < 0.01);
        assert!((white.contrast(Colour::opaque(0x767676)) - 4.54).abs() < 0.05);
    }
}
