//! Finds the tables of a sheet. A table is a header, which is words above numbers, and the rows down to the next one.

use std::ops::Range;

use super::Query;
use super::sheet::{Kind, Record, Sheet};
use super::words::{Class, Words, is_named};
use crate::context::Context;
use crate::error::Result;

/// The rows below a header that show which columns hold numbers.
const SAMPLE_ROWS: usize = 5;
/// The rows above the first numbers among which the header is chosen.
const HEADER_ROWS: usize = 12;
/// Any further table of a sheet is taken as part of the last.
const MAX_TABLES: usize = 32;

#[derive(Clone)]
pub(super) struct Region {
    /// Positions among the sheet's records.
    pub header: usize,
    pub body: Range<usize>,
    /// The columns that begin with numbers, in rising order.
    pub numeric: Vec<usize>,
}

/// The columns with numbers in the rows from `first` on, up to the next row without any.
fn numeric_columns(sheet: &Sheet, first: usize) -> Vec<usize> {
    let numbers = |row: usize| sheet.record(row).cells().filter(|it| it.1.may_be_number()).map(|it| it.0);
    let rows = (first..sheet.len()).take(SAMPLE_ROWS).take_while(|&row| numbers(row).next().is_some());
    let mut columns: Vec<usize> = rows.flat_map(numbers).collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// How many of its cells are words above one of these columns. `n/a` stands for a number, not above one.
fn words_above(record: Record, columns: &[usize]) -> usize {
    let cells = columns.iter().map(|&column| record.cell(column)).filter(|cell| cell.is_words());
    cells.filter(|cell| !cell.text.starts_with('#') && !Words::of(cell.text).are(&[Class::Missing])).count()
}

fn has_value_heading(record: Record) -> bool {
    record.cells().any(|(_, cell)| cell.is_words() && Words::of(cell.text).are(&[Class::Value]))
}

/// Whether all its numbers are years, or count up by one.
pub(super) fn has_only_periods(record: Record) -> bool {
    let numbers = record.cells().filter(|it| it.1.is_number()).map(|it| it.1.text.parse::<u16>().ok());
    numbers.collect::<Option<Vec<_>>>().is_some_and(|numbers| {
        numbers.iter().all(|year| (1990..=2100).contains(year))
            || numbers.len() >= 2 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
    })
}

/// How many of the headings that the query names it has.
pub(super) fn matches(record: Record, headings: &[&str]) -> usize {
    headings.iter().filter(|name| record.cells().any(|(_, cell)| is_named(cell.text, name))).count()
}

/// Whether a row with numbers may still be a header, as one with years is.
fn may_head(sheet: &Sheet, record: Record, headings: &[&str]) -> bool {
    if record.row + 1 == sheet.len() {
        return false;
    }
    let below = || (record.row + 1..sheet.len()).take(3).map(|row| sheet.record(row));
    let above_number = |column: usize| below().any(|row| row.cell(column).is_number());
    let worded = record.cells().filter(|it| it.1.kind == Kind::Text && above_number(it.0));
    let words = words_above(record, &worded.map(|it| it.0).collect::<Vec<_>>());
    let numbers = record.cells().filter(|it| it.1.is_number()).count();
    // Its first cell does not count: a label under numeric names is words above numbers too.
    let is_label = words == 1 && record.cells().next().is_some_and(|it| it.1.is_words() && above_number(it.0));
    let is_asked = || record.row < HEADER_ROWS && !headings.is_empty() && matches(record, headings) == headings.len();
    words > 0 && (has_value_heading(record) || !is_label && has_only_periods(record) || words > numbers.max(1))
        || is_asked()
}

/// Whether two rows have the same headings above these columns.
pub(super) fn repeats(record: Record, header: Record, columns: &[usize]) -> bool {
    let is_same = |&column: &usize| record.cell(column).text.eq_ignore_ascii_case(header.cell(column).text);
    columns.iter().all(is_same) && columns.iter().any(|&column| header.cell(column).is_words())
}

/// The likeliest header among rows that stand above numbers. Of two that are alike it is the lower, unless that has units.
fn best_header<'s>(rows: &[Record<'s>], numeric: &[usize], headings: &[&str]) -> Option<Record<'s>> {
    let merit = |record: &Record| {
        let covered = numeric.iter().filter(|&&column| !record.cell(column).is_blank()).count();
        let is_unit = |text: &str| text.starts_with(['(', '[']) || super::numbers::is_unit(text);
        let units = record.cells().filter(|it| is_unit(it.1.text)).count();
        let has_numbers = record.cells().any(|it| it.1.is_number());
        let is_valued = has_value_heading(*record) && 2 * covered > numeric.len();
        let filled = record.cells().filter(|it| !it.1.is_dash()).count();
        (matches(*record, headings), is_valued, filled, usize::MAX - units, !has_numbers)
    };
    let heads = |record: &&Record| words_above(**record, numeric) > 0 || matches(**record, headings) > 0;
    rows.iter().rev().take(HEADER_ROWS).rev().filter(heads).copied().max_by_key(merit)
}

/// A sheet that is one table, with its header in the first row.
pub(super) fn whole(sheet: &Sheet) -> Region {
    Region { header: 0, body: 1..sheet.len(), numeric: numeric_columns(sheet, 1) }
}

pub(super) fn find(sheet: &Sheet, query: &Query, context: &Context) -> Result<Vec<Region>> {
    let headings = query.headings();
    let (mut regions, mut worded) = (Vec::<Region>::new(), Vec::new());
    let mut has_gap = false;
    for record in sheet.walk(0..sheet.len(), context) {
        let record = record?;
        has_gap |= record.follows_gap();
        let has_numbers = record.cells().any(|it| it.1.is_number());
        // Below a header, numbers with a unit that we do not know count too.
        let has_measures = || record.cells().skip(1).any(|it| it.1.may_be_number()) && !worded.is_empty();
        if !has_numbers && !has_measures() || may_head(sheet, record, &headings) {
            worded.extend(Some(record).filter(|record| record.filled() >= 2 || sheet.width() == 1));
            continue;
        }
        let numeric = if worded.is_empty() { Vec::new() } else { numeric_columns(sheet, record.row) };
        if let Some(header) = best_header(&worded, &numeric, &headings) {
            // The same columns of numbers go on with the same table, whatever stands between.
            let is_new = regions.last().is_none_or(|last| {
                let old = sheet.record(last.header);
                let is_asked = matches(header, &headings) > matches(old, &headings);
                let is_apart = has_gap || header.filled() > old.filled() && header.row - last.header <= HEADER_ROWS;
                let is_other = numeric != last.numeric || old.filled() == 2 && header.filled() > 2;
                is_asked || is_apart && is_other && !repeats(header, old, &last.numeric)
            });
            if is_new && regions.len() < MAX_TABLES {
                regions.last_mut().into_iter().for_each(|last| last.body.end = header.row);
                regions.push(Region { header: header.row, body: header.row + 1..sheet.len(), numeric });
            }
        }
        worded.clear();
        has_gap = false;
    }
    Ok(regions)
}
