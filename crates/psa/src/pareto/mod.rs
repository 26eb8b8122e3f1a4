//! With one inequality, a subset of flips that is no lighter and no more profitable than another can be forgotten, and
//! the table of a join shrinks to a Pareto list.
//!
//! The list starts as the greedy solution and takes in one item at a time, outward from the first that did not fit,
//! and a state is dropped once its LP bound is under the level (after Pisinger, *A minimal algorithm for the 0-1
//! knapsack problem*, 1997). All of it is integer arithmetic. It does not depend on the windows: `auto` lets it run
//! beside them, and whichever ends first closes the sweep.

mod items;

use psa_projection::{Halt, Program};

use crate::window::Ledger;
use items::{Item, Knapsack};

/// The work of one state in one step.
const STATE_WORK: f64 = 6.0;
/// States merged between two looks at the clock.
const STATES_PER_POLL: usize = 1 << 18;
/// Steps whose choices a state remembers itself.
const EPOCH: usize = u32::BITS as usize;

#[derive(Clone, Copy)]
struct State {
    weight: i64,
    profit: i64,
    history: History,
}

#[derive(Clone, Copy, Default)]
struct History {
    /// The steps of the present epoch at which it flipped the item.
    flips: u32,
    /// Its ancestor among the last epoch's states.
    ancestor: u32,
}

pub(crate) struct Pareto {
    knapsack: Knapsack,
    /// The greedy solution takes the items before this one.
    greedy: usize,
    /// The items that have been taken in.
    core: std::ops::Range<usize>,
    /// In order of weight, and so of profit.
    states: Vec<State>,
    spare: Vec<State>,
    /// The item of each step, and the states at the end of each epoch.
    steps: Vec<usize>,
    epochs: Vec<Vec<History>>,
    spent: f64,
}

impl Pareto {
    /// `None` if the program is not a knapsack of one row.
    pub fn new(program: &Program) -> Option<Pareto> {
        let knapsack = Knapsack::new(program)?;
        let mut state = State { weight: 0, profit: 0, history: History::default() };
        let mut greedy = 0;
        while let Some(item) = knapsack.items.get(greedy).filter(|item| state.weight + item.weight <= knapsack.capacity)
        {
            (state.weight, state.profit, greedy) = (state.weight + item.weight, state.profit + item.profit, greedy + 1);
        }
        let (spare, steps, epochs) = (Vec::new(), Vec::new(), Vec::new());
        Some(Pareto { knapsack, greedy, core: greedy..greedy, states: vec![state], spare, steps, epochs, spent: 0.0 })
    }

    /// Works until it has spent `total` in all, or has closed the sweep. Returns `false` if it has outgrown its memory.
    pub fn advance(&mut self, total: f64, ledger: &Ledger) -> Result<bool, Halt> {
        while self.spent < total && !ledger.is_closed() {
            let needed = ledger.needed().expect("the program is bounded");
            let fitting = self.states.partition_point(|state| state.weight <= self.knapsack.capacity);
            let profit = self.knapsack.profit_for(&needed.value);
            if let Some(best) = self.states[..fitting].last().filter(|best| best.profit >= profit) {
                ledger.offer(self.knapsack.point(&self.taken(best.history)))?;
                self.spent += 50.0 * self.knapsack.items.len() as f64;
                continue;
            }
            if self.states.is_empty() || self.core.len() == self.knapsack.items.len() {
                ledger.refute(needed);
                break;
            }
            let remembered: usize = self.epochs.iter().map(|epoch| size_of_val(&epoch[..])).sum();
            if remembered + 5 * size_of_val(&self.states[..]) > ledger.control().memory() / 2 {
                return Ok(false);
            }
            self.spent += 100.0 + STATE_WORK * 2.0 * self.states.len() as f64;
            self.step(profit, ledger)?;
        }
        Ok(true)
    }

    /// Takes in the next item, and keeps the undominated states that can still reach `profit`.
    fn step(&mut self, profit: i64, ledger: &Ledger) -> Result<(), Halt> {
        let items = &self.knapsack.items;
        let adds = self.core.start == 0 || (self.core.end < items.len() && self.steps.len().is_multiple_of(2));
        let index = if adds { self.core.end } else { self.core.start - 1 };
        self.core = self.core.start.min(index)..self.core.end.max(index + 1);
        let sign = if adds { 1 } else { -1 };
        let (item, bit) = (items[index], 1 << (self.steps.len() % EPOCH));

        // Room is filled at no better than the next item's rate, and excess is shed at no better than the last one's.
        let rate = |item: Option<&Item>, otherwise| item.map_or(otherwise, |item| (item.profit, item.weight));
        let (filling, shedding) =
            (rate(items.get(self.core.end), (0, 1)), rate(items[..self.core.start].last(), (1, 0)));
        let capacity = self.knapsack.capacity;
        let promising = |state: &State| {
            let (gain, per) = if state.weight <= capacity { filling } else { shedding };
            i128::from(state.profit - profit) * i128::from(per) + i128::from(capacity - state.weight) * i128::from(gain)
                >= 0
        };
        let flipped = |state: &State| State {
            weight: state.weight + sign * item.weight,
            profit: state.profit + sign * item.profit,
            history: History { flips: state.history.flips | bit, ..state.history },
        };

        let (states, merged) = (&self.states, &mut self.spare);
        merged.clear();
        merged.reserve_exact(2 * states.len());
        let (mut kept, mut moved, mut best) = (0, 0, i64::MIN);
        while kept < states.len() || moved < states.len() {
            let other = states.get(moved).map(flipped);
            let before = |a: &State, b: &State| (a.weight, b.profit) <= (b.weight, a.profit);
            let next = match (states.get(kept), other) {
                (Some(own), other) if other.is_none_or(|other| before(own, &other)) => {
                    kept += 1;
                    *own
                }
                (_, other) => {
                    moved += 1;
                    other.expect("one of the two lists has a state left")
                }
            };
            if next.profit > best {
                best = next.profit;
                if promising(&next) {
                    merged.push(next);
                }
            }
            if (kept + moved) % STATES_PER_POLL == 1 {
                ledger.poll(None)?;
            }
        }
        std::mem::swap(&mut self.states, &mut self.spare);

        self.steps.push(index);
        if self.steps.len().is_multiple_of(EPOCH) {
            let restart = |(ancestor, state): (u32, &mut State)| {
                std::mem::replace(&mut state.history, History { flips: 0, ancestor })
            };
            self.epochs.push((0..).zip(&mut self.states).map(restart).collect());
        }
        Ok(())
    }

    /// Which items the state with this history takes.
    fn taken(&self, mut history: History) -> Vec<bool> {
        let mut taken: Vec<bool> = (0..self.knapsack.items.len()).map(|index| index < self.greedy).collect();
        for epoch in (0..=self.epochs.len()).rev() {
            for (bit, &index) in self.steps[epoch * EPOCH..].iter().take(EPOCH).enumerate() {
                taken[index] ^= history.flips >> bit & 1 == 1;
            }
            if epoch > 0 {
                history = self.epochs[epoch - 1][history.ancestor as usize];
            }
        }
        taken
    }
}

#[cfg(test)]
mod tests;
