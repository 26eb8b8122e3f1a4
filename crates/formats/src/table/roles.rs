//! Which column is the value, which have limits, and which says how often an item may be taken.

use super::Query;
use super::columns::{Column, Frame, Labelling};
use super::limits::{Limits, Stated, is_column_sum};
use super::query::{Comparison, Limit};
use super::sheet::Record;
use super::words::Class;
use crate::context::Context;
use crate::error::{Error, Result, excerpt, list};

/// Columns are given by their positions in the frame.
pub(super) struct Roles<'s, 'q> {
    /// The column of values, and why it is that one, as the end of a sentence.
    pub value: Option<(usize, &'static str)>,
    pub copies: Option<usize>,
    /// The sheet's own limits, and those of them that a flag replaces.
    pub limits: Limits<'s>,
    pub replaced: Vec<Stated<'s>>,
    /// The flags' limits. The one with no column is on the number of items.
    pub asked: Vec<(Option<usize>, &'q Limit)>,
    /// The columns whose totals matter, in rising order.
    pub summed: Vec<usize>,
}

fn holds_copies(column: &Column) -> bool {
    column.words.are(&[Class::Copies, Class::CopiesFiller])
}

fn titles(frame: &Frame, columns: &[usize]) -> String {
    list(columns.iter().map(|&at| frame.columns[at].title()))
}

/// The flags that would state a row's numbers as limits.
pub(super) fn as_flags(frame: &Frame, record: Record) -> String {
    let numbers = frame.cells(record).filter(|it| it.1.may_be_number() && Some(it.0) != frame.name).take(3);
    let flag = |(column, cell): (usize, super::sheet::Cell)| {
        let amount: String = cell.text.chars().filter(|&next| next != '$').take(40).collect();
        format!("--limit \"{}<={amount}\"", frame.columns[column].argument())
    };
    numbers.map(flag).collect::<Vec<_>>().join(" ")
}

/// The refusal of a row that has numbers but no value, and a label that we do not know.
pub(super) fn unknown_limit(frame: &Frame, record: Record, value: usize) -> Error {
    let (label, title, flags) = (frame.label(record), frame.columns[value].title(), as_flags(frame, record));
    let message = format!(
        "expected a number in column {title}, found an empty cell; if {} is a row of limits, label it `capacity`, `at least` or `exactly`, or \
         give {flags}",
        if label.is_empty() { "this row".into() } else { excerpt(label) }
    );
    frame.fault(record, value, if label.is_empty() { message } else { format!("{message}; --exclude leaves it out") })
}

fn no_limits(frame: &Frame, value: Option<usize>, amounts: &[usize]) -> Error {
    if frame.name.is_none() {
        let message =
            "expected a column with the items' names and the label `capacity`, found none; add one, or give --limit";
        return frame.header.fault(None, message);
    }
    let value = value.or(amounts.first().copied());
    let has_amount = |record: Record| amounts.iter().any(|&column| frame.cell(record, column).may_be_number());
    let ends = frame.body.iter().rev().take(3).chain(frame.body.first());
    let hollow = value.and_then(|value| {
        Some((value, *ends.clone().find(|&&it| frame.cell(it, value).is_blank() && has_amount(it))?))
    });
    if let Some((value, record)) = hollow {
        return unknown_limit(frame, record, value);
    }
    let example = amounts.iter().find(|&&column| Some(column) != value).or(amounts.first());
    let example = example.map_or("COLUMN".into(), |&column| frame.columns[column].argument());
    let message = format!(
        "expected a row named `capacity` or `Budget` with the limit of each resource, found the end of the table; add one, \
         or give --limit \"{example}<=N\""
    );
    frame.body.last().unwrap_or(&frame.header).fault(None, message)
}

impl<'s, 'q> Roles<'s, 'q> {
    /// `has_limits` tells that the sheet may state limits of its own.
    pub fn assign(frame: &Frame<'s>, query: &'q Query, has_limits: bool, context: &Context) -> Result<Roles<'s, 'q>> {
        let flagged = query.value.as_ref().map(|name| frame.find(name, "--value")).transpose()?;
        let copies = query.copies.as_ref().map(|name| frame.find(name, "--copies")).transpose()?;
        let mut asked = Vec::new();
        for limit in &query.limits {
            let is_heading =
                limit.column != "count" && frame.columns.iter().any(|column| column.heading == limit.column);
            let is_count = limit.column.eq_ignore_ascii_case("count") && !is_heading;
            asked.push(((!is_count).then(|| frame.find(&limit.column, "--limit")).transpose()?, limit));
        }
        let others = || (0..frame.columns.len()).filter(|&at| Some(at) != frame.name && Some(at) != copies);
        let is_asked = |at: usize| asked.iter().any(|it| it.0 == Some(at));
        // A column that is headed `value` is the value even if its cells are faulty.
        let is_valued = |column: &Column| {
            column.names_value() && (column.numbers > 0 || column.words.are(&[Class::Value]) && !query.names_columns())
        };
        let mut valued: Vec<usize> = others().filter(|&at| is_valued(&frame.columns[at])).collect();
        if valued.iter().any(|&at| frame.columns[at].numbers > 0) {
            valued.retain(|&at| frame.columns[at].numbers > 0);
        }
        let known = flagged.or(valued.iter().copied().find(|&at| {
            !is_asked(at) && frame.columns[at].words.are(&[Class::Value]) || valued.len() == 1 && !is_asked(at)
        }));
        let is_blank_somewhere = |at: usize| frame.body.iter().any(|&record| frame.cell(record, at).is_blank());
        let known = known.filter(|&at| flagged.is_some() || valued.len() == 1 || is_blank_somewhere(at));

        let mut amounts = Vec::new();
        for at in others().filter(|&at| frame.columns[at].is_numeric() && !holds_copies(&frame.columns[at])) {
            context.poll()?;
            amounts.extend(frame.labelling(at).is_none().then_some(at));
        }
        let mut limits = if has_limits { Limits::in_rows(frame, known, query, context)? } else { Limits::default() };
        if limits.rows.is_empty() && query.limits.is_empty() {
            let free: Vec<usize> = amounts.iter().copied().filter(|&at| Some(at) != known).collect();
            limits = Limits::outside(frame, &free, context)?;
            if limits.stated.is_empty() && query.per.is_empty() {
                return Err(no_limits(frame, known, &amounts));
            }
        }
        let mut roles = Roles { value: None, copies, limits, replaced: Vec::new(), asked, summed: Vec::new() };
        roles.drop_idle_cells(frame, flagged.map_or(valued.clone(), |value| vec![value]), &amounts, context)?;
        roles.value = match flagged {
            Some(value) => Some((value, "")),
            None => roles.choose_value(frame, &valued, &amounts, query)?,
        };
        let is_replaced = |stated: &Stated| {
            let clashes = |asked: Comparison| {
                asked == stated.comparison || [asked, stated.comparison].contains(&Comparison::Exactly)
            };
            roles.asked.iter().any(|it| it.0 == Some(stated.column) && clashes(it.1.comparison))
        };
        (roles.replaced, roles.limits.stated) = roles.limits.stated.iter().partition(|stated| is_replaced(stated));
        let limited = roles.limits.stated.iter().map(|it| it.column).chain(roles.asked.iter().filter_map(|it| it.0));
        roles.summed = limited.chain(roles.value.map(|it| it.0)).collect();
        roles.summed.sort_unstable();
        roles.summed.dedup();
        roles.find_copies(frame, query)?;
        if !query.names_columns() && !roles.limits.rows.is_empty() {
            roles.check_nothing_is_forgotten(frame, query)?;
        }
        Ok(roles)
    }

    pub fn is_summed(&self, column: usize) -> bool {
        self.summed.binary_search(&column).is_ok()
    }

    fn caps(&self, column: usize) -> Option<&Stated<'s>> {
        self.limits.on(column).iter().find(|it| it.comparison != Comparison::AtLeast)
    }

    /// Under the values, a row of capacities may have 0 or their sum. Neither is a limit.
    fn drop_idle_cells(
        &mut self,
        frame: &Frame,
        mut values: Vec<usize>,
        amounts: &[usize],
        context: &Context,
    ) -> Result<()> {
        if self.limits.stated.len() > 1 && amounts.iter().all(|&column| self.caps(column).is_some()) {
            values.extend(
                frame.name.map(|name| name + 1).filter(|next| self.caps(*next).is_some()).or(amounts.first().copied()),
            );
        }
        for value in values {
            let Some(&stated) = self.caps(value).filter(|it| it.comparison == Comparison::AtMost) else { continue };
            if stated.cell.text == "0" || is_column_sum(frame, stated.record, value, context)? {
                self.limits.stated.retain(|it| (it.column, it.record.row) != (value, stated.record.row));
            }
        }
        Ok(())
    }

    fn choose_value(
        &self,
        frame: &Frame,
        valued: &[usize],
        amounts: &[usize],
        query: &Query,
    ) -> Result<Option<(usize, &'static str)>> {
        let mut limited = vec![false; frame.columns.len()];
        let columns = self.limits.stated.iter().map(|it| it.column).chain(self.asked.iter().filter_map(|it| it.0));
        columns.for_each(|column| limited[column] = true);
        let free = |columns: &[usize]| columns.iter().copied().filter(|&at| !limited[at]).collect::<Vec<_>>();
        let refuse = |columns: &[usize], doubt: &str| {
            let flag = frame.columns[columns[0]].argument();
            let message =
                format!("{} {doubt}; name the column to optimise, as in --value \"{flag}\"", titles(frame, columns));
            Err(frame.fault(frame.header, columns[0], message))
        };
        let headed = match free(valued) {
            free if free.is_empty() => {
                valued.iter().copied().filter(|&at| frame.columns[at].words.are(&[Class::Value])).collect()
            }
            free => free,
        };
        let misplaced = |column: usize, stated: &Stated, advice: &str| {
            let (title, found) = (frame.columns[column].title(), excerpt(stated.cell.text));
            let message =
                format!("expected no capacity under {title}, which holds the values, found {found} ({advice})");
            Err(frame.fault(stated.record, column, message))
        };
        let plain = free(amounts);
        // Values may count up by chance, and a table needs some.
        let follower = frame.name.map(|name| name + 1).filter(|&at| limited.get(at) == Some(&false));
        let counting = follower.filter(|&at| frame.labelling(at) == Some(Labelling::CountingUp));
        let is_literal = |at: usize| {
            crate::keywords::is_among(
                super::words::bare(frame.columns[at].heading),
                &["value", "values", "profit", "profits"],
            )
        };
        match (&headed[..], headed.first().and_then(|&at| self.caps(at))) {
            ([value], None) => return Ok(Some((*value, ""))),
            ([value, ..], Some(stated)) if is_literal(*value) || plain.is_empty() && counting.is_none() => {
                return misplaced(*value, stated, "to limit the values too, name their column with --value");
            }
            ([_, _, ..], None) => return refuse(&headed, "may each be the value"),
            _ => {}
        }
        // Flags that give only limits ask for any choice that fits.
        if !query.limits.is_empty() && self.limits.stated.is_empty() {
            return Ok(None);
        }
        match plain[..] {
            [value] => {
                let follows_names = follower == Some(value);
                if frame.columns[value].words.has(Class::Cost) && !follows_names && !query.minimize {
                    return refuse(&plain, "has no limit, but looks like a cost and not a value");
                }
                Ok(Some((value, ", since it is the only column of amounts with no limit")))
            }
            [_, _, ..] => refuse(&plain, "have no limit, and each may be the value"),
            [] => {
                let is_free = |&at: &usize| !limited[at] && Some(at) != frame.name && frame.columns[at].is_numeric();
                let rest: Vec<usize> = (0..frame.columns.len()).filter(is_free).collect();
                if let Some(value) = counting {
                    return Ok(Some((value, ", since it is the only column of numbers with no limit")));
                }
                match (amounts.first().and_then(|&at| Some((at, self.caps(at)?))), rest.first()) {
                    (_, Some(_)) => refuse(
                        &rest[..1],
                        "has no limit, but looks like serial numbers, years or counts and not values",
                    ),
                    (Some((column, stated)), _) => {
                        misplaced(column, stated, "if another column does, name it with --value")
                    }
                    _ => Err(frame.header.fault(None, "expected a column of values; name it with --value")),
                }
            }
        }
    }

    /// A table that states its own limits may have a column of maximum counts. In an export, `Quantity` is anything.
    fn find_copies(&mut self, frame: &Frame, query: &Query) -> Result<()> {
        if self.copies.is_some() || self.limits.stated.is_empty() && self.replaced.is_empty() {
            return Ok(());
        }
        for (at, column) in frame.columns.iter().enumerate().filter(|it| holds_copies(it.1) && Some(it.0) != frame.name)
        {
            // `count` with a capacity limits the number of items taken, as a resource; `max` cannot mean that.
            if let Some(stated) =
                self.caps(at).filter(|_| column.words.besides(&[]).any(|word| word.starts_with("max")))
            {
                let (title, found) = (column.title(), excerpt(stated.cell.text));
                let message =
                    format!("expected no capacity under {title}, which holds the maximum counts, found {found}");
                return Err(frame.fault(stated.record, at, message));
            }
            if self.copies.is_none() && !self.is_summed(at) && (column.numbers > 0 || !query.names_columns()) {
                self.copies = Some(at);
            }
        }
        Ok(())
    }

    /// Any other column of amounts may be a resource whose limit was forgotten.
    fn check_nothing_is_forgotten(&self, frame: &Frame, query: &Query) -> Result<()> {
        let record = self.limits.rows.first().copied().unwrap_or(frame.header);
        let is_grouping = |at: usize| {
            query.per.iter().any(|per| frame.named(per.column.split(':').next().unwrap_or_default()) == [at])
        };
        let is_idle =
            |&at: &usize| !self.is_summed(at) && ![frame.name, self.copies].contains(&Some(at)) && !is_grouping(at);
        // Cells past the header's end in a text file are a fault of their row, which is told later.
        let is_within = |at: usize| !frame.sheet.has_lines() || frame.columns[at].index < frame.header.width();
        let is_amount = |&at: &usize| frame.columns[at].is_numeric() && is_within(at) && frame.labelling(at).is_none();
        if let Some(at) = (0..frame.columns.len()).filter(is_idle).find(is_amount) {
            let column = &frame.columns[at];
            let value = self.value.map_or("COLUMN".into(), |it| frame.columns[it.0].argument());
            let message = format!(
                "column {} has no capacity: give it one, or give --value \"{value}\" to ignore it, or --copies \"{}\" if it \
                 holds the maximum counts",
                column.title(),
                column.argument()
            );
            return Err(frame.fault(record, at, message));
        }
        if self.limits.stated.is_empty() && query.per.is_empty() {
            return Err(record.fault(None, "expected the limit of at least one resource in the capacity row"));
        }
        Ok(())
    }
}
