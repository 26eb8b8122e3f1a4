//! What floats choose for a cut.

pub(super) enum Rule {
    /// Rounding with a divisor of 1, once these axes are measured from their farther bounds.
    Round {
        complements: Vec<usize>,
    },
    Cover,
}

pub(super) struct Recipe {
    /// The rows to add up.
    pub multipliers: Vec<(usize, f64)>,
    pub rule: Rule,
    /// The efficacy that floats expect.
    pub promise: f64,
}
