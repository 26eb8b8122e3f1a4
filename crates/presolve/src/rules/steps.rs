//! Continuous columns with costs that only stop at the multiples of some step, as overtime does in hundredths of an hour.

use psa_model::Number;

use super::implied_integer::mark;
use crate::options::Run;
use crate::program::{Outcome, Transpose, WorkingModel};

/// The largest denominator of a step. A finer one gives levels too close to tell apart in floats.
const FINEST: f64 = 1e3;
/// The most steps from 0 to a bound. The search is far slower on integers that floats do not hold.
const MOST_STEPS: f64 = 1e15;

/// Counts each such column in its step, if that leaves no continuous one with a cost. The objective then has a step too.
///
/// Each is the only continuous column of its rows. So whatever the integers are, it ranges between two multiples of its
/// step, and the better of those is an optimum.
pub(crate) fn count_in_steps(program: &mut WorkingModel, run: &Run) -> Outcome {
    let is_continuous = |j: usize| !program.columns[j].integer && !program.columns[j].is_fixed();
    let columns: Vec<usize> =
        (0..program.columns.len()).filter(|&j| is_continuous(j) && !program.columns[j].cost.is_zero()).collect();
    if columns.is_empty() || !run.proceed(program.nonzeros()) {
        return Ok(());
    }
    let transpose = Transpose::of(program);
    let Some(steps) = columns.iter().map(|&j| step(program, &transpose, j)).collect::<Option<Vec<Number>>>() else {
        return Ok(());
    };
    for (j, step) in columns.into_iter().zip(steps) {
        program.columns[j].domain = program.columns[j].domain.clone().divided(&step);
        program.substitute(j, Number::ZERO, vec![(j, step)], transpose.rows(j));
        mark(program, j)?;
    }
    Ok(())
}

fn step(program: &WorkingModel, transpose: &Transpose, j: usize) -> Option<Number> {
    let finer = |step: Number, stop: Number| Some(step.gcd(&stop)).filter(|step| step.denominator().to_f64() <= FINEST);
    let domain = &program.columns[j].domain;
    let mut step = domain.lower.iter().chain(&domain.upper).cloned().try_fold(Number::ONE, finer)?;
    for &(i, at) in transpose.places(j) {
        let (row, a) = (&program.rows[i], &program.rows[i].terms[at].1);
        row.terms.iter().all(|term| term.0 == j || program.columns[term.0].integer).then_some(())?;
        let numbers = row.terms.iter().map(|term| &term.1).chain(&row.sides.lower).chain(&row.sides.upper);
        step = numbers.map(|number| number / a).try_fold(step, finer)?;
    }
    domain.lower.iter().chain(&domain.upper).all(|end| (end / &step).to_f64().abs() < MOST_STEPS).then_some(step)
}
