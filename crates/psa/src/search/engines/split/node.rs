//! What happens at a node: solve, prove, fix, split.

use fearless_simd::Simd;
use psa_model::Number;
use psa_projection::{Domain, ExactLp, Halt, LpStatus, NodeLp};

use super::branch::{Ancestry, Bounds};
use super::role::Role;
use super::settle::{Verdict, settle};
use super::tending::Offered;
use super::worker::Worker;
use crate::search::context::{Prune, work};

/// Pivots between two looks at the clock. After about sixteen for each row, floating point is given up.
const PIVOTS_AT_ONCE: usize = 64;
/// The work of a node apart from its pivots, in pivots.
const NODE_WORK: f64 = 1.5;

enum Outcome {
    /// The multipliers in the prover put the node under the level.
    Closed,
    /// Propagation has left no point in it.
    Contradicted,
    /// The worker has moved to a child.
    Descended,
    /// The lanes have the node.
    Planted,
    /// Floating point cannot tell.
    Doubtful,
}

impl<L: NodeLp> Worker<'_, L> {
    /// Searches the subtree of the current node, and all that are pending. It visits at least one node, so that pauses
    /// cannot starve it. After an error, the current node and the pending ones are still open.
    #[inline(always)]
    pub fn search<S: Simd>(&mut self, simd: S) -> Result<(), Halt> {
        loop {
            let closed = match self.visit(simd)? {
                Outcome::Closed => {
                    self.evidence.pruned(Prune::Multipliers, 1);
                    if self.inference.is_some() {
                        self.learn_from_multipliers();
                    }
                    true
                }
                Outcome::Contradicted => {
                    self.evidence.pruned(Prune::Contradiction, 1);
                    true
                }
                Outcome::Planted => true,
                Outcome::Descended => false,
                Outcome::Doubtful => self.settle_exactly()?,
            };
            if (closed && !self.backtrack()) || self.must_leave()? {
                return Ok(());
            } else if self.style.is_ranked && self.is_plunge_over(closed) {
                self.hand_back();
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn visit<S: Simd>(&mut self, simd: S) -> Result<Outcome, Halt> {
        if self.inference.is_some() && !self.propagate() {
            self.arrival = None;
            return Ok(Outcome::Contradicted);
        }
        let status = self.reoptimise(simd)?;
        if let Some((branch, before)) = self.arrival.take() {
            self.learn(&branch, before, (status == LpStatus::Optimal).then(|| self.lp.objective()));
        }
        match status {
            LpStatus::Optimal if self.lp.objective() >= self.tie => {}
            LpStatus::Optimal | LpStatus::Stalled => return Ok(Outcome::Doubtful),
            LpStatus::Cutoff | LpStatus::Infeasible => {
                self.lp.duals(&mut self.prover.duals);
                let proven = self.prover.quick(simd) < self.threshold || self.prover.careful() < self.threshold;
                return Ok(if proven { Outcome::Closed } else { Outcome::Doubtful });
            }
        }
        let bound = if self.style.is_ranked { Some(self.prove_bound(simd)) } else { None };
        if let Some(bound) = bound {
            self.ancestry = Ancestry { objective: self.lp.objective(), bound: self.ancestry.bound.min(bound) };
        }
        if !self.fix_by_reduced_costs(simd, bound) {
            return Ok(Outcome::Closed);
        }
        let mut fractional = self.list_fractional();
        if fractional > 0 && self.rounding.is_some() {
            fractional = self.pass_over_free_ones(fractional);
        }
        if fractional > 0 && self.planting.is_some() {
            match self.offer_to_lanes() {
                Offered::Planted => return Ok(Outcome::Planted),
                Offered::Descended => return Ok(Outcome::Descended),
                Offered::Declined => {}
            }
        }
        match (fractional, self.style.role) {
            (0, _) => return self.integral_optimum(),
            (count, Role::Dive(dive)) => self.dive(dive, count),
            (count, _) => {
                let place = self.branching_variable(simd, count)?;
                self.split_basic(place, self.is_up_cheaper(place));
            }
        }
        Ok(Outcome::Descended)
    }

    #[inline(always)]
    fn reoptimise<S: Simd>(&mut self, simd: S) -> Result<LpStatus, Halt> {
        let pivot = self.lp.pivot_work();
        self.unpolled += NODE_WORK * pivot;
        let mut rounds = 0;
        loop {
            let before = self.lp.pivots();
            let status = self.lp.resolve(simd, self.cutoff, PIVOTS_AT_ONCE);
            self.unpolled += pivot * (self.lp.pivots() - before) as f64;
            rounds += 1;
            if status != LpStatus::Stalled || rounds > 4 + self.lp.rows() / 4 {
                return Ok(status);
            }
            self.window.context.poll(None)?;
        }
    }

    /// Narrows each nonbasic integer variable to its range at the level, and drops the fixed ones.
    ///
    /// `bound` is that of the proof in the prover, if there is one. Returns `false` if the node turns out to be under the level.
    #[inline(always)]
    fn fix_by_reduced_costs<S: Simd>(&mut self, simd: S, mut bound: Option<f64>) -> bool {
        let gap = self.lp.objective() - self.cutoff;
        let count = self.lp.list_fixable(gap, &mut self.list);
        // Last to first, since narrowing a variable may spoil the places after it in the list.
        for index in (0..count).rev() {
            let place = self.list[index] as usize;
            let j = self.lp.nonbasic(place);
            if self.priorities.get(j).is_none_or(|&priority| priority == 0) {
                continue;
            }
            let mut bounds = self.bounds(j);
            if bounds.lower == bounds.upper {
                self.lp.forget_fixed(place);
                continue;
            }
            let bound = match bound {
                Some(bound) => bound,
                None => *bound.insert(self.prove_bound(simd)),
            };
            if bound < self.threshold {
                return false;
            }
            let (leeway, favours_upper) =
                (self.prover.leeway(j, bound, self.threshold), self.prover.reduced_cost(j) > 0.0);
            if leeway < bounds.upper - bounds.lower && favours_upper == self.lp.is_at_upper(place) {
                if favours_upper {
                    bounds.lower = bounds.upper - leeway;
                } else {
                    bounds.upper = bounds.lower + leeway;
                }
                self.narrow_box(bounds);
                if let Some(inference) = &mut self.inference {
                    inference.assume(bounds);
                }
                self.lp.narrow_nonbasic(place, bounds.lower, bounds.upper);
                self.evidence.pruned(Prune::ReducedCost, 1);
            }
        }
        true
    }

    #[inline(always)]
    fn prove_bound<S: Simd>(&mut self, simd: S) -> f64 {
        self.lp.duals(&mut self.prover.duals);
        let (quick, objective) = (self.prover.quick(simd), self.lp.objective());
        if quick - objective < 0.1 * (objective - self.cutoff) { quick } else { self.prover.careful() }
    }

    /// Offers the rounded optimum. The node is closed only if the level then rises over its bound.
    #[cold]
    fn integral_optimum(&mut self) -> Result<Outcome, Halt> {
        let program = &self.window.program;
        let mut point = self.prover.lower[..program.variables()].to_vec();
        self.lp.point(&mut point);
        if let Some(rounding) = &mut self.rounding {
            rounding.rounded.drain(..).for_each(|(j, value)| point[j] = value);
        }
        let whole = |j: usize| Number::from(point[j].round().clamp(self.prover.lower[j], self.prover.upper[j]) as i64);
        self.unpolled += self.window.opening_work() / 2.0;
        if program.is_pure() {
            self.window.offer(&(0..point.len()).map(whole).collect::<Vec<_>>())?;
        } else {
            let rounded =
                |j: usize| if program.integer()[j] { Domain::only(&whole(j)) } else { program.domains()[j].clone() };
            let domains = (0..point.len()).map(rounded).collect();
            self.settle_within(domains)?;
        }
        self.read_level();
        self.give_up_dive();
        self.lp.duals(&mut self.prover.duals);
        Ok(if self.prover.careful() < self.threshold { Outcome::Closed } else { Outcome::Doubtful })
    }

    fn settle_within(&mut self, domains: Vec<Domain>) -> Result<Verdict, Halt> {
        let (program, depth) = (&self.window.program, self.depth());
        let (lp, current) = self.exact.get_or_insert_with(|| (ExactLp::new(program), program.domains().to_vec()));
        (0..domains.len()).filter(|&j| domains[j] != current[j]).for_each(|j| lp.set_domain(j, &domains[j]));
        *current = domains;
        self.unpolled += work::exact_lp(program);
        settle(self.window, lp, current, Some(&self.lp.basis()), depth)
    }

    /// Says whether the node is closed. If not, the worker has moved to a child.
    #[cold]
    fn settle_exactly(&mut self) -> Result<bool, Halt> {
        let program = &self.window.program;
        let domain = |j: usize| match program.integer()[j] {
            true => Domain::between(self.prover.lower[j] as i64, self.prover.upper[j] as i64),
            false => program.domains()[j].clone(),
        };
        let verdict = self.settle_within((0..program.variables()).map(domain).collect())?;
        self.read_level();
        let Verdict::Split { variable, at, hairs } = verdict else {
            self.evidence.pruned(Prune::ExactLp, 1);
            return Ok(true);
        };
        // Each hair would take another LP in rationals, so all are split on now, and the near side is entered.
        for (j, value) in hairs {
            let (whole, at) = (self.bounds(j), value.floor().to_f64());
            let (down, up) = (Bounds { upper: at, ..whole }, Bounds { lower: at + 1.0, ..whole });
            if value.to_f64() - at < 0.5 { self.split_unsolved(down, up) } else { self.split_unsolved(up, down) }
        }
        let (whole, at) = (self.bounds(variable), at.to_f64());
        self.split_afresh(Bounds { upper: at, ..whole }, Bounds { lower: at + 1.0, ..whole });
        Ok(false)
    }
}
