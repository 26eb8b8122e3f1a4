//! Models to text.

mod lp;
mod mps;
mod names;
mod orlib;

use std::fmt::{self, Write};

use psa_model::{Number, Variable};

use crate::error::{Error, ErrorKind, Warning, excerpt};
use crate::limits::{MAX_BYTES, MAX_DIGITS};
pub use lp::write_lp;
pub use mps::write_mps;
pub use orlib::write_orlib;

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
        self.put(number);
        let text = &self.text[start..];
        if text.len() > MAX_DIGITS {
            self.first_overlong.get_or_insert_with(|| excerpt(text));
        } else if !number.is_integer() && text.contains('/') {
            self.first_fraction.get_or_insert_with(|| excerpt(text));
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
                "{fraction} has no finite decimal and is written as a fraction; most other solvers refuse or misread that"
            ));
        }
        Ok(Written { text: self.text, warnings: self.warnings })
    }
}
