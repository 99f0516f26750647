//! Fills the draft from a chart.

use orthopipe_schemas::{
    Align, ArrowSymbol, Arrowhead, Axis, Dialect, EdgeNotes, End, Form, GroupId, LabelOwner, LineStyle, Link, NodeId,
    PX, RichText, Shape, Size, Style,
};

use super::chart::{Chart, Connection, Vertex};
use super::links::Stroke;
use super::looks::Look;
use crate::read::colour::TRANSPARENT;
use crate::read::draft::{Draft, LabelDraft, NodeDraft, text_style};
use crate::read::error::Parsed;
use crate::read::limits;

/// What `@{ }` may say of a node or a subgraph besides its shape and label.
const FOLLOWED_DATA: &[&str] = &["labelType", "img", "w", "h", "pos", "form", "constraint", "view"];

/// The most ranks that Mermaid lets a link span.
const LONGEST_LINK: usize = 10;

pub(super) fn fill(chart: &Chart<'_>, draft: &mut Draft) -> Parsed<()> {
    let vertices = || chart.vertices.iter().enumerate();
    for (index, vertex) in vertices() {
        limits::nesting(chart.outwards(index).take(limits::MAX_NESTING + 2).count() - 1, vertex.at)?;
    }
    // A subgraph that is collapsed is a node, and stands in for all that it holds.
    let is_collapsed = |&index: &usize| {
        let Vertex { subgraph, data, .. } = &chart.vertices[index];
        subgraph.is_some() && data.get("view").is_some_and(|view| view == "collapsed")
    };
    let stand_ins: Vec<usize> =
        vertices().map(|(index, _)| chart.outwards(index).filter(is_collapsed).last().unwrap_or(index)).collect();
    let shown = vertices().map(|(index, _)| index).filter(|&index| stand_ins[index] == index);
    let (mut frames, boxes): (Vec<usize>, Vec<usize>) =
        shown.clone().partition(|index| chart.vertices[*index].subgraph.is_some() && !is_collapsed(index));
    frames.sort_by_key(|&index| chart.vertices[index].subgraph.as_ref().map(|subgraph| subgraph.at));
    let groups = add_groups(chart, &frames, draft);
    let in_order = match draft.options.flatten {
        true => shown.filter(|&index| groups[index].is_none() || chart.vertices[index].is_mentioned).collect(),
        false => [boxes, frames].concat(),
    };
    let mut nodes = vec![NodeId(0); chart.vertices.len()];
    for index in in_order {
        let vertex = &chart.vertices[index];
        let node = node(vertex, vertex.parent.and_then(|parent| groups[parent]), chart, draft)?;
        nodes[index] = draft.add_node(node)?;
        groups[index].into_iter().for_each(|group| draft.groups[group].frame = Some(nodes[index]));
    }
    for (number, connection) in chart.edges.iter().enumerate() {
        let ends = connection.ends.map(|end| stand_ins[end]);
        if ends[0] != ends[1] || ends == connection.ends {
            add_edge(connection, number, ends.map(|end| End { node: nodes[end], port: None }), chart, draft)?;
        }
    }
    Ok(())
}

/// Makes a group of each of `subgraphs`, and returns that of each vertex.
fn add_groups(chart: &Chart<'_>, subgraphs: &[usize], draft: &mut Draft) -> Vec<Option<GroupId>> {
    let mut groups = vec![None; chart.vertices.len()];
    for &index in subgraphs {
        let Vertex { id, subgraph: Some(subgraph), .. } = &chart.vertices[index] else { continue };
        let title = subgraph.title.shown(&mut Look::default().flow(), draft).to_plain();
        let group = draft.add_group(None, id, &title);
        (draft.groups[group].direction, groups[index]) = (subgraph.direction, Some(group));
    }
    for (&index, group) in subgraphs.iter().zip(draft.groups.iter_mut()) {
        group.parent = chart.vertices[index].parent.and_then(|parent| groups[parent]);
    }
    groups
}

