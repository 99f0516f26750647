//! Breaks cycles by turning arcs round.
//!
//! Postcondition: loops aside, the arcs form no cycle, and only arcs that lay on one were turned.

use orthopipe_schemas::{EdgeId, Id, NodeId};
use petgraph::algo::{greedy_feedback_arc_set, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};

use super::view::Arcs;
use crate::model::Model;
use crate::support::Lists;

/// So many more arcs may lead back to keep the start that the input has, as in a menu that every branch returns to.
const EXCUSED_ARCS: usize = 8;

/// Turns the arcs that lead back when the input is read in its own order, unless those are far too many.
pub(super) fn break_naturally(model: &Model, arcs: &Arcs) -> Arcs {
    let mut roots: Vec<NodeId> = model.nodes.ids().collect();
    roots.sort_by_cached_key(|&node| model.with_content(node).iter().min());
    let by_search = break_by_search(&roots, arcs);
    let turned = count_reversed(arcs, &by_search);
    // A cycle of frames need not be one of edges, and has no natural start.
    let is_real =
        arcs.iter().zip(&by_search).all(|(arc, now)| arc == now || !arc.iter().any(|&node| model.is_frame(node)));
    if turned <= EXCUSED_ARCS && is_real {
        return by_search;
    }
    let greedy = break_greedily(roots.len(), arcs, &mut fastrand::Rng::with_seed(0));
    let fewest = count_reversed(arcs, &greedy);
    if turned <= if is_real { EXCUSED_ARCS + 3 * fewest / 2 } else { fewest } { by_search } else { greedy }
}

pub(super) fn count_reversed(before: &Arcs, after: &Arcs) -> usize {
    before.iter().zip(after).filter(|(before, after)| before != after).count()
}

/// Turns the back arcs of a depth-first search.
fn break_by_search(roots: &[NodeId], arcs: &Arcs) -> Arcs {
    let nodes = roots.len();
    let outgoing = Lists::new(nodes, arcs.entries().map(|(edge, arc)| (arc[0].index(), edge)));
    let mut result = arcs.clone();
    let (mut seen, mut on_path) = (vec![false; nodes], vec![false; nodes]);
    let mut path = Vec::new();
    for root in roots.iter().map(|root| root.index()) {
        path.extend((!seen[root]).then(|| (root, outgoing[root].iter())));
        while let Some((node, rest)) = path.last_mut() {
            (seen[*node], on_path[*node]) = (true, true);
            match rest.next().map(|&edge| (edge, arcs[edge][1].index())) {
                Some((edge, head)) if on_path[head] => result[edge].reverse(),
                Some((_, head)) if !seen[head] => path.push((head, outgoing[head].iter())),
                Some(_) => {}
                None => {
                    on_path[*node] = false;
                    path.pop();
                }
            }
        }
    }
    result
}

/// Eades, Lin and Smyth's heuristic within the strong components, with ties broken at random.
pub(super) fn break_greedily(nodes: usize, arcs: &Arcs, random: &mut fastrand::Rng) -> Arcs {
    let digraph = |edges: &[EdgeId]| {
        let ends = |edge: EdgeId| arcs[edge].map(|node| NodeIndex::new(node.index()));
        DiGraph::<(), EdgeId>::from_edges(edges.iter().map(|&edge| (ends(edge)[0], ends(edge)[1], edge)))
    };
    let mut edges: Vec<EdgeId> = arcs.ids().filter(|&edge| arcs[edge][0] != arcs[edge][1]).collect();
    let mut component = vec![0; nodes];
    for (number, members) in kosaraju_scc(&digraph(&edges)).into_iter().enumerate() {
        members.into_iter().for_each(|node| component[node.index()] = number);
    }
    edges.retain(|&edge| component[arcs[edge][0].index()] == component[arcs[edge][1].index()]);
    random.shuffle(&mut edges);

    let mut result = arcs.clone();
    greedy_feedback_arc_set(&digraph(&edges)).for_each(|arc| result[*arc.weight()].reverse());
    result
}
