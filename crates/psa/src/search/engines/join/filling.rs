//! Fills one filter on several threads. Threads that wrote the same words would pass their cache lines to and fro, so
//! the filter is divided into parts, each with an owner, and keys travel to their part in parcels.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::{i32x16, prelude::*};

use super::batch::{Batch, lane_numbers, store_selected};
use super::filter::{Filter, insert};
use super::tails::LANES;
use crate::search::context::lock;

/// Each part costs a pass over every batch.
const MOST_PARTS: usize = 8;
/// The keys at which a parcel is sent.
const PARCEL: usize = 2048;
/// A sender that finds more parcels waiting puts them in itself, so an owner that is slow or gone holds nothing up.
const MOST_WAITING: usize = 8;

/// The number of parts for so many threads. It is a power of two, so a key's part is its top bits.
pub(super) fn parts_for(threads: usize) -> usize {
    1 << threads.min(MOST_PARTS).ilog2()
}

/// Keys of one part, with the part's bits shifted out of their first halves.
#[derive(Default)]
struct Parcel {
    halves: [Vec<i32>; 2],
    len: usize,
}

struct Part<'a> {
    words: Mutex<&'a mut [i32]>,
    waiting: Mutex<Vec<Parcel>>,
}

pub(super) struct Filling<'a> {
    parts: Vec<Part<'a>>,
    fillers: AtomicUsize,
}

/// One thread's side of a filling.
pub(super) struct Filler<'f, 'a> {
    parts: &'f [Part<'a>],
    /// The part that it owns, if there is one of that number.
    own: usize,
    /// For each part.
    parcels: Vec<Parcel>,
    spare: Vec<Parcel>,
    scratch: Vec<i32>,
}

impl<'a> Filling<'a> {
    pub fn new(filter: &'a mut Filter, parts: usize) -> Filling<'a> {
        let part = |words| Part { words: Mutex::new(words), waiting: Mutex::default() };
        let each = filter.words().len() / parts;
        Filling { parts: filter.words().chunks_mut(each).map(part).collect(), fillers: AtomicUsize::new(0) }
    }

    pub fn filler(&self) -> Filler<'_, 'a> {
        let (own, parcels) =
            (self.fillers.fetch_add(1, Relaxed), self.parts.iter().map(|_| Parcel::default()).collect());
        Filler { parts: &self.parts, own, parcels, spare: Vec::new(), scratch: Vec::new() }
    }
}

impl Filler<'_, '_> {
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, batch: &Batch) {
        if let [whole] = self.parts {
            return insert(
                simd,
                &mut lock(&whole.words),
                batch.keys().map(|half| &half[..batch.len()]),
                &mut self.scratch,
            );
        }
        for part in 0..self.parts.len() {
            self.parcels[part].pack(simd, batch, part, self.parts.len().ilog2());
            if self.parcels[part].len >= PARCEL && (self.send(part) > MOST_WAITING || part == self.own) {
                self.deliver(simd, part);
            }
        }
    }

    /// Every key that was added is in the filter once every filler has finished.
    #[inline(always)]
    pub fn finish<S: Simd>(&mut self, simd: S) {
        for step in 0..self.parts.len() {
            let part = (self.own + step) % self.parts.len();
            self.send(part);
            self.deliver(simd, part);
        }
    }

    /// Returns how many parcels are waiting.
    fn send(&mut self, part: usize) -> usize {
        let parcel = std::mem::replace(&mut self.parcels[part], self.spare.pop().unwrap_or_default());
        let mut waiting = lock(&self.parts[part].waiting);
        waiting.push(parcel);
        waiting.len()
    }

    #[inline(always)]
    fn deliver<S: Simd>(&mut self, simd: S, part: usize) {
        let mut words = lock(&self.parts[part].words);
        let parcels = std::mem::take(&mut *lock(&self.parts[part].waiting));
        for parcel in parcels {
            insert(simd, &mut words, [0, 1].map(|half| &parcel.halves[half][..parcel.len]), &mut self.scratch);
            if self.spare.len() < MOST_WAITING {
                self.spare.push(Parcel { len: 0, ..parcel });
            }
        }
    }
}

impl Parcel {
    /// Adds the keys whose top `bits` are `part`.
    #[inline(always)]
    fn pack<S: Simd>(&mut self, simd: S, batch: &Batch, part: usize, bits: u32) {
        let ([first, second], mut len) = (batch.keys(), self.len);
        let [firsts, seconds] = &mut self.halves;
        if firsts.len() < len + first.len() + LANES {
            firsts.resize(PARCEL + first.len() + LANES, 0);
            seconds.resize(firsts.len(), 0);
        }
        let lanes = lane_numbers(simd);
        let mut left = batch.len() as i32;
        for (first, second) in first.chunks_exact(LANES).zip(second.chunks_exact(LANES)) {
            let first = i32x16::from_slice(simd, first);
            let taken = ((first >> (i32::BITS - bits)) & ((1 << bits) - 1)).simd_eq(part as i32) & lanes.simd_lt(left);
            store_selected(firsts, len, first << bits, taken);
            store_selected(seconds, len, i32x16::from_slice(simd, second), taken);
            len += taken.to_bitmask().count_ones() as usize;
            left -= LANES as i32;
        }
        self.len = len;
    }
}
