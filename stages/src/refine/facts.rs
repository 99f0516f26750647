//! A connected graph, in the form that the search reads.

use orthopipe_schemas::{Axis, Coord, Direction, EdgeId, Id, IdVec, NodeId, Side};
use smallvec::SmallVec;

use super::inertia::Inertia;
use super::lattice::{Block, Spot, Tick};
use super::terminals::{Terminals, WireEnd};
use super::ties::Ties;
use super::{label_room, nets, rows};
use crate::model::{GAP, Layout, Model, PortRules, Region};
use crate::support::{Lists, Sort};

/// A node with more edges needs all its sides, wherever its parent is.
const MOST_SEQUELS: usize = 8;

/// The most stiffness that an edge gets for its weight, and that of an edge within a row: two of its bends cost more
/// than a crossing.
const HEAVIEST: u32 = 4;
const LEVEL: u8 = 24;

/// That of a link of a chain in a small drawing, where a reader sees no cause for a bend.
const ONLY_WAY: u8 = 2;

type Sequels = SmallVec<[WireEnd; 2]>;

/// What an edge asks for beyond joining two blocks.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Demands {
    /// The side of the source beyond which the target must lie, and by how much.
    pub(super) flow: Option<(Side, Tick)>,
    /// Whether an end may not take every port of its block.
    pub(super) is_docked: bool,
    /// The side of its frame at which each end lies, if it leaves that inwards.
    pub(super) walls: [Option<Side>; 2],
    /// If it shares a port, the edge that stands for its net.
    pub(super) net: Option<EdgeId>,
    /// The size of the block for its labels.
    pub(super) label: Option<Spot>,
    /// How many times more than the usual price its bends cost on top.
    pub(super) stiffness: u8,
}

/// What stays the same while a component is refined.
pub(super) struct Facts {
    /// The way in which edges flow outside all frames.
    pub(super) flow: Option<Direction>,
    /// The least size of each node's block, in pitches.
    pub(super) sizes: IdVec<NodeId, Spot>,
    /// The part of each block that is not box, but room for its ports and labels.
    pub(super) margins: IdVec<NodeId, [Tick; 4]>,
    /// Under a flow, the size beyond which each block looks stretched.
    pub(super) limits: IdVec<NodeId, Spot>,
    /// Whether each side of each node has a tip, at which an edge should end.
    pub(super) has_tip: IdVec<NodeId, [bool; 4]>,
    /// The nodes beside each in its row of a layered placement.
    pub(super) rows: IdVec<NodeId, Vec<NodeId>>,
    pub(super) ties: Ties,
    pub(super) inertia: Inertia,
    pub(super) terminals: Terminals,
    pub(super) demands: IdVec<EdgeId, Demands>,
    /// The edges of the net for which each edge stands.
    pub(super) nets: Lists<EdgeId>,
    /// Whether no edge has a flow or is docked.
    pub(super) is_free: bool,
    /// Whether, besides, there is no label and no tip, so that the hottest steps need not look for any.
    pub(super) is_bare: bool,
    /// The price of each pitch by which a port lies off the middle of a side of each node, along either axis.
    pub(super) off_centre: IdVec<NodeId, [i64; 2]>,
    pub(super) junctions: IdVec<NodeId, bool>,
    pub(super) parents: IdVec<NodeId, Region>,
    /// For each frame, the least distance of members from each side, in pitches.
    pub(super) insets: IdVec<NodeId, Option<[Tick; 4]>>,
    /// The frames that each edge must cross.
    pub(super) passages: IdVec<EdgeId, Vec<NodeId>>,
    pub(super) ends: IdVec<EdgeId, [NodeId; 2]>,
    /// Each node's edges, with the node at their other end. A loop is listed once.
    pub(super) links: IdVec<NodeId, Vec<(EdgeId, NodeId)>>,
    /// Whether another edge joins the same nodes.
    pub(super) has_twin: IdVec<EdgeId, bool>,
    /// The neighbours whose whole subtree hangs on each node.
    pub(super) children: IdVec<NodeId, Vec<NodeId>>,
    /// For each end of each edge, the ends at that node that a reader follows next: the next edge of a chain, and in
    /// a tree those between parent and child.
    pub(super) sequels: IdVec<EdgeId, [Sequels; 2]>,
}

