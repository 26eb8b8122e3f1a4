//! The dual and primal phases in turn, until values and costs refined from the data are both feasible.
//!
//! The dual phase may shift and perturb costs, and the primal phase values. Refinement takes that back, and what it
//! leaves infeasible is the other phase's work.

use std::ops::ControlFlow::{self, Break, Continue};

use fearless_simd::dispatch;

use crate::engine::dual::{Cut, Dual, Pause};
use crate::engine::lines::jitter;
use crate::engine::primal::Primal;
use crate::engine::tableau::COSTS;
use crate::engine::tuning::{
    CHECK_INTERVAL, DOUBTFUL_PIVOT, LOOSEST_TOLERANCE, PERTURBATION, PIVOTS_PER_DIMENSION, REBUILD_ERROR,
    ROUNDS_PER_TOLERANCE, SUM_NOISE, TOLERANCE, WIDEST_FLIP,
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
    tableau: &'a mut Tableau,
    kernel: Kernel,
    lp: &'a Lp,
    stop: &'a dyn Fn() -> bool,
    pub cutoff: f64,
    /// The count of pivots at which to leave.
    pub last_pivot: u64,
    /// The count of pivots at which to give up.
    hopeless: u64,
    /// A feasible point has been seen since a refinement.
    feasible: bool,
    /// The count of pivots when the tableau was last rebuilt.
    rebuilt: Option<u64>,
    /// The error that calls for a rebuild.
    error_limit: f64,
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
                        return Break(if self.tableau.objective.is_finite() { End::Optimal } else { End::Failed });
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

    fn dual_phase(&mut self) -> ControlFlow<End> {
        let shifted = self.tableau.make_dual_feasible();
        let mut cutoff = if shifted { f64::NEG_INFINITY } else { self.cutoff };
        let mut doubt = DOUBTFUL_PIVOT;
        loop {
            let allowed = self.allowance()?;
            let last = self.tableau.pivots + if doubt == 0.0 { allowed.min(1) } else { allowed };
            let pause = dispatch!(self.kernel.level(), simd => self.tableau.dual_run(simd, cutoff, last, doubt));
            doubt = DOUBTFUL_PIVOT;
            match pause {
                Pause::Ended(Dual::Optimal) => return Continue(()),
                Pause::Ended(Dual::Cut(cut)) if cut.is_farkas() => return self.confirm_infeasible(cut),
                Pause::Ended(Dual::Cut(cut)) => {
                    self.confirm_cutoff(cut)?;
                    cutoff = f64::NEG_INFINITY;
                }
                Pause::Ended(Dual::Stalled) => self.within_limits()?,
                Pause::Degenerate => self.tableau.perturb_costs(),
                Pause::Doubtful => doubt = 0.0,
            }
            if (doubt == 0.0 || self.check_is_due()) && self.rebuild_if_drifted()? {
                return Continue(());
            }
        }
    }

    fn primal_phase(&mut self) -> ControlFlow<End> {
        let (mut doubt, mut measured) = (DOUBTFUL_PIVOT, false);
        loop {
            let allowed = self.allowance()?;
            let steps = if doubt == 0.0 { allowed.min(1) } else { allowed };
            let pause = dispatch!(self.kernel.level(), simd => {
                if !measured {
                    self.tableau.measure_columns(simd);
                }
                self.tableau.primal_run(simd, steps, doubt)
            });
            (doubt, measured) = (DOUBTFUL_PIVOT, true);
            match pause {
                Primal::Optimal => return Continue(()),
                Primal::Unbounded(q) => return self.confirm_unbounded(q),
                Primal::Stalled => self.within_limits()?,
                Primal::Degenerate => self.tableau.perturb_values(),
                Primal::Doubtful => doubt = 0.0,
            }
            if doubt == 0.0 || self.check_is_due() {
                if self.rebuild_if_drifted()? {
                    return Continue(());
                }
                measured = false;
            }
        }
    }

    fn confirm_infeasible(&mut self, cut: Cut) -> ControlFlow<End> {
        let mut y = vec![0.0; self.lp.rows()];
        self.tableau.cut_duals(cut, &mut y);
        let size = y.iter().fold(1f64, |size, y| size.max(y.abs()));
        if self.lp.bound(self.kernel, &y, 0.0, TOLERANCE * size) < -0.5 * self.tableau.tolerance() {
            return Break(End::Infeasible(y));
        }
        self.rebuild()
    }

    fn confirm_cutoff(&mut self, cut: Cut) -> ControlFlow<End> {
        let mut y = vec![0.0; self.lp.rows()];
        self.tableau.cut_duals(cut, &mut y);
        let bound = self.lp.bound(self.kernel, &y, 1.0, TOLERANCE);
        if bound < self.cutoff { Break(End::Cutoff(bound)) } else { Continue(()) }
    }

    fn confirm_unbounded(&mut self, q: usize) -> ControlFlow<End> {
        if self.rebuild_if_drifted()? {
            return Continue(());
        }
        self.tableau.refine(self.kernel, self.lp);
        if (self.feasible || self.tableau.is_feasible()) && self.tableau.costs()[q] < -self.tableau.cost_tolerance() {
            return Break(End::Unbounded(self.tableau.ray(q)));
        }
        Continue(())
    }

    /// The pivots that may be made before the next look at the limits.
    fn allowance(&self) -> ControlFlow<End, u64> {
        if (self.stop)() {
            return Break(End::Stopped);
        }
        if self.tableau.pivots >= self.hopeless {
            return Break(End::Failed);
        }
        let interval = self.tableau.pivots_per_poll().min(CHECK_INTERVAL) as u64;
        Continue(interval.min(self.last_pivot.saturating_sub(self.tableau.pivots)))
    }

    fn within_limits(&self) -> ControlFlow<End> {
        if self.tableau.pivots >= self.last_pivot { Break(End::PivotLimit) } else { Continue(()) }
    }

    fn check_is_due(&self) -> bool {
        self.tableau.pivots - self.tableau.checked >= CHECK_INTERVAL as u64
    }

    /// Refines until the residuals are noise, and rebuilds if they do not shrink to that.
    fn refine(&mut self) -> ControlFlow<End> {
        for _ in 0..3 {
            if self.tableau.refine(self.kernel, self.lp) <= REBUILD_ERROR {
                return Continue(());
            }
        }
        self.rebuild()
    }

    fn rebuild_if_drifted(&mut self) -> ControlFlow<End, bool> {
        let drifted =
            self.rebuilt != Some(self.tableau.pivots) && self.tableau.error(self.kernel, self.lp) > self.error_limit;
        if drifted {
            self.rebuild()?;
        }
        Continue(drifted)
    }

    fn rebuild(&mut self) -> ControlFlow<End> {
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
    fn is_feasible(&self) -> bool {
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

    /// Flips the narrow improving columns, and shifts the costs of the others. Returns whether it shifted any.
    fn make_dual_feasible(&mut self) -> bool {
        let (tolerance, mut shifted) = (self.cost_tolerance(), false);
        self.work.passed.clear();
        for j in 0..self.columns() {
            let (d, width) = (self.costs()[j], self.widths()[j]);
            if d < -tolerance && width > WIDEST_FLIP {
                let raised =
                    if self.nonbasics[j].is_free() { 0.0 } else { PERTURBATION * tolerance * jitter(j as u64) };
                self.numbers_mut(COSTS)[j] = raised;
                shifted = true;
            } else if d < -tolerance && width > 0.0 {
                self.work.passed.push(j as u32);
            }
        }
        self.flip_passed();
        shifted
    }
}
