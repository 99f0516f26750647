//! Gives a form coordinates, with short edges, small boxes and little area.
//!
//! Postcondition: whatever faces each other is at least [`GAP`] apart.

mod dissect;
mod rails;
mod sweep;

use orthopipe_schemas::{Axis, Coord, Graph, IdVec, Point, Rect, Span};

use self::rails::{Rail, Rails, box_sides};
use super::bundles::Bundles;
use super::embed::Network;
use super::form::Form;
use super::map::{Dart, Vertex};
use crate::model::{GAP, Layout};
use crate::solver::{Program, Solver};

/// A valid drawing of a form.
pub(super) struct Geometry {
    rails: Rails,
    /// The value of each variable of each axis.
    places: [Vec<Coord>; 2],
}

impl Geometry {
    pub(super) fn new(bundles: &Bundles, network: &Network, form: &Form) -> Geometry {
        let rails = Rails::new(bundles, network, form);
        let mut places =
            dissect::dissect(bundles, network, form, &rails).map(|program| solve_narrowly(program, bundles, &[]));
        places.iter_mut().zip(&rails.programs).for_each(|(places, program)| places.truncate(program.variable_count()));
        Geometry { rails, places }
    }

    /// Compacts along the two axes in turn, up to `passes` times in all.
    pub(super) fn compact(&mut self, bundles: &Bundles, passes: usize) {
        for (pass, axis) in [Axis::Y, Axis::X].into_iter().cycle().take(passes).enumerate() {
            let program = sweep::visibility(bundles, &self.rails, &self.places, axis);
            let places = solve_narrowly(program, bundles, &self.places[axis as usize]);
            if std::mem::replace(&mut self.places[axis as usize], places) == self.places[axis as usize] && pass > 0 {
                break;
            }
        }
    }

    fn place(&self, axis: Axis, line: Rail) -> Coord {
        self.places[axis as usize][line.variable as usize]
    }

    /// The place of `dart` along the side that it leaves.
    pub(super) fn port(&self, dart: Dart) -> Coord {
        let segment = self.rails.segments[self.rails.starts[dart]];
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
        for (bundle, range) in self.rails.routes.entries() {
            let segments = &self.rails.segments[range.clone()];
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

/// Values from zero up that minimise `program` plus the price of their extent. `known` may be empty.
fn solve_narrowly(mut program: Program, bundles: &Bundles, known: &[Coord]) -> Vec<Coord> {
    let count = program.variable_count();
    program.start_at(known);
    // Narrowing saves area in proportion to the height, which grows with the root of the number of nodes.
    let first = program.enclose(rails::LENGTH * bundles.sizes.len().isqrt() as i64);
    let values = program.polish(Solver::NetworkSimplex).expect("the constraints of a form have no cycle");
    values[..count].iter().map(|value| value - values[first as usize]).collect()
}
