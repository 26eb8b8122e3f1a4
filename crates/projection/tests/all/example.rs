//! The projections of the paper's section 3.2.

use psa_model::{Model, Number, Variable};
use psa_projection::{Corner, Domain, Outline, Program};

use crate::NEVER;

fn ukp() -> Program {
    let mut model = Model::new("ukp");
    let [x1, x2, x3] = ["x1", "x2", "x3"].map(|name| model.add_variable(Variable::integer(name)));
    model.maximize(9 * x1 + 3 * x2 + 8 * x3).unwrap();
    model.add_row((10 * x1 + 5 * x2 + 7 * x3).at_most(12)).unwrap();
    Program::new(&model).0
}

/// Checks that x_j runs from 0 to `end`, between two lines given as (slope, intercept).
fn assert_projection(program: &Program, j: usize, end: &str, lower: (&str, &str), upper: (&str, &str)) {
    let number = |text: &str| text.parse::<Number>().unwrap();
    let line = |(slope, intercept)| -> Vec<Corner> {
        [Number::ZERO, number(end)].map(|x| (x.clone(), number(slope) * x + number(intercept))).to_vec()
    };
    assert_eq!(Outline::new(program, j, NEVER).unwrap(), Some(Outline { upper: line(upper), lower: line(lower) }));
}

#[test]
fn the_three_projections_are_those_of_figure_3() {
    assert_projection(&ukp(), 0, "12/10", ("9", "0"), ("-17/7", "96/7"));
    assert_projection(&ukp(), 1, "12/5", ("3", "0"), ("-19/7", "96/7"));
    assert_projection(&ukp(), 2, "12/7", ("8", "0"), ("17/10", "108/10"));
}

#[test]
fn the_reduced_problems_have_those_of_figures_4_and_5() {
    let mut partial = ukp().domains().to_vec();
    partial[2] = Domain::between(1, 1);
    let reduced = ukp().reduce(&partial).unwrap().program;
    assert_projection(&reduced, 0, "1/2", ("9", "8"), ("15/5", "55/5"));
    assert_projection(&reduced, 1, "1", ("3", "8"), ("-15/10", "125/10"));
    partial[0] = Domain::between(0, 0);
    assert_projection(&ukp().reduce(&partial).unwrap().program, 0, "1", ("3", "8"), ("3", "8"));
}
