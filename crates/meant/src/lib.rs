//! From a model as written to the linear program that its author meant.
//!
//! A program that computes 1/3 writes `0.333333333333`. Floating-point solvers hide the difference behind a tolerance.
//! Here it is settled once, before any search, by [`read_as`], which also says what it changed. [`linearize`] then
//! rewrites semi-continuous variables and conditions as rows over 0-1 helper variables, exactly.
//!
//! This crate is a part of `psa-pilp`, which is the one to import: its items are not a stable interface.

mod numbers;
mod reading;
mod rewrite;

pub use numbers::{misses, value_range, without_bounds_from_1e30};
pub use reading::{Meant, Reading, read_as};
pub use rewrite::{Maximum, NeedsBound, linearize};
