//! A Bloom filter of keys: four bits in one word. It may pass a stranger, and never loses a key.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use fearless_simd::{i32x16, prelude::*};

use super::batch::Batch;
use super::grid::Key;
use super::tails::LANES;

/// At this size about one stranger in 120 passes. Smaller filters stay in cache longer, and pass more.
pub(super) const BYTES_PER_KEY: f64 = 2.0;
/// How many keys ahead a word is prefetched: enough to cover a miss, and few enough that none is dropped.
const AHEAD: usize = 96;
/// A filter with few keys is four times roomier than they need, up to this size.
const ROOMY: f64 = 256.0 * 1024.0;

pub(super) struct Filter(Vec<AtomicU32>);

/// The word for a key, from the top bits of its first half.
#[inline(always)]
pub(super) fn slot(half: i32, slots: usize) -> usize {
    ((u64::from(half as u32) * slots as u64) >> 32) as usize
}

/// The bits for a key, from the top bits of its second half.
#[inline(always)]
fn pattern(half: i32) -> u32 {
    let bit = |shift: u32| 1u32 << (half as u32 >> shift & 31);
    bit(27) | bit(22) | bit(17) | bit(12)
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn prefetch_line(_token: Sse2, word: &AtomicU32) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(word.as_ptr().cast());
    }
);

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn prefetch<S: Simd>(simd: S, word: &AtomicU32) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        prefetch_line(sse2, word);
    }
}

impl Filter {
    /// An empty filter for this many keys.
    pub fn new(keys: f64) -> Filter {
        let bytes = BYTES_PER_KEY * keys;
        Filter(
            (0..bytes.max(ROOMY.min(4.0 * bytes)) as usize / size_of::<u32>() + 1).map(|_| AtomicU32::new(0)).collect(),
        )
    }

    pub fn words(&self) -> usize {
        self.0.len()
    }

    /// Takes in some words of a filter of the same size. No other thread may be writing those.
    pub fn absorb(&self, other: &Filter, words: Range<usize>) {
        for (word, other) in self.0[words.clone()].iter().zip(&other.0[words]) {
            word.store(word.load(Relaxed) | other.load(Relaxed), Relaxed);
        }
    }

    /// Not for a filter that another thread is writing.
    pub fn insert_key(&self, key: Key) {
        let word = &self.0[slot(key[0], self.0.len())];
        word.store(word.load(Relaxed) | pattern(key[1]), Relaxed);
    }

    /// Loads each key's word. A loop this short keeps many cache misses in flight.
    #[inline(always)]
    fn fetch<S: Simd>(&self, simd: S, halves: &[i32], words: &mut Vec<i32>) {
        let all = &self.0[..];
        let place = |half: i32| &all[slot(half, all.len())];
        let (near, far) = halves.split_at(AHEAD.min(halves.len()));
        for &half in near {
            prefetch(simd, place(half));
        }
        words.resize(halves.len(), 0);
        for ((word, &half), &ahead) in words.iter_mut().zip(halves).zip(far) {
            prefetch(simd, place(ahead));
            *word = place(half).load(Relaxed) as i32;
        }
        for (word, &half) in words[far.len()..].iter_mut().zip(&halves[far.len()..]) {
            *word = place(half).load(Relaxed) as i32;
        }
    }

    /// `shared` says that other threads are inserting too.
    #[inline(always)]
    pub fn insert<S: Simd>(&self, simd: S, batch: &Batch, shared: bool, scratch: &mut Vec<i32>) {
        let [first, second] = batch.keys();
        self.fetch(simd, first, scratch);
        scratch.iter_mut().zip(second).for_each(|(bits, &half)| *bits = pattern(half) as i32);
        let all = &self.0[..];
        let places = first[..batch.len()].iter().map(|&half| &all[slot(half, all.len())]).zip(&*scratch);
        if shared {
            places.for_each(|(word, &bits)| _ = word.fetch_or(bits as u32, Relaxed));
        } else {
            places.for_each(|(word, &bits)| word.store(word.load(Relaxed) | bits as u32, Relaxed));
        }
    }

    /// Lists the positions in the batch of the keys that pass.
    #[inline(always)]
    pub fn probe<S: Simd>(&self, simd: S, batch: &Batch, scratch: &mut Vec<i32>, passed: &mut Vec<u32>) {
        let [first, second] = batch.keys();
        self.fetch(simd, first, scratch);
        scratch.iter_mut().zip(second).for_each(|(missing, &half)| *missing = !*missing & pattern(half) as i32);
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
