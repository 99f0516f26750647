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

#[derive(Clone)]
pub(super) struct Sketch {
    pub(super) map: Map,
    pub(super) wires: IdVec<Wire, Wiring>,
    owners: IdVec<Link, Wire>,
    spare_links: Vec<Link>,
    nodes: usize,
    /// The crossings are the vertices right after the nodes.
    crossings: usize,
}

impl Sketch {
    /// A sketch of the wires that `map` has links for, which are `owners`.
    pub(super) fn new(map: Map, owners: IdVec<Link, Wire>, wires: IdVec<Wire, Wiring>) -> Sketch {
        Sketch { nodes: map.vertex_count(), map, wires, owners, spare_links: Vec::new(), crossings: 0 }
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

    fn cost_at(&self, dart: Dart) -> u64 {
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

    /// A link for `wire`, with both darts detached.
    pub(super) fn new_link(&mut self, wire: Wire) -> Dart {
        let link = self.spare_links.pop().unwrap_or_else(|| {
            self.owners.push(wire);
            self.map.add_link()
        });
        self.owners[link] = wire;
        link.dart()
    }

    /// Ends `dart` at a new crossing, and returns the dart that goes on from there.
    pub(super) fn split(&mut self, dart: Dart) -> Dart {
        let crossing = Vertex::new(self.nodes + self.crossings);
        if crossing.index() == self.map.vertex_count() {
            self.map.add_vertex();
        }
        self.crossings += 1;
        let rest = self.new_link(self.wire(dart));
        self.map.replace(dart.twin(), rest.twin());
        self.map.append(dart.twin(), crossing);
        self.map.append(rest, crossing);
        rest
    }

    /// Takes out the wire that leaves a node by `dart`, and returns what its crossings cost.
    pub(super) fn erase(&mut self, mut dart: Dart) -> u64 {
        let mut cost = 0;
        self.map.detach(dart);
        loop {
            let (arrival, head) = (dart.twin(), self.map.head(dart));
            self.spare_links.push(dart.link());
            if !self.is_crossing(head) {
                self.map.detach(arrival);
                return cost;
            }
            cost += self.cost_at(arrival);
            dart = self.map.opposite(arrival);
            let (kept, dropped) = (self.map.next(arrival), self.map.previous(arrival));
            [arrival, dart, kept, dropped].into_iter().for_each(|dart| self.map.detach(dart));
            self.map.replace(dropped.twin(), kept);
            self.spare_links.push(dropped.link());
            self.crossings -= 1;
            self.map.rename(Vertex::new(self.nodes + self.crossings), head);
        }
    }
}
