//! The K best solutions, each by how it differs from the best.

use std::fmt::Write;

use psa_pilp::{Model, Outcome, Report};

use super::{Detail, figures};
use crate::terminal::{HEADING, counted, plain};

/// A brief report lists this many, so that the status stays on the screen.
const LISTED_SOLUTIONS: usize = 20;

pub fn ranking(model: &Model, report: &Report, wanted: usize, detail: Detail) -> String {
    let Some(best) = report.solutions.first() else { return String::new() };
    let count = report.solutions.len();
    let title = match &report.outcome {
        Outcome::Limit(_) => format!("{} found, not proven to be the best", counted(count, "solution")),
        _ if count < wanted => format!("The model has only {}", counted(count, "solution")),
        _ => format!("The best {}", counted(count, "solution")),
    };
    let shown = if detail == Detail::Full { count } else { count.min(LISTED_SOLUTIONS) };
    let values = Vec::from_iter(report.solutions[..shown].iter().map(|x| figures::value(x.objective(), detail)));
    let width = values.iter().map(String::len).fold("Objective".len(), usize::max);
    let mut out = format!("\n{title}:\n{HEADING}Rank  {:>width$}  Changes from the first{HEADING:#}\n", "Objective");
    for (rank, (solution, value)) in (1..).zip(report.solutions.iter().zip(values)) {
        let changed = (0..model.variables().len()).filter(|&j| solution.values()[j] != best.values()[j]);
        let changes = changed.map(|j| format!("{} = {}", plain(&model.variables()[j].name), solution.values()[j]));
        let line = format!("{rank:>4}  {value:>width$}  {}", figures::list(changes, detail));
        let _ = writeln!(out, "{}", line.trim_end());
    }
    if shown < count {
        let _ = writeln!(out, "  ... and {} more: --full and --json give them all", count - shown);
    }
    out
}
