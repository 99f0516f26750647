//! HTML-like labels: text, or a table whose cells hold text or tables.

use orthopipe_schemas::{LineStyle, Size, Style};

use super::cells::{Cell, MAX_NESTING};
use super::colour;
use crate::read::error::{Offset, Parsed};
use crate::read::limits::{self, Number};
use crate::read::markup::{self, Flow, Tag, Token};

/// The most columns or rows that one cell spans.
const MAX_SPAN: usize = 256;

/// The label as a cell. A table's own style is that of its frame.
pub(super) fn parse(html: &str, at: Offset) -> Parsed<Cell> {
    Parser { tokens: &mut markup::tokens(html), at }.content(Style::default(), 0)
}

struct Parser<'t, 'a> {
    tokens: &'t mut dyn Iterator<Item = Token<'a>>,
    at: Offset,
}

impl Parser<'_, '_> {
    /// What comes up to the end of the enclosing cell.
    fn content(&mut self, mut style: Style, depth: usize) -> Parsed<Cell> {
        limits::at_most(MAX_NESTING, depth, "levels of nested tables", self.at)?;
        let (mut flow, mut table, mut has_text) = (Flow::default(), None, false);
        while let Some(token) = self.tokens.next() {
            match &token {
                Token::Close(tag) if tag.is("td") => break,
                Token::Open(tag) if tag.is("table") => table = Some(self.table(tag, style.clone(), depth)?),
                // One text has one look: that in which it starts.
                Token::Open(tag) if tag.is("font") && !has_text => {
                    style.text_colour = colour_of(tag, "color").or(style.text_colour);
                    style.font_size = self.number(tag, "point-size", |size| size.font_size())?.or(style.font_size);
                }
                Token::Text(text) => has_text |= !text.trim().is_empty(),
                _ => {}
            }
            flow.push(&token);
        }
        Ok(table.unwrap_or_else(|| Cell { text: flow.text(), style, ..Cell::default() }))
    }

    fn table(&mut self, tag: &Tag<'_>, outer: Style, depth: usize) -> Parsed<Cell> {
        let frame = styled(tag, Style { line: None, ..outer });
        let inner = Style { line: tag.get("cellborder").map_or(frame.line, |width| border(&width)), ..frame.clone() };
        let mut table = self.with_size_and_port(tag, Cell { style: frame, ..Cell::default() })?;
        // For each column, the first row that no cell from above reaches into.
        let mut free_from: Vec<usize> = Vec::new();
        let (mut row, mut column) = (0, 0);
        while let Some(token) = self.tokens.next() {
            match &token {
                Token::Close(tag) if tag.is("table") => break,
                Token::Close(tag) if tag.is("tr") => (row, column) = (row + 1, 0),
                Token::Open(tag) if tag.is("td") => {
                    let style = styled(tag, inner.clone());
                    let is_empty = tag.source.ends_with("/>");
                    let cell =
                        if is_empty { Cell { style, ..Cell::default() } } else { self.content(style, depth + 1)? };
                    let span =
                        |name| tag.get(name).and_then(|span| span.trim().parse().ok()).unwrap_or(1).clamp(1, MAX_SPAN);
                    column += free_from.iter().skip(column).take_while(|&&free| free > row).count();
                    let (columns, rows) = (column..column + span("colspan"), row..row + span("rowspan"));
                    free_from.resize(free_from.len().max(columns.end), 0);
                    free_from[columns.clone()].fill(rows.end);
                    column = columns.end;
                    table.parts.push(([columns, rows], self.with_size_and_port(tag, cell)?));
                }
                _ => {}
            }
        }
        Ok(table)
    }

    fn with_size_and_port(&self, tag: &Tag<'_>, mut cell: Cell) -> Parsed<Cell> {
        let [width, height] = ["width", "height"].map(|name| self.number(tag, name, |number| number.length()));
        cell.size = Size::new(cell.size.width.max(width?.unwrap_or(0)), cell.size.height.max(height?.unwrap_or(0)));
        cell.ports.extend(tag.get("port").map(String::from));
        Ok(cell)
    }

    /// Like Graphviz, this overlooks what is no number, such as `100%`.
    fn number<T>(&self, tag: &Tag<'_>, name: &str, convert: fn(Number<'_>) -> Parsed<T>) -> Parsed<Option<T>> {
        let text = tag.get(name).filter(|text| text.parse::<f64>().is_ok());
        text.map(|text| convert(Number { name, text: &text, at: self.at })).transpose()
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
