//! Labels of edges, ports and nodes.
//!
//! Under full nudging [`reserve`] hangs each label on its owner, and further passes make room for it. [`place`] then
//! gives every label its rectangle: the reserved one, or else the best spot that it finds.

mod obstacles;
mod reserve;
mod title;

use orthopipe_schemas::{Axis, Coord, Drawing, IdVec, LabelId, LabelOwner, PX, Point, Rect, Side, Size, Span, Subject};

use super::rig::Rig;
use obstacles::{Crowding, Obstacles};
pub(super) use reserve::reserve;

/// The distance between a label and its box or port.
const PADDING: Coord = 2 * PX;

/// The distance between a label and a segment, which is clear of an arrowhead.
const SEGMENT_PADDING: Coord = 4 * PX;

/// The most steps that a label takes to either side of the middle of what it stands beside.
const MOST_STEPS: Coord = 16;

/// The rectangle of each label. One overlaps something only if there is no free spot beside its owner.
pub(super) fn place(rig: &Rig<'_>, drawing: &Drawing) -> IdVec<LabelId, Rect> {
    let labels = &rig.graph.labels;
    if labels.is_empty() {
        return IdVec::default();
    }
    let mut obstacles = Obstacles::new(rig.graph, drawing);
    let mut placed: IdVec<LabelId, Option<Rect>> = IdVec::filled(None, labels.len());
    for (id, fitting) in &rig.labels {
        let rect = rig.rect_of(fitting);
        if obstacles.crowding(rect, subject(labels[*id].owner)).overlap == 0 {
            obstacles.add(rect, Subject::Label(*id));
            placed[*id] = Some(rect);
        }
    }

    // The labels of edges come last, since they have the most spots to choose from.
    let mut open: Vec<LabelId> = labels.ids().filter(|&id| placed[id].is_none()).collect();
    open.sort_by_key(|&id| matches!(labels[id].owner, LabelOwner::Edge(_)));
    for id in open {
        let label = labels[id];
        let parts: Vec<Rect> = match label.owner {
            LabelOwner::Node(frame) if rig.is_title(id) => {
                let rect = title::spot(drawing.boxes[frame], label.size, &obstacles, rig.delta);
                let x = rect.x.min(drawing.boxes[frame].max().x - rect.width).max(drawing.boxes[frame].x);
                obstacles.add(*placed[id].insert(Rect { x, ..rect }), Subject::Label(id));
                continue;
            }
            LabelOwner::Edge(edge) => middle_first(&drawing.routes[edge]).into_iter().map(|(_, rect)| rect).collect(),
            LabelOwner::Port(port) => vec![drawing.ports[port]],
            LabelOwner::Node(node) => vec![drawing.boxes[node]],
        };
        let spots = [false, true].into_iter().flat_map(|overhang| {
            parts.iter().flat_map(move |&part| spots(part, label.size, overhang).map(|(_, rect)| rect))
        });
        placed[id] = cheapest(spots, |&rect| obstacles.crowding(rect, subject(label.owner)), Crowding::default());
        placed[id].into_iter().for_each(|rect| obstacles.add(rect, Subject::Label(id)));
    }
    placed.into_iter().map(Option::unwrap_or_default).collect()
}

fn subject(owner: LabelOwner) -> Subject {
    match owner {
        LabelOwner::Edge(edge) => Subject::Edge(edge),
        LabelOwner::Port(port) => Subject::Port(port),
        LabelOwner::Node(node) => Subject::Node(node),
    }
}

/// The first of the `spots` of least cost. The search ends at one that is `ideal`.
fn cheapest<Spot, Cost: Ord>(
    spots: impl Iterator<Item = Spot>,
    cost: impl Fn(&Spot) -> Cost,
    ideal: Cost,
) -> Option<Spot> {
    let mut best: Option<(Cost, Spot)> = None;
    for spot in spots {
        let cost = cost(&spot);
        if cost == ideal {
            return Some(spot);
        }
        if best.as_ref().is_none_or(|(least, _)| cost < *least) {
            best = Some((cost, spot));
        }
    }
    best.map(|(_, spot)| spot)
}

/// The segments of a route with their positions in it, those nearest to its middle first.
fn middle_first(route: &[Point]) -> Vec<(usize, Rect)> {
    let mut to_middle = route.windows(2).map(|ends| ends[0].manhattan(ends[1])).sum::<Coord>() / 2;
    let mut segments: Vec<(Coord, usize, Rect)> = (route.windows(2).enumerate())
        .map(|(at, ends)| {
            let length = ends[0].manhattan(ends[1]);
            to_middle -= length;
            ((to_middle + length / 2).abs() - length / 2, at, Rect::between(ends[0], ends[1]))
        })
        .collect();
    segments.sort_by_key(|&(distance, ..)| distance);
    segments.into_iter().map(|(_, at, rect)| (at, rect)).collect()
}

/// The rectangle of `size` on `side` of `owner`, with its middle at `along`.
fn beside(owner: Rect, side: Side, along: Coord, size: Size) -> Rect {
    let padding = if owner.size()[side.axis()] == 0 { SEGMENT_PADDING } else { PADDING };
    let (axis, near) = (side.axis(), owner.side(side) + side.sign() * padding);
    let low = along - size[axis.other()] / 2;
    Rect::from_spans(
        axis,
        Span::between(near, near + side.sign() * size[axis]),
        Span { low, high: low + size[axis.other()] },
    )
}

/// Spots for a label round a segment, port or box, from the middle of its sides outwards. With `overhang` they go on
/// until the label has slid past the ends.
fn spots(owner: Rect, size: Size, overhang: bool) -> impl Iterator<Item = (Side, Rect)> {
    let steps = (0..=MOST_STEPS).flat_map(|step| [step, -step]).skip(1);
    steps.flat_map(move |step| {
        [Side::North, Side::East, Side::South, Side::West].into_iter().filter_map(move |side| {
            let along: Axis = side.axis().other();
            let span = owner.span(along);
            let is_tip = span.length() == 0 && owner.size()[side.axis()] > 0;
            let play = (span.length() + if overhang { size[along] + 2 * SEGMENT_PADDING } else { -size[along] }) / 2;
            let stride = (play / MOST_STEPS).max(PX);
            let is_spot = !is_tip && (step == 0 || (step.abs() - 1) * stride < play);
            let shift = (step * stride).clamp(-play.abs(), play.abs());
            is_spot.then(|| (side, beside(owner, side, span.middle() + shift, size)))
        })
    })
}
