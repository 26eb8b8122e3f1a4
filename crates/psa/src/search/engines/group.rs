//! Rows over 0-1 variables that say "at most one of these", or "exactly one".

use psa_model::{Number, Row};

pub(super) fn is_group(row: &Row) -> bool {
    row.upper == Some(Number::ONE) && row.terms.iter().all(|term| term.1 == Number::ONE)
}

/// Whether one variable of a group must be taken.
pub(super) fn is_required(row: &Row) -> bool {
    row.lower.as_ref().is_some_and(Number::is_positive)
}
