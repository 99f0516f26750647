//! Gives a shape coordinates, with short edges, small boxes and little area.
//!
//! Postcondition: whatever faces each other is at least [`GAP`] apart.

mod dissect;
mod frame;
mod sweep;

use orthopipe_schemas::{Axis, Coord, Graph, IdVec, Point, Rect, Span};

use self::frame::{Frame, Line, box_sides};
use super::bundles::Bundles;
use super::embed::Network;
use super::map::{Dart, Vertex};
use super::shape::Shape;
use super::{GAP, Layout};

/// A valid drawing of a shape.
pub(super) struct Geometry {
    frame: Frame,
    /// The value of each variable of each axis.
    places: [Vec<Coord>; 2],
}

impl Geometry {
    pub(super) fn new(bundles: &Bundles, network: &Network, shape: &Shape) -> Geometry {
        let frame = Frame::new(bundles, network, shape);
        let mut places =
            dissect::dissect(bundles, network, shape, &frame).map(|it| it.solve_narrowly(extent_weight(bundles), None));
        places.iter_mut().zip(&frame.programs).for_each(|(places, program)| places.truncate(program.variable_count()));
        Geometry { frame, places }
    }

    /// Compacts along the two axes in turn, up to `passes` times in all.
    pub(super) fn compact(&mut self, bundles: &Bundles, passes: usize) {
        for (pass, axis) in [Axis::Y, Axis::X].into_iter().cycle().take(passes).enumerate() {
            let places = sweep::visibility(bundles, &self.frame, &self.places, axis)
                .solve_narrowly(extent_weight(bundles), Some(&self.places[axis as usize]));
            if std::mem::replace(&mut self.places[axis as usize], places) == self.places[axis as usize] && pass > 0 {
                break;
            }
        }
    }

    fn place(&self, axis: Axis, line: Line) -> Coord {
        self.places[axis as usize][line.variable as usize]
    }

    /// The place of `dart` along the side that it leaves.
    pub(super) fn port(&self, dart: Dart) -> Coord {
        let segment = self.frame.segments[self.frame.starts[dart]];
        self.place(segment.heading.axis().other(), segment.line)
    }

    /// The boxes, and a route for each edge of each bundle.
    pub(super) fn layout(&self, graph: &Graph, bundles: &Bundles) -> Layout {
        let span = |node: Vertex, axis: Axis| {
            let [low, high] = box_sides(node, axis).map(|side| self.place(axis, side));
            Span { low, high }
        };
        let boxes =
            bundles.vertices.iter().map(|&node| Rect::from_spans(Axis::X, span(node, Axis::X), span(node, Axis::Y)));
        let mut routes = IdVec::filled(Vec::new(), graph.edges.len());
        for (bundle, range) in self.frame.routes.entries() {
            let segments = &self.frame.segments[range.clone()];
            let (first, last) = (segments[0], segments[segments.len() - 1]);
            for (strand, &edge) in (0..).zip(&bundles.edges[bundle]) {
                let to_the_right = strand * GAP - bundles.half_width(bundle);
                let lines = segments.iter().map(|segment| {
                    let right = segment.heading.turned(1);
                    (right.axis(), self.place(right.axis(), segment.line) + right.sign() * to_the_right)
                });
                let mut previous = self.place(first.heading.axis(), first.ends[0]);
                let end = (last.heading.axis(), self.place(last.heading.axis(), last.ends[1]));
                let corner = |(axis, place)| Point::on(axis, place, std::mem::replace(&mut previous, place));
                routes[edge] = lines.chain([end]).map(corner).collect();
                if bundles.vertices[graph.edges[edge].source.node] != bundles.ends[bundle][0] {
                    routes[edge].reverse();
                }
            }
        }
        Layout { boxes: boxes.collect(), routes }
    }
}

/// Narrowing a drawing saves area in proportion to its height, which goes with the root of its nodes.
fn extent_weight(bundles: &Bundles) -> i64 {
    frame::LENGTH * bundles.sizes.len().isqrt() as i64
}
