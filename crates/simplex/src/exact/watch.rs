//! Polls the caller's stop rule at a steady rate of work.

use std::cell::Cell;

/// Work between two polls, in products of machine words. Less reacts sooner and calls the rule more often.
const WORK_PER_POLL: usize = 1 << 16;

/// The work of one operation on rationals of ordinary size, with its allocation.
const WORK_PER_STEP: usize = 32;

/// The caller asked to stop.
#[derive(Debug)]
pub(super) struct Stopped;

/// The result of work that the caller may cut short.
pub(super) type Stoppable<T> = Result<T, Stopped>;

/// A stop rule and the work done since it was last asked.
pub(super) struct Watch<'a> {
    stop: &'a dyn Fn() -> bool,
    work: Cell<usize>,
}

impl<'a> Watch<'a> {
    pub fn new(stop: &'a dyn Fn() -> bool) -> Self {
        Self { stop, work: Cell::new(0) }
    }

    /// The rule itself, for code that keeps its own pace.
    pub fn rule(&self) -> &'a dyn Fn() -> bool {
        self.stop
    }

    /// Counts one ordinary operation on rationals.
    #[inline]
    pub fn step(&self) -> Stoppable<()> {
        self.spend(WORK_PER_STEP)
    }

    /// Asks the rule now.
    pub fn poll(&self) -> Stoppable<()> {
        self.work.set(0);
        if (self.stop)() { Err(Stopped) } else { Ok(()) }
    }

    /// Counts about `work` word products, and asks the rule when enough have gathered.
    #[inline]
    pub fn spend(&self, work: usize) -> Stoppable<()> {
        self.work.set(self.work.get().saturating_add(work));
        if self.work.get() < WORK_PER_POLL { Ok(()) } else { self.poll() }
    }
}
