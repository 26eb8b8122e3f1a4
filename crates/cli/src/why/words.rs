//! The parts of a model in words: as algebra, or on a table as items and limits in its own units.

use psa_formats::table::Table;
use psa_pilp::why::Side;
use psa_pilp::{Condition, Logic, Model, Number, Row, Var, Variable};

use crate::report::{Detail, figures};
use crate::terminal::plain;

/// A brief row shows this many terms.
const LISTED_TERMS: usize = 16;

pub fn bound(variable: &Variable, side: Side) -> Option<&Number> {
    if side == Side::Lower { variable.lower.as_ref() } else { variable.upper.as_ref() }
}

#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub model: &'a Model,
    pub table: Option<&'a Table>,
    pub detail: Detail,
}

impl Words<'_> {
    /// The first for a model, and the second for a table.
    pub fn either<'t>(self, of_model: &'t str, of_table: &'t str) -> &'t str {
        if self.table.is_some() { of_table } else { of_model }
    }

    pub fn name(self, var: Var) -> String {
        plain(&self.model.variables()[var.index()].name).into()
    }

    pub fn number(self, number: &Number) -> String {
        figures::value(number, self.detail)
    }

    fn in_column(self, column: Option<usize>, number: &Number) -> String {
        let shown = self.table.zip(column).map(|(table, column)| table.columns()[column].show(number));
        shown.map_or_else(|| self.number(number), |shown| plain(&shown).into())
    }

    pub fn objective(self, number: &Number) -> String {
        self.in_column(self.table.and_then(Table::value_column), number)
    }

    /// An amount in a row's units.
    pub fn amount(self, row: usize, number: &Number) -> String {
        self.in_column(self.table.and_then(|table| table.limited_column(row)), number)
    }

    /// `the upper side of labour`, or `the limit on Cost`.
    pub fn side(self, row: usize, side: Side) -> String {
        let kind = match side {
            Side::Lower => self.either("lower side of", "minimum of"),
            Side::Upper => self.either("upper side of", "limit on"),
        };
        format!("the {kind} {}", plain(&self.model.rows()[row].name))
    }

    fn sum(self, terms: &[(Var, Number)]) -> String {
        let shown = if self.detail == Detail::Full { terms.len() } else { terms.len().min(LISTED_TERMS) };
        let mut text = String::new();
        for (var, a) in &terms[..shown] {
            let sign = if a.is_negative() { " - " } else { " + " };
            let size = if a.abs() == 1 { String::new() } else { self.number(&a.abs()) + " " };
            text += &format!("{sign}{size}{}", self.name(*var));
        }
        if shown < terms.len() {
            text += &format!(" + ... ({} more)", terms.len() - shown);
        }
        if terms.is_empty() { "0".into() } else { text.trim_start().trim_start_matches("+ ").into() }
    }

    fn algebra(self, row: &Row) -> String {
        let (sum, [lower, upper]) =
            (self.sum(&row.terms), [&row.lower, &row.upper].map(|end| end.as_ref().map(|it| self.number(it))));
        match (lower, upper) {
            (Some(_), Some(side)) if row.is_equality() => format!("{sum} = {side}"),
            (Some(lower), Some(upper)) => format!("{lower} <= {sum} <= {upper}"),
            (Some(lower), None) => format!("{sum} >= {lower}"),
            (None, Some(upper)) => format!("{sum} <= {upper}"),
            (None, None) => sum,
        }
    }

    pub fn row(self, at: usize) -> String {
        let row = &self.model.rows()[at];
        let limit =
            |words: &str, end: &Option<Number>| end.as_ref().map(|end| format!("{words} {}", self.amount(at, end)));
        let limits = match self.table {
            None => Some(self.algebra(row)),
            Some(_) if row.is_equality() => limit("exactly", &row.upper),
            Some(_) => limit("at least", &row.lower)
                .into_iter()
                .chain(limit("at most", &row.upper))
                .reduce(|a, b| a + " and " + &b),
        };
        format!("{}: {}", plain(&row.name), limits.unwrap_or_default())
    }

    pub fn condition(self, condition: &Condition) -> String {
        let call = |function: &str, of: &[Var], constant: &Option<Number>| {
            let operands = of.iter().map(|&var| self.name(var)).chain(constant.iter().map(|it| self.number(it)));
            format!("{function}({})", operands.collect::<Vec<_>>().join(", "))
        };
        let equation = |result: &Var, value: String| format!("{} = {value}", self.name(*result));
        let text = match &condition.logic {
            Logic::Sos1(members) => call("SOS1", members, &None),
            Logic::Sos2(members) => call("SOS2", members, &None),
            Logic::Indicator { switch, on, row } => {
                equation(switch, format!("{} -> {}", u8::from(*on), self.algebra(row)))
            }
            Logic::Max { result, of, constant } => equation(result, call("max", of, constant)),
            Logic::Min { result, of, constant } => equation(result, call("min", of, constant)),
            Logic::Abs { result, of } => equation(result, call("abs", &[*of], &None)),
            Logic::And { result, of } => equation(result, call("and", of, &None)),
            Logic::Or { result, of } => equation(result, call("or", of, &None)),
            other => call("a condition on ", &other.variables(), &None),
        };
        format!("{}: {text}", plain(&condition.name))
    }

    /// `None` for a bound that goes without saying: an item is taken from 0 times up to its copies.
    pub fn bound(self, var: Var, side: Side) -> Option<String> {
        let (name, value) = (self.name(var), bound(&self.model.variables()[var.index()], side)?);
        match (self.table, side) {
            (None, Side::Lower) => Some(format!("{name} >= {}", self.number(value))),
            (None, Side::Upper) => Some(format!("{name} <= {}", self.number(value))),
            (Some(_), Side::Lower) => value.is_positive().then(|| format!("{name} is required")),
            (Some(_), Side::Upper) => value.is_zero().then(|| format!("{name} is excluded")),
        }
    }

    /// `x is 3`, or `Roof is taken`.
    pub fn state(self, var: Var, value: &Number) -> String {
        let state = match self.table {
            None => self.number(value),
            Some(_) if value.is_zero() => "left out".into(),
            Some(_) if *value == 1 => "taken".into(),
            Some(_) => format!("taken {value} times"),
        };
        format!("{} is {state}", self.name(var))
    }
}
