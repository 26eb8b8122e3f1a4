//! The choice of the variable to split on. It decides the size of the tree, and never the answer.

use fearless_simd::Simd;
use psa_projection::Halt;
use psa_simplex::engine::Dual;

use super::branch::{Branch, Slot};
use super::settle::{WIDE, is_crawling};
use super::team::Bounds;
use super::worker::Worker;
use crate::work;

/// A value this near an integer is tried as that integer. If the exact check disagrees, rationals settle the node.
const INTEGRAL: f64 = 1e-7;
/// A variable's pseudo-costs are trusted after this many observations each way; until then its projections are
/// worked out.
const RELIABLE: f64 = 4.0;
/// The most variables whose projections are worked out at one node, and the pivots for each side.
const TRIALS: usize = 12;
const TRIAL_PIVOTS: usize = 60;
/// A branch that was cut off cost at least the gap. It is taken to have cost no more than this many times its estimate.
const CUT_OFF_COST: f64 = 30.0;

impl Worker<'_> {
    /// Learns from a branch that led from the objective `before` to `after`, or under the cutoff.
    #[inline(always)]
    pub fn learn(&mut self, branch: &Branch, before: f64, after: Option<f64>) {
        let (j, up) = (branch.bounds.variable as usize, branch.distance > 0.0);
        let cost = (before - after.unwrap_or(self.cutoff)).max(0.0) / (branch.distance.abs() * self.floats.unit());
        let estimate = self.costs.estimate(j, up);
        let cost = match after {
            None if estimate > 0.0 => cost.clamp(estimate, CUT_OFF_COST * estimate),
            _ => cost,
        };
        self.costs.observe(j, up, cost);
    }

    /// The two sides of the value of a basic variable: down, then up.
    #[inline(always)]
    fn branches(&self, row: usize) -> [Branch; 2] {
        let (value, whole) = (self.tableau.value(row), self.bounds(self.tableau.basic(row)));
        let at = value.floor();
        [
            Branch { bounds: Bounds { upper: at, ..whole }, slot: Slot::Row(row), distance: at - value },
            Branch { bounds: Bounds { lower: at + 1.0, ..whole }, slot: Slot::Row(row), distance: at + 1.0 - value },
        ]
    }

    /// The product of the two sides' losses. The floor lets a fraction count where nothing else does.
    #[inline(always)]
    fn score(&self, row: usize, losses: [f64; 2]) -> f64 {
        let part = self.tableau.value(row) - self.tableau.value(row).floor();
        let floor = 1e-6 / self.floats.unit();
        (losses[0] + floor * part) * (losses[1] + floor * (1.0 - part))
    }

    #[inline(always)]
    fn estimated_score(&self, row: usize) -> f64 {
        let (j, part) = (self.tableau.basic(row), self.tableau.value(row) - self.tableau.value(row).floor());
        let (down, up) = (self.costs.estimate(j, false), self.costs.estimate(j, true));
        if self.style.knapsack {
            // With so few basic variables, the loss depends less on the fraction than on the variable.
            return (part * (1.0 - part)).sqrt() * (down * up + f64::MIN_POSITIVE.sqrt());
        }
        self.score(row, [down * part, up * (1.0 - part)])
    }

    /// The row of the fractional variable to split on, among those of the highest rank.
    #[inline(always)]
    pub fn fractional_row<S: Simd>(&mut self, simd: S) -> Result<Option<usize>, Halt> {
        let (mut count, mut top_rank) = (0, 1);
        for row in 0..self.tableau.rows() {
            let rank = self.ranks.get(self.tableau.basic(row)).copied().unwrap_or(0);
            let (value, (lower, upper)) = (self.tableau.value(row), self.tableau.basic_bounds(row));
            if (rank >= top_rank)
                & ((value - value.round_ties_even()).abs() > INTEGRAL)
                & (lower < value)
                & (value < upper)
            {
                count = if rank > top_rank { 0 } else { count };
                (self.list[count], top_rank) = (row as u32, rank);
                count += 1;
            }
        }
        if count <= 1 {
            return Ok((count == 1).then(|| self.list[0] as usize));
        }
        let (mut best, mut unknown) = ((f64::NEG_INFINITY, self.list[0] as usize), 0);
        for index in 0..count {
            let row = self.list[index] as usize;
            if self.costs.observations(self.tableau.basic(row)) < RELIABLE && self.style.trials {
                self.list[unknown] = row as u32;
                unknown += 1;
            } else if let score = self.estimated_score(row)
                && score > best.0
            {
                best = (score, row);
            }
        }
        if unknown > 0 { self.best_by_trial(simd, unknown, best).map(Some) } else { Ok(Some(best.1)) }
    }

    /// Works out the upper projections on both sides of the most promising of the first `count` rows in `list`.
    #[inline(never)]
    fn best_by_trial<S: Simd>(&mut self, simd: S, count: usize, mut best: (f64, usize)) -> Result<usize, Halt> {
        let mut rows: Vec<_> =
            self.list[..count].iter().map(|&row| (self.estimated_score(row as usize), row as usize)).collect();
        rows.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (before, pivot) = (self.tableau.objective(), work::pivot(self.tableau.rows(), self.tableau.columns()));
        for &(_, row) in rows.iter().take(TRIALS) {
            self.window.root.ledger.control().proceed()?;
            let mut losses = [0.0; 2];
            for (branch, loss) in self.branches(row).iter().zip(&mut losses) {
                let (trial, cutoff) = (&mut self.trial, self.cutoff);
                trial.copy_from(&self.tableau);
                trial.set_basic_bounds(row, branch.bounds.lower, branch.bounds.upper);
                let pivots = trial.pivots();
                let end = simd.vectorize(
                    #[inline(always)]
                    || trial.reoptimise(simd, cutoff, TRIAL_PIVOTS),
                );
                self.unpolled += pivot * (1 + trial.pivots() - pivots) as f64;
                let after = (!matches!(end, Dual::Cut(_))).then(|| trial.objective());
                self.learn(branch, before, after);
                *loss = after.map_or(f64::INFINITY, |after| (before - after).max(0.0) / self.floats.unit());
            }
            if losses.contains(&f64::INFINITY) {
                return Ok(row);
            }
            if self.score(row, losses) > best.0 {
                best = (self.score(row, losses), row);
            }
        }
        Ok(best.1)
    }

    /// Splits on a basic variable, and goes first where the objective should lose less.
    #[inline(always)]
    pub fn split_row(&mut self, row: usize) {
        let [mut down, mut up] = self.branches(row);
        let (j, lower, upper) = (self.tableau.basic(row), down.bounds.lower, up.bounds.upper);
        let mut up_first = match self.style.knapsack {
            true => up.distance < 0.5,
            false => self.costs.estimate(j, true) * up.distance <= self.costs.estimate(j, false) * -down.distance,
        };
        if upper - lower > WIDE && is_crawling(self.depth(), self.ranks.len()) {
            let middle = (lower / 2.0 + upper / 2.0).floor();
            up_first = self.tableau.value(row) > middle;
            (down.bounds.upper, up.bounds.lower, down.distance, up.distance) = (middle, middle + 1.0, 0.0, 0.0);
        }
        let (first, second) = if up_first { (up, down) } else { (down, up) };
        self.split(first, second);
    }
}
