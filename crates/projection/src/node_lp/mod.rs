//! The LP at the nodes of a tree: all that a search may know of the simplex.
//!
//! A search is generic over [`NodeLp`], so its calls are inlined. [`Relaxation`](crate::Relaxation) picks the
//! implementation, and answers for the estimates of work and memory that depend on that choice.
//!
//! Nothing that a `NodeLp` says is trusted. A search gives its multipliers to a [`Prover`](crate::Prover).

mod dense;
mod optimum;
mod sparse;

use fearless_simd::Simd;
use psa_simplex::engine::{Basis, Warm};

pub use dense::LpBuffers;
pub use optimum::Simplex;
pub(crate) use optimum::{AnyLp, Optimum};

/// How a run of the dual simplex ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LpStatus {
    /// The basis is optimal, and its objective is at least the cutoff.
    Optimal,
    /// The optimum is under the cutoff, or there is no point. The duals show it.
    Cutoff,
    /// There is no point, and the duals are a Farkas ray. This comes only with a cutoff of minus infinity.
    Infeasible,
    /// The pivots allowed were used up.
    Stalled,
}

/// A warm floating-point LP that maximises, in the scaling of [`Floats`](crate::Floats).
///
/// Variables `0..n` are the program's, and `n + i` is the activity of row `i`. A *place* is where the LP holds a basic
/// or a nonbasic variable, and is good until the next [`resolve`](Self::resolve).
pub trait NodeLp {
    /// What a postponed node keeps in order to start warm.
    type Saved;

    /// Returns to the optimum of the relaxation, with its own bounds and rows.
    fn rewind(&mut self);

    /// Returns to the optimal basis of the relaxation, within a box. Returns the work that this took.
    fn rewind_within(&mut self, lower: &[f64], upper: &[f64]) -> f64;

    /// The same from any basis that is near at hand.
    fn move_within(&mut self, lower: &[f64], upper: &[f64]) -> f64 {
        self.rewind_within(lower, upper)
    }

    /// Narrows the bounds of some variables to those of a box. The others must have the box's bounds already.
    fn narrow_to(&mut self, variables: &[u32], lower: &[f64], upper: &[f64]);

    /// Changes the bounds of a variable.
    fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64);

    /// Confines a variable further, until the LP is rewound: by a new row, as the paper does, where rows come cheap.
    fn confine(&mut self, variable: usize, lower: f64, upper: f64);

    /// Runs the dual simplex until it is optimal, or the objective is sure to fall under `cutoff`.
    fn resolve<S: Simd>(&mut self, simd: S, cutoff: f64, max_pivots: usize) -> LpStatus;

    /// Strong branching: the objective with other bounds on a basic variable, or `None` if it is cut off, and the
    /// pivots that this took. The LP is left as it was.
    fn probe<S: Simd>(
        &mut self,
        simd: S,
        place: usize,
        bounds: (f64, f64),
        cutoff: f64,
        max_pivots: usize,
    ) -> (Option<f64>, u64);

    /// The objective at the present basis.
    fn objective(&self) -> f64;

    /// Writes the row multipliers that stand behind the last status.
    fn duals(&self, y: &mut [f64]);

    /// Writes the value of each variable that is not fixed.
    fn point(&self, x: &mut [f64]);

    /// The present basis.
    fn basis(&self) -> Basis;

    /// The number of rows. The basic variables have the places under it.
    fn rows(&self) -> usize;

    /// The basic variable at a place.
    fn basic(&self, place: usize) -> usize;

    /// Its value.
    fn basic_value(&self, place: usize) -> f64;

    /// Its bounds.
    fn basic_bounds(&self, place: usize) -> (f64, f64);

    /// Changes its bounds.
    fn set_basic_bounds(&mut self, place: usize, lower: f64, upper: f64);

    /// Lists the places of the nonbasic variables that are fixed, or whose reduced cost times their width is over
    /// `gap`, and returns their number. `places` has room for one more than all variables. Narrowing or forgetting one
    /// leaves the places *before* it in the list good.
    fn list_fixable(&self, gap: f64, places: &mut [u32]) -> usize;

    /// The nonbasic variable at a place.
    fn nonbasic(&self, place: usize) -> usize;

    /// Whether it sits at its upper bound.
    fn is_at_upper(&self, place: usize) -> bool;

    /// Narrows its bounds. If that fixes it, it is forgotten.
    fn narrow_nonbasic(&mut self, place: usize, lower: f64, upper: f64);

    /// Lets the LP drop a fixed nonbasic variable, until it is rewound or restored.
    fn forget_fixed(&mut self, place: usize);

    /// Saves the present state. `None` if there is no memory for it.
    fn save(&mut self) -> Option<Self::Saved>;

    /// Returns to a saved state. The places are again those at the time of saving.
    fn restore(&mut self, saved: Self::Saved);

    /// Frees a saved state that will not be needed.
    fn discard(&mut self, saved: Self::Saved);

    /// What is worth keeping of a saved state for a node that may wait long, and for any thread.
    fn warm(_saved: &Self::Saved) -> Option<Warm> {
        None
    }

    /// Starts from that, within a box. Returns the work that this took.
    fn start_within(&mut self, _warm: &Warm, lower: &[f64], upper: &[f64]) -> f64 {
        self.rewind_within(lower, upper)
    }

    /// A count that goes up by one for each pivot of [`resolve`](Self::resolve).
    fn pivots(&self) -> u64;

    /// The estimated nanoseconds of one pivot, at the present size.
    fn pivot_work(&self) -> f64;
}

/// A search that can run on any [`NodeLp`]. It stands in for a generic closure.
pub trait LpUser {
    /// What the search returns.
    type Output;

    /// Runs the search. Each of its threads calls `new_lp` once.
    fn run<L: NodeLp>(self, new_lp: impl Fn() -> L + Sync) -> Self::Output;
}
