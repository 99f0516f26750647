//! Shapes and arrowheads as draw.io's styles: its own where it has them, else a stencil of ours.

use std::io::Write;

use base64::Engine;
use flate2::Compression;
use flate2::write::DeflateEncoder;
use orthopipe_schemas::{ArrowSymbol, Arrowhead, Form, Ink, PathStep, Point, Shape, Side, Size};

use crate::write::number::Px;

/// How draw.io turns a shape, and with it the places at which edges are attached.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    None,
    Mirrored,
    Flipped,
    North,
    South,
}

impl Turn {
    pub(super) fn of(shape: Shape) -> Turn {
        match shape.form {
            _ if shape.peripheries > 1 => Turn::None,
            Form::LeanLeft | Form::ChevronLeft => Turn::Mirrored,
            Form::InvertedTrapezoid | Form::LoopEnd | Form::House => Turn::Flipped,
            Form::Triangle => Turn::North,
            Form::InvertedTriangle | Form::HorizontalCylinder => Turn::South,
            _ => Turn::None,
        }
    }

    /// The shares of the unturned shape's width and height that come to lie at the shares `x` and `y` of its box.
    pub(super) fn undone(self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Turn::None => [x, y],
            Turn::Mirrored => [1.0 - x, y],
            Turn::Flipped => [x, 1.0 - y],
            Turn::North => [1.0 - y, x],
            Turn::South => [y, 1.0 - x],
        }
    }
}

/// The style of `shape`, which is no plain box, at `size`.
pub(super) fn style(shape: Shape, size: Size) -> String {
    let turn = ["", "flipH=1;", "flipV=1;", "direction=north;", "direction=south;"][Turn::of(shape) as usize];
    let aspect = if shape.regular { "aspect=fixed;" } else { "" };
    own_style(shape, size).unwrap_or_else(|| stencil(shape, size)) + turn + aspect
}

/// The parameters are measured on our outline, on which the edges end.
fn own_style(shape: Shape, size: Size) -> Option<String> {
    let depth = |side: Side, offset| shape.inset(size, side, offset);
    // The deeper of the two corners of the left or the top side.
    let across = Px(depth(Side::West, 0).max(depth(Side::West, size.height)));
    let down = Px(depth(Side::North, 0).max(depth(Side::South, 0)));
    let text = shape.text_area(size, size);
    let share = |length: i64| length as f64 / size.height.max(1) as f64;
    let outlined = |name: &str| format!("shape={name};perimeter={name}Perimeter;");
    let slanted = |name: &str, by: Px| format!("{}fixedSize=1;size={by};", outlined(name));
    Some(match (shape.form, shape.peripheries) {
        (Form::Box, 2) => "shape=ext;double=1;".into(),
        (Form::Ellipse, 2) => "ellipse;shape=doubleEllipse;".into(),
        (_, 2..) => return None,
        (Form::Box, _) => "rounded=0;".into(),
        (Form::Ellipse | Form::Dot, _) => outlined("ellipse"),
        (Form::Diamond, _) => outlined("rhombus"),
        (Form::Triangle | Form::InvertedTriangle, _) => outlined("triangle"),
        (Form::Stadium, _) => "rounded=1;arcSize=50;".into(),
        (Form::Hexagon, _) => format!("shape=hexagon;perimeter=hexagonPerimeter2;fixedSize=1;size={across};"),
        (Form::LeanRight | Form::LeanLeft, _) => slanted("parallelogram", across),
        (Form::Trapezoid | Form::InvertedTrapezoid, _) => slanted("trapezoid", across),
        (Form::ChevronRight | Form::ChevronLeft, _) => slanted("step", Px(text.x)),
        (Form::Subroutine, _) => format!("shape=process;fixedSize=1;size={};", Px(text.x)),
        (Form::WindowPane, _) => format!("shape=internalStorage;dx={};dy={};", Px(text.x), Px(text.y)),
        (Form::Cylinder, _) => format!("shape=cylinder3;size={down};"),
        (Form::HorizontalCylinder, _) => format!("shape=cylinder3;size={across};"),
        (Form::Card, _) => format!("shape=card;size={across};"),
        (Form::LoopLimit | Form::LoopEnd, _) => format!("shape=loopLimit;size={across};"),
        (Form::SlopedBox, _) => format!("shape=manualInput;size={down};"),
        (Form::Note, _) => format!("shape=note;size={};", Px(text.x)),
        (Form::House | Form::InvertedHouse, _) => format!("shape=offPageConnector;size={:.3};", share(down.0)),
        (Form::Document, _) => format!("shape=document;size={:.3};", share(2 * down.0)),
        (Form::PaperTape, _) => format!("shape=tape;size={:.3};", share(2 * down.0)),
        (Form::StoredData, _) => format!("shape=dataStorage;fixedSize=1;size={across};"),
        (Form::Delay, _) => "shape=delay;".into(),
        (Form::Display, _) => format!("shape=display;size={:.3};", across.0 as f64 / size.width.max(1) as f64),
        (Form::Hourglass, _) => "shape=collate;".into(),
        (Form::CrossedCircle, _) => "shape=sumEllipse;perimeter=ellipsePerimeter;".into(),
        (Form::TapeReel, _) => "shape=tapeData;perimeter=ellipsePerimeter;".into(),
        (Form::Cloud, _) => "ellipse;shape=cloud;".into(),
        (Form::DataStore, _) => "shape=partialRectangle;left=0;right=0;".into(),
        (Form::Underline, _) => "shape=partialRectangle;left=0;right=0;top=0;".into(),
        _ => return None,
    })
}

