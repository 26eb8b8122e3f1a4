//! Measuring rounding error against the program's own data, and taking it out of the values and costs.
//!
//! The columns of the rows' activities hold the inverse of the basis, so a step of iterative refinement needs no
//! factorisation. It converges from any start, and so also removes a perturbation or applies new costs.

use fearless_simd::{Simd, dispatch};

use super::{BODY, COSTS, NO_COLUMN, SCRATCH, Tableau};
use crate::engine::lines::{LANES, add_multiple, dot, flat_mut, jitter};
use crate::engine::{Kernel, Lp};

impl Tableau {
    /// One step of refinement on the values and the costs. Returns the largest residual found, relative to them.
    pub(crate) fn refine(&mut self, kernel: Kernel, lp: &Lp) -> f64 {
        dispatch!(kernel.level(), simd => self.refine_values(simd, lp).max(self.refine_costs(simd, lp)))
    }

    /// Prices the columns by the costs of `lp`, which may be nothing like those that the tableau had.
    pub(crate) fn take_costs(&mut self, kernel: Kernel, lp: &Lp) {
        let mut g = std::mem::take(&mut self.work.point);
        g.clear();
        g.extend_from_slice(&lp.costs);
        g.resize(lp.variables() + lp.rows(), 0.0);
        dispatch!(kernel.level(), simd => self.price(simd, &g));
        let nonbasic = self.nonbasics.iter().map(|slot| g[slot.variable as usize] * slot.at());
        self.objective = nonbasic.chain(self.basics.iter().map(|slot| g[slot.variable as usize] * slot.value)).sum();
        self.work.point = g;
    }

    #[inline(always)]
    fn refine_values<S: Simd>(&mut self, simd: S, lp: &Lp) -> f64 {
        let n = self.structurals;
        let mut x = std::mem::take(&mut self.work.point);
        x.resize(n + lp.rows(), 0.0);
        self.point(&mut x);
        let (structural, residuals) = x.split_at_mut(n);
        let mut moves = Vec::new();
        let mut worst = 0f64;
        for ((row, residual), &j) in lp.rows.iter().zip(&mut *residuals).zip(&self.row_columns) {
            *residual = row.dot(simd, structural) - *residual;
            worst = worst.max(residual.abs());
            if j != NO_COLUMN && *residual != 0.0 {
                moves.push((j as usize, self.nonbasics[j as usize].direction() * *residual));
            }
        }
        let spread = moves.len() * LANES > self.columns();
        if spread {
            let scratch = self.numbers_mut(SCRATCH);
            scratch.fill(0.0);
            moves.iter().for_each(|&(j, s)| scratch[j] = s);
        }
        let mut largest = 1f64;
        for r in 0..self.rows() {
            let row = self.row(r);
            let change = if spread {
                dot(simd, row, self.numbers(SCRATCH))
            } else {
                moves.iter().map(|&(j, s)| row[j] * s).sum()
            };
            let basic = &mut self.basics[r];
            basic.value += change;
            match (basic.variable as usize).checked_sub(n) {
                Some(i) => basic.value += residuals[i],
                None => structural[basic.variable as usize] = basic.value,
            }
            largest = largest.max(basic.value.abs());
        }
        self.objective = dot(simd, &lp.costs, structural);
        self.work.point = x;
        worst / largest
    }

    /// With `g = c - y A`, the objective is `y.activities + g.x` for any `y`. The basic part of `g` is the residual.
    #[inline(always)]
    fn refine_costs<S: Simd>(&mut self, simd: S, lp: &Lp) -> f64 {
        let n = self.structurals;
        let mut g = std::mem::take(&mut self.work.point);
        g.clear();
        g.extend_from_slice(&lp.costs);
        g.extend(self.row_columns.iter().map(|&j| match j {
            NO_COLUMN => 0.0,
            j => -self.nonbasics[j as usize].direction() * self.costs()[j as usize],
        }));
        let (reduced, y) = g.split_at_mut(n);
        lp.subtract_rows(simd, y, reduced);
        let largest = y.iter().fold(1f64, |largest, y| largest.max(y.abs()));
        let worst = self.price(simd, &g);
        self.work.point = g;
        worst / largest
    }

    /// Writes the reduced costs of the objective `g` over variables and activities. Returns its largest basic part.
    #[inline(always)]
    fn price<S: Simd>(&mut self, simd: S, g: &[f64]) -> f64 {
        let (step, columns) = (self.stride * LANES, self.columns());
        let (costs, body) = flat_mut(&mut self.cells).split_at_mut(BODY * step);
        let costs = &mut costs[COSTS * step..][..columns];
        for (d, slot) in costs.iter_mut().zip(&self.nonbasics) {
            *d = -slot.direction() * g[slot.variable as usize];
        }
        let mut worst = 0f64;
        for (r, basic) in self.basics.iter().enumerate() {
            let residual = g[basic.variable as usize];
            if residual != 0.0 {
                add_multiple(simd, costs, residual, &body[r * step..]);
                worst = worst.max(residual.abs());
            }
        }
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
        dispatch!(kernel.level(), simd => {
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
