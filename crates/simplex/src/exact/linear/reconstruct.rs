//! Finds the fraction behind a residue, by Monagan's maximal quotient rule on Lehmer's form of Euclid's algorithm.

use dashu_base::{BitTest, DivRem};
use dashu_int::IBig;

use crate::exact::number::{sign, words};
use crate::exact::watch::{Stoppable, Watch};

/// A fraction is believed when the modulus is this many bits longer than its two parts together. More bits mean more
/// lifting and fewer false guesses. Lehmer's steps must not be able to swallow such a quotient, so it exceeds 31.
const SPARE_BITS: usize = 33;

/// The leading bits on which Lehmer's steps run; they leave room for a sign and a sum in an `i64`.
const LEADING_BITS: usize = 62;

/// A numerator and a positive denominator whose quotient is `residue` (in `0..modulus`), if any are short enough.
///
/// Euclid's algorithm keeps `r = t * residue` modulo the modulus, and the quotient after `r` is about
/// `modulus / |r t|`. So the true fraction is the one before the largest quotient, once the modulus is long enough.
pub(super) fn reconstruct(residue: &IBig, modulus: &IBig, watch: &Watch) -> Stoppable<Option<(IBig, IBig)>> {
    if residue.is_zero() {
        return Ok(Some((IBig::ZERO, IBig::ONE)));
    }
    let mut r = [modulus.clone(), residue.clone()];
    let mut t = [IBig::ZERO, IBig::ONE];
    let (mut best, mut best_bits) = (None, SPARE_BITS);
    while !r[1].is_zero() && r[0].bit_len() > best_bits {
        watch.spend(8 * words(modulus))?;
        if let Some(matrix) = leading_steps(&r) {
            r = matrix.map(|[a, b]| &r[0] * a + &r[1] * b);
            t = matrix.map(|[a, b]| &t[0] * a + &t[1] * b);
            continue;
        }
        let (quotient, remainder) = (&r[0]).div_rem(&r[1]);
        if quotient.bit_len() > best_bits {
            (best, best_bits) = (Some((r[1].clone(), t[1].clone())), quotient.bit_len());
        }
        r[0] = remainder;
        t[0] -= quotient * &t[1];
        r.swap(0, 1);
        t.swap(0, 1);
    }
    Ok(best.map(|(r, t)| if sign(&t).is_lt() { (-r, -t) } else { (r, t) }))
}

/// The product of the steps that the leading bits alone determine, if there are any.
fn leading_steps(r: &[IBig; 2]) -> Option<[[i64; 2]; 2]> {
    let shift = r[0].bit_len().saturating_sub(LEADING_BITS);
    let (mut u, mut v) = (i64::try_from(&r[0] >> shift).ok()?, i64::try_from(&r[1] >> shift).ok()?);
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    // The true quotient lies between those of the two extreme values of the dropped bits.
    while v + c > 0 && v + d > 0 {
        let quotient = (u + a) / (v + c);
        if quotient != (u + b) / (v + d) {
            break;
        }
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (u, v) = (v, u - quotient * v);
    }
    (b != 0).then_some([[a, b], [c, d]])
}
