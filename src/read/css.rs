//! The little CSS that Mermaid's styles and the HTML of labels need.

use orthopipe_schemas::{Align, Coord, TextFormat, to_px};
use svgtypes::{Length, LengthUnit};

use super::limits;

/// The names and values in `css`, which commas or semicolons separate.
pub(super) fn declarations(css: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut in_brackets = false;
    let separates = move |c: char| {
        in_brackets = c == '(' || (in_brackets && c != ')');
        matches!(c, ',' | ';') && !in_brackets
    };
    let pairs = css.split(separates).filter_map(|declaration| declaration.split_once(':'));
    pairs.map(|(name, value)| (name.trim(), value.trim().trim_end_matches("!important").trim()))
}

/// A length in pixels, within text of `font_size`.
pub(super) fn pixels(value: &str, font_size: Coord) -> Option<f64> {
    let Length { number, unit } = value.replace("rem", "em").parse().ok()?;
    let pixels = match unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::Pt => 4.0 / 3.0,
        LengthUnit::Em => to_px(font_size),
        LengthUnit::Percent => to_px(font_size) / 100.0,
        _ => return None,
    };
    Some(number * pixels).filter(|&length| length >= 0.0)
}

/// A `font-size` within text of the size `outer`.
pub(super) fn font_size(value: &str, outer: Coord) -> Option<Coord> {
    let value = match value {
        "x-small" | "xx-small" => "70%",
        "small" | "smaller" => "85%",
        "medium" => "100%",
        "large" | "larger" => "120%",
        "x-large" => "150%",
        "xx-large" => "200%",
        length => length,
    };
    pixels(value, outer).map(limits::clamped_font_size)
}

pub(super) fn align(word: &str) -> Option<Align> {
    match &*word.trim().to_ascii_lowercase() {
        "left" | "start" | "top" => Some(Align::Start),
        "center" | "middle" => Some(Align::Centre),
        "right" | "end" | "bottom" => Some(Align::End),
        _ => None,
    }
}

/// Sets what the name of a font, such as `Courier-Bold`, says of its face.
pub(super) fn apply_font_name(name: &str, format: &mut TextFormat) {
    let name = name.to_lowercase();
    let says = |words: &[&str]| words.iter().any(|word| name.contains(word));
    format.monospace = says(&["mono", "courier", "consol", "menlo", "monaco", " code", "typewriter"]);
    format.bold |= says(&["bold", "demi"]);
    format.italic |= says(&["italic", "oblique"]);
}

/// Follows a property that chooses the face or the alignment of text. Returns whether it is one.
pub(super) fn apply_to_text(name: &str, value: &str, format: &mut TextFormat, lines: &mut Align) -> bool {
    match name {
        "font-weight" => {
            format.bold = value.starts_with("bold") || value.parse().is_ok_and(|weight: u32| weight >= 600)
        }
        "font-style" => format.italic = value != "normal",
        "font-family" => apply_font_name(value, format),
        "text-decoration" | "text-decoration-line" => {
            (format.underline, format.strike) = (value.contains("underline"), value.contains("line-through"));
        }
        "text-align" => *lines = align(value).unwrap_or(*lines),
        _ => return false,
    }
    true
}
