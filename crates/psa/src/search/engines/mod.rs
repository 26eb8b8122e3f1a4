//! The algorithms behind the inspectors. Each sees a window or a program and its [`Context`](super::context::Context),
//! and nothing else of the solve.

pub(crate) mod assignment;
mod group;
pub(crate) mod join;
pub(crate) mod lattice;
pub(crate) mod learning;
pub(crate) mod paper;
pub(crate) mod pareto;
pub(crate) mod split;
