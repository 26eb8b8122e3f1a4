//! The Lagrangian bound of a node, the search for prices that lower it, and the choices that it rules out.
//!
//! Give each group that has an open choice a price, which is not negative unless the group is required. A point of the
//! node is then worth at most the prices, plus the best that each knapsack can take alone at its profits less their
//! prices. The prices are rounded to integers first, and all of that is integer arithmetic.

use super::node::Node;
use super::shape::{Choice, Shape};
use super::tables::{Item, Tables};
use super::tuning::{CHOICE_WORK, FIRST_PACE, MOMENTUM, PATIENCE};
use crate::search::context::Context;

/// How long a descent is, where it ends, and the share of the way there that its steps are sized for.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub steps: usize,
    pub level: i64,
    pub share: f64,
}

#[derive(Default)]
pub(super) struct Pricing {
    pub tables: Tables,
    /// The prices of the last evaluation, and how often it took each group.
    prices: Vec<i32>,
    counts: Vec<i32>,
    /// The places among the open choices that it took.
    picked: Vec<usize>,
    /// For each open choice, about the share of the evaluations that took it.
    pub shares: Vec<f32>,
    items: Vec<Item>,
    places: Vec<usize>,
}

/// What the bound loses if an open choice is left, and if it is taken.
pub(super) type Losses = [i64; 2];

fn knapsacks(node: &Node) -> impl Iterator<Item = (&[Choice], usize)> {
    node.open.chunk_by(|a, b| a.knapsack == b.knapsack).map(|all| (all, node.rooms[all[0].knapsack as usize] as usize))
}

impl Pricing {
    /// The bound at the node's prices. `groups` are those that have an open choice.
    #[inline(always)]
    fn evaluate(&mut self, shape: &Shape, node: &Node, groups: &[usize]) -> i64 {
        self.prices.resize(node.prices.len(), 0);
        self.counts.resize(node.prices.len(), 0);
        let mut bound = node.profit;
        for &group in groups {
            let least = if shape.required[group] { -shape.dearest } else { 0 };
            (self.prices[group], self.counts[group]) = ((node.prices[group] as i32).clamp(least, shape.dearest), 0);
            bound += i64::from(self.prices[group]);
        }
        self.picked.clear();
        let mut start = 0;
        for (choices, room) in knapsacks(node) {
            self.items.clear();
            self.places.clear();
            for (place, choice) in (start..).zip(choices) {
                let profit = choice.profit - self.prices[choice.group as usize];
                if profit > 0 {
                    self.items.push((choice.weight as usize, profit));
                    self.places.push(place);
                }
            }
            bound += i64::from(self.tables.solve(&self.items, room, |k| self.picked.push(self.places[k])));
            start += choices.len();
        }
        self.picked.iter().for_each(|&place| self.counts[node.open[place].group as usize] += 1);
        self.tables.work += CHOICE_WORK * node.open.len() as f64;
        bound
    }

    /// Moves the prices along subgradients until the bound is under the level, and leaves the best.
    /// Returns their bound, and the last picks on the way that met every group.
    #[inline(always)]
    pub fn descend(
        &mut self,
        shape: &Shape,
        node: &mut Node,
        groups: &[usize],
        aim: Aim,
        context: Context,
    ) -> (i64, Option<Vec<usize>>) {
        let Aim { steps, level, share } = aim;
        let (mut best, mut best_prices, mut point) = (i64::MAX, node.prices.clone(), None);
        let (mut direction, mut pace, mut stalls) = (vec![0.0; groups.len()], FIRST_PACE, 0);
        self.shares.clear();
        self.shares.resize(node.open.len(), 0.0);
        for step in 0..steps {
            let bound = self.evaluate(shape, node, groups);
            self.picked.iter().for_each(|&place| self.shares[place] += 1.0 / steps as f32);
            stalls += 1;
            if bound < best {
                (best, stalls) = (bound, 0);
                best_prices.copy_from_slice(&node.prices);
            }
            if best < level || context.proceed().is_err() {
                break;
            }
            if stalls == PATIENCE + steps / 30 {
                (pace, stalls) = (pace / 2.0, 0);
            }
            let (mut squares, mut is_point) = (0.0, true);
            for (own, &group) in direction.iter_mut().zip(groups) {
                let (excess, is_required) = (self.counts[group] - 1, shape.required[group]);
                is_point &= excess == 0 || (excess < 0 && !is_required);
                *own =
                    if step == 0 { f64::from(excess) } else { MOMENTUM * *own + (1.0 - MOMENTUM) * f64::from(excess) };
                *own = if is_required || node.prices[group] > 0.0 { *own } else { own.max(0.0) };
                squares += *own * *own;
            }
            if is_point {
                point = Some(self.picked.clone());
            }
            if squares == 0.0 || (is_point && groups.iter().all(|&group| self.counts[group] == 1)) {
                break;
            }
            let length = pace * (share * (best - level) as f64 + shape.scale as f64 / 2.0) / squares.max(1.0);
            for (own, &group) in direction.iter().zip(groups) {
                let least = if shape.required[group] { -shape.dearest } else { 0 };
                node.prices[group] = (node.prices[group] + length * own).clamp(least.into(), shape.dearest.into());
            }
        }
        node.prices = best_prices;
        (best, point)
    }

    /// The bound at the node's prices, and the losses of each open choice. The knapsacks are apart, and the choices of a
    /// group lie in different ones, so taking one loses its own and what leaving all the others does.
    #[inline(always)]
    pub fn losses(&mut self, shape: &Shape, node: &Node, groups: &[usize]) -> (i64, Vec<Losses>) {
        let (bound, mut own, mut start) = (self.evaluate(shape, node, groups), vec![[0; 2]; node.open.len()], 0);
        for (choices, room) in knapsacks(node) {
            self.items.clear();
            let item = |choice: &Choice| (choice.weight as usize, choice.profit - self.prices[choice.group as usize]);
            self.items.extend(choices.iter().map(item));
            self.tables.losses(&self.items, room, &mut own[start..][..choices.len()]);
            start += choices.len();
        }
        let mut leaving_all = vec![0; node.prices.len()];
        node.open.iter().zip(&own).for_each(|(choice, own)| leaving_all[choice.group as usize] += i64::from(own[0]));
        let both = |(choice, &[left, taken]): (&Choice, &[i32; 2])| {
            [left.into(), i64::from(taken) + leaving_all[choice.group as usize] - i64::from(left)]
        };
        (bound, node.open.iter().zip(&own).map(both).collect())
    }
}
