//! The representatives: a line from each port, and one through each channel.
//!
//! Postcondition: every line runs until it meets a box or the border; only where a channel has no inside does a
//! line run along a box. The four lines around a box intersect in a ring, and a line that ends at a box crosses
//! that box's ring. Going from ring to ring, always leftwards, leads to the leftmost line of the drawing; that is
//! why all ports are connected.

use orthopipe_schemas::{Axis, Channel, Coord, IdVec, Point, Rect, Side, Span};

use super::channels::{BySide, by_side, dominators};
use super::sweep::{Bar, Scene, first_hits};
use crate::support::Sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Beam {
    pub(super) axis: Axis,
    /// Its coordinate on the other axis.
    pub(super) at: Coord,
    pub(super) span: Span,
}

/// A port: its point, and the way in which edges leave it.
pub(super) type Stub = (Point, Side);

pub(super) fn from_ports(scene: &Scene<'_>, stubs: &[Stub]) -> Vec<Beam> {
    let probe = |&(point, side): &Stub| Bar::thick(point[side.axis()], point[side.axis().other()]);
    let mut stops =
        Side::ALL.map(|way| scene.stops(way, stubs.iter().filter(|stub| stub.1 == way).map(probe)).into_iter());
    let line = |&(point, side): &Stub| {
        let axis = side.axis();
        Some(Beam { axis, at: point[axis.other()], span: Span::between(point[axis], stops[side as usize].next()?) })
    };
    stubs.iter().filter_map(line).collect()
}

/// The line beside each side of each box, and the channels that no other dominates.
pub(super) fn around_boxes(
    scene: &Scene<'_>,
    channels: &BySide<Rect>,
    from_ports: &[Beam],
) -> (BySide<Beam>, Vec<Channel>) {
    let (through_ports, dominators) = (port_lines_within(scene, channels, from_ports), dominators(scene, channels));
    let mut narrowest_first: Vec<_> = channels.ids().flat_map(|node| Side::ALL.map(|side| (node, side))).collect();
    narrowest_first.order_by_key(|&(node, side)| channels[node][side as usize].size()[side.axis()]);

    let mut places: BySide<Coord> = IdVec::filled([0; 4], channels.len());
    let mut kept = Vec::new();
    for (node, side) in narrowest_first {
        let area = channels[node][side as usize];
        let inherited = dominators[node][side as usize].map(|(node, side)| places[node][side as usize]);
        // Where the channel has no inside, its far wall leaves the box's ports a first segment.
        let centre = match area.span(side.axis()) {
            width if width.length() == 1 => area.side(side),
            width => width.middle(),
        };
        places[node][side as usize] = through_ports[node][side as usize].or(inherited).unwrap_or(centre);
        kept.extend(inherited.is_none().then_some(Channel { axis: side.axis().other(), area }));
    }
    kept.order_unstable_by_key(|channel| (channel.axis, channel.area.min(), channel.area.max()));
    kept.dedup();

    let rings = by_side(|side| {
        let (axis, at) = (side.axis().other(), || places.iter().map(|places| places[side as usize]));
        let [low, high] = [false, true].map(|positive| {
            let probes = scene.boxes.iter().zip(channels).zip(at()).map(|((rect, channels), at)| {
                let (start, on_wall) = (rect.centre()[axis], at == channels[side as usize].side(side));
                if on_wall { Bar::point(start, at, 0) } else { Bar::thick(start, at) }
            });
            scene.stops(Side::facing(axis, positive), probes)
        });
        at().zip(low.into_iter().zip(high))
            .map(|(at, (low, high))| Beam { axis, at, span: Span { low, high } })
            .collect()
    });
    (rings, kept)
}

/// For each channel, the coordinate of a port's line that runs through it, if there is one.
fn port_lines_within(scene: &Scene<'_>, channels: &BySide<Rect>, from_ports: &[Beam]) -> BySide<Option<Coord>> {
    by_side(|side| {
        let along = side.axis().other();
        let parallel = from_ports.iter().filter(|line| line.axis == along);
        let bars: Vec<Bar> = parallel.map(|line| Bar::open(line.at, line.span)).collect();
        let probes = scene.boxes.iter().map(|rect| Bar::point(rect.side(side) + side.sign(), rect.centre()[along], 0));
        let hits = first_hits(&bars, side, probes).into_iter().zip(channels);
        hits.map(|(hit, channels)| {
            hit.map(|hit| bars[hit].at).filter(|at| (channels[side as usize].side(side) - at) * side.sign() > 0)
        })
        .collect()
    })
}
