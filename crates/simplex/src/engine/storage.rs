//! The choice between the two simplex methods.

use super::{Lp, MAX_CELLS, Revised};

/// The nanoseconds of a dense pivot for each entry of the tableau, with its share of the copies that a search makes.
/// More sends smaller programs to the revised simplex.
const DENSE_ENTRY: f64 = 0.1;
/// The same without copies. It is less also because the first pivots pass over the rows that they do not change.
const LONE_DENSE_ENTRY: f64 = 0.025;

/// How a program is held while it is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    /// Whichever way has the cheaper pivots in a search.
    #[default]
    Best,
    /// Whichever has them for a program that is solved alone.
    BestAlone,
    /// As a [`Tableau`](super::Tableau), unless that would have over [`MAX_CELLS`] entries.
    Dense,
    /// As the factors of a basis, by [`Revised`].
    Sparse,
}

impl Storage {
    /// Whether a program of this size goes to the revised simplex.
    pub fn is_sparse(self, rows: usize, variables: usize, nonzeros: usize) -> bool {
        let cells = rows.saturating_mul(variables);
        let is_cheaper = |entry: f64| Revised::estimated_pivot_work(rows, variables, nonzeros) < entry * cells as f64;
        match self {
            _ if cells > MAX_CELLS => true,
            Storage::Best => is_cheaper(DENSE_ENTRY),
            Storage::BestAlone => is_cheaper(LONE_DENSE_ENTRY),
            Storage::Dense => false,
            Storage::Sparse => true,
        }
    }

    /// The same for a program at hand.
    pub fn is_sparse_for(self, lp: &Lp) -> bool {
        self.is_sparse(lp.rows(), lp.variables(), lp.rows.iter().map(|row| row.values.len()).sum())
    }
}
