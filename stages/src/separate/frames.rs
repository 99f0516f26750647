//! Separates the members of each group, innermost first, and fits the group's frame round them.
//!
//! Postcondition: each frame holds its members, and those of one region do not meet. What was so already stays.

use orthopipe_schemas::{IdVec, Message, NodeId, Placement, Rect, Subject};

use super::{MOST_ROUNDS, separate};
use crate::model::{GAP, Hidden, LEAST_GAP, Model};

pub(crate) fn separate_nested(model: &Model, boxes: &mut IdVec<NodeId, Rect>) {
    for region in model.frames().rev().map(Some).chain([None]) {
        let members = model.members(region);
        let mut apart: IdVec<NodeId, Rect> = members.iter().map(|&member| boxes[member]).collect();
        separate(&mut apart, MOST_ROUNDS);
        for (&member, rect) in members.iter().zip(apart) {
            let offset = rect.min() - boxes[member].min();
            model.with_content(member).iter().for_each(|&node| boxes[node] = boxes[node].moved(offset));
        }
        let Some(frame) = region else { break };
        if members.iter().any(|&member| boxes[frame].union(boxes[member].inflated(LEAST_GAP)) != boxes[frame]) {
            boxes[frame] = model.fitted_frame(frame, boxes, GAP);
        }
    }
}

/// Where frames do not hold their members and nothing else, as after a stage that knows no groups: a placement in
/// which they do, and a warning.
pub(crate) fn mended_frames(model: &Model, placement: &Placement) -> Option<(Placement, Message)> {
    let mut mended = model.is_nested().then(|| placement.clone())?;
    separate_nested(model, &mut mended.boxes);
    let changed = || model.nodes.ids().filter(|&node| mended.boxes[node] != placement.boxes[node]);
    let warning = match changed().find(|&node| !model.is_frame(node)) {
        Some(node) => {
            Message::new("{} and others were moved, so that each frame holds only its members", [Subject::Node(node)])
        }
        None => Message::new("the frame of {} was fitted round its members", [Subject::Node(changed().next()?)]),
    };
    Some((mended, warning))
}

/// A placement in which no boxes meet, for one in which a box is `hidden`, and a warning.
pub(crate) fn uncovered(model: &Model, placement: &Placement, Hidden(node): Hidden) -> (Placement, Message) {
    let mut apart = placement.clone();
    separate_nested(model, &mut apart.boxes);
    (apart, Message::new("boxes were moved apart, since others leave no way to {}", [Subject::Node(node)]))
}
