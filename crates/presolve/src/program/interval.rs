//! Closed intervals whose ends may be absent.

use std::ops::{Index, IndexMut};

use psa_model::Number;
use serde::{Deserialize, Serialize};

/// An end of an interval.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    #[inline]
    pub fn opposite(self) -> Side {
        if self == Side::Lower { Side::Upper } else { Side::Lower }
    }

    /// The end that this one becomes when the interval is multiplied by `factor`.
    #[inline]
    pub fn times(self, factor: &Number) -> Side {
        if factor.is_negative() { self.opposite() } else { self }
    }

    /// Whether `a` lies strictly further towards this side than `b`.
    #[inline]
    pub fn beyond(self, a: &Number, b: &Number) -> bool {
        if self == Side::Lower { a < b } else { a > b }
    }

    /// `value` for the upper side, and its negative for the lower.
    #[inline]
    pub fn signed(self, value: Number) -> Number {
        if self == Side::Lower { -value } else { value }
    }

    /// The outermost integer within a bound on this side.
    pub fn round_in(self, bound: &Number) -> Number {
        if self == Side::Lower { bound.ceil() } else { bound.floor() }
    }
}

/// The numbers from `lower` to `upper`; `None` is infinite.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
pub(crate) struct Interval {
    pub lower: Option<Number>,
    pub upper: Option<Number>,
}

impl Interval {
    pub const ALL: Interval = Interval { lower: None, upper: None };

    pub fn point(value: Number) -> Interval {
        Interval { lower: Some(value.clone()), upper: Some(value) }
    }

    /// The only member, if there is just one.
    #[inline]
    pub fn value(&self) -> Option<&Number> {
        let (lower, upper) = (self.lower.as_ref()?, self.upper.as_ref()?);
        (lower == upper).then_some(lower)
    }

    #[inline]
    pub fn width(&self) -> Option<Number> {
        Some(self.upper.as_ref()? - self.lower.as_ref()?)
    }

    #[inline]
    pub fn is_finite(&self) -> bool {
        self.lower.is_some() && self.upper.is_some()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    /// The finite end of a half-line.
    pub fn only_end(&self) -> Option<(Side, &Number)> {
        match (&self.lower, &self.upper) {
            (Some(lower), None) => Some((Side::Lower, lower)),
            (None, Some(upper)) => Some((Side::Upper, upper)),
            _ => None,
        }
    }

    /// Whether `value` is on the wrong side of this end.
    #[inline]
    pub fn excludes(&self, side: Side, value: &Number) -> bool {
        self[side].as_ref().is_some_and(|end| side.beyond(value, end))
    }

    /// Whether `bound` lies strictly inside this end.
    #[inline]
    pub fn is_cut_by(&self, side: Side, bound: &Number) -> bool {
        self[side].as_ref().is_none_or(|end| side.beyond(end, bound))
    }

    pub fn scaled(&self, factor: &Number) -> Interval {
        let end = |side: Side| self[side.times(factor)].as_ref().map(|end| end * factor);
        Interval { lower: end(Side::Lower), upper: end(Side::Upper) }
    }

    pub fn divided(&self, divisor: &Number) -> Interval {
        let end = |side: Side| self[side.times(divisor)].as_ref().map(|end| end / divisor);
        Interval { lower: end(Side::Lower), upper: end(Side::Upper) }
    }

    /// Moves both ends down by `amount`.
    pub fn subtract(&mut self, amount: &Number) {
        self.lower.iter_mut().chain(&mut self.upper).for_each(|end| *end -= amount);
    }

    /// All sums of a member of each.
    pub fn plus(&self, other: &Interval) -> Interval {
        let end = |side: Side| Some(self[side].as_ref()? + other[side].as_ref()?);
        Interval { lower: end(Side::Lower), upper: end(Side::Upper) }
    }

    pub fn intersect(&mut self, other: &Interval) {
        for side in Side::BOTH {
            if other[side].as_ref().is_some_and(|bound| self.is_cut_by(side, bound)) {
                self[side] = other[side].clone();
            }
        }
    }

    /// Rounds the ends inwards to integers, and says whether one moved.
    #[inline]
    pub fn round_in(&mut self) -> bool {
        let mut moved = false;
        for side in Side::BOTH {
            if let Some(end) = self[side].as_mut().filter(|end| !end.is_integer()) {
                *end = side.round_in(end);
                moved = true;
            }
        }
        moved
    }

    /// The member of least magnitude.
    pub fn nearest_zero(&self) -> Number {
        let side = Side::BOTH.into_iter().find(|&side| self.excludes(side, &Number::ZERO));
        side.and_then(|side| self[side].clone()).unwrap_or_default()
    }
}

impl Index<Side> for Interval {
    type Output = Option<Number>;

    #[inline]
    fn index(&self, side: Side) -> &Option<Number> {
        if side == Side::Lower { &self.lower } else { &self.upper }
    }
}

impl IndexMut<Side> for Interval {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut Option<Number> {
        if side == Side::Lower { &mut self.lower } else { &mut self.upper }
    }
}
