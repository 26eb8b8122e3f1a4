//! Arithmetic modulo a prime of 62 bits, with Montgomery's reduction.

use dashu_int::IBig;

use crate::exact::number::{sign, small};

/// Every prime used lies just under `2^PRIME_BITS`.
pub(super) const PRIME_BITS: usize = 62;

/// The integers modulo an odd `prime`. A *multiplier* is a residue times `2^64`.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub prime: u64,
    /// `1 / prime` modulo `2^64`.
    inverse: u64,
    /// `2^128` modulo `prime`.
    shift: u64,
}

impl Field {
    /// The field of the largest prime under `2^62`.
    pub const FIRST: Self = Self::new((1 << PRIME_BITS) - 57);

    const fn new(prime: u64) -> Self {
        // Each of Newton's steps doubles the number of correct low bits.
        let mut inverse = prime;
        while prime.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(inverse)));
        }
        Self { prime, inverse, shift: (u128::MAX % prime as u128) as u64 + 1 }
    }

    /// The field of the next smaller prime.
    pub fn next(self) -> Self {
        let mut field = Self::new(self.prime - 2);
        while !field.is_prime() {
            field = Self::new(field.prime - 2);
        }
        field
    }

    /// The Miller-Rabin test, which the first twelve primes make certain below `2^64`.
    fn is_prime(self) -> bool {
        let twos = (self.prime - 1).trailing_zeros();
        let (one, minus_one) = (self.multiplier(1), self.multiplier(self.prime - 1));
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let first = self.power(self.multiplier(base), (self.prime - 1) >> twos);
            let squares = std::iter::successors(Some(first), |&x| Some(self.mul(x, x)));
            first == one || squares.take(twos as usize).any(|x| x == minus_one)
        })
    }

    /// The residue of an integer, in `0..prime`.
    #[inline]
    pub fn residue(self, value: &IBig) -> u64 {
        if let Some(value) = small(value) {
            return value.rem_euclid(self.prime as i64) as u64;
        }
        let size = dashu_base::UnsignedAbs::unsigned_abs(value) % self.prime;
        if sign(value).is_lt() { self.sub(0, size) } else { size }
    }

    #[inline]
    pub fn multiplier(self, residue: u64) -> u64 {
        self.mul(residue, self.shift)
    }

    /// `a * b / 2^64`: a multiplier times a residue is a residue, and times a multiplier a multiplier.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple = u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub((product >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    /// The reciprocal of a non-zero multiplier, by Fermat's theorem.
    pub fn reciprocal(self, multiplier: u64) -> u64 {
        self.power(multiplier, self.prime - 2)
    }

    fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = self.multiplier(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        result
    }
}
