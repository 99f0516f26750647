use super::*;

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
    for solve in [highs::solve, network::solve] {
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
        let [by_highs, by_network] = [highs::solve, network::solve].map(|solve| solve(&program).unwrap());
        let reduced = program.solve(Solver::NetworkSimplex).unwrap();
        assert!(program.is_feasible(&slabs::solve(&program, 8).unwrap()));
        for positions in [by_network, reduced, slabs::solve(&program, 60).unwrap()] {
            assert!(program.is_feasible(&positions));
            assert_eq!(cost(&program, &positions), cost(&program, &by_highs));
        }
    }
}

#[test]
fn slabs_close_up_a_long_row_and_push_apart_a_crowded_one() {
    for pitch in [50, 1] {
        let mut program = Program::new((0..100).map(|at| at * pitch).collect());
        (1..100).for_each(|high| program.require(high - 1, high, 12));
        program.pull(0, 99, 1);
        assert!(slabs::solve(&program, 10).unwrap().windows(2).all(|pair| pair[1] - pair[0] == 12));
    }
}
