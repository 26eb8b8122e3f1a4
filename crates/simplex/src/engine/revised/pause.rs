//! How a phase of the simplex ends.

/// Why a phase makes no pivot.
pub(super) enum Pause {
    /// It is done.
    Feasible,
    /// The factors must be made anew first.
    Doubtful,
    /// Nothing mends a violation of this sign. The row is in the scratch.
    Blocked { sign: f64, step: f64, left: f64 },
    /// Nothing stops this variable. Its column is in the scratch.
    Endless { entering: usize, way: f64 },
}