impl Facts {
    /// The edges that follow `flow` in `layout` will keep to it. `None` if the search cannot keep the port rules.
    pub(super) fn new(graph: &Model, layout: &Layout, flow: Option<Direction>, pitch: Coord) -> Option<Facts> {
        // Rounding up only from two thirds keeps the search from counting on ports that do not fit.
        // Between pins there is no room to make up for it.
        let rounding = if graph.pins().nth(1).is_some() { 2 * pitch / 3 } else { pitch / 3 };
        let pitches = |length: Coord| ((length + rounding) / pitch).max(1) as Tick;
        let ends: IdVec<EdgeId, _> = graph.edges.iter().map(|edge| edge.ends().map(|end| end.node)).collect();
        let mut links = IdVec::filled(Vec::new(), graph.nodes.len());
        for (edge, &[source, target]) in ends.entries() {
            links[source].push((edge, target));
            if source != target {
                links[target].push((edge, source));
            }
        }
        let mut has_twin = IdVec::filled(false, ends.len());
        for around in links.iter_mut() {
            around.order_by_key(|&(_, neighbour)| neighbour);
            for pair in around.windows(2).filter(|pair| pair[0].1 == pair[1].1) {
                (has_twin[pair[0].0], has_twin[pair[1].0]) = (true, true);
            }
        }
        let children = peel_trees(&links);
        let (terminals, margins) = (Terminals::new(graph, layout, pitch)?, label_room::round_nodes(graph, flow, pitch));
        let demands = demands(graph, layout, flow, &terminals, &margins, pitch);
        let sides = |axis: Axis| [false, true].map(|positive| Side::facing(axis, positive) as usize);
        let with_margins = |node: NodeId, axis: Axis, own: Tick| {
            own + sides(axis).map(|side| margins[node][side]).iter().sum::<Tick>()
        };
        let size = |node: NodeId, axis: Axis| {
            // Fixed ports count from the corner, so such a box must lie within its block.
            let slack = if graph.has_fixed_ports(node) { 2 * pitch / 3 } else { 0 };
            let needs = sides(axis.other()).map(|side| terminals.needs[node][side]);
            with_margins(node, axis, pitches(graph.nodes[node].size[axis] + slack).max(needs[0]).max(needs[1]))
        };
        let limit = |node: NodeId, axis: Axis| {
            if graph.rules().keeps_sizes {
                // Nudging can bring ends closer together, but where it must undo more growth, it adds bends.
                let room = GAP / 2 * links[node].len() as Coord;
                return with_margins(node, axis, (room / pitch) as Tick).max(size(node, axis));
            }
            let longest = (graph.nodes[node].size[axis] * 3 / 2).max(GAP * links[node].len() as Coord);
            flow.map_or(Tick::MAX, |_| with_margins(node, axis, (longest / pitch) as Tick).max(size(node, axis)))
        };
        let sizes = graph.nodes.ids().map(|node| Spot::from_fn(|axis| size(node, axis))).collect();
        let mut limits: IdVec<_, _> = graph.nodes.ids().map(|node| Spot::from_fn(|axis| limit(node, axis))).collect();
        graph.pins().for_each(|(node, _)| limits[node] = Spot::from_fn(|axis| size(node, axis)));
        let mut facts = Facts {
            is_bare: false,
            off_centre: IdVec::default(),
            flow,
            sequels: sequels(&ends, &links, &children),
            sizes,
            limits,
            rows: rows::neighbours(graph, layout, flow.map(|flow| flow.side().axis())),
            ties: Ties::new(&graph.bounds(flow, &layout.boxes, graph.distances(pitch)), graph.nodes.len(), pitch),
            inertia: Inertia::new(graph, &links, pitch),
            margins,
            has_tip: graph.nodes.ids().map(|node| Side::ALL.map(|side| graph.centres_lone_end(node, side))).collect(),
            terminals,
            is_free: demands.iter().all(|demands| demands.flow.is_none() && !demands.is_docked),
            nets: Lists::new(
                ends.len(),
                demands.entries().filter_map(|(edge, demands)| Some((demands.net?.index(), edge))),
            ),
            demands,
            junctions: graph.nodes.iter().map(|node| node.junction).collect(),
            parents: graph.nodes.ids().map(|node| graph.parent(node)).collect(),
            insets: graph
                .nodes
                .ids()
                .map(|node| graph.is_frame(node).then(|| Side::ALL.map(|side| pitches(graph.inset(node, side, 0)))))
                .collect(),
            passages: graph.edges.ids().map(|edge| graph.passage(edge).0.concat()).collect(),
            children,
            ends,
            links,
            has_twin,
        };
        facts.is_bare = facts.demands.iter().all(|demands| *demands == Demands::default())
            && !facts.has_tip.iter().flatten().any(|&has| has);
        facts.off_centre = graph
            .nodes
            .ids()
            .map(|node| {
                Axis::BOTH
                    .map(|axis| off_centre(graph.is_frame(node), facts.links[node].len(), facts.sizes[node][axis]))
            })
            .collect();
        Some(facts)
    }

