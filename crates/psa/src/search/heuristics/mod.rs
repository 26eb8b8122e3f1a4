//! The primal heuristics. A downward sweep meets no point until it is nearly done, so these look for points on the
//! side, on a share of its work.

mod lns;
mod rounding;

use std::time::Duration;

use psa_projection::Halt;

use super::engines::split::PseudoCosts;
use super::state::Hints;
use super::window::Root;
use lns::Lns;
use rounding::offer_rounded_optimum;

/// A proof that is expected to take this many time limits will not end, so the incumbent is what matters. Fewer gives
/// up on proofs that the estimate has misjudged.
const OUT_OF_REACH: f64 = 100.0;

pub(crate) struct Heuristics<'a> {
    root: &'a Root<'a>,
    lns: Lns<'a>,
    has_rounded: bool,
    /// Whether the time limit will come long before the proof ends.
    out_of_reach: bool,
}

impl<'a> Heuristics<'a> {
    pub fn new(root: &'a Root<'a>, hints: &Hints, seed: u64) -> Heuristics<'a> {
        Heuristics { root, lns: Lns::new(root, hints, seed), has_rounded: false, out_of_reach: false }
    }

    pub fn write_hints(&mut self, hints: &mut Hints) {
        hints.write(self.lns.figures());
    }

    /// Takes the work that the proof is expected to need in all, and says whether that is out of reach.
    pub fn expect(&mut self, work: f64, time_limit: Option<Duration>) -> bool {
        self.out_of_reach = time_limit.is_some_and(|limit| work > OUT_OF_REACH * limit.as_nanos() as f64);
        self.out_of_reach
    }

    /// Offers the rounded LP optimum, at the first call.
    pub fn round_once(&mut self) -> Result<(), Halt> {
        if std::mem::replace(&mut self.has_rounded, true) {
            return Ok(());
        }
        let _timer = self.root.context.time("heuristics");
        offer_rounded_optimum(self.root)
    }

    /// Searches for the heuristics' share of `work`, which the windows have had since the last call.
    pub fn search(&mut self, work: f64, costs: &PseudoCosts) -> Result<(), Halt> {
        let _timer = self.root.context.time("heuristics");
        self.lns.search(work, self.out_of_reach, costs)
    }
}
