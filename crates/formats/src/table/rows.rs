//! Which rows of a table are items, and why each of the others is not.

use super::Query;
use super::columns::Frame;
use super::limits::Label;
use super::numbers::Notation;
use super::region::repeats;
use super::roles::{Roles, as_flags, unknown_limit};
use super::sheet::Record;
use super::totals::{self, Figures, Hint, Verdict};
use super::words::{Class, Words, fold};
use crate::context::Context;
use crate::error::{Result, excerpt};

/// The most columns in which totals are looked for.
const MAX_SUMMED: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Total,
    Unmatched,
    Statistic,
    Heading,
    Remark,
    Excluded,
}

#[derive(Default)]
pub(super) struct Rows<'s> {
    pub items: Vec<Record<'s>>,
    pub left_out: Vec<(Reason, Record<'s>)>,
    /// Items that are the sum of their neighbours by chance.
    pub chances: Vec<Record<'s>>,
}

pub(super) struct Sorter<'a, 's> {
    pub frame: &'a Frame<'s>,
    pub roles: &'a Roles<'s, 'a>,
    pub notations: &'a [Notation],
    pub query: &'a Query,
    pub context: &'a Context<'a>,
}

fn is_listed(names: &[String], label: &str) -> bool {
    names.iter().any(|name| name == label || name.len() <= 4 * label.len() && fold(name) == fold(label))
}

