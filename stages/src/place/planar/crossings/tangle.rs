//! A planar map of a weighted graph with a vertex at each crossing, from which edges can be taken out.

use orthopipe_schemas::{Id, IdVec, typed_id};

use crate::place::planar::map::{Dart, Link, Map, Vertex};

typed_id!(
    /// An edge of the graph whose crossings are minimised.
    pub(super) Wire
);

/// Two wires that cross cost the product of their weights.
#[derive(Clone, Copy)]
pub(super) struct Wiring {
    pub(super) ends: [Vertex; 2],
    pub(super) weight: u32,
}

impl Wiring {
    pub(super) fn other(self, end: Vertex) -> Vertex {
        self.ends[usize::from(self.ends[0] == end)]
    }
}

/// Where a dart is attached.
#[derive(Clone, Copy)]
pub(super) enum Site {
    After(Dart),
    Alone(Vertex),
}

#[derive(Clone, Copy)]
enum Change {
    Attached(Dart),
    Detached(Dart, Site),
    Renamed(Vertex, Vertex),
    /// A spare link was put to use; it had been this wire's.
    Took(Link, Wire),
    Freed,
}

#[derive(Clone)]
pub(super) struct Tangle {
    pub(super) map: Map,
    pub(super) wires: IdVec<Wire, Wiring>,
    owners: IdVec<Link, Wire>,
    spare_links: Vec<Link>,
    nodes: usize,
    /// The crossings are the vertices right after the nodes.
    crossings: usize,
    /// What was changed since the outermost open trial began.
    journal: Vec<Change>,
    open_trials: u32,
}

