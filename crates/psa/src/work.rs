//! Estimates of work, in nanoseconds of a typical core.
//!
//! They divide effort between windows, inspectors and heuristics. Counting work instead of reading the clock makes a
//! run on one thread repeat exactly.

use psa_projection::Program;

/// Under this much work, starting threads costs more than they save.
pub(crate) const WORTH_THREADS: f64 = 6e5;
/// Under this much work, the messages to other ranks cost more than they save.
pub(crate) const WORTH_RANKS: f64 = 1e7;
/// The work between two looks at the clock and the stop flag.
pub(crate) const POLL: f64 = 5e4;

/// A dual pivot with its ratio test.
#[inline(always)]
pub(crate) fn pivot(rows: usize, columns: usize) -> f64 {
    40.0 + (rows + 4) as f64 * (2.0 + 0.06 * columns as f64)
}

pub(crate) fn careful_proof(program: &Program) -> f64 {
    (100 + 4 * program.variables() + program.nonzeros()) as f64
}

/// Reducing a program and solving what is left from a good basis.
pub(crate) fn opening(program: &Program) -> f64 {
    1e4 + 60.0 * program.variables() as f64 + 15.0 * program.nonzeros() as f64
}

pub(crate) fn exact_lp(program: &Program) -> f64 {
    2e4 + 300.0 * (program.variables() + program.nonzeros()) as f64
}
