//! The attributes of the input, with their types.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{AttributeType, Coord, PX, Rect, Style};

use super::html_guard;
use crate::write::number::Px;
use crate::write::scene::safe_link;
use crate::write::xml::Escaped;

type Attributes = BTreeMap<String, String>;

/// The attributes that every node and edge may have, under the names that networkx and yEd look for.
const OWN_ATTRIBUTES: [&str; 3] = ["label", "url", "description"];

/// The attributes of one element, by name.
pub(super) type Values<'a> = Vec<(&'a str, Cow<'a, str>)>;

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
    own.chain(others.filter(|(name, _)| !OWN_ATTRIBUTES.contains(name)))
        .map(|(name, value)| (name, value.into()))
        .collect()
}

/// The numeric attributes that gave the nodes their centres and sizes, and that no node has as data.
pub(super) fn geometric<'a>(
    given: &'a BTreeMap<String, AttributeType>,
    nodes: &[Values<'_>],
) -> Vec<(&'a str, AttributeType)> {
    let is_data = |name: &str| nodes.iter().flatten().any(|(own, _)| *own == name);
    let all = given.iter().map(|(name, &kind)| (name.as_str(), kind));
    let numeric = all.filter(|(_, kind)| !matches!(kind, AttributeType::Boolean | AttributeType::String));
    numeric.filter(|(name, _)| measure(name, Rect::default()).is_some() && !is_data(name)).collect()
}

/// What the attribute `name` says of a box.
fn measure(name: &str, area: Rect) -> Option<Coord> {
    let all = [("x", area.centre().x), ("y", area.centre().y), ("width", area.width), ("height", area.height)];
    all.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value)
}

/// The values that the [`geometric`] attributes have for the box `area`.
pub(super) fn of_box<'a>(names: &[(&'a str, AttributeType)], area: Rect) -> Values<'a> {
    let value = |&(name, kind): &(&'a str, AttributeType)| {
        let exact = measure(name, area)?;
        let is_whole = matches!(kind, AttributeType::Int | AttributeType::Long);
        Some((name, Px(if is_whole { (exact + PX / 2).div_euclid(PX) * PX } else { exact }).to_string().into()))
    };
    names.iter().filter_map(value).collect()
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
        elements.iter().flatten().for_each(|(name, value)| columns.entry(name).or_default().push(value));
        let declare = |(number, (name, values)): (usize, (&'a str, Vec<&str>))| {
            let given = given.get(name).copied().filter(|&kind| values.iter().all(|value| is_of(kind, value)));
            let guessed =
                || values.iter().map(|value| guess(name, value)).max().filter(|_| !OWN_ATTRIBUTES.contains(&name));
            (name, (number, given.or_else(guessed).unwrap_or(AttributeType::String)))
        };
        Keys { owner, declared: columns.into_iter().enumerate().map(declare).collect() }
    }

    pub(super) fn data(&self, out: &mut Formatter<'_>, values: &Values<'_>) -> fmt::Result {
        values.iter().try_for_each(|(name, value)| {
            let (name, value) = (*name, &**value);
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

/// A number only where reading it as one loses nothing, as it would of `007`. A `weight` is one however spelt.
fn guess(name: &str, value: &str) -> AttributeType {
    let spells =
        |number: f64| number.is_finite() && [number.to_string(), format!("{number:?}")].contains(&value.into());
    match (value.parse::<i64>(), value.parse::<f64>()) {
        (Ok(number), _) if number.to_string() == value => AttributeType::Long,
        (_, Ok(number)) if spells(number) || (name == "weight" && number.is_finite()) => AttributeType::Double,
        _ => AttributeType::String,
    }
}
