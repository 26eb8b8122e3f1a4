//! The exact finish, checked against certificates and vertex enumeration in plain rational arithmetic.

mod cases;
mod properties;
mod reference;

use psa_simplex::Basis;
use psa_simplex::exact::{self, Outcome, Rational};

use self::reference::Dense;

/// An integer or a fraction such as `-7/3`.
fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn power(base: u32, exponent: i32) -> Rational {
    let size = (0..exponent.abs()).fold(Rational::ONE, |product, _| product * Rational::from(base));
    if exponent < 0 { Rational::ONE / size } else { size }
}

/// The outcome, with its certificate checked.
fn solve(dense: &Dense, start: Option<&Basis>) -> Outcome {
    let outcome = exact::solve(&dense.program(), start, &|| false).unwrap_or_else(|error| panic!("{error}: {dense:?}"));
    dense.check(&outcome);
    outcome
}

fn objective(outcome: &Outcome) -> Option<&Rational> {
    if let Outcome::Optimal(optimum) = outcome { Some(&optimum.objective) } else { None }
}
