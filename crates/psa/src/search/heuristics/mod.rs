//! The primal heuristics. A downward sweep meets no point until it is nearly done, so these look for points on the
//! side, on a share of its work.

mod complete;
mod dives;
mod fixing;
mod hunts;
mod jump;
mod lns;
mod local_search;
mod neighbourhoods;
mod rounding;
#[cfg(test)]
mod tests;
mod violations;

use std::time::Duration;

use psa_projection::{Halt, Program};
use psa_simplex::engine::Revised;

use super::context::{Context, Technique, work};
use super::engines::split::{JOIN_ROWS, PseudoCosts};
use super::state::{Hints, Priorities};
use super::window::{Root, is_sparse};
use dives::Dives;
use fixing::{Order, fix_and_propagate};
use hunts::Hunts;
use jump::Jump;
use lns::Lns;
use local_search::LocalSearch;
use rounding::{offer_rounded_optimum, offer_rounded_within_slack};

/// A proof that is expected to take this many time limits will not end, so the incumbent is what matters. Fewer gives
/// up on proofs that the estimate has misjudged.
const OUT_OF_REACH: f64 = 100.0;

/// The share of the root LP's estimated work that the jump gets before it.
const EARLY_JUMP_SHARE: f64 = 0.03;
/// A root LP that is estimated at less than this has no jump before it: nobody waits for its end.
const LONG_ROOT: f64 = 1e9;

/// Each order of fixing may take the work of opening so many windows.
const FIXING_OPENINGS: f64 = 3.0;

/// The work of hunts over that of the windows: at least, for each time limit that the proof would take, and at most.
const LEAST_HUNT_SHARE: f64 = 0.15;
const HUNT_SHARE_A_LIMIT: f64 = 0.2;
const MOST_HUNT_SHARE: f64 = 10.0;
/// The part of it that goes to neighbourhoods of the incumbent, and the same with over so many rows, where those do better.
const NEAR_INCUMBENT: f64 = 0.4;
const MANY_ROWS_NEAR_INCUMBENT: f64 = 0.9;
const MANY_ROWS: usize = 16;

/// Looks for a first point before a root LP that may take long.
pub(crate) fn before_root(program: &Program, priorities: &Priorities, context: Context) -> Result<(), Halt> {
    let (rows, techniques) = (program.rows().len(), context.techniques());
    let work = rows as f64 * Revised::estimated_pivot_work(rows, program.variables(), program.nonzeros());
    let is_due = (work > LONG_ROOT || techniques.is_eager) && !context.is_any_point_known();
    if is_due && techniques.has(Technique::Jump) && is_sparse(program, context) {
        let (_timer, mut kept) = (context.time("heuristics"), program.integer().to_vec());
        priorities.implied.iter().for_each(|&j| kept[j] = false);
        let mut limit = (EARLY_JUMP_SHARE * work).min(4.0 * work::opening(program));
        Jump::new(program, None, 0).search(&mut limit, context, |j| kept[j])?;
    }
    Ok(())
}

pub(crate) struct Heuristics<'a> {
    root: &'a Root<'a>,
    lns: Lns<'a>,
    dives: Dives<'a>,
    /// Made when they are first due. Inside is `None` if the program is no knapsack.
    hunts: Option<Option<Hunts<'a>>>,
    hints: &'a Hints,
    local_search: LocalSearch<'a>,
    seed: u64,
    has_rounded: bool,
    /// Those that fixing has yet to try.
    orders: std::array::IntoIter<Order, 4>,
    /// The proof's expected work, in time limits.
    time_limits: f64,
}

impl<'a> Heuristics<'a> {
    pub fn new(root: &'a Root<'a>, hints: &'a Hints, seed: u64) -> Heuristics<'a> {
        let (lns, dives) = (Lns::new(root, hints, seed), Dives::new(root, seed));
        Heuristics {
            root,
            lns,
            dives,
            hunts: None,
            hints,
            local_search: LocalSearch::new(root, seed),
            seed,
            has_rounded: false,
            orders: Order::ALL.into_iter(),
            time_limits: 0.0,
        }
    }

    pub fn write_hints(&mut self, hints: &mut Hints) {
        hints.write(self.lns.figures());
        self.hunts.iter_mut().flatten().for_each(|hunts| hints.write(hunts.figures()));
    }

    /// Takes the work that the proof is expected to need in all, and says whether that is out of reach.
    pub fn expect(&mut self, work: f64, time_limit: Option<Duration>) -> bool {
        self.time_limits = time_limit.map_or(0.0, |limit| work / limit.as_nanos() as f64);
        self.is_out_of_reach()
    }

    /// Whether the time limit will come long before the proof ends.
    fn is_out_of_reach(&self) -> bool {
        self.time_limits > OUT_OF_REACH
    }

    /// Whether hunts are under way. They nearly always find the optimum long before its proof ends.
    pub fn is_hunting(&self) -> bool {
        self.root.program.rows().len() > JOIN_ROWS && self.hunts.iter().flatten().any(Hunts::has_begun)
    }

    /// Offers the rounded LP optimum, at the first call.
    pub fn round_once(&mut self) -> Result<(), Halt> {
        if std::mem::replace(&mut self.has_rounded, true) {
            return Ok(());
        }
        let _timer = self.root.context.time("heuristics");
        if self.root.is_sparse {
            offer_rounded_within_slack(self.root)?;
        }
        if self.root.context.is_closed() { Ok(()) } else { offer_rounded_optimum(self.root) }
    }

    /// Searches for the heuristics' share of `work`, which the windows have had since the last call.
    pub fn search(&mut self, work: f64, costs: &PseudoCosts) -> Result<(), Halt> {
        let _timer = self.root.context.time("heuristics");
        let (root, context) = (self.root, self.root.context);
        while root.uses(Technique::Fixing)
            && !context.is_any_point_known()
            && let Some(order) = self.orders.next()
        {
            fix_and_propagate(root, order, FIXING_OPENINGS * work::opening(root.program))?;
        }
        if root.uses(Technique::Dives) {
            self.dives.search(work, costs)?;
        }
        self.local_search.search(work)?;
        if context.has_incumbent()
            && (root.program.rows().len() > JOIN_ROWS || self.time_limits > 1.0)
            && let Some(hunts) = self.hunts.get_or_insert_with(|| Hunts::new(root, self.hints, self.seed))
        {
            let work = work * (self.time_limits * HUNT_SHARE_A_LIMIT).clamp(LEAST_HUNT_SHARE, MOST_HUNT_SHARE);
            let near = if root.program.rows().len() > MANY_ROWS { MANY_ROWS_NEAR_INCUMBENT } else { NEAR_INCUMBENT };
            self.lns.hunt(near * work, costs)?;
            return hunts.search((1.0 - near) * work, costs);
        }
        // Where dives look for the first point, the neighbourhoods of the rounded optimum get less.
        let is_early = root.uses(Technique::Dives) && !context.has_incumbent();
        self.lns.search(if is_early { work / 2.0 } else { work }, self.is_out_of_reach() && !is_early, costs)
    }
}
