//! The graphics that yEd and yEd Live put into `data` elements.

use orthopipe_schemas::{Axis, Coord, EdgeNotes, Point, Rect, Size, Style};
use roxmltree::Node;

use super::xml::{self, attribute, children};
use crate::read::attributes::line_style;
use crate::read::colour::{self, TRANSPARENT};
use crate::read::draft::{Draft, LabelDraft, NodeDraft, Position};
use crate::read::error::Parsed;
use crate::read::markup;

/// The elements called `name` in the data of `owner`.
fn parts<'a, 't>(owner: Node<'a, 't>, name: &'static str) -> impl Iterator<Item = Node<'a, 't>> {
    // A group has one look for when it is open and one for when it is closed.
    let looks = children(owner, "data").map(|data| {
        let realizers = data.descendants().find(|part| part.tag_name().name() == "Realizers");
        realizers.and_then(|all| all.first_element_child()).unwrap_or(data)
    });
    looks.flat_map(|look| look.descendants()).filter(move |part| part.tag_name().name() == name)
}

fn point(element: Node<'_, '_>, names: [&str; 2]) -> Parsed<Option<Point>> {
    let [x, y] = names.map(|name| attribute(element, name).map(|number| number.position()).transpose());
    Ok(x?.zip(y?).map(|(x, y)| Point::new(x, y)))
}

fn length(element: Node<'_, '_>, name: &str) -> Parsed<Option<Coord>> {
    attribute(element, name).map(|number| number.length()).transpose()
}

/// yEd writes black for "not set", which is left to the theme.
fn ink(element: Node<'_, '_>, name: &str, draft: &mut Draft) -> Option<String> {
    draft.colour(element.attribute(name), colour::css).filter(|colour| colour != "#000000")
}

fn apply_line(line: Node<'_, '_>, style: &mut Style, draft: &mut Draft) -> Parsed<()> {
    style.stroke =
        if line.attribute("hasColor") == Some("false") { Some(TRANSPARENT.into()) } else { ink(line, "color", draft) };
    style.line = line.attribute("type").and_then(line_style);
    style.line_width = length(line, "width")?;
    Ok(())
}

fn label(element: Node<'_, '_>, draft: &mut Draft) -> Parsed<LabelDraft> {
    let text = match element.attribute("Text") {
        Some(text) => text.into(),
        None => xml::text(children(element, "Label.Text").next().unwrap_or(element)),
    };
    let shown = if element.attribute("visible") == Some("false") { "" } else { text.trim() };
    let font_size = attribute(element, "fontSize").map(|number| number.font_size()).transpose()?;
    let style = Style { font_size, text_colour: ink(element, "textColor", draft), ..Style::default() };
    Ok(LabelDraft::new(&markup::yed_text(shown), style))
}

/// Whether a label stands outside a box of `extent`: by its model, or by where its centre is.
fn is_outside(label: Node<'_, '_>, extent: [Option<Coord>; 2]) -> Parsed<bool> {
    let corner = point(label, ["x", "y"])?;
    let size = length(label, "width")?.zip(length(label, "height")?).map(|(width, height)| Size::new(width, height));
    let centre = corner.zip(size).map(|(corner, size)| Rect::new(corner, size).centre());
    let is_beyond =
        |axis: Axis| centre.zip(extent[axis as usize]).is_some_and(|(at, end)| !(0..=end).contains(&at[axis]));
    let has_outer_model = matches!(label.attribute("modelName"), Some("sides" | "corners" | "sandwich" | "eight_pos"));
    Ok(has_outer_model || Axis::BOTH.into_iter().any(is_beyond))
}

/// Applies the graphics of `element` to `node`, and returns the labels that stand outside the box.
pub(super) fn apply_to_node(element: Node<'_, '_>, node: &mut NodeDraft, draft: &mut Draft) -> Parsed<Vec<LabelDraft>> {
    for (part, [x, y, width, height]) in
        [("Geometry", ["x", "y", "width", "height"]), ("RectD", ["X", "Y", "Width", "Height"])]
    {
        let Some(geometry) = parts(element, part).next() else { continue };
        node.extent = [length(geometry, width)?, length(geometry, height)?];
        node.position = point(geometry, [x, y])?.map(Position::TopLeft);
    }
    let style = &mut node.notes.style;
    if let Some(fill) = parts(element, "Fill").next() {
        let shown = fill.attribute("color").filter(|_| fill.attribute("transparent") != Some("true"));
        style.fill = draft.colour(shown, colour::css);
    }
    if let Some(border) = parts(element, "BorderStyle").next() {
        apply_line(border, style, draft)?;
    }
    style.rounded =
        parts(element, "Shape").any(|shape| matches!(shape.attribute("type"), Some("roundrectangle" | "ellipse")));
    let (mut lines, mut outside, mut has_label) = (Vec::new(), Vec::new(), false);
    for part in parts(element, "NodeLabel").chain(parts(element, "Label")) {
        let found = label(part, draft)?;
        has_label = true;
        if is_outside(part, node.extent)? {
            outside.push(found);
        } else if !found.notes.text.is_empty() {
            if lines.is_empty() {
                (style.font_size, style.text_colour) = (found.notes.style.font_size, found.notes.style.text_colour);
            }
            lines.push(found.notes.text);
        }
    }
    lines.extend(
        parts(element, "AttributeLabel")
            .chain(parts(element, "MethodLabel"))
            .map(xml::text)
            .filter(|text| !text.is_empty()),
    );
    if has_label {
        node.notes.text = lines.join("\n");
    }
    Ok(outside)
}

/// Applies the graphics of `element` to `notes`, and returns its labels.
pub(super) fn apply_to_edge(
    element: Node<'_, '_>,
    notes: &mut EdgeNotes,
    draft: &mut Draft,
) -> Parsed<Vec<LabelDraft>> {
    if let Some(line) = parts(element, "LineStyle").next() {
        apply_line(line, &mut notes.style, draft)?;
    }
    if let Some(arrows) = parts(element, "Arrows").next() {
        [notes.source_arrow, notes.target_arrow] =
            ["source", "target"].map(|end| arrows.attribute(end).is_some_and(|head| head != "none"));
    }
    parts(element, "EdgeLabel").chain(parts(element, "Label")).map(|part| label(part, draft)).collect()
}

/// The route of an edge between boxes with these `centres`, from which yEd measures its ends.
pub(super) fn route(element: Node<'_, '_>, centres: [Option<Point>; 2]) -> Parsed<Vec<Point>> {
    let (Some(path), [Some(source), Some(target)]) = (parts(element, "Path").next(), centres) else {
        return Ok(Vec::new());
    };
    let mut route = vec![source + point(path, ["sx", "sy"])?.unwrap_or_default()];
    for bend in children(path, "Point") {
        route.extend(point(bend, ["x", "y"])?);
    }
    route.push(target + point(path, ["tx", "ty"])?.unwrap_or_default());
    Ok(route)
}
