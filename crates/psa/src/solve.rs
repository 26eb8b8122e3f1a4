//! The entry points.

use psa_model::Model;

use crate::checkpoint::{Contents, End, fingerprint};
use crate::control::Control;
use crate::dispatch::Lead;
use crate::findings::Findings;
use crate::journal::Journal;
use crate::stages::Stage;
use crate::{CheckpointError, Error, Limit, Method, Observer, Outcome, Report, Settings, reading, statistics};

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
    reading::solve(model, settings, observer, &|model, settings, observer| search(model, settings, observer, lead))
}

/// Solves a linear model by its digits.
fn search(model: &Model, settings: &Settings, observer: &dyn Observer, lead: Option<&Lead>) -> Result<Report, Error> {
    check_settings(model, settings)?;
    let control = Control::for_model(settings, model, lead.map_or(0, Lead::ranks));
    let resumed = settings.resume.as_ref().map(|checkpoint| &checkpoint.0);
    let sweep = resumed.and_then(|saved| saved.sweep.as_ref());
    let mut findings = Findings::new(model, &control, observer);
    if control.saves() || resumed.is_some() || lead.is_some() {
        let fingerprint = fingerprint(model);
        resumed.map_or(Ok(()), |saved| saved.check(model, &fingerprint, settings.best))?;
        findings.journal = Some(Journal::new(fingerprint, sweep.cloned()));
    }
    resumed.map_or(Ok(()), |saved| restore(saved, &findings))?;
    if let Some(start) = &settings.start {
        findings.offer(start.clone()).map_err(Error::Start)?;
    }
    let search = || control.require(0).and_then(|()| Stage::new(model, &findings, lead).resume(sweep));
    let (end, given) = match resumed.and_then(|saved| saved.end) {
        Some(end) => (Ok(end), None),
        None => statistics::beside(model, &control, search),
    };
    let end = match end {
        Ok(end) => Ok(end),
        Err(halt) => Err(control.explain(halt)?),
    };
    findings.save(end.ok(), || true);
    let (mut solutions, bound) = findings.finish();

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
    Ok(Report {
        solutions,
        levels,
        active_percent,
        resumed: resumed.is_some(),
        ..Report::new(outcome, control.elapsed())
    })
}

/// Puts a checkpoint's solutions through the exact check again, and takes its bound.
fn restore(saved: &Contents, findings: &Findings) -> Result<(), CheckpointError> {
    for point in &saved.solutions {
        let infeasible = |violation| CheckpointError::Malformed(format!("a solution is not feasible: {violation}"));
        findings.offer(point.clone()).map_err(infeasible)?;
    }
    saved.bound.iter().for_each(|bound| findings.tighten_bound(bound.clone()));
    Ok(())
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
