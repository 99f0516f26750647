//! Parts wires that run on top of each other, as placers and routers may leave them for `order`.
//!
//! Precondition: the sketch has ranks for coordinates. Postcondition: wires meet only where they cross or share a trunk.
//! Parting may add crossings and jogs, which are left to the search.

use std::collections::BTreeSet;

use orthopipe_schemas::{Axis, EdgeId};

use super::facts::Facts;
use super::lattice::{Run, Tick, Ticks, Wire};
use super::nets::{Net, common};
use super::sketch::Sketch;
use crate::support::Sort;

/// Parting one run can take its wire off a trunk, so that its next run overlaps others and needs another round.
const MOST_ROUNDS: usize = 24;

/// A drawing with more overlapping runs is not refined.
const MOST_STRAYS: usize = 2_000;

/// `None` if the wires cannot be parted.
pub(super) fn part(facts: &Facts, mut sketch: Sketch) -> Option<Sketch> {
    for _ in 0..MOST_ROUNDS {
        let strays = strays(facts, &sketch)?;
        if strays.is_empty() {
            return Some(sketch);
        }
        let scale = 2 * strays.len() as Tick + 2;
        sketch.map_coordinates(|_, at| at * scale);
        // From the last run of each wire to the first, so that a jog leaves the numbers of the others alone.
        for (&(edge, run), step) in strays.iter().rev().zip(1..) {
            sketch.wires[edge] = moved_aside(facts, &sketch, edge, run, step)?;
        }
        sketch.rank();
    }
    None
}

/// A run of a wire, by its number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Piece {
    line: (Axis, Tick),
    span: (Tick, Tick),
    edge: EdgeId,
    run: usize,
    /// Where it starts, and how long the wire is up to there.
    start: (Tick, Tick),
}

/// One run of each two that meet on a line without being a trunk.
fn strays(facts: &Facts, sketch: &Sketch) -> Option<BTreeSet<(EdgeId, usize)>> {
    let mut pieces = Vec::new();
    for (edge, wire) in sketch.wires.entries() {
        let mut walked = 0;
        for (index, run) in wire.runs().enumerate() {
            pieces.push(Piece {
                line: (run.axis, run.line),
                span: run.span(),
                edge,
                run: index,
                start: (run.from, walked),
            });
            walked += run.length();
        }
    }
    pieces.order();
    let mut strays = BTreeSet::new();
    for (at, one) in pieces.iter().enumerate() {
        for other in pieces[at + 1..].iter().take_while(|other| other.line == one.line && other.span.0 <= one.span.1) {
            let is_settled = [one, other].iter().any(|piece| strays.contains(&(piece.edge, piece.run)));
            if !is_settled && !is_trunk(facts, sketch, one, other) {
                // Only a run that ends at a held port needs a jog.
                let stray = std::cmp::min_by_key(other, one, |piece| {
                    held_ends(facts, piece.edge, &sketch.wires[piece.edge], piece.run)
                });
                strays.insert((stray.edge, stray.run));
                (strays.len() <= MOST_STRAYS).then_some(())?;
            }
        }
    }
    // Two that join one wire at one point cross each other there, where a dot would connect them.
    let net = Net { terminals: &facts.terminals, wire_of: |mate| Some(&sketch.wires[mate]) };
    for (edge, wire) in sketch.wires.entries().filter(|_| strays.is_empty()).collect::<Vec<_>>() {
        let Some(distance) = net.clash(edge, wire) else { continue };
        let mut walked = 0;
        let reaches = |run: Run| {
            walked += run.length();
            walked >= distance
        };
        let run = wire.runs().position(reaches)?;
        strays.insert((edge, if run == 0 && wire.bends() > 1 && walked == distance { 1 } else { run }));
    }
    Some(strays)
}

fn is_trunk(facts: &Facts, sketch: &Sketch, one: &Piece, other: &Piece) -> bool {
    let wire = &sketch.wires[one.edge];
    let walked = [other.span.0, one.span.1.min(other.span.1)].map(|at| one.start.1 + (at - one.start.0).abs());
    (0..2).any(|end| {
        facts.terminals.mates(one.edge, end).filter(|&(mate, _)| mate == other.edge).any(|(mate, its_end)| {
            let trunk = common(wire, end, &sketch.wires[mate], its_end);
            walked.iter().all(|&walked| (if end == 0 { walked } else { wire.length() - walked }) <= trunk.length)
        })
    })
}

/// How many ends of `run` are at ports that cannot slide by themselves.
fn held_ends(facts: &Facts, edge: EdgeId, wire: &Wire, run: usize) -> usize {
    (0..2).filter(|&end| is_held(facts, edge, wire, run, end)).count()
}

fn is_held(facts: &Facts, edge: EdgeId, wire: &Wire, run: usize, end: usize) -> bool {
    let terminal = facts.terminals.at(edge, end);
    run == end * wire.bends() && (terminal.users.len() > 1 || terminal.offset.is_some())
}

/// The wire of `edge` with `run` on a line of its own, `step` from where it was.
fn moved_aside(facts: &Facts, sketch: &Sketch, edge: EdgeId, run: usize, step: Tick) -> Option<Wire> {
    let wire = &sketch.wires[edge];
    let (line, jog) = (wire.lines()[run], |end: usize| wire.stop(end, 0) + step * wire.port(end).0.sign() as Tick);
    let mut lines = Ticks::from_slice(wire.lines());
    lines[run] += step;
    if is_held(facts, edge, wire, run, 1) {
        lines.extend([jog(1), line]);
    }
    if is_held(facts, edge, wire, run, 0) {
        lines.insert_many(0, [line, jog(0)]);
    }
    Wire::between(wire.first, &lines, facts.end_blocks(edge, &sketch.blocks))
}
