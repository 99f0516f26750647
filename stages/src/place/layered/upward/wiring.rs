//! An upward drawing without coordinates: a row of wires, and the events that change it from top to bottom.
//!
//! A node ends some neighbouring wires and starts others in their place; a crossing swaps two neighbours. A *gap* is the
//! space before a wire, or behind the last, and has that wire's number.

use orthopipe_schemas::{EdgeId, IdVec, NodeId};

/// A place in the row of wires.
pub(super) type Position = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Event {
    /// The first wire that it ends, and the first that it starts.
    pub(super) place: Position,
    pub(super) ins: Position,
    pub(super) outs: Position,
    /// `None` for a crossing.
    node: Option<std::num::NonZeroU16>,
}

impl Event {
    pub(super) fn crossing(place: Position) -> Event {
        Event { place, ins: 2, outs: 2, node: None }
    }

    /// A node without wires.
    pub(super) fn of(node: NodeId, gap: Position) -> Event {
        Event { place: gap, ins: 0, outs: 0, node: std::num::NonZeroU16::new(node.0 as u16 + 1) }
    }

    pub(super) fn node(self) -> Option<NodeId> {
        self.node.map(|node| NodeId(u32::from(node.get()) - 1))
    }

    pub(super) fn shifted(self, places: Position) -> Event {
        Event { place: self.place + places, ..self }
    }

    /// The event with `ins` more wires that it ends, and `outs` more that it starts.
    pub(super) fn with_wires(self, ins: Position, outs: Position) -> Event {
        Event { ins: self.ins + ins, outs: self.outs + outs, ..self }
    }

    pub(super) fn upside_down(self) -> Event {
        Event { ins: self.outs, outs: self.ins, ..self }
    }

    /// The same two events in the other order, if they have no wire in common and neither lies among the other's.
    pub(super) fn commuted(mut self, mut next: Event) -> Option<[Event; 2]> {
        if next.place + next.ins <= self.place {
            self.place = self.place + next.outs - next.ins;
        } else if next.place >= self.place + self.outs {
            next.place = next.place + self.ins - self.outs;
        } else {
            return None;
        }
        Some([next, self])
    }
}

#[derive(Clone)]
pub(super) struct Wiring {
    pub(super) events: Vec<Event>,
    /// The wires that each node starts, from left to right.
    pub(super) outs: IdVec<NodeId, Vec<EdgeId>>,
    /// Those that it ends.
    pub(super) ins: IdVec<NodeId, Vec<EdgeId>>,
    /// The upper and the lower node of each edge.
    pub(super) arcs: IdVec<EdgeId, [NodeId; 2]>,
}

impl Wiring {
    /// Without any event.
    pub(super) fn new(nodes: usize, arcs: IdVec<EdgeId, [NodeId; 2]>) -> Wiring {
        Wiring {
            events: Vec::new(),
            outs: IdVec::filled(Vec::new(), nodes),
            ins: IdVec::filled(Vec::new(), nodes),
            arcs,
        }
    }

    pub(super) fn crossings(&self) -> usize {
        self.events.iter().filter(|event| event.node.is_none()).count()
    }

    /// The number of the event of `node`.
    pub(super) fn time(&self, node: NodeId) -> usize {
        let wanted = Event::of(node, 0).node;
        self.events.iter().position(|event| event.node == wanted).expect("the node is in the wiring")
    }

    /// Takes the wire of `edge` out, with its crossings.
    pub(super) fn remove(&mut self, edge: EdgeId) {
        let [upper, lower] = self.arcs[edge];
        let index = self.outs[upper].iter().position(|&other| other == edge).expect("the edge is in the wiring");
        self.outs[upper].remove(index);
        self.ins[lower].retain(|&other| other != edge);
        let (start, last) = (self.time(upper), Event::of(lower, 0).node);
        self.events[start].outs -= 1;
        let (mut place, mut kept) = (self.events[start].place + index as Position, start + 1);
        for time in start + 1.. {
            let mut event = self.events[time];
            if event.node == last {
                self.events[time].ins -= 1;
                self.events.drain(kept..time);
                return;
            }
            if event.place > place {
                event.place -= 1;
            } else if event.place + event.ins <= place {
                place = place + event.outs - event.ins;
            } else {
                place = 2 * event.place + 1 - place;
                continue;
            }
            self.events[kept] = event;
            kept += 1;
        }
    }

    /// Mirrors it from top to bottom.
    pub(super) fn flip(&mut self) {
        self.events.reverse();
        self.events.iter_mut().for_each(|event| *event = event.upside_down());
        self.arcs.iter_mut().for_each(|arc| arc.reverse());
        std::mem::swap(&mut self.outs, &mut self.ins);
    }
}
