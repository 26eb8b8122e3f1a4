//! The entry points.

use psa_model::Model;

use crate::long_runs::dispatch::Lead;
use crate::observer::Observer;
use crate::report::{Error, Report};
use crate::settings::Settings;
use crate::{differ, reading, run};

/// Solves a model.
///
/// An infeasible or unbounded model, and a solve that meets a limit, all give a [`Report`].
pub fn solve(model: &Model, settings: &Settings) -> Result<Report, Error> {
    solve_observed(model, settings, &())
}

/// Solves a model, and tells an observer how it goes.
pub fn solve_observed(model: &Model, settings: &Settings, observer: &dyn Observer) -> Result<Report, Error> {
    solve_with(model, settings, observer, None)
}

pub(crate) fn solve_with(
    model: &Model,
    settings: &Settings,
    observer: &dyn Observer,
    lead: Option<&Lead>,
) -> Result<Report, Error> {
    let search: reading::Search = &|model, settings, observer| run::solve(model, settings, observer, lead);
    let solve: reading::Search = &|model, settings, observer| reading::solve(model, settings, observer, search);
    match settings.differ {
        0 => Err(Error::Setting("solutions must differ in at least 1 variable".into())),
        2.. if settings.best > 1 => differ::solve(model, settings, observer, solve),
        _ => solve(model, settings, observer),
    }
}
