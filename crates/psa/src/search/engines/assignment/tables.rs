//! One knapsack, solved by a table over its capacity.

use super::tuning::{CELL_WORK, ROW_WORK};

/// A weight that fits the knapsack, and a profit. The profits' magnitudes add up to at most 2^30.
pub(super) type Item = (usize, i32);

#[derive(Default)]
pub(super) struct Tables {
    cells: Vec<i32>,
    later: [Vec<i32>; 2],
    pub work: f64,
}

/// The best profit for each room, once one more item may be taken.
#[inline(always)]
fn take_in(before: &[i32], after: &mut [i32], (weight, profit): Item) {
    after[..weight].copy_from_slice(&before[..weight]);
    for ((after, without), rest) in after[weight..].iter_mut().zip(&before[weight..]).zip(before) {
        *after = (rest + profit).max(*without);
    }
}

impl Tables {
    /// Row k has the best profits of the first k items.
    #[inline(always)]
    fn fill(&mut self, items: &[Item], length: usize) {
        if self.cells.len() < (items.len() + 1) * length {
            self.cells.resize((items.len() + 1) * length, 0);
        }
        self.cells[..length].fill(0);
        for (k, &item) in items.iter().enumerate() {
            let (before, after) = self.cells[k * length..][..2 * length].split_at_mut(length);
            take_in(before, after, item);
        }
        self.work += items.len() as f64 * (ROW_WORK + CELL_WORK * length as f64);
    }

    /// The best profit of items whose profits are positive. Calls `take` with the place of each that it takes.
    #[inline(always)]
    pub fn solve(&mut self, items: &[Item], mut room: usize, mut take: impl FnMut(usize)) -> i32 {
        if items.iter().map(|item| item.0).sum::<usize>() <= room {
            (0..items.len()).for_each(take);
            return items.iter().map(|item| item.1).sum();
        }
        let length = room + 1;
        self.fill(items, length);
        let best = self.cells[items.len() * length + room];
        for k in (0..items.len()).rev() {
            if self.cells[(k + 1) * length + room] != self.cells[k * length + room] {
                room -= items[k].0;
                take(k);
            }
        }
        best
    }

    /// For each item, what the best profit loses if it is left, and if it is taken.
    #[inline(always)]
    pub fn losses(&mut self, items: &[Item], room: usize, losses: &mut [[i32; 2]]) {
        let length = room + 1;
        self.fill(items, length);
        let (best, [later, next]) = (self.cells[items.len() * length + room], &mut self.later);
        // Cell c of `later` has the best profit of the items after this one in a room of `room - c`.
        later.clear();
        later.resize(length, 0);
        next.resize(length, 0);
        for (k, &(weight, profit)) in items.iter().enumerate().rev() {
            let earlier = &self.cells[k * length..][..length];
            let joined = |later: &[i32]| earlier.iter().zip(later).fold(0, |most, (a, b)| (a + b).max(most));
            losses[k] = [best - joined(later), best - joined(&later[weight..]) - profit];
            next.copy_from_slice(later);
            for (next, rest) in next.iter_mut().zip(&later[weight..]) {
                *next = (rest + profit).max(*next);
            }
            std::mem::swap(later, next);
        }
        self.work += 3.0 * items.len() as f64 * (ROW_WORK + CELL_WORK * length as f64);
    }
}
