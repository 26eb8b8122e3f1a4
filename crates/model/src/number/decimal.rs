//! Decimals in machine words, which spares the readers of long files most of their big-number arithmetic.

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::fraction::Words;
use super::{Number, Repr};

impl Number {
    /// For the workspace's own crates: `mantissa / 10^places`.
    #[doc(hidden)]
    pub fn from_decimal(mantissa: i128, places: u32) -> Number {
        if let Some((numerator, denominator)) = i64::try_from(mantissa).ok().zip(10u32.checked_pow(places)) {
            return Words::reduced(numerator, denominator);
        }
        let power = 10u128.checked_pow(places).map_or_else(|| UBig::from(10u8).pow(places as usize), UBig::from);
        Number::from_rational(RBig::from_parts(mantissa.into(), power))
    }

    /// For the workspace's own crates: the digits of the absolute value and the count of decimal places, if it is a
    /// decimal that ends and its digits fit.
    #[doc(hidden)]
    pub fn to_decimal(&self) -> Option<(u128, u32)> {
        let value = match &self.0 {
            Repr::Small(value) => return Some((value.unsigned_abs().into(), 0)),
            Repr::Fraction(above, below, _) => {
                let places = (1..32).find(|&places| 10u128.pow(places).is_multiple_of((*below).into()))?;
                let mantissa = u128::from(above.unsigned_abs()).checked_mul(10u128.pow(places) / u128::from(*below))?;
                return (mantissa < 10u128.pow(37)).then_some((mantissa, places));
            }
            Repr::Big(big) => &big.value,
        };
        let numerator = i128::try_from(value.numerator()).ok()?.unsigned_abs();
        let twos = u32::try_from(value.denominator().trailing_zeros()?).ok()?;
        // Each factor of 5 adds more than two bits, so the length of the odd part tells how many there can be.
        let fives = ((value.denominator().bit_len() - twos as usize) as f64 / 2.321_928_094_887_362) as u32;
        let is_decimal = match (u128::try_from(value.denominator()), 5u128.checked_pow(fives)) {
            (Ok(denominator), Some(odd)) => denominator >> twos == odd,
            _ => UBig::from(5u8).pow(fives as usize) << twos as usize == *value.denominator(),
        };
        let scale = if twos > fives { 5u128.checked_pow(twos - fives) } else { 1u128.checked_shl(fives - twos) }?;
        let mantissa = numerator.checked_mul(scale).filter(|mantissa| is_decimal && *mantissa < 10u128.pow(37))?;
        Some((mantissa, twos.max(fives)))
    }

    /// For the workspace's own crates: a quick test that holds from a size of 2^66 up, and never below 2^64.
    #[doc(hidden)]
    pub fn is_huge(&self) -> bool {
        matches!(&self.0, Repr::Big(big) if big.numerator().bit_len() > big.denominator().bit_len() + 64)
    }
}
