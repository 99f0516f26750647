//! Hangs each label on its owner, where least has to give way.
//!
//! Precondition: the drawing is sound without its labels.
//! Postcondition: each label is a fitting of the rig. It may overlap other things until passes have made room.

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{
    Axis, Coord, Drawing, EdgeId, IdVec, LabelId, LabelOwner, NodeId, PX, Point, PortId, Rect, Side, Size, Subject,
};

use super::obstacles::Obstacles;
use super::{SEGMENT_PADDING, beside, cheapest, middle_first, spots, title};
use crate::model::PortRules;
use crate::nudge::rig::{Fitting, LineId, Rig};

/// How far the label of a port with a fixed position may move aside, and outwards, to dodge its neighbours.
const DODGE: Coord = 16 * PX;

/// Further than a label reaches from its port.
const RAY: Coord = 1000 * PX;

/// A side of a segment, on which the label of an edge stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::nudge) struct Berth {
    pub(in crate::nudge) label: LabelId,
    segment: LineId,
    side: Side,
}

/// Returns the berths that the labels of edges took. One of `failed` is taken only if there is no other.
pub(in crate::nudge) fn reserve(rig: &mut Rig<'_>, failed: &BTreeSet<Berth>) -> Vec<Berth> {
    let (graph, drawing) = (rig.graph, rig.drawing(false));
    let mut is_used: IdVec<NodeId, [bool; 4]> = IdVec::filled([false; 4], graph.nodes.len());
    for foot in Axis::BOTH.into_iter().flat_map(|axis| rig.feet(axis)) {
        is_used[foot.node][foot.side as usize] = true;
    }
    let mut riders: IdVec<LineId, u32> = IdVec::filled(0, rig.lines.len());
    rig.routes.iter().flatten().for_each(|&line| riders[line] += 1);
    let mut state = Reservation {
        obstacles: Obstacles::new(graph, &drawing),
        rigid: BTreeMap::new(),
        rig,
        drawing,
        is_used,
        riders,
    };
    state.find_rigid();

    let mut previous: BTreeMap<LabelOwner, Fitting> = BTreeMap::new();
    let mut berths = Vec::new();
    for (id, label) in graph.labels.entries() {
        let is_title = state.rig.is_title(id);
        let fitting = match (label.owner, previous.get(&label.owner)) {
            (LabelOwner::Node(frame), _) if is_title => Some(state.in_title_band(frame, label.size)),
            (LabelOwner::Edge(edge), _) => state.along_edge(id, edge, failed).map(|(berth, fitting)| {
                berths.push(berth);
                fitting
            }),
            (_, Some(before)) => state.behind(before, label.size),
            (LabelOwner::Port(port), None) => state.at_port(port, label.size),
            (LabelOwner::Node(node), None) => Some(state.at_node(node, label.size)),
        };
        if let Some(fitting) = fitting {
            state.obstacles.add(state.rig.rect_of(&fitting), Subject::Label(id));
            if let LabelOwner::Port(port) = label.owner
                && let Some(rigid) = state.rigid.get_mut(&graph.ports[port].node)
            {
                rigid.add(state.rig.rect_of(&fitting), Subject::Label(id));
            }
            state.rig.labels.push((id, fitting));
            previous.extend((!is_title).then_some((label.owner, fitting)));
        }
    }
    berths
}

struct Reservation<'a, 'b> {
    rig: &'a mut Rig<'b>,
    drawing: Drawing,
    obstacles: Obstacles,
    /// What cannot give way round each box whose ports have fixed positions: those ports, their edges and their labels.
    rigid: BTreeMap<NodeId, Obstacles>,
    /// Whether an edge or a port is on each side of each box.
    is_used: IdVec<NodeId, [bool; 4]>,
    /// The number of edges on each track.
    riders: IdVec<LineId, u32>,
}

impl Reservation<'_, '_> {
    fn find_rigid(&mut self) {
        for (id, port) in self.rig.ports.entries().filter(|&(id, _)| self.rig.graph.fixed_offset(Some(id)).is_some()) {
            let rigid = self
                .rigid
                .entry(self.rig.graph.ports[id].node)
                .or_insert_with(|| Obstacles::new(self.rig.graph, &Drawing::default()));
            rigid.add(self.drawing.ports[id], Subject::Port(id));
            if let Some(side) = self.rig.facing(port.base).filter(|_| self.riders[port.track] > 0) {
                let start = self.rig.corner(port.base, port.track);
                rigid
                    .add(Rect::between(start, start + Point::on(side.axis(), side.sign() * RAY, 0)), Subject::Port(id));
            }
        }
    }

