//! The operations with which Graphviz's `json` says how to paint an element.

use orthopipe_schemas::{PathStep, Point, to_px};
use serde_json::{Value, json};

use super::Page;
use crate::text::run_width;
use crate::write::dot::{family, line_style};
use crate::write::scene::{Caption, Colour, Mark, Pen, splines};

pub(super) fn operations(page: &Page<'_>, mark: &Mark<'_>) -> Vec<Value> {
    match mark {
        Mark::Panel(_, panel) => path(page, &panel.outline(), panel.fill, panel.pen),
        Mark::Path(_, steps, fill, pen) => path(page, steps, *fill, *pen),
        Mark::Text(caption) => text(page, caption),
        Mark::Picture(_) => Vec::new(),
    }
}

fn colour(operation: &str, colour: Colour) -> Value {
    json!({"op": operation, "grad": "none", "color": colour.hex_with_alpha()})
}

fn path(page: &Page<'_>, steps: &[PathStep], fill: Colour, pen: Pen) -> Vec<Value> {
    let styles = [format!("setlinewidth({})", to_px(pen.width)), line_style(pen.line).into()];
    let mut operations = Vec::from(styles.map(|style| json!({"op": "S", "style": style})));
    operations.push(colour("c", pen.colour));
    operations.extend(fill.is_visible().then(|| colour("C", fill)));
    operations.extend(splines(steps).into_iter().map(|spline| {
        let points = Vec::from_iter(spline.into_iter().map(|point| page.place(point)));
        json!({"op": if fill.is_visible() { "B" } else { "b" }, "points": points})
    }));
    operations
}

fn text(page: &Page<'_>, caption: &Caption) -> Vec<Value> {
    let painted = caption.placed_runs().flat_map(|(run, start)| {
        let width = run_width(&run.text, &run.format, caption.font_size);
        let middle = page.place(start + Point::new(width / 2, 0));
        [
            json!({"op": "F", "size": to_px(caption.size_of(run)), "face": family(&run.format)}),
            colour("c", caption.colour_of(run)),
            json!({"op": "T", "pt": middle, "align": "c", "width": to_px(width), "text": run.text}),
        ]
    });
    painted.collect()
}
