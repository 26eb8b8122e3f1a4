//! From a table whose columns and rows have their roles to the model, and to the sentences that say how it was read.

use psa_model::{Model, Number, Row, Sense, Var, Variable};

use super::Query;
use super::columns::Frame;
use super::items::Items;
use super::limits::is_unlimited;
use super::notes;
use super::numbers::{Marks, Notation};
use super::query::{Comparison, Limit};
use super::roles::Roles;
use super::rows::{Reason, Rows, Sorter};
use super::sheet::Record;
use super::view::{Column, Layout};
use super::words::fold;
use crate::context::{Context, Topic};
use crate::error::{Error, ErrorKind, Result, excerpt, list};

/// The notation of each column. Only those of the model take part in deciding the table's decimal mark.
fn notations(frame: &Frame, roles: &Roles, query: &Query, context: &Context) -> Result<Vec<Notation>> {
    let mut marks = vec![Marks::default(); frame.columns.len()];
    for &record in &frame.body {
        if !roles.limits.has_row(record) {
            for (column, cell) in frame.cells(record) {
                context.tick()?;
                marks[column].observe(cell, false);
            }
        }
    }
    roles
        .limits
        .stated
        .iter()
        .chain(&roles.replaced)
        .for_each(|stated| marks[stated.column].observe(stated.cell, true));
    let used = || roles.summed.iter().chain(&roles.copies).map(|&column| &marks[column]);
    let table = [0, 1].map(|side| used().any(|marks| marks.telling[side]));
    let hinted = ['.', ','].map(|mark| used().any(|marks| marks.hint() == Some(mark)));
    let notation = |(column, marks): (&super::columns::Column, &Marks)| {
        let decimal = query.decimal.or_else(|| {
            marks.decimal(
                if table == [false; 2] && marks.hint().is_none() { hinted } else { table },
                frame.sheet.delimiter(),
            )
        });
        Notation::new(column.title(), &format!("{} ({})", column.heading, column.subheading), decimal)
    };
    Ok(frame.columns.iter().zip(&marks).map(notation).collect())
}

fn sides(row: &mut Row, comparison: Comparison, amount: &Number) {
    if comparison != Comparison::AtLeast && row.upper.as_ref().is_none_or(|upper| amount < upper) {
        row.upper = Some(amount.clone());
    }
    if comparison != Comparison::AtMost && row.lower.as_ref().is_none_or(|lower| amount > lower) {
        row.lower = Some(amount.clone());
    }
}

fn whole_number(limit: &Limit, flag: &str) -> Result<Number> {
    let message = || format!("{flag}: expected a whole number of items from 0 up, found {}", excerpt(&limit.amount));
    limit.amount.parse::<u64>().map(Number::from).map_err(|_| Error::new(ErrorKind::Invalid, None, message()))
}

fn counting(items: impl Iterator<Item = usize>, name: &str) -> Row {
    Row::new(items.map(|item| (Var::at(item), Number::ONE)).collect(), None, None).named(name)
}

struct Builder<'a, 's> {
    frame: &'a Frame<'s>,
    roles: &'a Roles<'s, 'a>,
    query: &'a Query,
    context: &'a Context<'a>,
    notations: Vec<Notation>,
    model: Model,
    /// The column of each of the model's rows; `None` for one that counts items.
    limited: Vec<Option<usize>>,
    notes: Vec<String>,
    blanks: Vec<(Record<'s>, usize)>,
}

impl<'s> Builder<'_, 's> {
    /// A row of a text file that is too short or too long has lost or gained a delimiter, which shifts its numbers.
    fn check_width(&self, record: Record, is_item: bool) -> Result<()> {
        let Builder { frame, roles, .. } = *self;
        let (found, heads) = (record.width(), frame.header.width().max(frame.subheader.map_or(0, Record::width)));
        let least = roles.summed.last().filter(|_| is_item).map_or(0, |&last| frame.columns[last].index + 1);
        let overflows = record.cells().any(|(index, _)| index >= heads && frame.beside.binary_search(&index).is_err());
        if !frame.sheet.has_lines() || !overflows && found >= least {
            return Ok(());
        }
        let message = format!("expected {heads} cells as in the header on line {}, found {found}", frame.header.line());
        let error = record.fault(None, message);
        Err(if overflows { error.noting("a cell that holds the delimiter needs quotes") } else { error })
    }

