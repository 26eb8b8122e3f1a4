//! Finds the header and the capacity row, and from them what each column holds.

use super::notation::is_number;
use super::sheet::{Record, Sheet, is_capacity};
use crate::context::{Context, Topic};
use crate::error::{Error, Result, excerpt};
use crate::keywords::is_among;

const VALUE_HEADINGS: &[&str] = &["value", "values", "profit", "profits"];

/// The words of a heading such as `max`, `Max. count` or `quantity available`.
const COUNT_WORDS: &[&str] =
    &["max", "maximum", "maxcount", "count", "copies", "quantity", "qty", "available", "stock", "limit", "bound"];

/// Words that may stand beside those, as in `maximum number of units`.
const COUNT_FILLERS: &[&str] = &["number", "of", "in", "per", "item", "items", "units", "pieces", "amount", "upper"];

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

fn is_count_heading(heading: &str) -> bool {
    words(heading).any(|word| is_among(word, COUNT_WORDS))
        && words(heading).all(|word| is_among(word, COUNT_WORDS) || is_among(word, COUNT_FILLERS))
}

/// What a column holds below the header, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    Nothing,
    Text,
    Numbers,
}

fn contents(body: &[Record], width: usize, context: &Context) -> Result<Vec<Content>> {
    let mut contents = vec![Content::Nothing; width];
    for record in body {
        context.tick()?;
        for (content, cell) in contents.iter_mut().zip(record.cells()) {
            if *content < Content::Numbers && !cell.is_empty() {
                *content = if is_number(cell) { Content::Numbers } else { Content::Text };
            }
        }
    }
    Ok(contents)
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
        let contents = contents(&records[header + 1..], heads.width(), context)?;
        let has_numbers = |column: usize| contents.get(column) == Some(&Content::Numbers);
        // A column of remarks may have one in the capacity row too. `20 kg` is no remark, but a faulty limit.
        let has_limit = |column: usize| {
            let cell = limits.cell(column);
            !matches!(cell, "" | "-") && (has_numbers(column) || cell.contains(char::is_numeric))
        };
        let misplaced = |column: usize, role: &str| {
            let what = format!("no capacity under {}, which holds the {role}", excerpt(heads.cell(column)));
            Error::expected(limits.line, what, limits.cell(column))
        };

        let others = || heads.cells().enumerate().filter(|&(column, _)| column != name);
        let headed = others().find(|(_, head)| is_made_of(head, VALUE_HEADINGS)).map(|(column, _)| column);
        let value = headed.unwrap_or(name + 1);
        if has_limit(value) && limits.cell(value) != "0" {
            let error = misplaced(value, "values");
            return Err(if headed.is_none() { error.noting("if another column does, head it `value`") } else { error });
        }
        let mut columns = Columns { header, capacity, name, value, count: None, resources: Vec::new() };
        for (column, head) in others().filter(|&(column, _)| column != value) {
            let is_count = is_count_heading(head);
            if column < name && is_row_number(head) {
                continue;
            } else if has_limit(column) {
                // `count` with a capacity limits the number of items taken, as a resource; `max` cannot mean that.
                if is_count && words(head).any(|word| is_among(word, &["max", "maximum", "maxcount"])) {
                    return Err(misplaced(column, "maximum counts"));
                }
                columns.resources.push(column);
            } else if is_count && columns.count.is_none() {
                columns.count = Some(column);
            } else if has_numbers(column) {
                let head = if head.is_empty() { format!("{}", column + 1) } else { excerpt(head) };
                let message = "give it one, delete it, or head it `max` if it holds the maximum counts";
                return Err(Error::invalid(limits.line, format_args!("column {head} has no capacity: {message}")));
            } else if contents[column] == Content::Text {
                context.warn(Topic::TextColumn, heads.line, || {
                    format!("column {} ({}) holds no numbers and is ignored", column + 1, excerpt(head))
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

/// The heading of the index that pandas and R write before the names, or of serial numbers.
fn is_row_number(heading: &str) -> bool {
    words(heading).next().is_none() || is_made_of(heading, &["id", "no", "nr", "index"])
}

/// The last row above the items with a value heading; failing that, the first with room for a name, a value and a resource.
/// Neither rule can pass over an item, which is what a search for the first row of numbers would risk.
fn find_header(records: &[Record]) -> Result<usize> {
    let is_item = |record: &Record| record.filled() >= 3 && record.cells().filter(|cell| is_number(cell)).count() >= 2;
    let has_value =
        |record: &Record| record.filled() >= 2 && record.cells().any(|cell| is_made_of(cell, VALUE_HEADINGS));
    let what = "a header such as `item,value,weight`";
    let first_item = records.iter().position(is_item).unwrap_or(records.len());
    // A header whose resources are years looks like an item itself.
    let with_years = || records.get(first_item).is_some_and(has_value).then_some(first_item);
    if let Some(header) = records[..first_item].iter().rposition(has_value).or_else(with_years) {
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
