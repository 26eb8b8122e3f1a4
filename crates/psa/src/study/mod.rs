//! The method made visible: [`ranges`] at a level, a variable's [`projection`], and the [`sweep`] step by step.
//!
//! Everything here is exact, and speaks of the model as given, in its own sense and units. Of the [`Settings`], only
//! the limits and the stop handle count; [`as_solved`] applies their reading. Conditions take part through
//! [`linearize`](crate::linearize).
//!
//! ```
//! use psa_pilp::study::{self, Range, Reach};
//! use psa_pilp::{Model, Settings, Variable};
//!
//! let mut model = Model::new("ukp");
//! let [x1, x2, x3] = ["x1", "x2", "x3"].map(|name| model.add_variable(Variable::integer(name)));
//! model.maximize(9 * x1 + 3 * x2 + 8 * x3)?;
//! model.add_row((10 * x1 + 5 * x2 + 7 * x3).at_most(12))?;
//!
//! // Every solution worth 11 or more has x3 = 1.
//! let ranges = study::ranges(&model, &[x3], &11.into(), Reach::OrBetter, &Settings::new())?;
//! assert_eq!(ranges, [Range::Single(1.into())]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod duals;
mod polygon;
mod range;
mod reaching;
mod steps;

use psa_model::{Model, Number, Var};
use psa_projection::{Halt, Program};

pub use crate::reading::as_solved;
pub use duals::{Duals, duals};
pub use polygon::{Corner, projection};
pub use range::{Reach, ranges};
pub use steps::sweep;

use crate::report::Error;
use crate::search::context::{Control, Reason, work};
pub use crate::search::engines::paper::{Range, Step};
use crate::settings::Settings;

/// Why a study has no answer.
#[derive(Debug, Clone, thiserror::Error)]
pub enum Unfinished {
    /// A limit or the stop handle ended it.
    #[error("stopped early: {}", .0.name())]
    Stopped(Reason),
    /// It could not be carried out.
    #[error(transparent)]
    Failed(#[from] Error),
}

/// The distance between two levels: every solution is worth the objective's constant plus a whole multiple of it.
/// `None` if a continuous variable has a cost.
pub fn objective_step(model: &Model) -> Option<Number> {
    let (program, scale) = Program::new(model);
    program.is_discrete().then(|| (scale.to_model(&Number::ONE) - model.constant()).abs())
}

/// Runs a job on some of a model's variables, within the limits.
pub(crate) fn limited<T>(
    model: &Model,
    variables: &[Var],
    settings: &Settings,
    job: impl FnOnce(&Control) -> Result<T, Halt>,
) -> Result<T, Unfinished> {
    if let Some(stranger) = variables.iter().find(|var| var.index() >= model.variables().len()) {
        return Err(Error::Setting(format!("the model has no variable number {}", stranger.index())).into());
    }
    let control = Control::new(settings.options(), 0);
    let room = control.require(work::bytes_to_relax(model));
    room.and_then(|()| job(&control)).map_err(|halt| {
        control.explain(halt).map_or_else(|fault| Unfinished::Failed(fault.into()), Unfinished::Stopped)
    })
}
