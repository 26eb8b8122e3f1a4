//! The checks that every number passes on its way in.

use std::fmt::Display;

use crate::{Bounds, Error};

/// Between these, scaling neither overflows nor rounds.
const LARGEST: f64 = 1e100;
const SMALLEST: f64 = 1e-200;

fn flush(value: f64) -> f64 {
    if value.abs() < SMALLEST { 0.0 } else { value }
}

#[inline]
pub(super) fn number(value: f64, place: impl FnOnce() -> String) -> Result<f64, Error> {
    if value.abs() <= LARGEST { Ok(flush(value)) } else { Err(Error::BadNumber { place: place(), value }) }
}

/// Checks a whole row at the speed of a copy.
pub(super) fn numbers(values: &mut [f64], place: impl Fn(usize) -> String) -> Result<(), Error> {
    let mut good = true;
    for value in &mut *values {
        good &= value.abs() <= LARGEST;
        *value = flush(*value);
    }
    if good { Ok(()) } else { values.iter().enumerate().try_for_each(|(j, &a)| number(a, || place(j)).map(drop)) }
}

pub(super) fn bounds(Bounds { lower, upper }: Bounds, place: impl Display) -> Result<(f64, f64), Error> {
    let allowed = |bound: f64, open: f64| bound == open || bound.abs() <= LARGEST;
    if allowed(lower, f64::NEG_INFINITY) && allowed(upper, f64::INFINITY) && lower <= upper {
        Ok((flush(lower), flush(upper)))
    } else {
        Err(Error::BadBounds { place: place.to_string(), lower, upper })
    }
}

pub(super) fn length(what: &'static str, expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::WrongLength { what, expected, found }) }
}
