//! `orthopipe diff`: where two runs part, what moved, and how the metrics changed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use clap::Args;
use orthopipe_schemas::{
    Annotations, Bundle, Drawing, Envelope, Graph, Kind, Nesting, Paths, Placement, Point, Ports, Rect, to_px,
};

use super::Failure;
use super::inspect::plain;
use super::measure::bundle_or_drawing;
use super::streams::{self, print};
use super::table::{aligned, metric_values, rounded};
use crate::pipeline::check::measure;

const MOST_LISTED: usize = 20;

/// Says at which stage two bundles first differ, what moved, and how the metrics changed
#[derive(Args)]
#[command(after_help = "\
Examples:
  orthopipe draw net.graphml -o a.bundle
  orthopipe draw net.graphml -o b.bundle --delta 20
  orthopipe diff a.bundle b.bundle")]
pub(super) struct Diff {
    /// A bundle, or a drawing in ELK JSON
    a: PathBuf,
    /// Another
    b: PathBuf,

    /// Lists every group, node and edge that changed, not only the first
    #[arg(long)]
    all: bool,
}

impl Diff {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (a, b) = (bundle_or_drawing(&streams::read(&self.a)?)?, bundle_or_drawing(&streams::read(&self.b)?)?);
        let Some(mut text) = first_difference(a.envelopes(), b.envelopes()) else {
            return print("no difference: the artifacts are identical\n");
        };
        let groups = changes("group", boxes(&a, true), boxes(&b, true), box_change);
        let nodes = changes("node", boxes(&a, false), boxes(&b, false), box_change);
        let edges = changes("edge", edges(&a), edges(&b), |before, after| edge_change(before, after));
        text += &detail_changes(&a, &b);
        let groups = (a.get::<Nesting>().is_some() || b.get::<Nesting>().is_some()).then_some(("groups", groups));
        for (heading, lines) in groups.into_iter().chain([("nodes", nodes), ("edges", edges)]) {
            let shown = if self.all { lines.len() } else { MOST_LISTED };
            text += &format!("\n{heading} changed: {}\n", lines.len());
            text.extend(lines.iter().take(shown).map(|line| format!("  {line}\n")));
            text.extend((lines.len() > shown).then(|| format!("  and {} more (see --all)\n", lines.len() - shown)));
        }
        print(text + &metric_changes(&a, &b).unwrap_or_default())
    }
}

fn first_difference(a: &[Envelope], b: &[Envelope]) -> Option<String> {
    let stage = |envelope: &Envelope| match envelope.provenance().stage.as_str() {
        "" => "the file".to_owned(),
        name => name.into(),
    };
    let Some((a, b)) = a.iter().zip(b).find(|(a, b)| (a.kind(), a.hash()) != (b.kind(), b.hash())) else {
        let (which, extra) = a.get(b.len()).map(|extra| ("A", extra)).or(b.get(a.len()).map(|extra| ("B", extra)))?;
        return Some(format!("first difference: {}, which only {which} has run\n", stage(extra)));
    };
    if (stage(a), a.kind()) != (stage(b), b.kind()) {
        return Some(format!("first difference: {} ({}) in A, {} ({}) in B\n", stage(a), a.kind(), stage(b), b.kind()));
    }
    let mut text = format!("first difference: {}, in the {}\n", stage(a), a.kind());
    let (before, after) = (&a.provenance().options, &b.provenance().options);
    for name in before.keys().chain(after.keys()).collect::<BTreeSet<_>>() {
        let [old, new] = [before, after].map(|options| options.get(name).map_or("none".into(), plain));
        text.extend((old != new).then(|| format!("  option {name}: {old} -> {new}\n")));
    }
    let edited = [("A", a), ("B", b)].into_iter().filter(|(_, envelope)| envelope.provenance().edited);
    text.extend(edited.map(|(which, _)| format!("  it was edited in {which}\n")));
    Some(text)
}

/// A line for each element that only one side has, or of which `change` has something to say.
fn changes<T>(
    element: &str,
    a: Vec<(&str, T)>,
    b: Vec<(&str, T)>,
    change: impl Fn(&T, &T) -> Option<String>,
) -> Vec<String> {
    let mut only_in_b: BTreeMap<_, _> = b.into_iter().collect();
    let mut lines = Vec::new();
    for (id, before) in a {
        let said = only_in_b.remove(id).map_or(Some("is only in A".into()), |after| change(&before, &after));
        lines.extend(said.map(|said| format!("{element} {id:?} {said}")));
    }
    lines.extend(only_in_b.keys().map(|id| format!("{element} {id:?} is only in B")));
    lines
}

