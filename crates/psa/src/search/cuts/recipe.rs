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

impl Recipe {
    /// Two that share it nearly always give the same cut.
    pub fn key(&self) -> (u32, usize) {
        (
            (self.promise as f32).to_bits() >> 4,
            self.multipliers.iter().map(|&(row, _)| (row + 1).pow(2)).fold(0, usize::wrapping_add),
        )
    }
}
