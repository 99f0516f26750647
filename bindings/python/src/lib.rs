//! The native part of the Python package. Data crosses as JSON text; the package's Python code gives it its form.
#![cfg(feature = "extension")]

mod bundle;
mod errors;
mod pipeline;
mod waiting;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| orthopipe::cli::run(&arguments))
}

#[pyfunction]
fn default_store() -> Option<PathBuf> {
    orthopipe::cli::default_store()
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<bundle::Bundle>()?;
    module.add_class::<pipeline::Pipeline>()?;
    module.add_class::<pipeline::Source>()?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(default_store, module)?)
}
