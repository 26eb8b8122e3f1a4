//! Intervals of values.

use std::ops::{Index, IndexMut};

use psa_model::Number;

/// An end of a domain.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// The least value.
    Lower,
    /// The greatest value.
    Upper,
}

impl Side {
    /// The lower end, and then the upper.
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    /// The other end.
    #[inline]
    pub fn opposite(self) -> Side {
        if self == Side::Lower { Side::Upper } else { Side::Lower }
    }

    /// The end that this one becomes when the domain is multiplied by `factor`.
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

/// The values from `lower` to `upper`. A missing end is infinite.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Domain {
    /// The least value.
    pub lower: Option<Number>,
    /// The greatest value.
    pub upper: Option<Number>,
}

impl Domain {
    /// Every value.
    pub const ALL: Domain = Domain { lower: None, upper: None };

    /// The values from `lower` to `upper`.
    pub fn between(lower: impl Into<Number>, upper: impl Into<Number>) -> Domain {
        Domain { lower: Some(lower.into()), upper: Some(upper.into()) }
    }

    /// One value.
    pub fn only(value: &Number) -> Domain {
        Domain::between(value, value)
    }

    /// No value.
    pub fn empty() -> Domain {
        Domain::between(1, 0)
    }

    /// Both ends, if they are finite.
    #[inline]
    pub fn ends(&self) -> Option<(&Number, &Number)> {
        self.lower.as_ref().zip(self.upper.as_ref())
    }

    /// Whether there is no value.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.ends().is_some_and(|(lower, upper)| lower > upper)
    }

    /// The value, if there is exactly one.
    #[inline]
    pub fn single(&self) -> Option<&Number> {
        self.ends().and_then(|(lower, upper)| (lower == upper).then_some(lower))
    }

    /// Whether there is more than one value.
    pub fn is_open(&self) -> bool {
        self.ends().is_none_or(|(lower, upper)| lower < upper)
    }

    /// Whether the ends are 1 apart, so that an integer has two values.
    pub fn is_binary(&self) -> bool {
        self.ends().is_some_and(|(lower, upper)| upper - lower == 1)
    }

    /// Whether the ends are 0 and 1.
    pub fn is_zero_one(&self) -> bool {
        self.ends().is_some_and(|(lower, upper)| lower.is_zero() && *upper == Number::ONE)
    }

    /// Whether the value is one of these.
    pub fn contains(&self, value: &Number) -> bool {
        self.lower.as_ref().is_none_or(|lower| lower <= value) && self.upper.as_ref().is_none_or(|upper| value <= upper)
    }

    /// The value that is nearest to `target`.
    pub fn nearest(&self, target: Number) -> Number {
        match (&self.lower, &self.upper) {
            (Some(lower), _) if *lower > target => lower.clone(),
            (_, Some(upper)) if *upper < target => upper.clone(),
            _ => target,
        }
    }

    /// The values in both.
    pub fn intersection(&self, other: &Domain) -> Domain {
        let upper = self.upper.iter().chain(&other.upper).min().cloned();
        Domain { lower: self.lower.clone().max(other.lower.clone()), upper }
    }

    /// The same with whole ends.
    pub fn integers(&self) -> Domain {
        Domain { lower: self.lower.as_ref().map(Number::ceil), upper: self.upper.as_ref().map(Number::floor) }
    }

    /// The distance between the ends, if both are finite.
    #[inline]
    pub fn width(&self) -> Option<Number> {
        Some(self.upper.as_ref()? - self.lower.as_ref()?)
    }

    /// Whether both ends are finite.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.lower.is_some() && self.upper.is_some()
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
    pub fn is_narrowed_by(&self, side: Side, bound: &Number) -> bool {
        self[side].as_ref().is_none_or(|end| side.beyond(end, bound))
    }

    /// Each value times a factor that is not 0.
    pub fn scaled(&self, factor: &Number) -> Domain {
        let end = |side: Side| self[side.times(factor)].as_ref().map(|end| end * factor);
        Domain { lower: end(Side::Lower), upper: end(Side::Upper) }
    }

    /// Each value over a divisor.
    pub fn divided(&self, divisor: &Number) -> Domain {
        let end = |side: Side| self[side.times(divisor)].as_ref().map(|end| end / divisor);
        Domain { lower: end(Side::Lower), upper: end(Side::Upper) }
    }

    /// Moves both ends down by `amount`.
    pub fn subtract(&mut self, amount: &Number) {
        self.lower.iter_mut().chain(&mut self.upper).for_each(|end| *end -= amount);
    }

    /// All sums of a member of each.
    pub fn plus(&self, other: &Domain) -> Domain {
        let end = |side: Side| Some(self[side].as_ref()? + other[side].as_ref()?);
        Domain { lower: end(Side::Lower), upper: end(Side::Upper) }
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
}

impl Index<Side> for Domain {
    type Output = Option<Number>;

    #[inline]
    fn index(&self, side: Side) -> &Option<Number> {
        if side == Side::Lower { &self.lower } else { &self.upper }
    }
}

impl IndexMut<Side> for Domain {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut Option<Number> {
        if side == Side::Lower { &mut self.lower } else { &mut self.upper }
    }
}
