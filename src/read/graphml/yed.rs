//! The graphics that yEd and yEd Live put into `data` elements.

use orthopipe_schemas::{
    Align, Arrowhead, Axis, Coord, EdgeNotes, GroupId, LabelPlace, NodeId, Point, Rect, Size, Style,
};
use roxmltree::Node;

use super::xml::{self, attribute, children};
use crate::read::attributes::line_style;
use crate::read::cells::Cell;
use crate::read::colour::{self, TRANSPARENT};
use crate::read::draft::{Draft, LabelDraft, NodeDraft, Position};
use crate::read::error::Parsed;
use crate::read::images::from_base64;
use crate::read::yed::{self, Label};

/// The elements called `name` in the data of `owner`.
fn parts<'a, 't>(owner: Node<'a, 't>, name: &'static str) -> impl Iterator<Item = Node<'a, 't>> {
    // A group has one look for when it is open and one for when it is closed.
    let looks = children(owner, "data").map(|data| {
        let realizers = data.descendants().find(|part| part.tag_name().name() == "Realizers");
        realizers.and_then(|all| all.first_element_child()).unwrap_or(data)
    });
    looks.flat_map(|look| look.descendants()).filter(move |part| part.tag_name().name() == name)
}

fn point(element: Node<'_, '_>, names: [&str; 2], draft: &mut Draft) -> Parsed<Option<Point>> {
    let [x, y] = names.map(|name| attribute(element, name));
    if x.is_some() && y.is_some() { draft.lenient_point([x, y]) } else { Ok(None) }
}

fn length(element: Node<'_, '_>, name: &str, draft: &mut Draft) -> Parsed<Option<Coord>> {
    draft.within_limits(attribute(element, name), |number| number.length())
}

/// yEd writes black for "not set", which is left to the theme.
fn ink(element: Node<'_, '_>, name: &str, draft: &mut Draft) -> Option<String> {
    draft.colour(element.attribute(name), colour::css).filter(|colour| colour != "#000000")
}

fn apply_line(line: Node<'_, '_>, style: &mut Style, draft: &mut Draft) {
    style.stroke =
        if line.attribute("hasColor") == Some("false") { Some(TRANSPARENT.into()) } else { ink(line, "color", draft) };
    style.line = line.attribute("type").and_then(line_style);
    style.line_width = draft.lenient(attribute(line, "width"), |width| width.length());
}

/// The text of a label, or nothing if it is hidden.
fn label_text(element: Node<'_, '_>) -> String {
    match element.attribute("Text") {
        _ if element.attribute("visible") == Some("false") => String::new(),
        Some(text) => text.into(),
        None => xml::text(children(element, "Label.Text").next().unwrap_or(element)),
    }
}

fn label<'a>(element: Node<'a, '_>, text: &'a str, draft: &mut Draft) -> Label<'a> {
    let word = |name| element.attribute(name).unwrap_or_default();
    let font_size = draft.lenient(attribute(element, "fontSize"), |size| size.font_size());
    // A label that has never been shown has `NaN` for its place.
    let [width, height] = ["width", "height"].map(|name| attribute(element, name)?.length().ok());
    let [x, y] = ["x", "y"].map(|name| attribute(element, name)?.position().ok());
    let size = width.zip(height).map(|(width, height)| Size::new(width, height));
    Label {
        text,
        style: Style { font_size, text_colour: ink(element, "textColor", draft), ..Style::default() },
        font_name: word("fontFamily"),
        font_style: word("fontStyle"),
        is_underlined: word("underlinedText") == "true",
        alignment: word("alignment"),
        model: word("modelName"),
        position: word("modelPosition"),
        area: x.zip(y).zip(size).map(|((x, y), size)| Rect::new(Point::new(x, y), size)),
    }
}

/// Whether yEd draws the node `element`, which then shows its labels and never its id.
pub(super) fn is_drawn(element: Node<'_, '_>) -> bool {
    parts(element, "Geometry").next().is_some()
}

/// Applies the graphics of `element` to `node`, and returns the labels that stand outside the box.
pub(super) fn apply_to_node(element: Node<'_, '_>, node: &mut NodeDraft, draft: &mut Draft) -> Parsed<Vec<LabelDraft>> {
    for (part, [x, y, width, height]) in
        [("Geometry", ["x", "y", "width", "height"]), ("RectD", ["X", "Y", "Width", "Height"])]
    {
        let Some(geometry) = parts(element, part).next() else { continue };
        node.extent = [length(geometry, width, draft)?, length(geometry, height, draft)?];
        node.position = point(geometry, [x, y], draft)?.map(Position::TopLeft);
    }
    let style = &mut node.notes.style;
    if let Some(fill) = parts(element, "Fill").next() {
        let shown = fill.attribute("color").filter(|_| fill.attribute("transparent") != Some("true"));
        style.fill = draft.colour(shown, colour::css);
    }
    if let Some(border) = parts(element, "BorderStyle").next() {
        apply_line(border, style, draft);
    }
    let shapes = [("Shape", "type"), ("GenericNode", "configuration"), ("ShapeNodeStyle", "shape")];
    if let Some(name) = shapes.into_iter().find_map(|(part, name)| parts(element, part).next()?.attribute(name)) {
        yed::apply_shape(name, node, draft);
    }
    let elements: Vec<_> =
        parts(element, "NodeLabel").chain(parts(element, "Label")).map(|part| (part, label_text(part))).collect();
    let labels = elements.iter().map(|(part, text)| label(*part, text, draft)).collect::<Vec<_>>();
    let outside = yed::apply_labels(&labels, node);
    if let Some(class) = parts(element, "UML").next().filter(|class| class.attribute("omitDetails") != Some("true")) {
        apply_class(class, node, draft);
    }
    Ok(outside)
}

