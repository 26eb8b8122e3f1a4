//! The best solution in which one variable is otherwise.

use psa_model::{Model, Number, Row, Sense, Solution, Var};

use super::inquiry::{Inquiry, OWN, misuse};
use crate::study::Unfinished;
use crate::{Error, Outcome, Report, Settings};

/// The best solution in which a variable has another value than in the optimum, if there is one.
///
/// A continuous variable has no nearest other value. It must move by at least 1, or as far as its bound if that is nearer.
pub fn variable(model: &Model, report: &Report, var: Var, settings: &Settings) -> Result<Option<Solution>, Unfinished> {
    let Outcome::Optimal(optimum) = &report.outcome else { return Err(misuse("an optimal", report)) };
    let inquiry = Inquiry::new(model, report, settings);
    let unknown = || Error::Setting(format!("the model has no variable number {}", var.index()));
    let (variable, mut found) = (inquiry.model.variables().get(var.index()).ok_or_else(unknown)?, Vec::new());
    for (sign, end) in [(-Number::ONE, &variable.lower), (Number::ONE, &variable.upper)] {
        let room = end.as_ref().filter(|_| !variable.semi).map(|end| (end - &optimum[var]).abs());
        if room.as_ref().is_some_and(Number::is_zero) {
            continue;
        }
        let distance = room.filter(|_| !variable.integer).into_iter().fold(Number::ONE, Number::min);
        let mut moved = inquiry.model.clone();
        moved.add_row(Row::new(vec![(var, sign.clone())], Some(sign * &optimum[var] + distance), None)).expect(OWN);
        found.extend(inquiry.optimum(&moved)?);
    }
    let by_value = |a: &Solution, b: &Solution| a.objective().cmp(b.objective());
    Ok(if model.sense() == Sense::Maximize {
        found.into_iter().max_by(by_value)
    } else {
        found.into_iter().min_by(by_value)
    })
}
