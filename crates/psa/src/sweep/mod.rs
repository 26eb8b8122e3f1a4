//! The level sweep: the paper's Algorithm 3, a window of levels at a time.
//!
//! Inspecting single levels would repeat nearly all the work each time. So each window asks for a point at its level
//! *or above*, and lies low enough to cost several times the last. A point that is found raises the level for the rest
//! of the window, and the sweep ends when every level above the incumbent is refuted.

mod census;
mod cutting;
mod helpers;
mod inspection;
mod joining;
mod neighbourhood;
mod rounding;
mod splitting;

use psa_model::Row;
use psa_projection::{Halt, Program, Relaxation, Relaxed};

use crate::control::Cause;
use crate::dispatch::Lead;
use crate::portable::{Kind, Notes, OpenWindow};
use crate::window::{Ledger, Root, Window};
use crate::{Error, Method, paper};
pub(crate) use helpers::Helpers;
pub(crate) use joining::HELP as JOIN_HELP;
use joining::Joining;
use splitting::Splitting;

/// The memory that solving a relaxation of this size takes: its tableau, and the copies that every method needs.
pub(crate) fn root_bytes(rows: usize, variables: usize) -> usize {
    (3 * size_of::<f64>() * (rows + 3)).saturating_mul(variables)
}

/// Solves the relaxation, which must be bounded, and refutes the levels above it. `None` if it has no point.
/// The variables in `order` are split first.
pub(crate) fn open_root<'a>(
    program: &'a Program,
    order: &[usize],
    ledger: &'a Ledger<'a>,
) -> Result<Option<Root<'a>>, Halt> {
    let control = ledger.control();
    control.require(root_bytes(program.rows().len(), program.variables()))?;
    let relaxation = match Relaxation::solve(program, None, control.settings.kernel, &|| ledger.poll(None).is_err())? {
        Relaxed::Bounded(relaxation) => relaxation,
        Relaxed::Infeasible => return Ok(None),
        Relaxed::Unbounded => {
            return Err(control.halt(Cause::Fault(Error::Internal("a bounded program has no top level".into()))));
        }
    };
    ledger.refute(program.level_above(&relaxation.bound));
    let mut ranks = vec![0; program.variables()];
    order.iter().rev().zip(1..).for_each(|(&j, rank)| ranks[j] = rank);
    Ok(Some(Root { program, reduced_costs: relaxation.reduced_costs(), relaxation, ranks, ledger }))
}

/// Cuts that are worth a new sweep, and what that should know of this one.
pub(crate) struct Restart {
    pub cuts: Vec<Row>,
    pub notes: Notes,
}

/// Finds the best points of a program whose relaxation is bounded, or shows that it has none, unless it asks for a
/// restart. It goes on from `notes` and `open`.
pub(crate) fn run(
    program: &Program,
    order: &[usize],
    ledger: &Ledger,
    notes: &Notes,
    open: Option<&OpenWindow>,
    lead: Option<&Lead>,
) -> Result<Option<Restart>, Halt> {
    let Some(root) = &open_root(program, order, ledger)? else { return Ok(None) };
    let method = ledger.control().settings.method;
    ledger.recall(notes.centre.clone());
    lead.into_iter().for_each(Lead::begin_sweep);
    let (mut splitting, mut joining) = (Splitting::new(root, notes, lead), Joining::new(root, notes, lead));
    let mut helpers = Helpers::new(root, notes, 0);

    let mut next = if joining.has_taken_over() { Kind::Join } else { Kind::Split };
    if let Some(OpenWindow { frame, units }) = open
        && let level = ledger.level_at(&frame.level)
        && !ledger.is_closed()
        && Some(&level) < ledger.refuted().as_ref()
    {
        next = match (Window::reopen(root, frame)?, frame.inspector) {
            (Some(window), Kind::Join) if program.is_pure() => joining.resume(&window, units)?,
            (window, _) => splitting.inspect(window, level, Some(units), &mut joining, &mut helpers)?,
        };
    }
    if method == Method::Paper {
        return paper::sweep(program, ledger, &mut |_| {}).map(|()| None);
    }
    while !ledger.is_closed() {
        if let Some(cuts) = splitting.cuts.take() {
            let mut notes = Notes::default();
            splitting.cutting.write(&mut notes);
            helpers.write(&mut notes);
            return Ok(Some(Restart { cuts, notes }));
        }
        ledger.note(|sweep| {
            sweep.window = None;
            splitting.write(&mut sweep.notes);
            joining.write(&mut sweep.notes);
            helpers.write(&mut sweep.notes);
        });
        ledger.save_if_due();
        ledger.control().proceed()?;
        next = match (method, next) {
            (Method::Join, _) | (Method::Auto, Kind::Join) => joining.next_window(&mut helpers)?,
            _ => splitting.next_window(&mut joining, &mut helpers)?,
        };
    }
    Ok(None)
}
