//! Solving by the revised simplex, and reading its optimal basis.

use std::sync::Arc;

use super::sensitivity::Change;
use super::{Problem, Start};
use crate::engine::{End, Revised};
use crate::{Bounds, Error, Outcome, Quantity, Solution, Status};

impl Problem {
    /// `None` if rounding error won. The cutoff is scaled.
    pub(super) fn attempt_sparse(&mut self, cutoff: f64, pivots: u64, stop: &dyn Fn() -> bool) -> Option<Outcome> {
        let mut revised = self.take_factors();
        let first = revised.pivots();
        let end = match revised.optimise(cutoff.min(f64::MAX), pivots, stop) {
            End::Optimal if revised.objective() < cutoff => End::Cutoff(revised.objective()),
            end => end,
        };
        self.iterations += revised.pivots() - first;
        self.optimal = matches!(end, End::Optimal);
        let outcome = self.read(end, || self.sparse_solution(&revised));
        self.start = Start::Factors(revised);
        outcome
    }

    /// A solver that has seen every edit. Only new bounds leave the factors and the pricing weights of the last.
    fn take_factors(&mut self) -> Box<Revised> {
        if self.costs_changed || matches!(self.start, Start::Tableau(_)) {
            self.keep_only_basis();
        }
        (self.bounds_changed, self.costs_changed) = (false, false);
        match std::mem::replace(&mut self.start, Start::Cold) {
            Start::Factors(mut revised) => {
                for number in 0..self.lp.variables() + self.lp.rows() {
                    let (lower, upper) = self.lp.bounds(number);
                    if revised.bounds(number) != (lower, upper) {
                        revised.set_bounds(number, lower, upper);
                    }
                }
                revised
            }
            Start::Basis(basis) => Box::new(Revised::new(self.kernel, &self.lp, Some(&basis))),
            Start::Cold | Start::Tableau(_) => Box::new(Revised::new(self.kernel, &self.lp, None)),
        }
    }

    /// Adding zero turns a negative zero into a plain one.
    fn sparse_solution(&self, revised: &Revised) -> Solution {
        let (all, scaling) = (0..self.lp.variables() + self.lp.rows(), &self.scaling);
        Solution {
            handles: Arc::clone(&self.handles),
            objective: revised.objective() / scaling.objective + 0.0,
            values: all.clone().map(|j| revised.value(j) * scaling.unit(j) + 0.0).collect(),
            prices: all.map(|j| revised.reduced_cost(j) / (scaling.unit(j) * scaling.objective) + 0.0).collect(),
        }
    }

    pub(super) fn optimal_factors(&self) -> Option<&Revised> {
        match &self.start {
            Start::Factors(revised) if self.optimal => Some(revised),
            _ => None,
        }
    }

    pub(super) fn sparse_tableau_row(&self, revised: &Revised, basic: Quantity) -> Result<Vec<(Quantity, f64)>, Error> {
        let number = self.handles.find(basic)?;
        if revised.status(number) != Status::Basic {
            return Err(Error::NotBasic(basic));
        }
        let term = |(j, rate)| (self.handles.quantity(j), rate * self.scaling.unit(number) / self.scaling.unit(j));
        let mut terms: Vec<_> = revised.clone().tableau_row(number).into_iter().map(term).collect();
        terms.sort_unstable_by_key(|term| term.0);
        Ok(terms)
    }

    pub(super) fn sparse_cost_range(&self, revised: &Revised, number: usize) -> Bounds {
        let is_basic = revised.status(number) == Status::Basic;
        let mut change = Change::ANY;
        for (j, rate) in if is_basic { revised.clone().tableau_row(number) } else { vec![(number, 1.0)] } {
            let (lower, upper) = revised.bounds(j);
            match revised.status(j) {
                _ if lower == upper => {}
                Status::AtLower => change.keep(revised.reduced_cost(j), rate, (f64::NEG_INFINITY, 0.0)),
                Status::AtUpper => change.keep(revised.reduced_cost(j), rate, (0.0, f64::INFINITY)),
                Status::Free | Status::Basic => change.keep(0.0, rate, (0.0, 0.0)),
            }
        }
        change.around(self.lp.costs[number], 1.0 / (self.scaling.objective * self.scaling.columns[number]))
    }

    pub(super) fn sparse_rhs_range(&self, revised: &Revised, number: usize) -> Bounds {
        let way = match revised.status(number) {
            Status::AtLower => 1.0,
            Status::AtUpper => -1.0,
            Status::Basic | Status::Free => return self.slack_range(number, revised.value(number)),
        };
        let ((lower, upper), mut change) = (self.lp.bounds(number), Change::ANY);
        if lower < upper {
            change.keep(0.0, way, (f64::NEG_INFINITY, upper - lower));
        }
        for (j, rate) in revised.clone().tableau_column(number) {
            change.keep(revised.value(j), rate, revised.bounds(j));
        }
        change.around(revised.value(number), self.scaling.unit(number))
    }
}
