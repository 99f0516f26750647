//! Adds the new nodes to an earlier drawing, one by one, each where it costs least.
//!
//! A node need not fit: it may take a mere slit, which is then widened across the whole drawing. That keeps every route
//! and the order of all boxes, and later stages close what was not needed.
//!
//! Postcondition: each box has its size, and each new edge an empty route. Only a new frame round old nodes, or a node
//! that found no place, may meet other boxes.

use std::collections::VecDeque;

use orthopipe_schemas::{Axis, Coord, Direction, EdgeId, Id, IdVec, NodeId, PX, Point, Rect, Side, Size, to_px};

use crate::model::{GAP, Layout, Model, Prices};
use crate::support::{Lists, RectIndex, Sort, checkpoint};

/// The width of a slit, and its distance from what lies beside it.
const SLIT: Coord = 2 * PX;

/// The places tried lie on a grid of at most twice as many steps each way.
const STEPS: Coord = 20;

/// A node with more old neighbours goes by these many.
const MOST_ANCHORS: usize = 6;

/// A slit is widened at once in a drawing with fewer boxes; in a larger one, several together.
const BOXES_FOR_EACH_SLIT: usize = 500;

/// The length of edge that is as bad as widening a slit by one unit, and the factor on the price of area for a box that
/// sticks out of the drawing.
const WIDENING: f64 = 3.0;
const OUTGROWING: f64 = 2.0;

/// What may be in the way of a new box or edge.
#[derive(Clone, Copy)]
enum Obstacle {
    Box(NodeId),
    Segment(Rect),
}

/// A box that a new node is joined to.
#[derive(Clone, Copy)]
struct Anchor {
    node: NodeId,
    /// The side of the anchor beyond which the new node should lie, and the price if it does not.
    heading: Option<(Side, Coord)>,
}

struct Inserter<'a> {
    model: &'a Model,
    prices: Prices,
    flow: Option<Direction>,
    flows: IdVec<EdgeId, Option<Direction>>,
    edges_at: Lists<(EdgeId, usize)>,
    layout: Layout,
    is_placed: IdVec<NodeId, bool>,
    obstacles: RectIndex<Obstacle>,
    bounds: Rect,
    /// The nodes whose boxes are still too small.
    slits: Vec<(NodeId, Size)>,
}

pub(super) fn complete(model: &Model, flow: Option<Direction>, prices: Prices) -> Layout {
    let mut inserter = Inserter::new(model, flow, prices);
    let new: Vec<NodeId> = model.members(None).iter().flat_map(|&top| model.with_content(top)).copied().collect();
    let mut new: VecDeque<NodeId> = new.into_iter().filter(|&node| !inserter.is_placed[node]).collect();
    // Nodes that have a neighbour to go by come first.
    let mut queue: VecDeque<NodeId> = new.iter().copied().filter(|&node| !inserter.anchors(node).is_empty()).collect();
    while let Some(node) = queue.pop_front().or_else(|| new.pop_front()) {
        let outwards = std::iter::successors(Some(node), |&inner| model.parent(inner));
        let missing: Vec<NodeId> = outwards.take_while(|&outer| !inserter.is_placed[outer]).collect();
        for &node in missing.iter().rev() {
            checkpoint();
            inserter.insert(node);
            let neighbours =
                inserter.edges_at[node.index()].iter().map(|&(edge, end)| model.edges[edge].ends()[1 - end].node);
            queue.extend(neighbours.filter(|&other| !inserter.is_placed[other]));
        }
    }
    inserter.widen_slits();
    inserter.layout.stretch(model);
    inserter.layout
}

