//! Paints in xdot what DOT has no attribute for: ports, dots, fields and further labels.

use orthopipe_schemas::{Point, Rect};

use super::{FONT, line_style, on_page};
use crate::write::number::Px;
use crate::write::scene::{Colour, Mark, Pen, Step};

/// The operations that paint `marks` on the page `frame`.
pub(super) fn xdot<'a>(marks: impl Iterator<Item = Mark<'a>>, frame: Rect) -> String {
    let place = |point: Point| {
        let [x, y] = on_page(point, frame);
        format!("{x} {y}")
    };
    let list = |points: &[Point]| {
        format!("{} {}", points.len(), points.iter().map(|&point| place(point)).collect::<Vec<_>>().join(" "))
    };
    let mut operations = Vec::new();
    for mark in marks {
        match mark {
            Mark::Panel(_, panel) if panel.is_dot() => {
                let radius = Px(panel.radius);
                operations.extend([fill(panel.fill), format!("E {} {radius} {radius}", place(panel.area.centre()))]);
            }
            Mark::Panel(_, panel) if panel.fill.is_visible() => {
                let (min, max) = (panel.area.min(), panel.area.max());
                let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
                operations.extend([fill(panel.fill), format!("P {}", list(&corners))]);
            }
            Mark::Line(_, steps, pen) => {
                operations.push(stroke(pen));
                for pair in steps.windows(2) {
                    if let [Step::Move(from), Step::Line(to)] = *pair {
                        operations.push(format!("L {}", list(&[from, to])));
                    }
                }
            }
            Mark::Text(caption) => {
                operations.push(format!("F {} {} c {}", Px(caption.font_size), counted(FONT), colour(caption.colour)));
                for (line, at) in caption.baselines().filter(|(line, _)| !line.is_empty()) {
                    // The parser would take a backslash before a quote for an escape, and spoil the count.
                    let line = line.replace("\\\"", "\\\u{200b}\"");
                    operations.push(format!("T {} 0 {} {} ", place(at), Px(caption.area.width), counted(&line)));
                }
            }
            Mark::Panel(..) | Mark::Arrowhead(..) => {}
        }
    }
    operations.join(" ")
}

fn counted(text: &str) -> String {
    format!("{} -{text}", text.len())
}

fn colour(colour: Colour) -> String {
    counted(&colour.hex_with_alpha())
}

fn fill(paint: Colour) -> String {
    format!("c {} C {}", colour(Colour::NONE), colour(paint))
}

fn stroke(pen: Pen) -> String {
    format!("c {} S {}", colour(pen.colour), counted(line_style(pen.line)))
}
