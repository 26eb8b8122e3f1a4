//! Benchmarks of the solver and its simplex.

pub mod lp;
