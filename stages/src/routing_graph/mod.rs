//! The `routing-graph` stage: a line through each channel and from each port, and their intersections.
//!
//! Precondition: no two boxes meet, and each anchor lies strictly between the corners of its side.
//! Postcondition: no link enters a box, each port has a link at a right angle to its side, and every pair of
//! ports is connected.

mod channels;
mod grid;
mod lines;
mod sweep;
#[cfg(test)]
pub(crate) mod tests;
mod trim;

use orthopipe_schemas::{Graph, Kind, Message, Nesting, Placement, Ports, RoutingGraph, Subject};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::Model;
use crate::separate::meeting_pairs;
use crate::{Inputs, Output, Reads, Stage, StageError};
use sweep::Scene;

/// Up to this many boxes and edges together, lines keep their whole length.
const SMALL: usize = 600;

/// Builds the grid on which edges are routed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct BuildRoutingGraph {}

impl Stage for BuildRoutingGraph {
    const NAME: &'static str = "routing-graph";
    const WRITES: &'static [Kind] = &[Kind::RoutingGraph];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Placement, Kind::Ports], optional: &[Kind::Nesting] }
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        let (graph, placement, ports) = (inputs.get::<Graph>()?, inputs.get()?, inputs.get()?);
        if inputs.optional::<Nesting>().is_some() && Model::of(inputs)?.is_nested() {
            return Ok(Output::of(terminals_only(graph, placement, ports)));
        }
        check(graph, placement, ports).map_err(StageError::Precondition)?;
        Ok(Output::of(build(graph, placement, ports, graph.nodes.len() + graph.edges.len() > SMALL)))
    }
}

/// For a nested graph, whose edges `route` hands to `connect`.
fn terminals_only(graph: &Graph, placement: &Placement, ports: &Ports) -> RoutingGraph {
    let mut grid = RoutingGraph::default();
    for (edge, anchors) in graph.edges.iter().zip(&ports.ends) {
        let ends = [0, 1].map(|end| grid.vertices.push(anchors[end].point(placement.boxes[edge.ends()[end].node])));
        grid.terminals.push(ends);
    }
    grid
}

fn check(graph: &Graph, placement: &Placement, ports: &Ports) -> Result<(), Message> {
    if let Some(pair) = meeting_pairs(&placement.boxes, 0).next() {
        let text = "the boxes of {} and {} meet; `orthopipe separate` moves them apart";
        return Err(Message::new(text, pair.map(Subject::Node)));
    }
    for (id, edge) in graph.edges.entries() {
        for (end, anchor) in edge.ends().into_iter().zip(ports.ends[id]) {
            if !(1..placement.boxes[end.node].size()[anchor.side.axis().other()]).contains(&anchor.offset) {
                let text = "the port of {} does not lie between the corners of {}";
                return Err(Message::new(text, [Subject::Edge(id), Subject::Node(end.node)]));
            }
        }
    }
    Ok(())
}

pub(crate) fn build(graph: &Graph, placement: &Placement, ports: &Ports, trimmed: bool) -> RoutingGraph {
    let Some(scene) = Scene::new(&placement.boxes).filter(|_| !graph.edges.is_empty()) else {
        return RoutingGraph::default();
    };
    let ends = graph.edges.iter().zip(&ports.ends).flat_map(|(edge, &anchors)| edge.ends().into_iter().zip(anchors));
    let stubs: Vec<_> = ends.map(|(end, anchor)| (anchor.point(placement.boxes[end.node]), anchor.side)).collect();

    let beside = channels::beside_boxes(&scene);
    let from_ports = lines::from_ports(&scene, &stubs);
    let (rings, channels) = lines::around_boxes(&scene, &beside, &from_ports);
    let grid = if trimmed {
        trim::grid(graph, &scene, &rings, &from_ports, &stubs)
    } else {
        grid::intersect(rings.iter().flatten().chain(&from_ports).copied(), &stubs)
    };
    let terminals = stubs.chunks(2).map(|ends| [ends[0], ends[1]].map(|(point, _)| grid.vertex_at(point))).collect();
    RoutingGraph { channels, vertices: grid.vertices, links: grid.links, terminals }
}
