//! The head of the readable report: what was solved, and with what result.

use std::fmt::Write;
use std::time::Duration;

use psa_pilp::{Model, Number, Outcome, Reason, Report, Sense};

use super::{Detail, figures};
use crate::failure::cause;
use crate::terminal::{BAD, DOUBTFUL, GOOD, HEADING, counted, plain};

pub fn write(out: &mut String, model: &Model, report: &Report, detail: Detail) {
    out.push_str(&heading(model));
    let mut field = |label: &str, text: String| {
        let _ = writeln!(out, "{label:<10} {text}");
    };
    field("Status", status(report));
    let objective = report.outcome.solution().map(|solution| solution.objective());
    if let Some(objective) = objective {
        field("Objective", headline_value(objective, detail));
    }
    if let Outcome::Limit(limit) = &report.outcome {
        if objective.is_none() {
            field("Objective", "no solution found yet".into());
        }
        field("Bound", limit.bound.as_ref().map_or("none yet".into(), |bound| headline_value(bound, detail)));
        if let Some(gap) = objective.zip(limit.bound.as_ref()).and_then(|(value, bound)| figures::gap(value, bound)) {
            field("Gap", gap);
        }
    }
    if let Some(levels) = &report.levels {
        field("Levels", levels.to_string());
    }
    if let Some(percent) = report.active_percent {
        field("Active", format!("{} of the variables, at the optimal level", figures::percent(percent)));
    }
    field("Time", figures::time(report.elapsed) + if report.resumed { ", resumed from the checkpoint" } else { "" });
    out.push_str(&notes(&report.notes));
}

/// How the model was read other than by its digits, after an empty line.
pub fn notes(notes: &[String]) -> String {
    let lines: String =
        notes.iter().map(|note| format!("{DOUBTFUL}Note{DOUBTFUL:#}       {}\n", plain(note))).collect();
    if lines.is_empty() { lines } else { format!("\n{lines}") }
}

/// The model's name and shape, and an empty line.
pub fn heading(model: &Model) -> String {
    format!("{HEADING}{}{HEADING:#}: {}\n\n", plain(model.name()), shape(model))
}

/// `maximise over 3 integer variables and 1 row`.
fn shape(model: &Model) -> String {
    let variables = model.variables();
    let zero_one = |bound: &Option<Number>| bound.as_ref().is_some_and(|bound| *bound == 0 || *bound == 1);
    let integers = variables.iter().filter(|variable| variable.integer).count();
    let all_binary = variables.iter().all(|variable| zero_one(&variable.lower) && zero_one(&variable.upper));
    let columns = match integers {
        _ if variables.is_empty() => counted(0, "variable"),
        0 => counted(variables.len(), "continuous variable"),
        _ if integers < variables.len() => format!("{} ({integers} integer)", counted(variables.len(), "variable")),
        _ if all_binary => counted(integers, "binary variable"),
        _ => counted(integers, "integer variable"),
    };
    let sense = if model.sense() == Sense::Maximize { "maximise" } else { "minimise" };
    let rows = counted(model.rows().len(), "row");
    match model.conditions().len() {
        0 => format!("{sense} over {columns} and {rows}"),
        count => format!("{sense} over {columns}, {rows} and {}", counted(count, "condition")),
    }
}

pub fn status(report: &Report) -> String {
    let proof = "proven in exact arithmetic";
    let (style, remark) = match &report.outcome {
        Outcome::Optimal(_) => (GOOD, proof),
        Outcome::Infeasible | Outcome::Unbounded => (BAD, proof),
        Outcome::Limit(limit) => (DOUBTFUL, cause(limit.reason)),
    };
    format!("{style}{}{style:#} ({remark})", report.outcome.status())
}

/// The whole report of a run that reached a limit before its model was read.
pub fn unread(name: &str, reason: Reason) -> String {
    let (name, cause) = (plain(name), cause(reason));
    format!("{HEADING}{name}{HEADING:#}\n\nStatus     {DOUBTFUL}limit{DOUBTFUL:#} ({cause} while the file was read)\n")
}

/// The line that closes a file of several instances, from each one's status and time.
pub fn totals(results: &[(&str, Duration)]) -> String {
    let mut statuses: Vec<&str> = results.iter().map(|result| result.0).collect();
    statuses.sort_unstable();
    let counts: Vec<String> =
        statuses.chunk_by(|a, b| a == b).map(|same| format!("{} {}", same.len(), same[0])).collect();
    let time = figures::time(results.iter().map(|result| result.1).sum());
    format!("\n{HEADING}{} instances in {time}{HEADING:#}: {}\n", results.len(), counts.join(", "))
}

/// A value, with its decimal digits beside it if it is written as a fraction.
pub fn headline_value(number: &Number, detail: Detail) -> String {
    let text = figures::value(number, detail);
    match figures::decimal(number) {
        Some(digits) if text.contains('/') => format!("{text} (about {digits})"),
        _ => text,
    }
}
