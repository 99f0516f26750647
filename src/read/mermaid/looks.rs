//! The CSS of `style`, `classDef` and `linkStyle`.

use orthopipe_schemas::{Align, LineStyle, Style, TextFormat, from_px};

use super::chart::Chart;
use crate::read::cursor::Cursor;
use crate::read::draft::{Draft, font_size};
use crate::read::error::{Offset, Parsed};
use crate::read::limits::MAX_LENGTH;
use crate::read::markup::{Flow, Spaces};
use crate::read::{colour, css};
use crate::text::FONT_SIZE;

/// The rest of a statement of CSS. A semicolon ends it, unless a further property follows.
pub(super) fn take_css<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let start = cursor.at();
    loop {
        cursor.take_while(|c| c != '\n' && c != ';');
        let mut ahead = *cursor;
        let goes_on = ahead.eat(";") && {
            ahead.skip_spaces();
            let name = ahead.take_while(|c| c.is_ascii_lowercase() || c == '-');
            ["fill", "stroke", "color", "font", "text"].iter().any(|start| name.starts_with(start))
                && ahead.eat(":")
                && !ahead.eat(":")
        };
        if !goes_on {
            return cursor.since(start).split("%%").next().unwrap_or_default().trim();
        }
        *cursor = ahead;
    }
}

/// How an element and its text look.
#[derive(Default)]
pub(super) struct Look {
    pub(super) style: Style,
    format: TextFormat,
    align: Align,
}

impl Look {
    /// Applies the classes `first`, and then those of the element `id`.
    pub(super) fn apply_classes(
        &mut self,
        first: &[&str],
        id: &str,
        chart: &Chart<'_>,
        draft: &mut Draft,
        at: Offset,
    ) -> Parsed<()> {
        let own = chart.classes_of.get(id).into_iter().flatten().flat_map(|list| list.split([',', ' ']));
        let mut all = first.iter().copied().chain(own).filter_map(|class| chart.classes.get(class)).flatten();
        all.try_for_each(|css| self.apply(css, draft, at))
    }

    pub(super) fn apply(&mut self, css: &str, draft: &mut Draft, at: Offset) -> Parsed<()> {
        draft.spend(css.len(), at)?;
        let style = &mut self.style;
        for (name, value) in css::declarations(css) {
            let value = value.trim_end_matches('\\');
            let pixels = css::pixels(value, FONT_SIZE).filter(|&length| length <= MAX_LENGTH);
            match (name, pixels) {
                ("fill", _) => style.fill = draft.colour(Some(value), colour::css).or(style.fill.take()),
                ("stroke", _) => style.stroke = draft.colour(Some(value), colour::css).or(style.stroke.take()),
                ("color", _) => style.text_colour = draft.colour(Some(value), colour::css).or(style.text_colour.take()),
                ("stroke-width", Some(width)) => style.line_width = Some(from_px(width)),
                ("rx" | "ry", Some(radius)) => style.rounded = radius > 0.0,
                ("font-size", _) if css::font_size(value, FONT_SIZE).is_some() => {
                    style.font_size = css::font_size(value, FONT_SIZE)
                }
                ("stroke-width" | "rx" | "ry" | "font-size", _) => draft.warn_of_value(name, value),
                ("stroke-dasharray", _) => {
                    style.line = Some(if matches!(value, "0" | "none") { LineStyle::Solid } else { LineStyle::Dashed });
                }
                _ if css::apply_to_text(name, value, &mut self.format, &mut self.align) => {}
                _ => draft.warn("these style properties are ignored", name),
            }
        }
        Ok(())
    }

    /// Gathers text that looks like this.
    pub(super) fn flow(&self) -> Flow {
        Flow::new(self.format.clone(), self.align, font_size(&self.style), Spaces::Collapse)
    }
}
