//! Checking a verdict against the program's own data, which rounding in the tableau cannot have touched.

use fearless_simd::dispatch;

use crate::engine::tuning::SUM_NOISE;
use crate::engine::{Kernel, Lp, Tableau};

impl Lp {
    /// `U(y)` with the costs times `weight`, plus its rounding noise.
    ///
    /// A reduced cost within `noise` of zero may point at an infinite bound.
    pub(super) fn bound(&self, kernel: Kernel, y: &[f64], weight: f64, noise: f64) -> f64 {
        let mut reduced: Vec<f64> = self.costs.iter().map(|c| weight * c).collect();
        dispatch!(kernel.level(), simd => self.subtract_rows(simd, y, &mut reduced));
        let most = |(&g, (lower, upper)): (&f64, (f64, f64))| {
            let bound = if g > 0.0 { upper } else { lower };
            if bound.is_infinite() && g.abs() <= noise { 0.0 } else { g * bound + SUM_NOISE * (g * bound).abs() }
        };
        let rows = y.iter().zip(self.rows.iter().map(|row| row.bounds));
        rows.chain(reduced.iter().zip(self.bounds.iter().copied())).map(most).sum()
    }
}

impl Tableau {
    /// The change in the structural variables per unit of column `q`, less entries too small to have blocked it.
    pub(super) fn ray(&self, q: usize) -> Vec<f64> {
        let mut ray = vec![0.0; self.structurals + self.rows()];
        ray[self.nonbasic(q)] = self.nonbasics[q].direction();
        for (r, basic) in self.basics.iter().enumerate() {
            let change = -self.row(r)[q];
            if (if change > 0.0 { basic.upper } else { basic.lower }).is_infinite() {
                ray[basic.variable as usize] = change;
            }
        }
        ray.truncate(self.structurals);
        ray
    }
}
