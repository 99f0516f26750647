//! The `separate` stage: GTree, by Nachmanson, Nocaj, Bereg, Zhang and Holroyd.
//!
//! Postcondition: no two boxes meet, and each keeps its size. A placement in which none meet is left as it is.
//! Frames hold their members and nothing else.

mod frames;
mod grow;
mod impose;
mod proximity;

use orthopipe_schemas::{IdVec, Kind, Nesting, NodeId, Placement, Rect};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::{GAP, LEAST_GAP, Model};
use crate::support::checkpoint;
use crate::{Inputs, Output, Reads, Stage, StageError};
pub(crate) use frames::{mended_frames, separate_nested, uncovered};
pub(crate) use impose::{Conflict, impose, leads};
pub(crate) use proximity::meeting_pairs;

/// After this many rounds, the whole placement is scaled up instead.
const MOST_ROUNDS: usize = 200;

/// Moves boxes apart until none overlap.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Separate {}

impl Stage for Separate {
    const NAME: &'static str = "separate";
    const WRITES: &'static [Kind] = &[Kind::Placement];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Placement], optional: &[Kind::Graph, Kind::Nesting, Kind::Rules] }
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        let mut placement = inputs.get::<Placement>()?.clone();
        match inputs.optional::<Nesting>() {
            Some(_) => frames::separate_nested(&Model::of(inputs)?, &mut placement.boxes),
            None => separate(&mut placement.boxes, MOST_ROUNDS),
        }
        Ok(Output::of(placement))
    }
}

fn separate(boxes: &mut IdVec<NodeId, Rect>, most_rounds: usize) {
    if meeting_pairs(boxes, LEAST_GAP - 1).next().is_none() {
        return;
    }
    // Aiming at the whole gap but settling for half of it saves the many rounds that move next to nothing.
    let too_near = |boxes: &IdVec<NodeId, Rect>, [a, b]: [NodeId; 2]| boxes[a].inflated(GAP / 2).meets(boxes[b]);
    let mut neighbours_suffice = true;
    for round in 0.. {
        checkpoint();
        proximity::part_equal_centres(boxes);
        let mut pairs = proximity::delaunay_pairs(boxes);
        neighbours_suffice &= round < most_rounds && pairs.iter().any(|&pair| too_near(boxes, pair));
        if !neighbours_suffice {
            let neighbours = pairs.len();
            pairs.extend(meeting_pairs(boxes, GAP / 2));
            if pairs.len() == neighbours {
                return;
            }
        }
        if round < most_rounds { grow::along_tree(boxes, &pairs, GAP) } else { grow::evenly(boxes, &pairs, GAP) }
    }
}

#[cfg(test)]
mod tests {
    use orthopipe_schemas::{Coord, PX, Point, Size};

    use super::*;

    fn boxes(rects: &[(Coord, Coord, Coord, Coord)]) -> IdVec<NodeId, Rect> {
        rects.iter().map(|&(x, y, w, h)| Rect::new(Point::new(x * PX, y * PX), Size::new(w * PX, h * PX))).collect()
    }

    fn separated(before: &IdVec<NodeId, Rect>, most_rounds: usize) -> Vec<Rect> {
        let mut after = before.clone();
        separate(&mut after, most_rounds);
        for (at, rect) in after.iter().enumerate() {
            assert_eq!(rect.size(), before.to_vec()[at].size());
            assert!(!after.iter().take(at).any(|other| rect.meets(*other)));
        }
        after.to_vec()
    }

    #[test]
    fn boxes_that_do_not_meet_stay() {
        let near = boxes(&[(0, 0, 40, 20), (41, 0, 40, 20)]);
        assert_eq!(separated(&near, MOST_ROUNDS), near.to_vec());
    }

    #[test]
    fn a_pair_parts_along_its_centres_and_carries_the_rest() {
        // The centres are (20, 10) apart; 20 + 12 in y is reached first, at 3.2 times that.
        let after = separated(&boxes(&[(0, 0, 80, 20), (20, 10, 80, 20), (300, 10, 80, 20)]), MOST_ROUNDS);
        assert_eq!(after, boxes(&[(0, 0, 80, 20), (64, 32, 80, 20), (344, 32, 80, 20)]).to_vec());
    }

    #[test]
    fn collinear_centres_keep_their_line_and_order() {
        let after = separated(&boxes(&[(0, 0, 40, 20), (10, 0, 40, 20), (5, 0, 40, 20)]), MOST_ROUNDS);
        assert_eq!(after, boxes(&[(0, 0, 40, 20), (104, 0, 40, 20), (52, 0, 40, 20)]).to_vec());
    }

    #[test]
    fn coincident_centres_spread_in_both_directions() {
        let bounds = Rect::around(separated(&boxes(&[(7, 7, 30, 30); 100]), MOST_ROUNDS)).unwrap();
        assert!(bounds.width.max(bounds.height) < 800 * PX, "{bounds:?}");
    }

    #[test]
    fn heaps_of_mixed_boxes_come_apart_with_any_number_of_rounds() {
        for seed in 0..30 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut rect = || (random.i64(0..9) * 20, random.i64(0..9) * 20, random.i64(1..300), random.i64(1..60));
            let heap = boxes(&(0..40).map(|_| rect()).collect::<Vec<_>>());
            for most_rounds in [0, MOST_ROUNDS] {
                separated(&heap, most_rounds);
            }
        }
    }
}
