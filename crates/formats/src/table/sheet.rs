//! The cells of one sheet, whatever file they came from. Empty cells and rows take no room.

use std::fmt::Display;
use std::ops::Range;

use super::numbers::{Numeral, Style};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_CELL_BYTES, MAX_COLUMNS};

/// What a cell holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(super) enum Kind {
    #[default]
    Empty,
    Text,
    /// Text that spells a number, bare or with a currency or unit that we know.
    Numeral,
    /// Text that spells a number and then some other word: `12 Paletten`, but also `3 Oaks`.
    Measure,
    /// A workbook's own number. Its text is a plain decimal.
    Number,
    /// A workbook's date or time. Its text is ISO 8601.
    Date,
    /// A workbook's formula that was never calculated.
    Uncalculated,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(super) struct Cell<'s> {
    pub text: &'s str,
    pub kind: Kind,
    /// Whether its formula sums up other rows of its own column, as `SUM(C2:C9)` in column C does.
    pub is_summary: bool,
    /// Its number format, as a position among the sheet's styles.
    pub style: u16,
}

impl<'s> Cell<'s> {
    pub fn of_text(text: &'s str) -> Cell<'s> {
        let kind = match Numeral::split(text) {
            _ if text.is_empty() => Kind::Empty,
            Some(numeral) if numeral.has_known_unit() => Kind::Numeral,
            Some(_) => Kind::Measure,
            None => Kind::Text,
        };
        Cell { text, kind, ..Cell::default() }
    }

    pub fn is_empty(self) -> bool {
        self.kind == Kind::Empty
    }

    /// Whether it is a number beyond doubt, or a formula that stands for one.
    pub fn is_number(self) -> bool {
        matches!(self.kind, Kind::Numeral | Kind::Number | Kind::Uncalculated)
    }

    pub fn may_be_number(self) -> bool {
        self.is_number() || self.kind == Kind::Measure
    }

    /// Whether it is the dash that stands for none, perhaps beside a currency as in `$ -`.
    pub fn is_dash(self) -> bool {
        self.kind == Kind::Text && super::numbers::is_dash(self.text)
    }

    pub fn is_blank(self) -> bool {
        self.is_empty() || self.is_dash()
    }

    /// Whether it may be a name, a label or a heading.
    pub fn is_words(self) -> bool {
        matches!(self.kind, Kind::Text | Kind::Measure) && !self.is_dash()
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Slot {
    text: Range<u32>,
    column: u32,
    style: u16,
    kind: Kind,
    is_summary: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Line {
    number: u32,
    first_slot: u32,
    /// In a text file, its count of cells with the empty ones.
    width: u32,
}

/// Where a sheet came from, which decides how its places are named.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Origin {
    Text { delimiter: char },
    Workbook { name: String, is_hidden: bool },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Sheet {
    pub origin: Origin,
    /// The number formats in use. The first is the general one.
    pub styles: Vec<Style>,
    /// The cells that are merged downward: the column, and the lines that they cover.
    pub merged: Vec<(usize, Range<usize>)>,
    /// Whether its rows are the file's columns, and the reverse.
    pub is_turned: bool,
    text: String,
    slots: Vec<Slot>,
    lines: Vec<Line>,
    width: usize,
}

impl Sheet {
    pub fn new(origin: Origin) -> Sheet {
        let (text, slots, lines, merged) = Default::default();
        Sheet { origin, styles: vec![Style::default()], merged, is_turned: false, text, slots, lines, width: 0 }
    }

    /// Adds a cell after all the others. Lines count from 1, and columns from 0.
    pub fn push(&mut self, line: usize, column: usize, cell: Cell) -> Result<()> {
        if cell.is_empty() {
            return Ok(());
        }
        if column >= MAX_COLUMNS {
            return Err(self.too_large(line, format_args!("a row has more cells than the limit of {MAX_COLUMNS}")));
        }
        if cell.text.len() > MAX_CELL_BYTES {
            return Err(self.overlong_cell(line));
        }
        let last = self.lines.last().zip(self.slots.last()).map(|(line, slot)| (line.number, slot.column));
        if last.is_some_and(|last| last >= (line as u32, column as u32)) {
            return Err(self.fault(line, None, "the workbook is damaged: its cells are out of order"));
        }
        if last.is_none_or(|last| last.0 != line as u32) {
            self.lines.push(Line { number: line as u32, first_slot: self.slots.len() as u32, width: 0 });
        }
        let start = self.text.len() as u32;
        self.text.push_str(cell.text);
        let Cell { style, kind, is_summary, .. } = cell;
        self.slots.push(Slot { text: start..self.text.len() as u32, column: column as u32, style, kind, is_summary });
        self.width = self.width.max(column + 1);
        Ok(())
    }

    /// Ends a line of a text file, which had this many cells. One that is only a `#` comment is dropped.
    pub fn end_line(&mut self, line: usize, width: usize) {
        let Some(last) = self.lines.last_mut().filter(|last| last.number as usize == line) else { return };
        last.width = width as u32;
        let record = self.record(self.len() - 1);
        if record.filled() == 1 && record.cell(0).text.starts_with('#') {
            self.lines.pop();
            self.slots.pop();
        }
    }

    /// The position of a style, which is added if it is new.
    pub fn style_id(&mut self, style: Style) -> u16 {
        /// Real workbooks use a few dozen. Further ones are taken as the general format.
        const MAX_STYLES: usize = 1_000;
        match self.styles.iter().position(|known| *known == style) {
            Some(id) => id as u16,
            None if self.styles.len() == MAX_STYLES => 0,
            None => {
                self.styles.push(style);
                self.styles.len() as u16 - 1
            }
        }
    }

    /// Changes the kind and style of a cell that is there.
    pub fn amend(&mut self, line: usize, column: usize, change: impl FnOnce(&mut Kind, &mut u16)) {
        if let Some(slot) = self.at_line(line).and_then(|record| record.slot_at(column)) {
            let slot = &mut self.slots[slot];
            change(&mut slot.kind, &mut slot.style);
        }
    }

    /// The sheet with its rows as columns.
    pub fn turned(&self, context: &Context) -> Result<Sheet> {
        let mut cells = Vec::new();
        for record in self.walk(0..self.len(), context) {
            let record = record?;
            cells.extend(record.cells().map(|(column, cell)| (column + 1, record.line() - 1, cell)));
        }
        cells.sort_by_key(|it| it.0);
        let mut turned = Sheet { styles: self.styles.clone(), is_turned: true, ..Sheet::new(self.origin.clone()) };
        cells.into_iter().try_for_each(|(line, column, cell)| context.tick().and(turned.push(line, column, cell)))?;
        Ok(turned)
    }

    /// The count of rows that are not empty.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn record(&self, row: usize) -> Record<'_> {
        Record { sheet: self, row }
    }

    pub fn at_line(&self, line: usize) -> Option<Record<'_>> {
        self.lines.binary_search_by_key(&line, |line| line.number as usize).ok().map(|row| self.record(row))
    }

    /// Some rows, each counted as a step of work.
    pub fn walk<'s>(
        &'s self,
        rows: impl IntoIterator<Item = usize>,
        context: &Context,
    ) -> impl Iterator<Item = Result<Record<'s>>> {
        rows.into_iter().map(move |row| context.tick().map(|()| self.record(row)))
    }

