//! A Bloom filter of keys: four bits in one word. It may pass a stranger, and never loses a key.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use fearless_simd::{i32x16, prelude::*};
use memmap2::MmapMut;
use zerocopy::FromBytes;

use super::batch::Batch;
use super::grid::Key;
use super::tails::LANES;

/// At this size about one stranger in 120 passes. Smaller filters stay in cache longer, and pass more.
pub(super) const BYTES_PER_KEY: f64 = 2.0;
const HUGE_PAGE: usize = 2 << 20;

/// Zeroed words. Large ones are on huge pages, since nearly every access is to another page.
pub(super) enum Memory {
    Heap(Vec<AtomicU32>),
    Mapped(MmapMut),
}

impl Memory {
    /// `None` if the system has no such memory to give.
    pub fn new(bytes: usize) -> Option<Memory> {
        if bytes < HUGE_PAGE / 2 {
            return Some(Memory::Heap((0..=bytes / 4).map(|_| AtomicU32::new(0)).collect()));
        }
        let map = MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE)).ok()?;
        // Only advice: small pages are as right, and slower.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Some(Memory::Mapped(map))
    }

    pub fn filter(&mut self) -> Filter<'_> {
        Filter(match self {
            Memory::Heap(words) => words,
            Memory::Mapped(map) => <[AtomicU32]>::mut_from_bytes(map).expect("a mapping is whole, aligned pages"),
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Filter<'a>(&'a [AtomicU32]);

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

impl Filter<'_> {
    /// Not for a filter that another thread is writing.
    pub fn insert_key(self, key: Key) {
        let word = &self.0[slot(key[0], self.0.len())];
        word.store(word.load(Relaxed) | pattern(key[1]), Relaxed);
    }

    /// Loads each key's word. A loop this short keeps many cache misses in flight.
    #[inline(always)]
    fn fetch(self, halves: &[i32], words: &mut Vec<i32>) {
        words.resize(halves.len(), 0);
        for (word, &half) in words.iter_mut().zip(halves) {
            *word = self.0[slot(half, self.0.len())].load(Relaxed) as i32;
        }
    }

    /// `shared` says that other threads are inserting too.
    #[inline(always)]
    pub fn insert(self, batch: &Batch, shared: bool, scratch: &mut Vec<i32>) {
        let [first, second] = batch.keys();
        self.fetch(first, scratch);
        scratch.iter_mut().zip(second).for_each(|(bits, &half)| *bits = pattern(half) as i32);
        let places = first[..batch.len()].iter().map(|&half| &self.0[slot(half, self.0.len())]).zip(&*scratch);
        if shared {
            places.for_each(|(word, &bits)| _ = word.fetch_or(bits as u32, Relaxed));
        } else {
            places.for_each(|(word, &bits)| word.store(word.load(Relaxed) | bits as u32, Relaxed));
        }
    }

    /// Lists the positions in the batch of the keys that pass.
    #[inline(always)]
    pub fn probe<S: Simd>(self, simd: S, batch: &Batch, scratch: &mut Vec<i32>, passed: &mut Vec<u32>) {
        let [first, second] = batch.keys();
        self.fetch(first, scratch);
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
