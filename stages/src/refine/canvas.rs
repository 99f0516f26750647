//! Who takes each lattice point.

use orthopipe_schemas::{Axis, EdgeId, Id, NodeId};
use smallvec::SmallVec;

use super::facts::Facts;
use super::lattice::{Block, Spot, Tick, Wire};
use super::nets::Trunk;

/// A node, an edge or a label in sixteen bits, which keeps the canvas in the processor's cache. Zero is nobody.
type Mark = u16;

/// Whether the marks can tell all objects apart.
pub(super) fn can_mark(facts: &Facts) -> bool {
    let labels = facts.demands.iter().rposition(|demands| demands.label.is_some()).map_or(0, |last| last + 1);
    facts.sizes.len() + facts.ends.len() + labels < Mark::MAX as usize
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    Node(NodeId),
    /// An edge, or the net for which it stands.
    Edge(EdgeId),
    Label(EdgeId),
}

/// Each point has an owner along either axis. Blocks and bends take both; two wires that take one each cross.
/// A frame takes only its border, as a closed wire would.
#[derive(Clone)]
pub(super) struct Canvas {
    points: Vec<[Mark; 2]>,
    /// How many wires of a net take each point along either axis. Empty if there are no nets.
    riders: Vec<[u8; 2]>,
    /// Whether there is no frame and no label, which a wire could meet while it rides on a trunk.
    has_clear_trunks: bool,
    size: Spot,
    nodes: usize,
    edges: usize,
}

/// The points that a run takes: `count` of them from `first`, `stride` apart.
struct Stretch {
    first: usize,
    stride: usize,
    count: usize,
}

