//! Layout options under every spelling that ELK accepts, and the options that orthopipe's own output adds.

use orthopipe_schemas::{Direction, LineStyle, PortConstraint, Side, Spacing, Style};

use crate::read::colour;
use crate::read::draft::Draft;
use crate::read::error::{Parsed, quoted};
use crate::read::tree::Value;

const PORT_CONSTRAINTS: &[&str] = &["org.eclipse.elk.portConstraints", "de.cau.cs.kieler.portConstraints"];
const PORT_SIDE: &[&str] = &["org.eclipse.elk.port.side", "de.cau.cs.kieler.portSide"];
const PORT_INDEX: &[&str] = &["org.eclipse.elk.port.index", "de.cau.cs.kieler.portIndex"];
const DIRECTION: &[&str] = &["org.eclipse.elk.direction", "de.cau.cs.kieler.direction"];
const LABEL_PLACEMENT: &[&str] = &["org.eclipse.elk.nodeLabels.placement", "de.cau.cs.kieler.nodeLabelPlacement"];
pub(super) const EDGE_COORDS: &[&str] = &["org.eclipse.elk.json.edgeCoords"];
pub(super) const SHAPE_COORDS: &[&str] = &["org.eclipse.elk.json.shapeCoords"];

/// The value of an option. Any tail of one of its dotted `ids` names it; `layoutOptions` win over `properties`.
pub(super) fn option<'v, 'a>(element: &'v Value<'a>, ids: &[&str]) -> Option<&'v Value<'a>> {
    let names_it = |key: &str| {
        ids.iter().any(|id| id.strip_suffix(key.trim()).is_some_and(|head| head.is_empty() || head.ends_with('.')))
    };
    let tables = ["layoutOptions", "properties"].into_iter().filter_map(|table| element.get(table));
    tables.flat_map(|table| table.members().rev()).find(|(key, _)| names_it(key)).map(|(_, value)| value)
}

/// One of orthopipe's own options.
pub(super) fn own<'v, 'a>(element: &'v Value<'a>, name: &str) -> Option<&'v Value<'a>> {
    let mut options = element.get("layoutOptions")?.members();
    options.find(|(key, _)| key.strip_prefix("orthopipe.") == Some(name)).map(|(_, value)| value)
}

pub(super) fn own_text<'v>(element: &'v Value<'_>, name: &str) -> Option<&'v str> {
    own(element, name)?.scalar()
}

/// An enumerated option, by name or, as in ELK, by its number. `choices` follow ELK's `UNDEFINED`, which is 0.
fn choice<T: Copy>(element: &Value<'_>, ids: &[&str], choices: &[(&str, T)]) -> Parsed<Option<T>> {
    let Some(value) = option(element, ids) else { return Ok(None) };
    let text = value.scalar().unwrap_or_default().trim();
    if text.eq_ignore_ascii_case("UNDEFINED") || text == "0" {
        return Ok(None);
    }
    let mut numbered = (1..).zip(choices);
    let found = numbered.find(|(number, (name, _))| text.eq_ignore_ascii_case(name) || text.parse() == Ok(*number));
    found.map(|(_, &(_, choice))| Some(choice)).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        value.fault(format!("{} must be one of {}, but is {}", ids[0], names.join(", "), quoted(text)))
    })
}

pub(super) fn port_constraint(node: &Value<'_>) -> Parsed<Option<PortConstraint>> {
    use PortConstraint::{FixedOrder, FixedPos, FixedSide, Free};
    let choices = [
        ("FREE", Free),
        ("FIXED_SIDE", FixedSide),
        ("FIXED_ORDER", FixedOrder),
        ("FIXED_RATIO", FixedPos),
        ("FIXED_POS", FixedPos),
    ];
    choice(node, PORT_CONSTRAINTS, &choices)
}

pub(super) fn port_side(port: &Value<'_>) -> Parsed<Option<Side>> {
    let choices = [("NORTH", Side::North), ("EAST", Side::East), ("SOUTH", Side::South), ("WEST", Side::West)];
    choice(port, PORT_SIDE, &choices)
}

pub(super) fn port_index(port: &Value<'_>) -> Parsed<Option<i32>> {
    let Some(value) = option(port, PORT_INDEX) else { return Ok(None) };
    let index = value.id().ok().and_then(|text| text.trim().parse().ok());
    index.map(Some).ok_or_else(|| value.fault("a port's index must be a whole number"))
}

pub(super) fn direction(root: &Value<'_>) -> Parsed<Option<Direction>> {
    use Direction::{Down, Left, Right, Up};
    choice(root, DIRECTION, &[("RIGHT", Right), ("LEFT", Left), ("DOWN", Down), ("UP", Up)])
}

/// Whether `label` of `node` is to stand outside the box.
pub(super) fn is_outside(label: &Value<'_>, node: &Value<'_>) -> bool {
    let placement = option(label, LABEL_PLACEMENT).or_else(|| option(node, LABEL_PLACEMENT));
    placement.and_then(|value| value.to_json(&[]).ok()).is_some_and(|text| text.to_uppercase().contains("OUTSIDE"))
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
