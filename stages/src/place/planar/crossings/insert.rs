//! Draws an edge, or a node with all its edges, into a tangle with the fewest crossings that its faces allow.
//!
//! Precondition: the drawn part of the tangle is connected. The dual graph is built only as far as a search
//! reaches, so that a change in a large tangle takes time in proportion to its neighbourhood.

use orthopipe_schemas::Id;

use super::tangle::{Site, Tangle, Wire};
use crate::place::planar::map::{Dart, Face, Vertex};
use crate::support::{Sort, checkpoint};

const FAR: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Cell {
    /// Its range in `Inserter::borders`.
    start: u32,
    end: u32,
    knows_neighbours: bool,
    /// The dart on the way back to the source of the last search.
    exit: Option<Dart>,
    /// The wires without weight on that way, if they are shunned.
    ghosts: u32,
}

#[derive(Clone, Copy)]
struct Border {
    dart: Dart,
    beyond: Face,
    weight: u32,
}

/// A face in which the node might go.
#[derive(Clone, Copy)]
struct Spot {
    face: Face,
    cost: u64,
    /// The distance of the farthest neighbour.
    reach: u32,
    ghosts: u32,
}

pub(super) struct Inserter {
    pub(super) random: fastrand::Rng,
    /// The number of darts looked at so far. It measures work alike on every machine.
    pub(super) steps: u64,
    /// A vertex, and the greatest distance from it at which a node may go.
    pub(super) confinement: Option<(Vertex, u32)>,
    /// Whether, of equally cheap ways, one across the fewest wires without weight is taken. Wires that pass those freely
    /// wind round each other, and each new one has to follow all the windings.
    pub(super) shuns_ghosts: bool,
    round: u32,
    /// The face of each dart, and the round in which that was true.
    faces: Vec<(Face, u32)>,
    cells: Vec<Cell>,
    distances: Vec<u32>,
    borders: Vec<Border>,
    reached: Vec<Face>,
    spots: Vec<Spot>,
    /// The round in which each dart was on the way to the new node.
    exits: Vec<u32>,
}

impl Inserter {
    pub(super) fn new(random: fastrand::Rng) -> Inserter {
        Inserter {
            random,
            steps: 0,
            confinement: None,
            shuns_ghosts: false,
            round: 0,
            faces: Vec::new(),
            cells: Vec::new(),
            distances: Vec::new(),
            borders: Vec::new(),
            reached: Vec::new(),
            spots: Vec::new(),
            exits: Vec::new(),
        }
    }

    /// Draws `wire` between its ends, both of which have other wires.
    pub(super) fn insert_wire(&mut self, tangle: &mut Tangle, wire: Wire) {
        self.begin(tangle);
        let node = tangle.wires[wire].ends[0];
        self.draw(tangle, node, &[wire], None, 1);
    }

    /// Draws `node` and its `wires`, and returns what their crossings cost, unless that must exceed `bound`.
    ///
    /// A face that costs one more than another is `heat` times as likely to be picked.
    pub(super) fn insert_star(
        &mut self,
        tangle: &mut Tangle,
        node: Vertex,
        wires: &mut [Wire],
        bound: u64,
        heat: f64,
    ) -> Option<u64> {
        self.begin(tangle);
        wires.order_by_key(|&wire| std::cmp::Reverse(tangle.wires[wire].weight));
        if !self.find_spots(tangle, node, wires, bound) {
            return None;
        }
        let (least, ghosts) = self.spots.iter().map(|spot| (spot.cost, spot.ghosts)).min().unwrap_or((0, 0));
        if self.shuns_ghosts {
            self.spots.retain(|spot| spot.ghosts == ghosts);
        }
        let likelihoods = [1.0, heat];
        let (mut picked, mut sum) = (self.spots[0], 0.0);
        for &spot in &self.spots {
            if let Some(&likelihood) = likelihoods.get((spot.cost - least) as usize) {
                sum += likelihood;
                if self.random.f64() * sum < likelihood {
                    picked = spot;
                }
            }
        }
        self.draw(tangle, node, wires, Some(picked.face), picked.reach);
        Some(picked.cost)
    }

