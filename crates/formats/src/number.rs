//! Numbers as model files spell them, within the limits.

use std::fmt::Display;
use std::sync::LazyLock;

use psa_model::{Number, ParseNumberError, Row};

use crate::context::{Context, Topic};
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::limits::MAX_DIGITS;
use crate::notes::Notes;

/// From here up, solvers write a bound such as `1e30` to mean that there is none.
static CONVENTIONAL_INFINITY: LazyLock<Number> = LazyLock::new(|| Number::from(10i128.pow(30)));

static MAX_DENOMINATOR: LazyLock<Number> =
    LazyLock::new(|| "9".repeat(MAX_DIGITS).parse().expect("a run of digits is a number"));

/// Reads an integer, a decimal or a fraction. Fortran's `1D3` is `1E3`. `what` names it in an error.
pub(crate) fn parse(text: &str, line: usize, what: impl Display) -> Result<Number> {
    if text.len() > MAX_DIGITS {
        let message = format!("{} is longer than the limit of {MAX_DIGITS} characters for a number", excerpt(text));
        return Err(Error::new(ErrorKind::TooLarge, line, message));
    }
    let parsed = text.parse().or_else(|_| text.replace(['d', 'D'], "e").parse());
    parsed.map_err(|cause| error(cause, text, line, what))
}

pub(crate) fn error(cause: ParseNumberError, text: &str, line: usize, what: impl Display) -> Error {
    match cause {
        ParseNumberError::Malformed if text.contains(',') && starts_like_a_number(text) => {
            Error::expected(line, what, text).noting("numbers here take a decimal point and no comma")
        }
        ParseNumberError::Malformed => Error::expected(line, what, text),
        ParseNumberError::ZeroDenominator => Error::invalid(line, format_args!("{}: {cause}", excerpt(text))),
        _ => Error::new(ErrorKind::TooLarge, line, format_args!("{} is past a limit: {cause}", excerpt(text))),
    }
}

pub(crate) fn starts_like_a_number(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|first: char| first.is_ascii_digit())
}

/// Adds a repeated entry. Unlike denominators multiply, so without a cap a long sum would take quadratic time.
pub(crate) fn accumulate(sum: &mut Number, term: Number, line: usize) -> Result<()> {
    if sum.is_zero() {
        *sum = term;
        return Ok(());
    }
    *sum += term;
    if !sum.is_integer() && sum.denominator() > *MAX_DENOMINATOR {
        let message = format!("repeated entries add up to a fraction past the limit of {MAX_DIGITS} digits");
        return Err(Error::new(ErrorKind::TooLarge, line, message));
    }
    Ok(())
}

/// Whether a number is a decimal that no one would take for a rounded one: it is not huge, and has either few
/// significant digits or no more decimal places than money.
pub(crate) fn is_short_decimal(number: &Number) -> bool {
    let text = number.abs().to_string();
    let (whole, places) = text.split_once('.').unwrap_or((&text, ""));
    let significant = text.trim_start_matches(['0', '.']).bytes().filter(u8::is_ascii_digit).count();
    !text.contains('/') && whole.len() < 19 && (places.len() <= 4 || significant <= 7)
}

/// Whether a bound that is written with an exponent would be read as infinite by default.
pub(crate) fn is_conventional_infinity(value: &Number) -> bool {
    value.to_i64().is_none() && value.abs() >= *CONVENTIONAL_INFINITY
}

pub(crate) fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity") || word == "∞"
}

/// A side of a variable or a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
    Both,
}

impl Side {
    /// The side that a comparison puts on what stands to its right.
    pub fn mirrored(self) -> Side {
        match self {
            Side::Lower => Side::Upper,
            Side::Upper => Side::Lower,
            Side::Both => Side::Both,
        }
    }

    /// Puts a limit on this side of a row.
    pub fn set(self, row: &mut Row, limit: Option<Number>) {
        if self != Side::Upper {
            row.lower = limit.clone();
        }
        if self != Side::Lower {
            row.upper = limit;
        }
    }
}

/// A number that may be infinite, with the text that it was read from.
#[derive(Clone)]
pub(crate) struct Extended<'t> {
    /// `None` is infinite.
    pub value: Option<Number>,
    pub negative: bool,
    pub text: &'t str,
}

impl<'t> Extended<'t> {
    pub fn parse(text: &'t str, line: usize, what: &str) -> Result<Extended<'t>> {
        let infinite = is_infinity(text.strip_prefix(['+', '-']).unwrap_or(text));
        let value = if infinite { None } else { Some(parse(text, line, what)?) };
        Ok(Extended { value, negative: text.starts_with('-'), text })
    }

    fn loosens(&self, side: Side) -> bool {
        side == if self.negative { Side::Lower } else { Side::Upper }
    }

    /// The limit that this puts on a side; `None` is no limit.
    pub fn limit(self, side: Side, line: usize) -> Result<Option<Number>> {
        if self.value.is_none() && !self.loosens(side) {
            return Err(Error::expected(line, "a finite number, as no value can reach an infinite one", self.text));
        }
        Ok(self.value)
    }

    /// As [`Extended::limit`], for a variable: there `1e30` and beyond is infinite, unless every digit is spelled out.
    pub fn bound(self, side: Side, line: usize, notes: &Notes, context: &Context) -> Result<Option<Number>> {
        let literal = context.options.literal || notes.keeps_digits;
        let huge = |value: &Number| self.text.contains(['e', 'E', 'd', 'D']) && is_conventional_infinity(value);
        if !literal && self.loosens(side) && self.value.as_ref().is_some_and(huge) {
            context.warn(Topic::InfiniteBound, line, || {
                format!("the bound {} is read as infinite; write out its digits to make it finite", excerpt(self.text))
            });
            return Ok(None);
        }
        self.limit(side, line)
    }
}

/// The length of the number that a text begins with, in the algebraic formats. It runs on through points, commas and
/// slashes between digits, so that a damaged one is refused whole.
pub(crate) fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [b'0'..=b'9' | b'.', ..] => 1,
            [b'e' | b'E' | b'/' | b',', b'0'..=b'9', ..] => 2,
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 3,
            _ => return length,
        };
    }
}
