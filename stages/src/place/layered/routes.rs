//! Gives layers, tracks and the exits on flanks their `y`, and joins the links into routes.
//!
//! Postcondition: boxes do not meet. Routes leave their boxes at a right angle and enter none.

use std::ops::Range;

use orthopipe_schemas::{Anchor, Axis, Coord, EdgeId, Id, IdVec, NodeId, Point, Rect, Side, Span, simplify};

use super::arrangement::Arrangement;
use super::columns::Columns;
use super::exits::Exits;
use super::hierarchy::{Face, Hierarchy, PegId, Vertex};
use super::tracks::Tracks;
use super::unfold::Interior;
use crate::model::SeatId;
use crate::model::{GAP, Layout, spread};
use crate::support::{Lists, Sort};

pub(super) fn draw(
    hierarchy: &Hierarchy,
    arrangement: &Arrangement,
    exits: &Exits,
    columns: &Columns,
    tracks: &Tracks,
) -> Layout {
    let (boxes, first_tracks) = stack_layers(hierarchy, arrangement, exits, columns, tracks);
    let offsets = seat_offsets(hierarchy, arrangement, exits, columns, &boxes);
    let point = |id: SeatId| Anchor { side: exits.all[id].side, offset: offsets[id] }.point(boxes[exits.all[id].node]);
    let route = |edge: EdgeId| {
        let [source, target] = exits.ends[edge].map(point);
        if exits.is_local(edge) {
            return local_loop(source, target, exits.all[exits.ends[edge][0]].side);
        }
        let across = hierarchy.chains[edge].iter().flat_map(|&(link, peg)| {
            let pegs = [peg, hierarchy.across(link, peg)];
            let y = first_tracks[hierarchy.channel(pegs[0])] + Coord::from(tracks.of_link[link]) * GAP;
            pegs.map(|peg| Point::new(columns.pegs[peg], y))
        });
        let across: Vec<Point> = across.collect();
        let lanes = [Point::new(across[0].x, source.y), Point::new(across[across.len() - 1].x, target.y)];
        simplify([source, lanes[0]].into_iter().chain(across).chain([lanes[1], target]))
    };
    Layout { routes: exits.ends.ids().map(route).collect(), boxes }
}

/// Returns the boxes, centred in their layers, and the `y` of each channel's first track.
fn stack_layers(
    hierarchy: &Hierarchy,
    arrangement: &Arrangement,
    exits: &Exits,
    columns: &Columns,
    tracks: &Tracks,
) -> (IdVec<NodeId, Rect>, Vec<Coord>) {
    let height = |node: NodeId| {
        let flanks = [Side::West, Side::East].map(|side| side as usize);
        let most_exits = flanks.map(|side| exits.counts[node][side]).into_iter().max().unwrap_or(0);
        // Growing would move the fixed offsets of a view that is upside down.
        let may_grow = !flanks.iter().any(|&side| exits.has_fixed[node][side]);
        exits.sizes[node].height.max(if may_grow { Coord::from(most_exits) * GAP } else { 0 })
    };
    let mut heights: IdVec<NodeId, Coord> = exits.sizes.ids().map(height).collect();
    let (mut middles, mut first_tracks) = (vec![0; hierarchy.layers], vec![0; hierarchy.layers + 1]);
    // Stacks `layers` from `y` on, each behind its channel, and returns where the channel after the last one ends.
    let mut stack = |layers: Range<usize>, mut y: Coord, heights: &IdVec<NodeId, Coord>, middles: &mut [Coord]| {
        for channel in layers.start..=layers.end {
            first_tracks[channel] = y + GAP;
            y += Coord::from(tracks.counts[channel].max(1) + 1) * GAP;
            if channel < layers.end {
                let nodes = arrangement.layers[channel].iter().filter_map(|&vertex| hierarchy.node(vertex));
                let thickness = nodes.map(|node| heights[node]).max().unwrap_or(0);
                (middles[channel], y) = (y + thickness / 2, y + thickness);
            }
        }
        y
    };
    for Interior { frame, layers, insets: [north, _, south, _], .. } in hierarchy.interiors.iter().rev() {
        let filled = stack(layers.start + 1..layers.end - 1, north - GAP, &heights, &mut middles) + south - GAP;
        heights[*frame] = heights[*frame].max(filled);
        middles[layers.end - 1] = heights[*frame];
    }
    stack(hierarchy.outer_layers(), 0, &heights, &mut middles);
    let top = |node: NodeId, middles: &[Coord]| middles[hierarchy.layer[Vertex(node.0)] as usize] - heights[node] / 2;
    for Interior { frame, layers, .. } in &hierarchy.interiors {
        let shift = top(*frame, &middles);
        middles[layers.clone()]
            .iter_mut()
            .chain(&mut first_tracks[layers.start + 1..layers.end])
            .for_each(|y| *y += shift);
    }
    let boxes = heights.entries().map(|(node, height)| {
        let low = top(node, &middles);
        Rect::from_spans(Axis::X, columns.bodies[Vertex(node.0)], Span { low, high: low + height })
    });
    (boxes.collect(), first_tracks)
}

