//! The box of a DOT node: its shape, its label or fields, and its size.

use orthopipe_schemas::{Axis, Coord, LineStyle, PX, Rect, Size, Style};

use super::cells::Cell;
use super::element::Element;
use super::positions::POINTS_PER_INCH;
use super::table;
use crate::read::colour::TRANSPARENT;
use crate::read::draft::{Draft, NodeDraft, text_size};
use crate::read::error::Parsed;

const POINT_EXTENT: Coord = 8 * PX;
/// The least room around the text, on both sides together, with which a given size stands.
const TIGHT_PADDING: Coord = 4 * PX;

/// Gives `node` its text, look and size, and returns its named fields. A record's outermost fields run along `axis`.
pub(super) fn shape(
    node: &mut NodeDraft,
    element: Element<'_>,
    axis: Axis,
    draft: &mut Draft,
) -> Parsed<Vec<(String, Rect)>> {
    let shape = element.word("shape");
    node.notes.style = element.style(draft)?;
    let cell = content(node, element, axis, draft)?;
    let style = &mut node.notes.style;
    match shape {
        "" | "box" | "rect" | "rectangle" | "square" | "record" => {}
        "ellipse" | "oval" | "circle" | "Mrecord" => style.rounded = true,
        "point" => {
            (style.rounded, style.fill) = (true, style.fill.clone().or(style.stroke.clone()).or(Some("#808080".into())))
        }
        "plaintext" | "plain" | "none" => apply_frameless(style, cell.as_ref(), node.notes.text.is_empty()),
        _ => {
            style.rounded |= matches!(shape, "doublecircle" | "Mcircle" | "egg");
            draft.warn("these shapes are drawn as boxes", shape);
        }
    }
    let [width, height] = ["width", "height"]
        .map(|name| element.get(name).map(|length| length.number(name).length_in(POINTS_PER_INCH as f64)).transpose());
    let given = [width?, height?];
    // Otherwise a size is a least size. One that comes with a position is the result of a layout.
    let is_fixed = matches!(&*element.word("fixedsize").to_lowercase(), "true" | "yes" | "1" | "shape")
        || (element.get("pos").is_some() && given.iter().all(Option::is_some));
    let fitting =
        |need: Size| Axis::BOTH.map(|axis| given[axis as usize].filter(|&l| l > 0 && (is_fixed || l >= need[axis])));
    if shape == "point" {
        let extent =
            given[0].or(given[1]).map_or(POINT_EXTENT, |given| if is_fixed { given } else { given.max(POINT_EXTENT) });
        (node.notes.text, node.extent) = (String::new(), [Some(extent); 2]);
        return Ok(Vec::new());
    }
    let Some(mut cell) = cell else {
        let text = text_size(&node.notes.text, &node.notes.style);
        let padding = if text.width == 0 { 0 } else { TIGHT_PADDING };
        node.extent = fitting(Size::new(text.width + padding, text.height + padding));
        return Ok(Vec::new());
    };
    cell.measure(&node.notes.style);
    let [width, height] = fitting(cell.size);
    let size = Size::new(width.unwrap_or(cell.size.width), height.unwrap_or(cell.size.height));
    let layout = cell.lay_out(size);
    let texts = layout.fields.iter().map(|field| &*field.text).filter(|text| !text.is_empty());
    node.notes.text = texts.collect::<Vec<_>>().join("\n");
    (node.notes.fields, node.extent) = (layout.fields, [Some(size.width), Some(size.height)]);
    Ok(layout.ports)
}

/// The cells of a record or table. Any other label becomes the node's text.
fn content(node: &mut NodeDraft, element: Element<'_>, axis: Axis, draft: &mut Draft) -> Parsed<Option<Cell>> {
    let Some(label) = element.attributes.get("label") else {
        node.notes.text = element.names.text("\\N");
        return Ok(None);
    };
    node.notes.text = element.text("label");
    let is_record = matches!(element.word("shape"), "record" | "Mrecord");
    if label.is_html && !(is_record && label.text.contains('|') && !label.text.to_lowercase().contains("<table")) {
        let cell = table::parse(&element.names.substitute(&label.text), label.at)?;
        let style = &mut node.notes.style;
        style.fill = cell.style.fill.clone().or(style.fill.take());
        if cell.parts.is_empty() {
            style.text_colour = cell.style.text_colour.clone().or(style.text_colour.take());
            style.font_size = cell.style.font_size.or(style.font_size);
        }
        return Ok(Some(cell).filter(|cell| !cell.parts.is_empty()));
    }
    if !is_record {
        return Ok(None);
    }
    // In a record written as HTML, as pyreverse does, `<` and `>` are text once the tags are gone.
    let source = if label.is_html {
        node.notes.text.replace('<', "\\<").replace('>', "\\>").replace('\n', "\\n")
    } else {
        label.text.to_string()
    };
    match element.names.record(&source, axis) {
        None => draft.warn("record labels with unmatched brackets are shown as plain text", &node.notes.id),
        Some(Cell { parts, .. }) if matches!(&parts[..], [(_, only)] if only.parts.is_empty() && only.ports.is_empty()) =>
        {
            node.notes.text.clone_from(&parts[0].1.text);
        }
        record => return Ok(record),
    }
    Ok(None)
}

/// A shape without an outline still shows the borders of its table. It keeps the theme's fill, because its box may
/// grow, and edges would then seem to end nowhere.
fn apply_frameless(style: &mut Style, table: Option<&Cell>, is_blank: bool) {
    let is_ruled = |cell: &Cell| cell.style.line != Some(LineStyle::Invisible);
    match table.filter(|table| is_ruled(table) || table.parts.iter().any(|(_, cell)| is_ruled(cell))) {
        Some(table) => style.stroke = table.style.stroke.clone().or(style.stroke.take()),
        None => {
            style.stroke = Some(TRANSPARENT.into());
            style.fill = style.fill.take().or(is_blank.then(|| TRANSPARENT.into()));
        }
    }
}
