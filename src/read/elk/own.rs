//! The options that orthopipe's own output adds.

use std::collections::HashSet;

use orthopipe_schemas::{
    Arrowhead, Constraint, Coord, Form, LineStyle, MAX_COORD, PortId, RichText, Shape, Spacing, Style, from_px, to_px,
};
use serde::de::DeserializeOwned;

use crate::read::colour;
use crate::read::draft::Draft;
use crate::read::error::Parsed;
use crate::read::limits::{self, MAX_LENGTH};
use crate::read::tree::Value;

fn own<'v, 'a>(element: &'v Value<'a>, name: &str) -> Option<&'v Value<'a>> {
    let mut options = element.get("layoutOptions")?.members();
    options.find(|(key, _)| key.strip_prefix("orthopipe.") == Some(name)).map(|(_, value)| value)
}

pub(super) fn own_text<'v>(element: &'v Value<'_>, name: &str) -> Option<&'v str> {
    own(element, name)?.scalar()
}

/// Whether an edge has an arrowhead at its source and at its target.
pub(super) fn arrows(edge: &Value<'_>) -> [bool; 2] {
    match own_text(edge, "arrows") {
        Some("none") => [false, false],
        Some("source") => [true, false],
        Some("both") => [true, true],
        _ => [false, true],
    }
}

pub(super) fn spacing(root: &Value<'_>) -> Parsed<Spacing> {
    let delta = own(root, "delta").map(|value| value.number("delta").length()).transpose()?;
    Ok(Spacing { delta: delta.unwrap_or(0), constrained: own_text(root, "constrained") == Some("true") })
}

pub(super) fn style(element: &Value<'_>, draft: &mut Draft) -> Parsed<Style> {
    let text = |name| own_text(element, name);
    Ok(Style {
        fill: draft.colour(text("fill"), colour::css),
        stroke: draft.colour(text("stroke"), colour::css),
        text_colour: draft.colour(text("textColour"), colour::css),
        line: text("line").and_then(|name| serde_json::from_value::<LineStyle>(name.into()).ok()),
        line_width: own(element, "lineWidth").map(|value| value.number("lineWidth").length()).transpose()?,
        font_size: own(element, "fontSize").map(|value| value.number("fontSize").font_size()).transpose()?,
        rounded: text("rounded") == Some("true"),
        url: text("url").map(Into::into),
        tooltip: text("tooltip").map(Into::into),
    })
}

/// An option whose value is the JSON of one of our types, if `is_sound` accepts it.
fn typed<T: DeserializeOwned>(
    element: &Value<'_>,
    name: &str,
    draft: &mut Draft,
    is_sound: fn(&T) -> bool,
) -> Option<T> {
    let json = own(element, name)?.to_text().unwrap_or_default();
    let value = serde_json::from_str(&json).ok().filter(is_sound);
    if value.is_none() {
        draft.warn_of_value(&format!("orthopipe.{name}"), &json);
    }
    value
}

pub(super) fn shape(node: &Value<'_>, draft: &mut Draft) -> Option<Shape> {
    typed(node, "shape", draft, |shape: &Shape| {
        shape.peripheries > 0 && !matches!(shape.form, Form::Polygon { sides: ..3, .. } | Form::Star { points: ..3 })
    })
}

pub(super) fn image(node: &Value<'_>, draft: &mut Draft) -> Parsed<Option<String>> {
    own_text(node, "image").map_or(Ok(None), |source| draft.image(source, [None; 2], node.at))
}

pub(super) fn heads(edge: &Value<'_>, draft: &mut Draft) -> Option<[Arrowhead; 2]> {
    typed(edge, "arrowheads", draft, |heads: &[Arrowhead; 2]| {
        heads.iter().all(|head| head.parts.len() <= Arrowhead::MOST_PARTS)
    })
}

pub(super) fn end_lengths(edge: &Value<'_>, draft: &mut Draft) -> Option<[Coord; 2]> {
    typed(edge, "endLengths", draft, |lengths: &[Coord; 2]| {
        lengths.iter().all(|length| (0..=from_px(MAX_LENGTH)).contains(length))
    })
}

/// Reads the groups and pairs of ports. One whose ports are no longer those of one node is dropped.
pub(super) fn apply_port_rules(root: &Value<'_>, draft: &mut Draft) {
    let [groups, pairs] = ["portGroups", "portPairs"].map(|name| {
        let lists: Vec<Vec<String>> = typed(root, name, draft, |_| true).unwrap_or_default();
        Vec::from_iter(lists.iter().filter_map(|ids| {
            let ports = ports_of_one_node(ids, draft);
            if ports.is_none() {
                draft.warn_of_value(&format!("orthopipe.{name}"), &ids.join(", "));
            }
            ports
        }))
    });
    draft.rules.port_groups = groups;
    draft.rules.port_pairs = pairs.into_iter().filter_map(|pair| pair.try_into().ok()).collect();
}

/// Reads what a drawing records of how it was made: the fingerprint of its graph, and the constraints that it keeps.
pub(super) fn apply_records(root: &Value<'_>, draft: &mut Draft) {
    draft.recorded_fingerprint = own_text(root, "fingerprint").map(Into::into);
    let kept = typed(root, "kept", draft, |all: &Vec<Constraint<String>>| {
        let is_far = |coord: Coord| coord.unsigned_abs() > MAX_COORD.unsigned_abs();
        !all.iter().any(|one| matches!(one, Constraint::Pin { corner, .. } if is_far(corner.x) || is_far(corner.y)))
    });
    let by_number = |constraint: &Constraint<String>| constraint.renamed(|id| Some(draft.find(id)?.node));
    draft.constraints.kept = kept.map(|kept| kept.iter().filter_map(by_number).collect());
}

fn ports_of_one_node(ids: &[String], draft: &Draft) -> Option<Vec<PortId>> {
    let node = draft.find(ids.first()?)?.node;
    let mut seen = HashSet::new();
    ids.iter().map(|id| draft.find(id).filter(|end| end.node == node)?.port.filter(|&port| seen.insert(port))).collect()
}

/// The formatted text in the option `name`, unless the `plain` text has been edited since.
pub(super) fn text(element: &Value<'_>, name: &str, plain: &str, draft: &mut Draft) -> Option<RichText> {
    let mut text = typed(element, name, draft, |text: &RichText| text.runs().all(|run| !run.text.contains('\n')))?;
    for run in text.runs_mut() {
        run.format.font_size = run.format.font_size.map(|size| limits::clamped_font_size(to_px(size)));
        run.format.colour = draft.colour(run.format.colour.as_deref(), colour::css);
    }
    let letters = |text: &str| text.split_whitespace().collect::<String>();
    (letters(&text.to_plain()) == letters(plain)).then_some(text)
}
