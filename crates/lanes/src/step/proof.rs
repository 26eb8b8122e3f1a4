//! The proven bound of each lane, and the columns that it fixes.
//!
//! All rows are equations. So for *any* multipliers y, every point x of a node has
//!
//! ```text
//! value(x) - level = (value(corner) - level) + y · residuals + sum over open j of gain_j |x_j - corner_j|
//! ```
//!
//! where `gain_j` is the reduced cost `c_j - y · A_j`, negated if the corner has j at its upper bound. Taking each
//! positive gain at its column's full width gives a bound, the *surplus*. If that is negative the node is pruned, and a
//! variable whose negative gain outweighs it stays at the corner.
//!
//! Here y is `duals - length * row`, taken as real numbers. A sum of products in which each term meets at most k
//! roundings is off by at most about `k u` times the sum of the terms' magnitudes, with u = 2^-24 (Higham, *Accuracy and
//! Stability of Numerical Algorithms*, section 3.1). [`gamma`] takes twice that, which also covers the rounding of the
//! error bound itself. Nothing is proven from multipliers so large that a product could overflow, or from a NaN.

use fearless_simd::{f32x16, prelude::*, u16x32};

use super::{BLOCK, Step, Stop};
use crate::lanes::Lanes;
use crate::node::Parts;
use crate::table::Table;
use crate::tuning::{ALLOWANCE, DRIFT};
use crate::vector::{Set, mask, set_of};

/// The multipliers' magnitudes add up to less than this. Scaled entries are under 2^6 and residuals under 2^37.
const WILD: f32 = 1e12;
/// Covers any underflow, even times the width of a slack.
const UNDERFLOW: f32 = 1e-20;

fn gamma(roundings: usize) -> f32 {
    (roundings + 8) as f32 * f32::EPSILON
}

/// A magnitude that grows along the dual step.
#[derive(Clone, Copy)]
struct Size<S: Simd> {
    start: f32x16<S>,
    growth: f32x16<S>,
}

impl<S: Simd> Size<S> {
    #[inline(always)]
    fn add(&mut self, dual: f32x16<S>, weight: f32x16<S>, factor: f32x16<S>) {
        (self.start, self.growth) = (dual.mul_add(factor, self.start), weight.mul_add(factor, self.growth));
    }

    #[inline(always)]
    fn at(&self, length: f32x16<S>) -> f32x16<S> {
        self.growth.mul_add(length.abs(), self.start)
    }
}

/// The surplus without the gains is `start - length * slope`.
pub(super) struct DualLine<S: Simd> {
    pub start: f32x16<S>,
    pub slope: f32x16<S>,
    /// The magnitudes of its terms, of those of any variable's gain, and of the multipliers.
    terms: Size<S>,
    gains: Size<S>,
    multipliers: Size<S>,
}

pub(super) struct Proof {
    pub pruned: Set,
    /// Where the surplus is as small as the fixable variables need.
    fixes: Set,
    /// Where the multipliers are too poor to go on with.
    pub drifted: Set,
}

impl Step {
    #[inline(always)]
    pub(super) fn dual_line<S: Simd>(&self, simd: S, table: &Table, level: i32, lanes: &mut Lanes) -> DualLine<S> {
        let (m, zero) = (table.rows, f32x16::splat(simd, 0.0));
        let parts = Parts::of(&mut lanes.words, m);
        let start = (-parts.residuals[m].integers(simd) - level).to_float::<f32x16<S>>() * table.scales[m];
        let size = |start| Size { start, growth: zero };
        let (terms, gains) = (size(start.abs()), size(f32x16::splat(simd, table.largest[m])));
        let mut line = DualLine { start, slope: zero, terms, gains, multipliers: size(zero) };
        for i in 0..m {
            let residual = parts.residuals[i].integers(simd).to_float::<f32x16<S>>() * table.scales[i];
            let (dual, weight) = (parts.duals[i].floats(simd), self.row[i].floats(simd));
            (line.start, line.slope) = (dual.mul_add(residual, line.start), weight.mul_add(residual, line.slope));
            line.terms.add(dual.abs(), weight.abs(), residual.abs());
            line.gains.add(dual.abs(), weight.abs(), f32x16::splat(simd, table.largest[i]));
            line.multipliers.add(dual.abs(), weight.abs(), f32x16::splat(simd, 1.0));
        }
        line
    }

