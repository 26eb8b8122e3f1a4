//! One thread of a split: its path through the tree, and the subtrees that it has yet to visit.

use std::sync::Arc;

use psa_projection::{Domain, ExactLp, Floats, Halt, NodeLp, Prover};
use psa_simplex::on_kernel;

use super::branch::{Ancestry, Bounds, Branch, Node, Pending};
use super::free_rounding::FreeRounding;
use super::inference::Inference;
use super::node_queue::{NodeQueue, Task};
use super::planting::Planting;
use super::pseudo_costs::PseudoCosts;
use super::ranked::{Plunge, Ranked};
use super::role::{Dive, Role, Rule};
use crate::search::context::Evidence;
use crate::search::window::Window;

/// How to search.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub role: Role,
    /// The rows are dense and of one sign, over 0-1 variables.
    pub knapsack: bool,
    /// Solve both sides of the variables whose pseudo-costs are not yet reliable. A dive has no time for that.
    pub strong_branching: bool,
    /// Keep a bound for each open node, so that they can be taken in that order.
    pub is_ranked: bool,
}

pub(super) struct Worker<'a, L: NodeLp> {
    pub window: &'a Window<'a>,
    pub floats: &'a Floats,
    pub queue: &'a NodeQueue,
    pub style: Style,
    /// For each of the window's variables: 0 if it is continuous, and otherwise one more than its priority.
    pub priorities: Vec<u32>,
    pub costs: PseudoCosts,
    pub evidence: Evidence<'a>,

    /// The node's LP. Its bounds are the prover's box.
    pub lp: L,
    pub prover: Prover<'a>,
    pub inference: Option<Box<Inference>>,
    pub planting: Option<Box<Planting<'a>>>,
    /// The incumbent, for a dive that it guides.
    pub guide: Vec<f64>,
    /// The earlier bounds of each change to the box.
    trail: Vec<Bounds>,
    stack: Vec<Pending<L::Saved>>,
    /// Scratch for lists of places in the LP.
    pub list: Vec<u32>,
    /// The window's LP in rationals, with its present domains. It is made when first needed.
    pub exact: Option<(ExactLp, Vec<Domain>)>,
    /// The branch that led to the node, and the parent's objective.
    pub arrival: Option<(Branch, f64)>,
    pub weight: f64,
    pub ancestry: Ancestry,
    pub plunge: Plunge,
    pub rounding: Option<Box<FreeRounding>>,

    version: u64,
    /// A proven bound under this is under the level.
    pub threshold: f64,
    /// An LP value under this is worth trying to prove so.
    pub cutoff: f64,
    /// An LP value under this, and over the cutoff, may be a tie that only rationals can prune.
    pub tie: f64,

    /// Work and the weight of closed subtrees since the last poll.
    pub unpolled: f64,
    pub closed: f64,
    pub poll_interval: f64,
}

/// The share of an objective step by which the cutoff lies under the level. It loses next to no prune.
const STEP_MARGIN: f64 = 1e-3;
/// The dead ends after which a dive is given up. More finds a point more often, and tries other rules later.
const DEAD_ENDS: usize = 20;

impl<'a, L: NodeLp> Worker<'a, L> {
    pub fn new(
        window: &'a Window<'a>,
        lp: L,
        queue: &'a NodeQueue,
        costs: PseudoCosts,
        style: Style,
        inference: Option<Box<Inference>>,
        planting: Option<Box<Planting<'a>>>,
    ) -> Self {
        let (program, floats) = (&window.program, window.relaxation.floats.as_ref().expect("it has an LP in floats"));
        let priority = |j: usize| if program.integer()[j] { window.priority(j).saturating_add(1) } else { 0 };
        let rounding =
            inference.as_ref().and_then(|it| FreeRounding::new(window, it.propagator.network())).map(Box::new);
        let mut worker = Worker {
            window,
            floats,
            queue,
            style,
            priorities: (0..program.variables()).map(priority).collect(),
            costs,
            evidence: style.role.evidence(window.context),
            lp,
            prover: Prover::new(floats),
            inference,
            planting,
            guide: if matches!(style.role, Role::Dive(Dive { rule: Rule::Guided, .. })) {
                window.incumbent()
            } else {
                Vec::new()
            },
            trail: Vec::new(),
            stack: Vec::new(),
            list: vec![0; program.variables() + program.rows().len() + 1],
            exact: None,
            arrival: None,
            weight: 0.0,
            ancestry: Ancestry::UNKNOWN,
            plunge: Plunge::default(),
            rounding,
            version: 0,
            threshold: 0.0,
            cutoff: 0.0,
            tie: 0.0,
            unpolled: 0.0,
            closed: 0.0,
            poll_interval: window.context.granularity().poll,
        };
        worker.read_level();
        worker
    }

