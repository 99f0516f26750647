//! The `place` stage: picks a placer and runs it.

mod force;
mod layered;
mod planar;
mod steered;

use orthopipe_schemas::{Constraints, Direction, Graph, Hints, IdVec, Kind, Message, Paths, Placement, to_px};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::{Layout, Model, PortRules, Prices};
use crate::separate::separate_nested;
use crate::support::within;
use crate::{Connect, Effort, Inputs, Output, Reads, Stage, StageError};
use layered::View;
use steered::{Steered, usable_hints};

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
    /// Multiplies the price of moving a box from where the previous drawing has it; 0 draws afresh.
    pub stability: f64,
}

impl Default for Place {
    fn default() -> Place {
        let (with, seed, effort, direction) = Default::default();
        Place { with, seed, effort, direction, crossing_weight: 1.0, bend_weight: 1.0, stability: 1.0 }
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
        const OPTIONAL: &[Kind] =
            &[Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Constraints, Kind::Hints, Kind::Placement, Kind::Paths];
        let takes_given = matches!(self.with, Placer::Given | Placer::GivenOrLayered);
        Reads { required: &[Kind::Graph], optional: &OPTIONAL[..OPTIONAL.len() - if takes_given { 0 } else { 2 }] }
    }

    fn check_options(&self) -> Result<(), StageError> {
        within("stability", self.stability, 0.0..=100.0)?;
        Prices::weighted(self.crossing_weight, self.bend_weight, 1.0).map(drop)
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        self.check_options()?;
        let prices = Prices::weighted(self.crossing_weight, self.bend_weight, 1.0)?;
        let (model, task) = (Model::of(inputs)?, Task { seed: self.seed, effort: self.effort, prices });
        let method = self.method(&model, inputs)?;
        let (model, warnings) = self.steering(model, &method);
        let is_ignored = self.direction.is_some() && !model.nodes.is_empty() && method.flow().is_none();
        let ignored =
            is_ignored.then(|| Message::new("`direction` is ignored: only the layered placer follows it", []));
        let is_steered = model.is_steered() && self.with != Placer::Given;
        let mut output = match method {
            _ if is_steered => self.steered(&model, method, task, inputs)?,
            Method::Given(placement, paths) => paths.into_iter().fold(Output::of(placement), Output::and),
            Method::Force => Output::of(force::place(&model, self.seed, self.effort)),
            Method::Spread => Output::of(Placement { boxes: method.lay_out(&model, task).boxes, flow: None }),
            Method::Planar => method.lay_out(&model, task).into_output(None),
            Method::Layered(view) => {
                let layout = method.lay_out(&model, task);
                let is_routed = layout.routes.iter().all(|route| !route.is_empty());
                let output = layout.into_output(Some(view.flow));
                if is_routed { output } else { self.completed(output, inputs, 1.0, self.effort)? }
            }
        };
        if !is_steered {
            output = settled(output, inputs, model.all_constraints().clone(), model.hints().clone());
        }
        Ok(output.warning(warnings).warning(ignored))
    }
}

/// With more nodes, rerouting after an edit would take most of the time, and `refine` mends the same.
const LARGE_EDIT: usize = 400;

/// How the boxes get their first positions.
enum Method {
    Given(Placement, Option<Paths>),
    Force,
    /// Forces, with the overlaps removed.
    Spread,
    Planar,
    Layered(View),
}

impl Method {
    fn flow(&self) -> Option<Direction> {
        match self {
            Method::Given(placement, _) => placement.flow,
            Method::Layered(view) => Some(view.flow),
            _ => None,
        }
    }

    fn lay_out(&self, model: &Model, task: Task) -> Layout {
        let no_routes = || IdVec::filled(Vec::new(), model.edges.len());
        let free = || model.clone().steered(Constraints::default(), Hints::default());
        match self {
            Method::Given(placement, paths) => Layout {
                boxes: placement.boxes.clone(),
                routes: paths.clone().map_or_else(no_routes, |paths| paths.routes),
            },
            Method::Force | Method::Spread => {
                let mut boxes = force::place(&free(), task.seed, task.effort).boxes;
                separate_nested(model, &mut boxes);
                Layout { boxes, routes: no_routes() }
            }
            Method::Planar => planar::place(&free(), task),
            Method::Layered(view) => layered::place(model, *view, task),
        }
    }
}

