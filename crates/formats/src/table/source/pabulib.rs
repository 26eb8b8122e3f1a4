//! Pabulib's files of participatory budgets: the sections META, PROJECTS and VOTES, each a table with semicolons.

use std::ops::Range;

use foldhash::HashMap;
use psa_model::Number;

use super::delimited;
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::number;
use crate::table::Query;
use crate::table::query::{Comparison, Limit};
use crate::table::sheet::{Cell, Origin, Record, Sheet};

/// The projects as a sheet, with what the file asks of them.
pub(in crate::table) struct Election {
    pub projects: Sheet,
    pub query: Query,
    pub notes: Vec<String>,
}

pub(crate) fn is_pabulib(text: &str) -> bool {
    let mut lines = text.trim_ascii_start().split('\n').map(|line| line.trim_end_matches([' ', ';']));
    lines.next().is_some_and(|first| first.eq_ignore_ascii_case("meta"))
        && lines.find(|line| !line.is_empty()).is_some_and(|second| second.contains(';'))
}

fn column(header: Record, name: &str) -> Option<usize> {
    header.cells().find(|(_, cell)| cell.text.eq_ignore_ascii_case(name)).map(|(column, _)| column)
}

/// The rows of each section, from its header on.
fn sections(file: &Sheet, context: &Context) -> Result<[Range<usize>; 3]> {
    let (mut sections, mut open) = ([0..0, 0..0, 0..0], None);
    for record in file.walk(0..file.len(), context) {
        let record = record?;
        let opens = |name: &&str| record.filled() == 1 && record.cell(0).text.eq_ignore_ascii_case(name);
        match (["meta", "projects", "votes"].iter().position(opens), open) {
            (Some(section), _) => (sections[section], open) = (record.row + 1..record.row + 1, Some(section)),
            (None, Some(section)) => sections[section].end = record.row + 1,
            (None, None) => return Err(Error::expected(record.line(), "the line `META`", record.cell(0).text)),
        }
    }
    Ok(sections)
}

/// Each project's approvals, or its points if the ballots are `weighted`.
fn tally<'f>(
    file: &'f Sheet,
    ballots: Range<usize>,
    ids: impl Iterator<Item = &'f str>,
    weighted: bool,
    context: &Context,
) -> Result<HashMap<&'f str, Number>> {
    let header = file.record(ballots.start);
    let find =
        |name| column(header, name).ok_or_else(|| header.fault(None, format_args!("expected a column `{name}`")));
    let (vote, points) = (find("vote")?, weighted.then(|| find("points")).transpose()?);
    let mut tally: HashMap<&str, Number> = ids.map(|id| (id, Number::ZERO)).collect();
    for ballot in file.walk(ballots.start + 1..ballots.end, context) {
        let ballot = ballot?;
        let mut weights = points.map(|points| ballot.cell(points).text.split(',').map(str::trim));
        for id in ballot.cell(vote).text.split(',').map(str::trim).filter(|id| !id.is_empty()) {
            context.tick()?;
            let unknown = || ballot.fault(None, format_args!("project {} is not among the PROJECTS", excerpt(id)));
            let weight = weights.as_mut().map(|weights| weights.next().unwrap_or_default());
            let weight =
                weight.map_or(Ok(Number::ONE), |text| number::parse(text, ballot.line(), "the points of each vote"))?;
            number::accumulate(tally.get_mut(id).ok_or_else(unknown)?, weight, ballot.line())?;
        }
    }
    Ok(tally)
}

pub(in crate::table) fn read(text: &str, asked: &Query, context: &Context) -> Result<Election> {
    let file = delimited::read_with(text, ';', context)?;
    let [meta, listed, ballots] = sections(&file, context)?;
    let last = file.len().checked_sub(1).map_or(1, |last| file.record(last).line());
    if listed.len() < 2 {
        return Err(Error::ended(last, "a section PROJECTS with a header and a row for each project"));
    }
    let entry =
        |key: &str| meta.clone().map(|row| file.record(row)).find(|it| it.cell(0).text == key && it.filled() > 1);
    let setting = |key: &str| entry(key).map(|record| record.cell(1).text);
    let header = file.record(listed.start);
    let find =
        |name| column(header, name).ok_or_else(|| header.fault(None, format_args!("expected a column `{name}`")));
    let (id, cost) = (find("project_id")?, find("cost")?);
    let (mut query, mut notes) = (asked.clone(), Vec::new());
    let check_count = |key: &str, found: usize| match entry(key)
        .filter(|it| it.cell(1).text.parse().is_ok_and(|stated: usize| stated > found))
    {
        Some(stated) => Err(stated
            .fault(None, format_args!("`{key}` is {}, but the file has {found}; is it cut off?", stated.cell(1).text))),
        None => Ok(()),
    };
    check_count("num_projects", listed.len() - 1)?;

    let budget = setting("budget").map(|budget| budget.replace(',', "."));
    let cost = header.cell(cost).text;
    if !query
        .limits
        .iter()
        .any(|limit| limit.column.eq_ignore_ascii_case(cost) && limit.comparison != Comparison::AtLeast)
    {
        let amount = budget.ok_or_else(|| Error::invalid(1, "expected a `budget` in META, or --limit \"cost<=N\""))?;
        query.limits.insert(0, Limit { column: cost.into(), comparison: Comparison::AtMost, amount });
    }
    query.decimal = query.decimal.or(Some('.'));
    for key in meta.clone().map(|row| file.record(row).cell(0).text).filter(|key| key.starts_with("budget_per_")) {
        notes.push(format!("The entry {} of META is not applied.", excerpt(key)));
    }

    let kind = setting("vote_type").unwrap_or("approval");
    let weighted = matches!(kind, "cumulative" | "scoring");
    let heading = if weighted || kind == "ordinal" { "score" } else { "votes" };
    let mut counted = None;
    if query.value.as_ref().is_none_or(|value| value == heading) && column(header, heading).is_none() {
        if kind == "ordinal" {
            let message = "the ballots are rankings and the projects have no `score`; name a column with --value";
            return Err(header.fault(None, message));
        }
        if ballots.is_empty() {
            return Err(Error::ended(last, format_args!("a column `{heading}` in PROJECTS, or a section VOTES")));
        }
        check_count("num_votes", ballots.len() - 1)?;
        let ids = listed.clone().skip(1).map(|row| file.record(row).cell(id).text);
        counted = Some(tally(&file, ballots.clone(), ids, weighted, context)?);
        notes.push(format!("Column `{heading}` is counted from the {} ballots in VOTES.", ballots.len() - 1));
    }
    query.value.get_or_insert(heading.into());

    let mut projects = Sheet::new(Origin::Text { delimiter: ';' });
    let width = header.cells().last().map_or(0, |(column, _)| column + 1);
    for record in file.walk(listed, context) {
        let record = record?;
        if record.cells().any(|(column, _)| column >= width) {
            return Err(
                record.fault(None, format_args!("expected {width} cells as in the header, found {}", record.width()))
            );
        }
        record.cells().try_for_each(|(column, cell)| projects.push(record.line(), column, cell))?;
        if let Some(counted) = &counted {
            let total = counted.get(record.cell(id).text).map(Number::to_string);
            let text = total.filter(|_| record.row != header.row).unwrap_or(heading.into());
            projects.push(record.line(), width, Cell::of_text(&text))?;
        }
        projects.end_line(record.line(), width + 1);
    }
    Ok(Election { projects, query, notes })
}
