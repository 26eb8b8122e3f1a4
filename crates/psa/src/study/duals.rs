//! The exact prices that go with the outcome of a linear program.

use psa_model::{Model, Number, Sense, Solution};
use psa_projection::Halt;
use psa_simplex::exact::{self, Infeasibility, Rational};
use psa_simplex::{Basis, Status};

use super::{Unfinished, limited};
use crate::{Outcome, Settings};

/// A number for each row and each variable of a linear program, which together prove its outcome.
///
/// For an infeasible program they are a ray, whatever the objective. Take each row at its lower side if its number
/// is positive, and at its upper side if that is negative: the weighted sum of the rows cannot reach the weighted sum
/// of those sides within the variables' bounds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Duals {
    /// The rate at which the optimum changes with the side that each row is at.
    pub rows: Vec<Number>,
    /// Each variable's cost, less its column weighted by `rows`. It is empty for an infeasible program.
    pub reduced_costs: Vec<Number>,
}

/// The duals of a linear program that has been solved with this `outcome`. They hold at every optimum.
///
/// `None` if the model has a condition or an integer variable that is not fixed, if it is unbounded or a limit was met,
/// and if it is infeasible only because two bounds cross.
pub fn duals(model: &Model, outcome: &Outcome, settings: &Settings) -> Result<Option<Duals>, Unfinished> {
    let mut integers = model.variables().iter().filter(|variable| variable.integer);
    let is_plain = model.is_linear() && integers.all(|each| each.lower.is_some() && each.lower == each.upper);
    let start = match outcome {
        Outcome::Optimal(optimum) if is_plain => Some(basis_at(model, optimum)),
        Outcome::Infeasible if is_plain => None,
        _ => return Ok(None),
    };
    let numbers = |rationals: Vec<Rational>| rationals.into_iter().map(Number::from_rational).collect();
    limited(model, &[], settings, |control| {
        Ok(match exact::solve(&program(model), start.as_ref(), &|| control.stopped()).map_err(Halt::Refused)? {
            exact::Outcome::Optimal(optimum) if start.is_some() => {
                let reduced_costs = optimum.reduced_costs().map(Number::from_rational).collect();
                Some(Duals { rows: numbers(optimum.duals), reduced_costs })
            }
            exact::Outcome::Infeasible(Infeasibility::Farkas(ray)) if start.is_none() => {
                Some(Duals { rows: numbers(ray), reduced_costs: Vec::new() })
            }
            exact::Outcome::Stopped(_) => return Err(Halt::Stopped),
            _ => None,
        })
    })
}

/// Whatever is off its bounds is basic. Unless the optimum is degenerate, that is the optimal basis.
fn basis_at(model: &Model, optimum: &Solution) -> Basis {
    let status = |value: &Number, lower: &Option<Number>, upper: &Option<Number>| match Some(value) {
        value if value == lower.as_ref() => Status::AtLower,
        value if value == upper.as_ref() => Status::AtUpper,
        _ => Status::Basic,
    };
    let (variables, values) = (model.variables().iter(), optimum.values());
    Basis {
        variables: variables.zip(values).map(|(variable, x)| status(x, &variable.lower, &variable.upper)).collect(),
        rows: model.rows().iter().map(|row| status(&row.activity(values), &row.lower, &row.upper)).collect(),
    }
}

/// The model with its own rows and sense, so that the prices need no translating.
fn program(model: &Model) -> exact::Program {
    let rational = |end: &Option<Number>| end.as_ref().map(Number::to_rational);
    let mut program = match model.sense() {
        Sense::Minimize => exact::Program::minimize(),
        Sense::Maximize => exact::Program::maximize(),
    };
    for variable in model.variables() {
        program.add_variable(variable.cost.to_rational(), rational(&variable.lower), rational(&variable.upper));
    }
    for row in model.rows() {
        let terms = row.terms.iter().map(|(var, coefficient)| (var.index(), coefficient.to_rational()));
        program.add_row(terms, rational(&row.lower), rational(&row.upper)).expect("a row has the model's variables");
    }
    program
}

#[cfg(test)]
mod tests {
    use psa_model::{Row, Var, Variable};
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn random_program(rng: &mut ChaCha8Rng) -> Model {
        let ends = |rng: &mut ChaCha8Rng| {
            let lower = rng.random_range(-4..4);
            [lower, lower + rng.random_range(0..6)].map(|end| rng.random_bool(0.7).then(|| Number::from(end)))
        };
        let mut model = Model::default();
        model.set_sense(if rng.random() { Sense::Maximize } else { Sense::Minimize });
        for _ in 0..4 {
            let mut variable = Variable::continuous("").with_cost(rng.random_range(-5..6));
            [variable.lower, variable.upper] = ends(rng);
            model.add_variable(variable);
        }
        for _ in 0..3 {
            let terms = (0..4).map(|j| (Var::at(j), Number::from(rng.random_range(-3..4)) / Number::from(2))).collect();
            let [lower, upper] = ends(rng);
            model.add_row(Row::new(terms, lower, upper)).unwrap();
        }
        model
    }

    /// The least of `price * value` between two ends. A price on a missing end is a fault.
    fn least(price: &Number, lower: &Option<Number>, upper: &Option<Number>) -> Number {
        let end = if price.is_positive() { lower } else { upper };
        if price.is_zero() { Number::ZERO } else { price * end.as_ref().expect("the price is on a finite end") }
    }

    #[test]
    fn the_duals_prove_the_outcome() {
        let (settings, mut seen) = (Settings::new().threads(1), [0; 2]);
        for seed in 0..200 {
            let model = random_program(&mut ChaCha8Rng::seed_from_u64(seed));
            let outcome = crate::solve(&model, &settings).unwrap().outcome;
            let found = duals(&model, &outcome, &settings).unwrap();
            assert_eq!(found.is_none(), matches!(outcome, Outcome::Unbounded), "{seed}");
            let Some(found) = found else { continue };
            let optimum = outcome.solution();
            let cost = |variable: &Variable| if optimum.is_some() { variable.cost.clone() } else { Number::ZERO };
            let mut reduced: Vec<Number> = model.variables().iter().map(cost).collect();
            for (row, price) in model.rows().iter().zip(&found.rows) {
                row.terms.iter().for_each(|(var, coefficient)| reduced[var.index()] -= coefficient * price);
            }
            let sign = Number::from(if optimum.is_some() && model.sense() == Sense::Maximize { -1 } else { 1 });
            let rows = model.rows().iter().map(|row| (&row.lower, &row.upper)).zip(&found.rows);
            let bounds = model.variables().iter().map(|variable| (&variable.lower, &variable.upper)).zip(&reduced);
            let bound: Number = rows.chain(bounds).map(|((low, high), price)| least(&(price * &sign), low, high)).sum();
            match optimum {
                Some(optimum) => assert_eq!((&(bound * sign), &reduced), (optimum.objective(), &found.reduced_costs)),
                None => assert!(bound.is_positive(), "{seed}"),
            }
            seen[usize::from(optimum.is_some())] += 1;
        }
        assert!(seen.iter().all(|&count| count >= 20), "{seen:?}");
    }
}
