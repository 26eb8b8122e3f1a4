//! What goes on beside a solve: progress for Python, checkpoints, and the limits that the search itself has not.

use std::sync::{Mutex, OnceLock};

use psa_cli::CheckpointFile;
use psa_pilp::{Checkpoint, Number, Observer, Progress, StopHandle};

#[derive(Default)]
pub struct Watch {
    pub stop: StopHandle,
    pub checkpoint: Option<CheckpointFile>,
    pub absolute_gap: Option<Number>,
    pub node_limit: Option<u64>,
    /// Left by the solver's threads for the thread that may call Python.
    latest: Mutex<Option<Progress>>,
    reason: OnceLock<&'static str>,
}

impl Watch {
    /// The progress since the last call.
    pub fn take_latest(&self) -> Option<Progress> {
        self.latest.lock().ok()?.take()
    }

    /// The limit for which this has stopped the solve.
    pub fn reason(&self) -> Option<&'static str> {
        self.reason.get().copied()
    }

    fn passed_limit(&self, progress: &Progress) -> Option<&'static str> {
        if let (Some(gap), Some(incumbent), Some(bound)) = (&self.absolute_gap, &progress.incumbent, &progress.bound)
            && gap.is_positive()
            && (bound - incumbent).abs() <= *gap
        {
            return Some("gap");
        }
        self.node_limit.filter(|&limit| progress.nodes >= limit.max(1)).map(|_| "nodes")
    }
}

impl Observer for Watch {
    fn progress(&self, progress: &Progress) {
        if let Some(reason) = self.passed_limit(progress) {
            self.reason.get_or_init(|| reason);
            self.stop.stop();
        }
        if let Ok(mut latest) = self.latest.lock() {
            *latest = Some(progress.clone());
        }
    }

    fn checkpoint(&self, checkpoint: &Checkpoint) {
        if let Some(file) = &self.checkpoint {
            file.save(checkpoint);
        }
    }
}
