//! Reasons to end a solve early.

use std::fmt;

/// When [`Problem::solve_with`](crate::Problem::solve_with) may end early. By default, never.
///
/// ```
/// use psa_simplex::Limits;
/// use std::time::{Duration, Instant};
///
/// let deadline = Instant::now() + Duration::from_secs(1);
/// let late = || Instant::now() > deadline;
/// let limits = Limits::new().cutoff(41.5).iterations(1_000).stop(&late);
/// ```
#[derive(Clone, Copy, Default)]
#[must_use]
pub struct Limits<'a> {
    pub(crate) cutoff: Option<f64>,
    pub(crate) iterations: Option<u64>,
    pub(crate) stop: Option<&'a (dyn Fn() -> bool + Sync)>,
}

impl<'a> Limits<'a> {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends with [`Outcome::Cutoff`](crate::Outcome::Cutoff) once no point can be as good as `objective`.
    pub fn cutoff(self, objective: f64) -> Self {
        Self { cutoff: Some(objective), ..self }
    }

    /// Ends with [`Outcome::IterationLimit`](crate::Outcome::IterationLimit) if this many are not enough.
    pub fn iterations(self, count: u64) -> Self {
        Self { iterations: Some(count), ..self }
    }

    /// Ends with [`Outcome::Stopped`](crate::Outcome::Stopped) once `stop` returns `true`. It is called before the
    /// first pivot, and then every few hundredths of a second or more often.
    pub fn stop(self, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { stop: Some(stop), ..self }
    }
}

impl fmt::Debug for Limits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("cutoff", &self.cutoff)
            .field("iterations", &self.iterations)
            .finish_non_exhaustive()
    }
}
