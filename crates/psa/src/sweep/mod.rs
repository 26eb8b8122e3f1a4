//! The level sweep: the paper's Algorithm 3, a window of levels at a time.
//!
//! Inspecting single levels would repeat nearly all the work each time. So each window asks for a point at its level
//! *or above*, and lies low enough to cost several times the last. A point that is found raises the level for the rest
//! of the window, and the sweep ends when every level above the incumbent is refuted.

mod census;
mod helpers;
mod joining;
mod neighbourhood;
mod rounding;
mod splitting;

use psa_projection::{Halt, Program, Relaxation, Relaxed};

use crate::control::Cause;
use crate::window::{Ledger, Root};
use crate::{Error, Method, paper};
use helpers::Helpers;
use joining::Joining;
use splitting::Splitting;

/// The memory that solving a relaxation of this size takes: its tableau, and the copies that every method needs.
pub(crate) fn root_bytes(rows: usize, variables: usize) -> usize {
    (3 * size_of::<f64>() * (rows + 3)).saturating_mul(variables)
}

/// What the sweep does after a window.
enum Next {
    Split,
    Join,
}

/// Finds the best points of a program whose relaxation is bounded, or shows that it has none.
/// The variables in `order` are split first.
pub(crate) fn run(program: &Program, order: &[usize], ledger: &Ledger) -> Result<(), Halt> {
    let control = ledger.control();
    control.require(root_bytes(program.rows().len(), program.variables()))?;
    let relaxation = match Relaxation::solve(program, None, control.settings.kernel, &|| ledger.poll(None).is_err())? {
        Relaxed::Bounded(relaxation) => relaxation,
        Relaxed::Infeasible => return Ok(()),
        Relaxed::Unbounded => {
            return Err(control.halt(Cause::Fault(Error::Internal("a bounded program has no top level".into()))));
        }
    };
    ledger.refute(program.level_above(&relaxation.bound));
    if control.settings.method == Method::Paper {
        return paper::sweep(program, ledger, &mut |_| {});
    }

    let mut ranks = vec![0; program.variables()];
    order.iter().rev().zip(1..).for_each(|(&j, rank)| ranks[j] = rank);
    let root = Root { program, reduced_costs: relaxation.reduced_costs(), relaxation, ranks, ledger };
    let (mut splitting, mut joining, mut helpers) = (Splitting::new(&root), Joining::new(&root), Helpers::new(&root));
    let mut next = if control.settings.method == Method::Join { Next::Join } else { Next::Split };
    while !ledger.is_closed() {
        control.proceed()?;
        next = match next {
            Next::Split => splitting.next_window(&mut joining, &mut helpers)?,
            Next::Join => joining.next_window(&mut helpers)?,
        };
    }
    Ok(())
}
