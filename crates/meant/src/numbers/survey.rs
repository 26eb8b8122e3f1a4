//! What the whole model says about its writer. One program printed all of it.

use std::collections::HashMap;

use psa_model::{Model, Number};

use super::digits::Digits;
use super::guess::{Guess, guess};
use super::line::{self, Long};
use super::tuning::*;

/// How the lengths of some long decimals fit two kinds of writer: one that prints a fixed count of digits, and one that
/// prints a fixed count of decimal places.
#[derive(Default, Clone, Copy)]
pub struct Lengths {
    pub most_digits: u32,
    pub most_places: u32,
    numbers: i64,
    digits: i64,
    places: i64,
}

impl Lengths {
    /// Adds a line's suspects, and its other decimals that have about as many places, as amounts of mixed sizes do.
    pub fn add_line(&mut self, numbers: &[&Number], long: &[Long]) {
        let suspects = || long.iter().filter(|long| long.suspect);
        suspects().for_each(|long| self.add(long.digits));
        let Some(most) = suspects().map(|long| long.digits.places).max().filter(|most| *most <= AMOUNT_PLACES) else {
            return;
        };
        let mut others: Vec<Option<Digits>> = numbers.iter().map(|number| Digits::of(number)).collect();
        suspects().for_each(|long| others[long.at] = None);
        let alike = others.into_iter().flatten().filter(|digits| (most - 1..=AMOUNT_PLACES).contains(&digits.places));
        alike.filter(|_| most > MONEY_PLACES).for_each(|digits| self.add(digits));
    }

    fn add(&mut self, digits: Digits) {
        (self.most_digits, self.most_places) =
            (self.most_digits.max(digits.count), self.most_places.max(digits.places));
        self.numbers += 1;
        self.digits += i64::from(digits.count);
        self.places += i64::from(digits.places);
    }

    /// Each trailing zero that a writer must have dropped makes it ten times less likely. This is how many more the
    /// first kind must have dropped than the second: the odds for fixed places, as a power of ten.
    fn odds_of_amounts(&self) -> i64 {
        let dropped = |most: u32, total: i64| self.numbers * i64::from(most) - total;
        dropped(self.most_digits, self.digits) - dropped(self.most_places, self.places)
    }
}

#[derive(Default)]
pub struct Survey {
    /// For each distinct decimal that was looked at.
    guesses: HashMap<Digits, Option<Guess>>,
    /// The greatest chance at which the model has too many simple numbers for coincidence.
    company_chance: f64,
    lengths: Lengths,
    /// Whether it was rounded to the 9 to 11 digits that fit a field of fixed MPS.
    fits_fields: bool,
}

impl Survey {
    pub fn new(model: &Model) -> Survey {
        let mut survey = Survey::default();
        line::for_each(model, |numbers| {
            // One decimal without a guess settles its line, which spares nearly all the work on computed data.
            let mut explained = true;
            let numbers: Vec<&Number> = numbers.collect();
            let long = line::long_decimals(numbers.iter().copied());
            survey.lengths.add_line(&numbers, &long);
            for long in long.iter().filter(|long| long.suspect) {
                explained = explained
                    && survey.guesses.entry(long.digits).or_insert_with(|| guess(long.number, long.digits)).is_some();
            }
        });
        survey.company_chance = survey.company_chance();
        let is_fraction = |(digits, guess): (&Digits, &Option<Guess>)| {
            digits.count >= FIELD_DIGITS && guess.as_ref().is_some_and(|guess| survey.accepts(*digits, guess))
        };
        survey.fits_fields = survey.lengths.most_digits < COMPUTED_DIGITS && survey.guesses.iter().any(is_fraction);
        survey
    }

    /// Of n decimals, chance alone puts about n·c within a chance of c. Where k are, the share of coincidences among
    /// them is about n·c/k (Benjamini and Hochberg 1995).
    fn company_chance(&self) -> f64 {
        let mut chances: Vec<f64> = self.guesses.values().flatten().map(|guess| guess.chance).collect();
        chances.sort_by(f64::total_cmp);
        let is_rare = |&k: &usize| chances[k] * self.guesses.len() as f64 <= COMPANY_CHANCE * (k + 1) as f64;
        (1..chances.len()).rev().find(is_rare).map_or(0.0, |k| chances[k])
    }

    pub fn guess(&self, long: &Long) -> Option<Guess> {
        self.guesses.get(&long.digits).cloned().unwrap_or_else(|| guess(long.number, long.digits))
    }

    /// Whether a guess is believed without help from its line.
    pub fn accepts(&self, digits: Digits, guess: &Guess) -> bool {
        guess.chance <= self.company_chance || (digits.count >= LONE_DIGITS && guess.chance < LONE_CHANCE)
    }

    /// Whether signs and exponents took the room of digits, so that each number was rounded at its own last place.
    pub fn has_fields(&self) -> bool {
        self.fits_fields
    }

    /// Whether a line whose suspects have these lengths was computed and rounded.
    pub fn is_computed(&self, line: &Lengths) -> bool {
        let least = if self.fits_fields { FIELD_DIGITS } else { COMPUTED_DIGITS };
        line.most_digits >= least && !self.holds_amounts(line)
    }

    fn holds_amounts(&self, line: &Lengths) -> bool {
        let model = &self.lengths;
        if line.most_places <= MONEY_PLACES || line.most_places > AMOUNT_PLACES {
            return line.most_places <= MONEY_PLACES;
        }
        if !self.fits_fields && line.most_digits < NOISY_DIGITS && model.most_digits > line.most_digits + 1 {
            // The writer printed more digits elsewhere, so it cut none off here.
            return true;
        }
        // The model's odds include the line's, and settle a line that says little.
        let odds = match line.odds_of_amounts() {
            odds if odds.abs() > 2 => odds,
            _ if model.most_places <= AMOUNT_PLACES => model.odds_of_amounts(),
            odds if odds > 1 || line.most_digits >= NOISY_DIGITS => odds,
            _ => return false,
        };
        // Before any evidence: amounts seldom have an odd count of places, and writers keep to a few lengths.
        // Amounts of mixed sizes also show it in more than a few of a line's numbers.
        let least = match line.most_digits {
            _ if !line.most_places.is_multiple_of(2) => 3,
            digits if WRITERS_DIGITS.contains(&digits) => (1 + line.numbers / 4).min(3),
            _ => 0,
        };
        odds >= least
    }
}
