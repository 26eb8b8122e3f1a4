//! The operators of [`Number`]: machine arithmetic while the result fits, big rationals otherwise.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::fraction::Words;
use super::{Number, Repr, Spelling};

fn whole_quotient(a: i64, b: i64) -> Option<i64> {
    (a.checked_rem(b)? == 0).then(|| a / b)
}

macro_rules! operator {
    ($Op:ident, $op:ident, $OpAssign:ident, $op_assign:ident, $small:path, $spelling:path) => {
        impl $Op<&Number> for &Number {
            type Output = Number;
            #[inline]
            fn $op(self, other: &Number) -> Number {
                #[inline(never)]
                fn other_than_whole(a: &Number, b: &Number) -> Number {
                    let result = match a.words().zip(b.words()) {
                        Some((a, b)) => Words::$op(a, b),
                        None => Number::from_rational((&*a.rational()).$op(&*b.rational())),
                    };
                    result.spelt($spelling(a.spelling(), b.spelling()))
                }
                if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
                    && let Some(result) = $small(*a, *b)
                {
                    return Number(Repr::Small(result));
                }
                other_than_whole(self, other)
            }
        }
        operator!(@owned $Op, $op, (Number, Number), (Number, &Number), (&Number, Number));
        impl<T: std::borrow::Borrow<Number>> $OpAssign<T> for Number {
            #[inline]
            fn $op_assign(&mut self, other: T) {
                *self = (&*self).$op(other.borrow());
            }
        }
    };
    (@owned $Op:ident, $op:ident, $(($Left:ty, $Right:ty)),*) => {$(
        impl $Op<$Right> for $Left {
            type Output = Number;
            #[inline]
            fn $op(self, other: $Right) -> Number {
                <&Number as $Op<&Number>>::$op(&self, &other)
            }
        }
    )*};
}
operator!(Add, add, AddAssign, add_assign, i64::checked_add, Spelling::combined);
operator!(Sub, sub, SubAssign, sub_assign, i64::checked_sub, Spelling::combined);
operator!(Mul, mul, MulAssign, mul_assign, i64::checked_mul, Spelling::combined);
operator!(Div, div, DivAssign, div_assign, whole_quotient, Spelling::divided);

impl Neg for &Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        match &self.0 {
            Repr::Small(value) => Number::from(-i128::from(*value)),
            Repr::Fraction(above, below, spelling) => Words(*above, *below).neg().spelt(spelling.0),
            Repr::Big(big) => Number::from_rational(-&big.value).spelt(big.spelling),
        }
    }
}

impl Neg for Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        -&self
    }
}

impl<T: std::borrow::Borrow<Number>> Sum<T> for Number {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Number {
        terms.fold(Number::ZERO, |total, term| total + term.borrow())
    }
}
