//! One Pareto list: the undominated ways to flip the items that it has taken in.

use psa_projection::Halt;

use super::completion::{Segment, segments};
use super::history::{Archive, History};
use super::items::Knapsack;
use super::outlook::{Outlook, Stair};
use crate::search::context::{Context, Prune};

// The work of a step, of one state in it, and of one segment of its bound.
const STEP_WORK: f64 = 150.0;
pub(super) const STATE_WORK: f64 = 6.0;
const SEGMENT_WORK: f64 = 5.0;
/// There are two vectors of states, and the archive or a thinning needs room besides.
pub(super) const BYTES_FOR_A_STATE: usize = 2 * size_of::<State>() + 2 * size_of::<History>();
/// States merged between two looks at the clock.
const STATES_PER_POLL: usize = 1 << 18;

#[derive(Clone, Copy, Default)]
struct State {
    weight: i64,
    profit: i64,
    history: History,
}

pub(super) struct List {
    /// The first state takes the items before this one.
    greedy: usize,
    /// The items to come that it leaves and that it takes. In both, the last is nearest to the break.
    addable: Vec<usize>,
    removable: Vec<usize>,
    /// If there is one, the heaviest item to come is next.
    outlook: Option<Outlook>,
    /// The most states that it keeps, and whether it has dropped any for that.
    width: usize,
    pub is_thinned: bool,
    /// In order of weight, and so of profit.
    states: Vec<State>,
    spare: Vec<State>,
    archive: Archive,
    /// Its work so far.
    pub spent: f64,
}

impl List {
    /// One that starts as the greedy solution, and goes outward from the first item that did not fit (after Pisinger, *A
    /// minimal algorithm for the 0-1 knapsack problem*, 1997). The bound soon ends it, unless that is far from the optimum.
    pub fn outward(knapsack: &Knapsack) -> List {
        let (items, mut state, mut greedy) = (&knapsack.items, State::default(), 0);
        while let Some(item) = items.get(greedy).filter(|item| state.weight + item.weight <= knapsack.capacity) {
            (state.weight, state.profit, greedy) = (state.weight + item.weight, state.profit + item.profit, greedy + 1);
        }
        List::starting_as(knapsack, state, greedy)
    }

    /// One that starts empty and takes the heaviest item first, which suits weights on several scales. It keeps the
    /// `width` states of the highest bounds.
    pub fn heaviest_first(knapsack: &Knapsack, outlook: Outlook, width: usize) -> List {
        List { outlook: Some(outlook), width, ..List::starting_as(knapsack, State::default(), 0) }
    }

    fn starting_as(knapsack: &Knapsack, state: State, greedy: usize) -> List {
        List {
            greedy,
            addable: (greedy..knapsack.items.len()).rev().collect(),
            removable: (0..greedy).collect(),
            outlook: None,
            width: usize::MAX,
            is_thinned: false,
            states: vec![state],
            spare: Vec::new(),
            archive: Archive::default(),
            spent: 0.0,
        }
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
        let Some(outlook) = &self.outlook else {
            let turn = (self.addable.len() + self.removable.len()).is_multiple_of(2);
            let adds = self.removable.is_empty() || (turn && !self.addable.is_empty());
            return if adds { self.addable.pop() } else { self.removable.pop() }.expect("the list is not complete");
        };
        let index = outlook.order[self.addable.len() - 1];
        self.spent += self.addable.len() as f64;
        self.addable.retain(|&other| other != index);
        index
    }

    /// Takes in the next item, and keeps the undominated states that can still reach `profit`. Returns `false`, with
    /// the list spoilt, if that takes more than `bytes`. A halt spoils it too.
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

        let stairs = self.outlook.as_ref().map(|outlook| outlook.stairs(self.addable.len()));
        let mut prospects = stairs.map(|stairs| Prospects::new(stairs, knapsack.capacity));

        let most = bytes.saturating_sub(self.archive.bytes()) / BYTES_FOR_A_STATE;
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
                if segments[segment].admits(next.weight, next.profit)
                    && prospects.as_mut().is_none_or(|prospects| prospects.of(&next) >= profit)
                {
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
        if let Some(stairs) = stairs.filter(|_| merged.len() > self.width) {
            self.spent += STATE_WORK * merged.len() as f64;
            thin(merged, self.width, &segments, Prospects::new(stairs, knapsack.capacity), profit);
            self.is_thinned = true;
        }
        std::mem::swap(&mut self.states, &mut self.spare);
        self.archive.record(index, self.states.iter_mut().map(|state| &mut state.history));
        Ok(true)
    }
}

/// The outlook's bounds, for states that fit and that come in order of weight.
struct Prospects<'a> {
    stairs: &'a [Stair],
    capacity: i64,
    place: usize,
}

impl<'a> Prospects<'a> {
    fn new(stairs: &'a [Stair], capacity: i64) -> Prospects<'a> {
        Prospects { stairs, capacity, place: stairs.len() - 1 }
    }

    #[inline(always)]
    fn of(&mut self, state: &State) -> i64 {
        while self.place > 0 && self.stairs[self.place].weight > self.capacity - state.weight {
            self.place -= 1;
        }
        state.profit + self.stairs[self.place].profit
    }
}

/// Keeps about three quarters of `width` states, those whose bounds are furthest over `profit`.
fn thin(states: &mut Vec<State>, width: usize, segments: &[Segment], mut prospects: Prospects, profit: i64) {
    let mut segment = 0;
    let mut surplus = |state: &State| {
        while state.weight > segments[segment].end {
            segment += 1;
        }
        segments[segment].surplus(state.weight, state.profit).min(prospects.of(state) - profit)
    };
    // Ties go by a hash of the place, so that the states which stay are of all weights.
    let scatter = |place: usize| (place as u32).wrapping_mul(0x9e37_79b9);
    let mut keys: Vec<(i64, u32)> = states.iter().enumerate().map(|(k, state)| (surplus(state), scatter(k))).collect();
    let surpluses: Vec<i64> = keys.iter().map(|key| key.0).collect();
    let dropped = states.len() - (3 * width).div_ceil(4);
    let (least, mut places) = (*keys.select_nth_unstable(dropped).1, 0..);
    states.retain(|_| places.next().is_some_and(|k| (surpluses[k], scatter(k)) >= least));
}
