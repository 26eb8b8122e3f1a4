//! What a solve returns.

use std::time::Duration;

use psa_meant::NeedsBound;
use psa_model::{Model, Number, Solution, Violation};

use crate::long_runs::CheckpointError;
use crate::search::context::{Fault, Method, Profile, Reason};

/// The result of a solve, with its measurements.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub outcome: Outcome,
    /// The best distinct solutions, best first: as many as [`Settings::best`](crate::Settings::best) asks for, if there
    /// are that many. After a limit, the best that were found.
    pub solutions: Vec<Solution>,
    /// Whether the answer is proven in exact arithmetic. It always is.
    pub exact: bool,
    /// The paper's *levels*: how many there are from the LP bound to the optimum, both included. Like
    /// `active_percent`, it speaks of the model as given, and is `None` where it has no meaning or would cost more
    /// than the solve.
    pub levels: Option<Number>,
    /// The paper's *AV*: the percentage of variables with more than one value in their range at the optimal level.
    pub active_percent: Option<f64>,
    /// The nodes that branching made in this run: 0 if there was none. The searches of heuristics do not count.
    pub nodes: u64,
    /// Where the time went, if [`Settings::profile`](crate::Settings::profile) asked for that.
    pub profile: Option<Profile>,
    /// Wall time of the whole solve.
    pub elapsed: Duration,
    /// Whether it went on from a checkpoint. The time before that is not in `elapsed`.
    pub resumed: bool,
    /// A sentence for each way in which the model was read other than by its digits; see
    /// [`Settings::reading`](crate::Settings::reading).
    pub notes: Vec<String>,
    /// The model that the answer is exact for, if that is not the model as given. It has the same variables and rows.
    pub model_as_read: Option<Model>,
}

impl Report {
    pub(crate) fn new(outcome: Outcome, elapsed: Duration) -> Report {
        Report {
            outcome,
            solutions: Vec::new(),
            exact: true,
            levels: None,
            active_percent: None,
            nodes: 0,
            profile: None,
            elapsed,
            resumed: false,
            notes: Vec::new(),
            model_as_read: None,
        }
    }
}

/// The answer to a model. Infeasible and unbounded are answers, not errors.
#[derive(Debug, Clone)]
pub enum Outcome {
    /// No feasible point is better than this one.
    Optimal(Solution),
    /// There is no feasible point.
    Infeasible,
    /// There are feasible points as good as one likes.
    Unbounded,
    /// The solve was stopped first.
    Limit(Limit),
}

impl Outcome {
    /// The optimum, or the incumbent of a stopped solve.
    pub fn solution(&self) -> Option<&Solution> {
        match self {
            Outcome::Optimal(solution) => Some(solution),
            Outcome::Limit(limit) => limit.incumbent.as_ref(),
            Outcome::Infeasible | Outcome::Unbounded => None,
        }
    }

    /// A value that no feasible point beats.
    pub fn bound(&self) -> Option<&Number> {
        match self {
            Outcome::Optimal(solution) => Some(solution.objective()),
            Outcome::Limit(limit) => limit.bound.as_ref(),
            Outcome::Infeasible | Outcome::Unbounded => None,
        }
    }

    /// `optimal`, `infeasible`, `unbounded` or `limit`.
    pub fn status(&self) -> &'static str {
        match self {
            Outcome::Optimal(_) => "optimal",
            Outcome::Infeasible => "infeasible",
            Outcome::Unbounded => "unbounded",
            Outcome::Limit(_) => "limit",
        }
    }
}

/// What was known when a solve was stopped.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Limit {
    /// What stopped it.
    pub reason: Reason,
    /// The best point found.
    pub incumbent: Option<Solution>,
    /// A value that no feasible point beats.
    pub bound: Option<Number>,
}

/// Why a solve could not be carried out.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The chosen method cannot take this model.
    #[error("the {method} method cannot take this model: {reason}")]
    #[non_exhaustive]
    Method {
        /// The method that was asked for.
        method: Method,
        /// What it cannot take.
        reason: String,
    },
    /// A setting is out of range, or does not suit the model.
    #[error("{0}")]
    Setting(String),
    /// The starting point is not feasible.
    #[error("the starting point is not feasible: {0}")]
    Start(Violation),
    /// The checkpoint does not suit this solve.
    #[error("cannot resume from the checkpoint: {0}")]
    Checkpoint(#[from] CheckpointError),
    /// A semi-continuous variable or a condition needs a bound that is neither given nor implied.
    #[error(transparent)]
    NeedsBound(NeedsBound),
    /// No call returns this: a model of any size is taken, within the memory limit.
    #[error("{0}")]
    TooLarge(String),
    /// A fault in the solver or its surroundings, not in the call.
    #[error("internal error: {0}")]
    Internal(String),
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        match fault {
            Fault::Setting(cause) => Error::Setting(cause),
            Fault::TooLarge(cause) => Error::TooLarge(cause),
            Fault::Internal(cause) => Error::Internal(cause),
        }
    }
}
