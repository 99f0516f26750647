//! The escapes in DOT's labels, and record labels.

use orthopipe_schemas::{Align, Axis, RichText, Run, TextFormat, TextLine};

use crate::read::cells::{Cell, MAX_NESTING};
use crate::read::cursor::Cursor;
use crate::read::error::{Offset, Parsed};
use crate::read::{limits, markup};

/// What `\N`, `\G` and the like stand for in one element's labels.
#[derive(Clone, Copy)]
pub(super) struct Names<'a>(pub(super) &'a [(char, &'a str)]);

impl Names<'_> {
    /// The most bytes that `label` can grow to.
    pub(super) fn bound(self, label: &str) -> usize {
        label.len() + label.matches('\\').count() * self.0.iter().map(|(_, name)| name.len()).max().unwrap_or(0)
    }

    /// `label` with the names put in. Other escapes stay.
    pub(super) fn substitute(self, label: &str) -> String {
        replace_escapes(label, |escaped, text| match self.0.iter().find(|(letter, _)| *letter == escaped) {
            Some((_, name)) => text.push_str(name),
            None => text.extend(['\\', escaped]),
        })
    }

    /// The text that `label` shows. The escape that ends a line aligns it.
    pub(super) fn text(self, label: &str, format: &TextFormat) -> RichText {
        let (mut lines, mut line) = (Vec::new(), String::new());
        let ended = |line: &str, align| {
            TextLine::new([Run::new(markup::unescape(line).replace('\n', " "), format.clone())], align)
        };
        let label = self.substitute(label);
        let mut characters = label.chars();
        while let Some(character) = characters.next() {
            let align = match (character, (character == '\\').then(|| characters.next()).flatten()) {
                ('\n', _) | (_, Some('n')) => Align::Centre,
                (_, Some('l')) => Align::Start,
                (_, Some('r')) => Align::End,
                (plain, escaped) => {
                    line.push(escaped.unwrap_or(plain));
                    continue;
                }
            };
            lines.push(ended(&std::mem::take(&mut line), align));
        }
        lines.extend((!line.is_empty()).then(|| ended(&line, Align::Centre)));
        RichText::new(lines)
    }

    /// The fields of a record whose outermost ones run along `axis`; `None` if its brackets do not match.
    pub(super) fn record(self, label: &str, format: &TextFormat, axis: Axis, at: Offset) -> Parsed<Option<Cell>> {
        record(label, axis, at, &|cursor| self.field(cursor, format))
    }

    fn field(self, cursor: &mut Cursor<'_>, format: &TextFormat) -> Option<Cell> {
        let mut cell = Cell::default();
        let mut label = take_plain(cursor);
        if cursor.eat("<") {
            cell.ports.push(self.text(take_plain(cursor).trim(), format).to_plain());
            cursor.eat(">").then_some(())?;
            label += &take_plain(cursor);
        }
        cell.text = self.text(label.trim_ascii(), format);
        for line in &mut cell.text.lines {
            let plain = line.to_plain();
            let kept = if line.align == Align::Start { plain.trim_ascii_end() } else { plain.trim_ascii() };
            *line = TextLine::new([Run::new(kept.replace('\u{A0}', " "), format.clone())], line.align);
        }
        Some(cell)
    }
}

/// Reads one field of a record; `None` if it is malformed.
type FieldReader<'f> = &'f dyn Fn(&mut Cursor<'_>) -> Option<Cell>;

/// The record that the braces and bars of `label` make of its fields; `None` if they do not match.
pub(super) fn record(label: &str, axis: Axis, at: Offset, field: FieldReader<'_>) -> Parsed<Option<Cell>> {
    let mut cursor = Cursor::new(label);
    Ok(fields(&mut cursor, axis, 0, at, field)?.filter(|_| cursor.peek().is_none()))
}

fn fields(
    cursor: &mut Cursor<'_>,
    axis: Axis,
    depth: usize,
    at: Offset,
    field: FieldReader<'_>,
) -> Parsed<Option<Cell>> {
    limits::at_most(MAX_NESTING, depth, "levels of nesting in a record", at)?;
    let mut record = Cell::default();
    while record.parts.is_empty() || cursor.eat("|") {
        cursor.take_while(char::is_whitespace);
        let part = if cursor.eat("{") {
            fields(cursor, axis.other(), depth + 1, at, field)?.filter(|_| cursor.eat("}"))
        } else {
            field(cursor)
        };
        let Some(part) = part else { return Ok(None) };
        cursor.take_while(char::is_whitespace);
        record.append(part, axis);
    }
    Ok(Some(record))
}

/// The text up to the next sign of a record's structure. A run of white space is one space, unless it indents a line.
fn take_plain(cursor: &mut Cursor<'_>) -> String {
    let (mut text, mut indents) = (String::new(), false);
    while let Some(character) = cursor.peek().filter(|c| !"{}|<>".contains(*c)) {
        cursor.bump();
        indents &= character == ' ';
        match character {
            '\\' => match cursor.bump() {
                Some(' ') => text.push('\u{A0}'),
                escaped => {
                    text.extend(['\\'].into_iter().chain(escaped));
                    indents = escaped == Some('l');
                }
            },
            '\n' if text.ends_with("\\l") => drop(cursor.take_while(char::is_whitespace)),
            ' ' | '\t' | '\n' if text.ends_with(' ') && !indents => {}
            '\t' | '\n' => text.push(' '),
            _ => text.push(character),
        }
    }
    text
}

fn replace_escapes(label: &str, replace: impl Fn(char, &mut String)) -> String {
    let mut text = String::with_capacity(label.len());
    let mut characters = label.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            Some(escaped) => replace(escaped, &mut text),
            None => text.push(character),
        }
    }
    text
}
