//! Rows that say "at most one of these", or "exactly one". A join gives them no axis and no test: each group's best
//! option is in the base point, and a flip swaps it for another.

use psa_model::Row;
use psa_projection::Program;

use crate::search::engines::group::{is_group, is_required};

/// The rows that are taken as groups, in order. No two share a variable.
pub(super) fn group_rows(program: &Program) -> Vec<usize> {
    let (mut rows, mut is_member) = (Vec::new(), Vec::new());
    for (i, row) in program.rows().iter().enumerate().filter(|(_, row)| !row.terms.is_empty() && is_group(row)) {
        is_member.resize(program.variables(), false);
        let is_new_bit = |j: usize| !is_member[j] && program.domains()[j].is_zero_one();
        if row.terms.iter().all(|term| is_new_bit(term.0.index())) {
            row.terms.iter().for_each(|term| is_member[term.0.index()] = true);
            rows.push(i);
        }
    }
    rows
}

/// A group's options: each of its variables, and `None` if it allows none to be taken.
pub(super) fn options(row: &Row) -> impl Iterator<Item = Option<usize>> {
    row.terms.iter().map(|term| Some(term.0.index())).chain((!is_required(row)).then_some(None))
}
