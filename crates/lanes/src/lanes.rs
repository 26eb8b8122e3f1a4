//! Sixteen [nodes](crate::node) side by side, and how one gets into a lane and out of it.

use fearless_simd::{i32x16, prelude::*, u16x32};

use crate::node::{BASIC, Node, OPEN, Parts, RAISED};
use crate::table::Table;
use crate::vector::{LANES, Line, Set, mask};

pub(crate) struct Lanes {
    /// The lanes that hold a node.
    pub alive: Set,
    pub words: Box<[Line]>,
    /// For each column, the lanes in which it has each flag.
    pub open: Box<[Set]>,
    pub raised: Box<[Set]>,
    pub basic: Box<[Set]>,
    pub counts: [usize; LANES],
    pub weights: [f64; LANES],
}

impl Lanes {
    pub fn new(table: &Table) -> Lanes {
        let sets = || vec![0; table.padded_columns()].into();
        let words = vec![Line::default(); Parts::<Line>::length(table.rows)].into();
        Lanes { alive: 0, words, open: sets(), raised: sets(), basic: sets(), counts: [0; _], weights: [0.0; _] }
    }

    #[inline(always)]
    pub fn put<S: Simd>(&mut self, simd: S, lane: usize, node: &Node) {
        let (lane, bit) = (lane % LANES, 1 << (lane % LANES));
        for (lines, words) in self.words.as_chunks_mut::<8>().0.iter_mut().zip(node.words.as_chunks::<8>().0) {
            for k in 0..8 {
                lines[k].0[lane] = words[k];
            }
            keep_scalar();
        }
        for (sets, flag) in [(&mut self.open, OPEN), (&mut self.raised, RAISED), (&mut self.basic, BASIC)] {
            for (sets, flags) in sets.as_chunks_mut().0.iter_mut().zip(node.flags.as_chunks().0) {
                let (others, flags) = (u16x32::load_array_ref(simd, sets) & !bit, u16x32::load_array_ref(simd, flags));
                (flags & flag).simd_eq(flag).select(others | bit, others).store_array(sets);
            }
        }
        (self.counts[lane], self.weights[lane]) = (node.count, node.weight);
        self.alive |= bit;
    }

    #[inline(always)]
    pub fn copy<S: Simd>(&self, simd: S, lane: usize, node: &mut Node) {
        let (lane, bit, none) = (lane % LANES, 1 << (lane % LANES), u16x32::splat(simd, 0));
        for (lines, words) in self.words.as_chunks::<8>().0.iter().zip(node.words.as_chunks_mut::<8>().0) {
            for k in 0..8 {
                words[k] = lines[k].0[lane];
                keep_scalar();
            }
        }
        let sets = self.open.as_chunks().0.iter().zip(self.raised.as_chunks().0).zip(self.basic.as_chunks().0);
        for (flags, ((open, raised), basic)) in node.flags.as_chunks_mut().0.iter_mut().zip(sets) {
            let mut all = none;
            for (sets, flag) in [(open, OPEN), (raised, RAISED), (basic, BASIC)] {
                all = (u16x32::load_array_ref(simd, sets) & bit).simd_eq(bit).select(all | flag, all);
            }
            all.store_array(flags);
        }
        (node.count, node.weight) = (self.counts[lane], self.weights[lane]);
    }

    /// Moves corners: each of the first `count` columns goes to its other bound in the lanes that come with it.
    #[inline(always)]
    pub fn flip<S: Simd>(&mut self, simd: S, table: &Table, flips: [(u16, Set); LANES], count: usize) {
        let residuals = Parts::of(&mut self.words, table.rows).residuals;
        let [zero, one] = [i32x16::splat(simd, 0), i32x16::splat(simd, 1)];
        for (start, block) in (0..count).step_by(4).zip(flips.as_chunks::<4>().0) {
            let (mut signs, mut moves) = ([zero; 4], [&[][..]; 4]);
            for k in 0..4 {
                let (column, lanes) = (usize::from(block[k].0), if start + k < count { block[k].1 } else { 0 });
                signs[k] = mask(simd, lanes).select(mask(simd, self.raised[column]).select(one, -one), zero);
                moves[k] = &table.moves(column)[..residuals.len()];
                self.raised[column] ^= lanes;
            }
            for i in 0..residuals.len() {
                let halves =
                    [signs[0] * moves[0][i] + signs[1] * moves[1][i], signs[2] * moves[2][i] + signs[3] * moves[3][i]];
                residuals[i].set_bits::<S>((residuals[i].integers(simd) + halves[0] + halves[1]).bitcast());
            }
        }
    }
}

/// Keeps the compiler from making gathers and scatters of a loop. They take several times as long as plain moves.
#[inline(always)]
fn keep_scalar() {
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
}
