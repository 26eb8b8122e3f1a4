//! A decimal as it was printed.

use std::sync::LazyLock;

use psa_model::{Number, Spelling};

use super::tuning::*;

/// Ten to a power, as the nearest float on every platform, so that a model is read the same everywhere.
pub fn power_of_ten(exponent: i32) -> f64 {
    const LIMIT: i32 = 400;
    static POWERS: LazyLock<Vec<f64>> =
        LazyLock::new(|| (-LIMIT..=LIMIT).map(|n| format!("1e{n}").parse().expect("it is a float")).collect());
    POWERS[(exponent.clamp(-LIMIT, LIMIT) + LIMIT) as usize]
}

/// The size of a decimal that is not whole: `mantissa / 10^places`, without trailing zeros.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Digits {
    pub mantissa: u128,
    pub places: u32,
    /// The number of significant digits.
    pub count: u32,
}

impl Digits {
    /// `None` unless the number was written as a decimal, is not whole, and has a size that a float can have.
    pub fn of(number: &Number) -> Option<Digits> {
        if number.spelling() != Spelling::Decimal {
            return None;
        }
        let (mantissa, places) = number.to_decimal().filter(|(_, places)| (1..=300).contains(places))?;
        Some(Digits { mantissa, places, count: mantissa.ilog10() + 1 })
    }

    /// The same, if it has enough digits to have been rounded.
    pub fn of_long(number: &Number) -> Option<Digits> {
        Digits::of(number).filter(|digits| digits.count >= LONG_DIGITS)
    }

    /// The absolute value, to within two units in a float's last place.
    pub fn size(self) -> f64 {
        self.mantissa as f64 * self.unit()
    }

    /// The worth of the last digit.
    pub fn unit(self) -> f64 {
        power_of_ten(-(self.places as i32))
    }

    /// The worth of the last digit, had it been printed with `count` digits.
    pub fn unit_at(self, count: u32) -> f64 {
        power_of_ten(self.count as i32 - self.places as i32 - count as i32)
    }

    /// Whether the digits spell a binary fraction in full, which rounding does only once in 5^places times.
    pub fn is_binary_fraction(self) -> bool {
        self.places > MONEY_PLACES
            && 5u128.checked_pow(self.places).is_some_and(|five| self.mantissa.is_multiple_of(five))
    }

    /// Whether it is a round number plus or minus a step in the last digit, such as `1.000000000001`, where that is
    /// more than the noise of arithmetic.
    pub fn is_deliberate_step(self) -> bool {
        let nines = 10u128.pow(DELIBERATE_RUN) - 1;
        let run = self.mantissa / 10 % (nines + 1);
        (run == 0 || run == nines) && self.count <= NOISY_DIGITS && self.unit() > FLOAT_ERROR * self.size()
    }

    /// Whether it has more digits than a double has, and they are not a double's: `%.18e` prints such a double.
    pub fn is_beyond_doubles(self, number: &Number) -> bool {
        self.count > DOUBLE_DIGITS
            && Number::from_f64_exact(number.to_f64())
                .is_none_or(|double| (double - number).abs().to_f64() > self.unit())
    }
}

/// A number for a note: with an exponent where that is shorter.
pub fn shown(number: &Number) -> String {
    let (plain, float) = (number.to_string(), number.to_f64());
    let power = format!("{float:e}");
    let is_same = power.parse::<Number>().is_ok_and(|power| power == *number);
    match (is_same, number.is_integer()) {
        (true, _) if power.len() + 2 < plain.len() => power,
        (false, false) if plain.len() > 24 && !plain.contains('/') => {
            format!("{}/{}", number.numerator(), number.denominator())
        }
        (false, true) if plain.len() > 24 && float.is_finite() => power,
        _ => plain,
    }
}
