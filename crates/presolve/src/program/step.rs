//! The steps of postsolve.

use psa_model::Number;
use psa_projection::{Domain, Side};
use serde::{Deserialize, Serialize};

use super::row::{Constraint, StoredDomain};
use super::terms::{Terms, dot};

/// Turns any feasible point of the program after an edit into one of the program before it, of the same value.
///
/// Checkpoints store steps, so a variant keeps its fields and its meaning for ever.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Step {
    /// `column = constant + terms`.
    Assign { column: usize, constant: Number, terms: Terms },
    /// Gives `column` a value in `domain` that puts `a * column + rest` within `sides`.
    Choose {
        column: usize,
        #[serde(with = "StoredDomain")]
        domain: Domain,
        a: Number,
        rest: Terms,
        #[serde(with = "StoredDomain")]
        sides: Domain,
    },
    /// Adds the least whole multiple of `ray` that satisfies `rows`. Each is one-sided, and loosens along the ray.
    Walk { ray: Terms, rows: Vec<Constraint> },
}

impl Step {
    /// Whether [`undo`](Self::undo) can work on this many values.
    pub fn can_undo(&self, columns: usize) -> bool {
        let exist = |terms: &Terms| terms.iter().all(|term| term.0 < columns);
        match self {
            Step::Assign { column, terms, .. } => *column < columns && exist(terms),
            Step::Choose { column, a, rest, .. } => *column < columns && !a.is_zero() && exist(rest),
            Step::Walk { ray, rows } => exist(ray) && rows.iter().all(|row| exist(&row.terms)),
        }
    }

    pub fn undo(&self, values: &mut [Number]) {
        match self {
            Step::Assign { column, constant, terms } => values[*column] = dot(terms, values) + constant,
            Step::Choose { column, domain, a, rest, sides } => {
                let mut room = sides.clone();
                room.subtract(&dot(rest, values));
                let mut choices = room.divided(a);
                choices = choices.intersection(domain);
                values[*column] = choices.nearest(Number::ZERO);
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
    let slope = Some(slopes.sum::<Number>()).filter(|slope| !slope.is_zero())?;
    Some(((row.sides[side].as_ref()? - value) / slope).ceil())
}
