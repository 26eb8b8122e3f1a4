//! Mixed-integer rounding (Nemhauser and Wolsey), with Marchand and Wolsey's choice of divisor and complements.
//!
//! For any divisor d > 0, write each integer's coefficient as `q d + r` and the side as `q0 d + r0`, with remainders in
//! `[0, d)`. Then `sum (q (d - r0) + max(r - r0, 0)) t + sum over continuous t of min(a, 0) t <= q0 (d - r0)`.

use psa_model::Number;

use super::inequality::{Inequality, Term};
use super::recipe::{Recipe, Rule};
use super::sketch::{Sketch, Stroke, Sum};
use super::space::Space;

/// An integer this far from its bounds offers its coefficient as a divisor.
const INSIDE: f64 = 1e-6;
/// The most such integers that are tried as divisors, and as complements.
const MOST_TRIED: usize = 8;
/// A side whose remainder is within this share of 0 or of the divisor gives a weak or an ill-scaled cut.
const LEAST_FRACTION: f64 = 0.005;
/// With a divisor this much smaller than the side, floats do not know the remainder.
const LARGEST_QUOTIENT: f64 = 1e12;
/// A rounding that promises less than this is not worked out.
const LEAST_PROMISE: f64 = 1e-4;

pub(super) fn is_inside(term: &Stroke) -> bool {
    term.integer && term.value > INSIDE
}

/// The rounding that should cut off the LP optimum furthest, if any. The sketch is of the sum times `sign`.
pub(super) fn recipe(space: &Space, sum: &Sum, sketch: &mut Sketch, sign: f64) -> Option<Recipe> {
    let mut inside: Vec<usize> = (0..sketch.terms.len()).filter(|&k| is_inside(&sketch.terms[k])).collect();
    let influence = |term: &Stroke| (space.axes[term.axis].is_decision, term.coefficient.abs() * term.value.min(1.0));
    inside.sort_by(|&a, &b| influence(&sketch.terms[b]).partial_cmp(&influence(&sketch.terms[a])).unwrap_or(a.cmp(&b)));
    inside.truncate(MOST_TRIED);

    let mut divisors: Vec<f64> = inside.iter().map(|&k| sketch.terms[k].coefficient.abs()).collect();
    divisors.sort_by(f64::total_cmp);
    divisors.dedup();
    let best_of =
        |divisors: &[f64]| divisors.iter().map(|&d| (efficacy(sketch, d), d)).max_by(|a, b| a.0.total_cmp(&b.0));
    let first = best_of(&divisors).filter(|best| best.0 > 0.0)?.1;
    let (mut promise, divisor) = best_of(&[first / 8.0, first / 4.0, first / 2.0, first])?;

    inside.retain(|&k| {
        if sketch.terms[k].width.is_infinite() {
            return false;
        }
        sketch.complement(k);
        let before = promise;
        promise = promise.max(efficacy(sketch, divisor));
        if promise == before {
            sketch.complement(k);
        }
        promise > before
    });
    inside.iter().for_each(|&k| sketch.complement(k));
    let rule = Rule::Round { complements: inside.iter().map(|&k| sketch.terms[k].axis).collect() };
    (promise > LEAST_PROMISE).then(|| Recipe { multipliers: sum.multipliers(space, sign / divisor), rule, promise })
}

/// About the distance by which a rounding cuts off the LP optimum.
fn efficacy(sketch: &Sketch, divisor: f64) -> f64 {
    let (side, reciprocal) = (sketch.side / divisor, 1.0 / divisor);
    let fraction = side - side.floor();
    if !(LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction) || side.abs() > LARGEST_QUOTIENT {
        return 0.0;
    }
    let (mut violation, mut norm, stretch) = (-side.floor(), 0.0, 1.0 / (1.0 - fraction));
    for term in &sketch.terms {
        let a = term.coefficient * reciprocal;
        let whole = a as i64 as f64;
        let floor = if whole > a { whole - 1.0 } else { whole };
        let a = if term.integer { floor + stretch * (a - floor - fraction).max(0.0) } else { stretch * a.min(0.0) };
        (violation, norm) = (violation + a * term.value, norm + (a * term.length).powi(2));
    }
    violation / norm.sqrt().max(1e-9)
}

pub(super) fn rounded(mut base: Inequality, divisor: &Number) -> Inequality {
    let divide = |value: &Number| {
        let quotient = (value / divisor).floor();
        (value - &quotient * divisor, quotient)
    };
    let (remainder, quotient) = divide(&base.side);
    let step = divisor - &remainder;
    for Term { coefficient, integer, .. } in &mut base.terms {
        *coefficient = if *integer {
            let (own_remainder, quotient) = divide(coefficient);
            quotient * &step + (own_remainder - &remainder).max(Number::ZERO)
        } else {
            coefficient.clone().min(Number::ZERO)
        };
    }
    Inequality { side: quotient * step, ..base }
}
