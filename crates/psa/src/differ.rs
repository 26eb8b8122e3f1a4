//! The K best solutions that differ from each other in at least D variables. Each is the optimum of the model with one
//! more row, which keeps it away from the last.

use psa_model::{Condition, Logic, Model, Number, Solution, Var, Variable};

use crate::reading::{Clock, Search};
use crate::{Error, Limit, Observer, Outcome, Reason, Report, Settings};

pub(crate) fn solve(
    written: &Model,
    settings: &Settings,
    observer: &dyn Observer,
    solve: Search,
) -> Result<Report, Error> {
    if let Some(continuous) = written.variables().iter().find(|variable| !variable.integer) {
        let name = &continuous.name;
        let cause =
            format!("cannot list solutions that differ: it needs a pure integer program, and {name:?} is continuous");
        return Err(Error::Setting(cause));
    }
    if settings.checkpoint_every.is_some() || settings.resume.is_some() {
        return Err(Error::Setting("solutions that differ take a search each, and a checkpoint holds only one".into()));
    }
    let one = Settings { best: 1, ..settings.clone() };
    let clock = Clock::new(&one);
    let mut report = solve(written, &one, observer)?;
    let (model, mut outcome) = (report.model_as_read.as_ref().unwrap_or(written), report.outcome.clone());
    let mut apart = model.clone();
    let mut reason = None;
    loop {
        if let Outcome::Limit(limit) = &outcome {
            reason = Some(limit.reason);
        }
        if outcome.solution().is_none()
            || report.solutions.len() >= settings.best
            || reason.is_some_and(|it| it != Reason::Gap)
        {
            break;
        }
        keep_away(&mut apart, model, &report.solutions[report.solutions.len() - 1], settings.differ);
        let next = solve(&apart, &Settings { start: None, statistics: false, ..clock.remaining() }, &())?;
        (outcome, report.nodes) = (next.outcome, report.nodes + next.nodes);
        if let Some(found) = outcome.solution() {
            let checked = model.check(found.values()[..model.variables().len()].to_vec());
            report.solutions.push(checked.map_err(|faults| Error::Internal(faults[0].to_string()))?);
        }
    }
    if let (Some(reason), Outcome::Optimal(best)) = (reason, &report.outcome) {
        report.outcome =
            Outcome::Limit(Limit { reason, incumbent: Some(best.clone()), bound: Some(best.objective().clone()) });
    }
    Ok(Report { elapsed: clock.elapsed(), ..report })
}

/// Asks for at least `distance` of the model's variables to have other values than in `solution`.
fn keep_away(apart: &mut Model, model: &Model, solution: &Solution, distance: usize) {
    const OWN: &str = "the terms have the model's variables";
    let mut changed = Vec::new();
    let mut least = Number::from(distance);
    for (x, (variable, value)) in (0..).map(Var::at).zip(model.variables().iter().zip(solution.values())) {
        let ends = [(-1, &variable.lower), (1, &variable.upper)];
        // For each way that it can move, how far. A semi-integer variable can also jump to 0.
        let room = ends
            .map(|(sign, end)| (sign, end.as_ref().filter(|_| !variable.semi).map(|end| (end - value).abs().floor())));
        for (&(sign, ref ahead), (_, behind)) in room.iter().zip(room.iter().rev()) {
            let is_at_end = behind.as_ref().is_some_and(Number::is_zero);
            if ahead.as_ref().is_some_and(Number::is_zero) {
                continue;
            } else if is_at_end && *ahead == Some(Number::ONE) {
                changed.push((x, Number::from(sign)));
                least += value * Number::from(sign);
                continue;
            }
            let (moved, origin) = (apart.add_variable(Variable::binary("")), value * Number::from(sign));
            changed.push((moved, Number::ONE));
            if is_at_end {
                apart.add_row((sign * x - 1 * moved).at_least(origin)).expect(OWN);
            } else {
                let row = (sign * x).at_least(origin + Number::ONE);
                let name = format!("{} differs", variable.name);
                apart
                    .add_condition(Condition::new(name, Logic::Indicator { switch: moved, on: true, row }))
                    .expect(OWN);
            }
        }
    }
    apart.add_row(psa_model::Row::new(changed, Some(least), None)).expect(OWN);
}
