//! Orders the wires of a channel from top to bottom, so that they cross only where their pegs force them to.
//!
//! Wires of one shared peg form a net, which will lie on one track, wherever that adds no crossing.

use orthopipe_schemas::{Coord, Span};

use super::hierarchy::{Face, LinkId, PegId};
use crate::support::Sort;

/// The search is at least quadratic, so channels with more nets keep their first order, and nets with more wires stay whole.
const MOST_SEARCHED: usize = 200;
const SIFTING_ROUNDS: usize = 3;

/// A link as it lies in its channel.
#[derive(Clone, Copy)]
pub(super) struct Wire {
    pub(super) link: LinkId,
    /// The busier of its pegs.
    pub(super) hub: PegId,
    pub(super) span: Span,
    /// The `x` of each end, and the face of its peg: from a bottom, the wire comes down to its track.
    pub(super) legs: [(Coord, Face); 2],
}

/// Wires of one hub on one track.
#[derive(Clone)]
struct Bus {
    wires: Vec<Wire>,
    span: Span,
    /// Those of all its wires, each once.
    legs: Vec<(Coord, Face)>,
}

impl Bus {
    fn new(wires: &[Wire]) -> Bus {
        let mut legs: Vec<_> = wires.iter().flat_map(|wire| wire.legs).collect();
        legs.order();
        legs.dedup();
        Bus { wires: wires.to_vec(), span: Span::between(legs[0].0, legs[legs.len() - 1].0), legs }
    }
}

/// The wires of each net, from top to bottom.
pub(super) fn order(mut wires: Vec<Wire>) -> Vec<Vec<Wire>> {
    wires.order_by_key(|wire| (wire.hub, -wire.span.length()));
    let mut nets: Vec<Bus> = wires.chunk_by(|a, b| a.hub == b.hub).map(Bus::new).collect();
    nets.order_by_key(|net| first_rank(&net.wires[0]));
    if nets.len() <= MOST_SEARCHED {
        nets = sifted(nets);
    }
    if nets.len() < wires.len() && wires.len() <= MOST_SEARCHED {
        wires.order_by_key(first_rank);
        let split = joined(sifted(wires.chunks(1).map(Bus::new).collect()));
        nets = std::cmp::min_by_key(nets, split, |nets| all_crossings(nets));
    }
    nets.into_iter().map(|net| net.wires).collect()
}

/// Turns hug their rows, the short ones closest. Of two wires that go the same way, the one ahead turns first.
fn first_rank(wire: &Wire) -> (u8, Coord) {
    let middle = wire.span.middle();
    match wire.legs {
        [(_, Face::Bottom), (_, Face::Bottom)] => (0, wire.span.length()),
        [(_, Face::Top), (_, Face::Top)] => (3, -wire.span.length()),
        [(from, face), (to, _)] if (from < to) == (face == Face::Bottom) => (1, -middle),
        _ => (2, middle),
    }
}

/// How often the legs of one net cross or touch the other if `upper` has the higher track.
fn crossings(upper: &Bus, lower: &Bus) -> i64 {
    let through = |net: &Bus, face: Face, track: &Bus| {
        let meets = |leg: &&(Coord, Face)| leg.1 == face && track.span.contains(leg.0) && !track.legs.contains(leg);
        net.legs.iter().filter(meets).count() as i64
    };
    through(upper, Face::Top, lower) + through(lower, Face::Bottom, upper)
}

fn all_crossings(nets: &[Bus]) -> i64 {
    (0..nets.len()).flat_map(|lower| nets[..lower].iter().map(move |upper| crossings(upper, &nets[lower]))).sum()
}

/// The crossings that `net` adds by sinking below none, one, two and so on of `others`.
fn sinking<'a>(net: &'a Bus, others: &'a [Bus]) -> impl Iterator<Item = i64> + 'a {
    let steps = others.iter().scan(0, |sum, other| {
        *sum += crossings(other, net) - crossings(net, other);
        Some(*sum)
    });
    std::iter::once(0).chain(steps)
}

/// Moves each net in turn to the height at which it crosses least.
fn sifted(mut nets: Vec<Bus>) -> Vec<Bus> {
    for _ in 0..SIFTING_ROUNDS {
        let mut has_moved = false;
        for home in 0..nets.len() {
            let net = nets.remove(home);
            let places = sinking(&net, &nets).enumerate();
            let best =
                places.min_by_key(|&(place, cost)| (cost, place.abs_diff(home))).map_or(home, |(place, _)| place);
            nets.insert(best, net);
            has_moved |= best != home;
        }
        if !has_moved {
            break;
        }
    }
    nets
}

/// Joins each net to the last one of its hub, if they can meet at some height without a new crossing.
fn joined(nets: Vec<Bus>) -> Vec<Bus> {
    let mut stack: Vec<Bus> = Vec::new();
    for net in nets {
        let meeting = stack.iter().rposition(|other| other.wires[0].hub == net.wires[0].hub).and_then(|upper| {
            let between = &stack[upper + 1..];
            let now = sinking(&net, between).last()? + crossings(&stack[upper], &net);
            let costs = sinking(&stack[upper], between).zip(sinking(&net, between)).map(|(a, b)| a + b);
            let (cost, depth) = costs.zip(0..).min()?;
            (cost <= now).then_some((upper, depth))
        });
        match meeting {
            Some((upper, depth)) => {
                stack[upper] = Bus::new(&[&stack[upper].wires[..], &net.wires].concat());
                stack[upper..=upper + depth].rotate_left(1);
            }
            None => stack.push(net),
        }
    }
    stack
}
