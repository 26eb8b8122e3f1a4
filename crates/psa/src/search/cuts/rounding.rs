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
pub(super) const MOST_TRIED: usize = 8;
/// A side whose remainder is within this share of 0 or of the divisor gives a weak or an ill-scaled cut.
const LEAST_FRACTION: f64 = 0.0005;
/// With a divisor this much smaller than the side, floats do not know the remainder.
const LARGEST_QUOTIENT: f64 = 1e12;
/// A rounding that promises less than this is not worked out.
const LEAST_PROMISE: f64 = 1e-6;
/// Nor is one that is broken by less than this share of its divisor.
pub(super) const LEAST_VIOLATION: f64 = 1e-4;

pub(super) fn is_inside(term: &Stroke) -> bool {
    term.integer && term.value > INSIDE
}

/// What rounding makes of the terms of an inequality with some side and divisor, in floats.
#[derive(Clone, Copy)]
pub(super) struct Rounder {
    reciprocal: f64,
    fraction: f64,
    stretch: f64,
    pub side: f64,
}

#[inline]
fn floor(value: f64) -> f64 {
    let whole = value as i64 as f64;
    if whole > value { whole - 1.0 } else { whole }
}

impl Rounder {
    /// `None` if the cut would be weak or ill-scaled.
    #[inline]
    pub fn new(side: f64, divisor: f64) -> Option<Rounder> {
        let side = side / divisor;
        let fraction = side - floor(side);
        ((LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction) && side.abs() < LARGEST_QUOTIENT).then(|| Rounder {
            reciprocal: 1.0 / divisor,
            fraction,
            stretch: 1.0 / (1.0 - fraction),
            side: floor(side),
        })
    }

    #[inline]
    pub fn coefficient(&self, coefficient: f64, is_integer: bool) -> f64 {
        let a = coefficient * self.reciprocal;
        let (whole, over) = (floor(a), a - floor(a) - self.fraction);
        let (base, rest) = if is_integer { (whole, if over > 0.0 { over } else { 0.0 }) } else { (0.0, a.min(0.0)) };
        base + self.stretch * rest
    }
}

/// The divisor with the highest score, of some and of the best one's halves. `None` if none scores.
pub(super) fn best_divisor(divisors: &mut [f64], score: impl Fn(f64) -> f64) -> Option<(f64, f64)> {
    let better =
        |best: (f64, f64), divisor: f64| Some((score(divisor), divisor)).filter(|it| it.0 > best.0).unwrap_or(best);
    divisors.sort_unstable_by(f64::total_cmp);
    let first = divisors.chunk_by(|a, b| a == b).map(|equals| equals[0]).fold((0.0, 0.0), better);
    (first.0 > 0.0).then(|| [2.0, 4.0, 8.0].map(|parts| first.1 / parts).into_iter().fold(first, better))
}

/// The rounding that should cut off the LP optimum furthest, if any. The sketch is of the sum times `sign`.
pub(super) fn recipe(space: &Space, sum: &Sum, sketch: &mut Sketch, sign: f64) -> Option<Recipe> {
    let mut inside: Vec<usize> = (0..sketch.active).filter(|&k| is_inside(&sketch.terms[k])).collect();
    if inside.len() > MOST_TRIED {
        let influence = |k: usize| {
            let term = &sketch.terms[k];
            (space.axes[term.axis].is_decision, (term.coefficient.abs() * term.value.min(1.0)).to_bits())
        };
        inside.select_nth_unstable_by_key(MOST_TRIED, |&k| std::cmp::Reverse(influence(k)));
        inside.truncate(MOST_TRIED);
    }
    let mut divisors = [0.0; MOST_TRIED];
    inside.iter().zip(&mut divisors).for_each(|(&k, divisor)| *divisor = sketch.terms[k].coefficient.abs());
    let score = |sketch: &Sketch, divisor: f64| efficacy(&sketch.terms[..sketch.active], sketch.side, divisor);
    let (mut best, divisor) = best_divisor(&mut divisors[..inside.len()], |divisor| score(sketch, divisor))?;

    inside.retain(|&k| {
        if sketch.terms[k].width.is_infinite() {
            return false;
        }
        sketch.complement(k);
        let before = best;
        best = best.max(score(sketch, divisor));
        if best == before {
            sketch.complement(k);
        }
        best > before
    });
    recipe_with(space, sum, sketch, sign, divisor, &inside, true)
}

/// The recipe with this divisor, and with the terms at these places complemented, if that promises enough.
pub(super) fn recipe_with(
    space: &Space,
    sum: &Sum,
    sketch: &mut Sketch,
    sign: f64,
    divisor: f64,
    places: &[usize],
    are_complemented: bool,
) -> Option<Recipe> {
    places.iter().filter(|_| !are_complemented).for_each(|&k| sketch.complement(k));
    let promise = efficacy(&sketch.terms, sketch.side, divisor);
    places.iter().for_each(|&k| sketch.complement(k));
    (promise > LEAST_PROMISE).then(|| Recipe {
        multipliers: sum.multipliers(space, sign / divisor),
        rule: Rule::Round { complements: places.iter().map(|&k| sketch.terms[k].axis).collect() },
        promise,
    })
}

/// About the distance by which a rounding cuts off the LP optimum.
fn efficacy(terms: &[Stroke], side: f64, divisor: f64) -> f64 {
    let Some(rounder) = Rounder::new(side, divisor) else { return 0.0 };
    let (mut violation, mut norm) = (-rounder.side, 0.0);
    for term in terms {
        let a = rounder.coefficient(term.coefficient, term.integer);
        (violation, norm) = (violation + a * term.value, norm + (a * term.length).powi(2));
    }
    if violation > LEAST_VIOLATION { violation / norm.sqrt().max(1e-9) } else { 0.0 }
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
