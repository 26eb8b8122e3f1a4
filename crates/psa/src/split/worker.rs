//! One thread of a split: its path through the tree, and the subtrees that it has yet to visit.

use std::sync::Arc;

use psa_projection::{Domain, ExactLp, Floats, Halt, Prover};
use psa_simplex::engine::Tableau;
use psa_simplex::on_kernel;

use super::PseudoCosts;
use super::branch::{Branch, Pending, Slot};
use super::team::{Bounds, Team, Unit};
use crate::lock::lock;
use crate::window::Window;
use crate::work;

/// How to choose the variable to split on.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The rows are dense and of one sign, over 0-1 variables.
    pub knapsack: bool,
    /// Work out the projections of variables whose pseudo-costs are not yet reliable. A dive has no time for that.
    pub trials: bool,
}

pub(super) struct Worker<'a> {
    pub window: &'a Window<'a>,
    pub floats: &'a Floats,
    root: &'a Tableau,
    team: &'a Team,
    pub style: Style,
    /// For each of the window's variables: 0 if it is continuous, and otherwise one more than its rank.
    pub ranks: Vec<u32>,
    pub costs: PseudoCosts,

    /// The node's tableau. Its bounds are the prover's box.
    pub tableau: Box<Tableau>,
    pub prover: Prover<'a>,
    /// The earlier bounds of each change to the box.
    trail: Vec<Bounds>,
    stack: Vec<Pending>,
    #[expect(clippy::vec_box, reason = "the boxes move to and from the stack at every node")]
    spare: Vec<Box<Tableau>>,
    /// Scratch for trial splits, and for lists of columns or rows.
    pub trial: Box<Tableau>,
    pub list: Vec<u32>,
    pub exact: Option<(ExactLp, Vec<Domain>)>,
    /// The branch that led to the node, and the parent's objective.
    pub arrival: Option<(Branch, f64)>,
    weight: f64,

    version: u64,
    /// A proven bound under this is under the level.
    pub threshold: f64,
    /// An LP value under this is worth trying to prove so.
    pub cutoff: f64,
    /// An LP value under this, and over the cutoff, may be a tie that only rationals can prune.
    pub tie: f64,

    /// Work and the weight of closed subtrees since the last poll.
    pub unpolled: f64,
    closed: f64,
    poll_interval: f64,
    /// How many more tableaus may be allocated. Each may grow as large as the root's.
    allowance: usize,
}

/// The share of an objective step by which the cutoff lies under the level. It loses next to no prune.
const STEP_MARGIN: f64 = 1e-3;

impl<'a> Worker<'a> {
    pub fn new(window: &'a Window<'a>, team: &'a Team, costs: PseudoCosts, style: Style, allowance: usize) -> Self {
        let relaxation = &window.relaxation;
        let (floats, root) = relaxation.floats.as_ref().zip(relaxation.tableau.as_ref()).expect("it fits floats");
        let rank = |j: usize| if window.program.integer()[j] { window.rank(j).saturating_add(1) } else { 0 };
        let mut kept = lock(&window.root.ledger.control().spare_tableaus);
        let (tableau, trial) = (kept.pop().unwrap_or_default(), kept.pop().unwrap_or_default());
        let first_spare = kept.len().saturating_sub(allowance);
        let spare = kept.split_off(first_spare);
        drop(kept);
        let mut worker = Worker {
            allowance: allowance - spare.len(),
            window,
            floats,
            root,
            team,
            style,
            ranks: (0..window.program.variables()).map(rank).collect(),
            costs,
            tableau,
            prover: Prover::new(floats),
            trail: Vec::new(),
            stack: Vec::new(),
            spare,
            trial,
            list: vec![0; root.columns().max(root.rows()) + 1],
            exact: None,
            arrival: None,
            weight: 0.0,
            version: 0,
            threshold: 0.0,
            cutoff: 0.0,
            tie: 0.0,
            unpolled: 0.0,
            closed: 0.0,
            poll_interval: if window.root.ledger.control().settings.eager_threads { 1.0 } else { work::POLL },
        };
        worker.read_level();
        worker
    }

