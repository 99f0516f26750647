//! GML's lists of keys and values to a [`Value`].

use super::{Data, Value};
use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Parsed};
use crate::read::{limits, markup};

pub(in crate::read) fn parse(text: &str) -> Parsed<Value<'_>> {
    Ok(Value { at: 0, data: members(&mut Cursor::new(text), 0)? })
}

/// The pairs up to the closing bracket or, at the top, the end of the file.
fn members<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Parsed<Data<'a>> {
    limits::nesting(depth, cursor.at())?;
    let mut pairs = Vec::new();
    loop {
        cursor.skip_blanks_and_comments()?;
        if if depth == 0 { cursor.peek().is_none() } else { cursor.eat("]") } {
            pairs.shrink_to_fit();
            return Ok(Data::Map(pairs));
        }
        let key = cursor.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-'));
        if key.is_empty() {
            return Err(cursor.expected(if depth == 0 { "a key" } else { "a key or `]`" }));
        }
        cursor.skip_blanks_and_comments()?;
        let at = cursor.at();
        let data = if cursor.eat("[") {
            members(cursor, depth + 1)?
        } else if cursor.eat("\"") {
            let text = cursor.take_until("\"").ok_or_else(|| Fault::at(at, "this string is never closed"))?;
            Data::Text(markup::unescape(text))
        } else {
            let word =
                Some(cursor.take_while(|c| !c.is_whitespace() && c != ']' && c != '#')).filter(|word| !word.is_empty());
            Data::Word(word.ok_or_else(|| cursor.expected("a value"))?)
        };
        pairs.push((key.into(), Value { at, data }));
    }
}
