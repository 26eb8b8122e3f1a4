#![doc = include_str!("../README.md")]

mod basis;
mod bounds;
#[doc(hidden)]
pub mod engine;
mod error;
#[cfg(feature = "exact")]
pub mod exact;
mod expression;
mod index;
mod limits;
mod outcome;
mod problem;

pub use basis::{Basis, Status};
pub use bounds::Bounds;
pub use error::Error;
pub use expression::Expression;
pub use index::{Quantity, Row, Variable};
pub use limits::Limits;
/// The release of nalgebra whose matrices [`Problem::from_matrix`] takes.
pub use nalgebra;
pub use outcome::{Farkas, Outcome, Ray, Solution};
pub use problem::{Problem, Sense};

/// The most entries, rows times variables, that a tableau may have: 2^27, which take 1 GiB. A larger problem
/// goes to the sparse simplex.
pub const MAX_TABLEAU_ENTRIES: usize = engine::MAX_CELLS;
