//! Tables with their flags: as text, as a Pabulib file, as the XML inside a workbook, and as a whole workbook.
#![no_main]

use std::io::{Cursor, Write};

use psa_formats::table::{Entry, Query};
use psa_formats::{Format, Options, read};
use psa_fuzz::assert_printable;
use psa_model::Var;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// An archive with valid checksums, which no mutation of a whole workbook has.
fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(*name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn xlsx(sheet: &[u8]) -> Vec<u8> {
    let link = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    zipped(&[
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml").as_bytes()),
        ("xl/workbook.xml", br#"<workbook><sheets><sheet name="S" r:id="r"/></sheets></workbook>"#),
        ("xl/worksheets/sheet1.xml", sheet),
    ])
}

/// Each line `!FLAG TEXT` at the start is a flag, by its first letter.
fn split_flags(mut bytes: &[u8]) -> (Query, &[u8]) {
    let mut query = Query::default();
    while let ([b'!', flag, b' ', ..], Some(end @ 3..)) = (bytes, bytes.iter().position(|&byte| byte == b'\n')) {
        let text = String::from_utf8_lossy(&bytes[3..end]).into_owned();
        match flag {
            b'v' => query.value = Some(text),
            b'c' => query.copies = Some(text),
            b's' => query.sheet = Some(text),
            b'l' => query.limits.extend(text.parse()),
            b'p' => query.per.extend(text.parse()),
            b'r' => query.require.push(text),
            b'e' => query.exclude.push(text),
            b'i' => query.items.push(text),
            _ => query.decimal = text.chars().next(),
        }
        bytes = &bytes[end + 1..];
    }
    (query, bytes)
}

fn exercise(bytes: &[u8], options: &Options) {
    let document = match read(bytes, options) {
        Ok(document) => document,
        Err(error) => return assert_printable(error),
    };
    let (model, table) = (&document.models[0], document.table.as_ref().expect("the format is a table's"));
    table.notes().iter().for_each(assert_printable);
    for (item, variable) in model.variables().iter().enumerate() {
        for column in 0..table.columns().len() {
            table.text(Var::at(item), column);
            // What is written back for an item is what was optimised.
            if let (true, Entry::Number(number, _)) =
                (table.value_column() == Some(column), table.entry(Var::at(item), column))
            {
                assert!(number == variable.cost || variable.upper.as_ref().is_some_and(|upper| upper.is_zero()));
                table.columns()[column].show(&number);
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (query, bytes) = split_flags(bytes);
    let options = |format: Format| Options::new().table(query.clone()).format(format);
    if bytes.starts_with(b"<") {
        exercise(&xlsx(bytes), &options(Format::Workbook));
        exercise(&zipped(&[("opendocument.spreadsheet", b""), ("content.xml", bytes)]), &options(Format::Workbook));
    } else {
        exercise(bytes, &options(if bytes.starts_with(b"META") { Format::Pabulib } else { Format::Csv }));
    }
});
