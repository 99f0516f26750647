//! The look of edges: their ends, their lines, their arrowheads and their dots.

use std::collections::BTreeMap;

use orthopipe_schemas::{
    Arrowhead, Coord, EdgeId, End, IdVec, NodeId, PX, PathStep, Point, Rect, Side, Size, simplify,
};

use super::{Arrow, Caption, Colour, DOT_RADIUS, Mark, Panel, Pen, Scene, hops, junctions, line};

/// The room between a label and the line that it interrupts.
const LABEL_CLEARANCE: Coord = 2 * PX;

/// An edge as it is drawn.
pub(crate) struct DrawnEdge {
    /// Its corners, from outline to outline, or to the dot at a junction.
    pub route: Vec<Point>,
    /// The line between the bases of its arrowheads, with a gap for each label that lies on it.
    pub line: Vec<PathStep>,
    /// At its source and at its target.
    pub arrows: [Option<Arrow>; 2],
    /// The points at which it parts from other edges. No other edge lists them.
    pub forks: Vec<Point>,
    pub pen: Pen,
}

impl DrawnEdge {
    /// Its line, its arrowheads and its dots.
    pub(crate) fn marks(&self) -> Vec<Mark<'static>> {
        if !self.pen.is_visible() || self.line.is_empty() {
            return Vec::new();
        }
        let line = Mark::Path("line", self.line.clone(), Colour::NONE, self.pen);
        let arrows = self.arrows.iter().flatten().flat_map(|arrow| arrow.marks(self.pen));
        [line].into_iter().chain(arrows).chain(self.dots().map(|dot| Mark::Panel("junction", dot))).collect()
    }

    /// A dot for each of its forks.
    pub(crate) fn dots(&self) -> impl Iterator<Item = Panel> {
        let radius = DOT_RADIUS + (self.pen.width - PX).max(0) / 2;
        self.forks.iter().map(move |&fork| Panel::dot(fork, radius, self.pen.colour))
    }
}

/// The area that `label` keeps free of the line along `route`, if it lies on that line.
fn gap_for(label: &Caption, route: &[Point]) -> Option<Rect> {
    let extent = label.extent();
    let passes = |ends: &[Point]| extent.inflated(-PX).meets(Rect::between(ends[0], ends[1]));
    route.windows(2).any(passes).then(|| extent.inflated(LABEL_CLEARANCE))
}

impl Scene<'_> {
    /// The routes of the drawing, each from the outline of its source to that of its target.
    pub(super) fn routes_between_outlines(&self) -> IdVec<EdgeId, Vec<Point>> {
        let route = |(edge, route): (EdgeId, &Vec<Point>)| {
            let mut route = simplify(route.iter().copied());
            for end in self.graph.edges[edge].ends() {
                if let [tip, next, ..] = &mut route[..] {
                    *tip = self.on_outline(end, *tip, *next).unwrap_or(*tip);
                }
                route.reverse();
            }
            route
        };
        self.drawing.routes.entries().map(route).collect()
    }

    /// Where the segment from `next` to `tip` meets the outline at `end`, if it comes from outside and reaches the box.
    fn on_outline(&self, end: End, tip: Point, next: Point) -> Option<Point> {
        let (area, side) = (self.drawing.boxes[end.node], Side::of_segment(tip, next)?);
        let has_body = end.port.is_some_and(|port| self.drawing.ports[port].size() != Size::default());
        if has_body || self.tree.is_frame(end.node) || !area.contains(tip) || area.contains(next) {
            return None;
        }
        let (axis, across) = (side.axis(), side.axis().other());
        let inset = self.outlines.shape(end.node).inset(area.size(), side, tip[across] - area.min()[across]);
        Some(Point::on(axis, area.side(side) - side.sign() * inset, tip[across]))
    }

    pub(super) fn drawn_edges(
        &self,
        routes: IdVec<EdgeId, Vec<Point>>,
        hubs: &BTreeMap<NodeId, Point>,
    ) -> IdVec<EdgeId, DrawnEdge> {
        let pens: IdVec<EdgeId, Pen> = self.graph.edges.ids().map(|edge| self.edge_pen(edge)).collect();
        let is_shown = |edge: EdgeId| pens[edge].is_visible();
        let forks = junctions::forks(self.graph, hubs, &routes, is_shown);
        let mut hops = hops::crossings(&routes, |edge| self.options.hops && is_shown(edge));
        let (_, labels) = self.labels_by_owner();
        let hubs_of = |edge: EdgeId| self.graph.edges[edge].ends().map(|end| hubs.get(&end.node));
        let arrows_of = |(edge, route): (EdgeId, &Vec<Point>)| {
            let (notes, heads) = (&self.notes.edges[edge], self.styling.arrowheads.get(&edge));
            let head = |end: usize| {
                let is_wanted = [notes.source_arrow, notes.target_arrow][end] && hubs_of(edge)[end].is_none();
                is_wanted.then(|| heads.map_or_else(Arrowhead::default, |heads| heads[end].clone()))
            };
            Arrow::at_ends(route, [0, 1].map(head), pens[edge].width, &forks)
        };
        let mut arrows: IdVec<EdgeId, [Option<Arrow>; 2]> = routes.entries().map(arrows_of).collect();
        Arrow::match_shared(arrows.iter_mut().flatten().flatten());
        let drawn = |((edge, route), arrows): ((EdgeId, Vec<Point>), [Option<Arrow>; 2])| {
            let pen = pens[edge];
            hops[edge].retain(|point| !forks.contains_key(point));
            let is_rounded = |corner| self.options.rounded && !forks.contains_key(&corner);
            let bases = arrows.each_ref().map(|arrow| arrow.as_ref().map(|arrow| arrow.base));
            let whole = line::along(&route, bases, &hops[edge], is_rounded);
            let line = labels[edge].iter().filter_map(|label| gap_for(label, &route)).fold(whole, line::interrupted);
            let is_own = |corner: &Point| forks.get(corner) == Some(&edge) && !hubs_of(edge).contains(&Some(corner));
            DrawnEdge { forks: route.iter().copied().filter(is_own).collect(), route, line, arrows, pen }
        };
        routes.ids().zip(routes).zip(arrows).map(drawn).collect()
    }

    fn edge_pen(&self, edge: EdgeId) -> Pen {
        let ends = &self.graph.edges[edge];
        let frames =
            [self.tree.container(ends), self.tree.parent(ends.source.node), self.tree.parent(ends.target.node)];
        self.palette.edge_pen(&self.notes.edges[edge].style, frames.map(|frame| self.ground(frame)))
    }

    /// The colour that hides the line of `edge` behind `label`, for the formats that have no gaps.
    pub(crate) fn backing_on_line(&self, edge: EdgeId, label: &Caption) -> Colour {
        match gap_for(label, &self.edges[edge].route) {
            Some(gap) => {
                label.backing.over(self.ground_at(gap.centre(), &self.graph.edges[edge].ends().map(|end| end.node)))
            }
            None => label.backing,
        }
    }
}
