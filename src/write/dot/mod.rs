//! DOT with positions, which `neato -n2` renders without moving anything. A pixel becomes a point.

mod background;
mod quoting;

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{EdgeId, LineStyle, NodeId, Point, Rect, Style, to_px};

use super::number::Px;
use super::scene::{Caption, Colour, Mark, Pen, Scene, Step, safe_link};
use quoting::{Label, Quoted};

const FONT: &str = "DejaVu Sans";

pub(super) struct Dot<'a>(pub &'a Scene<'a>);

impl Display for Dot<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let scene = self.0;
        let (kind, connector) = if scene.is_directed() { ("digraph", "->") } else { ("graph", "--") };
        let name = if scene.notes.id.is_empty() { "G" } else { &scene.notes.id };
        let (node_labels, edge_labels) = scene.labels_by_owner();
        writeln!(out, "// Render with: neato -n2\n{kind} {} {{", Quoted(name))?;
        write!(out, "  graph [bb=\"0,0,{},{}\", ", Px(scene.frame.width), Px(scene.frame.height))?;
        // neato shrinks `bb` to the contents, so the margin is given once more.
        write!(out, "pad={:.4}, notranslate=true, outputorder=edgesfirst, ", scene.options.margin / 72.0)?;
        write!(out, "bgcolor=\"{}\"", scene.background.unwrap_or(Colour::NONE).hex_with_alpha())?;
        let contents = scene.nodes.iter().filter(|node| !node.cells.is_empty()).flat_map(|node| node.marks());
        let dots = scene.edges.iter().flat_map(|edge| edge.dots());
        let panels = dots.chain(scene.ports.iter().flatten().copied()).map(|panel| Mark::Panel("", panel));
        let further = node_labels.iter().flatten().chain(edge_labels.iter().flat_map(|labels| labels.iter().skip(1)));
        let background = background::xdot(contents.chain(panels).chain(further.copied().map(Mark::Text)), scene.frame);
        if !background.is_empty() {
            write!(out, ",\n    _background={}", Quoted(&background))?;
        }
        writeln!(out, "];\n  node [shape=box, fixedsize=true, margin=0, fontname=\"{FONT}\"];")?;
        writeln!(out, "  edge [fontname=\"{FONT}\"];")?;
        scene.graph.nodes.ids().try_for_each(|node| self.node(out, node))?;
        for (edge, ends) in scene.graph.edges.entries() {
            let [source, target] = ends.ends().map(|end| Quoted(&scene.notes.nodes[end.node].id));
            write!(out, "  {source} {connector} {target} ")?;
            self.edge(out, edge, edge_labels[edge].first().copied())?;
        }
        writeln!(out, "}}")
    }
}

impl Dot<'_> {
    fn place(&self, point: Point) -> String {
        let [x, y] = on_page(point, self.0.frame);
        format!("{x},{y}")
    }

    fn node(&self, out: &mut Formatter<'_>, node: NodeId) -> fmt::Result {
        let (notes, shape) = (&self.0.notes.nodes[node], &self.0.nodes[node]);
        let panel = shape.panel;
        let [width, height] = [panel.area.width, panel.area.height].map(|extent| to_px(extent) / 72.0);
        write!(out, "  {} [pos=\"{}\"", Quoted(&notes.id), self.place(panel.area.centre()))?;
        write!(out, ", width={width:.6}, height={height:.6}")?;
        match &shape.caption {
            Some(caption) => label(out, caption)?,
            None => out.write_str(", label=\"\"")?,
        }
        if panel.is_dot() {
            out.write_str(", shape=point")?;
        }
        let mut styles = Vec::new();
        // The background shows the fill of a node with cells, or the node would hide them.
        if panel.fill.is_visible() && shape.cells.is_empty() {
            write!(out, ", fillcolor=\"{}\"", panel.fill.hex_with_alpha())?;
            styles.push("filled");
        }
        styles.extend((panel.radius > 0 && !panel.is_dot()).then_some("rounded"));
        finish(out, panel.pen, styles, &notes.style)
    }

    fn edge(&self, out: &mut Formatter<'_>, edge: EdgeId, caption: Option<&Caption>) -> fmt::Result {
        let (notes, shape) = (&self.0.notes.edges[edge], &self.0.edges[edge]);
        let tips = ["s", "e"].into_iter().zip(shape.arrows);
        let mut spline: Vec<_> =
            tips.filter_map(|(end, arrow)| Some(format!("{end},{}", self.place(arrow?.tip)))).collect();
        let mut from = Point::default();
        for &step in &shape.outline {
            let points = match step {
                Step::Move(to) => vec![to],
                Step::Line(to) => vec![from, to, to],
                Step::Curve(points) => points.into(),
            };
            from = points[points.len() - 1];
            spline.extend(points.into_iter().map(|point| self.place(point)));
        }
        let direction = match shape.arrows.map(|arrow| arrow.is_some()) {
            [false, false] => "none",
            [false, true] => "forward",
            [true, false] => "back",
            [true, true] => "both",
        };
        write!(out, "[id={}, pos={}, dir={direction}", Label(&notes.id), Quoted(&spline.join(" ")))?;
        if let Some(length) = shape.arrows.iter().flatten().map(|arrow| arrow.length()).min() {
            write!(out, ", arrowsize={}", Px(length / 10))?;
        }
        if let Some(caption) = caption {
            label(out, caption)?;
            write!(out, ", lp=\"{}\"", self.place(caption.area.centre()))?;
        }
        finish(out, shape.pen, Vec::new(), &notes.style)
    }
}

/// Graphviz counts from the page's bottom left corner, upwards.
fn on_page(point: Point, frame: Rect) -> [Px; 2] {
    [Px(point.x - frame.x), Px(frame.max().y - point.y)]
}

fn label(out: &mut Formatter<'_>, caption: &Caption) -> fmt::Result {
    let (size, colour) = (Px(caption.font_size), caption.colour.hex_with_alpha());
    write!(out, ", label={}, fontsize={size}, fontcolor=\"{colour}\"", Label(&caption.text()))
}

/// The attributes that nodes and edges share, and the end of the statement.
fn finish(out: &mut Formatter<'_>, pen: Pen, mut styles: Vec<&str>, given: &Style) -> fmt::Result {
    write!(out, ", color=\"{}\", penwidth={}", pen.colour.hex_with_alpha(), Px(pen.width))?;
    styles.extend(given.line.map(line_style));
    if !styles.is_empty() {
        write!(out, ", style=\"{}\"", styles.join(","))?;
    }
    if let Some(url) = given.url.as_deref().and_then(safe_link) {
        // Graphviz copies a URL into its SVG without escaping it.
        let encoded = "\\\"<>".chars().fold(url.replace('&', "&amp;"), |url, character| {
            url.replace(character, &format!("%{:X}", u32::from(character)))
        });
        write!(out, ", URL={}", Quoted(&encoded))?;
    }
    if let Some(tooltip) = &given.tooltip {
        write!(out, ", tooltip={}", Label(tooltip))?;
    }
    writeln!(out, "];")
}

fn line_style(line: LineStyle) -> &'static str {
    match line {
        LineStyle::Solid => "solid",
        LineStyle::Dashed => "dashed",
        LineStyle::Dotted => "dotted",
        LineStyle::Invisible => "invis",
    }
}
