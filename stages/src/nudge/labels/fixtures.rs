//! What stands on the sides of each box: ports, the ends of edges, and the tags that hang on those.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, PX, Point, Rect, Side, Subject};

use super::obstacles::Obstacle;
use super::site::Site;
use crate::nudge::rig::{Foot, LineId};

/// Further than any label reaches from its box.
const RAY: Coord = 10_000 * PX;

const PORT_ROOM: Coord = 5 * PX;

pub(super) struct Fixtures {
    /// The feet of each side, in order.
    rows: BTreeMap<(NodeId, Side), Vec<Foot>>,
    of_node: IdVec<NodeId, Vec<Fixture>>,
}

#[derive(Clone, Copy)]
struct Fixture {
    obstacle: Obstacle,
    /// The track that it moves with; `None` if it cannot move along its box.
    track: Option<LineId>,
    /// The side from which it reaches into the box, if it does.
    inside: Option<Side>,
}

impl Fixtures {
    /// An edge counts as going straight on for ever, since its first bend will move past any label beside it.
    pub(super) fn new(Site { rig, model, drawing, .. }: &Site<'_>) -> Fixtures {
        let mut rows: BTreeMap<_, Vec<Foot>> = BTreeMap::new();
        for foot in Axis::BOTH.into_iter().flat_map(|axis| rig.feet(axis)) {
            rows.entry((foot.node, foot.side)).or_default().push(foot);
        }
        let mut fixtures = Fixtures { rows, of_node: IdVec::filled(Vec::new(), model.nodes.len()) };
        for (id, port) in rig.ports.entries() {
            let side = rig.facing(port.base).unwrap_or(Side::North);
            fixtures.add(model.ports[id].node, side, port.track, false, (drawing.ports[id], Subject::Port(id)));
        }
        for (id, route) in rig.routes.entries() {
            let feet = [[route[0], route[1]], [route[route.len() - 1], route[route.len() - 2]]];
            for (([base, track], end), is_inward) in feet.into_iter().zip(model.edges[id].ends()).zip(model.inward(id))
            {
                let (side, start) = (rig.facing(base).unwrap_or(Side::North), rig.corner(base, track));
                let reach = Point::on(side.axis(), side.sign() * if is_inward { -RAY } else { RAY }, 0);
                fixtures.add(
                    end.node,
                    side,
                    track,
                    is_inward,
                    (Rect::between(start, start + reach), Subject::Edge(id)),
                );
            }
        }
        fixtures
    }

    pub(super) fn row(&self, node: NodeId, side: Side) -> &[Foot] {
        self.rows.get(&(node, side)).map_or(&[], Vec::as_slice)
    }

    /// The feet of a side that have their distance from the corner, because they or later ones are fixed ports.
    pub(super) fn pinned(&self, node: NodeId, side: Side) -> &[Foot] {
        let row = self.row(node, side);
        &row[..row.partition_point(|foot| foot.slot.is_some())]
    }

    pub(super) fn is_pinned(&self, node: NodeId, side: Side, track: LineId) -> bool {
        self.pinned(node, side).iter().any(|foot| foot.track == track)
    }

    pub(super) fn add(&mut self, node: NodeId, side: Side, track: LineId, is_inside: bool, obstacle: Obstacle) {
        let track = (!self.is_pinned(node, side, track)).then_some(track);
        self.of_node[node].push(Fixture { obstacle, track, inside: is_inside.then_some(side) });
    }

    /// Adds what no fixed port can move away from.
    pub(super) fn add_pinned(&mut self, node: NodeId, obstacle: Obstacle) {
        self.of_node[node].push(Fixture { obstacle, track: None, inside: None });
    }

    /// Gives a side without feet one, for the labels of its node.
    pub(super) fn add_foot(&mut self, node: NodeId, side: Side, track: LineId) {
        self.rows.entry((node, side)).or_default().push(Foot { node, side, track, port: None, slot: None });
    }

    /// All of `node`. The ports on `side` are enlarged, so that a label of the node leaves a way out for their own.
    pub(super) fn all(&self, node: NodeId, side: Side) -> Vec<Obstacle> {
        let is_on_side = |port| self.row(node, side).iter().any(|foot| foot.port == Some(port));
        let with_room = |(rect, subject): Obstacle| match subject {
            Subject::Port(port) if is_on_side(port) => (rect.inflated(PORT_ROOM), subject),
            _ => (rect, subject),
        };
        self.of_node[node].iter().map(|fixture| with_room(fixture.obstacle)).collect()
    }

    /// Those that keep their distance from `track`, whatever the passes do. Inside the box, its growth parts what
    /// stands on different sides, but for the top and the left.
    pub(super) fn rigid_with(&self, node: NodeId, side: Side, track: LineId) -> Vec<Obstacle> {
        let own = (!self.is_pinned(node, side, track)).then_some(track);
        let stays = |other: Side| other == side || other.sign() + side.sign() == -2;
        let rigid =
            self.of_node[node].iter().filter(|fixture| fixture.track == own && fixture.inside.is_none_or(stays));
        rigid.map(|fixture| fixture.obstacle).collect()
    }
}
