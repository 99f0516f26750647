//! Fits a file's positions and routes to the boxes of the graph.

use std::cmp::Reverse;

use orthopipe_schemas::{
    Coord, Edge, End, Frame, Graph, GroupId, IdVec, Nesting, NodeId, PX, Placement, Point, Rect, Side, simplify,
};
use rstar::primitives::Rectangle;
use rstar::{AABB, RTree};

/// The room left around a box that the file does not place.
const CLEARANCE: Coord = 12 * PX;

/// How far short of its box a route may end, for a port or an arrowhead that the graph does not know of.
pub(super) const REACH: Coord = 10 * PX;

/// Gives a box to each node that has none in `known`. A frame goes round its members, and anything else to a free
/// place in its own region: near its neighbours, else near the first box.
pub(super) fn fill_gaps(graph: &Graph, nesting: Option<&Nesting>, known: IdVec<NodeId, Option<Rect>>) -> Placement {
    let Some(nesting) = nesting else {
        return Placement { boxes: free_places(graph, &known, |_, _| true), flow: None };
    };
    let mut members: IdVec<GroupId, Vec<NodeId>> = IdVec::filled(Vec::new(), graph.groups.len());
    for (id, node) in graph.nodes.entries() {
        node.group.into_iter().for_each(|group| members[group].push(id));
    }
    let mut open: Vec<GroupId> = graph.groups.ids().filter(|&group| !members[group].is_empty()).collect();
    // Frames take no room from their members.
    let mut leaves = known.clone();
    let anywhere = Rect::around(known.iter().flatten().copied()).unwrap_or_default().min();
    for frame in open.iter().map(|&group| nesting.frames[group].node) {
        let near = known[frame].map_or(anywhere, Rect::centre);
        leaves[frame] = Some(Rect::between(near, near));
    }
    let frames: Vec<_> = open.iter().filter_map(|&group| Some((group, known[nesting.frames[group].node]?))).collect();
    let is_at_home = |node: NodeId, area: Rect| {
        let around: Vec<_> = std::iter::successors(graph.nodes[node].group, |&inner| graph.groups[inner]).collect();
        let fits = |&(group, frame): &(GroupId, Rect)| {
            if around.contains(&group) { frame.union(area) == frame } else { !frame.meets(area) }
        };
        frames.iter().all(fits)
    };
    let mut boxes = free_places(graph, &leaves, is_at_home);
    open.sort_by_cached_key(|&group| Reverse(std::iter::successors(Some(group), |&inner| graph.groups[inner]).count()));
    for group in open {
        let frame = nesting.frames[group];
        let held = Rect::around(members[group].iter().map(|&member| boxes[member])).unwrap_or_default();
        boxes[frame.node] = match known[frame.node] {
            Some(given) if given.union(held) == given => given,
            _ => frame_round(held, frame, graph),
        };
    }
    Placement { boxes, flow: None }
}

fn frame_round(members: Rect, frame: Frame, graph: &Graph) -> Rect {
    let [north, east, south, west] = frame.padding;
    let title = frame.title.map_or(0, |title| graph.labels[title].size.height);
    let area = Rect::between(members.min() - Point::new(west, north + title), members.max() + Point::new(east, south));
    area.union(Rect::centred(area.centre(), graph.nodes[frame.node].size))
}

/// `suits` tells the places that a node would rather have.
fn free_places(
    graph: &Graph,
    known: &IdVec<NodeId, Option<Rect>>,
    suits: impl Fn(NodeId, Rect) -> bool,
) -> IdVec<NodeId, Rect> {
    if let Some(boxes) = known.iter().copied().collect() {
        return boxes;
    }
    let mut neighbours: IdVec<NodeId, Vec<Point>> = IdVec::filled(Vec::new(), known.len());
    for Edge { source, target } in &graph.edges {
        neighbours[source.node].extend(known[target.node].map(Rect::centre));
        neighbours[target.node].extend(known[source.node].map(Rect::centre));
    }
    let corners = |area: Rect| [area.min(), area.max()].map(|point| [point.x as f64, point.y as f64]);
    let shape = |area: Rect| Rectangle::from_corners(corners(area)[0], corners(area)[1]);
    let mut taken = RTree::bulk_load(known.iter().flatten().copied().map(shape).collect());
    let fallback = Rect::around(known.iter().flatten().copied()).unwrap_or_default().min();
    let mut find_place = |node: NodeId| {
        let is_free = |area: &Rect| {
            let [low, high] = corners(area.inflated(CLEARANCE));
            taken.locate_in_envelope_intersecting(&AABB::from_corners(low, high)).next().is_none()
        };
        let wanted = Rect::centred(mean(&neighbours[node]).unwrap_or(fallback), graph.nodes[node].size);
        let free = || spiral().map(|offset| wanted.moved(offset)).filter(is_free);
        let area =
            free().find(|area| suits(node, area.inflated(CLEARANCE))).or_else(|| free().next()).unwrap_or(wanted);
        taken.insert(shape(area));
        area
    };
    known.entries().map(|(node, area)| area.unwrap_or_else(|| find_place(node))).collect()
}

fn mean(points: &[Point]) -> Option<Point> {
    let sum = points.iter().copied().reduce(|sum, point| sum + point)?;
    Some(Point::new(sum.x / points.len() as Coord, sum.y / points.len() as Coord))
}

/// Offsets on ever larger squares around the origin.
fn spiral() -> impl Iterator<Item = Point> {
    const STEPS: Coord = 3;
    let radii = std::iter::successors(Some(0), |radius| Some(radius + CLEARANCE + radius / 8)).take(140);
    radii.flat_map(|radius: Coord| {
        let along = (0..=STEPS).flat_map(|step| [step, -step]).map(move |step| radius * step / STEPS);
        along.flat_map(move |along| Side::ALL.map(|side| Point::on(side.axis(), radius * side.sign(), along)))
    })
}

/// `route` from border to border: without its parts inside its two boxes, and carried through ports with a size.
pub(super) fn attach(route: &[Point], edge: Edge, graph: &Graph, placement: &Placement) -> Vec<Point> {
    let mut route = simplify(route.iter().copied());
    for [End { node, port }, other] in [[edge.source, edge.target], [edge.target, edge.source]] {
        let reach = port.map_or(0, |port| graph.ports[port].size.width.max(graph.ports[port].size.height));
        let (area, far) = (placement.boxes[node], placement.boxes[other.node]);
        // An edge from a frame to its own member runs inside the frame.
        if area == far || area.union(far) != area {
            attach_start(&mut route, area, reach.max(REACH));
        }
        route.reverse();
    }
    simplify(route)
}

fn attach_start(route: &mut Vec<Point>, area: Rect, reach: Coord) {
    let inside = route.iter().take_while(|&&point| area.inflated(-1).contains(point)).count();
    let skipped = inside.saturating_sub(1);
    let [start, next, ..] = route[skipped..] else { return };
    let Some(side) = Side::of_segment(start, next) else { return };
    let axis = side.axis();
    let gap = (start[axis] - area.side(side)) * side.sign();
    if inside > 0 || ((0..=reach).contains(&gap) && area.span(axis.other()).contains(start[axis.other()])) {
        route.drain(..skipped);
        route[0][axis] = area.side(side);
    }
}
