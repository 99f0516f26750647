//! Turns boxes, routes and orders into a rig.
//!
//! Precondition, checked here: each route is orthogonal, has a rank for each segment, and leaves its boxes outwards.
//! Postcondition: each segment has a track, which only segments that run together from a declared port share.

use orthopipe_schemas::{EdgeId, IdVec, Message, NodeId, Point, PortId, Rect, Side, Subject};

use super::{Fitting, Line, LineId, Rig, Role};
use crate::model::{Distances, Model};

impl<'a> Rig<'a> {
    /// `path` gives the corners and the ranks of an edge.
    pub(in crate::nudge) fn new<'b>(
        graph: &'a Model,
        boxes: impl Iterator<Item = Rect>,
        path: impl Fn(EdgeId) -> (&'b [Point], &'b [u32]),
        distances: Distances,
    ) -> Result<Rig<'a>, Message> {
        let mut lines: IdVec<LineId, Line> = IdVec::default();
        let rects: IdVec<NodeId, Rect> = boxes.collect();
        let boxes = (rects.entries())
            .map(|(node, rect)| {
                Side::ALL.map(|side| {
                    lines.push(Line { axis: side.axis(), at: rect.side(side), role: Role::Side(node, side) })
                })
            })
            .collect();
        let (routes, ports, labels) = Default::default();
        let shapes = graph.silhouettes(&rects);
        let mut rig = Rig { graph, delta: distances.delta, distances, shapes, lines, boxes, routes, ports, labels };
        for edge in graph.edges.ids() {
            let (points, ranks) = path(edge);
            let route = rig.trace(edge, points, ranks).map_err(|text| Message::new(text, [Subject::Edge(edge)]))?;
            rig.routes.push(route);
        }

        let used = rig.join_at_ports()?;
        let feet = rig.place_idle_ports(used);
        rig.ports = (graph.ports.ids().zip(feet)).map(|(port, foot)| rig.port_fitting(port, foot)).collect();
        rig.line_up_pairs();
        Ok(rig)
    }

    fn trace(&mut self, edge: EdgeId, points: &[Point], ranks: &[u32]) -> Result<Vec<LineId>, &'static str> {
        let ways: Option<Vec<Side>> = points.windows(2).map(|pair| Side::of_segment(pair[0], pair[1])).collect();
        let ways = ways
            .filter(|ways| !ways.is_empty() && ways.windows(2).all(|pair| pair[0].axis() != pair[1].axis()))
            .ok_or(
                "the route of {} is not a row of horizontal and vertical segments in turn; `connect` mends routes",
            )?;
        if ranks.len() != ways.len() {
            return Err("the orders do not have one rank for each segment of {}; run `order` again");
        }
        let [source, target] = self.graph.edges[edge].ends().map(|end| end.node);
        let ends = [(source, ways[0], points[0]), (target, ways[ways.len() - 1].opposite(), points[ways.len()])];
        let inward = self.graph.inward(edge);
        let [first, last] = [0, 1].map(|end| {
            let (node, way, point) = ends[end];
            let side = if inward[end] { way.opposite() } else { way };
            let rect = self.node_box(node);
            (rect.contains(point) && rect.side(side) == point[side.axis()]).then(|| self.side(node, side))
        });
        let off_box = "the route of {} does not leave the borders of its boxes outwards; `connect` mends routes";
        let mut route = vec![first.ok_or(off_box)?];
        for ((way, point), &rank) in ways.iter().zip(points).zip(ranks) {
            let axis = way.axis().other();
            route.push(self.add_track(axis, point[axis], rank.into()));
        }
        route.push(last.ok_or(off_box)?);
        Ok(route)
    }

    fn port_fitting(&self, port: PortId, [base, track]: [LineId; 2]) -> Fitting {
        Fitting { base, track, rect: self.graph.port_body(port, self.facing(base).unwrap_or(Side::North)).rect }
    }
}
