//! Row multipliers, from which a caller proves a bound.

use super::Cutoff;
use crate::engine::tableau::Tableau;

impl Tableau {
    /// Writes the current basis's multiplier of each row. Its sign never points at an infinite bound.
    #[inline(always)]
    pub fn duals(&self, y: &mut [f64]) {
        self.multipliers(1.0, self.costs(), 0.0, y);
    }

    /// Writes multipliers whose bound `U(y)` is under the cutoff, or the Farkas ray if that was minus infinity.
    #[inline(always)]
    pub fn cutoff_duals(&self, proof: Cutoff, y: &mut [f64]) {
        if proof.step == 0.0 {
            return self.duals(y);
        }
        let (weight, step) = if proof.is_farkas() { (0.0, proof.step.signum()) } else { (1.0, proof.step) };
        self.multipliers(weight, self.row(proof.row), step, y);
        if let Some(i) = self.basic(proof.row).checked_sub(self.structurals) {
            y[i] = step;
        }
    }

    /// The multipliers that the reduced costs `weight * costs - step * row` stand for.
    #[inline(always)]
    fn multipliers(&self, weight: f64, row: &[f64], step: f64, y: &mut [f64]) {
        let costs = self.costs();
        for (y, &j) in y.iter_mut().zip(&self.row_columns) {
            let j = j as usize;
            *y = self.nonbasics.get(j).map_or(0.0, |slot| {
                let y = slot.direction() * (step * row[j] - weight * costs[j]);
                if (if y > 0.0 { slot.upper } else { slot.lower }).is_finite() { y } else { 0.0 }
            });
        }
    }
}
