//! Groups over several knapsacks, as in generalised assignment. With the groups priced, the knapsacks fall apart, and
//! each is solved exactly. That [bound] is far tighter than the LP's, and a group costs no row.
//!
//! It sweeps the levels downward from that bound, and fixes what each forces (after Posta, Ferland and Michelon, *An
//! exact method with variable fixing for solving the generalized assignment problem*, 2012). On the side it hunts
//! for a better incumbent.

mod bound;
mod node;
mod pooled;
mod shape;
mod tables;
mod tree;
mod tuning;

use psa_model::Number;
use psa_projection::{Halt, Level};

use crate::search::window::Root;
use bound::{Aim, Pricing};
use node::Node;
use shape::Shape;
use tree::Searcher;
use tuning::{
    DEAD_ENDS, DESCENT_STEPS, DESCENTS, FIRST_AIM, FIRST_BUDGET_SHARE, GROWTH, HUNT_SHARE, MOST_REJECTED, RESIZE,
};

/// A *value* here is one of the objective, less its constant.
pub(crate) struct Assignment<'a> {
    searcher: Searcher<'a>,
    /// The whole program with its best prices, and the descents that have missed their aim.
    whole: Node,
    descents: i32,
    /// The LP's bound, and whether the prices have put a whole value between that and their own.
    relaxed: &'a Number,
    is_tighter: bool,
    sweep: Sweep,
    hunt: Hunt,
}

#[derive(Default)]
struct Sweep {
    /// The level in hand, and its open nodes.
    value: Option<i64>,
    stack: Vec<Node>,
    stride: f64,
    /// The work of this level so far, and that of the last.
    work: f64,
    last_work: f64,
}

#[derive(Default)]
struct Hunt {
    stack: Vec<Node>,
    share: f64,
    /// The value that this hunt is for, and its dead ends so far.
    value: i64,
    dead_ends: usize,
    /// The work of all hunts.
    spent: f64,
}

