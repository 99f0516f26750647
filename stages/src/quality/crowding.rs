//! Finds the labels for which ports with fixed positions leave too little room.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, IdVec, LabelId, LabelOwner, NodeId, PX, PortId, Side};

use super::figure::{Figure, is_fixed};

/// What the label at an end of an edge needs besides: its distance from the edge.
const END_PADDING: Coord = 6 * PX;

/// A fixed port, or the end of an edge before one: it cannot move along its side.
#[derive(Default)]
struct Pin {
    /// Its own extent along the side.
    size: Coord,
    /// Its labels, with their extents along the side.
    labels: Vec<(LabelId, Coord)>,
}

pub(super) struct Crowding(IdVec<LabelId, Option<NodeId>>);

impl Crowding {
    pub(super) fn new(figure: &Figure<'_>) -> Crowding {
        let mut hemmed_in = IdVec::filled(None, figure.graph.labels.len());
        let rows = pins(figure);
        for (node, label) in in_corners(figure, &rows) {
            hemmed_in[label] = Some(node);
        }
        for ((node, _), pins) in rows {
            let pins: Vec<(Coord, Pin)> = pins.into_iter().map(|((offset, _), pin)| (offset, pin)).collect();
            let widest = |pin: &Pin| pin.labels.iter().map(|&(_, extent)| extent).max().unwrap_or(0);
            let widest_of_all = pins.iter().map(|(_, pin)| widest(pin)).max().unwrap_or(0);
            for (at, (offset, pin)) in pins.iter().enumerate() {
                let room = widest(pin) + pin.size + figure.drawing.spacing.delta;
                let is_within = |other: &&(Coord, Pin)| (other.0 - offset).abs() < room + widest_of_all;
                let mut others =
                    pins[..at].iter().rev().take_while(is_within).chain(pins[at + 1..].iter().take_while(is_within));
                if others.any(|(other, neighbour)| (other - offset).abs() < room + widest(neighbour)) {
                    pin.labels.iter().for_each(|&(label, _)| hemmed_in[label] = Some(node));
                }
            }
        }
        Crowding(hemmed_in)
    }

    /// The node of `label`, if its port or end is fixed too near to another for the labels of both to fit between them.
    pub(super) fn hemmed_in(&self, label: LabelId) -> Option<NodeId> {
        self.0[label]
    }
}

/// The pins of one side, by their offsets.
type Row = BTreeMap<(Coord, Option<PortId>), Pin>;

/// The labels inside a box whose ports, one at the top and one at the left, are both too near the corner for them.
fn in_corners(figure: &Figure<'_>, rows: &BTreeMap<(NodeId, Side), Row>) -> Vec<(NodeId, LabelId)> {
    let inner = |node, side| {
        let pins = rows.get(&(node, side)).into_iter().flatten();
        let labels = pins
            .flat_map(|(&(offset, _), pin)| pin.labels.iter().map(move |&(label, extent)| (label, offset - extent)));
        labels.filter(|&(label, _)| figure.asks_for_inside(label))
    };
    let mut found = Vec::new();
    for &(node, side) in rows.keys().filter(|(_, side)| side.sign() < 0) {
        let other = Side::facing(side.axis().other(), false);
        let depth = |side: Side| -> Coord {
            inner(node, side).map(|(label, _)| figure.graph.labels[label].size[side.axis()] + END_PADDING).sum()
        };
        let (own_depth, other_depth) = (depth(side), depth(other));
        if inner(node, other).any(|(_, start)| start < own_depth) {
            found.extend(inner(node, side).filter(|&(_, start)| start < other_depth).map(|(label, _)| (node, label)));
        }
    }
    found
}

fn pins(figure: &Figure<'_>) -> BTreeMap<(NodeId, Side), Row> {
    let graph = figure.graph;
    let of_port = |id: PortId| {
        let port = graph.ports[id];
        is_fixed(graph, id).then_some((port.node, port.side?, port.offset?, Some(id)))
    };
    let of_end = |edge, end: usize| match graph.edges[edge].ends()[end].port {
        Some(port) => of_port(port),
        None => figure.held_end(edge, end).map(|(node, side, offset)| (node, side, offset, None)),
    };
    let mut rows: BTreeMap<(NodeId, Side), Row> = BTreeMap::new();
    if graph.labels.is_empty() {
        return rows;
    }
    let ends = graph.edges.ids().flat_map(|edge| [0, 1].map(|end| of_end(edge, end)));
    for (node, side, offset, port) in graph.ports.ids().map(of_port).chain(ends).flatten() {
        let size = port.map_or(0, |port| graph.ports[port].size[side.axis().other()]);
        rows.entry((node, side)).or_default().insert((offset, port), Pin { size, ..Pin::default() });
    }
    for (id, label) in graph.labels.entries() {
        let (pin, padding) = match label.owner {
            LabelOwner::Port(port) => (of_port(port), 0),
            _ => (figure.end_of(id).and_then(|(edge, end)| of_end(edge, end)), END_PADDING),
        };
        if let Some((node, side, offset, port)) = pin {
            let pin = rows.entry((node, side)).or_default().entry((offset, port)).or_default();
            pin.labels.push((id, label.size[side.axis().other()] + padding));
        }
    }
    rows
}
