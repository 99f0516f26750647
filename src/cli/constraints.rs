//! The file that `--constraints` names.

use std::path::Path;

use serde::Deserialize;

use super::Failure;
use super::run::read_toml;
use crate::read::NamedConstraint;

/// The name of the option, and of the key in a file.
pub(super) const CONSTRAINTS: &str = "constraints";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ConstraintsFile {
    #[serde(default)]
    constraints: Vec<NamedConstraint>,
}

pub(super) fn read(path: &Path) -> Result<Vec<NamedConstraint>, Failure> {
    read_toml(path).map(|file: ConstraintsFile| file.constraints).map_err(Failure::Failed)
}
