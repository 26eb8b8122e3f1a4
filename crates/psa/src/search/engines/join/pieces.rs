//! A long join as a list of subproblems. The tasks of a walk mean nothing without its plan and its filter, so what is saved
//! or sent is a box, which is planned and joined on its own.
//!
//! Two halves of a join cost up to 1.4 times the whole, since each builds a filter. Once the filter is as large as the
//! memory allows, as in any long join, that hardly counts, and the halves gain by their own LP bounds. So a join is
//! halved while its filter is a small part of its work, and beyond that only until there is a piece for each rank.

use std::sync::Arc;

use psa_model::Number;
use psa_projection::Halt;

use super::plan::ENTRY_KEY;
use super::{Join, OVERRUN};
use crate::search::state::{Bound, Divisible, Subproblem};
use crate::search::window::{Window, middle_if_wide};

/// A join is halved at little cost while it takes this many times the work of its entries.
const FILTERS_WORTH: f64 = 16.0;
/// A shorter join is never halved: its pieces would be mostly planning and messages.
const LEAST_WORK: f64 = 2e7;

pub(crate) struct Pieces<'a> {
    window: &'a Window<'a>,
    /// The last is next.
    subproblems: Vec<Subproblem>,
    /// The number of processes that share the pieces.
    ranks: usize,
    /// Whether a piece that overruns its plan is given up and halved.
    may_give_up: bool,
}

impl<'a> Pieces<'a> {
    pub fn new(window: &'a Window<'a>, ranks: usize, may_give_up: bool) -> Pieces<'a> {
        Pieces { window, subproblems: vec![Subproblem::whole()], ranks, may_give_up }
    }

    /// Whether to halve the join of a part of the window that has this weight.
    pub fn is_worth_halving(&self, part: &Window, join: &Join, weight: f64) -> bool {
        let too_few = weight * part.context.granularity().least_pieces > 1.0 && part.program.variables() > 0;
        let leaves_ranks_idle = weight * self.ranks as f64 > 1.0;
        let fills_memory = join.work() > FILTERS_WORTH * ENTRY_KEY * join.plan.entry_keys;
        let is_long = join.work() > LEAST_WORK.max(part.opening_work() * FILTERS_WORTH);
        too_few || (is_long && (leaves_ranks_idle || fills_memory))
    }

    /// Joins a subproblem or halves it. Returns the work, and the halves.
    fn step(&self, subproblem: &Subproblem) -> Result<(f64, Vec<Subproblem>), Halt> {
        let mut spent = self.window.opening_work();
        let Some(part) = self.window.part(subproblem.bounds())? else { return Ok((spent, Vec::new())) };
        spent += Join::planning(&part.program).0;
        let Some(join) = Join::plan(&part)? else { return Ok((spent, Vec::new())) };
        if !self.is_worth_halving(&part, &join, subproblem.weight) {
            let may_give_up = self.may_give_up && part.program.variables() > 0;
            let most = if may_give_up { OVERRUN * (spent + join.work()) } else { f64::INFINITY };
            if join.run(&part, most, false)? {
                return Ok((spent + join.work(), Vec::new()));
            }
            spent += OVERRUN * join.work();
        }
        let path: Arc<[Bound]> = subproblem.bounds().cloned().collect();
        let half =
            |last| Subproblem { last: Some(last), ..Subproblem::at_end_of(path.clone(), subproblem.weight / 2.0) };
        Ok((spent, halves(&part).into_iter().flatten().map(half).collect()))
    }
}

/// The two sides of the most fractional variable, or failing that the cheapest. Its flips are free, so each side has
/// half of the subsets, and a lower bound besides.
fn halves(window: &Window) -> Option<[Bound; 2]> {
    let (point, costs) = (&window.relaxation.point, window.relaxation.reduced_costs());
    let merit = |j: usize| (point[j] - point[j].round()).abs() - costs[j].abs();
    let j = (0..point.len()).max_by(|&a, &b| merit(a).total_cmp(&merit(b)))?;
    let (lower, upper) = window.program.domains()[j].ends().expect("a window's domains are finite");
    let at = middle_if_wide(lower, upper).or_else(|| Number::from_f64_exact(point[j])).unwrap_or_default();
    let at = at.floor().clamp(lower.clone(), upper - Number::ONE);
    Some([window.export(j, lower, &at), window.export(j, &(&at + Number::ONE), upper)])
}

impl Divisible for Pieces<'_> {
    fn can_pause(&self) -> bool {
        false
    }

    /// One piece at a time, since a piece cannot pause.
    fn run(&mut self, _work_limit: f64) -> Result<f64, Halt> {
        let Some(subproblem) = self.subproblems.last() else { return Ok(0.0) };
        self.window
            .context
            .poll(Some(1.0 - self.subproblems.iter().map(|subproblem| subproblem.weight).sum::<f64>()))?;
        let (work, halves) = self.step(subproblem)?;
        self.window.context.evidence().branched(halves.len() as u64);
        self.subproblems.pop();
        self.subproblems.extend(halves);
        Ok(work)
    }

    fn is_done(&self) -> bool {
        self.subproblems.is_empty()
    }

    fn subproblems(&self) -> Vec<Subproblem> {
        self.subproblems.clone()
    }

    fn replace(&mut self, subproblems: &[Subproblem]) {
        self.subproblems = subproblems.to_vec();
    }
}
