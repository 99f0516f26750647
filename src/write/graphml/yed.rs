//! Geometry and looks in yEd's elements.

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{
    Align, ArrowSymbol, Arrowhead, Dialect, EdgeId, Form, Frame, LabelPlace, LineStyle, PX, Point, Rect, Shape, Side,
};

use super::html_guard;
use crate::write::html::{Html, align_name};
use crate::write::number::Px;
use crate::write::scene::{Caption, Colour, DrawnNode, Panel, Pen, Scene, nearest_in, place_at};
use crate::write::xml::Escaped;

const ANYWHERE: &str = "modelName=\"free\" modelPosition=\"anywhere\"";

/// Without any label, readers show the id.
const NO_TEXT: &str = "<y:NodeLabel hasText=\"false\" visible=\"false\"> </y:NodeLabel>";

/// The graphics of a node that is no frame, with its labels `outside`. One with an image is painted by a `resource`.
pub(super) fn node(
    out: &mut Formatter<'_>,
    drawn: &DrawnNode<'_>,
    outside: &[&Caption],
    resource: Option<usize>,
) -> fmt::Result {
    let mut panel = drawn.panel;
    if matches!(drawn.shape.form, Form::Dot | Form::Bar | Form::Bullseye) {
        panel.fill = panel.pen.colour;
    }
    let name = match drawn.shape.form {
        Form::Box if panel.is_dot() => "ellipse",
        Form::Box if panel.radius > 0 => "roundrectangle",
        _ => shape_name(drawn.shape),
    };
    let (element, attributes, last) = match resource {
        Some(number) => {
            let content = format!("<y:SVGModel svgBoundsPolicy=\"0\"><y:SVGContent refid=\"{number}\"/></y:SVGModel>");
            ("SVGNode", String::new(), format!("<y:SVGNodeProperties usingVisualBounds=\"false\"/>{content}"))
        }
        None if name.starts_with("flowchart.") => {
            ("GenericNode", format!(" configuration=\"com.yworks.{name}\""), String::new())
        }
        None => ("ShapeNode", String::new(), format!("<y:Shape type=\"{name}\"/>")),
    };
    write!(out, "<y:{element}{attributes}>")?;
    paint(out, panel)?;
    for caption in drawn.captions().chain(outside.iter().copied()) {
        let is_central = caption.extent().centre().manhattan(panel.area.centre()) < 4 * PX && drawn.cells.is_empty();
        let model = if is_central { "modelName=\"internal\" modelPosition=\"c\"" } else { ANYWHERE };
        label(out, "NodeLabel", caption, caption.backing, panel.area.min(), model)?;
    }
    out.write_str(if drawn.captions().next().is_none() { NO_TEXT } else { "" })?;
    write!(out, "{last}</y:{element}>")
}

/// yEd's name for `shape`, or for the nearest that it has.
fn shape_name(shape: Shape) -> &'static str {
    let nearest = match shape.form {
        // Any of yEd's shapes can be made square.
        Form::Ellipse | Form::MarkedEllipse | Form::Egg | Form::Dot | Form::Bullseye | Form::CrossedCircle => {
            Form::Ellipse
        }
        Form::MarkedDiamond => Form::Diamond,
        Form::LinedCylinder | Form::Bucket => Form::Cylinder,
        Form::LinedDocument | Form::TaggedDocument | Form::StackedDocument => Form::Document,
        Form::BraceLeft | Form::BraceRight | Form::Braces => Form::Bracket,
        Form::ArrowRight => Form::ChevronRight,
        Form::ArrowLeft => Form::ChevronLeft,
        Form::Bang => Form::Star { points: 8 },
        Form::Polygon { sides: 3, .. } => Form::Triangle,
        Form::Polygon { sides: 5 | 6, .. } => Form::Hexagon,
        Form::Polygon { sides: 7.., .. } => Form::Octagon,
        form => form,
    };
    Shape::new(nearest).name_in(Dialect::Yed).unwrap_or("rectangle")
}

/// The graphics of a group, with its labels besides the title.
pub(super) fn frame(out: &mut Formatter<'_>, scene: &Scene<'_>, frame: Frame, labels: &[&Caption]) -> fmt::Result {
    let drawn = &scene.nodes[frame.node];
    let area = drawn.panel.area;
    out.write_str("<y:ProxyAutoBoundsNode><y:Realizers active=\"0\"><y:GroupNode>")?;
    paint(out, drawn.panel)?;
    let (side, align) = drawn.caption.as_ref().map_or((Side::North, Align::Centre), |title| place_at(area, title.area));
    if let Some(title) = &drawn.caption {
        let position = [if side == Side::South { "b" } else { "t" }, ["l", "", "r"][align as usize]].concat();
        let model = format!("modelName=\"internal\" modelPosition=\"{position}\"");
        label(out, "NodeLabel", title, title.backing, area.min(), &model)?;
    }
    out.write_str(if drawn.caption.is_none() { NO_TEXT } else { "" })?;
    labels.iter().try_for_each(|caption| label(out, "NodeLabel", caption, caption.backing, area.min(), ANYWHERE))?;
    write!(out, "<y:Shape type=\"{}\"/>", if drawn.panel.radius > 0 { "roundrectangle" } else { "rectangle" })?;
    out.write_str("<y:State closed=\"false\" innerGraphDisplayEnabled=\"false\"/>")?;
    // yEd fits a frame to its members, their insets and its title; the border insets make up the rest.
    let members = Rect::around(scene.tree.members(frame.node).iter().map(|&member| scene.nodes[member].panel.area));
    let mut rest = Side::ALL
        .map(|side| (area.side(side) - members.unwrap_or(area).side(side)).abs() - frame.padding[side as usize]);
    rest[side as usize] -= drawn.caption.as_ref().map_or(0, |title| title.area.height);
    for (element, lengths) in [("Insets", frame.padding), ("BorderInsets", rest.map(|length| length.max(0)))] {
        write!(out, "<y:{element}")?;
        for (side, length) in ["top", "right", "bottom", "left"].into_iter().zip(lengths) {
            write!(out, " {side}=\"{}\" {side}F=\"{}\"", length / PX, Px(length))?;
        }
        out.write_str("/>")?;
    }
    out.write_str("</y:GroupNode></y:Realizers></y:ProxyAutoBoundsNode>")
}

