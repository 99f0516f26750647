//! An edge with its arrowheads and labels.

use orthopipe_schemas::{Arrowhead, Coord, EdgeNotes, End, LabelOwner, LabelPlace, LineStyle, PX, Style};

use super::Reader;
use super::element::{Element, OF_EDGES};
use super::label::Names;
use super::parser::{self, Document, ROOT};
use crate::read::draft::{Draft, LabelDraft, text_style};
use crate::read::error::Parsed;

/// The largest `arrowsize`, in percent.
const LARGEST_HEAD: f64 = 1000.0;

/// The width of a line that has none but ends in an arrowhead, which Graphviz still shows.
const HAIRLINE: Coord = PX / 4;

impl Reader<'_> {
    pub(super) fn edge(&mut self, source: &parser::Edge) -> Parsed<()> {
        let Document { nodes, subgraphs, directed, .. } = self.document;
        let [tail, head] = source.ends.map(|node| &*nodes[node].name.text);
        let has_escapes = source.attributes.values().any(|value| value.text.contains("\\E"));
        let with_port = |(node, port): (&str, &str)| match source.attributes.get(port) {
            Some(port) if !port.text.is_empty() => format!("{node}:{}", port.text),
            _ => node.into(),
        };
        let whole = has_escapes.then(|| [(tail, "tailport"), (head, "headport")].map(with_port));
        let whole = whole.map(|ends| ends.join(if *directed { "->" } else { "--" })).unwrap_or_default();
        let names = [('G', &*subgraphs[ROOT].name), ('T', tail), ('H', head), ('E', &*whole)];
        let label = Element { attributes: &source.attributes, names: Names(&names) }.label_source(&mut self.draft)?;
        let names = [&names[..], &[('L', &*label)]].concat();
        let element = Element { attributes: &source.attributes, names: Names(&names) };
        element.spend(&mut self.draft)?;
        let ends = self.ends(source, element)?;
        let draft = &mut self.draft;
        let mut style = Style { fill: None, ..element.style(draft)? };
        if !self.layers.shows_edge(source) {
            style.line = Some(LineStyle::Invisible);
        }
        let heads = heads(element, *directed, draft);
        if style.line_width == Some(0) && heads.iter().flatten().any(|head| head.length() > 0) {
            style.line_width = Some(HAIRLINE);
        }
        let id = draft.unused_edge_id(&element.names.substitute(element.word("id")));
        let notes =
            EdgeNotes { id, style: style.clone(), attributes: element.others(OF_EDGES, draft), ..EdgeNotes::default() };
        let edge = draft.add_edge(ends, notes, source.at)?;
        draft.edges[edge].set_heads(heads);
        if let Some(pos) = element.get("pos") {
            draft.edges[edge].route = self.coordinates.route(pos)?;
        }
        let labels =
            if style.line == Some(LineStyle::Invisible) { Vec::new() } else { labels(element, &style, draft)? };
        labels.into_iter().try_for_each(|label| draft.add_label(LabelOwner::Edge(edge), label, source.at))
    }

    fn ends(&mut self, source: &parser::Edge, element: Element<'_>) -> Parsed<[End; 2]> {
        let ([tail, head], downstream) = (source.ends, self.rankdir.side());
        let loop_ports = element.get("tailport").zip(element.get("headport")).filter(|_| tail == head);
        // A loop keeps out of the way of the flow if it can.
        let shared =
            loop_ports.and_then(|ports| self.ports.loop_side(tail, ports.into(), downstream.turned(-1), &self.draft));
        let ends = [
            ("ltail", "tailport", [tail, head], shared.unwrap_or(downstream)),
            ("lhead", "headport", [head, tail], shared.unwrap_or(downstream.opposite())),
        ];
        let [tail, head] = ends.map(|(cluster, port, nodes, side)| match self.frame_for(element, cluster, nodes) {
            Some(node) => Ok(End { node, port: None }),
            None => self.ports.end(nodes[0], element.get(port), side, &mut self.draft),
        });
        Ok([tail?, head?])
    }
}

fn heads(edge: Element<'_>, directed: bool, draft: &mut Draft) -> [Option<Arrowhead>; 2] {
    let [at_tail, at_head] = match edge.word("dir") {
        "forward" => [false, true],
        "back" => [true, false],
        "both" => [true, true],
        "none" => [false, false],
        other => {
            if !other.is_empty() {
                draft.warn_of_value("dir", other);
            }
            [false, directed]
        }
    };
    let scale = edge.float("arrowsize", draft).unwrap_or(1.0);
    [("arrowtail", at_tail), ("arrowhead", at_head)].map(|(name, is_drawn)| {
        let known = edge.get(name).filter(|_| is_drawn).map(|value| Arrowhead::from_graphviz(value.text.trim()));
        if known == Some(None) {
            draft.warn("unknown arrowheads are drawn as the usual one", edge.word(name));
        }
        let mut head = known.flatten().unwrap_or_default();
        head.percent = (scale * 100.0).clamp(0.0, LARGEST_HEAD).round() as u16;
        is_drawn.then_some(head)
    })
}

fn labels(edge: Element<'_>, style: &Style, draft: &mut Draft) -> Parsed<Vec<LabelDraft>> {
    let middle = text_style(style);
    let end = Style {
        font_size: edge.number("labelfontsize", draft, |size| size.font_size())?.or(middle.font_size),
        text_colour: edge.colour("labelfontcolor", draft).or(middle.text_colour.clone()),
        ..middle.clone()
    };
    let kinds = [
        ("taillabel", &end, Some(LabelPlace::Source)),
        ("label", &middle, None),
        ("xlabel", &middle, None),
        ("headlabel", &end, Some(LabelPlace::Target)),
    ];
    let given = kinds.into_iter().filter(|(name, ..)| edge.get(name).is_some());
    Ok(given
        .map(|(name, style, place)| LabelDraft { place, ..LabelDraft::rich(edge.text(name, style), style.clone()) })
        .collect())
}
