//! The readable report on an item table: how it was read, the chosen items, and each total against its limit.

use std::fmt::Write;

use psa_pilp::{Number, Outcome, Row, Solution, Var};
use unicode_width::UnicodeWidthStr;

use super::{Detail, figures, summary};
use crate::table::Answer;
use crate::terminal::{HEADING, Table, counted, plain};

/// A brief report lists this many items, limits and alternatives.
const LISTED: usize = 40;
/// And this many columns beside the names.
const LISTED_COLUMNS: usize = 8;
const NOTES_WIDTH: usize = 100;
/// A cell wider than this sticks out, rather than push every other line's columns off the screen.
const MAX_COLUMN: usize = 44;

/// `wanted` is the K of `--best`.
pub fn text(answer: Answer, wanted: Option<usize>, detail: Detail) -> String {
    let Answer { table, model, report } = answer;
    let mut out = format!("{HEADING}{}{HEADING:#}: how the table was read\n", plain(model.name()));
    report.notes.iter().for_each(|note| write_wrapped(&mut out, &plain(note)));
    out.push('\n');
    let mut field = |label: &str, text: &str| {
        let _ = writeln!(out, "{label:<10} {text}");
    };
    field("Status", &summary::status(report));
    let objective = report.outcome.solution().map(Solution::objective);
    match (objective, table.value_column()) {
        (Some(objective), Some(_)) => field("Objective", &value(answer, objective)),
        (Some(_), None) => field("Objective", "0, since any choice within the limits will do"),
        (None, _) if matches!(report.outcome, Outcome::Limit(_)) => field("Objective", "no solution found yet"),
        (None, _) => {}
    }
    if let Outcome::Limit(limit) = &report.outcome {
        field("Bound", &limit.bound.as_ref().map_or("none yet".into(), |bound| value(answer, bound)));
        if let Some(gap) = objective.zip(limit.bound.as_ref()).and_then(|(value, bound)| figures::gap(value, bound)) {
            field("Gap", &gap);
        }
    }
    field("Time", &(figures::time(report.elapsed) + if report.resumed { ", resumed from the checkpoint" } else { "" }));
    match (&report.outcome, report.outcome.solution()) {
        (_, Some(solution)) => {
            write_items(&mut out, answer, solution, detail);
            write_limits(&mut out, answer, solution, detail);
            wanted.into_iter().for_each(|wanted| write_alternatives(&mut out, answer, wanted, detail));
        }
        (Outcome::Infeasible, _) => out.push_str("\nNo choice of items keeps all the limits.\n"),
        (Outcome::Unbounded, _) => out.push_str("\nThe limits allow any total: some item may be taken without end.\n"),
        _ => {}
    }
    out
}

fn value(answer: Answer, number: &Number) -> String {
    let shown = answer.table.value_column().map(|column| answer.table.columns()[column].show(number));
    plain(&shown.unwrap_or_else(|| number.to_string())).into()
}

fn write_wrapped(out: &mut String, note: &str) {
    let mut line = String::from(" ");
    for word in note.split(' ') {
        if line.width() + word.width() >= NOTES_WIDTH && !line.trim().is_empty() {
            let _ = writeln!(out, "{}", std::mem::replace(&mut line, "   ".into()));
        }
        line.extend([" ", word]);
    }
    let _ = writeln!(out, "{line}");
}

fn most(detail: Detail, brief: usize) -> usize {
    if detail == Detail::Full { usize::MAX } else { brief }
}

/// Lines of cells under a heading. The first `texts` columns are set to the left, and the others to the right.
fn write_grid(out: &mut String, lines: &[Vec<String>], texts: usize) {
    let width = |column: usize| lines.iter().map(|line| line[column].width().min(MAX_COLUMN)).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    for (number, cells) in lines.iter().enumerate() {
        let padded = cells.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            if column < texts { format!("{cell}{padding}") } else { format!("{padding}{cell}") }
        });
        let style = if number == 0 { HEADING } else { Default::default() };
        let _ = writeln!(out, "{style}{}{style:#}", padded.collect::<Vec<_>>().join("  ").trim_end());
    }
}

