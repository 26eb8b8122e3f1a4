//! Reasons: why a model has no point or no best one, and why its optimum is as it is.
//!
//! Each function takes a model with its [`Report`], and speaks of the model as it was read. It solves related models,
//! within the limits of the [`Settings`] and on their threads.
//!
//! ```
//! use psa_pilp::{Model, Settings, Variable, solve, why};
//!
//! let mut model = Model::new("pairs");
//! let [x, y] = ["x", "y"].map(|name| model.add_variable(Variable::binary(name)));
//! model.add_row((x + y).at_most(5).named("room"))?;
//! model.add_row((2 * x + 2 * y).between(3, 3).named("odd"))?;
//!
//! let settings = Settings::new();
//! let conflict = why::infeasible(&model, &solve(&model, &settings)?, &settings)?;
//! assert_eq!((&conflict.rows[..], conflict.needs_integrality), (&[1][..], true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod conflict;
mod inquiry;
mod loosening;
mod otherwise;
mod part;
mod ray;
mod repair;
mod shrink;

pub use conflict::{Conflict, infeasible};
pub use inquiry::Side;
pub use loosening::{Loosening, row};
pub use otherwise::variable;
pub use ray::{Ray, unbounded};
pub use repair::Repair;

#[cfg(doc)]
use crate::{Report, Settings};
