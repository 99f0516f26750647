//! Draws a ring round each box, on which routes pass it, and finds the narrow gaps between boxes.
//!
//! Precondition: none; boxes that overlap or touch are reported.
//! Postcondition: each ring lies strictly outside its box, and inside its frame; no two rings of a region overlap. Across a narrow gap, both
//! rings share its middle line.

use orthopipe_schemas::{Axis, Coord, IdVec, Message, NodeId, Point, Rect, Side, Span, Subject};

use super::boxes::{Boxes, gap};
use crate::StageError;
use crate::model::{LEAST_GAP, Model};

/// How many pairs of overlapping boxes an error names.
const NAMED_PAIRS: usize = 5;

/// A line across a narrow place. The routes that pass it share its width.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    /// The axis along which routes pass.
    pub(super) axis: Axis,
    /// Its coordinate on that axis.
    pub(super) at: Coord,
    pub(super) opening: Span,
}

pub(super) struct Rings {
    pub(super) rings: IdVec<NodeId, Rect>,
    /// The area round each box that only its own edges enter.
    pub(super) margins: IdVec<NodeId, Rect>,
    /// For each frame, the ring between its border and its members.
    pub(super) inner: IdVec<NodeId, Option<Rect>>,
    pub(super) gates: Vec<Gate>,
}

impl Rings {
    pub(super) fn new(graph: &Model, boxes: &Boxes<'_>, clearance: Coord) -> Result<Rings, StageError> {
        reject_meetings(graph, boxes)?;
        let mut wanted = IdVec::<NodeId, _>::filled([clearance; 4], graph.nodes.len());
        for (id, port) in graph.ports.entries() {
            for side in Side::ALL.into_iter().filter(|&side| graph.fixed_side(id).is_none_or(|fixed| fixed == side)) {
                let room = &mut wanted[port.node][side as usize];
                *room = (*room).max(clearance + graph.port_body(id, side).thickness);
            }
        }
        let roomy = boxes.rects.entries().map(|(node, &rect)| grown(rect, wanted[node])).collect();
        let neighbours = Boxes::new(&roomy);

        let insides: IdVec<NodeId, _> = graph.nodes.ids().map(|node| inside(graph, boxes.rects, node)).collect();
        let inner = insides.iter().map(|inside| {
            inside.map(|(usable, hull)| {
                grown(usable, Side::ALL.map(|side| -((usable.side(side) - hull.side(side)).abs() / 2).min(clearance)))
            })
        });
        let mut found =
            Rings { rings: IdVec::default(), margins: IdVec::default(), inner: inner.collect(), gates: Vec::new() };
        for (node, &rect) in boxes.rects.entries() {
            let mut shares: [Option<Coord>; 4] = [None; 4];
            for other in neighbours
                .meeting(roomy[node].inflated(4 * clearance))
                .filter(|&other| other != node && graph.parent(other) == graph.parent(node))
            {
                let beyond = boxes.rects[other];
                let (axis, width) = gap(rect, beyond);
                let side = Side::facing(axis, beyond.min()[axis] > rect.min()[axis]);
                let (own, theirs) = (wanted[node][side as usize], wanted[other][side.opposite() as usize]);
                if width <= own + theirs + 2 * clearance {
                    let share =
                        if side.sign() > 0 { share(width, own, theirs) } else { width - share(width, theirs, own) };
                    shares[side as usize] = Some(shares[side as usize].map_or(share, |least| least.min(share)));
                }
                if side.sign() > 0 {
                    let (a, b) = (rect.span(axis.other()), beyond.span(axis.other()));
                    let at = Span::between(a.low.max(b.low), a.high.min(b.high)).middle();
                    let opening = Span::between(rect.side(side), beyond.min()[axis]);
                    found.gates.push(Gate { axis: axis.other(), at, opening });
                }
            }
            let mut ring: [Coord; 4] = std::array::from_fn(|side| shares[side].unwrap_or(wanted[node][side]));
            for (side, (usable, _)) in
                Side::ALL.into_iter().filter_map(|side| Some((side, insides[graph.parent(node)?]?)))
            {
                let (opening, axis) = (Span::between(rect.side(side), usable.side(side)), side.axis().other());
                ring[side as usize] = ring[side as usize].min(opening.length() / 2);
                found.gates.extend((opening.length() < 6 * clearance).then(|| Gate {
                    axis,
                    at: rect.centre()[axis],
                    opening,
                }));
            }
            found.rings.push(grown(rect, ring));
            found
                .margins
                .push(grown(rect, std::array::from_fn(|side| ring[side].min(wanted[node][side] - clearance / 2))));
        }
        Ok(found)
    }
}

/// If `node` is a frame: the room in it, without that of the title where the members leave it free, and the
/// rectangle round the members.
fn inside(graph: &Model, rects: &IdVec<NodeId, Rect>, node: NodeId) -> Option<(Rect, Rect)> {
    let hull = Rect::around(graph.members(Some(node)).iter().map(|&member| rects[member]))?;
    let band = Some(graph.title_band(node)).filter(|band| rects[node].y + band + LEAST_GAP <= hull.y);
    Some((grown(rects[node], [-band.unwrap_or(0), 0, 0, 0]), hull))
}

/// The part of a gap that goes to a box which wants `own`, when the box across it wants `theirs`.
fn share(width: Coord, own: Coord, theirs: Coord) -> Coord {
    let spare = width - own - theirs;
    let part = if spare >= 0 { own + spare / 2 } else { (width as f64 * own as f64 / (own + theirs) as f64) as Coord };
    part.clamp(1, width - 1)
}

/// `rect` with each side moved outwards, in the order of [`Side::ALL`].
fn grown(rect: Rect, [north, east, south, west]: [Coord; 4]) -> Rect {
    Rect::between(rect.min() - Point::new(west, north), rect.max() + Point::new(east, south))
}

/// Fails, naming the first few, if boxes overlap or touch.
fn reject_meetings(graph: &Model, boxes: &Boxes<'_>) -> Result<(), StageError> {
    let pairs = boxes.rects.entries().filter_map(|(node, &rect)| {
        let other = boxes
            .meeting(rect.inflated(LEAST_GAP - 1))
            .filter(|&other| other > node && graph.parent(other) == graph.parent(node))
            .min()?;
        Some((node, other, gap(rect, boxes.rects[other]).1))
    });
    let pairs: Vec<_> = pairs.take(NAMED_PAIRS + 1).collect();
    if pairs.is_empty() {
        return Ok(());
    }
    let named = &pairs[..pairs.len().min(NAMED_PAIRS)];
    let list: Vec<_> = named.iter().map(|pair| if pair.2 < 0 { "{} overlaps {}" } else { "{} touches {}" }).collect();
    let text = format!(
        "{}{}; boxes that stay in place must be apart. `--preset hybrid1` separates them",
        list.join(", "),
        if pairs.len() > named.len() { ", and more boxes meet" } else { "" },
    );
    let subjects = named.iter().flat_map(|&(node, other, _)| [node, other].map(Subject::Node));
    Err(StageError::Precondition(Message::new(text, subjects)))
}
