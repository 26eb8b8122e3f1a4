//! Writes OR-Library's layout for multidimensional 0-1 knapsacks.

use psa_model::{Model, Number, Sense};

use super::{Output, Written};
use crate::error::{Error, ErrorKind, excerpt};

const NUMBERS_PER_LINE: usize = 10;

/// Writes knapsacks as one OR-Library file, with 0 for each unknown optimum.
///
/// A model must maximise over binary variables, with no constant and only `<=` rows. The layout has no names:
/// a model's own is dropped, and a warning says so if its variables are not `x1`, `x2`, ... or its rows not
/// `r1`, `r2`, ...
pub fn write_orlib(models: &[Model]) -> Result<Written, Error> {
    if models.is_empty() {
        return Err(Error::new(ErrorKind::Unsupported, None, "an OR-Library file needs at least one instance"));
    }
    let mut output = Output::default();
    output.line(format_args!(" {}", models.len()));
    for model in models {
        if let Some(obstacle) = obstacle(model) {
            let message = format!("the OR-Library layout holds only 0-1 knapsacks, but {obstacle}");
            return Err(Error::new(ErrorKind::Unsupported, None, message));
        }
        let items = model.variables().len();
        output.line(format_args!(" {items} {} 0", model.rows().len()));
        block(&mut output, model.variables().iter().map(|variable| &variable.cost));
        let zero = Number::ZERO;
        for row in model.rows() {
            let mut terms = row.terms.iter().peekable();
            block(
                &mut output,
                (0..items).map(|item| terms.next_if(|term| term.0.index() == item).map_or(&zero, |term| &term.1)),
            );
        }
        block(&mut output, model.rows().iter().filter_map(|row| row.upper.as_ref()));
    }
    if let Some(name) = models.iter().find_map(first_own_name) {
        output.warn(format_args!("the OR-Library layout has no names, so {} and any others are lost", excerpt(name)));
    }
    output.finish()
}

fn obstacle(model: &Model) -> Option<String> {
    if model.sense() != Sense::Maximize || !model.constant().is_zero() {
        return Some("the objective is minimised or has a constant".to_owned());
    }
    if !model.is_linear() {
        return Some("the model has conditions or semi-continuous variables".to_owned());
    }
    if model.variables().is_empty() {
        return Some("the model has no variables".to_owned());
    }
    if let Some(variable) = model.variables().iter().find(|variable| !super::is_binary(variable)) {
        return Some(format!("variable {} is not binary", excerpt(&variable.name)));
    }
    let row = model.rows().iter().find(|row| row.lower.is_some() || row.upper.is_none())?;
    Some(format!("row {} is not a plain `<=`", excerpt(&row.name)))
}

fn first_own_name(model: &Model) -> Option<&str> {
    let variables = (1..).zip(model.variables()).map(|(number, variable)| ('x', number, variable.name.as_str()));
    let rows = (1..).zip(model.rows()).map(|(number, row)| ('r', number, row.name.as_str()));
    let is_own = |(letter, number, name): &(char, usize, &str)| {
        name.strip_prefix(*letter) != Some(itoa::Buffer::new().format(*number))
    };
    variables.chain(rows).find(is_own).map(|(.., name)| name)
}

fn block<'n>(output: &mut Output, numbers: impl Iterator<Item = &'n Number>) {
    let mut numbers = (1usize..).zip(numbers).peekable();
    while let Some((count, number)) = numbers.next() {
        output.put(' ');
        output.number(number);
        if count.is_multiple_of(NUMBERS_PER_LINE) || numbers.peek().is_none() {
            output.put('\n');
        }
    }
}