    fn number(&mut self, record: Record<'s>, column: usize) -> Result<Number> {
        self.context.tick()?;
        let (sheet, index) = (self.frame.sheet, self.frame.columns[column].index);
        let number = self.notations[column].item(record.cell(index), sheet);
        number.map_err(|(kind, message)| sheet.error(kind, record.line(), Some(index), message))
    }

    /// How often an item may be taken: once, unless the table says otherwise.
    fn copies(&mut self, record: Record<'s>) -> Result<Option<Number>> {
        let Some(column) = self.roles.copies else { return Ok(Some(Number::ONE)) };
        match self.frame.cell(record, column) {
            cell if cell.is_empty() => Ok(Some(Number::ONE)),
            cell if is_unlimited(cell) => Ok(None),
            cell => match self.number(record, column)? {
                count if count.is_integer() && !count.is_negative() && !cell.is_dash() => Ok(Some(count)),
                _ => {
                    let what = "a whole number from 0 up, or `inf`, as the maximum count";
                    Err(self.frame.fault(record, column, format_args!("expected {what}, found {}", excerpt(cell.text))))
                }
            },
        }
    }

    /// Adds the variables, and gives the terms of each summed column. The cells of an excluded item may be faulty.
    fn add_items(
        &mut self,
        items: &Items<'_, 's>,
        required: &[usize],
        excluded: &[usize],
    ) -> Result<Vec<Vec<(Var, Number)>>> {
        let Builder { frame, roles, .. } = *self;
        let value = roles.value.map(|it| it.0);
        let mut terms = vec![Vec::new(); roles.summed.len()];
        for (at, (&record, name)) in items.records.iter().zip(&items.names).enumerate() {
            self.context.tick()?;
            let (mut variable, is_excluded) = (Variable::integer(name).at_most(0), excluded.contains(&at));
            if !is_excluded {
                self.check_width(record, true)?;
            }
            let is_bare = roles.summed.iter().all(|&column| frame.cell(record, column).is_empty());
            for (terms, &column) in terms.iter_mut().zip(&roles.summed) {
                if frame.cell(record, column).is_empty() && Some(column) != value && !is_bare {
                    self.context.tick()?;
                    self.context.warn(Topic::BlankCell, frame.sheet.has_lines().then(|| record.line()), || {
                        format!("the empty cell in column {} is read as 0", frame.columns[column].title())
                    });
                    self.blanks.push((record, column));
                    continue;
                }
                let number = match self.number(record, column) {
                    Err(error) if is_excluded && error.kind() == ErrorKind::Invalid => continue,
                    number => number?,
                };
                if Some(column) == value {
                    variable.cost = number.clone();
                }
                terms.push((Var::at(at), number));
            }
            if !is_excluded {
                variable.upper = self.copies(record)?;
            }
            self.model.add_variable(if required.contains(&at) { variable.at_least(1) } else { variable });
        }
        Ok(terms)
    }

    fn add_row(&mut self, row: Row, column: Option<usize>) {
        self.model.add_row(row).expect("terms name the items");
        self.limited.push(column);
    }

