//! The constraints that keep apart what faces each other along one axis, in a drawing that is already valid.
//!
//! Postcondition: every solution is a valid drawing with the same crossings.

use orthopipe_schemas::{Axis, Coord};

use super::rails::{Rail, Rails, box_sides, separate};
use crate::place::planar::GAP;
use crate::place::planar::bundles::Bundles;
use crate::solver::Program;
use crate::support::{Sort, neighbours};

pub(super) fn visibility(bundles: &Bundles, rails: &Rails, places: &[Vec<Coord>; 2], axis: Axis) -> Program {
    let (along, across) = (&places[axis as usize], &places[axis.other() as usize]);
    // Each object's low and high rail, and its span across the axis.
    let mut objects = Vec::new();
    let mut add = |rails: [Rail; 2], from: Coord, to: Coord| objects.extend((from < to).then_some((rails, from..to)));
    for node in bundles.sizes.ids() {
        let [from, to] = box_sides(node, axis.other()).map(|side| across[side.variable as usize]);
        add(box_sides(node, axis), from - GAP / 2, to + GAP / 2);
    }
    for route in &rails.routes {
        for at in route.clone().filter(|&at| rails.segments[at].heading.axis() != axis) {
            let segment = rails.segments[at];
            // Next to its own box a segment is shielded by that box.
            let reach = |end: Rail, is_port: bool| if is_port { -GAP / 2 } else { end.half_width + GAP / 2 };
            let ([start, end], sign) = (segment.ends, segment.heading.sign());
            let from = across[start.variable as usize] - sign * reach(start, at == route.start);
            let to = across[end.variable as usize] + sign * reach(end, at + 1 == route.end);
            add([segment.line; 2], from.min(to), from.max(to));
        }
    }
    objects.order_by_key(|([low, _], _)| along[low.variable as usize]);

    let mut program = rails.programs[axis as usize].clone();
    for pair in neighbours(objects.iter().map(|(_, span)| span.clone())) {
        if let [Some(low), Some(high)] = pair {
            separate(&mut program, objects[low as usize].0[1], objects[high as usize].0[0], GAP);
        }
    }
    program
}
