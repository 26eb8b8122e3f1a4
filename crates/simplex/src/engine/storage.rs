//! The choice between the two simplex methods.

use super::{Lp, MAX_CELLS, Revised};

/// The nanoseconds of a dense pivot for each entry of the tableau, with its share of the copies that a search makes.
/// More sends smaller programs to the revised simplex.
const DENSE_ENTRY: f64 = 0.1;

/// How a program is held while it is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    /// Whichever way has the cheaper pivots.
    #[default]
    Best,
    /// As a [`Tableau`](super::Tableau), unless that would have over [`MAX_CELLS`] entries.
    Dense,
    /// As the factors of a basis, by [`Revised`].
    Sparse,
}

impl Storage {
    /// Whether a program of this size goes to the revised simplex.
    pub fn is_sparse(self, rows: usize, variables: usize, nonzeros: usize) -> bool {
        let cells = rows.saturating_mul(variables);
        match self {
            _ if cells > MAX_CELLS => true,
            Storage::Best => knob("dense", DENSE_ENTRY) * cells as f64 > Revised::estimated_pivot_work(rows, variables, nonzeros),
            Storage::Dense => false,
            Storage::Sparse => true,
        }
    }

    /// The same for a program at hand.
    pub fn is_sparse_for(self, lp: &Lp) -> bool {
        self.is_sparse(lp.rows(), lp.variables(), lp.rows.iter().map(|row| row.values.len()).sum())
    }
}

/// TEMPORARY
pub fn knob(name: &str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        let text = std::env::var("K").unwrap_or_default();
        text.split(',').filter_map(|it| it.split_once('=')).map(|it| (it.0.into(), it.1.parse().unwrap())).collect()
    });
    ALL.iter().find(|it| it.0 == name).map_or(default, |it| it.1)
}
