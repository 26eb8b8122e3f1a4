//! OpenDocument spreadsheets, straight from their XML.
//!
//! calamine reads them too, but it drops each cell's currency, which a mixed column is refused by, and it lays out
//! every repeated cell, so that a file of 1 kB can take gigabytes.

use std::io::BufReader;

use foldhash::HashSet;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::archive::Archive;
use super::{Content, Filler, damaged, encrypted};
use crate::error::Result;
use crate::limits::{MAX_CELL_BYTES, MAX_COLUMNS};
use crate::table::numbers::{Numeral, Style};
use crate::table::sheet::{Origin, Sheet};

/// More rows than any spreadsheet has.
const MAX_ROWS: usize = 1 << 24;
/// More sheets than any workbook has.
const MAX_SHEETS: usize = 10_000;

/// A cell as its element describes it.
#[derive(Default)]
struct Element {
    column: usize,
    repeats: usize,
    rows_spanned: usize,
    kind: String,
    value: Option<String>,
    currency: Option<String>,
    formula: Option<String>,
    /// The text that it shows.
    text: String,
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    let Some(found) = tag.try_get_attribute(name).map_err(damaged)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?.into()))
}

fn count(text: Option<&str>) -> Result<usize> {
    text.map_or(Ok(1), |text| text.parse::<u32>().map(|count| count as usize).map_err(damaged))
}

impl Element {
    fn new(tag: &BytesStart, column: usize) -> Result<Element> {
        let mut element = Element { column, repeats: 1, ..Element::default() };
        for found in tag.attributes().with_checks(false) {
            let found = found.map_err(damaged)?;
            let value = || found.normalized_value(XmlVersion::Implicit1_0).map(String::from).map_err(damaged);
            match found.key.as_ref() {
                "table:number-columns-repeated" => element.repeats = count(Some(&value()?))?,
                "table:number-rows-spanned" => element.rows_spanned = count(Some(&value()?))?,
                "table:formula" => element.formula = Some(value()?),
                "office:currency" => element.currency = Some(value()?),
                "office:value-type" if element.kind.is_empty() => element.kind = value()?,
                "calcext:value-type" if found.value == "error" => element.kind = "string".into(),
                "office:value" | "office:date-value" | "office:boolean-value" => element.value = Some(value()?),
                _ => {}
            }
        }
        Ok(element)
    }

    fn content(&self) -> Result<Content<'_>> {
        Ok(match (self.kind.as_str(), self.value.as_deref()) {
            ("float" | "currency" | "percentage", Some(value)) => Content::Number(value.parse().map_err(damaged)?),
            ("boolean", Some(value)) => Content::Number(f64::from(value.eq_ignore_ascii_case("true"))),
            ("date", Some(value)) => Content::Date(value),
            ("time", _) => Content::Date(&self.text),
            (kind, _) if self.text.is_empty() && kind != "string" => Content::Nothing,
            _ => Content::Text(&self.text),
        })
    }

    /// The style in which it shows its number. A dash or a rounded 0 shows none, and then the currency stands in.
    fn style(&self, number: f64) -> Style {
        let shown: String = self.text.chars().filter_map(crate::input::plain).collect();
        let Some(numeral) = Numeral::split(shown.trim()) else {
            return Style { suffix: self.currency.iter().map(|code| format!(" {code}")).collect(), ..Style::default() };
        };
        let number = if numeral.is_percent() { 100.0 * number } else { number };
        let miss = |mark: char| numeral.plain(mark).parse().map_or(f64::MAX, |shown: f64| (shown - number).abs());
        let marks = ['.', ','].into_iter().filter(|&mark| numeral.reads_with(mark));
        let decimal = marks.min_by(|&a, &b| miss(a).total_cmp(&miss(b))).filter(|&mark| miss(mark) <= 0.5);
        // A format that scales the number, as to thousands, says nothing of the unit that the cell holds.
        decimal.map(|decimal| Style::of(&numeral, decimal)).unwrap_or_default()
    }
}

