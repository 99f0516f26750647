//! Turns boxes, routes and orders into a frame.
//!
//! Precondition, checked here: each route is orthogonal, has a rank for each segment, and leaves its boxes outwards.
//! Postcondition: each segment has a track, which only segments that run together from a declared port share.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, EdgeId, Graph, IdVec, Message, Point, PortId, Rect, Side, Size, Span, Subject};
use petgraph::unionfind::UnionFind;

use super::{Fitting, Frame, Line, LineId, Role};

impl<'a> Frame<'a> {
    /// `path` gives the corners and the ranks of an edge.
    pub(in crate::nudge) fn new<'b>(
        graph: &'a Graph,
        boxes: impl Iterator<Item = Rect>,
        path: impl Fn(EdgeId) -> (&'b [Point], &'b [u32]),
        delta: Coord,
    ) -> Result<Frame<'a>, Message> {
        let mut lines: IdVec<LineId, Line> = IdVec::default();
        let boxes = (graph.nodes.ids().zip(boxes))
            .map(|(node, rect)| {
                Side::ALL.map(|side| {
                    lines.push(Line { axis: side.axis(), at: rect.side(side), role: Role::Side(node, side) })
                })
            })
            .collect();
        let (routes, ports, labels) = Default::default();
        let mut frame = Frame { graph, delta, lines, boxes, routes, ports, labels };
        for edge in graph.edges.ids() {
            let (points, ranks) = path(edge);
            let route = frame.trace(edge, points, ranks).map_err(|text| Message::new(text, [Subject::Edge(edge)]))?;
            frame.routes.push(route);
        }

        let mut users: IdVec<PortId, Vec<User>> = IdVec::filled(Vec::new(), graph.ports.len());
        for (id, edge) in graph.edges.entries() {
            for (port, at_target) in [(edge.source.port, false), (edge.target.port, true)] {
                port.into_iter().for_each(|port| users[port].push(User { edge: id, at_target }));
            }
        }
        for (port, users) in users.entries() {
            let ends = |user| [0, 1].map(|step| frame.lines[frame.step(user, step)]).map(|line| (line.axis, line.at));
            if let Some(&other) = users.iter().find(|&&user| ends(user) != ends(users[0])) {
                let subjects = [Subject::Edge(users[0].edge), Subject::Edge(other.edge), Subject::Port(port)];
                return Err(Message::new("{} and {} end at different points of {}", subjects));
            }
        }
        frame.part_straight_edges(&users);
        frame.join_trunks(&users);
        let used = users.iter().map(|users| users.first().map(|&user| [0, 1].map(|step| frame.step(user, step))));
        let seats = frame.seat_idle_ports(used.collect());
        frame.ports = (graph.ports.iter().zip(seats)).map(|(port, seat)| frame.port_fitting(port.size, seat)).collect();
        Ok(frame)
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
        let [first, last] = ends.map(|(node, side, point)| {
            let rect = self.node_box(node);
            (rect.contains(point) && rect.side(side) == point[side.axis()]).then(|| self.side(node, side))
        });
        let off_box = "the route of {} does not leave the borders of its boxes outwards; `connect` mends routes";
        let mut route = vec![first.ok_or(off_box)?];
        for ((way, point), &rank) in ways.iter().zip(points).zip(ranks) {
            let axis = way.axis().other();
            route.push(self.add_track(axis, point[axis], rank));
        }
        route.push(last.ok_or(off_box)?);
        Ok(route)
    }

    /// The line that comes `step` lines after the port on a route; 0 is the side of the box.
    fn step(&self, user: User, step: usize) -> LineId {
        let route = &self.routes[user.edge];
        route[if user.at_target { route.len() - 1 - step } else { step }]
    }

    /// A straight edge between two shared ports gets a jog if the other edges of those ports have to stay apart.
    fn part_straight_edges(&mut self, users: &IdVec<PortId, Vec<User>>) {
        for users in users {
            let Some(&bent) = users.iter().find(|user| self.routes[user.edge].len() > 3) else { continue };
            let trunk = self.step(bent, 1);
            for user in users {
                let [source, track, target] = self.routes[user.edge][..] else { continue };
                if self.lines[track].role != self.lines[trunk].role {
                    let middle = Span::between(self.at(source), self.at(target)).middle();
                    let jog = self.add_track(self.lines[source].axis, middle, 0);
                    let tracks = if user.at_target { [track, jog, trunk] } else { [trunk, jog, track] };
                    self.routes[user.edge].splice(1..2, tracks);
                }
            }
        }
    }

    /// The edges of a port share their first track, and each further one for as long as their ranks are equal.
    fn join_trunks(&mut self, users: &IdVec<PortId, Vec<User>>) {
        let mut trunks = UnionFind::<u32>::new(self.lines.len());
        for users in users.iter().filter(|users| users.len() > 1) {
            let mut branches = BTreeMap::new();
            for &user in users {
                let mut trunk = self.step(users[0], 1);
                trunks.union(trunk.0, self.step(user, 1).0);
                for step in 2..self.routes[user.edge].len() - 1 {
                    let track = self.step(user, step);
                    let (at, rank, _) = self.key(track);
                    trunk = *branches.entry((trunk, at, rank)).or_insert(track);
                    trunks.union(trunk.0, track.0);
                }
            }
        }
        self.replace_lines(&mut trunks);
    }

    fn port_fitting(&self, size: Size, [base, track]: [LineId; 2]) -> Fitting {
        let axis: Axis = self.lines[base].axis;
        let is_high = matches!(self.lines[base].role, Role::Side(_, side) if side.sign() > 0);
        let origin = Point::on(axis, if is_high { 0 } else { -size[axis] }, -size[axis.other()] / 2);
        Fitting { base, track, rect: Rect::new(origin, size) }
    }
}

/// An end of an edge at a declared port.
#[derive(Clone, Copy)]
struct User {
    edge: EdgeId,
    at_target: bool,
}
