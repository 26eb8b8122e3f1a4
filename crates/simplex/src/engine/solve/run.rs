//! The dual and primal phases in turn, until values and costs refined from the data are both feasible.
//!
//! The dual phase may shift and perturb costs, and the primal phase values. Refinement takes that back, and what it
//! leaves infeasible is the other phase's work.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::engine::tuning::{
    CHECK_INTERVAL, LOOSEST_TOLERANCE, PIVOTS_PER_DIMENSION, REBUILD_ERROR, REFINEMENTS, ROUNDS_PER_TOLERANCE,
    SUM_NOISE, TOLERANCE, WIDEST_FLIP,
};
use crate::engine::{Kernel, Lp, Tableau};

/// How a solve ended.
#[derive(Clone, Debug)]
pub(crate) enum End {
    Optimal,
    Infeasible(Vec<f64>),
    Unbounded(Vec<f64>),
    /// The objective is at most this, which is under the cutoff.
    Cutoff(f64),
    PivotLimit,
    Stopped,
    Failed,
}

/// One solve of `lp`, from a tableau of it. Its values and costs may still be perturbed from an earlier run.
pub(crate) struct Run<'a> {
    pub(super) tableau: &'a mut Tableau,
    pub(super) kernel: Kernel,
    pub(super) lp: &'a Lp,
    stop: &'a dyn Fn() -> bool,
    pub cutoff: f64,
    /// The count of pivots at which to leave.
    pub last_pivot: u64,
    /// The count of pivots at which to give up.
    hopeless: u64,
    /// A feasible point has been seen since a refinement.
    pub(super) feasible: bool,
    /// The count of pivots when the tableau was last rebuilt.
    rebuilt: Option<u64>,
    /// The error that calls for a rebuild.
    pub(super) error_limit: f64,
}

impl<'a> Run<'a> {
    pub fn new(tableau: &'a mut Tableau, kernel: Kernel, lp: &'a Lp, stop: &'a dyn Fn() -> bool) -> Self {
        let hopeless = tableau.pivots + PIVOTS_PER_DIMENSION * (1 + lp.rows() + lp.variables()) as u64;
        let (cutoff, last_pivot, error_limit) = (f64::NEG_INFINITY, u64::MAX, REBUILD_ERROR);
        Self { tableau, kernel, lp, stop, cutoff, last_pivot, hopeless, feasible: false, rebuilt: None, error_limit }
    }

    pub fn optimise(mut self) -> End {
        self.tableau.leeway = 0.0;
        self.rounds().break_value().unwrap_or(End::Failed)
    }

    fn rounds(&mut self) -> ControlFlow<End> {
        let mut refined = false;
        while self.tableau.tolerance() < 2.0 * self.tableau.loosest_tolerance() {
            let mut round = 0;
            while round < ROUNDS_PER_TOLERANCE {
                let feasible = self.tableau.is_feasible();
                self.feasible |= feasible && refined;
                let (boxed, open) = self.tableau.improving_columns();
                let start = self.tableau.pivots;
                if feasible && boxed + open == 0 {
                    if refined {
                        return Break(if self.tableau.prices_hold(self.kernel, self.lp) {
                            End::Optimal
                        } else {
                            End::Failed
                        });
                    }
                } else if feasible && boxed <= self.tableau.rows() {
                    self.primal_phase()?;
                } else {
                    self.dual_phase()?;
                }
                if self.check_is_due() {
                    self.rebuild_if_drifted()?;
                }
                self.refine()?;
                refined = true;
                // A long phase that a rebuild cut short is progress, not dithering.
                round += usize::from(self.tableau.pivots - start < CHECK_INTERVAL as u64);
            }
            self.tableau.leeway = 10.0 * self.tableau.tolerance() - TOLERANCE;
            self.rebuild()?;
        }
        Continue(())
    }

    /// The pivots that may be made before the next look at the limits: one, if marks must be cleared after it.
    pub(super) fn allowance(&self, marked: usize) -> ControlFlow<End, u64> {
        if (self.stop)() {
            return Break(End::Stopped);
        }
        if self.tableau.pivots >= self.hopeless {
            return Break(End::Failed);
        }
        let interval = if marked == 0 { self.tableau.pivots_per_poll().min(CHECK_INTERVAL) as u64 } else { 1 };
        Continue(interval.min(self.last_pivot.saturating_sub(self.tableau.pivots)))
    }

    pub(super) fn within_limits(&self) -> ControlFlow<End> {
        if self.tableau.pivots >= self.last_pivot { Break(End::PivotLimit) } else { Continue(()) }
    }

    pub(super) fn check_is_due(&self) -> bool {
        self.tableau.pivots - self.tableau.checked >= CHECK_INTERVAL as u64
    }

    /// Refines until the residuals are noise, and rebuilds if they do not shrink to that.
    fn refine(&mut self) -> ControlFlow<End> {
        for _ in 0..REFINEMENTS {
            if self.tableau.refine(self.kernel, self.lp) <= REBUILD_ERROR {
                return Continue(());
            }
        }
        self.rebuild()
    }

    pub(super) fn rebuild_if_drifted(&mut self) -> ControlFlow<End, bool> {
        let drifted =
            self.rebuilt != Some(self.tableau.pivots) && self.tableau.error(self.kernel, self.lp) > self.error_limit;
        if drifted {
            self.rebuild()?;
        }
        Continue(drifted)
    }

    pub(super) fn rebuild(&mut self) -> ControlFlow<End> {
        if self.rebuilt == Some(self.tableau.pivots) {
            return Continue(());
        }
        let basis = self.tableau.basis();
        if !self.tableau.rebuild(self.kernel, self.lp, Some(&basis), self.stop) {
            return Break(End::Stopped);
        }
        self.rebuilt = Some(self.tableau.pivots);
        // An ill-conditioned basis has an error that no rebuild removes.
        self.error_limit = REBUILD_ERROR.max(10.0 * self.tableau.error(self.kernel, self.lp));
        Continue(())
    }
}

impl Tableau {
    pub(super) fn is_feasible(&self) -> bool {
        self.basics.iter().all(|basic| basic.violation() <= self.tolerance())
    }

    /// Large values carry more rounding noise than any fixed tolerance allows for.
    fn loosest_tolerance(&self) -> f64 {
        let sizes = self.basics.iter().map(|basic| basic.value.abs()).filter(|size| size.is_finite());
        sizes.fold(LOOSEST_TOLERANCE, |loosest, size| loosest.max(SUM_NOISE * size))
    }

    /// How many columns would raise the objective: those narrow enough to flip, and the others.
    fn improving_columns(&mut self) -> (usize, usize) {
        if self.has_free {
            self.face_free_columns_uphill();
        }
        let (mut all, mut open, tolerance) = (0, 0, self.cost_tolerance());
        for (&d, &width) in self.costs().iter().zip(self.widths()) {
            let improving = (d < -tolerance) & (width > 0.0);
            all += usize::from(improving);
            open += usize::from(improving & (width > WIDEST_FLIP));
        }
        (all - open, open)
    }
}
