//! The left-right planarity test of de Fraysseix and Rosenstiehl, as Brandes presents it, in linear time.
//!
//! Precondition: the graph has no loops. Postcondition: a planar map of it, if there is one.

use orthopipe_schemas::{Id, IdVec};

use super::blocks::Incidence;
use super::map::{Dart, Ends, Link, Map, Vertex};

pub(super) fn is_planar(vertices: usize, ends: &Ends) -> bool {
    Sides::find(&Palm::new(vertices, ends, &Incidence::new(vertices, ends))).is_some()
}

/// Which of the planar maps comes out depends on `random`.
pub(super) fn embed(vertices: usize, ends: &Ends, random: &mut fastrand::Rng) -> Option<Map> {
    let mut darts: Vec<Dart> = (0..2 * ends.len()).map(Dart::new).collect();
    random.shuffle(&mut darts);
    let mut palm = Palm::new(vertices, ends, &Incidence::of_darts(vertices, ends, darts.iter().copied()));
    let is_left = Sides::find(&palm)?.resolve();
    let nesting = &palm.nesting;
    palm.outgoing.sort_by_key(|dart| if is_left[dart.link()] { -nesting[dart.link()] } else { nesting[dart.link()] });

    let mut map = Map::new(vertices, ends.len());
    for vertex in map.vertices() {
        palm.outgoing.at(vertex).iter().for_each(|&dart| map.append(dart, vertex));
    }
    // For each vertex: the leftmost dart that returned from the subtree being searched, and the dart into it.
    let mut marks: IdVec<Vertex, [Dart; 2]> = IdVec::filled([Dart(0); 2], vertices);
    for step in palm.tour() {
        match step {
            Event::Descend(dart) => {
                map.append(dart.twin(), dart.head(ends));
                marks[dart.origin(ends)] = [dart; 2];
            }
            Event::Back(dart) if is_left[dart.link()] => {
                let leftmost = &mut marks[dart.head(ends)][0];
                map.attach_after(dart.twin(), map.previous(*leftmost));
                *leftmost = dart.twin();
            }
            Event::Back(dart) => map.attach_after(dart.twin(), marks[dart.head(ends)][1]),
            Event::Ascend(_) => {}
        }
    }
    Some(map)
}

/// A depth-first forest with its back edges.
struct Palm<'a> {
    ends: &'a Ends,
    heights: IdVec<Vertex, u32>,
    parents: IdVec<Vertex, Option<Dart>>,
    /// The two least heights that each link's subtree returns to.
    lows: IdVec<Link, [u32; 2]>,
    nesting: IdVec<Link, i64>,
    outgoing: Incidence,
}

#[derive(Clone, Copy)]
enum Event {
    Descend(Dart),
    Back(Dart),
    Ascend(Dart),
}

impl<'a> Palm<'a> {
    fn new(vertices: usize, ends: &'a Ends, incidence: &Incidence) -> Palm<'a> {
        let mut heights: IdVec<Vertex, u32> = IdVec::filled(u32::MAX, vertices);
        let mut parents: IdVec<Vertex, Option<Dart>> = IdVec::filled(None, vertices);
        let mut lows: IdVec<Link, [u32; 2]> = IdVec::filled([u32::MAX; 2], ends.len());
        let mut nesting = IdVec::filled(0, ends.len());
        let (mut oriented, mut path) = (Vec::with_capacity(ends.len()), Vec::new());
        for root in heights.ids() {
            if heights[root] == u32::MAX {
                heights[root] = 0;
                path.push((root, incidence.at(root).iter()));
            }
            while let Some((vertex, darts)) = path.last_mut() {
                let vertex = *vertex;
                let done = match darts.find(|dart| lows[dart.link()][0] == u32::MAX) {
                    Some(&dart) if heights[dart.head(ends)] == u32::MAX => {
                        let head = dart.head(ends);
                        lows[dart.link()] = [heights[vertex]; 2];
                        (heights[head], parents[head]) = (heights[vertex] + 1, Some(dart));
                        path.push((head, incidence.at(head).iter()));
                        None
                    }
                    Some(&dart) => {
                        lows[dart.link()] = [heights[dart.head(ends)], heights[vertex]];
                        Some(dart)
                    }
                    None => path.pop().and(parents[vertex]),
                };
                let Some(dart) = done else { continue };
                let (origin, low) = (dart.origin(ends), lows[dart.link()]);
                nesting[dart.link()] = 2 * i64::from(low[0]) + i64::from(low[1] < heights[origin]) + 1;
                oriented.push(dart);
                if let Some(parent) = parents[origin] {
                    let above = &mut lows[parent.link()];
                    *above = match low[0].cmp(&above[0]) {
                        std::cmp::Ordering::Less => [low[0], above[0].min(low[1])],
                        std::cmp::Ordering::Equal => [low[0], above[1].min(low[1])],
                        std::cmp::Ordering::Greater => [above[0], above[1].min(low[0])],
                    };
                }
            }
        }
        let mut outgoing = Incidence::of_darts(vertices, ends, oriented.iter().copied());
        outgoing.sort_by_key(|dart| nesting[dart.link()]);
        Palm { ends, heights, parents, lows, nesting, outgoing }
    }

    fn low(&self, dart: Dart) -> u32 {
        self.lows[dart.link()][0]
    }

    /// Searches the forest again, in the order of `outgoing`.
    fn tour(&self) -> impl Iterator<Item = Event> {
        let roots = self.parents.ids().filter(|&vertex| self.parents[vertex].is_none());
        let mut path: Vec<_> = roots.map(|root| (root, self.outgoing.at(root).iter())).collect();
        std::iter::from_fn(move || {
            loop {
                let (vertex, darts) = path.last_mut()?;
                let vertex = *vertex;
                if let Some(&dart) = darts.next() {
                    let head = dart.head(self.ends);
                    if self.parents[head] != Some(dart) {
                        return Some(Event::Back(dart));
                    }
                    path.push((head, self.outgoing.at(head).iter()));
                    return Some(Event::Descend(dart));
                }
                path.pop();
                if let Some(parent) = self.parents[vertex] {
                    return Some(Event::Ascend(parent));
                }
            }
        })
    }
}

/// Back edges that must lie on one side, chained from `high` to `low` through `Sides::references`.
#[derive(Clone, Copy)]
struct Interval {
    low: Dart,
    high: Dart,
}

/// Two intervals that must lie on opposite sides: the left one, then the right one.
type Conflict = [Option<Interval>; 2];

/// The side of each link, relative to that of another.
struct Sides<'a> {
    palm: &'a Palm<'a>,
    references: IdVec<Link, Option<Dart>>,
    is_flipped: IdVec<Link, bool>,
    lowest_return: IdVec<Link, Dart>,
    conflicts: Vec<Conflict>,
}

