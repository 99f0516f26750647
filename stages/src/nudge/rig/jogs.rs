//! Removes and adds Z shapes.

use std::collections::BTreeMap;

use orthopipe_schemas::Axis;
use petgraph::unionfind::UnionFind;

use super::{Foot, LineId, Rig};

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

    /// Gives each of `feet` a new track at its slot, and a jog just outside the box from there to the track that it had.
    pub(in crate::nudge) fn add_jogs(&mut self, feet: &[Foot]) {
        let mut detours = BTreeMap::new();
        for &Foot { node, side, track, slot, .. } in feet {
            let (base, along, slot) = (self.side(node, side), side.axis().other(), slot.unwrap_or(0));
            let at = self.at(self.sides(node, along)[0]) + slot;
            // The jog of the foot that lies furthest ahead comes first, so that neighbouring jogs nest.
            let ahead = slot * (self.at(track) - at).signum();
            let rank = (i64::from(u32::MAX / 2) - ahead * side.sign()).clamp(0, u32::MAX.into()) as u32;
            let jog = self.add_track(side.axis(), self.at(base) + side.sign(), rank);
            detours.insert([base, track], [self.add_track(along, at, 0), jog]);
        }
        for fitting in self.ports.iter_mut().chain(self.labels.iter_mut().map(|(_, fitting)| fitting)) {
            fitting.track = detours.get(&[fitting.base, fitting.track]).map_or(fitting.track, |&[new, _]| new);
        }
        for route in self.routes.iter_mut() {
            for _ in ["source", "target"] {
                route.splice(1..1, detours.get(&[route[0], route[1]]).into_iter().flatten().copied());
                route.reverse();
            }
        }
    }
}
