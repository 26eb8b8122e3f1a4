//! The level sweep: the paper's Algorithm 3, a window of levels at a time.
//!
//! Inspecting single levels would repeat nearly all the work each time. So each window asks for a point at its level
//! *or above*, and lies low enough to cost several times the last. A point that is found raises the level for the rest
//! of the window, and the sweep ends when every level above the incumbent is refuted.

mod cutting;
mod portfolio;

use psa_projection::{Halt, Program, Relaxation, Relaxed};
use psa_simplex::engine::Basis;

use super::context::{Cause, Context, Fault, Levels, Method};
use super::heuristics;
use super::inspectors::{Cluster, Next, Shared};
use super::state::{Hints, OpenWindow, Priorities};
use super::window::Root;
pub(crate) use portfolio::{Portfolio, Restart};

/// What a sweep has of the one that it restarts.
#[derive(Default)]
pub(crate) struct Earlier {
    /// How many of the last rows are cuts.
    pub cuts: usize,
    pub basis: Option<Basis>,
}

/// Finds the best points of a program whose relaxation is bounded, or shows that it has none, unless it asks for a
/// restart. It goes on from `hints` and `open`.
pub(crate) fn run(
    program: &Program,
    priorities: &Priorities,
    levels: &Levels,
    hints: &Hints,
    open: Option<&OpenWindow>,
    cluster: Option<&dyn Cluster>,
    earlier: &Earlier,
) -> Result<Option<Restart>, Halt> {
    // The paper's method has no heuristics, and its variables need no bounds.
    if levels.control().options.method != Method::Paper && earlier.cuts == 0 {
        heuristics::before_root(program, priorities, Context::new(levels))?;
    }
    let Some(root) = &open_root(program, priorities, levels, earlier.basis.as_ref())? else { return Ok(None) };
    levels.recall(hints.incumbent.as_deref());
    if let Some(cluster) = cluster {
        cluster.sweep_began();
    }
    let shared = Shared::new(root, levels, hints, cluster);
    let mut portfolio = Portfolio::new(&shared, levels, 0, earlier.cuts);
    match open {
        Some(open) => portfolio.resume(open)?,
        None => portfolio.begin()?,
    }
    while !levels.is_closed() {
        if let Some(restart) = portfolio.take_restart() {
            return Ok(Some(restart));
        }
        levels.host.update_window(None);
        levels.host.update_hints(&mut |hints| portfolio.write_all_hints(hints));
        levels.host.paused();
        levels.control().proceed()?;
        if portfolio.next_window()? == Next::End {
            break;
        }
    }
    Ok(None)
}

/// Solves the relaxation, which must be bounded, and refutes the levels above it. `None` if it has no point.
pub(crate) fn open_root<'a>(
    program: &'a Program,
    priorities: &Priorities,
    levels: &'a Levels<'a>,
    start: Option<&Basis>,
) -> Result<Option<Root<'a>>, Halt> {
    let context = Context::new(levels);
    let _timer = context.time("root LP");
    context.require(Relaxation::bytes_to_solve(program.rows().len(), program.variables(), program.nonzeros()))?;
    match Relaxation::solve(program, start, context.simplex(), &|| context.poll(None).is_err())? {
        Relaxed::Bounded(relaxation) => {
            context.refute(program.level_above(&relaxation.bound));
            Ok(Some(Root::new(program, relaxation, priorities, context)))
        }
        Relaxed::Infeasible => Ok(None),
        Relaxed::Unbounded => {
            Err(levels.control().halt(Cause::Fault(Fault::Internal("a bounded program has no top level".into()))))
        }
    }
}
