//! The verdict on a solution file.

use std::fmt::Write;

use psa_pilp::{Model, Solution, Violation};

use super::{Detail, point};
use crate::terminal::{BAD, GOOD, counted, plain};

pub fn feasible(model: &Model, solution: &Solution) -> String {
    let mut out = format!("{GOOD}feasible{GOOD:#}, with objective {}\n", solution.objective());
    point::write_rows(&mut out, model, solution, Detail::Brief);
    out
}

pub fn infeasible(violations: &[Violation]) -> String {
    let mut out = format!("{BAD}not feasible{BAD:#}: {}\n", counted(violations.len(), "violation"));
    for violation in violations {
        let _ = writeln!(out, "  {}", plain(&violation.to_string()));
    }
    out
}
