//! Programs of the kinds that solvers get wrong, and calls that must be refused.

use psa_simplex::exact::{self, Error, Infeasibility, Outcome, Program, Rational};

use super::reference::{Bounds, Dense};
use super::{number, objective, power, solve};

fn numbers(text: &str) -> Vec<Rational> {
    text.split_whitespace().map(number).collect()
}

/// `0..5`, `..5` or `0..`, with both ends included.
fn bounds(text: &str) -> Bounds {
    let (lower, upper) = text.split_once("..").unwrap();
    (numbers(lower).pop(), numbers(upper).pop())
}

/// A program over non-negative variables.
fn dense(maximise: bool, costs: &str, rows: &[(&str, &str)]) -> Dense {
    let costs = numbers(costs);
    let rows = rows.iter().map(|(row, range)| (numbers(row), bounds(range))).collect();
    Dense { maximise, bounds: vec![bounds("0.."); costs.len()], costs, rows }
}

#[test]
fn a_start_on_which_the_textbook_rule_cycles() {
    let rows =
        [("3/10 -856/100 -83/100 891/100", "..0"), ("44/100 -1116/100 -42/100 297/100", "..0"), ("1 1 1 1", "..7")];
    let program = dense(false, "-92/100 232/10 -1/2 732/100", &rows);
    assert_eq!(objective(&solve(&program, None)), Some(&number("-5306/1075")));
}

#[test]
fn the_empty_program_is_worth_zero() {
    assert_eq!(objective(&solve(&Dense::default(), None)), Some(&Rational::ZERO));
}

#[test]
fn a_third_survives_beside_1e24() {
    let mut program =
        dense(false, "0 0 0 0 0 0 0 0 -1 1", &[("7 0 0 0 0 0 0 0 0 0", "3..3"), ("0 0 0 0 0 0 0 0 -3 3", "1..")]);
    for link in 0..8 {
        let mut row = vec![Rational::ZERO; 10];
        (row[link], row[link + 1]) = ((-1000).into(), Rational::ONE);
        program.rows.push((row, bounds("0..0")));
    }
    assert_eq!(objective(&solve(&program, None)), Some(&number("1/3")));
}

#[test]
fn infeasible_by_a_hair_despite_an_improving_ray() {
    for exponent in [-9, -30, -400] {
        let least = format!("{}..", Rational::from(2) + power(10, exponent));
        let program = dense(true, "1 0 1", &[("3 1 0", "..4"), ("1 3 0", "..4"), ("1 1 0", &least), ("1 0 -1", "..5")]);
        assert!(matches!(solve(&program, None), Outcome::Infeasible(Infeasibility::Farkas(_))));
    }
}

#[test]
fn numbers_beyond_the_range_and_precision_of_a_float() {
    let (vast, odd) = (power(10, 400), power(2, 63) + Rational::ONE);
    let program = dense(true, &format!("{odd} {}", power(2, 63)), &[("1 1", &format!("..{vast}"))]);
    assert_eq!(objective(&solve(&program, None)), Some(&(odd * vast)));
}

#[test]
fn crossed_bounds_are_named() {
    let mut program = dense(true, "1 1", &[("1 1", "..4"), ("1/2 1", "3..2")]);
    assert!(matches!(solve(&program, None), Outcome::Infeasible(Infeasibility::CrossedRow(1))));
    program.bounds[1] = bounds("1/3..1/4");
    assert!(matches!(solve(&program, None), Outcome::Infeasible(Infeasibility::CrossedVariable(1))));
}

#[test]
fn repeated_terms_add_up() {
    let mut program = dense(true, "1 1", &[("0 1", "..1")]).program();
    let terms = [0, 1, 0, 1].into_iter().zip(numbers("1/2 5 1/3 -5"));
    program.add_row(terms, None, Some(5.into())).unwrap();
    assert_eq!(objective(&exact::solve(&program, None, &|| false).unwrap()), Some(&number("7")));
}

#[test]
fn unknown_indices_are_errors_that_change_nothing() {
    let mut program = dense(true, "1", &[]).program();
    let unknown = Error::UnknownVariable { index: 1, count: 1 };
    assert_eq!(program.add_row([(0, Rational::ONE), (1, Rational::ONE)], None, None), Err(unknown.clone()));
    assert_eq!(program.set_cost(1, Rational::ONE), Err(unknown.clone()));
    assert_eq!(program.set_bounds(1, None, None), Err(unknown));
    assert_eq!(program.set_row_bounds(0, None, None), Err(Error::UnknownRow { index: 0, count: 0 }));
}

#[test]
fn a_program_too_large_for_a_tableau_is_solved() {
    let mut program = Program::minimize();
    for _ in 0..20_000 {
        let x = program.add_variable(Rational::ONE, None, None);
        program.add_row([(x, Rational::ONE)], Some(Rational::ONE), None).unwrap();
    }
    let Ok(exact::Outcome::Optimal(best)) = exact::solve(&program, None, &|| false) else { panic!("no optimum") };
    assert_eq!(best.objective, Rational::from(20_000));
}

#[test]
fn a_hilbert_system_that_is_singular_in_floating_point() {
    // The entries of the inverse of the Hilbert matrix of order n add up to n^2.
    let n = 40;
    let row = |i: i32| ((1..=n).map(|j| Rational::ONE / Rational::from(i + j)).collect(), bounds("1..1"));
    let (costs, free) = (vec![Rational::ONE; n as usize], vec![bounds(".."); n as usize]);
    let program = Dense { maximise: false, costs, bounds: free, rows: (0..n).map(row).collect() };
    assert_eq!(objective(&solve(&program, None)), Some(&Rational::from(n * n)));
}
