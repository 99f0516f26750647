//! Checks how edges meet the shapes of nodes, and that arrowheads have their room.

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{
    Coord, EdgeId, Form, LabelOwner, NodeId, Outlines, PortConstraint, Rect, Shape, Side, Subject, to_px,
};

use super::fault::{FaultKind, Faults};
use super::figure::{Figure, TOLERANCE, equal, heading};
use super::frames::Frames;

/// Shapes that differ from their proportions by this share look the same.
const DISTORTION: f64 = 0.01;

/// The edges that end on one side of a node, with their offsets.
type Ends = Vec<(Coord, EdgeId)>;

pub(super) fn check(
    figure: &Figure<'_>,
    frames: &Frames<'_>,
    outlines: &Outlines,
    faults: &mut Faults,
    conceded: &mut Faults,
) {
    check_end_lengths(figure, outlines, faults);
    let Figure { graph, drawing, .. } = figure;
    let shape_of = |node: NodeId| {
        let is_free = graph.nodes[node].port_constraint != PortConstraint::FixedPos && !frames.is_frame(node);
        outlines.shapes.get(&node).copied().filter(|_| is_free)
    };
    for (node, shape) in outlines.shapes.keys().filter_map(|&node| Some((node, shape_of(node)?))) {
        let [asked, drawn] =
            [graph.nodes[node].size, drawing.boxes[node].size()].map(|size| size.width as f64 / size.height as f64);
        if shape.keeps_proportions() && !drawing.spacing.constrained && (drawn / asked - 1.0).abs() > DISTORTION {
            conceded.add(FaultKind::OffOutline, "{} has grown out of its proportions", [Subject::Node(node)]);
        }
    }
    let mut sides: BTreeMap<(NodeId, Side), (Shape, Ends)> = BTreeMap::new();
    for (edge, route) in figure.routes.entries().filter(|(_, route)| route.len() > 1) {
        let tips = [[route[0], route[1]], [route[route.len() - 1], route[route.len() - 2]]];
        for (end, [tip, next]) in graph.edges[edge].ends().into_iter().zip(tips) {
            let (Some(shape), Some(side)) = (shape_of(end.node), heading(tip, next)) else { continue };
            let offset = (tip - drawing.boxes[end.node].min())[side.axis().other()];
            sides.entry((end.node, side)).or_insert((shape, Vec::new())).1.push((offset, edge));
        }
    }
    // Ports and labels may take the middle of a side themselves.
    let mut has_fittings: BTreeSet<NodeId> = graph.ports.iter().map(|port| port.node).collect();
    has_fittings.extend(graph.labels.iter().filter_map(|label| match label.owner {
        LabelOwner::Node(node) => Some(node),
        _ => None,
    }));
    for ((node, side), (shape, ends)) in sides {
        let area = drawing.boxes[node];
        for edge in astray(shape, area, side, &ends) {
            let text = "{} ends too near a corner of the box round {} to meet its outline";
            faults.add(FaultKind::OffOutline, text, [Subject::Edge(edge), Subject::Node(node)]);
        }
        if let [(offset, edge)] = ends[..]
            && shape.prefers_middle(side)
            && !has_fittings.contains(&node)
            && !equal(offset, area.size()[side.axis().other()] / 2)
        {
            conceded.add(FaultKind::OffOutline, "{} misses the tip of {}", [Subject::Edge(edge), Subject::Node(node)]);
        }
    }
}

/// The edges that end outside the stretch of `side` from which they can be prolonged to the outline.
fn astray(shape: Shape, area: Rect, side: Side, ends: &Ends) -> impl Iterator<Item = EdgeId> {
    let stretch = (!matches!(shape.form, Form::Box | Form::Bar)).then(|| shape.stretch(area.size(), side));
    let is_astray = move |offset: Coord| {
        stretch.is_some_and(|open| offset < open.low - TOLERANCE || offset > open.high + TOLERANCE)
    };
    ends.iter().filter(move |end| is_astray(end.0)).map(|end| end.1)
}

fn check_end_lengths(figure: &Figure<'_>, outlines: &Outlines, faults: &mut Faults) {
    for (&edge, &[at_source, at_target]) in &outlines.end_lengths {
        let route = &figure.routes[edge];
        let (Some(&first), Some(&last)) = (route.first_chunk::<2>(), route.last_chunk::<2>()) else { continue };
        let needs = if route.len() == 2 { [at_source + at_target; 2] } else { [at_source, at_target] };
        for ([from, to], need) in [first, last].into_iter().zip(needs) {
            if from.manhattan(to) < need - TOLERANCE {
                let [has, need] = [from.manhattan(to), need].map(to_px);
                let text = format!("{{}} runs straight for {has}, less than the {need} that its arrowheads need,");
                faults.add_at(FaultKind::TooClose, &text, [Subject::Edge(edge)], from);
            }
        }
    }
}
