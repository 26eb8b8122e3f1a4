//! What an inspector must answer, and what it may do besides.

use psa_projection::Halt;

use super::shared::Shared;
use crate::search::state::{Divisible, Hints, Subproblem};
use crate::search::window::Window;

/// A way to search a window. Work is in [nanoseconds](crate::search::context::work), counted and not timed.
///
/// Only [`estimate`](Self::estimate) and [`inspect`](Self::inspect) are needed.
pub(crate) trait Inspector {
    /// The work that the whole window would take. `None` if it cannot take this window, and infinite if it can but has
    /// no estimate. The driver has `spent` this much so far: finding the estimate should take less.
    fn estimate(&mut self, window: &Window, spent: f64) -> Result<Option<f64>, Halt>;

    /// Searches the window that it has just estimated, and says whether it finished. It may give up after `work_limit`.
    ///
    /// `true` is a proof: every point of the window that reaches [`Window::level`] has gone to [`Window::offer`]. That
    /// level rises as points are offered, and only its last value counts.
    fn inspect(&mut self, window: &Window, work_limit: f64) -> Result<bool, Halt>;

    /// A turn on the side, under `auto`, after the driver has had `work` more. Says whether it finds points so well
    /// that the heuristics can rest.
    fn work_beside(&mut self, _work: f64) -> Result<bool, Halt> {
        Ok(false)
    }

    /// Notes what it has learnt, for a run that resumes this one.
    fn write_hints(&mut self, _hints: &mut Hints) {}

    /// Itself, if it can also choose windows. Each that `--method` names must.
    fn driver(&mut self) -> Option<&mut dyn Driver> {
        None
    }
}

/// An inspector that chooses its own windows, and so can drive the sweep.
pub(crate) trait Driver {
    /// Chooses a window under the refuted levels, inspects it, and refutes its level.
    fn next_window(&mut self, others: &mut dyn Others) -> Result<Next, Halt>;

    /// Whether it has finished another driver's window, and wants to choose the next ones.
    fn has_taken_over(&self) -> bool {
        false
    }

    /// Finishes a window of which these subproblems are left. Without this, the window is searched again.
    fn resume(&mut self, _window: &Window, _left: &[Subproblem], _others: &mut dyn Others) -> Result<Next, Halt> {
        Ok(Next::Yield)
    }

    /// Its search of a window as a list of subproblems, if it has one.
    fn divide<'w>(&self, _: &'w Shared<'w>, _: &'w Window<'w>) -> Result<Option<Box<dyn Divisible + 'w>>, Halt> {
        Ok(None)
    }
}

/// What a driver wants after a window.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Next {
    Continue,
    /// The default inspector should have the next window.
    Yield,
    /// No point of use is left at any level.
    End,
}

/// The rest of the sweep, as its driver sees it: the other inspectors, the heuristics and the cuts.
pub(crate) trait Others {
    /// Offers them a window that the driver has not finished, after it has `spent` this much in all.
    fn offer(&mut self, window: &Window, spent: f64) -> Result<Offered, Halt>;

    /// Tells them the work that the proof is expected to need in all. Says whether that is far beyond the time limit.
    fn expect(&mut self, work: f64) -> bool;

    /// Whether the incumbent is likely to be optimal, or soon will be, and a proof of this much work would end in time.
    fn is_sure_of_incumbent(&self, work: f64) -> bool;

    /// Gives the heuristics, and whatever works beside the windows, their share of `work`.
    fn take_turn(&mut self, work: f64) -> Result<(), Halt>;

    /// Notes what the heuristics and the cuts have learnt, with the pseudo-costs and the incumbent.
    fn write_hints(&mut self, hints: &mut Hints);
}

/// What became of a window that was offered to the others.
pub(crate) enum Offered {
    /// The driver goes on with it.
    Declined,
    /// Another inspector has finished it. The driver refutes its level.
    Finished,
    /// The driver returns at once: another has taken over, or the sweep starts again with cuts.
    Leave,
}