impl Place {
    fn method(&self, model: &Model, inputs: &Inputs<'_>) -> Result<Method, StageError> {
        let direction = self.direction.or(model.direction);
        let layered = || Method::Layered(View::new(model, direction));
        Ok(match self.with {
            Placer::Force => Method::Force,
            Placer::Layered => layered(),
            Placer::Auto if direction.is_some() || model.has_own_directions() || model.has_bound_ports() => layered(),
            Placer::Auto if planar::is_hopeless(model) => Method::Spread,
            Placer::Auto | Placer::Planar => Method::Planar,
            Placer::GivenOrLayered => given(model, inputs).unwrap_or_else(layered),
            Placer::Given => given(model, inputs).ok_or_else(|| {
                let text = "the input does not give every node a position; give them there or by `--positions FILE`, \
                            or use a preset that places boxes, such as `auto`";
                StageError::Precondition(Message::new(text, []))
            })?,
        })
    }

    /// `model` with the constraints and hints that `method` can follow, and warnings of the others.
    fn steering(&self, model: Model, method: &Method) -> (Model, Vec<Message>) {
        let (mut constraints, mut warnings) = (model.all_constraints().clone(), Vec::new());
        let kept = constraints.kept.insert(model.constraints_under(method.flow()));
        if method.flow().is_none() && (kept.len() < constraints.asked.len() || model.has_wishes()) {
            let text = "ranks, the order of siblings and the spans and weights of edges are ignored: only the layered \
                        placer follows them";
            warnings.push(Message::new(text, []));
        }
        let hints = model.hints().clone();
        let model = model.steered(constraints.clone(), hints);
        let hints = match method {
            _ if !model.has_hints() || self.stability == 0.0 => Ok(Hints::default()),
            Method::Given(..) => Err(Message::new("the previous drawing is ignored: the input has positions", [])),
            Method::Layered(view) => usable_hints(&model, view.is_asked_for.then_some(view.flow)),
            _ => usable_hints(&model, None),
        };
        let mut hints = hints.map_err(|warning| warnings.push(warning)).unwrap_or_default();
        hints.stability = (self.stability * 100.0).round() as u32;
        (model.steered(constraints, hints), warnings)
    }

    fn steered(&self, model: &Model, method: Method, task: Task, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        let flow = method.flow();
        let mut steered = match method {
            Method::Given(..) => Steered::adjust(model, method.lay_out(model, task)),
            _ => Steered::place(model, flow, task.prices, |part| method.lay_out(part, task)),
        };
        let (constraints, hints) = (steered.constraints(model), steered.hints(model));
        let mut layout = std::mem::take(&mut steered.layout);
        let output = match method {
            Method::Given(_, None) | Method::Force | Method::Spread if !model.has_hints() => {
                Output::of(Placement { boxes: layout.boxes, flow })
            }
            Method::Given(..) => layout.into_output(flow),
            _ => {
                layout.straighten_level_edges(&model.clone().steered(constraints.clone(), Hints::default()));
                // No placer has had a say in these routes, so they get a placer's price for a crossing.
                let caution = to_px(Prices::USUAL.crossing) / Connect::default().crossing_weight;
                let is_hurried = model.has_hints() && model.nodes.len() > LARGE_EDIT && self.effort == Effort::Normal;
                let effort = if is_hurried { Effort::Fast } else { self.effort };
                self.completed(layout.into_output(flow), inputs, caution, effort)?
            }
        };
        Ok(settled(output, inputs, constraints, hints).warning(steered.warnings()))
    }

    /// `output` with routes for the edges that have no sound one, so that `refine` can work on it. `caution` multiplies
    /// the price that `connect` has for a crossing.
    fn completed(
        &self,
        mut output: Output,
        inputs: &Inputs<'_>,
        caution: f64,
        effort: Effort,
    ) -> Result<Output, StageError> {
        let [placement, paths] = &output.artifacts[..] else { return Ok(output) };
        let mut connect = Connect { keep: true, quiet: true, effort, ..Connect::default() };
        connect.crossing_weight = (connect.crossing_weight * self.crossing_weight * caution).min(Connect::MOST_WEIGHT);
        connect.bend_weight *= self.bend_weight;
        let connected = connect.run(&inputs.and(placement).and(paths))?;
        // Where `connect` has had to move boxes too, it is left to do so in its own turn.
        if let Ok([routed]) = <[_; 1]>::try_from(connected.artifacts) {
            output.artifacts[1] = routed;
        }
        Ok(output)
    }
}

/// `output` with the constraints and hints that the later stages are to follow, where the input has any.
fn settled(mut output: Output, inputs: &Inputs<'_>, constraints: Constraints, hints: Hints) -> Output {
    output.artifacts.extend(inputs.optional::<Constraints>().map(|_| constraints.into()));
    output.artifacts.extend(inputs.optional::<Hints>().map(|_| hints.into()));
    output
}

fn given(graph: &Graph, inputs: &Inputs<'_>) -> Option<Method> {
    let placement = inputs.optional::<Placement>().cloned().or_else(|| graph.nodes.is_empty().then(Placement::default));
    Some(Method::Given(placement?, inputs.optional().cloned()))
}
