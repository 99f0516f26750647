//! Turns a given route into one that follows the rules of `Paths`, keeping its course.
//!
//! Precondition: none; the route may be anything that a file holds.
//! Postcondition: the route is orthogonal, joins the borders of its boxes at right angles, enters no box and
//! does not meet itself; or it has a [`Flaw`]. A route that was sound is unchanged.

use orthopipe_schemas::{Anchor, Axis, Coord, Edge, EdgeId, PX, Point, Rect, Side};

use super::borders;
use super::boxes::{Boxes, gap};
use crate::model::{Model, PortRules, anchors};

/// A deviation up to this size is taken for rounding.
const ROUNDING: Coord = PX / 2;
/// An end that misses its box by no more than this, or than the box's own size, still belongs to it.
const NEAR: Coord = 24 * PX;
/// Looking for a route's meetings with itself is quadratic in its corners.
const MOST_CORNERS: usize = 10_000;

/// Why a given route cannot be kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flaw {
    Missing,
    Slanted,
    Tangled,
    Detached,
    Obstructed,
    BreaksPort,
    BreaksFrame,
}

impl Flaw {
    /// What the edge has, to complete a sentence.
    pub(super) fn description(self) -> &'static str {
        match self {
            Flaw::Missing => "no route",
            Flaw::Slanted => "a slanted route",
            Flaw::Tangled => "a route with thousands of bends",
            Flaw::Detached => "a route that does not lead from box to box",
            Flaw::Obstructed => "a route through a box",
            Flaw::BreaksPort => "a route that breaks a port constraint",
            Flaw::BreaksFrame => "a route that meets a frame where it must not",
        }
    }
}

pub(super) fn mend(graph: &Model, boxes: &Boxes<'_>, id: EdgeId, given: &[Point]) -> Result<Vec<Point>, Flaw> {
    let (edge, inward) = (&graph.edges[id], graph.inward(id));
    let rects = edge.ends().map(|end| boxes.rects[end.node]);
    let fixed = edge.ends().map(|end| end.port.and_then(|port| graph.fixed_anchor(port, boxes.rects[end.node])));
    let returns = returns_to_its_port(graph, boxes, edge);
    let is_attached = |route: &[Point]| {
        let alternates = |three: &[Point]| Axis::of_segment(three[0], three[1]) != Axis::of_segment(three[1], three[2]);
        is_orthogonal(route)
            && route.windows(3).all(alternates)
            && anchors(route, rects, inward).is_some()
            && (returns || first_meeting(route).is_none())
    };
    let on_fixed = |route: &[Point]| {
        anchors(route, rects, inward)
            .is_some_and(|ends| (0..2).all(|end| fixed[end].is_none_or(|spot| spot == ends[end])))
    };

    let route = if given.len() <= MOST_CORNERS && is_attached(given) && on_fixed(given) {
        given.to_vec()
    } else {
        let mut tidy = without_spikes(snapped(given));
        if tidy.len() < 2 {
            return Err(Flaw::Missing);
        }
        if tidy.len() > MOST_CORNERS {
            return Err(Flaw::Tangled);
        }
        if !is_orthogonal(&tidy) {
            return Err(Flaw::Slanted);
        }
        let miss = |from: Point, to: Point| distance(from, rects[0]) + distance(to, rects[1]);
        if miss(tidy[tidy.len() - 1], tidy[0]) < miss(tidy[0], tidy[tidy.len() - 1]) {
            tidy.reverse();
        }
        // Shifting one end of a straight route may push the other end off its box.
        let attached = |shift: Coord| {
            let mut route = tidy.clone();
            for end in 0..2 {
                if inward[end] {
                    attach_inside(&mut route, rects[end])?
                } else {
                    attach(&mut route, rects[end], fixed[end], shift)?
                };
                route.reverse();
            }
            Some(if returns { route } else { without_cycles(route) }).filter(|route| is_attached(route))
        };
        attached(2 * ROUNDING).or_else(|| attached(0)).ok_or(Flaw::Detached)?
    };
    if !on_fixed(&route) {
        Err(Flaw::BreaksPort)
    } else if route
        .windows(2)
        .any(|pair| boxes.entered_by(Rect::between(pair[0], pair[1])).any(|node| !graph.is_frame(node)))
    {
        Err(Flaw::Obstructed)
    } else if graph.is_nested() && !borders::are_respected(graph, boxes, id, &route) {
        Err(Flaw::BreaksFrame)
    } else {
        Ok(route)
    }
}