/// The line that names the details in which the bundles differ, if there are any.
fn detail_changes(a: &Bundle, b: &Bundle) -> String {
    let differs = |kind: &&Kind| {
        kind.is_detail() && a.current(**kind).map(Envelope::hash) != b.current(**kind).map(Envelope::hash)
    };
    let names: Vec<_> = Kind::ALL.iter().filter(differs).map(|kind| kind.name()).collect();
    if names.is_empty() { String::new() } else { format!("\ndetails changed: {}\n", names.join(", ")) }
}

/// What is compared of a node or a group.
struct Boxed<'a> {
    text: &'a str,
    /// The id of the group that holds it.
    group: Option<&'a str>,
    /// Its latest box.
    area: Option<Rect>,
}

/// The frames of the groups, or else the other nodes, by id.
fn boxes(bundle: &Bundle, of_groups: bool) -> Vec<(&str, Boxed<'_>)> {
    let Some((graph, names)) = bundle.get::<Graph>().zip(bundle.get::<Annotations>()) else { return Vec::new() };
    let drawn = bundle.get::<Drawing>().map(|drawing| &drawing.boxes);
    let boxes = drawn.or(bundle.get::<Placement>().map(|placement| &placement.boxes));
    let framed = bundle.get::<Nesting>().map(|nesting| nesting.groups_by_frame(graph.nodes.len()));
    let listed = names.nodes.entries().filter_map(|(node, notes)| {
        let own = framed.as_ref().and_then(|framed| framed[node]).map(|group| &names.groups[group]);
        let group = graph.nodes[node].group.map(|group| &*names.groups[group].id);
        let (id, text) = own.map_or((&notes.id, &notes.text), |own| (&own.id, &own.text));
        (own.is_some() == of_groups).then(|| (&**id, Boxed { text, group, area: boxes.map(|boxes| boxes[node]) }))
    });
    listed.collect()
}

fn box_change(before: &Boxed<'_>, after: &Boxed<'_>) -> Option<String> {
    let pixels = |length| rounded(to_px(length));
    let mut said = Vec::from_iter((before.text != after.text).then(|| format!("now reads {:?}", after.text)));
    if before.group != after.group {
        said.push(after.group.map_or("is now in no group".into(), |group| format!("is now in group {group:?}")));
    }
    if let Some((old, new)) = before.area.zip(after.area) {
        let (shift, size) =
            (new.min() - old.min(), |rect: Rect| format!("{} by {}", pixels(rect.width), pixels(rect.height)));
        said.extend((old.min() != new.min()).then(|| format!("moved by ({}, {})", pixels(shift.x), pixels(shift.y))));
        said.extend((old.size() != new.size()).then(|| format!("went from {} to {}", size(old), size(new))));
    }
    (!said.is_empty()).then(|| said.join(" and "))
}

/// Each edge's id and latest route; before there are routes, its two ends.
fn edges(bundle: &Bundle) -> Vec<(&str, Vec<Point>)> {
    let drawn = bundle.get::<Drawing>().map(|drawing| &drawing.routes);
    let routes = drawn.or(bundle.get::<Paths>().map(|paths| &paths.routes));
    let ends = |edge| {
        let (ports, placement) = (bundle.get::<Ports>()?, bundle.get::<Placement>()?);
        let ends = bundle.get::<Graph>()?.edges[edge].ends();
        Some(ports.ends[edge].iter().zip(ends).map(|(anchor, end)| anchor.point(placement.boxes[end.node])).collect())
    };
    let route = |edge| routes.map(|routes| routes[edge].clone()).or_else(|| ends(edge)).unwrap_or_default();
    let edges = bundle.get::<Annotations>().into_iter().flat_map(|names| names.edges.entries());
    edges.map(|(edge, notes)| (&*notes.id, route(edge))).collect()
}

fn edge_change(before: &[Point], after: &[Point]) -> Option<String> {
    let (old, new) = (before.len().checked_sub(2)?, after.len().checked_sub(2)?);
    (before != after).then(|| if old == new { "moved".into() } else { format!("went from {old} to {new} bends") })
}

fn metric_changes(a: &Bundle, b: &Bundle) -> Option<String> {
    let values = |bundle: &Bundle| Some(metric_values(&measure(bundle, "diff").ok()?));
    let rows = values(a)?.into_iter().zip(values(b)?).map(|((name, old), (_, new))| {
        let change = match () {
            () if rounded(old) == rounded(new) => String::new(),
            () if old == 0.0 => format!("+{}", rounded(new)),
            () => format!("{:+.1}%", (new / old - 1.0) * 100.0),
        };
        vec![name, rounded(old), rounded(new), change]
    });
    let head = ["metric", "A", "B", "change"].map(String::from).into();
    Some(format!("\n{}", aligned(&Vec::from_iter([head].into_iter().chain(rows)))))
}
