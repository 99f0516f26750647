//! Fits text into a rectangle.
//!
//! Postcondition: every line lies inside the rectangle. Text is wrapped before it is made smaller.

use orthopipe_schemas::{Align, Coord, LabelPlace, PX, Point, Rect, RichText, Run, Script, Size, TextFormat, TextLine};

use super::palette::{Backdrop, given};
use super::{Colour, safe_link};
use crate::text::{
    TAB, line_font_size, line_height, line_width, measure_rich, run_font_size, run_width, wrap, wrap_anywhere,
};

/// Text that had to become smaller than this is worth a warning.
pub(crate) const LEGIBLE: Coord = 8 * PX;

/// Words are only broken where the text would otherwise be smaller than this.
const WHOLE_WORDS: Coord = 6 * PX;

/// The least font size, at which text is left to overflow a box of next to no size.
const TINY: Coord = PX / 100;
const HUGE: Coord = 10_000 * PX;

/// Lines of text in a rectangle.
#[derive(Clone, Debug)]
pub(crate) struct Caption {
    pub area: Rect,
    /// The text as it is drawn: wrapped, scaled, in readable colours and with safe links only.
    pub text: RichText,
    pub font_size: Coord,
    pub colour: Colour,
    /// What is painted behind it, all over its area.
    pub backing: Colour,
    /// Whether it had to be made too small to read.
    pub is_illegible: bool,
    /// For a label, the place that the input asks for.
    pub place: Option<LabelPlace>,
}

/// A line of a caption.
pub(crate) struct PlacedLine<'a> {
    pub line: &'a TextLine,
    /// The point of its baseline that its alignment refers to.
    pub anchor: Point,
}

impl Caption {
    /// `text` inside `area`, at `font_size` or less; `None` if there is nothing to show.
    pub(super) fn fitted(
        text: RichText,
        area: Rect,
        font_size: Coord,
        colour: Option<Colour>,
        backdrop: Backdrop,
    ) -> Option<Caption> {
        let colour = backdrop.text_colour(colour);
        let is_blank = text.runs().all(|run| run.text.trim().is_empty());
        if is_blank || area.width <= 0 || area.height <= 0 || !colour.is_visible() {
            return None;
        }
        let (mut text, asked) = (presentable(text, backdrop), font_size.clamp(TINY, HUGE));
        let (mut font_size, smallest_asked) = (asked, smallest_size(&text, asked));
        while !fits(&text, area.size(), font_size) {
            let wrapper = if smallest_size(&text, font_size) < WHOLE_WORDS { wrap_anywhere } else { wrap };
            let wrapped = wrapper(&text, font_size, area.width);
            if font_size == TINY || fits(&wrapped, area.size(), font_size) {
                text = wrapped;
                break;
            }
            // No step skips the least legible size, at which the text may just fit.
            let smaller = |size: Coord| (size * 95 / 100).max(if size > LEGIBLE { LEGIBLE } else { TINY });
            text.runs_mut().for_each(|run| run.format.font_size = run.format.font_size.map(smaller));
            font_size = smaller(font_size);
        }
        let is_illegible = smallest_size(&text, font_size) < smallest_asked.min(LEGIBLE);
        Some(Caption { area, text, font_size, colour, backing: Colour::NONE, is_illegible, place: None })
    }

    /// Whether all of it has the caption's own look, however it is aligned.
    pub(crate) fn is_unformatted(&self) -> bool {
        self.text.runs().all(|run| run.format == TextFormat::default())
    }

    /// The alignment of all its lines, if they agree.
    pub(crate) fn align(&self) -> Option<Align> {
        let first = self.lines().next()?.line.align;
        self.lines().all(|placed| placed.line.align == first).then_some(first)
    }

    /// The part of its area that the text covers.
    pub(crate) fn extent(&self) -> Rect {
        let Size { width, height } = measure_rich(&self.text, self.font_size);
        let covered = |placed: PlacedLine<'_>| {
            let start = Point::new(placed.start(self.font_size), 0);
            Rect::new(start, Size::new(line_width(placed.line, self.font_size), 0))
        };
        let across = Rect::around(self.lines().map(covered)).unwrap_or(self.area);
        let width = across.width.max(width);
        Rect { x: across.centre().x - width / 2, y: self.top(), width, height }
    }

    /// Its lines that are not blank.
    pub(crate) fn lines(&self) -> impl Iterator<Item = PlacedLine<'_>> {
        let placed = self.text.lines.iter().scan(self.top(), |top, line| {
            let size = line_font_size(line, self.font_size);
            // The middle of the font's ascent and descent lies 0.35 em above the baseline.
            let baseline = *top + line_height(size) / 2 + size * 35 / 100;
            *top += line_height(size);
            Some(PlacedLine { line, anchor: Point::new(self.area.x + share(line.align, self.area.width), baseline) })
        });
        placed.filter(|placed| placed.line.runs.iter().any(|run| !run.text.trim().is_empty()))
    }

    /// The runs of those lines, each with the left end of its baseline.
    pub(crate) fn placed_runs(&self) -> impl Iterator<Item = (&Run, Point)> {
        self.lines().flat_map(move |placed| {
            placed.line.runs.iter().scan(placed.start(self.font_size), move |x, run| {
                let start = Point::new(*x, placed.anchor.y + self.drop_of(run));
                *x += run_width(&run.text, &run.format, self.font_size);
                Some((run, start))
            })
        })
    }

    pub(crate) fn colour_of(&self, run: &Run) -> Colour {
        given(&run.format.colour).unwrap_or(self.colour)
    }

    pub(crate) fn size_of(&self, run: &Run) -> Coord {
        run_font_size(&run.format, self.font_size)
    }

    /// How far `run` lies below the baseline.
    pub(crate) fn drop_of(&self, run: &Run) -> Coord {
        run.format.script.map_or(0, |script| self.size_of(run) * if script == Script::Sub { 2 } else { -4 } / 10)
    }

    fn top(&self) -> Coord {
        self.area.y + share(self.text.vertical, self.area.height - height(&self.text, self.font_size))
    }
}

