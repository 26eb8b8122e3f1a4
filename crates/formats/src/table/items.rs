//! The items' names, and the items and groups that flags name.

use foldhash::HashMap;

use super::columns::Frame;
use super::query::Limit;
use super::sheet::Record;
use super::words::{fold, nearest};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, excerpt};

pub(super) struct Items<'a, 's> {
    pub frame: &'a Frame<'s>,
    pub records: &'a [Record<'s>],
    /// One for each, all different.
    pub names: Vec<String>,
    /// The first name that several rows have. Each of them is then named with its row too.
    pub shared: Option<&'s str>,
}

/// The items with one text in a column.
pub(super) struct Group {
    pub name: String,
    pub items: Vec<usize>,
}

/// A limit on the count of items in each of some groups.
pub(super) struct Grouping<'s> {
    pub column: usize,
    /// The one text that is meant, if it is not each.
    pub text: Option<&'s str>,
    pub groups: Vec<Group>,
    /// How many items have an empty cell, and so no group.
    pub loose: usize,
}

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::Invalid, None, message)
}

impl<'a, 's> Items<'a, 's> {
    /// `is_export` allows a name twice. In a table that is made for us that is likelier a row pasted twice, unless another
    /// column of text tells the rows apart. With `has_totals`, a row with no name may be one, and is refused.
    pub fn new(
        frame: &'a Frame<'s>,
        records: &'a [Record<'s>],
        is_export: bool,
        has_totals: bool,
        context: &Context,
    ) -> Result<Self> {
        let mut items = Items { frame, records, names: Vec::new(), shared: None };
        let mut firsts = HashMap::<&str, usize>::default();
        for (at, &record) in records.iter().enumerate() {
            context.tick()?;
            let Some(column) = frame.name else {
                items.names.push(record.place());
                continue;
            };
            let name = frame.cell(record, column).text;
            if name.is_empty() && (!has_totals || is_export && frame.is_described(record) == Some(true)) {
                items.names.push(record.place());
                continue;
            } else if name.is_empty() {
                return Err(frame.fault(record, column, "expected the item's name, found an empty cell"));
            }
            let first = *firsts.entry(name).or_insert(at);
            if first == at {
                items.names.push(name.into());
                continue;
            }
            let differs = |(column, cell): (usize, super::sheet::Cell)| {
                !frame.columns[column].is_numeric() && frame.cell(records[first], column).text != cell.text
            };
            if !is_export && !frame.cells(record).any(differs) {
                let message =
                    format!("item {} is on {} already; rename one of them", excerpt(name), records[first].place());
                return Err(frame.fault(record, column, message));
            }
            items.shared.get_or_insert(name);
            items.names[first] = format!("{name} ({})", records[first].place());
            items.names.push(format!("{name} ({})", record.place()));
        }
        Ok(items)
    }

    /// The item with this name, or else the one with it in another column that is not summed, such as an ID.
    pub fn find(&self, name: &str, flag: &str, is_summed: impl Fn(usize) -> bool) -> Result<usize> {
        let (frame, folded) = (self.frame, fold(name));
        let having =
            |test: &dyn Fn(usize) -> bool| (0..self.names.len()).filter(|&at| test(at)).take(2).collect::<Vec<_>>();
        let is_like = |text: &str| text.len() <= 4 * name.len() + 16 && fold(text) == folded;
        let tests: [&dyn Fn(usize) -> bool; 4] = [
            &|at| self.names[at] == name,
            &|at| is_like(&self.names[at]),
            &|at| is_like(frame.label(self.records[at])),
            &|at| frame.cells(self.records[at]).any(|it| !is_summed(it.0) && it.1.text == name),
        ];
        match tests.into_iter().map(having).find(|found| !found.is_empty()).unwrap_or_default()[..] {
            [found] => Ok(found),
            [first, second, ..] => {
                let [name, first, second] = [name, &self.names[first], &self.names[second]].map(excerpt);
                Err(invalid(format!("{flag}: {name} may be {first} or {second}; give the whole name")))
            }
            [] => {
                let nearest = nearest(name, self.names.iter().map(String::as_str)).unwrap_or_default();
                Err(invalid(format!("{flag}: there is no item {}; the nearest is {}", excerpt(name), excerpt(nearest))))
            }
        }
    }

    /// The groups of `COLUMN`, or the one group of `COLUMN:TEXT`.
    pub fn grouping(&self, per: &Limit, context: &Context) -> Result<Grouping<'s>> {
        let (frame, name) = (self.frame, per.column.as_str());
        let splits = name.match_indices(':').map(|(at, _)| (name[..at].trim(), Some(name[at + 1..].trim())));
        let readings = || [(name, None)].into_iter().chain(splits.clone());
        let (heading, wanted) =
            readings().find(|it| !frame.named(it.0).is_empty()).or(readings().take(2).last()).unwrap_or((name, None));
        let column = frame.find(heading, "--per")?;
        let (index, title) = (frame.columns[column].index, frame.columns[column].title());

        let mut merged: Vec<_> = frame.sheet.merged.iter().filter(|it| it.0 == index).map(|it| it.1.clone()).collect();
        merged.sort_by_key(|lines| lines.start);
        let (mut groups, mut positions, mut loose) = (Vec::<(&str, Vec<usize>)>::new(), HashMap::default(), Vec::new());
        for (at, &record) in self.records.iter().enumerate() {
            context.tick()?;
            let cover = merged.get(merged.partition_point(|lines| lines.end <= record.line()));
            let top =
                cover.filter(|lines| lines.contains(&record.line())).and_then(|lines| frame.sheet.at_line(lines.start));
            let cell = top.unwrap_or(record).cell(index);
            if cell.is_blank() {
                loose.push(record);
                continue;
            }
            let position = *positions.entry(fold(cell.text)).or_insert(groups.len());
            if position == groups.len() {
                groups.push((cell.text, Vec::new()));
            }
            groups[position].1.push(at);
        }
        let begins_filled = groups.first().is_some_and(|group| group.1[0] == 0);
        if let Some(&record) = loose.first().filter(|_| {
            groups.is_empty() || begins_filled && groups.len() > 1 && groups.iter().all(|it| it.1.len() == 1)
        }) {
            let message =
                format!("--per: the empty cell in column {title} may mean no group, or the one above it; fill it in");
            return Err(frame.fault(record, column, message));
        }
        let mut text = None;
        if let Some(wanted) = wanted {
            let Some(&position) = positions.get(&fold(wanted)) else {
                let nearest = excerpt(nearest(wanted, groups.iter().map(|group| group.0)).unwrap_or_default());
                return Err(invalid(format!(
                    "--per: no item has {} in column {title}; the nearest is {nearest}",
                    excerpt(wanted)
                )));
            };
            groups = vec![groups.swap_remove(position)];
            text = Some(groups[0].0);
        }
        let heading = frame.columns[column].heading;
        let groups =
            groups.into_iter().map(|(text, items)| Group { name: format!("{heading}: {text}"), items }).collect();
        Ok(Grouping { column, text, groups, loose: loose.len() })
    }
}