/// Whether both ends of `edge` are at one declared port, so that its route has to meet itself. Ports that are
/// fixed to one spot count as one.
pub(super) fn returns_to_its_port(graph: &Model, boxes: &Boxes<'_>, edge: &Edge) -> bool {
    let Some((a, b)) = edge.source.port.zip(edge.target.port).filter(|_| edge.is_loop()) else { return false };
    let spot = |port| graph.fixed_anchor(port, boxes.rects[edge.source.node]);
    a == b || spot(a).is_some() && spot(a) == spot(b)
}

fn is_orthogonal(route: &[Point]) -> bool {
    route.windows(2).all(|pair| Axis::of_segment(pair[0], pair[1]).is_some())
}

fn distance(point: Point, rect: Rect) -> Coord {
    gap(Rect::between(point, point), rect).1.max(0)
}

/// The route with the segments that are slanted only by rounding made straight.
fn snapped(given: &[Point]) -> Vec<Point> {
    let mut route = given.to_vec();
    for next in 1..route.len() {
        let step = route[next] - route[next - 1];
        let lesser = if step.x.abs() < step.y.abs() { Axis::X } else { Axis::Y };
        if step[lesser].abs() <= ROUNDING {
            route[next][lesser] -= step[lesser];
        }
    }
    route
}

/// The corners of the route, without the stretches that it goes along and straight back.
fn without_spikes(points: Vec<Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::with_capacity(points.len());
    for point in points {
        if matches!(corners[..], [.., a, b] if Axis::BOTH.iter().any(|&k| a[k] == b[k] && b[k] == point[k])) {
            corners.pop();
        }
        if corners.last() != Some(&point) {
            corners.push(point);
        }
    }
    corners
}

/// The first segment that meets a later one other than its neighbour, and the last such one.
fn first_meeting(route: &[Point]) -> Option<(usize, usize)> {
    let segment = |index: usize| Rect::between(route[index], route[index + 1]);
    let count = route.len().saturating_sub(1);
    (0..count).find_map(|early| {
        (early + 3..count).rev().find(|&late| segment(early).meets(segment(late))).map(|late| (early, late))
    })
}

fn without_cycles(mut route: Vec<Point>) -> Vec<Point> {
    while let Some((early, late)) = first_meeting(&route) {
        let [a, b] = [early, late].map(|index| Rect::between(route[index], route[index + 1]).min());
        route.splice(early + 1..=late, [Point::new(a.x.max(b.x), a.y.max(b.y))]);
        route = without_spikes(route);
    }
    route
}

/// Makes a route that runs into the frame `rect` start on its border.
fn attach_inside(route: &mut [Point], rect: Rect) -> Option<()> {
    let side = Side::of_segment(route[0], *route.get(1)?)?.opposite();
    ((route[0][side.axis()] - rect.side(side)).abs() <= NEAR).then(|| route[0][side.axis()] = rect.side(side))
}

/// Makes the route start on the border of `rect`. A first segment that misses the side by up to `shift` is
/// moved; one that misses it by more gets a jog just outside the box, which passes no other route.
fn attach(route: &mut Vec<Point>, rect: Rect, spot: Option<Anchor>, shift: Coord) -> Option<()> {
    let leads_out = |pair: &[Point]| {
        Side::of_segment(pair[0], pair[1]).filter(|&side| (pair[1][side.axis()] - rect.side(side)) * side.sign() > 0)
    };
    let (first, side) = route.windows(2).enumerate().find_map(|(index, pair)| Some((index, leads_out(pair)?)))?;
    if route[..=first].iter().any(|&point| distance(point, rect) > NEAR.max(rect.width).max(rect.height)) {
        return None;
    }
    route.drain(..first);

    let (out, along) = (side.axis(), side.axis().other());
    let (span, given) = (rect.span(along), route[0][along]);
    let wanted = spot
        .map(|spot| spot.point(rect)[along])
        .filter(|wanted| (wanted - given).abs() <= shift)
        .unwrap_or(given.min(span.high - 1).max(span.low + 1));
    route[0] = Point::on(out, rect.side(side), wanted);
    if (wanted - given).abs() <= shift {
        route[1][along] = wanted;
    } else {
        let outside = rect.side(side) + side.sign();
        route.splice(1..1, [wanted, given].map(|at| Point::on(out, outside, at)));
    }
    *route = without_spikes(std::mem::take(route));
    Some(())
}