    /// Takes nodes until none is left or the queue's slice is over. Returns what it has learnt.
    pub fn work(&mut self) -> Result<PseudoCosts, Halt> {
        while let Some(task) = self.queue.take() {
            let ended = match task {
                Task::Box(node) if self.planting.is_none() => self.search_box(&node),
                Task::Ranked(ranked) if self.planting.is_none() => self.search_ranked(&ranked),
                task => self.tend(task),
            };
            self.queue.release();
            ended.and_then(|()| self.poll())?;
        }
        Ok(std::mem::replace(&mut self.costs, PseudoCosts::new(0)))
    }

    /// What it leaves open goes back to the queue, also after an error.
    pub fn search_box(&mut self, node: &Node) -> Result<(), Halt> {
        self.move_to(node, Ancestry::UNKNOWN);
        self.start_from_root();
        self.search_subtree()
    }

    pub fn search_ranked(&mut self, ranked: &Ranked) -> Result<(), Halt> {
        if ranked.ancestry.bound < self.threshold {
            self.closed += ranked.node.weight;
            return Ok(());
        }
        self.move_to(&ranked.node, ranked.ancestry);
        let variables = self.priorities.len();
        let (lower, upper) = (&self.prover.lower[..variables], &self.prover.upper[..variables]);
        self.unpolled += match &ranked.warm {
            Some(warm) => self.lp.start_within(warm, lower, upper),
            None => self.lp.move_within(lower, upper),
        };
        self.arrival = ranked.arrival.map(|branch| (branch, ranked.ancestry.objective));
        self.search_subtree()
    }

    fn move_to(&mut self, node: &Node, ancestry: Ancestry) {
        self.undo(0);
        node.bounds().for_each(|&bounds| self.narrow_box(bounds));
        if let Some(inference) = &mut self.inference {
            inference.rewind();
            // A later bound may be wider than an earlier one that it replaces, so each is taken as the box has it.
            for variable in node.bounds().map(|bounds| bounds.variable) {
                let (lower, upper) = (self.prover.lower[variable as usize], self.prover.upper[variable as usize]);
                inference.decide(Bounds { variable, lower, upper });
            }
        }
        (self.weight, self.ancestry) = (node.weight, ancestry);
    }

    fn search_subtree(&mut self) -> Result<(), Halt> {
        self.plunge = Plunge { first_pivot: self.lp.pivots(), backtracks: 0 };
        let ended = on_kernel!(self.window.relaxation.simplex.kernel, simd => self.search(simd));
        if ended.is_err() {
            self.hand_back();
        }
        ended
    }

    pub fn read_level(&mut self) {
        let context = self.window.context;
        self.version = context.version();
        let level = self.window.level();
        self.threshold = self.floats.threshold(&level);
        if let Some(inference) = &mut self.inference {
            inference.propagator.raise_level(self.threshold);
        }
        if let Some(planting) = &mut self.planting {
            planting.read_level(&level);
        }
        let margin = self.floats.margin(self.threshold);
        let step = if self.window.program.is_discrete() { self.floats.objective_scale() } else { 0.0 };
        self.cutoff = self.threshold - margin.max(STEP_MARGIN * step);
        // A node whose LP value ties with the incumbent holds nothing better, but a float proof cannot show that if the
        // level is the incumbent's own value (a strict level), or is one step above it and the step is under the
        // margin. Then any LP value within the margin of the level goes to rationals.
        self.tie =
            if level.strict || (step > 0.0 && step < 2.0 * margin) { self.threshold + margin } else { self.cutoff };
        if context.is_closed() {
            self.queue.end();
        }
    }

