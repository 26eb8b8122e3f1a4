//! One run of the search, from the settings to the report.

use psa_model::Model;

use crate::long_runs::dispatch::Lead;
use crate::long_runs::{Checkpoint, LongRun};
use crate::observer::{Observed, Observer};
use crate::report::{Error, Limit, Outcome, Report};
use crate::search::context::{Control, Method, SolutionPool};
use crate::search::stages;
use crate::search::state::End;
use crate::settings::Settings;
use crate::statistics;

/// Solves a linear model by its digits.
pub(crate) fn solve(
    model: &Model,
    settings: &Settings,
    observer: &dyn Observer,
    lead: Option<&Lead>,
) -> Result<Report, Error> {
    check_settings(model, settings)?;
    let has_host = lead.is_some() || settings.checkpoint_every.is_some();
    let (control, listener) = (Control::for_model(settings.options(), model, has_host), Observed(observer));
    let pool = SolutionPool::new(model, &control, &listener);
    let (resumed, save) = (settings.resume.as_deref(), |checkpoint: &Checkpoint| observer.checkpoint(checkpoint));
    let long_run = (has_host || resumed.is_some())
        .then(|| LongRun::new(&pool, resumed, settings.checkpoint_every, &save, lead))
        .transpose()?;
    if let Some(start) = &settings.start {
        pool.offer(start.clone()).map_err(Error::Start)?;
    }
    let search = || long_run.as_ref().map_or_else(|| stages::run(&pool, &(), None, None), LongRun::search);
    let (end, given) = match long_run.as_ref().and_then(LongRun::saved_end) {
        Some(end) => (Ok(end), None),
        None if settings.statistics => statistics::beside(model, &control, search),
        None => (search(), None),
    };
    let end = match end {
        Ok(end) => Ok(end),
        Err(halt) => Err(control.explain(halt)?),
    };
    if let Some(long_run) = &long_run {
        long_run.finish(end.ok());
    }
    let (mut solutions, bound) = pool.take();

    let best = solutions.first().cloned();
    let outcome = match end {
        Ok(End::Complete) => best.map_or(Outcome::Infeasible, Outcome::Optimal),
        Ok(End::Unbounded) => {
            solutions.clear();
            Outcome::Unbounded
        }
        Err(reason) => Outcome::Limit(Limit { reason, incumbent: best, bound }),
    };
    let (levels, active_percent) = match &outcome {
        Outcome::Optimal(optimum) if settings.statistics => {
            statistics::measure(model, given, optimum.objective(), &control)
        }
        _ => (None, None),
    };
    let (nodes, profile, resumed) = (control.tally.nodes(), control.tally.profile(), resumed.is_some());
    Ok(Report { solutions, levels, active_percent, nodes, profile, resumed, ..Report::new(outcome, control.elapsed()) })
}

fn check_settings(model: &Model, settings: &Settings) -> Result<(), Error> {
    if settings.gap.is_negative() {
        return Err(Error::Setting(format!("the gap must not be negative, and is {}", settings.gap)));
    }
    if settings.best == 0 {
        return Err(Error::Setting("the number of best solutions must be at least 1".into()));
    }
    let Some(continuous) = model.variables().iter().find(|variable| !variable.integer) else { return Ok(()) };
    let reason = format!("it needs a pure integer program, and {:?} is continuous", continuous.name);
    match settings.method {
        method @ (Method::Paper | Method::Join) => Err(Error::Method { method, reason }),
        _ if settings.best > 1 => Err(Error::Setting(format!("cannot list the K best solutions: {reason}"))),
        Method::Auto | Method::Split => Ok(()),
    }
}
