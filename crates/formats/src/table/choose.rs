//! Chooses the one table to read among those of all the sheets.

use super::Query;
use super::limits::Label;
use super::region::{self, Region};
use super::sheet::{Origin, Sheet};
use super::words::{Class, Words, fold, nearest};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, excerpt, list};

/// The rows from each end of a table among which a row of limits marks it as the one to read.
const END_ROWS: usize = 20;

/// A sheet with more rows is not searched for items that stand in columns.
const MAX_TURNED_ROWS: usize = 200;

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::Invalid, None, message)
}

/// Whether a sheet is searched: the one that is asked for, or else any that is not hidden.
pub(super) fn is_searched(sheet: &Sheet, query: &Query) -> bool {
    match (&sheet.origin, &query.sheet) {
        (Origin::Workbook { name, .. }, Some(asked)) => fold(name) == fold(asked),
        (Origin::Workbook { is_hidden, .. }, None) => !is_hidden,
        (Origin::Text { .. }, _) => true,
    }
}

pub(super) fn names<'s>(sheets: impl Iterator<Item = &'s Sheet>) -> String {
    list(sheets.filter_map(Sheet::name).map(excerpt))
}

/// Whether a table has what is asked: the columns that the flags name, and limits if they give none.
fn is_complete(sheet: &Sheet, region: &Region, query: &Query) -> bool {
    let (headings, header) = (query.headings(), sheet.record(region.header));
    let ends = region.body.clone().take(END_ROWS).chain(region.body.clone().rev().take(END_ROWS));
    let has_limits = ends.map(|row| sheet.record(row)).any(|record| {
        let has_label =
            record.cells().any(|it| it.1.is_words() && Label::of(it.1.text).is_some_and(|label| label.is_pure));
        has_label && record.cells().any(|it| it.1.may_be_number())
    });
    let has_room = region.numeric.len() >= 2;
    region::matches(header, &headings) == headings.len() && (!query.limits.is_empty() || has_limits && has_room)
}

/// A sheet's tables. It is turned if only then one has what is asked, and its first column then has a value's heading or
/// those of the flags: Solver's examples have a column for each item.
fn regions(sheet: &mut Sheet, query: &Query, context: &Context) -> Result<Vec<Region>> {
    let upright = region::find(sheet, query, context)?;
    let is_short = sheet.len() > 0 && sheet.record(sheet.len() - 1).line() <= MAX_TURNED_ROWS;
    let is_headed = |sheet: &Sheet, region: &Region| {
        region
            .numeric
            .iter()
            .any(|&column| Words::of(sheet.record(region.header).cell(column).text).are(&[Class::Value]))
    };
    if !is_short || upright.iter().any(|region| is_complete(sheet, region, query) || is_headed(sheet, region)) {
        return Ok(upright);
    }
    let turned = sheet.turned(context)?;
    let mut found = region::find(&turned, query, context)?;
    found.retain(|region| {
        is_complete(&turned, region, query) && (is_headed(&turned, region) || query.headings().len() >= 2)
    });
    if found.is_empty() {
        return Ok(upright);
    }
    *sheet = turned;
    Ok(found)
}

/// The position of a sheet, and its table.
pub(super) fn choose(sheets: &mut [Sheet], query: &Query, context: &Context) -> Result<(usize, Region)> {
    if let Some(asked) = &query.sheet {
        if sheets.iter().any(|sheet| sheet.name().is_none()) {
            return Err(invalid("--sheet: the file is no workbook, and has no sheets".into()));
        } else if !sheets.iter().any(|sheet| is_searched(sheet, query)) {
            let nearest = excerpt(nearest(asked, sheets.iter().filter_map(Sheet::name)).unwrap_or_default());
            return Err(invalid(format!("--sheet: there is no sheet {}; the nearest is {nearest}", excerpt(asked))));
        }
    }
    let mut tables = Vec::new();
    for (at, sheet) in sheets.iter_mut().enumerate().filter(|it| is_searched(it.1, query)) {
        tables.extend(regions(sheet, query, context)?.into_iter().map(|region| (at, region)));
    }
    let sheets = &*sheets;
    let mut rivals: Vec<&(usize, Region)> =
        tables.iter().filter(|it| is_complete(&sheets[it.0], &it.1, query)).collect();
    if rivals.is_empty() {
        // One is read all the same, for its limits may stand outside it, or else its fault is the one to tell.
        let headings = query.headings();
        let merit = |it: &(usize, Region)| {
            (
                region::matches(sheets[it.0].record(it.1.header), &headings),
                it.1.numeric.len().min(2),
                it.1.body.len() * it.1.numeric.len(),
            )
        };
        let best = tables.iter().rev().max_by_key(|it| merit(it)).ok_or_else(|| no_table(sheets, query))?;
        let is_like = |it: &&(usize, Region)| {
            it.0 != best.0 && merit(it).0 == headings.len() && merit(it).1 == 2 && merit(best).1 == 2
        };
        rivals = [best].into_iter().chain(tables.iter().filter(is_like)).collect();
    }
    match rivals[..] {
        [(sheet, region)] => Ok((*sheet, region.clone())),
        [first, second, ..] if rivals.iter().all(|it| it.0 == first.0) => {
            let [first, second] = [first, second].map(|it| sheets[it.0].record(it.1.header));
            let advice = "name the columns of one with --value and --limit, or move it to a sheet of its own";
            Err(second.fault(None, format_args!("a table begins here, and another on {}; {advice}", first.place())))
        }
        _ => {
            rivals.dedup_by_key(|it| it.0);
            let (all, first) =
                (names(rivals.iter().map(|it| &sheets[it.0])), sheets[rivals[0].0].name().unwrap_or_default());
            Err(invalid(format!("the sheets {all} each hold a table; choose one, as in --sheet \"{first}\"")))
        }
    }
}

fn no_table(sheets: &[Sheet], query: &Query) -> Error {
    let filled = sheets.iter().filter(|sheet| is_searched(sheet, query) && sheet.len() > 0);
    let Some(sheet) = filled.rev().max_by_key(|sheet| sheet.len()) else {
        return invalid("expected a table, but every cell is empty".into());
    };
    let records = (0..sheet.len()).map(|row| sheet.record(row));
    let has_numbers = |record: &super::sheet::Record| record.filled() >= 2 && record.cells().any(|it| it.1.is_number());
    let Some(record) = records.clone().find(has_numbers) else {
        let header = records.rev().max_by_key(|record| record.filled()).unwrap_or(sheet.record(0));
        return header.fault(None, "expected a row with numbers for each item below this header, found none");
    };
    let found = record.cells().take(8).map(|it| it.1.text).collect::<Vec<_>>().join(",");
    record.fault(None, format_args!("expected a header such as `item,value,weight`, found {}", excerpt(&found)))
}
