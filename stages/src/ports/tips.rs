//! Moves ends from a crowded tip of a diamond or a circle to the free tips beside it.
//!
//! Postcondition: the ends around each box keep their circular order, since only the outermost of a side moves.

use std::collections::BTreeMap;

use orthopipe_schemas::{IdVec, NodeId, Side};

use super::aims::{Aim, Sides, bearing};
use crate::model::{Model, SeatId, Seats};

pub(super) fn spread(model: &Model, seats: &Seats, aims: &IdVec<SeatId, Aim>, sides: &mut Sides) {
    let mut rows: BTreeMap<NodeId, [Vec<SeatId>; 4]> = BTreeMap::new();
    for (id, seat) in seats.all.entries().filter(|(_, seat)| model.shape(seat.node).is_some()) {
        sides[id].into_iter().for_each(|side| rows.entry(seat.node).or_default()[side as usize].push(id));
    }
    for (node, mut rows) in rows {
        for side in Side::ALL.into_iter().filter(|&side| model.is_tip(node, side)) {
            while rows[side as usize].len() > 1 {
                // How far the aim of a seat leans towards the side that is a `turn` away.
                let lean = |id: SeatId, turn: i32| bearing(node, &aims[id], side) * f64::from(turn);
                let is_free =
                    |turn: &i32| model.is_tip(node, side.turned(*turn)) && rows[side.turned(*turn) as usize].is_empty();
                let outermost = |turn: i32| {
                    let id =
                        rows[side as usize].iter().copied().max_by(|&a, &b| lean(a, turn).total_cmp(&lean(b, turn)))?;
                    (seats.all[id].binding.is_none() && lean(id, turn) >= 0.0).then_some((id, turn))
                };
                let moves = [-1, 1].into_iter().filter(is_free).filter_map(outermost);
                let Some((id, turn)) = moves.max_by(|a, b| lean(a.0, a.1).total_cmp(&lean(b.0, b.1))) else { break };
                rows[side as usize].retain(|&other| other != id);
                rows[side.turned(turn) as usize].push(id);
                sides[id] = Some(side.turned(turn));
            }
        }
    }
}
