//! Fractions in machine words. Prices, rates and the bounds that follow from them nearly always fit.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use dashu_ratio::RBig;

use super::{Number, Repr, Spelling};

/// A spelling that takes no part in comparing and hashing.
#[derive(Clone, Copy)]
pub(super) struct Unheeded(pub Spelling);

impl PartialEq for Unheeded {
    fn eq(&self, _: &Unheeded) -> bool {
        true
    }
}

impl Eq for Unheeded {}

impl Hash for Unheeded {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// A numerator and a positive denominator in lowest terms. No operation on two of them overflows 128 bits.
#[derive(Clone, Copy)]
pub(super) struct Words(pub i64, pub u32);

fn gcd(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    if small <= 1 {
        return if small == 0 { large } else { 1 };
    }
    dashu_base::Gcd::gcd(small, large % small)
}

/// The two are in lowest terms, and the denominator is positive.
fn number(numerator: i128, denominator: u128) -> Number {
    match (i64::try_from(numerator), u32::try_from(denominator)) {
        (_, Ok(1)) => Number::from(numerator),
        (Ok(numerator), Ok(denominator)) => Number(Repr::Fraction(numerator, denominator, Unheeded(Spelling::Exact))),
        _ => Number::from_rational(RBig::from_parts(numerator.into(), denominator.into())),
    }
}

impl Words {
    /// The denominator is positive.
    pub fn reduced(numerator: i64, denominator: u32) -> Number {
        let common = gcd(numerator.unsigned_abs(), denominator.into()) as i64;
        number((numerator / common).into(), (i64::from(denominator) / common) as u128)
    }

    fn combined(self, other: Words, sign: i128) -> Number {
        let common = gcd(self.1.into(), other.1.into()) as u32;
        let (own, others) = (self.1 / common, other.1 / common);
        let sum = i128::from(self.0) * i128::from(others) + sign * i128::from(other.0) * i128::from(own);
        // Only a factor of both denominators can cancel.
        let rest = if common == 1 { 1 } else { gcd((sum.unsigned_abs() % u128::from(common)) as u64, common.into()) };
        let sum = if rest == 1 { sum } else { sum / i128::from(rest) };
        number(sum, u128::from(own) * u128::from(u64::from(other.1) / rest))
    }

    pub fn add(self, other: Words) -> Number {
        self.combined(other, 1)
    }

    pub fn sub(self, other: Words) -> Number {
        self.combined(other, -1)
    }

    pub fn mul(self, other: Words) -> Number {
        let (first, second) = (gcd(self.0.unsigned_abs(), other.1.into()), gcd(other.0.unsigned_abs(), self.1.into()));
        let numerator = i128::from(self.0 / first as i64) * i128::from(other.0 / second as i64);
        number(numerator, u128::from(u64::from(self.1) / second) * u128::from(u64::from(other.1) / first))
    }

    pub fn div(self, other: Words) -> Number {
        assert!(other.0 != 0, "division by zero");
        let (own, others) = (self.0.unsigned_abs(), other.0.unsigned_abs());
        let (above, below) = (gcd(own, others), gcd(self.1.into(), other.1.into()));
        let size = i128::from(own / above) * i128::from(u64::from(other.1) / below);
        let numerator = if (self.0 < 0) == (other.0 < 0) { size } else { -size };
        number(numerator, u128::from(others / above) * u128::from(u64::from(self.1) / below))
    }

    pub fn neg(self) -> Number {
        number(-i128::from(self.0), self.1.into())
    }

    /// The largest rational of which both are whole multiples.
    pub fn gcd(self, other: Words) -> Number {
        let multiple = u64::from(self.1) / gcd(self.1.into(), other.1.into()) * u64::from(other.1);
        number(gcd(self.0.unsigned_abs(), other.0.unsigned_abs()).into(), multiple.into())
    }

    pub fn compare(self, other: Words) -> Ordering {
        (i128::from(self.0) * i128::from(other.1)).cmp(&(i128::from(other.0) * i128::from(self.1)))
    }

    /// The numerator and the denominator, if floats hold both. Their quotient is then rounded just once.
    #[inline]
    pub fn floats(self) -> Option<(f64, f64)> {
        (self.0.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some((self.0 as f64, self.1.into()))
    }
}

impl Number {
    #[inline]
    pub(super) fn words(&self) -> Option<Words> {
        match self.0 {
            Repr::Small(value) => Some(Words(value, 1)),
            Repr::Fraction(numerator, denominator, _) => Some(Words(numerator, denominator)),
            Repr::Big(_) => None,
        }
    }
}
