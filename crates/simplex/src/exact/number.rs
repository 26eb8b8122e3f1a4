//! Arithmetic that avoids a gcd, and where it can an allocation, per operation.

use std::cmp::Ordering;

use dashu_base::{Gcd, Sign};
use dashu_int::{IBig, UBig, Word};

use super::Rational;
use super::watch::{Stoppable, Watch};

/// About how many times dearer a gcd is than a product of the same numbers.
const GCD_WORK: usize = 8;

/// A vector of rationals over one positive denominator, not in lowest terms.
#[derive(Clone, Debug)]
pub(super) struct Fractions {
    pub numerators: Vec<IBig>,
    pub denominator: IBig,
}

impl Fractions {
    /// The values over their least common denominator.
    pub fn of<'a>(values: impl Iterator<Item = &'a Rational> + Clone, watch: &Watch) -> Stoppable<Self> {
        let work = |common: &UBig| common.as_words().len().pow(2);
        let mut common = UBig::ONE;
        for value in values.clone() {
            watch.spend(work(&common))?;
            include(&mut common, value.denominator());
        }
        let numerators = values.map(|value| watch.spend(work(&common)).map(|()| numerator_over(value, &common)));
        Ok(Self { numerators: numerators.collect::<Stoppable<_>>()?, denominator: common.into() })
    }

    /// One entry, in lowest terms.
    pub fn get(&self, index: usize) -> Rational {
        fraction(self.numerators[index].clone(), &self.denominator)
    }

    /// The work of bringing one entry to lowest terms.
    pub fn reduction_work(&self) -> usize {
        GCD_WORK * words(&self.denominator).pow(2)
    }

    /// Entry `index` minus `value`, multiplied by both denominators.
    pub fn excess(&self, index: usize, value: &Rational) -> IBig {
        &self.numerators[index] * value.denominator() - value.numerator() * &self.denominator
    }
}

/// `numerator / denominator` in lowest terms.
pub(super) fn fraction(numerator: IBig, denominator: &IBig) -> Rational {
    if numerator.is_zero() || denominator.is_one() {
        numerator.into()
    } else {
        Rational::from_parts_signed(numerator, denominator.clone())
    }
}

/// The least common multiple of the denominators.
pub(super) fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Rational>) -> UBig {
    let mut common = UBig::ONE;
    values.into_iter().for_each(|value| include(&mut common, value.denominator()));
    common
}

/// Raises `common` to the least multiple of itself and `denominator`.
fn include(common: &mut UBig, denominator: &UBig) {
    if !denominator.is_one() && denominator != common {
        *common *= denominator / (&*common).gcd(denominator);
    }
}

/// `value * denominator`, which must be an integer.
pub(super) fn numerator_over(value: &Rational, denominator: &UBig) -> IBig {
    if value.denominator() == denominator {
        value.numerator().clone()
    } else {
        value.numerator() * (denominator / value.denominator())
    }
}

/// How the value compares with zero.
#[inline]
pub(super) fn sign(value: &IBig) -> Ordering {
    match value.sign() {
        Sign::Negative => Ordering::Less,
        Sign::Positive if value.is_zero() => Ordering::Equal,
        Sign::Positive => Ordering::Greater,
    }
}

/// The length in words, at least 1: the unit in which work is counted.
#[inline]
pub(super) fn words(value: &IBig) -> usize {
    value.as_sign_words().1.len().max(1)
}

/// The value, if its magnitude fits 63 bits.
#[inline]
pub(super) fn small(value: &IBig) -> Option<i64> {
    match value.as_sign_words() {
        (_, []) => Some(0),
        (sign, &[word]) => i64::try_from(word).ok().map(|size| if sign == Sign::Negative { -size } else { size }),
        _ => None,
    }
}

/// A magnitude as `leading * 2^exponent`, good to about 15 digits however long it is.
#[inline]
fn split(words: &[Word]) -> (f64, i64) {
    let dropped = words.len().saturating_sub(3);
    let leading = words[dropped..].iter().rev().fold(0.0, |high, &word| high * (Word::MAX as f64 + 1.0) + word as f64);
    (leading, dropped as i64 * i64::from(Word::BITS))
}

/// `log2 |value|`; minus infinity for zero.
pub(super) fn log2(value: &IBig) -> f64 {
    let (leading, exponent) = split(value.as_sign_words().1);
    leading.log2() + exponent as f64
}

/// The whole part of `log2` of the largest magnitude; zero if they are all zero.
pub(super) fn largest_log2<'a>(values: impl IntoIterator<Item = &'a IBig>) -> i64 {
    values.into_iter().map(bits).max().unwrap_or(0).saturating_sub(1) as i64
}

/// The number of bits in the magnitude.
#[inline]
pub(super) fn bits(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| words.len() * Word::BITS as usize - top.leading_zeros() as usize)
}

/// About `numerator / denominator * 2^shift`, which becomes zero or infinite outside the range of `f64`. The
/// denominator is given by the words of its magnitude.
#[inline]
pub(super) fn to_float(numerator: &IBig, denominator: &[Word], shift: i64) -> f64 {
    let (sign, words) = numerator.as_sign_words();
    let ((above, up), (below, down)) = (split(words), split(denominator));
    // Two factors of at most `2^1000` each reach every finite result, and neither overflows by itself.
    let exponent = (up - down + shift).clamp(-2000, 2000);
    let power = |exponent: i64| f64::from_bits(((1023 + exponent) as u64) << 52);
    sign * (above / below) * power(exponent / 2) * power(exponent - exponent / 2)
}

/// A sum of products that stays in machine integers for as long as they hold it.
#[derive(Clone, Default)]
pub(super) struct Sum {
    machine: i128,
    rest: IBig,
}

impl Sum {
    /// Adds `a * b`.
    #[inline]
    pub fn add(&mut self, a: &IBig, b: &IBig) {
        match (small(a), small(b)) {
            (_, Some(0)) => {}
            (Some(a), Some(b)) => self.add_small(a, b),
            _ => self.rest += a * b,
        }
    }

    /// Adds `a * b`.
    #[inline]
    pub fn add_small(&mut self, a: i64, b: i64) {
        let product = i128::from(a) * i128::from(b);
        match self.machine.checked_add(product) {
            Some(sum) => self.machine = sum,
            None => self.rest += std::mem::replace(&mut self.machine, product),
        }
    }

    #[inline]
    pub fn total(self) -> IBig {
        if self.rest.is_zero() { self.machine.into() } else { self.rest + self.machine }
    }
}

/// A fixed, well-mixed function of `index` with `bits` bits (Fibonacci hashing), where any spread of values will do.
pub(super) fn scatter(index: usize, bits: u32) -> u64 {
    (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)
}
