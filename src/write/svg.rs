//! SVG. All paint is in presentation attributes, which any style sheet overrides and none leaks from.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{LabelOwner, PX, Point, Style};

use super::number::Px;
use super::scene::{Caption, Colour, Mark, Panel, Pen, Scene, Step, safe_link};
use super::xml::{Escaped, UniqueNames, identifier};
use crate::text::FONT_SIZE;

/// Text is measured in the first. The second has nearly its widths, and the usual sans-serifs are narrower.
const FONT_FAMILY: &str = "'DejaVu Sans', Verdana, sans-serif";

/// Shows a scene as an SVG document, which can also stand inside HTML.
pub(super) struct Svg<'a>(pub &'a Scene<'a>);

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let scene = self.0;
        let [x, y, width, height] = Px::of_rect(scene.frame);
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"orthopipe\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{x} {y} {width} {height}\" font-family=\"{FONT_FAMILY}\" font-size=\"{}\" \
             text-anchor=\"middle\">",
            Px(FONT_SIZE)
        )?;
        if !scene.notes.title.is_empty() {
            writeln!(out, "<title>{}</title>", Escaped(&scene.notes.title))?;
        }
        if let Some(colour) = scene.background {
            panel(out, "background", &Panel::plain(scene.frame, colour))?;
            writeln!(out)?;
        }
        layer(out, "guides", scene.guides.iter(), mark)?;
        let mut ids = UniqueNames::default();
        self.edges(out, &mut ids)?;
        self.nodes(out, &mut ids)?;
        self.ports(out, &mut ids)?;
        self.labels(out)?;
        layer(out, "markers", scene.markers.iter(), mark)?;
        writeln!(out, "</svg>")
    }
}

impl Svg<'_> {
    fn edges(&self, out: &mut Formatter<'_>, ids: &mut UniqueNames) -> fmt::Result {
        let Scene { graph, notes, edges, .. } = self.0;
        layer(out, "edges", edges.entries(), |out, (edge, shape)| {
            let [source, target] = graph.edges[edge].ends().map(|end| Escaped(&notes.nodes[end.node].id));
            let notes = &notes.edges[edge];
            open_group(out, "edge", &notes.id, &notes.attributes, ids)?;
            write!(out, " data-source=\"{source}\" data-target=\"{target}\">")?;
            finish_group(out, &notes.style, shape.marks())
        })
    }

    fn nodes(&self, out: &mut Formatter<'_>, ids: &mut UniqueNames) -> fmt::Result {
        layer(out, "nodes", self.0.nodes.iter().zip(&self.0.notes.nodes), |out, (shape, notes)| {
            open_group(out, "node", &notes.id, &notes.attributes, ids)?;
            out.write_str(">")?;
            finish_group(out, &notes.style, shape.marks())
        })
    }

    fn ports(&self, out: &mut Formatter<'_>, ids: &mut UniqueNames) -> fmt::Result {
        let Scene { graph, notes, ports, .. } = self.0;
        let shown = ports.entries().filter_map(|(port, panel)| Some((port, (*panel)?)));
        layer(out, "ports", shown, |out, (port, shape)| {
            open_group(out, "port", &notes.ports[port].id, &BTreeMap::new(), ids)?;
            write!(out, " data-node=\"{}\">", Escaped(&notes.nodes[graph.ports[port].node].id))?;
            finish_group(out, &Style::default(), [Mark::Panel("pin", shape)])
        })
    }

    fn labels(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Scene { graph, notes, labels, .. } = self.0;
        let shown = labels.entries().filter_map(|(label, caption)| Some((label, caption.as_ref()?)));
        layer(out, "labels", shown, |out, (label, caption)| {
            let (kind, owner) = match graph.labels[label].owner {
                LabelOwner::Edge(edge) => ("edge", &notes.edges[edge].id),
                LabelOwner::Port(port) => ("port", &notes.ports[port].id),
                LabelOwner::Node(node) => ("node", &notes.nodes[node].id),
            };
            write!(out, "<g class=\"label {kind}-label\" data-{kind}=\"{}\">", Escaped(owner))?;
            finish_group(out, &notes.labels[label].style, [Mark::Text(caption)])
        })
    }
}

/// A group with a line for each of `items`; nothing if there are none.
fn layer<Item>(
    out: &mut Formatter<'_>,
    class: &str,
    items: impl Iterator<Item = Item>,
    mut element: impl FnMut(&mut Formatter<'_>, Item) -> fmt::Result,
) -> fmt::Result {
    let mut items = items.peekable();
    if items.peek().is_none() {
        return Ok(());
    }
    writeln!(out, "<g class=\"{class}\">")?;
    items.try_for_each(|item| element(out, item).and_then(|()| writeln!(out)))?;
    writeln!(out, "</g>")
}

/// The start tag of an element's group, left open for more attributes.
fn open_group(
    out: &mut Formatter<'_>,
    kind: &str,
    id: &str,
    attributes: &BTreeMap<String, String>,
    ids: &mut UniqueNames,
) -> fmt::Result {
    write!(out, "<g id=\"{}\" class=\"{kind}", ids.claim(&format!("{kind}-{}", identifier(id))))?;
    for class in attributes.get("class").into_iter().flat_map(|classes| classes.split_whitespace()) {
        write!(out, " {}", identifier(class))?;
    }
    write!(out, "\" data-id=\"{}\"", Escaped(id))
}

fn finish_group<'a>(out: &mut Formatter<'_>, style: &Style, marks: impl IntoIterator<Item = Mark<'a>>) -> fmt::Result {
    if let Some(tooltip) = &style.tooltip {
        write!(out, "<title>{}</title>", Escaped(tooltip))?;
    }
    let link = style.url.as_deref().and_then(safe_link);
    if let Some(url) = link {
        write!(out, "<a href=\"{}\">", Escaped(url))?;
    }
    marks.into_iter().try_for_each(|each| mark(out, &each))?;
    out.write_str(if link.is_some() { "</a></g>" } else { "</g>" })
}

fn mark(out: &mut Formatter<'_>, mark: &Mark<'_>) -> fmt::Result {
    match mark {
        Mark::Panel(class, shape) => panel(out, class, shape),
        Mark::Line(class, steps, pen) => {
            write!(out, "<path class=\"{class}\" d=\"")?;
            steps.iter().try_for_each(|step| match *step {
                Step::Move(to) => write!(out, "M{}", Pair(to)),
                Step::Line(to) => write!(out, "L{}", Pair(to)),
                Step::Curve([a, b, to]) => write!(out, "C{} {} {}", Pair(a), Pair(b), Pair(to)),
            })?;
            write!(out, "\" fill=\"none\"{}/>", Stroke(*pen))
        }
        Mark::Arrowhead(corners, colour) => {
            let [a, b, c] = corners.map(Pair);
            write!(out, "<polygon class=\"arrowhead\" points=\"{a} {b} {c}\"{}/>", Paint("fill", *colour))
        }
        Mark::Text(caption) => text(out, caption),
    }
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
    for (line, at) in caption.baselines().filter(|(line, _)| !line.trim().is_empty()) {
        write!(out, "<text x=\"{}\" y=\"{}\"{}", Px(at.x), Px(at.y), Paint("fill", caption.colour))?;
        if caption.font_size != FONT_SIZE {
            write!(out, " font-size=\"{}\"", Px(caption.font_size))?;
        }
        if line.contains("  ") || line.trim() != line {
            out.write_str(" xml:space=\"preserve\"")?;
        }
        write!(out, ">{}</text>", Escaped(line))?;
    }
    Ok(())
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
