//! Pisinger's instance files. They are named `.csv`, so they may have been through a spreadsheet.

use psa_model::Number;

use super::instance::Instances;
use super::numbers::{Numbers, parse_count};
use crate::error::{Error, Result};
use crate::keywords::is_among;
use crate::number::{self, starts_like_a_number};

/// A line's cells. Beside semicolons or tabs, a comma is a decimal comma.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    let comma = if line.contains([';', '\t']) { ';' } else { ',' };
    line.split([comma, ' ', '\t', '"']).filter(|cell| !cell.is_empty())
}

/// The number in a line such as `n 100`.
pub(super) fn setting<'t>(line: &'t str, key: &str) -> Option<&'t str> {
    let mut cells = cells(line);
    cells.next().filter(|first| first.eq_ignore_ascii_case(key))?;
    cells.next().filter(|value| starts_like_a_number(value) && cells.next().is_none())
}

fn parse(cell: &str, line: usize, what: impl std::fmt::Display) -> Result<Number> {
    if cell.contains(',') {
        number::parse(&cell.replace(',', "."), line, what)
    } else {
        number::parse(cell, line, what)
    }
}

/// The next line that has a cell, and its number.
fn next_line<'t>(lines: &mut Numbers<'t>) -> Result<Option<(usize, &'t str)>> {
    while !lines.at_end() {
        let (number, line) = (lines.line, lines.take_line()?);
        if cells(line).next().is_some() {
            return Ok(Some((number, line)));
        }
    }
    Ok(None)
}

pub(super) fn read(text: &str, instances: &mut Instances) -> Result<()> {
    let mut lines = Numbers::new(text, instances.context);
    let (mut name, mut any) = (None, false);
    while let Some((number, line)) = next_line(&mut lines)? {
        if let Some(items) = setting(line, "n") {
            let items = parse_count(items, number, "the number of items")?;
            instance(&mut lines, items, name.take(), instances)?;
            any = true;
        } else if cells(line).all(starts_like_a_number) {
            return Err(Error::expected(number, "an instance's name, or `n` and its number of items", line));
        } else if !line.trim_start_matches(['"', '\'']).starts_with("--") {
            name = Some(line.trim_matches([',', ';', '"', ' ', '\t']));
        }
    }
    if any { Ok(()) } else { Err(Error::ended(lines.last_line, "`n` and the number of items")) }
}

fn instance(lines: &mut Numbers, items: usize, name: Option<&str>, instances: &mut Instances) -> Result<()> {
    let mut knapsack = instances.begin(items, 1, lines.last_line)?;
    let what = "`c` and the capacity";
    let (number, line) = next_line(lines)?.ok_or_else(|| Error::ended(lines.last_line, what))?;
    let capacity = setting(line, "c").ok_or_else(|| Error::expected(number, what, line))?;
    knapsack.push_capacity(parse(capacity, number, "the capacity")?);
    while cells(lines.rest_of_line()).next().is_some_and(|key| is_among(key, &["z", "time"])) {
        lines.take_line()?;
    }
    for item in 1..=items {
        let what = format_args!("`{item},profit,weight,x` for item {item} of {items}");
        let (number, line) = next_line(lines)?.ok_or_else(|| Error::ended(lines.last_line, what))?;
        let fields: Vec<_> = cells(line).take(5).collect();
        let is_choice = |cell| parse(cell, number, "").is_ok_and(|choice| choice == 0 || choice == 1);
        let (profit, weight) = match fields[..] {
            [id, profit, weight, choice] if starts_like_a_number(id) && is_choice(choice) => (profit, weight),
            _ => return Err(Error::expected(number, what, line)),
        };
        knapsack.push_profit(parse(profit, number, format_args!("the profit of item {item}"))?);
        knapsack.push_weight(0, item - 1, parse(weight, number, format_args!("the weight of item {item}"))?);
    }
    instances.push(knapsack, name)
}
