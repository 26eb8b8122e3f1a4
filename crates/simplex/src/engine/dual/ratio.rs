//! The bound-flipping dual ratio test.
//!
//! A step `t` along the leaving row changes each reduced cost to `d_j - t a_j`. The objective falls at a slope that
//! starts as the row's violation and loses `a_j width_j` at each breakpoint `d_j / a_j`, where column `j` flips. The
//! column at which the slope runs out enters.
//!
//! Breakpoints are ordered by the key `(d_j + tolerance) / a_j`: Harris's bound, which puts the largest pivot first
//! among ties. A key's lowest bits hold `j`, so one vector minimum finds both.

use fearless_simd::{f64x8, prelude::*, u64x8};

use crate::engine::lines::LANES;
use crate::engine::tableau::{BODY, COSTS, SCRATCH, Tableau, WIDTHS};
use crate::engine::tuning::{BACK_OFF, CUTOFF_MARGIN, GOOD_PIVOT, LEAST_PIVOT, SHORT_ROW, SINGLE_BREAKPOINTS};

/// The key of a column that has no breakpoint, or has been passed.
pub(super) const NEVER: f64 = f64::MAX;

pub(super) enum Step {
    /// This column enters, once those in `work.passed` have flipped.
    Enter(usize),
    /// A step of this length takes the objective under the cutoff.
    Cutoff(f64),
}

/// After the breakpoints passed so far, a step `t` leads to the objective `start - t slope`.
pub(super) struct Descent {
    pub start: f64,
    pub slope: f64,
}

impl Tableau {
    #[inline(always)]
    pub(super) fn dual_ratio_test<S: Simd>(&mut self, simd: S, r: usize, side: f64, cutoff: f64) -> Step {
        if self.has_free {
            self.face_free_columns(r, side);
        }
        let (tolerance, index_bits) = (self.tolerance(), self.index_bits());
        let target = cutoff - CUTOFF_MARGIN * (1.0 + cutoff.abs());
        let mut descent = Descent { start: self.objective, slope: self.basics[r].violation() };
        let mut largest = 0.0;
        self.work.passed.clear();
        let mut key = self.write_keys(simd, r, side);
        loop {
            if key == NEVER {
                return Step::Cutoff(self.step_past_all(r, &descent, cutoff));
            }
            let q = (key.to_bits() & index_bits) as usize;
            let (a, d, width) = (side * self.row(r)[q], self.costs()[q], self.widths()[q]);
            if (descent.start - target) * a < d * descent.slope {
                return Step::Cutoff(d.max(0.0) / a);
            }
            if descent.slope - a * width <= tolerance {
                let stable = a * a >= GOOD_PIVOT * GOOD_PIVOT * f64::from(self.basics[r].norm.max(1.0))
                    && a >= BACK_OFF * largest;
                return Step::Enter(if stable { q } else { self.larger_pivot(simd, r, q, key) });
            }
            descent = Descent { start: descent.start - d * width, slope: descent.slope - a * width };
            largest = if a > largest { a } else { largest };
            self.work.passed.push(q as u32);
            if self.work.passed.len() == SINGLE_BREAKPOINTS && self.lines() > SHORT_ROW {
                key = self.pass_in_bulk(simd, r, key, &mut descent, &mut largest);
            }
            key = self.key_after(simd, key);
        }
    }

    #[inline(always)]
    pub(super) fn index_bits(&self) -> u64 {
        u64::MAX >> (self.columns() as u64 | 1).leading_zeros()
    }

