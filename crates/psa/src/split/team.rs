//! The units of a split, and how threads share them.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};

use crate::lock::lock;
use crate::portable;

/// The bounds of one variable.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub variable: u32,
    pub lower: f64,
    pub upper: f64,
}

/// A subtree, stated as bounds on the window's integer variables, so that it means the same to any thread.
pub(super) type Unit = portable::Unit<Bounds>;

pub(super) struct Team {
    shared: Mutex<Shared>,
    changed: Condvar,
    /// How many threads wait with no unit to take.
    hungry: AtomicUsize,
    /// Once set, every thread returns its open subtrees and leaves.
    over: AtomicBool,
    budget: f64,
    /// Whether this is a window's own search, which reports its progress and pauses when asked.
    pub main: bool,
}

struct Shared {
    units: Vec<Unit>,
    busy: usize,
    waiting: usize,
    spent: f64,
    done: f64,
}

impl Team {
    pub fn new(units: Vec<Unit>, budget: f64, main: bool) -> Team {
        let done = 1.0 - units.iter().map(|unit| unit.weight).sum::<f64>();
        let shared = Mutex::new(Shared { units, busy: 0, waiting: 0, spent: 0.0, done });
        Team {
            shared,
            changed: Condvar::new(),
            hungry: AtomicUsize::new(0),
            over: AtomicBool::new(false),
            budget,
            main,
        }
    }

    /// The next unit, after waiting for one if others are still busy. Call [`release`](Self::release) when it is done.
    pub fn take(&self) -> Option<Unit> {
        let mut shared = lock(&self.shared);
        while !self.is_over() {
            if let Some(unit) = shared.units.pop() {
                shared.busy += 1;
                self.note_hunger(&shared);
                return Some(unit);
            }
            if shared.busy == 0 {
                break;
            }
            shared.waiting += 1;
            self.note_hunger(&shared);
            shared = self.changed.wait(shared).unwrap_or_else(PoisonError::into_inner);
            shared.waiting -= 1;
        }
        None
    }

    fn note_hunger(&self, shared: &Shared) {
        self.hungry.store(shared.waiting.saturating_sub(shared.units.len()), Relaxed);
    }

    pub fn release(&self) {
        let mut shared = lock(&self.shared);
        shared.busy -= 1;
        if shared.busy == 0 {
            self.changed.notify_all();
        }
    }

    pub fn give(&self, units: impl IntoIterator<Item = Unit>) {
        let mut shared = lock(&self.shared);
        shared.units.extend(units);
        self.note_hunger(&shared);
        self.changed.notify_all();
    }

    pub fn is_hungry(&self) -> bool {
        self.hungry.load(Relaxed) > 0
    }

    /// Counts work and the weight of what it closed. Returns how much of the window is done, if that is to be reported.
    pub fn spend(&self, work: f64, closed: f64) -> Option<f64> {
        let mut shared = lock(&self.shared);
        shared.spent += work;
        shared.done += closed;
        let (spent, done) = (shared.spent, shared.done);
        drop(shared);
        if spent > self.budget {
            self.end();
        }
        self.main.then_some(done)
    }

    pub fn end(&self) {
        let _held = lock(&self.shared);
        self.over.store(true, Relaxed);
        self.changed.notify_all();
    }

    pub fn is_over(&self) -> bool {
        self.over.load(Relaxed)
    }

    /// The units that remain, and the work that was done.
    pub fn finish(self) -> (Vec<Unit>, f64) {
        let shared = self.shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        (shared.units, shared.spent)
    }
}
