//! A table as it was read, so that an answer can be given in its own rows and units.

use psa_model::{Number, Var};

use super::numbers::Notation;
use super::sheet::{Cell, Kind, Sheet};

/// A column of a [`Table`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Column {
    pub(super) heading: String,
    pub(super) index: usize,
    pub(super) notation: Notation,
    pub(super) is_summed: bool,
    pub(super) is_grouping: bool,
    pub(super) holds_numbers: bool,
}

impl Column {
    /// Empty if it has none.
    pub fn heading(&self) -> &str {
        &self.heading
    }

    /// Whether its total is the objective or has a limit.
    pub fn is_summed(&self) -> bool {
        self.is_summed
    }

    /// Whether its texts form groups of items that have a limit.
    pub fn is_grouping(&self) -> bool {
        self.is_grouping
    }

    /// A number with the unit and marks of this column's cells, and with all its digits.
    pub fn show(&self, number: &Number) -> String {
        self.notation.style.show(number)
    }

    /// The workbook number format that shows numbers so.
    pub fn number_format(&self) -> String {
        self.notation.style.format_code()
    }
}

/// What a cell of a [`Table`] means.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry<'t> {
    /// Text, which is empty for an empty cell.
    Text(&'t str),
    /// A number, and the workbook number format that shows it as the cell did.
    Number(Number, String),
    /// A workbook's date or time, in ISO 8601.
    Date(&'t str),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Layout {
    pub columns: Vec<Column>,
    /// The sheet's record for each variable.
    pub items: Vec<usize>,
    pub name: Option<usize>,
    pub value: Option<usize>,
    /// The column of each of the model's rows.
    pub limited: Vec<Option<usize>>,
}

/// The table behind a model. Each item is one of its variables, and columns are counted from 0 within the table.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Table {
    pub(super) sheet: Sheet,
    pub(super) layout: Layout,
    pub(super) notes: Vec<String>,
}

impl Table {
    /// How it was read: where it is, what is optimised, each limit, and what was left out. They are sentences, free of
    /// control characters.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Its columns, from the left.
    pub fn columns(&self) -> &[Column] {
        &self.layout.columns
    }

    /// The column of the items' names.
    pub fn name_column(&self) -> Option<usize> {
        self.layout.name
    }

    /// The column whose total is the objective.
    pub fn value_column(&self) -> Option<usize> {
        self.layout.value
    }

    /// The column whose total the model's row at this position limits. `None` for a row that counts items.
    pub fn limited_column(&self, row: usize) -> Option<usize> {
        self.layout.limited.get(row).copied().flatten()
    }

    /// The delimiter, if the table came from a text file.
    pub fn delimiter(&self) -> Option<char> {
        self.sheet.delimiter()
    }

    /// An item's line in a text file or its row in a workbook, counted from 1. `None` if the items stand in columns.
    pub fn line(&self, item: Var) -> Option<usize> {
        (!self.sheet.is_turned).then(|| self.sheet.record(self.layout.items[item.index()]).line())
    }

    fn cell(&self, item: Var, column: usize) -> Cell<'_> {
        self.sheet.record(self.layout.items[item.index()]).cell(self.layout.columns[column].index)
    }

    /// A cell as its user sees it, but with all the digits of a number.
    pub fn text(&self, item: Var, column: usize) -> String {
        match (self.cell(item, column), self.entry(item, column)) {
            (Cell { kind: Kind::Number, style, .. }, Entry::Number(number, _)) => {
                self.sheet.styles[usize::from(style)].show(&number)
            }
            (Cell { kind: Kind::Uncalculated, .. }, _) => String::new(),
            (cell, _) => cell.text.into(),
        }
    }

    /// A cell's meaning. Outside the summed columns, digits with a leading zero or more than a float holds stay text.
    pub fn entry(&self, item: Var, column: usize) -> Entry<'_> {
        let (cell, column) = (self.cell(item, column), &self.layout.columns[column]);
        let is_code = cell.text.bytes().all(|byte| byte.is_ascii_digit())
            && (cell.text.len() > 15 || cell.text.len() > 1 && cell.text.starts_with('0'))
            || cell.text.starts_with('+');
        let is_number =
            column.is_summed || cell.kind == Kind::Number || column.holds_numbers && cell.is_number() && !is_code;
        match (cell.kind, is_number.then(|| column.notation.number(cell))) {
            (Kind::Date, _) => Entry::Date(cell.text),
            (Kind::Uncalculated, _) => Entry::Text(""),
            (_, Some(Ok(number))) => {
                Entry::Number(number, column.notation.style_of(cell, &self.sheet).unwrap_or_default().format_code())
            }
            _ => Entry::Text(cell.text),
        }
    }
}
