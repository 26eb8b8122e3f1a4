//! Following the edits of a program. These need every column, so none may have been dropped.

use super::{BODY, COSTS, NO_COLUMN, Nonbasic, Tableau, WIDTHS};
use crate::engine::lines::Lines;
use crate::engine::tuning::{BACK_OFF, DOUBTFUL_PIVOT};
use crate::engine::{Basis, Kernel, Lp, Row, Status};
use crate::on_kernel;

impl Tableau {
    /// The row in which `variable` is basic.
    pub(crate) fn row_of(&self, variable: usize) -> Option<usize> {
        self.basics.iter().position(|basic| basic.variable as usize == variable)
    }

    /// Brings every bound into line with `lp`.
    pub(crate) fn take_bounds(&mut self, lp: &Lp) {
        for basic in &mut self.basics {
            (basic.lower, basic.upper) = lp.bounds(basic.variable as usize);
        }
        for j in 0..self.columns() {
            let (lower, upper) = lp.bounds(self.nonbasic(j));
            if (lower, upper) != self.nonbasic_bounds(j) {
                self.set_nonbasic_bounds(j, lower, upper);
            }
        }
    }

    pub(crate) fn add_stored_row(&mut self, kernel: Kernel, row: &Row) {
        let mut dense = std::mem::take(&mut self.work.point);
        if row.indices.is_some() {
            dense.clear();
            dense.resize(self.structurals, 0.0);
            row.for_each(|j, a| dense[j] = a);
        }
        let coefficients = if row.indices.is_some() { &dense } else { &row.values };
        on_kernel!(kernel, _ => self.add_row(coefficients, row.bounds.0, row.bounds.1));
        self.work.point = dense;
    }

    /// Adds a nonbasic structural variable with these `(row, coefficient)` terms.
    ///
    /// Displacing it moves the rows' activities. A basic one simply moves, and a nonbasic one is moved back through
    /// its own column.
    pub(crate) fn add_column(&mut self, cost: f64, (lower, upper): (f64, f64), terms: &[(usize, f64)]) {
        let (n, q) = (self.structurals, self.columns());
        let downward = Status::nearest_zero(lower, upper) == Status::AtUpper;
        let slot = Nonbasic { lower, upper, variable: n as u32, downward };
        let (mut moves, mut direct) = (Vec::new(), vec![0.0; self.rows()]);
        for &(i, a) in terms {
            match self.row_columns[i] {
                NO_COLUMN => direct[i] += a,
                j => moves.push((j as usize, self.direction(j as usize) * a)),
            }
        }
        self.renumber(n, 1);
        self.structurals += 1;
        self.nonbasics.push(slot);
        self.has_free |= slot.is_free();
        if self.lines() > self.stride {
            self.widen();
        }
        self.numbers_mut(WIDTHS)[q] = upper - lower;
        for row in COSTS..BODY + self.rows() {
            let own = match row.checked_sub(BODY) {
                None => cost,
                Some(r) => self.basic(r).checked_sub(n + 1).map_or(0.0, |i| direct[i]),
            };
            let entries = self.numbers_mut(row);
            entries[q] = -slot.direction() * moves.iter().fold(own, |sum, &(j, s)| sum + entries[j] * s);
        }
        self.shift_column(q, slot.direction() * slot.at(), 1.0);
        self.basics.iter_mut().for_each(|basic| basic.norm = 0.0);
    }

    /// Makes the rows a quarter longer, so that adding columns takes amortised constant copying.
    fn widen(&mut self) {
        let (height, stride) = (BODY + self.rows(), (self.lines() + self.stride / 4) | 1);
        let mut cells = Lines::zeros(height * stride);
        for (new, old) in cells.chunks_exact_mut(stride).zip(self.cells.chunks_exact(self.stride)) {
            new[..old.len()].copy_from_slice(old);
        }
        (self.cells, self.stride) = (cells, stride);
    }

