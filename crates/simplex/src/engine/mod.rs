//! The dense tableau and the sparse revised simplex. **Internal to the PSA workspace, and outside the stability promise.**
//!
//! The engine maximises `c.x` subject to `lower_i <= a_i.x <= upper_i` and bounds on `x`. It trusts its caller: data
//! hold no NaN and indices are in range. It only proposes; whoever discards part of a search proves that from the row
//! multipliers `y` through
//!
//! ```text
//! U(y) = sum_i max(y_i lower_i, y_i upper_i) + sum_j max over x_j's bounds of (c_j - y.a_j) x_j
//! ```
//!
//! Methods that take a `simd` token are inlined into their caller, which dispatches once around its whole loop with
//! `on_kernel!(kernel, simd => ...)`.

mod dual;
mod kernel;
mod lines;
mod lp;
mod primal;
mod revised;
mod scaling;
mod solve;
mod storage;
mod tableau;
mod tuning;

pub use crate::basis::{Basis, Status};
pub use dual::{Cutoff, Dual};
pub use kernel::Kernel;
pub use lp::Lp;
pub use revised::{Resolved, Revised, Snapshot, Warm};
pub use solve::Solved;
pub use storage::Storage;
pub use tableau::Tableau;
pub use tuning::MAX_CELLS;

pub(crate) use lp::Row;
pub(crate) use scaling::{Scaling, objective_factor, unit_factor};
pub(crate) use solve::{End, Run};
pub(crate) use tuning::{ENTRY_NOISE, RESCALE_DRIFT, RESCALE_GROWTH};
