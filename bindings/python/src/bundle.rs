//! The artifacts of a run.

use orthopipe::schemas::{self, Envelope, Kind};
use orthopipe::stages::quality::Fault;
use orthopipe::{Input, OutputFormat, Workpiece};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::errors::{bad_option, exception, refused_output};
use crate::pipeline::Pipeline;
use crate::waiting::wait_for;

#[pyclass(frozen, module = "orthopipe._native")]
pub(crate) struct Bundle(pub(crate) schemas::Bundle);

#[pymethods]
impl Bundle {
    /// Reads a bundle, or any tool's drawing in ELK JSON.
    #[new]
    fn new(py: Python<'_>, name: String, content: &[u8]) -> PyResult<Bundle> {
        let input = Input::new(name, content);
        wait_for(py, 1, None, move |_| Ok(Bundle(Workpiece::open(&input)?.bundle().clone())))
    }

    fn __getnewargs__(&self) -> (&'static str, Vec<u8>) {
        ("pickle", self.encode())
    }

    fn encode(&self) -> Vec<u8> {
        self.0.encode()
    }

    fn kinds(&self) -> Vec<&'static str> {
        self.0.all_current().map(|made| made.kind().name()).collect()
    }

    fn artifact(&self, py: Python<'_>, kind: &str) -> Option<String> {
        let payload = self.0.current(Kind::named(kind)?)?.payload();
        Some(py.detach(|| json!(payload).to_string()))
    }

    /// This bundle after `stage` has made the artifacts of the JSON `view`, and what was dropped for their sake.
    fn with_artifacts(&self, stage: &str, view: &str) -> PyResult<(Bundle, Vec<String>)> {
        let refused = |problem: String| refused_output(stage, &problem);
        let made = schemas::Bundle::decode_envelopes(view.as_bytes()).map_err(|error| refused(error.to_string()))?;
        let mut provenance = schemas::Provenance::default();
        provenance.stage = stage.into();
        provenance.inputs = self.0.all_current().map(|given| (given.kind().name().into(), given.hash())).collect();
        let made = made.iter().map(|made| Envelope::new(made.payload().clone(), provenance.clone())).collect();
        let bundle = self.0.with(made).map_err(|invalid| refused(invalid.to_string()))?;
        let dropped = bundle.dropped().iter().map(ToString::to_string).collect();
        Ok((Bundle(bundle), dropped))
    }

    /// The picture with the options of `look`, which has no layout stage, and its warnings.
    fn render(&self, py: Python<'_>, look: &Pipeline, format: &str) -> PyResult<(Vec<u8>, Vec<String>)> {
        let format: OutputFormat = format.parse().map_err(bad_option)?;
        let workpiece = look.0.resume(&self.0).map_err(exception)?;
        wait_for(py, 0, None, move |_| Ok((workpiece.render(format)?, workpiece.render_warnings(format))))
    }

    fn metrics(&self, py: Python<'_>) -> PyResult<String> {
        let workpiece = Workpiece::from(self.0.clone());
        wait_for(py, 0, None, move |_| Ok(json!(workpiece.metrics()?).to_string()))
    }

    fn review(&self, py: Python<'_>) -> PyResult<String> {
        let workpiece = Workpiece::from(self.0.clone());
        wait_for(py, 0, None, move |_| {
            let (review, names) = (workpiece.review()?, workpiece.bundle().get());
            let one = |Fault { kind, message, .. }: &Fault| json!({"kind": kind, "text": message.named(names), "subjects": message.subjects});
            let [faults, concessions] =
                [review.faults, review.concessions].map(|all| Value::from_iter(all.iter().map(one)));
            Ok(json!({"faults": faults, "concessions": concessions}).to_string())
        })
    }
}
