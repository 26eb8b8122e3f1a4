//! The chosen rows as a workbook: a sheet for each alternative, and one that says how the table was read.

use psa_formats::table::Entry;
use psa_pilp::{Number, Outcome, Solution};
use rust_xlsxwriter::{ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::Answer;
use crate::failure::cause;

/// In characters. Longer text is still whole in its cell.
const MAX_WIDTH: usize = 50;
const NOTES_WIDTH: f64 = 110.0;
const HEADER_COLOUR: u32 = 0xE7ECF2;

/// A sheet that is being filled, with the widest text of each column so far.
struct Page<'w> {
    sheet: &'w mut Worksheet,
    widths: Vec<usize>,
}

impl Page<'_> {
    /// The column as the library counts it. One past its limit stays past it, and is refused there.
    fn fit(&mut self, column: usize, shown: &str) -> u16 {
        self.widths[column] = self.widths[column].max(shown.width());
        u16::try_from(column).unwrap_or(u16::MAX)
    }

    /// Always as a string, so that no text becomes a formula.
    fn text(&mut self, row: u32, column: usize, text: &str, format: &Format) -> Result<(), XlsxError> {
        let column = self.fit(column, text);
        self.sheet.write_string_with_format(row, column, text, format).map(drop)
    }

    /// A number that a float would change is written as its digits.
    fn number(
        &mut self,
        row: u32,
        column: usize,
        number: &Number,
        shown: &str,
        format: &Format,
    ) -> Result<(), XlsxError> {
        if Number::from_f64(number.to_f64()).as_ref() != Some(number) {
            return self.text(row, column, shown, &format.clone().set_align(FormatAlign::Right));
        }
        let column = self.fit(column, shown);
        self.sheet.write_number_with_format(row, column, number.to_f64(), format).map(drop)
    }

    fn date(&mut self, row: u32, column: usize, text: &str) -> Result<(), XlsxError> {
        let Some(date) = ExcelDateTime::parse_from_str(text).ok().filter(|_| text.contains('-')) else {
            return self.text(row, column, text, &Format::new());
        };
        let format =
            Format::new().set_num_format(if text.contains(':') { "yyyy-mm-dd hh:mm:ss" } else { "yyyy-mm-dd" });
        let column = self.fit(column, text);
        self.sheet.write_datetime_with_format(row, column, date, &format).map(drop)
    }
}

/// A number format that shows all the decimals of this number.
fn showing(code: &str, number: &Number, format: Format) -> Format {
    let is_percent = code.ends_with('%');
    let digits = if is_percent { number * Number::from(100) } else { number.clone() }.to_string();
    let needed = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len()).min(15);
    let Some(end) = code.rfind('0').map(|at| at + 1) else { return format };
    let given = code[..end].rsplit_once("0.").map_or(0, |(_, fraction)| fraction.len());
    let point = if given == 0 && needed > 0 { "." } else { "" };
    format.set_num_format([&code[..end], point, &"0".repeat(needed.saturating_sub(given)), &code[end..]].concat())
}

fn write_choice(sheet: &mut Worksheet, answer: Answer, solution: &Solution) -> Result<(), XlsxError> {
    let (table, columns) = (answer.table, answer.table.columns());
    let (taken, labels) = (columns.len(), answer.label_column().unwrap_or(columns.len() + 1));
    let mut page = Page { sheet, widths: vec![0; columns.len() + 2] };
    let (plain, bold) = (Format::new(), Format::new().set_bold());
    let header = bold.clone().set_background_color(HEADER_COLOUR).set_border_bottom(FormatBorder::Thin);
    let first = answer.chosen(solution).next().map(|it| it.0);
    for (column, heading) in columns.iter().map(|column| column.heading()).chain(["Taken"]).enumerate() {
        let is_text = column < taken && first.is_some_and(|item| matches!(table.entry(item, column), Entry::Text(_)));
        page.text(
            0,
            column,
            heading,
            &header.clone().set_align(if is_text { FormatAlign::Left } else { FormatAlign::Right }),
        )?;
    }
    let mut row = 1;
    for (item, count) in answer.chosen(solution) {
        for column in 0..columns.len() {
            match table.entry(item, column) {
                Entry::Number(number, code) => {
                    page.number(
                        row,
                        column,
                        &number,
                        &table.text(item, column),
                        &showing(&code, &number, plain.clone()),
                    )?;
                }
                Entry::Date(text) => page.date(row, column, text)?,
                _ => page.text(row, column, &table.text(item, column), &plain)?,
            }
        }
        page.number(row, taken, count, &count.to_string(), &plain)?;
        row += 1;
    }

    let amount = |page: &mut Page, row: u32, column: usize, amount: &Number, format: &Format| {
        let format = showing(&columns[column].number_format(), amount, format.clone());
        page.number(row, column, amount, &columns[column].show(amount), &format)
    };
    let (ruled, count) = (bold.set_border_top(FormatBorder::Thin), answer.count(solution));
    for (column, total) in answer.totals(solution).iter().enumerate() {
        match total {
            Some(total) => amount(&mut page, row, column, total, &ruled)?,
            None => page.text(row, column, "", &ruled)?,
        }
    }
    page.text(row, labels, "Total", &ruled)?;
    page.number(row, taken, &count, &count.to_string(), &ruled)?;
    for (row, limits) in (row + 1..).zip(answer.limit_rows()) {
        page.text(row, labels, limits.label, &plain)?;
        limits.amounts.into_iter().try_for_each(|(column, limit)| amount(&mut page, row, column, limit, &plain))?;
    }
    for (column, &width) in (0..).zip(&page.widths).filter(|it| *it.1 > 0) {
        page.sheet.set_column_width(column, (width.min(MAX_WIDTH) + 3) as f64)?;
    }
    page.sheet.set_freeze_panes(1, 0)?.set_print_fit_to_pages(1, 0);
    Ok(())
}

pub fn bytes(answer: Answer) -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, solutions) = (Workbook::new(), answer.solutions());
    for (rank, solution) in (1..).zip(&solutions) {
        let name = if solutions.len() == 1 { "Chosen".into() } else { format!("Choice {rank}") };
        write_choice(workbook.add_worksheet().set_name(name)?, answer, solution)?;
    }
    let status = match &answer.report.outcome {
        Outcome::Limit(limit) => {
            format!("The choice keeps the limits, but is not proven to be the best: {}.", cause(limit.reason))
        }
        _ if answer.table.value_column().is_none() => "The choice keeps the limits.".into(),
        _ => "It is proven that no choice within the limits is better than the first.".into(),
    };
    let sheet = workbook.add_worksheet().set_name("How it was read")?.set_column_width(0, NOTES_WIDTH)?;
    sheet.set_print_fit_to_pages(1, 0).write_string_with_format(0, 0, status, &Format::new().set_bold())?;
    for (row, note) in (2..).zip(&answer.report.notes) {
        sheet.write_string_with_format(row, 0, note, &Format::new().set_text_wrap())?;
    }
    workbook.save_to_buffer()
}
