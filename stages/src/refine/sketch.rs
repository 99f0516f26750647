//! A drawing on the lattice, and the way between it and true coordinates.

use orthopipe_schemas::{Axis, Coord, EdgeId, Graph, IdVec, NodeId, Point, Rect, Span, simplify};

use super::facts::Facts;
use super::lattice::{Block, Spot, Tick, Ticks, Wire, axis_of_run};
use crate::model::Layout;

/// A block for each node and a wire for each edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sketch {
    pub(super) blocks: IdVec<NodeId, Block>,
    pub(super) wires: IdVec<EdgeId, Wire>,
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
            Wire::between(first, &lines, facts.ends[edge].map(|node| blocks[node]))
        };
        let wires = layout.routes.entries().map(wire).collect::<Option<_>>()?;
        Some(Sketch { blocks, wires })
    }

    /// The true geometry. A box that was rounded down takes what it lacks from the gaps around it.
    pub(super) fn layout(&self, graph: &Graph, pitch: Coord) -> Layout {
        let true_box = |(node, block): (NodeId, &Block)| {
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
            points
        };
        Layout { routes: self.wires.entries().map(route).collect(), boxes }
    }

    /// The coordinates on `axis` of everything that can lie outermost.
    pub(super) fn outline(&self, axis: Axis) -> impl Iterator<Item = Tick> {
        let runs = self.wires.iter().flat_map(Wire::inner_runs).filter(move |run| run.axis != axis);
        self.blocks.iter().flat_map(move |block| [block.low[axis], block.high[axis]]).chain(runs.map(|run| run.line))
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
    }
}
