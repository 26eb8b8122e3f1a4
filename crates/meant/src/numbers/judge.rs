//! The verdict on one line of numbers. A line is read as simple numbers wholly or not at all.

use std::collections::HashSet;

use psa_model::Number;

use super::digits::{Digits, power_of_ten};
use super::guess::Guess;
use super::line::{self, Long};
use super::survey::{Lengths, Survey};
use super::tuning::*;

pub enum Verdict {
    /// It is its digits.
    Literal,
    /// The numbers at these positions stand for these values, and the rest are their digits.
    Simple(Vec<(usize, Number)>),
    /// Each number was rounded by at most its error. If `doubtful`, amounts could have the same digits.
    Computed { errors: Vec<f64>, doubtful: bool },
}

pub fn judge(numbers: &[&Number], survey: &Survey) -> Verdict {
    let long = line::long_decimals(numbers.iter().copied());
    let suspects = || long.iter().filter(|long| long.suspect);
    if suspects().next().is_none() {
        return Verdict::Literal;
    }
    let guesses: Option<Vec<(&Long, Guess)>> = suspects().map(|long| Some((long, survey.guess(long)?))).collect();
    if let Some(mut guesses) = guesses.filter(|guesses| are_believed(guesses, survey)) {
        let singles = guesses.iter().any(|(_, guess)| guess.single);
        let goes_along =
            |long: &Long, guess: &Guess| if guess.single { singles } else { survey.accepts(long.digits, guess) };
        let others = long.iter().filter(|long| !long.suspect);
        guesses.extend(
            others.filter_map(|long| Some((long, survey.guess(long).filter(|guess| goes_along(long, guess))?))),
        );
        let signed = |long: &Long, value: Number| if long.number.is_negative() { -value } else { value };
        return Verdict::Simple(
            guesses.into_iter().map(|(long, guess)| (long.at, signed(long, guess.value))).collect(),
        );
    }
    let mut lengths = Lengths::default();
    lengths.add_line(numbers, &long);
    if !survey.is_computed(&lengths) || suspects().any(|long| long.digits.is_beyond_doubles(long.number)) {
        return Verdict::Literal;
    }
    Verdict::Computed {
        errors: errors(numbers, &long, &lengths, survey),
        doubtful: lengths.most_places <= AMOUNT_PLACES,
    }
}

/// Each guess must be believed on its own, or have nearly the denominator that the others share.
fn are_believed(guesses: &[(&Long, Guess)], survey: &Survey) -> bool {
    let is_accepted = |(long, guess): &(&Long, Guess)| survey.accepts(long.digits, guess);
    if guesses.iter().all(is_accepted) {
        return true;
    }
    let mut seen = HashSet::new();
    let distinct: Vec<_> = guesses.iter().filter(|(long, _)| seen.insert(long.digits)).collect();
    // The step of some fractions is 1 over their common denominator.
    let step = |common: &Number, k: usize| common.gcd(&distinct[k].1.value);
    let mut after = vec![Number::ONE; distinct.len() + 1];
    for k in (0..distinct.len()).rev() {
        after[k] = step(&after[k + 1], k);
        if after[k].to_f64() < f64::EPSILON {
            return false;
        }
    }
    let (common, mut before) = (1.0 / after[0].to_f64(), Number::ONE);
    let (mut joint, mut each_fits) = (common, true);
    for (k, pair) in distinct.iter().enumerate() {
        let of_others = 1.0 / before.gcd(&after[k + 1]).to_f64();
        let extra = common / of_others;
        each_fits &= is_accepted(pair) || extra * common * pair.1.width <= COMPANY_CHANCE;
        joint *= (common * pair.1.width).min(1.0);
        before = step(&before, k);
    }
    distinct.len() > 1 && each_fits && joint < LONE_CHANCE
}

/// Every decimal has the error of arithmetic. A long one was also rounded to the line's count of digits, or of places.
fn errors(numbers: &[&Number], long: &[Long], lengths: &Lengths, survey: &Survey) -> Vec<f64> {
    let noise = |number: &&Number| Digits::of(number).map_or(0.0, |digits| FLOAT_ERROR * digits.size());
    let mut errors: Vec<f64> = numbers.iter().map(noise).collect();
    let last_place = power_of_ten(-(lengths.most_places as i32));
    for long in long {
        let digits = long.digits;
        errors[long.at] += if long.suspect && survey.has_fields() {
            digits.unit() / 2.0
        } else if long.suspect || digits.count == lengths.most_digits {
            digits.unit_at(lengths.most_digits).max(last_place).min(digits.unit()) / 2.0
        } else {
            let fraction = survey.guess(long).filter(|guess| !guess.single && survey.accepts(digits, guess));
            fraction.map_or(digits.unit_at(lengths.most_digits).min(digits.unit()) / 2.0, |guess| guess.width / 2.0)
        };
    }
    errors
}
