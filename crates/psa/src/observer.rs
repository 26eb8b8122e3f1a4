//! Watching and stopping a running solve.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use psa_model::{Number, Solution};

use crate::{Checkpoint, Method};

/// Is told how a solve goes. Calls come from any of the solver's threads, and hold that thread up.
pub trait Observer: Sync {
    /// Called when a window of levels begins, and about ten times a second while it is inspected.
    fn progress(&self, _progress: &Progress) {}

    /// Called with each solution that is better than all before it.
    fn incumbent(&self, _solution: &Solution) {}

    /// Called at the interval of [`Settings::checkpoint_every`](crate::Settings::checkpoint_every), and once more when
    /// the solve ends or is stopped. Each checkpoint replaces the last.
    fn checkpoint(&self, _checkpoint: &Checkpoint) {}
}

/// Observes nothing.
impl Observer for () {}

/// Where the sweep stands. Values are in the model's own sense and units.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Wall time since the solve began.
    pub elapsed: Duration,
    /// The inspector at work.
    pub method: Method,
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

/// Stops a solve from another thread or a signal handler. Clones share one flag, which stays set.
#[derive(Debug, Clone, Default)]
pub struct StopHandle(Arc<AtomicBool>);

impl StopHandle {
    /// A handle that has not been stopped.
    pub fn new() -> StopHandle {
        StopHandle::default()
    }

    /// Asks every solve that holds this handle to return its incumbent and bound.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`stop`](StopHandle::stop) has been called.
    pub fn is_stopped(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
