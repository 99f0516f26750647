//! Boxes and routes, as placers make them.

use orthopipe_schemas::{Coord, Direction, Drawing, EdgeId, IdVec, NodeId, Paths, Placement, Point, Rect, Side};

use super::Model;
use crate::Output;
use crate::support::RectIndex;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) boxes: IdVec<NodeId, Rect>,
    pub(crate) routes: IdVec<EdgeId, Vec<Point>>,
}

impl Layout {
    pub(crate) fn bounds(&self) -> Rect {
        let corners = self.routes.iter().flatten().map(|&point| Rect::between(point, point));
        Rect::around(self.boxes.iter().copied().chain(corners)).unwrap_or_default()
    }

    /// Moves every corner of a box or route.
    pub(crate) fn transform(&mut self, moved: impl Fn(Point) -> Point) {
        self.boxes.iter_mut().for_each(|rect| *rect = Rect::between(moved(rect.min()), moved(rect.max())));
        self.routes.iter_mut().flatten().for_each(|corner| *corner = moved(*corner));
    }

    /// Runs each edge within a row or a column straight from box to box, unless a box is between or it has a port.
    pub(crate) fn straighten_level_edges(&mut self, model: &Model) {
        let boxes = RectIndex::new(
            self.boxes.entries().filter(|&(node, _)| !model.is_frame(node)).map(|(node, &rect)| (node, rect)),
        );
        for (edge, axis) in model.level_edges().entries().filter_map(|(edge, axis)| Some((edge, (*axis)?))) {
            let ends = model.edges[edge].ends();
            let [source, target] = ends.map(|end| self.boxes[end.node]);
            let side = Side::facing(axis, source.centre()[axis] < target.centre()[axis]);
            let line = [source.side(side), target.side(side.opposite())]
                .map(|at| Point::on(axis, at, source.centre()[axis.other()]));
            let is_clear =
                boxes.meeting(Rect::between(line[0], line[1])).all(|node| ends.iter().any(|end| end.node == node));
            if is_clear && self.routes[edge].len() != 2 && ends.iter().all(|end| end.port.is_none()) {
                self.routes[edge] = line.to_vec();
            }
        }
    }

    pub(crate) fn bends(&self) -> Coord {
        self.routes.iter().map(|route| route.len().saturating_sub(2) as Coord).sum()
    }

    pub(crate) fn length(&self) -> Coord {
        self.routes.iter().flat_map(|route| route.windows(2)).map(|ends| ends[0].manhattan(ends[1])).sum()
    }

    pub(crate) fn into_output(self, flow: Option<Direction>) -> Output {
        Output::of(Placement { boxes: self.boxes, flow }).and(Paths { routes: self.routes })
    }
}

impl From<Layout> for Drawing {
    fn from(Layout { boxes, routes }: Layout) -> Drawing {
        Drawing { boxes, routes, ..Drawing::default() }
    }
}

impl From<Drawing> for Layout {
    fn from(Drawing { boxes, routes, .. }: Drawing) -> Layout {
        Layout { boxes, routes }
    }
}
