//! One Pareto list: the undominated ways to flip the items that it has taken in.

use psa_projection::Halt;

use super::completion::segments;
use super::history::{Archive, History};
use super::items::Knapsack;
use crate::search::context::{Context, Prune};

// The work of a step, of one state in it, and of one segment of its bound.
const STEP_WORK: f64 = 150.0;
const STATE_WORK: f64 = 6.0;
const SEGMENT_WORK: f64 = 5.0;
/// States merged between two looks at the clock.
const STATES_PER_POLL: usize = 1 << 18;

/// The order in which a list takes in the items.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// From the first item that did not fit, outward (after Pisinger, *A minimal algorithm for the 0-1 knapsack
    /// problem*, 1997). The bound soon ends the list, unless it is far from the optimum.
    Outward,
    /// Where the weights lie on several scales, the heavy items make few states, and the bound is sharp for the rest.
    HeaviestFirst,
}

#[derive(Clone, Copy, Default)]
struct State {
    weight: i64,
    profit: i64,
    history: History,
}

pub(super) struct List {
    /// The greedy solution takes the items before this one.
    greedy: usize,
    /// The items to come that it leaves and that it takes. In both, the last is nearest to the break.
    addable: Vec<usize>,
    removable: Vec<usize>,
    /// All the items to come, the next one last, unless the order is outward.
    by_weight: Vec<usize>,
    /// In order of weight, and so of profit.
    states: Vec<State>,
    spare: Vec<State>,
    archive: Archive,
    /// Its work so far, from the value that it was given.
    pub spent: f64,
}

impl List {
    pub fn new(knapsack: &Knapsack, order: Order, spent: f64) -> List {
        let (items, mut state, mut greedy) = (&knapsack.items, State::default(), 0);
        while let Some(item) = items.get(greedy).filter(|item| state.weight + item.weight <= knapsack.capacity) {
            (state.weight, state.profit, greedy) = (state.weight + item.weight, state.profit + item.profit, greedy + 1);
        }
        let mut by_weight: Vec<usize> = (0..items.len()).filter(|_| order == Order::HeaviestFirst).collect();
        by_weight.sort_by_key(|&index| items[index].weight);
        let (addable, removable) = ((greedy..items.len()).rev().collect(), (0..greedy).collect());
        let (states, spare, archive) = (vec![state], Vec::new(), Archive::default());
        List { greedy, addable, removable, by_weight, states, spare, archive, spent }
    }

    /// Which items the best state that fits takes, if it reaches `profit`.
    pub fn solution(&self, knapsack: &Knapsack, profit: i64) -> Option<Vec<bool>> {
        let fitting = self.states.partition_point(|state| state.weight <= knapsack.capacity);
        let best = self.states[..fitting].last().filter(|best| best.profit >= profit)?;
        let mut taken: Vec<bool> = (0..knapsack.items.len()).map(|index| index < self.greedy).collect();
        self.archive.flipped(best.history).into_iter().for_each(|index| taken[index] ^= true);
        Some(taken)
    }

    /// Whether no further step can make a state.
    pub fn is_complete(&self) -> bool {
        self.states.is_empty() || (self.addable.is_empty() && self.removable.is_empty())
    }

    fn next_item(&mut self) -> usize {
        let Some(index) = self.by_weight.pop() else {
            let turn = (self.addable.len() + self.removable.len()).is_multiple_of(2);
            let adds = self.removable.is_empty() || (turn && !self.addable.is_empty());
            return if adds { self.addable.pop() } else { self.removable.pop() }.expect("the list is not complete");
        };
        let side = if index < self.greedy { &mut self.removable } else { &mut self.addable };
        self.spent += side.len() as f64;
        side.retain(|&other| other != index);
        index
    }

    /// Takes in the next item, and keeps the undominated states that can still reach `profit`. Returns `false`, with
    /// the list spoilt, if that takes more than `bytes`.
    pub fn step(&mut self, knapsack: &Knapsack, profit: i64, bytes: usize, context: Context) -> Result<bool, Halt> {
        let (index, bit) = (self.next_item(), self.archive.next_bit());
        let (item, sign) = (knapsack.items[index], if index < self.greedy { -1 } else { 1 });
        let (shift, gain) = (sign * item.weight, sign * item.profit);
        let flipped = |state: &State| State {
            weight: state.weight + shift,
            profit: state.profit + gain,
            history: state.history.with(bit),
        };

        let (states, merged) = (&self.states, &mut self.spare);
        let weights = states[0].weight + shift.min(0)..=states[states.len() - 1].weight + shift.max(0);
        let [addable, removable] =
            [&self.addable, &self.removable].map(|side| side.iter().rev().map(|&index| &knapsack.items[index]));
        let segments = segments(knapsack.capacity, profit, weights, addable, removable);
        self.spent += STEP_WORK + STATE_WORK * 2.0 * states.len() as f64 + SEGMENT_WORK * segments.len() as f64;

        // There are two vectors of states, and the archive needs room for an epoch.
        let most = bytes.saturating_sub(self.archive.bytes()) / (2 * size_of::<State>() + 2 * size_of::<History>());
        merged.clear();
        merged.reserve_exact(most.min(2 * states.len()));
        let (mut kept, mut moved, mut best, mut segment) = (0, 0, i64::MIN, 0);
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
                while next.weight > segments[segment].end {
                    segment += 1;
                }
                if segments[segment].admits(next.weight, next.profit) {
                    if merged.len() == most {
                        return Ok(false);
                    }
                    merged.push(next);
                }
            }
            if (kept + moved) % STATES_PER_POLL == 1 {
                context.poll(None)?;
            }
        }
        context.evidence().pruned(Prune::ParetoState, 2 * states.len() - merged.len());
        std::mem::swap(&mut self.states, &mut self.spare);
        self.archive.record(index, self.states.iter_mut().map(|state| &mut state.history));
        Ok(true)
    }
}
