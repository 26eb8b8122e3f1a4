//! Dives: splits that look for a point and not for a proof, and so take the side that is nearly decided.

use psa_projection::NodeLp;

use super::branch::Branch;
use super::role::{Dive, Rule};
use super::worker::Worker;

/// How far chance may move a variable's score, as a share.
const NOISE: f64 = 0.2;

/// With each split, one in this many of the fractional variables goes to its nearer side too, once that is two or more.
const BATCH_PART: usize = 15;

impl<L: NodeLp> Worker<'_, L> {
    /// How far a basic variable is from being decided by a rule, and whether it goes up.
    fn judge(&self, Dive { rule, seed }: Dive, place: usize) -> (f64, bool) {
        let (j, value) = (self.lp.basic(place), self.lp.basic_value(place));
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
        (distance * (1.0 + NOISE * chance), up)
    }

    /// Splits on the most nearly decided of the first `count` places in `list`. Until its first dead end, it also
    /// decides some of the next, and forgets their other sides.
    #[inline(never)]
    pub fn dive(&mut self, dive: Dive, count: usize) {
        let places = self.list[..count].iter().map(|&place| place as usize);
        let mut judged: Vec<((f64, bool), usize)> = places.map(|place| (self.judge(dive, place), place)).collect();
        judged.sort_unstable_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let batch = if self.plunge.backtracks == 0 { count / BATCH_PART } else { 0 };
        let sides = judged.iter().take(batch).skip(1).map(|&((_, up), place)| self.branches(place)[usize::from(up)]);
        let sure: Vec<Branch> = sides.filter(|side| side.distance.abs() < 0.5).collect();
        self.split_basic(judged[0].1, judged[0].0.1);
        for side in sure {
            self.enter(Branch { distance: 0.0, ..side });
        }
    }
}
