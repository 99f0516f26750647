//! All that a picture is made from.

use std::borrow::Cow;

use orthopipe_schemas::{
    Annotations, Constraints, Drawing, Frame, Graph, Kind, LabelOwner, Nesting, NodeId, Outlines, Rect, RoutingGraph,
    Rules, Styling,
};

use super::{WriteError, check_counts};

/// A drawing, finished or provisional, with the artifacts that describe its input. Those that are absent are empty.
pub(super) struct Content<'a> {
    /// The kind of the artifact that is shown.
    pub kind: Kind,
    pub graph: &'a Graph,
    pub notes: Cow<'a, Annotations>,
    pub nesting: Cow<'a, Nesting>,
    pub rules: Cow<'a, Rules>,
    pub outlines: Cow<'a, Outlines>,
    pub styling: Cow<'a, Styling>,
    pub constraints: Cow<'a, Constraints>,
    pub drawing: Cow<'a, Drawing>,
    pub grid: Option<&'a RoutingGraph>,
}

impl<'a> Content<'a> {
    /// A drawing of which only the graph and the annotations are known. Its frames are recognised by their ids.
    pub(super) fn of_drawing(
        graph: &'a Graph,
        notes: &'a Annotations,
        drawing: &'a Drawing,
    ) -> Result<Content<'a>, WriteError> {
        let mut content = Content {
            kind: Kind::Drawing,
            graph,
            notes: Cow::Borrowed(notes),
            nesting: Cow::default(),
            rules: Cow::default(),
            outlines: Cow::default(),
            styling: Cow::default(),
            constraints: Cow::default(),
            drawing: Cow::Borrowed(drawing),
            grid: None,
        };
        content.check_fit()?;
        content.nesting = Cow::Owned(recognised_nesting(graph, notes, drawing).unwrap_or_default());
        Ok(content)
    }

    /// Fails if one of the artifacts belongs to another graph.
    pub(super) fn check_fit(&self) -> Result<(), WriteError> {
        let Content { graph, notes, drawing, .. } = self;
        let check = |kind, [nodes, edges, ports, labels]: [usize; 4]| {
            let counts = [
                ("nodes", nodes, graph.nodes.len()),
                ("edges", edges, graph.edges.len()),
                ("ports", ports, graph.ports.len()),
                ("labels", labels, graph.labels.len()),
            ];
            check_counts(kind, &counts)
        };
        check(Kind::Annotations, [notes.nodes.len(), notes.edges.len(), notes.ports.len(), notes.labels.len()])?;
        check_counts(Kind::Annotations, &[("groups", notes.groups.len(), graph.groups.len())])?;
        check(Kind::Drawing, [drawing.boxes.len(), drawing.routes.len(), drawing.ports.len(), drawing.labels.len()])
    }
}

/// The frames, if each group has a node of its own id beside it whose box holds its members.
fn recognised_nesting(graph: &Graph, notes: &Annotations, drawing: &Drawing) -> Option<Nesting> {
    if graph.groups.is_empty() {
        return None;
    }
    let holds = |outer: Rect, inner: Rect| outer.union(inner) == outer;
    let by_id = std::collections::BTreeMap::from_iter(notes.nodes.entries().map(|(node, notes)| (&notes.id, node)));
    let frame = |(group, notes): (_, &orthopipe_schemas::GroupNotes)| {
        by_id.get(&notes.id).filter(|&&node| graph.nodes[node].group == graph.groups[group]).copied().map(Frame::new)
    };
    let mut nesting = Nesting::new(notes.groups.entries().map(frame).collect::<Option<Vec<_>>>()?);
    let groups = nesting.groups_by_frame(graph.nodes.len());
    for (label, declared) in graph.labels.entries() {
        if let LabelOwner::Node(node) = declared.owner
            && let Some(group) = groups[node].filter(|_| holds(drawing.boxes[node], drawing.labels[label]))
        {
            nesting.frames[group].title.get_or_insert(label);
        }
    }
    let is_held = |node: NodeId| {
        graph.nodes[node]
            .group
            .is_none_or(|group| holds(drawing.boxes[nesting.frames[group].node], drawing.boxes[node]))
    };
    let are_distinct = nesting.frames.entries().all(|(group, frame)| groups[frame.node] == Some(group));
    (are_distinct && graph.nodes.ids().all(is_held)).then_some(nesting)
}
