//! One word for each lane, and sets of lanes.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x16, i32x16, mask32x16, prelude::*, u32x16};

pub(crate) const LANES: usize = 16;

/// A bit for each lane.
pub(crate) type Set = u16;

/// The bits of a float or an integer for each lane.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Line(pub [u32; LANES]);

impl Line {
    #[inline(always)]
    pub fn bits<S: Simd>(&self, simd: S) -> u32x16<S> {
        u32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn floats<S: Simd>(&self, simd: S) -> f32x16<S> {
        self.bits(simd).bitcast()
    }

    #[inline(always)]
    pub fn integers<S: Simd>(&self, simd: S) -> i32x16<S> {
        self.bits(simd).bitcast()
    }

    #[inline(always)]
    pub fn set_bits<S: Simd>(&mut self, bits: u32x16<S>) {
        bits.store_array(&mut self.0);
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, floats: f32x16<S>) {
        self.set_bits::<S>(floats.bitcast());
    }
}

#[inline(always)]
pub(crate) fn mask<S: Simd>(simd: S, set: Set) -> mask32x16<S> {
    mask32x16::from_bitmask(simd, set.into())
}

#[inline(always)]
pub(crate) fn set_of<S: Simd>(mask: mask32x16<S>) -> Set {
    mask.to_bitmask() as Set
}

/// The lanes of a set, lowest first.
#[inline(always)]
pub(crate) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (set != 0).then_some(set.trailing_zeros() as usize % LANES);
        set &= set.wrapping_sub(1);
        lane
    })
}

/// Word `k` of vector `lane` becomes word `lane` of vector `k`.
#[inline(always)]
pub(crate) fn transpose<S: Simd>(mut square: [u32x16<S>; LANES]) -> [u32x16<S>; LANES] {
    for _ in 0..LANES.ilog2() {
        let old = square;
        for k in 0..LANES / 2 {
            (square[2 * k], square[2 * k + 1]) = old[k].interleave(old[k + LANES / 2]);
        }
    }
    square
}
