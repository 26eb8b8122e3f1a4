//! The limits that a sheet states: in rows of the table, or as a label and a number outside it.

use super::Query;
use super::columns::Frame;
use super::numbers::Notation;
use super::query::Comparison;
use super::sheet::{Cell, Kind, Record};
use super::words::{Class, Words, fold};
use crate::context::Context;
use crate::error::{Result, excerpt};

/// A row with a longer label than `Budget`, such as `Van capacity`, is a limit only this near to the table's ends.
const EDGE_ROWS: usize = 8;
/// The rows from a sheet's top and end that are searched for a limit outside the table.
const OUTSIDE_ROWS: usize = 200;

const LIMIT_WORDS: [Class; 5] = [Class::AtMost, Class::AtLeast, Class::Exactly, Class::Total, Class::Filler];

/// One cell of the sheet that limits the total of a column.
#[derive(Clone, Copy)]
pub(super) struct Stated<'s> {
    pub record: Record<'s>,
    pub label: &'s str,
    pub column: usize,
    pub comparison: Comparison,
    pub cell: Cell<'s>,
}

#[derive(Default)]
pub(super) struct Limits<'s> {
    /// The rows that state limits, in the sheet's order.
    pub rows: Vec<Record<'s>>,
    /// In order of their columns.
    pub stated: Vec<Stated<'s>>,
}

pub(super) struct Label {
    pub comparison: Comparison,
    /// Whether it has no other words but a year.
    pub is_pure: bool,
    pub words: Words,
}

impl Label {
    pub fn of(text: &str) -> Option<Label> {
        let words = Words::of(text);
        let classes = [
            (Class::Exactly, Comparison::Exactly),
            (Class::AtLeast, Comparison::AtLeast),
            (Class::AtMost, Comparison::AtMost),
        ];
        let (_, comparison) = classes.into_iter().find(|it| words.has(it.0)).filter(|_| !words.has(Class::Leftover))?;
        let is_pure = words.besides(&LIMIT_WORDS).all(|word| word.len() == 4 && word.parse::<u16>().is_ok());
        Some(Label { comparison, is_pure, words })
    }
}

pub(super) fn is_unlimited(cell: Cell) -> bool {
    cell.kind == Kind::Text && !cell.text.starts_with('-') && Words::of(cell.text).are(&[Class::Unlimited])
}

/// A cell's number, closely enough to compare it with those of its own column.
fn size(cell: Cell) -> Option<f64> {
    let digits: String = cell.text.chars().take(40).filter(char::is_ascii_digit).collect();
    let rough = Notation::new(String::new(), "", None).estimate(cell).map(|it| it.0);
    // Either reading of `1.250` is the same digits, so a column is compared as whole numbers if it has such cells.
    if cell.kind != Kind::Number && super::numbers::Numeral::split(cell.text)?.doubtful_mark().is_some() {
        digits.parse().ok()
    } else {
        rough
    }
}

/// Whether a limit's cell only adds up its column, as it does in a row that holds both the totals and the limits.
pub(super) fn is_column_sum(frame: &Frame, record: Record, column: usize, context: &Context) -> Result<bool> {
    let cell = frame.cell(record, column);
    let Some(stated) = size(cell) else { return Ok(cell.is_summary) };
    let (mut all, mut unworded, mut count) = (0.0, 0.0, 0);
    for &other in frame.body.iter().filter(|other| other.row != record.row) {
        context.tick()?;
        let Some(amount) = size(frame.cell(other, column)) else { continue };
        let words = Words::of(frame.label(other));
        (all, count) = (all + amount, count + 1);
        unworded +=
            if words.has(Class::Total) || words.has(Class::Subtotal) || words.is_empty() { 0.0 } else { amount };
    }
    let is_close = |sum: f64| (sum - stated).abs() <= 1e-12 * stated.abs();
    Ok(cell.is_summary || count >= 2 && (is_close(all) || is_close(unworded)))
}

