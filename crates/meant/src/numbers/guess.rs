//! The simple number that a long decimal may stand for, and how often chance would put one as near.

use psa_model::Number;

use super::digits::{Digits, power_of_ten};
use super::tuning::*;

/// A simple number within a decimal's uncertainty.
#[derive(Debug, Clone)]
pub struct Guess {
    /// Its absolute value.
    pub value: Number,
    /// The share of such decimals that have so simple a number so near.
    pub chance: f64,
    /// The width of the smallest interval about the decimal that reaches it and covers the decimal's rounding.
    pub width: f64,
    /// Whether the decimal was taken for a 32-bit float.
    pub single: bool,
}

/// A decimal, and how far from it the number behind it can be.
struct Uncertain {
    digits: Digits,
    float: f64,
    /// The number behind it is nearer than this.
    radius: f64,
    /// Distances below this are lost in its rounding.
    resolution: f64,
}

impl Uncertain {
    fn new(number: &Number, digits: Digits) -> Uncertain {
        let (float, unit) = (number.to_f64().abs(), digits.unit());
        // Short of a whole unit, so that a writer may truncate, and 2.000000001 is still not 2.
        let printed = 0.999 * unit;
        if digits.count < NOISY_DIGITS || digits.is_beyond_doubles(number) {
            return Uncertain { digits, float, radius: printed, resolution: unit / 2.0 };
        }
        let ulp = float.next_up() - float;
        let may_be_amount = digits.places <= AMOUNT_PLACES && digits.count < DOUBLE_DIGITS;
        let noise = if may_be_amount { 1.5 * ulp } else { FLOAT_ERROR * float };
        Uncertain { digits, float, radius: printed.max(noise), resolution: unit.max(ulp) / 2.0 }
    }

    /// A guess at this distance, among simple numbers of which there are `density` between two integers.
    fn guess(&self, value: Number, distance: f64, density: f64) -> Guess {
        let width = 2.0 * distance.max(self.resolution);
        Guess { value, chance: density * width, width, single: false }
    }

    /// The first convergent of its continued fraction that is near enough. About q² fractions between two integers
    /// have a denominator up to q.
    fn fraction(&self) -> Option<Guess> {
        let (mut dividend, mut divisor) = (self.digits.mantissa, 10u128.checked_pow(self.digits.places)?);
        let (mut p, mut q, mut last_p, mut last_q) = (1u128, 0u128, 0u128, 1u128);
        loop {
            let (quotient, remainder) = (dividend / divisor, dividend % divisor);
            (p, last_p, q, last_q) = (quotient * p + last_p, p, quotient * q + last_q, q);
            let density = q as f64 * q as f64;
            if remainder == 0 || density * self.resolution > WEAK_CHANCE {
                return None;
            }
            let distance = remainder as f64 / q as f64 * self.digits.unit();
            if distance < self.radius {
                return Some(self.guess(ratio(p, q)?, distance, density));
            }
            (dividend, divisor) = (divisor, remainder);
        }
    }

    /// The shortest decimal that is near enough, such as 14.69055 for 14.690549999999998.
    fn shorter_decimal(&self) -> Option<Guess> {
        let Digits { mantissa, places, count } = self.digits;
        (1..count.min(places + 1)).rev().find_map(|dropped| {
            let scale = 10u128.pow(dropped);
            let kept = (mantissa + scale / 2) / scale;
            let distance = (kept * scale).abs_diff(mantissa) as f64 * self.digits.unit();
            (distance < self.radius).then_some(())?;
            let value = Number::from_decimal(i128::try_from(kept).ok()?, places - dropped);
            let mut guess = self.guess(value, distance, power_of_ten((places - dropped) as i32));
            if count > NOISY_DIGITS && distance <= 2.0 * f64::EPSILON * self.float {
                guess.chance /= NOISE_ODDS;
            }
            Some(guess)
        })
    }

    /// A few bits times a power of two, such as 2^-30 for 9.313225746154785e-10.
    fn binary_fraction(&self) -> Option<Guess> {
        let dropped = f64::MANTISSA_DIGITS - BINARY_BITS;
        let near = f64::from_bits((self.float.to_bits() + (1 << (dropped - 1))) >> dropped << dropped);
        let distance = (near - self.float).abs();
        (distance < self.radius).then_some(())?;
        Some(self.guess(Number::from_f64_exact(near)?, distance, f64::from(1 << bits(near)) / near))
    }

    /// What a 32-bit float that was printed as a double stands for: 0.1 for 0.10000000149011612.
    fn behind_a_single(&self) -> Option<Guess> {
        let single = self.float as f32;
        let distance = (f64::from(single) - self.float).abs();
        if self.digits.count < COMPUTED_DIGITS || distance > self.resolution || bits(single.into()) <= PLAIN_BINARY_BITS
        {
            return None;
        }
        let text = format!("{single:e}");
        let value = if text.split('e').next()?.len() <= SINGLE_DIGITS + 1 {
            text.parse::<Number>().ok()?.exact()
        } else {
            let numerator = |q: u32| (single * q as f32).round();
            let q = (3..=SINGLE_DENOMINATOR).find(|&q| numerator(q) / q as f32 == single)?;
            (f64::from(q * q) * f64::from(f32::EPSILON * single) < WEAK_CHANCE).then_some(())?;
            ratio(numerator(q) as u128, q.into())?
        };
        let chance = 2.0 * self.resolution / (f64::from(f32::EPSILON) * self.float);
        Some(Guess { value, chance, width: f64::from(f32::EPSILON) * self.float, single: true })
    }
}

fn ratio(p: u128, q: u128) -> Option<Number> {
    Some(Number::from(i128::try_from(p).ok()?) / Number::from(i128::try_from(q).ok()?))
}

/// The number of significant bits.
fn bits(float: f64) -> u32 {
    f64::MANTISSA_DIGITS - float.to_bits().trailing_zeros().min(f64::MANTISSA_DIGITS - 1)
}

/// The least accidental of the simple numbers that a long decimal can stand for.
pub fn guess(number: &Number, digits: Digits) -> Option<Guess> {
    if digits.places <= MONEY_PLACES {
        return None;
    }
    let near = Uncertain::new(number, digits);
    if digits.is_binary_fraction() {
        return near.behind_a_single();
    }
    let is_telling = |guess: &Guess| guess.chance < WEAK_CHANCE && !guess.value.is_zero();
    let simple = [near.fraction(), near.shorter_decimal(), near.binary_fraction()].into_iter().flatten();
    let simplest = simple.filter(is_telling).min_by(|a, b| a.chance.total_cmp(&b.chance));
    // A 32-bit float is itself a binary fraction, so that guess says nothing against the decimal behind it.
    match near.behind_a_single().filter(|single| single.chance < COMPANY_CHANCE) {
        Some(single) if digits.count >= NOISY_DIGITS || simplest.is_none() => Some(single),
        _ => simplest,
    }
}
