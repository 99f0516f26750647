//! Who takes each lattice point.

use orthopipe_schemas::{Axis, EdgeId, Id, NodeId};
use smallvec::SmallVec;

use super::lattice::{Block, Spot, Tick, Wire};

/// A node or an edge in sixteen bits, which keeps the canvas in the processor's cache. Zero is nobody.
type Mark = u16;

/// The most nodes and edges, together, that the marks can tell apart.
pub(super) const MOST_OBJECTS: usize = Mark::MAX as usize - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    Node(NodeId),
    Edge(EdgeId),
}

/// Each point has an owner along either axis. Blocks and bends take both; two wires that take one each cross.
/// A frame takes only its border, as a closed wire would.
#[derive(Clone)]
pub(super) struct Canvas {
    points: Vec<[Mark; 2]>,
    size: Spot,
    nodes: usize,
}

/// The points that a run takes: `count` of them from `first`, `stride` apart.
struct Stretch {
    first: usize,
    stride: usize,
    count: usize,
}

impl Canvas {
    pub(super) fn new(size: Spot, nodes: usize) -> Canvas {
        Canvas { points: vec![[0; 2]; size.area() as usize], size, nodes }
    }

    pub(super) fn size(&self) -> Spot {
        self.size
    }

    fn index(&self, Spot([x, y]): Spot) -> usize {
        y as usize * self.size[Axis::X] as usize + x as usize
    }

    fn stretch(&self, axis: Axis, line: Tick, low: Tick, high: Tick) -> Stretch {
        let stride = if axis == Axis::X { 1 } else { self.size[Axis::X] as usize };
        Stretch { first: self.index(Spot::on(axis, low, line)), stride, count: (high - low + 1).max(0) as usize }
    }

    /// The points of each run of `wire`, without the two on its blocks.
    fn stretches(&self, wire: &Wire) -> impl Iterator<Item = (Axis, Stretch)> {
        let last = wire.bends();
        wire.runs().enumerate().map(move |(index, run)| {
            let (skip_from, skip_to) = (Tick::from(index == 0), Tick::from(index == last));
            let (low, high) = if run.from < run.to {
                (run.from + skip_from, run.to - skip_to)
            } else {
                (run.to + skip_to, run.from - skip_from)
            };
            (run.axis, self.stretch(run.axis, run.line, low, high))
        })
    }

    fn owner(&self, mark: Mark) -> Owner {
        let index = usize::from(mark) - 1;
        if index < self.nodes { Owner::Node(NodeId::new(index)) } else { Owner::Edge(EdgeId::new(index - self.nodes)) }
    }

    fn rows(&self, block: Block) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let (first, stride) = (self.index(block.low), self.size[Axis::X] as usize);
        let [width, height] = block.size().0.map(|length| length as usize + 1);
        (0..height).map(move |row| first + row * stride..first + row * stride + width)
    }

    pub(super) fn is_free(&self, block: Block) -> bool {
        self.rows(block).all(|row| self.points[row].as_flattened().iter().fold(0, |all, mark| all | mark) == 0)
    }

    /// Shows `accept` the owners of the points of `block`, some more than once, until it refuses one.
    pub(super) fn all_owners(&self, block: Block, mut accept: impl FnMut(Owner) -> bool) -> bool {
        let mut latest = [0; 2];
        for row in self.rows(block) {
            for &point in &self.points[row] {
                if point != latest && point != [0; 2] {
                    latest = point;
                    let distinct = if point[0] == point[1] { &point[..1] } else { &point[..] };
                    if !distinct.iter().all(|&mark| mark == 0 || accept(self.owner(mark))) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// Gives the points of `block` to `node`, or frees them.
    pub(super) fn paint_block(&mut self, block: Block, node: Option<NodeId>) {
        let mark = node.map_or(0, |node| node.index() as Mark + 1);
        for row in self.rows(block) {
            self.points[row].fill([mark; 2]);
        }
    }

    pub(super) fn paint_frame(&mut self, block: Block, frame: NodeId) {
        for (axis, line) in
            Axis::BOTH.into_iter().flat_map(|axis| [block.low, block.high].map(|corner| (axis, corner[axis.other()])))
        {
            let Stretch { first, stride, count } = self.stretch(axis, line, block.low[axis], block.high[axis]);
            (0..count).for_each(|step| self.points[first + step * stride][axis as usize] = frame.index() as Mark + 1);
        }
    }

    /// Gives the points of `wire` to `edge` if `taken`, else frees them. Tells `crossed` each edge that it crosses.
    pub(super) fn paint_wire(&mut self, wire: &Wire, edge: EdgeId, taken: bool, mut crossed: impl FnMut(EdgeId)) {
        let own = (self.nodes + edge.index() + 1) as Mark;
        let mut points = std::mem::take(&mut self.points);
        for (axis, Stretch { first, stride, count }) in self.stretches(wire) {
            for step in 0..count {
                let point = &mut points[first + step * stride];
                point[axis as usize] = if taken { own } else { 0 };
                let other = point[axis.other() as usize];
                if usize::from(other) > self.nodes && other != own {
                    crossed(EdgeId::new(usize::from(other) - self.nodes - 1));
                }
            }
        }
        self.points = points;
    }

    fn count_crossings(
        &self,
        axis: Axis,
        Stretch { first, stride, count }: Stretch,
        most: u32,
        mut may_cross: impl FnMut(NodeId) -> bool,
    ) -> Option<u32> {
        let mut crossings = 0;
        for step in 0..count {
            let point = self.points[first + step * stride];
            if point != [0; 2] {
                (point[axis as usize] == 0).then_some(())?;
                match self.owner(point[axis.other() as usize]) {
                    Owner::Node(frame) => may_cross(frame).then_some(())?,
                    Owner::Edge(_) => crossings = (crossings < most).then_some(crossings + 1)?,
                }
            }
        }
        Some(crossings)
    }

    /// How many wires `wire` would cross; `None` if more than `most`, if something is in its way, or unless it crosses
    /// exactly the frames of `passage`.
    pub(super) fn crossings(&self, wire: &Wire, most: u32, passage: &[NodeId]) -> Option<u32> {
        let (mut crossed, mut sum) = (SmallVec::<[NodeId; 4]>::new(), 0);
        for (axis, stretch) in self.stretches(wire) {
            sum += self.count_crossings(axis, stretch, most - sum, |frame| {
                let is_due = passage.contains(&frame) && !crossed.contains(&frame);
                crossed.push(frame);
                is_due
            })?;
        }
        (crossed.len() == passage.len()).then_some(sum)
    }

    /// The same for a ray along `axis` on `line`, from beside `side` to `tip`, which may cross any frame.
    pub(super) fn ray_crossings(&self, axis: Axis, line: Tick, side: Tick, tip: Tick, most: u32) -> Option<u32> {
        let (low, high) = if side < tip { (side + 1, tip) } else { (tip, side - 1) };
        self.count_crossings(axis, self.stretch(axis, line, low, high), most, |_| true)
    }
}