    /// Takes units until none is left or the team's slice is over. Returns what it has learnt.
    pub fn work(mut self) -> Result<PseudoCosts, Halt> {
        while let Some(unit) = self.team.take() {
            self.undo(0);
            unit.bounds().for_each(|&bounds| self.narrow_box(bounds));
            self.weight = unit.weight;
            self.start_from_root();
            let ended = on_kernel!(self.window.relaxation.kernel, simd => self.search(simd));
            if ended.is_err() {
                self.hand_back();
            }
            self.team.release();
            ended.and_then(|()| self.poll())?;
        }
        Ok(std::mem::replace(&mut self.costs, PseudoCosts::new(0)))
    }

    pub fn read_level(&mut self) {
        let ledger = self.window.root.ledger;
        self.version = ledger.version();
        let level = self.window.level();
        self.threshold = self.floats.threshold(&level);
        let margin = self.floats.margin(self.threshold);
        let step = if self.window.program.is_discrete() { self.floats.unit() } else { 0.0 };
        self.cutoff = self.threshold - margin.max(STEP_MARGIN * step);
        // Where a step is lost in the margin, a tie with the incumbent looks like a point on the level.
        self.tie =
            if level.strict || (step > 0.0 && step < 2.0 * margin) { self.threshold + margin } else { self.cutoff };
        if ledger.is_closed() {
            self.team.end();
        }
    }

    /// Counts the work, follows the level and feeds a waiting thread.
    #[cold]
    pub fn poll(&mut self) -> Result<(), Halt> {
        let ledger = self.window.root.ledger;
        ledger.poll(self.team.spend(std::mem::take(&mut self.unpolled), std::mem::take(&mut self.closed)))?;
        ledger.control().require(self.trail.len() * size_of::<Bounds>() + self.stack.len() * size_of::<Pending>())?;
        if self.team.main && ledger.control().wants_pause() {
            self.team.end();
        }
        if ledger.version() != self.version {
            self.read_level();
        }
        if self.team.is_hungry() && !self.stack.is_empty() {
            let largest = self.stack.remove(0);
            self.team.give([largest.unit(&self.path())]);
            self.spare.extend(largest.tableau);
        }
        Ok(())
    }

    /// Polls if that is due. If the slice is over, hands back the node and all that is pending, and says so.
    #[inline(always)]
    pub fn must_leave(&mut self) -> Result<bool, Halt> {
        if self.unpolled < self.poll_interval {
            return Ok(false);
        }
        self.poll()?;
        Ok(self.team.is_over() && self.hand_back())
    }

    #[cold]
    fn hand_back(&mut self) -> bool {
        let path = self.path();
        let here = Unit::at_end_of(path.clone(), self.weight);
        self.team.give(self.stack.iter().map(|pending| pending.unit(&path)).chain([here]));
        self.spare.extend(self.stack.drain(..).filter_map(|pending| pending.tableau));
        true
    }

    /// The trail read forward: the bounds that each change set.
    fn path(&self) -> Arc<[Bounds]> {
        let (mut lower, mut upper) = (self.prover.lower.clone(), self.prover.upper.clone());
        let mut path = self.trail.clone();
        for step in path.iter_mut().rev() {
            std::mem::swap(&mut step.lower, &mut lower[step.variable as usize]);
            std::mem::swap(&mut step.upper, &mut upper[step.variable as usize]);
        }
        path.into()
    }

    #[inline(always)]
    pub fn bounds(&self, variable: usize) -> Bounds {
        Bounds { variable: variable as u32, lower: self.prover.lower[variable], upper: self.prover.upper[variable] }
    }

    #[inline(always)]
    fn narrow_box(&mut self, bounds: Bounds) {
        let j = bounds.variable as usize;
        self.trail.push(self.bounds(j));
        (self.prover.lower[j], self.prover.upper[j]) = (bounds.lower, bounds.upper);
    }

