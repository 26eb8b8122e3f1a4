//! Bounded primal and dual simplex on a dense tableau, with warm starts and an exact finish.

mod basis;
#[doc(hidden)]
pub mod engine;
#[cfg(feature = "exact")]
pub mod exact;

pub use basis::{Basis, Status};
