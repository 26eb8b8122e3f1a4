//! A smaller model with its postsolve.

use psa_model::{Model, Var};

use crate::Postsolve;

/// A model that stands for another one.
///
/// Every feasible point of [`model`](Self::model) restores to a feasible point of the original with the same objective
/// value, and an optimum is among them.
#[derive(Debug, Clone)]
pub struct Reduction {
    pub(crate) model: Model,
    pub(crate) postsolve: Postsolve,
    pub(crate) order: Vec<Var>,
    pub(crate) implied: Vec<Var>,
}

impl Reduction {
    /// The reduced model. It has the original's sense; its names mean nothing.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// What takes a point of the reduced model back to the original.
    pub fn postsolve(&self) -> &Postsolve {
        &self.postsolve
    }

    /// After a change of lattice basis, the new variables in the order to split them: the thinnest direction first.
    pub fn branching_order(&self) -> Option<&[Var]> {
        Some(&self.order[..]).filter(|order| !order.is_empty())
    }

    /// The variables that it has made integer. An LP optimum tends to have them whole once the other integers are.
    pub fn implied_integers(&self) -> &[Var] {
        &self.implied
    }

    /// The variable of the reduced model that took the place of one of the original, if any did. It carries a
    /// branching order through a later reduction; the two need not have the same value.
    pub fn successor(&self, original: Var) -> Option<Var> {
        self.postsolve.variables[..self.postsolve.originals].get(original.index())?.map(Var::at)
    }
}
