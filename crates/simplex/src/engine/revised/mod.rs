//! The revised simplex, for sparse programs: its memory and the work of a pivot follow the non-zeros.
//!
//! It maximises over `A x - r = 0`, where `r` holds the rows' activities. Variable `n + i` is the activity of row `i`.
//! [`dual`] does nearly all the work, and [`primal`] cleans up after perturbed costs. Everything that goes in or comes
//! out is in the units of the [`Lp`]; within, it is scaled.

mod dual;
mod factor;
mod matrix;
mod pause;
mod primal;
mod ratio;
mod run;
mod scan;
mod state;
mod tuning;
mod vector;
mod warm;
mod whole;

use std::sync::Arc;

use super::{Basis, ENTRY_NOISE, End, Kernel, Lp, Solved, Status};
use matrix::Matrix;
pub use run::Resolved;
use state::{Scratch, State};
pub use warm::Warm;

/// A program with a basis, which keeps its factors from one solve to the next.
#[derive(Debug)]
pub struct Revised {
    matrix: Arc<Matrix>,
    state: State,
    scratch: Scratch,
}

/// All that a solver needs to go on from where it was: its bounds, its basis and the factors of that.
#[derive(Clone, Debug)]
pub struct Snapshot(Box<State>);

impl Clone for Revised {
    fn clone(&self) -> Revised {
        Revised { matrix: self.matrix.clone(), state: self.state.clone(), scratch: Scratch::new(&self.matrix) }
    }
}

impl Revised {
    /// The estimated nanoseconds of a pivot, before any has been made.
    pub fn estimated_pivot_work(rows: usize, variables: usize, nonzeros: usize) -> f64 {
        600.0 + 8.0 * rows as f64 + 1.0 * variables as f64 + 0.5 * nonzeros as f64
    }

    /// The same for this program.
    pub fn pivot_work(&self) -> f64 {
        Revised::estimated_pivot_work(self.rows(), self.variables(), self.matrix.nonzeros())
    }

    /// About the memory that solving such a program takes.
    pub fn estimated_bytes(rows: usize, variables: usize, nonzeros: usize) -> usize {
        500 * rows + 100 * variables + 64 * nonzeros
    }

    /// `lp` at the basis `start`, which is repaired if need be, or else at that of the rows' activities.
    pub fn new(kernel: Kernel, lp: &Lp, start: Option<&Basis>) -> Revised {
        let matrix = Arc::new(Matrix::new(kernel, lp));
        Revised { state: State::new(&matrix, lp, start), scratch: Scratch::new(&matrix), matrix }
    }

    /// Solves `lp`, from `start` if given.
    pub fn solve(kernel: Kernel, lp: &Lp, start: Option<&Basis>, stop: &dyn Fn() -> bool) -> Solved<Revised> {
        if lp.has_crossed_bounds() {
            return Solved::Infeasible(vec![0.0; lp.rows()]);
        }
        let mut revised = Revised::new(kernel, lp, start);
        match revised.optimise(f64::NEG_INFINITY, u64::MAX, stop) {
            End::Optimal => Solved::Optimal(revised),
            End::Infeasible(y) => Solved::Infeasible(y),
            End::Unbounded(ray) => Solved::Unbounded(ray),
            End::Stopped => Solved::Stopped,
            End::Cutoff(_) | End::PivotLimit | End::Failed => Solved::Failed,
        }
    }

    /// Becomes a copy of another solver of the same program, in the memory that it has.
    pub fn copy_from(&mut self, other: &Revised) {
        self.state.copy_from(&other.state);
    }

    /// Its own memory, without the matrix that copies share.
    pub fn bytes(&self) -> usize {
        self.state.factor.bytes() + 250 * self.matrix.rows + 70 * self.matrix.width()
    }

    /// The nanoseconds that its pivots and factorisations are estimated to have taken.
    pub fn work(&self) -> f64 {
        self.state.work
    }

    /// The count of its pivots.
    pub fn pivots(&self) -> u64 {
        self.state.pivots
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.matrix.rows
    }

    /// The number of variables, without the rows' activities.
    pub fn variables(&self) -> usize {
        self.matrix.variables
    }

    /// The objective at the present basis.
    pub fn objective(&self) -> f64 {
        self.state.objective / self.matrix.objective_scale
    }

    /// The basic variable at a place. A solve may reorder the places.
    #[inline]
    pub fn basic(&self, place: usize) -> usize {
        self.state.basic[place] as usize
    }

    /// The value of a variable.
    #[inline]
    pub fn value(&self, j: usize) -> f64 {
        self.state.value(j) * self.matrix.units[j]
    }

    /// The value of the basic variable at a place.
    #[inline]
    pub fn basic_value(&self, place: usize) -> f64 {
        self.state.basics[place] * self.matrix.units[self.basic(place)]
    }

    /// A variable's bounds.
    #[inline]
    pub fn bounds(&self, j: usize) -> (f64, f64) {
        (self.state.lower[j] * self.matrix.units[j], self.state.upper[j] * self.matrix.units[j])
    }