impl<'s> Limits<'s> {
    /// `value` is the column of values, if its heading or a flag tells it already.
    pub fn in_rows(frame: &Frame<'s>, value: Option<usize>, query: &Query, context: &Context) -> Result<Limits<'s>> {
        let mut limits = Limits::default();
        let is_numeric =
            |&at: &usize| frame.columns[at].is_numeric() && frame.columns[at].is_dense && Some(at) != frame.name;
        let numeric: Vec<usize> = (0..frame.columns.len().min(256)).filter(is_numeric).collect();
        let first = numeric.iter().copied().find(|&at| frame.labelling(at).is_none());
        for (at, &record) in frame.body.iter().enumerate() {
            context.tick()?;
            let text = frame.label(record);
            let Some(label) = Label::of(text) else { continue };
            let is_settled = |name: &String| fold(name) == fold(text);
            if query.items.iter().chain(&query.require).any(is_settled) {
                continue;
            }
            let is_at_end = at < 2 || frame.body.len() - at <= EDGE_ROWS;
            let is_blank = |&column: &usize| frame.cell(record, column).is_blank();
            let is_hollow = match value.or(first.filter(|_| !query.names_columns())) {
                Some(value) if is_blank(&value) => true,
                _ if !label.is_pure => false,
                Some(value) if frame.cell(record, value).text == "0" => true,
                Some(value) if is_at_end && is_column_sum(frame, record, value, context)? => true,
                // A least total of the values, or a table whose values are not in its first column of numbers.
                Some(_) if label.comparison == Comparison::AtMost && value.is_some() => false,
                _ => numeric.iter().any(is_blank) || frame.is_described(record) == Some(false),
            };
            let has_number = frame.cells(record).any(|(column, cell)| Some(column) != frame.name && states(cell));
            let is_statistic = label.words.besides(&[]).all(|word| word.starts_with('m'))
                && frame.cells(record).any(|it| it.1.is_summary && Some(it.0) == value);
            let is_in_place =
                is_at_end || record.follows_gap() || label.is_pure && frame.is_described(record) != Some(true);
            if label.is_pure && label.words.has(Class::Capacity)
                || is_hollow && has_number && is_in_place && !is_statistic
            {
                limits.add_row(frame, record, text, label.comparison);
            }
        }
        limits.sorted(frame)
    }

    fn add_row(&mut self, frame: &Frame<'s>, record: Record<'s>, label: &'s str, comparison: Comparison) {
        for (column, cell) in frame.cells(record).filter(|it| Some(it.0) != frame.name && it.1.text != label) {
            // A column of remarks may have one in this row too, and an index runs on through it.
            let is_remark = !frame.columns[column].is_numeric() && !cell.may_be_number() && !is_unlimited(cell);
            let is_index = frame.name.is_some_and(|name| column < name)
                && (frame.columns[column].words.is_empty() || frame.columns[column].words.ends_with(Class::Serial));
            if cell.is_dash() || is_remark || is_index {
                continue;
            }
            let (comparison, cell) = match Comparison::leading(cell.text).filter(|_| cell.kind == Kind::Text) {
                Some((comparison, rest)) => (comparison, Cell::of_text(rest)),
                None => (comparison, cell),
            };
            self.stated.push(Stated { record, label, column, comparison, cell });
        }
        self.rows.push(record);
    }

    /// Puts them in order, and refuses two of one kind on a column.
    fn sorted(mut self, frame: &Frame) -> Result<Limits<'s>> {
        let key = |stated: &Stated| (stated.column, stated.comparison as u8);
        self.stated.sort_by_key(key);
        let Some([first, second]) = self.stated.windows(2).find(|pair| key(&pair[0]) == key(&pair[1])) else {
            return Ok(self);
        };
        let what = if first.comparison == Comparison::AtMost { "capacities" } else { "limits" };
        let (place, title) = (first.record.place(), frame.columns[first.column].title());
        let message = format!("{place} has the {what} already, in column {title}; delete one of the two");
        Err(second.record.fault(None, message))
    }

