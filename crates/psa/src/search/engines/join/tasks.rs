//! Divides a tree into tasks of about equal work.

use std::ops::Range;

use super::count::Counts;
use super::tree::{Node, Side, Trees};

/// About the most tasks of one side: more balance the threads better, and take longer to plan.
const MAX_TASKS: usize = 8192;
/// Saturated counts would divide for ever. A walk that is deeper than this never ends either.
const MAX_DEPTH: usize = 64;

/// A part of a tree that is walked on its own.
pub(super) enum Task {
    /// The root, with its tails.
    Root,
    /// Some children of the node that `path` leads to, with their tails, and with `descend` all that is under them.
    Children { path: Vec<u32>, children: Range<u32>, descend: bool },
}

/// Tasks that together hold each subset of one side once.
pub(super) fn divide(trees: &Trees, side: Side, counts: &Counts, task_size: f64) -> Vec<Task> {
    // A subtree's weight is the number of subsets that it stands for; a query stands for all its completions.
    let (size, weight) = match side {
        Side::Entries => (trees.staircase.entry_count(), trees.staircase.entry_count()),
        Side::Queries => (trees.staircase.query_count(), counts.total()),
    };
    let share = weight / (size / task_size).clamp(1.0, MAX_TASKS as f64);
    let mut divider = Divider { trees, side, counts, share, path: Vec::new(), tasks: vec![Task::Root] };
    divider.divide(&trees.root(side));
    divider.tasks
}

struct Divider<'a> {
    trees: &'a Trees<'a>,
    side: Side,
    counts: &'a Counts,
    share: f64,
    path: Vec<u32>,
    tasks: Vec<Task>,
}

impl Divider<'_> {
    fn divide(&mut self, node: &Node) {
        let (mut start, mut gathered) = (node.children.start, 0.0);
        for flip in node.children.clone() {
            let Some(child) = self.trees.child(self.side, &node.head, self.path.is_empty(), flip) else { break };
            let weight = self.counts.within(flip as usize, child.head.left);
            if weight > self.share && self.tasks.len() < 8 * MAX_TASKS && self.path.len() < MAX_DEPTH {
                self.emit(start..flip, true);
                self.emit(flip..flip + 1, false);
                self.path.push(flip);
                self.divide(&child);
                self.path.pop();
            } else if gathered + weight > self.share {
                self.emit(start..flip + 1, true);
            } else {
                gathered += weight;
                continue;
            }
            (start, gathered) = (flip + 1, 0.0);
        }
        self.emit(start..node.children.end, true);
    }

    fn emit(&mut self, children: Range<u32>, descend: bool) {
        if !children.is_empty() {
            self.tasks.push(Task::Children { path: self.path.clone(), children, descend });
        }
    }
}
