//! Intervals of values.

use psa_model::Number;

/// The values from `lower` to `upper`. A missing end is infinite.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Domain {
    /// The least value.
    pub lower: Option<Number>,
    /// The greatest value.
    pub upper: Option<Number>,
}

impl Domain {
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
}
