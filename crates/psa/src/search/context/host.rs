//! Whoever keeps a search's state or shares it with other processes. The search only tells it things and asks it.

use psa_model::Number;

use crate::search::state::{Hints, OpenWindow, Subject};

/// Calls come from any thread. By default there is nobody: `()` does nothing and wants nothing.
pub(crate) trait Host: Sync {
    /// The number of other processes that search, or 0.
    fn ranks(&self) -> usize {
        0
    }

    /// Whether the search can go on after this run has ended.
    fn saves(&self) -> bool {
        false
    }

    /// Whether a window's search should return, so that its open subproblems can be read.
    fn wants_pause(&self) -> bool {
        false
    }

    /// Whether the window in hand is no longer wanted of this process.
    fn has_withdrawn_window(&self) -> bool {
        false
    }

    fn sweep_began(&self, _subject: &Subject, _hints: &Hints) {}

    fn sweep_ended(&self) {}

    /// Lets `write` bring the hints up to date, if any are kept.
    fn update_hints(&self, _write: &mut dyn FnMut(&mut Hints)) {}

    /// Takes the open window, or `None` between windows. The points that closed the rest of it have been offered.
    fn update_window(&self, _open: Option<OpenWindow>) {}

    /// Takes each feasible point of the swept model, before that can prune anything.
    fn point_found(&self, _point: &[Number], _is_incumbent: bool) {}

    /// The search has paused, and all that it has told the host is up to date.
    fn paused(&self) {}

    /// The search is busy. This is called about every millisecond.
    fn poll(&self) {}
}

impl Host for () {}
