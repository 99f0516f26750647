//! Orders the wires of a channel from top to bottom, so that they cross only where their pegs force them to.
//!
//! Wires of one shared peg form a net, which will lie on one track, wherever that adds no crossing.

use orthopipe_schemas::{Coord, Span};

use super::hierarchy::{Face, LinkId, PegId};

/// The search is at least quadratic, so channels with more wires keep their first order, with whole nets.
const MOST_SEARCHED_WIRES: usize = 200;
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

type Net = Vec<Wire>;

/// The nets, from top to bottom.
pub(super) fn order(mut wires: Vec<Wire>) -> Vec<Net> {
    wires.sort_by_key(|wire| (wire.hub, -wire.span.length()));
    let mut whole: Vec<Net> = wires.chunk_by(|a, b| a.hub == b.hub).map(<[Wire]>::to_vec).collect();
    whole.sort_by_key(|net| first_rank(&net[0]));
    if wires.len() > MOST_SEARCHED_WIRES {
        return whole;
    }
    let whole = sifted(whole);
    if whole.len() == wires.len() {
        return whole;
    }
    wires.sort_by_key(first_rank);
    let split = joined(sifted(wires.into_iter().map(|wire| vec![wire]).collect()));
    std::cmp::min_by_key(whole, split, |nets| all_crossings(nets))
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
fn crossings(upper: &[Wire], lower: &[Wire]) -> i64 {
    let through = |legs: &Wire, face: Face, wire: &Wire| {
        let meets = |leg: &&(Coord, Face)| leg.1 == face && wire.span.contains(leg.0) && !wire.legs.contains(leg);
        legs.legs.iter().filter(meets).count() as i64
    };
    let pairs = upper.iter().flat_map(|a| lower.iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| through(a, Face::Top, b) + through(b, Face::Bottom, a)).sum()
}

fn all_crossings(nets: &[Net]) -> i64 {
    (0..nets.len()).flat_map(|lower| nets[..lower].iter().map(move |upper| crossings(upper, &nets[lower]))).sum()
}

/// The crossings that `net` adds by sinking below none, one, two and so on of `others`.
fn sinking<'a>(net: &'a [Wire], others: &'a [Net]) -> impl Iterator<Item = i64> + 'a {
    let steps = others.iter().scan(0, |sum, other| {
        *sum += crossings(other, net) - crossings(net, other);
        Some(*sum)
    });
    std::iter::once(0).chain(steps)
}

/// Moves each net in turn to the height at which it crosses least.
fn sifted(mut nets: Vec<Net>) -> Vec<Net> {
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
fn joined(nets: Vec<Net>) -> Vec<Net> {
    let mut stack: Vec<Net> = Vec::new();
    for net in nets {
        let meeting = stack.iter().rposition(|other| other[0].hub == net[0].hub).and_then(|upper| {
            let between = &stack[upper + 1..];
            let now = sinking(&net, between).last()? + crossings(&stack[upper], &net);
            let costs = sinking(&stack[upper], between).zip(sinking(&net, between)).map(|(a, b)| a + b);
            let (cost, depth) = costs.zip(0..).min()?;
            (cost <= now).then_some((upper, depth))
        });
        match meeting {
            Some((upper, depth)) => {
                stack[upper].extend(net);
                stack[upper..=upper + depth].rotate_left(1);
            }
            None => stack.push(net),
        }
    }
    stack
}
