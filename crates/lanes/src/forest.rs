//! The open subtrees of one thread: a stack that feeds the lanes, and that their splits feed.

use psa_simplex::engine::Kernel;
use psa_simplex::on_kernel;

use crate::lanes::Lanes;
use crate::ledger::{Tally, Waiting};
use crate::node::Node;
use crate::step::Step;
use crate::table::Table;
use crate::vector::{LANES, members};

/// A search of some subtrees. Unless it is hunting, every point of a planted node that reaches the level stays in a node that the forest
/// holds or has given out.
pub struct Forest<'a> {
    table: &'a Table,
    kernel: Kernel,
    lanes: Lanes,
    waiting: Waiting,
    step: Step,
}

impl<'a> Forest<'a> {
    /// The nodes that it needs to be busy.
    pub const LANES: usize = LANES;

    /// One with no node.
    pub fn new(table: &'a Table, kernel: Kernel) -> Forest<'a> {
        Forest { table, kernel, lanes: Lanes::new(table), waiting: Waiting::default(), step: Step::new(table, 1.0) }
    }

    /// One that only looks for points, and proves nothing. It fixes a variable once that would cost more than this share
    /// of what a node has over the level.
    pub fn hunting(table: &'a Table, kernel: Kernel, share: f32) -> Forest<'a> {
        Forest { step: Step::new(table, share), ..Forest::new(table, kernel) }
    }

    /// Takes a node of its table.
    pub fn plant(&mut self, node: Node) {
        self.waiting.stack.push(node);
    }

    /// The nodes that it can search.
    pub fn searchable(&self) -> usize {
        self.waiting.stack.len() + self.lanes.alive.count_ones() as usize
    }

    /// Searches for points that are worth `level` or more. It makes one step, and goes on until it has done about
    /// `work`, has an undecided node, or has fewer than `least` nodes to search.
    pub fn run(&mut self, level: i64, work: f64, least: usize) -> Tally {
        let level = level.clamp(-Table::LARGEST_TOTAL, Table::LARGEST_TOTAL + 1) as i32;
        let mut tally = Tally::default();
        on_kernel!(self.kernel, simd => loop {
            for lane in members(!self.lanes.alive) {
                let Some(node) = self.waiting.stack.pop() else { break };
                self.lanes.put(simd, lane, &node);
                self.waiting.spare.push(node);
            }
            self.step.run(simd, self.table, level, &mut self.lanes, &mut self.waiting, &mut tally);
            if tally.work >= work || !self.waiting.undecided.is_empty() || self.searchable() < least.max(1) {
                break;
            }
        });
        tally
    }

    /// Gives out a node that it can neither prune nor split.
    pub fn take_undecided(&mut self) -> Option<Node> {
        self.waiting.undecided.pop()
    }

    /// Gives out the node that has waited longest, which is likely to be the largest.
    pub fn take_oldest(&mut self) -> Option<Node> {
        (!self.waiting.stack.is_empty()).then(|| self.waiting.stack.remove(0))
    }

    /// Gives out all its nodes. The last would have been next.
    pub fn take_all(&mut self) -> Vec<Node> {
        let mut nodes = std::mem::take(&mut self.waiting.stack);
        let alive = std::mem::take(&mut self.lanes.alive);
        on_kernel!(self.kernel, simd => for lane in members(alive) {
            nodes.push(self.waiting.copy_of(simd, self.table, &self.lanes, lane));
        });
        nodes.append(&mut self.waiting.undecided);
        nodes
    }
}
