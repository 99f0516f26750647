//! JSON to a [`Value`] and back.
//!
//! Unlike `serde_json`, this keeps each value's place for messages, and takes what graph files hold in practice:
//! Python's `NaN`, `True` and `None`, and the comments, bare keys, single quotes and trailing commas of ELK's
//! examples.

use std::borrow::Cow;

use super::{Data, Value};
use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Parsed};
use crate::read::limits;

/// The deepest field that is kept as JSON text; `serde_json` must be able to read it again.
const MAX_KEPT_NESTING: usize = 100;

pub(in crate::read) fn parse(text: &str) -> Parsed<Value<'_>> {
    let mut cursor = Cursor::new(text);
    let root = value(&mut cursor, 0)?;
    cursor.skip_blanks_and_comments()?;
    if cursor.peek().is_some() { Err(cursor.expected("the end of the file")) } else { Ok(root) }
}

fn value<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Parsed<Value<'a>> {
    cursor.skip_blanks_and_comments()?;
    let at = cursor.at();
    limits::nesting(depth, at)?;
    let data = match cursor.peek() {
        Some('{') => Data::Map(sequence(cursor, "}", |cursor| Ok((key(cursor)?, value(cursor, depth + 1)?)))?),
        Some('[') => Data::List(sequence(cursor, "]", |cursor| value(cursor, depth + 1))?),
        Some('"' | '\'') => Data::Text(string(cursor)?),
        _ => {
            let start = *cursor;
            match word(cursor) {
                "null" | "None" => Data::Null,
                "True" => Data::Word("true"),
                "False" => Data::Word("false"),
                word if matches!(word, "true" | "false") || word.parse::<f64>().is_ok() => Data::Word(word),
                _ => return Err(start.expected("a JSON value")),
            }
        }
    };
    Ok(Value { at, data })
}

fn sequence<'a, T>(
    cursor: &mut Cursor<'a>,
    close: &str,
    mut item: impl FnMut(&mut Cursor<'a>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    cursor.bump();
    let mut items = Vec::new();
    loop {
        cursor.skip_blanks_and_comments()?;
        if cursor.eat(close) {
            items.shrink_to_fit();
            return Ok(items);
        }
        items.push(item(cursor)?);
        cursor.skip_blanks_and_comments()?;
        if !cursor.eat(",") && !cursor.rest().starts_with(close) {
            return Err(cursor.expected(&format!("`,` or `{close}`")));
        }
    }
}

fn key<'a>(cursor: &mut Cursor<'a>) -> Parsed<Cow<'a, str>> {
    let key = match cursor.peek() {
        Some('"' | '\'') => string(cursor)?,
        _ => Some(word(cursor)).filter(|word| !word.is_empty()).ok_or_else(|| cursor.expected("a key"))?.into(),
    };
    cursor.skip_blanks_and_comments()?;
    cursor.expect(":")?;
    Ok(key)
}

fn word<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '$' | '.' | '+' | '-'))
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Parsed<Cow<'a, str>> {
    let (at, single) = (cursor.at(), cursor.peek() == Some('\''));
    let raw = cursor.take_quoted()?;
    if raw.contains('\n') {
        return Err(Fault::at(at, "this string is not closed on its line"));
    }
    if !raw.contains('\\') {
        return Ok(raw.into());
    }
    let strict = if single { raw.replace("\\'", "'").replace("\\\"", "\"").replace('"', "\\\"") } else { raw.into() };
    let unescaped = serde_json::from_str::<String>(&format!("\"{}\"", strict.replace('\t', "\\t")));
    unescaped
        .map(Cow::Owned)
        .map_err(|_| Fault::at(at, "this string has an invalid escape; write a backslash as `\\\\`"))
}

impl Value<'_> {
    /// This value as strict JSON, without its members `except`.
    pub(in crate::read) fn to_json(&self, except: &[&str]) -> Parsed<String> {
        Ok(self.to_serde(except, 0)?.to_string())
    }

    fn to_serde(&self, except: &[&str], depth: usize) -> Parsed<serde_json::Value> {
        limits::at_most(MAX_KEPT_NESTING, depth, "levels of nesting in one field", self.at)?;
        Ok(match &self.data {
            Data::Null => serde_json::Value::Null,
            Data::Word(word) => serde_json::from_str(word).unwrap_or_else(|_| word.parse::<f64>().ok().into()),
            Data::Text(text) => (&**text).into(),
            Data::List(items) => items.iter().map(|item| item.to_serde(&[], depth + 1)).collect::<Parsed<_>>()?,
            Data::Map(members) => members
                .iter()
                .filter(|(key, _)| !except.contains(&&**key))
                .map(|(key, value)| Ok((&**key, value.to_serde(&[], depth + 1)?)))
                .collect::<Parsed<_>>()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loose_json_becomes_strict() {
        let root = parse("{a: 'it\\'s \"so\"', /* c */ \"b\": [NaN, .5, -2, true, null,], skip: 1} // end").unwrap();
        assert_eq!(root.to_json(&["skip"]).unwrap(), r#"{"a":"it's \"so\"","b":[null,0.5,-2,true,null]}"#);
    }

    #[test]
    fn surrogate_pairs_are_joined() {
        assert_eq!(parse(r#""\ud83d\ude00\n""#).unwrap().scalar(), Some("😀\n"));
    }
}
