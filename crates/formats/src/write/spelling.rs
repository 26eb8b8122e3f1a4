//! The text of a number, chosen so that it is read back as rounded only if it may have been.

use psa_model::{Number, Spelling};

use crate::number::is_short_decimal;

/// The largest exponent that is read.
const MAX_EXPONENT: usize = 1000;

/// From this many zeros after the point, a decimal gets an exponent.
const LEADING_ZEROS: usize = 9;

/// A decimal stays one, even if it is whole. An exact number becomes a decimal only if that is plainly not rounded.
pub(super) fn spell(number: &Number) -> String {
    match number.spelling() {
        Spelling::Decimal => decimal(number),
        _ if number.is_integer() || is_short_decimal(number) => number.to_string(),
        _ => format!("{}/{}", number.numerator(), number.denominator()),
    }
}

fn decimal(number: &Number) -> String {
    let text = number.to_string();
    let (sign, unsigned) = text.split_at(usize::from(number.is_negative()));
    let scientific = |digits: &str, exponent: String| match digits.trim_end_matches('0').split_at(1) {
        (first, "") => format!("{sign}{first}e{exponent}"),
        (first, rest) => format!("{sign}{first}.{rest}e{exponent}"),
    };
    if number.is_integer() {
        let exponent = unsigned.len() - 1;
        return if exponent <= MAX_EXPONENT {
            scientific(unsigned, format!("+{exponent}"))
        } else {
            format!("{text}.0")
        };
    }
    let places = unsigned.strip_prefix("0.").unwrap_or_default();
    let digits = places.trim_start_matches('0');
    match places.len() - digits.len() {
        zeros @ LEADING_ZEROS..MAX_EXPONENT => scientific(digits, format!("-{}", zeros + 1)),
        _ => text,
    }
}