    fn add_total(&mut self, column: usize, terms: Vec<(Var, Number)>) -> Result<()> {
        let Builder { frame, roles, .. } = *self;
        let (sheet, title) = (frame.sheet, frame.columns[column].title());
        let stated = || roles.limits.on(column).iter();
        let asked = || roles.asked.iter().filter(|it| it.0 == Some(column)).map(|it| it.1);
        if stated().next().is_none() && asked().next().is_none() {
            return Ok(());
        }
        let mut sizes = [f64::MAX, 0.0];
        for (item, size) in terms.iter().map(|term| (term.0, term.1.to_f64().abs())).filter(|it| it.1 > 0.0) {
            let copies = self.model.variables()[item.index()].upper.as_ref().map_or(f64::INFINITY, Number::to_f64);
            sizes = [sizes[0].min(size), sizes[1] + size * copies.max(1.0)];
        }
        let (mut row, notation) =
            (Row::new(terms, None, None).named(frame.columns[column].heading), &mut self.notations[column]);
        for stated in stated() {
            let source = format!("{}, {}", stated.record.place(), excerpt(stated.label));
            if is_unlimited(stated.cell) {
                self.notes.push(format!("The total of {title} has no limit ({source})."));
                continue;
            }
            let place =
                |(kind, message)| sheet.error(kind, stated.record.line(), Some(frame.columns[column].index), message);
            let amount = notation.limit(stated.cell, sheet, sizes).map_err(place)?;
            sides(&mut row, stated.comparison, &amount);
            self.notes.push(format!(
                "The total of {title} is {} {} ({source}).",
                stated.comparison,
                notation.style.show(&amount)
            ));
        }
        for limit in asked() {
            let amount = notation.flag(&limit.amount, sheet, sizes);
            let amount =
                amount.map_err(|(kind, message)| Error::new(kind, None, format_args!("--limit: {message}")))?;
            sides(&mut row, limit.comparison, &amount);
            let replaced = roles.replaced.iter().find(|stated| stated.column == column);
            let instead = replaced
                .map(|stated| format!(", in place of the limit on {}", stated.record.place()))
                .unwrap_or_default();
            self.notes.push(format!(
                "The total of {title} is {} {}{instead}.",
                limit.comparison,
                notation.style.show(&amount)
            ));
        }
        self.add_row(row, Some(column));
        Ok(())
    }

    /// Adds the limits on numbers of items, and gives the columns that group them.
    fn add_counts(&mut self, items: &Items) -> Result<Vec<usize>> {
        let mut row = counting(0..items.names.len(), "count");
        for (_, limit) in self.roles.asked.iter().filter(|it| it.0.is_none()) {
            let amount = whole_number(limit, "--limit")?;
            sides(&mut row, limit.comparison, &amount);
            self.notes.push(format!("The number of items taken is {} {amount}.", limit.comparison));
        }
        if row.lower.is_some() || row.upper.is_some() {
            self.add_row(row, None);
        }
        let (mut columns, mut rows, mut positions) = (Vec::new(), Vec::<Row>::new(), foldhash::HashMap::default());
        for per in &self.query.per {
            let (grouping, amount) = (items.grouping(per, self.context)?, whole_number(per, "--per")?);
            let (title, count) = (self.frame.columns[grouping.column].title(), grouping.groups.len());
            let which = match (grouping.text, grouping.loose) {
                (Some(text), _) => format!("with {} in column {title}", excerpt(text)),
                (None, 0) => format!("for each of the {count} texts in column {title}"),
                (None, loose) => {
                    format!("for each of the {count} texts in column {title}, which is empty for {loose} of the items,")
                }
            };
            self.notes.push(format!("The number taken {which} is {} {amount}.", per.comparison));
            for group in grouping.groups {
                let position = *positions.entry((grouping.column, group.name.clone())).or_insert(rows.len());
                if position == rows.len() {
                    rows.push(counting(group.items.into_iter(), &group.name));
                }
                sides(&mut rows[position], per.comparison, &amount);
            }
            columns.push(grouping.column);
        }
        rows.into_iter().for_each(|row| self.add_row(row, None));
        Ok(columns)
    }
}

/// The items that the flags require and exclude.
fn picked(items: &Items, rows: &Rows, roles: &Roles, query: &Query) -> Result<[Vec<usize>; 2]> {
    let find = |name: &String, flag| items.find(name, flag, |column| roles.is_summed(column));
    query.items.iter().try_for_each(|name| find(name, "--item").map(drop))?;
    let is_left_out = |name: &&String| rows.left_out.iter().any(|it| fold(items.frame.label(it.1)) == fold(name));
    let required = query.require.iter().map(|name| find(name, "--require")).collect::<Result<Vec<_>>>()?;
    let mut excluded = Vec::new();
    for name in &query.exclude {
        match find(name, "--exclude") {
            Err(_) if is_left_out(&name) => {}
            found => excluded.push(found?),
        }
    }
    if let Some(&both) = required.iter().find(|item| excluded.contains(item)) {
        let message = format!("{} is both required and excluded", excerpt(&items.names[both]));
        return Err(Error::new(ErrorKind::Invalid, None, message));
    }
    Ok([required, excluded])
}

