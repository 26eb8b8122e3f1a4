//! The sentences that say how a table was read. They stay a few lines however large the table is.

use super::Query;
use super::columns::Frame;
use super::items::Items;
use super::numbers::Notation;
use super::roles::Roles;
use super::rows::{Reason, Rows};
use super::sheet::Record;
use crate::error::{excerpt, list};

fn labelled(frame: &Frame, record: Record) -> String {
    match frame.label(record) {
        "" => record.place(),
        label => format!("{} ({})", record.place(), excerpt(label)),
    }
}

/// Where the table is, and what is optimised.
pub(super) fn opening(frame: &Frame, roles: &Roles, rows: &Rows, query: &Query) -> Vec<String> {
    let ends = rows.items.last().into_iter().chain(&roles.limits.rows).map(|record| record.line());
    let [left, right] = [frame.columns.first(), frame.columns.last()].map(|it| it.map_or(0, |column| column.index));
    let range = [(frame.header.line(), left), (ends.max().unwrap_or(1), right)]
        .map(|it| frame.sheet.address(it.0, it.1))
        .join(":");
    let sheet = frame.sheet.name().map(|name| format!(" of sheet {}", excerpt(name))).unwrap_or_default();
    let items = format!("{} item{}", rows.items.len(), if rows.items.len() == 1 { "" } else { "s" });
    let named = frame.name.map(|name| format!(" named in column {}", frame.columns[name].title())).unwrap_or_default();
    let often = roles
        .copies
        .map_or("at most once".into(), |copies| format!("as often as {} allows", frame.columns[copies].title()));
    let goal = match roles.value {
        Some((value, why)) => {
            let verb = if query.minimize { "minimised" } else { "maximised" };
            format!("The total of {} is {verb}{why}.", frame.columns[value].title())
        }
        None => "No heading names a value, so any choice within the limits will do; see --value.".into(),
    };
    let turned = frame
        .sheet
        .is_turned
        .then(|| "Its items stand side by side, so what is called a column here is a row of it.".into());
    [format!("The table is {range}{sheet}: {items}{named}, each taken {often}.")]
        .into_iter()
        .chain(turned)
        .chain([goal])
        .collect()
}

/// The cells that could have been read otherwise.
pub(super) fn readings(
    frame: &Frame,
    roles: &Roles,
    items: &Items,
    notations: &[Notation],
    blanks: &[(Record, usize)],
) -> Vec<String> {
    let mut notes = Vec::new();
    let settled = roles.summed.iter().filter_map(|&column| notations[column].settled.as_ref());
    let settled = list(settled.map(|(text, number)| format!("{} as {number}", excerpt(text))));
    if !settled.is_empty() {
        notes.push(format!("Numbers are read like {settled}; --decimal names another decimal mark."));
    }
    if !blanks.is_empty() {
        let cells =
            blanks.iter().map(|(record, column)| frame.sheet.address(record.line(), frame.columns[*column].index));
        notes.push(format!("Empty cells are read as 0: {}.", list(cells)));
    }
    if let Some(name) = items.shared {
        notes.push(format!(
            "Items that share a name, as with {}, are told apart by their {}.",
            excerpt(name),
            frame.sheet.row_word()
        ));
    }
    notes
}

pub(super) fn rows_left_out(frame: &Frame, roles: &Roles, rows: &Rows) -> Vec<String> {
    let mut notes = Vec::new();
    let mut note = |what: &str, records: &mut dyn Iterator<Item = String>| {
        notes
            .extend(Some(list(records)).filter(|listed| !listed.is_empty()).map(|listed| format!("{what}: {listed}.")));
    };
    let first_cell =
        |record: Record| format!("{} ({})", record.place(), excerpt(record.cells().next().unwrap_or_default().1.text));
    let is_unused = |record: &Record| !roles.limits.has_row(*record);
    let above = (0..frame.header.row).map(|row| frame.sheet.record(row)).filter(is_unused);
    note("Left out above the table", &mut above.map(first_cell));
    for (reason, what) in [
        (Reason::Total, "Left out as totals"),
        (Reason::Unmatched, "Left out as totals by their labels, although the items do not add up to them"),
        (Reason::Statistic, "Left out as statistics of the items"),
        (Reason::Heading, "Left out as headings, since they have no numbers"),
        (Reason::Remark, "Left out as remarks"),
        (Reason::Excluded, "Left out as asked"),
    ] {
        let units = frame.subheader.into_iter().filter(|_| reason == Reason::Heading);
        let records = units.chain(rows.left_out.iter().filter(|it| it.0 == reason).map(|it| it.1));
        note(what, &mut records.map(|record| labelled(frame, record)));
    }
    let below = (frame.end..frame.sheet.len()).map(|row| frame.sheet.record(row)).filter(is_unused);
    note("Left out below the table", &mut below.map(first_cell));
    let what = "Kept as items, although the rows next to them happen to add up to them";
    note(what, &mut rows.chances.iter().map(|&record| labelled(frame, record)));
    notes
}

pub(super) fn columns_left_out(frame: &Frame, roles: &Roles, grouped: &[usize]) -> Vec<String> {
    let is_idle =
        |&at: &usize| !roles.is_summed(at) && ![frame.name, roles.copies].contains(&Some(at)) && !grouped.contains(&at);
    let idle = (0..frame.columns.len()).filter(is_idle).map(|at| frame.columns[at].title());
    let listed = list(idle.chain(frame.beside.iter().map(|&index| frame.sheet.column_name(index))));
    Vec::from_iter((!listed.is_empty()).then(|| format!("Columns left out: {listed}.")))
}
