//! With one inequality, a subset of flips that is no lighter and no more profitable than another can be forgotten, and
//! the table of a join shrinks to a Pareto list.
//!
//! A list starts as the greedy solution and takes in one item at a time, and a state is dropped once its LP bound is
//! under the level. All of it is integer arithmetic.
//!
//! The [order](list::Order) of the items can change a list's size a hundredfold either way, so two lists take turns.

mod completion;
mod history;
mod items;
mod list;

use psa_projection::{Halt, Program};

use crate::search::context::Context;
use items::Knapsack;
use list::{List, Order};

/// The work that the outward list has to itself. Most end within it.
const HEAD_START: f64 = 1e6;
/// The work of checking a point, for each item.
const OFFER_WORK: f64 = 50.0;

pub(crate) struct Pareto {
    knapsack: Knapsack,
    /// The lists that are running, and the orders of those to come.
    lists: Vec<List>,
    to_come: Vec<Order>,
    spent: f64,
}

impl Pareto {
    /// `None` if the program is not a knapsack of one row.
    pub fn new(program: &Program) -> Option<Pareto> {
        let to_come = vec![Order::HeaviestFirst, Order::Outward];
        Some(Pareto { knapsack: Knapsack::new(program)?, lists: Vec::new(), to_come, spent: 0.0 })
    }

    /// Works until it has spent `total` in all, or has closed the sweep. Returns `false` if it has outgrown its memory.
    pub fn advance(&mut self, total: f64, context: Context) -> Result<bool, Halt> {
        while self.spent < total && !context.is_closed() {
            if self.lists.is_empty() || self.spent > HEAD_START {
                self.lists.extend(self.to_come.pop().map(|order| List::new(&self.knapsack, order, self.spent)));
            }
            let room = context.memory() / 2 / self.lists.len().max(1);
            let turns = self.lists.iter_mut().enumerate();
            let Some((place, list)) = turns.min_by(|a, b| a.1.spent.total_cmp(&b.1.spent)) else { return Ok(false) };

            let needed = context.needed().expect("the program is bounded");
            let (profit, before) = (self.knapsack.profit_for(&needed.value), list.spent);
            if let Some(taken) = list.solution(&self.knapsack, profit) {
                context.offer(self.knapsack.point(&taken))?;
                list.spent += OFFER_WORK * taken.len() as f64;
            } else if list.is_complete() {
                context.refute(needed);
            } else if !list.step(&self.knapsack, profit, room, context)? {
                self.lists.remove(place);
                continue;
            }
            self.spent += list.spent - before;
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests;
