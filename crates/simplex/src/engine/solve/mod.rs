//! Solving a whole program.

mod evidence;
mod phases;
mod run;

pub(crate) use run::{End, Run};

use super::{Basis, Kernel, Lp, MAX_CELLS, Tableau};

/// The result of [`Tableau::solve`].
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "the large variant is the usual one")]
pub enum Solved {
    /// An optimal tableau.
    Optimal(Tableau),
    /// Row multipliers for which `U(y) < 0` with all costs taken as zero. All zero if some bounds cross.
    Infeasible(Vec<f64>),
    /// A feasible program with a direction, over the structural variables, that gains for ever.
    Unbounded(Vec<f64>),
    /// The stop callback said so.
    Stopped,
    /// Rounding error won, or the tableau would have over [`MAX_CELLS`] entries.
    Failed,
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
        if (0..lp.variables() + lp.rows()).map(|variable| lp.bounds(variable)).any(|(lower, upper)| lower > upper) {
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
