//! Gives each link that is not straight a track: a line across the flow, in its channel.
//!
//! The links of a shared pin form a net on one track. Nets are stacked so that links cross only where the order
//! of their pins forces them to, which the first order achieves unless nets have several links.
//!
//! Postcondition: nets on one track are at least `GAP` apart.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, IdVec, Span};

use super::GAP;
use super::bundles::Bundles;
use super::columns::Columns;
use super::hierarchy::{Face, Hierarchy, LinkId, PinId};

/// Restacking takes time quadratic in the links of a channel, so fuller channels keep their first order.
const MOST_RESTACKED_LINKS: usize = 200;
const RESTACKING_ROUNDS: usize = 4;

pub(super) struct Tracks {
    /// The number of each link's track, from the top of its channel.
    pub(super) of_link: IdVec<LinkId, u32>,
    /// How many tracks each channel has.
    pub(super) counts: Vec<u32>,
}

/// A link as it lies in its channel.
#[derive(Clone, Copy)]
struct Wire {
    link: LinkId,
    net: PinId,
    span: Span,
    /// The `x` of each end, and the face of its pin: from a bottom, the wire comes down to its track.
    legs: [(Coord, Face); 2],
}

pub(super) fn assign(hierarchy: &Hierarchy, bundles: &Bundles, columns: &Columns) -> Tracks {
    let hubs = |link: LinkId| hierarchy.links[link].map(|pin| bundles.hub(hierarchy, pin));
    let mut load: IdVec<PinId, u32> = IdVec::filled(0, hierarchy.pins.len());
    hierarchy.links.ids().flat_map(hubs).for_each(|hub| load[hub] += 1);
    let wire = |&link: &LinkId| {
        let [a, b] = hubs(link);
        let legs = [a, b].map(|pin| (columns.pins[pin], hierarchy.pins[pin].face));
        let net = std::cmp::max_by_key(a, b, |&pin| (load[pin], hierarchy.pins[pin].face, pin));
        Wire { link, net, span: Span::between(legs[0].0, legs[1].0), legs }
    };

    let mut tracks = Tracks { of_link: IdVec::filled(0, hierarchy.links.len()), counts: Vec::new() };
    for links in hierarchy.links_by_channel().iter() {
        let mut wires: Vec<Wire> = links.iter().map(wire).filter(|wire| wire.span.length() > 0).collect();
        wires.sort_by_key(|wire| (wire.net, -wire.span.length()));
        let mut nets: Vec<&[Wire]> = wires.chunk_by(|a, b| a.net == b.net).collect();
        nets.sort_by_key(|net| first_rank(&net[0]));
        if wires.len() <= MOST_RESTACKED_LINKS {
            restack(&mut nets);
        }
        let count = stack(&nets, &mut tracks.of_link);
        tracks.counts.push(count);
    }
    tracks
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
        legs.legs.iter().filter(|leg| leg.1 == face && wire.span.contains(leg.0) && !wire.legs.contains(leg)).count()
            as i64
    };
    let pairs = upper.iter().flat_map(|a| lower.iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| through(a, Face::Top, b) + through(b, Face::Bottom, a)).sum()
}

/// Moves each net in turn to the height at which it crosses least.
fn restack(nets: &mut Vec<&[Wire]>) {
    let costs: Vec<Vec<i64>> = nets.iter().map(|a| nets.iter().map(|b| crossings(a, b)).collect()).collect();
    let mut order: Vec<usize> = (0..nets.len()).collect();
    for net in (0..RESTACKING_ROUNDS).flat_map(|_| 0..nets.len()) {
        let home = order.iter().position(|&other| other == net).unwrap_or_default();
        order.remove(home);
        let sinking = order.iter().scan(0, |cost, &other| {
            *cost += costs[other][net] - costs[net][other];
            Some(*cost)
        });
        let places = std::iter::once(0).chain(sinking).enumerate();
        let best = places.min_by_key(|&(place, cost)| (cost, place.abs_diff(home))).map_or(home, |(place, _)| place);
        order.insert(best, net);
    }
    *nets = order.into_iter().map(|net| nets[net]).collect();
}

/// Puts each net just below all earlier ones that it overlaps. Returns the number of tracks.
fn stack(nets: &[&[Wire]], of_link: &mut IdVec<LinkId, u32>) -> u32 {
    // The first free track from each `x` on.
    let mut free: BTreeMap<Coord, u32> = BTreeMap::from([(Coord::MIN, 0)]);
    let mut count = 0;
    for net in nets {
        let low = net.iter().fold(Coord::MAX, |low, wire| low.min(wire.span.low));
        let high = net.iter().fold(Coord::MIN, |high, wire| high.max(wire.span.high)) + GAP;
        let free_at = |x: Coord| free.range(..=x).next_back().map_or(0, |(_, &track)| track);
        let (mut track, beyond) = (free_at(low), free_at(high));
        while let Some((&x, &taken)) = free.range(low..high).next() {
            track = track.max(taken);
            free.remove(&x);
        }
        free.extend([(low, track + 1), (high, beyond)]);
        net.iter().for_each(|wire| of_link[wire.link] = track);
        count = count.max(track + 1);
    }
    count
}
