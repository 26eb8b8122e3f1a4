//! Walks units of a tree depth first, and hands their keys on in batches.

use std::ops::ControlFlow;

use fearless_simd::{Simd, dispatch};
use psa_simplex::engine::Kernel;

use super::batch::{Batch, Head};
use super::tree::{Node, Side, Trees, Unit};

/// Subsets in a batch: enough to overlap their cache misses, few enough for the first-level cache.
const BATCH: usize = 512;
/// The parent of the root.
const NONE: u32 = u32::MAX;

/// A visited node. It owns the batch's subsets from `first_subset` up to the next record's.
#[derive(Clone, Copy)]
struct Record {
    parent: u32,
    flip: u32,
    first_subset: u32,
    first_tail: u32,
}

/// A node on the current path, with the children that are still to be visited.
struct Frame {
    node: Node,
    record: u32,
}

/// Takes each batch, and says whether to go on.
pub(super) type Sink<'s> = dyn FnMut(&Walker) -> ControlFlow<()> + 's;

pub(super) struct Walker<'a> {
    trees: &'a Trees<'a>,
    side: Side,
    kernel: Kernel,
    pub batch: Batch,
    records: Vec<Record>,
    stack: Vec<Frame>,
}

impl<'a> Walker<'a> {
    pub fn new(trees: &'a Trees<'a>, side: Side, kernel: Kernel) -> Walker<'a> {
        Walker { trees, side, kernel, batch: Batch::new(&trees.grid), records: Vec::new(), stack: Vec::new() }
    }

    /// The flips of the subset that a key of the current batch came from.
    pub fn decode(&self, position: u32, flips: &mut Vec<u32>) {
        let subset = self.batch.subset(position as usize);
        let mut record = self.records[self.records.partition_point(|record| record.first_subset <= subset) - 1];
        flips.clear();
        match (self.side, record.first_tail) {
            (Side::Queries, NONE) => {}
            (Side::Queries, first) => flips.push(first + subset - record.first_subset),
            (Side::Entries, _) => flips.extend(self.trees.cheap_subsets.members(subset - record.first_subset)),
        }
        while record.parent != NONE {
            flips.push(record.flip);
            record = self.records[record.parent as usize];
        }
    }

    pub fn walk(&mut self, unit: &Unit, sink: &mut Sink) -> ControlFlow<()> {
        dispatch!(self.kernel.level(), simd => self.walk_with(simd, unit, sink))
    }

    #[inline(always)]
    fn walk_with<S: Simd>(&mut self, simd: S, unit: &Unit, sink: &mut Sink) -> ControlFlow<()> {
        let (trees, side) = (self.trees, self.side);
        let floor = self.start(unit);
        // The query tree's nodes are pushed by their parents, a run of children at a time.
        let (mut pending, descend) = match unit {
            Unit::Root => (true, false),
            Unit::Children { descend, .. } => (side == Side::Queries, *descend),
        };
        if pending && !descend && self.stack.len() == floor {
            let top = &self.stack[floor - 1].node;
            let (head, children) = (top.head, top.children.clone());
            match unit {
                Unit::Root if side == Side::Queries => self.push_empty_query(simd, &head),
                _ => self.push(simd, &Node { head, children }),
            }
            return self.flush(simd, sink);
        }
        loop {
            if pending {
                let node = self.stack[self.stack.len() - 1].node.clone();
                self.push(simd, &node);
                if self.batch.len() >= BATCH {
                    self.flush(simd, sink)?;
                }
            }
            let depth = self.stack.len();
            let top = &mut self.stack[depth - 1];
            let flip = top.node.children.next().filter(|_| descend || depth == floor);
            let child = match flip {
                Some(flip) => trees.child(side, &top.node.head, depth == 1, flip),
                None => None,
            };
            pending = false;
            match child {
                Some(child) if side == Side::Queries && child.children.is_empty() => {}
                Some(child) => {
                    pending = true;
                    self.enter(child);
                }
                None if depth == floor => return self.flush(simd, sink),
                None => _ = self.stack.pop(),
            }
        }
    }

    /// Goes to the unit's node, and returns its depth.
    fn start(&mut self, unit: &Unit) -> usize {
        self.batch.clear();
        let root = self.trees.root(self.side);
        self.records = vec![Record { parent: NONE, flip: NONE, first_subset: 0, first_tail: NONE }];
        self.stack.clear();
        self.stack.push(Frame { node: root, record: 0 });
        if let Unit::Children { path, children, .. } = unit {
            for (depth, &flip) in path.iter().enumerate() {
                let child = self.trees.child(self.side, &self.stack[depth].node.head, depth == 0, flip);
                self.enter(child.expect("a unit's path is in its tree"));
            }
            self.stack[path.len()].node.children = children.clone();
        }
        self.stack.len()
    }

    #[inline(always)]
    fn enter(&mut self, node: Node) {
        let (parent, record) = (self.stack[self.stack.len() - 1].record, self.records.len() as u32);
        let first_subset = self.batch.len() as u32;
        self.records.push(Record { parent, flip: node.children.end, first_subset, first_tail: NONE });
        self.stack.push(Frame { node, record });
    }

    /// Adds the subsets of the node that was entered last.
    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, node: &Node) {
        let Trees { grid, single_flips, cheap_subsets, .. } = self.trees;
        let (tails, run, padding) = match self.side {
            Side::Entries => (cheap_subsets, 0..cheap_subsets.len(), 0),
            Side::Queries => (single_flips, node.children.clone(), grid.padding),
        };
        let last = self.records.len() - 1;
        self.records[last].first_tail = run.start;
        self.batch.push(simd, grid, &node.head, tails, run, padding);
    }

    #[inline(always)]
    fn push_empty_query<S: Simd>(&mut self, simd: S, root: &Head) {
        let Trees { grid, cheap_subsets, .. } = self.trees;
        self.batch.push(simd, grid, root, cheap_subsets, 0..1, grid.padding);
    }

    #[inline(always)]
    fn flush<S: Simd>(&mut self, simd: S, sink: &mut Sink) -> ControlFlow<()> {
        if self.batch.len() > 0 {
            self.batch.spread(simd, &self.trees.grid);
            if self.side == Side::Queries {
                self.batch.negate_keys();
            }
            sink(self)?;
        }
        self.batch.clear();
        // Only the current path is kept. A frame's record never lies before its depth.
        for (depth, frame) in (0u32..).zip(&mut self.stack) {
            let flip = self.records[frame.record as usize].flip;
            self.records[depth as usize] =
                Record { parent: depth.wrapping_sub(1), flip, first_subset: 0, first_tail: NONE };
            frame.record = depth;
        }
        self.records.truncate(self.stack.len());
        ControlFlow::Continue(())
    }
}
