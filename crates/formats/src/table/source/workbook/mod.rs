//! Workbooks to sheets: xlsx, xls and ods.

mod archive;
mod excel;
mod formula;
mod ods;

use std::fmt::Display;

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_WORKBOOK_CELLS, MAX_WORKBOOK_TEXT};
use crate::table::sheet::{Cell, Kind, Sheet};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const COMPOUND_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";

/// Whether the bytes are a workbook, whole or damaged. A zip archive is one if it names a workbook's parts.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    let names = |part: &str| memchr::memmem::find(bytes, part.as_bytes()).is_some();
    let parts = ["xl/", "[Content_Types].xml", "opendocument.spreadsheet"];
    bytes.starts_with(COMPOUND_MAGIC) || bytes.starts_with(ZIP_MAGIC) && parts.into_iter().any(names)
}

/// The sheets for which `wanted` holds have their cells, and the others only their names.
pub(in crate::table) fn read(bytes: &[u8], wanted: &dyn Fn(&Sheet) -> bool, context: &Context) -> Result<Vec<Sheet>> {
    let mut filler = Filler { context, cells: 0, bytes: 0, cleaned: String::new() };
    if bytes.starts_with(COMPOUND_MAGIC) {
        return excel::read_xls(bytes, wanted, &mut filler);
    }
    let mut archive = archive::Archive::open(bytes, context)?;
    if archive.has("content.xml") {
        ods::read(&mut archive, wanted, &mut filler)
    } else if archive.has("xl/workbook.bin") {
        Err(Error::new(ErrorKind::Unsupported, None, "the file is a binary workbook (xlsb); save it as xlsx"))
    } else {
        let is_stale = archive.holds("xl/workbook.xml", "fullCalcOnLoad=\"1\"");
        excel::read_xlsx(bytes, is_stale, wanted, &mut filler)
    }
}

fn damaged(cause: impl Display) -> Error {
    let cause: String = cause.to_string().chars().take(160).collect();
    Error::new(ErrorKind::Invalid, None, format_args!("the workbook is damaged or cut off ({cause})"))
}

fn encrypted() -> Error {
    Error::new(ErrorKind::Unsupported, None, "the workbook is encrypted; save a copy without a password")
}

fn too_large(what: impl Display) -> Error {
    let message = format!("the workbook {what}; copy the table to a new one, or save its sheet as CSV");
    Error::new(ErrorKind::TooLarge, None, message)
}

/// A cell's content as the file has it.
#[derive(Clone, Copy)]
enum Content<'t> {
    Nothing,
    Text(&'t str),
    Number(f64),
    Date(&'t str),
}

/// What a spreadsheet shows of a float at 15 digits, so that 0.1 + 0.2 is 0.3.
fn shown(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        return (number as i64).to_string();
    }
    let rounded = format!("{number:.14e}");
    match rounded.parse::<f64>() {
        Ok(short) if (1e-7..1e21).contains(&short.abs()) => short.to_string(),
        _ => rounded,
    }
}

/// Puts cells into sheets, within the limits on a whole workbook.
struct Filler<'c> {
    context: &'c Context<'c>,
    cells: usize,
    bytes: usize,
    cleaned: String,
}

impl Filler<'_> {
    fn check_room(&self, cells: usize) -> Result<()> {
        if cells > MAX_WORKBOOK_CELLS - self.cells {
            return Err(too_large(format_args!("has more filled cells than the limit of {MAX_WORKBOOK_CELLS}")));
        }
        Ok(())
    }

    /// Rows and columns count from 0.
    fn put(
        &mut self,
        sheet: &mut Sheet,
        at: (usize, usize),
        content: Content,
        formula: Option<&str>,
        style: u16,
    ) -> Result<()> {
        self.context.tick()?;
        let digits;
        let cell = match content {
            Content::Nothing if formula.is_none() => return Ok(()),
            Content::Nothing => Cell { text: "=", kind: Kind::Uncalculated, ..Cell::default() },
            Content::Date(text) => Cell { text, kind: Kind::Date, ..Cell::default() },
            Content::Number(number) => {
                digits = shown(number);
                Cell {
                    text: &digits,
                    kind: if number.is_finite() { Kind::Number } else { Kind::Text },
                    ..Cell::default()
                }
            }
            Content::Text(text) => {
                self.bytes += text.len();
                self.cleaned.clear();
                self.cleaned.extend(text.replace("\r\n", "\n").chars().filter_map(crate::input::plain));
                Cell::of_text(self.cleaned.trim())
            }
        };
        self.check_room(1)?;
        self.cells += 1;
        self.bytes += if cell.kind == Kind::Date { cell.text.len() } else { 0 };
        if self.bytes > MAX_WORKBOOK_TEXT {
            return Err(too_large(format_args!("has more text than the limit of {} MiB", MAX_WORKBOOK_TEXT >> 20)));
        }
        let is_summary = formula.is_some_and(|formula| formula::is_summary(formula, at));
        sheet.push(at.0 + 1, at.1, Cell { is_summary, style, ..cell })
    }
}
