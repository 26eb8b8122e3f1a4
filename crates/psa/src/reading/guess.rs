//! From a guess, which may be partial, rounded or out of date, to a point to start from.

use std::time::Duration;

use psa_meant::read_as;
use psa_model::{Model, Number, Row};

use super::{Clock, linearize_within, start};
use crate::{Error, Settings};

/// Each attempt may take this part of the time limit, and no longer than this. More mends more, and delays the search.
const TIME_PARTS: u32 = 20;
const LONGEST_ATTEMPT: Duration = Duration::from_secs(1);

/// Why a guess gave no point.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}, and no feasible point was found near it")]
pub struct UnusableGuess(String);

/// A point for [`Settings::start`] that is near a guess, which has a value or `None` for each variable.
///
/// A feasible guess is kept. Otherwise its integers are fixed and the rest is solved for. If that finds no point, it
/// frees in turn the variables of the rows that cannot be met, those at 0, and their neighbours. Each of the four attempts
/// takes at most a second, and a twentieth of the time limit.
pub fn complete_guess(
    model: &Model,
    guess: &[Option<Number>],
    settings: &Settings,
) -> Result<Vec<Number>, UnusableGuess> {
    let (meant, clock) = (read_as(model, &settings.reading), Clock::new(settings));
    let (model, variables) = (meant.model(), meant.model().variables());
    if guess.len() != variables.len() {
        return Err(UnusableGuess(format!("it has {} values for {} variables", guess.len(), variables.len())));
    }
    let mut cause = "some variables have no value".to_string();
    if let (Some(values), Ok(Some(linear))) =
        (guess.iter().cloned().collect::<Option<Vec<_>>>(), linearize_within(model, &clock))
    {
        match start::complete(model, &linear, &values, &clock) {
            Ok(Some(point)) => return Ok(point[..values.len()].to_vec()),
            Err(Error::Start(violation)) => cause = violation.to_string(),
            Ok(None) | Err(_) => cause = "it could not be checked within the limits".into(),
        }
    }
    let whole = |(value, variable): (&Option<Number>, &psa_model::Variable)| {
        let whole =
            (value.as_ref().filter(|_| variable.integer && !variable.semi)? + Number::ONE / Number::from(2)).floor();
        let is_allowed =
            variable.lower.iter().all(|end| *end <= whole) && variable.upper.iter().all(|end| whole <= *end);
        is_allowed.then_some(whole)
    };
    let given: Vec<Option<Number>> = guess.iter().zip(variables).map(whole).collect();
    let free = |fixed: &[Option<Number>], is_freed: &dyn Fn(&Row) -> bool| {
        let mut fixed = fixed.to_vec();
        model
            .rows()
            .iter()
            .filter(|row| is_freed(row))
            .flat_map(|row| &row.terms)
            .for_each(|term| fixed[term.0.index()] = None);
        fixed
    };
    let repaired = free(&given, &|row| !can_be_met(model, row, &given));
    let not_zero: Vec<Option<Number>> =
        given.iter().map(|value| value.clone().filter(|value| !value.is_zero())).collect();
    let not_zero = free(&not_zero, &|row| !can_be_met(model, row, &not_zero));
    let wider = free(&repaired, &|row| row.terms.iter().any(|term| repaired[term.0.index()] != given[term.0.index()]));

    let limit = settings.time_limit.map_or(LONGEST_ATTEMPT, |limit| LONGEST_ATTEMPT.min(limit / TIME_PARTS));
    let Settings { memory_limit, stop, threads, .. } = settings.clone();
    let aside = Settings { memory_limit, stop, threads, ..Settings::new().statistics(false).time_limit(limit) };
    let mut attempts = vec![given, repaired, not_zero, wider];
    attempts.dedup();
    let search: super::Search = &|model, settings, observer| crate::run::solve(model, settings, observer, None);
    let attempt = |fixed: &Vec<Option<Number>>| {
        let mut narrowed = model.clone();
        for (variable, value) in narrowed.variables_mut().iter_mut().zip(fixed).filter(|pair| pair.1.is_some()) {
            (variable.lower, variable.upper) = (value.clone(), value.clone());
        }
        Some(super::solve(&narrowed, &aside, &(), search).ok()?.outcome.solution()?.values().to_vec())
    };
    attempts.iter().filter(|fixed| fixed.iter().any(Option::is_some)).find_map(attempt).ok_or(UnusableGuess(cause))
}

/// Whether the variables that are not fixed can bring a row within its sides.
fn can_be_met(model: &Model, row: &Row, fixed: &[Option<Number>]) -> bool {
    let extreme = |greatest: bool| {
        let term = |(var, a): &(psa_model::Var, Number)| {
            let variable = &model.variables()[var.index()];
            let end = if a.is_positive() == greatest { &variable.upper } else { &variable.lower };
            Some(a * fixed[var.index()].as_ref().or(end.as_ref())?)
        };
        row.terms.iter().map(term).sum::<Option<Number>>()
    };
    row.upper.as_ref().zip(extreme(false)).is_none_or(|(side, least)| least <= *side)
        && row.lower.as_ref().zip(extreme(true)).is_none_or(|(side, most)| most >= *side)
}
