//! Linear expressions, written with operators.

use std::iter::{Once, Sum, once};
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use crate::Variable;

/// A sum of multiples of variables, such as `2.0 * x - y`. It iterates over its `(variable, coefficient)` terms, and
/// any other iterator of such terms serves in its place.
#[derive(Clone, Debug, Default)]
pub struct Expression(Vec<(Variable, f64)>);

impl From<Variable> for Expression {
    fn from(variable: Variable) -> Self {
        variable.into_iter().collect()
    }
}

impl FromIterator<(Variable, f64)> for Expression {
    fn from_iter<I: IntoIterator<Item = (Variable, f64)>>(terms: I) -> Self {
        Self(terms.into_iter().collect())
    }
}

impl IntoIterator for Expression {
    type Item = (Variable, f64);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// A variable alone is the expression with that one term.
impl IntoIterator for Variable {
    type Item = (Variable, f64);
    type IntoIter = Once<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        once((self, 1.0))
    }
}

impl<T: Into<Expression>> AddAssign<T> for Expression {
    fn add_assign(&mut self, other: T) {
        self.0.extend(other.into());
    }
}

impl<T: Into<Expression>> SubAssign<T> for Expression {
    fn sub_assign(&mut self, other: T) {
        self.0.extend(other.into().neg());
    }
}

impl<T: Into<Expression>> Sum<T> for Expression {
    fn sum<I: Iterator<Item = T>>(parts: I) -> Self {
        parts.flat_map(Into::into).collect()
    }
}

macro_rules! operators {
    ($($operand:ty),*) => {$(
        impl<T: Into<Expression>> Add<T> for $operand {
            type Output = Expression;

            fn add(self, other: T) -> Expression {
                let mut sum = Expression::from(self);
                sum += other;
                sum
            }
        }

        impl<T: Into<Expression>> Sub<T> for $operand {
            type Output = Expression;

            fn sub(self, other: T) -> Expression {
                self.add(other.into().neg())
            }
        }

        impl Mul<f64> for $operand {
            type Output = Expression;

            fn mul(self, factor: f64) -> Expression {
                self.into_iter().map(|(variable, coefficient)| (variable, factor * coefficient)).collect()
            }
        }

        impl Mul<$operand> for f64 {
            type Output = Expression;

            fn mul(self, operand: $operand) -> Expression {
                operand * self
            }
        }

        impl Neg for $operand {
            type Output = Expression;

            fn neg(self) -> Expression {
                self * -1.0
            }
        }
    )*};
}

operators!(Variable, Expression);
