//! Finds where edges that belong together part, so that a dot can tell the place from a crossing.
//!
//! Edges belong together where they share a declared port, or end at the junction of a hyperedge.

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{Axis, Coord, EdgeId, Graph, IdVec, NodeId, Point, PortId, Rect, Side, Span, simplify};

/// Prolongs the routes that end at each of `junctions` to one point inside its box, and returns these points.
pub(super) fn join(
    graph: &Graph,
    junctions: &BTreeMap<NodeId, Rect>,
    routes: &mut IdVec<EdgeId, Vec<Point>>,
) -> BTreeMap<NodeId, Point> {
    let mut branches: BTreeMap<NodeId, Vec<Branch>> = junctions.keys().map(|&node| (node, Vec::new())).collect();
    for (edge, ends) in graph.edges.entries() {
        for (end, at_source) in [(ends.source, true), (ends.target, false)] {
            if let Some(list) = branches.get_mut(&end.node) {
                list.extend(Branch::new(edge, at_source, &routes[edge]));
            }
        }
    }
    let join_at = |(node, branches): (NodeId, Vec<Branch>)| {
        let mut hub = junctions[&node].centre();
        for axis in Axis::BOTH {
            let across = branches.iter().filter(|branch| branch.axis != axis);
            let mut places: Vec<Coord> = across.map(|branch| branch.tip[axis]).collect();
            places.sort_unstable();
            hub[axis] = places.get(places.len() / 2).copied().unwrap_or(hub[axis]);
        }
        for Branch { edge, at_source, tip, axis } in branches {
            let corner = Point::on(axis, hub[axis], tip[axis.other()]);
            let route = routes[edge].iter().copied();
            routes[edge] = match at_source {
                true => simplify([hub, corner].into_iter().chain(route)),
                false => simplify(route.chain([corner, hub])),
            };
        }
        (node, hub)
    };
    branches.into_iter().map(join_at).collect()
}

/// The end of an edge at a junction's box.
struct Branch {
    edge: EdgeId,
    at_source: bool,
    tip: Point,
    axis: Axis,
}

impl Branch {
    fn new(edge: EdgeId, at_source: bool, route: &[Point]) -> Option<Branch> {
        let ((&[tip, next, ..], true) | (&[.., next, tip], false)) = (route, at_source) else { return None };
        Some(Branch { edge, at_source, tip, axis: Axis::of_segment(tip, next)? })
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Net {
    Port(PortId),
    Junction(NodeId),
}

/// The points from which lines of one net leave in three or four directions, each with an edge that bends there.
pub(super) fn forks(
    graph: &Graph,
    hubs: &BTreeMap<NodeId, Point>,
    routes: &IdVec<EdgeId, Vec<Point>>,
    is_shown: impl Fn(EdgeId) -> bool,
) -> BTreeMap<Point, EdgeId> {
    let mut nets: BTreeMap<Net, Vec<EdgeId>> = BTreeMap::new();
    for (edge, ends) in graph.edges.entries().filter(|&(edge, _)| is_shown(edge)) {
        for end in ends.ends() {
            let junction = hubs.contains_key(&end.node).then_some(Net::Junction(end.node));
            if let Some(net) = junction.or(end.port.map(Net::Port)) {
                nets.entry(net).or_default().push(edge);
            }
        }
    }
    let mut forks = BTreeMap::new();
    for edges in nets.values().filter(|edges| edges.len() > 1) {
        let wires = Wires::of(edges.iter().map(|&edge| &routes[edge][..]));
        for &edge in edges {
            for &corner in routes[edge].iter().filter(|&&corner| wires.directions(corner) > 2) {
                forks.entry(corner).or_insert(edge);
            }
        }
    }
    forks
}

/// The union of some routes, as disjoint stretches: (axis, place on the other axis, extent).
struct Wires(Vec<(Axis, Coord, Span)>);

impl Wires {
    fn of<'a>(routes: impl Iterator<Item = &'a [Point]>) -> Wires {
        let segments: BTreeSet<_> = routes.flat_map(|route| route.windows(2)).filter_map(stretch).collect();
        let mut merged: Vec<(Axis, Coord, Span)> = Vec::new();
        for (axis, at, span) in segments {
            match merged.last_mut() {
                Some(last) if (last.0, last.1) == (axis, at) && span.low <= last.2.high => {
                    last.2.high = last.2.high.max(span.high);
                }
                _ => merged.push((axis, at, span)),
            }
        }
        Wires(merged)
    }

    fn directions(&self, point: Point) -> usize {
        let leads = |side: Side| {
            let (axis, line) = (side.axis(), (side.axis(), point[side.axis().other()]));
            let after = self.0.partition_point(|&(a, at, span)| ((a, at), span.low) <= (line, point[axis]));
            self.0[..after].last().is_some_and(|&(a, at, span)| {
                (a, at) == line && span.contains(point[axis]) && span.contains(point[axis] + side.sign())
            })
        };
        Side::ALL.into_iter().filter(|&side| leads(side)).count()
    }
}

/// The axis of a segment, its place on the other axis, and its extent; `None` if it is slanted.
pub(crate) fn stretch(segment: &[Point]) -> Option<(Axis, Coord, Span)> {
    let (a, b) = (segment[0], segment[1]);
    Axis::of_segment(a, b).map(|axis| (axis, a[axis.other()], Span::between(a[axis], b[axis])))
}

#[cfg(test)]
mod tests {
    use orthopipe_schemas::{Edge, End, Size};

    use super::*;

    fn routes(routes: &[&[(Coord, Coord)]]) -> IdVec<EdgeId, Vec<Point>> {
        routes.iter().map(|route| route.iter().map(|&(x, y)| Point::new(x, y)).collect()).collect()
    }

    fn fan(port: Option<PortId>) -> Graph {
        let edge = |to| Edge { source: End { node: NodeId(0), port }, target: End { node: NodeId(to), port: None } };
        Graph { edges: (1..=3).map(edge).collect(), ..Graph::default() }
    }

    #[test]
    fn dots_mark_where_edges_of_a_port_part_but_not_their_common_bend() {
        let routes = routes(&[
            &[(0, 0), (10, 0), (10, 30), (40, 30)],
            &[(0, 0), (10, 0), (10, 20), (40, 20)],
            &[(0, 0), (10, 0), (10, 20), (30, 20), (30, 0)],
        ]);
        let dots = |graph: Graph| Vec::from_iter(forks(&graph, &BTreeMap::new(), &routes, |_| true).into_keys());
        assert_eq!(dots(fan(Some(PortId(0)))), [Point::new(10, 20), Point::new(30, 20)]);
        assert_eq!(dots(fan(None)), []);
    }

    #[test]
    fn branches_meet_inside_the_junction() {
        let mut routes = routes(&[&[(0, 4), (-20, 4)], &[(12, 4), (30, 4)], &[(9, 12), (9, 40)]]);
        let boxes = BTreeMap::from([(NodeId(0), Rect::new(Point::default(), Size::new(12, 12)))]);
        let hubs = join(&fan(None), &boxes, &mut routes);
        assert_eq!(hubs[&NodeId(0)], Point::new(9, 4));
        assert!(routes.iter().all(|route| route.len() == 2 && route[0] == Point::new(9, 4)));
    }
}
