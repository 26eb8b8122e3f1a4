//! The bounded simplex method in exact arithmetic.
//!
//! The dual simplex finds a feasible vertex, under costs shifted to make the start dual feasible. The primal simplex
//! then finishes under the true costs. Both end: a pivot that is not degenerate strictly moves the objective, and a long
//! run of degenerate ones is put under Bland's rule, which cannot cycle.

mod dual;
mod primal;
mod ratio;
#[cfg(test)]
mod tests;

use dashu_int::IBig;

use super::Rational;
use super::number::{Fractions, log2, sign};
use super::vertex::{Prices, Vertex};
use super::watch::Stoppable;
pub(super) use primal::ray;

/// An answer in terms of the integer form, not yet verified.
pub(super) enum Verdict {
    Optimal { values: Fractions, multipliers: Fractions },
    Infeasible { multipliers: Fractions },
    Unbounded { values: Fractions, ray: Vec<Rational> },
}

/// A basic variable outside its bounds.
pub(super) struct Violation {
    pub variable: usize,
    /// Whether it is over its upper bound, not under its lower.
    pub above: bool,
    /// The positive distance to that bound is `excess / denominator`.
    pub excess: IBig,
    pub denominator: IBig,
    /// `log2` of that distance in the variable's natural unit.
    pub depth: f64,
}

/// Pivots from `vertex` until the program is settled, acting against stalling after `stall` degenerate pivots in a row.
pub(super) fn finish(vertex: &mut Vertex, stall: usize) -> Stoppable<Verdict> {
    match dual::reach_feasibility(vertex, stall)? {
        Ok(values) => primal::optimise(vertex, values, stall),
        Err(multipliers) => Ok(Verdict::Infeasible { multipliers }),
    }
}

/// The same for a program that is known to have this improving `ray`, so that any feasible vertex settles it.
pub(super) fn finish_with_ray(vertex: &mut Vertex, stall: usize, ray: Vec<Rational>) -> Stoppable<Verdict> {
    Ok(match dual::reach_feasibility(vertex, stall)? {
        Ok(values) => Verdict::Unbounded { values, ray },
        Err(multipliers) => Verdict::Infeasible { multipliers },
    })
}

/// The basic variables that `values` puts outside their bounds, the worst first.
pub(super) fn violations(vertex: &Vertex, values: &Fractions) -> Vec<Violation> {
    let violation = |position: usize, variable: usize, above: bool| {
        let bound = vertex.program.bounds(variable).end(above)?;
        let excess = values.excess(position, bound);
        let excess = if above { excess } else { -excess };
        sign(&excess).is_gt().then(|| {
            let denominator = &values.denominator * bound.denominator();
            let depth = log2(&excess) - log2(&denominator) - vertex.form.unit(variable) as f64;
            Violation { variable, above, excess, denominator, depth }
        })
    };
    let basic = vertex.basic().iter().enumerate();
    let mut found: Vec<_> =
        basic.filter_map(|(k, &j)| violation(k, j, false).or_else(|| violation(k, j, true))).collect();
    found.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    found
}

/// The nonbasic variables that can move so as to lower the objective, in rising order.
pub(super) fn improving<'a>(vertex: &'a Vertex, prices: &'a Prices) -> impl Iterator<Item = usize> + 'a {
    let reduced = prices.reduced.iter().enumerate();
    reduced.filter(|(j, cost)| !cost.is_zero() && vertex.can_move(*j, sign(cost).is_lt())).map(|(j, _)| j)
}

/// Farkas multipliers, if no move of the nonbasic variables can mend `violation`.
pub(super) fn refute(vertex: &Vertex, violation: &Violation) -> Stoppable<Option<Fractions>> {
    let row = vertex.row(violation.variable)?;
    let mut shortfall = dual::Shortfall::new(violation, &row);
    for j in dual::helpers(vertex, violation, &row) {
        if !shortfall.outlasts(vertex, j, &row)? {
            return Ok(None);
        }
    }
    Ok(Some(dual::farkas(violation, row)))
}
