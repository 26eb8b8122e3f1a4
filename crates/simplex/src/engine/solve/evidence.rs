//! Checking a verdict against the program's own data, which rounding in the tableau cannot have touched.

use crate::engine::tuning::{LOOSEST_TOLERANCE, SUM_NOISE, TOLERANCE, WIDEST_FLIP};
use crate::engine::{Kernel, Lp, Tableau};
use crate::on_kernel;

/// `weight c - y A`.
fn reduced_costs(kernel: Kernel, lp: &Lp, y: &[f64], weight: f64) -> Vec<f64> {
    let mut reduced: Vec<f64> = lp.costs.iter().map(|c| weight * c).collect();
    on_kernel!(kernel, simd => lp.subtract_rows(simd, y, &mut reduced));
    reduced
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(1.0, |largest, value| value.abs().max(largest))
}

impl Tableau {
    /// `U(y)` with the costs times `weight`, plus its rounding noise.
    ///
    /// A reduced cost that is only noise may point at a far or infinite bound, and then counts at twice the
    /// variable's present size.
    pub(super) fn bound(&self, kernel: Kernel, lp: &Lp, y: &[f64], weight: f64) -> f64 {
        let (noise, mut x) = (TOLERANCE * largest(y), vec![0.0; lp.variables() + lp.rows()]);
        self.point(&mut x);
        let prices = reduced_costs(kernel, lp, y, weight).into_iter().chain(y.iter().copied());
        let most = |(number, g): (usize, f64)| {
            let (lower, upper) = lp.bounds(number);
            let bound = if g > 0.0 { upper } else { lower };
            let far = g.abs() <= noise && bound.abs() > WIDEST_FLIP;
            if far { 2.0 * (g * x[number]).abs() } else { g * bound + SUM_NOISE * (g * bound).abs() }
        };
        prices.enumerate().map(most).sum()
    }

    /// Whether the duals mean anything. At a nearly singular basis they are so large that rounding swamps the
    /// reduced costs, which shows as an objective that the basic variables' reduced costs would visibly change.
    pub(super) fn prices_hold(&self, kernel: Kernel, lp: &Lp) -> bool {
        let mut y = vec![0.0; lp.rows()];
        self.duals(&mut y);
        if SUM_NOISE * largest(&y) <= LOOSEST_TOLERANCE {
            return self.objective.is_finite();
        }
        let (reduced, mut x) = (reduced_costs(kernel, lp, &y, 1.0), vec![0.0; lp.variables()]);
        self.point(&mut x);
        let basic = (0..self.rows()).map(|r| self.basic(r)).filter(|&j| j < lp.variables());
        let doubt: f64 = basic.map(|j| (reduced[j] * x[j]).abs()).sum();
        doubt <= LOOSEST_TOLERANCE * lp.costs.iter().zip(&x).fold(1.0, |size, (c, x)| size + (c * x).abs())
    }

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
