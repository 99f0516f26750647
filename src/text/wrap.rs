//! Breaks lines where Unicode's rules allow.

use std::ops::Range;

use orthopipe_schemas::{Coord, RichText, TextFormat, TextLine};
use unicode_linebreak::linebreaks;
use unicode_segmentation::UnicodeSegmentation;

use super::{line_width, run_width};

/// `text` in lines of at most `width`. A word that is wider stays whole, on a line of its own.
pub(crate) fn wrap(text: &RichText, font_size: Coord, width: Coord) -> RichText {
    wrapped(text, font_size, width, false)
}

/// Likewise, but a word that is wider is broken between its letters.
pub(crate) fn wrap_anywhere(text: &RichText, font_size: Coord, width: Coord) -> RichText {
    wrapped(text, font_size, width, true)
}

fn wrapped(text: &RichText, font_size: Coord, width: Coord, breaks_words: bool) -> RichText {
    let mut result = RichText::default();
    result.vertical = text.vertical;
    for line in &text.lines {
        if line_width(line, font_size) <= width {
            result.lines.push(line.clone());
        } else {
            result.lines.extend(Paragraph::new(line, font_size).lines(width, breaks_words));
        }
    }
    result
}

/// A line that is too long, addressed by the bytes of its plain text.
struct Paragraph<'a> {
    line: &'a TextLine,
    plain: String,
    /// Where each run ends.
    ends: Vec<usize>,
    font_size: Coord,
}

impl<'a> Paragraph<'a> {
    fn new(line: &'a TextLine, font_size: Coord) -> Paragraph<'a> {
        let ends = line.runs.iter().scan(0, |end, run| {
            *end += run.text.len();
            Some(*end)
        });
        Paragraph { line, plain: line.to_plain(), ends: ends.collect(), font_size }
    }

    /// The parts of the runs that lie in `range`.
    fn pieces(&self, range: Range<usize>) -> impl Iterator<Item = (&str, &TextFormat)> {
        let first = self.ends.partition_point(|&end| end <= range.start);
        self.line.runs[first..].iter().zip(&self.ends[first..]).map_while(move |(run, &end)| {
            let (from, to) = (range.start.max(end - run.text.len()), range.end.min(end));
            (from <= to).then(|| (&self.plain[from..to], &run.format))
        })
    }

    fn width(&self, range: Range<usize>) -> Coord {
        self.pieces(range).map(|(text, format)| run_width(text, format, self.font_size)).fold(0, Coord::saturating_add)
    }

    fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        range.start..range.start + self.plain[range].trim_end().len()
    }

    fn lines(&self, width: Coord, breaks_words: bool) -> Vec<TextLine> {
        let margin = self.plain.len() - self.plain.trim_start_matches([' ', '\t']).len();
        // Indentation that leaves next to no room is given up.
        let indent = if self.width(0..margin) <= width / 2 { 0..margin } else { 0..0 };
        let room = width - self.width(indent.clone());
        let mut breaks = vec![margin];
        for (end, _) in linebreaks(&self.plain).filter(|&(end, _)| end > margin) {
            let word = self.trimmed(breaks[breaks.len() - 1]..end);
            if breaks_words && self.width(word.clone()) > room {
                breaks.extend(self.plain[word.clone()].grapheme_indices(true).skip(1).map(|(at, _)| word.start + at));
            }
            breaks.push(end);
        }
        let (mut starts, mut filled) = (vec![margin], 0);
        for word in breaks.windows(2).map(|pair| pair[0]..pair[1]) {
            let ink = self.width(self.trimmed(word.clone()));
            if ink > 0 && filled > 0 && ink > room - filled {
                starts.push(word.start);
                filled = 0;
            }
            filled = self.width(word).saturating_add(filled);
        }
        starts.push(self.plain.len());
        let line = |ends: &[usize]| {
            let mut line = TextLine::new([], self.line.align);
            let pieces = self.pieces(indent.clone()).chain(self.pieces(self.trimmed(ends[0]..ends[1])));
            pieces.for_each(|(text, format)| line.push(text, format));
            line
        };
        starts.windows(2).map(line).collect()
    }
}

#[cfg(test)]
mod tests {
    use orthopipe_schemas::{Align, PX, Run};

    use super::*;
    use crate::text::FONT_SIZE;

    fn lines(text: &str, width: Coord) -> String {
        wrap(&RichText::plain(text), FONT_SIZE, width * PX).to_plain()
    }

    #[test]
    fn lines_break_by_the_rules_of_unicode() {
        assert_eq!(lines("Salt Lake City", 60), "Salt Lake\nCity");
        assert_eq!(lines("about 10\u{a0}km (by road)", 60), "about\n10\u{a0}km\n(by road)");
        assert_eq!(lines("東京都、大阪", 36), "東京\n都、大\n阪");
    }

    #[test]
    fn a_long_word_is_broken_only_on_request() {
        assert_eq!(lines("a Indianapolis b", 40), "a\nIndianapolis\nb");
        assert_eq!(wrap_anywhere(&RichText::plain("Indianapolis"), FONT_SIZE, 40 * PX).to_plain(), "Indian\napolis");
    }

    #[test]
    fn wrapped_lines_keep_their_indentation_alignment_and_formats() {
        let (plain, mut bold) = (TextFormat::default(), TextFormat::default());
        bold.bold = true;
        let line = |runs: [(&str, &TextFormat); 2]| {
            TextLine::new(runs.map(|(text, format)| Run::new(text, format.clone())), Align::Start)
        };
        let text = RichText::new([line([("  one ", &plain), ("two three", &bold)])]);
        let expected = [line([("  one ", &plain), ("two", &bold)]), line([("  ", &plain), ("three", &bold)])];
        assert_eq!(wrap(&text, FONT_SIZE, 70 * PX).lines, expected);
    }
}
