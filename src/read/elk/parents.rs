//! The options with which the root and the containers steer the layout of their children.

use orthopipe_schemas::{Coord, Direction, GroupId};

use super::options::{self, length, parsed};
use super::{ids, own};
use crate::read::draft::Draft;
use crate::read::tree::Value;

pub(super) fn apply_to_graph(root: &Value<'_>, draft: &mut Draft) {
    options::warn_of_unfollowed(root, draft);
    draft.rules.keeps_boxes = options::algorithm(root).is_some_and(|name| name == "fixed");
    draft.rules.keeps_sizes = own::own_text(root, "keepSizes") == Some("true");
    let implied = implied_direction(root, draft);
    draft.direction = options::direction(root, draft).or(implied);
    draft.rules.padding = parsed(root, ids::PADDING, draft, options::padding);
    if options::option(root, ids::LEAST_SIZE).is_some() {
        draft.warn_unfollowed("elk.nodeSize.minimum");
    }
    apply_gaps(root, draft);
    apply_merging(root, draft);
}

pub(super) fn apply_to_group(container: &Value<'_>, group: GroupId, draft: &mut Draft) {
    let implied = implied_direction(container, draft).filter(|_| draft.direction_in(Some(group)).is_none());
    draft.groups[group].direction = options::direction(container, draft).or(implied);
    if let Some(padding) = parsed(container, ids::PADDING, draft, options::padding) {
        draft.groups[group].padding = padding;
    }
    apply_gaps(container, draft);
    apply_merging(container, draft);
}

/// All directions must be known.
pub(super) fn warn_of_idle_layer_gap(draft: &mut Draft) {
    let (gaps, directions) = (&draft.rules.gaps, draft.groups.iter().map(|group| group.direction));
    if gaps.layers.is_some()
        && gaps.layers != gaps.boxes
        && directions.chain([draft.direction]).all(|way| way.is_none())
    {
        draft.warn("`nodeNodeBetweenLayers` counts only where the file or `--direction` asks for a flow", "");
    }
}

fn apply_merging(parent: &Value<'_>, draft: &mut Draft) {
    draft.merges_edges |= options::switch(parent, ids::MERGE_EDGES, draft) == Some(true);
}

/// The way in which the algorithm that `parent` names lets edges flow by default.
fn implied_direction(parent: &Value<'_>, draft: &mut Draft) -> Option<Direction> {
    match &*options::algorithm(parent)? {
        "layered" => return Some(Direction::Right),
        "mrtree" | "dot" => return Some(Direction::Down),
        "fixed" if draft.rules.keeps_boxes => {}
        other => draft.warn_unfollowed(&format!("elk.algorithm={other}")),
    }
    None
}

/// One set of gaps holds for the whole drawing: of each kind, the first that the file gives.
fn apply_gaps(parent: &Value<'_>, draft: &mut Draft) {
    let [base, boxes, layers, edges, edges_between_layers] =
        [ids::BASE_GAP, ids::BOX_GAP, ids::LAYER_GAP, ids::EDGE_GAP, ids::EDGE_GAP_BETWEEN_LAYERS]
            .map(|ids| parsed(parent, ids, draft, length));
    let edges = edges.max(edges_between_layers).or(base.map(|base| base / 2));
    let differs =
        |kept: &mut Option<Coord>, asked: Option<Coord>| asked.is_some_and(|gap| *kept.get_or_insert(gap) != gap);
    let gaps = &mut draft.rules.gaps;
    if differs(&mut gaps.boxes, boxes.or(base))
        | differs(&mut gaps.layers, layers.or(base))
        | differs(&mut gaps.edges, edges)
    {
        let id = parent.text("id").unwrap_or_default();
        draft.warn("one spacing holds for the whole drawing, so that of these containers is not followed", id);
    }
}
