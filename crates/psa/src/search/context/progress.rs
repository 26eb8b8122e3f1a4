//! What a search tells while it runs.

use std::time::Duration;

use psa_model::{Number, Solution};

use super::options::Method;

/// Is told of progress and of incumbents, from any thread.
pub(crate) trait Listener: Sync {
    fn progress(&self, _progress: &Progress) {}

    fn incumbent(&self, _solution: &Solution) {}
}

impl Listener for () {}

/// Where the sweep stands. Values are in the model's own sense and units.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Wall time since the solve began.
    pub elapsed: Duration,
    /// The inspector at work, or `Auto` for one that only `auto` chooses.
    pub method: Method,
    /// The name of the inspector at work. It is empty before the first window.
    pub inspector: &'static str,
    /// The nodes that branching has made so far.
    pub nodes: u64,
    /// The search is looking for a point that is this good or better.
    pub level: Option<Number>,
    /// No point is better than this.
    pub bound: Option<Number>,
    /// The value of the best point so far.
    pub incumbent: Option<Number>,
    /// How many variables are not fixed in this window.
    pub active_variables: usize,
    /// An estimate of how much of this window is done, from 0 to 1.
    pub window_done: f64,
}
