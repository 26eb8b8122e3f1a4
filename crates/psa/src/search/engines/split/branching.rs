//! The choice of the variable to split on. It decides the size of the tree, and never the answer.

use fearless_simd::Simd;
use psa_model::Number;
use psa_projection::{Halt, NodeLp};

use super::branch::{Bounds, Branch};
use super::settle::is_crawling;
use super::worker::Worker;
use crate::search::window::middle_if_wide;

/// A value this near an integer is tried as that integer. If the exact check disagrees, rationals settle the node.
const INTEGRAL: f64 = 1e-7;
/// A variable's pseudo-costs are trusted after this many observations each way; until then its projections are
/// worked out.
const RELIABLE: f64 = 4.0;
/// The most variables whose projections are worked out at one node, and the pivots for each side, also on a sparse
/// program.
const STRONG_CANDIDATES: usize = 12;
const STRONG_PIVOTS: usize = 60;
const SPARSE_STRONG_PIVOTS: usize = 30;
/// On a sparse program, they end once so many have been no better than the best.
const LOOKAHEAD: usize = 4;
/// The loss that a move of 1 is taken to cause at least. More lets the fraction outweigh small pseudo-costs.
const LEAST_LOSS: f64 = 1e-6;
/// A branch that was cut off cost at least the gap. It is taken to have cost no more than this many times its estimate.
const CUT_OFF_COST: f64 = 30.0;

