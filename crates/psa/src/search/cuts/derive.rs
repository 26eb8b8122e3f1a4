//! From what floats have chosen to a cut that is valid whatever they chose.

use psa_model::Number;

use super::cut::Cut;
use super::inequality::Inequality;
use super::recipe::{Recipe, Rule};
use super::space::{Form, Space};
use super::{cover, rounding};

/// A multiplier may be replaced by a fraction that changes its row's terms by this much, where the divisor is 1.
const CLOSE: f64 = 1e-11;
/// The largest common denominator of such fractions. Beyond it the multipliers are rounded to a binary grid, on which
/// the terms keep so many bits.
const LARGEST_DENOMINATOR: f64 = 1e9;
const GRID_BITS: f64 = 33.0;

/// The least q for which `q value` is within `q error` of an integer, by continued fractions.
fn denominator(value: f64, error: f64) -> Option<f64> {
    let (mut rest, mut before, mut q) = (value, 0.0, 1.0);
    while (q * value - (q * value).round()).abs() > q * error {
        rest = 1.0 / (rest - rest.floor());
        (before, q) = (q, rest.floor() * q + before);
        (q <= LARGEST_DENOMINATOR).then_some(())?;
    }
    Some(q)
}

impl Recipe {
    /// A factor that makes the multipliers whole. If they are simple fractions, it is their denominator, so that what
    /// should cancel does.
    fn scale(&self, space: &Space) -> f64 {
        let size = |row: usize| space.activity(row).length;
        let common = self.multipliers.iter().try_fold(1.0, |common, &(row, y)| {
            let error = CLOSE * (1.0 / size(row)).max(y.abs());
            Some(common * denominator(y * common, error * common)?).filter(|&common| common <= LARGEST_DENOMINATOR)
        });
        let largest = || self.multipliers.iter().map(|&(row, _)| size(row)).fold(1.0, f64::max);
        common.unwrap_or_else(|| (GRID_BITS + largest().log2().ceil()).exp2())
    }

    /// `None` if in exact arithmetic it cuts nothing off.
    pub fn cut(&self, space: &Space, form: &mut Form) -> Option<Cut> {
        let scale = self.scale(space);
        form.clear();
        for &(row, y) in &self.multipliers {
            form.add_row(space.program, row, &Number::from_f64_exact((y * scale).round())?);
        }
        let mut base = Inequality::new(space, form)?;
        let rule = match &self.rule {
            Rule::Cover => cover::lift(space, base)?,
            Rule::Round { complements } => {
                for place in 0..base.terms.len() {
                    if complements.contains(&base.terms[place].axis) {
                        base.complement(space, place)?;
                    }
                }
                rounding::rounded(base, &Number::from_f64_exact(scale)?)
            }
        };
        Cut::new(space, &rule, form)
    }
}
