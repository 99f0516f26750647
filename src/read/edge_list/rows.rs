//! Splits an edge list into rows of cells, whatever separates them.
//!
//! Postcondition: cells are trimmed and unquoted; no row is blank or a comment, or ends in an empty cell.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Offset, Parsed};
use crate::read::limits::{MAX_EDGES, MAX_NODES, at_most};

/// In the order in which they win a tie: a comma may well be a decimal comma.
const DELIMITERS: [&str; 4] = ["\t", ";", ",", "|"];
/// These win a tie with those, since names hold commas far more often than arrows.
pub(super) const ARROWS: [&str; 4] = ["-->", "->", "→", " -- "];
/// What a row of a list of arrows may have in place of the usual one. Each comes before those that are part of it.
const ROW_ARROWS: [&str; 10] = ["<-->", "<->", "-->", "->", "→", "↔", "<--", " <- ", "←", " -- "];

pub(super) struct Cell<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) at: Offset,
    pub(super) is_quoted: bool,
}

pub(super) struct Row<'a> {
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) follows_blank: bool,
    /// Whether its edges have an arrowhead at their source, and at their target.
    pub(super) heads: [bool; 2],
}

impl Row<'_> {
    pub(super) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.text.is_empty()).count()
    }
}

/// The rows, and their delimiter; `None` for white space.
pub(super) fn split(text: &str) -> Parsed<(Vec<Row<'_>>, Option<&str>)> {
    let mut cursor = Cursor::new(text);
    let declared = if cursor.eat("sep=") { Some(cursor.take_line()).filter(|sign| !sign.is_empty()) } else { None };
    let delimiter = declared.or_else(|| guess_delimiter(cursor.rest()));
    let (mut rows, mut follows_blank) = (Vec::new(), false);
    while cursor.peek().is_some() {
        let mut ahead = cursor;
        let line = ahead.take_line();
        if is_comment(line, delimiter) {
            cursor = ahead;
            continue;
        }
        at_most(MAX_EDGES + MAX_NODES, rows.len(), "rows", cursor.at())?;
        let arrow = delimiter.filter(|sign| ARROWS.contains(sign)).and_then(|usual| arrow_in(line, usual));
        let mut cells = row(&mut cursor, arrow.or(delimiter))?;
        let mut heads = arrow.map_or([false, delimiter != Some(" -- ")], heads_of);
        if heads == [true, false] {
            cells.reverse();
            heads.reverse();
        }
        while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        let is_blank = cells.is_empty();
        if !is_blank {
            rows.push(Row { cells, follows_blank, heads });
        }
        follows_blank = is_blank;
    }
    Ok((rows, delimiter))
}

/// The arrow outside the quotes of `line`. Beside the `usual` one, any other is part of a name.
fn arrow_in(line: &str, usual: &str) -> Option<&'static str> {
    let is_held = |arrow: &&str| line.split('"').step_by(2).any(|unquoted| unquoted.contains(*arrow));
    let held = || ROW_ARROWS.into_iter().filter(is_held);
    held().find(|arrow| arrow.contains(usual)).or_else(|| held().next())
}

/// Whether `arrow` points left, and whether right.
fn heads_of(arrow: &str) -> [bool; 2] {
    [arrow.contains(['<', '←', '↔']), arrow.contains(['>', '→', '↔'])]
}

/// Between delimiters, `#1` is a name; `# note` is a comment anywhere.
fn is_comment(line: &str, delimiter: Option<&str>) -> bool {
    let rest = line.trim_start().strip_prefix(['#', '%']).or_else(|| line.strip_prefix("//"));
    rest.is_some_and(|rest| rest.starts_with([' ', '#', '%']) || delimiter.is_none_or(|sign| !rest.contains(sign)))
}

/// The delimiter that most of the first lines hold outside quotes, if half of them do.
fn guess_delimiter(text: &str) -> Option<&'static str> {
    let start = &text[..text.floor_char_boundary(1 << 16)];
    let unquoted = start.split('"').step_by(2).collect::<Vec<_>>().join("_");
    // networkx ends each line with a dictionary.
    let lines = unquoted.lines().map(|line| line.split(" {").next().unwrap_or(line).trim_matches(' '));
    let lines: Vec<&str> = lines.filter(|line| !line.trim().is_empty() && !is_comment(line, Some(""))).collect();
    let holding = |sign: &str| lines.iter().filter(|line| line.trim_end().contains(sign)).count();
    let (sign, arrow) = (most_held(DELIMITERS, holding), most_held(ARROWS, holding));
    // In `a,b,a -> b` the arrow is part of a label.
    let is_in_label = |line: &&str| line.split(arrow).next().is_some_and(|head| head.matches(sign).count() >= 2);
    let arrow_wins =
        holding(arrow) > holding(sign) || (holding(arrow) == holding(sign) && !lines.iter().all(is_in_label));
    let best = if arrow_wins { arrow } else { sign };
    let single_words = lines.iter().filter(|line| !line.contains(best) && !line.contains(' ')).count();
    (holding(best) > 0 && 2 * holding(best) + single_words >= lines.len()).then_some(best)
}

/// The first of `signs` that the most lines hold.
fn most_held(signs: [&'static str; 4], holding: impl Fn(&str) -> usize) -> &'static str {
    signs.into_iter().rev().max_by_key(|sign| holding(sign)).unwrap_or(signs[0])
}

fn row<'a>(cursor: &mut Cursor<'a>, delimiter: Option<&str>) -> Parsed<Vec<Cell<'a>>> {
    let is_at_delimiter = |cursor: &Cursor<'_>| delimiter.is_some_and(|sign| cursor.rest().starts_with(sign));
    let is_at_line_end = |cursor: &Cursor<'_>| matches!(cursor.peek(), None | Some('\n'));
    let mut cells = Vec::new();
    loop {
        while !is_at_delimiter(cursor) && !is_at_line_end(cursor) && cursor.peek().is_some_and(char::is_whitespace) {
            cursor.bump();
        }
        let at = cursor.at();
        let is_quoted = cursor.peek() == Some('"');
        let mut text = if is_quoted { quoted(cursor)? } else { Cow::Borrowed("") };
        let start = cursor.at();
        if delimiter.is_none() {
            let is_dictionary = cells.len() >= 2 && cursor.peek() == Some('{');
            cursor.take_while(|c| c != '\n' && (is_dictionary || !c.is_whitespace()));
        }
        while delimiter.is_some() && !is_at_delimiter(cursor) && !is_at_line_end(cursor) {
            cursor.bump();
        }
        text += cursor.since(start).trim_end();
        if !text.is_ascii() {
            // Names that look alike must be one node.
            text = text.nfc().map(|c| if c == '\u{A0}' { ' ' } else { c }).collect();
        }
        cells.push(Cell { text, at, is_quoted });
        if is_at_line_end(cursor) {
            cursor.bump();
            return Ok(cells);
        }
        cursor.eat(delimiter.unwrap_or_default());
    }
}

/// A cell in quotes, in which a quote is doubled.
fn quoted<'a>(cursor: &mut Cursor<'a>) -> Parsed<Cow<'a, str>> {
    let at = cursor.at();
    while cursor.eat("\"") {
        cursor.take_until("\"").ok_or_else(|| Fault::at(at, "this quote is never closed"))?;
    }
    let whole = cursor.since(at);
    let text = whole[1..whole.len() - 1].trim();
    Ok(if text.contains('"') { text.replace("\"\"", "\"").into() } else { text.into() })
}
