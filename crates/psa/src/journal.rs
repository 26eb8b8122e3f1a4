//! The last state of the sweep from which a search could go on. It is kept only for checkpoints and for other ranks.
//!
//! The state may lag behind the findings and never runs ahead of them: a unit leaves it only after the points in the
//! unit, and those that pruned it, have been offered. So any state makes a valid checkpoint with findings read later.

use std::sync::{Arc, Mutex, MutexGuard};

use crate::lock::lock;
use crate::portable::{Notes, Subject, Sweep};

pub(crate) struct Journal {
    pub fingerprint: String,
    sweep: Mutex<Option<Sweep>>,
}

impl Journal {
    pub fn new(fingerprint: String, resumed: Option<Sweep>) -> Journal {
        Journal { fingerprint, sweep: Mutex::new(resumed) }
    }

    pub fn begin(&self, subject: Subject, notes: Notes) {
        *self.sweep() = Some(Sweep { subject: Arc::new(subject), notes, window: None });
    }

    pub fn end(&self) {
        *self.sweep() = None;
    }

    pub fn sweep(&self) -> MutexGuard<'_, Option<Sweep>> {
        lock(&self.sweep)
    }
}
