//! The dual simplex.

mod bulk;
mod multipliers;
mod ratio;

use fearless_simd::prelude::*;

use super::lines::jitter;
use super::tableau::{BODY, Basic, COSTS, Tableau, is_doubtful};
use super::tuning::{DEGENERATE_RUN, PERTURBATION};
use ratio::Step;

/// How the dual simplex ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dual {
    /// The basis is optimal, and its objective is at least the cutoff.
    Optimal,
    /// The optimum is under the cutoff, or there is no feasible point.
    Cutoff(Cutoff),
    /// The pivots allowed were used up. The objective is still an upper bound.
    Stalled,
}

/// The dual step that shows the optimum to be under the cutoff. It holds until the tableau is next changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cutoff {
    row: usize,
    /// Positive if the row's variable is over its upper bound, negative if under its lower. Infinite along a Farkas
    /// ray, and 0 if the basis itself is under the cutoff.
    step: f64,
}

impl Cutoff {
    /// Whether the multipliers are a Farkas ray, for which `U(y) < 0` with all costs taken as zero. That is so exactly
    /// when the cutoff was minus infinity.
    pub fn is_farkas(self) -> bool {
        self.step.is_infinite()
    }
}

/// Why a run of dual pivots ended.
#[derive(Clone, Copy)]
pub(super) enum Pause {
    Ended(Dual),
    /// Many pivots in a row made no progress.
    Degenerate,
    /// This row's pivot is small enough to be noise.
    Doubtful(usize),
    /// This row has no pivot, which may be the work of noise.
    Blocked(usize),
}

impl Tableau {
    /// Runs the dual simplex from a dual feasible basis, until it is optimal or the objective is sure to fall under
    /// `cutoff`, which may be minus infinity.
    #[inline(always)]
    pub fn reoptimise<S: Simd>(&mut self, simd: S, cutoff: f64, max_pivots: usize) -> Dual {
        let last = self.pivots.saturating_add(max_pivots as u64);
        match self.dual_pivots(simd, cutoff, last, |_| true) {
            Pause::Ended(end) => end,
            _ => self.reoptimise_perturbed(simd, cutoff, last),
        }
    }

    /// Breaks a degenerate run by perturbing the costs. The true ones ride along as a row without bounds.
    #[cold]
    #[inline(never)]
    fn reoptimise_perturbed<S: Simd>(&mut self, simd: S, cutoff: f64, last: u64) -> Dual {
        let (spare, stride) = (self.rows(), self.stride);
        self.reserve_rows(spare + 1);
        self.cells.copy_within(COSTS * stride..BODY * stride, (BODY + spare) * stride);
        let (lower, upper) = (f64::NEG_INFINITY, f64::INFINITY);
        self.basics.push(Basic { value: self.objective, lower, upper, norm: 0.0, variable: u32::MAX });
        let end = loop {
            self.perturb_costs();
            let slack = self.perturbation_worth(spare);
            if let Pause::Ended(end) = self.dual_run(simd, cutoff - slack, last, &|_| true) {
                break end;
            }
        };
        self.cells.copy_within((BODY + spare) * stride..(BODY + spare + 1) * stride, COSTS * stride);
        self.objective = self.basics[spare].value;
        self.basics.truncate(spare);
        match end {
            Dual::Optimal if self.objective < cutoff => Dual::Cutoff(Cutoff { row: 0, step: 0.0 }),
            end => end,
        }
    }

    /// About the most by which the perturbed objective is under the true one in row `spare`.
    fn perturbation_worth(&self, spare: usize) -> f64 {
        let columns = self.costs().iter().zip(self.row(spare)).zip(self.widths());
        let ahead: f64 =
            columns.map(|((d, true_d), &w)| (d - true_d).abs() * if w.is_finite() { w } else { 1.0 }).sum();
        ahead + (self.basics[spare].value - self.objective).abs()
    }

