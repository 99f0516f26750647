//! Carries details over to a graph that a stage has rewritten, perhaps without knowing of them.
//!
//! The details are taken apart field by field, so that a new field cannot be forgotten here.

mod renumbering;

use std::collections::BTreeMap;
use std::fmt;

use crate::{
    Annotations, Constraint, Constraints, Frame, Hints, Id, Kind, LabelPlace, Nesting, Outlines, Payload, RichText,
    Rules, Sequence, Styling,
};
use renumbering::Numbers;
pub(crate) use renumbering::Renumbering;

impl Kind {
    /// Whether it describes the input beyond the graph and its annotations. No stage needs a detail to be there.
    pub fn is_detail(self) -> bool {
        self.describes_input() && !matches!(self, Kind::Graph | Kind::Annotations)
    }
}

/// A detail, or a part of one, that was dropped because it no longer fits the graph or its annotations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropped {
    /// The detail's kind.
    pub kind: Kind,
    /// Whether nothing of it is left.
    pub is_whole: bool,
    /// What does not fit.
    pub problem: String,
}

impl fmt::Display for Dropped {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, part) = (self.kind, if self.is_whole { "" } else { "part of " });
        write!(formatter, "{part}the {kind} artifact no longer fits the graph and is dropped: {}", self.problem)
    }
}

/// `detail` with each element under its new number, and without those that are gone.
pub(crate) fn renumbered(detail: &Payload, new: &Renumbering) -> Result<Payload, String> {
    match detail {
        Payload::Nesting(own) => nesting(own, new).map(Payload::from),
        Payload::Rules(own) => Ok(rules(own, new).into()),
        Payload::Outlines(Outlines { shapes, end_lengths }) => {
            Ok(Outlines { shapes: rekeyed(shapes, &new.nodes), end_lengths: new.of_ends(end_lengths) }.into())
        }
        Payload::Styling(own) => Ok(styling(own, new).into()),
        Payload::Constraints(own) => Ok(constraints(own, new).into()),
        Payload::Hints(own) => Ok(hints(own, new).into()),
        _ => Err("it cannot be renumbered".into()),
    }
}

fn rekeyed<I: Id, T: Clone>(entries: &BTreeMap<I, T>, numbers: &Numbers<I>) -> BTreeMap<I, T> {
    entries.iter().filter_map(|(&id, entry)| Some((numbers[id]?, entry.clone()))).collect()
}

fn nesting(Nesting { frames }: &Nesting, new: &Renumbering) -> Result<Nesting, String> {
    let mut by_group = BTreeMap::new();
    for (group, &Frame { node, title, padding, direction }) in frames.entries() {
        let title = title.and_then(|title| new.labels[title]);
        match (new.groups[group], new.nodes[node]) {
            (Some(group), Some(node)) => drop(by_group.insert(group, Frame { node, title, padding, direction })),
            (None, None) => {}
            _ => return Err(format!("only one of group {} and its frame is left", group.0)),
        }
    }
    Ok(Nesting::new(by_group.into_values()))
}

fn rules(own: &Rules, new: &Renumbering) -> Rules {
    let Rules {
        keeps_boxes,
        keeps_sizes,
        gaps,
        padding,
        label_places,
        port_groups,
        port_pairs,
        port_standoffs,
        port_anchors,
    } = own;
    let label_places = label_places.iter().filter_map(|(&label, &place)| {
        let place = match place {
            LabelPlace::Source if new.is_on_turned_edge(label) => LabelPlace::Target,
            LabelPlace::Target if new.is_on_turned_edge(label) => LabelPlace::Source,
            same => same,
        };
        Some((new.labels[label]?, place))
    });
    let port_groups = port_groups.iter().map(|ports| Vec::from_iter(ports.iter().filter_map(|&port| new.ports[port])));
    Rules {
        keeps_boxes: *keeps_boxes,
        keeps_sizes: *keeps_sizes,
        gaps: *gaps,
        padding: *padding,
        label_places: label_places.collect(),
        port_groups: port_groups.filter(|ports| !ports.is_empty()).collect(),
        port_pairs: port_pairs.iter().filter_map(|&[a, b]| Some([new.ports[a]?, new.ports[b]?])).collect(),
        port_standoffs: rekeyed(port_standoffs, &new.ports),
        port_anchors: rekeyed(port_anchors, &new.ports),
    }
}

