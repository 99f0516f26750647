//! Pipelines, and what they read.

use std::path::PathBuf;

use orthopipe::{Error, Input, Preset, Workpiece};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::bundle::Bundle;
use crate::errors::{bad_option, exception};
use crate::waiting::wait_for;

/// The content of a file, with its name.
#[pyclass(frozen, module = "orthopipe._native")]
pub(crate) struct Source(Input);

#[pymethods]
impl Source {
    #[new]
    fn new(name: String, content: &[u8]) -> Source {
        Source(Input::new(name, content))
    }

    fn with_positions(&self, positions: &Source) -> Source {
        Source(self.0.clone().with_positions(positions.0.clone()))
    }

    fn with_previous(&self, previous: &Source) -> Source {
        Source(self.0.clone().with_previous(previous.0.clone()))
    }
}

#[pyclass(frozen, module = "orthopipe._native")]
pub(crate) struct Pipeline(pub(crate) orthopipe::Pipeline);

#[pymethods]
impl Pipeline {
    #[new]
    fn new(preset: &str) -> PyResult<Pipeline> {
        wrapped(preset.parse::<Preset>().map(Into::into))
    }

    #[staticmethod]
    fn of_stages(names: Vec<String>) -> PyResult<Pipeline> {
        wrapped(orthopipe::Pipeline::of_stages(names.iter().map(String::as_str)))
    }

    fn set(&self, option: &str, json: &str) -> PyResult<Pipeline> {
        let value: Value =
            serde_json::from_str(json).map_err(|_| bad_option(format!("`{option}` cannot be {json}")))?;
        wrapped(self.0.clone().set(option, value))
    }

    fn check_options(&self) -> PyResult<()> {
        self.0.check_options().map_err(exception)
    }

    fn cache(&self, folder: PathBuf) -> Pipeline {
        Pipeline(self.0.clone().cache(folder))
    }

    fn stages(&self) -> Vec<&str> {
        self.0.stages().collect()
    }

    fn until(&self, stage: &str) -> PyResult<Pipeline> {
        wrapped(self.0.clone().until(stage))
    }

    fn after(&self, stage: &str) -> PyResult<Pipeline> {
        wrapped(self.0.clone().after(stage))
    }

    fn run(
        &self,
        py: Python<'_>,
        source: &Source,
        threads: usize,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Made> {
        let input = source.0.clone();
        self.carry_out(py, threads, progress, move |pipeline| pipeline.run(&input))
    }

    fn resume(
        &self,
        py: Python<'_>,
        bundle: &Bundle,
        threads: usize,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Made> {
        let bundle = bundle.0.clone();
        self.carry_out(py, threads, progress, move |pipeline| pipeline.resume(&bundle))
    }
}

/// The artifacts, and the warnings as JSON.
type Made = (Bundle, String);

impl Pipeline {
    fn carry_out(
        &self,
        py: Python<'_>,
        threads: usize,
        progress: Option<Bound<'_, PyAny>>,
        run: impl FnOnce(orthopipe::Pipeline) -> Result<Workpiece, Error> + Send + 'static,
    ) -> PyResult<Made> {
        let pipeline = self.0.clone();
        wait_for(py, threads, progress.as_ref(), move |caller| {
            let made = run(pipeline.cancelled_by(caller.cancel.clone()).on_progress(caller.listener()))?;
            let notices = made.notices().iter();
            let notices =
                notices.map(|said| json!({"stage": said.stage, "text": said.text, "subjects": said.subjects}));
            Ok((Bundle(made.bundle().clone()), Value::from_iter(notices).to_string()))
        })
    }
}

fn wrapped(pipeline: Result<orthopipe::Pipeline, Error>) -> PyResult<Pipeline> {
    pipeline.map(Pipeline).map_err(exception)
}