impl PlacedLine<'_> {
    /// Its left end.
    fn start(&self, font_size: Coord) -> Coord {
        self.anchor.x - share(self.line.align, line_width(self.line, font_size))
    }
}

/// The part of `slack` that lies before something aligned so.
fn share(align: Align, slack: Coord) -> Coord {
    match align {
        Align::Start => 0,
        Align::Centre => slack / 2,
        Align::End => slack,
    }
}

/// `text` without control characters, unsafe links, unreadable colours and absurd sizes.
fn presentable(mut text: RichText, backdrop: Backdrop) -> RichText {
    for Run { text, format, .. } in text.runs_mut() {
        if text.contains(char::is_control) {
            *text = text.trim_end_matches('\r').replace('\t', TAB).replace(char::is_control, " ");
        }
        format.link = format.link.as_deref().and_then(safe_link).map(String::from);
        format.underline |= format.link.is_some();
        let colour = given(&format.colour).or(format.link.as_ref().map(|_| backdrop.link_colour()));
        format.colour = colour.map(|colour| backdrop.text_colour(Some(colour)).hex_with_alpha());
        format.font_size = format.font_size.map(|size| size.clamp(TINY, HUGE));
    }
    text
}

fn smallest_size(text: &RichText, font_size: Coord) -> Coord {
    text.runs().map(|run| run.format.font_size.unwrap_or(font_size)).min().unwrap_or(font_size)
}

fn height(text: &RichText, font_size: Coord) -> Coord {
    text.lines.iter().map(|line| line_height(line_font_size(line, font_size))).sum()
}

fn fits(text: &RichText, room: Size, font_size: Coord) -> bool {
    // The text needs its ascent and descent, but no leading around it.
    height(text, font_size) - font_size / 12 <= room.height
        && text.lines.iter().all(|line| line_width(line, font_size) <= room.width)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(text: &str, width: Coord, height: Coord) -> Caption {
        let area = Rect::new(Point::default(), Size::new(width * PX, height * PX));
        Caption::fitted(RichText::plain(text), area, 12 * PX, None, Backdrop::page(Colour::opaque(0xffffff))).unwrap()
    }

    #[test]
    fn text_that_fits_is_left_alone() {
        let caption = fitted("New York\nNY", 100, 38);
        assert_eq!((caption.text.to_plain(), caption.font_size), ("New York\nNY".into(), 12 * PX));
    }

    #[test]
    fn text_is_wrapped_before_it_shrinks() {
        let caption = fitted("Salt Lake City", 60, 38);
        assert_eq!((caption.text.to_plain(), caption.font_size), ("Salt Lake\nCity".into(), 12 * PX));
    }

    #[test]
    fn a_long_word_shrinks_whole_while_it_is_legible() {
        let caption = fitted("Indianapolis", 50, 38);
        assert_eq!(caption.text.to_plain(), "Indianapolis");
        assert!((LEGIBLE..9 * PX).contains(&caption.font_size) && !caption.is_illegible);
    }

    #[test]
    fn any_text_ends_up_inside_and_complete() {
        for text in ["東京都千代田区丸の内一丁目", &"x".repeat(500), &"many words ".repeat(60), "a\n\n\n\n\nb"]
        {
            for (width, height) in [(4, 4), (30, 30), (200, 10), (10, 200)] {
                let caption = fitted(text, width, height);
                assert!(measure_rich(&caption.text, caption.font_size).width <= width * PX, "{caption:?}");
                let rows = caption.font_size * 3 / 4..=height * PX - caption.font_size / 5;
                assert!(caption.lines().all(|placed| rows.contains(&placed.anchor.y)), "{caption:?}");
                assert_eq!(caption.text.to_plain().replace([' ', '\n'], ""), text.replace([' ', '\n'], ""));
            }
        }
    }
}
