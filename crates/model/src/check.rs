//! The exact check: the only way to make a [`Solution`].

use std::fmt;
use std::ops::Index;

use crate::{Model, Number, Var};

/// A point that has passed [`Model::check`], with its objective value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    objective: Number,
    values: Vec<Number>,
}

impl Solution {
    /// The objective value, constant included.
    pub fn objective(&self) -> &Number {
        &self.objective
    }

    /// One value for each variable, in the model's order.
    pub fn values(&self) -> &[Number] {
        &self.values
    }
}

impl Index<Var> for Solution {
    type Output = Number;

    fn index(&self, var: Var) -> &Number {
        &self.values[var.index()]
    }
}

/// One way in which a point breaks a model.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line covers its fields")]
pub enum Violation {
    /// The point has `found` values, and the model has `expected` variables.
    #[non_exhaustive]
    Length { expected: usize, found: usize },
    /// The integer variable `name` has a fractional value.
    #[non_exhaustive]
    Fractional { name: String, value: Number },
    /// The variable `name` has a value on the wrong side of `bound`.
    #[non_exhaustive]
    Bound { name: String, value: Number, bound: Number },
    /// The terms of the row `name` add up to a value on the wrong side of `bound`.
    #[non_exhaustive]
    Row { name: String, value: Number, bound: Number },
    /// The condition `name` does not hold, for the `reason` given in words.
    #[non_exhaustive]
    Condition { name: String, reason: String },
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, name, value, bound) = match self {
            Violation::Length { expected, found } => return write!(f, "{found} values for {expected} variables"),
            Violation::Fractional { name, value } => return write!(f, "variable {name:?} is {value}, not an integer"),
            Violation::Condition { name, reason } => return write!(f, "condition {name:?} is broken: {reason}"),
            Violation::Bound { name, value, bound } => ("variable", name, value, bound),
            Violation::Row { name, value, bound } => ("row", name, value, bound),
        };
        let side = if value < bound { "below its lower" } else { "above its upper" };
        write!(f, "{kind} {name:?} is {value}, {side} bound {bound}")
    }
}

impl std::error::Error for Violation {}

impl Model {
    /// Checks a point against every bound, integrality, row and condition in exact arithmetic.
    pub fn check(&self, values: Vec<Number>) -> Result<Solution, Vec<Violation>> {
        if values.len() != self.variables().len() {
            return Err(vec![Violation::Length { expected: self.variables().len(), found: values.len() }]);
        }
        let mut violations = Vec::new();
        for (variable, value) in self.variables().iter().zip(&values) {
            if variable.integer && !value.is_integer() {
                violations.push(Violation::Fractional { name: variable.name.clone(), value: value.clone() });
            }
            if let Some(bound) = broken_bound(value, &variable.lower, &variable.upper)
                && !(variable.semi && value.is_zero())
            {
                violations.push(Violation::Bound { name: variable.name.clone(), value: value.clone(), bound });
            }
        }
        for row in self.rows() {
            let value = row.activity(&values);
            if let Some(bound) = broken_bound(&value, &row.lower, &row.upper) {
                violations.push(Violation::Row { name: row.name.clone(), value, bound });
            }
        }
        for condition in self.conditions() {
            if let Some(reason) = condition.logic.broken_by(&values) {
                violations.push(Violation::Condition { name: condition.name.clone(), reason });
            }
        }
        if violations.is_empty() {
            Ok(Solution { objective: self.objective_at(&values), values })
        } else {
            Err(violations)
        }
    }
}

pub(crate) fn broken_bound(value: &Number, lower: &Option<Number>, upper: &Option<Number>) -> Option<Number> {
    lower.as_ref().filter(|lower| value < lower).or(upper.as_ref().filter(|upper| value > upper)).cloned()
}
