//! What the caller allows, and the work limits of the stages.

use std::cell::Cell;

/// Units of work (about one coefficient each) between two polls: reaction time against the cost of the stop rule.
pub(crate) const POLL_INTERVAL: usize = 1024;

/// What [`presolve`](crate::presolve) and [`confine`](crate::confine) may do.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Makes postsolve a bijection between feasible points: no solution is dropped for being dominated or alike.
    pub keep_all: bool,
    /// Whether to break symmetry, and to mark the flows of networks as integer.
    pub symmetry: bool,
    /// See `symmetry`.
    pub networks: bool,
    /// Whether to look for symmetry even in a model that is small or dense.
    pub is_eager: bool,
    /// How many of the integers an earlier reduction has made of continuous variables.
    pub implied: usize,
    /// Polled in every loop. The work ends soon after it first returns true.
    pub stop: &'a dyn Fn() -> bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Options { keep_all: false, symmetry: true, networks: true, is_eager: false, implied: 0, stop: &|| false }
    }
}

/// The options of one run, and whether it has been told to stop.
pub(crate) struct Run<'a> {
    pub keep_all: bool,
    pub implied: usize,
    stop: &'a dyn Fn() -> bool,
    stopped: Cell<bool>,
    unpolled: Cell<usize>,
}

impl<'a> Run<'a> {
    pub fn new(options: &Options<'a>) -> Self {
        Run {
            keep_all: options.keep_all,
            implied: options.implied,
            stop: options.stop,
            stopped: Cell::new(false),
            unpolled: Cell::new(0),
        }
    }

    /// Whether the stop rule has fired at some poll.
    pub fn stopped(&self) -> bool {
        self.stopped.get()
    }

    /// Asks the stop rule now.
    pub fn poll(&self) -> bool {
        self.stopped.set(self.stopped() || (self.stop)());
        self.stopped()
    }

    /// Notes work about to be done, and says whether to go on.
    #[inline]
    pub fn proceed(&self, work: usize) -> bool {
        self.unpolled.set(self.unpolled.get().saturating_add(work));
        if self.unpolled.get() >= POLL_INTERVAL {
            self.unpolled.set(0);
            self.poll();
        }
        !self.stopped()
    }

    /// A deterministic work limit for one stage.
    pub fn work_limit(&self, work: usize) -> WorkLimit<'_> {
        WorkLimit { run: self, left: work }
    }
}

/// The work that a stage has left.
pub(crate) struct WorkLimit<'a> {
    run: &'a Run<'a>,
    left: usize,
}

impl WorkLimit<'_> {
    /// Pays for work, and says whether to go on.
    #[inline]
    pub fn spend(&mut self, work: usize) -> bool {
        self.left = self.left.saturating_sub(work);
        self.left > 0 && self.run.proceed(work)
    }

    /// Runs an optional step on at most half of the work that is left.
    pub fn with_half<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.left / 2;
        self.left -= kept;
        let result = step(self);
        self.left += kept;
        result
    }

    /// Raises the limit of a stage that is getting results.
    pub fn grant(&mut self, work: usize) {
        self.left += work;
    }
}
