//! What JavaScript asks for, and what it is told.

use std::cell::RefCell;

use orthopipe::write::WriteError;
use orthopipe::{Error, Input, OutputFormat, Pipeline, Preset, Workpiece};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
struct Request {
    /// The input's name.
    name: String,
    /// The output format.
    to: String,
    /// The stage whose result is shown, unchecked.
    until: Option<String>,
    settings: Settings,
}

#[derive(Clone, PartialEq, Deserialize)]
struct Settings {
    preset: String,
    /// In the order in which they are set.
    options: Vec<(String, Value)>,
}

thread_local! {
    /// Configuring a pipeline takes as long as drawing a small graph, and callers seldom change their options.
    static LAST: RefCell<Option<(Settings, Pipeline)>> = const { RefCell::new(None) };
}

/// An empty `previous` stands for none.
pub(crate) fn answer(request: &[u8], input: Vec<u8>, previous: Vec<u8>) -> Value {
    let request = serde_json::from_slice::<Request>(request).map_err(|error| Error::Setting(error.to_string()));
    request
        .and_then(|request| request.carry_out(input, previous))
        .unwrap_or_else(|error| json!({"error": described(&error)}))
}

impl Request {
    fn carry_out(self, input: Vec<u8>, previous: Vec<u8>) -> Result<Value, Error> {
        let format = self.to.parse::<OutputFormat>().map_err(|error| Error::Setting(error.to_string()))?;
        let pipeline = self.settings.pipeline()?;
        let mut input = Input::new(self.name, input);
        if !previous.is_empty() {
            input = input.with_previous(Input::new("previous", previous));
        }
        let made: Workpiece = match &self.until {
            Some(stage) => pipeline.clone().until(stage)?.run(&input)?,
            None => pipeline.draw(&input)?.into(),
        };
        let warnings = made.notices().iter().map(ToString::to_string).chain(made.render_warnings(format));
        Ok(json!({
            "text": String::from_utf8_lossy(&made.render(format)?),
            "warnings": Value::from_iter(warnings),
            "stages": Value::from_iter(pipeline.stages()),
            "metrics": made.metrics().ok(),
        }))
    }
}

impl Settings {
    fn pipeline(self) -> Result<Pipeline, Error> {
        let pipeline = match LAST.take() {
            Some((last, pipeline)) if last == self => pipeline,
            _ => {
                let preset = Pipeline::from(self.preset.parse::<Preset>()?);
                self.options.iter().try_fold(preset, |pipeline, (name, value)| pipeline.set(name, value))?
            }
        };
        LAST.set(Some((self, pipeline.clone())));
        Ok(pipeline)
    }
}

fn described(error: &Error) -> Value {
    let message = error.to_string();
    match error {
        Error::Read(cause) => {
            let (line, column) = cause.place.as_ref().map(|place| (place.line, place.column)).unzip();
            json!({"kind": "input", "message": message, "reason": cause.message, "line": line, "column": column})
        }
        Error::Bundle { .. } => json!({"kind": "input", "message": message}),
        Error::Setting(_) => json!({"kind": "option", "message": message}),
        Error::Write(cause) if matches!(**cause, WriteError::Option { .. } | WriteError::Unwritable { .. }) => {
            json!({"kind": "option", "message": message})
        }
        _ => json!({"kind": "layout", "message": message}),
    }
}
