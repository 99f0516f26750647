use super::*;

type Solve = fn(&Program) -> Option<Vec<Coord>>;

const EXACT_SOLVERS: &[Solve] = &[
    #[cfg(feature = "highs")]
    highs::solve,
    Program::optimum,
];

fn cost(program: &Program, positions: &[Coord]) -> i64 {
    let pulls: i64 = program.weights.iter().zip(positions).map(|(weight, at)| weight * at).sum();
    let missed = program.bounds.iter().filter(|bound| bound.slack(positions) < 0);
    pulls - missed.map(|bound| bound.price * bound.slack(positions)).sum::<i64>()
}

/// Box `a` is 60 wide and has two edges to box `b`, which is 40 wide; a segment lies between them, 12 from each. So
/// the edges are 24 long at best. The segment's own edge pulls it left by 1, and a wish to have it 15 from `a`, at 4,
/// outweighs that and the 2 of the edges: `a` is 0..60, the segment 75, `b` 87..127.
#[test]
fn both_solvers_find_the_optimum_worked_out_on_paper() {
    let mut program = Program::new(vec![0, 10, 500, 20, 900]);
    let [a_left, a_right, segment, b_left, b_right] = [0, 1, 2, 3, 4];
    program.link(a_left, a_right, 60);
    program.require(b_left, b_right, 40);
    program.pull(b_left, b_right, 5);
    program.require(a_right, segment, 12);
    program.require(segment, b_left, 12);
    program.pull(a_right, b_left, 2);
    program.pull(a_right, segment, 1);
    program.prefer(a_right, segment, 15, 4);
    let reduced = Reduced::new(&program).unwrap();
    assert_eq!((reduced.program.start.len(), reduced.program.bounds.len()), (4, 4));
    for solve in EXACT_SOLVERS {
        let positions = reduced.expand(&solve(&reduced.program).unwrap());
        assert_eq!(positions.iter().map(|at| at - positions[0]).collect::<Vec<_>>(), [0, 60, 75, 87, 127]);
    }
}

#[test]
fn contradictions_have_no_solution() {
    let mut program = Program::new(vec![0; 3]);
    program.link(0, 2, 20);
    program.require(0, 1, 12);
    assert!(program.solve(Solver::Highs).is_some());
    program.require(1, 2, 12);
    assert_eq!([Solver::Highs, Solver::NetworkSimplex].map(|solver| program.solve(solver)), [None, None]);
}

#[test]
#[cfg(feature = "highs")]
fn the_network_simplex_method_agrees_with_highs_on_random_programs() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..100 {
        let count = random.u32(2..60);
        let mut program = Program::new((0..count).map(|_| random.i64(0..100_000)).collect());
        for high in (1..count).chain(1..count).chain(1..count) {
            let (low, least) = (random.u32(high.saturating_sub(6)..high), random.i64(0..20_000));
            program.require(low, high, least);
            program.pull(low, high, random.i64(0..4));
            if random.bool() {
                program.aim(low, high, random.i64(0..40_000), random.i64(1..4));
            }
        }
        let [by_highs, by_network] = [highs::solve, Program::optimum].map(|solve| solve(&program).unwrap());
        let reduced = program.solve(Solver::NetworkSimplex).unwrap();
        for positions in [by_network, reduced, pieces::solve(&program).unwrap(), program.least_optimum().unwrap()] {
            assert!(program.is_feasible(&positions));
            assert_eq!(cost(&program, &positions), cost(&program, &by_highs));
        }
    }
}

#[test]
fn the_least_optimum_gives_slack_to_the_stronger_pull_and_nothing_to_the_rest() {
    let mut program = Program::new(vec![0, 0, 0, 50]);
    [(0, 2, 10), (0, 1, 2), (1, 2, 3)].into_iter().for_each(|(low, high, least)| program.require(low, high, least));
    program.pull(0, 1, 1);
    program.pull(1, 2, 2);
    assert_eq!(program.least_optimum(), Some(vec![0, 7, 10, 0]));
}

#[test]
fn pieces_come_close_to_the_optimum() {
    // A grid in which each variable lies beyond some of the three nearest in the column before.
    let (side, mut random) = (90u32, fastrand::Rng::with_seed(1));
    let mut program = Program::new(vec![0; (side * side) as usize]);
    for high in side + 1..side * side {
        for low in (high - side - 1..=high - side + 1).filter(|low| (low % side).abs_diff(high % side) < 2) {
            if low == high - side || random.bool() {
                program.require(low, high, random.i64(1..100));
                program.pull(low, high, 1);
            }
        }
    }
    let (exact, found) = (program.optimum().unwrap(), pieces::solve(&program).unwrap());
    assert!(program.is_feasible(&found));
    assert!(cost(&program, &found) * 100 <= cost(&program, &exact) * 103);
}
