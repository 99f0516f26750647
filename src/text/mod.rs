//! Measures and wraps text with the metrics of DejaVu, the fonts that ship with the program.
//!
//! Kerning is left out: it only tightens a line, and viewers differ on whether they apply it.

mod face;
mod wrap;

use orthopipe_schemas::{Coord, PX, RichText, Size, TextFormat, TextLine};

use face::EM;
pub(crate) use face::Face;
pub(crate) use wrap::{wrap, wrap_anywhere};

/// The size of text whose style names none.
pub(crate) const FONT_SIZE: Coord = 12 * PX;

/// What a tab is measured and drawn as.
pub(crate) const TAB: &str = "    ";

/// The distance between the baselines of two lines.
pub(crate) fn line_height(font_size: Coord) -> Coord {
    font_size * 5 / 4
}

/// The extent of `text`, whose lines are separated by `\n`, rounded up to whole pixels; zero for no text.
pub(crate) fn measure(text: &str, font_size: Coord) -> Size {
    measure_rich(&RichText::plain(text), font_size)
}

/// The extent of `text`, rounded up to whole pixels. `font_size` is that of the runs that name none.
pub(crate) fn measure_rich(text: &RichText, font_size: Coord) -> Size {
    let whole_pixels = |length: Coord| length.saturating_add(PX - 1) / PX * PX;
    let widest = text.lines.iter().map(|line| line_width(line, font_size)).max().unwrap_or(0);
    let heights = text.lines.iter().map(|line| line_height(line_font_size(line, font_size)));
    Size::new(whole_pixels(widest), whole_pixels(heights.fold(0, Coord::saturating_add)))
}

pub(crate) fn line_width(line: &TextLine, font_size: Coord) -> Coord {
    line.runs.iter().map(|run| run_width(&run.text, &run.format, font_size)).fold(0, Coord::saturating_add)
}

/// The size of the largest text in `line`.
pub(crate) fn line_font_size(line: &TextLine, font_size: Coord) -> Coord {
    line.runs.iter().map(|run| run.format.font_size.unwrap_or(font_size)).max().unwrap_or(font_size)
}

pub(crate) fn run_width(text: &str, format: &TextFormat, font_size: Coord) -> Coord {
    Face::of(format).advance(text).saturating_mul(run_font_size(format, font_size)) / EM
}

/// The size at which a run is drawn.
pub(crate) fn run_font_size(format: &TextFormat, font_size: Coord) -> Coord {
    let size = format.font_size.unwrap_or(font_size);
    if format.script.is_some() { size * 3 / 4 } else { size }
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
    fn each_run_is_measured_in_its_own_face_and_size() {
        let size = |change: fn(&mut TextFormat)| {
            let mut format = TextFormat::default();
            change(&mut format);
            measure_rich(&RichText::formatted("Hi", &format), 2048 * PX)
        };
        assert_eq!(size(|_| {}), measure("Hi", 2048 * PX));
        assert_eq!(size(|format| format.bold = true).width, (1714 + 702) * PX);
        assert_eq!(size(|format| format.monospace = true).width, 2 * 1233 * PX);
        assert_eq!(size(|format| format.font_size = Some(FONT_SIZE)), measure("Hi", FONT_SIZE));
    }

    #[test]
    fn combining_marks_take_no_room() {
        assert_eq!(measure("e\u{301}", FONT_SIZE), measure("e", FONT_SIZE));
    }
}