impl Tangle {
    /// A tangle of the wires that `map` has links for, which are `owners`.
    pub(super) fn new(map: Map, owners: IdVec<Link, Wire>, wires: IdVec<Wire, Wiring>) -> Tangle {
        Tangle {
            nodes: map.vertex_count(),
            map,
            wires,
            owners,
            spare_links: Vec::new(),
            crossings: 0,
            journal: Vec::new(),
            open_trials: 0,
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes
    }

    pub(super) fn crossing_count(&self) -> usize {
        self.crossings
    }

    pub(super) fn is_crossing(&self, vertex: Vertex) -> bool {
        vertex.index() >= self.nodes
    }

    pub(super) fn wire(&self, dart: Dart) -> Wire {
        self.owners[dart.link()]
    }

    pub(super) fn weight(&self, dart: Dart) -> u32 {
        self.wires[self.wire(dart)].weight
    }

    /// A dart that leaves the crossing of number `index`.
    pub(super) fn crossing(&self, index: usize) -> Dart {
        self.map.first(Vertex::new(self.nodes + index)).expect("a crossing has four darts")
    }

    pub(super) fn cost_at(&self, dart: Dart) -> u64 {
        u64::from(self.weight(dart)) * u64::from(self.weight(self.map.next(dart)))
    }

    pub(super) fn cost(&self) -> u64 {
        (0..self.crossings).map(|index| self.cost_at(self.crossing(index))).sum()
    }

    /// The dart by which `wire` leaves its first end or, if that is found sooner, its second.
    pub(super) fn find(&self, wire: Wire) -> Dart {
        let [a, b] = self.wires[wire].ends.map(|end| self.map.around(end));
        a.zip(b).flat_map(<[Dart; 2]>::from).find(|&dart| self.wire(dart) == wire).expect("the wire is drawn")
    }

    /// The darts by which the wire of `dart` goes on from each crossing ahead.
    pub(super) fn crossings_ahead(&self, dart: Dart) -> impl Iterator<Item = Dart> {
        let onward = |&dart: &Dart| self.is_crossing(self.map.head(dart)).then(|| self.map.opposite(dart.twin()));
        std::iter::successors(onward(&dart), onward)
    }

    /// Draws a link of `wire` from one place to another.
    pub(super) fn connect(&mut self, wire: Wire, from: Site, to: Site) {
        let dart = self.new_link(wire);
        self.attach(dart, from);
        self.attach(dart.twin(), to);
    }

    /// Ends `dart` at a new crossing, and returns the dart that goes on from there.
    pub(super) fn split(&mut self, dart: Dart) -> Dart {
        let crossing = Vertex::new(self.nodes + self.crossings);
        if crossing.index() == self.map.vertex_count() {
            self.map.add_vertex();
        }
        self.crossings += 1;
        let rest = self.new_link(self.wire(dart));
        self.attach(rest.twin(), Site::After(dart.twin()));
        self.detach(dart.twin());
        self.attach(dart.twin(), Site::Alone(crossing));
        self.attach(rest, Site::After(dart.twin()));
        rest
    }

    /// Takes out the wire that leaves a node by `dart`, and returns what its crossings cost.
    pub(super) fn erase(&mut self, mut dart: Dart) -> u64 {
        let mut cost = 0;
        self.detach(dart);
        loop {
            let (arrival, head) = (dart.twin(), self.map.head(dart));
            self.free_link(dart.link());
            if !self.is_crossing(head) {
                self.detach(arrival);
                return cost;
            }
            cost += self.cost_at(arrival);
            dart = self.map.opposite(arrival);
            let (kept, dropped) = (self.map.next(arrival), self.map.previous(arrival));
            [arrival, dart, kept, dropped].into_iter().for_each(|dart| self.detach(dart));
            self.attach(kept, Site::After(dropped.twin()));
            self.detach(dropped.twin());
            self.free_link(dropped.link());
            self.crossings -= 1;
            let last = Vertex::new(self.nodes + self.crossings);
            self.map.rename(last, head);
            self.record(Change::Renamed(last, head));
        }
    }

    /// Takes out all wires of `node`, adds them to `wires`, and returns what their crossings cost.
    pub(super) fn erase_star(&mut self, node: Vertex, wires: &mut Vec<Wire>) -> u64 {
        let mut cost = 0;
        while let Some(dart) = self.map.first(node) {
            wires.push(self.wire(dart));
            cost += self.erase(dart);
        }
        cost
    }

    /// Hands the links of all wires of `node` over to `heir`, and returns what their crossings cost before.
    pub(super) fn disown(&mut self, node: Vertex, heir: Wire) -> u64 {
        let ahead: Vec<Dart> = self.map.around(node).flat_map(|dart| self.crossings_ahead(dart)).collect();
        let cost = ahead.iter().map(|&dart| self.cost_at(dart)).sum();
        self.map.around(node).chain(ahead).for_each(|dart| self.owners[dart.link()] = heir);
        cost
    }

    /// Makes `change`, and takes it back unless it returns true. Trials can be nested.
    pub(super) fn trial(&mut self, change: impl FnOnce(&mut Tangle) -> bool) -> bool {
        let (mark, crossings) = (self.journal.len(), self.crossings);
        self.open_trials += 1;
        let is_kept = change(self);
        self.open_trials -= 1;
        if !is_kept {
            self.crossings = crossings;
            for change in self.journal.drain(mark..).rev() {
                match change {
                    Change::Attached(dart) => self.map.detach(dart),
                    Change::Detached(dart, Site::After(corner)) => self.map.attach_after(dart, corner),
                    Change::Detached(dart, Site::Alone(vertex)) => self.map.append(dart, vertex),
                    Change::Renamed(from, to) => self.map.rename(to, from),
                    Change::Took(link, owner) => {
                        self.owners[link] = owner;
                        self.spare_links.push(link);
                    }
                    Change::Freed => drop(self.spare_links.pop()),
                }
            }
        } else if self.open_trials == 0 {
            self.journal.clear();
        }
        is_kept
    }

    fn record(&mut self, change: Change) {
        if self.open_trials > 0 {
            self.journal.push(change);
        }
    }

    fn new_link(&mut self, wire: Wire) -> Dart {
        let link = self.spare_links.pop().unwrap_or_else(|| {
            self.owners.push(wire);
            self.map.add_link()
        });
        self.record(Change::Took(link, self.owners[link]));
        self.owners[link] = wire;
        link.dart()
    }

    fn free_link(&mut self, link: Link) {
        self.spare_links.push(link);
        self.record(Change::Freed);
    }

    fn attach(&mut self, dart: Dart, place: Site) {
        match place {
            Site::After(corner) => self.map.attach_after(dart, corner),
            Site::Alone(vertex) => self.map.append(dart, vertex),
        }
        self.record(Change::Attached(dart));
    }

    fn detach(&mut self, dart: Dart) {
        let previous = self.map.previous(dart);
        let place = if previous == dart { Site::Alone(self.map.origin(dart)) } else { Site::After(previous) };
        self.record(Change::Detached(dart, place));
        self.map.detach(dart);
    }
}
