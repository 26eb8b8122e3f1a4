//! The steps of the way back.

use psa_model::Number;

use super::interval::{Interval, Side};
use super::row::Constraint;
use super::terms::{Terms, dot};

/// Turns any feasible point of the program after an edit into one of the program before it, of the same value.
#[derive(Debug, Clone)]
pub(crate) enum Step {
    /// `column = constant + terms`.
    Assign { column: usize, constant: Number, terms: Terms },
    /// Gives `column` a value in `domain` that puts `a * column + rest` within `sides`.
    Choose { column: usize, domain: Interval, a: Number, rest: Terms, sides: Interval },
    /// Adds the least whole multiple of `ray` that satisfies `rows`. Each is one-sided, and loosens along the ray.
    Walk { ray: Terms, rows: Vec<Constraint> },
}

impl Step {
    pub fn undo(&self, values: &mut [Number]) {
        match self {
            Step::Assign { column, constant, terms } => values[*column] = dot(terms, values) + constant,
            Step::Choose { column, domain, a, rest, sides } => {
                let mut room = sides.clone();
                room.subtract(&dot(rest, values));
                let mut choices = room.divided(a);
                choices.intersect(domain);
                values[*column] = choices.nearest_zero();
            }
            Step::Walk { ray, rows } => {
                let length = rows.iter().filter_map(|row| steps_to_satisfy(row, ray, values)).max().unwrap_or_default();
                ray.iter().for_each(|(j, slope)| values[*j] += slope * &length);
            }
        }
    }
}

/// How many whole steps along the ray mend a broken row.
fn steps_to_satisfy(row: &Constraint, ray: &Terms, values: &[Number]) -> Option<Number> {
    let value = dot(&row.terms, values);
    let side = Side::BOTH.into_iter().find(|&side| row.sides.excludes(side, &value))?;
    let slopes = row.terms.iter().filter_map(|(j, a)| Some(a * crate::program::terms::coefficient(ray, *j)?));
    Some(((row.sides[side].as_ref()? - value) / slopes.sum::<Number>()).ceil())
}
