//! Solving, and reading the answer back in the caller's units.

use std::sync::Arc;

use super::{Problem, Start};
use crate::engine::{End, RESCALE_DRIFT, RESCALE_GROWTH, Run, Scaling, Tableau, objective_factor};
use crate::{Error, Farkas, Limits, Outcome, Ray, Solution};

impl Problem {
    /// Solves the problem, from where the last solve ended.
    ///
    /// Bounds and reduced costs hold to 1e-9 in the scaled problem, or where rounding noise forbids that, to as
    /// little more as works.
    ///
    /// # Errors
    /// [`Error::Numerical`].
    pub fn solve(&mut self) -> Result<Outcome, Error> {
        self.solve_with(Limits::new())
    }

    /// Like [`solve`](Self::solve), but ends early at a limit. A cutoff of NaN is an error.
    pub fn solve_with(&mut self, limits: Limits<'_>) -> Result<Outcome, Error> {
        if let Some(value) = limits.cutoff.filter(|cutoff| cutoff.is_nan()) {
            return Err(Error::BadNumber { place: "the cutoff".into(), value });
        }
        self.iterations = 0;
        let was_warm = !matches!(self.start, Start::Cold);
        if let Some(outcome) = self.attempt(limits) {
            return Ok(outcome);
        }
        // The history of edits may be to blame: an old scaling, or a path through a nearly singular basis.
        (self.start, self.scaled_size) = (Start::Cold, 0);
        was_warm.then(|| self.attempt(limits)).flatten().ok_or(Error::Numerical)
    }

    /// `None` if rounding error won.
    fn attempt(&mut self, limits: Limits<'_>) -> Option<Outcome> {
        let stop = limits.stop.unwrap_or(&|| false);
        self.optimal = false;
        self.rescale();
        let cutoff = limits.cutoff.map_or(f64::NEG_INFINITY, |cutoff| cutoff * self.scaling.objective);
        if self.storage.is_sparse_for(&self.lp) {
            let pivots = limits.iterations.map_or(u64::MAX, |count| count - self.iterations);
            return self.attempt_sparse(cutoff, pivots, stop);
        } else if matches!(self.start, Start::Factors(_)) {
            self.keep_only_basis();
        }
        let Some(mut tableau) = self.take_tableau(stop) else { return Some(Outcome::Stopped) };
        let first = tableau.pivots();
        let mut run = Run::new(&mut tableau, self.kernel, &self.lp, stop);
        run.cutoff = cutoff.min(f64::MAX);
        run.last_pivot = limits.iterations.map_or(u64::MAX, |count| first.saturating_add(count - self.iterations));
        let end = match run.optimise() {
            End::Optimal if tableau.objective() < cutoff => End::Cutoff(tableau.objective()),
            end => end,
        };
        self.iterations += tableau.pivots() - first;
        self.optimal = matches!(end, End::Optimal);
        let outcome = self.read(end, || self.solution(&tableau));
        if tableau.matches(&self.lp) {
            self.start = Start::Tableau(tableau);
        }
        outcome
    }

    /// Scales afresh a problem that is new or has outgrown its scaling, and an objective that has left its range.
    fn rescale(&mut self) {
        let size = self.lp.rows() + self.lp.variables();
        if size > RESCALE_GROWTH * self.scaled_size {
            self.keep_only_basis();
            let change = Scaling::of(self.kernel, &self.lp);
            change.apply(&mut self.lp);
            self.scaling.compose(&change);
            self.scaled_size = size;
        } else if self.costs_changed {
            let factor = objective_factor(self.lp.costs.iter().copied());
            if factor.max(1.0 / factor) > RESCALE_DRIFT {
                self.lp.costs.iter_mut().for_each(|cost| *cost *= factor);
                self.scaling.objective *= factor;
            }
        }
    }

    /// A tableau that has seen every edit, or `None` if stopped while building it.
    fn take_tableau(&mut self, stop: &dyn Fn() -> bool) -> Option<Box<Tableau>> {
        let tableau = match std::mem::replace(&mut self.start, Start::Cold) {
            Start::Tableau(mut tableau) => {
                if self.bounds_changed {
                    tableau.take_bounds(&self.lp);
                }
                if self.costs_changed {
                    tableau.take_costs(self.kernel, &self.lp);
                }
                tableau
            }
            start => {
                let mut tableau = Box::<Tableau>::default();
                let basis = if let Start::Basis(basis) = &start { Some(basis) } else { None };
                if !tableau.rebuild(self.kernel, &self.lp, basis, stop) {
                    self.start = start;
                    return None;
                }
                tableau
            }
        };
        (self.bounds_changed, self.costs_changed) = (false, false);
        Some(tableau)
    }

    pub(super) fn read(&self, end: End, solution: impl FnOnce() -> Solution) -> Option<Outcome> {
        let (handles, scaling) = (Arc::clone(&self.handles), &self.scaling);
        let times = |values: Vec<f64>, factors: &[f64], sign: f64| {
            values.iter().zip(factors).map(|(value, factor)| sign * value * factor + 0.0).collect()
        };
        Some(match end {
            End::Optimal => Outcome::Optimal(solution()),
            End::Infeasible(y) => Outcome::Infeasible(Farkas { handles, multipliers: times(y, &scaling.rows, -1.0) }),
            End::Unbounded(ray) => Outcome::Unbounded(Ray { handles, rates: times(ray, &scaling.columns, 1.0) }),
            End::Cutoff(bound) => Outcome::Cutoff { bound: bound / scaling.objective },
            End::PivotLimit => Outcome::IterationLimit,
            End::Stopped => Outcome::Stopped,
            End::Failed => return None,
        })
    }

    /// Adding zero turns a negative zero into a plain one.
    fn solution(&self, tableau: &Tableau) -> Solution {
        let count = self.lp.variables() + self.lp.rows();
        let (mut values, mut prices) = (vec![0.0; count], vec![0.0; count]);
        for (j, d) in tableau.costs().iter().enumerate() {
            let number = tableau.nonbasic(j);
            let unit = self.scaling.unit(number);
            values[number] = tableau.at(j) * unit + 0.0;
            prices[number] = -tableau.direction(j) * d / (unit * self.scaling.objective) + 0.0;
        }
        for r in 0..tableau.rows() {
            values[tableau.basic(r)] = tableau.value(r) * self.scaling.unit(tableau.basic(r)) + 0.0;
        }
        let objective = tableau.objective() / self.scaling.objective + 0.0;
        Solution { handles: Arc::clone(&self.handles), objective, values, prices }
    }
}