impl<'a> Sides<'a> {
    fn find(palm: &'a Palm<'a>) -> Option<Sides<'a>> {
        let links = palm.ends.len();
        let mut sides = Sides {
            palm,
            references: IdVec::filled(None, links),
            is_flipped: IdVec::filled(false, links),
            lowest_return: IdVec::filled(Dart(0), links),
            conflicts: Vec::new(),
        };
        let mut bottoms = Vec::new();
        for step in palm.tour() {
            match step {
                Event::Descend(_) => bottoms.push(sides.conflicts.len()),
                Event::Back(dart) => {
                    sides.lowest_return[dart.link()] = dart;
                    sides.conflicts.push([None, Some(Interval { low: dart, high: dart })]);
                    sides.integrate(dart, sides.conflicts.len() - 1)?;
                }
                Event::Ascend(dart) => {
                    sides.trim(dart);
                    sides.integrate(dart, bottoms.pop()?)?;
                }
            }
        }
        Some(sides)
    }

    /// Sets the back edges of `dart`, the conflicts from `bottom` on, against those of its elder siblings.
    fn integrate(&mut self, dart: Dart, bottom: usize) -> Option<()> {
        let (palm, origin) = (self.palm, dart.origin(self.palm.ends));
        if palm.low(dart) >= palm.heights[origin] {
            return Some(());
        }
        let parent = palm.parents[origin]?;
        if palm.outgoing.at(origin)[0] == dart {
            self.lowest_return[parent.link()] = self.lowest_return[dart.link()];
            return Some(());
        }
        let [mut left, mut right] = [None; 2];
        while self.conflicts.len() > bottom {
            let ([Some(own), None] | [None, Some(own)]) = self.conflicts.pop()? else { return None };
            if palm.low(own.low) > palm.low(parent) {
                self.extend(&mut right, Some(own));
            } else {
                self.references[own.low.link()] = Some(self.lowest_return[parent.link()]);
            }
        }
        let clashes = |interval: Option<Interval>| interval.is_some_and(|it| palm.low(it.high) > palm.low(dart));
        while let Some([a, b]) = self.conflicts.pop_if(|&mut [a, b]| clashes(a) || clashes(b)) {
            let (clashing, other) = if clashes(b) { (b, a) } else { (a, b) };
            if clashes(other) {
                return None;
            }
            self.extend(&mut right, other);
            self.extend(&mut left, clashing);
        }
        if left.or(right).is_some() {
            self.conflicts.push([left, right]);
        }
        Some(())
    }

    fn extend(&mut self, interval: &mut Option<Interval>, below: Option<Interval>) {
        match (interval.as_mut(), below) {
            (Some(interval), Some(below)) => {
                self.references[interval.low.link()] = Some(below.high);
                interval.low = below.low;
            }
            (None, _) => *interval = below,
            (_, None) => {}
        }
    }

    /// Drops the back edges that end at the origin of the tree edge `dart`.
    fn trim(&mut self, dart: Dart) {
        let palm = self.palm;
        let height = palm.heights[dart.origin(palm.ends)];
        let has_ended = |conflict: &mut Conflict| conflict.iter().flatten().all(|it| palm.low(it.low) == height);
        while let Some([left, _]) = self.conflicts.pop_if(has_ended) {
            if let Some(left) = left {
                self.is_flipped[left.low.link()] = true;
            }
        }
        let Some(conflict) = self.conflicts.last_mut() else { return };
        for side in 0..2 {
            while let Some(Interval { low, high }) = conflict[side].filter(|it| palm.low(it.high) == height) {
                conflict[side] = self.references[high.link()].map(|high| Interval { low, high });
                if conflict[side].is_none() {
                    self.references[low.link()] = conflict[1 - side].map(|other| other.low);
                    self.is_flipped[low.link()] = true;
                }
            }
        }
        if palm.low(dart) < height {
            self.references[dart.link()] = conflict.iter().flatten().map(|it| it.high).max_by_key(|&it| palm.low(it));
        }
    }

    /// Whether each link lies on the left.
    fn resolve(mut self) -> IdVec<Link, bool> {
        let mut chain = Vec::new();
        for mut link in self.references.ids() {
            while let Some(reference) = self.references[link].take() {
                chain.push(link);
                link = reference.link();
            }
            while let Some(referrer) = chain.pop() {
                self.is_flipped[referrer] ^= self.is_flipped[link];
                link = referrer;
            }
        }
        self.is_flipped
    }
}
