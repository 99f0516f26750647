//! Marks as SVG's elements.

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{Align, Coord, PX, PathStep, Point, Run, TextFormat};

use super::images::Embedded;
use crate::text::FONT_SIZE;
use crate::write::number::Px;
use crate::write::scene::{Caption, Colour, Mark, Panel, Pen};
use crate::write::xml::Escaped;

const MONOSPACE: &str = "'DejaVu Sans Mono', Menlo, monospace";

/// Shows marks, one on top of the other.
pub(crate) struct Marks<'a>(pub &'a [Mark<'a>]);

impl Display for Marks<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|each| mark(out, each))
    }
}

pub(super) fn mark(out: &mut Formatter<'_>, mark: &Mark<'_>) -> fmt::Result {
    match mark {
        Mark::Panel(class, shape) => panel(out, class, shape),
        Mark::Path(class, steps, fill, pen) => {
            path(out, class, steps)?;
            write!(out, "{}{}/>", Paint("fill", *fill), Stroke(*pen))
        }
        Mark::Text(caption) => text(out, caption),
        Mark::Picture(picture) => Embedded(*picture).fmt(out),
    }
}

/// The start of a `polygon` where one will do, else of a `path`.
fn path(out: &mut Formatter<'_>, class: &str, steps: &[PathStep]) -> fmt::Result {
    if let [PathStep::Move(first), sides @ .., PathStep::Close] = steps
        && sides.iter().all(|step| matches!(step, PathStep::Line(_)))
    {
        write!(out, "<polygon class=\"{class}\" points=\"{}", Pair(*first))?;
        sides
            .iter()
            .try_for_each(|step| if let PathStep::Line(to) = step { write!(out, " {}", Pair(*to)) } else { Ok(()) })?;
    } else {
        write!(out, "<path class=\"{class}\" d=\"")?;
        steps.iter().try_for_each(|step| match *step {
            PathStep::Move(to) => write!(out, "M{}", Pair(to)),
            PathStep::Line(to) => write!(out, "L{}", Pair(to)),
            PathStep::Curve([a, b, to]) => write!(out, "C{} {} {}", Pair(a), Pair(b), Pair(to)),
            PathStep::Close => out.write_str("Z"),
        })?;
    }
    out.write_str("\"")
}

fn panel(out: &mut Formatter<'_>, class: &str, panel: &Panel) -> fmt::Result {
    if panel.is_dot() {
        let Point { x, y } = panel.area.centre();
        write!(out, "<circle class=\"{class}\" cx=\"{}\" cy=\"{}\" r=\"{}\"", Px(x), Px(y), Px(panel.radius))?;
    } else {
        let [x, y, width, height] = Px::of_rect(panel.area);
        write!(out, "<rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"")?;
        if panel.radius > 0 {
            write!(out, " rx=\"{}\"", Px(panel.radius))?;
        }
    }
    write!(out, "{}{}/>", Paint("fill", panel.fill), Stroke(panel.pen))
}

fn text(out: &mut Formatter<'_>, caption: &Caption) -> fmt::Result {
    for placed in caption.lines() {
        let at = placed.anchor;
        write!(out, "<text x=\"{}\" y=\"{}\"{}", Px(at.x), Px(at.y), Paint("fill", caption.colour))?;
        if caption.font_size != FONT_SIZE {
            write!(out, " font-size=\"{}\"", Px(caption.font_size))?;
        }
        match placed.line.align {
            Align::Start => out.write_str(" text-anchor=\"start\"")?,
            Align::Centre => {}
            Align::End => out.write_str(" text-anchor=\"end\"")?,
        }
        let plain = placed.line.to_plain();
        if plain.contains("  ") || plain.trim() != plain {
            out.write_str(" xml:space=\"preserve\"")?;
        }
        out.write_str(">")?;
        let mut drop = 0;
        for run in &placed.line.runs {
            span(out, caption, run, caption.drop_of(run) - drop)?;
            drop = caption.drop_of(run);
        }
        out.write_str("</text>")?;
    }
    Ok(())
}

/// A run whose baseline lies `dy` below that of the run before it.
fn span(out: &mut Formatter<'_>, caption: &Caption, run: &Run, dy: Coord) -> fmt::Result {
    let format = &run.format;
    if *format == TextFormat::default() && dy == 0 {
        return Escaped(&run.text).fmt(out);
    }
    format.link.as_deref().map_or(Ok(()), |url| write!(out, "<a href=\"{}\">", Escaped(url)))?;
    let decoration = ["", "underline", "line-through", "underline line-through"]
        [usize::from(format.underline) + 2 * usize::from(format.strike)];
    let attributes = [
        ("font-weight", format.bold.then(|| "bold".to_owned())),
        ("font-style", format.italic.then(|| "italic".into())),
        ("font-family", format.monospace.then(|| MONOSPACE.into())),
        ("text-decoration", (!decoration.is_empty()).then(|| decoration.into())),
        ("font-size", (caption.size_of(run) != caption.font_size).then(|| Px(caption.size_of(run)).to_string())),
        ("dy", (dy != 0).then(|| Px(dy).to_string())),
    ];
    out.write_str("<tspan")?;
    for (name, value) in attributes {
        value.map_or(Ok(()), |value| write!(out, " {name}=\"{value}\""))?;
    }
    if format.colour.is_some() {
        Paint("fill", caption.colour_of(run)).fmt(out)?;
    }
    write!(out, ">{}</tspan>{}", Escaped(&run.text), if format.link.is_some() { "</a>" } else { "" })
}

struct Pair(Point);

impl Display for Pair {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{},{}", Px(self.0.x), Px(self.0.y))
    }
}

/// The attributes that give the property `fill` or `stroke` a colour.
struct Paint(&'static str, Colour);

impl Display for Paint {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Paint(property, colour) = self;
        match colour.opacity() {
            _ if !colour.is_visible() => write!(out, " {property}=\"none\""),
            Some(opacity) => write!(out, " {property}=\"{colour}\" {property}-opacity=\"{opacity}\""),
            None => write!(out, " {property}=\"{colour}\""),
        }
    }
}

struct Stroke(Pen);

impl Display for Stroke {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let pen = self.0;
        if !pen.is_visible() {
            return Ok(());
        }
        Paint("stroke", pen.colour).fmt(out)?;
        if pen.width != PX {
            write!(out, " stroke-width=\"{}\"", Px(pen.width))?;
        }
        pen.dashes().map_or(Ok(()), |[dash, gap]| write!(out, " stroke-dasharray=\"{} {}\"", Px(dash), Px(gap)))
    }
}
