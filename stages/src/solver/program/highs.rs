//! Solves a program with HiGHS.

use highs::{ColProblem, HighsModelStatus, Sense, Solution};
use orthopipe_schemas::Coord;

use super::{BINDING, Program};

/// HiGHS gets the dual, whose basis has a row for each variable and not for each bound. Its costs are the slacks at
/// the start, so that the simplex method sets out from the drawing as it is.
///
/// `None` if HiGHS finds no optimum, or one that breaks a bound once it is rounded.
pub(super) fn solve(program: &Program) -> Option<Vec<Coord>> {
    let mut dual = ColProblem::new();
    let rows: Vec<_> = program.weights.iter().map(|&weight| dual.add_row(-weight as f64..=-weight as f64)).collect();
    for bound in &program.bounds {
        let most = if bound.price == BINDING { f64::INFINITY } else { bound.price as f64 };
        let factors = [(rows[bound.low as usize], 1.0), (rows[bound.high as usize], -1.0)];
        dual.add_column(bound.slack(&program.start) as f64, 0.0..=most, factors);
    }
    let solution = solve_quietly(dual)?;
    let positions: Vec<Coord> =
        program.start.iter().zip(solution.dual_rows()).map(|(start, shift)| start + shift.round() as Coord).collect();
    program.is_feasible(&positions).then_some(positions)
}

/// Minimises, on the calling thread and without a word on standard output.
pub(crate) fn solve_quietly(problem: ColProblem) -> Option<Solution> {
    let mut model = problem.try_optimise(Sense::Minimise).ok()?;
    model.make_quiet();
    model.try_set_option("threads", 1).ok()?;
    // The programs come reduced and have unit coefficients: presolving, scaling and steepest edges only cost time.
    model.try_set_option("presolve", "off").ok()?;
    model.try_set_option("simplex_scale_strategy", 0).ok()?;
    model.try_set_option("simplex_dual_edge_weight_strategy", 0).ok()?;
    let solved = model.try_solve().ok()?;
    (solved.status() == HighsModelStatus::Optimal).then(|| solved.get_solution())
}