    /// The blocks between which `edge` runs. An end that leaves a frame inwards has the side of the frame for a block.
    #[inline(always)]
    pub(super) fn end_blocks(&self, edge: EdgeId, blocks: &IdVec<NodeId, Block>) -> [Block; 2] {
        let [source, target] = self.ends[edge];
        self.with_walls(edge, [blocks[source], blocks[target]])
    }

    #[inline(always)]
    pub(super) fn with_walls(&self, edge: EdgeId, ends: [Block; 2]) -> [Block; 2] {
        if self.is_bare {
            return ends;
        }
        match self.demands[edge].walls {
            [None, None] => ends,
            [at_source, at_target] => [
                at_source.map_or(ends[0], |side| ends[0].wall(side)),
                at_target.map_or(ends[1], |side| ends[1].wall(side)),
            ],
        }
    }

    /// The way in which a wire must leave its end block.
    #[inline(always)]
    pub(super) fn heading(&self, edge: EdgeId, end: usize) -> Option<Side> {
        self.demands[edge].walls[end].map(Side::opposite).or(self.terminals.at(edge, end).side)
    }

    pub(super) fn is_frame(&self, node: NodeId) -> bool {
        self.insets[node].is_some()
    }

    /// The least distance of `node` from each side of its frame, and that frame.
    pub(super) fn confinement(&self, node: NodeId) -> Option<([Tick; 4], NodeId)> {
        self.parents[node].and_then(|frame| Some((self.insets[frame]?, frame)))
    }

    pub(super) fn is_leaf(&self, node: NodeId) -> bool {
        self.links[node].len() == 1
    }
}

/// What each pitch costs by which a port lies off the middle of a side of `size`.
/// Boxes that are joined through their middles line up in rows and columns.
fn off_centre(is_frame: bool, degree: usize, size: Tick) -> i64 {
    // The product is in 64ths of a pitch: 3 pitches for a small box in a chain. Busy boxes need their outer ports,
    // so the price falls from three edges on, and all but vanishes once some side must take two. A pitch shows
    // more on a short side: the second table is 19 * (3 / size)^0.7, from a size of 3 on.
    const BY_DEGREE: [i64; 6] = [10, 10, 10, 6, 6, 1];
    const BY_SIZE: [i64; 12] = [19, 19, 19, 19, 16, 13, 12, 11, 10, 9, 8, 8];
    if is_frame {
        return 0;
    }
    BY_DEGREE[degree.min(5)] * BY_SIZE[size.min(11) as usize]
}

