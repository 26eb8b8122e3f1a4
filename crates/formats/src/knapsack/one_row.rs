//! Knapsacks with one row and a line for each item.

use super::instance::{Instances, Knapsack};
use super::numbers::{Numbers, is_numbers};
use crate::error::{Error, Result};

/// `n capacity`, lines of `profit weight`, and perhaps a solution.
pub(super) fn read_kp(text: &str, instances: &mut Instances) -> Result<()> {
    let mut numbers = Numbers::below_title(text, instances.context)?;
    let items = numbers.count("the number of items")?;
    let mut knapsack = instances.begin(items, 1, numbers.last_line)?;
    knapsack.push_capacity(numbers.number("the capacity")?);
    for item in 0..items {
        profit_and_weight(&mut numbers, item, items, &mut knapsack)?;
    }
    if is_numbers(numbers.rest_of_line()) {
        // A solution is one line. Anything else here is an item that the header does not count.
        let (line, text) = (numbers.line, numbers.rest_of_line());
        let is_choice = |numbers: &mut Numbers| numbers.line == line && matches!(numbers.word(""), Ok("0" | "1"));
        if !(0..items).all(|_| is_choice(&mut numbers)) {
            instances.context.poll()?;
            let what = format!("the end of the file after {items} items, or a solution with a 0 or 1 for each");
            return Err(Error::expected(line, what, text));
        }
    }
    instances.push(knapsack, None)?;
    numbers.finish()
}

/// `n`, lines of `id profit weight`, and the capacity.
pub(super) fn read_jooken(text: &str, instances: &mut Instances) -> Result<()> {
    let mut numbers = Numbers::below_title(text, instances.context)?;
    let items = numbers.count("the number of items")?;
    let mut knapsack = instances.begin(items, 1, numbers.last_line)?;
    for item in 0..items {
        numbers.number(format_args!("the id of item {} of {items}", item + 1))?;
        if !numbers.line_goes_on() {
            return Err(Error::expected(numbers.last_line, format_args!("the profit of item {}", item + 1), ""));
        }
        profit_and_weight(&mut numbers, item, items, &mut knapsack)?;
    }
    knapsack.push_capacity(numbers.number("the capacity")?);
    instances.push(knapsack, None)?;
    numbers.finish()
}

/// The last two numbers of an item's line.
fn profit_and_weight(numbers: &mut Numbers, index: usize, items: usize, knapsack: &mut Knapsack) -> Result<()> {
    let item = index + 1;
    knapsack.push_profit(numbers.number(format_args!("the profit of item {item} of {items}"))?);
    if !numbers.line_goes_on() {
        return Err(Error::expected(numbers.last_line, format_args!("the weight of item {item}"), ""));
    }
    knapsack.push_weight(0, index, numbers.number(format_args!("the weight of item {item}"))?);
    if numbers.line_goes_on() {
        return Err(Error::expected(numbers.line, "the end of the line after the weight", numbers.rest_of_line()));
    }
    Ok(())
}
