//! Finds the places that the other boxes should aim at when some are pinned.

use std::collections::VecDeque;

use orthopipe_schemas::{Coord, Id, IdVec, NodeId, Point, Rect};

use crate::model::{GAP, Model};
use crate::support::{Lists, RectIndex};

/// How often each box takes the mean of its neighbours' moves.
const SMOOTHING_ROUNDS: usize = 40;

/// `boxes` with the pinned ones in their places and at their sizes. The others follow as if on a sheet of rubber.
pub(super) fn warped(model: &Model, boxes: &IdVec<NodeId, Rect>) -> IdVec<NodeId, Rect> {
    let mut moves: IdVec<NodeId, Option<Point>> = IdVec::filled(None, boxes.len());
    for (node, corner) in model.pins() {
        moves[node].get_or_insert(corner - boxes[node].min());
    }
    let Some(first) = model.pins().next().and_then(|(node, _)| moves[node]) else { return boxes.clone() };
    let is_pinned: IdVec<NodeId, bool> = moves.iter().map(Option::is_some).collect();
    let memberships = model.nodes.ids().filter_map(|node| Some([node, model.parent(node)?]));
    let pairs = model.edges.iter().map(|edge| edge.ends().map(|end| end.node)).chain(memberships);
    let neighbours = Lists::new(boxes.len(), pairs.flat_map(|[a, b]| [(a.index(), b), (b.index(), a)]));

    let (mut queue, mut reached): (VecDeque<_>, _) = (model.pins().map(|(node, _)| node).collect(), Vec::new());
    while let Some(node) = queue.pop_front() {
        for &next in &neighbours[node.index()] {
            if moves[next].is_none() {
                moves[next] = moves[node];
                queue.push_back(next);
                reached.push(next);
            }
        }
    }
    let mut moves: IdVec<NodeId, Point> = moves.into_iter().map(|own| own.unwrap_or(first)).collect();
    for &node in std::iter::repeat_n(&reached, SMOOTHING_ROUNDS).flatten() {
        let around = &neighbours[node.index()];
        let sum = around.iter().fold(Point::default(), |sum, &other| sum + moves[other]);
        moves[node] = Point::new(sum.x / around.len() as Coord, sum.y / around.len() as Coord);
    }
    let moved = |(node, rect): (NodeId, &Rect)| {
        let corner = rect.min() + moves[node];
        Rect::new(
            corner,
            if is_pinned[node] && !model.is_frame(node) { model.pinned_size(node, corner) } else { rect.size() },
        )
    };
    boxes.entries().map(moved).collect()
}

/// The box of `node`, moved straight or diagonally to where it is `room` away from the others of its region.
pub(super) fn nearest_free_place(model: &Model, boxes: &IdVec<NodeId, Rect>, node: NodeId, room: Coord) -> Rect {
    const WAYS: [[Coord; 2]; 8] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];
    let others = model.members(model.parent(node)).iter().filter(|&&other| other != node);
    let taken = RectIndex::new(others.map(|&other| ((), boxes[other])));
    let distances = std::iter::successors(Some(GAP), |distance| Some(distance + GAP + distance / 16));
    let mut places = distances.flat_map(|far| WAYS.map(|[x, y]| boxes[node].moved(Point::new(x * far, y * far))));
    places.find(|place| taken.meeting(place.inflated(room)).next().is_none()).unwrap_or(boxes[node])
}
