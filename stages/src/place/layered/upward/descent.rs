//! The fewest wires that a new one must cross on its way down from a node to each gap, and such a way.

use super::wiring::{Event, Position};

/// A number of crossings.
pub(super) type Toll = u16;

/// The tolls of all gaps at one time. Those of neighbours differ by one at most.
#[derive(Default)]
pub(super) struct Front(Vec<Toll>);

impl Front {
    /// Just below `start`, where `width` wires run.
    pub(super) fn begin(&mut self, start: Event, width: usize) {
        let (first, last) = (start.place, start.place + start.outs);
        self.0.clear();
        self.0.extend((0..=width as Position).map(|gap| first.saturating_sub(gap) + gap.saturating_sub(last)));
    }

    #[inline]
    pub(super) fn pass(&mut self, event: Event) {
        if event.node().is_none() {
            self.pass_crossing(event.place);
        } else {
            self.pass_node(event);
        }
    }

    pub(super) fn add_to(&self, sums: &mut [Toll]) {
        sums.iter_mut().zip(&self.0).for_each(|(sum, toll)| *sum = sum.saturating_add(*toll));
    }

    /// Returns the toll of the gap that the crossing closes.
    #[inline]
    fn pass_crossing(&mut self, place: Position) -> Toll {
        let Some([left, inner, right]) = self.0[usize::from(place)..].first_chunk_mut() else { return 0 };
        std::mem::replace(inner, (*left).min(*right) + 1)
    }

    fn pass_node(&mut self, event: Event) {
        let [place, ins, outs] = [event.place, event.ins, event.outs].map(usize::from);
        let (old_length, tolls) = (self.0.len(), &mut self.0);
        let [left, right] = [tolls[place], tolls[place + ins]];
        if outs != ins {
            tolls.resize(old_length.max(old_length + outs - ins), 0);
            tolls.copy_within(place + ins + 1..old_length, place + outs + 1);
            tolls.truncate(old_length + outs - ins);
        }
        for (toll, step) in tolls[place..=place + outs].iter_mut().zip(0..) {
            *toll = (left + step).min(right + event.outs - step);
        }
        // Fewer wires than before part the two sides, so the cheaper one spreads.
        let lower = |reached: Toll, toll: &mut Toll| {
            (reached + 1 < *toll).then(|| {
                *toll = reached + 1;
                *toll
            })
        };
        let (first, last) = (tolls[place], tolls[place + outs]);
        tolls[..place].iter_mut().rev().try_fold(first, lower);
        tolls[place + outs + 1..].iter_mut().try_fold(last, lower);
    }
}

/// Finds cheapest ways, and keeps its buffers between them.
#[derive(Default)]
pub(super) struct Descent {
    front: Front,
    /// The front above each node that was passed, one after the other, and the toll of each gap that a crossing closed.
    trail: Vec<Toll>,
    /// The events along the new wire, last first.
    pub(super) way: Vec<Event>,
}

impl Descent {
    /// Finds a wire from the first of `events` to the last, both nodes; `width` wires run below the first. Leaves the
    /// events with the wire in `way`, and returns its place among the wires of either node.
    pub(super) fn run(&mut self, events: &[Event], width: usize, random: &mut fastrand::Rng) -> [usize; 2] {
        let Descent { front, trail, way } = self;
        let &[start, ref between @ .., end] = events else { unreachable!("an edge has two nodes") };
        front.begin(start, width);
        trail.clear();
        for &event in between {
            if event.node().is_none() {
                trail.push(front.pass_crossing(event.place));
            } else {
                trail.extend_from_slice(&front.0);
                front.pass_node(event);
            }
        }

        let tolls = &mut front.0;
        let entries = (end.place..=end.place + end.ins).map(|gap| (tolls[usize::from(gap)], random.u16(..), gap));
        let mut gap = entries.min().map_or(end.place, |entry| entry.2);
        let entry = gap - end.place;
        way.clear();
        way.push(end.with_wires(1, 0));
        for &event in between.iter().rev() {
            let goes_left = if event.node().is_none() {
                if gap == event.place + 1 {
                    gap = step_aside(tolls, gap, way, random);
                }
                tolls[usize::from(event.place) + 1] = trail.pop().unwrap_or(0);
                gap <= event.place
            } else {
                let above = trail.len() - (tolls.len() + usize::from(event.ins) - usize::from(event.outs));
                let goes_left = loop {
                    let toll = |gap: Position| trail[above + usize::from(gap)];
                    let own = tolls[usize::from(gap)];
                    let left = gap <= event.place && toll(gap) == own;
                    let right = gap >= event.place + event.outs && toll(gap + event.ins - event.outs) == own;
                    if left || right {
                        break left && (!right || random.bool());
                    }
                    gap = step_aside(tolls, gap, way, random);
                };
                tolls.clear();
                tolls.extend(trail.drain(above..));
                goes_left
            };
            gap = if goes_left { gap } else { gap + event.ins - event.outs };
            way.push(event.shifted(Position::from(goes_left)));
        }
        while tolls[usize::from(gap)] > 0 {
            gap = step_aside(tolls, gap, way, random);
        }
        way.push(start.with_wires(0, 1));
        [gap - start.place, entry].map(usize::from)
    }
}

/// Crosses a wire into a cheaper gap, and returns that.
fn step_aside(tolls: &[Toll], gap: Position, way: &mut Vec<Event>, random: &mut fastrand::Rng) -> Position {
    let is_cheaper =
        |other: Position| tolls.get(usize::from(other)).is_some_and(|&toll| toll < tolls[usize::from(gap)]);
    let goes_left = is_cheaper(gap.wrapping_sub(1)) && (!is_cheaper(gap + 1) || random.bool());
    way.push(Event::crossing(gap - Position::from(goes_left)));
    if goes_left { gap - 1 } else { gap + 1 }
}
