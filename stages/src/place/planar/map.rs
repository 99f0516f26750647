//! A graph drawn on the sphere, as the clockwise order of the darts round each vertex.

use orthopipe_schemas::{Id, IdVec, typed_id};

typed_id!(
    /// A node of the graph, or a crossing. Nodes come first.
    pub(super) Vertex
);
typed_id!(
    /// A connection between two vertices that nothing crosses.
    pub(super) Link
);
typed_id!(
    /// A link in one of its two directions. It also names the corner that follows it clockwise at its origin.
    pub(super) Dart
);
typed_id!(
    /// A region between links.
    pub(super) Face
);

/// The two vertices of each link.
pub(super) type Ends = IdVec<Link, [Vertex; 2]>;

impl Link {
    /// The dart from the link's first end to its second.
    pub(super) fn dart(self) -> Dart {
        Dart(2 * self.0)
    }
}

impl Dart {
    pub(super) fn twin(self) -> Dart {
        Dart(self.0 ^ 1)
    }

    pub(super) fn link(self) -> Link {
        Link(self.0 / 2)
    }

    pub(super) fn is_forward(self) -> bool {
        self.0 & 1 == 0
    }

    pub(super) fn origin(self, ends: &Ends) -> Vertex {
        ends[self.link()][self.index() & 1]
    }

    pub(super) fn head(self, ends: &Ends) -> Vertex {
        self.twin().origin(ends)
    }
}

#[derive(Clone, Copy)]
struct Slot {
    origin: Vertex,
    next: Dart,
    previous: Dart,
}

/// The darts round each vertex. A dart is part of the map from when it is attached until it is detached.
#[derive(Clone)]
pub(super) struct Map {
    slots: IdVec<Dart, Slot>,
    first: IdVec<Vertex, Option<Dart>>,
}

impl Map {
    const UNUSED: Slot = Slot { origin: Vertex(u32::MAX), next: Dart(u32::MAX), previous: Dart(u32::MAX) };

    /// A map in which no dart is attached yet.
    pub(super) fn new(vertices: usize, links: usize) -> Map {
        Map { slots: IdVec::filled(Map::UNUSED, 2 * links), first: IdVec::filled(None, vertices) }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.first.len()
    }

    /// The number of darts, attached or not.
    pub(super) fn dart_count(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        self.first.ids()
    }

    /// The attached darts.
    pub(super) fn darts(&self) -> impl Iterator<Item = Dart> {
        self.slots.ids().filter(|&dart| self.origin(dart) != Map::UNUSED.origin)
    }

    pub(super) fn add_vertex(&mut self) -> Vertex {
        self.first.push(None)
    }

    pub(super) fn add_link(&mut self) -> Link {
        self.slots.push(Map::UNUSED);
        self.slots.push(Map::UNUSED).link()
    }

    pub(super) fn origin(&self, dart: Dart) -> Vertex {
        self.slots[dart].origin
    }

    pub(super) fn head(&self, dart: Dart) -> Vertex {
        self.origin(dart.twin())
    }

    pub(super) fn first(&self, vertex: Vertex) -> Option<Dart> {
        self.first[vertex]
    }

    /// The next dart clockwise round the origin.
    pub(super) fn next(&self, dart: Dart) -> Dart {
        self.slots[dart].next
    }

    pub(super) fn previous(&self, dart: Dart) -> Dart {
        self.slots[dart].previous
    }

    /// The dart across a vertex of degree four.
    pub(super) fn opposite(&self, dart: Dart) -> Dart {
        self.next(self.next(dart))
    }

    /// The dart that follows on the border of the face to the right.
    pub(super) fn onward(&self, dart: Dart) -> Dart {
        self.previous(dart.twin())
    }

    /// The darts of `vertex`, clockwise.
    pub(super) fn around(&self, vertex: Vertex) -> impl Iterator<Item = Dart> + Clone {
        self.first[vertex].into_iter().flat_map(|first| self.clockwise_from(first))
    }

    pub(super) fn clockwise_from(&self, start: Dart) -> impl Iterator<Item = Dart> + Clone {
        std::iter::successors(Some(start), move |&dart| Some(self.next(dart)).filter(|&next| next != start))
    }

    /// The border of the face to the right of `start`.
    pub(super) fn border(&self, start: Dart) -> impl Iterator<Item = Dart> + Clone {
        std::iter::successors(Some(start), move |&dart| Some(self.onward(dart)).filter(|&next| next != start))
    }

    /// Attaches `dart` in `corner`.
    pub(super) fn attach_after(&mut self, dart: Dart, corner: Dart) {
        let Slot { origin, next, .. } = self.slots[corner];
        self.slots[dart] = Slot { origin, next, previous: corner };
        self.slots[corner].next = dart;
        self.slots[next].previous = dart;
    }

    /// Attaches `dart` as the last one of `vertex`.
    pub(super) fn append(&mut self, dart: Dart, vertex: Vertex) {
        match self.first[vertex] {
            Some(first) => self.attach_after(dart, self.previous(first)),
            None => {
                self.slots[dart] = Slot { origin: vertex, next: dart, previous: dart };
                self.first[vertex] = Some(dart);
            }
        }
    }

    pub(super) fn detach(&mut self, dart: Dart) {
        let Slot { origin, next, previous } = self.slots[dart];
        self.slots[previous].next = next;
        self.slots[next].previous = previous;
        self.slots[dart] = Map::UNUSED;
        if self.first[origin] == Some(dart) {
            self.first[origin] = (next != dart).then_some(next);
        }
    }

    /// Gives the darts of `from` to `to`, which has none.
    pub(super) fn rename(&mut self, from: Vertex, to: Vertex) {
        let Some(first) = self.first[from].take() else { return };
        self.first[to] = Some(first);
        let mut dart = first;
        while self.slots[dart].origin != to {
            self.slots[dart].origin = to;
            dart = self.next(dart);
        }
    }

    /// Reverses the order of the darts from `first` clockwise to `last`.
    pub(super) fn reverse(&mut self, mut first: Dart, last: Dart) {
        while first != last {
            let next = self.next(first);
            self.detach(first);
            self.attach_after(first, last);
            first = next;
        }
    }
}

/// The faces of a map.
pub(super) struct Faces {
    /// The face to the right of each attached dart, which holds the dart's corner.
    pub(super) of: IdVec<Dart, Face>,
    /// A dart on each face's border.
    pub(super) start: IdVec<Face, Dart>,
}

impl Faces {
    pub(super) fn new(map: &Map) -> Faces {
        let unknown = Face(u32::MAX);
        let mut faces = Faces { of: IdVec::filled(unknown, map.dart_count()), start: IdVec::default() };
        for start in map.darts() {
            if faces.of[start] == unknown {
                let face = faces.start.push(start);
                map.border(start).for_each(|dart| faces.of[dart] = face);
            }
        }
        faces
    }

    /// The sum of `value` over the border of each face.
    pub(super) fn sums(&self, map: &Map, value: impl Fn(Dart) -> i64) -> IdVec<Face, i64> {
        self.start.iter().map(|&start| map.border(start).map(&value).sum()).collect()
    }
}
