//! Mermaid's `style`, `classDef`, `class` and `linkStyle`, which apply once the whole chart is known.

use std::collections::HashMap;

use orthopipe_schemas::{EdgeId, LineStyle, Style};

use crate::read::colour;
use crate::read::draft::Draft;
use crate::read::error::{Fault, Offset, Parsed, quoted};
use crate::read::limits::Number;

/// Declarations such as `fill:#f9f,stroke-width:2px`, and their place.
pub(super) type Css<'a> = (&'a str, Offset);

#[derive(Default)]
pub(super) struct Looks<'a> {
    pub(super) classes: HashMap<&'a str, Vec<Css<'a>>>,
    /// Nodes, each with one of its classes.
    pub(super) members: Vec<(&'a str, &'a str)>,
    pub(super) nodes: Vec<(&'a str, Css<'a>)>,
    /// Links, by number or as `default`.
    pub(super) links: Vec<(&'a str, Css<'a>)>,
}

impl Looks<'_> {
    pub(super) fn apply(&self, draft: &mut Draft) -> Parsed<()> {
        let mut classes: HashMap<&str, Style> = HashMap::new();
        let mut names: Vec<&str> = self.classes.keys().copied().collect();
        names.sort_unstable();
        for name in names {
            for &css in &self.classes[name] {
                overlay(classes.entry(name).or_default(), &parse(css, draft)?);
            }
        }
        if let Some(default) = classes.get("default") {
            draft.nodes.iter_mut().for_each(|node| overlay(&mut node.notes.style, default));
        }
        let own = self.nodes.iter().map(|&(id, css)| Ok((id, parse(css, draft)?))).collect::<Parsed<Vec<_>>>()?;
        let by_class = self.members.iter().filter_map(|&(id, class)| Some((id, classes.get(class)?)));
        for (id, style) in by_class.chain(own.iter().map(|(id, style)| (*id, style))) {
            draft.find(id).into_iter().for_each(|end| overlay(&mut draft.nodes[end.node].notes.style, style));
        }
        let mut default = Style::default();
        for &(_, css) in self.links.iter().filter(|(link, _)| *link == "default") {
            overlay(&mut default, &Style { fill: None, ..parse(css, draft)? });
        }
        draft.edges.iter_mut().for_each(|edge| overlay(&mut edge.notes.style, &default));
        for &(link, css) in self.links.iter().filter(|(link, _)| *link != "default") {
            let edge = link.parse().ok().map(EdgeId).filter(|&edge| draft.edges.get(edge).is_some());
            let edge =
                edge.ok_or_else(|| Fault::at(css.1, format!("there is no link {}; they count from 0", quoted(link))))?;
            let style = Style { fill: None, ..parse(css, draft)? };
            overlay(&mut draft.edges[edge].notes.style, &style);
        }
        Ok(())
    }
}

fn parse((css, at): Css<'_>, draft: &mut Draft) -> Parsed<Style> {
    let mut style = Style::default();
    let mut in_brackets = false;
    let separates = |c: char| {
        in_brackets = c == '(' || (in_brackets && c != ')');
        c == ',' && !in_brackets
    };
    for (name, value) in css.split(separates).filter_map(|declaration| declaration.split_once(':')) {
        let (name, value) = (name.trim(), value.trim().trim_end_matches("!important").trim());
        let pixels =
            Some(Number { name, text: value.trim_end_matches("px"), at }).filter(|n| n.text.parse::<f64>().is_ok());
        match name {
            "fill" => style.fill = draft.colour(Some(value), colour::css),
            "stroke" => style.stroke = draft.colour(Some(value), colour::css),
            "color" => style.text_colour = draft.colour(Some(value), colour::css),
            "stroke-width" => style.line_width = pixels.map(Number::length).transpose()?,
            "font-size" => style.font_size = pixels.map(Number::font_size).transpose()?,
            "stroke-dasharray" => {
                style.line = Some(if matches!(value, "0" | "none") { LineStyle::Solid } else { LineStyle::Dashed })
            }
            _ => draft.warn("these style properties are ignored", name),
        }
    }
    Ok(style)
}

/// Sets in `style` what `over` sets.
fn overlay(style: &mut Style, over: &Style) {
    style.fill = over.fill.clone().or(style.fill.take());
    style.stroke = over.stroke.clone().or(style.stroke.take());
    style.text_colour = over.text_colour.clone().or(style.text_colour.take());
    style.line = over.line.or(style.line);
    style.line_width = over.line_width.or(style.line_width);
    style.font_size = over.font_size.or(style.font_size);
}
