//! Models to text.

mod lp;
mod mps;
mod names;
mod orlib;
mod portable;
mod spelling;
mod stand_ins;

use std::fmt::{self, Write};

use psa_model::{Logic, Model, Number, Row, Spelling, Var, Variable};

use crate::error::{Error, ErrorKind, Warning, excerpt};
use crate::limits::{MAX_BYTES, MAX_DIGITS};
use crate::notes;
use crate::number::is_conventional_infinity;
pub use lp::write_lp;
pub use mps::write_mps;
pub use orlib::write_orlib;
pub(crate) use portable::is_added;
pub use portable::{write_portable_lp, write_portable_mps};
pub(crate) use stand_ins::stand_ins;

/// A file's text, and what the user should know about it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The whole file.
    pub text: String,
    /// What the format drops, and what other solvers will read differently or not at all.
    pub warnings: Vec<Warning>,
}

fn is_binary(variable: &Variable) -> bool {
    variable.integer && variable.lower == Some(Number::ZERO) && variable.upper == Some(Number::ONE)
}

/// What a file lists among its rows: a row of the model, or the row of an indicator constraint.
struct Listed<'m> {
    /// Its position among the names of the rows and the conditions.
    index: usize,
    row: &'m Row,
    switch: Option<(Var, bool)>,
}

fn listed_rows(model: &Model) -> impl Iterator<Item = Listed<'_>> {
    let rows = model.rows().iter().enumerate().map(|(index, row)| Listed { index, row, switch: None });
    rows.chain(conditions(model).filter_map(|(index, logic)| match logic {
        Logic::Indicator { switch, on, row } => Some(Listed { index, row, switch: Some((*switch, *on)) }),
        _ => None,
    }))
}

/// The conditions, each with its position among the names of the rows and the conditions.
fn conditions(model: &Model) -> impl Iterator<Item = (usize, &Logic)> {
    (model.rows().len()..).zip(model.conditions().iter().map(|condition| &condition.logic))
}

/// The special ordered sets, as their name's position, their type and their members.
fn sets(model: &Model) -> impl Iterator<Item = (usize, &'static str, &[Var])> {
    conditions(model).filter_map(|(index, logic)| match logic {
        Logic::Sos1(members) => Some((index, "S1", &members[..])),
        Logic::Sos2(members) => Some((index, "S2", &members[..])),
        _ => None,
    })
}

/// A general constraint, `result = function(operands, constant)`.
struct Call<'m> {
    index: usize,
    function: &'static str,
    result: Var,
    operands: &'m [Var],
    constant: Option<&'m Number>,
}

fn calls(model: &Model) -> Result<Vec<Call<'_>>, Error> {
    let mut calls = Vec::new();
    for (index, logic) in conditions(model) {
        let (function, result, operands, constant) = match logic {
            Logic::Max { result, of, constant } => ("MAX", result, &of[..], constant.as_ref()),
            Logic::Min { result, of, constant } => ("MIN", result, &of[..], constant.as_ref()),
            Logic::Abs { result, of } => ("ABS", result, std::slice::from_ref(of), None),
            Logic::And { result, of } => ("AND", result, &of[..], None),
            Logic::Or { result, of } => ("OR", result, &of[..], None),
            Logic::Sos1(_) | Logic::Sos2(_) | Logic::Indicator { .. } => continue,
            _ => return Err(Error::new(ErrorKind::Unsupported, None, "the format cannot hold one of the conditions")),
        };
        calls.push(Call { index, function, result: *result, operands, constant });
    }
    Ok(calls)
}

/// A file in the making. It watches the numbers that go in, so that nothing is written that cannot be read back.
#[derive(Default)]
struct Output {
    text: String,
    warnings: Vec<Warning>,
    first_fraction: Option<String>,
    first_overlong: Option<String>,
}

impl Output {
    fn put(&mut self, text: impl fmt::Display) {
        write!(self.text, "{text}").expect("a string takes any text");
    }

    fn line(&mut self, text: impl fmt::Display) {
        self.put(format_args!("{text}\n"));
    }

    fn number(&mut self, number: &Number) {
        let start = self.text.len();
        match number.to_i64() {
            Some(small) => return self.text.push_str(itoa::Buffer::new().format(small)),
            None => self.text += &spelling::spell(number),
        }
        let text = &self.text[start..];
        if text.len() > MAX_DIGITS {
            self.first_overlong.get_or_insert_with(|| excerpt(text));
        } else if !number.is_integer() && text.contains('/') {
            self.first_fraction.get_or_insert_with(|| excerpt(text));
        }
    }

    /// Keeps a reader from taking a decimal bound of `1e30` or beyond for none.
    fn note_huge_bounds(&mut self, model: &Model, comment: char) {
        let mut bounds = model.variables().iter().flat_map(|variable| variable.lower.iter().chain(&variable.upper));
        if bounds.any(|bound| bound.spelling() == Spelling::Decimal && is_conventional_infinity(bound)) {
            self.line(format_args!("{comment} {}", notes::DIGITS));
        }
    }

    /// The length of the last line so far.
    fn column(&self) -> usize {
        self.text.len() - self.text.rfind('\n').map_or(0, |end| end + 1)
    }

    fn warn(&mut self, message: impl fmt::Display) {
        self.warnings.push(Warning::new(None, message));
    }

    fn finish(mut self) -> Result<Written, Error> {
        let too_large = |message: String| Err(Error::new(ErrorKind::TooLarge, None, message));
        if let Some(number) = self.first_overlong {
            return too_large(format!("{number} is longer than the limit of {MAX_DIGITS} characters for a number"));
        }
        if self.text.len() > MAX_BYTES {
            return too_large(format!("the file would be larger than the limit of {} MiB", MAX_BYTES >> 20));
        }
        if let Some(fraction) = self.first_fraction.take() {
            self.warn(format_args!(
                "{fraction} has no finite decimal, or one that looks rounded, and is written as a fraction; most other \
                 solvers refuse or misread that, unless you convert with --portable"
            ));
        }
        Ok(Written { text: self.text, warnings: self.warnings })
    }
}
