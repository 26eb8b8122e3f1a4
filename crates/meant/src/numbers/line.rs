//! Numbers that are judged together: a row with its sides, the objective, or one bound.

use psa_model::{Logic, Model, Number, Row};

use super::digits::Digits;
use super::tuning::*;

/// A long decimal of a line.
#[derive(Clone, Copy)]
pub struct Long<'a> {
    /// Its position among the line's numbers.
    pub at: usize,
    pub number: &'a Number,
    pub digits: Digits,
    /// Whether it looks rounded, so that the line is not exact until it is explained.
    pub suspect: bool,
}

/// A row's coefficients, then its lower side and its upper side where it has them.
pub fn numbers_of(row: &Row) -> impl Iterator<Item = &Number> {
    row.terms.iter().map(|term| &term.1).chain(&row.lower).chain(&row.upper)
}

/// The long decimals among a line's numbers.
pub fn long_decimals<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Vec<Long<'a>> {
    let long = |(at, number)| Some(Long { at, number, digits: Digits::of_long(number)?, suspect: false });
    let mut found: Vec<Long> = numbers.into_iter().enumerate().filter_map(long).collect();
    for long in &mut found {
        long.suspect = !long.digits.is_binary_fraction() && !long.digits.is_deliberate_step();
    }
    let longest = found.iter().filter(|long| long.suspect).map(|long| long.digits.count).max().unwrap_or(0);
    for long in &mut found {
        let Digits { count, places, .. } = long.digits;
        let is_money = places <= CENT_PLACES || (places <= MONEY_PLACES && count < longest);
        long.suspect &= !is_money && count + SHORTER_DIGITS > longest.min(NOISY_DIGITS);
    }
    found
}

/// Calls `visit` with the numbers of each line of a model.
pub fn for_each<'a>(model: &'a Model, mut visit: impl FnMut(&mut dyn Iterator<Item = &'a Number>)) {
    visit(&mut model.variables().iter().map(|variable| &variable.cost));
    visit(&mut [model.constant()].into_iter());
    for variable in model.variables() {
        visit(&mut variable.lower.iter());
        visit(&mut variable.upper.iter());
    }
    for row in model.rows() {
        visit(&mut numbers_of(row));
    }
    for condition in model.conditions() {
        match &condition.logic {
            Logic::Indicator { row, .. } => visit(&mut numbers_of(row)),
            Logic::Max { constant, .. } | Logic::Min { constant, .. } => visit(&mut constant.iter()),
            _ => {}
        }
    }
}