    /// Counts the work, follows the level and feeds a waiting thread.
    #[cold]
    pub fn poll(&mut self) -> Result<(), Halt> {
        let (context, is_proof) = (self.window.context, self.style.role == Role::Proof);
        let done = self.queue.spend(std::mem::take(&mut self.unpolled), std::mem::take(&mut self.closed));
        self.evidence.flush();
        context.poll(is_proof.then_some(done))?;
        context.require(size_of_val(&self.trail[..]) + size_of_val(&self.stack[..]))?;
        if is_proof && context.wants_pause() {
            self.queue.end();
        }
        if context.version() != self.version {
            self.read_level();
        }
        if self.queue.has_idle_thread() && !self.stack.is_empty() {
            let largest = self.stack.remove(0);
            self.queue.give([self.pending_task(largest, &self.path(), 1)]);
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
        Ok(self.queue.is_over() && self.hand_back())
    }

    #[cold]
    pub fn hand_back(&mut self) -> bool {
        let (path, stack) = (self.path(), std::mem::take(&mut self.stack));
        let sharing = stack.len() + 1;
        let mut tasks: Vec<Task> =
            stack.into_iter().map(|pending| self.pending_task(pending, &path, sharing)).collect();
        tasks.push(self.own_task(&path, sharing));
        self.queue.give(tasks);
        true
    }

    /// The path from the window's box to the node's. The trail holds the bounds *before* each change, so undoing it on
    /// a copy of the box swaps in the bounds *after* each.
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
    pub fn narrow_box(&mut self, bounds: Bounds) {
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

    /// Makes the LP the window's, within the box.
    #[cold]
    fn start_from_root(&mut self) {
        let variables = self.priorities.len();
        self.unpolled += self.lp.rewind_within(&self.prover.lower[..variables], &self.prover.upper[..variables]);
        self.arrival = None;
    }

    /// The best LP value among the parents of the subtrees that it has postponed.
    pub fn highest_pending(&self) -> f64 {
        self.stack.first().map_or(f64::NEG_INFINITY, |pending| pending.ancestry.objective)
    }

    /// The splits on the path so far, and the fixings between them.
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// Goes into `first`, and leaves `second` for later.
    #[inline(always)]
    pub fn split(&mut self, first: Branch, second: Branch) {
        let saved = self.lp.save();
        self.postpone(second, saved);
        self.enter(first);
    }

    /// The same without the node's LP, which is not to be trusted.
    pub fn split_afresh(&mut self, first: Bounds, second: Bounds) {
        self.split_unsolved(first, second);
        self.start_from_root();
    }

    /// The same, with the LP left to follow later.
    pub fn split_unsolved(&mut self, first: Bounds, second: Bounds) {
        self.postpone(Branch { bounds: second, place: 0, distance: 0.0 }, None);
        self.decide(first);
    }

    #[inline(always)]
    fn postpone(&mut self, branch: Branch, lp: Option<L::Saved>) {
        self.evidence.branched(2);
        self.weight /= 2.0;
        if let Some(planting) = &mut self.planting {
            planting.has_split = true;
        }
        let decisions = self.inference.as_ref().map_or(0, |inference| inference.propagator.depth());
        self.stack.push(Pending {
            lp,
            trail: self.trail.len(),
            decisions,
            branch,
            weight: self.weight,
            ancestry: self.ancestry,
        });
    }

    #[inline(always)]
    fn decide(&mut self, bounds: Bounds) {
        self.narrow_box(bounds);
        if let Some(inference) = &mut self.inference {
            inference.decide(bounds);
        }
    }

    /// Ends a dive at its next poll.
    pub fn give_up_dive(&mut self) {
        if matches!(self.style.role, Role::Dive(_)) {
            self.queue.end();
            self.poll_interval = 0.0;
        }
    }

    #[inline(always)]
    pub fn enter(&mut self, branch: Branch) {
        self.arrival = (branch.distance != 0.0).then(|| (branch, self.lp.objective()));
        self.decide(branch.bounds);
        self.lp.set_basic_bounds(branch.place, branch.bounds.lower, branch.bounds.upper);
    }

    /// Closes the node and goes to the next. Says whether there is one.
    #[inline(always)]
    pub fn backtrack(&mut self) -> bool {
        self.closed += self.weight;
        let Some(pending) = self.stack.pop() else { return false };
        self.undo(pending.trail);
        if let Some(inference) = &mut self.inference {
            inference.undo_to(pending.decisions);
        }
        self.plunge.backtracks += 1;
        if self.plunge.backtracks == DEAD_ENDS {
            self.give_up_dive();
        }
        (self.weight, self.ancestry) = (pending.weight, pending.ancestry);
        match pending.lp {
            Some(saved) => {
                self.lp.restore(saved);
                self.enter(pending.branch);
            }
            None => {
                self.decide(pending.branch.bounds);
                let variables = self.priorities.len();
                self.unpolled += self.lp.move_within(&self.prover.lower[..variables], &self.prover.upper[..variables]);
                self.arrival = None;
            }
        }
        true
    }
}

/// A thread that leaves with an error or a panic must not keep the others waiting for its subtrees.
impl<L: NodeLp> Drop for Worker<'_, L> {
    fn drop(&mut self) {
        self.queue.end();
    }
}
