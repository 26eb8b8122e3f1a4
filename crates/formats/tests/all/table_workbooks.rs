//! Workbooks: their sheets, formulas and number formats, and those that are broken or too large.

use std::io::{Cursor, Write};

use psa_formats::ErrorKind::{Invalid, TooLarge, Unsupported};
use psa_formats::read;
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::common::*;
use crate::table_layouts::{asking, gist};

const PLAIN: &str = "51 74 29 | 23 38 17 ..60";

/// A workbook whose sheet `Plan` has a table in A1:C5, after a change.
fn xlsx(change: impl FnOnce(&mut Worksheet), others: &[(&str, bool)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for &(name, is_hidden) in [("Plan", false)].iter().chain(others) {
        let sheet = workbook.add_worksheet().set_name(name).unwrap().set_hidden(is_hidden);
        sheet.write_row(0, 0, ["item", "value", "cost"]).unwrap();
        sheet.write_column(1, 0, ["a", "b", "c", "Budget"]).unwrap();
        sheet.write_column(1, 1, [51, 74, 29]).unwrap().write_column(1, 2, [23, 38, 17, 60]).unwrap();
    }
    change(workbook.worksheet_from_index(0).unwrap());
    workbook.save_to_buffer().unwrap()
}

fn changed(change: impl FnOnce(&mut Worksheet), flags: &str) -> String {
    gist(read(&xlsx(change, &[]), &asking(flags)))
}

fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(*name, SimpleFileOptions::default().compression_level(Some(2))).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// An ods file with these rows, in which `R` and `C` stand for the names of the elements.
fn ods(rows: &str) -> Vec<u8> {
    let rows = rows.replace("<R", "<table:table-row").replace("/R>", "/table:table-row>");
    let rows = rows.replace("<C", "<table:table-cell").replace("/C>", "/table:table-cell>");
    let content = format!(
        "<office:document-content><table:table table:name=\"Plan\">{rows}</table:table></office:document-content>"
    );
    let kind = b"application/vnd.oasis.opendocument.spreadsheet";
    let mut bytes = zipped(&[("mimetype", kind), ("content.xml", content.as_bytes())]);
    // A real file has that type unpacked, where it can be seen.
    bytes.extend(kind);
    bytes
}

fn ods_row(cells: &[&str]) -> String {
    let cell = |text: &&str| match text.trim_start_matches(['$', '£']).parse::<f64>() {
        Ok(value) => format!("<C office:value-type=\"float\" office:value=\"{value}\"><text:p>{text}</text:p></C>"),
        Err(_) => format!(
            "<C office:value-type=\"string\"><office:annotation><text:p>9</text:p></office:annotation><text:p>{text}</text:p></C>"
        ),
    };
    format!("<R>{}</R>", cells.iter().map(cell).collect::<String>())
}

#[test]
fn one_sheet_is_chosen_or_the_choice_is_asked_for() {
    let twins = xlsx(|sheet| _ = sheet.write(4, 2, 50), &[("Other", false)]);
    assert_refused(&twins, Invalid, "the sheets `Plan` and `Other` each hold a table; choose one, as in --sheet");
    assert_eq!(gist(read(&twins, &asking("sheet other"))), PLAIN);
    assert!(gist(read(&twins, &asking("sheet Ohter"))).ends_with("the nearest is `Other`"));
    assert_eq!(gist(read(&xlsx(|_| {}, &[("Old", true)]), &asking(""))), PLAIN);
    // A fault in one of two tables does not make the other the one.
    assert_refused(xlsx(|sheet| _ = sheet.write(2, 2, "?"), &[("Other", false)]), Invalid, "--sheet");
}

#[test]
fn a_formula_gives_its_cached_value_at_15_digits() {
    let cached = |formula: &str, result: &str| Formula::new(formula).set_result(result);
    assert_eq!(
        changed(|sheet| _ = sheet.write(1, 2, cached("0.1+0.2", "0.30000000000000004")), ""),
        "51 74 29 | 0.3 38 17 ..60"
    );
    assert!(
        changed(|sheet| _ = sheet.write(1, 2, Formula::new("20+3")), "")
            .contains("cell C2: the formula in column `cost` has no cached value")
    );
    assert!(
        changed(|sheet| _ = sheet.write(1, 2, cached("1/0", "#DIV/0!")), "")
            .contains("cell C2: expected a number in column `cost`, found `#DIV/0!`")
    );
    let stale = |sheet: &mut Worksheet| {
        _ = sheet.write(5, 0, "Wadarta").unwrap().write_row(
            5,
            1,
            [cached("SUM(B2:B3)", "9"), cached("SUM(C2:C3)", "8")],
        )
    };
    assert_eq!(changed(stale, ""), PLAIN);
}

#[test]
fn number_formats_give_units_and_dates() {
    let money = |codes: [&str; 2]| {
        let write = |sheet: &mut Worksheet| {
            for (row, cost, code) in [(1, 23, codes[0]), (2, 38, codes[1])] {
                sheet.write_with_format(row, 2, cost, &Format::new().set_num_format(code)).unwrap();
            }
        };
        read(&xlsx(write, &[]), &asking(""))
    };
    assert!(
        gist(money(["\\$#,##0", "#,##0 [$€-407]"]))
            .contains("cell C3: column `cost` mixes currencies or units, as in `$23` and `38 €`")
    );
    let table = money(["#,##0.00 [$€-407]", "#,##0.00 \"EUR\""]).unwrap().table.unwrap();
    assert!(table.columns()[2].show(&number("1200.5")).starts_with("1,200.5"));
    let date =
        |sheet: &mut Worksheet| _ = sheet.write_with_format(1, 1, 46_000, &Format::new().set_num_format("d mmm"));
    assert!(changed(date, "").contains("cell B2: expected a number in column `value`, found the date 2025-12-09"));
}

#[test]
fn a_merged_cell_is_the_group_of_all_its_rows() {
    let merge = |sheet: &mut Worksheet| {
        sheet
            .write(0, 3, "area")
            .unwrap()
            .write(3, 3, "South")
            .unwrap()
            .merge_range(1, 3, 2, 3, "North", &Format::new())
            .unwrap();
    };
    assert_eq!(changed(merge, "per area<=1"), format!("{PLAIN} | 1 1 0 ..1 | 0 0 1 ..1"));
}

#[test]
fn far_and_repeated_empty_cells_cost_nothing() {
    let far = |sheet: &mut Worksheet| {
        sheet
            .write_blank(1_048_575, 16_383, &Format::new().set_bold())
            .unwrap()
            .write(1_048_574, 16_383, "end")
            .unwrap();
    };
    assert_eq!(changed(far, ""), PLAIN);
    let table = |cost: &str| {
        [
            ["item", "value", "cost"],
            ["a &amp; b", "51", "$23"],
            ["b", "74", cost],
            ["c", "29", "$17"],
            ["Budget", "", "$60"],
        ]
        .map(|row| ods_row(&row))
        .concat()
    };
    let empty = "<R table:number-rows-repeated=\"1048000\"><C table:number-columns-repeated=\"16384\"/></R>";
    let bytes = ods(&format!("{}{empty}{}", table("$38"), ods_row(&["end"])));
    assert_eq!(
        (gist(read(&bytes, &asking(""))).as_str(), model(&bytes).variables()[0].name.as_str()),
        (PLAIN, "a & b")
    );
    assert_refused(ods(&table("£38")), Invalid, "mixes currencies");
}

#[test]
fn what_libreoffice_saves_is_read() {
    let folder = workspace().join("crates/formats/tests/files");
    let original = gist(read_file(workspace().join("data/projects.xlsx")));
    assert!(!original.starts_with("refused"));
    for name in ["projects.xlsx", "projects.xls", "projects.ods"] {
        assert_eq!(gist(read_file(folder.join(name))), original, "{name}");
    }
}

#[test]
fn broken_and_outsize_workbooks_are_refused_with_the_cause() {
    let whole = xlsx(|_| {}, &[]);
    for length in (60..whole.len()).step_by(97) {
        assert_refused(&whole[..length], Invalid, "the workbook is damaged or cut off");
    }
    let old = std::fs::read(workspace().join("crates/formats/tests/files/projects.xls")).unwrap();
    assert_refused(&old[..old.len() / 2], Invalid, "the workbook is damaged or cut off");
    let name: Vec<u8> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_refused([&old[..512], &name].concat(), Unsupported, "the workbook is encrypted");
    assert_refused(zipped(&[("xl/workbook.bin", b"")]), Unsupported, "save it as xlsx");
    assert_refused(zipped(&[("xl/worksheets/sheet1.xml", &b"<c/>".repeat(9 << 20))]), TooLarge, "unpacks to more than");
    let cell = format!(
        "<C table:number-columns-repeated=\"16384\" office:value-type=\"string\"><text:p>{}</text:p></C>",
        "x".repeat(30_000)
    );
    assert_refused(
        ods(&format!("<R table:number-rows-repeated=\"1000000\">{cell}</R>")),
        TooLarge,
        "more filled cells than the limit",
    );
    assert_refused(ods(&format!("<R>{cell}</R>")), TooLarge, "more text than the limit");
}
