//! Removes and adds Z shapes.

use orthopipe_schemas::{Axis, Coord, PortId};
use petgraph::unionfind::UnionFind;

use super::{Frame, LineId, Role};

impl Frame<'_> {
    /// Joins the two ends of each Z that has collapsed on `axis`.
    pub(in crate::nudge) fn merge_collapsed(&mut self, axis: Axis) {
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
    }

    pub(super) fn replace_lines(&mut self, sets: &mut UnionFind<u32>) {
        let fittings = self.ports.iter_mut().chain(self.labels.iter_mut().map(|(_, fitting)| fitting));
        let in_fittings = fittings.flat_map(|fitting| [&mut fitting.base, &mut fitting.track]);
        for line in self.routes.iter_mut().flatten().chain(in_fittings) {
            line.0 = sets.find_mut(line.0);
        }
    }

    /// Gives each of `ports` a track of its own at the coordinate given, and a jog just outside the box from there to
    /// the track that it had.
    pub(in crate::nudge) fn add_jogs(&mut self, ports: &[(PortId, Coord)]) {
        let mut detours = vec![None; self.ports.len()];
        for &(port, at) in ports {
            let (base, old) = (self.ports[port].base, self.ports[port].track);
            let Role::Side(_, side) = self.lines[base].role else { continue };
            // The jog of the port that lies furthest ahead comes first, so that neighbouring jogs nest.
            let ahead = (at - self.at(self.sides_of_port(port)[0])) * (self.at(old) - at).signum();
            let rank = (i64::from(u32::MAX / 2) - ahead * side.sign()).clamp(0, u32::MAX.into()) as u32;
            let jog = self.add_track(side.axis(), self.at(base) + side.sign(), rank);
            let new = self.add_track(side.axis().other(), at, 0);
            self.ports[port].track = new;
            for (_, label) in self.labels.iter_mut().filter(|(_, label)| (label.base, label.track) == (base, old)) {
                label.track = new;
            }
            detours[port.0 as usize] = Some([new, jog]);
        }
        for (route, edge) in self.routes.iter_mut().zip(&self.graph.edges) {
            for end in edge.ends() {
                if let Some(detour) = end.port.and_then(|port| detours[port.0 as usize]) {
                    route.splice(1..1, detour);
                }
                route.reverse();
            }
        }
    }

    /// The low and the high side of the box between which `port` lies.
    pub(in crate::nudge) fn sides_of_port(&self, port: PortId) -> [LineId; 2] {
        self.sides(self.graph.ports[port].node, self.lines[self.ports[port].track].axis)
    }
}
