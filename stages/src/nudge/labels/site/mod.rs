//! The lanes that a drawing offers to each tag.

mod along;
mod foot;
mod side;

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, Drawing, EdgeId, IdVec, NodeId, PX, PortId};

use super::lane::Lane;
use super::lining::Lining;
use super::tags::{Place, Tag};
use crate::model::Model;
use crate::nudge::rig::Rig;

/// The distance between a label and a segment. It clears the usual arrowhead.
const SEGMENT_PADDING: Coord = 4 * PX;

/// A drawing without its labels.
pub(super) struct Site<'a> {
    pub(super) rig: &'a Rig<'a>,
    pub(super) model: &'a Model,
    pub(super) drawing: &'a Drawing,
    pub(super) linings: BTreeMap<NodeId, Lining>,
    /// The edges at each port, each with its end there.
    pub(super) users: IdVec<PortId, Vec<(EdgeId, usize)>>,
    /// The number of labelled edges that leave each node.
    branches: IdVec<NodeId, u32>,
}

impl<'a> Site<'a> {
    pub(super) fn new(rig: &'a Rig<'a>, drawing: &'a Drawing, tags: &[Tag]) -> Site<'a> {
        let model = rig.graph;
        let mut users: IdVec<PortId, Vec<_>> = IdVec::filled(Vec::new(), model.ports.len());
        for (id, edge) in model.edges.entries() {
            for (end, port) in edge.ends().into_iter().enumerate().filter_map(|(at, end)| Some((at, end.port?))) {
                users[port].push((id, end));
            }
        }
        let mut branches: IdVec<NodeId, u32> = IdVec::filled(0, model.nodes.len());
        for alike in tags.chunk_by(|a, b| a.place == b.place) {
            if let Place::Along(edge) = alike[0].place {
                branches[model.edges[edge].source.node] += 1;
            }
        }
        Site { rig, model, drawing, linings: Lining::of_boxes(model, tags), users, branches }
    }

    pub(super) fn lanes(&self, tag: &Tag) -> Vec<Lane> {
        match tag.place {
            Place::Inside(node, side, stop) => self.lanes_inside(node, side, stop, tag.size),
            Place::Outside(node, side, stop) => self.lanes_outside(node, side, stop, tag.size),
            Place::End(edge, end) => self.lanes_at_end(edge, end, tag.size),
            Place::Port { port, is_inside } => self.lanes_at_port(port, is_inside, tag),
            Place::Along(edge) => self.lanes_along(edge, tag.size),
        }
    }

    /// The straight length that the arrowhead at an end of `edge` asks for; zero if there is none or the usual one.
    fn end_length(&self, edge: EdgeId, end: usize) -> Coord {
        self.model.outlines().end_length(edge)[end]
    }
}
