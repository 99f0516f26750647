//! The artifacts of a run as they stand after some stage, and what the stages had to say.

use std::fmt;

use orthopipe_schemas::{Bundle, Envelope, Kind, Payload, Subject};
use orthopipe_stages::quality::{Metrics, Review};

use crate::input::bundle_of;
use crate::pipeline::check::{CHECK, measure, require_sound, review};
use crate::pipeline::inputs::{pictured, require};
use crate::read::read_drawing_artifacts;
use crate::write::{self, OutputFormat, WriteOptions};
use crate::{Diagram, Error, Input};

/// The artifacts after some stage, finished or not, and unchecked.
#[derive(Clone, Debug, Default)]
pub struct Workpiece {
    pub(crate) bundle: Bundle,
    pub(crate) notices: Vec<Notice>,
    pub(crate) look: WriteOptions,
}

/// A warning as data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// The stage that gave it; `cache` for the store.
    pub stage: String,
    /// The sentence, with elements called as the input calls them.
    pub text: String,
    /// The elements that it speaks of. Those of `import` are only in its text.
    pub subjects: Vec<Subject>,
}

impl fmt::Display for Notice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl From<Bundle> for Workpiece {
    fn from(bundle: Bundle) -> Workpiece {
        Workpiece { bundle, ..Workpiece::default() }
    }
}

impl Workpiece {
    /// The bundle in `input`, or one made of the drawing in ELK JSON that it holds, whichever tool made that.
    pub fn open(input: &Input) -> Result<Workpiece, Error> {
        let bundle = match Bundle::recognises(&input.bytes) {
            true => input.decode()?,
            false => bundle_of(&input.name, read_drawing_artifacts(&input.bytes, &input.name)?)?,
        };
        Ok(bundle.into())
    }

    /// The artifacts.
    pub fn bundle(&self) -> &Bundle {
        &self.bundle
    }

    /// What the stages ignored or could not keep to.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// The picture of the latest artifact, in `format`.
    pub fn render(&self, format: OutputFormat) -> Result<Vec<u8>, Error> {
        Ok(write::write_stage(format, &self.pictured()?, &self.look)?)
    }

    /// What the picture in `format` does not show as the input asks.
    pub fn render_warnings(&self, format: OutputFormat) -> Vec<String> {
        self.pictured().map(|artifacts| write::warnings(format, &artifacts, &self.look)).unwrap_or_default()
    }

    /// The faults and concessions of the drawing. It is an error if there is no drawing yet.
    pub fn review(&self) -> Result<Review, Error> {
        review(&self.bundle, CHECK)
    }

    /// The metrics of the drawing. It is an error if there is none yet.
    pub fn metrics(&self) -> Result<Metrics, Error> {
        measure(&self.bundle, "metrics")
    }

    /// The diagram, if there is a drawing and it has no fault.
    pub fn checked(self) -> Result<Diagram, Error> {
        require_sound(&self.bundle)?;
        self.into_diagram()
    }

    /// For a drawing that is known to be sound.
    pub(crate) fn into_diagram(self) -> Result<Diagram, Error> {
        require(&self.bundle, Kind::Annotations, "render")?;
        Ok(Diagram { warnings: self.notices.iter().map(Notice::to_string).collect(), workpiece: self })
    }

    pub(crate) fn pictured(&self) -> Result<Vec<&Payload>, Error> {
        Ok(pictured(&self.bundle)?.into_iter().map(Envelope::payload).collect())
    }
}