    /// Fills the scratch row with the keys, and returns the least.
    #[inline(always)]
    fn write_keys<S: Simd>(&mut self, simd: S, r: usize, side: f64) -> f64 {
        let (lines, stride, tolerance, value_bits) =
            (self.lines(), self.stride, self.cost_tolerance(), !self.index_bits());
        let (keys, rest) = self.cells.split_at_mut(stride);
        let row_of = |row: usize| &rest[(row - 1) * stride..][..lines];
        let never = f64x8::splat(simd, NEVER);
        let (mut least, mut index) = (never, u64x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]));
        for (((key, t), d), width) in keys.iter_mut().zip(row_of(BODY + r)).zip(row_of(COSTS)).zip(row_of(WIDTHS)) {
            let a = t.load(simd) * side;
            let ratio = (d.load(simd).max(0.0) + tolerance) / a;
            let packed = f64x8::from_bits(ratio.to_bits() & value_bits | index);
            let new = (a.simd_gt(LEAST_PIVOT) & width.load(simd).simd_gt(0.0)).select(packed, never);
            key.store(new);
            least = new.min(least);
            index += LANES as u64;
        }
        least.reduce_min()
    }

    #[inline(always)]
    fn key_after<S: Simd>(&self, simd: S, key: f64) -> f64 {
        let never = f64x8::splat(simd, NEVER);
        let mut least = never;
        for line in self.vectors(SCRATCH) {
            let keys = line.load(simd);
            least = keys.simd_gt(key).select(keys, never).min(least);
        }
        least.reduce_min()
    }

    /// Harris's second pass: the largest pivot whose breakpoint is within `bound`, the key of `q`. If that is still
    /// far smaller than a pivot already passed, the step ends at the last good one instead.
    #[inline(never)]
    fn larger_pivot<S: Simd>(&mut self, simd: S, r: usize, q: usize, bound: f64) -> usize {
        let mut passed = std::mem::take(&mut self.work.passed);
        let (row, costs, keys) = (self.row(r), self.costs(), self.numbers(SCRATCH));
        let mut best = q;
        simd.vectorize(
            #[inline(always)]
            || {
                let lines = self.vectors(SCRATCH).iter().zip(self.vectors(BODY + r)).zip(self.vectors(COSTS));
                for (k, ((key, t), d)) in lines.enumerate() {
                    let (key, a) = (key.load(simd), t.load(simd).abs());
                    let ahead = key.simd_gt(bound) & key.simd_lt(NEVER);
                    let better = ahead & d.load(simd).simd_le(a * bound) & a.simd_gt(row[best].abs());
                    if better.any_true() {
                        let sizes = better.select(a, f64x8::splat(simd, 0.0));
                        best = k * LANES + sizes.simd_eq(sizes.reduce_max()).to_bitmask().trailing_zeros() as usize;
                    }
                }
            },
        );
        let good = BACK_OFF * passed.iter().fold(0.0, |largest, &j| row[j as usize].abs().max(largest));
        if row[best].abs() < good {
            let candidates = passed.iter().map(|&j| j as usize).filter(|&j| row[j].abs() >= good);
            best = candidates.max_by_key(|&j| keys[j].to_bits()).unwrap_or(best);
            passed.retain(|&j| keys[j as usize] < keys[best]);
        }
        // A column that only the tolerance put before the entering one keeps its side.
        let step = costs[best].max(0.0) / row[best].abs();
        passed.retain(|&j| costs[j as usize] <= step * row[j as usize].abs());
        self.work.passed = passed;
        best
    }

    /// With no breakpoint left the objective falls for ever: a step past them all that ends well under the cutoff.
    #[inline(always)]
    fn step_past_all(&self, r: usize, descent: &Descent, cutoff: f64) -> f64 {
        let last = self.work.passed.iter().map(|&j| self.costs()[j as usize] / self.row(r)[j as usize].abs());
        let fall = 2.0 * (descent.start - cutoff).max(0.0) + CUTOFF_MARGIN.sqrt() * (1.0 + cutoff.abs());
        last.fold(fall / descent.slope, f64::max)
    }

    /// Turns each free column so that it can lower the violation of row `r`.
    #[cold]
    fn face_free_columns(&mut self, r: usize, side: f64) {
        self.has_free = false;
        for j in 0..self.columns() {
            if self.nonbasics[j].is_free() {
                self.has_free = true;
                if side * self.row(r)[j] < -LEAST_PIVOT {
                    self.turn(j);
                }
            }
        }
    }
}
