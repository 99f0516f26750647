//! Finds the narrowest channel beside each side of each box, and the channels that dominate others.
//!
//! A channel reaches along its side, both ways, up to the first boxes that jut out past that side, and across
//! up to the nearest box between those two. So it is empty, and it is longer than its side at both ends.

use orthopipe_schemas::{Axis, Coord, Id, IdVec, NodeId, Rect, Side, Span};

use super::sweep::{Bar, Scene, first_hits};

/// One item for each side of each box, in the order of [`Side::ALL`].
pub(super) type BySide<T> = IdVec<NodeId, [T; 4]>;

pub(super) fn by_side<T: Copy>(mut on_side: impl FnMut(Side) -> Vec<T>) -> BySide<T> {
    let sides = Side::ALL.map(&mut on_side);
    (0..sides[0].len()).map(|node| [0, 1, 2, 3].map(|side| sides[side][node])).collect()
}

pub(super) fn beside_boxes(scene: &Scene<'_>) -> BySide<Rect> {
    by_side(|side| {
        let [one_end, other_end] = [side.turned(1), side.turned(-1)].map(|way| {
            scene.stops(way, scene.boxes.iter().map(|rect| Bar::point(rect.side(way), rect.side(side), side.sign())))
        });
        let lengths: Vec<Span> = one_end.into_iter().zip(other_end).map(|(a, b)| Span::between(a, b)).collect();
        let walls = || scene.boxes.iter().zip(&lengths).map(|(rect, &length)| (rect.side(side), length));
        let far_walls = scene.stops(side, walls().map(|(at, length)| Bar::open(at, length)));
        let channel = |((near, length), far)| Rect::from_spans(side.axis(), Span::between(near, far), length);
        walls().zip(far_walls).map(channel).collect()
    })
}

/// For each channel, a narrower one that runs through its whole length, if there is one.
///
/// A channel whose wall at its own box passes through another channel lies within that one's width, since it
/// cannot end before that one does. So it is enough to look for the first such wall.
pub(super) fn dominators(scene: &Scene<'_>, channels: &BySide<Rect>) -> BySide<Option<(NodeId, Side)>> {
    by_side(|side| {
        let (across, along): (Axis, Axis) = (side.axis(), side.axis().other());
        let width = |channel: Rect| -> Coord { channel.size()[across] };
        let all = channels.ids().flat_map(|node| [(node, side), (node, side.opposite())]);
        // A channel one unit wide has no inside to lend.
        let owners: Vec<(NodeId, Side)> =
            all.filter(|&(node, side)| width(channels[node][side as usize]) > 1).collect();
        let wall = |&(node, side): &(NodeId, Side)| {
            Bar::open(2 * scene.boxes[node].side(side) + side.sign(), channels[node][side as usize].span(along))
        };
        let walls: Vec<Bar> = owners.iter().map(wall).collect();
        let probes =
            scene.boxes.iter().map(|rect| Bar::point(2 * (rect.side(side) + side.sign()), rect.centre()[along], 0));
        let hits = first_hits(&walls, side, probes).into_iter().enumerate();
        hits.map(|(node, hit)| {
            let own = channels[NodeId::new(node)][side as usize];
            hit.map(|hit| owners[hit]).filter(|&(other, side)| {
                let inner = channels[other][side as usize];
                width(inner) < width(own) && inner.span(across).overlap(own.span(across)) == width(inner)
            })
        })
        .collect()
    })
}
