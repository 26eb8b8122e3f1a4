//! The node LP on the revised simplex. A saved state is a copy of the bounds, the basis and its factors.

use fearless_simd::Simd;
use psa_simplex::engine::{Basis, Resolved, Revised, Snapshot, Status, Warm};

use super::{LpStatus, NodeLp};
use crate::tuning::{REWIND_PIVOTS, SAVED_SHARE};

/// States that exist beside those of a search's threads, as for tableaus, and those that a thread cannot do without.
const SHARED_STATES: usize = 3;
const OWN_STATES: usize = 3;
/// The estimate of a pivot's work counts as this many measured ones.
const ASSUMED_PIVOTS: f64 = 20.0;

pub(crate) struct SparseLp<'a> {
    root: &'a Revised,
    lp: Revised,
    /// For strong branching. It is made when first needed.
    scratch: Option<Revised>,
    /// How the last run ended, and unless at an optimum, its multipliers.
    end: Resolved,
    duals: Vec<f64>,
    spare: Vec<Snapshot>,
    /// How many more states may be allocated.
    allowance: usize,
    /// The estimated work of a pivot before any was made.
    assumed: f64,
}

impl<'a> SparseLp<'a> {
    /// One that may save states in so many bytes.
    pub fn new(root: &'a Revised, pivot_work: f64, bytes: usize) -> SparseLp<'a> {
        SparseLp {
            root,
            lp: root.clone(),
            scratch: None,
            end: Resolved::Optimal,
            duals: vec![0.0; root.rows()],
            spare: Vec::new(),
            allowance: (bytes / root.bytes().max(1) / SAVED_SHARE).saturating_sub(OWN_STATES),
            assumed: pivot_work,
        }
    }

    /// The least memory in which so many threads can search.
    pub fn least_bytes(root: &Revised, threads: usize) -> usize {
        (SHARED_STATES + threads * OWN_STATES) * root.bytes()
    }
}

/// The place of a nonbasic variable is its own number.
impl NodeLp for SparseLp<'_> {
    type Saved = Snapshot;

    fn rewind(&mut self) {
        self.lp.copy_from(self.root);
        self.end = Resolved::Optimal;
    }

    fn rewind_within(&mut self, lower: &[f64], upper: &[f64]) -> f64 {
        self.rewind();
        self.move_within(lower, upper)
    }

    fn move_within(&mut self, lower: &[f64], upper: &[f64]) -> f64 {
        for (j, bounds) in lower.iter().copied().zip(upper.iter().copied()).enumerate() {
            if self.lp.bounds(j) != bounds {
                self.lp.set_bounds(j, bounds.0, bounds.1);
            }
        }
        REWIND_PIVOTS * self.pivot_work()
    }

    fn narrow_to(&mut self, variables: &[u32], lower: &[f64], upper: &[f64]) {
        variables.iter().map(|&j| j as usize).for_each(|j| self.lp.set_bounds(j, lower[j], upper[j]));
    }

    fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        self.lp.set_bounds(variable, lower, upper);
    }

    fn confine(&mut self, variable: usize, lower: f64, upper: f64) {
        let old = self.lp.bounds(variable);
        self.lp.set_bounds(variable, lower.max(old.0), upper.min(old.1));
    }

    fn resolve<S: Simd>(&mut self, _: S, cutoff: f64, max_pivots: usize) -> LpStatus {
        self.end = self.lp.resolve(cutoff, max_pivots, &mut self.duals);
        match self.end {
            Resolved::Optimal => LpStatus::Optimal,
            Resolved::Cutoff => LpStatus::Cutoff,
            Resolved::Infeasible => LpStatus::Infeasible,
            Resolved::Stalled => LpStatus::Stalled,
        }
    }

    fn probe<S: Simd>(
        &mut self,
        _: S,
        place: usize,
        (lower, upper): (f64, f64),
        cutoff: f64,
        max_pivots: usize,
    ) -> (Option<f64>, u64) {
        let copy = self.scratch.get_or_insert_with(|| self.root.clone());
        copy.copy_from(&self.lp);
        copy.set_bounds(self.lp.basic(place), lower, upper);
        let before = copy.pivots();
        // The node is at an optimum, so its multipliers are not in `duals`.
        let end = copy.resolve(cutoff, max_pivots, &mut self.duals);
        (matches!(end, Resolved::Optimal | Resolved::Stalled).then(|| copy.objective()), copy.pivots() - before)
    }

    fn objective(&self) -> f64 {
        self.lp.objective()
    }

    fn duals(&self, y: &mut [f64]) {
        match self.end {
            Resolved::Optimal => self.lp.duals(y),
            _ => y[..self.duals.len()].copy_from_slice(&self.duals),
        }
    }

    fn point(&self, x: &mut [f64]) {
        self.lp.point(x);
    }

    fn basis(&self) -> Basis {
        self.lp.basis()
    }

    #[inline]
    fn rows(&self) -> usize {
        self.lp.rows()
    }

    #[inline]
    fn basic(&self, place: usize) -> usize {
        self.lp.basic(place)
    }

    #[inline]
    fn basic_value(&self, place: usize) -> f64 {
        self.lp.basic_value(place)
    }

    #[inline]
    fn basic_bounds(&self, place: usize) -> (f64, f64) {
        self.lp.bounds(self.lp.basic(place))
    }

    fn set_basic_bounds(&mut self, place: usize, lower: f64, upper: f64) {
        self.lp.set_bounds(self.lp.basic(place), lower, upper);
    }

    fn list_fixable(&self, gap: f64, places: &mut [u32]) -> usize {
        self.lp.list_dear(gap, places)
    }

    #[inline]
    fn nonbasic(&self, place: usize) -> usize {
        place
    }

    #[inline]
    fn is_at_upper(&self, place: usize) -> bool {
        self.lp.status(place) == Status::AtUpper
    }

    fn narrow_nonbasic(&mut self, place: usize, lower: f64, upper: f64) {
        self.lp.set_bounds(place, lower, upper);
    }

    fn forget_fixed(&mut self, _: usize) {}

    fn save(&mut self) -> Option<Snapshot> {
        if self.spare.is_empty() {
            self.allowance = self.allowance.checked_sub(1)?;
        }
        Some(self.lp.save(self.spare.pop()))
    }

    fn restore(&mut self, mut saved: Snapshot) {
        self.lp.restore(&mut saved);
        self.spare.push(saved);
        self.end = Resolved::Optimal;
    }

    fn discard(&mut self, saved: Snapshot) {
        self.spare.push(saved);
    }

    fn warm(saved: &Snapshot) -> Option<Warm> {
        Some(saved.warm())
    }

    fn start_within(&mut self, warm: &Warm, lower: &[f64], upper: &[f64]) -> f64 {
        self.lp.start_from(warm);
        self.move_within(lower, upper)
    }

    fn pivots(&self) -> u64 {
        self.lp.pivots() - self.root.pivots()
    }

    fn pivot_work(&self) -> f64 {
        let measured = self.lp.work() - self.root.work();
        (ASSUMED_PIVOTS * self.assumed + measured) / (ASSUMED_PIVOTS + self.pivots() as f64)
    }
}
