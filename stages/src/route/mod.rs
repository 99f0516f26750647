//! The `route` stage: a shortest path with the fewest bends for each edge, then the crossing reduction.
//!
//! Postcondition: each route is a shortest path of the routing graph that leaves and enters its ports at a
//! right angle, and two routes cross at most once. The paper's routing graph knows no frames, so a nested graph is
//! handed to `connect`.

mod mesh;
mod search;
#[cfg(test)]
mod tests;
mod ties;
mod traffic;
mod uncross;

use orthopipe_schemas::{
    EdgeId, IdVec, Kind, Message, Nesting, Paths, Ports, RoutingGraph, Subject, VertexId, simplify,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::Model;
use crate::{Connect, Inputs, Output, Reads, Stage, StageError};
use mesh::Mesh;
use search::Searches;
use traffic::Traffic;

/// The vertices that each edge passes.
type Walks = IdVec<EdgeId, Vec<VertexId>>;

/// Finds a shortest path for each edge, then reduces crossings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Route {}

impl Stage for Route {
    const NAME: &'static str = "route";
    const WRITES: &'static [Kind] = &[Kind::Paths];

    fn reads(&self) -> Reads {
        Reads {
            required: &[Kind::Ports, Kind::RoutingGraph],
            optional: &[Kind::Graph, Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Placement],
        }
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        if inputs.optional::<Nesting>().is_some() && Model::of(inputs)?.is_nested() {
            return Connect::default().run(inputs);
        }
        Ok(Output::of(route(inputs.get()?, inputs.get()?).map_err(StageError::Precondition)?))
    }
}

fn route(ports: &Ports, grid: &RoutingGraph) -> Result<Paths, Message> {
    let searches = Searches { mesh: Mesh::new(grid)?, ports, terminals: &grid.terminals };
    let mut walks = shortest_walks(&searches)?;
    let mut traffic = Traffic::new(&searches.mesh, &walks);
    ties::break_ties(&searches, &mut traffic, &mut walks);
    uncross::reduce(&mut traffic, &mut walks);
    Ok(Paths { routes: walks.iter().map(|walk| simplify(walk.iter().map(|&at| grid.vertices[at]))).collect() })
}

fn shortest_walks(searches: &Searches<'_>) -> Result<Walks, Message> {
    let edges: Vec<EdgeId> = searches.terminals.ids().collect();
    let found = searches.walks(&edges, None);
    let text = "the routing graph has no path between the ports of {}; `orthopipe routing-graph` builds one that has";
    found
        .into_iter()
        .zip(edges)
        .map(|(walk, edge)| walk.ok_or_else(|| Message::new(text, [Subject::Edge(edge)])))
        .collect()
}
