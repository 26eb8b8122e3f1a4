//! The condensed tableau: its storage and what can be read from it.

mod edit;
mod pivot;
mod rebuild;
mod refine;
mod reshape;

pub(crate) use pivot::{Norms, is_doubtful};

use super::lines::{LANES, Line, Lines, flat, flat_mut};
use super::tuning::{LOOSEST_TOLERANCE, TOLERANCE};
use crate::basis::{Basis, Status};

// The rows of `cells` that come before the body.
pub(super) const SCRATCH: usize = 0;
pub(super) const WIDTHS: usize = 1;
pub(super) const COSTS: usize = 2;
pub(super) const BODY: usize = 3;

/// In `row_columns`: the row's activity has no column.
pub(super) const NO_COLUMN: u32 = u32::MAX;

/// A simplex tableau that keeps only its nonbasic columns, and maximises.
///
/// Variables `0..n` are structural and `n + i` is the activity of row `i`. Column `j` is a displacement `s_j` in
/// `[0, width_j]` from the bound where its variable sits:
///
/// ```text
/// basic(r) = value(r) - sum_j row(r)[j] s_j          z = objective() - sum_j costs()[j] s_j
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tableau {
    /// Rows of `stride` lines each. Past the last column, the last line in use holds zeros.
    pub(super) cells: Lines,
    pub(super) stride: usize,
    pub(super) basics: Vec<Basic>,
    pub(super) nonbasics: Vec<Nonbasic>,
    /// The column of each row's activity.
    pub(super) row_columns: Vec<u32>,
    pub(super) structurals: usize,
    pub(super) objective: f64,
    /// No column is free unless this is set.
    pub(super) has_free: bool,
    /// What has been added to the tolerance.
    pub(super) leeway: f64,
    pub(super) pivots: u64,
    /// The count of pivots when the error was last measured.
    pub(super) checked: u64,
    pub(super) work: Work,
}

/// The variable of a row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Basic {
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    /// One plus the row's squared length, or 0 where that is not known.
    pub norm: f32,
    pub variable: u32,
}

/// The variable of a column.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nonbasic {
    pub lower: f64,
    pub upper: f64,
    pub variable: u32,
    /// The displacement lowers the variable. A free one sits at zero and may face either way.
    pub downward: bool,
}

/// Buffers that pivots reuse.
#[derive(Clone, Debug, Default)]
pub(super) struct Work {
    /// Columns that the dual step passes, and so flips.
    pub passed: Vec<u32>,
    /// Keys of breakpoints, with the slope that each takes away.
    pub breakpoints: Vec<(u64, f64)>,
    /// The lines of the pivot row that are not zero.
    pub nonzero_lines: Vec<u32>,
    /// One plus each column's squared length, during the primal simplex.
    pub column_norms: Lines,
    /// A number for each variable, during refinement.
    pub point: Vec<f64>,
}

impl Nonbasic {
    #[inline(always)]
    pub fn at(&self) -> f64 {
        let bound = if self.downward { self.upper } else { self.lower };
        if bound.is_finite() { bound } else { 0.0 }
    }

    /// The change in the variable per unit of displacement.
    #[inline(always)]
    pub fn direction(&self) -> f64 {
        if self.downward { -1.0 } else { 1.0 }
    }

    #[inline(always)]
    pub fn is_free(&self) -> bool {
        self.lower == f64::NEG_INFINITY && self.upper == f64::INFINITY
    }
}

impl Basic {
    /// The distance outside the bounds; negative inside them.
    #[inline(always)]
    pub fn violation(&self) -> f64 {
        let (below, above) = (self.lower - self.value, self.value - self.upper);
        if below > above { below } else { above }
    }
}

