//! Solving a whole program.

mod evidence;
mod phases;
mod run;

pub(crate) use run::{End, Run};

use super::{Basis, Kernel, Lp, MAX_CELLS, Tableau};

/// The result of [`Tableau::solve`] or of [`Revised::solve`](super::Revised::solve).
#[derive(Clone, Debug)]
pub enum Solved<T = Tableau> {
    /// An optimal basis.
    Optimal(T),
    /// Row multipliers for which `U(y) < 0` with all costs taken as zero. All zero if some bounds cross.
    Infeasible(Vec<f64>),
    /// A feasible program with a direction, over the structural variables, that gains for ever.
    Unbounded(Vec<f64>),
    /// The stop callback said so.
    Stopped,
    /// Rounding error won, or the tableau would have over [`MAX_CELLS`] entries.
    Failed,
}

impl<T> Solved<T> {
    /// The same result, with the optimal basis in another form.
    pub fn map<U>(self, wrap: impl FnOnce(T) -> U) -> Solved<U> {
        match self {
            Solved::Optimal(optimal) => Solved::Optimal(wrap(optimal)),
            Solved::Infeasible(y) => Solved::Infeasible(y),
            Solved::Unbounded(ray) => Solved::Unbounded(ray),
            Solved::Stopped => Solved::Stopped,
            Solved::Failed => Solved::Failed,
        }
    }
}

impl Tableau {
    /// Solves `lp` as it is scaled, from `start` if given.
    pub fn solve(kernel: Kernel, lp: &Lp, start: Option<&Basis>, stop: &dyn Fn() -> bool) -> Solved {
        let mut tableau = Self::default();
        match tableau.solve_afresh(kernel, lp, start, stop) {
            End::Optimal => Solved::Optimal(tableau),
            End::Infeasible(y) => Solved::Infeasible(y),
            End::Unbounded(ray) => Solved::Unbounded(ray),
            End::Stopped => Solved::Stopped,
            End::Cutoff(_) | End::PivotLimit | End::Failed => Solved::Failed,
        }
    }

    fn solve_afresh(&mut self, kernel: Kernel, lp: &Lp, start: Option<&Basis>, stop: &dyn Fn() -> bool) -> End {
        if lp.has_crossed_bounds() {
            End::Infeasible(vec![0.0; lp.rows()])
        } else if lp.rows().saturating_mul(lp.variables()) > MAX_CELLS {
            End::Failed
        } else if self.rebuild(kernel, lp, start, stop) {
            Run::new(self, kernel, lp, stop).optimise()
        } else {
            End::Stopped
        }
    }
}
