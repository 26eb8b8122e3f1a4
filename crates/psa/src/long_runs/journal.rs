//! The last state of the sweep from which a search could go on. It is kept for checkpoints and for other ranks.
//!
//! The state may lag behind the solution pool and never runs ahead of it: a subproblem leaves the state only after its
//! points, and those that pruned it, have been offered. So any state makes a valid checkpoint with a pool read later.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use super::checkpoint::Checkpoint;
use super::stored::{self, Contents, Sweep};
use crate::search::context::{Host, SolutionPool, lock};
use crate::search::state::{End, Hints, OpenWindow, Subject};

/// A checkpoint waits this long for the search to pause and bring its subproblems up to date. Longer saves fresher
/// state from a step that is slow to pause, and is later.
const PAUSE_WAIT: Duration = Duration::from_millis(100);

/// Takes each checkpoint.
pub(crate) type Save<'a> = &'a (dyn Fn(&Checkpoint) + Sync);

pub(super) struct Journal<'a> {
    pool: &'a SolutionPool<'a>,
    fingerprint: String,
    sweep: Mutex<Option<Sweep>>,
    /// The time between two checkpoints, if any are wanted.
    interval: Option<Duration>,
    save: Save<'a>,
    /// When the last checkpoint was done with, in nanoseconds from the start.
    last_save: AtomicU64,
    ranks: usize,
}

impl<'a> Journal<'a> {
    pub fn new(
        pool: &'a SolutionPool<'a>,
        fingerprint: String,
        resumed: Option<Sweep>,
        interval: Option<Duration>,
        save: Save<'a>,
        ranks: usize,
    ) -> Journal<'a> {
        Journal { pool, fingerprint, sweep: Mutex::new(resumed), interval, save, last_save: AtomicU64::new(0), ranks }
    }

    pub fn sweep(&self) -> MutexGuard<'_, Option<Sweep>> {
        lock(&self.sweep)
    }

    /// Whether a checkpoint has been due for this long.
    fn is_due(&self, since: Duration) -> bool {
        let last = Duration::from_nanos(self.last_save.load(Relaxed));
        self.interval.is_some_and(|interval| self.pool.control.elapsed().saturating_sub(last + since) > interval)
    }

    fn save_if_due(&self, since: Duration) {
        if self.is_due(since) {
            self.save(None, || self.is_due(since));
        }
    }

    /// Makes a checkpoint if any are wanted, and if `is_due` still says so once no other thread is making one.
    pub fn save(&self, end: Option<End>, is_due: impl FnOnce() -> bool) {
        let sweep = self.sweep();
        if !self.saves() || !is_due() {
            return;
        }
        let (control, (solutions, bound)) = (self.pool.control, self.pool.snapshot());
        (self.save)(&Checkpoint(Contents {
            fingerprint: self.fingerprint.clone(),
            origin: None,
            best: control.options.best,
            solutions,
            bound,
            end: end.map(stored::End::from),
            sweep: sweep.clone().filter(|_| end.is_none()),
        }));
        self.last_save.store(control.elapsed().as_nanos() as u64, Relaxed);
    }
}

impl Host for Journal<'_> {
    fn ranks(&self) -> usize {
        self.ranks
    }

    fn saves(&self) -> bool {
        self.interval.is_some()
    }

    fn wants_pause(&self) -> bool {
        self.is_due(Duration::ZERO)
    }

    fn sweep_began(&self, subject: &Subject, hints: &Hints) {
        let subject = Arc::new(stored::Subject::new(subject));
        *self.sweep() = Some(Sweep { subject, hints: hints.clone(), window: None });
    }

    fn sweep_ended(&self) {
        *self.sweep() = None;
    }

    fn update_hints(&self, write: &mut dyn FnMut(&mut Hints)) {
        if let Some(sweep) = &mut *self.sweep() {
            write(&mut sweep.hints);
        }
    }

    fn update_window(&self, open: Option<OpenWindow>) {
        if let Some(sweep) = &mut *self.sweep() {
            sweep.window = open.map(stored::Window);
        }
    }

    fn paused(&self) {
        self.save_if_due(Duration::ZERO);
    }

    fn poll(&self) {
        self.save_if_due(PAUSE_WAIT);
    }
}
