//! Integer linear programs in exact numbers, and the exact check of a solution.
//!
//! A [`Model`] is the problem
//!
//! ```text
//! minimise or maximise   c·x + h
//! subject to             lower_i <= a_i·x <= upper_i    for each row i
//!                        l_j <= x_j <= u_j              for each variable j, some or all of them integer
//! ```
//!
//! Every coefficient is a rational [`Number`] of any size, and any bound may be absent. A model may also have
//! semi-continuous variables, and [`Condition`]s such as special ordered sets and indicators.
//!
//! ```
//! use psa_model::{Model, Number, Variable};
//!
//! let mut model = Model::new("ukp");
//! let [x1, x2, x3] = ["x1", "x2", "x3"].map(|name| model.add_variable(Variable::integer(name)));
//! model.maximize(9 * x1 + 3 * x2 + 8 * x3)?;
//! model.add_row((10 * x1 + 5 * x2 + 7 * x3).at_most(12).named("weight"))?;
//!
//! let solution = model.check([0, 1, 1].map(Number::from).to_vec()).expect("it fits");
//! assert_eq!(*solution.objective(), 11);
//! # Ok::<(), psa_model::ModelError>(())
//! ```

mod check;
mod condition;
mod expression;
mod model;
mod number;
mod row;
mod variable;

pub use check::{Solution, Violation};
pub use condition::{Condition, Logic};
pub use expression::Expression;
pub use model::{Model, ModelError, Sense};
pub use number::{Number, ParseNumberError, Spelling};
pub use row::Row;
pub use variable::{Var, Variable};
