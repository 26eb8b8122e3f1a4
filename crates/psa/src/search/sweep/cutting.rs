//! When the sweep tries cutting planes, and whether it starts again with them.
//!
//! Every row slows every pivot. So cuts are first tried when `split` has spent about what a round of them costs, and
//! kept only if they lower the bound by a good part of what `split` has achieved by then. On a sparse program they are
//! tried again as the search grows long, within the ranges that the incumbent leaves.

use psa_model::Row;
use psa_projection::{Domain, Halt, Level};
use psa_simplex::engine::Basis;

use crate::search::context::{Method, work};
use crate::search::cuts::Rounds;
use crate::search::engines::join::suits_join;
use crate::search::inspectors::Shared;
use crate::search::state::{Figures, Hints};

/// Cuts are tried once `split` has spent the work of opening so many windows. Sooner wastes rounds on easy models.
const FIRST_DUE: f64 = 10.0;
/// They are tried again once it has spent so many times their work. Each failure multiplies the wait by the second.
const LATER_DUE: f64 = 2.0;
const BACK_OFF: f64 = 6.0;
/// `due` once they have been tried for the last time, and where cuts cannot help.
const NEVER: f64 = 1e99;
/// The rounds end when the last three have gained less than this share of all, and less than the second of what is left.
const STALL: f64 = 0.04;
const STALL_OF_GAP: f64 = 0.1;
/// But on a sparse program they may take this share of `split`'s work in any case. Among identical bins, the optimum
/// moves from one to the next for many rounds before the bound falls.
const PATIENCE: f64 = 0.2;
/// The share of `split`'s descent that the first cuts must match, and later ones.
const WORTH_KEEPING: f64 = 0.5;
const WORTH_RESTART: f64 = 0.2;
/// A gain under this share of the bound may be rounding alone.
const NOISE: f64 = 1e-12;

/// What the next sweep has in place of this one's domains and cuts. It keeps every point that is still of use.
pub(crate) struct Tightening {
    pub domains: Vec<Domain>,
    pub cuts: Vec<Row>,
    pub basis: Option<Basis>,
}

pub(super) struct Cutting<'a> {
    shared: &'a Shared<'a>,
    /// How many of the root's last rows are cuts that may be dropped.
    cuts: usize,
    /// The work of `split` at which cuts are tried.
    due: f64,
    /// The work of all rounds.
    spent: f64,
}

impl<'a> Cutting<'a> {
    pub fn new(shared: &'a Shared<'a>, cuts: usize) -> Cutting<'a> {
        let root = shared.root;
        let mut cutting = Cutting { shared, cuts, due: FIRST_DUE * work::opening(root.program), spent: 0.0 };
        shared.hints.read(cutting.figures());
        let is_for_join = suits_join(root.program) && !root.is_sparse;
        if shared.method() == Method::Paper || is_for_join || !root.relaxation.is_float() {
            cutting.due = NEVER;
        }
        cutting
    }

    fn figures(&mut self) -> Figures<'_, 2> {
        [("cuts.due", &mut self.due), ("cuts.spent", &mut self.spent)]
    }

    pub fn write_hints(&mut self, hints: &mut Hints) {
        hints.write(self.figures());
    }

    /// Whether no round has been made yet.
    pub fn is_first(&self) -> bool {
        self.spent == 0.0
    }

    /// What to start again with, if it is time to try cuts and they pay. `split` has got down to `level`.
    pub fn attempt(&mut self, split_spent: f64, level: &Level) -> Result<Option<Tightening>, Halt> {
        if split_spent < self.due || self.due == NEVER {
            return Ok(None);
        }
        // The rounds cannot pause. If the process is killed during them, the run that resumes must search for as long
        // again before it tries anew. Otherwise a job that is killed at short intervals would never get past them.
        self.due = 2.0 * split_spent;
        let (shared, root, is_first) = (self.shared, self.shared.root, self.is_first());
        shared.update_hints(|hints| self.write_hints(hints));
        let (_timer, bound) = (root.context.time("cuts"), &root.relaxation.bound);
        let needed = root.context.needed().expect("the program is bounded");
        let least = NOISE * (1.0 + bound.to_f64().abs());
        let [descent, gap] = [level.max(&needed), &needed].map(|level| (bound - &level.value).to_f64().max(least));
        let Some(domains) = root.tight_ranges(&needed) else {
            root.context.refute(needed);
            return Ok(None);
        };
        let mut rounds = Rounds::new(root, self.cuts, domains.clone());
        let patience = if root.is_sparse && split_spent.is_finite() { PATIENCE * split_spent } else { 0.0 };
        while rounds.next()? && (rounds.work() < patience || !has_stalled(&rounds.gains, descent, gap)) {}
        let is_kept = rounds.gain() > descent * if is_first { WORTH_KEEPING } else { WORTH_RESTART };
        let (cuts, basis) = rounds.binding();
        self.spent += work::opening(root.program) + rounds.work();
        self.due = match is_kept {
            _ if !root.is_sparse || split_spent.is_infinite() && !is_first => NEVER,
            true => 2.0 * split_spent + LATER_DUE * self.spent,
            false => BACK_OFF * (split_spent + self.spent),
        };
        Ok(is_kept.then_some(Tightening { domains, cuts, basis }))
    }
}

fn has_stalled(gains: &[f64], descent: f64, gap: f64) -> bool {
    let [.., before, _, _, now] = *gains else { return false };
    // The first rounds mend big Ms, and their gain says nothing of what is left.
    let total = (now - gains[(gains.len() - 4).min(2)]).max(descent);
    now - before <= (STALL * total).min(STALL_OF_GAP * (gap - now))
}
