//! A starting point for the linear form, from values for the user's variables that may have been through floats.

use psa_meant::value_range;
use psa_model::{Model, Number};

use super::Clock;
use crate::{Error, Outcome, Reading};

/// A point of `linear` that is `values`, or within their rounding of them. `None` if a limit came first.
pub fn complete(model: &Model, linear: &Model, values: &[Number], clock: &Clock) -> Result<Option<Vec<Number>>, Error> {
    let violation = model.check(values.to_vec()).err().map(|mut violations| violations.swap_remove(0));
    let is_rounded = |value: &Number| value_range(value)[0] != *value;
    let may_move = clock.settings.reading != Reading::literal() && values.iter().any(is_rounded);
    match violation {
        None if linear.variables().len() == values.len() => return Ok(Some(values.to_vec())),
        Some(violation) if !may_move || values.len() != model.variables().len() => return Err(Error::Start(violation)),
        _ => {}
    }
    let mut near = linear.clone();
    for (variable, value) in near.variables_mut().iter_mut().zip(values) {
        let [low, high] = if violation.is_some() { value_range(value) } else { [value.clone(), value.clone()] };
        variable.lower = variable.lower.take().max(Some(low));
        variable.upper = variable.upper.take().into_iter().chain([high]).min();
    }
    match (clock.solve_aside(&near), violation) {
        (Some(Outcome::Optimal(point)), _) => Ok(Some(point.values().to_vec())),
        (Some(Outcome::Infeasible), Some(violation)) => Err(Error::Start(violation)),
        _ => Ok(None),
    }
}