impl<'a> Inserter<'a> {
    fn new(model: &'a Model, flow: Option<Direction>, prices: Prices) -> Inserter<'a> {
        let hints = model.hints();
        let mut is_placed: IdVec<NodeId, bool> =
            model.nodes.ids().map(|node| hints.boxes.contains_key(&node)).collect();
        let mut layout = Layout {
            boxes: model.nodes.ids().map(|node| hints.boxes.get(&node).copied().unwrap_or_default()).collect(),
            routes: model.edges.ids().map(|edge| hints.routes.get(&edge).cloned().unwrap_or_default()).collect(),
        };
        for frame in model.frames().rev().filter(|frame| !hints.boxes.contains_key(frame)) {
            let members = model.members(Some(frame));
            let Some(&old) = members.iter().find(|&&member| is_placed[member]) else { continue };
            members.iter().filter(|&&member| !is_placed[member]).for_each(|&new| layout.boxes[new] = layout.boxes[old]);
            (layout.boxes[frame], is_placed[frame]) = (model.fitted_frame(frame, &layout.boxes, GAP), true);
        }
        let ends =
            model.edges.entries().flat_map(|(id, edge)| [0, 1].map(|end| (edge.ends()[end].node.index(), (id, end))));
        let mut inserter = Inserter {
            model,
            prices,
            flow,
            flows: flow.map_or_else(|| IdVec::filled(None, model.edges.len()), |flow| model.edge_flows(flow)),
            edges_at: Lists::new(model.nodes.len(), ends),
            layout,
            is_placed,
            obstacles: RectIndex::new([]),
            bounds: Rect::default(),
            slits: Vec::new(),
        };
        inserter.index();
        inserter
    }

    fn index(&mut self) {
        let boxes = || self.layout.boxes.entries().filter(|&(node, _)| self.is_placed[node]);
        let segments =
            self.layout.routes.iter().flat_map(|route| route.windows(2)).map(|ends| Rect::between(ends[0], ends[1]));
        self.bounds = Rect::around(boxes().map(|(_, &rect)| rect).chain(segments.clone())).unwrap_or_default();
        let segments = segments.map(|segment| (Obstacle::Segment(segment), segment));
        self.obstacles = RectIndex::new(boxes().map(|(node, &rect)| (Obstacle::Box(node), rect)).chain(segments));
    }

    fn widen_slits(&mut self) {
        let slits = std::mem::take(&mut self.slits);
        let room = |&(node, size): &(NodeId, Size)| {
            let slit = self.layout.boxes[node];
            let [width, height] =
                Axis::BOTH.map(|axis| size[axis] + if slit.size()[axis] < size[axis] { 2 * GAP } else { 0 });
            (slit, Size::new(width, height))
        };
        self.layout.make_room(&Vec::from_iter(slits.iter().map(room)));
        slits
            .into_iter()
            .for_each(|(node, size)| self.layout.boxes[node] = Rect::centred(self.layout.boxes[node].centre(), size));
    }

    /// The placed neighbours of `node`, and those of what it holds.
    fn anchors(&self, node: NodeId) -> Vec<Anchor> {
        let model = self.model;
        let edges = model.with_content(node).iter().flat_map(|inner| &self.edges_at[inner.index()]);
        let anchors = edges.filter_map(|&(edge, end)| {
            let far = model.edges[edge].ends()[1 - end];
            let by_flow =
                self.flows[edge].map(|flow| (flow.side().turned(2 - 2 * end as i32), 2 * self.prices.crossing));
            let by_port = far.port.and_then(|port| model.fixed_side(port)).map(|side| (side, 2 * self.prices.bend));
            let is_beside = self.is_placed[far.node] && !model.holds(far.node, node);
            is_beside.then_some(Anchor { node: far.node, heading: by_flow.or(by_port) })
        });
        anchors.take(MOST_ANCHORS).collect()
    }

    /// The placed boxes next to `node` among the neighbours of a hub that orders them, each with the side that faces it.
    fn siblings(&self, node: NodeId) -> Vec<(Side, Rect)> {
        let Some(across) = self.flow.map(|flow| flow.side().axis().other()) else { return Vec::new() };
        let fans = self.model.sequences().iter().filter(|sequence| sequence.is_firm && sequence.hub.is_some());
        let sides = fans.filter_map(|fan| {
            let (before, after) = fan.nodes.split_at(fan.nodes.iter().position(|&other| other == node)?);
            let is_placed = |other: &&NodeId| self.is_placed[**other];
            Some([(true, before.iter().rfind(is_placed)), (false, after.iter().find(is_placed))])
        });
        sides
            .flatten()
            .filter_map(|(positive, other)| Some((Side::facing(across, positive), self.layout.boxes[*other?])))
            .collect()
    }

    /// A frame gets room for its content and the edges between.
    fn size(&self, node: NodeId) -> Size {
        let (model, least) = (self.model, self.model.nodes[node].size);
        let content = model.with_content(node)[1..].iter().map(|&inner| model.nodes[inner].size);
        let area: f64 = content.map(|size| (size.width + 2 * GAP) as f64 * (size.height + 2 * GAP) as f64).sum();
        let side = if model.is_frame(node) { (1.5 * area).sqrt() as Coord + 2 * GAP } else { 0 };
        Size::new(least.width.max(side), least.height.max(side + model.title_band(node)))
    }

    fn insert(&mut self, node: NodeId) {
        let (anchors, size) = (self.anchors(node), self.size(node));
        let mut places = self.places(node, &anchors, size);
        for (side, other) in self.siblings(node) {
            let is_astray = |place: Rect| (place.side(side.opposite()) - other.side(side)) * side.sign() <= 0;
            places
                .iter_mut()
                .filter(|(_, place)| is_astray(*place))
                .for_each(|(least, _)| *least += 2 * self.prices.crossing);
        }
        places.order_by_key(|&(least, _)| least);
        let mut best =
            (Coord::MAX, Rect::centred(places.first().map_or(self.bounds, |place| place.1).centre(), size), Vec::new());
        for (least, place) in places {
            if least >= best.0 {
                break;
            }
            if self.is_free(node, place, size) {
                let (prices, wires): (Vec<Coord>, Vec<_>) =
                    anchors.iter().map(|anchor| self.wire(place, anchor.node)).unzip();
                let cost = least + prices.iter().sum::<Coord>();
                best = if cost < best.0 { (cost, place, wires) } else { best };
            }
        }
        let (_, place, wires) = best;
        (self.layout.boxes[node], self.is_placed[node], self.bounds) = (place, true, self.bounds.union(place));
        self.obstacles.insert(Obstacle::Box(node), place);
        wires.into_iter().flatten().for_each(|segment| self.obstacles.insert(Obstacle::Segment(segment), segment));
        self.slits.extend((place.size() != size).then_some((node, size)));
        if self.model.is_frame(node) || self.slits.len() * BOXES_FOR_EACH_SLIT > self.model.nodes.len() {
            self.widen_slits();
            self.index();
        }
    }

    /// The places in the region of `node`, each with the least that it costs.
    fn places(&self, node: NodeId, anchors: &[Anchor], size: Size) -> Vec<(Coord, Rect)> {
        let frame = self.model.parent(node).map(|frame| {
            let rect = self.layout.boxes[frame];
            Rect::between(rect.min() + Point::new(0, self.model.title_band(frame)), rect.max()).inflated(-SLIT)
        });
        let boxes = || anchors.iter().map(|anchor| self.layout.boxes[anchor.node]);
        let mut window = Rect::around(boxes()).unwrap_or(self.bounds).inflated(size.width.max(size.height) + 8 * GAP);
        if let Some(frame) = frame.filter(|frame| anchors.is_empty() || boxes().any(|rect| !frame.meets(rect))) {
            window = frame;
        } else if let Some(held) = anchors.iter().find_map(|anchor| self.outermost_foreign_frame(node, anchor.node)) {
            window = window.union(self.layout.boxes[held].inflated(size.width.max(size.height) + GAP));
        }
        let [columns, rows] = Axis::BOTH.map(|axis| {
            let (span, step) = (window.span(axis), (window.size()[axis] / (2 * STEPS)).max(GAP / 2));
            let in_line = boxes().map(|rect| rect.centre()[axis]);
            Vec::from_iter(in_line.chain((span.low + SLIT..span.high).step_by(step as usize)))
        });
        let forms = [size, Size::new(SLIT, size.height), Size::new(size.width, SLIT), Size::new(SLIT, SLIT)];
        let centres = columns.iter().flat_map(|&x| rows.iter().map(move |&y| Point::new(x, y)));
        let places = centres.flat_map(|centre| forms.map(|form| Rect::centred(centre, form)));
        let places = places.filter(|&place| frame.is_none_or(|frame| frame.union(place) == frame));
        places.map(|place| (self.least_cost(place, size, anchors), place)).collect()
    }

    /// The largest frame that holds `other` and not `node`.
    fn outermost_foreign_frame(&self, node: NodeId, other: NodeId) -> Option<NodeId> {
        let frames = std::iter::successors(self.model.parent(other), |&frame| self.model.parent(frame));
        frames.take_while(|&frame| !self.model.holds(frame, node)).last()
    }

    /// What a box of `size` costs at `place` if nothing is in the way.
    fn least_cost(&self, place: Rect, size: Size, anchors: &[Anchor]) -> Coord {
        let widening: Coord =
            Axis::BOTH.iter().filter(|&&axis| place.size()[axis] < size[axis]).map(|&axis| size[axis] + GAP).sum();
        let area = |rect: Rect| to_px(rect.width) * to_px(rect.height);
        let growth =
            (area(self.bounds.union(Rect::centred(place.centre(), size))) - area(self.bounds)) * self.prices.area;
        let wires = anchors.iter().map(|anchor| {
            let other = self.layout.boxes[anchor.node];
            let gaps = Axis::BOTH.map(|axis| (-place.span(axis).overlap(other.span(axis))).max(0));
            let off_centre = Axis::BOTH.map(|axis| (place.centre()[axis] - other.centre()[axis]).abs());
            let is_straight = Axis::BOTH.iter().any(|&axis| straight_line(place, other, axis).is_some());
            let astray =
                anchor.heading.filter(|&(side, _)| (place.side(side.opposite()) - other.side(side)) * side.sign() <= 0);
            let shape = if is_straight { off_centre[0].min(off_centre[1]) } else { self.prices.bend };
            gaps[0] + gaps[1] + shape + astray.map_or(0, |(_, price)| price)
        });
        (widening as f64 * WIDENING * self.model.stability() + growth * OUTGROWING) as Coord + wires.sum::<Coord>()
    }

    fn is_free(&self, node: NodeId, place: Rect, size: Size) -> bool {
        let [x, y] = Axis::BOTH.map(|axis| if place.size()[axis] < size[axis] { SLIT / 2 } else { GAP / 2 });
        let area = Rect::between(place.min() - Point::new(x, y), place.max() + Point::new(x, y));
        self.obstacles
            .meeting(area)
            .all(|obstacle| matches!(obstacle, Obstacle::Box(frame) if self.model.holds(frame, node)))
    }

    /// The best straight line or L from `place` to `anchor`: the price of what is in its way, and its segments.
    fn wire(&self, place: Rect, anchor: NodeId) -> (Coord, Vec<Rect>) {
        let other = self.layout.boxes[anchor];
        let toward = |from: Rect, to: Point| {
            Point::new(to.x.clamp(from.min().x, from.max().x), to.y.clamp(from.min().y, from.max().y))
        };
        let straight = Axis::BOTH.into_iter().filter_map(|axis| {
            let line = straight_line(place, other, axis)?;
            let start = toward(place, Point::on(axis, other.centre()[axis], line));
            Some(vec![Rect::between(start, toward(other, start))])
        });
        let bent = Axis::BOTH.into_iter().filter_map(|axis| {
            let bend = Point::on(axis, other.centre()[axis], place.centre()[axis.other()]);
            let is_outside = !place.contains(bend) && !other.contains(bend);
            is_outside.then(|| [place, other].map(|end| Rect::between(toward(end, bend), bend)).to_vec())
        });
        let priced = straight
            .chain(bent)
            .map(|wire| (wire.iter().map(|&segment| self.trouble(segment, anchor, place)).sum(), wire));
        priced.min_by_key(|(price, _)| *price).unwrap_or((self.prices.crossing, Vec::new()))
    }

    /// The price of what `segment` meets on its way from `place` to `anchor`. There may be a way round a box.
    fn trouble(&self, segment: Rect, anchor: NodeId, place: Rect) -> Coord {
        let price = |obstacle| match obstacle {
            Obstacle::Box(node) if node == anchor || self.model.holds(node, anchor) => 0,
            Obstacle::Box(node) if self.layout.boxes[node].contains(place.centre()) => 0,
            Obstacle::Box(_) => self.prices.crossing / 2,
            Obstacle::Segment(other) if (other.width == 0) == (segment.width == 0) => self.prices.bend,
            Obstacle::Segment(_) => self.prices.crossing,
        };
        self.obstacles.meeting(segment).map(price).sum()
    }
}

/// Where a straight edge along `axis` can join the two boxes.
fn straight_line(place: Rect, other: Rect, axis: Axis) -> Option<Coord> {
    let (own, theirs) = (place.span(axis.other()), other.inflated(-GAP / 4).span(axis.other()));
    (own.overlap(theirs) > 0).then(|| own.low.max(theirs.low).midpoint(own.high.min(theirs.high)))
}
