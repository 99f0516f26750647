//! One cell of a draw.io diagram, and the styles for its paint and its text.

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{Align, PX, Point, Rect, Side, Style};

use crate::write::html::Html;
use crate::write::number::Px;
use crate::write::scene::{Caption, Colour, Panel, Pen, safe_link};
use crate::write::xml::Escaped;

/// A vertex or an edge. Only `caption` and `extras` hold users' text.
pub(super) struct Cell<'a> {
    pub id: String,
    pub caption: Option<&'a Caption>,
    /// The colour behind its text.
    pub backing: Colour,
    /// Its style, apart from that of its text. Of two values for one key, the later holds.
    pub style: String,
    /// The attributes that say what it is and what it hangs on.
    pub role: String,
    pub geometry: String,
    /// Where its link and tooltip are.
    pub extras: Option<&'a Style>,
}

impl<'a> Cell<'a> {
    /// A box whose `parent` has its top left corner at `origin`.
    pub(super) fn vertex(
        id: &str,
        parent: &str,
        panel: &Panel,
        origin: Point,
        caption: Option<&'a Caption>,
    ) -> Cell<'a> {
        let shape = match panel.radius {
            _ if panel.is_dot() => "ellipse;".into(),
            0 => "rounded=0;".into(),
            radius => format!("rounded=1;absoluteArcSize=1;arcSize={};", Px(2 * radius)),
        };
        let [x, y, width, height] = Px::of_rect(Rect::new(panel.area.min() - origin, panel.area.size()));
        let spacing = caption.map(|caption| spacing(panel.area, caption.extent())).unwrap_or_default();
        Cell {
            id: id.into(),
            caption,
            backing: caption.map_or(Colour::NONE, |caption| caption.backing),
            style: shape + &paint("fill", panel.fill) + &pen_style(panel.pen) + &spacing,
            role: format!("vertex=\"1\" parent=\"{parent}\""),
            geometry: format!(
                "<mxGeometry x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" as=\"geometry\"/>"
            ),
            extras: None,
        }
    }
}

/// What moves text from the middle of `area` to `extent`.
fn spacing(area: Rect, extent: Rect) -> String {
    let shift = |(side, name): (Side, &str)| {
        let shift = 2 * side.sign() * (area.centre() - extent.centre())[side.axis()];
        (shift > PX).then(|| format!("spacing{name}={};", Px(shift)))
    };
    Side::ALL.into_iter().zip(["Top", "Right", "Bottom", "Left"]).filter_map(shift).collect()
}

impl Display for Cell<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Cell { id, style, role, geometry, .. } = self;
        // With `html=0`, and without wrapping, draw.io shows a label as plain text.
        let (text, html) = match self.caption {
            Some(caption) if caption.is_unformatted() && caption.align() == Some(Align::Centre) => {
                (caption.text.to_plain(), 0)
            }
            Some(caption) => (Html(caption).to_string(), 1),
            None => (String::new(), 0),
        };
        let font = self.caption.map(|caption| text_style(caption, self.backing)).unwrap_or_default();
        let (text, rest) = (Escaped(&text), format!("style=\"{style}{font}html={html};\" {role}>{geometry}</mxCell>"));
        let link = self.extras.and_then(|style| safe_link(style.url.as_deref()?));
        let tooltip = self.extras.and_then(|style| style.tooltip.as_deref());
        if link.is_none() && tooltip.is_none() {
            return writeln!(out, "<mxCell id=\"{id}\" value=\"{text}\" {rest}");
        }
        write!(out, "<UserObject id=\"{id}\" label=\"{text}\"")?;
        if let Some(url) = link {
            write!(out, " link=\"{}\"", Escaped(url))?;
        }
        if let Some(tooltip) = tooltip {
            // A tooltip is always HTML.
            write!(out, " tooltip=\"{}\"", Escaped(&Escaped(tooltip).to_string()))?;
        }
        writeln!(out, "><mxCell {rest}</UserObject>")
    }
}

pub(super) fn mx_point(point: Point, role: &str) -> String {
    format!("<mxPoint x=\"{}\" y=\"{}\"{role}/>", Px(point.x), Px(point.y))
}

fn paint(property: &str, colour: Colour) -> String {
    match colour.opacity() {
        _ if !colour.is_visible() => format!("{property}Color=none;"),
        Some(opacity) => format!("{property}Color={colour};{property}Opacity={:.0};", opacity * 100.0),
        None => format!("{property}Color={colour};"),
    }
}

pub(super) fn pen_style(pen: Pen) -> String {
    if !pen.is_visible() {
        return paint("stroke", Colour::NONE);
    }
    let dashes = pen.dashes().map(|[dash, gap]| format!("dashed=1;fixDash=1;dashPattern={} {};", Px(dash), Px(gap)));
    format!("{}strokeWidth={};{}", paint("stroke", pen.colour), Px(pen.width), dashes.unwrap_or_default())
}

fn text_style(Caption { font_size, colour, .. }: &Caption, backing: Colour) -> String {
    let (font_size, backing) = (Px(*font_size), if backing.is_visible() { backing.to_string() } else { "none".into() });
    format!("fontFamily=DejaVu Sans,Verdana;fontSize={font_size};fontColor={colour};labelBackgroundColor={backing};")
}
