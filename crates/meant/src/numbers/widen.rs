//! Room for the rounding of computed numbers. Floats only choose the amounts; the widened row is exact.

use psa_model::{Number, Row, Variable};

use super::digits::Digits;
use super::tuning::*;

/// An amount rounded up to two significant digits, so that the widened side is not much longer.
pub fn rounded_up(amount: f64) -> Number {
    if amount > 0.0 { format!("{:.1e}", amount * 1.05).parse().unwrap_or_default() } else { Number::ZERO }.exact()
}

/// The greatest that a variable can be above 0, and below it.
pub fn reach(variable: &Variable) -> [f64; 2] {
    let side =
        |bound: &Option<Number>, sign: f64| bound.as_ref().map_or(f64::INFINITY, |b| (sign * b.to_f64()).max(0.0));
    [side(&variable.upper, 1.0), side(&variable.lower, -1.0)]
}

/// Widens a row whose numbers have these errors, in the order of [`numbers_of`](super::line::numbers_of). Returns about
/// how far a side moved, or `None` if coefficients moved too.
pub fn widen(row: &mut Row, errors: &mut [f64], variables: &[Variable]) -> Option<Number> {
    let has_continuous = row.terms.iter().any(|(var, _)| !variables[var.index()].integer);
    let moved =
        has_continuous && row.lower.is_some() != row.upper.is_some() && move_coefficients(row, errors, variables);
    let (of_terms, of_sides) = errors.split_at(row.terms.len());
    let of_terms = Accumulated::new(row, of_terms, variables);
    let mut widest = Number::ZERO;
    let sides = row.lower.iter_mut().map(|side| (side, -1)).chain(row.upper.iter_mut().map(|side| (side, 1)));
    for ((side, outward), error) in sides.zip(of_sides) {
        let amount = rounded_up(error + of_terms.at(side.to_f64()));
        *side = (&*side + &amount * Number::from(outward)).exact();
        widest = widest.max(amount);
    }
    (!moved).then_some(widest)
}

/// A wider side would let a continuous variable leak through `flow <= capacity * open` at `open = 0`. So each
/// coefficient of an inequality moves by its own error instead, where the sign of its variable is known.
fn move_coefficients(row: &mut Row, errors: &mut [f64], variables: &[Variable]) -> bool {
    let (looser, mut moved) = (if row.upper.is_some() { -1 } else { 1 }, false);
    for ((var, coefficient), error) in row.terms.iter_mut().zip(errors) {
        let direction = match reach(&variables[var.index()]) {
            [_, 0.0] => looser,
            [0.0, _] => -looser,
            _ => continue,
        };
        // A short coefficient's error is that of the sum, which the long numbers' own margin covers.
        let digits = Digits::of_long(coefficient).filter(|digits| digits.count < 36);
        if let Some(digits) = digits {
            let tenths = (10.0 * *error / digits.unit()).ceil() as i128;
            let mantissa = 10 * digits.mantissa as i128 * if coefficient.is_negative() { -1 } else { 1 };
            *coefficient = Number::from_decimal(mantissa + direction * tenths, digits.places + 1);
            moved = true;
        }
        *error = 0.0;
    }
    moved
}

/// Two bounds on what the errors of a row's coefficients add up to.
struct Accumulated {
    /// With every variable at its far bound.
    at_bounds: f64,
    /// The largest error of a coefficient, as a share of it.
    relative: f64,
    /// The most that terms of opposite signs can cancel.
    cancelled: f64,
}

impl Accumulated {
    fn new(row: &Row, errors: &[f64], variables: &[Variable]) -> Accumulated {
        let (mut at_bounds, mut relative, mut totals) = (0.0, 0.0f64, [0.0; 2]);
        if errors.iter().any(|error| *error > 0.0) {
            for ((var, coefficient), &error) in row.terms.iter().zip(errors) {
                let size = Digits::of(coefficient).map_or_else(|| coefficient.to_f64().abs(), Digits::size);
                let (reach, flip) = (reach(&variables[var.index()]), usize::from(coefficient.is_negative()));
                (0..2).for_each(|side| totals[side ^ flip] += size * reach[side].min(REACH));
                if error > 0.0 {
                    at_bounds += error * reach[0].max(reach[1]);
                    relative = relative.max(error / size);
                }
            }
        }
        Accumulated { at_bounds, relative, cancelled: f64::min(totals[0], totals[1]) }
    }

    /// Where the row's sum is `side`, the sizes of its terms add up to at most |side| and twice what cancels.
    fn at(&self, side: f64) -> f64 {
        self.at_bounds.min(self.relative * (side.abs() + 2.0 * self.cancelled))
    }
}