fn write_items(out: &mut String, answer: Answer, solution: &Solution, detail: Detail) {
    let (table, variables, columns) = (answer.table, answer.model.variables(), answer.table.columns());
    let chosen = answer.chosen(solution);
    let (count, listed) = (chosen.clone().count(), most(detail, LISTED));
    let _ = writeln!(
        out,
        "\nTake {} of the {}{}",
        count,
        counted(variables.len(), "item"),
        if count == 0 { "." } else { ":" }
    );
    let Some((first, _)) = chosen.clone().next() else { return };

    let others =
        || (0..columns.len()).filter(|&column| Some(column) != table.name_column() && !columns[column].is_summed());
    // Where the names are mere numbers, the first column of words says what they stand for.
    let is_worded = |text: &str| text.contains(char::is_alphabetic);
    let describing = others().find(|&column| is_worded(&table.text(first, column)));
    let describing = describing.filter(|_| !is_worded(&variables[first.index()].name));
    let texts: Vec<usize> =
        others().filter(|&column| Some(column) == describing || columns[column].is_grouping()).collect();
    let summed = (0..columns.len()).filter(|&column| columns[column].is_summed()).take(most(detail, LISTED_COLUMNS));
    let shown: Vec<usize> = texts.iter().copied().chain(summed).collect();
    let has_copies = chosen.clone().any(|(_, count)| *count != 1);
    let line = |name: &str, cell: &dyn Fn(usize) -> String, count: String| -> Vec<String> {
        let cells = [name.into()].into_iter().chain(shown.iter().map(|&column| cell(column)));
        cells.chain(has_copies.then_some(count)).map(|cell| plain(&cell).into()).collect()
    };
    let names = table.name_column().map(|column| columns[column].heading()).filter(|heading| !heading.is_empty());
    let mut lines = vec![line(names.unwrap_or("Item"), &|column| columns[column].heading().into(), "Taken".into())];
    let item = |(item, count): (Var, &Number)| {
        line(&variables[item.index()].name, &|column| table.text(item, column), format!("x {count}"))
    };
    lines.extend(chosen.take(listed).map(item));
    if count > listed {
        lines.push(line(&format!("... and {} more", count - listed), &|_| String::new(), String::new()));
    }
    let totals = answer.totals(solution);
    let total = |column: usize| totals[column].as_ref().map(|total| columns[column].show(total)).unwrap_or_default();
    lines.push(line("Total", &total, answer.count(solution).to_string()));
    write_grid(out, &lines, 1 + texts.len());
    if count > listed {
        out.push_str("(--full, --json and --out give them all)\n");
    }
}

fn write_limits(out: &mut String, answer: Answer, solution: &Solution, detail: Detail) {
    let rows = answer.model.rows();
    let cells = |(at, row): (usize, &Row)| {
        let column = answer.table.limited_column(at).map(|column| &answer.table.columns()[column]);
        let show = |number: &Number| column.map_or_else(|| number.to_string(), |column| column.show(number));
        let used = row.activity(solution.values());
        let limit = match (&row.lower, &row.upper) {
            (Some(lower), Some(upper)) if lower == upper => format!("exactly {}", show(upper)),
            (Some(lower), Some(upper)) => format!("{} to {}", show(lower), show(upper)),
            (Some(lower), None) => format!("at least {}", show(lower)),
            (None, Some(upper)) => format!("at most {}", show(upper)),
            (None, None) => "none".into(),
        };
        let spare =
            row.lower.iter().chain(&row.upper).map(|side| (side - &used).abs()).min().filter(|_| !row.is_equality());
        [row.name.clone(), show(&used), limit, spare.as_ref().map(show).unwrap_or_default()]
            .map(|cell| plain(&cell).into())
    };
    let mut table = Table::new(["", "Total", "Limit", "To spare"]);
    rows.iter().enumerate().take(most(detail, LISTED)).for_each(|row| table.push(cells(row)));
    out.push('\n');
    table.render(out);
    if rows.len() > most(detail, LISTED) {
        let _ = writeln!(out, "... and {} more: --full gives them all", rows.len() - LISTED);
    }
}

fn write_alternatives(out: &mut String, answer: Answer, wanted: usize, detail: Detail) {
    let solutions = answer.solutions();
    let choices = counted(solutions.len(), "choice");
    let _ = match &answer.report.outcome {
        Outcome::Limit(_) => writeln!(out, "\n{choices} found, not proven to be the best:"),
        _ if solutions.len() < wanted => writeln!(out, "\nThe limits allow only {choices}:"),
        _ => writeln!(out, "\nThe best {choices}:"),
    };
    let listed = &solutions[..solutions.len().min(most(detail, LISTED))];
    let values: Vec<String> = listed.iter().map(|solution| value(answer, solution.objective())).collect();
    let width = values.iter().map(|value| value.width()).fold("Objective".len(), usize::max);
    let _ = writeln!(out, "{HEADING}Rank  {:>width$}  Changes from the first{HEADING:#}", "Objective");
    for (rank, (solution, value)) in (1..).zip(listed.iter().zip(values)) {
        let counts = solutions[0].values().iter().zip(solution.values()).zip(answer.model.variables());
        let changes = counts.filter(|((old, new), _)| old != new).map(|((old, new), item)| match plain(&item.name) {
            name if new.is_zero() => format!("without {name}"),
            name if old.is_zero() && *new == 1 => format!("with {name}"),
            name => format!("{name} x {new}"),
        });
        let _ =
            writeln!(out, "{}", format!("{rank:>4}  {value:>width$}  {}", figures::list(changes, detail)).trim_end());
    }
    if listed.len() < solutions.len() {
        let _ =
            writeln!(out, "  ... and {} more: --full, --json and --out give them all", solutions.len() - listed.len());
    }
}