    fn begin(&mut self, tangle: &Tangle) {
        checkpoint();
        self.round += 1;
        self.faces.resize(tangle.map.dart_count(), (Face(0), 0));
        self.exits.resize(tangle.map.dart_count(), 0);
        self.cells.clear();
        self.distances.clear();
        self.borders.clear();
        self.reached.clear();
    }

    fn find_spots(&mut self, tangle: &Tangle, node: Vertex, wires: &[Wire], bound: u64) -> bool {
        self.spots.clear();
        if let Some((home, radius)) = self.confinement {
            self.search(tangle, home, None, radius);
            self.take_reached_as_spots();
        }
        for (index, &wire) in wires.iter().enumerate() {
            let (neighbour, weight) = (tangle.wires[wire].other(node), u64::from(tangle.wires[wire].weight));
            let spent = self.spots.iter().map(|spot| spot.cost).min().unwrap_or(0);
            self.search(tangle, neighbour, None, ((bound - spent) / weight).min(u64::from(FAR / 2)) as u32);
            if index == 0 && self.confinement.is_none() {
                self.take_reached_as_spots();
            }
            self.spots.retain_mut(|spot| {
                let distance = self.distances[spot.face.index()];
                spot.cost += weight * u64::from(distance);
                spot.ghosts += self.cells[spot.face.index()].ghosts;
                spot.reach = spot.reach.max(distance);
                distance != FAR && spot.cost <= bound
            });
            if self.spots.is_empty() {
                return false;
            }
        }
        true
    }

    fn take_reached_as_spots(&mut self) {
        self.reached.order();
        self.reached.dedup();
        self.spots.extend(self.reached.iter().map(|&face| Spot { face, cost: 0, reach: 0, ghosts: 0 }));
    }

    #[inline]
    fn face(&mut self, tangle: &Tangle, dart: Dart) -> Face {
        match self.faces[dart.index()] {
            (face, round) if round == self.round => face,
            _ => self.discover(tangle, dart),
        }
    }

    fn discover(&mut self, tangle: &Tangle, start: Dart) -> Face {
        let (face, first) = (Face::new(self.cells.len()), self.borders.len());
        for dart in tangle.map.border(start) {
            self.faces[dart.index()] = (face, self.round);
            self.borders.push(Border { dart, beyond: face, weight: 0 });
        }
        self.steps += 2 * (self.borders.len() - first) as u64;
        let (start, end) = (first as u32, self.borders.len() as u32);
        self.cells.push(Cell { start, end, knows_neighbours: false, exit: None, ghosts: 0 });
        self.distances.push(FAR);
        face
    }

    /// Finds the distances up to `radius` from `face` or, without one, from the faces round `node`.
    fn search(&mut self, tangle: &Tangle, node: Vertex, face: Option<Face>, radius: u32) {
        // This is the hottest loop of the placer, and counting ghosts slows it by a sixth.
        if self.shuns_ghosts {
            self.spread::<true>(tangle, node, face, radius)
        } else {
            self.spread::<false>(tangle, node, face, radius)
        }
    }

