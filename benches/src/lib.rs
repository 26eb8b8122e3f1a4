//! Benchmarks of the solver and its simplex.

pub mod lp;
pub mod recording;
pub mod replay;

// This crate is never packaged, so it is the one that can reach the manual and run its examples.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/rust.md")]
struct Manual;
