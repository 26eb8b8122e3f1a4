//! The vector kernel of the join: from heads and tails to the keys of every cell within each subset's radius.

use std::ops::Range;

use fearless_simd::{i32x16, mask32x16, prelude::*};

use super::grid::{Grid, Key, MAX_AXES, Point, cells_touched};
use super::tails::{self, LANES, Line, Tails};

// The rows of a table. The first three are all that a key needs; the distances to the next cell on each axis come last.
const KEYS: [usize; 2] = [0, 1];
const SUBSET: usize = 2;
const RADIUS: usize = 3;
const DISTANCES: usize = 4;

/// About the most copies that are made at once, which bounds a batch's memory.
const MOST_COPIES: f64 = 8192.0;

/// The first part of some subsets.
#[derive(Clone, Copy)]
pub(super) struct Head {
    pub point: Point,
    /// What is left of the budget.
    pub left: i32,
    /// A subset's radius is what it leaves unspent beyond this.
    pub reserve: i32,
}

/// Rows of equal length that grow a vector at a time.
struct Table {
    values: Vec<i32>,
    rows: usize,
    stride: usize,
    len: usize,
}

impl Table {
    fn new(rows: usize) -> Table {
        Table { values: Vec::new(), rows, stride: 0, len: 0 }
    }

    /// The rows, each with room for a vector past its end.
    #[inline(always)]
    fn rows(&mut self) -> std::slice::ChunksMut<'_, i32> {
        if self.len + LANES > self.stride {
            self.grow(self.len);
        }
        self.values.chunks_mut(self.stride)
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[i32] {
        &self.values[row * self.stride..][..self.stride]
    }

    /// Appends some columns of a table that has at least these rows.
    #[inline(always)]
    fn extend(&mut self, other: &Table, columns: Range<usize>) {
        let at = self.len;
        self.len += columns.len();
        while self.len + LANES > self.stride {
            self.grow(at);
        }
        for (index, row) in self.rows().enumerate() {
            row[at..][..columns.len()].copy_from_slice(&other.row(index)[columns.clone()]);
        }
    }

    #[cold]
    fn grow(&mut self, kept: usize) {
        // An odd number of vectors, so that the rows do not share cache sets.
        let stride = 2 * self.stride + 5 * LANES;
        let mut values = vec![0; self.rows * stride];
        for row in 0..self.rows {
            values[row * stride..][..kept].copy_from_slice(&self.row(row)[..kept]);
        }
        (self.values, self.stride) = (values, stride);
    }
}

/// Keys, each with the number of the subset that it came from. Subsets are numbered in the order they are pushed.
pub(super) struct Batch {
    /// The subsets in their own cells, and after `spread` the other cells too.
    keys: Table,
    /// The subsets whose radius reaches another cell. Those before `spread` are done.
    near: Table,
    spread: usize,
    /// Some of them, and then their copies in other cells.
    copies: Table,
    distances: [Line; MAX_AXES],
}