/// A class of UML has its name, its attributes and its methods in a field each.
fn apply_class(class: Node<'_, '_>, node: &mut NodeDraft, draft: &Draft) {
    let (mut table, mut name) = (Cell::default(), node.take_text());
    if let Some(stereotype) = class.attribute("stereotype").filter(|text| !text.is_empty()) {
        name.lines.splice(..0, Label { text: &format!("«{stereotype}»"), ..Label::default() }.text().lines);
    }
    name.vertical = Align::Centre;
    table.append(Cell { text: name, ..Cell::default() }, Axis::Y);
    for members in children(class, "AttributeLabel").chain(children(class, "MethodLabel")) {
        let text = Label { text: &xml::text(members), position: "tl", ..Label::default() }.inner_text();
        table.append(Cell { text, ..Cell::default() }, Axis::Y);
    }
    table.measure(&node.notes.style, draft.wrap_width());
    let size = node.drawn_size().unwrap_or(table.size);
    table.fill(node, size);
}

/// The id of the resource that holds the image of the node `element`.
pub(super) fn image_id<'a>(element: Node<'a, '_>) -> Option<&'a str> {
    parts(element, "Image").chain(parts(element, "SVGContent")).find_map(|part| part.attribute("refid"))
}

/// The file of the image that `resource` holds, if it is in a format of its own and not one of Java's.
pub(super) fn image_bytes(resource: Node<'_, '_>) -> Vec<u8> {
    let text = xml::text(resource);
    from_base64(&text).unwrap_or_else(|| text.trim().into())
}

/// Applies to `group` what the graphics of its node `element` say.
pub(super) fn apply_to_group(element: Node<'_, '_>, group: GroupId, frame: NodeId, draft: &mut Draft) -> Parsed<()> {
    if let Some(insets) = parts(element, "Insets").next() {
        for (index, side) in ["top", "right", "bottom", "left"].into_iter().enumerate() {
            if let Some(inset) = length(insets, side, draft)? {
                draft.groups[group].padding[index] = inset;
            }
        }
    }
    let frame = &mut draft.nodes[frame];
    // A group that is closed has no box round its members.
    if element.attribute("yfiles.foldertype") == Some("folder") {
        (frame.position, frame.extent) = (None, [None; 2]);
    }
    Ok(())
}

/// Applies the graphics of `element` to `notes`, and returns its labels.
pub(super) fn apply_to_edge(element: Node<'_, '_>, notes: &mut EdgeNotes, draft: &mut Draft) -> Vec<LabelDraft> {
    if let Some(line) = parts(element, "LineStyle").next() {
        apply_line(line, &mut notes.style, draft);
    }
    let placed = |part| {
        let label = label(part, &label_text(part), draft).of_edge();
        LabelDraft { place: label.place.or_else(|| end_of(part)), ..label }
    };
    parts(element, "EdgeLabel").chain(parts(element, "Label")).map(placed).collect()
}

/// The end of its edge at which a label stands that may slide along it.
fn end_of(label: Node<'_, '_>) -> Option<LabelPlace> {
    let slider = label.descendants().find(|part| part.has_attribute("segment") && part.has_attribute("ratio"));
    let preferred = label.attribute("preferredPlacement").unwrap_or_default();
    let ratio = slider.unwrap_or(label).attribute("ratio").and_then(|ratio| ratio.parse::<f64>().ok()).unwrap_or(0.5);
    let is_slider = label.attribute("modelName").is_some_and(|model| model.ends_with("slider"));
    match slider.and_then(|slider| slider.attribute("segment")) {
        _ if preferred.starts_with("source") => Some(LabelPlace::Source),
        _ if preferred.starts_with("target") => Some(LabelPlace::Target),
        segment if ratio <= 0.1 && (segment == Some("0") || is_slider) => Some(LabelPlace::Source),
        segment if ratio >= 0.9 && (segment == Some("-1") || is_slider) => Some(LabelPlace::Target),
        _ => None,
    }
}

/// The arrowheads of the edge `element`, if it has graphics for them.
pub(super) fn heads(element: Node<'_, '_>, draft: &mut Draft) -> Option<[Option<Arrowhead>; 2]> {
    let arrows = parts(element, "Arrows").next()?;
    Some(["source", "target"].map(|end| yed::arrowhead(arrows.attribute(end), draft)))
}

/// The route of an edge between boxes with these `centres`, from which yEd measures its ends.
pub(super) fn route(element: Node<'_, '_>, centres: [Option<Point>; 2], draft: &mut Draft) -> Parsed<Vec<Point>> {
    let (Some(path), [Some(source), Some(target)]) = (parts(element, "Path").next(), centres) else {
        return Ok(Vec::new());
    };
    let mut route = vec![source + point(path, ["sx", "sy"], draft)?.unwrap_or_default()];
    for bend in children(path, "Point") {
        route.extend(point(bend, ["x", "y"], draft)?);
    }
    route.push(target + point(path, ["tx", "ty"], draft)?.unwrap_or_default());
    Ok(route)
}
