//! The `place` stage: picks a placer and runs it.

mod force;
mod layered;
mod planar;

use orthopipe_schemas::{Artifact, Direction, Graph, Kind, Message, Paths, Placement};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::{Model, PortRules, Prices};
use crate::{Connect, Effort, Inputs, Output, Reads, Separate, Stage, StageError};

/// Positions the boxes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Place {
    /// The placer.
    pub with: Placer,
    /// Seeds the placer's random choices.
    pub seed: u64,
    /// How much to search.
    pub effort: Effort,
    /// The way in which edges flow in a layered placement, in place of the one that the input names.
    pub direction: Option<Direction>,
    /// Multiplies the price of a crossing.
    pub crossing_weight: f64,
    /// Multiplies the price of a bend.
    pub bend_weight: f64,
}

impl Default for Place {
    fn default() -> Place {
        let (with, seed, effort, direction) = Default::default();
        Place { with, seed, effort, direction, crossing_weight: 1.0, bend_weight: 1.0 }
    }
}

/// What a placer is told besides the model.
#[derive(Clone, Copy)]
struct Task {
    seed: u64,
    effort: Effort,
    prices: Prices,
}

#[cfg(test)]
fn placed(graph: &Graph, stage: Place) -> (Placement, Paths) {
    let output = stage.run(&[&graph.clone().into()].into_iter().collect()).unwrap();
    let made: Inputs<'_> = output.artifacts.iter().collect();
    (made.get::<Placement>().unwrap().clone(), made.get::<Paths>().unwrap().clone())
}

/// A way to position boxes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Placer {
    /// `layered` where a direction is asked for or ports are bound to sides; `force`, with overlaps removed,
    /// where the graph is too dense to planarise; else `planar`.
    #[default]
    Auto,
    /// Fruchterman and Reingold's forces; boxes may overlap.
    Force,
    /// Layers, with edges flowing one way; also decides routes.
    Layered,
    /// Fewest crossings, then fewest bends; also decides routes.
    Planar,
    /// The input's positions and routes.
    Given,
    /// `given` where the input has positions, else `layered`.
    GivenOrLayered,
}

impl Stage for Place {
    const NAME: &'static str = "place";
    const WRITES: &'static [Kind] = &[Kind::Placement, Kind::Paths];

    fn reads(&self) -> Reads {
        match self.with {
            Placer::Given | Placer::GivenOrLayered => Reads {
                required: &[Kind::Graph],
                optional: &[Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Placement, Kind::Paths],
            },
            _ => Reads { required: &[Kind::Graph], optional: &[Kind::Nesting, Kind::Rules, Kind::Outlines] },
        }
    }

    fn check_options(&self) -> Result<(), StageError> {
        Prices::weighted(self.crossing_weight, self.bend_weight, 1.0).map(drop)
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        let prices = Prices::weighted(self.crossing_weight, self.bend_weight, 1.0)?;
        let (graph, task) = (&Model::of(inputs)?, Task { seed: self.seed, effort: self.effort, prices });
        let direction = self.direction.or(graph.direction);
        let layered = || {
            let (layout, flow) = layered::place(graph, direction, task);
            completed(layout.into_output(Some(flow)), inputs, self)
        };
        let output = match self.with {
            Placer::Force => Output::of(force::place(graph, self.seed, self.effort)),
            Placer::Layered => layered()?,
            Placer::Auto if direction.is_some() || graph.has_own_directions() || graph.has_bound_ports() => layered()?,
            Placer::Auto if planar::is_hopeless(graph) => {
                let overlapping = force::place(graph, self.seed, self.effort).into();
                Separate::default().run(&inputs.and(&overlapping))?
            }
            Placer::Auto | Placer::Planar => planar::place(graph, task).into_output(None),
            Placer::GivenOrLayered => given(graph, inputs).map_or_else(layered, Ok)?,
            Placer::Given => given(graph, inputs).ok_or_else(|| {
                let text = "the input does not give every node a position; add `--positions FILE`, or use a \
                            preset that places boxes, such as `auto`";
                StageError::Precondition(Message::new(text, []))
            })?,
        };
        let has_flow = |payload| Placement::of(payload).is_some_and(|placement| placement.flow.is_some());
        let is_ignored = self.direction.is_some() && !graph.nodes.is_empty() && !output.artifacts.iter().any(has_flow);
        Ok(output.warning(
            is_ignored.then(|| Message::new("`direction` is ignored: only the layered placer follows it", [])),
        ))
    }
}

/// `output` with routes for the edges that the placer left out, so that `refine` can work on it.
fn completed(mut output: Output, inputs: &Inputs<'_>, place: &Place) -> Result<Output, StageError> {
    let [placement, paths] = &output.artifacts[..] else { return Ok(output) };
    if Paths::of(paths).is_some_and(|paths| paths.routes.iter().any(Vec::is_empty)) {
        let mut connect = Connect { keep: true, quiet: true, effort: place.effort, ..Connect::default() };
        connect.crossing_weight *= place.crossing_weight;
        connect.bend_weight *= place.bend_weight;
        let connected = connect.run(&inputs.and(placement).and(paths))?;
        // Where `connect` has had to move boxes too, it is left to do so in its own turn.
        if let Ok([routed]) = <[_; 1]>::try_from(connected.artifacts) {
            output.artifacts[1] = routed;
        }
    }
    Ok(output)
}

fn given(graph: &Graph, inputs: &Inputs<'_>) -> Option<Output> {
    let placement = inputs.optional::<Placement>().cloned().or_else(|| graph.nodes.is_empty().then(Placement::default));
    let mut output = Output::of(placement?);
    output.artifacts.extend(inputs.optional::<Paths>().cloned().map(Into::into));
    Some(output)
}
