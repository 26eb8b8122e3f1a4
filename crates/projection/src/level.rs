//! What a point must be worth.

use psa_model::Number;

/// A threshold on the objective. Levels are ordered from the easiest to the hardest.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level {
    /// The value to reach.
    pub value: Number,
    /// Whether it must be exceeded. That is how to ask for an improvement when the objective has no step.
    pub strict: bool,
}

impl Level {
    /// This value or more.
    pub fn at_least(value: impl Into<Number>) -> Level {
        Level { value: value.into(), strict: false }
    }

    /// Whether a point of this value is good enough.
    pub fn admits(&self, value: &Number) -> bool {
        if self.strict { *value > self.value } else { *value >= self.value }
    }
}
