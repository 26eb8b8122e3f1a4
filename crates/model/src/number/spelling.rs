//! How a number was written, which tells whether its digits may have been rounded.

use super::{Number, Repr};

/// How a number came to be. It is no part of the value: numbers that differ only in spelling are equal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// An integer's digits, or the result of exact work. Every integer that fits 64 bits is spelt so.
    Exact,
    /// Text such as `1/3`.
    Fraction,
    /// Text with a point or an exponent, or a float. Whoever wrote it may have rounded it.
    Decimal,
}

impl Spelling {
    /// The spelling of a sum or a product, which is rounded if a part of it is.
    pub(super) fn combined(self, other: Spelling) -> Spelling {
        if self == Spelling::Decimal || other == Spelling::Decimal { Spelling::Decimal } else { Spelling::Exact }
    }

    /// The spelling of a quotient, whose digits no one wrote.
    pub(super) fn divided(self, _: Spelling) -> Spelling {
        Spelling::Exact
    }
}

impl Number {
    /// How this number was written. Negations, sums and products of a decimal are decimals too.
    #[inline]
    pub fn spelling(&self) -> Spelling {
        match &self.0 {
            Repr::Small(_) => Spelling::Exact,
            Repr::Fraction(.., spelling) => spelling.0,
            Repr::Big(big) => big.spelling,
        }
    }

    /// The same value, marked as meant to its last digit.
    #[must_use]
    pub fn exact(self) -> Number {
        self.spelt(Spelling::Exact)
    }

    pub(super) fn spelt(mut self, spelling: Spelling) -> Number {
        match &mut self.0 {
            Repr::Small(_) => {}
            Repr::Fraction(.., own) => own.0 = spelling,
            Repr::Big(big) => big.spelling = spelling,
        }
        self
    }
}
