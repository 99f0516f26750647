//! The drawing while it is nudged. Every coordinate in it is that of a line, and a pass moves the lines of one axis.

mod build;
mod feet;
mod idle_ports;
mod jogs;
mod pairs;
mod trunks;

use std::collections::BTreeMap;

use orthopipe_schemas::{
    Axis, Coord, Drawing, EdgeId, IdVec, NodeId, Point, PortId, Rect, Side, Spacing, simplify, typed_id,
};

use super::labels::Hanger;
use crate::model::{Distances, Model, PortBody, Silhouette};

pub(super) use feet::{Foot, TIGHTEST, rows};

typed_id!(pub(super) LineId);

/// A side of a box, or a track on which segments lie.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    /// The axis on which it has its coordinate. It runs along the other.
    pub(super) axis: Axis,
    pub(super) at: Coord,
    pub(super) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Side(NodeId, Side),
    /// Carries a segment, the segments that run together from a port, or a fitting. The rank breaks ties.
    Track(i64),
}

/// A rectangle of fixed size that moves with two lines: a declared port or a label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fitting {
    /// The box side or the track that it stands on.
    pub(super) base: LineId,
    /// Its position along the base.
    pub(super) track: LineId,
    /// Its place, from the point where the two lines meet.
    pub(super) rect: Rect,
}

#[derive(Clone, Debug)]
pub(super) struct Rig<'a> {
    pub(super) graph: &'a Model,
    pub(super) delta: Coord,
    pub(super) distances: Distances,
    /// The size that each node with a shape is to have.
    pub(super) shapes: BTreeMap<NodeId, Silhouette>,
    pub(super) lines: IdVec<LineId, Line>,
    /// The sides of each box, in the order of [`Side::ALL`].
    boxes: IdVec<NodeId, [LineId; 4]>,
    /// The source's side, the track of each segment, and the target's side. Neighbours meet in a corner.
    pub(super) routes: IdVec<EdgeId, Vec<LineId>>,
    pub(super) ports: IdVec<PortId, Fitting>,
    /// The labels for which room is being made.
    pub(super) labels: Vec<(Hanger, Fitting)>,
}

impl Rig<'_> {
    pub(super) fn at(&self, line: LineId) -> Coord {
        self.lines[line].at
    }

    pub(super) fn side(&self, node: NodeId, side: Side) -> LineId {
        self.boxes[node][side as usize]
    }

    /// The low and the high side of a box on `axis`.
    pub(super) fn sides(&self, node: NodeId, axis: Axis) -> [LineId; 2] {
        [false, true].map(|positive| self.side(node, Side::facing(axis, positive)))
    }

    /// The side of a box that `line` is, if it is one.
    pub(super) fn facing(&self, line: LineId) -> Option<Side> {
        if let Role::Side(_, side) = self.lines[line].role { Some(side) } else { None }
    }

    pub(super) fn add_track(&mut self, axis: Axis, at: Coord, rank: i64) -> LineId {
        self.lines.push(Line { axis, at, role: Role::Track(rank) })
    }

    /// Sorts lines into the order χ: by coordinate, and where that is equal, tracks outside the boxes, and
    /// members inside their frames.
    #[inline(always)]
    pub(super) fn key(&self, id: LineId) -> (Coord, i64, LineId) {
        let tie = match self.lines[id].role {
            Role::Side(node, side) => -side.sign() * (i64::MAX / 2 + i64::from(self.graph.depth(node))),
            Role::Track(rank) => rank,
        };
        (self.at(id), tie, id)
    }

    /// The lines of `axis` in the order χ.
    pub(super) fn in_order(&self, axis: Axis) -> Vec<LineId> {
        let mut keys: Vec<_> =
            self.lines.ids().filter(|&id| self.lines[id].axis == axis).map(|id| self.key(id)).collect();
        keys.sort_unstable();
        keys.into_iter().map(|(.., id)| id).collect()
    }

    /// Two lines of one axis, the earlier first.
    pub(super) fn sorted(&self, a: LineId, b: LineId) -> [LineId; 2] {
        if self.key(a) <= self.key(b) { [a, b] } else { [b, a] }
    }

    /// Each with whether even the edges of fixed ports have to give way to it.
    pub(super) fn fittings(&self) -> impl Iterator<Item = (&Fitting, bool)> {
        let labels = self.labels.iter().map(|(hanger, own)| (own, hanger.is_title || self.facing(own.base).is_none()));
        self.ports.iter().map(|port| (port, false)).chain(labels)
    }

    /// The side and the body of the port at the source and at the target of `edge`, if it leaves through one outwards.
    pub(super) fn port_bodies(&self, edge: EdgeId) -> [Option<(Side, PortBody)>; 2] {
        let (ends, inward) = (self.graph.edges[edge].ends(), self.graph.inward(edge));
        let body =
            |port: PortId| self.facing(self.ports[port].base).map(|side| (side, self.graph.port_body(port, side)));
        [0, 1].map(|end| ends[end].port.filter(|_| !inward[end]).and_then(body))
    }

    /// The point where two lines of different axes meet.
    pub(super) fn corner(&self, a: LineId, b: LineId) -> Point {
        Point::on(self.lines[a].axis, self.at(a), self.at(b))
    }

    pub(super) fn node_box(&self, node: NodeId) -> Rect {
        let [north, east, south, west] = self.boxes[node];
        Rect::between(self.corner(west, north), self.corner(east, south))
    }

    pub(super) fn rect_of(&self, fitting: &Fitting) -> Rect {
        fitting.rect.moved(self.corner(fitting.base, fitting.track))
    }

    /// The geometry as it stands, without labels.
    pub(super) fn drawing(&self, constrained: bool) -> Drawing {
        let routes = self.routes.entries().map(|(edge, route)| {
            let mut points = simplify(route.windows(2).map(|pair| self.corner(pair[0], pair[1])));
            let last = points.len() - 1;
            for (at, port) in [0, last].into_iter().zip(self.port_bodies(edge)) {
                port.into_iter().for_each(|(side, body)| points[at][side.axis()] += side.sign() * body.depth);
            }
            points
        });
        Drawing {
            boxes: self.graph.nodes.ids().map(|node| self.node_box(node)).collect(),
            routes: routes.collect(),
            ports: self.ports.iter().map(|port| self.rect_of(port)).collect(),
            labels: IdVec::default(),
            spacing: Spacing { delta: self.distances.least(), constrained },
        }
    }
}
