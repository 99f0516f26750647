//! Constraints as least distances between boxes. Placing, refining and nudging all read them in this form.

use orthopipe_schemas::{Axis, Constraint, Coord, Direction, EdgeId, IdVec, NodeId, Rect, Sequence, Side};

use super::{Distances, Family, GAP, Model, Reading};
use crate::support::Sort;

/// A lack up to this size comes from halving odd sizes.
pub(crate) const ROUNDING: Coord = 2;

/// Two lists of nodes with more pairs than this are ordered through one node that stands for the earlier list.
const MOST_PAIRS: usize = 400;

/// A place on a box, along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Low,
    Middle,
    High,
}

impl Mark {
    fn on(self, rect: Rect, axis: Axis) -> Coord {
        [rect.min(), rect.centre(), rect.max()][self as usize][axis]
    }
}

/// How much it matters that a bound holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Firmness {
    /// It only tidies.
    Taste,
    /// It is worth a bend.
    Wish,
    Firm,
    Pin,
}

/// On `axis`, the second of `marks` lies at least `least` after the first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    pub(crate) axis: Axis,
    pub(crate) marks: [(NodeId, Mark); 2],
    pub(crate) least: Coord,
    pub(crate) firmness: Firmness,
}

impl Bound {
    /// The second of `nodes` lies wholly beyond `side` of the first, by `gap`.
    pub(crate) fn beyond(side: Side, nodes: [NodeId; 2], gap: Coord) -> Bound {
        Bound::towards(side, nodes, [Mark::High, Mark::Low], gap)
    }

    fn towards(side: Side, [first, second]: [NodeId; 2], marks: [Mark; 2], least: Coord) -> Bound {
        let [low, high] = if side.sign() > 0 { [first, second] } else { [second, first] };
        Bound { axis: side.axis(), marks: [(low, marks[0]), (high, marks[1])], least, firmness: Firmness::Firm }
    }

    /// The two bounds that fix the distance.
    fn exactly(axis: Axis, [low, high]: [(NodeId, Mark); 2], distance: Coord, firmness: Firmness) -> [Bound; 2] {
        [([low, high], distance), ([high, low], -distance)].map(|(marks, least)| Bound { axis, marks, least, firmness })
    }

    /// By how much `boxes` fall short of it.
    pub(crate) fn lack(&self, boxes: &IdVec<NodeId, Rect>) -> Coord {
        let [low, high] = self.marks.map(|(node, mark)| mark.on(boxes[node], self.axis));
        (low + self.least - high).max(0)
    }

    /// The same between low (0) and high (1) sides, for boxes of `size`. Middles count from the side `from`.
    pub(crate) fn on_sides(&self, from: usize, size: impl Fn(NodeId) -> Coord) -> ([(NodeId, usize); 2], Coord) {
        let [(low, before), (high, after)] = self.marks.map(|(node, mark)| match mark {
            Mark::Low => ((node, 0), 0),
            Mark::Middle => ((node, from), size(node) / 2 - from as Coord * size(node)),
            Mark::High => ((node, 1), 0),
        });
        ([low, high], self.least + before - after)
    }
}

impl Model {
    /// Whether among `boxes` the target of `edge` lies wholly beyond `side` of its source.
    pub(crate) fn leads_towards(&self, edge: EdgeId, side: Side, boxes: &IdVec<NodeId, Rect>) -> bool {
        Bound::beyond(side, self.edges[edge].ends().map(|end| end.node), 0).lack(boxes) == 0
    }