impl Batch {
    pub fn new(grid: &Grid) -> Batch {
        let table = || Table::new(DISTANCES + grid.steps.len());
        Batch { keys: Table::new(RADIUS), near: table(), spread: 0, copies: table(), distances: Default::default() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.keys.len
    }

    pub fn clear(&mut self) {
        (self.keys.len, self.near.len, self.spread) = (0, 0, 0);
    }

    /// Drops the keys so far, and says whether there are subsets left to spread.
    pub fn next_part(&mut self) -> bool {
        self.keys.len = 0;
        self.spread < self.near.len
    }

    /// Both halves of the keys, padded with rubbish to whole vectors.
    #[inline(always)]
    pub fn keys(&self) -> [&[i32]; 2] {
        KEYS.map(|row| &self.keys.row(row)[..self.len().next_multiple_of(LANES)])
    }

    pub fn key(&self, position: u32) -> Key {
        KEYS.map(|row| self.keys.row(row)[position as usize])
    }

    pub fn subset(&self, position: u32) -> u32 {
        self.keys.row(SUBSET)[position as usize] as u32
    }

    /// Adds the head with each tail of `run` that it can take, keyed by its own cell.
    #[inline(always)]
    pub fn push<S: Simd>(&mut self, simd: S, grid: &Grid, head: &Head, tails: &Tails, run: Range<u32>, padding: i32) {
        let splat = |value: i32| i32x16::splat(simd, value);
        let (zero, side, lanes) = (splat(0), splat(grid.side), lane_numbers(simd));
        let (mut start, end) = (run.start as i32, run.end as i32);
        loop {
            let (block, first) = (tails.block(start as usize / LANES), start & -(LANES as i32));
            let (fixed, offsets) = block.split_at(tails::OFFSETS);
            let affordable = fixed[tails::NEEDS].load(simd).simd_le(head.left) & lanes.simd_lt(end - first);
            let taken = affordable & lanes.simd_ge(start - first);
            let mut key = [
                fixed[tails::KEYS[0]].load(simd) + head.point.key[0],
                fixed[tails::KEYS[1]].load(simd) + head.point.key[1],
            ];
            let mut nearest = splat(i32::MAX);
            let axes = offsets.iter().zip(&grid.steps).zip(&head.point.offsets);
            for (((tail, step), offset), saved) in axes.zip(&mut self.distances) {
                let distance = splat(grid.side - offset) - tail.load(simd);
                let carry = distance.simd_le(zero);
                key = [carry.select(key[0] + step[0], key[0]), carry.select(key[1] + step[1], key[1])];
                let distance = carry.select(distance + side, distance);
                distance.store_array(&mut saved.0);
                nearest = nearest.min(distance);
            }
            let radius = (splat(head.left - head.reserve) - fixed[tails::COSTS].load(simd)).max(zero) + padding;
            let subset = lanes + (self.keys.len as i32 + first - start);

            let at = self.keys.len;
            for (values, row) in [key[0], key[1], subset].into_iter().zip(self.keys.rows()) {
                if start == first { store(row, at, values) } else { store_selected(row, at, values, taken) }
            }
            self.keys.len += taken.to_bitmask().count_ones() as usize;

            let near = taken & nearest.simd_le(radius);
            if near.any_true() {
                let at = self.near.len;
                let mut rows = self.near.rows();
                for (values, row) in [key[0], key[1], subset, radius].into_iter().zip(&mut rows) {
                    store_selected(row, at, values, near);
                }
                for (row, distances) in rows.zip(&self.distances) {
                    store_selected(row, at, distances.load(simd), near);
                }
                self.near.len += near.to_bitmask().count_ones() as usize;
            }
            start = first + LANES as i32;
            if !affordable.all_true() {
                return;
            }
        }
    }

    /// Adds a key for every other cell within each subset's radius, for as many subsets as memory allows at once.
    ///
    /// Axis by axis, whatever can reach the next cell is copied there with its radius reduced. The copies are scanned
    /// in their turn, on this axis and the later ones, so each cell of the simplex comes up once.
    #[inline(always)]
    pub fn spread<S: Simd>(&mut self, simd: S, grid: &Grid) {
        let radii = &self.near.row(RADIUS)[self.spread..self.near.len];
        let mut largest = 0;
        for &radius in radii {
            largest = largest.max(radius);
        }
        let each = cells_touched(grid.steps.len(), f64::from(largest) / f64::from(grid.side));
        let originals = radii.len().min((MOST_COPIES / each) as usize + 1);
        let table = &mut self.copies;
        table.len = 0;
        table.extend(&self.near, self.spread..self.spread + originals);
        self.spread += originals;
        for (axis, step) in grid.steps.iter().enumerate() {
            let mut at = 0;
            while at < table.len {
                let (end, count) = (table.len, LANES.min(table.len - at));
                let radius = load(simd, table.row(RADIUS), at) - load(simd, table.row(DISTANCES + axis), at);
                let near = radius.simd_ge(0) & lane_numbers(simd).simd_lt(count as i32);
                let mut rows = table.rows();
                for (added, row) in [step[0], step[1], 0].into_iter().zip(&mut rows) {
                    store_selected(row, end, load(simd, row, at) + added, near);
                }
                if let Some(row) = rows.next() {
                    store_selected(row, end, radius, near);
                }
                if let Some(row) = rows.nth(axis) {
                    store(row, end, i32x16::splat(simd, grid.side));
                }
                for row in rows {
                    store_selected(row, end, load(simd, row, at), near);
                }
                table.len += near.to_bitmask().count_ones() as usize;
                at += count;
            }
        }
        self.keys.extend(table, originals..table.len);
    }

    /// Turns the keys of mirror images into the keys of the cells themselves.
    #[inline(always)]
    pub fn negate_keys(&mut self) {
        let len = self.keys.len;
        for row in self.keys.rows().take(KEYS.len()) {
            row[..len].iter_mut().for_each(|key| *key = key.wrapping_neg());
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, row: &[i32], at: usize) -> i32x16<S> {
    i32x16::from_slice(simd, &row[at..at + LANES])
}

#[inline(always)]
fn store<S: Simd>(row: &mut [i32], at: usize, values: i32x16<S>) {
    values.store_slice(&mut row[at..at + LANES]);
}

/// Stores the selected lanes side by side, with rubbish after them.
#[inline(always)]
pub(super) fn store_selected<S: Simd>(row: &mut [i32], at: usize, values: i32x16<S>, selected: mask32x16<S>) {
    if S::i32s::LEN >= LANES {
        return store(row, at, values.compress(selected));
    }
    // Here a vector is two registers, and compressing across them is slow. So each half is compressed alone, and the
    // second is stored right after the selected lanes of the first.
    let (row, (low, high)) = (&mut row[at..at + LANES], values.split());
    let (low_mask, high_mask) = values.simd.split_mask32x16(selected);
    let count = (low_mask.to_bitmask() as u8).count_ones() as usize;
    low.compress(low_mask).store_slice(&mut row[..LANES / 2]);
    high.compress(high_mask).store_slice(&mut row[count..count + LANES / 2]);
}

#[inline(always)]
pub(super) fn lane_numbers<S: Simd>(simd: S) -> i32x16<S> {
    i32x16::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
}
