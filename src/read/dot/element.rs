//! The text and the look that DOT's attributes give to a node, an edge or a graph.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, PX, Style};

use super::colour;
use super::label::Names;
use super::lexer::Atom;
use super::parser::Attributes;
use crate::read::attributes::line_style;
use crate::read::draft::Draft;
use crate::read::error::Parsed;
use crate::read::limits::Number;
use crate::read::markup;

/// The attributes that become part of the artifacts. The others are passed on as they are.
#[rustfmt::skip]
const USED: &[&str] = &[
    "label", "xlabel", "headlabel", "taillabel", "width", "height", "fixedsize", "pos", "rankdir", "dir", "color",
    "fillcolor", "fontcolor", "style", "penwidth", "fontsize", "URL", "href", "tooltip", "tailport", "headport",
    "charset", "id", "key", "bb", "lp", "xlp", "head_lp", "tail_lp", "lwidth", "lheight", "rects", "_background",
];

/// Attributes that change Graphviz's picture markedly, and not ours.
#[rustfmt::skip]
const WITHOUT_EFFECT: &[&str] = &[
    "rank", "constraint", "minlen", "len", "ordering", "concentrate", "lhead", "ltail", "samehead", "sametail",
    "image", "shapefile", "peripheries", "fontname", "nodesep", "ranksep", "size", "ratio", "rotate",
];

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub(super) attributes: &'a Attributes,
    pub(super) names: Names<'a>,
}

impl<'a> Element<'a> {
    /// An attribute; an empty one means the default.
    pub(super) fn get(self, name: &str) -> Option<&'a Atom> {
        self.attributes.get(name).filter(|value| !value.text.is_empty())
    }

    pub(super) fn word(self, name: &str) -> &'a str {
        self.get(name).map_or("", |value| value.text.trim())
    }

    pub(super) fn font_size(self, name: &str) -> Parsed<Option<Coord>> {
        self.get(name).map(|size| size.number(name).font_size()).transpose()
    }

    pub(super) fn colour(self, name: &str, draft: &mut Draft) -> Option<String> {
        draft.colour(Some(self.word(name)), colour::parse)
    }

    pub(super) fn has_style(self, name: &str) -> bool {
        self.styles().any(|style| style == name)
    }

    fn styles(self) -> impl Iterator<Item = &'a str> {
        self.word("style").split([',', ' ']).map(str::trim)
    }

    /// What the label `name` shows, as plain text.
    pub(super) fn text(self, name: &str) -> String {
        match self.get(name) {
            Some(label) if label.is_html => markup::plain_text(&self.names.substitute(&label.text)),
            Some(label) => self.names.text(&label.text),
            None => String::new(),
        }
    }

    /// Counts the element's text towards the limit, before any of it is copied.
    pub(super) fn spend(self, draft: &mut Draft) -> Parsed<()> {
        self.attributes.values().try_for_each(|value| draft.spend(self.names.bound(&value.text), value.at))
    }

    pub(super) fn style(self, draft: &mut Draft) -> Parsed<Style> {
        let stroke = self.colour("color", draft);
        let fill = (self.has_style("filled") || self.has_style("radial"))
            .then(|| self.colour("fillcolor", draft).or(stroke.clone()).unwrap_or("#d3d3d3".into()));
        let old_width = self.styles().find_map(|style| style.strip_prefix("setlinewidth(")?.strip_suffix(')'));
        let old_width =
            old_width.zip(self.get("style")).map(|(text, style)| Number { text, ..style.number("setlinewidth") });
        let line_width = self.get("penwidth").map(|width| width.number("penwidth")).or(old_width);
        let link = self.get("URL").or(self.get("href"));
        Ok(Style {
            fill,
            stroke,
            text_colour: self.colour("fontcolor", draft),
            line: self.styles().filter_map(line_style).max(),
            line_width: line_width.map(Number::length).transpose()?.or(self.has_style("bold").then_some(2 * PX)),
            font_size: self.font_size("fontsize")?,
            rounded: self.has_style("rounded"),
            url: link.map(|link| markup::unescape(&self.names.substitute(&link.text)).into_owned()),
            tooltip: self.get("tooltip").map(|_| self.text("tooltip")),
        })
    }

    /// The attributes to pass on.
    pub(super) fn others(self, draft: &mut Draft) -> BTreeMap<String, String> {
        for name in WITHOUT_EFFECT.iter().filter(|name| self.get(name).is_some()) {
            draft.warn("these attributes have no effect on the drawing", name);
        }
        let others = self.attributes.iter().filter(|(name, _)| !USED.contains(&&***name) && !name.ends_with("draw_"));
        others.map(|(name, value)| (name.to_string(), value.text.to_string())).collect()
    }
}