    /// Removes row `i` of the program, after making its activity basic.
    pub(crate) fn remove_row(&mut self, kernel: Kernel, i: usize) {
        let variable = self.structurals + i;
        let r = self.row_of(variable).unwrap_or_else(|| {
            let q = self.row_columns[i] as usize;
            let (r, to_upper) = self.row_to_give_way(q);
            self.exchange(kernel, r, q, to_upper);
            r
        });
        let (last, stride) = (BODY + self.rows() - 1, self.stride);
        self.cells.copy_within(last * stride..(last + 1) * stride, (BODY + r) * stride);
        self.basics.swap_remove(r);
        self.row_columns.remove(i);
        self.renumber(variable, -1);
    }

    /// Among the rows with a sound pivot in column `q`, the first to reach a bound as the column moves uphill.
    fn row_to_give_way(&self, q: usize) -> (usize, bool) {
        let uphill = if self.costs()[q] > 0.0 { -1.0 } else { 1.0 };
        let rate = |r: usize| -uphill * self.row(r)[q];
        let largest = (0..self.rows()).fold(0.0, |largest, r| rate(r).abs().max(largest));
        let steps = (0..self.rows()).filter(|&r| rate(r).abs() >= BACK_OFF * largest).map(|r| {
            let basic = &self.basics[r];
            (r, ((if rate(r) > 0.0 { basic.upper } else { basic.lower }) - basic.value) / rate(r))
        });
        let r = steps.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |step| step.0);
        let side = if rate(r) > 0.0 { Status::AtUpper } else { Status::AtLower };
        (r, side.within(self.basics[r].lower, self.basics[r].upper) == Status::AtUpper)
    }

    /// Goes to `basis` by one pivot for each variable that differs. Returns `false`, at some other basis, if a pivot
    /// is too small or they are too many to make without a look at the stop callback.
    pub(crate) fn move_to(&mut self, kernel: Kernel, basis: &Basis) -> bool {
        let wanted = |variable: usize| basis.status(variable);
        let entering: Vec<_> = (0..self.columns()).filter(|&j| wanted(self.nonbasic(j)) == Status::Basic).collect();
        let mut leaving: Vec<_> = (0..self.rows()).filter(|&r| wanted(self.basic(r)) != Status::Basic).collect();
        if entering.len() != leaving.len() || entering.len() > self.pivots_per_poll() {
            return false;
        }
        for q in entering {
            let size = |k: usize| self.row(leaving[k])[q].abs();
            let best = (0..leaving.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
            let Some(k) = best.filter(|&k| size(k) > DOUBTFUL_PIVOT) else { return false };
            let r = leaving.swap_remove(k);
            let (lower, upper) = self.basic_bounds(r);
            self.exchange(kernel, r, q, wanted(self.basic(r)).within(lower, upper) == Status::AtUpper);
        }
        for j in 0..self.columns() {
            if self.widths()[j].is_finite() && self.at_upper(j) != (wanted(self.nonbasic(j)) == Status::AtUpper) {
                self.flip(j);
            }
        }
        true
    }

    /// A pivot outside the simplex method, where even a free variable may leave.
    fn exchange(&mut self, kernel: Kernel, r: usize, q: usize, to_upper: bool) {
        on_kernel!(kernel, simd => self.pivot(simd, r, q, to_upper));
        self.has_free |= self.nonbasics[q].is_free();
    }

    /// Adds `change` to the number of every variable from `first` on.
    fn renumber(&mut self, first: usize, change: i32) {
        let shift = |variable: &mut u32| {
            if *variable as usize >= first {
                *variable = variable.wrapping_add_signed(change);
            }
        };
        self.basics.iter_mut().for_each(|basic| shift(&mut basic.variable));
        for &j in self.row_columns.iter().filter(|&&j| j != NO_COLUMN) {
            shift(&mut self.nonbasics[j as usize].variable);
        }
    }
}
