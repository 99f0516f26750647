//! The points that a box's border must offer to edges, and how they are spread over a side.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, EdgeId, IdVec, NodeId, PortId, Span, typed_id};

use super::{Binding, Model, PortRules};
use crate::support::Sort;

typed_id!(pub(crate) SeatId);

/// A declared port that is bound or used, or the end of an edge without one. Ports fixed to one spot share a seat.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub(crate) node: NodeId,
    pub(crate) is_port: bool,
    pub(crate) binding: Option<Binding>,
}

#[derive(Clone)]
pub(crate) struct Seats {
    /// Those of ports first.
    pub(crate) all: IdVec<SeatId, Seat>,
    /// The seats of each edge's source and target.
    pub(crate) ends: IdVec<EdgeId, [SeatId; 2]>,
}

impl Seats {
    pub(crate) fn new(graph: &Model) -> Seats {
        let mut is_used: IdVec<PortId, bool> = IdVec::filled(false, graph.ports.len());
        graph
            .edges
            .iter()
            .flat_map(|edge| edge.ends())
            .filter_map(|end| end.port)
            .for_each(|port| is_used[port] = true);
        let (mut all, mut spots) = (IdVec::default(), BTreeMap::new());
        let of_port = graph.ports.entries().map(|(id, port)| {
            let seat = Seat { node: port.node, is_port: true, binding: graph.binding(id) };
            match seat.binding {
                Some(spot @ Binding { offset: Some(_), .. }) => {
                    Some(*spots.entry((port.node, spot)).or_insert_with(|| all.push(seat)))
                }
                binding => (binding.is_some() || is_used[id]).then(|| all.push(seat)),
            }
        });
        let of_port: IdVec<PortId, Option<SeatId>> = of_port.collect();
        let ends = graph.edges.iter().map(|edge| {
            edge.ends().map(|end| {
                let own = Seat { node: end.node, is_port: false, binding: None };
                end.port.and_then(|port| of_port[port]).unwrap_or_else(|| all.push(own))
            })
        });
        let ends = ends.collect();
        Seats { all, ends }
    }
}

/// `count` even places in the widest gap that `taken` leaves in `open`, in rising order.
pub(crate) fn spread(
    count: usize,
    open: Span,
    taken: impl IntoIterator<Item = Coord>,
) -> impl DoubleEndedIterator<Item = Coord> {
    let mut stops: Vec<Coord> =
        taken.into_iter().filter(|&at| open.contains(at)).chain([open.low, open.high]).collect();
    stops.order();
    let gap =
        stops.windows(2).map(|pair| Span::between(pair[0], pair[1])).max_by_key(|gap| gap.length()).unwrap_or(open);
    (1..=count as i128).map(move |place| gap.low + (i128::from(gap.length()) * place / (count as i128 + 1)) as Coord)
}
