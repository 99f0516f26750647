//! A finished drawing, with all that it came from.

use orthopipe_schemas::{Annotations, Artifact, Bundle, Drawing, Graph};
use orthopipe_stages::quality::{Metrics, metrics};

use crate::Error;
use crate::write::{OutputFormat, WriteOptions, write};

/// A drawing that has passed the check, with the graph that it shows.
#[derive(Clone, Debug)]
pub struct Diagram {
    pub(crate) bundle: Bundle,
    pub(crate) warnings: Vec<String>,
    pub(crate) look: WriteOptions,
}

impl Diagram {
    /// The content of a file in `format`.
    pub fn render(&self, format: OutputFormat) -> Result<Vec<u8>, Error> {
        Ok(write(format, self.graph(), self.annotations(), self.drawing(), &self.look)?)
    }

    /// The boxes and routes.
    pub fn drawing(&self) -> &Drawing {
        self.artifact()
    }

    /// The structure of the input.
    pub fn graph(&self) -> &Graph {
        self.artifact()
    }

    /// The input's ids, text and colours.
    pub fn annotations(&self) -> &Annotations {
        self.artifact()
    }

    /// The drawing together with the artifacts that it came from.
    pub fn bundle(&self) -> &Bundle {
        &self.bundle
    }

    /// Crossings, bends, area and the rest.
    pub fn metrics(&self) -> Metrics {
        metrics(self.graph(), self.drawing())
    }

    /// What the stages ignored or could not keep to.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn artifact<A: Artifact>(&self) -> &A {
        self.bundle.get().expect("`Pipeline::draw` makes a diagram only of a complete bundle")
    }
}