    /// Its place in the basis.
    #[inline]
    pub fn status(&self, j: usize) -> Status {
        self.state.status[j]
    }

    /// Its reduced cost, unless it is fixed and [`resolve`](Self::resolve) has run. A row's activity has the row's multiplier.
    #[inline]
    pub fn reduced_cost(&self, j: usize) -> f64 {
        (self.state.reduced[j] - self.state.shifts[j]) / (self.matrix.units[j] * self.matrix.objective_scale)
    }

    /// Lists the nonbasic variables whose reduced cost times their width is over `gap`, and returns their number.
    /// `list` has room for one more than all variables.
    pub fn list_dear(&self, gap: f64, list: &mut [u32]) -> usize {
        let (State { reduced, lower, upper, .. }, gap, mut count) = (&self.state, gap * self.matrix.objective_scale, 0);
        for (j, ((d, lower), upper)) in (0..).zip(reduced[..self.variables()].iter().zip(lower).zip(upper)) {
            list[count] = j;
            count += usize::from((d.abs() * (upper - lower) > gap) & (upper - lower < f64::INFINITY));
        }
        count
    }

    /// Writes the values of the first variables.
    pub fn point(&self, x: &mut [f64]) {
        x.iter_mut().take(self.matrix.width()).enumerate().for_each(|(j, x)| *x = self.value(j));
    }

    /// Writes the rows' multipliers. None points at an infinite bound.
    pub fn duals(&self, y: &mut [f64]) {
        for (y, j) in y.iter_mut().zip(self.variables()..self.matrix.width()) {
            let price = self.reduced_cost(j);
            *y = if (if price > 0.0 { self.state.upper[j] } else { self.state.lower[j] }).is_finite() {
                price
            } else {
                0.0
            };
        }
    }

    /// The multipliers of the rows whose sum is the tableau's row of the basic variable at a place, for an optimal basis.
    pub fn row_multipliers(&mut self, place: usize) -> Vec<(usize, f64)> {
        let multipliers = &mut self.scratch.multipliers;
        multipliers.clear();
        multipliers.add(place as u32, 1.0);
        self.state.factor.solve_transposed(multipliers, false);
        let (units, own) = (&self.matrix.units[self.variables()..], self.matrix.units[self.basic(place)]);
        self.scratch.multipliers.entries().map(|(i, y)| (i, y * own / units[i])).collect()
    }

    /// How fast a basic variable changes with each nonbasic one, for an optimal basis.
    pub(crate) fn tableau_row(&mut self, basic: usize) -> Vec<(usize, f64)> {
        self.solve_row(self.state.places[basic] as usize);
        let entries =
            self.scratch.row.entries().filter(|&(j, a)| self.status(j) != Status::Basic && a.abs() > ENTRY_NOISE);
        entries.map(|(j, a)| (j, -a * self.matrix.units[basic] / self.matrix.units[j])).collect()
    }

    /// How fast each basic variable changes with a nonbasic one, for an optimal basis.
    pub(crate) fn tableau_column(&mut self, nonbasic: usize) -> Vec<(usize, f64)> {
        self.solve_column(nonbasic);
        let entries = self.scratch.column.entries().map(|(place, a)| (self.basic(place), a));
        entries.map(|(j, a)| (j, -a * self.matrix.units[j] / self.matrix.units[nonbasic])).collect()
    }

    /// The present basis.
    pub fn basis(&self) -> Basis {
        let (variables, rows) = self.state.status.split_at(self.variables());
        Basis { variables: variables.to_vec(), rows: rows.to_vec() }
    }

    /// Changes the bounds of a variable.
    pub fn set_bounds(&mut self, j: usize, lower: f64, upper: f64) {
        let (matrix, state) = (&*self.matrix, &mut self.state);
        let (lower, upper) = (lower / matrix.units[j], upper / matrix.units[j]);
        if j < matrix.variables && state.lower[j] != state.upper[j] {
            state.idle_entries += if lower == upper { matrix.column(j).len() } else { 0 };
        } else if j < matrix.variables && lower != upper {
            state.idle_entries = state.idle_entries.saturating_sub(matrix.column(j).len());
            if !Arc::ptr_eq(&state.priced, &matrix.by_row) {
                state.idle_entries += matrix.nonzeros() - state.priced.size();
                (state.priced, state.has_values) = (matrix.by_row.clone(), false);
            }
        }
        state.set_bounds(j, lower, upper);
    }

    /// Notes the present state, in the memory of an older note if there is one.
    pub fn save(&self, spare: Option<Snapshot>) -> Snapshot {
        let Some(mut snapshot) = spare else { return Snapshot(Box::new(self.state.clone())) };
        snapshot.0.copy_from(&self.state);
        snapshot
    }

    /// Returns to a noted state, and leaves the note fit only for reuse. The counts of pivots and work go on.
    pub fn restore(&mut self, snapshot: &mut Snapshot) {
        (snapshot.0.pivots, snapshot.0.work) = (self.state.pivots, self.state.work);
        std::mem::swap(&mut self.state, &mut snapshot.0);
    }
}
