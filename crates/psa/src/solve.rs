//! The entry points.

use psa_model::Model;

use crate::control::Control;
use crate::findings::Findings;
use crate::stages::{End, Stage};
use crate::{Error, Limit, Method, Observer, Outcome, Report, Settings, statistics};

// Measured bytes for the model, its presolved copy and its normal forms in exact numbers and in floats.
const BYTES_PER_VARIABLE: usize = 700;
const BYTES_PER_ROW: usize = 700;
const BYTES_PER_TERM: usize = 130;

/// Solves a model.
///
/// An infeasible or unbounded model, and a solve that meets a limit, all give a [`Report`].
pub fn solve(model: &Model, settings: &Settings) -> Result<Report, Error> {
    solve_observed(model, settings, &())
}

/// Solves a model, and tells an observer how it goes.
pub fn solve_observed(model: &Model, settings: &Settings, observer: &dyn Observer) -> Result<Report, Error> {
    check_settings(model, settings)?;
    let terms: usize = model.rows().iter().map(|row| row.terms.len()).sum();
    let reserved =
        BYTES_PER_VARIABLE * model.variables().len() + BYTES_PER_ROW * model.rows().len() + BYTES_PER_TERM * terms;
    let control = Control::new(settings, reserved);
    let findings = Findings::new(model, &control, observer);
    if let Some(start) = &settings.start {
        findings.offer(start.clone()).map_err(Error::Start)?;
    }
    let end = control.require(0).and_then(|()| Stage::new(model, &findings).solve());
    let (mut solutions, bound) = findings.finish();

    let best = solutions.first().cloned();
    let outcome = match end {
        Ok(End::Complete) => best.map_or(Outcome::Infeasible, Outcome::Optimal),
        Ok(End::Unbounded) => {
            solutions.clear();
            Outcome::Unbounded
        }
        Err(halt) => Outcome::Limit(Limit { reason: control.explain(halt)?, incumbent: best, bound }),
    };
    let (levels, active_percent) = match &outcome {
        Outcome::Optimal(optimum) if settings.statistics => statistics::measure(model, optimum.objective(), &control),
        _ => (None, None),
    };
    Ok(Report { outcome, solutions, exact: true, levels, active_percent, elapsed: control.elapsed() })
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
