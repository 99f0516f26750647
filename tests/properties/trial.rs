//! Draws one graph in one way, and says what is wrong with the result.

use std::fmt;

use orthopipe::schemas::{PX, Placement};
use orthopipe::{Diagram, Input, OutputFormat, Pipeline, Preset};
use serde_json::Value;

/// The presets that start from a drawing.
pub(crate) const REDRAWING: [Preset; 3] = [Preset::Hybrid1, Preset::Hybrid2, Preset::Route];

/// A preset, and perhaps a second that is given the output of the first.
#[derive(Clone, Copy)]
pub(crate) struct Trial {
    pub(crate) first: Preset,
    pub(crate) again: Option<Preset>,
}

impl fmt::Display for Trial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.first)?;
        self.again.map_or(Ok(()), |again| write!(formatter, "-then-{again}"))
    }
}

impl Trial {
    /// What goes wrong in its last step.
    pub(crate) fn complaint(self, graph: &Value) -> Option<String> {
        match (draw(self.first, graph.to_string().into()), self.again) {
            (Ok(diagram), Some(again)) => redraw(again, &diagram).err(),
            (Err(complaint), None) => Some(complaint),
            _ => None,
        }
    }
}

pub(crate) fn redraw(preset: Preset, diagram: &Diagram) -> Result<Diagram, String> {
    draw(preset, diagram.render(OutputFormat::Elk).map_err(|error| error.to_string())?)
}

/// The drawing of an ELK graph, if it has no fault and is what `preset` promises.
pub(crate) fn draw(preset: Preset, json: Vec<u8>) -> Result<Diagram, String> {
    let (pipeline, input) = (Pipeline::from(preset), Input::new("random.json", json));
    let diagram = pipeline.draw(&input).map_err(|error| error.to_string())?;
    let review = orthopipe::Workpiece::from(diagram.clone()).review().map_err(|error| error.to_string())?;
    if let Some(fault) = review.faults.first() {
        return Err(fault.message.named(Some(diagram.annotations())));
    }
    if !review.concessions.is_empty() && diagram.warnings().is_empty() {
        return Err(format!("no warning says that {}", review.concessions[0]));
    }
    // The last resort of `route` is a concession, which the long run lists.
    let last_resort = diagram.warnings().iter().find(|warning| warning.contains("boxes were moved"));
    last_resort.into_iter().for_each(|warning| println!("{preset}: {warning}"));
    let (drawing, holds_boxes) = (diagram.drawing(), preset == Preset::Route && last_resort.is_none());
    if (drawing.spacing.delta, drawing.spacing.constrained) != (12 * PX, holds_boxes) {
        return Err(format!("the spacing is {:?}", drawing.spacing));
    }
    if holds_boxes {
        let read = pipeline.until("import").and_then(|import| import.run(&input)).map_err(|error| error.to_string())?;
        if read.bundle().get::<Placement>().is_some_and(|given| given.boxes != drawing.boxes) {
            return Err("boxes have moved".into());
        }
    }
    Ok(diagram)
}

/// `complaint` without names, numbers and all but its first fault, so that failures of one kind read alike.
pub(crate) fn kind_of(complaint: &str) -> String {
    let first_fault: String = complaint.lines().take(2).collect();
    let unquoted: String = first_fault.split('"').step_by(2).collect();
    let words = unquoted.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    words.take(24).collect::<Vec<_>>().join(" ")
}
