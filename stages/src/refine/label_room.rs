//! The room that labels and ports take. Nudging places them; the search only has to know what they cost.

use orthopipe_schemas::{Align, Axis, Coord, Direction, EdgeId, IdVec, LabelOwner, LabelPlace, NodeId, Side, Size};

use super::lattice::{Block, Spot, Tick, Wire};
use super::nets::Trunk;
use crate::model::Model;

/// The size of the block that each edge carries for all its labels.
pub(super) fn on_edges(model: &Model, pitch: Coord) -> IdVec<EdgeId, Option<Spot>> {
    let mut sizes: IdVec<EdgeId, Option<Size>> = IdVec::filled(None, model.edges.len());
    for label in &model.labels {
        if let LabelOwner::Edge(edge) = label.owner {
            let others = sizes[edge].unwrap_or_default();
            sizes[edge] = Some(Size::new(others.width.max(label.size.width), others.height + label.size.height));
        }
    }
    // A block keeps a whole pitch from all else, and a label needs half of one.
    let pitches = |size: Size| Spot::from_fn(|axis| ((size[axis] - pitch / 2) / pitch).max(1) as Tick);
    sizes.iter().map(|size| size.map(pitches)).collect()
}

/// How far the ports and outside labels of each node stick out of each side of its box, in pitches. Across a `flow`, a
/// box also takes its half of a wide gap, or the search would plan straight edges that nudging has to bend.
pub(super) fn round_nodes(model: &Model, flow: Option<Direction>, pitch: Coord) -> IdVec<NodeId, [Tick; 4]> {
    let mut margins: IdVec<NodeId, [Coord; 4]> = IdVec::filled([0; 4], model.nodes.len());
    let mut widen = |node: NodeId, side: Side, reach: Coord| {
        let margin = &mut margins[node][side as usize];
        *margin = reach.max(*margin);
    };
    if let Some(flows) = flow.map(|flow| model.flows(flow)) {
        let half = (model.distances(pitch).boxes - pitch) / 2;
        for node in model.nodes.ids() {
            [1, -1].into_iter().for_each(|turn| widen(node, flows[model.parent(node)].side().turned(turn), half));
        }
    }
    for (id, port) in model.ports.entries() {
        model.fixed_side(id).into_iter().for_each(|side| widen(port.node, side, port.size[side.axis()]));
    }
    for (id, label) in model.labels.entries() {
        match (label.owner, model.rules().label_places.get(&id)) {
            (LabelOwner::Edge(_), _) | (_, Some(LabelPlace::Inside(..) | LabelPlace::InsideAtPort)) => {}
            (LabelOwner::Port(port), _) => {
                let Some(side) = model.fixed_side(port) else { continue };
                let port = &model.ports[port];
                widen(port.node, side, port.size[side.axis()] + label.size[side.axis()]);
            }
            (LabelOwner::Node(node), place) => {
                let (side, align) = match place {
                    Some(&LabelPlace::Outside(side, align)) => (side, align),
                    _ => (Side::North, Align::Centre),
                };
                let along = side.axis().other();
                let excess = label.size[along] - model.nodes[node].size[along];
                let before = match align {
                    Align::Start => 0,
                    Align::Centre => excess / 2,
                    Align::End => excess,
                };
                widen(node, side, label.size[side.axis()]);
                widen(node, Side::facing(along, false), before);
                widen(node, Side::facing(along, true), excess - before);
            }
        }
    }
    let pitches = |(node, margins): (NodeId, &[Coord; 4])| {
        margins.map(|margin| if model.is_frame(node) { 0 } else { ((margin + pitch / 3) / pitch) as Tick })
    };
    margins.entries().map(pitches).collect()
}

/// Blocks of `size` that `wire` runs straight through, on no trunk and at no bend: in the middle of each run, and at
/// its two ends.
pub(super) fn places(wire: &Wire, trunks: [Trunk; 2], size: Spot) -> impl Iterator<Item = Block> {
    let (own_end, mut walked) = (wire.length() - trunks[1].length, 0);
    let blocks = wire.runs().enumerate().flat_map(move |(index, run)| {
        let first = (trunks[0].length - walked).max(0) + 1;
        let last = (own_end - walked).min(run.length()) - 1 - size[run.axis];
        walked += run.length();
        let steps = [(first + last) / 2, first, last].into_iter().take((last - first + 1).max(0) as usize);
        steps.map(move |step| {
            let low = if run.from < run.to { run.from + step } else { run.from - step - size[run.axis] };
            (index, Block::new(Spot::on(run.axis, low, run.line - (size[run.axis.other()] + 1) / 2), size))
        })
    });
    let is_clear =
        |&(own, block): &(usize, Block)| wire.runs().enumerate().all(|(index, run)| index == own || !run.enters(block));
    blocks.filter(is_clear).map(|(_, block)| block)
}

/// The scale at which a sketch of ranks has room for a [`SEED`] between any two of them.
pub(super) const SEED_SCALE: Tick = 8;

/// The block that a label starts as, before compaction gives it its size.
const SEED: Spot = Spot([2, 2]);

/// A place for the first block of a label on `wire`, whose coordinates are multiples of [`SEED_SCALE`]: on its longest
/// run, along `axis` if there is one.
pub(super) fn seed(wire: &Wire, trunks: [Trunk; 2], axis: Option<Axis>) -> Option<Block> {
    let (own_end, mut walked) = (wire.length() - trunks[1].length, 0);
    let own_stretches = wire.runs().filter_map(|run| {
        let (first, last) = ((trunks[0].length - walked).max(0), (own_end - walked).min(run.length()));
        walked += run.length();
        (first < last).then_some((run, first, last))
    });
    let (run, first, last) = own_stretches.max_by_key(|&(run, first, last)| (Some(run.axis) == axis, last - first))?;
    let step = (first + last) / 2 / SEED_SCALE * SEED_SCALE + SEED_SCALE / 2;
    let middle = run.from + (run.to - run.from).signum() * step;
    Some(Block::new(Spot::on(run.axis, middle - 1, run.line - 1), SEED))
}
