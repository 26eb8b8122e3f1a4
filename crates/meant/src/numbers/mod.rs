//! The numbers of a model, as they were before a program rounded them. `docs/numbers.md` has the rules.

mod digits;
mod findings;
mod guess;
mod infinity;
mod judge;
mod line;
mod reader;
mod residue;
mod survey;
mod tuning;
mod widen;

use std::borrow::Cow;

use psa_model::{Logic, Model, Number, Row};

use digits::Digits;
pub use findings::{Findings, misses};
pub use infinity::without_bounds_from_1e30;
use reader::Reader;

/// Which computed rows and bounds are widened.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Widening {
    Nothing,
    /// Those with an integer variable, where the last digit can decide a whole step.
    WithIntegers,
    Everything,
}

/// The model as meant, which is borrowed if that is the model as written.
pub fn read(written: &Model, widening: Widening) -> (Cow<'_, Model>, Findings) {
    let mut in_doubt = false;
    line::for_each(written, |numbers| {
        for number in numbers {
            in_doubt = in_doubt || Digits::of_long(number).is_some() || infinity::is_huge(number);
        }
    });
    if !in_doubt {
        return (Cow::Borrowed(written), Findings::default());
    }
    let (model, findings) = Reader::read(written, widening);
    (if findings.notes().is_empty() { Cow::Borrowed(written) } else { Cow::Owned(model) }, findings)
}

/// Moves each side of every row outward by `amount`.
pub fn widen_every_row(model: &mut Model, amount: &Number, findings: &mut Findings) {
    edit_rows(model, |row, _| {
        row.lower = row.lower.take().map(|lower| (lower - amount).exact());
        row.upper = row.upper.take().map(|upper| (upper + amount).exact());
    });
    findings.tolerance = Some(amount.clone());
}

/// Edits every row, those of indicators too. `edit` also gets the model, without its rows, for the variables.
fn edit_rows(model: &mut Model, mut edit: impl FnMut(&mut Row, &Model)) {
    for mut row in model.take_rows() {
        edit(&mut row, model);
        model.add_row(row).expect("its variables are the same");
    }
    for mut condition in model.take_conditions() {
        if let Logic::Indicator { row, .. } = &mut condition.logic {
            let own_name = std::mem::replace(&mut row.name, condition.name.clone());
            edit(row, model);
            row.name = own_name;
        }
        model.add_condition(condition).expect("its variables are the same");
    }
}

/// The least and the greatest number that a value may have been before it was rounded to a float or printed. They are
/// the value itself unless it is a decimal of 12 digits or more.
pub fn value_range(value: &Number) -> [Number; 2] {
    let rounded = Digits::of(value).filter(|digits| digits.count >= tuning::COMPUTED_DIGITS);
    let error = rounded.map_or(0.0, |digits| digits.unit() / 2.0 + tuning::FLOAT_ERROR * digits.size());
    let error = widen::rounded_up(error);
    [(value - &error).exact(), (value + error).exact()]
}
