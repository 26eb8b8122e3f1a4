//! The vector kernel of the join: from heads and tails to the keys of every cell within each subset's radius.

use std::ops::Range;

use fearless_simd::{i32x16, prelude::*};

use super::grid::{Grid, Key, Point};
use super::tails::{LANES, Tails};

// The rows of a batch. The distances to the next cell on each axis follow them.
const KEYS: [usize; 2] = [0, 1];
const SUBSET: usize = 2;
const RADIUS: usize = 3;
const DISTANCES: usize = 4;

/// The first part of some subsets.
#[derive(Clone, Copy)]
pub(super) struct Head {
    pub point: Point,
    /// What a tail may cost.
    pub left: i32,
    /// A subset's radius is what it leaves unspent beyond this.
    pub reserve: i32,
}

/// Keys, each with the number of the subset that it came from.
pub(super) struct Batch {
    values: Vec<i32>,
    rows: usize,
    stride: usize,
    len: usize,
}

impl Batch {
    pub fn new(grid: &Grid) -> Batch {
        Batch { values: Vec::new(), rows: DISTANCES + grid.steps.len(), stride: 0, len: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Both halves of the keys, padded with rubbish to whole vectors.
    #[inline(always)]
    pub fn keys(&self) -> [&[i32]; 2] {
        KEYS.map(|row| &self.values[row * self.stride..][..self.len.next_multiple_of(LANES)])
    }

    pub fn key(&self, position: u32) -> Key {
        KEYS.map(|row| self.values[row * self.stride + position as usize])
    }

    /// Subsets are numbered in the order in which they were pushed.
    pub fn subset(&self, index: usize) -> u32 {
        self.values[SUBSET * self.stride + index] as u32
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, row: usize, at: usize) -> i32x16<S> {
        i32x16::from_slice(simd, &self.values[row * self.stride + at..][..LANES])
    }

    /// Writes a vector just past the end.
    #[inline(always)]
    fn append<S: Simd>(&mut self, row: usize, lanes: i32x16<S>) {
        lanes.store_slice(&mut self.values[row * self.stride + self.len..][..LANES]);
    }

    #[inline(always)]
    fn make_room(&mut self) {
        if self.len + LANES > self.stride {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        // An odd number of vectors, so that the rows do not share cache sets.
        let stride = 2 * self.stride + 5 * LANES;
        let mut values = vec![0; self.rows * stride];
        for row in 0..self.rows {
            values[row * stride..][..self.len].copy_from_slice(&self.values[row * self.stride..][..self.len]);
        }
        (self.values, self.stride) = (values, stride);
    }

    /// Adds the head with each tail of `run` that it can pay for, keyed by its own cell.
    #[inline(always)]
    pub fn push<S: Simd>(&mut self, simd: S, grid: &Grid, head: &Head, tails: &Tails, run: Range<u32>, padding: i32) {
        let splat = |value: i32| i32x16::splat(simd, value);
        let (zero, side) = (splat(0), splat(grid.side));
        let (mut first, end) = (run.start as usize, run.end as usize);
        loop {
            self.make_room();
            let tail = |row: usize| i32x16::from_slice(simd, tails.lanes(row, first));
            let unspent = splat(head.left) - tail(0);
            let count = (unspent.simd_ge(zero).to_bitmask().count_ones() as usize).min(end - first);
            let mut key = [tail(1) + head.point.key[0], tail(2) + head.point.key[1]];
            for (axis, (step, &offset)) in grid.steps.iter().zip(&head.point.offsets).enumerate() {
                let distance = splat(grid.side - offset) - tail(3 + axis);
                let carry = distance.simd_le(zero);
                key = [carry.select(key[0] + step[0], key[0]), carry.select(key[1] + step[1], key[1])];
                self.append(DISTANCES + axis, carry.select(distance + side, distance));
            }
            self.append(KEYS[0], key[0]);
            self.append(KEYS[1], key[1]);
            self.append(SUBSET, lane_numbers(simd) + self.len as i32);
            self.append(RADIUS, (unspent - head.reserve).max(zero) + padding);
            self.len += count;
            first += count;
            if count < LANES || first == end {
                return;
            }
        }
    }

    /// Adds a key for every other cell within each subset's radius.
    ///
    /// Axis by axis, whatever can reach the next cell is copied there with its radius reduced. The copies are scanned
    /// in their turn, on this axis and the later ones, so each cell of the simplex comes up once.
    #[inline(always)]
    pub fn spread<S: Simd>(&mut self, simd: S, grid: &Grid) {
        for (axis, step) in grid.steps.iter().enumerate() {
            let row = DISTANCES + axis;
            let mut at = 0;
            while at < self.len {
                self.make_room();
                let count = LANES.min(self.len - at);
                let radius = self.load(simd, RADIUS, at) - self.load(simd, row, at);
                let near = radius.simd_ge(0) & lane_numbers(simd).simd_lt(count as i32);
                self.append(RADIUS, radius.compress(near));
                self.append(KEYS[0], (self.load(simd, KEYS[0], at) + step[0]).compress(near));
                self.append(KEYS[1], (self.load(simd, KEYS[1], at) + step[1]).compress(near));
                self.append(SUBSET, self.load(simd, SUBSET, at).compress(near));
                self.append(row, i32x16::splat(simd, grid.side));
                for later in row + 1..self.rows {
                    self.append(later, self.load(simd, later, at).compress(near));
                }
                self.len += near.to_bitmask().count_ones() as usize;
                at += count;
            }
        }
    }

    /// Turns the keys of mirror images into the keys of the cells themselves.
    #[inline(always)]
    pub fn negate_keys(&mut self) {
        for row in KEYS {
            self.values[row * self.stride..][..self.len].iter_mut().for_each(|key| *key = key.wrapping_neg());
        }
    }
}

#[inline(always)]
fn lane_numbers<S: Simd>(simd: S) -> i32x16<S> {
    i32x16::from_slice(simd, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
}
