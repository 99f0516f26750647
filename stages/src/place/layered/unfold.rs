//! Unfolds a nested graph into a flat one, in which all levels are ordered and positioned together.
//!
//! A frame is an ordinary node among its siblings. Its members get layers of their own, between two *gates*: nodes that
//! stand for the inside of its top and of its bottom. An edge is cut into pieces at the frames that it crosses, and each
//! seat on the top or bottom of a frame has a *twin* on the gate, which later steps keep at the same place.
//!
//! Postcondition: each piece stays in the layers of one region. A flat graph unfolds to itself.

use std::collections::BTreeMap;
use std::ops::Range;

use orthopipe_schemas::{Axis, Coord, EdgeId, Id, IdVec, NodeId, Side, Size, Subject};

use super::abreast::Teams;
use super::layers;
use super::ranks::{Ranks, Step};
use super::view::View;
use crate::model::{Binding, GAP, Model, Seat, SeatId, Seats};
use crate::support::Sort;

/// The inside of a frame.
#[derive(Clone)]
pub(super) struct Interior {
    pub(super) frame: NodeId,
    /// At the top and at the bottom.
    pub(super) gates: [NodeId; 2],
    /// From the layer of one gate to that of the other.
    pub(super) layers: Range<usize>,
    /// The distance of members from each side, in the view.
    pub(super) insets: [Coord; 4],
}

/// Everything in it is as the view has it.
#[derive(Clone)]
pub(super) struct Unfolded {
    /// Those of the graph's nodes, then those of the gates.
    pub(super) sizes: IdVec<NodeId, Size>,
    pub(super) layers: IdVec<NodeId, u32>,
    /// Their `ends` are those of the pieces.
    pub(super) seats: Seats,
    /// From a seat on a frame to the one on its gate.
    pub(super) twins: BTreeMap<SeatId, SeatId>,
    /// The pieces of each edge. One that leads into a frame from a flank, or stays within a team, has none.
    pub(super) pieces: IdVec<EdgeId, Range<u32>>,
    /// Each before those inside it.
    pub(super) interiors: Vec<Interior>,
}

/// `random` varies the layers.
pub(super) fn unfold(
    model: &Model,
    view: View,
    ranks: &Ranks,
    teams: &Teams,
    random: Option<&mut fastrand::Rng>,
) -> Unfolded {
    let Seats { mut all, ends } = Seats::new(model);
    for seat in all.iter_mut() {
        seat.binding = seat.binding.map(|binding| view.binding(binding, model.nodes[seat.node].size));
    }
    let mut sizes: IdVec<NodeId, Size> = model.nodes.iter().map(|node| view.size(node.size)).collect();
    let mut gates = IdVec::filled([NodeId(0); 2], model.nodes.len());
    let interior = |frame: NodeId| {
        gates[frame] = [(); 2].map(|()| sizes.push(Size::default()));
        let mut insets = [0; 4];
        Side::ALL.into_iter().for_each(|side| insets[view.side(side) as usize] = model.inset(frame, side, GAP));
        Interior { frame, gates: gates[frame], layers: 0..0, insets }
    };
    let (interiors, seats) = (model.frames().map(interior).collect(), Seats { all, ends: IdVec::default() });
    let (layers, twins, pieces) = Default::default();
    let mut cutter = Cutter {
        model,
        gates,
        doors: BTreeMap::new(),
        flat: Unfolded { sizes, layers, seats, twins, pieces, interiors },
    };

    let arcs = &ranks.arcs;
    let runs_down = |edge: EdgeId| {
        arcs[edge][0] == model.edges[edge].source.node || model.holds(arcs[edge][0], model.edges[edge].source.node)
    };
    cutter.bind_seats_of_frames(&ends, runs_down);
    ends.entries().for_each(|(edge, &seats)| cutter.cut(edge, seats, runs_down(edge), teams.has_edge(edge)));
    let mut flat = cutter.flat;
    flat.assign_layers(model, ranks, teams, random);
    flat
}

struct Cutter<'a> {
    model: &'a Model,
    gates: IdVec<NodeId, [NodeId; 2]>,
    /// The seat at which the edges of a port, or one edge, cross a side of a frame.
    doors: BTreeMap<(NodeId, Side, Subject), SeatId>,
    flat: Unfolded,
}

/// The side through which an edge leaves what holds its source (0) or its target (1).
fn facing(end: usize, runs_down: bool) -> Side {
    Side::facing(Axis::Y, (end == 0) == runs_down)
}

