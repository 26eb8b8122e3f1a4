//! Which variables and rows are basic, and where the others sit.

/// The place of a variable, or of a row's activity, in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// Determined by the nonbasic ones.
    Basic,
    /// Nonbasic at its lower bound.
    AtLower,
    /// Nonbasic at its upper bound.
    AtUpper,
    /// Nonbasic at zero, with no bound.
    Free,
}

impl Status {
    /// The nonbasic status that puts a variable nearest to zero.
    pub(crate) fn nearest_zero(lower: f64, upper: f64) -> Self {
        (if upper.abs() < lower.abs() { Self::AtUpper } else { Self::AtLower }).within(lower, upper)
    }

    /// The nonbasic status nearest to `self` that these bounds allow.
    pub(crate) fn within(self, lower: f64, upper: f64) -> Self {
        match (lower.is_finite(), upper.is_finite()) {
            (true, true) if self == Self::AtUpper => Self::AtUpper,
            (true, _) => Self::AtLower,
            (false, true) => Self::AtUpper,
            (false, false) => Self::Free,
        }
    }
}

/// A status for each variable and each row: all that is needed to come back to a vertex.
///
/// Any statuses make a valid start. A basis that is singular, or has too many or too few basic members, is repaired.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Basis {
    /// The variables' statuses, in the order they were added.
    pub variables: Vec<Status>,
    /// The statuses of the rows' activities, in the order the rows were added.
    pub rows: Vec<Status>,
}

impl Basis {
    /// The status of a variable, or with `variables.len() + i` that of row `i`.
    pub(crate) fn status(&self, number: usize) -> Status {
        self.variables.get(number).copied().unwrap_or_else(|| self.rows[number - self.variables.len()])
    }
}
