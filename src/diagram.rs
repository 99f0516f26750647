//! A finished drawing, with all that it came from.

use orthopipe_schemas::{Annotations, Artifact, Bundle, Drawing, Graph, Nesting};
use orthopipe_stages::quality::{Fault, Metrics};

use crate::write::OutputFormat;
use crate::{Error, Notice, Workpiece};

const COMPLETE: &str = "a diagram is made only of a complete bundle";

/// A drawing that has passed the check, with the graph that it shows.
#[derive(Clone, Debug)]
pub struct Diagram {
    pub(crate) workpiece: Workpiece,
    pub(crate) warnings: Vec<String>,
}

impl Diagram {
    /// The content of a file in `format`.
    pub fn render(&self, format: OutputFormat) -> Result<Vec<u8>, Error> {
        self.workpiece.render(format)
    }

    /// What the file in `format` does not show as the input asks.
    pub fn render_warnings(&self, format: OutputFormat) -> Vec<String> {
        self.workpiece.render_warnings(format)
    }

    /// The boxes and routes. The box of a group's node is its frame.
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

    /// Which node is the frame of each group, if groups are drawn.
    pub fn nesting(&self) -> Option<&Nesting> {
        self.bundle().get()
    }

    /// The drawing together with the artifacts that it came from.
    pub fn bundle(&self) -> &Bundle {
        self.workpiece.bundle()
    }

    /// Crossings, bends, area and the rest.
    pub fn metrics(&self) -> Metrics {
        self.workpiece.metrics().expect(COMPLETE)
    }

    /// What the stages ignored or could not keep to.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The warnings, each with its stage and the elements that it speaks of.
    pub fn notices(&self) -> &[Notice] {
        self.workpiece.notices()
    }

    /// What was asked for and could not be granted, as the check finds it.
    pub fn concessions(&self) -> Vec<Fault> {
        self.workpiece.review().expect(COMPLETE).concessions
    }

    fn artifact<A: Artifact>(&self) -> &A {
        self.bundle().get().expect(COMPLETE)
    }
}

impl From<Diagram> for Workpiece {
    fn from(diagram: Diagram) -> Workpiece {
        diagram.workpiece
    }
}
