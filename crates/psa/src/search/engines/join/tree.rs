//! The trees of entries and of queries.
//!
//! A node is a subset, and its children add one flip that is cheaper than all of its own. The cheapest flips that a
//! side uses are its *band*. They make no nodes: every way to end a subset within the band is a ready-made tail.

use std::ops::Range;

use super::batch::Head;
use super::flips::BUDGET;
use super::grid::{Grid, Point};
use super::staircase::Staircase;
use super::tails::{Tail, Tails};
use crate::search::context::Threads;

/// A band has at most this many tails, and one for every so many subsets of its side. More tails leave fewer nodes,
/// and take longer to make and more cache to hold.
const MOST_TAILS: f64 = 16384.0;
const SUBSETS_PER_TAIL: f64 = 100.0;
/// The search's memory for each tail, so that tails and the batches that they fill are a small part of it.
const MEMORY_PER_TAIL: f64 = 8192.0;
const LEAST_TAILS: f64 = 16.0;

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

pub(super) struct Band {
    pub tails: Tails,
    /// The first flip above the band.
    end: u32,
}

pub(super) struct Trees<'a> {
    pub costs: &'a [i32],
    pub staircase: &'a Staircase,
    pub grid: Grid,
    /// Every subset of the band, the empty one first.
    pub entry_band: Band,
    /// The non-empty subsets of the band that can end a query.
    pub query_band: Band,
    /// Each flip alone. Most queries have no children, so a node makes its children a run at a time.
    pub single_flips: Tails,
}

impl<'a> Trees<'a> {
    pub fn new(costs: &'a [i32], staircase: &'a Staircase, grid: Grid, memory: usize, threads: Threads) -> Trees<'a> {
        let most = |subsets: f64| {
            (subsets / SUBSETS_PER_TAIL).min(MOST_TAILS).min(memory as f64 / MEMORY_PER_TAIL).max(LEAST_TAILS) as usize
        };
        let single = |(flip, &cost): (u32, &i32)| Tail {
            needs: cost,
            cost,
            point: grid.flips[flip as usize],
            members: 1,
            first_flip: flip,
        };
        let single_flips = Tails::new(&(0..).zip(costs).map(single).collect::<Vec<_>>(), &grid);

        // Every subset of the flips under the root's boundary is an entry, and no query has any of them.
        let boundary = staircase.boundary(BUDGET);
        let entries = || {
            let (tails, end) =
                band(costs, &grid, 0..boundary, most(staircase.entry_count()), |flip| costs[flip as usize]);
            Band { tails: Tails::new(&tails, &grid), end }
        };
        let queries = || {
            // A flip extends a query that has more than its reach left.
            let needs = |flip: u32| costs[flip as usize].max(staircase.reach(flip) + 1);
            let (tails, end) = band(costs, &grid, boundary..costs.len() as u32, most(staircase.query_count()), needs);
            Band { tails: Tails::new(&tails[1..], &grid), end }
        };
        let (entry_band, query_band) = threads.both(entries, queries);
        Trees { costs, staircase, grid, entry_band, query_band, single_flips }
    }

    pub fn root(&self, side: Side) -> Node {
        let (point, reserve, first) = match side {
            Side::Entries => (Point::default(), BUDGET - self.grid.pivot, self.entry_band.end),
            Side::Queries => (self.grid.query_origin, self.grid.pivot, self.query_band.end),
        };
        Node { head: Head { point, left: BUDGET, reserve }, children: first..self.costs.len() as u32 }
    }

    /// The child that adds `flip`. `None` if the flip is too dear for an entry, or for a query that can be extended;
    /// then so are all later flips.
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
        let first = match side {
            Side::Entries => self.entry_band.end,
            Side::Queries => {
                let boundary = self.staircase.boundary(left);
                self.costs.get(boundary as usize).filter(|&&cost| cost <= left)?;
                boundary.max(self.query_band.end)
            }
        };
        Some(Node { head: Head { point: self.grid.moved(&parent.point, flip), left, reserve }, children: first..flip })
    }
}

/// About `most` tails at most, from the first of `flips`, and the first flip that is left out.
///
/// A subset takes its flips dearest first, and `needs` says how much of the budget must be left to take each.
fn band(costs: &[i32], grid: &Grid, flips: Range<u32>, most: usize, needs: impl Fn(u32) -> i32) -> (Vec<Tail>, u32) {
    // A flip at most doubles the tails, and none is added once they number two thirds of `most`. So there are never
    // more than four thirds of `most`.
    let mut tails = Vec::with_capacity(4 * most / 3 + 2);
    tails.push(Tail { first_flip: flips.start, ..Tail::default() });
    for (bit, flip) in (0..u32::BITS).zip(flips.clone()) {
        if 3 * tails.len() > 2 * most {
            return (tails, flip);
        }
        let (cost, own_need) = (costs[flip as usize], needs(flip));
        for index in 0..tails.len() {
            let rest = tails[index];
            if let needs = own_need.max(cost + rest.needs)
                && needs <= BUDGET
            {
                let (point, members) = (grid.moved(&rest.point, flip), rest.members | 1 << bit);
                tails.push(Tail { needs, cost: cost + rest.cost, point, members, ..rest });
            }
        }
    }
    (tails, flips.end.min(flips.start + u32::BITS))
}
