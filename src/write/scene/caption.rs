//! Fits text into a rectangle.
//!
//! Postcondition: every line lies inside the rectangle. Text is wrapped before it is made smaller.

use orthopipe_schemas::{Coord, PX, Point, Rect, Size};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::Colour;
use crate::text::{line_height, measure};

/// Words are only broken where the text would otherwise be smaller than this.
const LEGIBLE: Coord = 6 * PX;

/// The least font size, at which text is left to overflow a box of next to no size.
const TINY: Coord = PX / 100;

/// The font size at which a pixel is a unit of the font, so that measured widths are exact and add up.
const UNROUNDED: Coord = 2048 * PX;

/// Lines of text, centred in a rectangle.
#[derive(Clone, Debug)]
pub(crate) struct Caption {
    pub area: Rect,
    pub lines: Vec<String>,
    pub font_size: Coord,
    pub colour: Colour,
}

impl Caption {
    /// `text` inside `area`, at `font_size` or less; `None` if there is nothing to show.
    pub(super) fn fitted(text: &str, area: Rect, font_size: Coord, colour: Colour) -> Option<Caption> {
        if text.trim().is_empty() || area.width <= 0 || area.height <= 0 || !colour.is_visible() {
            return None;
        }
        let text = text.replace("\r\n", "\n").replace(|c: char| c.is_control() && c != '\n', " ");
        let mut font_size = font_size.clamp(TINY, 10_000 * PX);
        loop {
            if let Some(lines) = wrapped(&text, area.size(), font_size) {
                return Some(Caption { area, lines, font_size, colour });
            }
            font_size = (font_size * 95 / 100).max(TINY);
        }
    }

    /// Its lines as one text.
    pub(crate) fn text(&self) -> String {
        self.lines.join("\n")
    }

    /// The part of its area that the text covers.
    pub(crate) fn extent(&self) -> Rect {
        Rect::centred(self.area.centre(), measure(&self.text(), self.font_size))
    }

    /// Each line with the middle of its baseline.
    pub(crate) fn baselines(&self) -> impl Iterator<Item = (&str, Point)> {
        let (centre, step) = (self.area.centre(), line_height(self.font_size));
        // The middle of the font's ascent and descent lies 0.35 em above the baseline.
        let first = centre.y + self.font_size * 35 / 100 - step * (self.lines.len() as Coord - 1) / 2;
        self.lines.iter().zip(0..).map(move |(line, row)| (line.as_str(), Point::new(centre.x, first + row * step)))
    }
}

/// The width of `text` at [`UNROUNDED`].
fn advance(text: &str) -> Coord {
    measure(text, UNROUNDED).width
}

/// The lines of `text` if they fit into `room` at `font_size`, or if that is the least size.
fn wrapped(text: &str, room: Size, font_size: Coord) -> Option<Vec<String>> {
    let width = room.width.saturating_mul(UNROUNDED) / font_size;
    // The last line needs its ascent and descent, but no leading.
    let most_lines = (room.height - font_size * 7 / 6).div_euclid(line_height(font_size)) + 1;
    let mut lines = Vec::new();
    for paragraph in text.split('\n') {
        let (mut line, mut filled) = (String::new(), 0);
        for word in words(paragraph) {
            let is_broken = font_size < LEGIBLE && advance(word.trim_end()) > width;
            for piece in if is_broken { word.graphemes(true).collect() } else { vec![word] } {
                let ink = advance(piece.trim_end());
                if ink > 0 && filled > 0 && filled + ink > width {
                    lines.push(std::mem::take(&mut line).trim_end().to_owned());
                    filled = 0;
                }
                if font_size > TINY && (ink > width || lines.len() as Coord >= most_lines) {
                    return None;
                }
                line.push_str(piece);
                filled += advance(piece);
            }
        }
        lines.push(line.trim_end().to_owned());
    }
    Some(lines)
}

/// The pieces between which a line may break: after spaces, hyphens, slashes and wide characters.
fn words(paragraph: &str) -> impl Iterator<Item = &str> {
    let breaks_after = |grapheme: &str| matches!(grapheme, " " | "-" | "/") || grapheme.width() > 1;
    let ends = paragraph.grapheme_indices(true).filter(move |(_, grapheme)| breaks_after(grapheme));
    ends.map(|(start, grapheme)| start + grapheme.len())
        .chain([paragraph.len()])
        .scan(0, |start, end| Some(&paragraph[std::mem::replace(start, end)..end]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(text: &str, width: Coord, height: Coord) -> Caption {
        let area = Rect::new(Point::default(), Size::new(width * PX, height * PX));
        Caption::fitted(text, area, 12 * PX, Colour::opaque(0)).unwrap()
    }

    #[test]
    fn text_that_fits_is_left_alone() {
        let caption = fitted("New York\nNY", 100, 38);
        assert_eq!((caption.lines, caption.font_size), (vec!["New York".into(), "NY".into()], 12 * PX));
    }

    #[test]
    fn text_is_wrapped_before_it_shrinks() {
        let caption = fitted("Salt Lake City", 60, 38);
        assert_eq!((caption.lines, caption.font_size), (vec!["Salt Lake".into(), "City".into()], 12 * PX));
    }

    #[test]
    fn a_long_word_shrinks_whole_while_it_is_legible() {
        let caption = fitted("Indianapolis", 50, 38);
        assert_eq!(caption.lines, ["Indianapolis"]);
        assert!((LEGIBLE..9 * PX).contains(&caption.font_size));
    }

    #[test]
    fn any_text_ends_up_inside_and_complete() {
        for text in ["東京都千代田区丸の内一丁目", &"x".repeat(500), &"many words ".repeat(60), "a\n\n\n\n\nb"]
        {
            for (width, height) in [(4, 4), (30, 30), (200, 10), (10, 200)] {
                let caption = fitted(text, width, height);
                assert!(measure(&caption.text(), caption.font_size).width <= width * PX, "{caption:?}");
                let rows = caption.font_size * 3 / 4..=height * PX - caption.font_size / 5;
                assert!(caption.baselines().all(|(_, at)| rows.contains(&at.y)), "{caption:?}");
                assert_eq!(caption.lines.concat().replace(' ', ""), text.replace([' ', '\n'], ""));
            }
        }
    }
}
