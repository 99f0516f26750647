//! Least distances that are added one by one, each only if it does not contradict the earlier ones.

use std::collections::{BTreeMap, BinaryHeap};

use orthopipe_schemas::Coord;

/// Each demand has a `T` that says where it comes from.
#[derive(Clone)]
pub(crate) struct Demands<T> {
    /// Positions that keep all demands.
    at: Vec<Coord>,
    /// The demands in which each variable is the lower.
    above: Vec<Vec<(usize, Coord, T)>>,
    /// The lower variable of each demand, in the order in which they were added.
    added: Vec<usize>,
}

impl<T: Copy> Demands<T> {
    /// The nearer `start` is to a solution, the less there is to do.
    pub(crate) fn new(start: Vec<Coord>) -> Demands<T> {
        Demands { above: vec![Vec::new(); start.len()], at: start, added: Vec::new() }
    }

    /// Demands `x[high] - x[low] >= least`, or returns the sources of the demands that forbid it.
    ///
    /// Dijkstra's algorithm on the slacks pushes `high` and all behind it up. If that reaches `low`, it has found a cycle.
    pub(crate) fn require(&mut self, low: usize, high: usize, least: Coord, source: T) -> Result<(), Vec<T>> {
        let mut pushed: BTreeMap<usize, (Coord, Option<(usize, usize)>)> = BTreeMap::new();
        let mut queue = BinaryHeap::from([(self.at[low] + least - self.at[high], high, None)]);
        while let Some((push, variable, cause)) = queue.pop().filter(|&(push, ..)| push > 0) {
            if variable == low {
                let causes = std::iter::successors(cause, |(pusher, _)| pushed[pusher].1);
                return Err(causes.map(|(pusher, demand)| self.above[pusher][demand].2).collect());
            }
            if pushed.contains_key(&variable) {
                continue;
            }
            pushed.insert(variable, (push, cause));
            for (demand, &(other, least, _)) in self.above[variable].iter().enumerate() {
                let passed_on = self.at[variable] + push + least - self.at[other];
                queue.extend((passed_on > 0).then_some((passed_on, other, Some((variable, demand)))));
            }
        }
        pushed.into_iter().for_each(|(variable, (push, _))| self.at[variable] += push);
        self.above[low].push((high, least, source));
        self.added.push(low);
        Ok(())
    }

    /// The number of demands.
    pub(crate) fn len(&self) -> usize {
        self.added.len()
    }

    /// Takes back all but the first `count` demands.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.added.drain(count..).for_each(|low| _ = self.above[low].pop());
    }

    /// Each demand's lower and higher variable, and their least distance.
    pub(crate) fn all(&self) -> impl Iterator<Item = (usize, usize, Coord)> {
        self.above.iter().enumerate().flat_map(|(low, all)| all.iter().map(move |&(high, least, _)| (low, high, least)))
    }

    /// A position of `variable` in a solution.
    pub(crate) fn position(&self, variable: usize) -> Coord {
        self.at[variable]
    }
}

#[test]
fn a_demand_that_closes_a_cycle_names_the_others_and_is_not_added() {
    let mut demands = Demands::new(vec![0; 4]);
    for (low, high, least, name) in [(1, 2, 5, 'b'), (0, 1, 5, 'a'), (2, 3, 1, 'c'), (2, 0, -10, 'd')] {
        assert_eq!(demands.require(low, high, least, name), Ok(()));
    }
    assert_eq!(demands.require(2, 0, -9, 'e'), Err(vec!['b', 'a']));
    assert_eq!([0, 1, 2, 3].map(|variable| demands.position(variable)), [0, 5, 10, 11]);
    demands.truncate(1);
    assert_eq!(demands.require(2, 0, 3, 'e'), Ok(()));
}
