//! The unknown coordinates of a form, and the constraints between them that hold in every drawing.

use std::ops::Range;

use orthopipe_schemas::{Axis, Coord, Id, IdVec, PX, Side};

use crate::model::Prices;
use crate::place::planar::bundles::{Bundle, Bundles};
use crate::place::planar::embed::Network;
use crate::place::planar::form::Form;
use crate::place::planar::map::{Dart, Link, Vertex};
use crate::place::planar::{GAP, MARGIN};
use crate::solver::Program;

/// The weight of the length of one edge, where a port's distance from the middle of its side has 1.
pub(super) const LENGTH: i64 = 16;

/// A side of a box or a segment of a bundle. It has one coordinate, on the axis that it does not run along.
#[derive(Clone, Copy)]
pub(super) struct Rail {
    pub(super) variable: u32,
    pub(super) half_width: Coord,
}

/// A segment of a bundle, with the lines at which it starts and ends.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub(super) line: Rail,
    pub(super) heading: Side,
    pub(super) ends: [Rail; 2],
}

pub(super) struct Rails {
    pub(super) segments: Vec<Segment>,
    pub(super) routes: IdVec<Bundle, Range<usize>>,
    /// The segment on which each dart starts.
    pub(super) starts: IdVec<Dart, usize>,
    /// For each axis, the sizes of the boxes, the order of their ports and the lengths of the segments.
    pub(super) programs: [Program; 2],
}

/// The line of a side of a box. The first variables of both axes are the two sides of each box.
pub(super) fn box_side(node: Vertex, side: Side) -> Rail {
    Rail { variable: 2 * node.0 + u32::from(side.sign() > 0), half_width: 0 }
}

/// The low and the high side of a box.
pub(super) fn box_sides(node: Vertex, axis: Axis) -> [Rail; 2] {
    [false, true].map(|positive| box_side(node, Side::facing(axis, positive)))
}

/// Keeps `gap` free between two lines, beyond their widths.
pub(super) fn separate(program: &mut Program, low: Rail, high: Rail, gap: Coord) {
    program.require(low.variable, high.variable, low.half_width + gap + high.half_width);
}

fn pull(program: &mut Program, low: Rail, high: Rail, weight: i64) {
    program.pull(low.variable, high.variable, LENGTH * weight);
}

impl Rails {
    pub(super) fn new(bundles: &Bundles, network: &Network, form: &Form) -> Rails {
        let mut rails = Rails {
            segments: Vec::new(),
            routes: IdVec::default(),
            starts: IdVec::filled(0, form.map.dart_count()),
            programs: Axis::BOTH.map(|_| Program::new(vec![0; 2 * bundles.sizes.len()])),
        };
        let mut first_link = 0;
        for links in network.owners.chunk_by(|a, b| a == b) {
            rails.add_route(bundles, links[0], form, (first_link..first_link + links.len()).map(Link::new));
            first_link += links.len();
        }
        bundles.sizes.ids().for_each(|node| rails.add_box(bundles, form, node));
        rails
    }

    fn add_route(&mut self, bundles: &Bundles, bundle: Bundle, form: &Form, links: impl Iterator<Item = Link>) {
        let first = self.segments.len();
        let mut headings: Vec<Side> = Vec::new();
        for link in links {
            headings.extend(headings.is_empty().then_some(form.headings[link.dart()]));
            self.starts[link.dart()] = first + headings.len() - 1;
            for &turn in &form.bends[link] {
                headings.push(headings[headings.len() - 1].turned(turn.into()));
            }
            self.starts[link.dart().twin()] = first + headings.len() - 1;
        }
        let ([source, target], half_width) = (bundles.ends[bundle], bundles.half_width(bundle));
        let mut lines = vec![box_side(source, headings[0])];
        for heading in &headings {
            lines.push(Rail { variable: self.programs[heading.axis().other() as usize].add_variable(0), half_width });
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

    fn add_box(&mut self, bundles: &Bundles, form: &Form, node: Vertex) {
        let size = bundles.sizes[node];
        let darts: Vec<Dart> = form.clockwise(node).collect();
        for axis in Axis::BOTH {
            let [low, high] = box_sides(node, axis);
            separate(&mut self.programs[axis as usize], low, high, size[axis]);
            pull(&mut self.programs[axis as usize], low, high, Prices::USUAL.growth + darts.len() as i64);
        }
        for side in darts.chunk_by(|&dart, _| form.angles[dart] == 0) {
            let along = form.headings[side[0]].turned(1);
            let margin = (size[along.axis()] / 2).clamp(PX, MARGIN);
            let mut ports: Vec<Rail> = side.iter().map(|&dart| self.segments[self.starts[dart]].line).collect();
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
