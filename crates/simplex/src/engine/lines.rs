//! Aligned vectors of eight numbers, and the loops over them that several parts share.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f64x8, prelude::*};

/// Numbers in a [`Line`].
pub(crate) const LANES: usize = 8;

/// One cache line of a tableau row.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Line(pub [f64; LANES]);

impl Line {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, vector: f64x8<S>) {
        vector.store_array(&mut self.0);
    }
}

/// Lines that start on cache lines.
///
/// They are aligned by hand. Asked to do it, glibc leaves scraps on both sides of each block that keep it from being
/// merged once it is freed, and a search that makes tableaus of growing sizes then takes several times their memory.
#[derive(Debug, Default)]
pub(crate) struct Lines {
    /// Padding, and then the lines.
    numbers: Vec<f64>,
    padding: usize,
}

impl Lines {
    pub fn zeros(length: usize) -> Self {
        let mut lines = Self::default();
        lines.resize(length);
        lines
    }

    /// Makes room for this many lines in all.
    pub fn reserve(&mut self, length: usize) {
        let needed = (length + 1) * LANES;
        if needed > self.numbers.capacity() {
            let mut numbers: Vec<f64> = Vec::with_capacity(needed.max(self.numbers.capacity() * 3 / 2));
            let padding = numbers.as_ptr().align_offset(size_of::<Line>()) % LANES;
            numbers.resize(padding, 0.0);
            numbers.extend_from_slice(flat(self));
            *self = Self { numbers, padding };
        }
    }

    /// New lines are zeros.
    pub fn resize(&mut self, length: usize) {
        self.reserve(length);
        self.numbers.resize(self.padding + length * LANES, 0.0);
    }

    pub fn clear(&mut self) {
        self.numbers.truncate(self.padding);
    }
}

impl Clone for Lines {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl std::ops::Deref for Lines {
    type Target = [Line];

    #[inline(always)]
    fn deref(&self) -> &[Line] {
        bytemuck::cast_slice(self.numbers[self.padding..].as_chunks::<LANES>().0)
    }
}

impl std::ops::DerefMut for Lines {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Line] {
        bytemuck::cast_slice_mut(self.numbers[self.padding..].as_chunks_mut::<LANES>().0)
    }
}

#[inline(always)]
pub(crate) fn flat(lines: &[Line]) -> &[f64] {
    bytemuck::cast_slice(lines)
}

#[inline(always)]
pub(crate) fn flat_mut(lines: &mut [Line]) -> &mut [f64] {
    bytemuck::cast_slice_mut(lines)
}

/// The dot product over the shorter of the two.
#[inline(always)]
pub(crate) fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<LANES>(), b[..length].as_chunks::<LANES>());
    // Two sums take turns, which halves the chain of dependent additions.
    let (mut sum, mut other) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
    for (a, b) in a.iter().zip(b) {
        (sum, other) = (other, f64x8::load_array_ref(simd, a).mul_add(f64x8::load_array_ref(simd, b), sum));
    }
    a_rest.iter().zip(b_rest).fold((sum + other).reduce_sum(), |sum, (a, b)| sum + a * b)
}

/// `target += factor * source` over the shorter of the two.
#[inline(always)]
pub(crate) fn add_multiple<S: Simd>(simd: S, target: &mut [f64], factor: f64, source: &[f64]) {
    let length = target.len().min(source.len());
    let (target, target_rest) = target[..length].as_chunks_mut::<LANES>();
    let (source, source_rest) = source[..length].as_chunks::<LANES>();
    for (t, s) in target.iter_mut().zip(source) {
        f64x8::load_array_ref(simd, s).mul_add(factor, f64x8::load_array_ref(simd, t)).store_array(t);
    }
    for (t, s) in target_rest.iter_mut().zip(source_rest) {
        *t += factor * s;
    }
}

/// A number in `[1, 2)` that looks random but depends only on `seed`, so that runs repeat.
#[inline]
pub(crate) fn jitter(seed: u64) -> f64 {
    const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = seed.wrapping_add(1).wrapping_mul(GOLDEN);
    f64::from_bits(1f64.to_bits() | (mixed ^ (mixed >> 29)).wrapping_mul(GOLDEN) >> 12)
}