    pub fn name(&self) -> Option<&str> {
        if let Origin::Workbook { name, .. } = &self.origin { Some(name) } else { None }
    }

    pub fn delimiter(&self) -> Option<char> {
        if let Origin::Text { delimiter } = self.origin { Some(delimiter) } else { None }
    }

    /// What its user calls a row.
    pub fn row_word(&self) -> &'static str {
        if self.is_turned {
            "column"
        } else if self.name().is_some() {
            "row"
        } else {
            "line"
        }
    }

    /// Whether each row is a line of a text file, with a count of cells.
    pub fn has_lines(&self) -> bool {
        self.delimiter().is_some() && !self.is_turned
    }

    pub fn row_name(&self, line: usize) -> String {
        if self.is_turned { letters(line - 1) } else { line.to_string() }
    }

    pub fn column_name(&self, column: usize) -> String {
        if self.is_turned { (column + 1).to_string() } else { letters(column) }
    }

    /// As in `C7`.
    pub fn address(&self, line: usize, column: usize) -> String {
        let (row, column) = (self.row_name(line), self.column_name(column));
        if self.is_turned { row + &column } else { column + &row }
    }

    pub fn fault(&self, line: usize, column: impl Into<Option<usize>>, message: impl Display) -> Error {
        self.error(ErrorKind::Invalid, line, column.into(), message)
    }

    /// An error at a line of a text file, or at a row or cell of a workbook.
    pub fn error(&self, kind: ErrorKind, line: usize, column: Option<usize>, message: impl Display) -> Error {
        if self.has_lines() {
            return Error::new(kind, line, message);
        }
        let sheet = self.name().map(|name| format!("sheet {}, ", crate::error::excerpt(name))).unwrap_or_default();
        let row = || format!("{} {}", self.row_word(), self.row_name(line));
        let place = column.map_or_else(row, |column| format!("cell {}", self.address(line, column)));
        Error::new(kind, None, format_args!("{sheet}{place}: {message}"))
    }

    pub fn overlong_cell(&self, line: usize) -> Error {
        let limit = MAX_CELL_BYTES >> 20;
        self.too_large(line, format_args!("a cell is longer than the limit of {limit} MiB; is a quote left open?"))
    }

    fn too_large(&self, line: usize, message: impl Display) -> Error {
        self.error(ErrorKind::TooLarge, line, None, message)
    }
}

