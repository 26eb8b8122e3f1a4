//! The depth-first search of a level, one node at a time.

use psa_model::Number;
use psa_projection::{Halt, Program};
use psa_simplex::on_kernel;

use super::bound::{Aim, Pricing};
use super::node::Node;
use super::shape::Shape;
use super::tuning::{LOSS_MERIT, NODE_WORK, OFFER_WORK, STEPS, WORTH_A_ROUND};
use crate::search::context::{Context, Evidence, Prune};

/// What the searches of one program share.
pub(super) struct Searcher<'a> {
    pub shape: Shape,
    pub program: &'a Program,
    pub context: Context<'a>,
    pub pricing: Pricing,
    /// The points that have broken a row or a bound which the shape leaves out.
    pub rejected: usize,
}

impl Searcher<'_> {
    pub fn spent(&self) -> f64 {
        self.pricing.tables.work
    }

    /// Lowers a node's bound, and returns it. `groups` are those that have an open choice.
    pub fn descend(&mut self, node: &mut Node, groups: &[usize], aim: Aim) -> Result<i64, Halt> {
        let (bound, point) =
            on_kernel!(self.context.kernel(), _ => self.pricing.descend(&self.shape, node, groups, aim, self.context));
        point.map_or(Ok(()), |picked| self.offer(node, &picked)).map(|()| bound)
    }

    /// Closes the last node of the stack, or puts back what is left of it. A choice is closed once it would lose more than
    /// `share` of what the node has over `value`. If that share is 1, every point of the node that is worth `value` has then
    /// been offered or is in the stack.
    pub fn visit(&mut self, stack: &mut Vec<Node>, value: i64, share: f64) -> Result<(), Halt> {
        let Some(mut node) = stack.pop() else { return Ok(()) };
        self.pricing.tables.work += NODE_WORK * (node.open.len() + node.prices.len()) as f64;
        let level = value * self.shape.scale;
        let mut evidence = if share < 1.0 { Evidence::default() } else { self.context.evidence() };
        let Some(groups) = node.propagate(&self.shape) else { return Ok(()) };
        if groups.is_empty() {
            return if node.profit >= level { self.offer(&node, &[]) } else { Ok(()) };
        }
        if self.descend(&mut node, &groups, Aim { steps: STEPS, level, share })? < level {
            evidence.pruned(Prune::Prices, 1);
            return Ok(());
        }
        let (bound, losses) = on_kernel!(self.context.kernel(), _ => self.pricing.losses(&self.shape, &node, &groups));
        let budget = if share < 1.0 { ((bound - level) as f64 * share) as i64 } else { bound - level };

        let (open, mut best) = (std::mem::take(&mut node.open), (f64::NEG_INFINITY, 0));
        for ((&choice, &[left, taken]), &often) in open.iter().zip(&losses).zip(&self.pricing.shares) {
            if left > budget && (taken > budget || !node.take(choice)) {
                evidence.pruned(Prune::Prices, 1);
                return Ok(());
            }
            if left <= budget && taken <= budget {
                // A heavy choice that the knapsacks cannot settle on is the one to split.
                let doubt = f64::from(often * (1.0 - often)) + 1e-3;
                let dearness = 1.0 + LOSS_MERIT * (left + taken) as f64 / (budget + 1) as f64;
                let merit = doubt * f64::from(choice.weight + 1).powi(2) * dearness;
                best = if merit > best.0 { (merit, node.open.len()) } else { best };
                node.open.push(choice);
            }
        }
        if node.open.len() as f64 > (1.0 - WORTH_A_ROUND) * open.len() as f64 {
            evidence.branched(2);
            let choice = node.open.remove(best.1);
            stack.push(node.clone());
            if !node.take(choice) {
                return Ok(());
            }
        }
        stack.push(node);
        Ok(())
    }

    /// Offers the node's taken choices with some open ones, if that is a point of use.
    fn offer(&mut self, node: &Node, picked: &[usize]) -> Result<(), Halt> {
        let mut point = vec![Number::ZERO; self.program.variables()];
        let variables = node.taken.iter().copied().chain(picked.iter().map(|&place| node.open[place].variable));
        variables.for_each(|j| point[j as usize] = Number::ONE);
        self.pricing.tables.work += OFFER_WORK * point.len() as f64;
        let is_of_use = self.context.needed().is_none_or(|needed| needed.admits(&self.program.objective_at(&point)));
        let is_point = is_of_use && self.program.is_feasible(&point);
        self.rejected += usize::from(is_of_use && !is_point);
        if is_point { self.context.offer(point) } else { Ok(()) }
    }
}
