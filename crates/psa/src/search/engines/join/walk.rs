//! Walks tasks of a tree depth first, and hands their keys on in batches.

use std::ops::{ControlFlow, Range};

use fearless_simd::Simd;
use psa_simplex::engine::Kernel;
use psa_simplex::on_kernel;

use super::batch::Batch;
use super::tails::Tails;
use super::tasks::Task;
use super::tree::{Node, Side, Trees};

/// Subsets in a batch: enough to overlap their cache misses, few enough for the first-level cache.
const BATCH: usize = 1024;
/// The parent of the root.
const NONE: u32 = u32::MAX;

/// A visited node.
#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    flip: u32,
}

/// A head with a run of tails. It owns the batch's subsets from `first_subset` up to the next run's.
struct Run<'a> {
    link: u32,
    first_subset: u32,
    first_tail: u32,
    tails: &'a Tails,
}

/// A node on the current path, with the children that are still to be visited.
struct Visit {
    node: Node,
    link: u32,
}

/// Takes each batch, and says whether to go on.
pub(super) type Sink<'s> = dyn FnMut(&Walker) -> ControlFlow<()> + 's;

pub(super) struct Walker<'a> {
    trees: &'a Trees<'a>,
    side: Side,
    kernel: Kernel,
    pub batch: Batch,
    links: Vec<Link>,
    runs: Vec<Run<'a>>,
    stack: Vec<Visit>,
}

impl<'a> Walker<'a> {
    pub fn new(trees: &'a Trees<'a>, side: Side, kernel: Kernel) -> Walker<'a> {
        let batch = Batch::new(&trees.grid);
        Walker { trees, side, kernel, batch, links: Vec::new(), runs: Vec::new(), stack: Vec::new() }
    }

    /// The flips of the subset that a key of the current batch came from.
    pub fn decode(&self, position: u32, flips: &mut Vec<u32>) {
        let subset = self.batch.subset(position);
        let run = &self.runs[self.runs.partition_point(|run| run.first_subset <= subset) - 1];
        flips.clear();
        flips.extend(run.tails.members(run.first_tail + subset - run.first_subset));
        let mut link = self.links[run.link as usize];
        while link.parent != NONE {
            flips.push(link.flip);
            link = self.links[link.parent as usize];
        }
    }

    pub fn walk(&mut self, task: &Task, sink: &mut Sink) -> ControlFlow<()> {
        self.start(task);
        on_kernel!(self.kernel, simd => self.walk_with(simd, task, sink))
    }

    /// Goes to the task's node.
    fn start(&mut self, task: &Task) {
        self.batch.clear();
        self.runs.clear();
        self.links = vec![Link { parent: NONE, flip: NONE }];
        self.stack.clear();
        self.stack.push(Visit { node: self.trees.root(self.side), link: 0 });
        let Task::Children { path, children, .. } = task else { return self.stack[0].node.children = 0..0 };
        for (depth, &flip) in path.iter().enumerate() {
            let child = self.trees.child(self.side, &self.stack[depth].node.head, depth == 0, flip);
            self.enter(child.expect("a task's path is in its tree"));
        }
        self.stack[path.len()].node.children = children.clone();
    }

    #[inline(always)]
    fn walk_with<S: Simd>(&mut self, simd: S, task: &Task, sink: &mut Sink) -> ControlFlow<()> {
        let (trees, side, floor) = (self.trees, self.side, self.stack.len());
        let descend = matches!(task, Task::Children { descend: true, .. });
        let (band, padding) = match side {
            Side::Entries => (&trees.entry_band.tails, 0),
            Side::Queries => (&trees.query_band.tails, trees.grid.padding),
        };
        // A query is made by its parent; the root has none, so it takes the entries' empty tail.
        let mut runs: [(&Tails, Range<u32>); 2] = match (task, side) {
            (Task::Root, Side::Queries) => [(band, 0..band.len()), (&trees.entry_band.tails, 0..1)],
            (Task::Root, Side::Entries) => [(band, 0..band.len()), (band, 0..0)],
            (Task::Children { children, .. }, Side::Queries) => [(band, 0..0), (&trees.single_flips, children.clone())],
            (Task::Children { .. }, Side::Entries) => [(band, 0..0), (band, 0..0)],
        };
        loop {
            let top = &self.stack[self.stack.len() - 1];
            for (tails, run) in &runs {
                if !run.is_empty() && tails.least_need() <= top.node.head.left {
                    self.runs.push(Run {
                        link: top.link,
                        first_subset: self.batch.len() as u32,
                        first_tail: run.start,
                        tails,
                    });
                    self.batch.push(simd, &trees.grid, &top.node.head, tails, run.clone(), padding);
                }
            }
            let next = self.next_node(floor, descend);
            if next.is_none() || self.batch.len() >= BATCH || self.links.len() >= 8 * BATCH {
                self.flush(simd, sink)?;
            }
            let Some(children) = next else { return ControlFlow::Continue(()) };
            let children = if side == Side::Queries && descend { children } else { 0..0 };
            runs = [(band, 0..band.len()), (&trees.single_flips, children)];
        }
    }

    /// Enters the task's next node, and returns its children.
    #[inline(always)]
    fn next_node(&mut self, floor: usize, descend: bool) -> Option<Range<u32>> {
        loop {
            let depth = self.stack.len();
            let top = &mut self.stack[depth - 1].node;
            if let Some(flip) = top.children.next().filter(|_| descend || depth == floor)
                && let Some(child) = self.trees.child(self.side, &top.head, depth == 1, flip)
            {
                let children = child.children.clone();
                self.enter(child);
                return Some(children);
            }
            if depth == floor {
                return None;
            }
            self.stack.pop();
        }
    }

    #[inline(always)]
    fn enter(&mut self, node: Node) {
        let (parent, link) = (self.stack[self.stack.len() - 1].link, self.links.len() as u32);
        self.links.push(Link { parent, flip: node.children.end });
        self.stack.push(Visit { node, link });
    }

    #[inline(always)]
    fn flush<S: Simd>(&mut self, simd: S, sink: &mut Sink) -> ControlFlow<()> {
        loop {
            self.batch.spread(simd, &self.trees.grid);
            if self.side == Side::Queries {
                self.batch.negate_keys();
            }
            sink(self)?;
            if !self.batch.next_part() {
                break;
            }
        }
        self.batch.clear();
        self.runs.clear();
        // Of the links, only those of the current path are still needed, and each moves to the index of its depth. A
        // link is made after those of its ancestors, so its index is at least its depth and none is overwritten unread.
        for (depth, visit) in (0u32..).zip(&mut self.stack) {
            self.links[depth as usize] =
                Link { parent: depth.wrapping_sub(1), flip: self.links[visit.link as usize].flip };
            visit.link = depth;
        }
        self.links.truncate(self.stack.len());
        ControlFlow::Continue(())
    }
}
