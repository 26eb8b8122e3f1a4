//! What the caller chooses.

use std::sync::Arc;
use std::time::Duration;

use psa_meant::Reading;
use psa_model::Number;
use psa_simplex::engine::Kernel;

use crate::long_runs::Checkpoint;
use crate::search::context::{Granularity, Method, Options, StopHandle, Techniques};

/// How to solve. The default proves an optimum on all cores, without limits.
#[derive(Debug, Clone)]
#[must_use]
pub struct Settings {
    pub(crate) method: Method,
    pub(crate) reading: Reading,
    pub(crate) threads: usize,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) neighbours: usize,
    pub(crate) differ: usize,
    pub(crate) gap: Number,
    pub(crate) presolve: bool,
    pub(crate) statistics: bool,
    pub(crate) best: usize,
    pub(crate) kernel: Kernel,
    pub(crate) granularity: Granularity,
    pub(crate) techniques: Techniques,
    pub(crate) profile: bool,
    pub(crate) start: Option<Vec<Number>>,
    pub(crate) stop: Option<StopHandle>,
    pub(crate) checkpoint_every: Option<Duration>,
    pub(crate) resume: Option<Arc<Checkpoint>>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            method: Method::Auto,
            reading: Reading::literal(),
            threads: 0,
            time_limit: None,
            memory_limit: None,
            neighbours: 1,
            differ: 1,
            gap: Number::ZERO,
            presolve: true,
            statistics: true,
            best: 1,
            kernel: Kernel::best(),
            granularity: Granularity::default(),
            techniques: Techniques::default(),
            profile: false,
            start: None,
            stop: None,
            checkpoint_every: None,
            resume: None,
        }
    }
}

impl Settings {
    /// The default settings.
    pub fn new() -> Settings {
        Settings::default()
    }

    /// Chooses the inspector.
    pub fn method(self, method: Method) -> Settings {
        Settings { method, ..self }
    }

    /// Chooses how the model's numbers are read. The default is [`Reading::literal`]; the `psa` command and Python
    /// use [`Reading::meant`]. [`Report::notes`](crate::Report::notes) says what that changed.
    pub fn reading(self, reading: Reading) -> Settings {
        Settings { reading, ..self }
    }

    /// Uses at most this many threads; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Settings {
        Settings { threads, ..self }
    }

    /// Stops after this much wall time.
    pub fn time_limit(self, limit: Duration) -> Settings {
        Settings { time_limit: Some(limit), ..self }
    }

    /// Keeps the model and the search within this many bytes. The search trades time for memory first, and stops
    /// only when it cannot.
    pub fn memory_limit(self, bytes: usize) -> Settings {
        Settings { memory_limit: Some(bytes), ..self }
    }

    /// Stops once `|bound - objective| <= gap * |objective|`.
    pub fn gap(self, gap: impl Into<Number>) -> Settings {
        Settings { gap: gap.into(), ..self }
    }

    /// Asks for this many of the best distinct solutions of a pure integer program, in
    /// [`Report::solutions`](crate::Report::solutions). The default is 1.
    pub fn best(self, count: usize) -> Settings {
        Settings { best: count, ..self }
    }

    /// Makes each of the [`best`](Self::best) solutions the best that differs from every earlier one in at least this
    /// many variables. The default is 1. With more, each solution takes a search of its own, and there are no checkpoints.
    pub fn differ(self, variables: usize) -> Settings {
        Settings { differ: variables, ..self }
    }

    /// Says that so many processes, this one among them, search within one cgroup.
    #[doc(hidden)]
    pub fn neighbours(self, processes: usize) -> Settings {
        Settings { neighbours: processes, ..self }
    }

    /// Forces a vector kernel, for this workspace's tests.
    #[doc(hidden)]
    pub fn kernel(self, kernel: Kernel) -> Settings {
        Settings { kernel, ..self }
    }

    /// Divides work more or less finely than is best for speed.
    #[doc(hidden)]
    pub fn granularity(self, granularity: Granularity) -> Settings {
        Settings { granularity, ..self }
    }

    /// Switches techniques off, for this workspace's tests and measurements.
    #[doc(hidden)]
    pub fn techniques(self, techniques: Techniques) -> Settings {
        Settings { techniques, ..self }
    }

    /// Whether to measure where the time goes and what is pruned, for [`Report::profile`](crate::Report::profile).
    /// Off by default.
    pub fn profile(self, profile: bool) -> Settings {
        Settings { profile, ..self }
    }

    /// Turns presolve on or off. [`Method::Paper`] never uses it.
    pub fn presolve(self, presolve: bool) -> Settings {
        Settings { presolve, ..self }
    }

    /// Whether to work out [`Report::levels`](crate::Report::levels) and
    /// [`Report::active_percent`](crate::Report::active_percent) after the solve. On by default.
    pub fn statistics(self, statistics: bool) -> Settings {
        Settings { statistics, ..self }
    }

    /// Starts from a feasible point, given as one value for each variable. [`complete_guess`](crate::complete_guess)
    /// makes one of a partial or an infeasible guess.
    pub fn start(self, values: impl IntoIterator<Item = impl Into<Number>>) -> Settings {
        Settings { start: Some(values.into_iter().map(Into::into).collect()), ..self }
    }

    /// Gives the [`Observer`](crate::Observer) a [`Checkpoint`] this often, and at the end.
    pub fn checkpoint_every(self, interval: Duration) -> Settings {
        Settings { checkpoint_every: Some(interval), ..self }
    }

    /// Goes on from a checkpoint. The model and the number of [`best`](Self::best) solutions must be the same as when
    /// it was taken; every other setting may differ.
    pub fn resume(self, checkpoint: Checkpoint) -> Settings {
        Settings { resume: Some(Arc::new(checkpoint)), ..self }
    }

    /// Stops when the handle says so.
    pub fn stop_handle(self, handle: &StopHandle) -> Settings {
        Settings { stop: Some(handle.clone()), ..self }
    }

    /// What the search is told of them.
    pub(crate) fn options(&self) -> Options {
        Options {
            method: self.method,
            threads: self.threads,
            time_limit: self.time_limit,
            memory_limit: self.memory_limit,
            neighbours: self.neighbours,
            gap: self.gap.clone(),
            presolve: self.presolve,
            best: self.best,
            profile: self.profile,
            kernel: self.kernel,
            granularity: self.granularity,
            techniques: self.techniques,
            stop: self.stop.clone(),
        }
    }
}