    /// The bounds of all constraints in force, and of what `boxes` show of the other wishes under `flow`.
    pub(crate) fn bounds(&self, flow: Option<Direction>, boxes: &IdVec<NodeId, Rect>, gaps: Distances) -> Vec<Bound> {
        let gap = |axis: Axis| gaps.between_boxes(flow.is_some_and(|flow| flow.side().axis() == axis));
        let mut bounds: Vec<Bound> = self.constraints().flat_map(|one| self.bounds_of(one, boxes, gap)).collect();
        let Some(flow) = flow.filter(|_| self.has_wishes() || self.is_constrained() || self.is_legible()) else {
            return bounds;
        };
        let flows = self.edge_flows(flow);
        bounds.extend(self.flat_links(&flows, boxes, gaps.boxes));
        bounds.extend(self.long_links(&flows, boxes, gaps.layers));
        let (reading, in_region) = (self.reading_of(&flows, boxes), self.flows(flow));
        bounds.extend(self.lined_up(&reading, &flows, boxes));
        for family in &reading.families {
            let along = in_region[self.parent(family.parent)].side().axis();
            bounds.extend(kept_family(family, along.other(), boxes));
        }
        for sequence in self.sequences() {
            let along = in_region[self.common_region(&sequence.nodes)].side().axis();
            bounds.extend(kept_order(sequence, along, boxes, gaps.boxes));
        }
        bounds
    }

