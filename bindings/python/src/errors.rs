//! The library's errors as the exceptions of `orthopipe.errors`.

use orthopipe::Error;
use orthopipe::write::WriteError;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

pub(crate) fn exception(error: Error) -> PyErr {
    let text = error.to_string();
    match error {
        Error::Read(cause) => {
            let (line, column) = cause.place.as_ref().map(|place| (place.line, place.column)).unzip();
            raised("InputError", (text, cause.file.clone(), line, column))
        }
        Error::Bundle { file, .. } => raised("InputError", (text, file)),
        Error::Setting(_) => bad_option(text),
        Error::Write(cause) if matches!(*cause, WriteError::Option { .. }) => bad_option(text),
        Error::Stage { stage, .. } | Error::Missing { stage, .. } => raised("StageError", (text, stage)),
        _ => raised("Error", (text,)),
    }
}

pub(crate) fn bad_option(problem: impl ToString) -> PyErr {
    raised("OptionError", (problem.to_string(),))
}

/// For artifacts from Python that do not fit.
pub(crate) fn refused_output(stage: &str, problem: &str) -> PyErr {
    raised("StageError", (format!("{stage}: {problem}"), stage.to_owned()))
}

fn raised(class: &str, arguments: impl for<'py> PyCallArgs<'py>) -> PyErr {
    Python::attach(|py| {
        let instance = py.import("orthopipe.errors").and_then(|classes| classes.call_method1(class, arguments));
        instance.map_or_else(|failure| failure, PyErr::from_value)
    })
}
