//! Multidimensional knapsacks: the OR-Library and SAC-94 layouts, in which line breaks carry no meaning.

use super::instance::{Instances, Knapsack};
use super::numbers::{Numbers, is_numbers};
use crate::error::{Error, Result};

pub(super) fn read_orlib(text: &str, instances: &mut Instances) -> Result<()> {
    let mut numbers = Numbers::below_title(text, instances.context)?;
    let count = numbers.count("the number of instances")?;
    if count == 0 {
        return Err(Error::expected(numbers.last_line, "at least one instance", "0"));
    }
    for index in 0..count {
        orlib_instance(&mut numbers, instances).map_err(|error| match error.line() {
            Some(_) if count > 1 => error.noting(format_args!("in the instance at index {index}")),
            _ => error,
        })?;
    }
    numbers.finish()
}

pub(super) fn read_orlib_single(text: &str, instances: &mut Instances) -> Result<()> {
    let mut numbers = Numbers::below_title(text, instances.context)?;
    orlib_instance(&mut numbers, instances)?;
    numbers.finish()
}

fn orlib_instance(numbers: &mut Numbers, instances: &mut Instances) -> Result<()> {
    let (items, rows) = (numbers.count("the number of items")?, numbers.count("the number of rows")?);
    let mut knapsack = instances.begin(items, rows, numbers.last_line)?;
    numbers.number("the known optimum or 0")?;
    profits(numbers, items, &mut knapsack)?;
    weights(numbers, items, rows, &mut knapsack)?;
    capacities(numbers, rows, &mut knapsack)?;
    instances.push(knapsack, None)
}

/// One bare instance, or several that each follow a line `problem NAME` and a rule of plus signs.
pub(super) fn read_sac94(text: &str, instances: &mut Instances) -> Result<()> {
    let mut numbers = Numbers::new(text, instances.context);
    let mut name = None;
    if !is_numbers(numbers.rest_of_line()) {
        // The preface of a collection has an example in it, which is not one of the instances.
        while name.is_none() && !numbers.at_end() {
            name = next_label(&mut numbers)?;
            if name.is_none() {
                numbers.take_line()?;
            }
        }
        if name.is_none() {
            numbers = Numbers::below_title(text, instances.context)?;
        }
    }
    loop {
        let (rows, items) = (numbers.count("the number of rows")?, numbers.count("the number of items")?);
        let mut knapsack = instances.begin(items, rows, numbers.last_line)?;
        profits(&mut numbers, items, &mut knapsack)?;
        capacities(&mut numbers, rows, &mut knapsack)?;
        weights(&mut numbers, items, rows, &mut knapsack)?;
        if is_numbers(numbers.rest_of_line()) {
            numbers.number("the known optimum")?;
        }
        instances.push(knapsack, name)?;
        name = if numbers.line_goes_on() { None } else { next_label(&mut numbers)? };
        if name.is_none() {
            return numbers.finish();
        }
    }
}

/// Takes the prose up to the next data, and gives the name that it announces for that data.
fn next_label<'t>(numbers: &mut Numbers<'t>) -> Result<Option<&'t str>> {
    let mut name = None;
    while let Some(line) = numbers.prose()? {
        if !is_rule(line) {
            name = label(line);
        }
    }
    Ok(name.filter(|_| !numbers.at_end()))
}

pub(super) fn is_rule(line: &str) -> bool {
    line.starts_with("+++")
}

/// `WEING1` from `problem WEING1.DAT`.
pub(super) fn label(line: &str) -> Option<&str> {
    let mut words = line.split_ascii_whitespace();
    words.next().filter(|word| word.eq_ignore_ascii_case("problem"))?;
    let name = words.next().filter(|_| words.next().is_none())?;
    Some(name.rsplit_once('.').filter(|(_, end)| end.eq_ignore_ascii_case("dat")).map_or(name, |(stem, _)| stem))
}

fn profits(numbers: &mut Numbers, items: usize, knapsack: &mut Knapsack) -> Result<()> {
    for item in 1..=items {
        knapsack.push_profit(numbers.number(format_args!("profit {item} of {items}"))?);
    }
    Ok(())
}

fn weights(numbers: &mut Numbers, items: usize, rows: usize, knapsack: &mut Knapsack) -> Result<()> {
    // With no items there is nothing to read, however many rows are claimed.
    for row in 1..=if items == 0 { 0 } else { rows } {
        for item in 1..=items {
            let weight = numbers.number(format_args!("weight {item} of {items} in row {row} of {rows}"))?;
            knapsack.push_weight(row - 1, item - 1, weight);
        }
    }
    Ok(())
}

fn capacities(numbers: &mut Numbers, rows: usize, knapsack: &mut Knapsack) -> Result<()> {
    for row in 1..=rows {
        knapsack.push_capacity(numbers.number(format_args!("capacity {row} of {rows}"))?);
    }
    Ok(())
}
