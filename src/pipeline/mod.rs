//! Wires stages into pipelines and runs them through the scheduler.

pub(crate) mod check;
pub(crate) mod entry;
pub(crate) mod execute;
mod fallback;
mod fixed;
pub(crate) mod inputs;
mod job;
pub(crate) mod options;
mod outside;
mod presets;
pub(crate) mod prices;
pub(crate) mod registry;
mod running;
pub(crate) mod step;

use std::path::PathBuf;

use orthopipe_schemas::Bundle;
use orthopipe_stages::{Cancel, Stage};
use serde::Serialize;
use serde_json::Value;

use crate::error::unknown;
use crate::read::{self, ReadOptions};
use crate::write::WriteOptions;
use crate::{Error, Input};
pub use presets::Preset;
use registry::{Declaration, IMPORT, RENDER, STAGES};
use running::Listener;
pub use running::Progress;
use step::{Step, Work};

/// A list of stages with their options, from `import` to `render`.
///
/// ```
/// use orthopipe::{Input, Pipeline, Preset, schemas::PX};
///
/// let pipeline = Pipeline::from(Preset::Force).set("delta", 20)?.set("place.seed", 7)?;
/// let diagram = pipeline.draw(&Input::new("pairs.csv", "a,b\nb,c\nc,a\n"))?;
/// assert_eq!(diagram.drawing().spacing.delta, 20 * PX);
/// # Ok::<(), orthopipe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pipeline {
    /// From `import` to the last stage before `render`.
    pub(crate) steps: Vec<Step>,
    pub(crate) render: Step,
    cache: Option<PathBuf>,
    listener: Option<Listener>,
    cancel: Option<Cancel>,
}

impl Default for Pipeline {
    fn default() -> Pipeline {
        Preset::default().into()
    }
}

impl Pipeline {
    /// Sets an option, such as `"delta"`, in every stage that has it, or, such as `"place.seed"`, in one.
    ///
    /// The names and values are those of the command line. It is an error if no stage has the option.
    /// `"crossing-weight"` and `"bend-weight"` multiply each stage's own price; `"connect.bend-weight"` is in pixels.
    pub fn set(mut self, option: &str, value: impl Serialize) -> Result<Pipeline, Error> {
        let value = serde_json::to_value(value).map_err(|error| Error::Setting(error.to_string()))?;
        match self.set_where_present(option, &value)? {
            true => Ok(self),
            false => Err(Error::Setting(format!("no stage of this pipeline has the option `{option}`"))),
        }
    }

    /// Puts `stage` in the place of the one called `name`.
    ///
    /// A stage of your own is never cached, since its code is unknown; the stages around it are.
    ///
    /// ```
    /// use orthopipe::schemas::{Graph, Kind, PX, Placement, Point, Rect};
    /// use orthopipe::stages::{Inputs, Output, Reads, Stage, StageError};
    /// use orthopipe::{Input, Pipeline, Preset};
    ///
    /// /// Puts the boxes in a row.
    /// #[derive(Default, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
    /// struct Row {}
    ///
    /// impl Stage for Row {
    ///     const NAME: &'static str = "row";
    ///     const WRITES: &'static [Kind] = &[Kind::Placement];
    ///
    ///     fn reads(&self) -> Reads {
    ///         Reads::all(&[Kind::Graph])
    ///     }
    ///
    ///     fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
    ///         let nodes = inputs.get::<Graph>()?.nodes.iter().zip(0..);
    ///         let boxes = nodes.map(|(node, at)| Rect::new(Point::new(at * 200 * PX, 0), node.size)).collect();
    ///         Ok(Output::of(Placement { boxes, flow: None }))
    ///     }
    /// }
    ///
    /// let pipeline = Pipeline::from(Preset::Route).replace("place", Row {})?;
    /// let diagram = pipeline.draw(&Input::new("net.dot", "graph { a -- b -- c -- a }"))?;
    /// let lefts: Vec<_> = diagram.drawing().boxes.iter().map(|drawn| drawn.x / PX).collect();
    /// assert_eq!(lefts, [0, 200, 400]);
    /// # Ok::<(), orthopipe::Error>(())
    /// ```
    pub fn replace(mut self, name: &str, stage: impl Stage) -> Result<Pipeline, Error> {
        self.replace_step(name, Step::of(stage)?)?;
        Ok(self)
    }

    /// Adds `stage` behind the one called `name`.
    pub fn insert_after(mut self, name: &str, stage: impl Stage) -> Result<Pipeline, Error> {
        self.steps.insert(self.position(name)? + 1, Step::of(stage)?);
        Ok(self)
    }

    /// Keeps results in the store in `folder`, and takes them from there. Without this, no file is touched.
    pub fn cache(self, folder: impl Into<PathBuf>) -> Pipeline {
        Pipeline { cache: Some(folder.into()), ..self }
    }

