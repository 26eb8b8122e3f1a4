//! Exact, reversible presolve for integer linear programs.
//!
//! This crate is a part of `psa-pilp` and is public only for its sake: its interface may change in any release.
//!
//! [`presolve`] maps a model to a smaller or tighter one, and [`confine`] to one in which every variable has finite
//! bounds. Each returns a [`Reduction`], which holds the new model and its [`Postsolve`]. All of it is exact arithmetic.
//!
//! ```
//! use psa_model::{Model, Variable};
//! use psa_presolve::{Options, Presolved, presolve};
//!
//! // An even sum cannot be odd, however far the variables range.
//! let mut model = Model::new("parity");
//! let [x, y] = ["x", "y"].map(|name| model.add_variable(Variable::integer(name).free()));
//! model.add_row((6 * x - 10 * y).between(9, 9))?;
//! assert!(matches!(presolve(&model, &Options::default()), Presolved::Infeasible));
//! # Ok::<(), psa_model::ModelError>(())
//! ```

mod confine;
mod lattice;
mod options;
mod postsolve;
mod probing;
mod program;
mod reduction;
mod relaxation;
mod rules;
mod symmetry;
#[cfg(test)]
mod tests;

use psa_model::Model;

pub use confine::{Confined, confine};
pub use lattice::reduced_coordinates;
pub use options::Options;
pub use postsolve::Postsolve;
pub use reduction::Reduction;

use options::Run;
use program::{Infeasible, WorkingModel};

/// What [`presolve`] made of a model.
#[derive(Debug, Clone)]
#[allow(clippy::large_enum_variant, reason = "it is returned once and taken apart")]
pub enum Presolved {
    /// The model has no feasible point.
    Infeasible,
    /// No rule applied.
    Unchanged,
    /// A smaller or tighter model. It is unbounded exactly if the original is.
    Reduced(Reduction),
}

/// Reduces a model. When stopped, it returns what it has so far.
pub fn presolve(model: &Model, options: &Options) -> Presolved {
    let reduced = WorkingModel::new(model).and_then(|mut program| {
        let run = &Run::new(options);
        // These two look for structure that the other rules may blur.
        if options.networks && !options.keep_all {
            rules::networks::mark_flows(&mut program, run)?;
        }
        if options.symmetry && !options.keep_all && (options.is_eager || symmetry::is_worth_a_look(&program)) {
            symmetry::break_symmetry(&mut program, run)?;
        }
        rules::reduce(&mut program, run)?;
        Ok(program)
    });
    match reduced {
        Err(Infeasible) => Presolved::Infeasible,
        Ok(program) if program.changes == 0 => Presolved::Unchanged,
        Ok(program) => Presolved::Reduced(program.finish(model)),
    }
}