    fn spread<const SHUNS: bool>(&mut self, tangle: &Tangle, node: Vertex, face: Option<Face>, radius: u32) {
        self.reached.drain(..).for_each(|face| self.distances[face.index()] = FAR);
        self.reached.extend(face);
        for dart in tangle.map.around(node) {
            let face = self.face(tangle, dart);
            self.reached.push(face);
        }
        for &face in &self.reached {
            let cell = &mut self.cells[face.index()];
            (self.distances[face.index()], cell.exit, cell.ghosts) = (0, None, 0);
        }
        let mut coins = if face.is_some() { self.random.u64(..) } else { 0 };
        let mut done = 0;
        // Nearly all weights are equal, so a queue that takes a face again when it improves beats a heap.
        while let Some(&face) = self.reached.get(done) {
            done += 1;
            let (distance, Cell { start, end, knows_neighbours, ghosts, .. }) =
                (self.distances[face.index()], self.cells[face.index()]);
            if distance >= radius {
                continue;
            }
            if !knows_neighbours {
                self.cells[face.index()].knows_neighbours = true;
                for at in start as usize..end as usize {
                    let dart = self.borders[at].dart;
                    self.borders[at] =
                        Border { dart, beyond: self.face(tangle, dart.twin()), weight: tangle.weight(dart) };
                }
            }
            self.steps += u64::from(end - start);
            for &Border { dart, beyond, weight } in &self.borders[start as usize..end as usize] {
                let (new, old) = (distance + weight, self.distances[beyond.index()]);
                let ghosts = if SHUNS { ghosts + u32::from(weight == 0) } else { 0 };
                let rival = if SHUNS { self.cells[beyond.index()].ghosts } else { 0 };
                if (new < old || new == old && ghosts < rival) && new <= radius {
                    let cell = &mut self.cells[beyond.index()];
                    (self.distances[beyond.index()], cell.exit, cell.ghosts) = (new, Some(dart.twin()), ghosts);
                    self.reached.push(beyond);
                } else if coins != 0 && new == old && weight > 0 && ghosts == rival {
                    coins = coins.rotate_left(1);
                    if coins & 1 == 1 {
                        self.cells[beyond.index()].exit = Some(dart.twin());
                    }
                }
            }
        }
    }

    /// Draws `wires` along one tree of shortest paths, so that they do not cross each other.
    fn draw(&mut self, tangle: &mut Tangle, node: Vertex, wires: &[Wire], face: Option<Face>, mut radius: u32) {
        let corners = loop {
            self.search(tangle, node, face, radius);
            let corners = wires.iter().map(|&wire| self.nearest_corner(tangle, tangle.wires[wire].other(node)));
            match corners.collect::<Option<Vec<Dart>>>() {
                Some(corners) => break corners,
                None => radius = 2 * radius + 1,
            }
        };
        for &corner in &corners {
            let mut face = self.faces[corner.index()].0;
            while let Some(exit) = self.cells[face.index()].exit.take() {
                self.exits[exit.index()] = self.round;
                face = self.faces[exit.twin().index()].0;
            }
        }
        for (&wire, mut corner) in wires.iter().zip(corners) {
            // An earlier wire may have split the link of this corner.
            while tangle.is_crossing(tangle.map.origin(corner)) {
                corner = tangle.map.opposite(corner).twin();
            }
            self.follow_exits(tangle, wire, corner, node);
        }
    }

    fn nearest_corner(&mut self, tangle: &Tangle, node: Vertex) -> Option<Dart> {
        let known = tangle.map.around(node).filter(|dart| self.faces[dart.index()].1 == self.round);
        let by_distance = known.map(|dart| {
            let face = self.faces[dart.index()].0.index();
            (self.distances[face], self.cells[face].ghosts, self.random.u8(..), dart)
        });
        by_distance.min().filter(|&(distance, ..)| distance != FAR).map(|(.., dart)| dart)
    }

    /// Each part into which earlier wires have cut a face borders on exactly one piece of that face's exit.
    fn follow_exits(&mut self, tangle: &mut Tangle, wire: Wire, mut corner: Dart, node: Vertex) {
        loop {
            let is_goal = |&dart: &Dart| tangle.map.origin(dart) == node || self.exits[dart.index()] == self.round;
            let goal = tangle.map.border(corner).find(is_goal);
            let exit = goal.filter(|&dart| tangle.map.origin(dart) != node);
            let rest = exit.map(|exit| tangle.split(exit));
            tangle.connect(wire, Site::After(corner), rest.or(goal).map_or(Site::Alone(node), Site::After));
            self.exits.resize(tangle.map.dart_count(), 0);
            let (Some(exit), Some(rest)) = (exit, rest) else { return };
            self.exits[rest.index()] = self.round;
            corner = exit.twin();
        }
    }
}