    fn fitting(&self, base: LineId, track: LineId, rect: Rect) -> Fitting {
        Fitting { base, track, rect: rect.moved(Point::default() - self.rig.corner(base, track)) }
    }

    /// Beside a segment that the edge has to itself, if it has one.
    fn along_edge(&mut self, label: LabelId, edge: EdgeId, failed: &BTreeSet<Berth>) -> Option<(Berth, Fitting)> {
        let (route, delta, size) = (&self.rig.routes[edge], self.rig.delta, self.rig.graph.labels[label].size);
        let candidates = middle_first(&self.drawing.routes[edge]).into_iter().flat_map(|(at, segment)| {
            spots(segment, size, false)
                .map(move |(side, rect)| (Berth { label, segment: route[at + 1], side }, segment, rect))
        });
        let cost = |&(berth, segment, rect): &(Berth, Rect, Rect)| {
            let along = berth.side.axis().other();
            let crowding = self.obstacles.crowding(rect, Subject::Edge(edge));
            let missing: Coord = (size[along] + delta - segment.size()[along]).max(0);
            (failed.contains(&berth), self.riders[berth.segment] > 1, crowding.overlap + crowding.nearness + missing)
        };
        let (berth, _, rect) = cheapest(candidates, cost, (false, false, 0))?;
        let along = berth.side.axis().other();
        let track = self.rig.add_track(along, rect.centre()[along], 0);
        Some((berth, self.fitting(berth.segment, track, rect)))
    }

    /// Outside the port: in line with it if no edge uses it, else above or left of the edge. If the port cannot move,
    /// the label dodges.
    fn at_port(&self, port: PortId, size: Size) -> Option<Fitting> {
        let Fitting { base, track, .. } = self.rig.ports[port];
        let (side, at) = (self.rig.facing(base)?, self.rig.at(track));
        let half = size[side.axis().other()] / 2;
        let aside = if self.riders[track] == 0 { 0 } else { half + SEGMENT_PADDING };
        let spot = |shift, further| {
            beside(self.drawing.ports[port], side, at + shift, size).moved(Point::on(
                side.axis(),
                side.sign() * further,
                0,
            ))
        };
        let Some(rigid) = self.rigid.get(&self.rig.graph.ports[port].node) else {
            return Some(self.fitting(base, track, spot(-aside, 0)));
        };
        let shifts = || [aside].into_iter().chain((0..=half + DODGE).step_by(PX as usize).take(200));
        let spots = [0, DODGE]
            .into_iter()
            .flat_map(|further| shifts().flat_map(move |shift| [spot(-shift, further), spot(shift, further)]));
        let rect = cheapest(spots, |rect| rigid.crowding(rect.inflated(PX / 2), Subject::Port(port)).overlap, 0)?;
        Some(self.fitting(base, track, rect))
    }

    /// In the middle of a side that nothing uses, else at the top left corner.
    fn at_node(&mut self, node: NodeId, size: Size) -> Fitting {
        let node_box = self.drawing.boxes[node];
        let sides = [Side::North, Side::South, Side::East, Side::West];
        let Some(side) = sides.into_iter().find(|&side| !self.is_used[node][side as usize]) else {
            let rect = beside(node_box, Side::North, node_box.x - size.width / 2, size);
            return self.fitting(self.rig.side(node, Side::North), self.rig.side(node, Side::West), rect);
        };
        let along = side.axis().other();
        let track = self.rig.add_track(along, node_box.centre()[along], 0);
        self.fitting(self.rig.side(node, side), track, beside(node_box, side, node_box.centre()[along], size))
    }

    fn in_title_band(&mut self, frame: NodeId, size: Size) -> Fitting {
        let rect = title::spot(self.drawing.boxes[frame], size, &self.obstacles, self.rig.delta);
        let track = self.rig.add_track(Axis::X, rect.centre().x, 0);
        self.fitting(self.rig.side(frame, Side::North), track, rect)
    }

    /// A further label of a port or node goes behind the one before, flush with it on the side of the edge.
    fn behind(&self, before: &Fitting, size: Size) -> Option<Fitting> {
        let side = self.rig.facing(before.base)?;
        let along = side.axis().other();
        let span = before.rect.span(along);
        let middle = match (span.low >= 0, span.high <= 1) {
            (true, _) => span.low + size[along] / 2,
            (_, true) => span.high - size[along] / 2,
            _ => 0,
        };
        Some(Fitting { rect: beside(before.rect, side, middle, size), ..*before })
    }
}