impl Tableau {
    /// The number of rows.
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.basics.len()
    }

    /// The number of nonbasic columns.
    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.nonbasics.len()
    }

    /// The objective at the current basis.
    #[inline(always)]
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The variable that is basic in row `r`.
    #[inline(always)]
    pub fn basic(&self, r: usize) -> usize {
        self.basics[r].variable as usize
    }

    /// The value of row `r`'s variable.
    #[inline(always)]
    pub fn value(&self, r: usize) -> f64 {
        self.basics[r].value
    }

    /// The bounds of row `r`'s variable.
    #[inline(always)]
    pub fn basic_bounds(&self, r: usize) -> (f64, f64) {
        (self.basics[r].lower, self.basics[r].upper)
    }

    /// The variable of column `j`.
    #[inline(always)]
    pub fn nonbasic(&self, j: usize) -> usize {
        self.nonbasics[j].variable as usize
    }

    /// The value of column `j`'s variable.
    #[inline(always)]
    pub fn at(&self, j: usize) -> f64 {
        self.nonbasics[j].at()
    }

    /// The bounds of column `j`'s variable.
    #[inline(always)]
    pub fn nonbasic_bounds(&self, j: usize) -> (f64, f64) {
        (self.nonbasics[j].lower, self.nonbasics[j].upper)
    }

    /// Whether column `j`'s variable sits at its upper bound, so that the displacement lowers it.
    #[inline(always)]
    pub fn at_upper(&self, j: usize) -> bool {
        self.nonbasics[j].downward
    }

    /// The change in column `j`'s variable per unit of displacement: 1 or -1.
    #[inline(always)]
    pub fn direction(&self, j: usize) -> f64 {
        self.nonbasics[j].direction()
    }

    /// The reduced costs. At an optimum none is under minus the tolerance, except in a column of width 0.
    #[inline(always)]
    pub fn costs(&self) -> &[f64] {
        self.numbers(COSTS)
    }

    /// Each column's upper bound less its lower bound.
    #[inline(always)]
    pub fn widths(&self) -> &[f64] {
        self.numbers(WIDTHS)
    }

    /// The entries of row `r`.
    #[inline(always)]
    pub fn row(&self, r: usize) -> &[f64] {
        self.numbers(BODY + r)
    }

    /// The pivots made on this value since it was built. [`copy_from`](Self::copy_from) leaves the count alone.
    #[inline(always)]
    pub fn pivots(&self) -> u64 {
        self.pivots
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        (BODY + self.rows()) * self.lines() * size_of::<Line>()
            + size_of_val(&self.basics[..])
            + size_of_val(&self.nonbasics[..])
            + size_of_val(&self.row_columns[..])
    }

    /// The current basis. A variable whose column was dropped is reported at its lower bound.
    pub fn basis(&self) -> Basis {
        let mut statuses = vec![Status::AtLower; self.structurals + self.row_columns.len()];
        for basic in &self.basics {
            statuses[basic.variable as usize] = Status::Basic;
        }
        for slot in &self.nonbasics {
            let side = if slot.downward { Status::AtUpper } else { Status::AtLower };
            statuses[slot.variable as usize] = side.within(slot.lower, slot.upper);
        }
        let rows = statuses.split_off(self.structurals);
        Basis { variables: statuses, rows }
    }

    /// Writes the value of every variable that the tableau holds and `x` has room for.
    #[inline]
    pub fn point(&self, x: &mut [f64]) {
        let nonbasic = self.nonbasics.iter().map(|slot| (slot.variable, slot.at()));
        nonbasic.chain(self.basics.iter().map(|slot| (slot.variable, slot.value))).for_each(|(variable, value)| {
            if let Some(entry) = x.get_mut(variable as usize) {
                *entry = value;
            }
        });
    }

    #[inline(always)]
    pub(crate) fn tolerance(&self) -> f64 {
        TOLERANCE + self.leeway
    }

    /// The tolerance on reduced costs. Scaling bounds their size, so unlike that on values it has a ceiling.
    #[inline(always)]
    pub(crate) fn cost_tolerance(&self) -> f64 {
        self.tolerance().min(LOOSEST_TOLERANCE)
    }

    /// The lines of a row that are in use.
    #[inline(always)]
    pub(super) fn lines(&self) -> usize {
        self.columns().div_ceil(LANES)
    }

    #[inline(always)]
    pub(super) fn numbers(&self, row: usize) -> &[f64] {
        &flat(&self.cells)[row * self.stride * LANES..][..self.nonbasics.len()]
    }

    #[inline(always)]
    pub(super) fn numbers_mut(&mut self, row: usize) -> &mut [f64] {
        &mut flat_mut(&mut self.cells)[row * self.stride * LANES..][..self.nonbasics.len()]
    }

    #[inline(always)]
    pub(super) fn vectors(&self, row: usize) -> &[Line] {
        &self.cells[row * self.stride..][..self.lines()]
    }
}
