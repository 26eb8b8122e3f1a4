//! The reduced cost of each open column, its entry in the leaving row, and its breakpoint.

use fearless_simd::{f32x16, prelude::*, u32x16};

use super::choice::Choice;
use super::ratio::NEVER;
use super::{BLOCK, Priced, Step};
use crate::lanes::Lanes;
use crate::node::Parts;
use crate::table::{NUMBER_BITS, Table};
use crate::tuning::{LEAST_PIVOT, TIE};
use crate::vector::mask;

impl Step {
    /// Returns the two least keys. A key is the dual step at which a column's gain reaches 0, with its place in the low bits.
    #[inline(always)]
    pub(super) fn price<S: Simd>(
        &mut self,
        simd: S,
        table: &Table,
        choice: &Choice,
        lanes: &mut Lanes,
    ) -> [u32x16<S>; 2] {
        let (m, zero, never) = (table.rows, f32x16::splat(simd, 0.0), u32x16::splat(simd, NEVER));
        let (duals, row) = (&Parts::of(&mut lanes.words, m).duals[..m], &self.row[..m]);
        let (least_pivot, mut least) = (choice.length.floats(simd) * LEAST_PIVOT, [never; 2]);
        let columns = table.padded_columns();
        let (open, raised, basic) = (&lanes.open[..columns], &lanes.raised[..columns], &lanes.basic[..columns]);
        let priced = &mut self.priced[..self.length];
        macro_rules! note {
            ($place:expr, $column:expr, $cost:expr, $entry:expr, $priced:expr) => {{
                let (column, cost, entry): (usize, f32x16<S>, f32x16<S>) = ($column, $cost, $entry);
                let is_raised = mask(simd, raised[column]);
                let (gain, rate) = (is_raised.select(-cost, cost), is_raised.select(-entry, entry));
                let ratio: u32x16<S> = (((-gain).max(zero) + TIE) / rate).bitcast();
                let moves = mask(simd, open[column] & !basic[column]) & rate.simd_gt(least_pivot);
                let key = moves.select(ratio & !NUMBER_BITS | $place as u32, never);
                let own: &mut Priced = $priced;
                own.gain.set(gain);
                own.rate.set(rate);
                least = [least[0].min(key), least[1].min(least[0].max(key))];
            }};
        }

        let blocks = self.list[..self.variables].as_chunks::<BLOCK>().0.iter();
        for (number, (block, priced)) in blocks.zip(priced.as_chunks_mut::<BLOCK>().0).enumerate() {
            let (mut entries, mut costs, mut sums) = ([&[][..]; BLOCK], [zero; BLOCK], [zero; BLOCK]);
            for k in 0..BLOCK {
                let all = table.entries(block[k].into());
                (entries[k], costs[k]) = (&all[..m], f32x16::splat(simd, all[m]));
            }
            for i in 0..m {
                let (price, weight) = (-duals[i].floats(simd), row[i].floats(simd));
                for k in 0..BLOCK {
                    costs[k] = price.mul_add(entries[k][i], costs[k]);
                    sums[k] = weight.mul_add(entries[k][i], sums[k]);
                }
            }
            for k in 0..BLOCK {
                note!(number * BLOCK + k, block[k].into(), costs[k], sums[k], &mut priced[k]);
            }
        }
        for (i, place) in (self.variables..self.length).enumerate() {
            let (cost, entry) = (-duals[i].floats(simd), row[i].floats(simd));
            note!(place, table.variables + i, cost, entry, &mut priced[place]);
        }
        least
    }
}
