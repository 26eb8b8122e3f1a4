//! Mixed-integer rounding (Nemhauser and Wolsey), with Marchand and Wolsey's choice of divisor and complements.
//!
//! For any divisor d > 0, write each integer's coefficient as `q d + r` and the side as `q0 d + r0`, with remainders in
//! `[0, d)`. Then `sum (q (d - r0) + max(r - r0, 0)) t + sum over continuous t of min(a, 0) t <= q0 (d - r0)`.

use psa_model::Number;

use super::inequality::{Inequality, Term};
use super::space::Space;

/// An integer this far from its bounds offers its coefficient as a divisor.
const INSIDE: f64 = 1e-6;
/// The most such integers that are tried as divisors, and as complements.
const MOST_TRIED: usize = 8;
/// A side whose remainder is within this share of 0 or of the divisor gives a weak or an ill-scaled cut.
const LEAST_FRACTION: f64 = 0.01;
/// A divisor this much smaller than the side is rounding noise.
const LARGEST_QUOTIENT: f64 = 1e8;

/// The rounding that cuts off the LP optimum furthest, if any does.
pub(super) fn round(space: &Space, mut base: Inequality) -> Option<Inequality> {
    let mut inside: Vec<usize> =
        (0..base.terms.len()).filter(|&k| base.terms[k].integer && base.terms[k].value > INSIDE).collect();
    let mut sketch = Sketch::new(&base);
    inside.sort_by(|&a, &b| sketch.influence(b).total_cmp(&sketch.influence(a)));
    inside.truncate(MOST_TRIED);

    let mut best: (f64, Option<Number>) = (0.0, None);
    let consider = |best: &mut (f64, Option<Number>), divisor: Number| {
        let efficacy = sketch.efficacy(divisor.to_f64());
        if efficacy > best.0 {
            *best = (efficacy, Some(divisor));
        }
    };
    let mut divisors: Vec<Number> = inside.iter().map(|&k| base.terms[k].coefficient.abs()).collect();
    divisors.sort();
    divisors.dedup();
    divisors.into_iter().for_each(|divisor| consider(&mut best, divisor));
    let first = best.1.clone()?;
    [2, 4, 8].into_iter().for_each(|parts| consider(&mut best, &first / Number::from(parts)));
    let (mut efficacy, divisor) = (best.0, best.1?);

    for k in inside {
        if base.complement(space, k).is_some() {
            sketch.follow(&base, k);
            match sketch.efficacy(divisor.to_f64()) {
                higher if higher > efficacy => efficacy = higher,
                _ => {
                    base.complement(space, k);
                    sketch.follow(&base, k);
                }
            }
        }
    }
    Some(rounded(base, &divisor))
}

fn rounded(mut base: Inequality, divisor: &Number) -> Inequality {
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

/// An inequality in floats, to compare its roundings.
struct Sketch {
    /// The coefficient, the value and whether it is integer.
    terms: Vec<(f64, f64, bool)>,
    side: f64,
}

impl Sketch {
    fn new(base: &Inequality) -> Sketch {
        Sketch { terms: base.terms.iter().map(Sketch::term).collect(), side: base.side.to_f64() }
    }

    fn term(term: &Term) -> (f64, f64, bool) {
        (term.coefficient.to_f64(), term.value, term.integer)
    }

    fn follow(&mut self, base: &Inequality, changed: usize) {
        (self.terms[changed], self.side) = (Sketch::term(&base.terms[changed]), base.side.to_f64());
    }

    fn influence(&self, place: usize) -> f64 {
        let (a, value, _) = self.terms[place];
        a.abs() * value.min(1.0)
    }

    /// The distance by which the rounding cuts off the LP optimum.
    fn efficacy(&self, divisor: f64) -> f64 {
        let side = self.side / divisor;
        let fraction = side - side.floor();
        if !(LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction) || side.abs() > LARGEST_QUOTIENT {
            return 0.0;
        }
        let (mut violation, mut norm, stretch) = (-side.floor(), 0.0, 1.0 / (1.0 - fraction));
        for &(a, value, integer) in &self.terms {
            let a = a / divisor;
            let a =
                if integer { a.floor() + stretch * (a - a.floor() - fraction).max(0.0) } else { stretch * a.min(0.0) };
            (violation, norm) = (violation + a * value, norm + a * a);
        }
        violation / norm.sqrt().max(f64::MIN_POSITIVE)
    }
}
