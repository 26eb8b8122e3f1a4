//! The optimum of a relaxation in either simplex, and all that depends on which.

use psa_simplex::engine::{Basis, Kernel, Lp, Revised, Solved, Storage, Tableau};

use super::dense::{self, DenseLp};
use super::sparse::SparseLp;
use super::{LpBuffers, LpUser};

/// Which code solves LPs.
#[derive(Debug, Clone, Copy)]
pub struct Simplex {
    /// The vector instructions.
    pub kernel: Kernel,
    /// Dense or sparse.
    pub storage: Storage,
}

impl From<Kernel> for Simplex {
    fn from(kernel: Kernel) -> Simplex {
        Simplex { kernel, storage: Storage::Best }
    }
}

#[expect(clippy::large_enum_variant, reason = "there is one for each relaxation")]
pub(crate) enum Optimum {
    Dense(Tableau),
    Sparse(Revised),
}

/// A node LP that saves no state.
#[expect(clippy::large_enum_variant, reason = "there is one for each projector")]
pub(crate) enum AnyLp<'a> {
    Dense(DenseLp<'a>),
    Sparse(SparseLp<'a>),
}

impl Optimum {
    pub fn solve(simplex: Simplex, lp: &Lp, start: Option<&Basis>, stop: &dyn Fn() -> bool) -> Solved<Optimum> {
        if simplex.storage.is_sparse_for(lp) {
            Revised::solve(simplex.kernel, lp, start, stop).map(Optimum::Sparse)
        } else {
            Tableau::solve(simplex.kernel, lp, start, stop).map(Optimum::Dense)
        }
    }

    pub fn bytes_to_solve(rows: usize, variables: usize, nonzeros: usize) -> usize {
        if Storage::Best.is_sparse(rows, variables, nonzeros) {
            Revised::estimated_bytes(rows, variables, nonzeros)
        } else {
            dense::bytes_to_solve(rows, variables)
        }
    }

    pub fn objective(&self) -> f64 {
        match self {
            Optimum::Dense(tableau) => tableau.objective(),
            Optimum::Sparse(revised) => revised.objective(),
        }
    }

    pub fn basis(&self) -> Basis {
        match self {
            Optimum::Dense(tableau) => tableau.basis(),
            Optimum::Sparse(revised) => revised.basis(),
        }
    }

    pub fn point(&self, x: &mut [f64]) {
        match self {
            Optimum::Dense(tableau) => tableau.point(x),
            Optimum::Sparse(revised) => revised.point(x),
        }
    }

    pub fn duals(&self, y: &mut [f64]) {
        match self {
            Optimum::Dense(tableau) => tableau.duals(y),
            Optimum::Sparse(revised) => revised.duals(y),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Optimum::Dense(tableau) => tableau.bytes(),
            Optimum::Sparse(revised) => revised.bytes(),
        }
    }

    /// The estimated nanoseconds of one dual pivot on a program of this size.
    pub fn pivot_work(optimum: Option<&Optimum>, rows: usize, variables: usize) -> f64 {
        match optimum {
            Some(Optimum::Sparse(revised)) => revised.pivot_work(),
            Some(Optimum::Dense(_)) | None => dense::pivot_work(rows, variables),
        }
    }

    /// The estimated nanoseconds that reaching it took.
    pub fn work(&self) -> f64 {
        match self {
            Optimum::Dense(tableau) => tableau.pivots() as f64 * dense::pivot_work(tableau.rows(), tableau.columns()),
            Optimum::Sparse(revised) => revised.work(),
        }
    }

    pub fn least_search_bytes(&self) -> usize {
        match self {
            Optimum::Dense(tableau) => DenseLp::least_bytes(tableau),
            Optimum::Sparse(revised) => SparseLp::least_bytes(revised, 1),
        }
    }

    pub fn has_room(&self, threads: usize, bytes: usize) -> bool {
        match self {
            Optimum::Dense(tableau) => DenseLp::has_room(tableau, threads, bytes),
            Optimum::Sparse(revised) => SparseLp::least_bytes(revised, 2 * threads) <= bytes,
        }
    }

    pub fn with_node_lps<U: LpUser>(&self, threads: usize, bytes: usize, buffers: &LpBuffers, user: U) -> U::Output {
        match self {
            Optimum::Dense(tableau) => user.run(DenseLp::maker(tableau, threads, bytes, buffers)),
            Optimum::Sparse(revised) => user.run(|| SparseLp::new(revised, revised.pivot_work(), bytes / threads)),
        }
    }

    pub fn node_lp(&self) -> AnyLp<'_> {
        match self {
            Optimum::Dense(tableau) => AnyLp::Dense(DenseLp::new(tableau)),
            Optimum::Sparse(revised) => AnyLp::Sparse(SparseLp::new(revised, revised.pivot_work(), 0)),
        }
    }
}
