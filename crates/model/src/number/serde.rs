//! Numbers in self-describing formats such as JSON: an integer where every reader holds it exactly, and otherwise the
//! string `"n"` or `"n/d"`, of any length.

use std::fmt;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Number, Repr};

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Repr::Small(value) if value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => serializer.serialize_i64(value),
            _ if self.is_integer() => serializer.collect_str(self),
            _ => serializer.collect_str(&format_args!("{}/{}", self.numerator(), self.denominator())),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Number, D::Error> {
        deserializer.deserialize_any(NumberVisitor)
    }
}

struct NumberVisitor;

impl Visitor<'_> for NumberVisitor {
    type Value = Number;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer, or a string with an integer or a fraction")
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Number, E> {
        Ok(value.into())
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Number, E> {
        Ok(value.into())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Number, E> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        match (numerator.parse::<IBig>(), denominator.parse::<UBig>()) {
            (Ok(numerator), Ok(denominator)) if !denominator.is_zero() => {
                Ok(Number::from_rational(RBig::from_parts(numerator, denominator)))
            }
            _ => Err(E::invalid_value(Unexpected::Str(text), &self)),
        }
    }
}
