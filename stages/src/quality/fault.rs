//! What can be wrong with a drawing.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use orthopipe_schemas::{Message, Point, Subject, to_px};
use serde::{Deserialize, Serialize};

use crate::support::Sort;

/// Where many objects lie on top of each other, each is reported with this many others at most.
pub(super) const MOST_PARTNERS: usize = 8;

/// A broken guarantee.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fault {
    /// Which guarantee.
    pub kind: FaultKind,
    /// The offenders, and what is wrong with them.
    pub message: Message,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(formatter)
    }
}

/// The guarantees that a drawing can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FaultKind {
    /// An element of the graph is not drawn, or the drawing has more than the graph.
    Missing,
    /// A box, port or label is smaller than asked.
    Shrunk,
    /// A box that had to stay has moved.
    BoxMoved,
    /// Two boxes overlap or touch.
    BoxesMeet,
    /// A segment is not parallel to an axis.
    Slanted,
    /// An edge does not leave its box or port at a right angle and away from the corners.
    BadEnd,
    /// An edge enters or touches a box.
    EdgeMeetsBox,
    /// An edge crosses or touches itself.
    EdgeMeetsItself,
    /// Two edges without a common port touch or run together.
    EdgesMeet,
    /// A port is off its box, or not on the side, in the order or at the position that binds it.
    PortMisplaced,
    /// A port overlaps a box, an edge or another port.
    PortCovered,
    /// A label overlaps a box, a port, an edge or another label.
    LabelCovered,
    /// A label is far from what it names.
    LabelAstray,
    /// Two facing objects are closer than the spacing.
    TooClose,
    /// A member of a group is not inside the group's frame.
    OutsideFrame,
    /// An edge touches a frame, or crosses it more often than it must.
    FrameCrossed,
    /// A label is not at the end of its edge, or on the side of its node, that the input asks for.
    LabelMisplaced,
    /// The label of an edge is not clearly nearer to that edge than to another.
    LabelUnclear,
    /// An edge ends where it cannot meet the shape of its node well, or a shape has lost its proportions.
    OffOutline,
    /// A pinned box is elsewhere, or another constraint on positions does not hold.
    ConstraintBroken,
}

impl FaultKind {
    /// Whether it may be unavoidable when no box may move.
    fn is_lack_of_room(self) -> bool {
        matches!(
            self,
            Self::PortCovered
                | Self::LabelCovered
                | Self::LabelAstray
                | Self::LabelUnclear
                | Self::TooClose
                | Self::OffOutline
        )
    }

    /// Whether a drawing with this fault must not be rendered. One with a doubtful label, an awkward end or a box out of
    /// place says nothing false.
    pub fn withholds(self) -> bool {
        !matches!(self, Self::LabelUnclear | Self::OffOutline | Self::ConstraintBroken)
    }
}

/// The faults found so far: one for each kind and set of offenders.
#[derive(Default)]
pub(super) struct Faults(BTreeMap<(FaultKind, Vec<Subject>), Message>);

impl Faults {
    pub(super) fn add<const N: usize>(&mut self, kind: FaultKind, text: impl Into<String>, subjects: [Subject; N]) {
        let mut offenders = subjects.to_vec();
        offenders.order();
        self.0.entry((kind, offenders)).or_insert_with(|| Message::new(text, subjects));
    }

    pub(super) fn add_at<const N: usize>(&mut self, kind: FaultKind, text: &str, subjects: [Subject; N], at: Point) {
        self.add(kind, format!("{text} at ({}, {})", to_px(at.x), to_px(at.y)), subjects);
    }

    pub(super) fn move_lack_of_room(&mut self, to: &mut Faults) {
        to.0.extend(self.0.extract_if(.., |(kind, _), _| kind.is_lack_of_room()));
    }

    /// Boxes that were held in place may overlap, and then leave an edge no way but through them.
    pub(super) fn move_overlaps(&mut self, to: &mut Faults) {
        let meetings = self.0.keys().filter(|(kind, _)| *kind == FaultKind::BoxesMeet);
        let overlapping: BTreeSet<Subject> = meetings.flat_map(|(_, boxes)| boxes).copied().collect();
        to.0.extend(self.0.extract_if(.., |(kind, offenders), _| {
            matches!(kind, FaultKind::BoxesMeet | FaultKind::BadEnd | FaultKind::EdgeMeetsBox | FaultKind::FrameCrossed)
                && offenders.iter().any(|offender| overlapping.contains(offender))
        }));
    }

    pub(super) fn sorted(self) -> Vec<Fault> {
        self.0.into_iter().map(|((kind, _), message)| Fault { kind, message }).collect()
    }
}
