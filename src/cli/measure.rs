//! `orthopipe check` and `orthopipe metrics`, for our drawings and any other tool's.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::Args;
use orthopipe_schemas::{
    Annotations, Artifact, Bundle, Constraint, Constraints, Drawing, Envelope, Graph, MAX_COORD, Nesting, Placement,
    Provenance, Spacing, from_px, to_px,
};
use serde_json::{Value, json};

use super::streams::{self, print};
use super::table::{aligned, metric_values, rounded};
use super::{Failure, batch, constraints};
use crate::pipeline::check::{CHECK, measure, review};
use crate::pipeline::inputs::missing;
use crate::read::{Imported, NamedConstraint, ReadOptions, read};
use crate::{Error, Input, Workpiece};

/// Checks drawings against the guarantees, and names each offender
#[derive(Args)]
#[command(after_help = "\
Exits with 1 if there is a fault.

Examples:
  orthopipe draw net.graphml --to elk | orthopipe check
  orthopipe check other-tool.json --graph net.json --delta 12")]
pub(super) struct Check {
    /// Bundles, or drawings in ELK JSON; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    inputs: Vec<PathBuf>,

    /// The least distance in pixels between facing objects [default: the one that the drawing records, or none]
    #[arg(long, value_name = "NUMBER", value_parser = distance)]
    delta: Option<f64>,

    /// The graph that was to be drawn: all its nodes and edges must be there, and no box smaller than it asks
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,

    /// Boxes must be exactly where --graph has them
    #[arg(long, requires = "graph")]
    fixed: bool,

    /// These constraints must hold too, besides those that the drawing records and the pins of --graph
    #[arg(long, value_name = "FILE")]
    constraints: Option<PathBuf>,
}

