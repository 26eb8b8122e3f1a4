//! Estimates of work, in nanoseconds of a typical core.
//!
//! They divide effort between windows, inspectors and heuristics. Work is counted and not timed, so that the
//! load on the machine does not steer the search. The work of a pivot comes from the relaxation.

use psa_model::Model;
use psa_projection::{Program, Relaxation};

/// Up to this many rows cost next to nothing beyond their terms.
const FEW_ROWS: usize = 32;

/// One proof whose error term follows the box.
pub(crate) fn careful_proof(program: &Program) -> f64 {
    (100 + 4 * program.variables() + program.nonzeros()) as f64
}

/// Reducing a program and solving what is left from a good basis.
pub(crate) fn opening(program: &Program) -> f64 {
    let many_rows = program.rows().len().saturating_sub(FEW_ROWS);
    1e4 + 60.0 * program.variables() as f64 + 15.0 * program.nonzeros() as f64 + 800.0 * many_rows as f64
}

/// One LP in rationals, from a good basis.
pub(crate) fn exact_lp(program: &Program) -> f64 {
    2e4 + 300.0 * (program.variables() + program.nonzeros()) as f64
}

/// The memory that solving a model's relaxation takes.
pub(crate) fn bytes_to_relax(model: &Model) -> usize {
    let nonzeros = model.rows().iter().map(|row| row.terms.len()).sum();
    Relaxation::bytes_to_solve(model.rows().len(), model.variables().len(), nonzeros)
}
