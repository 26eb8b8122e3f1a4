//! Finite bounds for every variable.

mod lineality;
mod proposal;
mod ranges;
mod rays;

use psa_model::{Model, Number};
use psa_projection::Side;

use crate::options::{Options, Run};
use crate::program::WorkingModel;
use crate::reduction::Reduction;
use crate::relaxation::{Halt, Relaxation};
use crate::rules::propagate::propagate;

/// What [`confine`] made of a model.
#[derive(Debug, Clone)]
#[allow(clippy::large_enum_variant, reason = "it is returned once and taken apart")]
pub enum Confined {
    /// No point is feasible and at least as good as the cutoff.
    Infeasible,
    /// Every variable has finite bounds already.
    Unchanged,
    /// A model with finite bounds. It may keep points that are worse than the cutoff.
    Reduced(Reduction),
    /// The relaxation has no best point: the model is unbounded if it has any point at all.
    UnboundedRelaxation,
    /// Only a cutoff would bound the variables. Never the answer with a cutoff or a zero objective.
    NeedsCutoff,
    /// Only with `keep_all`: some direction costs nothing, so any feasible point has endlessly many of equal value.
    Endless,
    /// The stop rule fired.
    Stopped,
    /// The exact simplex failed.
    Refused(psa_simplex::exact::Error),
}

/// Gives every variable finite bounds, and keeps an optimum among the points at least as good as `cutoff`.
///
/// The cutoff is a value of the model's objective, constant included. With `keep_all`, all such points are kept.
pub fn confine(model: &Model, cutoff: Option<&Number>, options: &Options) -> Confined {
    if model.variables().iter().all(|variable| variable.lower.is_some() && variable.upper.is_some()) {
        return Confined::Unchanged;
    }
    match try_confine(model, cutoff, &Run::new(options)) {
        Ok(confined) => confined,
        Err(Halt::Infeasible) => Confined::Infeasible,
        Err(Halt::Stopped) => Confined::Stopped,
        Err(Halt::Refused(error)) => Confined::Refused(error),
    }
}

fn try_confine(model: &Model, cutoff: Option<&Number>, run: &Run) -> Result<Confined, Halt> {
    let mut program = WorkingModel::new(model)?;
    let cutoff_row = cutoff.map(|cutoff| program.add_cutoff(model, cutoff));
    propagate(&mut program, run)?;
    if !ranges::close(&mut program, run)? {
        let objective = program.objective();
        if Relaxation::new(&program.columns, &program.rows, run)?.extreme(&objective, Side::Lower)?.is_none() {
            return Ok(Confined::UnboundedRelaxation);
        }
        let before = program.changes;
        rays::drop_what_rays_leave(&mut program, run)?;
        lineality::remove(&mut program, run)?;
        let endless = program.changes > before;
        if endless && run.keep_all {
            return Ok(Confined::Endless);
        }
        if !endless || !ranges::close(&mut program, run)? {
            return Ok(Confined::NeedsCutoff);
        }
    }
    if let Some(row) = cutoff_row {
        program.take_row(row);
    }
    Ok(Confined::Reduced(program.finish(model)))
}
