//! An exact solver for integer linear programs by the Projective Splitting Algorithm.
//!
//! It solves
//!
//! ```text
//! minimise or maximise   c·x + h
//! subject to             lower_i <= a_i·x <= upper_i    for each row i
//!                        l_j <= x_j <= u_j              for each variable j, some or all of them integer
//! ```
//!
//! in rational numbers of any size, and is built for few rows and many variables. It projects the objective onto each
//! variable, sweeps the objective's levels downward, fixes what each level forces, and searches the rest. Floating
//! point only proposes: every prune is proven, and every solution is checked exactly.
//!
//! ```
//! use std::time::Duration;
//! use psa_pilp::{Model, Outcome, Settings, Variable, solve};
//!
//! let mut model = Model::new("ukp");
//! let [x1, x2, x3] = ["x1", "x2", "x3"].map(|name| model.add_variable(Variable::integer(name)));
//! model.maximize(9 * x1 + 3 * x2 + 8 * x3)?;
//! model.add_row((10 * x1 + 5 * x2 + 7 * x3).at_most(12))?;
//!
//! let report = solve(&model, &Settings::new().time_limit(Duration::from_secs(60)))?;
//! let Outcome::Optimal(best) = report.outcome else { panic!("{}", report.outcome.status()) };
//! assert_eq!(*best.objective(), 11);
//! assert_eq!(best[x2], 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Settings`] has the limits, a starting point and a [`StopHandle`]; [`solve_observed`] takes an [`Observer`], which
//! can keep a [`Checkpoint`]. Every number is its digits, unless [`Settings::reading`] asks for the model as meant.
//! [`why`] gives reasons for an answer, and [`certificate`] a proof of it.
//! The `psa-formats` crate reads a [`Model`] from MPS, LP and knapsack files.

pub mod certificate;
#[doc(hidden)]
pub mod cluster;
mod differ;
mod long_runs;
mod observer;
mod reading;
mod report;
mod run;
mod search;
mod settings;
mod solve;
mod statistics;
pub mod study;
pub mod why;

pub use long_runs::{Checkpoint, CheckpointError};
pub use observer::Observer;
pub use psa_meant::{Meant, NeedsBound, Reading, read_as};
pub use psa_model::{
    Condition, Expression, Logic, Model, ModelError, Number, ParseNumberError, Row, Sense, Solution, Var, Variable,
    Violation,
};
pub use reading::{UnusableGuess, complete_guess, linearize};
pub use report::{Error, Limit, Outcome, Report};
#[doc(hidden)]
pub use search::context::{Granularity, Technique, Techniques};
pub use search::context::{Method, Profile, Progress, Reason, StopHandle, UnknownMethod};
pub use settings::Settings;
pub use solve::{solve, solve_observed};