impl Canvas {
    pub(super) fn new(size: Spot, facts: &Facts) -> Canvas {
        let (count, has_nets) = (size.area() as usize, facts.demands.iter().any(|demands| demands.net.is_some()));
        let riders = vec![[0; 2]; if has_nets { count } else { 0 }];
        let has_clear_trunks =
            facts.parents.iter().all(Option::is_none) && facts.demands.iter().all(|demands| demands.label.is_none());
        Canvas {
            points: vec![[0; 2]; count],
            riders,
            has_clear_trunks,
            size,
            nodes: facts.sizes.len(),
            edges: facts.ends.len(),
        }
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

    /// The points of run `index` of a wire with `stops`, without one on a block.
    #[inline(always)]
    fn stretch_of_run(&self, axis: Axis, stops: &[Tick], index: usize) -> Stretch {
        let (from, to) = (stops[index], stops[index + 2]);
        let way = (to - from).signum();
        let skipped = [index == 0, index + 3 == stops.len()].map(Tick::from);
        let low = if way > 0 { from + skipped[0] } else { to + skipped[1] };
        self.stretch(axis, stops[index + 1], low, low + (to - from).abs() - skipped[0] - skipped[1])
    }

    fn owner(&self, mark: Mark) -> Owner {
        let index = usize::from(mark) - 1;
        match index.checked_sub(self.nodes) {
            None => Owner::Node(NodeId::new(index)),
            Some(edge) if edge < self.edges => Owner::Edge(EdgeId::new(edge)),
            Some(edge) => Owner::Label(EdgeId::new(edge - self.edges)),
        }
    }

    fn mark(&self, owner: Owner) -> Mark {
        let index = match owner {
            Owner::Node(node) => node.index(),
            Owner::Edge(edge) => self.nodes + edge.index(),
            Owner::Label(edge) => self.nodes + self.edges + edge.index(),
        };
        index as Mark + 1
    }

    fn rows(&self, block: Block) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let (first, stride) = (self.index(block.low), self.size[Axis::X] as usize);
        let (width, height) = (block.size()[Axis::X] as usize + 1, block.size()[Axis::Y] as usize + 1);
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

    /// Gives the points of `block` to `owner`, or frees them.
    pub(super) fn paint_block(&mut self, block: Block, owner: Option<Owner>) {
        let mark = owner.map_or(0, |owner| self.mark(owner));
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
    /// A point of a `NET` is freed with its last wire.
    #[inline]
    pub(super) fn paint_wire<const NET: bool>(
        &mut self,
        wire: &Wire,
        edge: EdgeId,
        taken: bool,
        mut crossed: impl FnMut(EdgeId),
    ) {
        let own = self.mark(Owner::Edge(edge));
        let (stops, mut axis) = (&wire.stops[..], wire.first);
        for index in 0..stops.len() - 2 {
            let Stretch { first, stride, count } = self.stretch_of_run(axis, stops, index);
            for step in 0..count {
                if NET {
                    let count = &mut self.riders[first + step * stride][axis as usize];
                    *count = if taken { *count + 1 } else { *count - 1 };
                    if *count != u8::from(taken) {
                        continue;
                    }
                }
                let point = &mut self.points[first + step * stride];
                point[axis as usize] = if taken { own } else { 0 };
                let other = point[axis.other() as usize];
                if usize::from(other) > self.nodes && other != own {
                    crossed(EdgeId::new(usize::from(other) - self.nodes - 1));
                }
            }
            axis = axis.other();
        }
    }

    #[inline(always)]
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
                    _ => crossings = (crossings < most).then_some(crossings + 1)?,
                }
            }
        }
        Some(crossings)
    }

    /// How many wires `wire` would cross; `None` if more than `most`, if something is in its way, or unless it crosses
    /// exactly the frames of `passage`.
    pub(super) fn crossings(&self, wire: &Wire, most: u32, passage: &[NodeId]) -> Option<u32> {
        let (mut crossed, mut sum) = (SmallVec::<[NodeId; 4]>::new(), 0);
        let (stops, mut axis) = (&wire.stops[..], wire.first);
        for index in 0..stops.len() - 2 {
            sum += self.count_crossings(axis, self.stretch_of_run(axis, stops, index), most - sum, |frame| {
                (passage.contains(&frame) && !crossed.contains(&frame)).then(|| crossed.push(frame)).is_some()
            })?;
            axis = axis.other();
        }
        (crossed.len() == passage.len()).then_some(sum)
    }

    /// The same for a wire that rides on `trunks`, whose crossings are not its own.
    pub(super) fn branch_crossings(
        &self,
        wire: &Wire,
        trunks: [Trunk; 2],
        most: u32,
        passage: &[NodeId],
    ) -> Option<u32> {
        let (mut crossed, mut sum) = (SmallVec::<[NodeId; 4]>::new(), 0);
        let (total, mut walked) = (wire.length(), 0);
        let ridden = if self.has_clear_trunks { [trunks[0].length, trunks[1].length] } else { [0; 2] };
        let (from, to) = (ridden[0].max(1), total - ridden[1].max(1));
        for run in wire.runs() {
            let (first, length) = (self.index(Spot::on(run.axis, run.from, run.line)), run.length());
            let stride = (run.to - run.from).signum() * if run.axis == Axis::X { 1 } else { self.size[Axis::X] };
            for step in (from - walked).max(0)..length.min(to - walked) + 1 {
                let point = self.points[first.wrapping_add_signed((step * stride) as isize)];
                if point == [0; 2] {
                    continue;
                }
                let [done, left] = [walked + step, total - walked - step];
                // At a fork, the run that leaves the trunk is the wire's own, unless another bends there too.
                let rides = |trunk: Trunk, distance: Tick, arrives: bool| {
                    Trunk { is_bent: trunk.is_bent || arrives, ..trunk }.covers(distance)
                };
                let is_ridden = rides(trunks[0], done, step > 0) || rides(trunks[1], left, step < length);
                (is_ridden || point[run.axis as usize] == 0).then_some(())?;
                match Some(point[run.axis.other() as usize]).filter(|&mark| mark != 0).map(|mark| self.owner(mark)) {
                    Some(Owner::Label(_)) => return None,
                    Some(Owner::Node(frame)) => {
                        (passage.contains(&frame) && !crossed.contains(&frame)).then(|| crossed.push(frame))?;
                    }
                    Some(Owner::Edge(_)) if done > trunks[0].length && left > trunks[1].length => {
                        sum = (sum < most).then_some(sum + 1)?;
                    }
                    _ => {}
                }
            }
            walked += length;
        }
        (crossed.len() == passage.len()).then_some(sum)
    }

    /// The same for a ray along `axis` on `line`, from beside `side` to `tip`, which may cross any frame.
    pub(super) fn ray_crossings(&self, axis: Axis, line: Tick, side: Tick, tip: Tick, most: u32) -> Option<u32> {
        let (low, high) = if side < tip { (side + 1, tip) } else { (tip, side - 1) };
        self.count_crossings(axis, self.stretch(axis, line, low, high), most, |_| true)
    }
}
