//! Clusters, and the edges that `lhead` and `ltail` end at them.

use orthopipe_schemas::{Align, Form, GroupId, IdVec, LabelPlace, LineStyle, NodeId, Side, Style};

use super::element::{Element, OF_GRAPHS};
use super::label::Names;
use super::parser::{ROOT, Subgraph, SubgraphId};
use super::{Reader, graph};
use crate::read::colour::TRANSPARENT;
use crate::read::draft::{Draft, LabelDraft, Position, Role, text_style};
use crate::read::error::Parsed;

impl<'d> Reader<'d> {
    /// Makes a group of each cluster. As in Graphviz, a node in two that lie side by side belongs to the first.
    /// Returns the innermost group of each subgraph.
    pub(super) fn clusters(&mut self) -> Parsed<IdVec<SubgraphId, Option<GroupId>>> {
        let mut groups: IdVec<SubgraphId, Option<GroupId>> = IdVec::default();
        for subgraph in &self.document.subgraphs {
            let Some(parent) = subgraph.parent else {
                groups.push(None);
                continue;
            };
            let element = Element { attributes: &subgraph.attributes, names: Names(&[('G', &subgraph.name)]) };
            element.spend(&mut self.draft)?;
            let is_cluster = subgraph.name.to_lowercase().starts_with("cluster") || element.is_true("cluster");
            if is_cluster {
                groups.push(Some(self.cluster(subgraph, element, groups[parent])?));
            } else {
                element.others(OF_GRAPHS, &mut self.draft);
                groups.push(groups[parent]);
            }
        }
        Ok(groups)
    }

    fn cluster(&mut self, cluster: &'d Subgraph, element: Element<'_>, parent: Option<GroupId>) -> Parsed<GroupId> {
        let (has_background, draft) = (self.has_background(), &mut self.draft);
        let mut style = style(element, draft)?;
        if has_background {
            style.fill = style.fill.or_else(|| element.colour("fillcolor", draft));
        }
        if !self.layers.shows_cluster(cluster) {
            style.line = Some(LineStyle::Invisible);
        }
        let title = LabelDraft {
            place: title_place(element),
            ..LabelDraft::rich(element.text("label", &style), text_style(&style))
        };
        let id = element.get("id").map_or(&cluster.name, |id| &id.text);
        let group = draft.add_group(parent, &element.names.substitute(id), &title.notes.text);
        self.clusters.entry(&cluster.name).or_insert(group);
        draft.groups[group].title =
            Some(if style.line == Some(LineStyle::Invisible) { LabelDraft::default() } else { title });
        draft.groups[group].notes.style = style;
        if let Some(margin) = element.number("margin", draft, |number| number.length())? {
            draft.groups[group].padding = [margin; 4];
        }
        draft.groups[group].frame = stand_in(cluster, &draft.groups[group].notes.id, draft);
        for &member in &cluster.members {
            let node = &mut draft.nodes[member];
            if node.group == parent && draft.groups[group].frame != Some(member) {
                node.group = Some(group);
            }
            // A white box stood out against its cluster, which is not drawn.
            node.notes.style.stroke.take_if(|stroke| draft.options.flatten && stroke == "#ffffff");
        }
        let attributes = element.others(OF_GRAPHS, draft);
        if graph::direction(element.word("rankdir")).is_some_and(|own| own != self.rankdir) {
            draft.warn("as in Graphviz, `rankdir` has no effect in a cluster", &cluster.name);
        }
        if !draft.options.flatten {
            let frame = draft.frame(group, cluster.attributes.values().next().map_or(0, |value| value.at))?;
            let frame = &mut draft.nodes[frame];
            (frame.notes.attributes, frame.notes.style) = (attributes, draft.groups[group].notes.style.clone());
            (frame.role, frame.position, frame.extent) = (Role::Container, None, [None; 2]);
            if let Some(area) = element.get("bb").and_then(|bounds| self.coordinates.area(bounds)) {
                (frame.position, frame.extent) =
                    (Some(Position::TopLeft(area.min())), [Some(area.width), Some(area.height)]);
            }
        }
        Ok(group)
    }

    /// The frame at which the edge `element` from `far` ends in place of `near`, if its attribute `name` says so.
    pub(super) fn frame_for(&mut self, element: Element<'_>, name: &str, [near, far]: [NodeId; 2]) -> Option<NodeId> {
        let cluster = &*element.get(name)?.text;
        let root = Element { attributes: &self.document.subgraphs[ROOT].attributes, names: Names(&[]) };
        if self.draft.options.flatten || !root.is_true("compound") {
            self.draft.warn("`lhead` and `ltail` have no effect without `compound=true`, or with `--flatten`", "");
            return None;
        }
        let holds = |group: GroupId, node: NodeId| {
            self.draft.groups[group].frame == Some(node)
                || self.draft.outwards(self.draft.nodes[node].group).any(|held| held == group)
        };
        // Graphviz draws no edge from a cluster to its own member, but a file with routes may have one.
        let is_routed = element.get("pos").is_some();
        let group = self
            .clusters
            .get(cluster)
            .copied()
            .filter(|&group| holds(group, near) && (is_routed || !holds(group, far)));
        if group.is_none() {
            self.draft
                .warn("`lhead` and `ltail` are ignored unless their cluster holds that end and not the other", cluster);
        }
        self.draft.groups[group?].frame
    }
}

/// Graphviz leaves out a cluster without nodes, so writers give it an invisible point with the cluster's `id`.
fn stand_in(cluster: &Subgraph, id: &str, draft: &Draft) -> Option<NodeId> {
    let only = cluster.members.first().copied().filter(|_| cluster.members.len() == 1 && !draft.options.flatten)?;
    let node = &draft.nodes[only];
    let is_point = node.shape.is_some_and(|shape| shape.form == Form::Dot);
    let is_unseen = node.role == Role::Plain && node.notes.style.line == Some(LineStyle::Invisible);
    (is_point && is_unseen && node.notes.id == id).then_some(only)
}

fn style(cluster: Element<'_>, draft: &mut Draft) -> Parsed<Style> {
    let mut style = cluster.style(draft)?;
    if cluster.get("fillcolor").or(cluster.get("color")).is_none() || style.fill.is_none() {
        style.fill = cluster.colour("bgcolor", draft).or(style.fill);
    }
    style.stroke = cluster.colour("pencolor", draft).or(style.stroke);
    if cluster.word("peripheries") == "0" {
        style.stroke = Some(TRANSPARENT.into());
    }
    Ok(style)
}

fn title_place(cluster: Element<'_>) -> Option<LabelPlace> {
    match (cluster.word("labelloc").starts_with('b'), cluster.justification()) {
        (false, Align::Centre) => None,
        (is_below, align) => Some(LabelPlace::Inside(if is_below { Side::South } else { Side::North }, align)),
    }
}
