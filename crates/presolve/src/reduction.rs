//! A smaller model with its way back.

use psa_model::{Model, Var};

use crate::WayBack;

/// A model that stands for another one.
///
/// Every feasible point of [`model`](Self::model) restores to a feasible point of the original with the same objective
/// value, and an optimum is among them.
#[derive(Debug, Clone)]
pub struct Reduction {
    pub(crate) model: Model,
    pub(crate) way_back: WayBack,
    pub(crate) order: Vec<Var>,
}

impl Reduction {
    /// The reduced model. It has the original's sense; its names mean nothing.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// What takes a point of the reduced model back to the original.
    pub fn way_back(&self) -> &WayBack {
        &self.way_back
    }

    /// After a change of lattice basis, the new variables in the order to split them: the thinnest direction first.
    pub fn branching_order(&self) -> Option<&[Var]> {
        Some(&self.order[..]).filter(|order| !order.is_empty())
    }

    /// The variable of the reduced model that took the place of one of the original, if any did. It carries a
    /// branching order through a later reduction; the two need not have the same value.
    pub fn successor(&self, original: Var) -> Option<Var> {
        self.way_back.variables[..self.way_back.originals].get(original.index())?.map(Var::at)
    }
}
