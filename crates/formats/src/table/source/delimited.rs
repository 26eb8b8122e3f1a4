//! CSV text to a sheet, whatever the delimiter.

use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::context::Context;
use crate::error::Result;
use crate::keywords::{Evidence, is_among};
use crate::limits::MAX_CELL_BYTES;
use crate::table::limits::Label;
use crate::table::sheet::{Cell, Origin, Sheet};

/// In order of preference: the comma comes last because it may be a decimal comma.
const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];

/// The lines from each end of a file that choose its delimiter, and the bytes of each that are looked at.
const SAMPLE_LINES: usize = 100;
const SAMPLE_BYTES: usize = 16 << 10;

/// The bytes that are parsed as one step of work, however long their line or cell is.
const STEP_BYTES: usize = 4 << 10;

fn sample(line: &str) -> &str {
    &line[..(0..=SAMPLE_BYTES.min(line.len())).rfind(|&end| line.is_char_boundary(end)).unwrap_or_default()]
}

/// Whether a line has the word `capacity` as a cell of its own, and a number.
fn is_capacity_row(line: &str, delimiters: &[char]) -> bool {
    let mut cells = line.split(delimiters).map(|cell| cell.trim_matches([' ', '"', '\t', ':']));
    line.contains(delimiters)
        && cells.clone().any(|cell| is_among(cell, &["capacity", "capacities"]))
        && cells.any(crate::number::starts_like_a_number)
}

/// Whether a line is like `Budget,,500`: a limit's label, an empty cell for the value, and a number.
fn is_limit_row(line: &str) -> bool {
    let Some(delimiter) = DELIMITERS.into_iter().find(|&mark| line.split(mark).skip(1).any(str::is_empty)) else {
        return false;
    };
    let cells = || line.split(delimiter).map(|cell| cell.trim_matches([' ', '"']));
    cells().next().and_then(Label::of).is_some_and(|label| label.is_pure)
        && cells().skip(2).any(|cell| Cell::of_text(cell).is_number())
}

pub(crate) fn evidence(line: &str) -> Evidence {
    let line = sample(line);
    // In MPS or LP with tabs, `capacity` may name a row; but there a section's keyword has decided already.
    match line.contains(DELIMITERS) {
        true if is_capacity_row(line, &DELIMITERS) || is_limit_row(line) => Evidence::Decides,
        true => Evidence::Suggests,
        false => Evidence::None,
    }
}

/// The delimiter that a `sep=` line names, or that sets the word `capacity` apart, or else the one that cuts the most
/// lines into equally many cells.
fn delimiter(text: &str) -> char {
    if let Some(&named) = DELIMITERS.iter().find(|named| text.starts_with(&format!("sep={named}\n"))) {
        return named;
    }
    let lines = text.split('\n').take(SAMPLE_LINES).chain(text.rsplit('\n').take(SAMPLE_LINES));
    let lines: Vec<&str> = lines.map(|line| sample(line).trim_matches(' ')).collect();
    let merit = |delimiter: char| {
        let outside_quotes = |line: &&str| line.split('"').step_by(2).map(|part| part.matches(delimiter).count()).sum();
        let padding = |line: &str| delimiter == '\t' && !line.trim_matches('\t').contains('\t');
        let mut counts: Vec<usize> = lines.iter().filter(|line| !padding(line)).map(outside_quotes).collect();
        counts.retain(|&count| count > 0);
        counts.sort_unstable();
        let is_capacity = |line: &&str| !padding(line) && is_capacity_row(line, &[delimiter]);
        // Half the credit is for being there at all, since rows that are typed by hand leave out their last cells.
        let alike = counts.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap_or(0);
        (lines.iter().any(is_capacity), alike + counts.len())
    };
    DELIMITERS.into_iter().rev().max_by_key(|&delimiter| merit(delimiter)).unwrap_or(',')
}

/// Quotes after a blank, as in `1, "tent"`, are not CSV's own, but mean the same.
fn clean(cell: &str) -> &str {
    let trimmed = cell.trim();
    let quoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}

pub(in crate::table) fn read(text: &str, context: &Context) -> Result<Sheet> {
    read_with(text, delimiter(text), context)
}

pub(super) fn read_with(text: &str, delimiter: char, context: &Context) -> Result<Sheet> {
    let mut sheet = Sheet::new(Origin::Text { delimiter });
    let mut reader = ReaderBuilder::new().delimiter(delimiter as u8).build();
    let (mut rest, mut cell, mut block) = (text.as_bytes(), Vec::new(), [0; STEP_BYTES]);
    // The line that the parser has reached, and the one on which the record began.
    let (mut reached, mut began, mut column) = (1, None, 0);
    loop {
        context.tick()?;
        let (outcome, read, written) = reader.read_field(&rest[..rest.len().min(STEP_BYTES)], &mut block);
        let (passed, blank) = (&rest[..read], rest[..read].iter().take_while(|&&byte| byte == b'\n').count());
        began = began.or((blank < read).then_some(reached + blank));
        (rest, reached) = (&rest[read..], reached + memchr::memchr_iter(b'\n', passed).count());
        cell.extend_from_slice(&block[..written]);
        let line = began.unwrap_or(reached);
        match outcome {
            ReadFieldResult::End => return Ok(sheet),
            ReadFieldResult::Field { record_end } => {
                sheet.push(line, column, Cell::of_text(clean(&String::from_utf8_lossy(&cell))))?;
                cell.clear();
                column += 1;
                if record_end {
                    sheet.end_line(line, column);
                    (began, column) = (None, 0);
                }
            }
            _ if cell.len() > MAX_CELL_BYTES => return Err(sheet.overlong_cell(line)),
            _ => {}
        }
    }
}
