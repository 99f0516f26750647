//! Measures text with the metrics of DejaVu Sans, the font that ships with the program.

use std::sync::LazyLock;

use orthopipe_schemas::{Coord, PX, Size};
use ttf_parser::Face;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The size of text whose style names none.
pub(crate) const FONT_SIZE: Coord = 12 * PX;

static FONT: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the bundled font is valid"));

/// The distance between the baselines of two lines.
pub(crate) fn line_height(font_size: Coord) -> Coord {
    font_size * 5 / 4
}

/// The extent of `text`, whose lines are separated by `\n`, rounded up to whole pixels; zero for no text.
///
/// Kerning is left out: it only tightens a line, and viewers differ on whether they apply it.
pub(crate) fn measure(text: &str, font_size: Coord) -> Size {
    if text.is_empty() {
        return Size::default();
    }
    let whole_pixels = |length: Coord| length.saturating_add(PX - 1) / PX * PX;
    let widest = text.split('\n').map(line_advance).max().unwrap_or(0);
    let lines = text.split('\n').count() as Coord;
    Size::new(whole_pixels(widest.saturating_mul(font_size) / em()), whole_pixels(lines * line_height(font_size)))
}

fn em() -> Coord {
    FONT.units_per_em().into()
}

/// The width of a line in font units.
fn line_advance(line: &str) -> Coord {
    if line.is_ascii() { line.chars().map(advance).sum() } else { line.graphemes(true).map(cluster_advance).sum() }
}

/// Wide clusters come from the viewer's own fonts, in which ideographs are square and emoji a quarter wider.
fn cluster_advance(cluster: &str) -> Coord {
    let pictorial = |c: char| matches!(c, '\u{2190}'..='\u{2BFF}' | '\u{FE0F}' | '\u{1F000}'..='\u{1FAFF}');
    match (cluster.width() >= 2, cluster.chars().any(pictorial)) {
        (true, true) => em() * 13 / 10,
        _ => cluster.chars().map(advance).sum(),
    }
}

fn advance(character: char) -> Coord {
    let character = if character == '\t' { ' ' } else { character };
    match FONT.glyph_index(character).and_then(|glyph| FONT.glyph_hor_advance(glyph)) {
        Some(advance) => advance.into(),
        None => [0, em() * 4 / 5, em()][character.width().unwrap_or(0).min(2)],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn latin_text_has_the_advances_of_the_font() {
        // In DejaVu Sans, H advances by 1540 and i by 569 of 2048 units.
        assert_eq!(measure("Hi", 2048 * PX).width, (1540 + 569) * PX);
        assert_eq!(measure("Hi", FONT_SIZE), Size::new(13 * PX, 15 * PX));
    }

    #[test]
    fn the_widest_line_counts() {
        assert_eq!(measure("i\nHi\n", FONT_SIZE), Size::new(13 * PX, 45 * PX));
        assert_eq!(measure("", FONT_SIZE), Size::default());
    }

    #[test]
    fn ideographs_are_square_and_joined_emoji_count_once() {
        assert_eq!(measure("東京都", FONT_SIZE).width, 36 * PX);
        assert_eq!(measure("👩‍👩‍👧", 10 * PX).width, 13 * PX);
        assert_eq!(measure("🇩🇪", 10 * PX).width, 13 * PX);
    }

    #[test]
    fn combining_marks_take_no_room() {
        assert_eq!(measure("e\u{301}", FONT_SIZE), measure("e", FONT_SIZE));
    }
}
