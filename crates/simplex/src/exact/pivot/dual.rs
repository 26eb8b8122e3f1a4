//! The dual simplex with the bound-flipping ratio test: from any vertex to a feasible one, or to a proof that none is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_base::Abs;
use dashu_int::IBig;

use super::ratio::Ratio;
use super::{Violation, improving, violations};
use crate::exact::number::{Fractions, fraction, scatter, sign};
use crate::exact::vertex::{Prices, Vertex, at};
use crate::exact::watch::Stoppable;
use crate::exact::{Rational, Status};

/// A perturbation has this many bits. More make ties rarer and the costs longer.
const PERTURBATION_BITS: u32 = 16;

/// Costs move up this many bits to make room for it. More leave the primal simplex less to undo, in longer numbers.
const PERTURBATION_SHIFT: usize = 48;

/// The basic values of a feasible vertex, or else Farkas multipliers.
pub(super) fn reach_feasibility(vertex: &mut Vertex, stall: usize) -> Stoppable<Result<Fractions, Fractions>> {
    let mut costs = feasible_costs(vertex)?;
    let (mut stalled, mut perturbed) = (0, false);
    loop {
        vertex.watch.poll()?;
        if stalled == stall && !perturbed {
            perturb(vertex, &mut costs);
            (stalled, perturbed) = (0, true);
        }
        let bland = stalled >= stall;
        let values = vertex.values()?;
        let mut violations = violations(vertex, &values).into_iter();
        let Some(leaving) =
            (if bland { violations.min_by_key(|violation| violation.variable) } else { violations.next() })
        else {
            return Ok(Ok(values));
        };
        let row = vertex.row(leaving.variable)?;
        let Some(entering) = ratio_test(vertex, &costs, &leaving, &row, !bland)? else {
            return Ok(Err(farkas(&leaving, row)));
        };
        stalled = if entering.is_zero() { stalled + 1 } else { 0 };
        vertex.exchange(entering.variable, leaving.variable, at(leaving.above))?;
    }
}

/// Makes the vertex dual feasible: a variable that would improve the objective goes to its other bound, and if it has
/// none its cost is shifted until its reduced cost is zero.
fn feasible_costs(vertex: &mut Vertex) -> Stoppable<Vec<IBig>> {
    let mut costs = vertex.form.costs.clone();
    let prices = vertex.prices(&costs)?;
    let (boxed, open): (Vec<_>, Vec<_>) = improving(vertex, &prices)
        .partition(|&j| vertex.program.bounds(j).end(sign(&prices.reduced[j]).is_lt()).is_some());
    boxed.into_iter().for_each(|j| flip(vertex, j));
    if !open.is_empty() {
        costs.iter_mut().for_each(|cost| *cost *= &prices.multipliers.denominator);
        open.into_iter().for_each(|j| costs[j] -= &prices.reduced[j]);
    }
    Ok(costs)
}

/// Breaks ties between reduced costs, moving each nonbasic variable's cost the way that keeps it where it is.
fn perturb(vertex: &Vertex, costs: &mut [IBig]) {
    for (j, cost) in costs.iter_mut().enumerate() {
        *cost <<= PERTURBATION_SHIFT;
        match vertex.places[j] {
            Status::AtLower => *cost += scatter(j, PERTURBATION_BITS) + 1,
            Status::AtUpper => *cost -= scatter(j, PERTURBATION_BITS) + 1,
            Status::Basic | Status::Free => {}
        }
    }
}

/// The entering variable, or `None` if all the nonbasic variables together cannot mend `leaving`. With `long_step`,
/// those that block earlier but cannot mend it go to their other bound instead.
fn ratio_test(
    vertex: &mut Vertex,
    costs: &[IBig],
    leaving: &Violation,
    row: &Prices,
    long_step: bool,
) -> Stoppable<Option<Ratio>> {
    let multipliers = vertex.multipliers(costs)?;
    let pricer = vertex.form.pricer(&multipliers, vertex.watch);
    let mut blocks = BinaryHeap::new();
    for j in helpers(vertex, leaving, row) {
        vertex.watch.spend(multipliers.reduction_work())?;
        let reduced = pricer.price(j, &costs[j])?;
        blocks.push(Reverse(Ratio::new(j, reduced, row.reduced[j].clone())));
    }
    let mut shortfall = Shortfall::new(leaving, row);
    while let Some(Reverse(block)) = blocks.pop() {
        if !long_step || !shortfall.outlasts(vertex, block.variable, row)? {
            return Ok(Some(block));
        }
        flip(vertex, block.variable);
    }
    Ok(None)
}

fn flip(vertex: &mut Vertex, j: usize) {
    vertex.places[j] = at(vertex.places[j] == Status::AtLower);
}

/// The nonbasic variables that can move so as to lessen `violation`, whose tableau row is `row`.
pub(super) fn helpers<'a>(
    vertex: &'a Vertex,
    violation: &'a Violation,
    row: &'a Prices,
) -> impl Iterator<Item = usize> + 'a {
    let rates = row.reduced.iter().enumerate().filter(|(_, rate)| !rate.is_zero());
    rates.filter(|(j, rate)| vertex.can_move(*j, sign(rate).is_gt() != violation.above)).map(|(j, _)| j)
}

/// The multipliers that combine the rows into `row`, signed as a Farkas certificate.
pub(super) fn farkas(violation: &Violation, row: Prices) -> Fractions {
    let mut multipliers = row.multipliers;
    if !violation.above {
        multipliers.numerators.iter_mut().for_each(|value| *value = -std::mem::take(value));
    }
    multipliers
}

/// What is left of a violation, times the denominator of its tableau row.
pub(super) struct Shortfall(Rational);

impl Shortfall {
    pub fn new(violation: &Violation, row: &Prices) -> Self {
        Self(fraction(&violation.excess * &row.multipliers.denominator, &violation.denominator))
    }

    /// Takes off all that helper `j` can mend, and tells whether something is still left.
    pub fn outlasts(&mut self, vertex: &Vertex, j: usize, row: &Prices) -> Stoppable<bool> {
        vertex.watch.spend(row.multipliers.reduction_work())?;
        let Some(width) = vertex.program.bounds(j).width() else { return Ok(false) };
        self.0 -= width * (&row.reduced[j]).abs();
        Ok(sign(self.0.numerator()).is_gt())
    }
}