pub(super) fn edge(out: &mut Formatter<'_>, scene: &Scene<'_>, edge: EdgeId, labels: &[&Caption]) -> fmt::Result {
    let drawn = &scene.edges[edge];
    let [from, to] = scene.graph.edges[edge].ends().map(|end| scene.nodes[end.node].panel.area);
    // yEd has no ports to draw, so the edge runs on to the box.
    let (start, bends, end) = match &drawn.route[..] {
        [start, bends @ .., end] => (nearest_in(from, *start), bends, nearest_in(to, *end)),
        _ => (from.centre(), &[][..], to.centre()),
    };
    let [[sx, sy], [tx, ty]] = [start - from.centre(), end - to.centre()].map(|point| [Px(point.x), Px(point.y)]);
    write!(out, "<y:PolyLineEdge><y:Path sx=\"{sx}\" sy=\"{sy}\" tx=\"{tx}\" ty=\"{ty}\">")?;
    bends.iter().try_for_each(|bend| write!(out, "<y:Point x=\"{}\" y=\"{}\"/>", Px(bend.x), Px(bend.y)))?;
    let [source, target] =
        drawn.arrows.each_ref().map(|arrow| arrow.as_ref().map_or("none", |arrow| arrow_name(&arrow.head)));
    write!(out, "</y:Path><y:LineStyle{}/><y:Arrows source=\"{source}\" target=\"{target}\"/>", Stroke(drawn.pen))?;
    for caption in labels {
        let end = match caption.place {
            Some(LabelPlace::Source) => "source",
            Some(LabelPlace::Target) => "target",
            _ => "anywhere",
        };
        let model = format!("{ANYWHERE} preferredPlacement=\"{end}\"");
        label(out, "EdgeLabel", caption, scene.backing_on_line(edge, caption), start, &model)?;
    }
    write!(out, "<y:BendStyle smoothed=\"{}\"/></y:PolyLineEdge>", scene.options.rounded)
}

/// yEd's name for `head`, or for the nearest that it has.
fn arrow_name(head: &Arrowhead) -> &'static str {
    let symbols =
        Vec::from_iter(head.parts.iter().map(|part| part.symbol).filter(|&symbol| symbol != ArrowSymbol::Gap));
    match symbols[..] {
        [ArrowSymbol::Tee, ArrowSymbol::Tee] => "crows_foot_one_mandatory",
        [ArrowSymbol::Tee, ArrowSymbol::Dot] => "crows_foot_one_optional",
        [] => "none",
        [first, ..] => head.yed_name().or_else(|| Arrowhead::of(first).yed_name()).unwrap_or("standard"),
    }
}

fn paint(out: &mut Formatter<'_>, panel: Panel) -> fmt::Result {
    write!(out, "<y:Geometry{}/>", Area(panel.area))?;
    match panel.fill.is_visible() {
        true => write!(out, "<y:Fill color=\"{}\" transparent=\"false\"/>", panel.fill.hex_with_alpha())?,
        false => write!(out, "<y:Fill hasColor=\"false\" transparent=\"false\"/>")?,
    }
    write!(out, "<y:BorderStyle{}/>", Stroke(panel.pen))
}

fn label(
    out: &mut Formatter<'_>,
    element: &str,
    caption: &Caption,
    backing: Colour,
    origin: Point,
    model: &str,
) -> fmt::Result {
    let (area, align) = (caption.extent(), caption.align());
    let (alignment, size) = (align_name(align.unwrap_or(Align::Centre)), (caption.font_size / PX).max(1));
    write!(out, "<y:{element} alignment=\"{alignment}\" fontFamily=\"DejaVu Sans\" fontSize=\"{size}\"")?;
    write!(out, " textColor=\"{}\"", caption.colour)?;
    if backing.is_visible() {
        write!(out, " backgroundColor=\"{}\"", backing.hex_with_alpha())?;
    }
    let text = if caption.is_unformatted() && align.is_some() {
        let plain = caption.text.to_plain();
        html_guard(&plain).to_owned() + &plain
    } else {
        format!("<html>{}</html>", Html(caption))
    };
    write!(out, " {model}{}>{}</y:{element}>", Area(Rect::new(area.min() - origin, area.size())), Escaped(&text))
}

struct Area(Rect);

impl Display for Area {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let [x, y, width, height] = Px::of_rect(self.0);
        write!(out, " x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"")
    }
}

struct Stroke(Pen);

impl Display for Stroke {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let pen = self.0;
        let pattern = match pen.line {
            LineStyle::Dashed => "dashed",
            LineStyle::Dotted => "dotted",
            LineStyle::Solid | LineStyle::Invisible => "line",
        };
        let colour = if pen.is_visible() { pen.colour } else { Colour::NONE };
        write!(out, " color=\"{}\" type=\"{pattern}\" width=\"{}\"", colour.hex_with_alpha(), Px(pen.width))
    }
}