/// The model of a table, how the table is laid out, and the sentences. `has_totals` tells that rows may be no items.
pub(super) fn build(
    frame: &Frame,
    query: &Query,
    has_totals: bool,
    context: &Context,
) -> Result<(Model, Layout, Vec<String>)> {
    let roles = &Roles::assign(frame, query, has_totals, context)?;
    let notations = notations(frame, roles, query, context)?;
    let rows = Sorter { frame, roles, notations: &notations, query, context }.sort(has_totals)?;
    if rows.items.is_empty() {
        return Err(frame.header.fault(None, "expected a row for each item below this header, found none"));
    }
    let mut model = Model::new(&context.options.name);
    model.set_sense(if query.minimize { Sense::Minimize } else { Sense::Maximize });
    let (limited, notes, blanks) = Default::default();
    let mut builder = Builder { frame, roles, query, context, notations, model, limited, notes, blanks };
    let in_body = roles.limits.rows.iter().filter(|record| record.row > frame.header.row);
    in_body.into_iter().try_for_each(|&record| builder.check_width(record, false))?;

    let items = Items::new(frame, &rows.items, query.names_columns(), has_totals, context)?;
    let [required, excluded] = picked(&items, &rows, roles, query)?;
    let terms = builder.add_items(&items, &required, &excluded)?;
    builder.notes = notes::opening(frame, roles, &rows, query);
    for (terms, &column) in terms.into_iter().zip(&roles.summed) {
        context.tick()?;
        builder.add_total(column, terms)?;
    }
    let grouped = builder.add_counts(&items)?;
    let Builder { notations, model, limited, mut notes, blanks, .. } = builder;
    for (picked, what) in [(required, "Required"), (excluded, "Excluded")].iter().filter(|it| !it.0.is_empty()) {
        notes.push(format!("{what}: {}.", list(picked.iter().map(|&item| excerpt(&items.names[item])))));
    }
    notes.extend(notes::readings(frame, roles, &items, &notations, &blanks));
    notes.extend(notes::rows_left_out(frame, roles, &rows));
    notes.extend(notes::columns_left_out(frame, roles, &grouped));
    if context.options.table.is_none() {
        warn(frame, &rows, context);
    }

    let column = |(at, notation): (usize, Notation)| {
        let column = &frame.columns[at];
        let (is_summed, heading) = (roles.is_summed(at), column.heading.into());
        let holds_numbers = is_summed || column.is_numeric() && Some(at) != frame.name;
        Column { heading, index: column.index, notation, is_summed, holds_numbers, is_grouping: grouped.contains(&at) }
    };
    let columns = notations.into_iter().enumerate().map(column).collect();
    let items = rows.items.iter().map(|record| record.row).collect();
    Ok((model, Layout { columns, items, name: frame.name, value: roles.value.map(|it| it.0), limited }, notes))
}

/// A caller who gives no query may not look at the notes, and so is warned of what was left out.
fn warn(frame: &Frame, rows: &Rows, context: &Context) {
    let line = |record: Record| frame.sheet.has_lines().then(|| record.line());
    for &(reason, record) in &rows.left_out {
        let label = || excerpt(frame.label(record));
        match reason {
            Reason::Total | Reason::Unmatched | Reason::Statistic => {
                context.warn(Topic::SumRow, line(record), || format!("{} is a row of sums, not an item", label()));
            }
            _ => context.warn(Topic::IgnoredText, line(record), || format!("{} is taken for a remark", label())),
        }
    }
    for (_, column) in
        frame.columns.iter().enumerate().filter(|it| it.1.numbers == 0 && it.1.texts > 0 && Some(it.0) != frame.name)
    {
        context.warn(Topic::TextColumn, line(frame.header), || {
            format!("column {} ({}) holds no numbers and is ignored", column.index + 1, column.title())
        });
    }
}
