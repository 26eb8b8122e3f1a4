//! The next step at a node.

use psa_model::Number;

use crate::proof::Line;

/// What an LP makes of a node.
pub enum Step {
    Closed(Line),
    /// Split between `at` and the next integer. The LP has the variable at `value`.
    Split {
        variable: usize,
        at: Number,
        value: f64,
    },
}