/// Measures drawings: crossings, bends, edge length and its variance, area, aspect ratio and spacing
#[derive(Args)]
#[command(after_help = "\
Examples:
  orthopipe metrics out/*.json
  orthopipe draw net.graphml --to elk | orthopipe metrics --json")]
pub(super) struct Measure {
    /// Bundles, or drawings in ELK JSON; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    inputs: Vec<PathBuf>,

    /// Prints a JSON object for each drawing, one a line
    #[arg(long)]
    json: bool,
}

fn distance(text: &str) -> Result<f64, &'static str> {
    let in_range = |pixels: &f64| (0.0..=to_px(MAX_COORD)).contains(pixels);
    text.parse().ok().filter(in_range).ok_or("expected a number of pixels, 0 or more")
}

impl Check {
    pub(super) fn run(self) -> Result<(), Failure> {
        let asked = self.graph.as_deref().map(streams::read).transpose()?;
        let asked = asked.as_ref().map(Asked::of).transpose()?;
        if self.fixed && asked.as_ref().is_some_and(|asked| asked.flat.placement.is_none()) {
            return Err(Failure::Failed("--fixed: the graph does not give every node a position".into()));
        }
        let constraints = self.constraints.as_deref().map(constraints::read).transpose()?.unwrap_or_default();
        let (verdicts, ended) = batch::for_each(&self.inputs, |path, log| {
            let input = streams::read(path)?;
            let (bundle, mut faults) =
                constrained(drawn(&input)?, &constraints, asked.as_ref()).map_err(Failure::at(&input.name))?;
            faults.extend(self.faults(&bundle, asked.as_ref()).map_err(Failure::at(&input.name))?);
            faults.iter().for_each(|fault| log.line(format_args!("{}: {fault}", input.name)));
            match faults.len() {
                0 => Ok(format!("{}: ok\n", input.name)),
                1 => Err(Failure::Failed(format!("{}: 1 fault", input.name))),
                count => Err(Failure::Failed(format!("{}: {count} faults", input.name))),
            }
        });
        let printed = print(verdicts.concat());
        ended.and(printed)
    }

    fn faults(&self, bundle: &Bundle, asked: Option<&Asked>) -> Result<Vec<String>, Error> {
        fn part<A: Artifact>(bundle: &Bundle) -> Result<&A, Error> {
            bundle.get().ok_or_else(|| missing(bundle, A::KIND, CHECK))
        }
        let (graph, names, drawing) = (part(bundle)?, part(bundle)?, part::<Drawing>(bundle)?);
        let found = match self.delta {
            None => review(bundle, CHECK)?,
            Some(delta) => {
                let spacing = Spacing { delta: from_px(delta), constrained: false };
                let respaced = Envelope::new(Drawing { spacing, ..drawing.clone() }.into(), Provenance::default());
                review(&bundle.with(vec![respaced]).map_err(|invalid| Error::stage(CHECK, invalid))?, CHECK)?
            }
        };
        let mut faults: Vec<_> = found.faults.iter().map(|fault| fault.message.named(Some(names))).collect();
        if let Some(Asked { nested, flat }) = asked {
            let is_nested = bundle.get::<Nesting>().is_some();
            let asked = if is_nested { nested } else { flat };
            faults.extend(strays((&asked.graph, &asked.annotations), (graph, names)).filter(|_| is_nested));
            let places = asked.placement.as_ref().filter(|_| self.fixed);
            faults.extend(departures((&asked.graph, &asked.annotations, places), (graph, names, drawing)));
        }
        Ok(faults)
    }
}

/// The graph that was to be drawn. A drawing without any frame is compared with it as `--flatten` reads it.
struct Asked {
    nested: Imported,
    flat: Imported,
}

impl Asked {
    fn of(file: &Input) -> Result<Asked, Error> {
        let [nested, flat] =
            [false, true].map(|flatten| read(&file.bytes, &file.name, &ReadOptions { flatten, ..Default::default() }));
        Ok(Asked { nested: nested?, flat: flat? })
    }
}

/// `bundle` with further constraints on its drawing, and a fault for those that name no node.
fn constrained(
    bundle: Bundle,
    named: &[NamedConstraint],
    asked: Option<&Asked>,
) -> Result<(Bundle, Vec<String>), Error> {
    let asked = asked.map(|asked| (asked.nested.detail::<Constraints>(), &asked.nested.annotations));
    let has_more = !named.is_empty() || asked.as_ref().is_some_and(|(constraints, _)| constraints.has_pins());
    let Some((mut drawn, drawing)) =
        Imported::of_bundle(&bundle, CHECK).zip(bundle.get::<Drawing>()).filter(|_| has_more)
    else {
        return Ok((bundle, Vec::new()));
    };
    let mut all = drawn.detail::<Constraints>();
    let mut kept: Vec<Constraint> = all.in_force().cloned().collect();
    drawn.constrain(&ReadOptions { constraints: named.into(), ..ReadOptions::default() }, None);
    let mut more = drawn.detail::<Constraints>().asked.split_off(all.asked.len());
    let by_id: BTreeMap<_, _> = drawn.annotations.nodes.entries().map(|(node, notes)| (&notes.id, node)).collect();
    if let Some((constraints, names)) = &asked {
        more.extend(
            constraints.in_force().filter_map(|pin| pin.renamed(|&node| by_id.get(&names.nodes[node].id).copied())),
        );
    }
    more.retain(|constraint| !kept.contains(constraint));
    kept.append(&mut more);
    all.kept = Some(kept);
    let artifacts = [all.into(), drawing.clone().into()].map(|artifact| Envelope::new(artifact, Provenance::default()));
    Ok((bundle.with(artifacts.into()).map_err(|invalid| Error::stage(CHECK, invalid))?, drawn.warnings))
}

/// The nodes that are drawn in another group than the one asked for.
fn strays(asked: (&Graph, &Annotations), drawn: (&Graph, &Annotations)) -> impl Iterator<Item = String> {
    let [asked, drawn] = [asked, drawn].map(|(graph, names)| -> BTreeMap<_, _> {
        let groups = graph.nodes.iter().map(|node| node.group.map(|group| names.groups[group].id.clone()));
        names.nodes.iter().map(|node| node.id.clone()).zip(groups).collect()
    });
    let moved = asked.into_iter().filter(move |(id, group)| drawn.get(id).is_some_and(|other| other != group));
    moved.map(|(id, group)| match group {
        Some(group) => format!("node {id:?} is not in group {group:?}"),
        None => format!("node {id:?} belongs in no group"),
    })
}

/// How a drawing departs from the graph that was to be drawn. Elements are matched by id.
fn departures(
    (asked, asked_names, places): (&Graph, &Annotations, Option<&Placement>),
    (graph, names, drawing): (&Graph, &Annotations, &Drawing),
) -> Vec<String> {
    /// Other tools round their coordinates.
    const TOLERANCE: i64 = 20;
    let boxes: BTreeMap<_, _> = names.nodes.iter().map(|node| &node.id).zip(&drawing.boxes).collect();
    let nodes = asked.nodes.entries().filter_map(|(node, wish)| {
        let id = &asked_names.nodes[node].id;
        let problem = match (boxes.get(id), places.map(|places| places.boxes[node])) {
            (None, _) => "is not drawn",
            (Some(drawn), _) if (wish.size.width - drawn.width).max(wish.size.height - drawn.height) > TOLERANCE => {
                "is smaller than asked"
            }
            (Some(drawn), Some(place))
                if drawn.min().manhattan(place.min()).max(drawn.max().manhattan(place.max())) > 2 * TOLERANCE =>
            {
                "has moved or changed its size"
            }
            _ => return None,
        };
        Some(format!("node {id:?} {problem}"))
    });
    let ends_by_id = |graph: &Graph, names: &Annotations| -> BTreeMap<String, [String; 2]> {
        let ends = graph.edges.iter().map(|edge| edge.ends().map(|end| names.nodes[end.node].id.clone()));
        names.edges.iter().map(|edge| edge.id.clone()).zip(ends).collect()
    };
    let drawn_ends = ends_by_id(graph, names);
    let edges = ends_by_id(asked, asked_names).into_iter().filter_map(|(id, ends)| match drawn_ends.get(&id) {
        None => Some(format!("edge {id:?} is not drawn")),
        Some(drawn) => (*drawn != ends).then(|| format!("edge {id:?} joins other nodes")),
    });
    nodes.chain(edges).collect()
}

impl Measure {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (measured, ended) = batch::for_each(&self.inputs, |path, _| {
            let input = streams::read(path)?;
            let metrics = measure(&drawn(&input)?, "metrics").map_err(Failure::at(&input.name))?;
            Ok((input.name, metrics))
        });
        let text = match &measured[..] {
            _ if self.json => {
                let lines = measured.iter().map(|(file, metrics)| {
                    let mut object = json!(metrics);
                    if self.inputs.len() > 1 {
                        object["file"] = Value::from(file.as_str());
                    }
                    format!("{object}\n")
                });
                lines.collect()
            }
            [] => String::new(),
            [(_, metrics)] if self.inputs.len() == 1 => aligned(&Vec::from_iter(
                metric_values(metrics).into_iter().map(|(name, value)| vec![name, rounded(value)]),
            )),
            [(_, first), ..] => {
                let head = ["file".into()].into_iter().chain(metric_values(first).into_iter().map(|(name, _)| name));
                let rows = measured.iter().map(|(file, metrics)| {
                    let values = metric_values(metrics).into_iter().map(|(_, value)| rounded(value));
                    [file.clone()].into_iter().chain(values).collect()
                });
                aligned(&Vec::from_iter([head.collect()].into_iter().chain(rows)))
            }
        };
        let printed = print(text);
        ended.and(printed)
    }
}

/// The bundle in `input`, or one made of the drawing in ELK JSON that it holds.
fn drawn(input: &Input) -> Result<Bundle, Failure> {
    if Bundle::recognises(&input.bytes) {
        return streams::bundle(input);
    }
    Ok(Workpiece::open(input)?.bundle)
}

/// Likewise, with a hint for those who have passed a graph file.
pub(super) fn bundle_or_drawing(input: &Input) -> Result<Bundle, Failure> {
    const HINT: &str = "expected a bundle of artifacts or a drawing in ELK JSON; `orthopipe draw` draws a graph file";
    drawn(input).map_err(|failure| match failure {
        Failure::Failed(problem) if !Bundle::recognises(&input.bytes) => Failure::Failed(format!("{problem}\n{HINT}")),
        other => other,
    })
}
