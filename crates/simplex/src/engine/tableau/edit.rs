//! Copies, and edits that keep the basis.

use super::{BODY, Basic, COSTS, NO_COLUMN, Tableau, WIDTHS};
use crate::engine::lines::{LANES, flat_mut};

impl Tableau {
    /// Becomes a copy of `other` with no room between rows, in the memory that it already has.
    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        let (lines, height) = (other.lines(), BODY + other.rows());
        self.stride = lines;
        self.reserve_rows(other.rows());
        if other.stride == lines {
            self.cells[lines..height * lines].copy_from_slice(&other.cells[lines..height * lines]);
        } else {
            for row in WIDTHS..height {
                self.cells[row * lines..][..lines].copy_from_slice(other.vectors(row));
            }
        }
        self.basics.clone_from(&other.basics);
        self.nonbasics.clone_from(&other.nonbasics);
        self.row_columns.clone_from(&other.row_columns);
        (self.structurals, self.objective) = (other.structurals, other.objective);
        (self.has_free, self.leeway) = (other.has_free, other.leeway);
    }

    /// Leaves column `j`'s variable where it sits for good. The last column moves into `j`.
    ///
    /// The multiplier of a row is read from its activity's column, so it is reported as 0 once that is dropped.
    #[inline(always)]
    pub fn drop_column(&mut self, j: usize) {
        let last = self.columns() - 1;
        self.note_column(self.nonbasics[last].variable, j as u32);
        let dropped = self.nonbasics.swap_remove(j);
        self.note_column(dropped.variable, NO_COLUMN);
        let (step, height) = (self.stride * LANES, BODY + self.rows());
        let cells = flat_mut(&mut self.cells);
        for row in WIDTHS..height {
            let row = &mut cells[row * step..][..=last];
            row[j] = row[last];
            row[last] = 0.0;
        }
    }

    /// Changes the bounds of row `r`'s variable.
    #[inline(always)]
    pub fn set_basic_bounds(&mut self, r: usize, lower: f64, upper: f64) {
        (self.basics[r].lower, self.basics[r].upper) = (lower, upper);
    }

    /// Changes the bounds of column `j`'s variable, which stays on its side and moves with that bound.
    ///
    /// It changes side only if that bound becomes infinite, or if it was fixed and its cost calls for the other.
    #[inline(always)]
    pub fn set_nonbasic_bounds(&mut self, j: usize, lower: f64, upper: f64) {
        let old = self.nonbasics[j];
        let (near, far) = if old.downward { (upper, lower) } else { (lower, upper) };
        let released = old.lower == old.upper && lower < upper && self.costs()[j] < 0.0;
        let turn = far.is_finite() && (released || !near.is_finite());
        let slot = &mut self.nonbasics[j];
        (slot.lower, slot.upper, slot.downward) = (lower, upper, old.downward != turn);
        self.has_free |= slot.is_free();
        let distance = (slot.at() - old.at()) * old.direction();
        self.numbers_mut(WIDTHS)[j] = upper - lower;
        if turn || distance != 0.0 {
            self.shift_column(j, distance, if turn { -1.0 } else { 1.0 });
        }
    }

    /// Adds the row `lower <= coefficients.x <= upper` over the structural variables, as the last row and with its
    /// activity basic. A variable whose column was dropped counts as 0: move its term into the bounds.
    #[inline(always)]
    pub fn add_row(&mut self, coefficients: &[f64], lower: f64, upper: f64) {
        let coefficients = &coefficients[..coefficients.len().min(self.structurals)];
        let coefficient = |variable: u32| coefficients.get(variable as usize).copied().unwrap_or(0.0);
        let (r, step) = (self.rows(), self.stride * LANES);
        self.reserve_rows(r + 1);
        let (old, new) = flat_mut(&mut self.cells).split_at_mut((BODY + r) * step);
        let new = &mut new[..step];
        new.fill(0.0);
        let mut value = 0.0;
        for (entry, slot) in new.iter_mut().zip(&self.nonbasics) {
            *entry = -slot.direction() * coefficient(slot.variable);
            value += coefficient(slot.variable) * slot.at();
        }
        for (i, basic) in self.basics.iter().enumerate() {
            let a = coefficient(basic.variable);
            if a != 0.0 {
                value += a * basic.value;
                new.iter_mut().zip(&old[(BODY + i) * step..]).for_each(|(entry, t)| *entry += a * t);
            }
        }
        let variable = (self.structurals + self.row_columns.len()) as u32;
        self.basics.push(Basic { value, lower, upper, norm: 0.0, variable });
        self.row_columns.push(NO_COLUMN);
    }

    /// Moves column `j`'s variable to its other bound, which must be finite.
    #[inline(always)]
    pub fn flip(&mut self, j: usize) {
        self.nonbasics[j].downward ^= true;
        self.shift_column(j, self.widths()[j], -1.0);
    }

    /// Turns a free column to face the other way.
    pub(in crate::engine) fn turn(&mut self, j: usize) {
        self.nonbasics[j].downward ^= true;
        self.shift_column(j, 0.0, -1.0);
    }

    /// Displaces column `j` by `distance`, then multiplies it by `sign`.
    #[inline(always)]
    pub(in crate::engine) fn shift_column(&mut self, j: usize, distance: f64, sign: f64) {
        let step = self.stride * LANES;
        let cells = flat_mut(&mut self.cells);
        let mut at = COSTS * step + j;
        self.objective -= cells[at] * distance;
        cells[at] *= sign;
        for basic in &mut self.basics {
            at += step;
            basic.value -= cells[at] * distance;
            cells[at] *= sign;
        }
    }

    /// Records the column of `variable`, if it is a row's activity.
    #[inline(always)]
    pub(super) fn note_column(&mut self, variable: u32, column: u32) {
        if let Some(entry) = self.row_columns.get_mut((variable as usize).wrapping_sub(self.structurals)) {
            *entry = column;
        }
    }

    #[inline(always)]
    pub(in crate::engine) fn reserve_rows(&mut self, rows: usize) {
        let needed = (BODY + rows) * self.stride;
        if self.cells.len() < needed {
            self.cells.resize(needed);
        }
    }
}
