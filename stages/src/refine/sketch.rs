//! A drawing on the lattice, and the way between it and true coordinates.

use orthopipe_schemas::{Axis, Coord, EdgeId, Graph, IdVec, NodeId, Point, Rect, Span, simplify};

use super::facts::Facts;
use super::inertia::Homes;
use super::label_room::{self, SEED_SCALE};
use super::lattice::{Block, Spot, Tick, Ticks, Wire, axis_of_run};
use super::nets::Net;
use crate::model::Layout;

/// A block for each node and a wire for each edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sketch {
    pub(super) blocks: IdVec<NodeId, Block>,
    pub(super) wires: IdVec<EdgeId, Wire>,
    /// Where each block would be if only compactions had moved it. Empty unless there is an earlier drawing.
    pub(super) homes: Homes,
}

impl Sketch {
    /// Replaces each coordinate by its rank, which keeps every order but no size. `None` if a route is missing,
    /// slanted or off its box.
    pub(super) fn ranked(facts: &Facts, layout: &Layout) -> Option<Sketch> {
        let values = Axis::BOTH.map(|axis| {
            let sides = layout.boxes.iter().flat_map(|rect| [rect.min()[axis], rect.max()[axis]]);
            let mut values: Vec<Coord> = sides.chain(layout.routes.iter().flatten().map(|point| point[axis])).collect();
            values.sort_unstable();
            values.dedup();
            values
        });
        let rank = |point: Point, axis: Axis| values[axis as usize].partition_point(|&at| at < point[axis]) as Tick;
        let spot = |point: Point| Spot::from_fn(|axis| rank(point, axis));
        let blocks: IdVec<NodeId, Block> =
            layout.boxes.iter().map(|rect| Block { low: spot(rect.min()), high: spot(rect.max()) }).collect();

        let wire = |(edge, route): (EdgeId, &Vec<Point>)| {
            let corners = simplify(route.iter().copied());
            let first = Axis::of_segment(*corners.first()?, *corners.get(1)?)?;
            let line = |(index, pair): (usize, &[Point])| {
                let axis = axis_of_run(first, index);
                (Axis::of_segment(pair[0], pair[1]) == Some(axis)).then(|| rank(pair[0], axis.other()))
            };
            let lines: Ticks = corners.windows(2).enumerate().map(line).collect::<Option<_>>()?;
            Wire::between(first, &lines, facts.end_blocks(edge, &blocks))
        };
        let wires = layout.routes.entries().map(wire).collect::<Option<_>>()?;
        Some(Sketch { blocks, wires, homes: Homes::default() })
    }

    /// Makes each home the place where its block now is.
    pub(super) fn feel_at_home(&mut self) {
        self.homes.iter_mut().zip(&self.blocks).for_each(|(home, block)| *home = home.map(|_| block.low));
    }

    /// Changes every coordinate but those of labels.
    pub(super) fn map_coordinates(&mut self, mut map: impl FnMut(Axis, Tick) -> Tick) {
        for corner in self.blocks.iter_mut().flat_map(|block| [&mut block.low, &mut block.high]) {
            *corner = Spot::from_fn(|axis| map(axis, corner[axis]));
        }
        for Wire { first, stops, .. } in self.wires.iter_mut() {
            stops.iter_mut().enumerate().for_each(|(index, stop)| *stop = map(axis_of_run(*first, index), *stop));
        }
    }

    /// Makes the coordinates ranks again.
    pub(super) fn rank(&mut self) {
        let mut values = [Vec::new(), Vec::new()];
        self.map_coordinates(|axis, at| {
            values[axis as usize].push(at);
            at
        });
        for values in &mut values {
            values.sort_unstable();
            values.dedup();
        }
        self.map_coordinates(|axis, at| values[axis as usize].partition_point(|&other| other < at) as Tick);
    }

    /// Gives a sketch that has yet to be compacted the blocks for its labels. `None` if an edge has no place for one.
    pub(super) fn with_labels(mut self, facts: &Facts) -> Option<Sketch> {
        if facts.demands.iter().all(|demands| demands.label.is_none()) {
            return Some(self);
        }
        self.map_coordinates(|_, at| at * SEED_SCALE);
        for (edge, demands) in facts.demands.entries().filter(|(_, demands)| demands.label.is_some()) {
            let net = Net { terminals: &facts.terminals, wire_of: |mate| Some(&self.wires[mate]) };
            let (wire, axis) = (&self.wires[edge], demands.flow.map(|(side, _)| side.axis()));
            let block = label_room::seed(wire, net.trunks(edge, wire), axis)?;
            self.wires[edge].label = Some(block);
        }
        Some(self)
    }

