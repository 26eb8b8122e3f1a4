//! The item table: a row for each item, a column for each resource, and a `capacity` row.

mod columns;
mod notation;
mod sheet;

use foldhash::HashMap;
use psa_model::{Model, Number, Row, Sense, Var, Variable};

use crate::context::{Context, Topic};
use crate::error::{Error, Result, excerpt};
use crate::keywords::{Evidence, is_among};
use crate::number::is_infinity;
use columns::Columns;
use notation::Notation;
use sheet::{DELIMITERS, Record, Sheet, is_capacity};

pub(crate) fn evidence(line: &str) -> Evidence {
    if !line.contains(DELIMITERS) {
        return Evidence::None;
    }
    let mut cells = line.split(DELIMITERS).map(|cell| cell.trim_matches([' ', '"']));
    // In MPS or LP with tabs, `capacity` may name a row; but there a section's keyword has decided already.
    if cells.clone().any(is_capacity) && cells.any(crate::number::starts_like_a_number) {
        Evidence::Decides
    } else {
        Evidence::Suggests
    }
}

pub(crate) fn read(text: &str, context: &Context) -> Result<Model> {
    let sheet = Sheet::read(text, context)?;
    let columns = Columns::find(&sheet, context)?;
    let body = &sheet.records[columns.header + 1..];

    let mut notation = Notation::new(sheet.delimiter);
    for record in body {
        context.tick()?;
        record
            .cells()
            .enumerate()
            .filter(|(column, _)| columns.is_numeric(*column))
            .for_each(|(_, cell)| notation.observe(cell));
    }
    let table = Table { header: &sheet.records[columns.header], columns: &columns, notation, context };

    let mut model = Model::new(&context.options.name);
    model.set_sense(Sense::Maximize);
    let mut terms = vec![Vec::new(); columns.resources.len()];
    let (mut lines, mut sum) = (HashMap::default(), Number::ZERO);
    let width = columns.resources.iter().fold(columns.value, |last, &column| last.max(column)) + 1;
    let capacities = &sheet.records[columns.capacity];
    for record in body {
        context.tick()?;
        if !table.is_item(record, capacities, &sum)? {
            continue;
        }
        table.check_width(record, width)?;
        let name = record.cell(columns.name);
        if name.is_empty() {
            return Err(Error::invalid(record.line, "expected the item's name, found an empty cell"));
        }
        if let Some(earlier) = lines.insert(name, record.line) {
            return Err(Error::invalid(
                record.line,
                format_args!("item {} is on line {earlier} already", excerpt(name)),
            ));
        }
        let mut variable = Variable::integer(name).with_cost(table.number(record, columns.value)?);
        variable.upper = table.count(record)?;
        sum += &variable.cost;
        let item = model.add_variable(variable);
        for (terms, &column) in terms.iter_mut().zip(&columns.resources) {
            terms.extend(table.weight(item, record, column)?);
        }
    }
    if model.variables().is_empty() {
        return Err(Error::invalid(table.header.line, "expected a row for each item below this header, found none"));
    }
    for (terms, &column) in terms.into_iter().zip(&columns.resources) {
        let capacity =
            (!is_unlimited(capacities.cell(column))).then(|| table.number(capacities, column)).transpose()?;
        model.add_row(Row::new(terms, None, capacity).named(table.header.cell(column))).expect("terms name the items");
    }
    Ok(model)
}

fn is_unlimited(cell: &str) -> bool {
    is_infinity(cell) || is_among(cell, &["unlimited"])
}

struct Table<'a> {
    header: &'a Record,
    columns: &'a Columns,
    notation: Notation,
    context: &'a Context<'a>,
}

impl Table<'_> {
    /// False for the capacity row, a row of units, a repeated header, a closing remark and a row of sums.
    /// `sum` is the value of the items so far.
    fn is_item(&self, record: &Record, capacities: &Record, sum: &Number) -> Result<bool> {
        let name = record.cell(self.columns.name);
        if record.line == capacities.line {
            return self.check_width(record, 0).map(|()| false);
        }
        if is_capacity(name) {
            return Err(Error::invalid(
                record.line,
                format_args!("line {} has the capacities already", capacities.line),
            ));
        }
        if name.is_empty() && !record.cells().any(notation::is_number) && record.line == self.header.line + 1 {
            return Ok(false);
        }
        if record.filled() == 1 && record.is_closing && !record.cells().any(|cell| cell.contains('\n')) {
            let remark = record.cells().find(|cell| !cell.is_empty()).unwrap_or_default();
            self.context.warn(Topic::IgnoredText, record.line, || format!("{} is taken for a remark", excerpt(remark)));
            return Ok(false);
        }
        if is_among(name.trim_end_matches(':'), &["total", "totals", "grand total", "sum"]) {
            if !record.cell(self.columns.value).is_empty() && self.number(record, self.columns.value)? != *sum {
                let message = "looks like a row of sums, but is not the sum of the values above; delete or rename it";
                return Err(Error::invalid(record.line, format_args!("{} {message}", excerpt(name))));
            }
            self.context
                .warn(Topic::SumRow, record.line, || format!("{} is a row of sums, not an item", excerpt(name)));
            return Ok(false);
        }
        Ok(!record.cells().eq(self.header.cells()))
    }

    /// A row that is too short or too long has lost or gained a delimiter, which shifts its numbers.
    fn check_width(&self, record: &Record, least: usize) -> Result<()> {
        let (found, heads) = (record.width(), self.header.width());
        let message =
            format_args!("expected {heads} cells as in the header on line {}, found {found}", self.header.line);
        if record.cells().skip(heads).any(|cell| !cell.is_empty()) {
            return Err(Error::invalid(record.line, message).noting("a cell that holds the delimiter needs quotes"));
        }
        if found < least { Err(Error::invalid(record.line, message)) } else { Ok(()) }
    }

    fn number(&self, record: &Record, column: usize) -> Result<Number> {
        self.context.tick()?;
        self.notation.parse(record.cell(column), record.line, self.header.cell(column))
    }

    fn weight(&self, item: Var, record: &Record, column: usize) -> Result<Option<(Var, Number)>> {
        if matches!(record.cell(column), "" | "-") {
            self.context.warn(Topic::BlankCell, record.line, || {
                format!("the empty cell in column {} is read as 0", excerpt(self.header.cell(column)))
            });
            return Ok(None);
        }
        Ok(Some((item, self.number(record, column)?)))
    }

    /// How often an item may be taken: once, unless the table says otherwise.
    fn count(&self, record: &Record) -> Result<Option<Number>> {
        match self.columns.count.map(|column| (column, record.cell(column))) {
            None | Some((_, "")) => Ok(Some(Number::ONE)),
            Some((_, cell)) if is_unlimited(cell) => Ok(None),
            Some((column, cell)) => match self.number(record, column)? {
                count if count.is_integer() && !count.is_negative() => Ok(Some(count)),
                _ => {
                    Err(Error::expected(record.line, "a whole number from 0 up, or `inf`, as the maximum count", cell))
                }
            },
        }
    }
}
