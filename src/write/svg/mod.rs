//! SVG. All paint is in presentation attributes, which any style sheet overrides and none leaks from.

mod geometry;
mod images;
mod paint;

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{LabelOwner, Rect};

use super::number::Px;
use super::scene::{Link, Mark, Panel, Scene};
use super::tree::Visit;
use super::xml::{Escaped, UniqueNames, identifier};
use crate::text::FONT_SIZE;
use geometry::Geometry;
#[cfg(feature = "raster")]
pub(super) use images::Embedded;
use images::SharedImages;
pub(super) use paint::Marks;
use paint::mark;

/// Text is measured in the first. The second has nearly its widths, and the usual sans-serifs are narrower.
const FONT_FAMILY: &str = "'DejaVu Sans', Verdana, sans-serif";

/// Groups below this depth follow their frame in place of lying inside it, since XML parsers limit the depth.
const MOST_DEPTH: usize = 100;

/// Shows a scene as an SVG document, which can also stand inside HTML.
pub(super) struct Svg<'a> {
    scene: &'a Scene<'a>,
    images: SharedImages<'a>,
    geometry: Geometry<'a>,
}

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let scene = self.scene;
        let [x, y, width, height] = Px::of_rect(scene.page);
        write!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"orthopipe\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{x} {y} {width} {height}\" font-family=\"{FONT_FAMILY}\" font-size=\"{}\" \
             text-anchor=\"middle\"",
            Px(FONT_SIZE)
        )?;
        self.geometry.root(out)?;
        writeln!(out, ">")?;
        if !scene.notes.title.is_empty() {
            writeln!(out, "<title>{}</title>", Escaped(&scene.notes.title))?;
        }
        self.images.fmt(out)?;
        if let Some(colour) = scene.background {
            mark(out, &Mark::Panel("background", Panel::plain(scene.page, colour)))?;
            writeln!(out)?;
        }
        layer(out, "guides", scene.guides.iter(), mark)?;
        let mut ids = UniqueNames::default();
        // Edges lie above frames, and so above the members that lie inside those.
        let layers = if scene.tree.is_nested() { [Svg::nodes, Svg::edges] } else { [Svg::edges, Svg::nodes] };
        layers.iter().try_for_each(|layer| layer(self, out, &mut ids))?;
        self.ports(out, &mut ids)?;
        self.labels(out)?;
        layer(out, "title", scene.title.iter(), |out, title| mark(out, &Mark::Text(title)))?;
        layer(out, "markers", scene.markers.iter(), mark)?;
        writeln!(out, "</svg>")
    }
}

impl<'a> Svg<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Svg<'a> {
        Svg { scene, images: SharedImages::of(scene), geometry: Geometry::of(scene) }
    }

    fn edges(&self, out: &mut Formatter<'_>, ids: &mut UniqueNames) -> fmt::Result {
        let Scene { graph, notes, edges, .. } = self.scene;
        layer(out, "edges", edges.entries(), |out, (edge, drawn)| {
            let [source, target] = graph.edges[edge].ends().map(|end| Escaped(&notes.nodes[end.node].id));
            let notes = &notes.edges[edge];
            open_group(out, "edge", &notes.id, &notes.attributes, ids)?;
            write!(out, " data-source=\"{source}\" data-target=\"{target}\"")?;
            self.geometry.edge(out, edge)?;
            out.write_str(">")?;
            finish_group(out, Link::of(&notes.style, &notes.attributes), |out| Marks(&drawn.marks()).fmt(out))
        })
    }

    fn nodes(&self, out: &mut Formatter<'_>, ids: &mut UniqueNames) -> fmt::Result {
        let Scene { notes, nodes, tree, .. } = self.scene;
        layer(out, "nodes", tree.visits().iter(), |out, &visit| {
            let (Visit::Enter(node) | Visit::Leaf(node) | Visit::Leave(node)) = visit;
            let (notes, holds_members) = (&notes.nodes[node], tree.depth(node) < MOST_DEPTH);
            if visit == Visit::Leave(node) {
                return out.write_str(if holds_members { "</g>" } else { "" });
            }
            let is_frame = visit == Visit::Enter(node);
            open_group(out, if is_frame { "group" } else { "node" }, &notes.id, &notes.attributes, ids)?;
            self.geometry.node(out, node)?;
            // The frame has a group of its own, lest its tooltip be that of its members.
            out.write_str(if is_frame && holds_members { "><g>" } else { ">" })?;
            linked(out, Link::of(&notes.style, &notes.attributes), |out| {
                nodes[node].marks().iter().try_for_each(|each| match each {
                    Mark::Picture(picture) => self.images.paint(out, *picture),
                    _ => mark(out, each),
                })
            })?;
            self.scene.cell_links(node).try_for_each(|(area, link)| cell_link(out, area, link))?;
            out.write_str("</g>")
        })
    }

    fn ports(&self, out: &mut Formatter<'_>, ids: &mut UniqueNames) -> fmt::Result {
        let Scene { graph, notes, ports, .. } = self.scene;
        let shown = ports.entries().filter_map(|(port, panel)| Some((port, (*panel)?)));
        layer(out, "ports", shown, |out, (port, shape)| {
            open_group(out, "port", &notes.ports[port].id, &BTreeMap::new(), ids)?;
            write!(out, " data-node=\"{}\">", Escaped(&notes.nodes[graph.ports[port].node].id))?;
            finish_group(out, Link::default(), |out| mark(out, &Mark::Panel("pin", shape)))
        })
    }

    fn labels(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Scene { graph, labels, .. } = self.scene;
        let shown = labels.entries().filter_map(|(label, caption)| Some((label, caption.as_ref()?)));
        layer(out, "labels", shown, |out, (label, caption)| {
            let owner = graph.labels[label].owner;
            let kind = match owner {
                LabelOwner::Edge(_) => "edge",
                LabelOwner::Port(_) => "port",
                LabelOwner::Node(_) => "node",
            };
            write!(out, "<g class=\"label {kind}-label\" data-{kind}=\"{}\">", Escaped(self.scene.owner_id(owner)))?;
            finish_group(out, self.scene.label_link(label), |out| caption.marks().try_for_each(|each| mark(out, &each)))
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

/// An unseen rectangle over a cell that has a link or a tooltip of its own.
fn cell_link(out: &mut Formatter<'_>, area: Rect, link: Link<'_>) -> fmt::Result {
    let [x, y, width, height] = Px::of_rect(area);
    out.write_str("<g class=\"cell-link\" fill=\"none\" pointer-events=\"all\">")?;
    finish_group(out, link, |out| write!(out, "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/>"))
}

fn finish_group(
    out: &mut Formatter<'_>,
    link: Link<'_>,
    content: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    linked(out, link, content)?;
    out.write_str("</g>")
}

/// The tooltip of the group that has just been opened, and `content` inside the link.
fn linked(
    out: &mut Formatter<'_>,
    link: Link<'_>,
    content: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    link.tooltip.map_or(Ok(()), |tooltip| write!(out, "<title>{}</title>", Escaped(tooltip)))?;
    let Some(url) = link.url else { return content(out) };
    write!(out, "<a href=\"{}\"", Escaped(url))?;
    link.window.map_or(Ok(()), |window| write!(out, " target=\"{window}\""))?;
    out.write_str(">")?;
    content(out)?;
    out.write_str("</a>")
}
