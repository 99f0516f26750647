//! Checks the gaps that the input asks for between boxes, and between layers.
//!
//! A drawing does not say which way it flows. So each region may have its layers along either axis, or have none.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, Drawing, Gaps, Graph, NodeId, Subject, to_px};

use super::fault::{FaultKind, Faults, MOST_PARTNERS};
use super::figure::TOLERANCE;
use crate::support::RectIndex;

pub(super) fn check(graph: &Graph, gaps: Gaps, drawing: &Drawing, faults: &mut Faults) {
    // The spacing itself is checked with all other distances.
    let [boxes, layers] =
        [gaps.boxes, gaps.layers].map(|gap| gap.filter(|&gap| gap > drawing.spacing.delta).unwrap_or(0));
    if boxes == 0 {
        return;
    }
    let mut regions = BTreeMap::<_, Vec<NodeId>>::new();
    for (id, node) in graph.nodes.entries().filter(|(_, node)| !node.junction) {
        regions.entry(node.group).or_default().push(id);
    }
    for members in regions.values() {
        let readings = [[boxes, layers], [layers, boxes], [boxes, boxes]].map(|gaps| too_near(members, drawing, gaps));
        for (pair, width, gap) in readings.into_iter().min_by_key(Vec::len).unwrap_or_default() {
            let text = format!("{{}} and {{}} are {} apart, less than the {} asked for", to_px(width), to_px(gap));
            faults.add(FaultKind::TooClose, text, pair.map(Subject::Node));
        }
    }
}

/// The pairs of `members` that face each other across less than the gap of that axis, with their distance and the gap.
fn too_near(members: &[NodeId], drawing: &Drawing, gaps: [Coord; 2]) -> Vec<([NodeId; 2], Coord, Coord)> {
    let index = RectIndex::new(members.iter().map(|&node| (node, drawing.boxes[node])));
    let near = |&node: &NodeId| {
        let rect = drawing.boxes[node];
        let others = index.meeting(rect.inflated(gaps[0].max(gaps[1]))).filter(move |&other| other > node);
        let found = others.filter_map(move |other| {
            let overlap = |axis: Axis| rect.span(axis).overlap(drawing.boxes[other].span(axis));
            let axis =
                Axis::BOTH.into_iter().find(|&axis| overlap(axis) < -TOLERANCE && overlap(axis.other()) > TOLERANCE)?;
            let gap = gaps[axis as usize];
            (-overlap(axis) < gap - TOLERANCE).then_some(([node, other], -overlap(axis), gap))
        });
        found.take(MOST_PARTNERS)
    };
    members.iter().flat_map(near).collect()
}
