//! Excel's xlsx and xls, through calamine.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, DataRef, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx,
};

use super::{Content, Filler, damaged, encrypted, too_large};
use crate::error::Result;
use crate::limits::MAX_WORKBOOK_CELLS;
use crate::table::numbers::Style;
use crate::table::sheet::{Kind, Origin, Sheet};

/// The most rows that a sheet can have.
const MAX_ROWS: u32 = 1 << 20;

type Wanted<'w> = &'w dyn Fn(&Sheet) -> bool;

/// A damaged file must end in an error even where the library has no check for it.
fn guarded(read: impl FnOnce() -> Result<Vec<Sheet>>) -> Result<Vec<Sheet>> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("a record is malformed")))
}

fn empty_sheets(listed: &[calamine::Sheet]) -> Vec<Sheet> {
    let origin = |it: &calamine::Sheet| Origin::Workbook {
        name: it.name.clone(),
        is_hidden: it.visible != SheetVisible::Visible,
    };
    listed.iter().filter(|listed| listed.typ == SheetType::WorkSheet).map(origin).map(Sheet::new).collect()
}

fn date(moment: &ExcelDateTime) -> String {
    /// The serial number of 31 December 9999.
    const LAST_DAY: f64 = 2_958_465.0;
    if !(0.0..=LAST_DAY).contains(&moment.as_f64()) {
        return "####".into();
    }
    if moment.is_duration() || moment.as_f64() < 1.0 {
        let seconds = (moment.as_f64() * 86_400.0).round() as u64;
        return format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}

fn put(filler: &mut Filler, sheet: &mut Sheet, at: (u32, u32), value: &DataRef, formula: Option<&str>) -> Result<()> {
    let text;
    let content = match value {
        DataRef::Empty => Content::Nothing,
        DataRef::Int(number) => Content::Number(*number as f64),
        DataRef::Float(number) => Content::Number(*number),
        DataRef::Bool(truth) => Content::Number(f64::from(*truth)),
        DataRef::String(text) => Content::Text(text),
        DataRef::SharedString(text) => Content::Text(text),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Content::Date(text),
        DataRef::DateTime(moment) => {
            text = date(moment);
            Content::Date(&text)
        }
        DataRef::Error(error) => {
            text = error.to_string();
            Content::Text(&text)
        }
    };
    if at.0 >= MAX_ROWS {
        return Err(damaged("a cell lies below the last row"));
    }
    filler.put(sheet, (at.0 as usize, at.1 as usize), content, formula, 0)
}

fn record_merged(sheet: &mut Sheet, regions: Vec<Dimensions>) {
    let downward = regions.into_iter().filter(|region| region.end.0 > region.start.0);
    sheet.merged.extend(downward.map(|it| (it.start.1 as usize, it.start.0 as usize + 1..it.end.0 as usize + 2)));
}

/// `is_stale` tells that the file asks to be calculated when it is opened. The libraries that write such files cache
/// 0 for every formula.
pub(super) fn read_xlsx(bytes: &[u8], is_stale: bool, wanted: Wanted, filler: &mut Filler) -> Result<Vec<Sheet>> {
    guarded(|| {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut sheets = empty_sheets(workbook.sheets_metadata());
        for sheet in sheets.iter_mut().filter(|sheet| wanted(sheet)) {
            let name = sheet.name().unwrap_or_default().to_owned();
            let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
            let (mut zeros, mut is_calculated) = (Vec::new(), !is_stale);
            while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
                put(filler, sheet, cell.pos, &cell.value, cell.formula.as_deref())?;
                match cell.value {
                    _ if is_calculated || cell.formula.is_none() => {}
                    DataRef::Float(0.0) => zeros.push(cell.pos),
                    DataRef::Empty => {}
                    _ => is_calculated = true,
                }
            }
            drop(cells);
            for (row, column) in zeros.into_iter().filter(|_| !is_calculated) {
                sheet.amend(row as usize + 1, column as usize, |kind, _| *kind = Kind::Uncalculated);
            }
            read_formats(&mut workbook, &name, sheet, filler)?;
            // It takes another pass over the sheet, and only groups need it.
            if filler.context.options.table.as_ref().is_some_and(|query| !query.per.is_empty()) {
                record_merged(sheet, workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?);
            }
        }
        Ok(sheets)
    })
}

/// calamine gives a cell's formula or its format, so the formats take a second pass.
fn read_formats(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str, sheet: &mut Sheet, filler: &Filler) -> Result<()> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let of = |style: &calamine::Style| style.number_format.as_ref().map(|format| Style::of_format(&format.format_code));
    let mut ids = Vec::new();
    for style in cells.styles() {
        filler.context.tick()?;
        ids.push(sheet.style_id(of(style).unwrap_or_default()));
    }
    let Some(last) = sheet.len().checked_sub(1).filter(|_| sheet.styles.len() > 1) else { return Ok(()) };
    let lines = sheet.record(last).line();
    while let Some((cell, id)) = cells.next_cell_with_style_id().map_err(damaged)? {
        filler.context.tick()?;
        let (row, column) = cell.get_position();
        if row as usize >= lines {
            break;
        }
        if let (Some(&id), DataRef::Float(_)) = (ids.get(id), cell.get_value()) {
            sheet.amend(row as usize + 1, column as usize, |_, style| *style = id);
        }
    }
    Ok(())
}

pub(super) fn read_xls(bytes: &[u8], wanted: Wanted, filler: &mut Filler) -> Result<Vec<Sheet>> {
    // An xlsx file with a password is wrapped in the container of xls, as a stream of this name.
    let wrapped: Vec<u8> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    if memchr::memmem::find(bytes, &wrapped).is_some() {
        return Err(encrypted());
    }
    guarded(|| {
        let mut options = XlsOptions::default();
        // calamine lays out the empty cells between the filled ones too, and copies a sheet to hand it over.
        options.max_cells = MAX_WORKBOOK_CELLS / 2;
        let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
            XlsError::Password => encrypted(),
            XlsError::CellLimitExceeded { max, .. } => {
                too_large(format_args!("spans more cells than the limit of {max} for xls"))
            }
            _ => damaged(error),
        })?;
        let mut sheets = empty_sheets(workbook.sheets_metadata());
        for sheet in sheets.iter_mut().filter(|sheet| wanted(sheet)) {
            let name = sheet.name().unwrap_or_default().to_owned();
            let values = workbook.worksheet_range(&name).map_err(damaged)?;
            let formulas = workbook.worksheet_formula(&name).map_err(damaged)?;
            let (top, left) = values.start().unwrap_or_default();
            for (row, column, value) in values.used_cells() {
                let at = (top + row as u32, left + column as u32);
                let formula = formulas.get_value(at).map(String::as_str).filter(|formula| !formula.is_empty());
                put(filler, sheet, at, &borrowed(value), formula)?;
            }
            record_merged(sheet, workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?);
        }
        Ok(sheets)
    })
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Empty => DataRef::Empty,
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::String(text) => DataRef::SharedString(text),
        Data::DateTime(moment) => DataRef::DateTime(*moment),
        Data::DateTimeIso(text) | Data::DurationIso(text) => DataRef::DateTimeIso(text.clone()),
        Data::Error(error) => DataRef::Error(error.clone()),
    }
}
