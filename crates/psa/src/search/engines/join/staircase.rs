//! Which subsets are entries and which are queries.
//!
//! The entries are the subsets of the k cheapest flips that cost at most `reach[k]`, for every k: deep in few flips
//! and shallow in many. A query is a subset of dearer flips. With g of the budget left, its *boundary* is the largest k
//! with `reach[k] >= g`: the entries then hold all its completions below the boundary, and each completion that uses a
//! flip above the boundary belongs to a longer query. So each subset is exactly one query joined with one entry, for any
//! non-increasing `reach`.

use super::count::{BIN_SHIFT, BINS, Counts, add_shifted, in_bins};
use super::flips::BUDGET;

pub(super) struct Staircase {
    /// -1 where even the free subsets are too many.
    reach: Vec<i32>,
    boundaries: [u32; BINS],
    /// Entries by the bin of their cost.
    pub entries: [f64; BINS],
    /// Queries by the bin of their cost.
    pub queries: [f64; BINS],
}

impl Staircase {
    /// The staircase under which each step holds about `size` subsets.
    pub fn new(costs: &[i32], counts: &Counts, size: f64) -> Staircase {
        let mut reach = vec![BUDGET];
        let mut boundaries = [0; BINS];
        let mut bins = BINS;
        for k in 1..=costs.len() {
            while bins > 0 && counts.among(k)[bins - 1] > size {
                bins -= 1;
                boundaries[bins] = k as u32 - 1;
            }
            reach.push((bins << BIN_SHIFT) as i32 - 1);
        }
        boundaries[..bins].fill(costs.len() as u32);

        let entries = std::array::from_fn(|bin| {
            let row = counts.among(boundaries[bin] as usize);
            (row[bin] - if bin > 0 { row[bin - 1] } else { 0.0 }).max(0.0)
        });
        let mut queries = [0.0; BINS];
        queries[0] = 1.0;
        for (j, &cost) in costs.iter().enumerate().rev() {
            // Flip j extends the queries that have more than reach[j + 1] left.
            let extended = (BUDGET - reach[j + 1]) as usize >> BIN_SHIFT;
            let old = queries;
            add_shifted(&mut queries, &old[..extended], in_bins(cost));
        }
        Staircase { reach, boundaries, entries, queries }
    }

    /// The greatest cost of an entry whose dearest flip is `top`.
    #[inline]
    pub fn reach(&self, top: u32) -> i32 {
        self.reach[top as usize + 1]
    }

    #[inline]
    pub fn boundary(&self, left: i32) -> u32 {
        self.boundaries[(left as usize >> BIN_SHIFT) % BINS]
    }

    pub fn entry_count(&self) -> f64 {
        self.entries.iter().sum()
    }

    pub fn query_count(&self) -> f64 {
        self.queries.iter().sum()
    }
}
