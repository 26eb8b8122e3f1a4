//! Linear programs solved in rational arithmetic, with a checked certificate for every answer.
//!
//! The floating-point simplex proposes a basis. Its values and prices are then worked out exactly, and where they show
//! it to be wrong, however slightly, the basis is refined and an exact simplex pivots on. No tolerance decides
//! anything, and numbers may be of any size.
//!
//! ```
//! use psa_simplex::exact::{self, Outcome, Program, Rational};
//!
//! // Maximise x + y subject to 3x + y <= 2 and x + 4y <= 2, with x and y non-negative.
//! let mut program = Program::maximize();
//! let x = program.add_variable(1.into(), Some(0.into()), None);
//! let y = program.add_variable(1.into(), Some(0.into()), None);
//! program.add_row([(x, 3.into()), (y, 1.into())], None, Some(2.into()))?;
//! program.add_row([(x, 1.into()), (y, 4.into())], None, Some(2.into()))?;
//!
//! let Outcome::Optimal(first) = exact::solve(&program, None, &|| false)? else { unreachable!() };
//! assert_eq!(first.objective.to_string(), "10/11");
//!
//! // Branch on x <= 0, from the last basis.
//! program.set_bounds(x, Some(0.into()), Some(0.into()))?;
//! let Outcome::Optimal(second) = exact::solve(&program, Some(&first.basis), &|| false)? else { unreachable!() };
//! assert_eq!(second.values[y], Rational::ONE / Rational::from(2));
//! # Ok::<(), exact::Error>(())
//! ```

mod certificate;
mod error;
mod float;
mod form;
mod linear;
mod number;
mod outcome;
mod pivot;
mod program;
mod solve;
mod vertex;
mod watch;

pub use dashu_ratio::RBig as Rational;

pub use self::error::Error;
pub use self::outcome::{Estimate, Infeasibility, Optimum, Outcome};
pub use self::program::Program;
pub use self::solve::solve;
use crate::{Basis, Status};
