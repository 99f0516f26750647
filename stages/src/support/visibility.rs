//! The visibility sweep: which bars face each other with nothing between them.
//!
//! Bars lie across an axis and come in their order along it. Of two whose spans overlap, the earlier is joined to
//! the later by a chain of neighbours, so distances between neighbours keep all bars apart.

use std::ops::Range;

use orthopipe_schemas::Coord;

/// The latest bar over each cell of a row.
pub(crate) struct Skyline {
    /// A bit for each cell at which a stretch of one bar starts.
    starts: Vec<u64>,
    /// The bar of the stretch that starts at each such cell.
    bars: Vec<Option<u32>>,
}

impl Skyline {
    pub(crate) fn new(cells: usize) -> Skyline {
        let mut starts = vec![0; cells / 64 + 1];
        starts[0] = 1;
        Skyline { starts, bars: vec![None; cells + 1] }
    }

    /// Lays `bar` over `cells`, and shows `hidden` each stretch below it: a bar, or `None` where there is none yet.
    pub(crate) fn cover(&mut self, cells: Range<usize>, bar: u32, mut hidden: impl FnMut(Option<u32>)) {
        let mut start = self.start_of(cells.end);
        self.begin(cells.end, self.bars[start]);
        start = cells.end;
        while start > cells.start {
            start = self.start_of(start - 1);
            hidden(self.bars[start]);
            self.starts[start / 64] &= !(u64::from(start > cells.start) << (start % 64));
        }
        self.begin(cells.start, Some(bar));
    }

    fn begin(&mut self, cell: usize, bar: Option<u32>) {
        self.starts[cell / 64] |= 1 << (cell % 64);
        self.bars[cell] = bar;
    }

    fn start_of(&self, cell: usize) -> usize {
        let (mut word, mut bits) = (cell / 64, self.starts[cell / 64] & (u64::MAX >> (63 - cell % 64)));
        while bits == 0 {
            word -= 1;
            bits = self.starts[word];
        }
        64 * word + bits.ilog2() as usize
    }
}

/// The neighbours among bars with these `spans`, none empty, by their positions. `None` is the space before or behind all.
pub(crate) fn neighbours(spans: impl Iterator<Item = Range<Coord>>) -> Vec<[Option<u32>; 2]> {
    let mut ends: Vec<(Coord, u32)> = spans.flat_map(|span| [span.start, span.end]).zip(0..).collect();
    ends.sort_unstable_by_key(|&(at, _)| at);
    let (mut cells, mut count) = (vec![0; ends.len()], 0);
    for (cell, alike) in ends.chunk_by(|a, b| a.0 == b.0).enumerate() {
        alike.iter().for_each(|&(_, end)| cells[end as usize] = cell);
        count = cell;
    }
    let (mut skyline, mut pairs) = (Skyline::new(count), Vec::with_capacity(2 * ends.len()));
    for (span, bar) in cells.chunks(2).zip(0..) {
        skyline.cover(span[0]..span[1], bar, |before| pairs.push([before, Some(bar)]));
    }
    skyline.cover(0..count, 0, |last| pairs.extend(last.map(|last| [Some(last), None])));
    pairs
}

#[test]
fn a_bar_sees_past_a_shorter_one_but_not_through_it() {
    let mut pairs = neighbours([0..200, 0..100, 50..90, 95..300].into_iter());
    pairs.sort_unstable();
    pairs.dedup();
    let number = |bar: Option<u32>| bar.map_or(-1, i64::from);
    let pairs: Vec<_> = pairs.into_iter().map(|pair| pair.map(number)).collect();
    assert_eq!(pairs, [[-1, 0], [-1, 3], [0, 1], [0, 3], [1, -1], [1, 2], [1, 3], [2, -1], [3, -1]]);
}
