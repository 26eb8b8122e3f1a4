//! From a point of a reduced model to one of the original.

use psa_model::Number;
use serde::{Deserialize, Serialize};

use crate::program::Step;

/// All that a [`Reduction`](crate::Reduction) needs to restore a point. Checkpoints store it, so its serialised form
/// and that of its steps are part of their format.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Postsolve {
    /// For each working column, its variable in the reduced model, or else its value in `fixed`.
    pub(crate) variables: Vec<Option<usize>>,
    pub(crate) fixed: Vec<Number>,
    pub(crate) steps: Vec<Step>,
    /// The original's variables are the first so many working columns.
    pub(crate) originals: usize,
}

impl Postsolve {
    /// The original's point for a feasible point of the reduced model.
    ///
    /// # Panics
    ///
    /// If there are fewer values than the reduced model has variables.
    pub fn restore(&self, values: &[Number]) -> Vec<Number> {
        let start = |(variable, fixed): (&Option<usize>, &Number)| variable.map_or(fixed, |j| &values[j]).clone();
        let mut point: Vec<Number> = self.variables.iter().zip(&self.fixed).map(start).collect();
        self.steps.iter().rev().for_each(|step| step.undo(&mut point));
        point.truncate(self.originals);
        point
    }

    /// How many values it makes of this many. `None` if it cannot take that many, as one that was read may not.
    pub fn restored_length(&self, values: usize) -> Option<usize> {
        let columns = self.variables.len();
        let sound = self.fixed.len() == columns
            && self.originals <= columns
            && self.variables.iter().flatten().all(|&j| j < values)
            && self.steps.iter().all(|step| step.can_undo(columns));
        sound.then_some(self.originals)
    }
}
