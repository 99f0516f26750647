//! Runs the steps of each mode, from the stage's inputs to the finished drawing.

use std::collections::BTreeSet;

use orthopipe_schemas::{
    Coord, Drawing, EdgeId, Graph, IdVec, LabelId, Message, Orders, Paths, Placement, PortConstraint, Ports, Rect,
    Spacing, Subject,
};
use rayon::prelude::*;

use super::centre::centre;
use super::frame::{Frame, LineId};
use super::full::{Compaction, Prices};
use super::owners::check_apart;
use super::program::Solver;
use super::{constrained, labels};
use crate::StageError;
use crate::components::{self, Component};
use crate::pack::pack;
use crate::quality::{self, Fault, FaultKind};

/// The most places that warnings name one by one.
const MOST_WARNINGS: usize = 10;

/// How often room is made for the labels of a component, at most.
const LABEL_ATTEMPTS: usize = 6;

pub(super) struct Job<'a> {
    pub(super) graph: &'a Graph,
    pub(super) placement: &'a Placement,
    pub(super) paths: &'a Paths,
    pub(super) orders: &'a Orders,
    pub(super) delta: Coord,
    pub(super) passes: u32,
    pub(super) prices: Prices,
    pub(super) solver: Solver,
}

impl Job<'_> {
    /// Nudges each component by itself, and packs them.
    pub(super) fn full(&self, aspect: f64) -> Result<(Drawing, Vec<Message>), StageError> {
        let components = components::split(self.graph);
        let parts: Vec<_> = components.par_iter().map(|component| self.compact(component)).collect();
        let parts: Vec<Drawing> = parts.into_iter().collect::<Result<_, _>>()?;
        let bounds: Vec<Rect> = parts.iter().map(|part| part.bounds().unwrap_or_default()).collect();

        let mut drawing = Drawing {
            boxes: IdVec::filled(Rect::default(), self.graph.nodes.len()),
            routes: IdVec::filled(Vec::new(), self.graph.edges.len()),
            ports: IdVec::filled(Rect::default(), self.graph.ports.len()),
            labels: IdVec::filled(Rect::default(), self.graph.labels.len()),
            spacing: Spacing { delta: self.delta, constrained: false },
        };
        for ((component, part), offset) in components.iter().zip(parts).zip(pack(&bounds, 2 * self.delta, aspect)) {
            component.nodes.iter().zip(part.boxes).for_each(|(&id, rect)| drawing.boxes[id] = rect.moved(offset));
            component.ports.iter().zip(part.ports).for_each(|(&id, rect)| drawing.ports[id] = rect.moved(offset));
            component.labels.iter().zip(part.labels).for_each(|(&id, rect)| drawing.labels[id] = rect.moved(offset));
            for (&id, route) in component.edges.iter().zip(part.routes) {
                drawing.routes[id] = route.into_iter().map(|point| point + offset).collect();
            }
        }
        // Only ports with fixed positions can leave too little room.
        let has_pins = self.graph.nodes.iter().any(|node| node.port_constraint == PortConstraint::FixedPos);
        let warnings = if has_pins { summary(quality::concessions(self.graph, &drawing)) } else { Vec::new() };
        Ok((drawing, warnings))
    }

    fn compact(&self, component: &Component) -> Result<Drawing, StageError> {
        let boxes = component.nodes.iter().map(|&node| self.placement.boxes[node]);
        let mut frame = (self.frame(&component.graph, boxes, |edge| component.edges[edge]))
            .map_err(|message| StageError::Precondition(renamed(message, component)))?;
        let compaction = Compaction::new(&frame, self.placement.flow, self.prices, self.solver);
        compaction.run(&mut frame, self.passes).map_err(StageError::Failed)?;
        if component.labels.is_empty() {
            return Ok(self.finish(frame, false));
        }

        // A label between edges that cannot move apart gets no room. It then tries another side or segment.
        let (mut failed, mut attempts) = (BTreeSet::new(), 1);
        loop {
            let mut labelled = frame.clone();
            let berths = labels::reserve(&mut labelled, &failed);
            compaction.run(&mut labelled, self.passes).map_err(StageError::Failed)?;
            let drawing = self.finish(labelled, false);
            let covered = covered_labels(&component.graph, &drawing);
            let known = failed.len();
            failed.extend(berths.into_iter().filter(|berth| covered.contains(&berth.label)));
            if failed.len() == known || attempts == LABEL_ATTEMPTS {
                return Ok(drawing);
            }
            attempts += 1;
        }
    }

    /// Nudges the edges among the boxes as they stand. Ends that `ports` has placed stay too, if they can.
    pub(super) fn constrained(&self, ports: Option<&Ports>) -> Result<(Drawing, Vec<Message>), StageError> {
        let boxes = self.placement.boxes.iter().copied();
        let mut frame = self.frame(self.graph, boxes, |edge| edge).map_err(StageError::Precondition)?;
        let pinned = ports.map(|ports| anchored_tracks(&frame, ports)).unwrap_or_default();
        let unpinned = (!pinned.is_empty()).then(|| frame.clone());
        constrained::nudge(&mut frame, &pinned, self.passes, self.solver);
        let mut drawing = self.finish(frame, true);
        let first_fault = |drawing: &Drawing| quality::check(self.graph, drawing).into_iter().next();
        let (mut fault, mut warnings) = (first_fault(&drawing), Vec::new());
        if let (Some(Fault { message, .. }), Some(mut frame)) = (&fault, unpinned) {
            let text = format!("ports were moved along their sides, since otherwise {}", message.text);
            warnings.push(Message::new(text, message.subjects.clone()));
            constrained::nudge(&mut frame, &[], self.passes, self.solver);
            drawing = self.finish(frame, true);
            fault = first_fault(&drawing);
        }

        let concessions = quality::concessions(self.graph, &drawing);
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
    fn frame<'a>(
        &self,
        graph: &'a Graph,
        boxes: impl Iterator<Item = Rect>,
        original: impl Fn(EdgeId) -> EdgeId,
    ) -> Result<Frame<'a>, Message> {
        let path = |edge| (&self.paths.routes[original(edge)][..], &self.orders.ranks[original(edge)][..]);
        let frame = Frame::new(graph, boxes, path, self.delta)?;
        check_apart(&frame)?;
        Ok(frame)
    }

    fn finish(&self, mut frame: Frame<'_>, constrained: bool) -> Drawing {
        centre(&mut frame, self.solver);
        let drawing = frame.drawing(constrained);
        Drawing { labels: labels::place(&frame, &drawing), ..drawing }
    }
}

