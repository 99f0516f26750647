//! The text and the look that DOT's attributes give to a node, an edge or a graph.

use std::collections::BTreeMap;

use orthopipe_schemas::{Align, Coord, PX, RichText, Style, TextFormat};

use super::label::Names;
use super::lexer::Atom;
use super::parser::Attributes;
use super::positions::POINTS_PER_INCH;
use super::{colour, table};
use crate::read::attributes::line_style;
use crate::read::draft::Draft;
use crate::read::error::Parsed;
use crate::read::limits::Number;
use crate::read::{css, markup};

/// The attributes that become part of the artifacts. The others are passed on as they are.
#[rustfmt::skip]
const USED: &[&str] = &[
    "label", "xlabel", "headlabel", "taillabel", "width", "height", "fixedsize", "pos", "rankdir", "dir", "color",
    "fillcolor", "fontcolor", "style", "penwidth", "fontsize", "URL", "href", "tooltip", "tailport", "headport",
    "charset", "id", "key", "bb", "lp", "xlp", "head_lp", "tail_lp", "lwidth", "lheight", "rects", "_background",
    "lhead", "ltail", "concentrate",
];

/// Attributes that change Graphviz's layout and not ours, each with the values that ask for nothing.
type Unfollowed = &'static [(&'static str, &'static [&'static str])];

