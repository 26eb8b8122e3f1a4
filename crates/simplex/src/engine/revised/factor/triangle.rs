//! A matrix that is triangular in some order of its pivots, and solves with it that skip the zeros.

use crate::engine::revised::tuning::{DENSE_SOLVE, DROP};
use crate::engine::revised::vector::{Entry, Lists, Vector};

const GONE: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub(super) struct Triangle {
    /// The entries off the diagonal, by columns and by rows.
    lists: [Lists; 2],
    /// Of the diagonal. It is empty if that is all 1.
    pub reciprocals: Vec<f64>,
    /// The places in order, with gaps where one has moved to the end, and each place's rank in that.
    order: Vec<u32>,
    ranks: Vec<u32>,
    /// A bit for each rank that a solve has yet to visit. They are clear between solves.
    pending: Vec<u64>,
}

impl Triangle {
    /// `entries` have their row and then their column.
    pub fn fill(&mut self, order: &[u32], entries: &[(u32, Entry)], spare: u32) {
        self.lists[0].fill(order.len(), 0, entries.iter().map(|&(i, (j, a))| (j, (i, a))));
        self.lists[1].fill(order.len(), spare, entries.iter().copied());
        order.clone_into(&mut self.order);
        self.ranks.resize(order.len(), 0);
        (0..).zip(order).for_each(|(rank, &place)| self.ranks[place as usize] = rank);
        self.pending.resize(order.len().div_ceil(64), 0);
    }

    /// Copies a vector's entries, each once.
    pub fn gather(&mut self, v: &Vector, into: &mut Vec<Entry>) {
        into.clear();
        for (i, value) in v.entries().filter(|entry| entry.1.abs() > DROP) {
            let (word, bit) = (&mut self.pending[i / 64], 1 << (i % 64));
            if *word & bit == 0 {
                into.push((i as u32, value));
            }
            *word |= bit;
        }
        into.iter().for_each(|entry| self.pending[entry.0 as usize / 64] = 0);
    }

    /// Solves in place, with the pivots in rising order or in falling order. It lists each place once.
    pub fn solve<const BY_ROWS: bool, const RISING: bool>(&mut self, v: &mut Vector) {
        let Triangle { lists, reciprocals, order, ranks, pending } = self;
        let (lists, Vector { values, places, .. }) = (&lists[usize::from(BY_ROWS)], v);
        let settle = |place: u32, values: &mut [f64], places: &mut Vec<u32>| {
            let value = &mut values[place as usize];
            if value.abs() <= DROP {
                *value = 0.0;
                return None;
            }
            *value *= reciprocals.get(place as usize).copied().unwrap_or(1.0);
            places.push(place);
            Some(*value)
        };
        if places.len() as f64 > DENSE_SOLVE * ranks.len() as f64 {
            places.clear();
            for k in 0..order.len() {
                let place = order[if RISING { k } else { order.len() - 1 - k }];
                if place != GONE
                    && let Some(value) = settle(place, values, places)
                {
                    lists.get(place as usize).iter().for_each(|&(i, a)| values[i as usize] -= a * value);
                }
            }
            return;
        }
        let mark = |pending: &mut [u64], place: u32| {
            let rank = ranks[place as usize] as usize;
            pending[rank / 64] |= 1 << (rank % 64);
        };
        places.drain(..).for_each(|place| mark(pending, place));
        for k in 0..pending.len() {
            let word = if RISING { k } else { pending.len() - 1 - k };
            while pending[word] != 0 {
                let bit = if RISING { pending[word].trailing_zeros() } else { pending[word].ilog2() };
                pending[word] ^= 1 << bit;
                let place = order[64 * word + bit as usize];
                let Some(value) = settle(place, values, places) else { continue };
                for &(i, a) in lists.get(place as usize) {
                    values[i as usize] -= a * value;
                    mark(pending, i);
                }
            }
        }
    }

    /// Empties the row at `place`, gives it a new column, and makes it the last pivot.
    pub fn replace(&mut self, place: usize, column: &[Entry], pivot: f64) {
        let [columns, rows] = &mut self.lists;
        columns.get(place).iter().for_each(|entry| rows.remove(entry.0 as usize, place as u32));
        rows.get(place).iter().for_each(|entry| columns.remove(entry.0 as usize, place as u32));
        columns.empty(place);
        rows.empty(place);
        for &(i, a) in column.iter().filter(|entry| entry.0 as usize != place) {
            columns.push(place, (i, a));
            rows.push(i as usize, (place as u32, a));
        }
        self.reciprocals[place] = 1.0 / pivot;
        self.order[self.ranks[place] as usize] = GONE;
        self.ranks[place] = self.order.len() as u32;
        self.order.push(place as u32);
        self.pending.resize(self.order.len().div_ceil(64), 0);
    }

    pub fn copy_from(&mut self, other: &Triangle) {
        self.lists.iter_mut().zip(&other.lists).for_each(|(own, lists)| own.copy_from(lists));
        self.reciprocals.clone_from(&other.reciprocals);
        self.order.clone_from(&other.order);
        self.ranks.clone_from(&other.ranks);
        self.pending.resize(other.pending.len(), 0);
    }

    pub fn bytes(&self) -> usize {
        size_of::<Entry>() * (self.lists[0].size() + self.lists[1].size()) + 40 * self.order.len()
    }
}
