//! Exact rational numbers.

mod arithmetic;
mod decimal;
mod fraction;
#[cfg(feature = "serde")]
mod serde;
mod spelling;
mod text;

use std::cmp::Ordering;

use dashu_base::{Approximation, Gcd, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use fraction::{Unheeded, Words};
pub use spelling::Spelling;
pub use text::ParseNumberError;

/// An exact rational number of any size. Arithmetic never rounds or overflows; division by zero panics.
///
/// It parses from an integer, a decimal or a fraction, and prints as the shortest of those that is exact.
///
/// ```
/// use psa_model::Number;
///
/// let tenth: Number = "0.1".parse()?;
/// assert_eq!((&tenth + &tenth + &tenth).to_string(), "0.3");
/// assert_eq!((tenth / Number::from(3)).to_string(), "1/30");
/// # Ok::<(), psa_model::ParseNumberError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// A value has the first of these that it fits, so equal numbers have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    /// In lowest terms.
    Fraction(i64, u32, Unheeded),
    Big(Box<Big>),
}

/// A value of any size. Its spelling takes no part in comparing and hashing.
#[derive(Clone)]
struct Big {
    value: RBig,
    spelling: Spelling,
}

impl std::ops::Deref for Big {
    type Target = RBig;

    #[inline]
    fn deref(&self) -> &RBig {
        &self.value
    }
}

impl PartialEq for Big {
    fn eq(&self, other: &Big) -> bool {
        self.value == other.value
    }
}

impl Eq for Big {}

impl std::hash::Hash for Big {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl Number {
    /// The number 0.
    pub const ZERO: Number = Number(Repr::Small(0));
    /// The number 1.
    pub const ONE: Number = Number(Repr::Small(1));

    /// The shortest decimal that reads back as `value`, so that 0.1 is 1/10. `None` for NaN and the infinities.
    pub fn from_f64(value: f64) -> Option<Number> {
        format!("{value:e}").parse().ok()
    }

    /// The exact binary value of a float. `None` for NaN and the infinities.
    pub fn from_f64_exact(value: f64) -> Option<Number> {
        if value.fract() == 0.0 && value.abs() < 9e18 {
            return Some(Number::from(value as i64));
        }
        RBig::try_from(value).ok().map(Number::from_rational)
    }

