//! Sparse vectors.

use dashu_base::BitTest;
use psa_model::Number;

/// The longest common denominator worth clearing, in bits: past it, whole coefficients cost more than they give.
const DENOMINATOR_BITS: usize = 1 << 14;

/// Non-zero coefficients in increasing order of their indices.
pub(crate) type Terms = Vec<(usize, Number)>;

pub(crate) fn coefficient(terms: &[(usize, Number)], index: usize) -> Option<&Number> {
    terms.binary_search_by_key(&index, |term| term.0).ok().map(|at| &terms[at].1)
}

/// The terms but the one at `index`.
pub(crate) fn without(terms: &[(usize, Number)], index: usize) -> Terms {
    terms.iter().filter(|term| term.0 != index).cloned().collect()
}

pub(crate) fn dot(terms: &[(usize, Number)], values: &[Number]) -> Number {
    terms.iter().filter(|(j, _)| !values[*j].is_zero()).map(|(j, a)| a * &values[*j]).sum()
}

/// Every index of either vector, with both coefficients.
pub(crate) fn aligned<'a>(
    a: &'a [(usize, Number)],
    b: &'a [(usize, Number)],
) -> impl Iterator<Item = (usize, &'a Number, &'a Number)> {
    static ZERO: Number = Number::ZERO;
    let (mut a, mut b) = (a.iter().peekable(), b.iter().peekable());
    std::iter::from_fn(move || {
        let index = a.peek().into_iter().chain(b.peek()).map(|term| term.0).min()?;
        let [x, y] = [&mut a, &mut b].map(|terms| terms.next_if(|term| term.0 == index).map_or(&ZERO, |term| &term.1));
        Some((index, x, y))
    })
}

/// `a + factor * b`.
pub(crate) fn add_multiple(a: &[(usize, Number)], factor: &Number, b: &[(usize, Number)]) -> Terms {
    let sums = aligned(a, b).map(|(j, x, y)| (j, if y.is_zero() { x.clone() } else { x + factor * y }));
    sums.filter(|term| !term.1.is_zero()).collect()
}

/// The largest number of which all are whole multiples. `None` if there are none, or their denominators are too varied.
pub(crate) fn common_unit<'a>(numbers: impl Iterator<Item = &'a Number>) -> Option<Number> {
    let mut unit = Number::ZERO;
    for number in numbers {
        if unit.to_i64() != Some(1) || !number.is_integer() {
            unit = unit.gcd(number);
            if !unit.is_integer() && bits(&unit.denominator()) > DENOMINATOR_BITS {
                return None;
            }
        }
    }
    Some(unit).filter(|unit| !unit.is_zero())
}

/// The length of the whole part's magnitude.
pub(crate) fn bits(number: &Number) -> usize {
    number.abs().to_integer().bit_len()
}

/// One step of a hash over machine words. Equal hashes only nominate candidates for an exact comparison.
#[inline]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(26) ^ word ^ (word >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The positive multiple of a vector whose entries are coprime integers.
pub(crate) fn primitive(mut terms: Terms) -> Terms {
    let unit = terms.iter().fold(Number::ZERO, |unit, (_, a)| unit.gcd(a));
    terms.iter_mut().for_each(|term| term.1 /= &unit);
    terms
}
