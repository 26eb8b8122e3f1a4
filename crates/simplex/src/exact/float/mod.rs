//! Everything that goes to the floating-point engine or comes back from it. None of it is trusted.

mod refine;
mod run;

use std::cell::Cell;

use dashu_int::IBig;

pub(super) use self::refine::Refinement;
use self::run::run;
pub(super) use self::run::{Claim, Proposal};
use super::form::Form;
use super::number::{largest_log2, to_float};
use super::watch::{Stoppable, Watch};
use super::{Basis, Estimate, Program, Rational};
use crate::engine::Lp;

/// The largest bound that the engine sees. Larger keeps more programs intact, and brings its sums nearer to overflow.
const LARGEST_BOUND: f64 = 1e60;

/// What the engine makes of the program, rounded.
pub(super) fn propose(program: &Program, start: Option<&Basis>, watch: &Watch) -> Stoppable<Proposal> {
    let form = program.form(watch)?;
    let distorted = Cell::new(false);
    let bounds = |j: usize| {
        let [lower, upper] = [false, true].map(|up| program.bounds(j).end(up).map(|end| scaled(end, -form.unit(j))));
        distorted.set(distorted.get() || lower.iter().chain(&upper).any(|end| end.abs() > LARGEST_BOUND));
        tame(lower, upper)
    };
    let costs = &form.costs[..form.variables];
    let shift = -largest_log2(costs);
    let gains = costs.iter().map(|cost| -to_float(cost, &[1], shift)).collect();
    let boxes = (0..form.variables).map(|j| watch.step().map(|()| bounds(j)));
    let mut lp = Lp::new(gains, boxes.collect::<Stoppable<_>>()?);
    for i in 0..form.rows {
        watch.spend(program.rows[i].terms.len())?;
        let (lower, upper) = bounds(form.variables + i);
        lp.add_sparse_row(row(program, form, i), lower, upper);
    }
    let proposal = run(lp, start, watch)?;
    // With a bound cut off, the claim is about another program.
    Ok(if distorted.get() { Proposal { claim: Claim::Failed, ..proposal } } else { proposal })
}

/// The engine's claim about `program`, as a stopped solve hands it back.
pub(super) fn estimate(program: &Program, claim: Claim) -> Option<Estimate> {
    match claim {
        Claim::Optimal(values) => {
            let objective: f64 = program.costs.iter().zip(&values).map(|(cost, value)| scaled(cost, 0) * value).sum();
            objective.is_finite().then_some(Estimate::Optimal { objective, values })
        }
        Claim::Infeasible(_) => Some(Estimate::Infeasible),
        Claim::Unbounded(_) => Some(Estimate::Unbounded),
        Claim::Failed => None,
    }
}

/// Row `i` in units of its largest coefficient, so that none overflows.
fn row<'a>(program: &'a Program, form: &Form, i: usize) -> impl Iterator<Item = (usize, f64)> + 'a {
    let shift = -form.unit(form.variables + i);
    program.rows[i].terms.iter().map(move |(j, value)| (*j, to_float(value, &[1], shift)))
}

/// About `value * 2^shift`.
fn scaled(value: &Rational, shift: i64) -> f64 {
    to_float(value.numerator(), value.denominator().as_words(), shift)
}

/// About `numerator / denominator * 2^shift`, for a positive denominator.
fn quotient(numerator: &IBig, denominator: &IBig, shift: i64) -> f64 {
    to_float(numerator, denominator.as_sign_words().1, shift)
}

/// Bounds that are in order and of a size that the engine can add up.
fn tame(lower: Option<f64>, upper: Option<f64>) -> (f64, f64) {
    let lower = lower.filter(|&lower| lower >= -LARGEST_BOUND).map_or(f64::NEG_INFINITY, |l| l.min(LARGEST_BOUND));
    let upper = upper.filter(|&upper| upper <= LARGEST_BOUND).map_or(f64::INFINITY, |u| u.max(-LARGEST_BOUND));
    (lower, upper.max(lower))
}
