//! Measuring rounding error against the program's own data, and taking it out of the values and costs.
//!
//! The columns of the rows' activities hold the inverse of the basis, so a step of iterative refinement needs no
//! factorisation. It converges from any start, and so also removes a perturbation or applies new costs.

use super::{BODY, COSTS, NO_COLUMN, SCRATCH, Tableau};
use crate::engine::lines::{LANES, add_multiple, dot, flat_mut, jitter};
use crate::engine::{Kernel, Lp};
use crate::on_kernel;

impl Tableau {
    /// One step of refinement on the values and the costs. Returns the largest residual found, relative to them.
    pub(crate) fn refine(&mut self, kernel: Kernel, lp: &Lp) -> f64 {
        self.refine_values(kernel, lp).max(self.refine_row(kernel, lp, None))
    }

    /// One step on the values and the objective.
    pub(crate) fn refine_values(&mut self, kernel: Kernel, lp: &Lp) -> f64 {
        let mut x = std::mem::take(&mut self.work.point);
        x.resize(self.structurals + lp.rows(), 0.0);
        self.point(&mut x);
        let worst = self.correct(kernel, lp, &mut x);
        let mut largest = 1f64;
        for basic in &mut self.basics {
            basic.value = x[basic.variable as usize];
            largest = largest.max(basic.value.abs());
        }
        self.objective = on_kernel!(kernel, simd => dot(simd, &lp.costs, &x));
        self.work.point = x;
        worst / largest
    }

    /// One step on column `q`, after which an entry that was only noise is far smaller.
    pub(crate) fn refine_column(&mut self, kernel: Kernel, lp: &Lp, q: usize) {
        let mut x = vec![0.0; self.structurals + lp.rows()];
        x[self.nonbasic(q)] = -self.direction(q);
        (0..self.rows()).for_each(|r| x[self.basic(r)] = self.row(r)[q]);
        self.correct(kernel, lp, &mut x);
        for r in 0..self.rows() {
            self.numbers_mut(BODY + r)[q] = x[self.basic(r)];
        }
    }

    /// Corrects the basic part of `x`, over variables and activities, so that it satisfies the rows. Returns the
    /// largest residual. A basic activity takes up its row's residual, and a nonbasic one gives it back through its
    /// column.
    fn correct(&mut self, kernel: Kernel, lp: &Lp, x: &mut [f64]) -> f64 {
        let (mut moves, mut worst) = (Vec::with_capacity(self.rows().min(self.columns())), 0f64);
        on_kernel!(kernel, simd => {
            let (structural, activities) = x.split_at_mut(self.structurals);
            for ((row, activity), &j) in lp.rows.iter().zip(activities).zip(&self.row_columns) {
                let residual = row.dot(simd, structural) - *activity;
                worst = worst.max(residual.abs());
                if j == NO_COLUMN {
                    *activity += residual;
                } else if residual != 0.0 {
                    moves.push((j as usize, self.direction(j as usize) * residual));
                }
            }
            if moves.len() * LANES > self.columns() {
                let scratch = self.numbers_mut(SCRATCH);
                scratch.fill(0.0);
                moves.iter().for_each(|&(j, s)| scratch[j] = s);
                for r in 0..self.rows() {
                    x[self.basic(r)] += dot(simd, self.row(r), self.numbers(SCRATCH));
                }
            } else {
                for r in 0..self.rows() {
                    let row = self.row(r);
                    x[self.basic(r)] += moves.iter().map(|&(j, s)| row[j] * s).sum::<f64>();
                }
            }
        });
        worst
    }

