//! What the layers have to keep: the arcs of the edges, with their spans and weights, and the constraints along the flow.
//!
//! Precondition: loops aside, the arcs form no cycle.
//! Postcondition: some layering keeps all steps. An edge that a constraint contradicts is turned, or stays in one layer.

use orthopipe_schemas::{Constraint, Coord, Id, NodeId, Side};

use super::abreast::Teams;
use super::view::{Arcs, View};
use crate::model::Model;
use crate::solver::Demands;
use crate::support::Sort;

/// Two lists of nodes with more pairs than this are ordered through a variable of their own.
const MOST_PAIRS: usize = 400;

/// The second of `ends` lies at least `span` layers behind the first, and each layer between them costs `weight`.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) ends: [NodeId; 2],
    pub(super) span: u32,
    pub(super) weight: u32,
}

impl From<[NodeId; 2]> for Step {
    fn from(ends: [NodeId; 2]) -> Step {
        Step { ends, span: 1, weight: 1 }
    }
}

#[derive(Clone)]
pub(super) struct Ranks {
    /// Which way each edge runs in the region that holds all of it.
    pub(super) arcs: Arcs,
    /// One for each edge, and then those of the constraints.
    pub(super) steps: Vec<Step>,
    /// How many variables the steps name behind the graph's nodes and the gates of its frames.
    pub(super) fences: usize,
}

impl Ranks {
    pub(super) fn new(model: &Model, view: View, mut arcs: Arcs, teams: &Teams) -> Ranks {
        let step = |(edge, &ends)| Step { ends, span: model.link(edge).span, weight: model.link(edge).weight };
        let mut steps: Vec<Step> = arcs.entries().map(step).collect();
        if !model.is_constrained() {
            return Ranks { arcs, steps, fences: 0 };
        }
        let first_fence = model.nodes.len() + 2 * model.frames().count();
        let mut ranker =
            Ranker { demands: Demands::new(vec![0; first_fence + model.constraints().count()]), steps: Vec::new() };
        for (node, &captain) in teams.captains.entries().filter(|&(node, &captain)| captain != node) {
            ranker.add(&[([node, captain], 0), ([captain, node], 0)]);
        }
        for (constraint, fence) in model.constraints().zip(first_fence..) {
            ranker.add(&along_flow(model, view, constraint, NodeId::new(fence)));
        }
        for (step, arc) in steps.iter_mut().zip(arcs.iter_mut()).filter(|(_, arc)| arc[0] != arc[1]) {
            let mut ways = [*arc, [arc[1], arc[0]]].into_iter();
            *arc = ways.find(|&ends| ranker.fits(ends, step.span)).unwrap_or(*arc);
            step.ends = if ranker.holds(*arc, step.span) { *arc } else { [arc[0]; 2] };
        }
        // The nodes of a line along the flow need a layer each.
        for constraint in model.constraints() {
            let Constraint::Level { nodes, way: Some(way) } = constraint else { continue };
            let pairs = nodes.windows(2).filter(|_| way.side().axis() != view.flow.side().axis());
            for [a, b] in pairs.filter_map(|pair| View::siblings(model, [pair[0], pair[1]])) {
                let _ = ranker.add(&[([a, b], 1)]) || ranker.add(&[([b, a], 1)]);
            }
        }
        steps.extend(ranker.steps);
        Ranks { arcs, steps, fences: model.constraints().count() }
    }
}

struct Ranker {
    demands: Demands<()>,
    steps: Vec<Step>,
}

impl Ranker {
    /// Demands the span, unless that contradicts the earlier demands.
    fn fits(&mut self, [upper, lower]: [NodeId; 2], span: u32) -> bool {
        self.demands.require(upper.index(), lower.index(), span.into(), ()).is_ok()
    }

    fn holds(&self, [upper, lower]: [NodeId; 2], span: u32) -> bool {
        self.demands.position(lower.index()) - self.demands.position(upper.index()) >= Coord::from(span)
    }

    /// Adds all of `spans` as steps, or none.
    fn add(&mut self, spans: &[([NodeId; 2], u32)]) -> bool {
        let count = self.demands.len();
        let all_fit = spans.iter().all(|&(ends, span)| self.fits(ends, span));
        if all_fit {
            self.steps.extend(spans.iter().map(|&(ends, span)| Step { ends, span, weight: 0 }));
        } else {
            self.demands.truncate(count);
        }
        all_fit
    }
}

/// The spans that `constraint` asks of the layers. Nodes in different groups pass it on to their frames.
fn along_flow(model: &Model, view: View, constraint: &Constraint, fence: NodeId) -> Vec<([NodeId; 2], u32)> {
    match *constraint {
        Constraint::Level { ref nodes, way: Some(way) } if way.side().axis() == view.flow.side().axis() => {
            let mut nodes = nodes.clone();
            nodes.order_by_key(|&node| model.parent(node));
            let pairs = nodes.windows(2).filter_map(|pair| View::siblings(model, [pair[0], pair[1]]));
            pairs.flat_map(|[a, b]| [([a, b], 0), ([b, a], 0)]).collect()
        }
        Constraint::Order { ref before, ref after, way: Some(way), may_be_level } => {
            let [upper, lower] = match view.side(way.side()) {
                Side::South => [before, after],
                Side::North => [after, before],
                _ => return Vec::new(),
            };
            let region = model.common_region(constraint.nodes());
            let member = |node| {
                std::iter::successors(Some(node), |&inner| model.parent(inner))
                    .find(|&outer| model.parent(outer) == region)
            };
            if upper.len() * lower.len() > MOST_PAIRS {
                let above = upper.iter().filter_map(|&node| Some(([member(node)?, fence], 0)));
                let below = lower.iter().filter_map(|&node| Some(([fence, member(node)?], u32::from(!may_be_level))));
                return above.chain(below).collect();
            }
            let pairs = upper.iter().flat_map(|&a| lower.iter().filter_map(move |&b| View::siblings(model, [a, b])));
            pairs.map(|ends| (ends, u32::from(!may_be_level || ends.iter().any(|&end| model.is_frame(end))))).collect()
        }
        _ => Vec::new(),
    }
}
