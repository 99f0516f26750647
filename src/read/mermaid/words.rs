//! Ids, directions and strings.

use orthopipe_schemas::Direction;

use super::links;
use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Parsed};

pub(super) fn direction(word: &str) -> Option<Direction> {
    match &*word.to_uppercase() {
        "TB" | "TD" | "V" | "BR" => Some(Direction::Down),
        "BT" | "^" => Some(Direction::Up),
        "LR" | ">" => Some(Direction::Right),
        "RL" | "<" => Some(Direction::Left),
        _ => None,
    }
}

/// Whether `rest` starts with a character of the words that ids are made of.
fn continues_word(rest: &str) -> bool {
    match rest.as_bytes() {
        [b'-', next, ..] => !b">-.".contains(next),
        [b'%', b'%', rest @ ..] => rest.first().is_some_and(u8::is_ascii_alphanumeric),
        [] => false,
        [first, ..] => first.is_ascii_alphanumeric() || b"!\"#$%&'*+.`?\\_/".contains(first),
    }
}

/// An id; empty if none follows. A link can start only between its pieces, so `box--x` leaves the `x` to `box`.
pub(super) fn id<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let start = cursor.at();
    while let Some(first) = cursor.peek() {
        let (rest, is_first) = (cursor.rest(), cursor.at() == start);
        let is_link = links::starts(*cursor) && !(is_first && first.is_alphabetic());
        let is_separator = first == '&' && rest[1..].starts_with(char::is_whitespace) && is_first;
        match first {
            _ if is_link || is_separator || first == '"' || rest.starts_with(":::") => break,
            '0'..='9' => drop(cursor.take_while(|c| c.is_ascii_digit())),
            ':' | ',' | '#' | '&' | '*' => drop(cursor.bump()),
            _ if continues_word(rest) => {
                while continues_word(cursor.rest()) {
                    cursor.bump();
                }
            }
            _ if !first.is_ascii() && !first.is_whitespace() => drop(cursor.bump()),
            _ => break,
        }
    }
    cursor.since(start)
}

/// Passes spaces and a string in quotes, if one follows. The quotes of a tag's attributes do not end it.
pub(super) fn skip_string(cursor: &mut Cursor<'_>) -> Parsed<()> {
    cursor.skip_spaces();
    let at = cursor.at();
    if cursor.eat("\"") {
        while !cursor.eat("\"") {
            if !skip_tag(cursor) && cursor.bump().is_none() {
                return Err(Fault::at(at, "this string is never closed"));
            }
        }
    }
    Ok(())
}

/// Passes a tag such as `<a href="x">`, if one follows.
pub(super) fn skip_tag(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    if !ahead.eat("<") || ahead.take_while(|c| c.is_ascii_alphanumeric()).is_empty() {
        return false;
    }
    let attributes = ahead.take_while(|c| !"<>\n".contains(c));
    let is_tag = ahead.eat(">")
        && attributes.contains("=\"")
        && attributes.matches('"').count() == 2 * attributes.matches("=\"").count();
    if is_tag {
        *cursor = ahead;
    }
    is_tag
}

/// Passes the rest of an entity such as `#35;`, if that follows.
pub(super) fn skip_entity(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    let is_entity = !ahead.take_while(|c| c.is_ascii_alphanumeric()).is_empty() && ahead.eat(";");
    if is_entity {
        *cursor = ahead;
    }
    is_entity
}

/// The text up to the end of the statement, or to one of `stops`. Strings and entities such as `#35;` end none.
pub(super) fn rest_of_statement<'a>(cursor: &mut Cursor<'a>, stops: &str) -> Parsed<&'a str> {
    let start = cursor.at();
    while let Some(next) = cursor.peek().filter(|&c| c != '\n' && c != ';' && !stops.contains(c)) {
        match next {
            '%' if cursor.rest().starts_with("%%") => break,
            '"' => skip_string(cursor)?,
            '#' | '&' => {
                cursor.bump();
                skip_entity(cursor);
            }
            _ => drop(cursor.bump()),
        }
    }
    Ok(cursor.since(start).trim())
}
