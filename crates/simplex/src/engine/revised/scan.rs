//! Finding the few numbers of a long list that pass a test, with one hard branch for 64 of them.

use fearless_simd::{Simd, f64x8, prelude::*, u16x32};

use super::tuning::DROP;
use crate::engine::Kernel;
use crate::on_kernel;

#[inline(always)]
fn each_bit(mut bits: u64, first: usize, visit: &mut impl FnMut(usize)) {
    while bits != 0 {
        visit(first + bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

/// The bits of the numbers that `test` sets, for up to 64. It sees NaN after the last.
#[inline(always)]
fn tested<S: Simd>(simd: S, block: &[f64], test: impl Fn(f64x8<S>) -> u64) -> u64 {
    let ((lines, rest), mut bits) = (block.as_chunks::<8>(), 0);
    for (k, line) in lines.iter().enumerate() {
        bits |= test(f64x8::load_array_ref(simd, line)) << (8 * k);
    }
    if !rest.is_empty() {
        let last = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(f64::NAN));
        bits |= test(f64x8::load_array_ref(simd, &last)) << (8 * lines.len());
    }
    bits
}

/// Visits the places of the numbers that are over one number and at most another.
#[inline(always)]
pub(super) fn between<S: Simd>(simd: S, numbers: &[f64], over: f64, most: f64, mut visit: impl FnMut(usize)) {
    for (k, block) in numbers.chunks(64).enumerate() {
        let bits = tested(
            simd,
            block,
            #[inline(always)]
            |line| (line.simd_gt(over) & line.simd_le(most)).to_bitmask(),
        );
        each_bit(bits, 64 * k, &mut visit);
    }
}

/// Visits the places whose first side is more than residue, with that value. There are one or two sides.
#[inline(always)]
pub(super) fn nonzeros<const N: usize>(kernel: Kernel, sides: &[[f64; N]], mut visit: impl FnMut(u32, f64)) {
    let (numbers, first_sides) = (sides.as_flattened(), u64::MAX / ((1 << N) - 1));
    on_kernel!(kernel, simd => {
        for (k, block) in numbers.chunks(64).enumerate() {
            let bits = tested(simd, block, #[inline(always)] |line| line.abs().simd_gt(DROP).to_bitmask());
            each_bit(bits & first_sides, 64 * k, &mut |at| visit((at / N) as u32, numbers[at]));
        }
    });
}

/// Visits each index at which a place is named.
#[inline(always)]
pub(super) fn find(kernel: Kernel, places: &[u16], place: u16, mut visit: impl FnMut(usize)) {
    let (blocks, rest) = places.as_chunks::<32>();
    on_kernel!(kernel, simd => {
        for (k, block) in blocks.iter().enumerate() {
            each_bit(u16x32::load_array_ref(simd, block).simd_eq(place).to_bitmask(), 32 * k, &mut visit);
        }
    });
    (0..rest.len()).filter(|&at| rest[at] == place).for_each(|at| visit(32 * blocks.len() + at));
}