    pub fn on(&self, column: usize) -> &[Stated<'s>] {
        let from = &self.stated[self.stated.partition_point(|stated| stated.column < column)..];
        &from[..from.partition_point(|stated| stated.column == column)]
    }

    pub fn has_row(&self, record: Record) -> bool {
        self.rows.binary_search_by_key(&record.row, |it| it.row).is_ok()
    }

    /// The limits above, beside or below the table: a row that lines up with its columns, or a label and a number, as
    /// in `Weight limit, 750`. `amounts` are the columns that may be meant; a bare `Budget` needs there to be one.
    pub fn outside(frame: &Frame<'s>, amounts: &[usize], context: &Context) -> Result<Limits<'s>> {
        let (sheet, mut limits) = (frame.sheet, Limits::default());
        let rows = (0..sheet.len()).filter(|&row| row < OUTSIDE_ROWS || sheet.len() - row <= OUTSIDE_ROWS);
        for record in sheet.walk(rows, context) {
            let record = record?;
            let in_body = frame.body.binary_search_by_key(&record.row, |it| it.row).is_ok_and(|at| {
                // A pair below the table lies in its columns only by chance.
                let is_pair = |it: &Record| {
                    frame.cells(*it).count() <= 2 && amounts.iter().all(|&amount| frame.cell(*it, amount).is_empty())
                };
                let apart = frame.body[..=at].iter().rev().take_while(|it| is_pair(it)).any(|it| it.follows_gap());
                !apart || frame.body.len() - at > EDGE_ROWS
            });
            let is_inside =
                |index: usize| (in_body || record.row == frame.header.row) && frame.position(index).is_some();
            let cells: Vec<(usize, Cell)> = record.cells().filter(|it| !is_inside(it.0)).take(256).collect();
            for (at, (_, cell)) in cells.iter().enumerate().filter(|it| it.1.1.is_words()) {
                let (text, own) = cell
                    .text
                    .rsplit_once(": ")
                    .map_or((cell.text, Cell::default()), |it| (it.0, Cell::of_text(it.1.trim())));
                let Some(label) = Label::of(text) else { continue };
                let numbers: Vec<(usize, Cell)> =
                    cells[at + 1..].iter().copied().take_while(|it| it.1.may_be_number()).collect();
                let is_aligned =
                    |it: &(usize, Cell)| frame.position(it.0).is_some_and(|column| amounts.contains(&column));
                let cell = match numbers[..] {
                    _ if own.may_be_number() => own,
                    [(index, cell)] if index == cells[at].0 + 1 || !is_aligned(&numbers[0]) => cell,
                    [_, ..] if label.is_pure && numbers.iter().all(is_aligned) => {
                        limits.add_row(frame, record, text, label.comparison);
                        continue;
                    }
                    _ => continue,
                };
                let is_meant = |&&column: &&usize| match label.is_pure {
                    true => amounts.len() == 1,
                    false => label.words.besides(&LIMIT_WORDS).eq(frame.columns[column].words.besides(&LIMIT_WORDS)),
                };
                let meant: Vec<&usize> = amounts.iter().filter(is_meant).collect();
                let [&column] = meant[..] else {
                    let message =
                        "may be a limit, but does not tell of which column; give it with --limit \"COLUMN<=N\"";
                    return Err(record.fault(cells[at].0, format_args!("{} {message}", excerpt(text))));
                };
                limits.stated.push(Stated { record, label: text, column, comparison: label.comparison, cell });
                limits.rows.extend((!in_body).then_some(record));
            }
        }
        limits.sorted(frame)
    }
}

/// Whether a cell may be a limit.
fn states(cell: Cell) -> bool {
    cell.may_be_number()
        || is_unlimited(cell)
        || Comparison::leading(cell.text).is_some_and(|it| Cell::of_text(it.1).may_be_number())
}
