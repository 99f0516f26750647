//! The attributes of the input, with their types.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{AttributeType, Style};

use super::html_guard;
use crate::write::scene::safe_link;
use crate::write::xml::Escaped;

type Attributes = BTreeMap<String, String>;

/// The attributes that every node and edge may have, under the names that networkx and yEd look for.
const OWN_ATTRIBUTES: [&str; 3] = ["label", "url", "description"];

/// The attributes of one element, by name.
pub(super) type Values<'a> = Vec<(&'a str, &'a str)>;

/// The attributes of an element with `text`, its own first.
pub(super) fn values<'a>(text: &'a str, style: Option<&'a Style>, attributes: &'a Attributes) -> Values<'a> {
    let given = |name: &str| attributes.get(name).map(String::as_str);
    let own = [
        Some(text).filter(|text| !text.is_empty()).or(given("label")),
        style.and_then(|style| style.url.as_deref()).or(given("url")).and_then(safe_link),
        style.and_then(|style| style.tooltip.as_deref()).or(given("description")),
    ];
    let own = OWN_ATTRIBUTES.into_iter().zip(own).filter_map(|(name, value)| Some((name, value?)));
    let others = attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()));
    own.chain(others.filter(|(name, _)| !OWN_ATTRIBUTES.contains(name))).collect()
}

/// The declared attributes of graphs, nodes or edges: a number and a type for each name.
pub(super) struct Keys<'a> {
    owner: &'static str,
    declared: BTreeMap<&'a str, (usize, AttributeType)>,
}

impl<'a> Keys<'a> {
    /// A name has the type that is `given` for it if all its values have, else the narrowest that holds them.
    pub(super) fn new(
        owner: &'static str,
        elements: &[Values<'a>],
        given: &BTreeMap<String, AttributeType>,
    ) -> Keys<'a> {
        let mut columns: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        elements.iter().flatten().for_each(|&(name, value)| columns.entry(name).or_default().push(value));
        let declare = |(number, (name, values)): (usize, (&'a str, Vec<&str>))| {
            let given = given.get(name).copied().filter(|&kind| values.iter().all(|value| is_of(kind, value)));
            let guessed = || values.iter().map(|value| guess(value)).max().filter(|_| !OWN_ATTRIBUTES.contains(&name));
            (name, (number, given.or_else(guessed).unwrap_or(AttributeType::String)))
        };
        Keys { owner, declared: columns.into_iter().enumerate().map(declare).collect() }
    }

    pub(super) fn data(&self, out: &mut Formatter<'_>, values: &Values<'_>) -> fmt::Result {
        values.iter().try_for_each(|&(name, value)| {
            let (number, kind) = self.declared[name];
            // yEd shows a description as a tooltip.
            let guard = if name == "description" { html_guard(value) } else { "" };
            let value = if kind == AttributeType::Boolean { &value.trim().to_ascii_lowercase() } else { value };
            write!(out, "<data key=\"{}-{number}\">{guard}{}</data>", self.owner, Escaped(value))
        })
    }
}

impl Display for Keys<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.declared.iter().try_for_each(|(name, &(number, kind))| {
            let (owner, name, kind) = (self.owner, Escaped(name), kind.name());
            writeln!(out, "<key id=\"{owner}-{number}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"{kind}\"/>")
        })
    }
}

fn is_of(kind: AttributeType, value: &str) -> bool {
    let value = value.trim();
    match kind {
        AttributeType::Boolean => ["true", "false", "1", "0"].iter().any(|word| word.eq_ignore_ascii_case(value)),
        AttributeType::Int | AttributeType::Long => value.parse::<i128>().is_ok(),
        AttributeType::Float | AttributeType::Double => value.parse::<f64>().is_ok(),
        _ => true,
    }
}

/// A number only where reading it as one loses nothing, as it would of `007`.
fn guess(value: &str) -> AttributeType {
    let spells =
        |number: f64| number.is_finite() && [number.to_string(), format!("{number:?}")].contains(&value.into());
    match (value.parse::<i64>(), value.parse::<f64>()) {
        (Ok(number), _) if number.to_string() == value => AttributeType::Long,
        (_, Ok(number)) if spells(number) => AttributeType::Double,
        _ => AttributeType::String,
    }
}
