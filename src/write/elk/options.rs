//! The layout options that say what the graph and the annotations do not: frames, rules, shapes and formatting.
//!
//! ELK's own options are only given to elements from other formats, since the others have theirs.

use orthopipe_schemas::{
    Align, Constraint, Coord, EdgeId, Frame, LabelId, LabelOwner, LabelPlace, NodeId, PortId, RichText, Rules, Side,
};
use serde::Serialize;
use serde_json::json;

use super::object::Object;
use crate::write::number::Px;
use crate::write::scene::{Scene, place_at, safe_link};

pub(super) fn of_root(root: &mut Object, Scene { notes, rules, styling, .. }: &Scene<'_>) {
    set_text(root, "orthopipe.title", styling.title.as_ref());
    let ids = |ports: &[PortId]| Vec::from_iter(ports.iter().map(|&port| &notes.ports[port].id));
    let groups: Vec<_> = rules.port_groups.iter().map(|ports| ids(ports)).collect();
    let pairs: Vec<_> = rules.port_pairs.iter().map(|ports| ids(ports)).collect();
    for (key, lists) in [("orthopipe.portGroups", groups), ("orthopipe.portPairs", pairs)] {
        set_json(root, key, Some(lists).filter(|lists| !lists.is_empty()));
    }
    // An option may have overruled the input's gaps.
    let gaps = [
        ("spacing.nodeNode", rules.gaps.boxes),
        ("layered.spacing.nodeNodeBetweenLayers", rules.gaps.layers),
        ("spacing.edgeEdge", rules.gaps.edges),
    ];
    gaps.into_iter().filter_map(|(name, gap)| Some((name, gap?))).for_each(|(name, gap)| root.update_length(name, gap));
    if notes.elk.is_none() {
        set_some(root, "elk.padding", rules.padding.map(padding));
    }
}

/// Records what the drawing was made of, for `--previous` and `check`.
pub(super) fn of_origin(root: &mut Object, scene: &Scene<'_>) {
    root.set_option("orthopipe.fingerprint", scene.fingerprint());
    let by_id = |constraint: &Constraint| constraint.renamed(|&node| Some(&scene.notes.nodes[node].id));
    let kept: Vec<_> = scene.constraints.in_force().filter_map(by_id).collect();
    // The input may be an earlier output, whose record no longer holds.
    let had_record = scene.notes.elk.as_ref().is_some_and(|object| object.contains("orthopipe.kept"));
    set_json(root, "orthopipe.kept", Some(kept).filter(|_| had_record || !scene.constraints.asked.is_empty()));
}

pub(super) fn of_node(object: &mut Object, scene: &Scene<'_>, node: NodeId) {
    set_json(object, "orthopipe.shape", scene.outlines.shapes.get(&node));
    set_text(object, "orthopipe.text", scene.styling.node_texts.get(&node));
    set_some(object, "orthopipe.image", scene.nodes[node].picture.map(|picture| picture.data_url()));
    let Some(frame) = scene.tree.frame(node) else { return };
    let is_foreign = scene.notes.nodes[node].elk.is_none();
    if is_foreign || scene.tree.members(node).is_empty() {
        object.set_option("orthopipe.frame", true);
    }
    if is_foreign {
        set_some(object, "elk.padding", (frame.padding != [Frame::PADDING; 4]).then(|| padding(frame.padding)));
        object.set_constant("elk.direction", frame.direction);
    }
}

pub(super) fn of_port(object: &mut Object, rules: &Rules, port: PortId) {
    set_some(object, "elk.port.borderOffset", rules.port_standoffs.get(&port).copied().map(Px));
    set_some(object, "elk.port.anchor", rules.port_anchors.get(&port).map(|at| format!("({},{})", Px(at.x), Px(at.y))));
}

pub(super) fn of_edge(object: &mut Object, scene: &Scene<'_>, edge: EdgeId) {
    set_json(object, "orthopipe.arrowheads", scene.styling.arrowheads.get(&edge));
    if scene.notes.edges[edge].elk.is_none() {
        set_json(object, "orthopipe.endLengths", scene.outlines.end_lengths.get(&edge));
    }
}

pub(super) fn of_label(object: &mut Object, scene: &Scene<'_>, label: LabelId) {
    set_text(object, "orthopipe.text", scene.styling.label_texts.get(&label));
    let (owner, is_foreign) = (scene.graph.labels[label].owner, scene.notes.labels[label].elk.is_none());
    let as_drawn = |node: NodeId| place_at(scene.drawing.boxes[node], scene.drawing.labels[label]);
    let place = match (scene.rules.label_places.get(&label), owner) {
        (None, LabelOwner::Node(node)) if scene.tree.frame(node).is_some_and(|frame| frame.title == Some(label)) => {
            LabelPlace::Inside(Side::North, Align::Start)
        }
        (_, LabelOwner::Node(node)) if scene.graph.nodes[node].junction && !is_foreign => {
            // It was the label of an edge, whose options do not keep it out of a box.
            let (side, align) = as_drawn(node);
            return object.set_option("elk.nodeLabels.placement", node_placement("OUTSIDE", side, align));
        }
        (Some(&place), _) => place,
        (None, LabelOwner::Node(node)) => LabelPlace::Outside(as_drawn(node).0, as_drawn(node).1),
        (None, _) => return,
    };
    let (key, value) = match (place, owner) {
        (LabelPlace::Source, _) => ("edgeLabels", "TAIL".into()),
        (LabelPlace::Target, _) => ("edgeLabels", "HEAD".into()),
        (LabelPlace::Outside(side, align), LabelOwner::Node(_)) => {
            ("nodeLabels", node_placement("OUTSIDE", side, align))
        }
        (LabelPlace::Inside(side, align), LabelOwner::Node(_)) => ("nodeLabels", node_placement("INSIDE", side, align)),
        (LabelPlace::Outside(..), _) => ("portLabels", "OUTSIDE".into()),
        _ => ("portLabels", "INSIDE".into()),
    };
    set_some(object, &format!("elk.{key}.placement"), is_foreign.then_some(value));
}

fn node_placement(within: &str, side: Side, align: Align) -> String {
    let along = align as usize;
    let (across, down, priority) = match side {
        Side::North => (along, 0, ""),
        Side::South => (along, 2, ""),
        Side::West => (0, along, " H_PRIORITY"),
        Side::East => (2, along, " H_PRIORITY"),
    };
    format!("{within} H_{} V_{}{priority}", ["LEFT", "CENTER", "RIGHT"][across], ["TOP", "CENTER", "BOTTOM"][down])
}

fn padding(lengths: [Coord; 4]) -> String {
    let [top, right, bottom, left] = lengths.map(Px);
    format!("[top={top},left={left},bottom={bottom},right={right}]")
}

fn set_some(object: &mut Object, key: &str, value: Option<impl ToString>) {
    if let Some(value) = value {
        object.set_option(key, value);
    }
}

fn set_json(object: &mut Object, key: &str, value: Option<impl Serialize>) {
    set_some(object, key, value.map(|value| json!(value)));
}

fn set_text(object: &mut Object, key: &str, text: Option<&RichText>) {
    let without_unsafe_links = |mut text: RichText| {
        text.runs_mut().for_each(|run| drop(run.format.link.take_if(|url| safe_link(url).is_none())));
        text
    };
    set_json(object, key, text.cloned().map(without_unsafe_links));
}
