//! Scaling by powers of two, which rounds nothing.

use super::Lp;
use super::tuning::SCALING_PASSES;

/// A scaled entry is `rows[i] a_ij columns[j]` and a scaled cost `objective c_j columns[j]`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scaling {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    pub objective: f64,
}

/// The power of two that takes `size` into `[1, 2)`, kept far from overflow; 1 for a size of 0.
pub(crate) fn unit_factor(size: f64) -> f64 {
    const LIMIT: f64 = (1u128 << 127) as f64;
    if size > 0.0 {
        1.0 / f64::from_bits(size.clamp(1.0 / LIMIT, LIMIT).to_bits() & f64::INFINITY.to_bits())
    } else {
        1.0
    }
}

/// The least and the largest of some nonzero magnitudes.
#[derive(Clone, Copy)]
struct Spread(f64, f64);

impl Spread {
    const EMPTY: Self = Self(f64::MAX, 0.0);

    fn include(&mut self, entry: f64) {
        let size = entry.abs();
        self.0 = if size > 0.0 && size < self.0 { size } else { self.0 };
        self.1 = if size > self.1 { size } else { self.1 };
    }

    fn centring_factor(self) -> f64 {
        unit_factor(self.0.sqrt() * self.1.sqrt())
    }
}

impl Scaling {
    /// Geometric scaling of rows and columns in turn, then each row's largest entry and the largest cost to about 1.
    pub fn of(lp: &Lp) -> Self {
        let mut columns = vec![1.0; lp.variables()];
        let spread_of = |i: usize, columns: &[f64]| {
            let mut spread = Spread::EMPTY;
            lp.rows[i].for_each(|j, a| spread.include(a * columns[j]));
            spread
        };
        for _ in 0..SCALING_PASSES {
            let mut spreads = vec![Spread::EMPTY; lp.variables()];
            for (i, row) in lp.rows.iter().enumerate() {
                let factor = spread_of(i, &columns).centring_factor();
                row.for_each(|j, a| spreads[j].include(a * factor));
            }
            columns = spreads.into_iter().map(Spread::centring_factor).collect();
        }
        let rows = (0..lp.rows()).map(|i| unit_factor(spread_of(i, &columns).1)).collect();
        let largest = lp.costs.iter().zip(&columns).fold(0f64, |largest, (c, factor)| largest.max((c * factor).abs()));
        Self { rows, columns, objective: unit_factor(largest) }
    }

    pub fn apply(&self, lp: &mut Lp) {
        for ((cost, bounds), factor) in lp.costs.iter_mut().zip(&mut lp.bounds).zip(&self.columns) {
            *cost *= factor * self.objective;
            *bounds = (bounds.0 / factor, bounds.1 / factor);
        }
        for (row, factor) in lp.rows.iter_mut().zip(&self.rows) {
            row.bounds = (row.bounds.0 * factor, row.bounds.1 * factor);
            match &row.indices {
                None => row.values.iter_mut().zip(&self.columns).for_each(|(a, column)| *a *= factor * column),
                Some(at) => row.values.iter_mut().zip(at).for_each(|(a, &j)| *a *= factor * self.columns[j as usize]),
            }
        }
    }
}
