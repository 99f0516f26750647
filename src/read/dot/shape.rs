//! The outline that `shape`, `peripheries`, `regular` and the attributes of a polygon give to a node.

use orthopipe_schemas::{Dialect, Form, Shape};

use super::element::Element;
use crate::read::draft::Draft;

/// Graphviz's bounds on `skew` and `distortion`.
const MOST_SKEW: f64 = 100.0;
const MOST_PERIPHERIES: f64 = 32.0;

/// The shape of `node`, and whether its outline is drawn.
pub(super) fn of(node: Element<'_>, draft: &mut Draft) -> (Shape, bool) {
    let name = node.word("shape");
    let mut shape = match name {
        "" | "record" | "Mrecord" => Shape::BOX,
        _ => Shape::named(Dialect::Graphviz, name).unwrap_or_else(|| {
            draft.warn("these shapes are drawn as boxes", name);
            Shape::BOX
        }),
    };
    let turn = node.float("orientation", draft).unwrap_or(0.0).rem_euclid(360.0).round() as i16 % 360;
    let thousandths = |value: Option<f64>| (value.unwrap_or(0.0).clamp(-MOST_SKEW, MOST_SKEW) * 1000.0).round() as i32;
    shape.form = match (shape.form, node.has_style("diagonals")) {
        _ if name == "polygon" => {
            let sides = node.float("sides", draft).unwrap_or(4.0).min(u8::MAX.into()) as u8;
            let [skew, distortion] = ["skew", "distortion"].map(|name| thousandths(node.float(name, draft)));
            match (sides, turn, skew, distortion) {
                (..=2, ..) => Form::Ellipse,
                (4, 0, 0, 0) => Form::Box,
                _ => Form::Polygon { sides, orientation: turn, skew, distortion },
            }
        }
        (Form::Box, true) => Form::MarkedBox,
        (Form::Diamond, true) => Form::MarkedDiamond,
        (Form::Ellipse, true) => Form::MarkedEllipse,
        (form, _) if turn != 0 && !name.is_empty() => turned(form, turn),
        (form, _) => form,
    };
    let is_bare = matches!(name, "plaintext" | "plain" | "none");
    let peripheries = node.float("peripheries", draft).map(|count| count.clamp(0.0, MOST_PERIPHERIES) as u8);
    let peripheries = peripheries.unwrap_or(if is_bare { 0 } else { shape.peripheries });
    shape.regular |= node.is_true("regular");
    // Graphviz's own default shows what more than one outline, or equal sides, are meant to look like.
    if name.is_empty() && (peripheries > 1 || shape.regular) {
        shape.form = Form::Ellipse;
    }
    (shape.with_peripheries(peripheries), peripheries > 0)
}

/// `form` turned clockwise by so many degrees, if it is one of Graphviz's polygons.
fn turned(form: Form, turn: i16) -> Form {
    let (sides, own_turn, skew, distortion) = match form {
        Form::Box if turn % 90 == 0 => return form,
        Form::Box => (4, 0, 0, 0),
        Form::Diamond => (4, 45, 0, 0),
        Form::Triangle => (3, 0, 0, 0),
        Form::InvertedTriangle => (3, 180, 0, 0),
        Form::Trapezoid => (4, 0, 0, -400),
        Form::InvertedTrapezoid => (4, 180, 0, -400),
        Form::LeanRight => (4, 0, 600, 0),
        Form::House => (5, 0, 0, -640),
        Form::InvertedHouse => (5, 180, 0, -640),
        Form::Hexagon => (6, 0, 0, 0),
        Form::Octagon => (8, 0, 0, 0),
        Form::Polygon { sides, orientation, skew, distortion } => (sides, orientation, skew, distortion),
        _ => return form,
    };
    Form::Polygon { sides, orientation: (own_turn + turn) % 360, skew, distortion }
}
