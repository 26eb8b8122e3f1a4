//! CSV text to rows of cells, whatever the delimiter.

use csv::{ReaderBuilder, StringRecord};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::keywords::is_among;

/// In order of preference: the comma comes last because it may be a decimal comma.
pub(super) const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];

pub(super) fn is_capacity(cell: &str) -> bool {
    is_among(cell.trim_end_matches(':'), &["capacity", "capacities"])
}

/// A row that is not empty.
pub(super) struct Record {
    cells: StringRecord,
    pub line: usize,
    /// Whether it lies below the table: past its last full row, and past the capacities or an empty line.
    pub is_closing: bool,
}

impl Record {
    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter()
    }

    /// Empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.is_empty()).count()
    }
}

/// Quotes after a blank, as in `1, "tent"`, are not CSV's own, but mean the same.
fn clean(cell: &str) -> &str {
    let trimmed = cell.trim();
    let quoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}

pub(super) struct Sheet {
    pub delimiter: char,
    pub records: Vec<Record>,
}

impl Sheet {
    pub fn read(text: &str, context: &Context) -> Result<Sheet> {
        let delimiter = delimiter(text, context)?;
        let mut reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter as u8)
            .from_reader(text.as_bytes());
        let (mut records, mut cells) = (Vec::new(), StringRecord::new());
        let (mut offset, mut line) = (0, 1);
        while reader.read_record(&mut cells).map_err(|error| Error::invalid(line, error))? {
            context.tick()?;
            let raw = &text.as_bytes()[offset..reader.position().byte() as usize];
            let blank_lines = raw.iter().take_while(|&&byte| byte == b'\n').count();
            let record =
                Record { cells: cells.iter().map(clean).collect(), line: line + blank_lines, is_closing: false };
            if record.filled() > 1 || record.filled() == 1 && !record.cell(0).starts_with('#') {
                records.push(record);
            }
            (offset, line) = (offset + raw.len(), line + memchr::memchr_iter(b'\n', raw).count());
        }
        let last_full = records.iter().rposition(|record| record.filled() > 1).unwrap_or_default();
        let mut is_closing = records.get(last_full).is_some_and(|record| record.cells().any(is_capacity));
        for index in last_full + 1..records.len() {
            is_closing |= records[index].line > records[index - 1].line + 1;
            records[index].is_closing = is_closing;
        }
        Ok(Sheet { delimiter, records })
    }
}

/// The delimiter that sets the word `capacity` apart; failing that, the one on the most lines.
fn delimiter(text: &str, context: &Context) -> Result<char> {
    let mut lines_with = [0usize; DELIMITERS.len()];
    for line in context.lines(text) {
        let line = line?.1.trim_matches([' ', '\t']);
        for (count, delimiter) in
            lines_with.iter_mut().zip(DELIMITERS).filter(|(_, delimiter)| line.contains(*delimiter))
        {
            let mut cells = line.split(delimiter).map(|cell| cell.trim().trim_matches('"'));
            if cells.any(is_capacity) && line.contains(|character: char| character.is_ascii_digit()) {
                return Ok(delimiter);
            }
            *count += 1;
        }
    }
    let most = lines_with.iter().max();
    Ok(DELIMITERS[lines_with.iter().position(|count| Some(count) == most).unwrap_or_default()])
}
