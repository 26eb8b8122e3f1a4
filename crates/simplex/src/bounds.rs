//! The values that a variable or a row may take.

use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

/// A closed interval, with an infinity for an open side. Wherever one is wanted, a range or a number will do:
///
/// | written | means |
/// | --- | --- |
/// | `..=4.0` | at most 4 |
/// | `1.0..` | at least 1 |
/// | `1.0..=4.0` or `(1.0, 4.0)` | between 1 and 4 |
/// | `4.0` | equal to 4 |
/// | `..` | free |
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least value, or minus infinity.
    pub lower: f64,
    /// The greatest value, or infinity.
    pub upper: f64,
}

impl From<(f64, f64)> for Bounds {
    fn from((lower, upper): (f64, f64)) -> Self {
        Self { lower, upper }
    }
}

impl From<f64> for Bounds {
    fn from(value: f64) -> Self {
        (value, value).into()
    }
}

impl From<RangeInclusive<f64>> for Bounds {
    fn from(range: RangeInclusive<f64>) -> Self {
        range.into_inner().into()
    }
}

impl From<RangeFrom<f64>> for Bounds {
    fn from(range: RangeFrom<f64>) -> Self {
        (range.start, f64::INFINITY).into()
    }
}

impl From<RangeToInclusive<f64>> for Bounds {
    fn from(range: RangeToInclusive<f64>) -> Self {
        (f64::NEG_INFINITY, range.end).into()
    }
}

impl From<RangeFull> for Bounds {
    fn from(_: RangeFull) -> Self {
        (f64::NEG_INFINITY, f64::INFINITY).into()
    }
}
