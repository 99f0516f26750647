//! Runs the steps of each mode, from the stage's inputs to the finished drawing.

use orthopipe_schemas::{Drawing, EdgeId, IdVec, Message, NodeId, Orders, Paths, Placement, Ports, Rect, Spacing};

use super::centre::centre;
use super::full::{Compaction, Weights, plan_shapes};
use super::owners::check_apart;
use super::rig::{LineId, Rig};
use super::{constrained, labels};
use crate::StageError;
use crate::model::{Distances, Model, Packing, Part};
use crate::quality::{self, Fault, Review};
use crate::solver::Solver;

/// The most boxes and segments of a drawing whose linear programs HiGHS solves. Above it the network simplex method
/// finds the same optima in far less time.
const HIGHS_LIMIT: usize = 2000;

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) distances: Distances,
    pub(super) passes: u32,
    pub(super) aspect: f64,
    pub(super) solver: Solver,
    pub(super) weights: Weights,
}

pub(super) struct Job<'a> {
    pub(super) graph: &'a Model,
    pub(super) placement: &'a Placement,
    /// The boxes of the placement, or their stand-ins.
    pub(super) boxes: &'a IdVec<NodeId, Rect>,
    pub(super) paths: &'a Paths,
    pub(super) orders: &'a Orders,
    pub(super) settings: Settings,
}

impl Job<'_> {
    /// Nudges each component by itself, and packs them.
    pub(super) fn full(&self) -> Result<Drawing, StageError> {
        let (Settings { distances, aspect, .. }, solver) = (self.settings, self.solver());
        let packing = Packing { gap: distances.between_parts(), aspect, is_roomy: false };
        let (drawing, _) = labels::with_room_inside(self.graph)
            .draw_parts(packing, |part| Ok((self.compact(part, solver)?, Vec::new())))?;
        Ok(Drawing { spacing: Spacing { delta: distances.least(), constrained: false }, ..drawing })
    }

    fn solver(&self) -> Solver {
        let size = self.graph.nodes.len() + self.orders.ranks.iter().map(Vec::len).sum::<usize>();
        if size > HIGHS_LIMIT { Solver::NetworkSimplex } else { self.settings.solver }
    }

    fn compact(&self, part: &Part, solver: Solver) -> Result<Drawing, StageError> {
        let boxes = part.nodes.iter().map(|&node| self.boxes[node]);
        let mut rig = (self.rig(&part.model, boxes, |edge| part.edges[edge])).map_err(StageError::Precondition)?;
        plan_shapes(&mut rig);
        let compaction = Compaction::new(&rig, self.placement.flow, self.settings.weights, solver);
        compaction.run(&mut rig, self.settings.passes).map_err(StageError::Failed)?;
        if part.model.labels.is_empty() {
            return Ok(self.finish(rig, solver, false));
        }

        let compact = |labelled: &mut Rig<'_>| {
            compaction.run(labelled, self.settings.passes).inspect(|()| centre(labelled, solver))
        };
        labels::with_room(&rig, compact).map_err(StageError::Failed)
    }

    /// Nudges the edges among the boxes as they stand. Ends that `ports` has placed stay too, if they can.
    pub(super) fn constrained(&self, ports: Option<&Ports>) -> Result<(Drawing, Vec<Message>), StageError> {
        let (boxes, solver) = (self.boxes.iter().copied(), self.solver());
        let mut rig = self.rig(self.graph, boxes, |edge| edge).map_err(StageError::Precondition)?;
        let anchored = ports.map(|ports| anchored_tracks(&rig, ports)).unwrap_or_default();
        let unanchored = (!anchored.is_empty()).then(|| rig.clone());
        constrained::nudge(&mut rig, &anchored, self.settings.passes, solver);
        let mut drawing = self.finish(rig, solver, true);
        let mut warnings = Vec::new();
        if let Some(mut rig) = unanchored
            && let Some(Fault { message, .. }) =
                review(self.graph, &drawing).faults.into_iter().find(|fault| fault.kind.withholds())
        {
            let text = format!("ports were moved along their sides, since otherwise {}", message.text);
            warnings.push(Message::new(text, message.subjects));
            constrained::nudge(&mut rig, &[], self.settings.passes, solver);
            drawing = self.finish(rig, solver, true);
        }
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
        let rig = Rig::new(graph, boxes, path, self.settings.distances)?;
        check_apart(&rig)?;
        Ok(rig)
    }

    fn finish(&self, mut rig: Rig<'_>, solver: Solver, constrained: bool) -> Drawing {
        centre(&mut rig, solver);
        let mut drawing = rig.drawing(constrained);
        if constrained {
            drawing.boxes.iter_mut().zip(&self.placement.boxes).for_each(|(stand_in, real)| *stand_in = *real);
        }
        labels::place(&rig, drawing)
    }
}

pub(super) fn review(model: &Model, drawing: &Drawing) -> Review {
    quality::inspect(model, Some(model.nesting()), Some(model.rules()), Some(model.outlines()), drawing)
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
