//! A vector known by its first p-adic digits, and the rational vector that they point to.

use dashu_base::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};

use super::field::PRIME_BITS;
use super::reconstruct::reconstruct;
use crate::exact::number::{Fractions, scatter, words};
use crate::exact::watch::{Stoppable, Watch};

/// Bits in the probe's weights. More make the probe's denominator likelier to serve every entry, and lengthen lifting.
const WEIGHT_BITS: u32 = 8;

/// An entry counts as an integer when it is this many bits shorter than the modulus. Fewer bits accept more impostors.
const INTEGER_MARGIN: usize = 20;

/// The digits of a vector to base `prime`, lowest first.
pub(super) struct Expansion {
    prime: u64,
    /// `digits[t][i]` is digit `t` of entry `i`.
    digits: Vec<Vec<u64>>,
    /// `prime` to the number of digits.
    modulus: IBig,
    /// A weighted sum of the entries. Its one reconstruction tells whether there are enough digits for them all.
    probe: IBig,
    /// Rises with each guess, so that no impostor passes for ever.
    margin: usize,
}

impl Expansion {
    pub fn new(prime: u64) -> Self {
        Self { prime, digits: Vec::new(), modulus: IBig::ONE, probe: IBig::ZERO, margin: INTEGER_MARGIN }
    }

    pub fn len(&self) -> usize {
        self.digits.len()
    }

    /// Appends the next digit of every entry.
    pub fn push(&mut self, digits: Vec<u64>) {
        let weighted = |(i, &digit): (usize, &u64)| u128::from(scatter(i, WEIGHT_BITS) + 1) * u128::from(digit);
        self.probe += &self.modulus * digits.iter().enumerate().map(weighted).sum::<u128>();
        self.modulus *= self.prime;
        self.digits.push(digits);
    }

    /// The likeliest rational vector with these digits. It is right once there are enough; the caller checks it.
    pub fn guess(&mut self, watch: &Watch) -> Stoppable<Option<Fractions>> {
        let Some((_, mut denominator)) = reconstruct(&(&self.probe % &self.modulus), &self.modulus, watch)? else {
            return Ok(None);
        };
        // With the denominator known, only as many digits are needed as a numerator has.
        let length = self.len() - denominator.bit_len() / PRIME_BITS;
        let modulus = IBig::from(self.prime).pow(length);
        let half = &modulus >> 1;
        let longest = modulus.bit_len().saturating_sub(self.margin);
        self.margin += 1;

        let mut numerators = Vec::with_capacity(self.digits[0].len());
        for i in 0..self.digits[0].len() {
            watch.spend(length * (length + words(&denominator)))?;
            let mut numerator = self.entry(i, length) * &denominator % &modulus;
            if numerator > half {
                numerator -= &modulus;
            }
            if numerator.bit_len() > longest {
                let residue = (self.entry(i, self.len()) * &denominator).rem_euclid(&self.modulus);
                let Some((whole, factor)) = reconstruct(&residue.into(), &self.modulus, watch)? else {
                    return Ok(None);
                };
                watch.spend(i * length * words(&factor))?;
                numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
                denominator *= factor;
                numerator = whole;
            }
            numerators.push(numerator);
        }
        Ok(Some(Fractions { numerators, denominator }))
    }

    /// Entry `i` modulo `prime^length`, by Horner's rule.
    fn entry(&self, i: usize, length: usize) -> IBig {
        self.digits[..length].iter().rev().fold(UBig::ZERO, |high, digits| high * self.prime + digits[i]).into()
    }
}
