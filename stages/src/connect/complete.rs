//! Routes the edges that have no route yet, among those that have.
//!
//! Precondition: the kept routes are sound.
//! Postcondition: every edge has a route that follows the rules of `Paths`; the kept ones are unchanged.

use orthopipe_schemas::{Anchor, Coord, EdgeId, Message, Paths, Placement, Point, Rect};

use super::board::Board;
use super::boxes::Boxes;
use super::costs::Costs;
use super::keep::Kept;
use super::lanes::Chords;
use super::maze::Maze;
use super::mend::returns_to_its_port;
use super::moorings::Moorings;
use super::reroute;
use super::rings::Rings;
use super::seeds::{self, Seed};
use super::tracks::{Reach, Terrain};
use crate::model::{LEAST_GAP, Model, anchors};
use crate::{Effort, StageError};

/// Keeps the numbers of the maze within 32 bits.
const MOST_JUNCTIONS: usize = 1 << 29;

pub(super) fn complete(
    graph: &Model,
    placement: &Placement,
    boxes: &Boxes<'_>,
    kept: Kept,
    costs: Costs,
    effort: Effort,
) -> Result<Paths, StageError> {
    let (rects, mut routes) = (&placement.boxes, kept.routes);
    let rings = Rings::new(graph, boxes, costs.clearance)?;
    let moorings = Moorings::new(graph, rects, &rings.rings, &kept.ports);
    let mut seeds = seeds::sow(graph, rects, &rings, &moorings, &routes, costs.clearance);
    seeds.extend(kept.released.iter().flat_map(|route| seeds::along(route)));
    let mut maze = densest_maze(&Terrain::new(graph, rects, &rings, costs.clearance), &seeds, placement)?;
    rings.gates.iter().chain(&seeds::straits(graph, rects)).for_each(|&gate| maze.add_gate(gate));
    let mut board = Board::new(graph, placement, &rings.rings, costs, maze, moorings);

    let (returning, plain): (Vec<EdgeId>, _) =
        graph.edges.ids().partition(|&id| returns_to_its_port(graph, boxes, &graph.edges[id]));
    // A loop that returns to its port is drawn at the end, outside the maze. If it is kept, its port must not move.
    for port in returning.iter().filter(|&&id| !routes[id].is_empty()).filter_map(|&id| graph.edges[id].source.port) {
        board.moorings.of_port[port].iter_mut().for_each(|mooring| mooring.users += 1);
    }
    let (open, given): (Vec<EdgeId>, Vec<EdgeId>) = plain.into_iter().partition(|&id| routes[id].is_empty());
    let mut chords = Chords::new(graph.edges.len());
    for id in given {
        let nodes = graph.edges[id].ends().map(|end| end.node);
        let start = anchors(&routes[id], nodes.map(|node| rects[node]), graph.inward(id)).map(|ends| ends[0]);
        let dock = board.maze.docks_of(nodes[0], graph.inward(id)[0]).iter().find(|dock| Some(dock.anchor) == start);
        if let Some(legs) = dock.and_then(|&dock| board.maze.trace(dock, &routes[id])) {
            let course = board.thread(&legs, &mut chords);
            board.put(id, &course);
        }
    }

    reroute::route(&mut board, open.clone(), effort)?;
    open.into_iter().for_each(|id| routes[id] = board.maze.corners(&board.legs[id]));
    for id in returning {
        let end = graph.edges[id].source;
        if let Some(mooring) = end.port.and_then(|port| board.moorings.of_port[port]).filter(|_| routes[id].is_empty())
        {
            routes[id] = noose(rects[end.node], rings.rings[end.node], mooring.anchor, costs.clearance);
        }
    }
    Ok(Paths { routes })
}

/// The maze with the longest tracks that stays linear in the input: about eight junctions for each seed, on top of a
/// base that lets a few hundred boxes keep whole tracks.
fn densest_maze(terrain: &Terrain<'_>, seeds: &[Seed], placement: &Placement) -> Result<Maze, StageError> {
    let allowed = 200_000 + 8 * seeds.len();
    let attempts = [(Reach::Unlimited, allowed), (Reach::Near, 2 * allowed), (Reach::Least, MOST_JUNCTIONS)];
    let maze = |(reach, junctions)| Maze::new(terrain.tracks(seeds, reach), &placement.boxes, junctions);
    let found = attempts.into_iter().find_map(maze);
    found.ok_or_else(|| StageError::Failed(Message::new("the given routes cross too often to route among them", [])))
}

/// A loop from a port back to the same port: a stem, and a small rectangle between the box and its ring.
fn noose(rect: Rect, ring: Rect, anchor: Anchor, clearance: Coord) -> Vec<Point> {
    let (port, axis) = (anchor.point(rect), anchor.side.axis());
    let (depth, width) = ((ring.side(anchor.side) - port[axis]).abs().max(LEAST_GAP), rect.size()[axis.other()]);
    let far = port[axis] + anchor.side.sign() * depth;
    let near = far - anchor.side.sign() * (depth.min(clearance) / 2).max(1);
    let aside = (clearance / 2).min(width / 4).max(1) * if anchor.offset < width / 2 { 1 } else { -1 };
    let at = |out: Coord, shift: Coord| Point::on(axis, out, port[axis.other()] + shift);
    vec![port, at(far, 0), at(far, aside), at(near, aside), at(near, 0), port]
}
