//! The escapes in DOT's labels, and record labels.

use orthopipe_schemas::Axis;

use super::cells::{Cell, MAX_NESTING};
use crate::read::cursor::Cursor;
use crate::read::markup;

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

    /// The text that `label` shows.
    pub(super) fn text(self, label: &str) -> String {
        let text = replace_escapes(&self.substitute(label), |escaped, text| {
            text.push(if matches!(escaped, 'n' | 'l' | 'r') { '\n' } else { escaped });
        });
        markup::unescape(text.strip_suffix('\n').unwrap_or(&text)).into_owned()
    }

    /// The fields of a record whose outermost ones run along `axis`; `None` if its braces do not match.
    pub(super) fn record(self, label: &str, axis: Axis) -> Option<Cell> {
        let mut cursor = Cursor::new(label);
        self.fields(&mut cursor, axis, 0).filter(|_| cursor.peek().is_none())
    }

    fn fields(self, cursor: &mut Cursor<'_>, axis: Axis, depth: usize) -> Option<Cell> {
        let mut record = Cell::default();
        while record.parts.is_empty() || cursor.eat("|") {
            cursor.take_while(char::is_whitespace);
            let field = if depth < MAX_NESTING && cursor.eat("{") {
                let inner = self.fields(cursor, axis.other(), depth + 1).filter(|_| cursor.eat("}"))?;
                cursor.take_while(char::is_whitespace);
                inner
            } else {
                self.field(cursor)?
            };
            let mut place = [0..1, 0..1];
            place[axis as usize] = record.parts.len()..record.parts.len() + 1;
            record.parts.push((place, field));
        }
        Some(record)
    }

    fn field(self, cursor: &mut Cursor<'_>) -> Option<Cell> {
        let mut cell = Cell::default();
        let mut label = take_plain(cursor);
        if cursor.eat("<") {
            cell.ports.push(self.text(take_plain(cursor).trim()));
            cursor.eat(">").then_some(())?;
            label += &take_plain(cursor);
        }
        let lines: Vec<String> = self.text(label.trim()).split('\n').map(|line| line.trim().into()).collect();
        cell.text = lines.join("\n");
        Some(cell)
    }
}

/// The text up to the next sign of a record's structure, with runs of white space as one space.
fn take_plain(cursor: &mut Cursor<'_>) -> String {
    let mut text = String::new();
    while let Some(character) = cursor.peek().filter(|c| !"{}|<>".contains(*c)) {
        cursor.bump();
        match character {
            '\\' => match cursor.bump() {
                Some(' ') => text.push('\u{A0}'),
                escaped => text.extend(['\\'].into_iter().chain(escaped)),
            },
            ' ' | '\t' | '\n' if text.ends_with(' ') => {}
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