#[rustfmt::skip]
pub(super) const OF_GRAPHS: Unfollowed = &[
    ("size", &[]), ("ratio", &["auto"]), ("rotate", &["0"]), ("landscape", &["false"]), ("orientation", &["portrait"]),
    ("clusterrank", &["local"]), ("sep", &[]), ("esep", &[]), ("K", &[]), ("root", &[]), ("mindist", &[]),
    ("pack", &["false"]), ("packmode", &[]), ("sortv", &[]), ("page", &[]), ("scale", &[]), ("TBbalance", &[]),
    ("splines", &["ortho"]), ("overlap", &["false", "prism", "scale", "scalexy"]), ("mode", &[]), ("model", &[]),
    ("start", &[]), ("area", &[]), ("mclimit", &[]), ("nslimit", &[]), ("nslimit1", &[]), ("maxiter", &[]),
    ("normalize", &["false"]), ("defaultdist", &[]), ("repulsiveforce", &[]), ("viewport", &[]), ("searchsize", &[]),
    ("remincross", &["true"]), ("quantum", &["0"]), ("Damping", &[]), ("epsilon", &[]), ("dim", &["2"]),
    ("dimen", &["2"]), ("levels", &[]), ("levelsgap", &[]), ("inputscale", &[]), ("overlap_scaling", &[]),
    ("overlap_shrink", &[]), ("smoothing", &["none"]), ("voro_margin", &[]), ("quadtree", &[]), ("rotation", &["0"]),
    ("diredgeconstraints", &["false"]), ("beautify", &["false"]), ("oneblock", &["false"]), ("label_scheme", &["0"]),
];
pub(super) const OF_NODES: Unfollowed = &[("root", &["false"]), ("sortv", &[]), ("area", &[])];
#[rustfmt::skip]
pub(super) const OF_EDGES: Unfollowed = &[
    ("len", &[]), ("samehead", &[]), ("sametail", &[]), ("headclip", &["true"]), ("tailclip", &["true"]),
    ("labelangle", &[]), ("labeldistance", &[]), ("labelfloat", &["false"]), ("decorate", &["false"]),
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

    pub(super) fn is_true(self, name: &str) -> bool {
        let word = self.word(name);
        ["true", "yes"].iter().any(|yes| word.eq_ignore_ascii_case(yes)) || word.parse().is_ok_and(|n: u64| n > 0)
    }

    /// Like Graphviz, this takes the number that a value starts with, as in `10pt`, and overlooks any other value.
    pub(super) fn float(self, name: &str, draft: &mut Draft) -> Option<f64> {
        let value = leading_number(&self.get(name)?.text).parse().ok().filter(|value: &f64| value.is_finite());
        if value.is_none() {
            draft.warn_of_value(name, self.word(name));
        }
        value
    }

    /// Likewise, for a size. One that is negative counts as the least.
    pub(super) fn number(
        self,
        name: &str,
        draft: &mut Draft,
        convert: fn(Number<'_>) -> Parsed<Coord>,
    ) -> Parsed<Option<Coord>> {
        let Some((value, atom)) = self.float(name, draft).zip(self.get(name)) else { return Ok(None) };
        if value < 0.0 {
            draft.warn("negative sizes count as the least", &format!("{name}={}", atom.text));
        }
        convert(Number { text: if value < 0.0 { "0" } else { leading_number(&atom.text) }, ..atom.number(name) })
            .map(Some)
    }

    pub(super) fn inches(self, name: &str, draft: &mut Draft) -> Parsed<Option<Coord>> {
        self.number(name, draft, |number| number.length_in(POINTS_PER_INCH as f64))
    }

    /// Inches across and down, or one number for both.
    pub(super) fn inch_pair(self, name: &str, draft: &mut Draft) -> Parsed<Option<[Coord; 2]>> {
        let second = self.word(name).split_once(',').map(|(_, second)| Number::unplaced(leading_number(second)));
        let second = second.and_then(|number| number.length_in(POINTS_PER_INCH as f64).ok());
        Ok(self.inches(name, draft)?.map(|first| [first, second.unwrap_or(first)]))
    }

    /// Where the label of a graph or cluster stands from left to right.
    pub(super) fn justification(self) -> Align {
        match self.word("labeljust").chars().next() {
            Some('l') => Align::Start,
            Some('r') => Align::End,
            _ => Align::Centre,
        }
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

    /// The face of the font that the attribute `name`, or else `fontname`, names.
    pub(super) fn format(self, name: &str) -> TextFormat {
        let mut format = TextFormat::default();
        self.get(name)
            .or(self.get("fontname"))
            .into_iter()
            .for_each(|font| css::apply_font_name(&font.text, &mut format));
        format
    }

    /// What the label `name` shows in `style`. The rows of a table become lines.
    pub(super) fn text(self, name: &str, style: &Style) -> RichText {
        let Some(label) = self.get(name) else { return RichText::default() };
        let format = self.format(if matches!(name, "headlabel" | "taillabel") { "labelfontname" } else { "fontname" });
        match label.is_html {
            true => table::flow(&format, Align::Centre, style).read(&self.names.substitute(&label.text)),
            false => self.names.text(&label.text, &format),
        }
    }

    /// What `\L` stands for.
    pub(super) fn label_source(self, draft: &mut Draft) -> Parsed<String> {
        let is_needed = self.attributes.values().any(|value| value.text.contains("\\L"));
        let Some(label) = self.get("label").filter(|_| is_needed) else { return Ok(String::new()) };
        draft.spend(self.names.bound(&label.text), label.at)?;
        Ok(if label.is_html {
            self.text("label", &Style::default()).to_plain()
        } else {
            self.names.substitute(&label.text)
        })
    }

    /// Counts the element's text towards the limit, before any of it is copied.
    pub(super) fn spend(self, draft: &mut Draft) -> Parsed<()> {
        self.attributes.values().try_for_each(|value| {
            value.warn_if_split(draft);
            draft.spend(self.names.bound(&value.text), value.at)
        })
    }

    pub(super) fn style(self, draft: &mut Draft) -> Parsed<Style> {
        let stroke = self.colour("color", draft);
        let fill = (self.has_style("filled") || self.has_style("radial"))
            .then(|| self.colour("fillcolor", draft).or(stroke.clone()).unwrap_or("#d3d3d3".into()));
        let old_width = self.styles().find_map(|style| style.strip_prefix("setlinewidth(")?.strip_suffix(')'));
        let old_width = old_width.and_then(|text| Number::unplaced(text).length().ok());
        let line_width = self.number("penwidth", draft, |width| width.length())?.or(old_width);
        let font_size = self.number("fontsize", draft, |size| size.font_size())?;
        self.warn_of_lost_looks(font_size, draft);
        let link = self.get("URL").or(self.get("href"));
        Ok(Style {
            fill,
            stroke,
            text_colour: self.colour("fontcolor", draft),
            line: self.styles().filter_map(line_style).max(),
            line_width: line_width.or(self.has_style("bold").then_some(2 * PX)),
            font_size,
            rounded: self.has_style("rounded"),
            url: link.map(|link| markup::unescape(&self.names.substitute(&link.text)).into_owned()),
            // Graphviz resolves the escapes of a tooltip twice.
            tooltip: self
                .get("tooltip")
                .map(|_| self.text("tooltip", &Style::default()).to_plain().replace("\\\\", "\\")),
        })
    }

    fn warn_of_lost_looks(self, font_size: Option<Coord>, draft: &mut Draft) {
        for style in self.styles().filter(|style| ["striped", "wedged", "tapered", "diagonals"].contains(style)) {
            draft.warn("these styles are not drawn", style);
        }
        for list in ["color", "fillcolor"].map(|name| self.word(name)) {
            if list.split(':').filter(|colour| !colour.is_empty()).count() > 1 {
                draft.warn("only the first colour of a list is drawn", list);
            }
        }
        if font_size.is_some_and(|size| size <= PX) {
            draft.warn("text of this font size cannot be read", self.word("fontsize"));
        }
    }

    /// The attributes to pass on. Those that are `unfollowed` get a warning.
    pub(super) fn others(self, unfollowed: Unfollowed, draft: &mut Draft) -> BTreeMap<String, String> {
        for (name, value) in self.attributes.iter().filter(|(_, value)| !value.text.is_empty()) {
            let is_idle = |word: &&str| word.eq_ignore_ascii_case(value.text.trim());
            if unfollowed.iter().any(|(known, idle)| **known == **name && !idle.iter().any(is_idle)) {
                draft.warn_unfollowed(name);
            }
        }
        let others = self.attributes.iter().filter(|(name, _)| !USED.contains(&&***name) && !name.ends_with("draw_"));
        others.map(|(name, value)| (name.to_string(), value.text.to_string())).collect()
    }
}

/// The number at the start of `text`; empty if there is none.
pub(super) fn leading_number(text: &str) -> &str {
    let text = text.trim_start();
    let most = text.find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c)).unwrap_or(text.len()).min(64);
    (1..=most).rev().map(|end| &text[..end]).find(|start| start.parse::<f64>().is_ok()).unwrap_or_default()
}
