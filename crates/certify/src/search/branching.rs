//! The choice of a split, by pseudo-costs, and by strong branching until those are reliable.

use fearless_simd::Simd;
use psa_model::Number;
use psa_projection::NodeLp;

use super::step::Step;
use super::tree::Tree;
use crate::Error;
use crate::tuning::{INTEGRAL, LARGEST_BOUND, PIVOTS_AT_ONCE, RELIABLE, STRONG_CANDIDATES};

/// The loss that a move of 1 is taken to cause at least, so that without an objective the most fractional variable wins.
const LEAST_LOSS: f64 = 1e-9;

pub struct Branching {
    /// For each variable and then for all together, downward and upward: the sum of the losses for each unit, and their count.
    seen: Vec<[(f64, f64); 2]>,
}

fn score(losses: [f64; 2], part: f64) -> f64 {
    (losses[0] + LEAST_LOSS * part) * (losses[1] + LEAST_LOSS * (1.0 - part))
}

impl Branching {
    pub fn new(variables: usize) -> Branching {
        Branching { seen: vec![[(0.0, 0.0); 2]; variables + 1] }
    }

    pub fn learn(&mut self, variable: usize, distance: f64, loss: f64) {
        let each = if loss.is_finite() { loss.max(0.0) / distance.abs() } else { 0.0 };
        for place in [variable, self.seen.len() - 1] {
            let (sum, count) = &mut self.seen[place][usize::from(distance > 0.0)];
            (*sum, *count) = (*sum + each, *count + 1.0);
        }
    }

    fn estimate(&self, variable: usize, way: usize) -> f64 {
        let (own, all) = (self.seen[variable][way], self.seen[self.seen.len() - 1][way]);
        let (sum, count) = if own.1 > 0.0 { own } else { all };
        sum / count.max(1.0)
    }

    /// `None` if no variable is clearly fractional.
    #[inline(always)]
    pub fn choose<S: Simd, L: NodeLp>(
        &mut self,
        simd: S,
        lp: &mut L,
        cutoff: f64,
        tree: &Tree,
    ) -> Result<Option<Step>, Error> {
        let mut candidates = Vec::new();
        for place in 0..lp.rows() {
            let (j, value, (lower, upper)) = (lp.basic(place), lp.basic_value(place), lp.basic_bounds(place));
            let (priority, part) = (tree.priorities.get(j).copied().unwrap_or(0), value - value.floor());
            if priority > 0
                && part.min(1.0 - part) > INTEGRAL
                && lower < value
                && value < upper
                && value.abs() < LARGEST_BOUND
            {
                let losses = [self.estimate(j, 0) * part, self.estimate(j, 1) * (1.0 - part)];
                candidates.push((priority, score(losses, part), place));
            }
        }
        let top = candidates.iter().map(|candidate| candidate.0).max();
        candidates.retain(|candidate| Some(candidate.0) == top);
        candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
        let (mut trials, before) = (if candidates.len() > 1 { STRONG_CANDIDATES } else { 0 }, lp.objective());
        for (_, worth, place) in &mut candidates {
            let (j, value, (lower, upper)) = (lp.basic(*place), lp.basic_value(*place), lp.basic_bounds(*place));
            if trials == 0 || self.seen[j][0].1.min(self.seen[j][1].1) >= RELIABLE {
                continue;
            }
            tree.proceed()?;
            let (at, mut losses) = (value.floor(), [0.0; 2]);
            for (way, bounds) in [(lower, at), (at + 1.0, upper)].into_iter().enumerate() {
                let after = lp.probe(simd, *place, bounds, cutoff, PIVOTS_AT_ONCE).0;
                self.learn(j, at + way as f64 - value, before - after.unwrap_or(cutoff));
                losses[way] = after.map_or(f64::INFINITY, |after| (before - after).max(0.0));
            }
            *worth = score(losses, value - at);
            trials = if worth.is_finite() { trials - 1 } else { 0 };
        }
        Ok(candidates.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(_, _, place)| {
            let value = lp.basic_value(place);
            Step::Split { variable: lp.basic(place), at: Number::from(value.floor() as i64), value }
        }))
    }
}
