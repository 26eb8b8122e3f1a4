//! The last parts of subsets, laid out for vectors.
//!
//! A walk visits only the heads of its subsets, and adds a whole run of tails to each head at once. A query's tail
//! is one flip. An entry's tail is any subset of the few cheapest flips.

use super::flips::BUDGET;
use super::grid::{Grid, Point};

/// The number of 32-bit lanes in the kernels' vectors.
pub(super) const LANES: usize = 16;

/// Tails in order of cost, so that those within a budget are a prefix of any run.
pub(super) struct Tails {
    /// Rows of `stride` values: costs, both halves of the keys, then the offsets on each axis.
    values: Vec<i32>,
    stride: usize,
    /// For an entry's tail, its flips as bits.
    members: Vec<u32>,
}

impl Tails {
    /// Each flip alone.
    pub fn single_flips(costs: &[i32], grid: &Grid) -> Tails {
        Tails::new(costs.iter().zip(&grid.flips).map(|(&cost, &point)| (cost, point, 0)).collect(), grid)
    }

    /// Every affordable subset of these flips. The first is the empty one.
    pub fn subsets(costs: &[i32], grid: &Grid) -> Tails {
        let mut tails = vec![(0, Point::default(), 0u32)];
        for (flip, &cost) in (0..).zip(costs) {
            for index in 0..tails.len() {
                let (spent, point, members) = tails[index];
                if spent + cost <= BUDGET {
                    tails.push((spent + cost, grid.moved(&point, flip), members | 1 << flip));
                }
            }
        }
        tails.sort_by_key(|tail| tail.0);
        Tails::new(tails, grid)
    }

    fn new(tails: Vec<(i32, Point, u32)>, grid: &Grid) -> Tails {
        let stride = (tails.len() / LANES + 2) * LANES;
        let mut values = vec![0; (3 + grid.steps.len()) * stride];
        values[..stride].fill(BUDGET + 1);
        for (index, (cost, point, _)) in tails.iter().enumerate() {
            let column = [*cost].into_iter().chain(point.key).chain(point.offsets);
            values.chunks_mut(stride).zip(column).for_each(|(row, value)| row[index] = value);
        }
        Tails { values, stride, members: tails.iter().map(|tail| tail.2).collect() }
    }

    pub fn len(&self) -> u32 {
        self.members.len() as u32
    }

    /// One vector of a row. Lanes past the last tail cost more than any budget.
    #[inline(always)]
    pub fn lanes(&self, row: usize, first: usize) -> &[i32] {
        &self.values[row * self.stride + first..][..LANES]
    }

    /// The flips of an entry's tail.
    pub fn members(&self, tail: u32) -> impl Iterator<Item = u32> {
        let mut bits = self.members[tail as usize];
        std::iter::from_fn(move || {
            let flip = (bits != 0).then(|| bits.trailing_zeros());
            bits &= bits.wrapping_sub(1);
            flip
        })
    }
}
