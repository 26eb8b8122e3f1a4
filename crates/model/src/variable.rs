//! Variables, and the handles that stand for them in expressions.

use crate::Number;

/// A variable of a model, by its position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(usize);

impl Var {
    /// The variable at this position, counted from 0 in the order they were added.
    #[inline]
    pub fn at(index: usize) -> Var {
        Var(index)
    }

    /// The variable's position in its model.
    #[inline]
    pub fn index(self) -> usize {
        self.0
    }
}

/// A variable's name, domain and objective coefficient.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// The name in reports and files.
    pub name: String,
    /// The least value; `None` is minus infinity.
    pub lower: Option<Number>,
    /// The greatest value; `None` is infinity.
    pub upper: Option<Number>,
    /// Whether only whole values are allowed.
    pub integer: bool,
    /// Whether 0 is allowed too, wherever the bounds lie: a semi-continuous or semi-integer variable.
    pub semi: bool,
    /// The coefficient in the objective.
    pub cost: Number,
}

impl Variable {
    /// A real variable from 0 up.
    pub fn continuous(name: impl Into<String>) -> Variable {
        let (lower, cost) = (Some(Number::ZERO), Number::ZERO);
        Variable { name: name.into(), lower, upper: None, integer: false, semi: false, cost }
    }

    /// An integer variable from 0 up.
    pub fn integer(name: impl Into<String>) -> Variable {
        Variable { integer: true, ..Variable::continuous(name) }
    }

    /// An integer variable that is 0 or 1.
    pub fn binary(name: impl Into<String>) -> Variable {
        Variable::integer(name).at_most(1)
    }

    /// Sets the lower bound.
    #[must_use]
    pub fn at_least(self, lower: impl Into<Number>) -> Variable {
        Variable { lower: Some(lower.into()), ..self }
    }

    /// Sets the upper bound.
    #[must_use]
    pub fn at_most(self, upper: impl Into<Number>) -> Variable {
        Variable { upper: Some(upper.into()), ..self }
    }

    /// Sets both bounds.
    #[must_use]
    pub fn between(self, lower: impl Into<Number>, upper: impl Into<Number>) -> Variable {
        self.at_least(lower).at_most(upper)
    }

    /// Removes both bounds.
    #[must_use]
    pub fn free(self) -> Variable {
        Variable { lower: None, upper: None, ..self }
    }

    /// Allows 0 besides the values between the bounds.
    #[must_use]
    pub fn or_zero(self) -> Variable {
        Variable { semi: true, ..self }
    }

    /// Sets the coefficient in the objective.
    #[must_use]
    pub fn with_cost(self, cost: impl Into<Number>) -> Variable {
        Variable { cost: cost.into(), ..self }
    }
}
