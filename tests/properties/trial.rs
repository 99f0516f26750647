//! Draws one graph in one way, and says what is wrong with the result.

use std::{fmt, panic};

use orthopipe::schemas::{Gaps, PX, Placement, Rules};
use orthopipe::{Diagram, Input, Notice, OutputFormat, Pipeline, Preset};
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
    /// The remarks on its last step.
    pub(crate) fn remarks(self, graph: &Value) -> Vec<Remark> {
        match (draw(self.first, graph.to_string().into()), self.again) {
            (Ok(diagram), Some(again)) => remarks(&redraw(again, &diagram)),
            (Err(_), Some(_)) => Vec::new(),
            (first, None) => remarks(&first),
        }
    }
}

/// A failure, or a warning of the layout: a fallback that was taken, or a concession.
pub(crate) struct Remark {
    pub(crate) is_failure: bool,
    pub(crate) text: String,
}

impl Remark {
    /// Its text without names, numbers and all but its first fault, so that remarks of one kind read alike.
    pub(crate) fn kind(&self) -> String {
        let first_fault: String = self.text.lines().take(2).collect();
        let unquoted: String = first_fault.split('"').step_by(2).collect();
        let words = unquoted.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
        self.is_failure.then_some("FAILS:").into_iter().chain(words.take(24)).collect::<Vec<_>>().join(" ")
    }
}

pub(crate) fn remarks(drawn: &Result<Diagram, String>) -> Vec<Remark> {
    match drawn {
        Ok(diagram) => {
            // `hybrid2` has to route the edges of the generated graphs, and says so.
            let is_of_layout = |notice: &&Notice| {
                (notice.stage != "import" || notice.text.contains("since otherwise"))
                    && !notice.text.contains("no route")
            };
            let of_layout = diagram.notices().iter().filter(is_of_layout);
            of_layout.map(|notice| Remark { is_failure: false, text: notice.text.clone() }).collect()
        }
        Err(complaint) => vec![Remark { is_failure: true, text: complaint.clone() }],
    }
}

pub(crate) fn redraw(preset: Preset, diagram: &Diagram) -> Result<Diagram, String> {
    draw(preset, diagram.render(OutputFormat::Elk).map_err(|error| error.to_string())?)
}

/// The drawing of an ELK graph, if it has no fault and is what `preset` promises.
pub(crate) fn draw(preset: Preset, json: Vec<u8>) -> Result<Diagram, String> {
    let (pipeline, input) = (Pipeline::from(preset), Input::new("random.json", json));
    let drawn = panic::catch_unwind(panic::AssertUnwindSafe(|| pipeline.draw(&input))).map_err(|_| "it panics")?;
    let diagram = drawn.map_err(|error| error.to_string())?;
    let review = orthopipe::Workpiece::from(diagram.clone()).review().map_err(|error| error.to_string())?;
    if let Some(fault) = review.faults.first() {
        return Err(fault.message.named(Some(diagram.annotations())));
    }
    if !review.concessions.is_empty() && diagram.notices().iter().all(|notice| notice.stage != "nudge") {
        return Err(format!("no warning says that {}", review.concessions[0]));
    }
    // The last resort of `route` is a concession, which the long run lists.
    let has_moved = |stage: &str| {
        diagram.notices().iter().any(|notice| notice.stage == stage && notice.text.contains("boxes were moved"))
    };
    let (drawing, is_constrained) = (diagram.drawing(), preset == Preset::Route && !has_moved("nudge"));
    let Gaps { boxes, layers, edges, .. } = diagram.bundle().get::<Rules>().map(|rules| rules.gaps).unwrap_or_default();
    let least = [boxes, layers, edges].into_iter().flatten().fold(12 * PX, Ord::min);
    if !(least..=edges.unwrap_or(0).max(12 * PX)).contains(&drawing.spacing.delta)
        || drawing.spacing.constrained != is_constrained
    {
        return Err(format!("the spacing is {:?}", drawing.spacing));
    }
    if is_constrained && !has_moved("connect") {
        let read = pipeline.until("import").and_then(|import| import.run(&input)).map_err(|error| error.to_string())?;
        if read.bundle().get::<Placement>().is_some_and(|given| given.boxes != drawing.boxes) {
            return Err("boxes have moved".into());
        }
    }
    Ok(diagram)
}