fn put_row(elements: &[Element], rows: std::ops::Range<usize>, sheet: &mut Sheet, filler: &mut Filler) -> Result<()> {
    filler.check_room(rows.len().saturating_mul(elements.iter().map(|element| element.repeats).sum()))?;
    for row in rows.take_while(|_| !elements.is_empty()) {
        for element in elements {
            if row >= MAX_ROWS || element.column + element.repeats > MAX_COLUMNS {
                return Err(damaged("a cell lies outside the sheet"));
            }
            let content = element.content()?;
            let style = if let Content::Number(number) = content { sheet.style_id(element.style(number)) } else { 0 };
            for column in element.column..element.column + element.repeats {
                filler.put(sheet, (row, column), content, element.formula.as_deref(), style)?;
            }
            if element.rows_spanned > 1 {
                sheet.merged.push((element.column, row + 1..row + 1 + element.rows_spanned));
            }
        }
    }
    Ok(())
}

pub(super) fn read(archive: &mut Archive, wanted: &dyn Fn(&Sheet) -> bool, filler: &mut Filler) -> Result<Vec<Sheet>> {
    if archive.holds("META-INF/manifest.xml", "encryption-data") {
        return Err(encrypted());
    }
    let mut xml = Reader::from_reader(BufReader::new(archive.part("content.xml")?));
    xml.config_mut().expand_empty_elements = true;
    let (mut sheets, mut buffer, mut skipped) = (Vec::<Sheet>::new(), Vec::new(), Vec::new());
    let (mut style, mut hidden_styles) = (None, HashSet::default());
    let (mut rows, mut column, mut elements, mut open) = (0..0, 0, Vec::new(), None::<Element>);
    let mut depth = 0;
    loop {
        filler.context.tick()?;
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => {
                match (tag.name().as_ref(), &mut open) {
                    // Comments and drawings have paragraphs of their own.
                    (name, Some(_)) if !name.starts_with("text:") => {
                        xml.read_to_end_into(tag.name(), &mut skipped).map_err(damaged)?;
                        continue;
                    }
                    ("text:p" | "text:line-break", Some(cell)) if !cell.text.is_empty() => cell.text.push('\n'),
                    ("text:s" | "text:tab", Some(cell)) => cell.text.push(' '),
                    ("style:style", _) => style = attribute(&tag, "style:name")?,
                    ("style:table-properties", _) if attribute(&tag, "table:display")?.as_deref() == Some("false") => {
                        hidden_styles.insert(style.take());
                    }
                    ("table:table", _) => {
                        let name = attribute(&tag, "table:name")?.unwrap_or_default();
                        let is_hidden = hidden_styles.contains(&attribute(&tag, "table:style-name")?);
                        sheets.push(Sheet::new(Origin::Workbook { name, is_hidden }));
                        rows = 0..0;
                    }
                    ("table:table-row", _) => {
                        let repeats = count(attribute(&tag, "table:number-rows-repeated")?.as_deref())?;
                        (rows, column) = (rows.end..rows.end + repeats, 0);
                    }
                    ("table:table-cell" | "table:covered-table-cell", _) => open = Some(Element::new(&tag, column)?),
                    _ => {}
                }
                depth += 1;
            }
            Event::End(tag) => {
                depth -= 1;
                if let Some(cell) = open.take_if(|_| tag.name().as_ref().ends_with("table-cell")) {
                    column += cell.repeats;
                    let is_filled = cell.formula.is_some() || !matches!(cell.content()?, Content::Nothing);
                    elements.extend(Some(cell).filter(|cell| is_filled && cell.repeats > 0));
                } else if tag.name().as_ref() == "table:table-row" {
                    if let Some(sheet) = sheets.last_mut().filter(|sheet| wanted(sheet)) {
                        put_row(&elements, rows.clone(), sheet, filler)?;
                    }
                    elements.clear();
                }
            }
            Event::Text(text) => open.iter_mut().for_each(|cell| cell.text.push_str(&text.xml10_content())),
            Event::GeneralRef(name) => {
                let escaped = format!("&{};", name.xml10_content());
                let text = quick_xml::escape::unescape(&escaped).map_err(damaged)?;
                open.iter_mut().for_each(|cell| cell.text.push_str(&text));
            }
            Event::Eof if depth == 0 => return Ok(sheets),
            Event::Eof => return Err(damaged("its XML ends early")),
            _ => {}
        }
        let is_overlong = open.as_ref().is_some_and(|cell| cell.text.len() > MAX_CELL_BYTES);
        if is_overlong || elements.len() > MAX_COLUMNS || sheets.len() > MAX_SHEETS {
            return Err(damaged("a cell, a row or the list of sheets is longer than any spreadsheet makes it"));
        }
    }
}
