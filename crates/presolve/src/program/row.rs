//! A row of the working copy.

use psa_model::Number;
use psa_projection::Domain;
use serde::{Deserialize, Serialize};

use super::terms::Terms;

/// The row `terms` in `sides`. The default one is void, and stands for a deleted row.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Constraint {
    pub terms: Terms,
    #[serde(with = "StoredDomain")]
    pub sides: Domain,
    /// A hint from the last propagation: fixing one variable may narrow the domain of another.
    #[serde(skip)]
    pub tight: bool,
}

/// A domain as checkpoints store it. These names must never change.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Domain")]
pub(super) struct StoredDomain {
    lower: Option<Number>,
    upper: Option<Number>,
}

impl Constraint {
    pub fn new(terms: Terms, sides: Domain) -> Constraint {
        Constraint { terms, sides, tight: true }
    }

    pub fn is_equality(&self) -> bool {
        self.sides.single().is_some()
    }

    pub fn is_void(&self) -> bool {
        self.terms.is_empty() && self.sides == Domain::ALL
    }
}
