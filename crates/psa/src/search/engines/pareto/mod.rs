//! With one inequality, a subset of flips that is no lighter and no more profitable than another can be forgotten, and
//! the table of a join shrinks to a Pareto list.
//!
//! A list takes in one item at a time, and a state is dropped once its bound is under the level. All of it is integer
//! arithmetic.
//!
//! The order of the items can change a list's size a hundredfold either way, so two kinds take turns. One list goes
//! outward from the greedy solution. The others take the heaviest item first, in rounds of growing work: each makes an
//! [outlook] and then a list of limited width. That finds points, and is a proof if the limit was never met.

mod completion;
mod history;
mod items;
mod list;
mod outlook;

use psa_projection::{Halt, Program};

use crate::search::context::Context;
use items::Knapsack;
use list::{BYTES_FOR_A_STATE, List, STATE_WORK};
use outlook::{Outlook, STAIR_WORK};

/// The work that the outward list has to itself. Most end within it.
const HEAD_START: f64 = 1e6;
/// Beyond this much work it seldom ends first, and gets only this share of what the rounds do.
const LONG_LIST: f64 = 5e7;
const LONG_LIST_SHARE: f64 = 0.2;
/// The work of checking a point, for each item.
const OFFER_WORK: f64 = 50.0;
/// The work that the first round may give to its outlook, and again to its list, and how that grows from round to round.
const FIRST_ROUND: f64 = 1e6;
const ROUND_GROWTH: f64 = 4.0;

pub(crate) struct Pareto {
    knapsack: Knapsack,
    /// `None` once it has outgrown its memory.
    outward: Option<List>,
    round: Round,
    round_work: f64,
    /// The work of the outward list, and that of the rounds from its head start on.
    spent: [f64; 2],
}

enum Round {
    Due,
    Looking(Outlook),
    Listing(Box<List>),
    /// No larger one fits the memory.
    Over,
}

/// What a list did in its turn.
enum Turn {
    Worked,
    /// It holds no more points, and has refuted the level unless it was thinned.
    Ended,
    OutOfMemory,
}

impl Pareto {
    /// `None` if the program is not a knapsack of one row.
    pub fn new(program: &Program) -> Option<Pareto> {
        let knapsack = Knapsack::new(program)?;
        let outward = Some(List::outward(&knapsack));
        // Each step of a list looks at every item, however few states it keeps.
        let round_work = FIRST_ROUND.max((knapsack.items.len() as f64).powi(2));
        Some(Pareto { knapsack, outward, round: Round::Due, round_work, spent: [0.0, HEAD_START] })
    }

    /// Works until it has spent `total` in all, or has closed the sweep. Returns `false` if it has outgrown its memory.
    pub fn advance(&mut self, total: f64, context: Context) -> Result<bool, Halt> {
        while self.spent[0] + self.spent[1] - HEAD_START < total && !context.is_closed() {
            let has_rounds = !matches!(self.round, Round::Over);
            let outward_due = self.spent[1].min(LONG_LIST + LONG_LIST_SHARE * self.spent[1]);
            let room = context.memory() / if has_rounds && self.outward.is_some() { 4 } else { 2 };
            match &mut self.outward {
                Some(list) if self.spent[0] <= outward_due || !has_rounds => {
                    let turn = take_turn(list, &self.knapsack, room, context)?;
                    self.spent[0] = list.spent;
                    self.outward.take_if(|_| matches!(turn, Turn::OutOfMemory));
                }
                None if !has_rounds => return Ok(false),
                _ => self.spent[1] += self.work_on_round(room / 2, context)?,
            }
        }
        Ok(true)
    }

    /// The outlook and the list may each take `room`. Returns the work.
    fn work_on_round(&mut self, room: usize, context: Context) -> Result<f64, Halt> {
        let (knapsack, mut work) = (&self.knapsack, 0.0);
        let for_each_item = self.round_work / knapsack.items.len().max(1) as f64;
        let (width, widest) = ((for_each_item / (2.0 * STATE_WORK)) as usize, room / BYTES_FOR_A_STATE / 3);
        self.round = match std::mem::replace(&mut self.round, Round::Over) {
            Round::Due => Round::Looking(Outlook::new(knapsack, (for_each_item / STAIR_WORK) as usize, room)),
            Round::Looking(outlook) if outlook.is_ready() => {
                Round::Listing(Box::new(List::heaviest_first(knapsack, outlook, width.min(widest).max(1))))
            }
            Round::Looking(mut outlook) => {
                context.poll(None)?;
                work = outlook.step(knapsack);
                Round::Looking(outlook)
            }
            Round::Listing(mut list) => {
                let (before, turn) = (list.spent, take_turn(&mut list, knapsack, room, context)?);
                work = list.spent - before;
                match turn {
                    Turn::Worked => Round::Listing(list),
                    Turn::Ended if width < widest => {
                        self.round_work *= ROUND_GROWTH;
                        Round::Due
                    }
                    Turn::Ended | Turn::OutOfMemory => Round::Over,
                }
            }
            Round::Over => Round::Over,
        };
        Ok(work)
    }
}

fn take_turn(list: &mut List, knapsack: &Knapsack, room: usize, context: Context) -> Result<Turn, Halt> {
    let needed = context.needed().expect("the program is bounded");
    let profit = knapsack.profit_for(&needed.value);
    if let Some(taken) = list.solution(knapsack, profit) {
        context.offer(knapsack.point(&taken))?;
        list.spent += OFFER_WORK * taken.len() as f64;
    } else if list.is_complete() {
        if !list.is_thinned {
            context.refute(needed);
        }
        return Ok(Turn::Ended);
    } else if !list.step(knapsack, profit, room, context)? {
        return Ok(Turn::OutOfMemory);
    }
    Ok(Turn::Worked)
}

#[cfg(test)]
mod tests;
