//! HTML-like labels: text, or a table whose cells hold text or tables.

use orthopipe_schemas::{Align, Axis, LineStyle, RichText, Size, Style, TextFormat};

use super::element::leading_number;
use super::{colour, label};
use crate::read::cells::{Cell, MAX_NESTING};
use crate::read::css;
use crate::read::draft::font_size;
use crate::read::error::{Offset, Parsed};
use crate::read::limits::{self, Number};
use crate::read::markup::{self, Flow, Spaces, Tag, Token};

/// The most columns or rows that one cell spans.
const MAX_SPAN: usize = 256;

/// Gathers text by Graphviz's rules.
pub(super) fn flow(format: &TextFormat, align: Align, style: &Style) -> Flow {
    let mut flow = Flow::new(format.clone(), align, font_size(style), Spaces::Keep);
    flow.colours = colour::parse;
    flow
}

/// The label of a node in `style` as a cell, and the sources of its images. A table's own style is that of its border.
pub(super) fn parse(html: &str, format: &TextFormat, style: &Style, at: Offset) -> Parsed<(Cell, Vec<String>)> {
    let mut parser = Parser { tokens: &mut markup::tokens(html), node: style, images: Vec::new(), at };
    Ok((parser.content(Style::default(), flow(format, Align::Centre, style), 0)?, parser.images))
}

/// A record whose fields are HTML, as pyreverse writes them; `None` if its braces do not match.
pub(super) fn record(html: &str, format: &TextFormat, style: &Style, axis: Axis, at: Offset) -> Parsed<Option<Cell>> {
    label::record(html, axis, at, &|cursor| {
        let text = flow(format, Align::Centre, style).read(cursor.take_while(|c| !"{}|".contains(c)));
        Some(Cell { text, ..Cell::default() })
    })
}

struct Parser<'t, 'a> {
    tokens: &'t mut dyn Iterator<Item = Token<'a>>,
    node: &'t Style,
    images: Vec<String>,
    at: Offset,
}

impl Parser<'_, '_> {
    /// What comes up to the end of the enclosing cell.
    fn content(&mut self, style: Style, mut flow: Flow, depth: usize) -> Parsed<Cell> {
        limits::at_most(MAX_NESTING, depth, "levels of nested tables", self.at)?;
        let mut table = None;
        while let Some(token) = self.tokens.next() {
            match &token {
                Token::Close(tag) if tag.is("td") => break,
                Token::Open(tag) if tag.is("table") => {
                    table = Some(self.table(tag, style.clone(), flow.format(), depth)?)
                }
                _ => flow.push(&token),
            }
        }
        self.images.extend(flow.images.drain(..).map(|(source, _)| source));
        Ok(table.unwrap_or_else(|| Cell { text: flow.finish(), style, ..Cell::default() }))
    }

    fn cell(&mut self, tag: &Tag<'_>, outer: &Style, format: &TextFormat, depth: usize) -> Parsed<Cell> {
        let style = styled(tag, outer.clone());
        let align = |name| tag.get(name).and_then(|word| css::align(&word));
        let lines = flow(format, align("balign").or(align("align")).unwrap_or_default(), self.node);
        let is_empty = tag.source.ends_with("/>");
        let mut cell =
            if is_empty { Cell { style, ..Cell::default() } } else { self.content(style, lines, depth + 1)? };
        cell.text.vertical = align("valign").unwrap_or_default();
        self.completed(tag, cell)
    }

    fn table(&mut self, tag: &Tag<'_>, outer: Style, format: &TextFormat, depth: usize) -> Parsed<Cell> {
        let own = styled(tag, Style { line: None, ..outer });
        let inner = Style { line: tag.get("cellborder").map_or(own.line, |width| border(&width)), ..own.clone() };
        let mut table = Cell { style: own, ..Cell::default() };
        // For each column, the first row that no cell from above reaches into.
        let mut free_from: Vec<usize> = Vec::new();
        let (mut row, mut column) = (0, 0);
        while let Some(token) = self.tokens.next() {
            match &token {
                Token::Close(tag) if tag.is("table") => break,
                Token::Close(tag) if tag.is("tr") => (row, column) = (row + 1, 0),
                Token::Open(tag) if tag.is("td") => {
                    let span =
                        |name| tag.get(name).and_then(|span| span.trim().parse().ok()).unwrap_or(1).clamp(1, MAX_SPAN);
                    column += free_from.iter().skip(column).take_while(|&&free| free > row).count();
                    let (columns, rows) = (column..column + span("colspan"), row..row + span("rowspan"));
                    free_from.resize(free_from.len().max(columns.end), 0);
                    free_from[columns.clone()].fill(rows.end);
                    column = columns.end;
                    table.parts.push(([columns, rows], self.cell(tag, &inner, format, depth)?));
                }
                _ => {}
            }
        }
        self.completed(tag, table)
    }

    /// `cell` with the size, port and visibility that its `tag` gives it.
    fn completed(&self, tag: &Tag<'_>, mut cell: Cell) -> Parsed<Cell> {
        // Like Graphviz, this overlooks what is no size.
        let length = |name| {
            let text = tag.get(name).filter(|text| !text.ends_with('%')).unwrap_or_default();
            let number = Number { name, text: leading_number(&text), at: self.at };
            if number.text.is_empty() || number.text.starts_with('-') { Ok(0) } else { number.length() }
        };
        cell.size = Size::new(cell.size.width.max(length("width")?), cell.size.height.max(length("height")?));
        cell.ports.extend(tag.get("port").map(String::from));
        if tag.get("style").is_some_and(|style| style.to_lowercase().contains("invis")) {
            hide(&mut cell, self.node);
        }
        Ok(cell)
    }
}

/// Leaves of `cell` only the room that it takes.
fn hide(cell: &mut Cell, node: &Style) {
    cell.measure(node, None);
    let mut open = vec![cell];
    while let Some(cell) = open.pop() {
        (cell.text, cell.style) = (RichText::default(), Style { line: Some(LineStyle::Invisible), ..Style::default() });
        open.extend(cell.parts.iter_mut().map(|(_, part)| part));
    }
}

fn colour_of(tag: &Tag<'_>, name: &str) -> Option<String> {
    colour::parse(&tag.get(name)?)
}

fn border(width: &str) -> Option<LineStyle> {
    (width.trim() == "0").then_some(LineStyle::Invisible)
}

fn styled(tag: &Tag<'_>, outer: Style) -> Style {
    let text = |names: [&str; 2]| names.iter().find_map(|name| tag.get(name)).map(String::from);
    Style {
        fill: colour_of(tag, "bgcolor").or(outer.fill),
        stroke: colour_of(tag, "color").or(outer.stroke),
        line: tag.get("border").map_or(outer.line, |width| border(&width)),
        url: text(["href", "url"]).or(outer.url),
        tooltip: text(["tooltip", "title"]).or(outer.tooltip),
        ..outer
    }
}
