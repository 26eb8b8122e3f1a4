//! Projections of a linear objective onto each variable, and the ranges that they leave at a level.
//!
//! For a [`Program`] that maximises z over a polyhedron P, the projection onto x_j is the plane region between
//!
//! ```text
//! P_up(e) = max { z(x) : x in P, x_j = e }        P_low(e) = min { z(x) : x in P, x_j = e }
//! ```
//!
//! P_up is concave and P_low convex, so the integers e with `P_low(e) <= level <= P_up(e)`, the *range* of x_j, are an
//! interval. The variables with more than one value in their range are the *active* ones.
//!
//! Floating point only proposes. A value leaves a range on a bound from [`Prover`], which accounts for every rounding
//! error, or on an LP solved in rationals.
//!
//! This crate is a part of `psa-pilp`, which is the one to import: its items are not a stable interface.

mod domain;
mod exact;
mod level;
mod lower;
mod node_lp;
mod outline;
mod program;
mod proof;
mod propagation;
mod reduce;
mod relaxation;
mod tuning;
mod two_phase;

pub use domain::{Domain, Side};
pub use exact::{ExactLp, Settled, Slice, Vertex};
pub use level::Level;
pub use lower::LowerProjections;
pub use node_lp::{LpBuffers, LpStatus, LpUser, NodeLp, Simplex};
pub use outline::{Corner, Outline};
pub use program::{ObjectiveScale, Program, is_sparse_shape};
pub use proof::{Floats, Prover};
pub use propagation::{Literal, Network, Propagator};
pub use reduce::{Lifting, Reduced};
pub use relaxation::{Relaxation, Relaxed};
pub use two_phase::{Effort, Half, Projector};

/// Says whether to give up. It is asked often, so it must be cheap.
pub type Stop<'a> = &'a dyn Fn() -> bool;

/// Why a computation ended without an answer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Halt {
    /// The stop rule said so.
    Stopped,
    /// The exact LP solver refused the program.
    Refused(psa_simplex::exact::Error),
}
