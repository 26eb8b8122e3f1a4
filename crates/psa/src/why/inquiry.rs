//! The solves behind one question, which share its limits.

use std::time::Duration;

use psa_model::{Model, Number, Row, Sense, Solution, Var};

use crate::reading::Clock;
use crate::study::Unfinished;
use crate::{Error, Method, Outcome, Reason, Report, Settings};

/// A bound of a variable, or a side of a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    /// The least value.
    Lower,
    /// The greatest value.
    Upper,
}

impl Side {
    pub(super) const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    /// This side of a row.
    pub fn of(self, row: &Row) -> Option<&Number> {
        if self == Side::Lower { row.lower.as_ref() } else { row.upper.as_ref() }
    }

    /// 1 if loosening it raises it, and otherwise -1.
    pub(super) fn outward(self) -> Number {
        Number::from(if self == Side::Lower { -1 } else { 1 })
    }
}

/// A solve that the answer can do without may take this many times the model's own, and this long besides.
const PATIENCE: u32 = 3;
const LEAST_PATIENCE: Duration = Duration::from_millis(50);

pub(super) const OWN: &str = "the row has the model's variables";

pub(super) struct Inquiry<'a> {
    pub model: &'a Model,
    pub clock: Clock<'a>,
    pub patience: Duration,
}

pub(super) fn misuse(wanted: &str, report: &Report) -> Unfinished {
    Error::Setting(format!("the question is for {wanted} model, and the outcome is {}", report.outcome.status())).into()
}

pub(super) fn fault(cause: &str) -> Unfinished {
    Error::Internal(cause.into()).into()
}

/// The model with another side of one row, or none there.
pub(super) fn with_side(model: &Model, row: usize, side: Side, value: Option<Number>) -> Model {
    let mut changed = model.clone();
    let mut rows = changed.take_rows();
    *(if side == Side::Lower { &mut rows[row].lower } else { &mut rows[row].upper }) = value;
    rows.into_iter().for_each(|row| changed.add_row(row).expect(OWN));
    changed
}

/// Makes the objective to keep some terms as far from going beyond a side as can be.
pub(super) fn press(model: &mut Model, terms: &[(Var, Number)], side: Side) {
    model.variables_mut().iter_mut().for_each(|variable| variable.cost = Number::ZERO);
    terms.iter().for_each(|(var, a)| model.variables_mut()[var.index()].cost = a.clone());
    model.set_constant(0);
    model.set_sense(if side == Side::Lower { Sense::Maximize } else { Sense::Minimize });
}

pub(super) fn without_objective(mut model: Model) -> Model {
    press(&mut model, &[], Side::Upper);
    model
}

impl<'a> Inquiry<'a> {
    pub fn new(model: &'a Model, report: &'a Report, settings: &'a Settings) -> Inquiry<'a> {
        let model = report.model_as_read.as_ref().unwrap_or(model);
        Inquiry { model, clock: Clock::new(settings), patience: PATIENCE * report.elapsed + LEAST_PATIENCE }
    }

    /// Settings for what is left of the limits, and for at most this long.
    pub fn settings(&self, cap: Option<Duration>) -> Settings {
        let Settings { time_limit, memory_limit, threads, stop, .. } = self.clock.remaining();
        let time_limit = time_limit.into_iter().chain(cap).min();
        Settings { time_limit, memory_limit, threads, stop, ..Settings::new().method(Method::Auto).statistics(false) }
    }

    /// The limit of the whole question that has been met, if any.
    pub fn limit(&self) -> Option<Reason> {
        let Settings { time_limit, stop, .. } = self.clock.remaining();
        let is_late = time_limit.is_some_and(|left| left.is_zero());
        stop.is_some_and(|stop| stop.is_stopped()).then_some(Reason::Interrupt).or(is_late.then_some(Reason::Time))
    }

    /// An outcome that is no limit.
    pub fn solve(&self, model: &Model) -> Result<Outcome, Unfinished> {
        match crate::solve(model, &self.settings(None))?.outcome {
            Outcome::Limit(limit) => Err(Unfinished::Stopped(limit.reason)),
            outcome => Ok(outcome),
        }
    }

    /// The optimum of a model that is not unbounded, if it has a point.
    pub fn optimum(&self, model: &Model) -> Result<Option<Solution>, Unfinished> {
        match self.solve(model)? {
            Outcome::Unbounded => Err(fault("a part of a bounded model is unbounded")),
            outcome => Ok(outcome.solution().cloned()),
        }
    }

    /// `None` at a limit, and where a condition has lost a bound that it needs.
    pub fn try_solve(&self, model: &Model, cap: Option<Duration>) -> Result<Option<Outcome>, Unfinished> {
        match crate::solve(model, &self.settings(cap)).map(|report| report.outcome) {
            Ok(Outcome::Limit(_)) | Err(Error::NeedsBound(_)) => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    }
}