    /// The nearest float, or an infinity for a number beyond the range of floats.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(value) => *value as f64,
            _ => match self.words().and_then(Words::floats) {
                Some((numerator, denominator)) => numerator / denominator,
                None => self.rational().to_f64().value(),
            },
        }
    }

    /// The largest float that is not above this number.
    pub fn to_f64_down(&self) -> f64 {
        match self.nearest_f64() {
            (value, Ordering::Greater) => value.next_down(),
            (value, _) => value,
        }
    }

    /// The smallest float that is not below this number.
    pub fn to_f64_up(&self) -> f64 {
        match self.nearest_f64() {
            (value, Ordering::Less) => value.next_up(),
            (value, _) => value,
        }
    }

    /// The nearest float, and how it compares with this number.
    fn nearest_f64(&self) -> (f64, Ordering) {
        if let Repr::Small(value) = self.0 {
            return (value as f64, (value as f64 as i128).cmp(&i128::from(value)));
        } else if let Some((numerator, denominator)) = self.words().and_then(Words::floats) {
            // The fused result has the sign of the exact one.
            let quotient = numerator / denominator;
            return (quotient, (quotient.mul_add(denominator, -numerator) + 0.0).total_cmp(&0.0));
        }
        match self.rational().to_f64() {
            Approximation::Exact(float) => (float, Ordering::Equal),
            Approximation::Inexact(float, Sign::Positive) => (float, Ordering::Greater),
            Approximation::Inexact(float, Sign::Negative) => (float, Ordering::Less),
        }
    }

    /// The value, if it is an integer that fits 64 bits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value) => Some(value),
            Repr::Fraction(..) | Repr::Big(_) => None,
        }
    }

    /// Whether this is a whole number.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_) => true,
            Repr::Fraction(..) => false,
            Repr::Big(value) => value.denominator().is_one(),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(value) | Repr::Fraction(value, ..) => *value < 0,
            Repr::Big(value) => value.sign() == Sign::Negative,
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The largest integer that is not above this number.
    pub fn floor(&self) -> Number {
        match &self.0 {
            Repr::Small(_) => self.clone(),
            Repr::Fraction(above, below, _) => above.div_euclid((*below).into()).into(),
            Repr::Big(value) => Number::from_integer(value.floor()),
        }
    }

    /// The smallest integer that is not below this number.
    pub fn ceil(&self) -> Number {
        match &self.0 {
            Repr::Small(_) => self.clone(),
            Repr::Fraction(above, below, _) => (above.div_euclid((*below).into()) + 1).into(),
            Repr::Big(value) => Number::from_integer(value.ceil()),
        }
    }

    /// The numerator in lowest terms, which carries the sign.
    pub fn numerator(&self) -> Number {
        match &self.0 {
            Repr::Small(value) | Repr::Fraction(value, ..) => (*value).into(),
            Repr::Big(value) => Number::from_integer(value.numerator().clone()),
        }
    }

    /// The denominator in lowest terms, which is positive.
    pub fn denominator(&self) -> Number {
        match &self.0 {
            Repr::Small(_) => Number::ONE,
            Repr::Fraction(_, denominator, _) => (*denominator).into(),
            Repr::Big(value) => Number::from_integer(value.denominator().clone().into()),
        }
    }

    /// The largest rational of which both numbers are whole multiples; 0 if both are 0.
    pub fn gcd(&self, other: &Number) -> Number {
        match (&self.0, &other.0) {
            (Repr::Small(0), _) => other.abs(),
            (_, Repr::Small(0)) => self.abs(),
            (Repr::Small(1), Repr::Small(_)) => Number::ONE,
            (Repr::Small(a), Repr::Small(b)) => Number::from(a.unsigned_abs().gcd(b.unsigned_abs())),
            _ => {
                if let Some((a, b)) = self.words().zip(other.words()) {
                    return a.gcd(b);
                }
                let (a, b) = (self.rational(), other.rational());
                let multiple: UBig = a.denominator() / a.denominator().gcd(b.denominator()) * b.denominator();
                Number::from_rational(RBig::from_parts(a.numerator().gcd(b.numerator()).into(), multiple))
            }
        }
    }

    /// For the workspace's own crates: the big-number type is not part of the stable interface.
    #[doc(hidden)]
    pub fn from_rational(value: RBig) -> Number {
        match (i64::try_from(value.numerator()), u32::try_from(value.denominator())) {
            (Ok(small), Ok(1)) => Number(Repr::Small(small)),
            (Ok(above), Ok(below)) => Number(Repr::Fraction(above, below, Unheeded(Spelling::Exact))),
            _ => Number(Repr::Big(Box::new(Big { value, spelling: Spelling::Exact }))),
        }
    }

    #[doc(hidden)]
    pub fn from_integer(value: IBig) -> Number {
        Number::from_rational(value.into())
    }

    #[doc(hidden)]
    pub fn to_rational(&self) -> RBig {
        self.rational().into_owned()
    }

    /// The floor, as a big integer.
    #[doc(hidden)]
    pub fn to_integer(&self) -> IBig {
        match &self.0 {
            Repr::Small(value) => IBig::from(*value),
            _ => self.rational().floor(),
        }
    }

    fn rational(&self) -> std::borrow::Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(value) => std::borrow::Cow::Owned(RBig::from(*value)),
            Repr::Fraction(above, below, _) => {
                let sign = if *above < 0 { Sign::Negative } else { Sign::Positive };
                std::borrow::Cow::Owned(RBig::from_parts_const(sign, above.unsigned_abs().into(), (*below).into()))
            }
            Repr::Big(value) => std::borrow::Cow::Borrowed(value),
        }
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

impl From<&Number> for Number {
    fn from(value: &Number) -> Number {
        value.clone()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(value: $integer) -> Number {
                match i64::try_from(value).ok() {
                    Some(small) => Number(Repr::Small(small)),
                    None => Number::from_integer(value.into()),
                }
            }
        }
    )*};
}
from_integers!(i32, u32, i64, u64, usize, i128);

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => match self.words().zip(other.words()) {
                Some((a, b)) => a.compare(b),
                None => self.rational().cmp(&other.rational()),
            },
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<i64> for Number {
    fn eq(&self, other: &i64) -> bool {
        self.to_i64() == Some(*other)
    }
}