fn constraints(Constraints { asked, kept, sequences, links }: &Constraints, new: &Renumbering) -> Constraints {
    let list = |all: &Vec<Constraint>| all.iter().filter_map(|one| one.renamed(|&node| new.nodes[node])).collect();
    let sequence = |&Sequence { ref nodes, hub, is_firm }: &Sequence| Sequence {
        nodes: nodes.iter().filter_map(|&node| new.nodes[node]).collect(),
        hub: hub.and_then(|hub| new.nodes[hub]),
        is_firm,
    };
    Constraints {
        asked: list(asked),
        kept: kept.as_ref().map(list),
        sequences: sequences.iter().map(sequence).collect(),
        links: rekeyed(links, &new.edges),
    }
}

fn hints(Hints { boxes, routes, disturbed, is_unchanged, drawing, stability }: &Hints, new: &Renumbering) -> Hints {
    let is_unchanged = *is_unchanged && new.is_identity;
    Hints {
        boxes: rekeyed(boxes, &new.nodes),
        routes: rekeyed(routes, &new.edges),
        disturbed: disturbed.iter().filter_map(|&node| new.nodes[node]).collect(),
        is_unchanged,
        drawing: drawing.clone().filter(|_| is_unchanged),
        stability: *stability,
    }
}

fn styling(own: &Styling, new: &Renumbering) -> Styling {
    Styling {
        title: own.title.clone(),
        node_texts: rekeyed(&own.node_texts, &new.nodes),
        cell_texts: rekeyed(&own.cell_texts, &new.nodes),
        label_texts: rekeyed(&own.label_texts, &new.labels),
        arrowheads: new.of_ends(&own.arrowheads),
        images: own.images.clone(),
        node_images: rekeyed(&own.node_images, &new.nodes),
        attribute_types: own.attribute_types.clone(),
        directed: own.directed,
        directed_edges: rekeyed(&own.directed_edges, &new.edges),
        edge_parents: rekeyed(&own.edge_parents, &new.edges)
            .into_iter()
            .filter_map(|(edge, frame)| Some((edge, new.nodes[frame]?)))
            .collect(),
    }
}

/// Takes from `detail`, which fits the graph, the formatted texts that would hide other words of the annotations.
pub(crate) fn drop_stale_texts(detail: &mut Payload, notes: &Annotations) -> Option<Dropped> {
    let Payload::Styling(styling) = detail else { return None };
    // Formatted text may be wrapped otherwise.
    let says = |formatted: &RichText, text: &str| {
        let is_ink = |character: &char| !character.is_whitespace();
        formatted.to_plain().chars().filter(is_ink).eq(text.chars().filter(is_ink))
    };
    let count =
        |own: &Styling| own.node_texts.len() + own.cell_texts.len() + own.label_texts.len() + own.title.iter().len();
    let before = count(styling);
    styling.node_texts.retain(|&node, text| notes.nodes.get(node).is_some_and(|node| says(text, &node.text)));
    styling.label_texts.retain(|&label, text| notes.labels.get(label).is_some_and(|label| says(text, &label.text)));
    styling.cell_texts.retain(|&node, texts| {
        let fields = notes.nodes.get(node).map_or(&[][..], |node| &node.fields);
        texts.len() == fields.len() && texts.iter().zip(fields).all(|(text, field)| says(text, &field.text))
    });
    styling.title.take_if(|title| !says(title, &notes.title));
    let problem = format!("formatted texts whose words have changed ({})", before - count(styling));
    (count(styling) < before).then_some(Dropped { kind: Kind::Styling, is_whole: false, problem })
}
