//! Constraints that are not linear rows.

use crate::{Number, Row, Var};

/// A named constraint that is not a linear row.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The name in reports and files. A model names an unnamed condition `g1`, `g2`, ... by its position.
    pub name: String,
    /// What must hold.
    pub logic: Logic,
}

impl Condition {
    /// A condition with this name, which may be empty.
    pub fn new(name: impl Into<String>, logic: Logic) -> Condition {
        Condition { name: name.into(), logic }
    }
}

/// What a [`Condition`] asks of its variables.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line covers its fields")]
pub enum Logic {
    /// At most one of the variables is not 0.
    Sos1(Vec<Var>),
    /// At most two of the variables are not 0, and they are neighbours in the list.
    Sos2(Vec<Var>),
    /// `switch` is 0 or 1, and `row` holds when it is 1 (if `on`) or 0 (if not).
    Indicator { switch: Var, on: bool, row: Row },
    /// `result` is the largest of the variables and the constant.
    Max { result: Var, of: Vec<Var>, constant: Option<Number> },
    /// `result` is the smallest of the variables and the constant.
    Min { result: Var, of: Vec<Var>, constant: Option<Number> },
    /// `result` is the absolute value of the variable.
    Abs { result: Var, of: Var },
    /// Each variable is 0 or 1, and `result` is 1 exactly when all the others are.
    And { result: Var, of: Vec<Var> },
    /// Each variable is 0 or 1, and `result` is 1 exactly when any of the others is.
    Or { result: Var, of: Vec<Var> },
}

impl Logic {
    /// Every variable that it names.
    pub fn variables(&self) -> Vec<Var> {
        match self {
            Logic::Sos1(members) | Logic::Sos2(members) => members.clone(),
            Logic::Indicator { switch, row, .. } => row.terms.iter().map(|term| term.0).chain([*switch]).collect(),
            Logic::Abs { result, of } => vec![*of, *result],
            Logic::Max { result, of, .. }
            | Logic::Min { result, of, .. }
            | Logic::And { result, of }
            | Logic::Or { result, of } => of.iter().chain([result]).copied().collect(),
        }
    }

    /// Why a point breaks it, in words, or `None` if it holds. `values` has one value for each variable.
    pub(crate) fn broken_by(&self, values: &[Number]) -> Option<String> {
        let value = |var: &Var| &values[var.index()];
        let nonzero = |members: &[Var]| (0..members.len()).filter(|&k| !value(&members[k]).is_zero()).collect();
        let not_binary = |vars: &[Var]| {
            let other = vars.iter().map(value).find(|value| **value != 0 && **value != 1)?;
            Some(format!("it has {other} where only 0 or 1 may stand"))
        };
        let differs = |result: &Var, expected: &Number| {
            (value(result) != expected).then(|| format!("its result is {}, not {expected}", value(result)))
        };
        match self {
            Logic::Sos1(members) => {
                let places: Vec<usize> = nonzero(members);
                (places.len() > 1).then(|| format!("{} of its variables are not 0", places.len()))
            }
            Logic::Sos2(members) => {
                let places: Vec<usize> = nonzero(members);
                let (first, last) = (places.first()? + 1, places.last()? + 1);
                (last > first + 1).then(|| format!("its variables {first} and {last} are not 0, and not neighbours"))
            }
            Logic::Indicator { switch, on, row } => not_binary(&[*switch]).or_else(|| {
                let sum = (*value(switch) == i64::from(*on)).then(|| row.activity(values))?;
                let bound = crate::check::broken_bound(&sum, &row.lower, &row.upper)?;
                Some(format!("its row is in force, and is {sum} against the bound {bound}"))
            }),
            Logic::Max { result, of, constant } => differs(result, of.iter().map(value).chain(constant).max()?),
            Logic::Min { result, of, constant } => differs(result, of.iter().map(value).chain(constant).min()?),
            Logic::Abs { result, of } => differs(result, &value(of).abs()),
            Logic::And { result, of } => {
                not_binary(of).or_else(|| differs(result, of.iter().map(value).min().unwrap_or(&Number::ONE)))
            }
            Logic::Or { result, of } => {
                not_binary(of).or_else(|| differs(result, of.iter().map(value).max().unwrap_or(&Number::ZERO)))
            }
        }
    }
}
