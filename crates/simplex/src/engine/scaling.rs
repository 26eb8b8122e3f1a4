//! Scaling by powers of two, which rounds nothing.

use fearless_simd::{f64x8, prelude::*};

use super::lines::LANES;
use super::tuning::{LARGEST_COST, SCALING_PASSES, WELL_SCALED, WIDEST_SPREAD};
use super::{Kernel, Lp, Row};
use crate::on_kernel;

/// A scaled entry is `rows[i] a_ij columns[j]` and a scaled cost `objective c_j columns[j]`.
#[derive(Clone, Debug)]
pub(crate) struct Scaling {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    pub objective: f64,
}

/// The power of two that takes `size` into `[1, 2)`, kept far from overflow; 1 for a size of 0.
#[inline]
pub(crate) fn unit_factor(size: f64) -> f64 {
    const LIMIT: f64 = (1u128 << 127) as f64;
    let exponent = size.clamp(1.0 / LIMIT, LIMIT).to_bits() & f64::INFINITY.to_bits();
    if size > 0.0 { 1.0 / f64::from_bits(exponent) } else { 1.0 }
}

/// The factor that takes the geometric mean of the nonzero costs to about 1, unless the largest gets too large.
pub(crate) fn objective_factor(costs: impl Iterator<Item = f64>) -> f64 {
    // The bits of a magnitude are linear in its logarithm, near enough.
    let (mut sum, mut count, mut largest) = (0, 0, 0);
    for bits in costs.map(|cost| cost.abs().to_bits() >> 32) {
        (sum, count, largest) = (sum + bits, count + u64::from(bits > 0), largest.max(bits));
    }
    unit_factor(f64::from_bits((sum / count.max(1)) << 32).max(f64::from_bits(largest << 32) / LARGEST_COST))
}

/// Widens the interval from `least` to `largest` to take in a magnitude, unless that is zero.
#[inline(always)]
fn include(least: &mut f64, largest: &mut f64, entry: f64) {
    let size = entry.abs();
    let nonzero = if size > 0.0 { size } else { f64::MAX };
    *least = if nonzero < *least { nonzero } else { *least };
    *largest = if size > *largest { size } else { *largest };
}

#[inline(always)]
fn centring_factor(least: f64, largest: f64) -> f64 {
    unit_factor(least.max(largest / WIDEST_SPREAD).sqrt() * largest.sqrt())
}

/// The least and the largest nonzero magnitude in a row, under these column factors.
#[inline(always)]
fn spread<S: Simd>(simd: S, row: &Row, columns: &[f64]) -> (f64, f64) {
    let (mut least, mut largest) = (f64::MAX, 0.0);
    if row.indices.is_some() {
        row.for_each(|j, a| include(&mut least, &mut largest, a * columns[j]));
        return (least, largest);
    }
    let ((values, rest), none) = (row.values.as_chunks::<LANES>(), f64x8::splat(simd, f64::MAX));
    let (mut low, mut high) = (none, f64x8::splat(simd, 0.0));
    for (a, factor) in values.iter().zip(columns.as_chunks::<LANES>().0) {
        let size = (f64x8::load_array_ref(simd, a) * f64x8::load_array_ref(simd, factor)).abs();
        (low, high) = (size.simd_gt(0.0).select(size, none).min(low), size.max(high));
    }
    (least, largest) = (low.reduce_min(), high.reduce_max());
    rest.iter().zip(&columns[values.len() * LANES..]).for_each(|(a, f)| include(&mut least, &mut largest, a * f));
    (least, largest)
}

impl Scaling {
    /// Geometric scaling of rows and columns in turn, then each row's largest entry and the typical cost to about 1.
    pub fn of(kernel: Kernel, lp: &Lp) -> Self {
        let mut columns = vec![1.0; lp.variables()];
        let mut rows = vec![1.0; lp.rows()];
        on_kernel!(kernel, simd => {
            for _ in 0..SCALING_PASSES {
                if !rescale_columns(simd, lp, &mut columns) {
                    break;
                }
            }
            for (factor, row) in rows.iter_mut().zip(&lp.rows) {
                *factor = unit_factor(spread(simd, row, &columns).1);
            }
        });
        let mut scaling = Self { rows, columns, objective: 1.0 };
        scaling.magnify_small_bounds(lp);
        scaling.objective = objective_factor(lp.costs.iter().zip(&scaling.columns).map(|(c, factor)| c * factor));
        scaling
    }

    /// If every bound is under 1, changes all units together so that the tolerance does not swallow them.
    fn magnify_small_bounds(&mut self, lp: &Lp) {
        let mut largest = 0f64;
        for number in (0..lp.variables() + lp.rows()).rev() {
            let (lower, upper) = lp.bounds(number);
            for bound in [lower, upper].into_iter().filter(|bound| bound.is_finite()) {
                largest = largest.max(bound.abs() / self.unit(number));
            }
            if largest >= 1.0 {
                return;
            }
        }
        let factor = unit_factor(largest);
        self.rows.iter_mut().for_each(|row| *row *= factor);
        self.columns.iter_mut().for_each(|column| *column /= factor);
    }

    /// What one scaled unit of a variable is worth, or with `columns.len() + i`, of row `i`'s activity.
    #[inline]
    pub fn unit(&self, number: usize) -> f64 {
        self.columns.get(number).copied().unwrap_or_else(|| 1.0 / self.rows[number - self.columns.len()])
    }

    /// Becomes this scaling followed by `next`.
    pub fn compose(&mut self, next: &Self) {
        let factors = self.rows.iter_mut().zip(&next.rows).chain(self.columns.iter_mut().zip(&next.columns));
        factors.for_each(|(factor, next)| *factor *= next);
        self.objective *= next.objective;
    }

    pub fn apply(&self, lp: &mut Lp) {
        for ((cost, bounds), factor) in lp.costs.iter_mut().zip(&mut lp.bounds).zip(&self.columns) {
            *cost *= factor * self.objective;
            *bounds = (bounds.0 / factor, bounds.1 / factor);
        }
        for (row, factor) in lp.rows.iter_mut().zip(&self.rows) {
            row.bounds = (row.bounds.0 * factor, row.bounds.1 * factor);
            match &row.indices {
                None => row.values.iter_mut().zip(&self.columns).for_each(|(a, column)| *a *= factor * column),
                Some(at) => row.values.iter_mut().zip(at).for_each(|(a, &j)| *a *= factor * self.columns[j as usize]),
            }
        }
    }
}

/// One pass of geometric scaling. Returns `false`, with no change, if the columns are about even already.
#[inline(always)]
fn rescale_columns<S: Simd>(simd: S, lp: &Lp, columns: &mut [f64]) -> bool {
    let (mut least, mut largest) = (vec![f64::MAX; columns.len()], vec![0.0; columns.len()]);
    for row in &lp.rows {
        let (low, high) = spread(simd, row, columns);
        let factor = centring_factor(low, high);
        if row.indices.is_some() {
            row.for_each(|j, a| include(&mut least[j], &mut largest[j], a * factor));
        } else {
            for ((least, largest), a) in least.iter_mut().zip(&mut largest).zip(&row.values) {
                include(least, largest, a * factor);
            }
        }
    }
    let (mut low, mut high) = (f64::MAX, 0.0);
    largest.iter().zip(&*columns).for_each(|(size, factor)| include(&mut low, &mut high, size * factor));
    if high / WELL_SCALED <= low {
        return false;
    }
    for ((factor, &least), &largest) in columns.iter_mut().zip(&least).zip(&largest) {
        *factor = centring_factor(least, largest);
    }
    true
}
