//! The passes of a pivot over whole vectors, for when so much is filled that lists of places would cost more.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::Revised;
use super::scan::between;
use super::state::{Breakpoint, Scratch, State};
use super::tuning::{LEAST_PIVOT, LEAST_WEIGHT, REACH_GROWTH, RELATIVE_TOLERANCE};
use crate::engine::Kernel;
use crate::on_kernel;

const LANES: usize = 8;

/// The least of some numbers, none of which is NaN. Their count is a multiple of the lanes.
#[inline(always)]
fn least<S: Simd>(simd: S, numbers: &[f64]) -> f64 {
    let mut least = f64x8::splat(simd, f64::INFINITY);
    for line in numbers.as_chunks::<LANES>().0 {
        least = least.min(f64x8::load_array_ref(simd, line));
    }
    least.reduce_min()
}

/// Room for so many keys, and infinite ones after them to fill the last vector.
#[inline(always)]
fn padded(keys: &mut [f64], count: usize) -> &mut [f64] {
    let keys = &mut keys[..count.next_multiple_of(LANES)];
    keys[count..].fill(f64::INFINITY);
    keys
}

/// The place whose violation is steepest.
pub(super) fn steepest(kernel: Kernel, state: &State, keys: &mut [f64]) -> Option<usize> {
    let (rows, tolerance) = (state.basics.len(), state.tolerance);
    let (values, lower, upper) = (&state.basics[..rows], &state.basic_lower[..rows], &state.basic_upper[..rows]);
    let (weights, keys) = (&state.weights[..rows], padded(keys, rows));
    on_kernel!(kernel, simd => {
        for (place, key) in keys[..rows].iter_mut().enumerate() {
            let (over, under) = (values[place] - upper[place], lower[place] - values[place]);
            let violation = if over > under { over } else { under };
            let allowed = tolerance * (1.0 + RELATIVE_TOLERANCE * values[place].abs());
            let slope = -violation * violation / weights[place];
            *key = if (violation > allowed) & (slope <= 0.0) { slope } else { f64::INFINITY };
        }
        let (best, mut found) = (least(simd, keys), None);
        if best <= 0.0 {
            between(simd, keys, f64::NEG_INFINITY, best, |place| found = found.or(Some(place)));
        }
        found.or_else(|| keys.iter().position(|&key| key <= 0.0))
    })
}

/// Lists the first breakpoints of a whole row, until flipping them all would mend the violation. Returns the step up to
/// which none is missing.
pub(super) fn first_breakpoints(kernel: Kernel, state: &State, scratch: &mut Scratch, violation: f64) -> f64 {
    let (Scratch { row, breakpoints, keys, .. }, width) = (scratch, state.ways.len());
    let (entries, ways, reduced) = (&row.values[..width], &state.ways[..width], &state.reduced[..width]);
    let (steps, sign) = (padded(keys, width), violation.signum());
    on_kernel!(kernel, simd => {
        for (j, key) in steps[..width].iter_mut().enumerate() {
            let way = f64::from(ways[j]);
            let rate = sign * entries[j] * way;
            let step = (state.tolerance - way * reduced[j]) / rate;
            *key = if (rate > LEAST_PIVOT) & (step < f64::MAX) { step } else { f64::INFINITY };
        }
        // The keys are Harris's bounds. A breakpoint's own step is a little shorter, so the first look goes further.
        let (mut left, mut over) = (violation.abs(), f64::NEG_INFINITY);
        let mut reach = 2.0 * least(simd, steps).max(state.tolerance);
        while reach < f64::INFINITY {
            let before = breakpoints.len();
            between(simd, steps, over, reach, |j| {
                let rate = entries[j].abs();
                left -= rate * (state.upper[j] - state.lower[j]);
                breakpoints.push(Breakpoint { variable: j as u32, rate, step: -f64::from(ways[j]) * reduced[j] / rate });
            });
            if left <= state.tolerance {
                return reach;
            }
            (over, reach) = (reach, REACH_GROWTH * reach);
            if breakpoints.len() == before || over < 1e3 * state.tolerance {
                steps.iter_mut().for_each(|step| *step = if *step > over { *step } else { f64::INFINITY });
                reach = reach.max(2.0 * least(simd, steps));
            }
        }
        f64::INFINITY
    })
}

/// Subtracts a multiple of one vector from another.
pub(super) fn subtract(kernel: Kernel, from: &mut [f64], times: f64, vector: &[f64]) {
    on_kernel!(kernel, _ => from.iter_mut().zip(vector).for_each(|(value, entry)| *value -= times * entry));
}

impl Revised {
    /// With streamed factors: solves for the entering column, whole, and with it for the row of the inverse, which gives
    /// that row's products with the others.
    pub(super) fn solve_column_and_products(&mut self, entering: usize) {
        let (state, Scratch { pairs, multipliers, column, other, .. }) = (&mut self.state, &mut self.scratch);
        pairs.clear();
        pairs.extend(multipliers.values.iter().map(|&y| [0.0, y]));
        self.matrix.column(entering).iter().for_each(|&(i, a)| pairs[i as usize][0] += a);
        state.factor.solve_streamed(pairs, true);
        let results = column.values.iter_mut().zip(&mut other.values);
        on_kernel!(self.matrix.kernel, _ => {
            for ((entry, product), (pair, reciprocal)) in results.zip(pairs.iter().zip(state.factor.reciprocals())) {
                (*entry, *product) = (pair[0] * reciprocal, pair[1] * reciprocal);
            }
        });
        (column.is_whole, other.is_whole) = (true, true);
        state.work += (300 + state.factor.size() + pairs.len()) as f64;
    }

    pub(super) fn update_all_weights(&mut self, own: f64, pivot: f64) {
        let (terms, reciprocal) = (self.scratch.column.values.iter().zip(&self.scratch.other.values), 1.0 / pivot);
        on_kernel!(self.matrix.kernel, _ => {
            for (weight, (entry, product)) in self.state.weights.iter_mut().zip(terms) {
                let share = entry * reciprocal;
                let new = *weight + share * (share * own - 2.0 * product);
                *weight = if new > LEAST_WEIGHT { new } else { LEAST_WEIGHT };
            }
        });
    }
}
