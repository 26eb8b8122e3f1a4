//! Passing and flipping many breakpoints at once.

use fearless_simd::{f64x8, prelude::*};

use super::ratio::{Descent, NEVER};
use crate::engine::lines::{LANES, flat, flat_mut};
use crate::engine::tableau::{COSTS, SCRATCH, Tableau, WIDTHS};
use crate::engine::tuning::{BRACKET_GROWTH, SINGLE_BREAKPOINTS};

impl Tableau {
    /// Passes every breakpoint after `key` that leaves some slope, by bracketing and then halving, in linear time.
    /// Returns the key of the last one passed.
    #[inline(never)]
    pub(super) fn pass_in_bulk<S: Simd>(
        &mut self,
        simd: S,
        r: usize,
        key: f64,
        descent: &mut Descent,
        largest: &mut f64,
    ) -> f64 {
        let mut points = std::mem::take(&mut self.work.breakpoints);
        let mut passed = std::mem::take(&mut self.work.passed);
        let (row, widths, costs, index_bits) = (self.row(r), self.widths(), self.costs(), self.index_bits());
        let (mut last, mut from) = (key, key);
        while from < NEVER {
            points.clear();
            let next = simd.vectorize(
                #[inline(always)]
                || self.gather(simd, r, last, (from * BRACKET_GROWTH).min(NEVER.next_down()), &mut points),
            );
            let mut open = &mut points[..];
            let mut split = open.len();
            let mut whole = true;
            while !open.is_empty() {
                if split < open.len() {
                    open.select_nth_unstable_by_key(split, |point| point.0);
                }
                let (near, far) = open.split_at_mut(split);
                let loss: f64 = near.iter().map(|point| point.1).sum();
                if descent.slope - loss > self.tolerance() {
                    descent.slope -= loss;
                    for &(key, _) in &*near {
                        let j = (key & index_bits) as usize;
                        descent.start -= costs[j] * widths[j];
                        (last, *largest) = (last.max(f64::from_bits(key)), largest.max(row[j].abs()));
                        passed.push(j as u32);
                    }
                    open = far;
                } else {
                    whole = false;
                    open = if near.len() > 1 { near } else { &mut [] };
                }
                split = open.len().div_ceil(2);
            }
            from = if whole { next } else { NEVER };
        }
        (self.work.breakpoints, self.work.passed) = (points, passed);
        last
    }

    /// Lists the breakpoints with keys in `(after, up_to]`, and returns the least key beyond them.
    #[inline(always)]
    fn gather<S: Simd>(&self, simd: S, r: usize, after: f64, up_to: f64, points: &mut Vec<(u64, f64)>) -> f64 {
        let (row, widths, never) = (self.row(r), self.widths(), f64x8::splat(simd, NEVER));
        let mut least = never;
        for (k, line) in self.vectors(SCRATCH).iter().enumerate() {
            let keys = line.load(simd);
            let beyond = keys.simd_gt(up_to);
            least = beyond.select(keys, never).min(least);
            let mut inside = (keys.simd_gt(after) & !beyond).to_bitmask();
            while inside != 0 {
                let lane = inside.trailing_zeros() as usize;
                points.push((line.0[lane].to_bits(), row[k * LANES + lane].abs() * widths[k * LANES + lane]));
                inside &= inside - 1;
            }
        }
        least.reduce_min()
    }

    /// Flips the columns in `work.passed`.
    #[inline(always)]
    pub(in crate::engine) fn flip_passed(&mut self) {
        if self.work.passed.len() > SINGLE_BREAKPOINTS {
            return self.flip_by_rows();
        }
        for k in 0..self.work.passed.len() {
            self.flip(self.work.passed[k] as usize);
        }
    }

    #[inline(never)]
    fn flip_by_rows(&mut self) {
        let (head, rest) = self.cells.split_at_mut(COSTS * self.stride);
        let (widths, passed) = (flat(&head[WIDTHS * self.stride..]), &self.work.passed);
        let values = std::iter::once(&mut self.objective).chain(self.basics.iter_mut().map(|basic| &mut basic.value));
        for (value, row) in values.zip(rest.chunks_exact_mut(self.stride)) {
            let (row, mut change) = (flat_mut(row), 0.0);
            for &j in passed {
                change += row[j as usize] * widths[j as usize];
                row[j as usize] = -row[j as usize];
            }
            *value -= change;
        }
        passed.iter().for_each(|&j| self.nonbasics[j as usize].downward ^= true);
    }
}