    /// Bounds the surplus after a dual step of this length, and notes the variables that the expected one would fix.
    #[inline(always)]
    pub(super) fn prove<S: Simd>(
        &mut self,
        simd: S,
        table: &Table,
        line: &DualLine<S>,
        stop: &Stop<S>,
        length: f32x16<S>,
        lanes: &Lanes,
    ) -> Proof {
        let (zero, relative) = (f32x16::splat(simd, 0.0), gamma(table.rows));
        let error = line.gains.at(length) * relative + UNDERFLOW;
        let (variables, slacks) = self.priced[..self.length].split_at(self.variables);
        let (mut gains, assumed) = (zero, stop.surplus.max(zero) + ALLOWANCE);
        let dear = -assumed * self.share;
        let (open, fixable) = (&lanes.open[..], &mut self.fixable[..lanes.open.len()]);
        for (block, columns) in variables.as_chunks::<BLOCK>().0.iter().zip(self.list.as_chunks::<BLOCK>().0) {
            let mut own = [zero; BLOCK];
            for k in 0..BLOCK {
                let gain = block[k].rate.floats(simd).mul_add(length, block[k].gain.floats(simd)) + error;
                own[k] = mask(simd, open[usize::from(columns[k])]).select(gain.max(zero), zero);
                fixable[usize::from(columns[k])] = set_of(gain.simd_lt(dear));
            }
            gains += (own[0] + own[1]) + (own[2] + own[3]);
        }
        // A slack's gain and rate are single multipliers, and have no error yet.
        for (priced, column) in slacks.iter().zip(table.variables..) {
            let change = priced.rate.floats(simd) * length;
            let gain = change.abs().mul_add(gamma(0), priced.gain.floats(simd) + change) + UNDERFLOW;
            gains = gain.max(zero).mul_add(table.width(column), gains);
        }
        let surplus = (line.start - length * line.slope)
            + (gains * (1.0 + gamma(self.length)) + (line.terms.at(length) * relative + UNDERFLOW));

        let is_tame = line.multipliers.at(length).simd_lt(WILD)
            & line.multipliers.growth.simd_lt(WILD)
            & length.abs().simd_lt(WILD);
        Proof {
            pruned: lanes.alive & set_of(is_tame & surplus.simd_lt(zero)),
            fixes: set_of(is_tame & surplus.simd_le(assumed)),
            drifted: set_of(!(is_tame & (surplus - stop.surplus).simd_lt(DRIFT))),
        }
    }

    /// Closes the variables that cannot leave the corner, and counts them. What is noted of a column that was not
    /// listed is stale, but it is a slack, which is never noted, or is open in no lane that is alive.
    #[inline(always)]
    pub(super) fn fix<S: Simd>(&self, simd: S, proof: &Proof, lanes: &mut Lanes) -> u64 {
        let (mut fixings, fixes) = (u16x32::splat(simd, 0), proof.fixes & lanes.alive);
        let noted = self.fixable.as_chunks().0.iter().zip(lanes.basic.as_chunks().0);
        for (sets, (fixable, basic)) in lanes.open.as_chunks_mut().0.iter_mut().zip(noted) {
            let open = u16x32::load_array_ref(simd, sets);
            let fixed = open & u16x32::load_array_ref(simd, fixable) & !u16x32::load_array_ref(simd, basic) & fixes;
            (open ^ fixed).store_array(sets);
            fixings += fixed.count_ones();
        }
        fixings.reduce_sum().into()
    }
}
