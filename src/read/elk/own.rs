//! The options that orthopipe's own output adds.

use orthopipe_schemas::{LineStyle, Spacing, Style};

use crate::read::colour;
use crate::read::draft::Draft;
use crate::read::error::Parsed;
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
