//! A tree of values that remember their place in the file, as JSON and GML have them.

pub(super) mod gml;
pub(super) mod json;

use std::borrow::Cow;

use orthopipe_schemas::{Coord, Point};

use super::error::{Fault, Offset, Parsed};
use super::limits::Number;

#[derive(Debug)]
pub(super) struct Value<'a> {
    pub(super) at: Offset,
    pub(super) data: Data<'a>,
}

#[derive(Debug)]
pub(super) enum Data<'a> {
    Null,
    /// A number or a truth value, as the file spells it.
    Word(&'a str),
    Text(Cow<'a, str>),
    List(Vec<Value<'a>>),
    Map(Vec<(Cow<'a, str>, Value<'a>)>),
}

impl<'a> Value<'a> {
    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::at(self.at, message)
    }

    /// The members of a map that are not null; none for other values.
    pub(super) fn members(&self) -> impl DoubleEndedIterator<Item = (&str, &Value<'a>)> {
        let members = if let Data::Map(members) = &self.data { &members[..] } else { &[] };
        members.iter().filter(|(_, value)| !matches!(value.data, Data::Null)).map(|(key, value)| (&**key, value))
    }

    /// The last member called `key`.
    pub(super) fn get(&self, key: &str) -> Option<&Value<'a>> {
        self.members().rfind(|(name, _)| *name == key).map(|(_, value)| value)
    }

    /// Every member called `key`.
    pub(super) fn all<'s>(&'s self, key: &'s str) -> impl Iterator<Item = &'s Value<'a>> {
        self.members().filter(move |(name, _)| *name == key).map(|(_, value)| value)
    }

    /// The member `key`, which an `owner` cannot do without.
    pub(super) fn require(&self, key: &str, owner: &str) -> Parsed<&Value<'a>> {
        self.get(key).ok_or_else(|| self.fault(format!("this {owner} has no `{key}`")))
    }

    pub(super) fn is_map(&self) -> bool {
        matches!(self.data, Data::Map(_))
    }

    /// A string, number or truth value as text.
    pub(super) fn scalar(&self) -> Option<&str> {
        match &self.data {
            Data::Word(word) => Some(word),
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.scalar()
    }

    /// This value as an id, so that `7`, `7.0` and `"7"` name the same thing.
    pub(super) fn id(&self) -> Parsed<&str> {
        match &self.data {
            Data::Word(word) => Ok(word.strip_suffix(".0").unwrap_or(word)),
            Data::Text(text) => Ok(text),
            _ => Err(self.fault("an id must be a string or a number")),
        }
    }

    /// The id under `key`; empty if there is none.
    pub(super) fn optional_id(&self, key: &str) -> Parsed<&str> {
        self.get(key).map_or(Ok(""), Value::id)
    }

    /// The items of the list under `key`; none if there is no such member.
    pub(super) fn list(&self, key: &str) -> Parsed<&[Value<'a>]> {
        match self.get(key) {
            None => Ok(&[]),
            Some(Value { data: Data::List(items), .. }) => Ok(items),
            Some(other) => Err(other.fault(format!("`{key}` must be a list"))),
        }
    }

    /// Like [`Value::list`], for a list of maps.
    pub(super) fn maps(&self, key: &str) -> Parsed<&[Value<'a>]> {
        let items = self.list(key)?;
        match items.iter().find(|item| !item.is_map()) {
            Some(other) => Err(other.fault(format!("each of the `{key}` must be an object"))),
            None => Ok(items),
        }
    }

    /// This value as a number that messages call `name`.
    pub(super) fn number<'s>(&'s self, name: &'s str) -> Number<'s> {
        Number { name, text: self.scalar().unwrap_or("a list or an object"), at: self.at }
    }

    /// The member `key` as a number.
    pub(super) fn number_at<'s>(&'s self, key: &'s str) -> Option<Number<'s>> {
        self.get(key).map(|value| value.number(key))
    }

    pub(super) fn length(&self, key: &str) -> Parsed<Option<Coord>> {
        self.number_at(key).map(Number::length).transpose()
    }

    pub(super) fn coordinates(&self) -> [Option<Number<'_>>; 2] {
        ["x", "y"].map(|key| self.number_at(key))
    }

    /// The members `x` and `y`. Writers leave out zeros, so one of them is enough.
    pub(super) fn point(&self) -> Parsed<Option<Point>> {
        let [x, y] = self.coordinates().map(|number| number.map(Number::position).transpose());
        let (x, y) = (x?, y?);
        Ok(x.or(y).map(|_| Point::new(x.unwrap_or(0), y.unwrap_or(0))))
    }

    /// A scalar as it is, a list or map as JSON.
    pub(super) fn to_text(&self) -> Parsed<String> {
        self.scalar().map_or_else(|| self.to_json(&[]), |text| Ok(text.into()))
    }
}
