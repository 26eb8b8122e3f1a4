//! The row that leaves: the most violated by steepest edge, or else the one to split on.

use fearless_simd::{f32x16, prelude::*, u32x16};

use super::Step;
use crate::lanes::Lanes;
use crate::node::Parts;
use crate::table::{NUMBER_BITS, Table};
use crate::tuning::{MOST_PIVOTS, NEARLY_SOLVED, WHOLE};
use crate::vector::{Line, Set, mask, set_of};

#[derive(Default)]
pub(super) struct Choice {
    pub row: Line,
    pub label: Line,
    /// The length of that row of the inverse.
    pub length: Line,
    /// Where the variable is split on, and where it leaves at the bound that is not the corner's.
    pub splits: Set,
    pub flips: Set,
    /// Where there is no such row, or there have been too many pivots.
    pub stuck: Set,
}

/// The best row so far in each lane.
#[derive(Clone, Copy)]
struct Best<S: Simd> {
    score: f32x16<S>,
    row: u32x16<S>,
}

impl<S: Simd> Best<S> {
    #[inline(always)]
    fn consider(&mut self, score: f32x16<S>, row: u32x16<S>) {
        let better = score.simd_gt(self.score);
        (self.score, self.row) = (better.select(score, self.score), better.select(row, self.row));
    }
}

impl Step {
    #[inline(always)]
    pub(super) fn choose<S: Simd>(&mut self, simd: S, table: &Table, lanes: &mut Lanes) -> Choice {
        let (m, zero) = (table.rows, f32x16::splat(simd, 0.0));
        let parts = Parts::of(&mut lanes.words, m);
        let residuals = &mut self.residuals[..m];
        for i in 0..m {
            residuals[i].set(parts.residuals[i].integers(simd).to_float::<f32x16<S>>() * table.scales[i]);
        }
        let mut violated = Best { score: zero, row: u32x16::splat(simd, 0) };
        let mut fractional = violated;
        let mut furthest = zero;
        for (r, row) in parts.inverse.chunks_exact(m).enumerate() {
            let (mut value, mut norm) = (zero, zero);
            for (entry, residual) in row.iter().zip(&*residuals) {
                let entry = entry.floats(simd);
                (value, norm) = (entry.mul_add(residual.floats(simd), value), entry.mul_add(entry, norm));
            }
            self.column[r].set(value);
            let (span, index) = (parts.spans[r].floats(simd), u32x16::splat(simd, r as u32));
            let (below, above) = (span.min(zero) - value, value - span.max(zero));
            let outside = below.max(above);
            let steepness = f32x16::splat(simd, 1.0) / norm;
            violated.consider(outside.simd_gt(WHOLE).select(outside * outside * steepness, zero), index);
            let merit: f32x16<S> = (parts.labels[r].bits(simd) & !NUMBER_BITS).bitcast();
            fractional.consider(outside.simd_lt(-WHOLE).select(merit * below * above * steepness, zero), index);
            furthest = furthest.max(outside);
        }

        let can_split = fractional.score.simd_gt(zero);
        let is_violated = violated.score.simd_gt(zero) & (furthest.simd_gt(NEARLY_SOLVED) | !can_split);
        let pivots = is_violated.select(parts.pivots.bits(simd) + 1, u32x16::splat(simd, 0));
        parts.pivots.set_bits(pivots);
        let stuck = set_of(!(is_violated | can_split) | pivots.simd_gt(MOST_PIVOTS * m as u32));
        let chosen = is_violated.select(violated.row, fractional.row);

        let (mut value, mut span, mut label) = (zero, zero, chosen);
        let mut sets = [0; Table::MOST_ROWS + 1];
        for r in 0..m {
            let here = chosen.simd_eq(r as u32);
            value = here.select(self.column[r].floats(simd), value);
            span = here.select(parts.spans[r].floats(simd), span);
            label = here.select(parts.labels[r].bits(simd), label);
            sets[r] = set_of(here);
        }
        let flips = (value - span).abs().simd_lt(value.abs());
        let sign = f32x16::splat(simd, 1.0).copysign(value - flips.select(span, zero));
        let mut norm = zero;
        for i in 0..m {
            let mut entry = zero;
            for (row, &set) in parts.inverse.chunks_exact(m).zip(&sets) {
                entry = mask(simd, set).select(row[i].floats(simd), entry);
            }
            self.row[i].set(entry * sign);
            norm = entry.mul_add(entry, norm);
        }

        let acting = lanes.alive & !stuck;
        let mut choice =
            Choice { splits: acting & !set_of(is_violated), flips: acting & set_of(flips), stuck, ..Choice::default() };
        choice.row.set_bits(chosen);
        choice.label.set_bits(label);
        choice.length.set(norm.sqrt());
        choice
    }
}
