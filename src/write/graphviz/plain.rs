//! Graphviz's `plain`: a line for each node and edge, in inches.

use orthopipe_schemas::{EdgeId, NodeId, Point};

use super::{POINTS_PER_INCH, Page, inches, rounded};
use crate::write::dot::{Expanding, Name, line_style};
use crate::write::scene::Caption;

pub(super) fn lines(page: &Page<'_>) -> String {
    let scene = page.scene;
    let (_, labels) = scene.labels_by_owner();
    let mut text = format!("graph 1 {} {}\n", inches(scene.page.width), inches(scene.page.height));
    text.extend(scene.graph.nodes.ids().filter(|&id| page.is_node(id)).map(|id| node(page, id)));
    text.extend(scene.graph.edges.ids().map(|id| edge(page, id, labels[id].first().copied())));
    text + "stop\n"
}

fn node(page: &Page<'_>, node: NodeId) -> String {
    let (notes, panel) = (&page.scene.notes.nodes[node], page.scene.nodes[node].panel);
    let (width, height) = (inches(panel.area.width), inches(panel.area.height));
    let style = if notes.style.fill.is_some() { "filled" } else { line_style(panel.pen.line) };
    let (place, shape) = (place(page, panel.area.centre()), name(page.shape(node)));
    let [line, fill] = [panel.pen.colour, panel.fill].map(|colour| colour.hex_with_alpha());
    format!("node {} {place} {width} {height} {} {style} {shape} {line} {fill}\n", name(&notes.id), label(&notes.text))
}

fn edge(page: &Page<'_>, edge: EdgeId, caption: Option<&Caption>) -> String {
    let (scene, spline) = (page.scene, page.spline(edge));
    let [tail, head] = scene.graph.edges[edge].ends().map(|end| name(&scene.notes.nodes[page.stand_ins[end.node]].id));
    let mut line = format!("edge {tail} {head} {}", spline.len());
    line.extend(spline.iter().map(|&point| format!(" {}", place(page, point))));
    if let Some(caption) = caption {
        line += &format!(" {} {}", label(&caption.text.to_plain()), place(page, caption.extent().centre()));
    }
    let pen = scene.edges[edge].pen;
    format!("{line} {} {}\n", line_style(pen.line), pen.colour.hex_with_alpha())
}

fn place(page: &Page<'_>, point: Point) -> String {
    let [x, y] = page.place(point).map(|points| rounded(points / POINTS_PER_INCH));
    format!("{x} {y}")
}

/// Whether DOT spells `text` without quotes.
fn is_bare(text: &str) -> bool {
    let is_keyword = ["node", "edge", "graph", "digraph", "subgraph", "strict"].contains(&&*text.to_lowercase());
    let is_word = !text.starts_with(|first: char| first.is_ascii_digit())
        && text.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    !text.is_empty() && !is_keyword && (is_word || text.bytes().all(|byte| byte.is_ascii_digit()))
}

fn name(text: &str) -> String {
    if is_bare(text) { text.into() } else { Name(&text.replace('\n', "\\n")).to_string() }
}

fn label(text: &str) -> String {
    if is_bare(text) { text.into() } else { Expanding(text).to_string() }
}
