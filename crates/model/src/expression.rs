//! Linear expressions, written with the usual operators.

use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use crate::{Number, Row, Var};

/// A sum of multiples of variables and a constant, such as `3 * x - y + 2`.
///
/// Coefficients are integers or [`Number`]s; a decimal is a parsed `Number`, so that it is exact.
#[derive(Debug, Clone, Default)]
pub struct Expression {
    pub(crate) terms: Vec<(Var, Number)>,
    pub(crate) constant: Number,
}

impl Expression {
    /// The row `self <= upper`.
    pub fn at_most(self, upper: impl Into<Number>) -> Row {
        Row::new(self.terms, None, Some(upper.into() - self.constant))
    }

    /// The row `self >= lower`.
    pub fn at_least(self, lower: impl Into<Number>) -> Row {
        Row::new(self.terms, Some(lower.into() - self.constant), None)
    }

    /// The row `lower <= self <= upper`.
    pub fn between(self, lower: impl Into<Number>, upper: impl Into<Number>) -> Row {
        Row::new(self.terms, Some(lower.into() - &self.constant), Some(upper.into() - &self.constant))
    }

    /// The row `self = value`.
    pub fn equals(self, value: impl Into<Number>) -> Row {
        let value = value.into();
        self.between(&value, &value)
    }

    fn scaled(mut self, factor: &Number) -> Expression {
        self.terms.iter_mut().for_each(|term| term.1 *= factor);
        self.constant *= factor;
        self
    }
}

impl From<Var> for Expression {
    fn from(var: Var) -> Expression {
        Expression { terms: vec![(var, Number::ONE)], constant: Number::ZERO }
    }
}

impl<T: Into<Expression>> Sum<T> for Expression {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Expression {
        terms.fold(Expression::default(), Add::add)
    }
}

macro_rules! linear_operators {
    ($($Linear:ty),*) => {$(
        impl<T: Into<Expression>> Add<T> for $Linear {
            type Output = Expression;
            fn add(self, other: T) -> Expression {
                let (mut sum, other): (Expression, Expression) = (self.into(), other.into());
                sum.terms.extend(other.terms);
                sum.constant += other.constant;
                sum
            }
        }
        impl<T: Into<Expression>> Sub<T> for $Linear {
            type Output = Expression;
            fn sub(self, other: T) -> Expression {
                self.add(other.into().neg())
            }
        }
        impl Neg for $Linear {
            type Output = Expression;
            fn neg(self) -> Expression {
                Expression::from(self).scaled(&Number::from(-1))
            }
        }
    )*};
}
linear_operators!(Var, Expression);

// One integer type only: with two, a literal such as the 3 of `(3 * x).at_most(5)` would have no inferable type.
macro_rules! scalar_operators {
    ($($Scalar:ty),*) => {$(
        impl From<$Scalar> for Expression {
            fn from(constant: $Scalar) -> Expression {
                Expression { terms: Vec::new(), constant: constant.into() }
            }
        }
        impl Mul<Var> for $Scalar {
            type Output = Expression;
            fn mul(self, var: Var) -> Expression {
                Expression { terms: vec![(var, self.into())], constant: Number::ZERO }
            }
        }
        impl Mul<Expression> for $Scalar {
            type Output = Expression;
            fn mul(self, expression: Expression) -> Expression {
                expression.scaled(&self.into())
            }
        }
    )*};
}
scalar_operators!(i64, Number, &Number);
