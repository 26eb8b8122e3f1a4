//! What the caller chooses for a search.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use psa_model::Number;
use psa_simplex::engine::Kernel;

use super::techniques::Techniques;
use super::tuning::Granularity;

/// The part of the [`Settings`](crate::Settings) that concerns the search. Each field is described there.
#[derive(Debug, Clone)]
pub(crate) struct Options {
    pub method: Method,
    pub threads: usize,
    pub time_limit: Option<Duration>,
    pub memory_limit: Option<usize>,
    pub neighbours: usize,
    pub gap: Number,
    pub presolve: bool,
    pub best: usize,
    pub profile: bool,
    pub kernel: Kernel,
    pub granularity: Granularity,
    pub techniques: Techniques,
    pub stop: Option<StopHandle>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            method: Method::Auto,
            threads: 0,
            time_limit: None,
            memory_limit: None,
            neighbours: 1,
            gap: Number::ZERO,
            presolve: true,
            best: 1,
            profile: false,
            kernel: Kernel::best(),
            granularity: Granularity::default(),
            techniques: Techniques::default(),
            stop: None,
        }
    }
}

/// The inspector: the part of the algorithm that looks for a point at a level.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Method {
    /// Chooses for each window of levels, from the estimated work.
    #[default]
    Auto,
    /// The paper's Algorithm 4 as printed, one level at a time, on one thread. Pure integer programs only.
    Paper,
    /// Fix and split on warm LPs. Takes any model.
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
