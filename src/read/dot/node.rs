//! A node: its look, its label or fields, its image and its size.

use orthopipe_schemas::{Align, Axis, Coord, Form, LabelOwner, LineStyle, NodeId, PX, Rect, RichText, Size, Style};

use super::element::{Element, OF_NODES};
use super::label::Names;
use super::parser::{self, ROOT};
use super::{Reader, shape, table};
use crate::read::cells::Cell;
use crate::read::colour::TRANSPARENT;
use crate::read::draft::{Draft, LabelDraft, NodeDraft, Position, text_size, text_style};
use crate::read::error::Parsed;

const POINT_EXTENT: Coord = 8 * PX;
const RING_GAP: Coord = 4 * PX;
const TEXT_MARGINS: Coord = 8 * PX;

impl Reader<'_> {
    pub(super) fn node(&mut self, id: NodeId, source: &parser::Node) -> Parsed<()> {
        let (name, has_background, draft) = (&source.name, self.has_background(), &mut self.draft);
        let names = [('G', &*self.document.subgraphs[ROOT].name), ('N', &*name.text)];
        let label = Element { attributes: &source.attributes, names: Names(&names) }.label_source(draft)?;
        let names = [names[0], names[1], ('L', if label.is_empty() { &name.text } else { &label })];
        let element = Element { attributes: &source.attributes, names: Names(&names) };
        element.spend(draft)?;
        name.warn_if_split(draft);
        let mut node = NodeDraft::named(&name.text, name.at);
        node.notes.style = element.style(draft)?;
        if !self.layers.shows_node(id) {
            node.notes.style.line = Some(LineStyle::Invisible);
        }
        let cell = content(&mut node, element, name.is_html, self.rankdir.side().axis().other(), draft)?;
        apply_shape(&mut node, element, cell.as_ref(), has_background, draft);
        node.position = element
            .get("pos")
            .map(|pos| self.coordinates.centre(pos, draft))
            .transpose()?
            .flatten()
            .map(Position::Centre);
        node.is_pinned = element.word("pos").ends_with('!') || element.is_true("pin");
        apply_size(&mut node, element, draft)?;
        let fields = cell.map(|cell| fill(&mut node, cell, draft)).unwrap_or_default();
        self.ports.add_fields(id, fields);
        node.notes.attributes = element.others(OF_NODES, draft);
        let style = text_style(&node.notes.style);
        let beside = LabelDraft::rich(element.text("xlabel", &style), style);
        let is_shown = node.notes.style.line != Some(LineStyle::Invisible);
        let labels = [overflowing_text(&mut node, element), Some(beside).filter(|_| is_shown)];
        draft.add_node(node)?;
        labels.into_iter().flatten().try_for_each(|label| draft.add_label(LabelOwner::Node(id), label, name.at))
    }
}

/// Gives `node` its text and image, or returns the cells of its record or table. A record starts along `axis`.
fn content(
    node: &mut NodeDraft,
    element: Element<'_>,
    has_html_name: bool,
    axis: Axis,
    draft: &mut Draft,
) -> Parsed<Option<Cell>> {
    let is_record = matches!(element.word("shape"), "record" | "Mrecord");
    let given = element.attributes.get("label").filter(|label| &*label.text != "\\N");
    let (label, is_html, at) = match given {
        Some(label) => (&*label.text, label.is_html, label.at),
        None => ("\\N", has_html_name, node.at),
    };
    let (format, style) = (element.format("fontname"), &node.notes.style);
    let mut image = element.get("image").or(element.get("shapefile")).map(|image| image.text.to_string());
    let cell = match (is_html, is_record) {
        (true, true) if label.contains('|') && !label.to_lowercase().contains("<table") => {
            table::record(&element.names.substitute(label), &format, style, axis, at)?
        }
        (true, _) => {
            let (cell, images) = table::parse(&element.names.substitute(label), &format, style, at)?;
            image = image.or(images.first().cloned());
            images
                .iter()
                .skip(1)
                .for_each(|other| draft.warn("a node shows only its first image, and a group none", other));
            Some(cell)
        }
        (false, true) => element.names.record(label, &format, axis, at)?,
        (false, false) => Some(Cell { text: element.names.text(label, &format), ..Cell::default() }),
    };
    if cell.is_none() {
        draft.warn("record labels with unmatched brackets are shown as plain text", &node.notes.id);
    }
    let mut cell = cell.unwrap_or_else(|| Cell { text: element.text("label", style), ..Cell::default() });
    node.notes.style.fill = cell.style.fill.clone().or(node.notes.style.fill.take());
    node.image = image.map(|source| draft.image(&source, [None; 2], at)).transpose()?.flatten();
    let is_one_text =
        matches!(&cell.parts[..], [(_, only)] if !is_html && only.parts.is_empty() && only.ports.is_empty());
    if is_one_text || (node.image.is_some() && !cell.parts.is_empty()) {
        cell = Cell { text: RichText::new(cell.into_lines()), ..Cell::default() };
    }
    if !cell.parts.is_empty() {
        return Ok(Some(cell));
    }
    cell.text.vertical = match element.word("labelloc").chars().next() {
        Some('t') => Align::Start,
        Some('b') => Align::End,
        _ => Align::Centre,
    };
    node.set_text(cell.text);
    Ok(None)
}

