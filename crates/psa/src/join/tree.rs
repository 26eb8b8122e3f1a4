//! The trees of entries and of queries, and their division into units of work.
//!
//! A node is a subset, and its children add one flip that is cheaper than all of its own.

use std::ops::Range;

use super::batch::Head;
use super::count::Counts;
use super::flips::BUDGET;
use super::grid::{Grid, Point};
use super::staircase::Staircase;
use super::tails::Tails;

/// The most flips in an entry's tail. Longer tails fill vectors better, and leave the first-level cache.
const TAIL_FLIPS: u32 = 11;
/// The subsets in a unit: fewer balance the threads better, and take longer to plan.
pub(super) const UNIT_SIZE: f64 = 20_000.0;
const MAX_UNITS: f64 = 8192.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Entries,
    Queries,
}

#[derive(Clone)]
pub(super) struct Node {
    pub head: Head,
    /// The flips that its children add, as far as they are affordable.
    pub children: Range<u32>,
}

/// A part of a tree that is walked on its own.
pub(super) enum Unit {
    Root,
    /// Some children of the node that `path` leads to, and with `descend` everything under them.
    Children {
        path: Vec<u32>,
        children: Range<u32>,
        descend: bool,
    },
}

pub(super) struct Trees<'a> {
    pub costs: &'a [i32],
    pub staircase: &'a Staircase,
    pub grid: Grid,
    pub single_flips: Tails,
    pub cheap_subsets: Tails,
    /// How many flips `cheap_subsets` covers.
    cheap: u32,
}

impl<'a> Trees<'a> {
    pub fn new(costs: &'a [i32], staircase: &'a Staircase, grid: Grid) -> Trees<'a> {
        // Every subset of the cheap flips must be an entry.
        let cheap = staircase.cut(BUDGET).min(TAIL_FLIPS);
        let single_flips = Tails::single_flips(costs, &grid);
        let cheap_subsets = Tails::subsets(&costs[..cheap as usize], &grid);
        Trees { costs, staircase, grid, single_flips, cheap_subsets, cheap }
    }

    pub fn root(&self, side: Side) -> Node {
        let (point, reserve, first) = match side {
            Side::Entries => (Point::default(), BUDGET - self.grid.pivot, self.cheap),
            Side::Queries => (self.grid.query_origin, self.grid.pivot, self.staircase.cut(BUDGET)),
        };
        Node { head: Head { point, left: BUDGET, reserve }, children: first..self.costs.len() as u32 }
    }

    /// The child that adds `flip`. `None` if the flip is too dear for an entry, or for a query that has children of
    /// its own; then so are all later flips.
    #[inline(always)]
    pub fn child(&self, side: Side, parent: &Head, is_root: bool, flip: u32) -> Option<Node> {
        let (limit, reserve) = if side == Side::Entries && is_root {
            let reach = self.staircase.reach(flip);
            (reach, (reach - self.grid.pivot).max(0))
        } else {
            (parent.left, parent.reserve)
        };
        let left = limit - self.costs[flip as usize];
        if left < 0 {
            return None;
        }
        let first = if side == Side::Entries { self.cheap } else { self.staircase.cut(left) };
        if side == Side::Queries && self.costs.get(first as usize).is_none_or(|&cost| cost > left) {
            return None;
        }
        Some(Node { head: Head { point: self.grid.moved(&parent.point, flip), left, reserve }, children: first..flip })
    }

    /// Units that together hold each subset of one side once.
    pub fn units(&self, side: Side, counts: &Counts, unit_size: f64) -> Vec<Unit> {
        // A subtree's weight is the number of subsets that it stands for; a query stands for all its completions.
        let (size, weight) = match side {
            Side::Entries => (self.staircase.entry_count(), self.staircase.entry_count()),
            Side::Queries => (self.staircase.query_count(), counts.total()),
        };
        let mut divider = Divider {
            trees: self,
            side,
            counts,
            share: weight / (size / unit_size).clamp(1.0, MAX_UNITS),
            path: Vec::new(),
            units: vec![Unit::Root],
        };
        divider.divide(&self.root(side));
        divider.units
    }
}

struct Divider<'a> {
    trees: &'a Trees<'a>,
    side: Side,
    counts: &'a Counts,
    share: f64,
    path: Vec<u32>,
    units: Vec<Unit>,
}

impl Divider<'_> {
    fn divide(&mut self, node: &Node) {
        let (mut start, mut gathered) = (node.children.start, 0.0);
        for flip in node.children.clone() {
            let Some(child) = self.trees.child(self.side, &node.head, self.path.is_empty(), flip) else { break };
            let weight = self.counts.within(flip as usize, child.head.left);
            // Saturated counts would divide for ever; such a walk never ends either.
            if weight > self.share && self.units.len() < 8 * MAX_UNITS as usize && self.path.len() < 64 {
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
            self.units.push(Unit::Children { path: self.path.clone(), children, descend });
        }
    }
}
