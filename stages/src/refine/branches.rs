//! Lays a tree out on a table with each subtree in a rectangle of its own; a full binary tree becomes an H-tree.
//!
//! Precondition: a tree without a node of more than four edges. Postcondition: every edge is straight and crosses nothing.

use orthopipe_schemas::{Axis, IdVec, NodeId, Side};

use super::facts::Facts;
use super::lattice::{Spot, Tick};

/// The ways out of a node, in quarter turns from the way in which the edge from its parent runs.
const AHEAD: usize = 0;
const RIGHT: usize = 1;
const BACK: usize = 2;
const LEFT: usize = 3;

/// How a subtree is laid out.
#[derive(Clone, Default)]
struct Branch {
    /// How many cells it reaches from its root, each way.
    reach: [Tick; 4],
    /// Each child, the way to it, and its distance.
    children: Vec<(NodeId, usize, Tick)>,
}

impl Branch {
    /// Places `children` the given ways, one after the other, each beyond what it would otherwise meet.
    fn new(children: &[NodeId], ways: &[usize], branches: &IdVec<NodeId, Branch>) -> Branch {
        let mut branch = Branch::default();
        for (&child, &way) in children.iter().zip(ways) {
            let reach = branches[child].reach;
            let distance = branch.reach[way] + 1 + reach[BACK];
            branch.reach[way] = distance + reach[AHEAD];
            for turn in [RIGHT, LEFT] {
                let side = &mut branch.reach[(way + turn) % 4];
                *side = reach[turn].max(*side);
            }
            branch.children.push((child, way, distance));
        }
        branch
    }

    /// Of two branches, the smaller and then the more symmetric is better.
    fn badness(&self) -> (i64, Tick) {
        let span = |way: usize| i64::from(self.reach[way] + self.reach[way + 2] + 1);
        (
            span(AHEAD).pow(2) + span(RIGHT).pow(2) + span(AHEAD) * span(RIGHT),
            (self.reach[LEFT] - self.reach[RIGHT]).abs(),
        )
    }
}

/// The cell of each node, with the root's first branches across `axis`.
pub(super) fn branch_out(facts: &Facts, axis: Axis) -> Option<IdVec<NodeId, Spot>> {
    let mut is_child = IdVec::filled(false, facts.sizes.len());
    facts.children.iter().flatten().for_each(|&child| is_child[child] = true);
    let mut order = vec![facts.sizes.ids().find(|&node| !is_child[node])?];
    for next in 0..facts.sizes.len() {
        order.extend(&facts.children[*order.get(next)?]);
    }

    let mut branches = IdVec::filled(Branch::default(), facts.sizes.len());
    for &node in order.iter().rev() {
        let choices: &[&[usize]] = match facts.children[node].len() {
            0 | 1 => &[&[AHEAD]],
            2 => &[&[LEFT, RIGHT]],
            3 => &[&[LEFT, RIGHT, AHEAD], &[AHEAD, LEFT, RIGHT], &[LEFT, AHEAD, RIGHT]],
            _ => &[&[LEFT, RIGHT, AHEAD, BACK]],
        };
        let laid = choices.iter().map(|ways| Branch::new(&facts.children[node], ways, &branches));
        branches[node] = laid.min_by_key(Branch::badness)?;
    }

    let mut cells = IdVec::filled(Spot::default(), facts.sizes.len());
    let mut headings = IdVec::filled(Side::facing(axis, true), facts.sizes.len());
    for node in order {
        for &(child, way, distance) in &branches[node].children {
            let heading = headings[node].turned(way as i32);
            (headings[child], cells[child]) = (heading, cells[node]);
            cells[child][heading.axis()] += distance * heading.sign() as Tick;
        }
    }
    Some(cells)
}
