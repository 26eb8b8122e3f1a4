//! Finds the header and the capacity row, and from them what each column holds.

use super::notation::is_number;
use super::sheet::{Record, Sheet, is_capacity};
use crate::context::{Context, Topic};
use crate::detect::is_among;
use crate::error::{Error, Result, excerpt};

const VALUE_HEADINGS: &[&str] = &["value", "values", "profit", "profits"];

/// The words of a heading such as `max`, `Max. count` or `quantity available`.
const COUNT_WORDS: &[&str] =
    &["max", "maximum", "count", "copies", "quantity", "qty", "available", "stock", "limit", "maxcount"];

pub(super) struct Columns {
    /// The positions of two rows among the sheet's records.
    pub header: usize,
    pub capacity: usize,
    pub name: usize,
    pub value: usize,
    pub count: Option<usize>,
    /// In rising order.
    pub resources: Vec<usize>,
}

/// A heading's words, without a unit in brackets.
fn words(heading: &str) -> impl Iterator<Item = &str> {
    let bare = heading.split(['(', '[']).next().unwrap_or_default();
    bare.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn is_made_of(heading: &str, vocabulary: &[&str]) -> bool {
    words(heading).next().is_some() && words(heading).all(|word| is_among(word, vocabulary))
}

impl Columns {
    pub fn find(sheet: &Sheet, context: &Context) -> Result<Columns> {
        let records = &sheet.records;
        let header = find_header(records)?;
        let heads = &records[header];
        let mut below = records.iter().enumerate().skip(header + 1);
        let found = below.find_map(|(row, record)| Some((row, record.cells().position(is_capacity)?)));
        let (capacity, name) = found.ok_or_else(|| {
            let last = records.last().map_or(1, |record| record.line);
            Error::ended(last, "a row named `capacity` with the limit of each resource")
        })?;
        let limits = &records[capacity];
        let has_limit = |column| column != name && !matches!(limits.cell(column), "" | "-");
        let mut named =
            heads.cells().enumerate().filter(|&(column, head)| column != name && is_made_of(head, VALUE_HEADINGS));
        let value = named.next().map_or(name + 1, |(column, _)| column);
        if let Some((_, second)) = named.find(|&(column, _)| !has_limit(column)) {
            return Err(Error::expected(heads.line, "one column of values", second));
        }
        if has_limit(value) && limits.cell(value) != "0" {
            let what = format!("no capacity under {}, which holds the values", excerpt(heads.cell(value)));
            return Err(Error::expected(limits.line, what, limits.cell(value)));
        }

        // For each column, whether any item has a number in it, and whether any has anything.
        let mut content = vec![(false, false); heads.cells().count()];
        for record in &records[header + 1..] {
            context.tick()?;
            for (seen, cell) in content.iter_mut().zip(record.cells()) {
                *seen = (seen.0 || is_number(cell), seen.1 || !cell.is_empty());
            }
        }
        let mut columns = Columns { header, capacity, name, value, count: None, resources: Vec::new() };
        for (column, head) in heads.cells().enumerate().filter(|&(column, _)| column != name && column != value) {
            let (has_numbers, has_content) = content[column];
            if has_limit(column) {
                if is_made_of(head, COUNT_WORDS) && is_among(words(head).next().unwrap_or_default(), &COUNT_WORDS[..2])
                {
                    let what = format!("no capacity under {}, which holds the maximum counts", excerpt(head));
                    return Err(Error::expected(limits.line, what, limits.cell(column)));
                }
                columns.resources.push(column);
            } else if is_made_of(head, COUNT_WORDS) && columns.count.is_none() {
                columns.count = Some(column);
            } else if has_numbers && !is_row_number(head, column, name) {
                let head = if head.is_empty() { format!("{}", column + 1) } else { excerpt(head) };
                let message = "give it one, delete it, or head it `max` if it holds the maximum counts";
                return Err(Error::invalid(limits.line, format_args!("column {head} has no capacity: {message}")));
            } else if has_content {
                context.warn(Topic::TextColumn, heads.line, || {
                    format!("column {} ({}) has no capacity and is ignored", column + 1, excerpt(head))
                });
            }
        }
        if columns.resources.is_empty() {
            return Err(Error::invalid(limits.line, "expected the limit of at least one resource in the capacity row"));
        }
        Ok(columns)
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        column == self.value || Some(column) == self.count || self.resources.binary_search(&column).is_ok()
    }
}

/// The index that pandas and R write before the names, or a column of serial numbers there.
fn is_row_number(heading: &str, column: usize, name: usize) -> bool {
    column < name && (words(heading).next().is_none() || is_made_of(heading, &["id", "no", "nr", "index"]))
}

/// The first row with a value heading; failing that, the first with room for a name, a value and a resource.
/// Neither rule can pass over an item, which is what a search for the first row of numbers would risk.
fn find_header(records: &[Record]) -> Result<usize> {
    let is_item = |record: &Record| record.filled() >= 3 && record.cells().filter(|cell| is_number(cell)).count() >= 2;
    let has_value =
        |record: &Record| record.filled() >= 2 && record.cells().any(|cell| is_made_of(cell, VALUE_HEADINGS));
    let what = "a header such as `item,value,weight`";
    let first_item = records.iter().position(is_item).unwrap_or(records.len());
    if let Some(header) = records.iter().take(first_item + 1).position(has_value) {
        return Ok(header);
    }
    match records.iter().position(|record| record.filled() >= 3) {
        Some(header) if header != first_item => Ok(header),
        found => {
            let record = records.get(found.unwrap_or_default()).ok_or_else(|| Error::ended(1, what))?;
            Err(Error::expected(record.line, what, &record.cells().collect::<Vec<_>>().join(",")))
        }
    }
}