    /// The true geometry. A box that was rounded down takes what it lacks from the gaps around it.
    pub(super) fn layout(&self, graph: &Graph, facts: &Facts, pitch: Coord) -> Layout {
        let true_box = |(node, block): (NodeId, &Block)| {
            let block = block.inset(facts.margins[node]);
            let [across, down] = Axis::BOTH.map(|axis| {
                let taken = Coord::from(block.size()[axis]) * pitch;
                let length = taken.max(graph.nodes[node].size[axis]);
                let low = Coord::from(block.low[axis]) * pitch + pitch / 2 - (length - taken) / 2;
                Span { low, high: low + length }
            });
            Rect::from_spans(Axis::X, across, down)
        };
        let boxes: IdVec<NodeId, Rect> = self.blocks.entries().map(true_box).collect();

        let route = |(edge, wire): (EdgeId, &Wire)| {
            let at = |line: Tick| Coord::from(line) * pitch;
            let mut points: Vec<Point> =
                wire.runs().map(|run| Point::on(run.axis, at(run.from), at(run.line))).collect();
            points.extend(wire.runs().last().map(|run| Point::on(run.axis, at(run.to), at(run.line))));
            let tips =
                [(0, 0, wire.first), (points.len() - 1, wire.stops.len() - 1, axis_of_run(wire.first, wire.bends()))];
            for ((point, stop, axis), end) in tips.into_iter().zip(graph.edges[edge].ends()) {
                let span = boxes[end.node].span(axis);
                points[point][axis] =
                    if wire.stops[stop] == self.blocks[end.node].low[axis] { span.low } else { span.high };
            }
            let wanted = |end: usize| {
                let (terminal, (side, port)) = (facts.terminals.at(edge, end), wire.port(end));
                let span = boxes[terminal.node].span(side.axis().other());
                let fixed = terminal.offset.map(|offset| span.low + offset.min(span.length() - 1).max(1));
                fixed.or((terminal.users.len() > 1).then(|| at(port)))
            };
            let is_shared_source = facts.terminals.at(edge, 0).users.len() > 1;
            move_ends(points, wire.first, [wanted(0), wanted(1)], is_shared_source, pitch / 4)
        };
        Layout { routes: self.wires.entries().map(route).collect(), boxes }
    }

    /// The coordinates on `axis` of everything that can lie outermost.
    pub(super) fn outline(&self, axis: Axis) -> impl Iterator<Item = Tick> {
        let runs = self.wires.iter().flat_map(Wire::inner_runs).filter(move |run| run.axis != axis);
        let blocks = self.blocks.iter().chain(self.wires.iter().flat_map(|wire| &wire.label));
        blocks.flat_map(move |block| [block.low[axis], block.high[axis]]).chain(runs.map(|run| run.line))
    }

    pub(super) fn bounds(&self) -> Block {
        Block {
            low: Spot::from_fn(|axis| self.outline(axis).min().unwrap_or(0)),
            high: Spot::from_fn(|axis| self.outline(axis).max().unwrap_or(0)),
        }
    }

    pub(super) fn transposed(&self) -> Sketch {
        let mut sketch = self.clone();
        sketch.blocks.iter_mut().flat_map(|block| [&mut block.low, &mut block.high]).for_each(|spot| spot.0.reverse());
        sketch.wires.iter_mut().for_each(|wire| wire.first = wire.first.other());
        sketch
    }

    pub(super) fn shift(&mut self, offset: Spot) {
        self.blocks.iter_mut().for_each(|block| *block = block.moved(offset));
        self.wires.iter_mut().for_each(|wire| wire.shift(offset));
        self.homes.iter_mut().flatten().for_each(|home| *home = Spot::from_fn(|axis| home[axis] + offset[axis]));
    }
}

/// Moves the first and the last run of a route, which starts along `first`, to the lines that its ends want. A straight
/// route whose ends differ gets a jog, `stub` before its target if it `jogs_late` and else that far behind its source.
fn move_ends(
    mut points: Vec<Point>,
    first: Axis,
    wanted: [Option<Coord>; 2],
    jogs_late: bool,
    stub: Coord,
) -> Vec<Point> {
    if let (&[from, to], [Some(one), Some(other)]) = (&points[..], wanted)
        && one != other
    {
        let step = stub * (to[first] - from[first]).signum();
        let jog = if jogs_late { to[first] - step } else { from[first] + step };
        let corners = [(from[first], one), (jog, one), (jog, other), (to[first], other)];
        return corners.map(|(along, across)| Point::on(first, along, across)).to_vec();
    }
    for (line, run) in wanted.into_iter().zip([0, points.len() - 2]) {
        let across = axis_of_run(first, run).other();
        line.into_iter().for_each(|line| points[run..run + 2].iter_mut().for_each(|point| point[across] = line));
    }
    points
}
