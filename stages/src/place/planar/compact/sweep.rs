//! The constraints that keep apart what faces each other along one axis, in a drawing that is already valid.
//!
//! Postcondition: every solution is a valid drawing with the same crossings.

use std::collections::BTreeSet;

use orthopipe_schemas::{Axis, Coord};

use super::frame::{Frame, Line, box_sides, separate};
use crate::place::planar::GAP;
use crate::place::planar::bundles::Bundles;
use crate::place::planar::program::Program;

pub(super) fn visibility(bundles: &Bundles, frame: &Frame, places: &[Vec<Coord>; 2], axis: Axis) -> Program {
    let (along, across) = (&places[axis as usize], &places[axis.other() as usize]);
    // Each object's low and high line, and the events at which it enters and leaves the sweep.
    let mut objects: Vec<[Line; 2]> = Vec::new();
    let mut events: Vec<(Coord, bool, u32)> = Vec::new();
    let mut add = |lines: [Line; 2], from: Coord, to: Coord| {
        if from < to {
            events.extend([(from, true, objects.len() as u32), (to, false, objects.len() as u32)]);
            objects.push(lines);
        }
    };
    for node in bundles.sizes.ids() {
        let [from, to] = box_sides(node, axis.other()).map(|side| across[side.variable as usize]);
        add(box_sides(node, axis), from - GAP / 2, to + GAP / 2);
    }
    for route in &frame.routes {
        for at in route.clone().filter(|&at| frame.segments[at].heading.axis() != axis) {
            let segment = frame.segments[at];
            // Next to its own box a segment is shielded by that box.
            let reach = |end: Line, is_port: bool| if is_port { -GAP / 2 } else { end.half_width + GAP / 2 };
            let ([start, end], sign) = (segment.ends, segment.heading.sign());
            let from = across[start.variable as usize] - sign * reach(start, at == route.start);
            let to = across[end.variable as usize] + sign * reach(end, at + 1 == route.end);
            add([segment.line; 2], from.min(to), from.max(to));
        }
    }
    events.sort_unstable();

    let mut program = frame.programs[axis as usize].clone();
    let mut active: BTreeSet<(Coord, u32)> = BTreeSet::new();
    for (_, enters, object) in events {
        let [low, high] = objects[object as usize];
        let key = (along[low.variable as usize], object);
        if !enters {
            active.remove(&key);
            continue;
        }
        if let Some(&(_, before)) = active.range(..key).next_back() {
            separate(&mut program, objects[before as usize][1], low, GAP);
        }
        if let Some(&(_, after)) = active.range(key..).next() {
            separate(&mut program, high, objects[after as usize][0], GAP);
        }
        active.insert(key);
    }
    program
}
