//! The unknown coordinates of a shape, and the constraints between them that hold in every drawing.

use std::ops::Range;

use orthopipe_schemas::{Axis, Coord, Id, IdVec, PX, Side};

use crate::place::planar::bundles::{Bundle, Bundles};
use crate::place::planar::embed::Network;
use crate::place::planar::map::{Dart, Link, Vertex};
use crate::place::planar::program::Program;
use crate::place::planar::shape::Shape;
use crate::place::planar::{GAP, MARGIN};

/// The weight of the length of one edge, where a port's distance from the middle of its side has 1.
pub(super) const LENGTH: i64 = 16;
/// The number of edges, beyond its own, that must get shorter for a box to grow.
const GROWTH: i64 = 6;

/// A side of a box or a segment of a bundle. It has one coordinate, on the axis that it does not run along.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) variable: u32,
    pub(super) half_width: Coord,
}

/// A segment of a bundle, with the lines at which it starts and ends.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub(super) line: Line,
    pub(super) heading: Side,
    pub(super) ends: [Line; 2],
}

pub(super) struct Frame {
    pub(super) segments: Vec<Segment>,
    pub(super) routes: IdVec<Bundle, Range<usize>>,
    /// The segment on which each dart starts.
    pub(super) starts: IdVec<Dart, usize>,
    /// For each axis, the sizes of the boxes, the order of their ports and the lengths of the segments.
    pub(super) programs: [Program; 2],
}

/// The line of a side of a box. The first variables of both axes are the two sides of each box.
pub(super) fn box_side(node: Vertex, side: Side) -> Line {
    Line { variable: 2 * node.0 + u32::from(side.sign() > 0), half_width: 0 }
}

/// The low and the high side of a box.
pub(super) fn box_sides(node: Vertex, axis: Axis) -> [Line; 2] {
    [false, true].map(|positive| box_side(node, Side::facing(axis, positive)))
}

/// Keeps `gap` free between two lines, beyond their widths.
pub(super) fn separate(program: &mut Program, low: Line, high: Line, gap: Coord) {
    program.require(low.variable, high.variable, low.half_width + gap + high.half_width);
}

fn pull(program: &mut Program, low: Line, high: Line, weight: i64) {
    program.pull(low.variable, high.variable, LENGTH * weight);
}

impl Frame {
    pub(super) fn new(bundles: &Bundles, network: &Network, shape: &Shape) -> Frame {
        let mut frame = Frame {
            segments: Vec::new(),
            routes: IdVec::default(),
            starts: IdVec::filled(0, shape.map.dart_count()),
            programs: Axis::BOTH.map(|_| Program::new(2 * bundles.sizes.len())),
        };
        let mut first_link = 0;
        for links in network.owners.chunk_by(|a, b| a == b) {
            frame.add_route(bundles, links[0], shape, (first_link..first_link + links.len()).map(Link::new));
            first_link += links.len();
        }
        bundles.sizes.ids().for_each(|node| frame.add_box(bundles, shape, node));
        frame
    }

    fn add_route(&mut self, bundles: &Bundles, bundle: Bundle, shape: &Shape, links: impl Iterator<Item = Link>) {
        let first = self.segments.len();
        let mut headings: Vec<Side> = Vec::new();
        for link in links {
            headings.extend(headings.is_empty().then_some(shape.headings[link.dart()]));
            self.starts[link.dart()] = first + headings.len() - 1;
            for &turn in &shape.bends[link] {
                headings.push(headings[headings.len() - 1].turned(turn.into()));
            }
            self.starts[link.dart().twin()] = first + headings.len() - 1;
        }
        let ([source, target], half_width) = (bundles.ends[bundle], bundles.half_width(bundle));
        let mut lines = vec![box_side(source, headings[0])];
        for heading in &headings {
            lines.push(Line { variable: self.programs[heading.axis().other() as usize].add_variable(), half_width });
        }
        lines.push(box_side(target, headings[headings.len() - 1].opposite()));
        for (&heading, lines) in headings.iter().zip(lines.windows(3)) {
            let [low, high] = if heading.sign() > 0 { [lines[0], lines[2]] } else { [lines[2], lines[0]] };
            let program = &mut self.programs[heading.axis() as usize];
            separate(program, low, high, GAP);
            pull(program, low, high, bundles.multiplicity(bundle));
            self.segments.push(Segment { line: lines[1], heading, ends: [lines[0], lines[2]] });
        }
        self.routes.push(first..self.segments.len());
    }

    fn add_box(&mut self, bundles: &Bundles, shape: &Shape, node: Vertex) {
        let size = bundles.sizes[node];
        let darts: Vec<Dart> = shape.clockwise(node).collect();
        for axis in Axis::BOTH {
            let [low, high] = box_sides(node, axis);
            separate(&mut self.programs[axis as usize], low, high, size[axis]);
            pull(&mut self.programs[axis as usize], low, high, GROWTH + darts.len() as i64);
        }
        for side in darts.chunk_by(|&dart, _| shape.angles[dart] == 0) {
            let along = shape.headings[side[0]].turned(1);
            let margin = (size[along.axis()] / 2).clamp(PX, MARGIN);
            let mut ports: Vec<Line> = side.iter().map(|&dart| self.segments[self.starts[dart]].line).collect();
            if along.sign() < 0 {
                ports.reverse();
            }
            let ([low, high], program) = (box_sides(node, along.axis()), &mut self.programs[along.axis() as usize]);
            separate(program, low, ports[0], margin);
            ports.windows(2).for_each(|pair| separate(program, pair[0], pair[1], GAP));
            separate(program, ports[ports.len() - 1], high, margin);
            // Without a liking for the middle, a chain of boxes would drift like a staircase.
            if let [port] = ports[..] {
                for (low, high) in [(low, port), (port, high)] {
                    program.prefer(low.variable, high.variable, size[along.axis()] / 2, 1);
                }
            }
        }
    }
}