fn stencil(shape: Shape, size: Size) -> String {
    let at = |suffix: &str, point: Point| format!(" x{suffix}=\"{}\" y{suffix}=\"{}\"", Px(point.x), Px(point.y));
    let step = |step: &PathStep| match *step {
        PathStep::Move(to) => format!("<move{}/>", at("", to)),
        PathStep::Line(to) => format!("<line{}/>", at("", to)),
        PathStep::Curve([a, b, to]) => format!("<curve{}{}{}/>", at("1", a), at("2", b), at("3", to)),
        PathStep::Close => "<close/>".into(),
    };
    let mut xml =
        format!("<shape w=\"{}\" h=\"{}\" strokewidth=\"inherit\"><foreground>", Px(size.width), Px(size.height));
    for contour in shape.contours(size) {
        let path = format!("<path>{}</path>", String::from_iter(contour.steps.iter().map(step)));
        xml += &match contour.ink {
            Ink::Line => format!("{path}<stroke/>"),
            Ink::Backing => format!("{path}<fill/>"),
            Ink::Solid => format!("<save/><fillcolor color=\"stroke\"/>{path}<fillstroke/><restore/>"),
            _ => format!("{path}<fillstroke/>"),
        };
    }
    // draw.io also undoes percent signs after inflating, and there are none.
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
    let packed = write!(encoder, "{xml}</foreground></shape>").and_then(|()| encoder.finish());
    let packed = packed.expect("writing to memory cannot fail");
    format!("shape=stencil({});", base64::engine::general_purpose::STANDARD.encode(packed))
}

/// draw.io's name for `head` and whether it is filled; `None` if it has none quite like it.
pub(crate) fn exact_marker(head: &Arrowhead) -> Option<(&'static str, bool)> {
    let name = match head.yed_name() {
        Some("crows_foot_one") => "ERone",
        Some("crows_foot_one_mandatory") => "ERmandOne",
        Some("crows_foot_one_optional") => "ERzeroToOne",
        Some("crows_foot_many_mandatory") => "ERoneToMany",
        Some("crows_foot_many_optional") => "ERzeroToMany",
        _ => {
            let symbols: Vec<_> = head.parts.iter().map(|part| (part.symbol, part.hollow, part.half)).collect();
            match symbols[..] {
                [(ArrowSymbol::Tee, ..), (ArrowSymbol::Tee, ..)] => "ERmandOne",
                [(ArrowSymbol::Tee, ..), (ArrowSymbol::Dot, true, _)] => "ERzeroToOne",
                [(ArrowSymbol::Inverted | ArrowSymbol::Curve, ..)] => return None,
                [(_, _, None)] => return Some(nearest_marker(head)),
                _ => return None,
            }
        }
    };
    Some((name, false))
}

/// The marker for the first symbol of `head`.
pub(super) fn nearest_marker(head: &Arrowhead) -> (&'static str, bool) {
    let Some(part) = head.parts.iter().find(|part| part.symbol != ArrowSymbol::Gap) else { return ("none", false) };
    let name = match part.symbol {
        ArrowSymbol::Vee => "classic",
        ArrowSymbol::Angle | ArrowSymbol::Curve => "open",
        ArrowSymbol::Crow => "ERmany",
        ArrowSymbol::Tee => "ERone",
        ArrowSymbol::Slash => "dash",
        ArrowSymbol::Cross => "cross",
        ArrowSymbol::Box => "box",
        ArrowSymbol::Diamond => "diamondThin",
        ArrowSymbol::Dot => "oval",
        ArrowSymbol::InvertedCurve => "halfCircle",
        _ => "block",
    };
    (name, !part.hollow)
}