impl<'a> Assignment<'a> {
    /// `None` unless the program has the [shape].
    pub fn new(root: &'a Root<'a>) -> Option<Assignment<'a>> {
        let (program, context) = (root.program, root.context);
        let shape = Shape::new(program).filter(|shape| size_of::<i32>() * shape.cells < context.memory() / 8)?;
        // With the LP's own prices, the bound is at most the LP's.
        let (mut prices, duals) = (vec![0.0; shape.required.len()], root.relaxation.duals());
        prices.iter_mut().zip(&shape.rows).for_each(|(price, &row)| *price = duals[row].to_f64() * shape.scale as f64);
        Some(Assignment {
            whole: Node::whole(&shape, prices),
            searcher: Searcher { shape, program, context, pricing: Pricing::default(), rejected: 0 },
            descents: 0,
            relaxed: &root.relaxation.bound,
            is_tighter: false,
            sweep: Sweep { stride: 1.0, ..Sweep::default() },
            hunt: Hunt { share: FIRST_BUDGET_SHARE, value: i64::MIN, ..Hunt::default() },
        })
    }

    /// Whether its bound has turned out to be no better than the LP's, as when the knapsacks are all alike, or the
    /// rows that it leaves out to matter.
    pub fn is_weak(&self) -> bool {
        (self.descents >= DESCENTS && !self.is_tighter) || self.searcher.rejected > MOST_REJECTED
    }

    /// The least whole value that reaches a level, or one that is beyond every point's as well.
    fn value(&self, level: Option<Level>) -> i64 {
        let shape = &self.searcher.shape;
        let far = Number::from((1 << 30) / shape.scale * shape.choices.len() as i64);
        let value = level.expect("the program is bounded").value - self.searcher.program.constant();
        value.clamp(-&far, far).ceil().to_i64().expect("it is whole and clamped")
    }

    fn refute(&self, value: i64) {
        self.searcher.context.refute(Level::at_least(Number::from(value) + self.searcher.program.constant()));
    }

    /// Works until it has spent `total` in all, or has closed the sweep. Returns `false` if it has outgrown its memory.
    pub fn advance(&mut self, total: f64) -> Result<bool, Halt> {
        let context = self.searcher.context;
        while self.searcher.spent() < total && !context.is_closed() {
            context.poll(None)?;
            if (self.sweep.stack.len() + self.hunt.stack.len()) * self.whole.bytes() > context.memory() / 2 {
                return Ok(false);
            }
            let (needed, top) = (self.value(context.needed()), self.value(context.refuted()) - 1);
            if self.descents < DESCENTS {
                self.price_whole(needed, top)?;
            } else if needed < top && self.hunt.spent < HUNT_SHARE * self.searcher.spent() {
                self.hunt(needed)?;
            } else {
                self.sweep(needed, top)?;
            }
        }
        Ok(true)
    }

    /// One more descent on the whole program.
    fn price_whole(&mut self, needed: i64, top: i64) -> Result<(), Halt> {
        let Shape { scale, dearest, .. } = self.searcher.shape;
        let Some(groups) = self.whole.propagate(&self.searcher.shape) else {
            self.refute(needed);
            return Ok(());
        };
        let level = top * scale - (FIRST_AIM * f64::from(dearest) / 2f64.powi(self.descents)) as i64;
        let bound = self.searcher.descend(&mut self.whole, &groups, Aim { steps: DESCENT_STEPS, level, share: 1.0 })?;
        self.is_tighter |=
            Number::from(bound.div_euclid(scale) + 1) + self.searcher.program.constant() <= *self.relaxed;
        self.descents += i32::from(bound >= level);
        self.refute(bound.div_euclid(scale) + 1);
        if self.is_weak()
            && let Some(bound) = pooled::bound(&self.searcher.shape)
        {
            self.refute(bound.div_euclid(scale) + 1);
        }
        Ok(())
    }

    /// Visits one node of the level in hand. One that others have refuted meanwhile is given up.
    fn sweep(&mut self, needed: i64, top: i64) -> Result<(), Halt> {
        let (sweep, before) = (&mut self.sweep, self.searcher.spent());
        if sweep.value.is_none_or(|value| value > top) {
            (sweep.value, sweep.stack, sweep.work) =
                (Some(top + 1 - sweep.stride as i64), vec![self.whole.clone()], 0.0);
        }
        let value = sweep.value.into_iter().fold(needed, i64::max);
        self.searcher.visit(&mut sweep.stack, value, 1.0)?;
        sweep.work += self.searcher.spent() - before;
        if sweep.stack.is_empty() {
            // The logarithm of the work is nearly linear in the level.
            let growth = (sweep.work / sweep.last_work.max(1.0)).max(1.0);
            sweep.stride = (sweep.stride * (GROWTH.ln() / growth.ln()).clamp(0.5, 2.0)).clamp(1.0, 1e9);
            (sweep.value, sweep.last_work) = (None, sweep.work);
            self.refute(value);
        }
        Ok(())
    }

    /// Visits one node of a hunt. A new one starts when the last has ended, is too long, or has been overtaken.
    fn hunt(&mut self, needed: i64) -> Result<(), Halt> {
        let (hunt, before) = (&mut self.hunt, self.searcher.spent());
        if hunt.value != needed || hunt.stack.is_empty() || hunt.dead_ends > DEAD_ENDS {
            if hunt.value == needed {
                hunt.share = (hunt.share * if hunt.stack.is_empty() { RESIZE } else { 1.0 / RESIZE }).min(1.0 / RESIZE);
            }
            (hunt.value, hunt.stack, hunt.dead_ends) = (needed, vec![self.whole.clone()], 0);
        }
        let open = hunt.stack.len();
        self.searcher.visit(&mut hunt.stack, needed, hunt.share)?;
        hunt.dead_ends += usize::from(hunt.stack.len() < open);
        hunt.spent += self.searcher.spent() - before;
        Ok(())
    }
}

#[cfg(test)]
mod tests;