fn seat_offsets(
    hierarchy: &Hierarchy,
    arrangement: &Arrangement,
    exits: &Exits,
    columns: &Columns,
    boxes: &IdVec<NodeId, Rect>,
) -> IdVec<SeatId, Coord> {
    let mut offsets = IdVec::filled(0, exits.all.len());
    let mut peg_of: IdVec<SeatId, Option<PegId>> = IdVec::filled(None, exits.all.len());
    for (peg, seat) in hierarchy.pegs.entries().filter_map(|(id, peg)| Some((id, peg.seat?))) {
        peg_of[seat] = Some(peg);
        offsets[seat] = columns.pegs[peg] - boxes[exits.all[seat].node].x;
    }
    // From the top of a flank: lanes that go up, innermost first; loops and ranked exits; lanes that go down.
    let height_order = |&id: &SeatId| {
        let seat = exits.all[id];
        let outwards = |peg: PegId| i64::from(arrangement.position[peg]) * seat.side.sign();
        match (seat.rank, peg_of[id].map(|peg| (hierarchy.pegs[peg].face, outwards(peg)))) {
            (Some(rank), _) => (1, rank),
            (None, Some((Face::Top, outwards))) => (0, outwards),
            (None, None) => (2, 0),
            (None, Some((Face::Bottom, outwards))) => (3, -outwards),
        }
    };
    let on_flanks = exits.all.entries().filter(|(_, seat)| seat.side.axis() == Axis::X);
    let by_flank = on_flanks.map(|(id, seat)| (2 * seat.node.index() + usize::from(seat.side == Side::East), id));
    let mut flanks = Lists::new(2 * boxes.len(), by_flank);
    for flank in 0..flanks.len() {
        flanks[flank].order_by_key(height_order);
        fill_flank(&flanks[flank], boxes[NodeId::new(flank / 2)].height, exits, &mut offsets);
    }
    offsets
}

/// Spreads the exits of a flank evenly over a stretch that those with fixed offsets leave: where the box can
/// grow, unless a port at the corner leaves no room there.
fn fill_flank(flank: &[SeatId], length: Coord, exits: &Exits, offsets: &mut IdVec<SeatId, Coord>) {
    let fixed = flank.iter().filter_map(|&seat| exits.all[seat].offset);
    let stretches = [0].into_iter().chain(fixed.clone()).zip(fixed.clone().chain([length]));
    let free = (flank.len() - fixed.count()) as Coord;
    let can_grow = |start: Coord, end: Coord| if exits.grows_down { end == length } else { start == 0 };
    let merit = |&(start, end): &(Coord, Coord)| (can_grow(start, end) && end - start > free, end - start);
    let (start, end) = stretches.max_by_key(merit).unwrap_or((0, length));
    let mut places = spread(free as usize, Span::between(start, end), []);
    flank.iter().for_each(|&seat| offsets[seat] = exits.all[seat].offset.or_else(|| places.next()).unwrap_or(0));
}

/// A bracket beside `side`; a noose if the loop ends at the port at which it starts.
fn local_loop(source: Point, target: Point, side: Side) -> Vec<Point> {
    let step = |out: Coord, aside: Coord| Point::on(side.axis(), out * side.sign(), aside);
    if source == target {
        let unit = GAP / 3;
        let corners =
            [step(0, 0), step(2 * unit, 0), step(2 * unit, unit), step(unit, unit), step(unit, 0), step(0, 0)];
        return corners.map(|corner| source + corner).to_vec();
    }
    vec![source, source + step(GAP, 0), target + step(GAP, 0), target]
}
