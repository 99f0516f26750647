//! `orthopipe inspect`: what a bundle holds.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::Args;
use orthopipe_schemas::{Bundle, Envelope, Payload, Point, Rect, Side, to_px};
use serde_json::Value;

use super::Failure;
use super::streams::{self, Sink};
use super::table::rounded;
use super::targets::protect;

/// Shows the kind, version, hash, provenance and a summary of each artifact in a bundle
#[derive(Args)]
#[command(after_help = "\
Examples:
  orthopipe import net.graphml | orthopipe place | orthopipe inspect
  orthopipe inspect placed.bundle --json | jq '.artifacts[-1].payload.boxes[0].x += 50000' | orthopipe separate")]
pub(super) struct Inspect {
    /// The bundle; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    input: PathBuf,

    /// Prints the lossless JSON view, which every stage accepts
    #[arg(long)]
    json: bool,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Inspect {
    pub(super) fn run(self) -> Result<(), Failure> {
        let sink = Sink::new(self.output.as_deref());
        protect([self.input.as_path()], &sink)?;
        let bundle = streams::bundle(&streams::read(&self.input)?)?;
        let described = || bundle.envelopes().iter().map(|envelope| describe(&bundle, envelope)).collect::<Vec<_>>();
        sink.write(if self.json { bundle.to_json() } else { described().join("\n") }.as_bytes())
    }
}

fn describe(bundle: &Bundle, envelope: &Envelope) -> String {
    let (kind, provenance) = (envelope.kind(), envelope.provenance());
    let status = match bundle.latest(kind) {
        Some(latest) if !std::ptr::eq(latest, envelope) => " (replaced below)",
        _ if envelope.is_outdated() => " (outdated)",
        _ => "",
    };
    let edited = if provenance.edited { ", then edited" } else { "" };
    let inputs: Vec<_> = provenance.inputs.iter().map(|(name, hash)| format!("{name} {hash:.12}")).collect();
    let lines = [
        ("hash", envelope.hash().to_string()),
        ("stage", format!("{}{edited}", provenance.stage)),
        ("options", options(&provenance.options)),
        ("inputs", inputs.join(", ")),
        ("summary", summary(envelope.payload())),
    ];
    let lines = lines.iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| format!("  {name:<8} {text}\n"));
    format!("{kind}, version {}{status}\n{}", kind.version(), lines.collect::<String>())
}

/// The options that are set, as `name=value`.
pub(super) fn options(options: &BTreeMap<String, Value>) -> String {
    let set = options.iter().filter(|(_, value)| !value.is_null());
    set.map(|(name, value)| format!("{name}={}", plain(value))).collect::<Vec<_>>().join(" ")
}

/// A value as it is typed on the command line.
pub(super) fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), Into::into)
}

fn summary(payload: &Payload) -> String {
    let extent = |bounds: Option<Rect>| {
        let bounds = bounds.unwrap_or_default();
        format!("{} by {} px", rounded(to_px(bounds.width)), rounded(to_px(bounds.height)))
    };
    let bends = |routes: &[Vec<Point>]| routes.iter().map(|route| route.len().saturating_sub(2)).sum::<usize>();
    match payload {
        Payload::Graph(graph) => {
            let (nodes, edges, ports) = (graph.nodes.len(), graph.edges.len(), graph.ports.len());
            let groups =
                if graph.groups.is_empty() { String::new() } else { format!(", {} groups", graph.groups.len()) };
            format!("{nodes} nodes, {edges} edges, {ports} ports, {} labels{groups}", graph.labels.len())
        }
        Payload::Annotations(notes) => {
            format!("{} nodes with text", notes.nodes.iter().filter(|node| !node.text.is_empty()).count())
        }
        Payload::Placement(placement) => {
            format!("{} boxes in {}", placement.boxes.len(), extent(Rect::around(placement.boxes.iter().copied())))
        }
        Payload::Ports(ports) => {
            let on = |side| ports.ends.iter().flatten().filter(|anchor| anchor.side == side).count();
            let [north, east, south, west] = Side::ALL.map(on);
            format!("edge ends: {north} north, {east} east, {south} south, {west} west")
        }
        Payload::RoutingGraph(grid) => {
            format!("{} channels, {} vertices, {} links", grid.channels.len(), grid.vertices.len(), grid.links.len())
        }
        Payload::Paths(paths) => format!("{} routes with {} bends", paths.routes.len(), bends(&paths.routes)),
        Payload::Orders(orders) => format!("ranks of {} segments", orders.ranks.iter().map(Vec::len).sum::<usize>()),
        Payload::Drawing(drawing) => {
            let (boxes, routes, bends) = (drawing.boxes.len(), drawing.routes.len(), bends(&drawing.routes));
            format!("{boxes} boxes and {routes} routes with {bends} bends in {}", extent(drawing.bounds()))
        }
        Payload::Nesting(nesting) => {
            let titled = nesting.frames.iter().filter(|frame| frame.title.is_some()).count();
            let directed = nesting.frames.iter().filter(|frame| frame.direction.is_some()).count();
            format!("{} nodes are frames, {titled} with a title, {directed} with a direction", nesting.frames.len())
        }
        other => stated(other),
    }
}

/// The fields of a detail that say anything, such as `keeps_boxes, port_pairs (2)`.
fn stated(detail: &Payload) -> String {
    fn says_anything(value: &Value) -> bool {
        match value {
            Value::Null | Value::Bool(false) => false,
            Value::Array(items) => items.iter().any(says_anything),
            Value::Object(fields) => fields.values().any(says_anything),
            _ => true,
        }
    }
    let Ok(Value::Object(fields)) = serde_json::to_value(detail) else { return String::new() };
    let said = fields.iter().filter(|(_, value)| says_anything(value)).map(|(name, value)| match value {
        Value::Array(items) => format!("{name} ({})", items.len()),
        Value::Object(entries) => format!("{name} ({})", entries.values().filter(|value| says_anything(value)).count()),
        _ => name.clone(),
    });
    said.collect::<Vec<_>>().join(", ")
}
