//! What the lighter items can still add to a state, at most.
//!
//! Where the weights come in clusters, most rooms cannot be filled, and the LP bound does not see that. So the Pareto
//! list of the items to come is made too, lightest first. To keep it short, neighbours are merged into one step with the
//! lesser weight and the greater profit. Every set of those items then has a step that is no heavier and no less
//! profitable.

use super::items::{Item, Knapsack};

/// The work of one step of a staircase, when an item is taken in.
pub(super) const STAIR_WORK: f64 = 8.0;
/// A staircase is kept after at least so many items. Those between use the next one, which allows more.
const LEAST_STRIDE: usize = 8;
/// The distance within which steps are merged grows by this share whenever there are too many.
const WIDENING: f64 = 0.3;

#[derive(Clone, Copy, Default)]
pub(super) struct Stair {
    pub weight: i64,
    pub profit: i64,
}

pub(super) struct Outlook {
    /// The items, lightest first.
    pub order: Vec<usize>,
    /// How many of them are in `stairs`.
    taken: usize,
    /// In order of weight and of profit. The first weighs nothing.
    stairs: Vec<Stair>,
    spare: Vec<Stair>,
    /// `stairs` after each `stride` items.
    kept: Vec<Vec<Stair>>,
    stride: usize,
    most: usize,
    distance: i64,
}

/// Adds a stair that is no lighter than the last.
#[inline(always)]
fn push(stairs: &mut Vec<Stair>, next: Stair, distance: i64) {
    match stairs.last_mut() {
        Some(last) if next.profit <= last.profit => {}
        Some(last) if next.weight - last.weight <= distance => last.profit = next.profit,
        _ => stairs.push(next),
    }
}

impl Outlook {
    /// One whose staircases have at most `most` steps, and take about `bytes` together.
    pub fn new(knapsack: &Knapsack, most: usize, bytes: usize) -> Outlook {
        let mut order: Vec<usize> = (0..knapsack.items.len()).collect();
        order.sort_by_key(|&index| knapsack.items[index].weight);
        let room = bytes / size_of::<Stair>();
        let most = most.min(room / 16).max(1);
        let stride = order.len().div_ceil((room / most).saturating_sub(6).max(1)).max(LEAST_STRIDE.min(most));
        let (stairs, spare) = (vec![Stair::default()], Vec::new());
        Outlook { order, taken: 0, kept: vec![stairs.clone()], stairs, spare, stride, most, distance: 0 }
    }

    pub fn is_ready(&self) -> bool {
        self.taken == self.order.len()
    }

    /// Takes in the next item, and returns the work.
    pub fn step(&mut self, knapsack: &Knapsack) -> f64 {
        let (Item { weight, profit, .. }, length) = (knapsack.items[self.order[self.taken]], self.stairs.len());
        let fitting = self.stairs.partition_point(|stair| stair.weight + weight <= knapsack.capacity);
        self.spare.clear();
        self.spare.reserve_exact(length + fitting);
        let mut without = self.stairs.iter().copied().peekable();
        for stair in &self.stairs[..fitting] {
            let with = Stair { weight: stair.weight + weight, profit: stair.profit + profit };
            while let Some(own) = without.next_if(|own| own.weight <= with.weight) {
                push(&mut self.spare, own, self.distance);
            }
            push(&mut self.spare, with, self.distance);
        }
        without.for_each(|own| push(&mut self.spare, own, self.distance));
        std::mem::swap(&mut self.stairs, &mut self.spare);

        while self.stairs.len() > self.most {
            self.distance += 1 + (WIDENING * self.distance as f64) as i64;
            self.spare.clear();
            self.stairs.iter().for_each(|&stair| push(&mut self.spare, stair, self.distance));
            std::mem::swap(&mut self.stairs, &mut self.spare);
        }
        self.taken += 1;
        if self.taken.is_multiple_of(self.stride) || self.is_ready() {
            self.kept.push(self.stairs.clone());
        }
        STAIR_WORK * (length + 4) as f64
    }

    /// A staircase that covers every set of the `lightest` items which fits the knapsack.
    pub fn stairs(&self, lightest: usize) -> &[Stair] {
        &self.kept[lightest.div_ceil(self.stride)]
    }
}
