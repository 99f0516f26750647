//! The CSV file of metrics and stage times.

use std::borrow::Cow;

use orthopipe_schemas::{Graph, Nesting};
use orthopipe_stages::quality::Metrics;

use super::variants::Variant;
use crate::cli::table::{metric_values, rounded};
use crate::pipeline::check::measure;
use crate::pipeline::execute::Trace;

/// What came of one variant of one input.
pub(super) struct Row {
    name: String,
    variant: String,
    swept: Vec<(String, String)>,
    /// The size of the graph, and the metrics.
    figures: Vec<(String, String)>,
    /// For each stage, the time that it took when it last really ran.
    seconds: Vec<(String, f64)>,
    pub(super) error: String,
}

impl Row {
    pub(super) fn new(name: &str, variant: &Variant, trace: &Trace<'_>) -> Row {
        let mut figures = Vec::new();
        let imported = trace.states().next().map(|state| &state.bundle);
        if let Some(graph) = imported.and_then(|bundle| bundle.get::<Graph>()) {
            let frames = imported.and_then(|bundle| bundle.get::<Nesting>()).map_or(0, |nesting| nesting.frames.len());
            figures.extend(
                [("nodes", graph.nodes.len() - frames), ("edges", graph.edges.len())]
                    .map(|(name, count)| (name.into(), count.to_string())),
            );
            let metrics = trace.result().ok().flatten().and_then(|state| measure(&state.bundle, "metrics").ok());
            let values = metrics.iter().flat_map(metric_values);
            figures.extend(values.map(|(name, value)| (name, rounded(value))));
        }
        let finished = trace.0.iter().filter(|passage| passage.report.outcome.state().is_some());
        let seconds =
            finished.filter_map(|passage| Some((passage.step?.name.clone(), passage.report.work.as_secs_f64())));
        let (name, swept) = (name.into(), variant.swept.clone());
        Row { name, variant: variant.name(), swept, figures, seconds: seconds.collect(), error: String::new() }
    }

    fn seconds_of(&self, is_meant: impl Fn(&str) -> bool) -> String {
        let times = self.seconds.iter().filter(|(stage, _)| is_meant(stage)).map(|&(_, seconds)| seconds);
        times.reduce(|a, b| a + b).map_or_else(String::new, |seconds| format!("{seconds:.6}"))
    }
}

pub(super) fn to_csv(rows: &[Row]) -> Vec<u8> {
    let swept = distinct(rows.iter().flat_map(|row| &row.swept).map(|(option, _)| option.as_str()));
    let stages = distinct(rows.iter().flat_map(|row| &row.seconds).map(|(stage, _)| stage.as_str()));
    let metric_names = metric_values(&Metrics::default());
    let figures: Vec<_> =
        ["nodes", "edges"].into_iter().chain(metric_names.iter().map(|(name, _)| name.as_str())).collect();

    let mut head: Vec<String> = ["name", "variant"].iter().chain(&figures).map(|&name| name.into()).collect();
    head.push("seconds".into());
    head.extend(stages.iter().map(|stage| format!("seconds_{stage}")));
    head.extend(swept.iter().map(|option| format!("option_{option}")));
    head.push("error".into());
    let lines = rows.iter().map(|row| {
        let cell = |cells: &[(String, String)], name: &str| {
            cells.iter().find(|(other, _)| other == name).map(|(_, cell)| cell.clone()).unwrap_or_default()
        };
        let mut line = vec![row.name.clone(), row.variant.clone()];
        line.extend(figures.iter().map(|name| cell(&row.figures, name)));
        line.push(row.seconds_of(|_| true));
        line.extend(stages.iter().map(|&stage| row.seconds_of(|other| other == stage)));
        line.extend(swept.iter().map(|option| cell(&row.swept, option)));
        line.push(row.error.lines().next().unwrap_or_default().into());
        line
    });
    let mut writer = csv::Writer::from_writer(Vec::new());
    for line in [head].into_iter().chain(lines) {
        writer.write_record(line.iter().map(|cell| inert(cell).into_owned())).expect("the rows are equally long");
    }
    writer.into_inner().expect("memory takes any bytes")
}

/// In the order of first appearance.
fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::BTreeSet::new();
    names.filter(|&name| seen.insert(name)).collect()
}

/// The cell with an apostrophe before it if a spreadsheet would take it for a formula.
fn inert(cell: &str) -> Cow<'_, str> {
    let is_formula = cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && !cell.parse().is_ok_and(f64::is_finite) { format!("'{cell}").into() } else { cell.into() }
}
