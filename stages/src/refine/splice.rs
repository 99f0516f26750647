//! Finds wires between ends that are bound to sides or share ports, by joining pieces of the wires that are there.

use fastrand::Rng;
use orthopipe_schemas::{Axis, EdgeId, Side};

use super::board::Board;
use super::cost::Cost;
use super::lattice::{Block, Spot, Tick, Ticks, Wire, axis_of_run};
use super::router::Router;

/// How many of the wires at a shared port a new one tries to branch off.
const MOST_MATES_TRIED: usize = 4;

/// Where an end may lie just now.
#[derive(Clone, Copy)]
pub(super) struct Dock {
    /// The way in which the wire must leave, if only one will do.
    pub(super) heading: Option<Side>,
    /// A block whose ports are the permitted ones.
    pub(super) window: Block,
}

impl Dock {
    pub(super) fn new(board: &Board<'_>, edge: EdgeId, end: usize) -> Dock {
        let (facts, seat) = (board.facts, board.facts.terminals.ends[edge][end]);
        let terminal = &facts.terminals.all[seat];
        let (mut window, mut heading) =
            (board.sketch.blocks[terminal.node].inset(facts.margins[terminal.node]), facts.heading(edge, end));
        if let (1.., side, port) = board.moorings[seat] {
            let axis = side.axis().other();
            (window.low[axis], window.high[axis], heading) = (port - 1, port, heading.or(Some(side)));
        } else if let (Some(side), Some([before, behind])) = (terminal.side, terminal.spare) {
            let axis = side.axis().other();
            // The port that the nearest wire on that side leaves for this one.
            let bound = |way: usize| {
                let all = &facts.terminals.all;
                let mut row = std::iter::successors(terminal.neighbours[way], |&other| all[other].neighbours[way]);
                let other = row.find(|&other| board.moorings[other].0 > 0)?;
                Some(board.moorings[other].2 + before - all[other].spare?[0])
            };
            let first = window.low[axis] + 1 + before;
            let last = if terminal.offset.is_some() { first } else { window.high[axis] - behind };
            window.low[axis] = bound(0).map_or(first, |bound| bound.max(first)) - 1;
            window.high[axis] = bound(1).map_or(last, |bound| bound.min(last));
        }
        Dock { heading, window }
    }

    pub(super) fn admits(self, (side, port): (Side, Tick)) -> bool {
        self.heading.is_none_or(|heading| heading == side) && self.window.ports(side.axis().other()).contains(&port)
    }
}

/// The first lines of a wire, seen from one of its ends.
#[derive(Clone)]
struct Stub {
    /// The axis along which it leaves.
    axis: Axis,
    lines: Ticks,
}

impl Stub {
    #[inline(always)]
    fn of(wire: &Wire, end: usize, count: usize) -> Stub {
        let mut lines = Ticks::new();
        for index in 1..count + 1 {
            lines.push(wire.stop(end, index));
        }
        Stub { axis: axis_of_run(wire.first, end * wire.bends()), lines }
    }
}

