//! The search: from a model to its best points, with every better level refuted.
//!
//! Each part uses only those after it:
//!
//! | part | job |
//! | --- | --- |
//! | [`stages`] | presolve, and finite bounds for every variable |
//! | [`sweep`] | Algorithm 3, a window of levels at a time; `auto`; whether cuts pay |
//! | [`inspectors`] | the list of the ways to search a window, and what each must answer |
//! | [`heuristics`], [`cuts`] | early points, and rows that tighten the relaxation |
//! | [`engines`] | the algorithms behind the inspectors |
//! | [`window`] | the reduced problem of a level |
//! | [`context`] | the levels, the solution pool, the limits, the threads and the evidence |
//! | [`state`] | subproblems and hints: what a paused search consists of |
//!
//! It imports nothing from the rest of the crate. Whoever saves or spreads it is a [`Host`](context::Host) and a
//! [`Cluster`](inspectors::Cluster).

pub(crate) mod context;
mod cuts;
pub(crate) mod engines;
mod heuristics;
pub(crate) mod inspectors;
pub(crate) mod stages;
pub(crate) mod state;
pub(crate) mod sweep;
#[cfg(test)]
mod testing;
pub(crate) mod window;
