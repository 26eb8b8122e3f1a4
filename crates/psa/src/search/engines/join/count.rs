//! Estimates of how many subsets of flips a budget pays for. They steer the work and never decide an answer.

use super::flips::BUDGET_BITS;

/// Costs are counted in this many bins: more is sharper and slower.
pub(super) const BINS: usize = 256;
/// A scaled cost's bin is its top bits.
pub(super) const BIN_SHIFT: usize = BUDGET_BITS - BINS.ilog2() as usize;
/// Counts saturate here, far above any that could be enumerated, so that their products stay finite.
const SATURATED: f64 = 1e60;

/// For each bin, the number of subsets that cost no more.
pub(super) type Cumulative = [f64; BINS];

/// Adds a flip that costs `bins` bins. It is shared between the two nearest bins, which keeps the mean cost right.
pub(super) fn add_flip(counts: &mut Cumulative, bins: f64) {
    let old = *counts;
    add_shifted(counts, &old, bins);
}

/// Adds `from`, moved up by `bins` bins.
pub(super) fn add_shifted(to: &mut [f64], from: &[f64], bins: f64) {
    let whole = bins as usize;
    let part = bins - whole as f64;
    for (offset, weight) in [(whole, 1.0 - part), (whole + 1, part)] {
        for (to, from) in to.iter_mut().skip(offset).zip(from) {
            let sum = *to + weight * from;
            *to = if sum < SATURATED { sum } else { SATURATED };
        }
    }
}

pub(super) fn in_bins(cost: i32) -> f64 {
    f64::from(cost) / f64::from(1 << BIN_SHIFT)
}

/// Count(k, g): the subsets of the k cheapest flips that cost at most g.
pub(super) struct Counts {
    /// Kept for every small k, and at steps of 3% above that.
    rows: Vec<Cumulative>,
    /// For each k, the first kept row that includes k flips.
    row_of: Vec<u32>,
}

impl Counts {
    pub fn new(costs: &[i32]) -> Counts {
        let mut counts = [1.0; BINS];
        let (mut rows, mut row_of, mut kept) = (vec![counts], vec![0], 0);
        for (k, &cost) in (1..).zip(costs) {
            add_flip(&mut counts, in_bins(cost));
            row_of.push(rows.len() as u32);
            if k > kept + kept / 32 || k == costs.len() {
                rows.push(counts);
                kept = k;
            }
        }
        Counts { rows, row_of }
    }

    pub fn among(&self, k: usize) -> &Cumulative {
        &self.rows[self.row_of[k] as usize]
    }

    pub fn within(&self, k: usize, cost: i32) -> f64 {
        self.among(k)[cost as usize >> BIN_SHIFT]
    }

    pub fn all(&self) -> &Cumulative {
        self.among(self.row_of.len() - 1)
    }

    /// The subsets within the whole budget.
    pub fn total(&self) -> f64 {
        self.all()[BINS - 1]
    }

    /// The slope of ln Count at the whole budget. A typical subset holds a flip of cost c with odds exp(-slope c).
    pub fn slope(&self) -> f64 {
        const SPAN: usize = BINS / 16;
        (self.total() / self.all()[BINS - 1 - SPAN]).ln() / (SPAN << BIN_SHIFT) as f64
    }
}