    /// Raises every small reduced cost to a small random amount.
    pub(super) fn perturb_costs(&mut self) {
        let size = PERTURBATION * self.cost_tolerance();
        for j in 0..self.columns() {
            if self.costs()[j] < size && self.widths()[j] > 0.0 && !self.nonbasics[j].is_free() {
                self.numbers_mut(COSTS)[j] = size * jitter(self.pivots << 20 ^ j as u64);
            }
        }
    }

    /// One shared copy of [`dual_pivots`](Self::dual_pivots), for callers that can afford a call.
    #[inline(never)]
    pub(super) fn dual_run<S: Simd>(
        &mut self,
        simd: S,
        cutoff: f64,
        last: u64,
        trusted: &dyn Fn(usize) -> bool,
    ) -> Pause {
        simd.vectorize(
            #[inline(always)]
            || self.dual_pivots(simd, cutoff, last, trusted),
        )
    }

    /// Pivots until the count reaches `last`, and pauses at a doubtful row unless it is `trusted`.
    #[inline(always)]
    fn dual_pivots<S: Simd>(&mut self, simd: S, cutoff: f64, last: u64, trusted: impl Fn(usize) -> bool) -> Pause {
        let mut degenerate = 0;
        loop {
            let Some(r) = self.leaving_row(simd) else {
                let under = Dual::Cutoff(Cutoff { row: 0, step: 0.0 });
                return Pause::Ended(if self.objective < cutoff { under } else { Dual::Optimal });
            };
            if self.pivots >= last {
                return Pause::Ended(Dual::Stalled);
            }
            let above = self.basics[r].value > self.basics[r].upper;
            let side = if above { 1.0 } else { -1.0 };
            let q = match self.dual_ratio_test(simd, r, side, cutoff) {
                Step::Enter(q) => q,
                Step::Cutoff(f64::INFINITY) if !trusted(r) => return Pause::Blocked(r),
                Step::Cutoff(step) => return Pause::Ended(Dual::Cutoff(Cutoff { row: r, step: side * step })),
            };
            if is_doubtful(self.row(r)[q], self.basics[r].norm.into()) && !trusted(r) {
                return Pause::Doubtful(r);
            }
            let cost = self.costs()[q];
            degenerate = if cost > self.cost_tolerance() { 0 } else { degenerate + 1 };
            if cost < 0.0 {
                // A cost that Harris's rule left under zero would make the step go backwards.
                self.numbers_mut(COSTS)[q] = 0.0;
            }
            self.flip_passed();
            self.pivot(simd, r, q, above);
            if degenerate >= DEGENERATE_RUN {
                return Pause::Degenerate;
            }
        }
    }

    /// Steepest edge: the row with the largest violation per unit of its length.
    #[inline(always)]
    fn leaving_row<S: Simd>(&mut self, simd: S) -> Option<usize> {
        let tolerance = self.tolerance();
        // Which rows are violated is a coin toss, so there is no branch on it: the row rides in the slope's low bits.
        let (index_bits, mut steepest) = (u64::MAX >> (self.rows() as u64 | 1).leading_zeros(), 0);
        for r in 0..self.rows() {
            let violation = self.basics[r].violation();
            let violated = violation > tolerance;
            if self.basics[r].norm == 0.0 && violated {
                let mut sum = fearless_simd::f64x8::splat(simd, 0.0);
                for line in self.vectors(BODY + r) {
                    sum = line.load(simd).mul_add(line.load(simd), sum);
                }
                self.basics[r].norm = (1.0 + sum.reduce_sum()) as f32;
            }
            let slope = violation * violation / f64::from(self.basics[r].norm);
            let key = (slope.to_bits() | 1 << 63 | index_bits) - r as u64;
            steepest = steepest.max(key & u64::from(violated).wrapping_neg());
        }
        (steepest != 0).then_some((index_bits - (steepest & index_bits)) as usize)
    }
}
