//! A Bloom filter of keys: four bits in one word. It may pass a stranger, and never loses a key.

use fearless_simd::{i32x16, prelude::*};

use super::batch::Batch;
use super::grid::Key;
use super::tails::LANES;
use super::words::Words;

/// At this size about one stranger in 120 passes. Smaller filters stay in cache longer, and pass more.
pub(super) const BYTES_PER_KEY: f64 = 2.0;
/// How many keys ahead a word is prefetched: enough to cover a miss, and few enough that none is dropped.
const AHEAD: usize = 96;
/// A filter with few keys is four times roomier than they need, up to this size.
const ROOMY: f64 = 256.0 * 1024.0;

pub(super) struct Filter(Words);

/// The word for a key, from the top bits of its first half.
#[inline(always)]
pub(super) fn slot(half: i32, slots: usize) -> usize {
    ((u64::from(half as u32) * slots as u64) >> 32) as usize
}

/// The bits for a key, from the top bits of its second half.
#[inline(always)]
fn pattern(half: i32) -> i32 {
    let bit = |shift: u32| 1 << (half as u32 >> shift & 31);
    bit(27) | bit(22) | bit(17) | bit(12)
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn prefetch_line(_token: Sse2, word: &i32) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(word).cast());
    }
);

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn prefetch<S: Simd>(simd: S, word: &i32) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        prefetch_line(sse2, word);
    }
}

/// Loads each key's word. A loop this short keeps many cache misses in flight.
#[inline(always)]
fn fetch<S: Simd>(simd: S, all: &[i32], halves: &[i32], words: &mut Vec<i32>) {
    let place = |half: i32| &all[slot(half, all.len())];
    let (near, far) = halves.split_at(AHEAD.min(halves.len()));
    for &half in near {
        prefetch(simd, place(half));
    }
    words.resize(halves.len(), 0);
    for ((word, &half), &ahead) in words.iter_mut().zip(halves).zip(far) {
        prefetch(simd, place(ahead));
        *word = *place(half);
    }
    for (word, &half) in words[far.len()..].iter_mut().zip(&halves[far.len()..]) {
        *word = *place(half);
    }
}

/// Puts keys, given as their first and their second halves, in the words of a filter.
#[inline(always)]
pub(super) fn insert<S: Simd>(simd: S, all: &mut [i32], [first, second]: [&[i32]; 2], scratch: &mut Vec<i32>) {
    scratch.resize(first.len(), 0);
    scratch.iter_mut().zip(second).for_each(|(bits, &half)| *bits = pattern(half));
    let (near, far) = first.split_at(AHEAD.min(first.len()));
    for &half in near {
        prefetch(simd, &all[slot(half, all.len())]);
    }
    for ((&bits, &half), &ahead) in scratch.iter().zip(first).zip(far) {
        prefetch(simd, &all[slot(ahead, all.len())]);
        all[slot(half, all.len())] |= bits;
    }
    for (&bits, &half) in scratch[far.len()..].iter().zip(&first[far.len()..]) {
        all[slot(half, all.len())] |= bits;
    }
}

impl Filter {
    /// An empty filter for this many keys, whose words divide into so many equal parts.
    pub fn new(keys: f64, parts: usize) -> Filter {
        let bytes = BYTES_PER_KEY * keys;
        let words = bytes.max(ROOMY.min(4.0 * bytes)) as usize / size_of::<i32>() + 1;
        Filter(Words::zeroed(words.next_multiple_of(parts)))
    }

    pub fn words(&mut self) -> &mut [i32] {
        &mut self.0
    }

    pub fn insert_keys(&mut self, keys: impl Iterator<Item = Key>) {
        let all = self.words();
        keys.for_each(|key| all[slot(key[0], all.len())] |= pattern(key[1]));
    }

    /// Lists the positions in the batch of the keys that pass.
    #[inline(always)]
    pub fn probe<S: Simd>(&self, simd: S, batch: &Batch, scratch: &mut Vec<i32>, passed: &mut Vec<u32>) {
        let [first, second] = batch.keys();
        fetch(simd, &self.0, first, scratch);
        scratch.iter_mut().zip(second).for_each(|(missing, &half)| *missing = !*missing & pattern(half));
        scratch[batch.len()..].fill(1);
        passed.clear();
        for (start, group) in (0..).step_by(64).zip(scratch.chunks(64)) {
            let mut bits = 0;
            for (shift, missing) in (0..).step_by(LANES).zip(group.chunks_exact(LANES)) {
                bits |= i32x16::from_slice(simd, missing).simd_eq(0).to_bitmask() << shift;
            }
            while bits != 0 {
                passed.push(start + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
    }
}