impl Cutter<'_> {
    /// A free seat of a frame goes to the top if it feeds members, to the bottom if they feed it, and else faces the
    /// other end of its edges.
    fn bind_seats_of_frames(&mut self, ends: &IdVec<EdgeId, [SeatId; 2]>, runs_down: impl Fn(EdgeId) -> bool) {
        let (model, seats) = (self.model, &mut self.flat.seats.all);
        let mut downwards: IdVec<SeatId, [Coord; 2]> = IdVec::filled([0; 2], seats.len());
        for (edge, end) in ends.ids().flat_map(|edge| [(edge, 0), (edge, 1)]) {
            match model.inward(edge)[end] {
                true => downwards[ends[edge][end]][0] -= facing(end, true).sign(),
                false if model.edges[edge].is_loop() => {}
                false => downwards[ends[edge][end]][1] += facing(end, runs_down(edge)).sign(),
            }
        }
        for id in seats.ids().filter(|&id| model.is_frame(seats[id].node)).collect::<Vec<_>>() {
            let side = if downwards[id] == [0; 2] { Side::East } else { Side::facing(Axis::Y, downwards[id] > [0; 2]) };
            self.flat.seats.all[id].binding.get_or_insert(Binding { side, rank: None, offset: None });
            self.add_twin(id);
        }
    }

    fn add_twin(&mut self, id: SeatId) {
        let seat = self.flat.seats.all[id];
        if let Some(binding @ Binding { side: Side::North | Side::South, .. }) = seat.binding {
            let node = self.gates[seat.node][usize::from(binding.side == Side::South)];
            let binding = Some(Binding { side: binding.side.opposite(), ..binding });
            self.flat.twins.insert(id, self.flat.seats.all.push(Seat { node, binding, ..seat }));
        }
    }

    fn door(&mut self, frame: NodeId, side: Side, user: Subject) -> SeatId {
        if let Some(&door) = self.doors.get(&(frame, side, user)) {
            return door;
        }
        let binding = Some(Binding { side, rank: None, offset: None });
        let door = self.flat.seats.all.push(Seat { node: frame, is_port: true, binding });
        self.add_twin(door);
        *self.doors.entry((frame, side, user)).or_insert(door)
    }

    fn cut(&mut self, id: EdgeId, seats: [SeatId; 2], mut runs_down: bool, is_left_out: bool) {
        let (edge, inward, first) = (self.model.edges[id], self.model.inward(id), self.flat.seats.ends.len() as u32);
        let tips =
            [0, 1].map(|end| if inward[end] { self.flat.twins.get(&seats[end]).copied() } else { Some(seats[end]) });
        if let ([Some(mut from), Some(last)], false) = (tips, is_left_out) {
            for end in (0..2).filter(|&end| inward[end]) {
                runs_down =
                    self.flat.seats.all[seats[end]].binding.is_some_and(|binding| binding.side != facing(end, true));
            }
            let ([left, entered], _) = self.model.passage(id);
            let user = edge.source.port.or(edge.target.port).map_or(Subject::Edge(id), Subject::Port);
            for (frame, end) in
                left.into_iter().map(|frame| (frame, 0)).chain(entered.into_iter().rev().map(|frame| (frame, 1)))
            {
                let outer = self.door(frame, facing(end, runs_down), user);
                let sides = [self.flat.twins[&outer], outer];
                self.flat.seats.ends.push([std::mem::replace(&mut from, sides[1 - end]), sides[end]]);
            }
            self.flat.seats.ends.push([from, last]);
        }
        self.flat.pieces.push(first..self.flat.seats.ends.len() as u32);
    }
}

impl Unfolded {
    /// Layers all regions at once, and then gives each interior its own range, behind that of the region round it.
    fn assign_layers(&mut self, model: &Model, ranks: &Ranks, teams: &Teams, random: Option<&mut fastrand::Rng>) {
        let mut steps: Vec<Step> = ranks.steps.clone();
        // The top gates have the even numbers after the graph's nodes.
        let level = |node: NodeId| node.index().checked_sub(model.nodes.len()).map_or(1, |gate| 2 * (gate % 2));
        let mut is_linked: IdVec<NodeId, bool> = IdVec::filled(false, self.sizes.len() + ranks.fences);
        steps[model.edges.len()..].iter().flat_map(|step| step.ends).for_each(|node| is_linked[node] = true);
        for mut piece in self.seats.ends.iter().map(|ends| ends.map(|seat| self.seats.all[seat].node)) {
            piece.order_by_key(|&node| level(node));
            piece.iter().for_each(|&node| is_linked[node] |= piece[0] != piece[1]);
            if level(piece[0]) != level(piece[1]) {
                steps.push(piece.into());
            }
        }
        for (node, &captain) in teams.captains.entries().filter(|&(node, &captain)| captain != node) {
            (is_linked[node], is_linked[captain]) = (true, true);
        }
        for Interior { frame, gates: [top, bottom], .. } in &self.interiors {
            let members = model.members(Some(*frame));
            let lone: Vec<NodeId> = members.iter().copied().filter(|&member| !is_linked[member]).collect();
            let wrapped = layers::wrapped(&lone, |node| self.sizes[node]);
            members
                .iter()
                .flat_map(|&member| [[*top, member], [member, *bottom]])
                .chain(wrapped)
                .for_each(|arc| steps.push(arc.into()));
        }
        let captain = |node: NodeId| *teams.captains.get(node).unwrap_or(&node);
        steps.iter_mut().for_each(|step| step.ends = step.ends.map(captain));
        let of_captains = layers::assign(self.sizes.len() + ranks.fences, &steps, random);
        let local: IdVec<NodeId, u32> = self.sizes.ids().map(|node| of_captains[captain(node)]).collect();

        self.layers = IdVec::filled(0, self.sizes.len());
        let mut stack = |nodes: &mut dyn Iterator<Item = NodeId>, start: usize| {
            let nodes: Vec<NodeId> = nodes.collect();
            let first = nodes.iter().map(|&node| local[node]).min().unwrap_or(0);
            nodes.iter().for_each(|&node| self.layers[node] = start as u32 + local[node] - first);
            nodes.iter().map(|&node| self.layers[node] as usize + 1).max().unwrap_or(start)
        };
        let mut end = stack(&mut model.members(None).iter().copied(), 0);
        for interior in &mut self.interiors {
            let start = end;
            end = stack(&mut model.members(Some(interior.frame)).iter().chain(&interior.gates).copied(), start);
            interior.layers = start..end;
        }
    }

    /// The nodes, and each piece once for each gap between layers that it spans.
    pub(super) fn size(&self) -> usize {
        let span = |ends: &[SeatId; 2]| {
            let [a, b] = ends.map(|seat| self.layers[self.seats.all[seat].node]);
            a.abs_diff(b).max(1) as usize
        };
        self.sizes.len() + self.seats.ends.iter().map(span).sum::<usize>()
    }
}
