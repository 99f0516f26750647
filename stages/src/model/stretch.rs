//! Makes room in a layout by inserting strips across all of it. Everything keeps its order, so nothing new meets.

use orthopipe_schemas::{Axis, Coord, PX, Point, Rect, Side, Size, Span, simplify};

use super::{Layout, Model, PortRules};
use crate::support::Sort;

impl Layout {
    /// Stretches the layout until each box has its node's size.
    pub(crate) fn stretch(&mut self, model: &Model) {
        let boxes = self.boxes.iter().zip(&model.nodes).map(|(&rect, node)| (rect, node.size));
        self.make_room(&Vec::from_iter(boxes));
        self.return_to_fixed_ports(model);
    }

    /// Stretches the layout until each of `rooms` has the size beside it.
    pub(crate) fn make_room(&mut self, rooms: &[(Rect, Size)]) {
        let strips = Axis::BOTH.map(|axis| Strips::new(rooms.iter().map(|(rect, size)| (rect.span(axis), size[axis]))));
        self.transform(|point| Point::new(strips[0].moved(point.x), strips[1].moved(point.y)));
    }

    /// Gives a jog to each route whose fixed port has stayed behind. Those of one side nest without crossing.
    fn return_to_fixed_ports(&mut self, model: &Model) {
        for (id, edge) in model.edges.entries() {
            let route = &mut self.routes[id];
            for end in edge.ends() {
                let rect = self.boxes[end.node];
                if let (Some(anchor), &[start, next, ..]) =
                    (end.port.and_then(|port| model.fixed_anchor(port, rect)), &route[..])
                    && let Some(way) = Side::of_segment(start, next).filter(|way| way.axis() == anchor.side.axis())
                    && let (port, across) = (anchor.point(rect), way.axis().other())
                    && port != start
                    && port[way.axis()] == start[way.axis()]
                {
                    let length = rect.size()[across].max(1);
                    let ahead = if start[across] > port[across] { length - anchor.offset } else { anchor.offset };
                    let out = start[way.axis()] + way.sign() * (PX + 3 * PX * ahead / length);
                    let jog = [port[across], start[across]].map(|line| Point::on(way.axis(), out, line));
                    *route = simplify([port].into_iter().chain(jog).chain(route[1..].iter().copied()));
                }
                route.reverse();
            }
        }
    }
}

/// On one axis: the coordinates from which on everything moves, each with how far.
struct Strips(Vec<(Coord, Coord)>);

impl Strips {
    fn new(needs: impl Iterator<Item = (Span, Coord)>) -> Strips {
        let mut needs: Vec<_> = needs.filter(|(span, size)| 0 < span.length() && span.length() < *size).collect();
        needs.order_by_key(|(span, _)| span.high);
        let mut strips = Strips(Vec::new());
        for (span, size) in needs {
            let lack = size - (strips.moved(span.high) - strips.moved(span.low));
            if lack > 0 {
                strips.0.push((span.high, strips.moved(span.high) - span.high + lack));
            }
        }
        strips
    }

    fn moved(&self, at: Coord) -> Coord {
        at + self.0[..self.0.partition_point(|&(start, _)| start <= at)].last().map_or(0, |&(_, shift)| shift)
    }
}

#[test]
fn a_strip_serves_all_boxes_that_it_passes_through() {
    let strips = Strips::new(
        [(0, 10, 30), (5, 20, 30), (40, 50, 15)].map(|(low, high, size)| (Span { low, high }, size)).into_iter(),
    );
    assert_eq!([0, 5, 10, 20, 40, 50].map(|at| strips.moved(at)), [0, 5, 30, 40, 60, 75]);
}
