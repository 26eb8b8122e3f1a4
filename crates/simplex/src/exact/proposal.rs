//! The program in floating point, for the engine to propose a basis from.

use super::form::Form;
use super::number::{Fractions, log2, to_float};
use super::vertex::Vertex;
use super::watch::{Stoppable, Watch};
use super::{Estimate, Program, Rational};
use crate::engine::{Lp, Proposal};

/// The largest bound that the engine sees. Larger keeps more programs intact, and brings its sums nearer to overflow.
const LARGEST_BOUND: f64 = 1e60;

/// The program with each row and the objective divided by a power of two that brings its largest coefficient near 1.
pub(super) fn rounded(program: &Program, form: &Form, watch: &Watch) -> Stoppable<Lp> {
    let costs = &form.costs[..form.variables];
    let shift = -(costs.iter().max_by(|a, b| dashu_base::AbsOrd::abs_cmp(*a, *b)).map_or(0.0, log2).max(0.0) as i64);
    let bounds = |j: usize, shift: i64| {
        let bounds = program.bounds(j);
        let end = |bound: &Rational| to_float(bound.numerator(), bound.denominator().as_words(), shift);
        tame(bounds.lower.as_ref().map_or(f64::NEG_INFINITY, end), bounds.upper.as_ref().map_or(f64::INFINITY, end))
    };
    let gains = costs.iter().map(|cost| -to_float(cost, &[1], shift)).collect();
    let mut lp = Lp::new(gains, (0..form.variables).map(|j| bounds(j, 0)).collect());
    for (i, row) in program.rows.iter().enumerate() {
        watch.spend(row.terms.len())?;
        let shift = -(form.row_sizes[i] as i64);
        let (lower, upper) = bounds(form.variables + i, shift);
        lp.add_sparse_row(row.terms.iter().map(|(j, value)| (*j, to_float(value, &[1], shift))), lower, upper);
    }
    Ok(lp)
}

/// Bounds that are in order and of a size that the engine can add up.
fn tame(lower: f64, upper: f64) -> (f64, f64) {
    let lower = if lower < -LARGEST_BOUND { f64::NEG_INFINITY } else { lower.min(LARGEST_BOUND) };
    let upper = if upper > LARGEST_BOUND { f64::INFINITY } else { upper.max(-LARGEST_BOUND) };
    (lower, upper.max(lower))
}

/// What the engine claims of `vertex`, whose basic variables have `values`.
pub(super) fn estimate(proposal: Proposal, vertex: &Vertex, values: &Fractions) -> Option<Estimate> {
    let float = |value: &Rational| to_float(value.numerator(), value.denominator().as_words(), 0);
    match proposal {
        Proposal::Optimal => {
            let mut point: Vec<_> = (0..vertex.form.variables).map(|j| float(vertex.resting_value(j))).collect();
            for (&j, value) in
                vertex.basic().iter().zip(&values.numerators).filter(|(j, _)| **j < vertex.form.variables)
            {
                point[j] = to_float(value, values.denominator.as_sign_words().1, 0);
            }
            let objective: f64 = vertex.program.costs.iter().zip(&point).map(|(cost, value)| float(cost) * value).sum();
            objective.is_finite().then_some(Estimate::Optimal { objective, values: point })
        }
        Proposal::Infeasible => Some(Estimate::Infeasible),
        Proposal::Unbounded => Some(Estimate::Unbounded),
        Proposal::Stopped | Proposal::Failed => None,
    }
}