    /// Pins count from the first of them; only at the end is the drawing moved to where that one is pinned.
    pub(crate) fn bounds_of(
        &self,
        constraint: &Constraint,
        boxes: &IdVec<NodeId, Rect>,
        gap: impl Fn(Axis) -> Coord,
    ) -> Vec<Bound> {
        match *constraint {
            Constraint::Pin { node, corner } => {
                let (first, origin) = self.pins().next().unwrap_or((node, corner));
                let on = |axis: Axis| {
                    let marks = [(first, Mark::Low), (node, Mark::Low)];
                    let size = Bound {
                        axis,
                        marks: [(node, Mark::High), (node, Mark::Low)],
                        least: -self.pinned_size(node, corner)[axis],
                        firmness: Firmness::Pin,
                    };
                    let place = Bound::exactly(axis, marks, corner[axis] - origin[axis], Firmness::Pin);
                    place.into_iter().chain((!self.is_frame(node)).then_some(size))
                };
                Axis::BOTH.into_iter().flat_map(on).collect()
            }
            Constraint::Level { ref nodes, way: Some(way) } => {
                let pairs = nodes.windows(2).map(|pair| [pair[0], pair[1]].map(|node| (node, Mark::Middle)));
                pairs.flat_map(|marks| Bound::exactly(way.side().axis(), marks, 0, Firmness::Firm)).collect()
            }
            Constraint::Order { ref before, ref after, way: Some(way), may_be_level } => {
                let side = way.side();
                let (marks, least) =
                    if may_be_level { ([Mark::Middle; 2], 0) } else { ([Mark::High, Mark::Low], gap(side.axis())) };
                let between =
                    |earlier| after.iter().map(move |&later| Bound::towards(side, [earlier, later], marks, least));
                if before.len() * after.len() <= MOST_PAIRS {
                    return before.iter().copied().flat_map(between).collect();
                }
                let front = marks[usize::from(side.sign() < 0)];
                let reach = |node: &&NodeId| front.on(boxes[**node], side.axis()) * side.sign();
                let foremost = before.iter().max_by_key(reach).copied().unwrap_or(after[0]);
                let behind = before.iter().map(|&node| Bound::towards(side, [node, foremost], [front; 2], 0));
                behind.chain(between(foremost)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// An edge within a layer that leads to the right, or down, goes on doing so. Authors order a layer by such edges.
    fn flat_links(&self, flows: &Flows, boxes: &IdVec<NodeId, Rect>, gap: Coord) -> Vec<Bound> {
        let flat = self.edges.iter().zip(flows).zip(self.level_edges()).filter_map(|((edge, flow), line)| {
            let across = line.filter(|&line| flow.is_some_and(|flow| flow.side().axis() != line))?;
            let bound = Bound::beyond(Side::facing(across, true), edge.ends().map(|end| end.node), 0);
            (bound.lack(boxes) == 0).then_some(Bound { least: gap, ..bound })
        });
        flat.collect()
    }

    /// An edge that spans several layers leaves room for a box of the mean size in each that it passes.
    fn long_links(&self, flows: &Flows, boxes: &IdVec<NodeId, Rect>, gap: Coord) -> Vec<Bound> {
        let sizes = || self.nodes.entries().filter(|&(id, _)| !self.is_frame(id)).map(|(_, node)| node.size);
        let mean =
            Axis::BOTH.map(|axis| sizes().map(|size| size[axis]).sum::<Coord>() / sizes().count().max(1) as Coord);
        let long = self.links().filter(|(_, link)| link.span > 1).filter_map(|(edge, link)| {
            let (flow, ends) = (flows[edge]?.side(), self.edges[edge].ends().map(|end| end.node));
            let side = [flow, flow.opposite()].into_iter().find(|&side| self.leads_towards(edge, side, boxes))?;
            Some(Bound::beyond(side, ends, gap + Coord::from(link.span - 1) * (mean[side.axis() as usize] + gap)))
        });
        long.collect()
    }

    /// The boxes of each edge of the main path line up, if they nearly do.
    fn lined_up(&self, reading: &Reading, flows: &Flows, boxes: &IdVec<NodeId, Rect>) -> Vec<Bound> {
        let firmness = if reading.insists { Firmness::Wish } else { Firmness::Taste };
        let lined_up = reading.main_path.iter().copied().filter_map(|edge| {
            let (across, ends) = (flows[edge]?.side().axis().other(), self.edges[edge].ends().map(|end| end.node));
            let are_near = boxes[ends[0]].span(across).overlap(boxes[ends[1]].span(across)) > 0;
            are_near.then(|| Bound::exactly(across, ends.map(|node| (node, Mark::Middle)), 0, firmness))
        });
        lined_up.flatten().collect()
    }
}

type Flows = IdVec<EdgeId, Option<Direction>>;

/// The pairs of `sequence` that stand in its order and, unless it has a hub, side by side.
fn kept_order(sequence: &Sequence, along: Axis, boxes: &IdVec<NodeId, Rect>, gap: Coord) -> Vec<Bound> {
    let mut nodes: Vec<(usize, NodeId)> = sequence.nodes.iter().copied().enumerate().collect();
    let span = |node: NodeId| boxes[node].span(along);
    let share_a_row =
        |a: &(usize, NodeId), b: &(usize, NodeId)| sequence.hub.is_some() || span(a.1).contains(span(b.1).middle());
    nodes.order_by_key(|&(_, node)| span(node).middle());
    let mut bounds = Vec::new();
    for row in nodes.chunk_by_mut(share_a_row) {
        row.order();
        let pairs =
            row.windows(2).map(|pair| Bound::beyond(Side::facing(along.other(), true), [pair[0].1, pair[1].1], 0));
        bounds.extend(pairs.filter(|bound| bound.lack(boxes) == 0).map(|bound| Bound { least: gap, ..bound }));
    }
    bounds
}

/// Children that stand in their order keep it. Those that are centred stay level, each on its side of the parent.
fn kept_family(family: &Family, across: Axis, boxes: &IdVec<NodeId, Rect>) -> Vec<Bound> {
    let middles = |nodes: [NodeId; 2]| nodes.map(|node| (node, Mark::Middle));
    let in_order = |[a, b]: [NodeId; 2]| {
        let least = (boxes[b].centre()[across] - boxes[a].centre()[across]).min(2 * GAP);
        (least > 0).then_some(Bound { axis: across, marks: middles([a, b]), least, firmness: Firmness::Taste })
    };
    let mut bounds: Vec<Bound> = family.children.windows(2).filter_map(|pair| in_order([pair[0], pair[1]])).collect();
    let Some(row) = family.centred(boxes, across) else { return bounds };
    let level = |pair: &[NodeId]| Bound::exactly(across.other(), middles([pair[0], pair[1]]), 0, Firmness::Taste);
    bounds.extend(row.windows(2).flat_map(level));
    match [row[(row.len() - 1) / 2], row[row.len() / 2]] {
        [before, behind] if before != behind => {
            bounds.extend([[before, family.parent], [family.parent, behind]].into_iter().filter_map(in_order))
        }
        [middle, _] => bounds.extend(Bound::exactly(across, middles([family.parent, middle]), 0, Firmness::Taste)),
    }
    bounds
}