/// A row that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Record<'s> {
    sheet: &'s Sheet,
    /// Its position among the sheet's records.
    pub row: usize,
}

impl<'s> Record<'s> {
    pub fn line(self) -> usize {
        self.sheet.lines[self.row].number as usize
    }

    /// In a text file, its count of cells with the empty ones.
    pub fn width(self) -> usize {
        self.sheet.lines[self.row].width as usize
    }

    /// Whether there is an empty row right above it.
    pub fn follows_gap(self) -> bool {
        self.row > 0 && self.sheet.record(self.row - 1).line() + 1 < self.line()
    }

    fn slots(self) -> Range<usize> {
        let end = self.sheet.lines.get(self.row + 1).map_or(self.sheet.slots.len(), |next| next.first_slot as usize);
        self.sheet.lines[self.row].first_slot as usize..end
    }

    fn slot_at(self, column: usize) -> Option<usize> {
        let slots = self.slots();
        let found = self.sheet.slots[slots.clone()].binary_search_by_key(&column, |slot| slot.column as usize);
        found.ok().map(|offset| slots.start + offset)
    }

    fn view(self, slot: &Slot) -> Cell<'s> {
        let text = &self.sheet.text[slot.text.start as usize..slot.text.end as usize];
        Cell { text, kind: slot.kind, is_summary: slot.is_summary, style: slot.style }
    }

    /// Its filled cells, with their columns.
    pub fn cells(self) -> impl Iterator<Item = (usize, Cell<'s>)> + Clone {
        self.sheet.slots[self.slots()].iter().map(move |slot| (slot.column as usize, self.view(slot)))
    }

    pub fn cell(self, column: usize) -> Cell<'s> {
        self.slot_at(column).map(|slot| self.view(&self.sheet.slots[slot])).unwrap_or_default()
    }

    pub fn filled(self) -> usize {
        self.slots().len()
    }

    pub fn fault(self, column: impl Into<Option<usize>>, message: impl Display) -> Error {
        self.sheet.fault(self.line(), column, message)
    }

    /// `line 7` or `row 7`.
    pub fn place(self) -> String {
        format!("{} {}", self.sheet.row_word(), self.sheet.row_name(self.line()))
    }
}

/// A column's name in a spreadsheet: A, B, ..., Z, AA.
pub(super) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

/// The column with these letters.
pub(super) fn column_of(letters: &str) -> Option<usize> {
    let valid = (1..=3).contains(&letters.len()) && letters.bytes().all(|byte| byte.is_ascii_alphabetic());
    let digits = letters.bytes().map(|byte| usize::from(byte.to_ascii_uppercase()) + 1);
    valid.then(|| digits.fold(0, |number, digit| 26 * number + digit - usize::from(b'A')) - 1)
}
