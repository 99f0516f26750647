//! Lets the edges of a declared port run together.
//!
//! Postcondition: they share their first track, and each further one for as long as their ranks are equal. They end on
//! one track only if they end at one port.

use std::collections::BTreeMap;

use orthopipe_schemas::{EdgeId, End, IdVec, LabelOwner, Message, PortId, Span, Subject};
use petgraph::unionfind::UnionFind;

use super::{LineId, Rig, Role};
use crate::support::Sort;

/// An end of an edge at a declared port.
#[derive(Clone, Copy)]
struct User {
    edge: EdgeId,
    at_target: bool,
}

impl Rig<'_> {
    /// Returns the side and the track of each port that an edge uses.
    pub(super) fn join_at_ports(&mut self) -> Result<IdVec<PortId, Option<[LineId; 2]>>, Message> {
        let mut users: IdVec<PortId, Vec<User>> = IdVec::filled(Vec::new(), self.graph.ports.len());
        for (id, edge) in self.graph.edges.entries() {
            for (port, at_target) in [(edge.source.port, false), (edge.target.port, true)] {
                port.into_iter().for_each(|port| users[port].push(User { edge: id, at_target }));
            }
        }
        for (port, users) in users.entries() {
            let place = |user| self.foot(user).map(|line| (self.lines[line].axis, self.at(line)));
            if let Some(&other) = users.iter().find(|&&user| place(user) != place(users[0])) {
                let subjects = [Subject::Edge(users[0].edge), Subject::Edge(other.edge), Subject::Port(port)];
                return Err(Message::new("{} and {} end at different points of {}", subjects));
            }
        }

        // The port of a frame has a fan of edges on either side of the border, and one track through it.
        let graph = self.graph;
        let is_inward = |user: &User| graph.inward(user.edge)[usize::from(user.at_target)];
        users.iter_mut().for_each(|users| users.order_by_key(is_inward));
        let fans = || users.iter().flat_map(|users| users.chunk_by(|a, b| is_inward(a) == is_inward(b)));
        fans().for_each(|fan| self.part_straight_edges(fan));
        fans().for_each(|fan| self.let_loops_fork_first(fan));
        let mut trunks = UnionFind::new(self.lines.len());
        fans().filter(|fan| fan.len() > 1).for_each(|fan| self.find_trunks(fan, &mut trunks));
        for pair in users.iter().flat_map(|users| users.windows(2)) {
            trunks.union(self.step(pair[0], 1).0, self.step(pair[1], 1).0);
        }
        self.replace_lines(&mut trunks);
        self.cut_covered_corners(&users);
        Ok(users.iter().map(|users| users.first().map(|&user| self.foot(user))).collect())
    }

    /// The line that comes `step` lines after the port on a route; 0 is the side of the box.
    fn step(&self, user: User, step: usize) -> LineId {
        let route = &self.routes[user.edge];
        route[if user.at_target { route.len() - 1 - step } else { step }]
    }

    fn foot(&self, user: User) -> [LineId; 2] {
        [0, 1].map(|step| self.step(user, step))
    }

    /// The port at the other end, or the edge itself if it has none.
    fn destination(&self, user: User) -> Subject {
        let far_end = self.graph.edges[user.edge].ends()[usize::from(!user.at_target)];
        far_end.port.map_or(Subject::Edge(user.edge), Subject::Port)
    }

    /// Whether the first segment of `other` reaches at least as far from their port as that of `user`.
    fn reaches_as_far(&self, other: User, user: User) -> bool {
        let [base, own, theirs] =
            [self.step(user, 0), self.step(user, 2), self.step(other, 2)].map(|line| self.key(line));
        other.edge != user.edge && if own > base { theirs >= own } else { theirs <= own }
    }

    /// An L whose two legs both lie in trunks has no place for its label, so it gets a short cut across its corner.
    fn cut_covered_corners(&mut self, users: &IdVec<PortId, Vec<User>>) {
        for label in &self.graph.labels {
            let LabelOwner::Edge(edge) = label.owner else { continue };
            let [source, first, second, target] = self.routes[edge][..] else { continue };
            let is_covered = |(end, at_target): (End, bool)| {
                end.port.is_some_and(|port| {
                    users[port].iter().any(|&other| self.reaches_as_far(other, User { edge, at_target }))
                })
            };
            if self.graph.edges[edge].ends().into_iter().zip([false, true]).all(is_covered) {
                let cut = [(second, source), (first, target)].map(|(leg, towards)| {
                    self.add_track(self.lines[leg].axis, self.at(leg) + (self.at(towards) - self.at(leg)).signum(), 0)
                });
                self.routes[edge].splice(2..2, cut);
            }
        }
    }

    /// A straight edge gets a jog if it is ranked apart from the bent edges of its port, if another straight edge
    /// takes the port's track to a different destination, or if it ends on a frame that a bent one goes through.
    fn part_straight_edges(&mut self, users: &[User]) {
        let (bent, straight): (Vec<User>, Vec<User>) = users.iter().partition(|user| self.routes[user.edge].len() > 3);
        let Some(trunk) = bent.first().or(straight.first()).map(|&user| self.step(user, 1)) else { return };
        // One edge may end on a frame that the others go through, so all jogs come before the nearest end.
        let root = self.at(self.step(users[0], 0));
        let ends = straight.iter().map(|&user| self.at(self.step(user, 2)));
        let middle = Span::between(root, ends.min_by_key(|end| end.abs_diff(root)).unwrap_or(root)).middle();
        let mut destination = None;
        for user in straight {
            let [source, track, _] = self.routes[user.edge][..] else { continue };
            let own = self.destination(user);
            let is_overtaken = bent.iter().any(|&other| self.reaches_as_far(other, user));
            if is_overtaken
                || self.lines[track].role != self.lines[trunk].role
                || *destination.get_or_insert(own) != own
            {
                // A rank of its own keeps the jog out of every trunk. Later edges fork off first, and so cross none.
                let outwards = (middle - root).signum();
                let rank = i64::from(u32::MAX / 2) - outwards * i64::from(user.edge.0);
                let jog = self.add_track(self.lines[source].axis, middle, rank);
                let tracks = if user.at_target { [track, jog, trunk] } else { [trunk, jog, track] };
                self.routes[user.edge].splice(1..2, tracks);
            }
        }
    }

    /// Where a loop and another edge leave their trunk at one point, the loop goes first, which keeps it short.
    fn let_loops_fork_first(&mut self, users: &[User]) {
        for &user in users {
            if !self.graph.edges[user.edge].is_loop() || self.routes[user.edge].len() != 5 {
                continue;
            }
            let (leg, root) = (self.step(user, 3), self.at(self.step(user, 1)));
            let (at, rank, _) = self.key(leg);
            let is_level = |&other: &User| {
                let is_bent = !self.graph.edges[other.edge].is_loop() && self.routes[other.edge].len() > 4;
                is_bent && matches!(self.key(self.step(other, 3)), (own, tie, _) if (own, tie) == (at, rank))
            };
            if users.iter().any(is_level) {
                self.lines[leg].role = Role::Track(rank + (root - at).signum());
            }
        }
    }

    fn find_trunks(&self, users: &[User], trunks: &mut UnionFind<u32>) {
        // From a track and a place to the track that branches off there, and the destination at which that ends.
        let mut branches = BTreeMap::new();
        for &user in users {
            let (mut trunk, last) = (self.step(users[0], 1), self.routes[user.edge].len() - 2);
            trunks.union(trunk.0, self.step(user, 1).0);
            for step in 2..=last {
                let (track, own) = (self.step(user, step), self.destination(user));
                let (at, rank, _) = self.key(track);
                let (branch, destination) = branches.entry((trunk, at, rank)).or_insert((track, None));
                if step < last || *destination.get_or_insert(own) == own {
                    trunk = *branch;
                    trunks.union(trunk.0, track.0);
                }
            }
        }
    }
}
