//! What a bad call, or a solve that cannot be done, returns. Infeasible and unbounded are answers, not errors.

use crate::{MAX_TABLEAU_ENTRIES, Quantity, Row, Variable};

/// A call that was refused. It leaves the problem as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is NaN, or too large for its place.
    #[error("{place} is {value:e}, but must be a number of magnitude at most 1e100")]
    BadNumber {
        /// Where the number was given.
        place: String,
        /// The number.
        value: f64,
    },
    /// A lower bound is over its upper bound, a bound is NaN, or a finite bound is too large.
    #[error(
        "the bounds of {place} are {lower:?} and {upper:?}, but must be in order, \
         and each be open or a number of magnitude at most 1e100"
    )]
    BadBounds {
        /// The variable or row.
        place: String,
        /// The lower bound.
        lower: f64,
        /// The upper bound.
        upper: f64,
    },
    /// A list or a matrix does not have one entry for each variable or row.
    #[error("expected {expected} {what}, but found {found}")]
    WrongLength {
        /// What was counted.
        what: &'static str,
        /// How many there should be.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// The variable is from another problem, or was added later.
    #[error("{0} does not belong to this problem")]
    UnknownVariable(Variable),
    /// The row is from another problem, was added later, or has been removed.
    #[error("{0} does not belong to this problem, or has been removed")]
    UnknownRow(Row),
    /// No call returns this: a problem whose tableau would be over [`MAX_TABLEAU_ENTRIES`] is solved without one.
    #[error(
        "a dense tableau of {rows} rows by {variables} variables would take {:.1} GiB, over the limit of \
         {MAX_TABLEAU_ENTRIES} entries (1 GiB); a sparse solver suits a problem of this size",
        *rows as f64 * *variables as f64 / MAX_TABLEAU_ENTRIES as f64
    )]
    TooLarge {
        /// The problem's rows.
        rows: usize,
        /// The problem's variables.
        variables: usize,
    },
    /// Ranges and tableau rows were asked of a problem that is not at an optimum.
    #[error("the problem is not at an optimum: solve it first, and again after each edit")]
    NotOptimal,
    /// A tableau row was asked of something that is not basic.
    #[error("{0} is not basic, so it has no tableau row")]
    NotBasic(Quantity),
    /// Rounding error kept the solver from any answer that it could confirm.
    #[error(
        "rounding error kept the simplex from an answer; rescale the problem, or solve it with the `exact` feature"
    )]
    Numerical,
    /// The exact finish refused.
    #[cfg(feature = "exact")]
    #[error(transparent)]
    Exact(#[from] crate::exact::Error),
}
