//! A result, for people and for scripts.

mod best;
mod check;
pub mod figures;
pub mod json;
mod point;
mod ranges;
mod story;
mod summary;
pub mod table;

use psa_pilp::{Model, Report};

pub use best::ranking;
pub use check::{feasible, infeasible};
pub use ranges::{Ranges, set};
pub use story::Story;
pub use summary::{notes, totals, unread};

/// How much of a large solution the readable report lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// About a screenful, with long fractions rounded and marked so.
    Brief,
    /// Every non-zero variable and every row, exactly.
    Full,
}

/// The readable report, with styles.
pub fn text(model: &Model, report: &Report, detail: Detail) -> String {
    let mut out = String::new();
    summary::write(&mut out, model, report, detail);
    if let Some(solution) = report.outcome.solution() {
        point::write_variables(&mut out, model, solution, detail);
        point::write_rows(&mut out, model, solution, detail);
    }
    out
}
