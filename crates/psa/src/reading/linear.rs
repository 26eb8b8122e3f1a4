//! Solving through the linear form of a model, whose helper variables the caller never sees.

use std::borrow::Cow;
use std::cell::Cell;

use psa_model::{Model, Solution};

use super::{Clock, Search, start};
use crate::{Checkpoint, Error, Limit, Observer, Outcome, Progress, Reason, Report, Settings};

/// The same program without conditions or semi-continuous variables, in rows over 0-1 helper variables that follow
/// the model's own. The rewriting is exact. It fails with [`Error::NeedsBound`] if a bound is neither given nor implied.
pub fn linearize(model: &Model) -> Result<Cow<'_, Model>, Error> {
    rewritten(model, &Clock::new(&Settings::new())).map_err(|(error, _)| error)
}

/// The same within limits. `None` if one of them came first.
pub(crate) fn linearize_within<'a>(model: &'a Model, clock: &Clock) -> Result<Option<Cow<'a, Model>>, Error> {
    rewritten(model, clock).map(Some).or_else(|(error, limit)| limit.map(|_| None).ok_or(error))
}

/// A solution of a model as one of its linear form. `None` if a limit came first.
pub(crate) fn with_helpers(
    model: &Model,
    linear: &Model,
    solution: &Solution,
    clock: &Clock,
) -> Result<Option<Solution>, Error> {
    let checked = start::complete(model, linear, solution.values(), clock)?.map(|values| linear.check(values));
    checked.transpose().map_err(|violations| Error::Internal(format!("a rewriting lost a point: {}", violations[0])))
}

/// On failure, also the limit that stopped the search for a bound, if one did.
pub(super) fn rewritten<'a>(model: &'a Model, clock: &Clock) -> Result<Cow<'a, Model>, (Error, Option<Reason>)> {
    let stopped = Cell::new(None);
    let maximum = |relaxation: &Model| match clock.solve_aside(relaxation)? {
        Outcome::Optimal(top) => Some(top.objective().clone()),
        // Any number bounds what has no point.
        Outcome::Infeasible => Some(0.into()),
        Outcome::Unbounded => None,
        Outcome::Limit(limit) => {
            stopped.set(Some(limit.reason));
            None
        }
    };
    psa_meant::linearize(model, &maximum).map_err(|missing| (Error::NeedsBound(missing), stopped.get()))
}

/// `origin` goes into each checkpoint.
pub(super) fn solve(
    model: &Model,
    clock: &Clock,
    observer: &dyn Observer,
    origin: Option<&str>,
    search: Search,
) -> Result<Report, Error> {
    let linear = match rewritten(model, clock) {
        Ok(linear) => linear,
        Err((_, Some(reason))) => {
            return Ok(Report::new(
                Outcome::Limit(Limit { reason, incumbent: None, bound: None }),
                clock.began.elapsed(),
            ));
        }
        Err((error, None)) => return Err(error),
    };
    let start =
        clock.settings.start.as_ref().map(|values| start::complete(model, &linear, values, clock)).transpose()?;
    let has_helpers = linear.variables().len() > model.variables().len();
    let mut settings = Settings { start: start.flatten(), ..clock.remaining() };
    // The statistics would count the helpers.
    settings.statistics &= !has_helpers;
    let outside = Outside { model: has_helpers.then_some(model), observer, origin };
    let mut report = search(&linear, &settings, &outside)?;
    if !model.is_linear() {
        let reported = match &mut report.outcome {
            Outcome::Optimal(solution) => Some(solution),
            Outcome::Limit(limit) => limit.incumbent.as_mut(),
            Outcome::Infeasible | Outcome::Unbounded => None,
        };
        for solution in reported.into_iter().chain(&mut report.solutions) {
            *solution = without_helpers(model, solution)?;
        }
    }
    Ok(report)
}

/// Checks the point against the conditions themselves.
fn without_helpers(model: &Model, solution: &Solution) -> Result<Solution, Error> {
    let checked = model.check(solution.values()[..model.variables().len()].to_vec());
    checked.map_err(|violations| Error::Internal(format!("a rewriting let a point through: {}", violations[0])))
}

/// The caller's observer.
struct Outside<'a> {
    /// The caller's model, if the search's has helpers.
    model: Option<&'a Model>,
    observer: &'a dyn Observer,
    origin: Option<&'a str>,
}

impl Observer for Outside<'_> {
    fn progress(&self, progress: &Progress) {
        self.observer.progress(progress);
    }

    fn incumbent(&self, solution: &Solution) {
        match self.model.map(|model| without_helpers(model, solution)) {
            None => self.observer.incumbent(solution),
            Some(Ok(solution)) => self.observer.incumbent(&solution),
            Some(Err(_)) => {}
        }
    }

    fn checkpoint(&self, checkpoint: &Checkpoint) {
        let Some(origin) = self.origin else { return self.observer.checkpoint(checkpoint) };
        self.observer.checkpoint(&checkpoint.with_origin(origin));
    }
}
