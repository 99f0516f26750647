//! Paints in xdot what DOT has no attribute for: ports, dots, cells, further labels, foreign shapes and arrowheads.

use orthopipe_schemas::{Coord, Point, Rect};

use super::edge::{EdgeLabels, native_length};
use super::family;
use super::{is_in_background, line_style, on_page};
use crate::text::run_width;
use crate::write::number::Px;
use crate::write::scene::{Caption, Colour, Mark, Panel, Pen, Scene, splines};

/// The graph's `_background`; empty if it needs none.
pub(super) fn of(scene: &Scene<'_>) -> String {
    let mut marks: Vec<Mark<'_>> = Vec::new();
    for node in scene.nodes.iter().filter(|node| !node.is_frame && is_in_background(node)) {
        marks.extend(if node.cells.is_empty() { node.shape_marks() } else { node.marks() });
    }
    for edge in scene.edges.iter().filter(|edge| edge.pen.is_visible()) {
        let foreign = edge.arrows.iter().flatten().filter(|arrow| native_length(arrow).is_none());
        marks
            .extend(foreign.flat_map(|arrow| arrow.marks(edge.pen)).chain(edge.dots().map(|dot| Mark::Panel("", dot))));
    }
    marks.extend(scene.ports.iter().flatten().map(|&port| Mark::Panel("", port)));
    let (node_labels, edge_labels) = scene.labels_by_owner();
    let further = edge_labels.iter().flat_map(|labels| EdgeLabels::of(labels).further);
    marks.extend(node_labels.iter().flatten().copied().chain(further).flat_map(Caption::marks));
    let frames =
        scene.tree.outside_in().map(|node| &scene.nodes[node]).filter(|node| node.is_frame && !marks.is_empty());
    let fills: Vec<_> = frames.map(|frame| Mark::Panel("", Panel { pen: Pen::NONE, ..frame.panel })).collect();
    xdot(fills.into_iter().chain(marks), scene.page)
}

/// The operations that paint `marks` on `page`.
fn xdot<'a>(marks: impl Iterator<Item = Mark<'a>>, page: Rect) -> String {
    let mut operations = Vec::new();
    for mark in marks {
        let (steps, fill, pen) = match mark {
            Mark::Panel(_, panel) => (panel.outline(), panel.fill, panel.pen),
            Mark::Path(_, steps, fill, pen) => (steps, fill, pen),
            Mark::Text(caption) => {
                operations.extend(text(caption, page));
                continue;
            }
            Mark::Picture(_) => continue,
        };
        let pen = if pen.is_visible() { pen } else { Pen::NONE };
        let (width, pattern) = (counted(&format!("setlinewidth({})", Px(pen.width))), counted(line_style(pen.line)));
        operations.push(format!("c {} C {} S {width} S {pattern}", colour(pen.colour), colour(fill)));
        for spline in splines(&steps) {
            let points: String = spline.iter().map(|&point| format!(" {}", place(point, page))).collect();
            operations.push(format!("{} {}{points}", if fill.is_visible() { 'b' } else { 'B' }, spline.len()));
        }
    }
    operations.join(" ")
}

fn text(caption: &Caption, page: Rect) -> impl Iterator<Item = String> {
    caption.placed_runs().map(move |(run, start)| {
        let (format, width) = (&run.format, run_width(&run.text, &run.format, caption.font_size));
        let face =
            [family(format), if format.bold { " Bold" } else { "" }, if format.italic { " Oblique" } else { "" }];
        let (size, ink) = (Px(caption.size_of(run)), colour(caption.colour_of(run)));
        let at = place(start + Point::new(width / 2, 0), page);
        // The parser would take a backslash before a quote for an escape, and spoil the count.
        let text = counted(&run.text.replace("\\\"", "\\\u{200b}\""));
        let rule = |(is_wanted, eighths): (bool, Coord)| {
            let [from, to] = [0, width].map(|x| place(start + Point::new(x, size.0 * eighths / 8), page));
            is_wanted.then(|| format!("S {} S {} L 2 {from} {to} ", counted("setlinewidth(0.6)"), counted("solid")))
        };
        let rules: String = [(format.underline, 1), (format.strike, -2)].into_iter().filter_map(rule).collect();
        format!("F {size} {} c {ink} T {at} 0 {} {text} {rules}", counted(&face.concat()), Px(width))
    })
}

fn place(point: Point, page: Rect) -> String {
    let [x, y] = on_page(point, page);
    format!("{x} {y}")
}

fn counted(text: &str) -> String {
    format!("{} -{text}", text.len())
}

fn colour(colour: Colour) -> String {
    counted(&colour.hex_with_alpha())
}