    /// The pipeline of the stages called `names`, each with the defaults that it has as a command.
    pub fn of_stages<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<Pipeline, Error> {
        let steps = names.into_iter().map(|name| Step::new(Declaration::named(name)?));
        Pipeline::of_steps(steps.collect::<Result<_, _>>()?)
    }

    /// The names of the stages, from `import` to the last before `render`.
    pub fn stages(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.steps.iter().map(|step| step.name.as_str())
    }

    /// Leaves out the stages behind the one called `name`.
    pub fn until(mut self, name: &str) -> Result<Pipeline, Error> {
        self.steps.truncate(self.position(name)? + 1);
        Ok(self)
    }

    /// Leaves out the layout stages up to the one called `name`, and that one, so as to [resume](Pipeline::resume).
    pub fn after(mut self, name: &str) -> Result<Pipeline, Error> {
        self.steps.drain(1..=self.position(name)?);
        Ok(self)
    }

    /// For each graph of `input`, the value of the option `graph` that picks it.
    pub fn graphs(&self, input: &Input) -> Result<Vec<String>, Error> {
        if Bundle::recognises(&input.bytes) {
            return Ok(vec!["1".into()]);
        }
        Ok(read::graphs(&input.bytes, &input.name, &self.reading())?)
    }

    /// Fails if an option of any stage is out of range. Every run begins with this.
    pub fn check_options(&self) -> Result<(), Error> {
        self.steps.iter().chain([&self.render]).try_for_each(Step::check_options)
    }

    /// The pipeline of `steps`, to which `import` and `render` are added where they are not listed.
    pub(crate) fn of_steps(mut steps: Vec<Step>) -> Result<Pipeline, Error> {
        let render = steps.pop_if(|step| matches!(step.work, Work::Render(_))).map_or_else(|| Step::new(RENDER), Ok)?;
        if !steps.first().is_some_and(|step| matches!(step.work, Work::Import(_))) {
            steps.insert(0, Step::new(IMPORT)?);
        }
        if steps[1..].iter().any(|step| matches!(step.work, Work::Import(_) | Work::Render(_))) {
            return Err(Error::Setting("`import` can only be the first stage, and `render` only the last".into()));
        }
        Ok(Pipeline { steps, render, cache: None, listener: None, cancel: None })
    }

    pub(crate) fn reading(&self) -> ReadOptions {
        if let Work::Import(options) = &self.steps[0].work { options.clone() } else { ReadOptions::default() }
    }

    pub(crate) fn look(&self) -> WriteOptions {
        if let Work::Render(options) = &self.render.work { options.clone() } else { WriteOptions::default() }
    }

    /// The position in `steps` of the last stage called `name`.
    pub(crate) fn position(&self, name: &str) -> Result<usize, Error> {
        let names = || self.stages();
        names().rposition(|other| other == name).ok_or_else(|| {
            Error::Setting(match STAGES.iter().any(|stage| stage.name == name) {
                true => format!("`{name}` is not among the stages here: {}", names().collect::<Vec<_>>().join(", ")),
                false => unknown("stage", name, names()),
            })
        })
    }

    pub(crate) fn replace_step(&mut self, name: &str, step: Step) -> Result<(), Error> {
        let position = self.position(name)?;
        if position == 0 || matches!(step.work, Work::Import(_) | Work::Render(_)) {
            return Err(Error::Setting("only the stages between `import` and `render` can be replaced".into()));
        }
        self.steps[position] = step;
        Ok(())
    }

    /// Sets `OPTION` or `STAGE.OPTION`. Returns whether this pipeline has it; it is an error if none could.
    pub(crate) fn set_where_present(&mut self, key: &str, value: &Value) -> Result<bool, Error> {
        let (stage, option) = key.split_once('.').map_or((None, key), |(stage, option)| (Some(stage), option));
        let is_meant = |name: &str| stage.is_none_or(|stage| stage == name);
        let mut is_set = false;
        for step in self.steps.iter_mut().chain([&mut self.render]).filter(|step| is_meant(&step.name)) {
            let shared = step.declaration.filter(|_| stage.is_none()).map(|own| prices::shared(&own, option, value));
            is_set |= step.set(option, shared.as_ref().unwrap_or(value))?;
        }
        if is_set {
            return Ok(true);
        }
        let declared = || self.steps.iter().filter_map(|step| step.declaration).chain(STAGES.iter().copied());
        if let Some(stage) = stage.filter(|_| !declared().any(|declared| is_meant(declared.name))) {
            return Err(Error::Setting(unknown("stage", stage, declared().map(|declared| declared.name))));
        }
        let specs: Vec<_> = declared().filter(|stage| is_meant(stage.name)).flat_map(|stage| stage.options()).collect();
        match specs.iter().any(|spec| spec.name == option) {
            true => Ok(false),
            false => Err(Error::Setting(unknown("option", option, specs.iter().map(|spec| spec.name.as_str())))),
        }
    }
}
