//! A row of the working copy.

use serde::{Deserialize, Serialize};

use super::interval::Interval;
use super::terms::Terms;

/// The row `terms` in `sides`. The default one is void, and stands for a deleted row.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Constraint {
    pub terms: Terms,
    pub sides: Interval,
    /// A hint from the last sweep: fixing one variable may cut the domain of another.
    #[serde(skip)]
    pub tight: bool,
}

impl Constraint {
    pub fn new(terms: Terms, sides: Interval) -> Constraint {
        Constraint { terms, sides, tight: true }
    }

    pub fn is_equality(&self) -> bool {
        self.sides.value().is_some()
    }

    pub fn is_void(&self) -> bool {
        self.terms.is_empty() && self.sides == Interval::ALL
    }
}
