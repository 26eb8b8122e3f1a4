//! Calls that cannot be answered.

/// Why a call was refused. An infeasible or unbounded program is an answer, not an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A variable's number is not one of the program's.
    #[error("there is no variable {index}: the program has {count}")]
    UnknownVariable {
        /// The number given.
        index: usize,
        /// The number of variables.
        count: usize,
    },
    /// A row's number is not one of the program's.
    #[error("there is no row {index}: the program has {count}")]
    UnknownRow {
        /// The number given.
        index: usize,
        /// The number of rows.
        count: usize,
    },
    /// No call returns this: a program whose tableau would be too large is solved without one.
    #[error(
        "{rows} rows by {variables} variables exceed the dense tableau's limit of {limit} entries; \
         a sparse solver suits this program"
    )]
    TooLarge {
        /// The number of rows.
        rows: usize,
        /// The number of variables.
        variables: usize,
        /// The most that their product may be.
        limit: usize,
    },
    /// The answer found failed its check. That is a fault in this crate, whatever the program.
    #[error("internal fault: the exact simplex's answer failed its check")]
    Unverified,
}
