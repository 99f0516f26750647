//! Lines up paired ports.
//!
//! Precondition: the ports have their sides and their order.
//! Postcondition: the two ports of a pair share one track, so that no pass can part them. That is left undone where
//! they are not on opposite sides, where it would change the order of a side, and on frames.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, PortId};
use petgraph::unionfind::UnionFind;

use super::{Foot, Rig, rows};
use crate::model::PortRules;

impl Rig<'_> {
    pub(super) fn line_up_pairs(&mut self) {
        let model = self.graph;
        let is_movable =
            |port: PortId| !model.has_fixed_ports(model.ports[port].node) && !model.is_frame(model.ports[port].node);
        let pairs = model.rules().port_pairs.iter().rev().filter(|pair| is_movable(pair[0]));
        let partners: BTreeMap<PortId, PortId> = pairs.flat_map(|&[a, b]| [(a, b), (b, a)]).collect();
        for axis in Axis::BOTH.into_iter().filter(|_| !partners.is_empty()) {
            let (feet, mut moved, mut matched) = (self.feet(axis), Vec::new(), Vec::new());
            for of_node in feet.chunk_by(|a, b| a.node == b.node) {
                let [first, second] = rows(of_node).collect::<Vec<_>>()[..] else { continue };
                let columns = columns(first, second, &partners);
                let is_pair = |[a, b]: &[Option<Foot>; 2]| {
                    a.and_then(|a| a.port).zip(b.and_then(|b| b.port)).filter(|(a, b)| partners.get(a) == Some(b))
                };
                let known = matched.len();
                matched.extend(columns.iter().filter_map(is_pair));
                let (length, count) = (self.node_box(first[0].node).size()[axis], columns.len() as Coord);
                for (column, place) in columns.iter().zip(1..).filter(|_| matched.len() > known) {
                    let slot = Some(length * place / (count + 1));
                    moved.extend(column.iter().flatten().map(|&foot| Foot { slot, ..foot }));
                }
            }
            // Passes remove the jogs that are not needed.
            self.add_jogs(&moved);
            let mut tracks = UnionFind::new(self.lines.len());
            for (a, b) in matched {
                tracks.union(self.ports[a].track.0, self.ports[b].track.0);
            }
            self.replace_lines(&mut tracks);
        }
    }
}

/// Sets the feet of two opposite sides into common columns, each port across from its partner if the orders allow.
fn columns(first: &[Foot], second: &[Foot], partners: &BTreeMap<PortId, PortId>) -> Vec<[Option<Foot>; 2]> {
    let (mut columns, mut done) = (Vec::new(), [0, 0]);
    let mut fill = |done: [usize; 2], until: [usize; 2]| {
        let runs = [&first[done[0]..until[0]], &second[done[1]..until[1]]];
        columns.extend((0..runs[0].len().max(runs[1].len())).map(|place| runs.map(|run| run.get(place).copied())));
    };
    for (place, foot) in first.iter().enumerate() {
        let Some(&partner) = foot.port.and_then(|port| partners.get(&port)) else { continue };
        if let Some(across) = (done[1]..second.len()).find(|&across| second[across].port == Some(partner)) {
            fill(done, [place, across]);
            done = [place + 1, across + 1];
            fill([place, across], done);
        }
    }
    fill(done, [first.len(), second.len()]);
    columns
}