fn demands(
    model: &Model,
    layout: &Layout,
    flow: Option<Direction>,
    terminals: &Terminals,
    margins: &IdVec<NodeId, [Tick; 4]>,
    pitch: Coord,
) -> IdVec<EdgeId, Demands> {
    let (nets, labels) = (nets::find(terminals), label_room::on_edges(model, pitch));
    let flows = flow.map(|flow| model.edge_flows(flow));
    let mut stiffness = IdVec::filled(0, model.edges.len());
    for edge in model.only_ways().filter(|_| flow.is_some() && model.is_left_to_taste()) {
        stiffness[edge] = ONLY_WAY;
    }
    for edge in model.heaviest_links().into_iter().filter(|_| flow.is_some()) {
        stiffness[edge] = stiffness[edge].max((model.link(edge).weight - 1).min(HEAVIEST) as u8);
    }
    for (edge, _) in
        model.level_edges().entries().filter(|&(edge, axis)| axis.is_some() && layout.routes[edge].len() == 2)
    {
        stiffness[edge] = LEVEL;
    }
    let demands = |edge: EdgeId| {
        let ([source, target], inward) = (model.edges[edge].ends().map(|end| end.node), model.inward(edge));
        let is_forward = |side: &Side| {
            (layout.boxes[target].side(side.opposite()) - layout.boxes[source].side(*side)) * side.sign() > 0
        };
        let room = model.outlines().end_length(edge).iter().sum::<Coord>().max(model.rules().gaps.layers.unwrap_or(0));
        let is_docked = |end: usize| {
            let terminal = terminals.at(edge, end);
            terminal.side.is_some() || margins[terminal.node] != [0; 4]
        };
        let side = flows.as_ref().and_then(|flows| flows[edge]).map(Direction::side).filter(is_forward);
        Demands {
            flow: side.map(|side| (side, ((room + pitch / 3) / pitch).max(1) as Tick)),
            is_docked: nets[edge].is_some() || is_docked(0) || is_docked(1),
            walls: [0, 1].map(|end| terminals.at(edge, end).side.filter(|_| inward[end])),
            net: nets[edge],
            label: labels[edge],
            stiffness: stiffness[edge],
        }
    };
    model.edges.ids().map(demands).collect()
}

fn sequels(
    ends: &IdVec<EdgeId, [NodeId; 2]>,
    links: &IdVec<NodeId, Vec<(EdgeId, NodeId)>>,
    children: &IdVec<NodeId, Vec<NodeId>>,
) -> IdVec<EdgeId, [Sequels; 2]> {
    let mut parents = IdVec::filled(None, links.len());
    for (parent, children) in children.entries() {
        children.iter().for_each(|&child| parents[child] = Some(parent));
    }
    let mut sequels: IdVec<EdgeId, [Sequels; 2]> = IdVec::filled(Default::default(), ends.len());
    for (node, around) in links.entries().filter(|(_, around)| around.len() <= MOST_SEQUELS) {
        let stem = match around[..] {
            [(stem, one), (_, other)] => (one != other && one != node && other != node).then_some(stem),
            _ => around.iter().find(|&&(_, other)| Some(other) == parents[node]).map(|&(edge, _)| edge),
        };
        let end_of = |edge: EdgeId| u8::from(ends[edge][0] != node);
        for (stem, &(branch, _)) in stem.into_iter().cycle().zip(around).filter(|&(stem, &(branch, _))| stem != branch)
        {
            sequels[stem][usize::from(end_of(stem))].push((branch, end_of(branch)));
            sequels[branch][usize::from(end_of(branch))].push((stem, end_of(stem)));
        }
    }
    sequels
}

/// Takes leaves off layer by layer, so that a tree ends up rooted at its centre.
fn peel_trees(links: &IdVec<NodeId, Vec<(EdgeId, NodeId)>>) -> IdVec<NodeId, Vec<NodeId>> {
    let mut children = IdVec::filled(Vec::new(), links.len());
    let mut degrees: IdVec<NodeId, usize> = links.iter().map(Vec::len).collect();
    let mut leaves: std::collections::VecDeque<NodeId> = links.ids().filter(|&node| degrees[node] == 1).collect();
    while let Some(leaf) = leaves.pop_front() {
        degrees[leaf] = 0;
        if let Some(&(_, parent)) = links[leaf].iter().find(|&&(_, other)| degrees[other] > 0) {
            children[parent].push(leaf);
            degrees[parent] -= 1;
            if degrees[parent] == 1 {
                leaves.push_back(parent);
            }
        }
    }
    children
}