impl Router<'_> {
    /// Tries the shapes with the fewest bends, branches off the wires of its ports, and varies the `old` shape.
    pub(super) fn try_splices(&mut self, old: &Wire, push: Spot, random: &mut Rng) {
        let (board, edge) = (self.board, self.edge);
        let mut trunks: [Option<Stub>; 2] = [None, None];
        for end in 0..2 {
            let count = board.facts.terminals.at(edge, end).users.len();
            let mates = || board.facts.terminals.mates(edge, end);
            let skipped = random.usize(..count);
            let turns = mates().skip(skipped).chain(mates().take(skipped));
            let wires = turns.filter_map(|(mate, its_end)| Some((board.wire_if_down(mate)?, its_end)));
            for (wire, its_end) in wires.take(MOST_MATES_TRIED) {
                let mut trunk = Stub::of(wire, its_end, 0);
                for count in 1..wire.bends() + 2 {
                    trunk.lines.push(wire.stop(its_end, count));
                    let port = self.any_port(1 - end, old, random);
                    for other in trunks[1 - end].iter().chain([&port]) {
                        let [head, tail] = if end == 0 { [&trunk, other] } else { [other, &trunk] };
                        self.splice(head, tail, 0, old, random);
                    }
                }
                trunks[end] = Some(Stub::of(wire, its_end, random.usize(1..=wire.bends() + 1)));
            }
        }

        let is_lone = board.facts.demands[edge].net.is_none();
        let least = board.tariff.lone_wire_at_least(board.facts, edge, self.ends);
        for extra in [0, 0, 2, 2] {
            if is_lone && least + board.tariff.bend * Cost::from(extra > 0) > self.limit {
                return;
            }
            let [head, tail] = [self.any_port(0, old, random), self.any_port(1, old, random)];
            self.splice(&head, &tail, extra, old, random);
        }
        for end in (0..2).filter(|_| old.bends() > 1) {
            let mut kept = Stub::of(old, end, random.usize(2..=old.bends()));
            let pushed = if random.bool() { push } else { Spot::default() };
            for (index, line) in kept.lines.iter_mut().enumerate() {
                *line += pushed[axis_of_run(kept.axis, index).other()];
            }
            let port = self.any_port(1 - end, old, random);
            let [head, tail] = if end == 0 { [&kept, &port] } else { [&port, &kept] };
            self.splice(head, tail, 2 * random.usize(..2), old, random);
        }
    }

    /// A port of `end`: as a rule, the one that is nearest to the other end.
    #[inline]
    fn any_port(&self, end: usize, old: &Wire, random: &mut Rng) -> Stub {
        let Dock { heading, window } = self.docks[end];
        let axis = heading.map_or_else(|| Axis::BOTH[random.usize(..2)], Side::axis);
        let line = match random.u8(..4) {
            0 => window.low[axis.other()] + random.i32(1..=window.size()[axis.other()].max(1)),
            1 => old.port(end).1,
            _ => self.docks[1 - end].window.middle_port(axis.other()),
        };
        Stub { axis, lines: Ticks::from_buf_and_len([line; 7], 1) }
    }

    /// Offers the wire from `head` at the source to `tail` at the target, with the fewest lines between them and `extra`.
    fn splice(&mut self, head: &Stub, tail: &Stub, extra: usize, old: &Wire, random: &mut Rng) {
        let given = head.lines.len() + tail.lines.len();
        let is_parallel = axis_of_run(head.axis, given - 1) != tail.axis;
        let append_backwards = |lines: &mut Ticks, rest: &[Tick]| rest.iter().rev().for_each(|&line| lines.push(line));
        if is_parallel && extra == 0 && given > 2 {
            // The two might meet in one line, if the shorter is a port that can slide there.
            let (mut lines, rest) = match head.lines.len() {
                1 => (Ticks::new(), &tail.lines[..]),
                _ => (Ticks::from_slice(&head.lines), &tail.lines[..tail.lines.len() - 1]),
            };
            append_backwards(&mut lines, rest);
            self.offer_docked(head.axis, lines);
        }
        let mut lines = Ticks::from_slice(&head.lines);
        let count = given + usize::from(is_parallel) + extra;
        for index in head.lines.len()..count - tail.lines.len() {
            let axis = axis_of_run(head.axis, index).other();
            let mut line = self.any_line(axis, old, random);
            for (end, is_next) in [(0, index == 1), (1, index + 2 == count)] {
                let Some(heading) = self.docks[end].heading.filter(|_| is_next) else { continue };
                let (side, sign) = (self.ends[end].side(heading), heading.sign() as Tick);
                if (line - side) * sign <= 0 {
                    line = side + sign * random.i32(1..=3);
                }
            }
            lines.push(line);
        }
        append_backwards(&mut lines, &tail.lines);
        self.offer_docked(head.axis, lines);
    }

    /// A coordinate on `axis`: between the ends, beside one, or beside a line of the `old` wire.
    fn any_line(&self, axis: Axis, old: &Wire, random: &mut Rng) -> Tick {
        let [source, target] = self.ends;
        let gap = source.gap(target, axis);
        let reach = 1 << random.u32(..4);
        let (near, clearance) = (self.ends[random.usize(..2)], random.i32(1..=reach));
        match random.u8(..6) {
            0..3 if gap > 1 => source.high[axis].min(target.high[axis]) + random.i32(1..gap),
            3 if old.bends() > 1 => {
                let lines = old.lines().iter().skip(usize::from(old.first == axis)).step_by(2);
                random.choice(lines).copied().unwrap_or(0) + random.i32(-1..=1)
            }
            _ if random.bool() => near.high[axis] + clearance,
            _ => near.low[axis] - clearance,
        }
    }
}
