//! The bounded simplex method in exact arithmetic.
//!
//! The dual simplex finds a feasible vertex, under costs shifted to make the start dual feasible. The primal simplex
//! then finishes under the true costs. Both end: a pivot that is not degenerate strictly moves the objective, and a long
//! run of degenerate ones is put under Bland's rule, which cannot cycle.

mod dual;
mod primal;
mod ratio;

use dashu_int::IBig;

use super::Rational;
use super::number::{Fractions, sign};
use super::vertex::{Prices, Vertex};
use super::watch::Stoppable;

/// Degenerate pivots in a row before a method acts against stalling. Acting sooner gives up good pivots more often.
const STALL: usize = 20;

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
}

/// Pivots from `vertex` until the program is settled.
pub(super) fn finish(vertex: &mut Vertex) -> Stoppable<Verdict> {
    match dual::reach_feasibility(vertex)? {
        Ok(values) => primal::optimise(vertex, values),
        Err(multipliers) => Ok(Verdict::Infeasible { multipliers }),
    }
}

/// The basic variables that `values` puts outside their bounds, in rising order.
pub(super) fn violations(vertex: &Vertex, values: &Fractions) -> Vec<Violation> {
    let violation = |position: usize, variable: usize, above: bool| {
        let bound = vertex.program.bounds(variable).end(above)?;
        let excess = values.excess(position, bound);
        let excess = if above { excess } else { -excess };
        let outside = sign(&excess).is_gt();
        outside.then(|| Violation { variable, above, excess, denominator: &values.denominator * bound.denominator() })
    };
    let basic = vertex.basic().iter().enumerate();
    basic.filter_map(|(position, &j)| violation(position, j, false).or_else(|| violation(position, j, true))).collect()
}

/// The nonbasic variables that can move so as to lower the objective, in rising order.
pub(super) fn improving<'a>(vertex: &'a Vertex, prices: &'a Prices) -> impl Iterator<Item = usize> + 'a {
    let reduced = prices.reduced.iter().enumerate();
    reduced.filter(|(j, cost)| !cost.is_zero() && vertex.can_move(*j, sign(cost).is_lt())).map(|(j, _)| j)
}

/// The verdict that `vertex` gives without a pivot, if it is optimal or its worst violation cannot be mended.
pub(super) fn inspect(vertex: &Vertex, values: Fractions) -> Stoppable<Option<Verdict>> {
    let depths = violations(vertex, &values).into_iter().map(|violation| (dual::depth(vertex, &violation), violation));
    if let Some((_, worst)) = depths.max_by(|a, b| a.0.total_cmp(&b.0)) {
        return Ok(refute(vertex, &worst)?.map(|multipliers| Verdict::Infeasible { multipliers }));
    }
    let prices = vertex.prices(&vertex.form.costs)?;
    let optimal = improving(vertex, &prices).next().is_none();
    Ok(optimal.then_some(Verdict::Optimal { values, multipliers: prices.multipliers }))
}

/// Farkas multipliers, if no move of the nonbasic variables can mend `violation`.
fn refute(vertex: &Vertex, violation: &Violation) -> Stoppable<Option<Fractions>> {
    let row = vertex.row(violation.variable)?;
    let mut shortfall = dual::Shortfall::new(violation, &row);
    let hopeless = dual::helpers(vertex, violation, &row).all(|j| shortfall.outlasts(vertex, j, &row));
    Ok(hopeless.then(|| dual::farkas(violation, row)))
}
