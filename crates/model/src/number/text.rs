//! Numbers to and from text, without rounding.

use std::fmt;
use std::str::FromStr;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Number, Repr, Spelling};

/// Leaves room for the exact solution of a large LP, and keeps one number's parsing to milliseconds.
const MAX_LENGTH: usize = 100_000;
/// Three times the range of a float. A few bytes of exponent must not buy megabytes of digits.
const MAX_EXPONENT: i64 = 1_000;

/// Why a text is not a [`Number`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseNumberError {
    /// It is not an integer, a decimal or a fraction.
    #[error("expected a number such as 12, -0.5, 3e4 or 7/3")]
    Malformed,
    /// It is longer than 100,000 characters.
    #[error("a number may have at most {MAX_LENGTH} characters")]
    TooLong,
    /// Its exponent is outside -1000..=1000.
    #[error("an exponent must lie between -{MAX_EXPONENT} and {MAX_EXPONENT}")]
    ExponentTooLarge,
    /// It is a fraction over zero.
    #[error("a fraction's denominator must not be zero")]
    ZeroDenominator,
}

impl FromStr for Number {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Number, ParseNumberError> {
        if text.len() > MAX_LENGTH {
            return Err(ParseNumberError::TooLong);
        }
        if let Ok(small) = text.parse::<i64>() {
            return Ok(Number::from(small));
        }
        let Some((numerator, denominator)) = text.split_once('/') else { return decimal(text) };
        let (numerator, denominator) = (decimal(numerator)?, decimal(denominator)?);
        if denominator.is_zero() {
            return Err(ParseNumberError::ZeroDenominator);
        }
        Ok((numerator / denominator).spelt(Spelling::Fraction))
    }
}

fn decimal(text: &str) -> Result<Number, ParseNumberError> {
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, parse_exponent(exponent)?),
        None => (text, 0),
    };
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let shift = exponent - fraction.len() as i64;
    if (1..=18).contains(&(whole.len() + fraction.len())) && (-38..0).contains(&shift) {
        let append = |value: i64, byte: u8| byte.is_ascii_digit().then(|| 10 * value + i64::from(byte - b'0'));
        let size = whole.bytes().chain(fraction.bytes()).try_fold(0, append).ok_or(ParseNumberError::Malformed)?;
        let signed = if mantissa.starts_with('-') { -size } else { size };
        return Ok(Number::from_decimal(signed.into(), -shift as u32).spelt(Spelling::Decimal));
    }
    let digits = [whole, fraction].concat();
    if !all_digits(&digits) {
        return Err(ParseNumberError::Malformed);
    }
    let digits: IBig = digits.parse().map_err(|_| ParseNumberError::Malformed)?;
    let digits = if mantissa.starts_with('-') { -digits } else { digits };
    let power = UBig::from(10u8).pow(shift.unsigned_abs() as usize);
    let value = if shift < 0 { RBig::from_parts(digits, power) } else { (digits * power).into() };
    let spelling = if text.contains(['.', 'e', 'E']) { Spelling::Decimal } else { Spelling::Exact };
    Ok(Number::from_rational(value).spelt(spelling))
}

fn parse_exponent(text: &str) -> Result<i64, ParseNumberError> {
    if !all_digits(text.strip_prefix(['+', '-']).unwrap_or(text)) {
        return Err(ParseNumberError::Malformed);
    }
    let exponent = text.parse().ok().filter(|exponent| (-MAX_EXPONENT..=MAX_EXPONENT).contains(exponent));
    exponent.ok_or(ParseNumberError::ExponentTooLarge)
}

fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The decimal expansion of a non-integer, if it ends: that is, if the denominator is 2^a 5^b.
fn finite_decimal(value: &RBig) -> Option<String> {
    let twos = value.denominator().trailing_zeros()?;
    let odd = value.denominator() >> twos;
    let fives = (odd.bit_len() as f64 / 5f64.log2()) as usize;
    if UBig::from(5u8).pow(fives) != odd {
        return None;
    }
    let places = twos.max(fives);
    let digits = (value.numerator().unsigned_abs() * UBig::from(10u8).pow(places) / value.denominator()).to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    Some(format!("{}{whole}.{fraction}", if *value.numerator() < IBig::ZERO { "-" } else { "" }))
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match &self.0 {
            Repr::Small(value) => return value.fmt(f),
            Repr::Big(value) if self.is_integer() => value.numerator().to_string(),
            _ => {
                let value = &*self.rational();
                finite_decimal(value).unwrap_or_else(|| format!("{}/{}", value.numerator(), value.denominator()))
            }
        };
        // Unlike `pad`, this never cuts digits off to meet a precision.
        f.pad_integral(!self.is_negative(), "", text.trim_start_matches('-'))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
