//! Dives: splits that look for a point and not for a proof, and so take the side that is nearly decided.

use psa_projection::NodeLp;

use super::role::{Dive, Rule};
use super::worker::Worker;

/// How far chance may move a variable's score, as a share.
const NOISE: f64 = 0.2;

impl<L: NodeLp> Worker<'_, L> {
    /// Among the first `count` places in `list`: the one to split on, and whether to go up first.
    #[inline(never)]
    pub fn dive(&self, Dive { rule, seed }: Dive, count: usize) -> (usize, bool) {
        let judged = self.list[..count].iter().map(|&place| {
            let (j, value) = (self.lp.basic(place as usize), self.lp.basic_value(place as usize));
            let part = value - value.floor();
            let (up, distance) = match (rule, self.guide.get(j)) {
                (Rule::Up, _) => (true, 1.0 - part),
                (Rule::Guided, Some(&target)) => (target > value, (target - value).abs()),
                (Rule::Cheap, _) => {
                    let down = part * (self.costs.estimate(j, false) + f64::EPSILON);
                    let up = (1.0 - part) * (self.costs.estimate(j, true) + f64::EPSILON);
                    (up < down, up.min(down) / up.max(down))
                }
                (Rule::Nearest | Rule::Guided, _) => (part > 0.5, part.min(1.0 - part)),
            };
            let chance = ((j as u64 ^ seed).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as f64 / (1 << 24) as f64;
            // A move of next to nothing makes no progress.
            let distance = if up || part > 0.01 { distance } else { distance + 0.3 };
            (distance * (1.0 + NOISE * chance), place as usize, up)
        });
        let best = judged.min_by(|a, b| a.0.total_cmp(&b.0)).expect("some variable is fractional");
        (best.1, best.2)
    }
}
