//! Colours, as the annotations spell them.

use std::str::FromStr;

use super::draft::Draft;

/// Shows nothing.
pub(super) const TRANSPARENT: &str = "#00000000";

/// `#rrggbb`, or `#rrggbbaa` unless opaque.
pub(super) fn hex([red, green, blue, alpha]: [u8; 4]) -> String {
    let opaque = format!("#{red:02x}{green:02x}{blue:02x}");
    if alpha == u8::MAX { opaque } else { format!("{opaque}{alpha:02x}") }
}

/// A colour in any spelling of CSS.
pub(super) fn css(text: &str) -> Option<String> {
    if text.trim().eq_ignore_ascii_case("none") {
        return Some(TRANSPARENT.into());
    }
    let colour = svgtypes::Color::from_str(text).ok()?;
    Some(hex([colour.red, colour.green, colour.blue, colour.alpha]))
}

impl Draft {
    /// The colour that `parse` finds in `text`; an unknown one gets a warning.
    pub(super) fn colour(&mut self, text: Option<&str>, parse: impl Fn(&str) -> Option<String>) -> Option<String> {
        let text = text.filter(|text| !text.trim().is_empty())?;
        let colour = parse(text);
        if colour.is_none() {
            self.warn("unknown colours are ignored", text);
        }
        colour
    }
}