impl<'s> Sorter<'_, 's> {
    fn is_pinned(&self, record: Record<'s>) -> bool {
        [&self.query.items, &self.query.require].iter().any(|names| is_listed(names, self.frame.label(record)))
    }

    fn is_excluded(&self, record: Record<'s>) -> bool {
        is_listed(&self.query.exclude, self.frame.label(record))
    }

    fn has_amount(&self, record: Record<'s>) -> bool {
        let is_amount = |column: usize| self.roles.is_summed(column) || self.roles.summed.is_empty();
        self.frame.cells(record).any(|(column, cell)| is_amount(column) && (cell.may_be_number() || cell.is_dash()))
            || self.roles.summed.is_empty() && self.frame.cells(record).count() > 1
    }

    fn hint(&self, record: Record<'s>) -> Hint {
        let label = self.frame.label(record);
        let words = Words::of(label);
        let lacks_name = self.frame.name.is_some_and(|name| self.frame.cell(record, name).is_blank());
        if self.is_pinned(record) {
            Hint::Item
        } else if self.frame.cells(record).any(|(column, cell)| cell.is_summary && self.roles.is_summed(column)) {
            Hint::Formula
        } else if words.has(Class::Subtotal)
            || words.are(&[Class::Total, Class::Filler, Class::Leftover, Class::Value, Class::Cost])
        {
            Hint::Worded
        } else if lacks_name {
            Hint::Unlabelled
        } else if words.has(Class::Total) {
            Hint::Loose
        } else if words.are(&[Class::Statistic, Class::Filler]) || Label::of(label).is_some_and(|label| label.is_pure) {
            Hint::Statistic
        } else {
            Hint::None
        }
    }

    fn verdicts(&self, records: &[Record<'s>]) -> Result<Vec<Verdict>> {
        let Sorter { frame, roles, .. } = *self;
        let mut columns: Vec<usize> = roles.summed.iter().copied().take(MAX_SUMMED).collect();
        let used = columns.len();
        let is_evidence =
            |&at: &usize| !roles.is_summed(at) && frame.columns[at].is_numeric() && frame.labelling(at).is_none();
        columns.extend((0..frame.columns.len()).filter(is_evidence).take(MAX_SUMMED - used));
        let (mut rows, mut figures) = (Vec::new(), Figures { cells: Vec::new(), width: columns.len(), used });
        for (at, &record) in records.iter().enumerate() {
            self.context.tick()?;
            let begins_group = at > 0 && records[at - 1].line() + 1 < record.line();
            rows.push(totals::Row { hint: self.hint(record), is_described: frame.is_described(record), begins_group });
            figures
                .cells
                .extend(columns.iter().map(|&column| self.notations[column].estimate(frame.cell(record, column))));
        }
        totals::judge(&rows, &figures, self.context)
    }

    fn doubt(&self, record: Record<'s>, doubt: &str) -> crate::Error {
        let label = self.frame.label(record);
        let name: String = label.chars().take(60).collect();
        let message = format!(
            "{} {doubt}; give --exclude \"{name}\" to leave it out, or --item \"{name}\" if it is an item",
            excerpt(label)
        );
        record.fault(self.frame.name.map(|name| self.frame.columns[name].index), message)
    }

    /// Why a row with no amounts is no item, if it is not. `is_closing` tells that it lies below the table.
    fn wordy(&self, record: Record<'s>, is_closing: bool) -> Option<Reason> {
        let (words, filled) = (Words::of(self.frame.label(record)), self.frame.cells(record).count());
        // In a text file one cell may be several rows behind an open quote, or a row with another delimiter.
        let is_garbled = self.frame.sheet.delimiter().is_some()
            && record.cells().any(|(_, cell)| {
                let parts = cell.text.split([',', ';', '\t', '|', '\n']).skip(1);
                parts.filter(|part| super::sheet::Cell::of_text(part.trim()).is_number()).count() >= 2
            });
        match () {
            _ if is_garbled || self.is_pinned(record) => None,
            _ if words.has(Class::Subtotal) || words.are(&[Class::Total, Class::Filler]) => Some(Reason::Total),
            _ if is_closing => Some(Reason::Remark),
            _ if filled == 1 && !self.frame.cells(record).any(|it| it.1.is_number()) => Some(Reason::Heading),
            _ => self.is_excluded(record).then_some(Reason::Excluded),
        }
    }

    /// Why a row with amounts that is no total is no item either. `is_apart` tells that it stands below the table's
    /// limits or total, after an empty row; `is_outer` that it is above or below all the rows with a value.
    fn odd(&self, record: Record<'s>, is_outer: bool, is_apart: bool, largest: &[f64]) -> Result<Option<Reason>> {
        let Sorter { frame, roles, .. } = *self;
        let is_blank = |column: usize| frame.cell(record, column).is_empty();
        let value = roles.value.map(|it| it.0);
        let is_hollow = value.is_some_and(is_blank) && is_outer;
        if !is_hollow && !is_apart && !is_outer || self.is_pinned(record) {
            return Ok(None);
        }
        let label = Label::of(frame.label(record)).filter(|label| label.is_pure);
        let is_lone = label.is_some()
            && (record.follows_gap() || frame.cells(record).count() == 2 && frame.label(record).len() > 3);
        if !is_hollow && !is_apart && !is_lone {
            return Ok(None);
        } else if self.is_excluded(record) {
            return Ok(Some(Reason::Excluded));
        }
        let words = Words::of(frame.label(record));
        let is_asked = |column: usize| roles.asked.iter().any(|it| it.0 == Some(column));
        let mut filled = roles.summed.iter().copied().filter(|&column| !is_blank(column));
        match value {
            _ if is_hollow
                && [Class::Leftover, Class::Total, Class::Statistic].iter().any(|&class| words.has(class)) =>
            {
                Ok(Some(Reason::Remark))
            }
            _ if is_hollow && frame.is_described(record) != Some(true) && filled.clone().all(is_asked) => {
                // Limits that the flags replace, unless it may as well be an item whose value was forgotten.
                let is_large = self.sizes(record).zip(largest).any(|(size, &most)| size.is_some_and(|it| it > most));
                let is_unlike = is_large || label.is_some() || record.follows_gap() || frame.label(record).is_empty();
                Ok(is_unlike.then_some(Reason::Remark))
            }
            Some(_) if is_hollow && frame.is_described(record) == Some(true) => Ok(None),
            Some(value) if is_hollow => Err(unknown_limit(frame, record, value)),
            _ if is_lone && record.follows_gap() && !roles.asked.is_empty() && filled.clone().count() == 1 => {
                Ok(Some(Reason::Remark))
            }
            _ if is_lone => {
                Err(self
                    .doubt(record, &format!("may be a row of limits, as {} would give them", as_flags(frame, record))))
            }
            Some(value) if roles.summed.len() > 1 && filled.all(|column| column == value) => Ok(Some(Reason::Remark)),
            _ => Err(self.doubt(record, "stands apart below the table, but has the numbers of an item")),
        }
    }

    /// With `has_totals` false, as in a format that has no such rows, every row is an item.
    pub fn sort(&self, has_totals: bool) -> Result<Rows<'s>> {
        let Sorter { frame, roles, .. } = *self;
        if !has_totals {
            return Ok(Rows { items: frame.body.clone(), ..Rows::default() });
        }
        let is_limit = |record: Record| roles.limits.has_row(record);
        let numeric: Vec<usize> = roles.summed.iter().map(|&column| frame.columns[column].index).collect();
        let is_header = |record: Record| repeats(record, frame.header, &numeric);
        let mut counted = Vec::new();
        for &record in &frame.body {
            self.context.tick()?;
            counted.extend((!is_limit(record) && !is_header(record) && self.has_amount(record)).then_some(record));
        }
        let verdicts = self.verdicts(&counted)?;
        let is_item = |verdict: &Verdict| matches!(verdict, Verdict::Item | Verdict::Chance);
        let is_valued = |record: Record| roles.value.is_none_or(|value| !frame.cell(record, value.0).is_empty());
        let mut valued =
            counted.iter().zip(&verdicts).filter(|it| is_item(it.1) && is_valued(*it.0)).map(|it| it.0.row);
        let first = valued.next().unwrap_or(usize::MAX);
        let last = valued.next_back().unwrap_or(first);
        let has_odd = verdicts.contains(&Verdict::Unmatched) || !counted.iter().all(|&record| is_valued(record));
        let items = counted.iter().zip(&verdicts).filter(|it| has_odd && is_item(it.1) && is_valued(*it.0));
        let largest = self.largest(items.map(|it| *it.0))?;

        let (mut rows, mut judged) = (Rows::default(), counted.iter().zip(verdicts.iter().copied()).peekable());
        // Since the last item: whether there was a row of limits, any row of limits or totals, and an empty row.
        let (mut after_limits, mut after_sums, mut after_gap) = (false, false, false);
        for &record in &frame.body {
            self.context.tick()?;
            after_gap |= record.follows_gap();
            let verdict = judged.next_if(|it| it.0.row == record.row).map(|it| it.1);
            let reason = match verdict {
                _ if is_limit(record) => {
                    (after_limits, after_sums, after_gap) = (!rows.items.is_empty(), true, false);
                    continue;
                }
                _ if is_header(record) => Some(Reason::Heading),
                None => self.wordy(record, after_limits && after_gap || record.row > last && (after_sums || after_gap)),
                Some(Verdict::Total) => Some(Reason::Total),
                Some(Verdict::Statistic) => Some(Reason::Statistic),
                Some(Verdict::Doubtful | Verdict::Unmatched) if self.is_excluded(record) => Some(Reason::Excluded),
                Some(Verdict::Unmatched) if self.stands_out(record, &largest) => Some(Reason::Unmatched),
                Some(Verdict::Unmatched) => {
                    return Err(self.doubt(record, "looks like a row of sums, but is not the sum of the rows above"));
                }
                Some(Verdict::Doubtful) => {
                    return Err(self.doubt(record, "may be a total or a mean of the rows next to it"));
                }
                Some(Verdict::Item | Verdict::Chance) => {
                    let is_apart = after_gap
                        && (after_limits
                            || after_sums
                                && record.row >= last
                                && frame.is_described(record) != Some(true)
                                && self.lacks_amounts(record));
                    self.odd(record, record.row >= last || record.row <= first, is_apart, &largest)?
                }
            };
            after_sums |= matches!(reason, Some(Reason::Total | Reason::Unmatched));
            if let Some(reason) = reason {
                rows.left_out.push((reason, record));
                continue;
            }
            rows.chances.extend((verdict == Some(Verdict::Chance)).then_some(record));
            rows.items.push(record);
            (after_limits, after_sums, after_gap) = (false, false, false);
        }
        Ok(rows)
    }

    fn lacks_amounts(&self, record: Record<'s>) -> bool {
        self.roles.summed.iter().any(|&column| self.frame.cell(record, column).is_empty())
    }

    /// The largest number of the items in each of the first summed columns.
    fn largest(&self, items: impl Iterator<Item = Record<'s>>) -> Result<Vec<f64>> {
        let mut largest = vec![0.0; self.roles.summed.len().min(MAX_SUMMED)];
        for record in items {
            self.context.tick()?;
            largest.iter_mut().zip(self.sizes(record)).for_each(|(most, size)| *most = size.unwrap_or(0.0).max(*most));
        }
        Ok(largest)
    }

    fn sizes(&self, record: Record<'s>) -> impl Iterator<Item = Option<f64>> {
        let size = move |&column: &usize| Some(self.notations[column].estimate(self.frame.cell(record, column))?.0);
        self.roles.summed.iter().map(size)
    }

    /// Whether a row is unlike the items: larger than any in some column, or with only zeros, or with empty cells.
    fn stands_out(&self, record: Record<'s>, largest: &[f64]) -> bool {
        self.sizes(record).zip(largest).any(|(size, &most)| size.is_none_or(|size| size > most))
            || self.sizes(record).all(|size| size == Some(0.0))
            || self.frame.is_described(record) == Some(false)
    }
}
