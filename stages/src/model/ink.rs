//! What the routes of a layout put on paper. Where routes run together, they count once.

use orthopipe_schemas::{Axis, Coord, Point, Span};

use super::Layout;
use crate::support::{Sort, Tally};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ink {
    pub(crate) crossings: Coord,
    pub(crate) bends: Coord,
    pub(crate) length: Coord,
}

impl Layout {
    pub(crate) fn ink(&self) -> Ink {
        let mut bends: Vec<&Point> =
            self.routes.iter().flat_map(|route| route.windows(3)).map(|three| &three[1]).collect();
        bends.order_unstable_by_key(|bend| (bend.x, bend.y));
        bends.dedup();
        let [rows, columns] = Axis::BOTH.map(|axis| self.strokes(axis));
        let length = rows.iter().chain(&columns).map(|(_, span)| span.length()).sum();

        // Sweeps from left to right: a row ends before a column at its end is counted, and starts after it.
        let ends = rows.iter().enumerate().flat_map(|(row, (_, span))| [(span.high, -1, row), (span.low, 1, row)]);
        let mut events: Vec<_> =
            ends.chain(columns.iter().enumerate().map(|(column, &(x, _))| (x, 0, column))).collect();
        events.order();
        let (mut open, mut crossings) = (Tally::new(rows.len()), 0);
        for (_, change, index) in events {
            if change == 0 {
                let open_above = |y: Coord| open.before(rows.partition_point(|row| row.0 < y));
                crossings += open_above(columns[index].1.high) - open_above(columns[index].1.low + 1);
            } else {
                open.add(index, change);
            }
        }
        Ink { crossings, bends: bends.len() as Coord, length }
    }

    /// The unbroken lines along `axis`, sorted by their other coordinate.
    fn strokes(&self, axis: Axis) -> Vec<(Coord, Span)> {
        let segments =
            self.routes.iter().flat_map(|route| route.windows(2)).filter(|ends| ends[0][axis] != ends[1][axis]);
        let mut strokes: Vec<_> =
            segments.map(|ends| (ends[0][axis.other()], Span::between(ends[0][axis], ends[1][axis]))).collect();
        strokes.order_unstable_by_key(|&(line, span)| (line, span.low));
        strokes.dedup_by(|next, kept| {
            let continues = next.0 == kept.0 && next.1.low <= kept.1.high;
            kept.1.high = if continues { kept.1.high.max(next.1.high) } else { kept.1.high };
            continues
        });
        strokes
    }
}

#[test]
fn a_trunk_and_its_crossing_count_once() {
    let route = |corners: &[[Coord; 2]]| corners.iter().map(|&[x, y]| Point::new(x, y)).collect::<Vec<_>>();
    let routes = [route(&[[0, 0], [10, 0], [10, 5]]), route(&[[0, 0], [10, 0], [10, -5]]), route(&[[4, -3], [4, 3]])];
    assert_eq!(
        Layout { routes: routes.into_iter().collect(), ..Layout::default() }.ink(),
        Ink { crossings: 1, bends: 1, length: 26 }
    );
}