fn node(vertex: &Vertex, group: Option<GroupId>, chart: &Chart<'_>, draft: &mut Draft) -> Parsed<NodeDraft> {
    let mut node = NodeDraft { group, ..NodeDraft::named(&vertex.id, vertex.at) };
    let mut look = Look::default();
    if vertex.subgraph.is_none() {
        apply_shape(&mut node, &mut look.style, vertex, draft);
        if !vertex.is_mentioned {
            draft.warn("`style` makes a node of an id that no other statement has", &vertex.id);
        }
    }
    look.apply_classes(
        if vertex.subgraph.is_some() { &[] } else { &["default", "node"] },
        &vertex.id,
        chart,
        draft,
        vertex.at,
    )?;
    look.apply(&vertex.css, draft, vertex.at)?;
    let (mut flow, datum) = (look.flow(), |key: &str| vertex.data.get(key).map(String::as_str));
    let mut text = match vertex.subgraph.as_ref().map(|subgraph| &subgraph.title).or(vertex.label.as_ref()) {
        _ if node.shape.is_some_and(|shape| !shape.holds_text()) => RichText::default(),
        Some(label) => label.shown(&mut flow, draft),
        None => {
            flow.push_lines(&html_escape::encode_text(&vertex.id));
            flow.finish()
        }
    };
    let given = datum("img").map(|source| (source.to_owned(), ["w", "h"].map(|key| datum(key)?.parse().ok())));
    for (source, size) in given.into_iter().chain(flow.images) {
        match node.image {
            None if vertex.subgraph.is_none() => node.image = draft.image(&source, size, vertex.at)?,
            _ => draft.warn("a node shows only its first image, and a group none", &source),
        }
    }
    if node.image.is_some() && datum("pos") == Some("t") {
        text.vertical = Align::Start;
    }
    node.set_text(if node.image.is_some() && vertex.label.is_none() { RichText::default() } else { text });
    for key in vertex.data.keys().filter(|key| !FOLLOWED_DATA.contains(&key.as_str())) {
        draft.warn("these keys of `@{ }` are ignored", key);
    }
    node.notes.style = Style { url: vertex.url.clone(), tooltip: vertex.tooltip.clone(), ..look.style };
    Ok(node)
}

fn apply_shape(node: &mut NodeDraft, style: &mut Style, vertex: &Vertex, draft: &mut Draft) {
    let name = vertex.data.get("form").filter(|_| vertex.shape.is_empty()).unwrap_or(&vertex.shape).as_str();
    node.shape = Shape::named(Dialect::Mermaid, name);
    match name {
        "rounded" | "event" => style.rounded = true,
        "text" => (style.stroke, style.fill) = (Some(TRANSPARENT.into()), Some(TRANSPARENT.into())),
        _ if node.shape.is_none() && !name.is_empty() => draft.warn("these shapes are drawn as boxes", name),
        _ => {}
    }
    // A bar lies across the flow.
    if let Some(bar) = node.shape.filter(|shape| shape.form == Form::Bar)
        && draft.direction_in(node.group).is_some_and(|flow| flow.side().axis() == Axis::X)
    {
        let Size { width, height } = bar.size_for(Size::default());
        (node.extent, node.grows) = ([Some(height), Some(width)], true);
    }
}

fn add_edge(
    connection: &Connection<'_>,
    number: usize,
    ends: [End; 2],
    chart: &Chart<'_>,
    draft: &mut Draft,
) -> Parsed<()> {
    let Connection { link, at, .. } = connection;
    let mut look = Look::default();
    look.style.line = (link.stroke == Stroke::Dotted).then_some(LineStyle::Dashed);
    look.style.line_width = (link.stroke == Stroke::Thick).then_some(3 * PX);
    look.apply_classes(&[], link.id, chart, draft, *at)?;
    for css in [None, Some(number)].iter().filter_map(|key| chart.link_styles.get(key)) {
        look.apply(css, draft, *at)?;
    }
    let mut flow = look.flow();
    let label = LabelDraft::rich(link.label.shown(&mut flow, draft), text_style(&look.style));
    flow.images.iter().for_each(|(source, _)| draft.warn("images on links are left out", source));
    let line = if link.stroke == Stroke::Invisible { Some(LineStyle::Invisible) } else { look.style.line };
    let notes =
        EdgeNotes { id: link.id.into(), style: Style { fill: None, line, ..look.style }, ..EdgeNotes::default() };
    let edge = draft.add_edge(ends, notes, *at)?;
    let [source, target] = link.heads.map(|sign| match sign? {
        'x' => Some(Arrowhead::of(ArrowSymbol::Cross)),
        'o' => Some(Arrowhead::of(ArrowSymbol::Dot)),
        _ => Some(Arrowhead::default()),
    });
    if source.is_some() && source != target {
        let from = draft.nodes[ends[0].node].notes.id.clone();
        draft.warn(
            "as in Mermaid, `<`, `x` or `o` before a link counts only if the link ends alike; see those from",
            &from,
        );
    }
    draft.edges[edge].set_heads([source.filter(|head| Some(head) == target.as_ref()), target]);
    let mut spanning = Link::default();
    spanning.span = link.span.clamp(1, LONGEST_LINK) as u32;
    draft.set_link(edge, spanning);
    draft.add_label(LabelOwner::Edge(edge), label, *at)
}
