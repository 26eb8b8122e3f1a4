//! The verdict on a solution file.

use std::fmt::Write;

use psa_pilp::{Model, Solution, Violation};

use super::{Detail, point};
use crate::terminal::{BAD, GOOD, counted, plain};

/// `remark` says how the file's values were read, if not by their digits.
pub fn feasible(model: &Model, solution: &Solution, remark: Option<&str>) -> String {
    let mut out = format!("{GOOD}feasible{GOOD:#}, with objective {}\n", solution.objective());
    write_remark(&mut out, remark);
    point::write_rows(&mut out, model, solution, Detail::Brief);
    out
}

pub fn infeasible(violations: &[Violation], remark: Option<&str>) -> String {
    let mut out = format!("{BAD}not feasible{BAD:#}: {}\n", counted(violations.len(), "violation"));
    for violation in violations {
        let _ = writeln!(out, "  {}", plain(&violation.to_string()));
    }
    write_remark(&mut out, remark);
    out
}

fn write_remark(out: &mut String, remark: Option<&str>) {
    if let Some(remark) = remark {
        let _ = writeln!(out, "{}", plain(remark));
    }
}
