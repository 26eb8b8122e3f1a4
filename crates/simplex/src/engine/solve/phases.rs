//! The dual and the primal phase, which pivot in runs and answer each pause.

use std::ops::ControlFlow::{self, Break, Continue};

use super::run::{End, Run};
use crate::engine::Tableau;
use crate::engine::dual::{Cutoff, Dual, Pause};
use crate::engine::lines::jitter;
use crate::engine::primal::Primal;
use crate::engine::tableau::COSTS;
use crate::engine::tuning::{MOST_POSTPONED, PERTURBATION, WIDEST_FLIP};
use crate::on_kernel;

impl Run<'_> {
    pub(super) fn dual_phase(&mut self) -> ControlFlow<End> {
        let shifted = self.tableau.make_dual_feasible();
        let mut cutoff = if shifted { f64::NEG_INFINITY } else { self.cutoff };
        // Rows put off in the hope of a better pivot elsewhere, and rows refined, since the last pivot.
        let (mut postponed, mut trusted) = (Vec::<usize>::new(), Vec::new());
        loop {
            let (first, allowed) = (self.tableau.pivots, self.allowance(trusted.len() + postponed.len())?);
            let is_trusted = |r| trusted.contains(&r);
            let pause = on_kernel!(self.kernel, simd => {
                self.tableau.dual_run(simd, cutoff, first + allowed, &is_trusted)
            });
            if self.tableau.pivots > first {
                trusted.clear();
                postponed.drain(..).for_each(|r| self.tableau.basics[r].norm = 0.0);
            }
            match pause {
                Pause::Ended(Dual::Optimal) => return Continue(()),
                Pause::Ended(Dual::Cutoff(proof)) if proof.is_farkas() => return self.confirm_infeasible(proof),
                Pause::Ended(Dual::Cutoff(proof)) => {
                    self.confirm_cutoff(proof)?;
                    cutoff = f64::NEG_INFINITY;
                }
                Pause::Ended(Dual::Stalled) => self.within_limits()?,
                Pause::Degenerate => self.tableau.perturb_costs(),
                Pause::Doubtful(r) if postponed.len() < MOST_POSTPONED && !postponed.contains(&r) => {
                    self.tableau.basics[r].norm = f32::MAX;
                    postponed.push(r);
                }
                Pause::Doubtful(r) | Pause::Blocked(r) => {
                    self.tableau.refine_values(self.kernel, self.lp);
                    if self.tableau.refine_row(self.kernel, self.lp, Some(r)) > self.error_limit
                        && self.rebuild_if_drifted()?
                    {
                        return Continue(());
                    }
                    trusted.push(r);
                }
            }
            if self.check_is_due() && self.rebuild_if_drifted()? {
                return Continue(());
            }
        }
    }

    pub(super) fn primal_phase(&mut self) -> ControlFlow<End> {
        // Columns refined since the last pivot.
        let (mut trusted, mut measured) = (Vec::new(), false);
        loop {
            let (first, allowed) = (self.tableau.pivots, self.allowance(trusted.len())?);
            let pause = on_kernel!(self.kernel, simd => {
                if !measured {
                    self.tableau.measure_columns(simd);
                }
                self.tableau.primal_run(simd, allowed, &trusted)
            });
            if self.tableau.pivots > first {
                trusted.clear();
            }
            match pause {
                Primal::Optimal => return Continue(()),
                Primal::Unbounded(q) => return self.confirm_unbounded(q),
                Primal::Stalled => self.within_limits()?,
                Primal::Degenerate => self.tableau.perturb_values(),
                Primal::Doubtful(q) => {
                    self.tableau.refine_row(self.kernel, self.lp, None);
                    self.tableau.refine_column(self.kernel, self.lp, q);
                    trusted.push(q);
                }
            }
            measured = !self.check_is_due();
            if !measured && self.rebuild_if_drifted()? {
                return Continue(());
            }
        }
    }

    fn confirm_infeasible(&mut self, proof: Cutoff) -> ControlFlow<End> {
        let mut y = vec![0.0; self.lp.rows()];
        self.tableau.cutoff_duals(proof, &mut y);
        if self.tableau.bound(self.kernel, self.lp, &y, 0.0) < -0.5 * self.tableau.tolerance() {
            return Break(End::Infeasible(y));
        }
        self.rebuild()
    }

    fn confirm_cutoff(&mut self, proof: Cutoff) -> ControlFlow<End> {
        let mut y = vec![0.0; self.lp.rows()];
        self.tableau.cutoff_duals(proof, &mut y);
        let bound = self.tableau.bound(self.kernel, self.lp, &y, 1.0);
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
}

impl Tableau {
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
