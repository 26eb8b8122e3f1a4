//! Building a tableau afresh from a basis.

use fearless_simd::Simd;
use nalgebra::{DMatrix, DVector};

use super::{BODY, Basic, COSTS, NO_COLUMN, Nonbasic, Tableau, WIDTHS};
use crate::basis::{Basis, Status};
use crate::engine::lines::{LANES, add_multiple, flat_mut};
use crate::engine::tuning::{
    CELLS_PER_POLL, DENSE_BLOCK, FRESH_CELLS_PER_POLL, LARGEST_BLOCK, REBUILD_THRESHOLD, SINGULAR,
};
use crate::engine::{Kernel, Lp};
use crate::on_kernel;

impl Tableau {
    /// The tableau of `basis`, repaired if it is singular, or `None` if `stop` said so. It need not be feasible.
    pub fn from_basis(kernel: Kernel, lp: &Lp, basis: &Basis, stop: &dyn Fn() -> bool) -> Option<Self> {
        let mut tableau = Self::default();
        tableau.rebuild(kernel, lp, Some(basis), stop).then_some(tableau)
    }

    /// Becomes the tableau of `basis`, or of the rows' activities. If stopped it is empty or that of another basis, and
    /// returns `false`.
    pub(crate) fn rebuild(&mut self, kernel: Kernel, lp: &Lp, basis: Option<&Basis>, stop: &dyn Fn() -> bool) -> bool {
        if !self.load(lp, basis.map_or(&[], |basis| &basis.variables), stop) {
            *self = Self { pivots: self.pivots, ..Self::default() };
            return false;
        }
        let pivots = self.pivots;
        let finished = on_kernel!(kernel, simd => {
            for (basic, row) in self.basics.iter_mut().zip(&lp.rows) {
                basic.value = row.dot(simd, &self.work.point);
            }
            basis.is_none_or(#[inline(always)] |basis| self.enter_basis(simd, basis, stop))
        });
        self.pivots = pivots;
        self.has_free = self.nonbasics.iter().any(Nonbasic::is_free);
        if basis.is_some() && self.matches(lp) {
            self.refine(kernel, lp);
        }
        finished
    }

    /// Fills in all but the rows' values for the basis of the rows' activities, and leaves the point in `work`.
    /// Returns `false` if stopped.
    fn load(&mut self, lp: &Lp, sides: &[Status], stop: &dyn Fn() -> bool) -> bool {
        self.structurals = lp.variables();
        self.nonbasics.clear();
        self.nonbasics.extend(lp.bounds.iter().enumerate().map(|(j, &(lower, upper))| {
            let side = match sides.get(j) {
                None | Some(Status::Basic) => Status::nearest_zero(lower, upper),
                Some(side) => side.within(lower, upper),
            };
            Nonbasic { lower, upper, variable: j as u32, downward: side == Status::AtUpper }
        }));
        self.basics.clear();
        self.basics.extend(lp.rows.iter().zip(lp.variables() as u32..).map(|(row, variable)| {
            let (lower, upper) = row.bounds;
            Basic { value: 0.0, lower, upper, norm: 0.0, variable }
        }));
        self.row_columns = vec![NO_COLUMN; lp.rows()];
        // An odd stride spreads a column over all the sets of the cache.
        self.stride = self.lines() | 1;
        self.cells.clear();
        self.cells.reserve((BODY + lp.rows()) * self.stride);
        self.cells.resize(BODY * self.stride);
        let (step, cells) = (self.stride * LANES, flat_mut(&mut self.cells));
        self.work.point.clear();
        self.objective = 0.0;
        for (j, slot) in self.nonbasics.iter().enumerate() {
            cells[WIDTHS * step + j] = slot.upper - slot.lower;
            cells[j] = -slot.direction();
            cells[COSTS * step + j] = -slot.direction() * lp.costs[j];
            self.work.point.push(slot.at());
            self.objective += lp.costs[j] * slot.at();
        }
        let interval = (FRESH_CELLS_PER_POLL / step).max(1);
        for (i, row) in lp.rows.iter().enumerate() {
            if (i + 1) % interval == 0 && stop() {
                return false;
            }
            self.reserve_rows(i + 1);
            let (signs, target) = flat_mut(&mut self.cells).split_at_mut((BODY + i) * step);
            match row.indices {
                None => target.iter_mut().zip(&row.values).zip(signs).for_each(|((t, a), sign)| *t = *sign * a),
                Some(_) => row.for_each(|j, a| target[j] = signs[j] * a),
            }
        }
        true
    }

    #[inline(always)]
    fn enter_basis<S: Simd>(&mut self, simd: S, basis: &Basis, stop: &dyn Fn() -> bool) -> bool {
        let is_basic = |statuses: &[Status], k: usize| statuses.get(k).map(|&status| status == Status::Basic);
        let mut columns: Vec<_> =
            (0..self.columns()).filter(|&j| is_basic(&basis.variables, j) == Some(true)).collect();
        let mut rows: Vec<_> = (0..self.rows()).filter(|&i| is_basic(&basis.rows, i) == Some(false)).collect();
        let (mut row_counts, mut column_counts) = (vec![0; self.rows()], vec![0; self.columns()]);
        for &i in &rows {
            let row = self.row(i);
            for &j in columns.iter().filter(|&&j| row[j] != 0.0) {
                row_counts[i] += 1;
                column_counts[j] += 1;
            }
        }
        let size = rows.len();
        let dense = row_counts.iter().sum::<usize>() as f64 > DENSE_BLOCK * (size * size) as f64;
        if dense
            && size == columns.len()
            && size <= LARGEST_BLOCK
            && let Some(finished) = self.enter_block(simd, &rows, &columns, basis, stop)
        {
            return finished;
        }
        columns.sort_by_key(|&j| column_counts[j]);
        let interval = self.pivots_per_poll();
        let mut sizes = Vec::new();
        for (count, &q) in columns.iter().enumerate() {
            if count % interval == 0 && stop() {
                return false;
            }
            sizes.clear();
            sizes.extend(rows.iter().map(|&i| self.row(i)[q].abs()));
            let largest = sizes.iter().copied().fold(0.0, f64::max);
            let stable = (0..rows.len()).filter(|&k| sizes[k] >= REBUILD_THRESHOLD * largest && largest > SINGULAR);
            if let Some(k) = stable.min_by_key(|&k| row_counts[rows[k]]) {
                let r = rows.swap_remove(k);
                self.pivot(simd, r, q, self.leaves_upward(r, basis));
            }
        }
        true
    }

    fn leaves_upward(&self, r: usize, basis: &Basis) -> bool {
        basis.rows[r].within(self.basics[r].lower, self.basics[r].upper) == Status::AtUpper
    }

    /// All the pivots at once, through the LU factors of the block `K` where `rows` and `columns` meet: those rows
    /// are multiplied by the inverse of `K`, then cleared from the others. `None`, with no change, if `K` is singular.
    /// Values and costs are left for [`refine`](Self::refine).
    #[inline(always)]
    fn enter_block<S: Simd>(
        &mut self,
        simd: S,
        rows: &[usize],
        columns: &[usize],
        basis: &Basis,
        stop: &dyn Fn() -> bool,
    ) -> Option<bool> {
        let size = rows.len();
        let lu = DMatrix::from_fn(size, size, |i, j| self.row(rows[i])[columns[j]]).lu();
        let factors = lu.lu_internal();
        if !factors.diagonal().iter().all(|pivot| pivot.abs() > SINGULAR) {
            return None;
        }
        let mut order = DVector::from_column_slice(rows);
        lu.p().permute_rows(&mut order);
        // The work is done on a copy of the rows, so that a stop leaves a valid tableau.
        let width = self.columns();
        let mut solved = Vec::with_capacity(size * width);
        for (k, &r) in order.iter().enumerate() {
            solved.extend_from_slice(self.row(r));
            columns.iter().for_each(|&j| solved[k * width + j] = 0.0);
            solved[k * width + columns[k]] = if self.leaves_upward(r, basis) { -1.0 } else { 1.0 };
        }
        let interval = self.pivots_per_poll();
        for (k, forward) in (0..size).map(|k| (k, true)).chain((0..size).rev().map(|k| (k, false))) {
            if k % interval == 0 && stop() {
                return Some(false);
            }
            let (before, rest) = solved.split_at_mut(k * width);
            let (row, after) = rest.split_at_mut(width);
            let (others, first) = if forward { (before, 0) } else { (after, k + 1) };
            for (other, l) in others.chunks_exact(width).zip(first..) {
                add_multiple(simd, row, -factors[(k, l)], other);
            }
            if !forward {
                row.iter_mut().for_each(|t| *t /= factors[(k, k)]);
            }
        }
        for (count, i) in (0..self.rows()).filter(|i| rows.binary_search(i).is_err()).enumerate() {
            if count % interval == 0 && stop() {
                // The rows done so far belong to the new basis and the rest to the old.
                *self = Self { pivots: self.pivots, ..Self::default() };
                return Some(false);
            }
            let row = self.numbers_mut(BODY + i);
            let entries: Vec<f64> = columns.iter().map(|&j| std::mem::take(&mut row[j])).collect();
            for (f, p) in entries.into_iter().zip(solved.chunks_exact(width)) {
                add_multiple(simd, row, -f, p);
            }
        }
        for ((&r, &q), p) in order.iter().zip(columns).zip(solved.chunks_exact(width)) {
            let direction = self.nonbasics[q].direction();
            self.numbers_mut(BODY + r).iter_mut().zip(p).for_each(|(t, p)| *t = direction * p);
            let Basic { lower, upper, variable, .. } = self.basics[r];
            self.end_pivot(r, q, 0.0, Nonbasic { lower, upper, variable, downward: self.leaves_upward(r, basis) });
        }
        self.numbers_mut(COSTS).fill(0.0);
        Some(true)
    }

    /// Whether this is a tableau of `lp`, as it is unless a rebuild was stopped halfway.
    pub(crate) fn matches(&self, lp: &Lp) -> bool {
        self.stride > 0 && self.structurals == lp.variables() && self.rows() == lp.rows()
    }

    pub(in crate::engine) fn pivots_per_poll(&self) -> usize {
        (CELLS_PER_POLL / (1 + self.rows() * self.columns())).max(1)
    }
}
