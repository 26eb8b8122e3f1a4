//! Watching a running solve.

use psa_model::Solution;

use crate::long_runs::Checkpoint;
use crate::report::Report;
use crate::search::context::{Listener, Progress};

/// Is told how a solve goes. Calls come from any of the solver's threads, and hold that thread up.
pub trait Observer: Sync {
    /// Called when a window of levels begins, and about ten times a second while it is inspected.
    fn progress(&self, _progress: &Progress) {}

    /// Called with each solution that is better than all before it.
    fn incumbent(&self, _solution: &Solution) {}

    /// Called at the interval of [`Settings::checkpoint_every`](crate::Settings::checkpoint_every), and once more when
    /// the solve ends or is stopped. Each checkpoint replaces the last.
    fn checkpoint(&self, _checkpoint: &Checkpoint) {}

    /// Called with the report of a search that is stopped at once, for a caller that may never get the real one.
    #[doc(hidden)]
    fn search_begins(&self, _blank: Report) {}
}

/// Observes nothing.
impl Observer for () {}

/// An observer, as the search knows it.
pub(crate) struct Observed<'a>(pub &'a dyn Observer);

impl Listener for Observed<'_> {
    fn progress(&self, progress: &Progress) {
        self.0.progress(progress);
    }

    fn incumbent(&self, solution: &Solution) {
        self.0.incumbent(solution);
    }
}
