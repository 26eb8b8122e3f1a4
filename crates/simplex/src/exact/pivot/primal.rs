//! The primal simplex: from a feasible vertex to an optimal one, or to a ray.

use super::ratio::Ratio;
use super::{Verdict, improving};
use crate::exact::number::{Fractions, log2, sign};
use crate::exact::vertex::{Prices, Vertex, at};
use crate::exact::watch::Stoppable;
use crate::exact::{Rational, Status};

/// `values` are those of `vertex`, and within their bounds.
pub(super) fn optimise(vertex: &mut Vertex, mut values: Fractions, stall: usize) -> Stoppable<Verdict> {
    let mut prices = vertex.prices(&vertex.form.costs)?;
    let mut stalled = 0;
    loop {
        vertex.watch.poll()?;
        let gains = improving(vertex, &prices).map(|j| (j, log2(&prices.reduced[j]) - length(vertex, j)));
        let choice = gains.reduce(|best, next| if stalled < stall && next.1 > best.1 { next } else { best });
        let Some((entering, _)) = choice else {
            return Ok(Verdict::Optimal { values, multipliers: prices.multipliers });
        };
        let up = sign(&prices.reduced[entering]).is_lt();
        let step = if up { Rational::ONE } else { Rational::NEG_ONE };
        let rates = vertex.balance([(entering, &step)].into_iter())?;
        let Some((block, place)) = first_block(vertex, &values, &rates, entering, up)? else {
            let ray = vertex.spread(&rates, |j| if j == entering { step.clone() } else { Rational::ZERO })?;
            return Ok(Verdict::Unbounded { values, ray });
        };
        stalled = if block.is_zero() { stalled + 1 } else { 0 };
        if block.variable == entering {
            vertex.places[entering] = place;
        } else {
            vertex.exchange(entering, block.variable, place)?;
            prices = vertex.prices(&vertex.form.costs)?;
        }
        values = vertex.values()?;
    }
}

/// The move of `entering`, if that improves and takes no variable towards a bound. The vertex need not be feasible.
pub(in crate::exact) fn ray(vertex: &Vertex, prices: &Prices, entering: usize) -> Stoppable<Option<Vec<Rational>>> {
    let is_open = |j: usize, up: bool| vertex.program.bounds(j).end(up).is_none();
    let up = sign(&prices.reduced[entering]).is_lt();
    if prices.reduced[entering].is_zero() || !is_open(entering, up) {
        return Ok(None);
    }
    let step = if up { Rational::ONE } else { Rational::NEG_ONE };
    let rates = vertex.balance([(entering, &step)].into_iter())?;
    let mut moves = vertex.basic().iter().zip(&rates.numerators);
    let is_ray = moves.all(|(&j, rate)| rate.is_zero() || is_open(j, sign(rate).is_gt()));
    is_ray.then(|| vertex.spread(&rates, |j| if j == entering { step.clone() } else { Rational::ZERO })).transpose()
}

/// `log2` of the largest entry of column `j`, which makes reduced costs comparable between columns.
fn length(vertex: &Vertex, j: usize) -> f64 {
    vertex.form.column(j).iter().map(|(_, value)| log2(value)).fold(0.0, f64::max)
}

/// The first variable to meet a bound as `entering` moves and the basic variables follow at `rates`, and that bound.
fn first_block(
    vertex: &Vertex,
    values: &Fractions,
    rates: &Fractions,
    entering: usize,
    up: bool,
) -> Stoppable<Option<(Ratio, Status)>> {
    // Every ratio is the step's length times `values.denominator / rates.denominator`.
    let mut first = vertex.program.bounds(entering).width().map(|width| {
        let ratio =
            Ratio::new(entering, width.numerator() * &values.denominator, width.denominator() * &rates.denominator);
        (ratio, at(up))
    });
    for (position, (&j, rate)) in vertex.basic().iter().zip(&rates.numerators).enumerate() {
        let rising = sign(rate).is_gt();
        if let Some(bound) = vertex.program.bounds(j).end(rising).filter(|_| !rate.is_zero()) {
            vertex.watch.spend(values.reduction_work())?;
            let ratio = Ratio::new(j, values.excess(position, bound), rate * bound.denominator());
            if first.as_ref().is_none_or(|(least, _)| ratio < *least) {
                first = Some((ratio, at(rising)));
            }
        }
    }
    Ok(first)
}
