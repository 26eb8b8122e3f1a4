//! The node LP on a dense tableau. A saved state is a copy, and fixed columns are dropped, so deep nodes fit the cache.

use std::sync::{Mutex, MutexGuard, PoisonError};

use fearless_simd::Simd;
use psa_simplex::engine::{Basis, Dual, Tableau};

use super::{LpStatus, NodeLp};
use crate::tuning::{REWIND_PIVOTS, SAVED_SHARE};

/// Tableaus that exist beside those of a search's threads: the window's, a heuristic's, and one while either is solved.
const SHARED_TABLEAUS: usize = 3;
/// A thread's node, and its copy for strong branching.
const OWN_TABLEAUS: usize = 2;

/// The nanoseconds of a dual pivot with its ratio test, as measured.
#[inline(always)]
pub(crate) fn pivot_work(rows: usize, columns: usize) -> f64 {
    40.0 + (rows + 4) as f64 * (2.0 + 0.06 * columns as f64)
}

/// The memory of a tableau and of the two copies that every method needs.
pub(crate) fn bytes_to_solve(rows: usize, variables: usize) -> usize {
    (3 * size_of::<f64>() * (rows + 3)).saturating_mul(variables)
}

/// Boxed, since they move to and from a search's stack at every node.
type Tableaus = Vec<Box<Tableau>>;

/// Memory that node LPs hand on from one search to the next. The allocator reuses large aligned blocks badly.
#[derive(Default)]
pub struct LpBuffers(Mutex<Tableaus>);

impl LpBuffers {
    fn lock(&self) -> MutexGuard<'_, Tableaus> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) struct DenseLp<'a> {
    root: &'a Tableau,
    tableau: Box<Tableau>,
    /// How its last run ended.
    end: Dual,
    /// For strong branching.
    scratch: Box<Tableau>,
    spare: Tableaus,
    /// How many more tableaus may be allocated. Each may grow as large as the root's.
    allowance: usize,
    buffers: Option<&'a LpBuffers>,
}

impl<'a> DenseLp<'a> {
    /// One that saves no state.
    pub fn new(root: &'a Tableau) -> DenseLp<'a> {
        let (tableau, scratch) = Default::default();
        DenseLp { root, tableau, end: Dual::Optimal, scratch, spare: Vec::new(), allowance: 0, buffers: None }
    }

    /// The least memory in which one thread can search.
    pub fn least_bytes(root: &Tableau) -> usize {
        (SHARED_TABLEAUS + OWN_TABLEAUS) * root.bytes()
    }

    fn tableaus_for_each(root: &Tableau, threads: usize, bytes: usize) -> usize {
        (bytes / root.bytes().max(1)).saturating_sub(SHARED_TABLEAUS) / threads
    }

    pub fn has_room(root: &Tableau, threads: usize, bytes: usize) -> bool {
        DenseLp::tableaus_for_each(root, threads, bytes) >= 2 * OWN_TABLEAUS
    }

    /// Makes the LPs of so many threads, which share `bytes`.
    pub fn maker(root: &'a Tableau, threads: usize, bytes: usize, buffers: &'a LpBuffers) -> impl Fn() -> Self + Sync {
        let most_saved = (DenseLp::tableaus_for_each(root, threads, bytes) / SAVED_SHARE).saturating_sub(OWN_TABLEAUS);
        buffers.lock().truncate(threads * (most_saved + OWN_TABLEAUS));
        move || {
            let mut kept = buffers.lock();
            let (tableau, scratch) = (kept.pop().unwrap_or_default(), kept.pop().unwrap_or_default());
            let first_spare = kept.len().saturating_sub(most_saved);
            let spare = kept.split_off(first_spare);
            let allowance = most_saved - spare.len();
            DenseLp { root, tableau, end: Dual::Optimal, scratch, spare, allowance, buffers: Some(buffers) }
        }
    }
}

impl Drop for DenseLp<'_> {
    fn drop(&mut self) {
        if let Some(buffers) = self.buffers {
            let own = [std::mem::take(&mut self.scratch), std::mem::take(&mut self.tableau)];
            buffers.lock().extend(self.spare.drain(..).chain(own));
        }
    }
}

/// The place of a basic variable is its row, and that of a nonbasic one its column.
impl NodeLp for DenseLp<'_> {
    type Saved = Box<Tableau>;

    fn rewind(&mut self) {
        self.tableau.copy_from(self.root);
        self.end = Dual::Optimal;
    }

    fn rewind_within(&mut self, lower: &[f64], upper: &[f64]) -> f64 {
        self.rewind();
        let tableau = &mut self.tableau;
        for row in 0..tableau.rows() {
            let j = tableau.basic(row);
            if j < lower.len() {
                tableau.set_basic_bounds(row, lower[j], upper[j]);
            }
        }
        for column in (0..tableau.columns()).rev() {
            let j = tableau.nonbasic(column);
            if j < lower.len() {
                tableau.set_nonbasic_bounds(column, lower[j], upper[j]);
                if lower[j] == upper[j] {
                    tableau.drop_column(column);
                }
            }
        }
        REWIND_PIVOTS * pivot_work(self.root.rows(), self.root.columns())
    }

    fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        let tableau = &mut self.tableau;
        if let Some(row) = (0..tableau.rows()).find(|&row| tableau.basic(row) == variable) {
            tableau.set_basic_bounds(row, lower, upper);
        } else if let Some(column) = (0..tableau.columns()).find(|&column| tableau.nonbasic(column) == variable) {
            tableau.set_nonbasic_bounds(column, lower, upper);
        }
    }

    fn narrow_to(&mut self, variables: &[u32], lower: &[f64], upper: &[f64]) {
        if let [j] = *variables {
            return self.set_bounds(j as usize, lower[j as usize], upper[j as usize]);
        }
        let tableau = &mut self.tableau;
        for row in 0..tableau.rows() {
            let j = tableau.basic(row);
            if j < lower.len() && tableau.basic_bounds(row) != (lower[j], upper[j]) {
                tableau.set_basic_bounds(row, lower[j], upper[j]);
            }
        }
        for column in (0..tableau.columns()).rev() {
            let j = tableau.nonbasic(column);
            if j < lower.len() && tableau.widths()[column] != upper[j] - lower[j] {
                tableau.set_nonbasic_bounds(column, lower[j], upper[j]);
                if lower[j] == upper[j] {
                    tableau.drop_column(column);
                }
            }
        }
    }

    fn confine(&mut self, variable: usize, lower: f64, upper: f64) {
        let mut row = vec![0.0; variable + 1];
        row[variable] = 1.0;
        self.tableau.add_row(&row, lower, upper);
    }

    #[inline(always)]
    fn resolve<S: Simd>(&mut self, simd: S, cutoff: f64, max_pivots: usize) -> LpStatus {
        self.end = self.tableau.reoptimise(simd, cutoff, max_pivots);
        match self.end {
            Dual::Optimal => LpStatus::Optimal,
            Dual::Cutoff(proof) if proof.is_farkas() => LpStatus::Infeasible,
            Dual::Cutoff(_) => LpStatus::Cutoff,
            Dual::Stalled => LpStatus::Stalled,
        }
    }

    #[inline(always)]
    fn probe<S: Simd>(
        &mut self,
        simd: S,
        place: usize,
        (lower, upper): (f64, f64),
        cutoff: f64,
        max_pivots: usize,
    ) -> (Option<f64>, u64) {
        let copy = &mut self.scratch;
        copy.copy_from(&self.tableau);
        copy.set_basic_bounds(place, lower, upper);
        let before = copy.pivots();
        let end = simd.vectorize(
            #[inline(always)]
            || copy.reoptimise(simd, cutoff, max_pivots),
        );
        ((!matches!(end, Dual::Cutoff(_))).then(|| copy.objective()), copy.pivots() - before)
    }

    #[inline(always)]
    fn duals(&self, y: &mut [f64]) {
        match self.end {
            Dual::Cutoff(proof) => self.tableau.cutoff_duals(proof, y),
            Dual::Optimal | Dual::Stalled => self.tableau.duals(y),
        }
    }

    #[inline(always)]
    fn list_fixable(&self, gap: f64, places: &mut [u32]) -> usize {
        let mut count = 0;
        for (column, (&cost, &width)) in (0..).zip(self.tableau.costs().iter().zip(self.tableau.widths())) {
            places[count] = column;
            count += usize::from((width == 0.0) | ((cost * width > gap) & (width < f64::INFINITY)));
        }
        count
    }

    #[inline(always)]
    fn narrow_nonbasic(&mut self, place: usize, lower: f64, upper: f64) {
        let fixed = lower == upper;
        if !fixed || self.tableau.at(place) != lower {
            self.tableau.set_nonbasic_bounds(place, lower, upper);
        }
        if fixed {
            self.tableau.drop_column(place);
        }
    }

    #[inline(always)]
    fn save(&mut self) -> Option<Box<Tableau>> {
        let mut copy = self.spare.pop().or_else(|| {
            self.allowance = self.allowance.checked_sub(1)?;
            Some(Box::default())
        })?;
        copy.copy_from(&self.tableau);
        Some(copy)
    }

    #[inline(always)]
    fn restore(&mut self, saved: Box<Tableau>) {
        self.spare.push(std::mem::replace(&mut self.tableau, saved));
    }

    fn discard(&mut self, saved: Box<Tableau>) {
        self.spare.push(saved);
    }

    #[inline(always)]
    fn objective(&self) -> f64 {
        self.tableau.objective()
    }

    #[inline(always)]
    fn point(&self, x: &mut [f64]) {
        self.tableau.point(x);
    }

    #[inline(always)]
    fn basis(&self) -> Basis {
        self.tableau.basis()
    }

    #[inline(always)]
    fn rows(&self) -> usize {
        self.tableau.rows()
    }

    #[inline(always)]
    fn basic(&self, place: usize) -> usize {
        self.tableau.basic(place)
    }

    #[inline(always)]
    fn basic_value(&self, place: usize) -> f64 {
        self.tableau.value(place)
    }

    #[inline(always)]
    fn basic_bounds(&self, place: usize) -> (f64, f64) {
        self.tableau.basic_bounds(place)
    }

    #[inline(always)]
    fn set_basic_bounds(&mut self, place: usize, lower: f64, upper: f64) {
        self.tableau.set_basic_bounds(place, lower, upper);
    }

    #[inline(always)]
    fn nonbasic(&self, place: usize) -> usize {
        self.tableau.nonbasic(place)
    }

    #[inline(always)]
    fn is_at_upper(&self, place: usize) -> bool {
        self.tableau.at_upper(place)
    }

    #[inline(always)]
    fn forget_fixed(&mut self, place: usize) {
        self.tableau.drop_column(place);
    }

    #[inline(always)]
    fn pivots(&self) -> u64 {
        self.tableau.pivots()
    }

    #[inline(always)]
    fn pivot_work(&self) -> f64 {
        pivot_work(self.tableau.rows(), self.tableau.columns())
    }
}
