//! Removes and adds Z shapes.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, MAX_COORD, Side};
use petgraph::unionfind::UnionFind;

use super::{Foot, LineId, Rig, rows};
use crate::model::PortRules;
use crate::support::Sort;

impl Rig<'_> {
    /// Joins the two ends of each Z that has collapsed on `axis`. Returns the sets of tracks that are now one.
    pub(in crate::nudge) fn merge_collapsed(&mut self, axis: Axis) -> UnionFind<u32> {
        let mut joined = UnionFind::<u32>::new(self.lines.len());
        for route in self.routes.iter() {
            for ends in route[1..route.len() - 1].windows(3) {
                if self.lines[ends[0]].axis == axis && self.at(ends[0]) == self.at(ends[2]) {
                    joined.union(ends[0].0, ends[2].0);
                }
            }
        }
        self.replace_lines(&mut joined);
        for route in self.routes.iter_mut() {
            let mut kept: Vec<LineId> = Vec::with_capacity(route.len());
            for &line in route.iter() {
                match kept[..] {
                    [.., same, _] if same == line => drop(kept.pop()),
                    _ => kept.push(line),
                }
            }
            *route = kept;
        }
        joined
    }

    pub(super) fn replace_lines(&mut self, sets: &mut UnionFind<u32>) {
        let fittings = self.ports.iter_mut().chain(self.labels.iter_mut().map(|(_, fitting)| fitting));
        let in_fittings = fittings.flat_map(|fitting| [&mut fitting.base, &mut fitting.track]);
        for line in self.routes.iter_mut().flatten().chain(in_fittings) {
            line.0 = sets.find_mut(line.0);
        }
    }

    /// Gives each of `feet` a new track at its slot, and a jog along the box from there to the track that it had.
    pub(in crate::nudge) fn add_jogs(&mut self, feet: &[Foot]) {
        let (mut detours, mut through_frames, floors) = (BTreeMap::new(), Vec::new(), self.floors(feet));
        for &Foot { node, side, track, slot, .. } in feet {
            let (base, along, slot) = (self.side(node, side), side.axis().other(), slot.unwrap_or(0));
            let new = self.add_track(along, self.at(self.sides(node, along)[0]) + slot, 0);
            // Jogs lie nearer to the box than any route. That of the foot furthest ahead is nearest, so that they nest.
            let distance = -2 * MAX_COORD + if self.key(track) > self.key(new) { -slot } else { slot };
            let outer = self.add_track(side.axis(), self.at(base), distance * side.sign());
            detours.insert(([base, track], false), [new, outer]);
            if self.graph.is_frame(node) {
                let floor = floors.get(&[base, track]).copied().unwrap_or(self.at(base));
                let inner = self.add_track(side.axis(), floor - side.sign(), -distance * side.sign());
                detours.insert(([base, track], true), [new, inner]);
                through_frames.push(track);
            }
        }
        for fitting in self.ports.iter_mut().chain(self.labels.iter_mut().map(|(_, fitting)| fitting)) {
            fitting.track = detours.get(&([fitting.base, fitting.track], false)).map_or(fitting.track, |&[new, _]| new);
        }
        for (edge, route) in self.routes.ids().zip(self.routes.iter_mut()) {
            for is_inward in self.graph.inward(edge) {
                route.splice(1..1, detours.get(&([route[0], route[1]], is_inward)).into_iter().flatten().copied());
                route.reverse();
            }
        }
        self.part_tracks(&through_frames);
    }

    /// For those of `feet` whose jogs inside a frame have no room at its border, the coordinate behind which they have:
    /// round the top left corner, an edge from a fixed port of the other side may run too near.
    fn floors(&self, feet: &[Foot]) -> BTreeMap<[LineId; 2], Coord> {
        let is_at_risk = |foot: &Foot| {
            foot.side.sign() < 0 && self.graph.is_frame(foot.node) && self.graph.has_fixed_ports(foot.node)
        };
        let mut floors = BTreeMap::new();
        for row in rows(feet).filter(|row| is_at_risk(&row[0])) {
            let Foot { node, side, .. } = row[0];
            let (base, other_side) = (self.side(node, side), Side::facing(side.axis().other(), false));
            let members = self.graph.members(Some(node)).iter().map(|&member| self.at(self.side(member, side)));
            let ceiling = members.min().unwrap_or(Coord::MAX);
            let (mut needed, mut floor) = (self.delta + self.distances.edges * row.len() as Coord, None);
            for near in self.feet(side.axis()).iter().filter(|foot| (foot.node, foot.side) == (node, other_side)) {
                if let Some(slot) = near.slot.filter(|&slot| slot < needed && self.at(near.track) + 1 < ceiling) {
                    (needed, floor) =
                        (slot + self.distances.edges * (row.len() as Coord + 1), Some(self.at(near.track)));
                }
            }
            let Some(floor) = floor else { continue };
            let turns_before = |track: LineId| {
                let starts = self.routes.iter().flat_map(|route| {
                    [[0, 1, 2], [1, 2, 3].map(|back| route.len() - back)].map(|start| start.map(|at| route[at]))
                });
                let mut bends = starts.filter(|start| start[..2] == [base, track]).map(|start| self.at(start[2]));
                bends.any(|bend| (self.at(base) + 1..=floor + 1).contains(&bend))
            };
            floors.extend(row.iter().filter(|foot| !turns_before(foot.track)).map(|foot| ([base, foot.track], floor)));
        }
        floors
    }

    /// Gives a track of its own to each stretch of `tracks` that no longer joins the others.
    fn part_tracks(&mut self, tracks: &[LineId]) {
        let mut spans: BTreeMap<LineId, Vec<_>> = tracks.iter().map(|&track| (track, Vec::new())).collect();
        for segment in self.routes.iter().filter(|_| !tracks.is_empty()).flat_map(|route| route.windows(3)) {
            let span = self.sorted(segment[0], segment[2]).map(|end| self.key(end));
            spans.get_mut(&segment[1]).into_iter().for_each(|spans| spans.push(span));
        }
        // From a track and the start of one of its later stretches to the track of that stretch.
        let mut stretches = BTreeMap::new();
        for (track, mut spans) in spans {
            spans.order();
            let mut reached = None;
            for [low, high] in spans {
                if reached.is_some_and(|reached| reached < low) {
                    stretches.insert((track, low), self.lines.push(self.lines[track]));
                }
                reached = reached.max(Some(high));
            }
        }
        if stretches.is_empty() {
            return;
        }
        let before = self.clone();
        let at = |track: LineId, crossing: LineId| {
            let stretch = stretches.range(..=(track, before.key(crossing))).next_back();
            stretch.filter(|((old, _), _)| *old == track).map_or(track, |(_, &new)| new)
        };
        for (route, old) in self.routes.iter_mut().zip(&before.routes) {
            route[1..].iter_mut().zip(old.windows(2)).for_each(|(line, corner)| *line = at(corner[1], corner[0]));
        }
        for fitting in self.ports.iter_mut().chain(self.labels.iter_mut().map(|(_, fitting)| fitting)) {
            (fitting.base, fitting.track) = (at(fitting.base, fitting.track), at(fitting.track, fitting.base));
        }
    }
}
