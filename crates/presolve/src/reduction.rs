//! A smaller model with its way back.

use psa_model::{Model, Number, Var};

use crate::program::Step;

/// A model that stands for another one.
///
/// Every feasible point of [`model`](Self::model) restores to a feasible point of the original with the same objective
/// value, and an optimum is among them.
#[derive(Debug, Clone)]
pub struct Reduction {
    pub(crate) model: Model,
    /// For each working column, its variable in `model`, or else its value in `fixed`.
    pub(crate) vars: Vec<Option<Var>>,
    pub(crate) fixed: Vec<Number>,
    pub(crate) steps: Vec<Step>,
    /// The original's variables are the first so many working columns.
    pub(crate) originals: usize,
    pub(crate) order: Vec<Var>,
}

impl Reduction {
    /// The reduced model. It has the original's sense; its names mean nothing.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The original's point for a feasible point of the reduced model.
    ///
    /// # Panics
    ///
    /// If there are fewer values than the reduced model has variables.
    pub fn restore(&self, values: &[Number]) -> Vec<Number> {
        let start = |(var, fixed): (&Option<Var>, &Number)| var.map_or(fixed, |var| &values[var.index()]).clone();
        let mut point: Vec<Number> = self.vars.iter().zip(&self.fixed).map(start).collect();
        self.steps.iter().rev().for_each(|step| step.undo(&mut point));
        point.truncate(self.originals);
        point
    }

    /// After a change of lattice basis, the new variables in the order to split them: the thinnest direction first.
    pub fn branching_order(&self) -> Option<&[Var]> {
        Some(&self.order[..]).filter(|order| !order.is_empty())
    }

    /// The variable of the reduced model that took the place of one of the original, if any did. It carries a
    /// branching order through a later reduction; the two need not have the same value.
    pub fn successor(&self, original: Var) -> Option<Var> {
        *self.vars[..self.originals].get(original.index())?
    }
}
