//! Splits an edge list into rows of cells, whatever separates them.
//!
//! Postcondition: cells are trimmed and unquoted; no row is blank or a comment, or ends in an empty cell.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::arrows;
use super::separator::{Separator, masked};
use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Offset, Parsed};
use crate::read::limits::{MAX_EDGES, MAX_NODES, at_most};

pub(super) struct Cell<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) at: Offset,
    pub(super) is_quoted: bool,
    /// Whether the separator before it points left, and whether right. All but arrows point right.
    pub(super) heads: [bool; 2],
}

pub(super) struct Row<'a> {
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) follows_blank: bool,
}

impl Row<'_> {
    pub(super) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.text.is_empty()).count()
    }
}

/// The rows, and what separates their cells.
pub(super) fn split(text: &str) -> Parsed<(Vec<Row<'_>>, Separator<'_>)> {
    let mut cursor = Cursor::new(text);
    let declared = if cursor.eat("sep=") { Some(cursor.take_line()).filter(|sign| !sign.is_empty()) } else { None };
    let separator = declared.map_or_else(|| Separator::guess(cursor.rest()), Separator::Sign);
    let stops = if separator == Separator::Arrows { arrows::stops(&masked(text)) } else { Vec::new() };
    let mut splitter = Splitter { cursor, separator, stops };
    let (mut rows, mut follows_blank) = (Vec::new(), false);
    while splitter.cursor.peek().is_some() {
        let mut ahead = splitter.cursor;
        let starts_line = !ahead.since(0).ends_with(';');
        if starts_line && is_passed_over(ahead.take_line(), separator) {
            splitter.cursor = ahead;
            continue;
        }
        at_most(MAX_EDGES + MAX_NODES, rows.len(), "rows", splitter.cursor.at())?;
        let mut cells = splitter.row()?;
        while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        let is_blank = cells.is_empty();
        if !is_blank {
            rows.push(Row { cells, follows_blank });
        }
        follows_blank = is_blank && starts_line;
    }
    Ok((rows, separator))
}

/// Whether `line` is a comment, or the rule under the header of a Markdown table.
fn is_passed_over(line: &str, separator: Separator<'_>) -> bool {
    let is_rule = || line.contains("--") && line.chars().all(|sign| "|-:+ ".contains(sign));
    separator.is_comment(line) || (separator == Separator::Sign("|") && is_rule())
}

struct Splitter<'a> {
    cursor: Cursor<'a>,
    separator: Separator<'a>,
    /// Where the cells of a list of arrows end.
    stops: Vec<Range<usize>>,
}

impl<'a> Splitter<'a> {
    /// The sign or arrow that comes next, if one does.
    fn stop(&self) -> Option<&'a str> {
        match self.separator {
            Separator::Spaces => None,
            Separator::Sign(sign) => self.cursor.rest().starts_with(sign).then_some(sign),
            Separator::Arrows => {
                let found = self.stops.binary_search_by_key(&self.cursor.at(), |stop| stop.start).ok()?;
                Some(&self.cursor.rest()[..self.stops[found].len()])
            }
        }
    }

    /// Passes the `wanted` characters that come next, but neither a stop nor the end of the line.
    fn pass(&mut self, wanted: impl Fn(char) -> bool) {
        while self.stop().is_none() && self.cursor.peek().is_some_and(|next| next != '\n' && wanted(next)) {
            self.cursor.bump();
        }
    }

    fn row(&mut self) -> Parsed<Vec<Cell<'a>>> {
        let (mut cells, mut heads) = (Vec::new(), [false, true]);
        loop {
            self.pass(char::is_whitespace);
            if self.separator == Separator::Spaces && cells.len() >= 2 && self.cursor.rest().starts_with("# ") {
                self.pass(|_| true);
            }
            cells.push(self.cell(cells.len(), heads)?);
            let stop = self.stop().unwrap_or_default();
            let is_between_arrows = self.separator == Separator::Arrows;
            if matches!(self.cursor.peek(), None | Some('\n')) || (is_between_arrows && stop == ";") {
                self.cursor.bump();
                return Ok(cells);
            }
            self.cursor.eat(stop);
            heads = if is_between_arrows { arrows::heads(stop) } else { heads };
        }
    }

    fn cell(&mut self, column: usize, heads: [bool; 2]) -> Parsed<Cell<'a>> {
        let (at, rest) = (self.cursor.at(), self.cursor.rest());
        let (is_quoted, is_spaced) = (rest.starts_with('"'), self.separator == Separator::Spaces);
        let mut text = if is_quoted { quoted(&mut self.cursor)? } else { Cow::Borrowed("") };
        let start = self.cursor.at();
        // networkx's dictionary takes the rest of the line, whatever separators it holds.
        if column >= 2 && rest.starts_with(if is_spaced { "{" } else { "{'" }) {
            self.cursor.take_while(|next| next != '\n');
        }
        self.pass(|next| !is_spaced || !next.is_whitespace());
        text += self.cursor.since(start).trim_end();
        if !text.is_ascii() {
            // Names that look alike must be one node.
            text = text.nfc().map(|c| if c == '\u{A0}' { ' ' } else { c }).collect();
        }
        Ok(Cell { text, at, is_quoted, heads })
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
