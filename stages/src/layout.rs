//! The boxes and routes of one component, and the way between those of all components and a whole graph's.

use orthopipe_schemas::{EdgeId, Graph, IdVec, NodeId, Paths, Placement, Point, Rect};

use crate::components::Component;

/// Indexed by the component's own ids.
pub(crate) struct Layout {
    pub(crate) boxes: IdVec<NodeId, Rect>,
    pub(crate) routes: IdVec<EdgeId, Vec<Point>>,
}

impl Layout {
    pub(crate) fn of(component: &Component, placement: &Placement, paths: &Paths) -> Layout {
        Layout {
            boxes: component.nodes.iter().map(|&node| placement.boxes[node]).collect(),
            routes: component.edges.iter().map(|&edge| paths.routes[edge].clone()).collect(),
        }
    }

    pub(crate) fn bounds(&self) -> Rect {
        let corners = self.routes.iter().flatten().map(|&point| Rect::between(point, point));
        Rect::around(self.boxes.iter().copied().chain(corners)).unwrap_or_default()
    }
}

/// Joins the layouts of all `components` of `graph`, each moved by its offset. The placement has no flow.
pub(crate) fn assemble(
    graph: &Graph,
    components: &[Component],
    layouts: &[Layout],
    offsets: &[Point],
) -> (Placement, Paths) {
    let mut boxes = IdVec::filled(Rect::default(), graph.nodes.len());
    let mut routes = IdVec::filled(Vec::new(), graph.edges.len());
    for ((component, layout), &offset) in components.iter().zip(layouts).zip(offsets) {
        for (&node, rect) in component.nodes.iter().zip(&layout.boxes) {
            boxes[node] = rect.moved(offset);
        }
        for (&edge, route) in component.edges.iter().zip(&layout.routes) {
            routes[edge] = route.iter().map(|&point| point + offset).collect();
        }
    }
    (Placement { boxes, flow: None }, Paths { routes })
}