    #[inline(always)]
    fn undo(&mut self, length: usize) {
        for old in self.trail.drain(length..).rev() {
            (self.prover.lower[old.variable as usize], self.prover.upper[old.variable as usize]) =
                (old.lower, old.upper);
        }
    }

    /// Narrows a variable in the box and in the tableau. A fixed column is dropped, and the last takes its place.
    #[inline(always)]
    pub fn narrow(&mut self, slot: Slot, bounds: Bounds) {
        self.narrow_box(bounds);
        match slot {
            Slot::Row(row) => self.tableau.set_basic_bounds(row, bounds.lower, bounds.upper),
            Slot::Column(column) => {
                let fixed = bounds.lower == bounds.upper;
                if !fixed || self.tableau.at(column) != bounds.lower {
                    self.tableau.set_nonbasic_bounds(column, bounds.lower, bounds.upper);
                }
                if fixed {
                    self.tableau.drop_column(column);
                }
            }
        }
    }

    /// Makes the tableau the root's, within the box.
    #[cold]
    fn start_from_root(&mut self) {
        let (tableau, prover, variables) = (&mut self.tableau, &self.prover, self.ranks.len());
        tableau.copy_from(self.root);
        for row in 0..tableau.rows() {
            if let j = tableau.basic(row)
                && j < variables
            {
                tableau.set_basic_bounds(row, prover.lower[j], prover.upper[j]);
            }
        }
        for column in (0..tableau.columns()).rev() {
            if let j = tableau.nonbasic(column)
                && j < variables
            {
                tableau.set_nonbasic_bounds(column, prover.lower[j], prover.upper[j]);
                if prover.lower[j] == prover.upper[j] {
                    tableau.drop_column(column);
                }
            }
        }
        self.arrival = None;
        self.unpolled += 4.0 * work::pivot(self.root.rows(), self.root.columns());
    }

    /// The splits on the path so far, and the fixings between them.
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// Goes into `first`, and leaves `second` for later.
    #[inline(always)]
    pub fn split(&mut self, first: Branch, second: Branch) {
        let mut copy = self.spare.pop().or_else(|| {
            self.allowance = self.allowance.checked_sub(1)?;
            Some(Box::default())
        });
        if let Some(copy) = &mut copy {
            copy.copy_from(&self.tableau);
        }
        self.postpone(second, copy);
        self.enter(first);
    }

    /// The same without the node's tableau, which is not to be trusted.
    pub fn split_afresh(&mut self, first: Bounds, second: Bounds) {
        self.postpone(Branch { bounds: second, slot: Slot::Row(0), distance: 0.0 }, None);
        self.narrow_box(first);
        self.start_from_root();
    }

    #[inline(always)]
    fn postpone(&mut self, branch: Branch, tableau: Option<Box<Tableau>>) {
        self.weight /= 2.0;
        self.stack.push(Pending { tableau, trail: self.trail.len(), branch, weight: self.weight });
    }

    #[inline(always)]
    fn enter(&mut self, branch: Branch) {
        self.arrival = (branch.distance != 0.0).then(|| (branch, self.tableau.objective()));
        self.narrow(branch.slot, branch.bounds);
    }

    /// Closes the node and goes to the next. Says whether there is one.
    #[inline(always)]
    pub fn backtrack(&mut self) -> bool {
        self.closed += self.weight;
        let Some(pending) = self.stack.pop() else { return false };
        self.undo(pending.trail);
        self.weight = pending.weight;
        match pending.tableau {
            Some(tableau) => {
                self.spare.push(std::mem::replace(&mut self.tableau, tableau));
                self.enter(pending.branch);
            }
            None => {
                self.narrow_box(pending.branch.bounds);
                self.start_from_root();
            }
        }
        true
    }
}

/// A thread that leaves with an error or a panic must not keep the others waiting for its subtrees.
impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.team.end();
        let own = [std::mem::take(&mut self.trial), std::mem::take(&mut self.tableau)];
        lock(&self.window.root.ledger.control().spare_tableaus).extend(self.spare.drain(..).chain(own));
    }
}