fn apply_shape(
    node: &mut NodeDraft,
    element: Element<'_>,
    cell: Option<&Cell>,
    has_background: bool,
    draft: &mut Draft,
) {
    let (shape, has_outline) = shape::of(element, draft);
    // Fields fill a box to its corners.
    node.shape = Some(shape).filter(|_| cell.is_none());
    if shape.form == Form::Dot {
        node.take_text();
    }
    let is_blank = node.notes.text.is_empty() || node.image.is_some();
    let style = &mut node.notes.style;
    // A rounded box stands in for Graphviz's default ellipse, and so differs from a box that was asked for.
    style.rounded |= element.get("shape").is_none() && cell.is_none() && shape.form == Form::Box;
    style.rounded |= element.word("shape") == "Mrecord" || (cell.is_some() && shape.form == Form::Ellipse);
    if shape.form == Form::Dot {
        style.stroke = style.stroke.take().or(element.colour("fillcolor", draft));
    } else if !(has_outline || (has_background && element.word("peripheries") == "0")) {
        hide_outline(style, cell, is_blank && cell.is_none());
    }
}

/// A shape without an outline still shows the borders of its table. It keeps the theme's fill, because its box may
/// grow, and edges would then seem to end nowhere.
fn hide_outline(style: &mut Style, table: Option<&Cell>, is_blank: bool) {
    let is_ruled = |cell: &Cell| cell.style.line != Some(LineStyle::Invisible);
    match table.filter(|table| is_ruled(table) || table.parts.iter().any(|(_, cell)| is_ruled(cell))) {
        Some(table) => style.stroke = table.style.stroke.clone().or(style.stroke.take()),
        None => {
            style.stroke = Some(TRANSPARENT.into());
            style.fill = style.fill.take().or(is_blank.then(|| TRANSPARENT.into()));
        }
    }
}

fn apply_size(node: &mut NodeDraft, element: Element<'_>, draft: &mut Draft) -> Parsed<()> {
    let given = [element.inches("width", draft)?, element.inches("height", draft)?];
    // Otherwise a size is a least size. One that comes with a position is the result of a layout.
    let is_laid_out = node.position.is_some() && given.iter().all(Option::is_some);
    node.grows = !(is_laid_out || element.is_true("fixedsize") || element.word("fixedsize") == "shape");
    node.extent = match node.shape {
        _ if is_laid_out => given,
        Some(shape) if shape.form == Form::Dot => {
            let extent = given.into_iter().flatten().min().filter(|&extent| extent > 0).unwrap_or(POINT_EXTENT);
            [Some(if node.grows { extent.max(POINT_EXTENT) } else { extent }); 2]
        }
        Some(shape) if shape.regular => [given[0].max(given[1]); 2],
        _ => given,
    };
    if let Some(shape) = node.shape.filter(|_| !is_laid_out) {
        // The size is that of the innermost outline.
        let rings = 2 * RING_GAP * Coord::from(shape.peripheries - 1);
        node.extent = node.extent.map(|given| given.filter(|&given| given > 0).map(|given| given + rings));
    }
    if let Some([across, down]) = element.inch_pair("margin", draft)?.filter(|_| node.shape.is_some()) {
        let text = text_size(&node.text(), &node.notes.style);
        let extra = |margin: Coord| 2 * (margin - TEXT_MARGINS).max(0);
        node.content = Size::new(text.width + extra(across), text.height + extra(down));
    }
    if node.image.is_some() && !node.grows && !is_laid_out {
        // The image gives way to the size; the text below it should not.
        node.least.width = text_size(&node.text(), &node.notes.style).width + TEXT_MARGINS;
    }
    Ok(())
}

fn fill(node: &mut NodeDraft, mut cell: Cell, draft: &Draft) -> Vec<(String, Rect)> {
    cell.measure(&node.notes.style, draft.wrap_width());
    let [width, height] = Axis::BOTH.map(|axis| {
        let given = node.extent[axis as usize].filter(|&given| given > 0 && (!node.grows || given >= cell.size[axis]));
        given.unwrap_or(cell.size[axis])
    });
    cell.fill(node, Size::new(width, height))
}

/// Under `fixedsize=shape`, text that does not fit keeps its size and gets room beside the shape.
fn overflowing_text(node: &mut NodeDraft, element: Element<'_>) -> Option<LabelDraft> {
    let size = node.drawn_size().filter(|_| element.word("fixedsize") == "shape" && node.notes.fields.is_empty())?;
    let style = text_style(&node.notes.style);
    let overflows = node.holds(size, text_size(&node.text(), &style)).contains(&false);
    overflows.then(|| LabelDraft::rich(node.take_text(), style))
}
