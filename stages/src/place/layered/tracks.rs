//! Gives each link that is not straight a track: a line across the flow, in its channel.
//!
//! Postcondition: nets on one track are at least `GAP` apart.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, IdVec, Span};

use super::bundles::Bundles;
use super::columns::Columns;
use super::hierarchy::{Hierarchy, LinkId, PegId};
use super::stacking::{self, Wire};
use crate::model::GAP;

pub(super) struct Tracks {
    /// The number of each link's track, from the top of its channel.
    pub(super) of_link: IdVec<LinkId, u32>,
    /// How many tracks each channel has.
    pub(super) counts: Vec<u32>,
}

pub(super) fn assign(hierarchy: &Hierarchy, bundles: &Bundles, columns: &Columns) -> Tracks {
    let hubs = |link: LinkId| hierarchy.links[link].map(|peg| bundles.hub(hierarchy, peg));
    let mut load: IdVec<PegId, u32> = IdVec::filled(0, hierarchy.pegs.len());
    hierarchy.links.ids().flat_map(hubs).for_each(|hub| load[hub] += 1);
    let wire = |&link: &LinkId| {
        let [a, b] = hubs(link);
        let legs = [a, b].map(|peg| (columns.pegs[peg], hierarchy.pegs[peg].face));
        let hub = std::cmp::max_by_key(a, b, |&peg| (load[peg], hierarchy.pegs[peg].face, peg));
        Wire { link, hub, span: Span::between(legs[0].0, legs[1].0), legs }
    };

    let mut tracks = Tracks { of_link: IdVec::filled(0, hierarchy.links.len()), counts: Vec::new() };
    for links in hierarchy.links_by_channel().iter() {
        let nets = stacking::order(links.iter().map(wire).filter(|wire| wire.span.length() > 0).collect());
        let count = stack(&nets, &mut tracks.of_link);
        tracks.counts.push(count);
    }
    tracks
}

/// Puts each net just below all earlier ones that it overlaps. Returns the number of tracks.
fn stack(nets: &[Vec<Wire>], of_link: &mut IdVec<LinkId, u32>) -> u32 {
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