fn covered_labels(graph: &Graph, drawing: &Drawing) -> BTreeSet<LabelId> {
    let faults = quality::check(graph, drawing).into_iter().filter(|fault| fault.kind == FaultKind::LabelCovered);
    let label = |subject| if let Subject::Label(label) = subject { Some(label) } else { None };
    faults.flat_map(|fault| fault.message.subjects).filter_map(label).collect()
}

/// Warnings that name the first few places and count the others.
fn summary(concessions: Vec<Fault>) -> Vec<Message> {
    let unnamed = concessions.len().saturating_sub(MOST_WARNINGS);
    let rest = (unnamed > 0).then(|| Message::new(format!("room is short in {unnamed} more places"), []));
    concessions.into_iter().take(MOST_WARNINGS).map(|fault| fault.message).chain(rest).collect()
}

/// The tracks of the edge ends that are where `ports` has put them.
fn anchored_tracks(frame: &Frame<'_>, ports: &Ports) -> Vec<LineId> {
    let mut tracks = Vec::new();
    for ((route, edge), anchors) in frame.routes.iter().zip(&frame.graph.edges).zip(&ports.ends) {
        let last = route.len() - 1;
        for (([side, track], end), anchor) in [[0, 1], [last, last - 1]].into_iter().zip(edge.ends()).zip(anchors) {
            if frame.corner(route[side], route[track]) == anchor.point(frame.node_box(end.node)) {
                tracks.push(route[track]);
            }
        }
    }
    tracks
}

/// The message with the ids that its subjects have in the whole graph.
fn renamed(message: Message, component: &Component) -> Message {
    let subjects = message.subjects.iter().map(|&subject| match subject {
        Subject::Node(id) => Subject::Node(component.nodes[id]),
        Subject::Edge(id) => Subject::Edge(component.edges[id]),
        Subject::Port(id) => Subject::Port(component.ports[id]),
        Subject::Label(id) => Subject::Label(component.labels[id]),
    });
    Message::new(message.text, subjects)
}
