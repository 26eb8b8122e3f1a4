//! What the caller chooses.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use psa_model::Number;
use psa_simplex::engine::Kernel;

use crate::{Checkpoint, Reading, StopHandle};

/// The inspector: the part of the algorithm that looks for a point at a level.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Method {
    /// Chooses for each window of levels, from the estimated work.
    #[default]
    Auto,
    /// The paper's Algorithm 4 as printed, one level at a time, on one thread. Pure integer programs only.
    Paper,
    /// Fix and split on shrinking warm tableaus. Takes any model.
    Split,
    /// Meet in the middle over the active variables; best for few rows. Pure integer programs only.
    Join,
}

impl Method {
    /// Every method.
    pub const ALL: &[Method] = &[Method::Auto, Method::Paper, Method::Split, Method::Join];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Method::Auto => "auto",
            Method::Paper => "paper",
            Method::Split => "split",
            Method::Join => "join",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A text that names no [`Method`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a method: expected auto, paper, split or join")]
pub struct UnknownMethod(String);

impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(name: &str) -> Result<Method, UnknownMethod> {
        Method::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| UnknownMethod(name.into()))
    }
}

/// How to solve. The default proves an optimum on all cores, without limits.
#[derive(Debug, Clone)]
#[must_use]
pub struct Settings {
    pub(crate) method: Method,
    pub(crate) reading: Reading,
    pub(crate) threads: usize,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) gap: Number,
    pub(crate) presolve: bool,
    pub(crate) statistics: bool,
    pub(crate) best: usize,
    pub(crate) kernel: Kernel,
    pub(crate) eager_threads: bool,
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
            gap: Number::ZERO,
            presolve: true,
            statistics: true,
            best: 1,
            kernel: Kernel::best(),
            eager_threads: false,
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

    /// Forces a vector kernel, for this workspace's tests.
    #[doc(hidden)]
    pub fn kernel(self, kernel: Kernel) -> Settings {
        Settings { kernel, ..self }
    }

    /// Uses the threads, the ranks and the smallest units even for tiny searches, for this workspace's tests.
    #[doc(hidden)]
    pub fn eager_threads(self) -> Settings {
        Settings { eager_threads: true, ..self }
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

    /// Starts from a feasible point, given as one value for each variable.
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
}