    /// One step on a row, or with `None` on the costs. A row holds the reduced costs of the objective that is its
    /// own variable. With `g = c - y A`, an objective is `y.activities + g.x` for any `y`, and the basic part of `g`
    /// is the residual.
    pub(crate) fn refine_row(&mut self, kernel: Kernel, lp: &Lp, r: Option<usize>) -> f64 {
        let (n, target) = (self.structurals, r.map_or(COSTS, |r| BODY + r));
        let mut g = std::mem::take(&mut self.work.point);
        g.clear();
        if r.is_none() {
            g.extend_from_slice(&lp.costs);
        }
        g.resize(n, 0.0);
        g.extend(self.row_columns.iter().map(|&j| match j {
            NO_COLUMN => 0.0,
            j => -self.direction(j as usize) * self.numbers(target)[j as usize],
        }));
        // An activity as the objective has the costs of its row, which a multiplier of -1 brings in.
        let own = r.map(|r| self.basic(r));
        if let Some(own) = own {
            g[own] = if own < n { 1.0 } else { -1.0 };
        }
        let (reduced, y) = g.split_at_mut(n);
        let largest = y.iter().fold(1f64, |largest, y| largest.max(y.abs()));
        on_kernel!(kernel, simd => lp.subtract_rows(simd, y, reduced));
        if let Some(own) = own.filter(|&own| own >= n) {
            g[own] = 0.0;
        }
        let worst = self.price(kernel, &g, target);
        self.work.point = g;
        worst / largest
    }

    /// Prices the columns by the costs of `lp`, which may be nothing like those that the tableau had.
    pub(crate) fn take_costs(&mut self, kernel: Kernel, lp: &Lp) {
        let mut g = std::mem::take(&mut self.work.point);
        g.clear();
        g.extend_from_slice(&lp.costs);
        g.resize(lp.variables() + lp.rows(), 0.0);
        self.price(kernel, &g, COSTS);
        let nonbasic = self.nonbasics.iter().map(|slot| g[slot.variable as usize] * slot.at());
        self.objective = nonbasic.chain(self.basics.iter().map(|slot| g[slot.variable as usize] * slot.value)).sum();
        self.work.point = g;
    }

    /// Writes into `target` the reduced costs of the objective `g` over variables and activities. Returns the largest
    /// basic part of `g`.
    fn price(&mut self, kernel: Kernel, g: &[f64], target: usize) -> f64 {
        let (step, columns) = (self.stride * LANES, self.columns());
        let (scratch, body) = flat_mut(&mut self.cells).split_at_mut(BODY * step);
        let (costs, mut worst) = (&mut scratch[..columns], 0f64);
        for (d, slot) in costs.iter_mut().zip(&self.nonbasics) {
            *d = -slot.direction() * g[slot.variable as usize];
        }
        on_kernel!(kernel, simd => {
            for (r, basic) in self.basics.iter().enumerate() {
                let residual = g[basic.variable as usize];
                if residual != 0.0 {
                    add_multiple(simd, costs, residual, &body[r * step..]);
                    worst = worst.max(residual.abs());
                }
            }
        });
        flat_mut(&mut self.cells).copy_within(..columns, target * step);
        worst
    }

    /// The error in the entries: how far a random displacement, carried through the tableau, is from satisfying the
    /// rows of `lp`, relative to its size. Infinite if an entry is not a number.
    pub(crate) fn error(&mut self, kernel: Kernel, lp: &Lp) -> f64 {
        self.checked = self.pivots;
        let mut change = std::mem::take(&mut self.work.point);
        change.resize(self.structurals + lp.rows(), 0.0);
        for ((s, slot), seed) in flat_mut(&mut self.cells).iter_mut().zip(&self.nonbasics).zip(self.pivots..) {
            *s = jitter(seed) - 1.5;
            change[slot.variable as usize] = slot.direction() * *s;
        }
        let (mut largest, mut worst, mut total) = (1f64, 0f64, 0.0);
        on_kernel!(kernel, simd => {
            for r in 0..self.rows() {
                change[self.basic(r)] = -dot(simd, self.row(r), self.numbers(SCRATCH));
                largest = largest.max(change[self.basic(r)].abs());
            }
            for (row, activity) in lp.rows.iter().zip(&change[self.structurals..]) {
                let residual = (row.dot(simd, &change) - activity).abs();
                (worst, total) = (worst.max(residual), total + residual);
            }
        });
        self.work.point = change;
        if total.is_finite() { worst / largest } else { f64::INFINITY }
    }
}
