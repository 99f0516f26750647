//! Presses a wiring into few layers, and reads their orders off it.
//!
//! Nodes have even levels, and the crossings between two layers the odd one between theirs.
//!
//! Postcondition: a layered drawing in these orders has at most the crossings of the wiring.

use orthopipe_schemas::{IdVec, NodeId, Subject};

use super::wiring::{Event, Wiring};

/// Lets each event rise as far as it can, but a node only if `may_rise`. `levels` must be sorted, and stays so.
pub(super) fn raise(events: &mut [Event], levels: &mut [u32], may_rise: impl Fn(Event) -> bool) {
    for time in 0..events.len() {
        let is_node = events[time].node().is_some();
        if is_node && !may_rise(events[time]) {
            continue;
        }
        let mut probe = events[time];
        let blocker =
            (0..time).rev().find(|&earlier| events[earlier].commuted(probe).map(|[moved, _]| probe = moved).is_none());
        let level = match blocker {
            Some(blocker) if is_node => (levels[blocker] + 2) & !1,
            Some(blocker) => levels[blocker] | 1,
            None => 0,
        };
        levels[time] = level;
        for at in (1..=time).rev() {
            let Some(pair) = events[at - 1].commuted(events[at]).filter(|_| levels[at - 1] > level) else { break };
            events[at - 1..=at].copy_from_slice(&pair);
            levels.swap(at - 1, at);
        }
    }
}

/// Levels for `events` as they are: each node has its own.
pub(super) fn one_by_one(events: &[Event]) -> Vec<u32> {
    let mut nodes = 0;
    let level = |event: &Event| {
        nodes += u32::from(event.node().is_some());
        2 * nodes + u32::from(event.node().is_none())
    };
    events.iter().map(level).collect()
}

/// The layer of each node, and for each layer its nodes and the edges that pass it, from left to right.
pub(super) fn layers(mut wiring: Wiring) -> (IdVec<NodeId, u32>, Vec<Vec<Subject>>) {
    let mut levels = one_by_one(&wiring.events);
    for pass in 0..4 {
        // After the first pass a node moves only where that shortens its edges.
        raise(&mut wiring.events, &mut levels, |event| pass == 0 || event.ins > event.outs);
        wiring.flip();
        let last = levels.last().copied().unwrap_or(0);
        levels.reverse();
        levels.iter_mut().for_each(|level| *level = last - *level);
    }

    let (mut layer_of, mut rows, mut wires) = (IdVec::filled(0, wiring.outs.len()), Vec::new(), Vec::new());
    let timed: Vec<(u32, Event)> = levels.into_iter().zip(wiring.events.iter().copied()).collect();
    for level in timed.chunk_by(|a, b| a.0 == b.0) {
        if level[0].0 % 2 == 1 {
            level.iter().for_each(|(_, event)| wires.swap(event.place.into(), usize::from(event.place) + 1));
            continue;
        }
        // Each item, and the number of wires that it has below.
        let mut row: Vec<(Subject, usize)> = wires.iter().map(|&edge| (Subject::Edge(edge), 1)).collect();
        for (event, node) in level.iter().filter_map(|&(_, event)| Some((event, event.node()?))) {
            let [place, ins] = [event.place, event.ins].map(usize::from);
            let mut before = 0;
            let is_reached = |item: &(Subject, usize)| {
                before += item.1;
                before > place
            };
            let first = row.iter().position(is_reached).unwrap_or(row.len());
            row.splice(first..first + ins, [(Subject::Node(node), event.outs.into())]);
            wires.splice(place..place + ins, wiring.outs[node].iter().copied());
            layer_of[node] = rows.len() as u32;
        }
        rows.push(row.into_iter().map(|item| item.0).collect());
    }
    (layer_of, rows)
}
