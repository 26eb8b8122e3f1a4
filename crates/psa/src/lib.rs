//! An exact solver for integer linear programs by the Projective Splitting Algorithm.

mod control;
mod findings;
mod join;
mod observer;
mod paper;
mod report;
mod settings;
mod solve;
mod split;
mod stages;
mod statistics;
mod sweep;
mod work;

pub use observer::{Observer, Progress, StopHandle};
pub use psa_model::{
    Expression, Model, ModelError, Number, ParseNumberError, Row, Sense, Solution, Var, Variable, Violation,
};
pub use report::{Error, Limit, Outcome, Reason, Report};
pub use settings::{Method, Settings, UnknownMethod};

pub use solve::{solve, solve_observed};
