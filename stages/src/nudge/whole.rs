//! Runs the steps of each mode, from the stage's inputs to the finished drawing.

use orthopipe_schemas::{
    Coord, Drawing, EdgeId, Message, Orders, Paths, Placement, Ports, Rect, Spacing,
};

use super::centre::centre;
use super::full::{Compaction, Weights};
use super::owners::check_apart;
use super::rig::{LineId, Rig};
use super::{constrained, labels};
use crate::StageError;
use crate::model::{Model, Packing, Part, PortRules};
use crate::quality::{self, Fault, FaultKind, Review};
use crate::solver::Solver;

/// The most places that warnings name one by one.
const MOST_WARNINGS: usize = 10;

pub(super) struct Job<'a> {
    pub(super) graph: &'a Model,
    pub(super) placement: &'a Placement,
    pub(super) paths: &'a Paths,
    pub(super) orders: &'a Orders,
    pub(super) delta: Coord,
    pub(super) passes: u32,
    pub(super) weights: Weights,
    pub(super) solver: Solver,
}

impl Job<'_> {
    /// Nudges each component by itself, and packs them.
    pub(super) fn full(&self, aspect: f64) -> Result<(Drawing, Vec<Message>), StageError> {
        let packing = Packing { gap: 2 * self.delta, aspect, is_roomy: false };
        let (mut drawing, _) = labels::with_room_inside(self.graph).draw_parts(packing, |part| Ok((self.compact(part)?, Vec::new())))?;
        drawing.spacing = Spacing { delta: self.delta, constrained: false };
        // Only ports with fixed positions can leave too little room.
        let has_fixed_ports = self.graph.nodes.ids().any(|node| self.graph.has_fixed_ports(node));
        let warnings = if has_fixed_ports { summary(review(self.graph, &drawing).concessions) } else { Vec::new() };
        Ok((drawing, warnings))
    }

    fn compact(&self, part: &Part) -> Result<Drawing, StageError> {
        let boxes = part.nodes.iter().map(|&node| self.placement.boxes[node]);
        let mut rig = (self.rig(&part.model, boxes, |edge| part.edges[edge])).map_err(StageError::Precondition)?;
        let compaction = Compaction::new(&rig, self.placement.flow, self.weights, self.solver);
        compaction.run(&mut rig, self.passes).map_err(StageError::Failed)?;
        if part.model.labels.is_empty() {
            return Ok(self.finish(rig, false));
        }

        let compact = |labelled: &mut Rig<'_>| {
            compaction.run(labelled, self.passes).inspect(|()| centre(labelled, self.solver))
        };
        labels::with_room(&rig, compact).map_err(StageError::Failed)
    }

    /// Nudges the edges among the boxes as they stand. Ends that `ports` has placed stay too, if they can.
    pub(super) fn constrained(&self, ports: Option<&Ports>) -> Result<(Drawing, Vec<Message>), StageError> {
        let boxes = self.placement.boxes.iter().copied();
        let mut rig = self.rig(self.graph, boxes, |edge| edge).map_err(StageError::Precondition)?;
        let anchored = ports.map(|ports| anchored_tracks(&rig, ports)).unwrap_or_default();
        let unanchored = (!anchored.is_empty()).then(|| rig.clone());
        constrained::nudge(&mut rig, &anchored, self.passes, self.solver);
        let mut drawing = self.finish(rig, true);
        let first_fault = |drawing: &Drawing| review(self.graph, drawing).faults.into_iter().next();
        let (mut fault, mut warnings) = (first_fault(&drawing), Vec::new());
        if let (Some(Fault { message, .. }), Some(mut rig)) = (&fault, unanchored) {
            let text = format!("ports were moved along their sides, since otherwise {}", message.text);
            warnings.push(Message::new(text, message.subjects.clone()));
            constrained::nudge(&mut rig, &[], self.passes, self.solver);
            drawing = self.finish(rig, true);
            fault = first_fault(&drawing);
        }

        let concessions = review(self.graph, &drawing).concessions;
        if let Some(fault) = fault {
            // A port that has no room beside its box is the likely cause of the rest.
            let cause =
                concessions.into_iter().find(|fault| fault.kind == FaultKind::PortCovered).unwrap_or(fault).message;
            let text = format!("{}, and there is no room unless boxes move, as under `--preset hybrid1`", cause.text);
            return Err(StageError::Failed(Message::new(text, cause.subjects)));
        }
        warnings.extend(summary(concessions));
        Ok((drawing, warnings))
    }

    /// `original` gives the id that an edge of `graph` has in the inputs.
    fn rig<'a>(
        &self,
        graph: &'a Model,
        boxes: impl Iterator<Item = Rect>,
        original: impl Fn(EdgeId) -> EdgeId,
    ) -> Result<Rig<'a>, Message> {
        let path = |edge| (&self.paths.routes[original(edge)][..], &self.orders.ranks[original(edge)][..]);
        let rig = Rig::new(graph, boxes, path, self.delta)?;
        check_apart(&rig)?;
        Ok(rig)
    }

    fn finish(&self, mut rig: Rig<'_>, constrained: bool) -> Drawing {
        centre(&mut rig, self.solver);
        labels::place(&rig, rig.drawing(constrained))
    }
}

fn review(model: &Model, drawing: &Drawing) -> Review {
    quality::inspect(model, Some(model.nesting()), Some(model.rules()), drawing)
}

/// Warnings that name the first few places and count the others.
fn summary(concessions: Vec<Fault>) -> Vec<Message> {
    let unnamed = concessions.len().saturating_sub(MOST_WARNINGS);
    let rest = (unnamed > 0).then(|| Message::new(format!("room is short in {unnamed} more places"), []));
    concessions.into_iter().take(MOST_WARNINGS).map(|fault| fault.message).chain(rest).collect()
}

/// The tracks of the edge ends that are where `ports` has put them.
fn anchored_tracks(rig: &Rig<'_>, ports: &Ports) -> Vec<LineId> {
    let mut tracks = Vec::new();
    for ((route, edge), anchors) in rig.routes.iter().zip(&rig.graph.edges).zip(&ports.ends) {
        let last = route.len() - 1;
        for (([side, track], end), anchor) in [[0, 1], [last, last - 1]].into_iter().zip(edge.ends()).zip(anchors) {
            if rig.corner(route[side], route[track]) == anchor.point(rig.node_box(end.node)) {
                tracks.push(route[track]);
            }
        }
    }
    tracks
}
