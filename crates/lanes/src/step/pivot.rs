//! The change of basis.

use fearless_simd::{f32x16, prelude::*, u32x16};

use super::choice::Choice;
use super::{Step, Stop};
use crate::lanes::Lanes;
use crate::node::Parts;
use crate::table::{NUMBER_BITS, Table};
use crate::vector::{LANES, Set, mask, transpose};

impl Step {
    /// Fetches each lane's entering column and marks it basic. Returns the length of the dual step.
    #[inline(always)]
    pub(super) fn fetch_entering<S: Simd>(
        &mut self,
        simd: S,
        table: &Table,
        stop: &Stop<S>,
        lanes: &mut Lanes,
    ) -> f32x16<S> {
        let (m, zero, enters) = (table.rows, f32x16::splat(simd, 0.0), mask(simd, stop.enters));
        let (mut columns, mut raised) = ([0; LANES], 0 as Set);
        for lane in 0..LANES {
            let (column, bit) = (usize::from(self.list[stop.place.0[lane] as usize]), 1 << lane);
            columns[lane] = column;
            lanes.basic[column] |= bit & stop.enters;
            raised |= lanes.raised[column] & bit;
        }
        for (part, lines) in self.entering.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let mut square = [u32x16::splat(simd, 0); LANES];
            for lane in 0..LANES {
                square[lane] = table.lines(columns[lane])[part].bits(simd);
            }
            let square = transpose(square);
            for k in 0..LANES {
                lines[k].set_bits(square[k]);
            }
        }
        let width = self.entering[m + 1].floats(simd);
        self.entering[m + 1].set(mask(simd, raised).select(-width, width));

        let (duals, mut cost, mut entry) = (Parts::of(&mut lanes.words, m).duals, self.entering[m].floats(simd), zero);
        for ((dual, weight), own) in duals.iter().zip(&self.row).zip(&self.entering) {
            cost = (-dual.floats(simd)).mul_add(own.floats(simd), cost);
            entry = weight.floats(simd).mul_add(own.floats(simd), entry);
        }
        self.entering[m].set(entry);
        enters.select(-cost / entry, stop.length)
    }

    #[inline(always)]
    pub(super) fn pivot<S: Simd>(
        &mut self,
        simd: S,
        table: &Table,
        choice: &Choice,
        length: f32x16<S>,
        lanes: &mut Lanes,
    ) {
        let (m, zero, alive) = (table.rows, f32x16::splat(simd, 0.0), mask(simd, lanes.alive));
        for lane in 0..LANES {
            lanes.basic[(choice.label.0[lane] & NUMBER_BITS) as usize] &= !(1 << lane);
        }
        let (parts, row, entering) = (Parts::of(&mut lanes.words, m), &mut self.row[..m], &self.entering[..m + 3]);
        let reciprocal = f32x16::splat(simd, 1.0) / entering[m].floats(simd);
        for i in 0..m {
            let weight = row[i].floats(simd);
            parts.duals[i].set(alive.select(weight.mul_add(-length, parts.duals[i].floats(simd)), zero));
            row[i].set(alive.select(weight * reciprocal, zero));
        }
        let (chosen, one) = (choice.row.bits(simd), f32x16::splat(simd, 1.0));
        for (r, own) in parts.inverse.chunks_exact(m).enumerate() {
            let here = chosen.simd_eq(r as u32);
            let mut factor = here.select(one, zero);
            for (entry, column) in own.iter().zip(entering) {
                factor = (-entry.floats(simd)).mul_add(column.floats(simd), factor);
            }
            self.column[r].set(factor);
            parts.spans[r].set_bits(here.select(entering[m + 1].bits(simd), parts.spans[r].bits(simd)));
            parts.labels[r].set_bits(here.select(entering[m + 2].bits(simd), parts.labels[r].bits(simd)));
        }
        for (own, factor) in parts.inverse.chunks_exact_mut(m).zip(&self.column) {
            let factor = factor.floats(simd);
            for (entry, weight) in own.iter_mut().zip(&*row) {
                entry.set(factor.mul_add(weight.floats(simd), entry.floats(simd)));
            }
        }
    }
}