impl<L: NodeLp> Worker<'_, L> {
    /// Takes the variables that round freely out of the first `count` places in `list`, and returns how many are left.
    #[inline(never)]
    pub fn pass_over_free_ones(&mut self, count: usize) -> usize {
        let Some(rounding) = &mut self.rounding else { return count };
        let left = rounding.pass_over(&self.lp, &self.prover.lower, &self.priorities, &mut self.list[..count]);
        self.unpolled += (self.priorities.len() + 50 * count) as f64;
        self.rounding.take_if(|rounding| rounding.is_given_up());
        left
    }

    /// Learns from a branch that led from the objective `before` to `after`, or under the cutoff.
    #[inline(always)]
    pub fn learn(&mut self, branch: &Branch, before: f64, after: Option<f64>) {
        let (j, up) = (branch.bounds.variable as usize, branch.distance > 0.0);
        let cost =
            (before - after.unwrap_or(self.cutoff)).max(0.0) / (branch.distance.abs() * self.floats.objective_scale());
        let estimate = self.costs.estimate(j, up);
        let cost = match after {
            None if estimate > 0.0 => cost.clamp(estimate, CUT_OFF_COST * estimate),
            _ => cost,
        };
        self.costs.observe(j, up, cost);
    }

    /// The two sides of the value of a basic variable: down, then up.
    #[inline(always)]
    pub fn branches(&self, place: usize) -> [Branch; 2] {
        let (value, whole) = (self.lp.basic_value(place), self.bounds(self.lp.basic(place)));
        let at = value.floor();
        [
            Branch { bounds: Bounds { upper: at, ..whole }, place, distance: at - value },
            Branch { bounds: Bounds { lower: at + 1.0, ..whole }, place, distance: at + 1.0 - value },
        ]
    }

    /// The product of the two sides' losses. Each gets a tiny term in proportion to its distance, so that where the
    /// losses are 0, as with no objective, the most fractional variable wins, or the one most often in conflicts.
    #[inline(always)]
    fn score(&self, place: usize, losses: [f64; 2]) -> f64 {
        let part = self.lp.basic_value(place) - self.lp.basic_value(place).floor();
        let conflicts = self.inference.as_ref().map_or(0.0, |it| it.propagator.activity(self.lp.basic(place)));
        let tiny = LEAST_LOSS * (1.0 + conflicts) / self.floats.objective_scale();
        (losses[0] + tiny * part) * (losses[1] + tiny * (1.0 - part))
    }

    #[inline(always)]
    fn estimated_score(&self, place: usize) -> f64 {
        let (j, part) = (self.lp.basic(place), self.lp.basic_value(place) - self.lp.basic_value(place).floor());
        let (down, up) = (self.costs.estimate(j, false), self.costs.estimate(j, true));
        if self.style.knapsack {
            // With so few basic variables, the loss depends less on the fraction than on the variable.
            return (part * (1.0 - part)).sqrt() * (down * up + f64::MIN_POSITIVE.sqrt());
        }
        self.score(place, [down * part, up * (1.0 - part)])
    }

    /// Puts the places of the fractional variables of the highest priority in `list`, and returns their number.
    #[inline(always)]
    pub fn list_fractional(&mut self) -> usize {
        let (mut count, mut top_priority) = (0, 1);
        for place in 0..self.lp.rows() {
            let priority = self.priorities.get(self.lp.basic(place)).copied().unwrap_or(0);
            let (value, (lower, upper)) = (self.lp.basic_value(place), self.lp.basic_bounds(place));
            if (priority >= top_priority)
                & ((value - value.round_ties_even()).abs() > INTEGRAL)
                & (lower < value)
                & (value < upper)
            {
                count = if priority > top_priority { 0 } else { count };
                (self.list[count], top_priority) = (place as u32, priority);
                count += 1;
            }
        }
        count
    }

    /// The place to split on, among the first `count` in `list`.
    #[inline(always)]
    pub fn branching_variable<S: Simd>(&mut self, simd: S, count: usize) -> Result<usize, Halt> {
        if count == 1 {
            return Ok(self.list[0] as usize);
        }
        let (mut best, mut unknown) = ((f64::NEG_INFINITY, self.list[0] as usize), 0);
        for index in 0..count {
            let place = self.list[index] as usize;
            if self.costs.observations(self.lp.basic(place)) < RELIABLE && self.style.strong_branching {
                self.list[unknown] = place as u32;
                unknown += 1;
            } else if let score = self.estimated_score(place)
                && score > best.0
            {
                best = (score, place);
            }
        }
        if unknown > 0 { self.strong_branching(simd, unknown, best) } else { Ok(best.1) }
    }

    /// Solves both sides of the most promising of the first `count` places in `list`, and returns the best place. The
    /// two values are the upper projections of the variable at the integers on either side.
    #[inline(never)]
    fn strong_branching<S: Simd>(&mut self, simd: S, count: usize, mut best: (f64, usize)) -> Result<usize, Halt> {
        let mut places: Vec<_> =
            self.list[..count].iter().map(|&place| (self.estimated_score(place as usize), place as usize)).collect();
        places.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (before, pivot) = (self.lp.objective(), self.lp.pivot_work());
        let (mut patience, most_pivots) = match self.window.is_sparse() {
            true => (LOOKAHEAD, SPARSE_STRONG_PIVOTS),
            false => (STRONG_CANDIDATES, STRONG_PIVOTS),
        };
        for &(_, place) in places.iter().take(STRONG_CANDIDATES) {
            self.window.context.proceed()?;
            let mut losses = [0.0; 2];
            for (branch, loss) in self.branches(place).iter().zip(&mut losses) {
                let bounds = (branch.bounds.lower, branch.bounds.upper);
                let (after, pivots) = self.lp.probe(simd, place, bounds, self.cutoff, most_pivots);
                self.unpolled += pivot * (1 + pivots) as f64;
                self.learn(branch, before, after);
                *loss = after.map_or(f64::INFINITY, |after| (before - after).max(0.0) / self.floats.objective_scale());
            }
            if losses.contains(&f64::INFINITY) {
                return Ok(place);
            }
            if self.score(place, losses) > best.0 {
                best = (self.score(place, losses), place);
            } else if patience == 0 {
                break;
            } else {
                patience -= 1;
            }
        }
        Ok(best.1)
    }

    /// Whether the objective should lose less if a basic variable goes up.
    #[inline(always)]
    pub fn is_up_cheaper(&self, place: usize) -> bool {
        let (j, [down, up]) = (self.lp.basic(place), self.branches(place));
        match self.style.knapsack {
            true => up.distance < 0.5,
            false => self.costs.estimate(j, true) * up.distance <= self.costs.estimate(j, false) * -down.distance,
        }
    }

    /// Splits on a basic variable.
    #[inline(always)]
    pub fn split_basic(&mut self, place: usize, mut up_first: bool) {
        let [mut down, mut up] = self.branches(place);
        let (lower, upper) = (down.bounds.lower, up.bounds.upper);
        if is_crawling(self.depth(), self.priorities.len())
            && let Some(middle) = middle_if_wide(&Number::from(lower as i64), &Number::from(upper as i64))
        {
            let middle = middle.to_f64();
            up_first = self.lp.basic_value(place) > middle;
            (down.bounds.upper, up.bounds.lower, down.distance, up.distance) = (middle, middle + 1.0, 0.0, 0.0);
        }
        let (first, second) = if up_first { (up, down) } else { (down, up) };
        self.split(first, second);
    }
}
