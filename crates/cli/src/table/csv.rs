//! The chosen rows as CSV, with a column of counts and a row of totals for each alternative.

use psa_formats::table::Entry;
use psa_pilp::{Number, Var};

use super::Answer;

/// A spreadsheet takes a cell that begins with one of these for a formula, even in quotes.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

fn as_text(text: &str) -> String {
    if text.starts_with(FORMULA_STARTS) { format!("'{text}") } else { text.into() }
}

/// A number as it is shown. With a sign in front it loses its unit, so that it is a number and no formula.
fn as_number(shown: String, number: &Number, delimiter: char) -> String {
    let is_bare = shown.strip_prefix('-').is_some_and(|digits| {
        digits.starts_with(|first: char| first.is_ascii_digit())
            && digits.chars().all(|next| next.is_ascii_digit() || matches!(next, '.' | ',' | '%'))
    });
    match shown.starts_with(FORMULA_STARTS) && !is_bare {
        true if delimiter == ';' => number.to_string().replace('.', ","),
        true => number.to_string(),
        false => shown,
    }
}

pub fn bytes(answer: Answer) -> Result<Vec<u8>, csv::Error> {
    let (table, solutions) = (answer.table, answer.solutions());
    let (columns, delimiter) = (table.columns(), table.delimiter().unwrap_or(','));
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter as u8).from_writer(Vec::new());
    let numbered =
        |word: &str, rank: usize| if solutions.len() == 1 { word.into() } else { format!("{word} {}", rank + 1) };
    let counts = (0..solutions.len()).map(|rank| numbered("Taken", rank));
    let labels = answer.label_column().is_none().then(String::new);
    writer.write_record(columns.iter().map(|column| as_text(column.heading())).chain(counts).chain(labels.clone()))?;

    for item in (0..answer.model.variables().len()).map(Var::at) {
        let counts = solutions.iter().map(|solution| &solution.values()[item.index()]);
        if counts.clone().any(|count| !count.is_zero()) {
            let cell = |column: usize| match table.entry(item, column) {
                Entry::Number(number, _) => as_number(table.text(item, column), &number, delimiter),
                _ => as_text(&table.text(item, column)),
            };
            writer.write_record(
                (0..columns.len()).map(cell).chain(counts.map(Number::to_string)).chain(labels.clone()),
            )?;
        }
    }

    let mut write = |label: String, amounts: Vec<(usize, &Number)>, count: Option<(usize, Number)>| {
        let mut cells = vec![String::new(); columns.len() + solutions.len() + labels.iter().len()];
        cells[answer.label_column().unwrap_or(columns.len() + solutions.len())] = label;
        for (column, amount) in amounts {
            cells[column] = as_number(columns[column].show(amount), amount, delimiter);
        }
        if let Some((rank, count)) = count {
            cells[columns.len() + rank] = count.to_string();
        }
        writer.write_record(cells)
    };
    for (rank, solution) in solutions.iter().enumerate() {
        let totals = answer.totals(solution);
        let amounts = totals.iter().enumerate().filter_map(|(column, total)| Some((column, total.as_ref()?)));
        write(numbered("Total", rank), amounts.collect(), Some((rank, answer.count(solution))))?;
    }
    for row in answer.limit_rows() {
        write(row.label.into(), row.amounts, None)?;
    }
    let bytes = writer.into_inner().map_err(|error| error.into_error())?;
    // Excel reads a file as UTF-8 only if it begins with the byte-order mark.
    Ok(if bytes.is_ascii() { bytes } else { ["\u{feff}".as_bytes(), &bytes].concat() })
}
