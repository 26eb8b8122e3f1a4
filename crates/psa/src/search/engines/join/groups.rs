//! Rows that say "at most one of these", or "exactly one". A join gives them no axis and no test: each group's best
//! option is in the base point, and a flip swaps it for another.

use psa_model::{Number, Row};
use psa_projection::Program;

/// The rows that are taken as groups, in order. No two share a variable.
pub(super) fn group_rows(program: &Program) -> Vec<usize> {
    let is_bit = |j: usize| program.domains()[j].ends().is_some_and(|ends| ends.0.is_zero() && *ends.1 == Number::ONE);
    let (mut rows, mut is_member) = (Vec::new(), Vec::new());
    for (i, row) in program.rows().iter().enumerate().filter(|(_, row)| row.upper == Some(Number::ONE)) {
        is_member.resize(program.variables(), false);
        let is_new_bit = |j: usize| !is_member[j] && is_bit(j);
        if !row.terms.is_empty() && row.terms.iter().all(|(var, a)| *a == Number::ONE && is_new_bit(var.index())) {
            row.terms.iter().for_each(|term| is_member[term.0.index()] = true);
            rows.push(i);
        }
    }
    rows
}

/// A group's options: each of its variables, and `None` if it allows none to be taken.
pub(super) fn options(row: &Row) -> impl Iterator<Item = Option<usize>> {
    let is_required = row.lower.as_ref().is_some_and(Number::is_positive);
    row.terms.iter().map(|term| Some(term.0.index())).chain((!is_required).then_some(None))
}
