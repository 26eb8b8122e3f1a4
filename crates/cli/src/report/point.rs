//! The body of the readable report: the variables' values, and how much of each capacity they use.

use std::fmt::Write;

use psa_pilp::{Model, Number, Row, Solution};

use super::{Detail, figures};
use crate::terminal::{HEADING, Table, counted, grid, plain};

/// Up to this many non-zero variables get a line each; more are set side by side.
pub const LISTED_VARIABLES: usize = 20;
/// The lines that a brief report gives to a long list, so that the status stays on the screen.
pub const BRIEF_LINES: usize = 12;
/// Up to this many rows are always shown in full. It covers every knapsack that can be solved.
const LISTED_ROWS: usize = 40;
const BAR_WIDTH: usize = 10;

pub fn non_zeros<'a>(model: &'a Model, solution: &'a Solution) -> impl Iterator<Item = (&'a str, &'a Number)> {
    let named = model.variables().iter().map(|variable| variable.name.as_str()).zip(solution.values());
    named.filter(|(_, value)| !value.is_zero())
}

pub fn write_variables(out: &mut String, model: &Model, solution: &Solution, detail: Detail) {
    let (total, count) = (model.variables().len(), non_zeros(model, solution).count());
    if total == 0 {
        return;
    }
    out.push('\n');
    if count == 0 {
        out.push_str("Every variable is 0.\n");
    } else if count <= LISTED_VARIABLES {
        let mut table = Table::new(["Variable", "Value"]);
        for (name, value) in non_zeros(model, solution) {
            table.push([plain(name).into(), figures::value(value, detail)]);
        }
        table.render(out);
        if count < total {
            let _ = writeln!(out, "({} at 0)", counted(total - count, "other"));
        }
    } else {
        let all_one = non_zeros(model, solution).all(|(_, value)| *value == 1);
        let rest = if count < total { ", and the rest are 0" } else { "" };
        let these = if all_one { "1" } else { "non-zero" };
        let _ = writeln!(out, "{HEADING}{count} of {total} variables are {these}{rest}{HEADING:#}");
        let cells = non_zeros(model, solution).map(|(name, value)| match all_one {
            true => plain(name).into(),
            false => format!("{} = {}", plain(name), figures::value(value, detail)),
        });
        let shown = grid(out, cells, if detail == Detail::Full { usize::MAX } else { BRIEF_LINES });
        if shown < count {
            let _ = writeln!(out, "  ... and {} more: --full, --json and --solution give them all", count - shown);
        }
    }
}

pub fn write_rows(out: &mut String, model: &Model, solution: &Solution, detail: Detail) {
    let mut rows: Vec<Usage> = model.rows().iter().map(|row| Usage::new(row, solution)).collect();
    let total = rows.len();
    if total == 0 {
        return;
    }
    let tight = rows.iter().filter(|usage| usage.is_tight()).count();
    if detail == Detail::Brief && total > LISTED_ROWS {
        rows.sort_by(|a, b| b.fullness().total_cmp(&a.fullness()));
        rows.truncate(BRIEF_LINES);
    }
    let has_shares = rows.iter().any(|usage| usage.share.is_some());
    let mut table = Table::new(["Row", "Used", "Limit", "Slack", if has_shares { "Share" } else { "" }, ""]);
    rows.iter().for_each(|usage| table.push(usage.cells(detail)));
    out.push('\n');
    table.render(out);
    if rows.len() < total {
        let shown = rows.len();
        let _ = writeln!(out, "(the fullest {shown} of {total} rows, of which {tight} are at a limit)");
    }
}

struct Usage<'a> {
    row: &'a Row,
    used: Number,
    /// The distance to the nearer bound.
    slack: Option<Number>,
    /// The used part of the capacity, for a row that is one: an inequality whose upper bound is positive.
    share: Option<Number>,
}

impl<'a> Usage<'a> {
    fn new(row: &'a Row, solution: &Solution) -> Usage<'a> {
        let used = row.activity(solution.values());
        let slack = row.lower.iter().chain(&row.upper).map(|bound| (bound - &used).abs()).min();
        let capacity = row.upper.as_ref().filter(|upper| upper.is_positive() && !row.is_equality());
        let share = capacity.filter(|_| !used.is_negative()).map(|capacity| &used / capacity);
        Usage { row, used, slack, share }
    }

    fn is_tight(&self) -> bool {
        self.slack.as_ref().is_some_and(Number::is_zero)
    }

    /// Orders rows by interest: full capacities, other rows at a limit, and then capacities by their share.
    fn fullness(&self) -> f64 {
        f64::from(self.is_tight()) + self.share.as_ref().map_or(0.0, Number::to_f64)
    }

    fn cells(&self, detail: Detail) -> [String; 6] {
        let show = |number: &Number| figures::value(number, detail);
        let limit = match (&self.row.lower, &self.row.upper) {
            (Some(lower), Some(upper)) if lower == upper => format!("= {}", show(upper)),
            (Some(lower), Some(upper)) => format!("{} to {}", show(lower), show(upper)),
            (Some(lower), None) => format!(">= {}", show(lower)),
            (None, Some(upper)) => format!("<= {}", show(upper)),
            (None, None) => "none".into(),
        };
        // Rounded down, so that 100% and a full bar mean no room at all.
        let parts = |whole: usize| (self.share.as_ref()? * Number::from(whole)).floor().to_i64().map(|n| n as usize);
        let percent = parts(1000).map(|permille| format!("{}.{}%", permille / 10, permille % 10));
        let bar = parts(BAR_WIDTH).map(|filled| format!("[{:.<BAR_WIDTH$}]", "#".repeat(filled)));
        let slack = self.slack.as_ref().map(show);
        let [slack, percent, bar] = [slack, percent, bar].map(Option::unwrap_or_default);
        [plain(&self.row.name).into(), show(&self.used), limit, slack, percent, bar]
    }
}
