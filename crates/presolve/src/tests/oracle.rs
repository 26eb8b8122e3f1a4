//! Enumeration, with a linear program for the continuous variables at each integer point.

use std::collections::BTreeSet;

use psa_model::{Model, Number, Sense};
use psa_simplex::exact::{self, Outcome, Rational};

use crate::Reduction;

pub type Point = Vec<Number>;

/// The value of a point, lower being better.
pub fn loss(model: &Model, point: &[Number]) -> Number {
    let value = model.objective_at(point);
    if model.sense() == Sense::Maximize { -value } else { value }
}

/// Solves the relaxation for the least loss or, if `worst`, the greatest.
pub fn relax(model: &Model, worst: bool) -> Outcome {
    let maximise = (model.sense() == Sense::Maximize) != worst;
    let mut lp = if maximise { exact::Program::maximize() } else { exact::Program::minimize() };
    let end = |bound: &Option<Number>| bound.as_ref().map(Number::to_rational);
    for variable in model.variables() {
        lp.add_variable(variable.cost.to_rational(), end(&variable.lower), end(&variable.upper));
    }
    for row in model.rows() {
        let terms = row.terms.iter().map(|(var, a)| (var.index(), a.to_rational()));
        lp.add_row(terms, end(&row.lower), end(&row.upper)).unwrap();
    }
    exact::solve(&lp, None, &|| false).unwrap()
}

pub fn numbers(values: Vec<Rational>) -> Point {
    values.into_iter().map(Number::from_rational).collect()
}

/// Every feasible choice of the integers of a boxed model, with the best and the worst continuous values for it.
pub fn points(model: &Model) -> BTreeSet<Point> {
    let mut found = BTreeSet::new();
    enumerate(&mut model.clone(), 0, &mut found);
    found
}

fn enumerate(model: &mut Model, j: usize, found: &mut BTreeSet<Point>) {
    let Some(variable) = model.variables().get(j).cloned() else {
        if model.is_pure_integer() {
            let point: Point = model.variables().iter().map(|variable| variable.lower.clone().unwrap()).collect();
            found.extend(model.check(point.clone()).is_ok().then_some(point));
        } else if let Outcome::Optimal(best) = relax(model, false) {
            let Outcome::Optimal(worst) = relax(model, true) else { panic!("the model has finite bounds") };
            found.extend([numbers(best.values), numbers(worst.values)]);
        }
        return;
    };
    if !variable.integer {
        return enumerate(model, j + 1, found);
    }
    let mut value = variable.lower.as_ref().unwrap().ceil();
    while value <= *variable.upper.as_ref().unwrap() {
        model.variables_mut()[j] = variable.clone().between(&value, &value);
        enumerate(model, j + 1, found);
        value += Number::ONE;
    }
    model.variables_mut()[j] = variable;
}

/// Restores a point, which must come out feasible and of the same value.
pub fn restore(original: &Model, reduction: &Reduction, point: &[Number]) -> Point {
    let restored = reduction.postsolve().restore(point);
    let context = || format!("{original:?}\n{reduction:?}\n{point:?} restores to {restored:?}");
    let solution = original.check(restored.clone()).unwrap_or_else(|faults| panic!("{faults:?}\n{}", context()));
    assert_eq!(*solution.objective(), reduction.model().objective_at(point), "{}", context());
    assert_eq!(original.sense(), reduction.model().sense());
    restored
}

/// Holds the reduction of a boxed model, or `None` for "infeasible", to the model's `expected` points.
pub fn verify(original: &Model, expected: &BTreeSet<Point>, reduction: Option<&Reduction>, keep_all: bool) {
    let Some(reduction) = reduction else { return assert!(expected.is_empty(), "{original:?} has a point") };
    let reduced = points(reduction.model());
    let restored: BTreeSet<Point> = reduced.iter().map(|point| restore(original, reduction, point)).collect();
    let best = |points: &BTreeSet<Point>| points.iter().map(|point| loss(original, point)).min();
    assert_eq!(best(&restored), best(expected), "{original:?}\n{reduction:?}");
    if keep_all {
        assert_eq!(restored.len(), reduced.len(), "{original:?}\n{reduction:?}");
        let worst = |points: &BTreeSet<Point>| points.iter().map(|point| loss(original, point)).max();
        assert_eq!(worst(&restored), worst(expected), "{original:?}\n{reduction:?}");
        assert!(!original.is_pure_integer() || restored == *expected, "{original:?}\n{reduction:?}");
    }
}
