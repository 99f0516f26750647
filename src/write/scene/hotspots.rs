//! The areas of a picture that lead somewhere, for formats that list them apart from what is painted.

use orthopipe_schemas::{Coord, PX, Point, Rect, Size};

use super::{Caption, Link, Scene};
use crate::text::run_width;

/// How far beside its line an edge can be pointed at.
const REACH: Coord = 3 * PX;

/// An area with a link or a tooltip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hotspot {
    pub area: Rect,
    /// The id of the node, group or edge that it belongs to.
    pub id: String,
    /// A safe link.
    pub url: Option<String>,
    pub tooltip: Option<String>,
    /// The window in which the link opens, such as `_blank`.
    pub window: Option<&'static str>,
}

impl Scene<'_> {
    /// All areas with a link or a tooltip. Of two that overlap, the one that a click should hit comes first.
    pub(crate) fn hotspots(&self) -> Vec<Hotspot> {
        let mut spots = Vec::new();
        let mut add = |id: &str, area: Rect, link: Link<'_>| {
            let [url, tooltip] = [link.url, link.tooltip].map(|text| text.map(String::from));
            spots.extend(link.is_some().then(|| Hotspot { area, id: id.into(), url, tooltip, window: link.window }));
        };
        self.title.iter().flat_map(text_links).for_each(|(area, link)| add(&self.notes.id, area, link));
        for (label, caption) in self.labels.entries().filter_map(|(label, caption)| Some((label, caption.as_ref()?))) {
            let areas = text_links(caption).into_iter().chain([(caption.extent(), self.label_link(label))]);
            areas.for_each(|(area, link)| add(self.owner_id(self.graph.labels[label].owner), area, link));
        }
        let areas_of = |node| {
            let (notes, drawn) = (&self.notes.nodes[node], &self.nodes[node]);
            let whole = (drawn.panel.area, Link::of(&notes.style, &notes.attributes));
            let areas = drawn.captions().flat_map(text_links).chain(self.cell_links(node)).chain([whole]);
            areas.map(|(area, link)| (notes.id.as_str(), area, link))
        };
        let (frames, boxes): (Vec<_>, Vec<_>) = self.tree.outside_in().partition(|&node| self.tree.is_frame(node));
        boxes.into_iter().flat_map(areas_of).for_each(|(id, area, link)| add(id, area, link));
        for (edge, notes) in self.edges.iter().zip(&self.notes.edges).filter(|(edge, _)| edge.pen.is_visible()) {
            let segments = edge.route.windows(2).map(|ends| Rect::between(ends[0], ends[1]).inflated(REACH));
            segments.for_each(|area| add(&notes.id, area, Link::of(&notes.style, &notes.attributes)));
        }
        frames.into_iter().rev().flat_map(areas_of).for_each(|(id, area, link)| add(id, area, link));
        spots
    }
}

/// The links among the runs of `caption`, with their areas.
fn text_links(caption: &Caption) -> Vec<(Rect, Link<'_>)> {
    let linked = caption.placed_runs().filter_map(|(run, start)| {
        let (url, size) = (run.format.link.as_deref()?, caption.size_of(run));
        let extent = Size::new(run_width(&run.text, &run.format, caption.font_size), size * 5 / 4);
        Some((Rect::new(start - Point::new(0, size), extent), Link { url: Some(url), ..Link::default() }))
    });
    linked.collect()
}
