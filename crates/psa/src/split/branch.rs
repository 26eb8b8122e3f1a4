//! The two sides of a split: the one that is entered, and the one that waits.

use std::sync::Arc;

use psa_simplex::engine::Tableau;

use super::team::{Bounds, Unit};

/// Where a variable is in the tableau.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Row(usize),
    Column(usize),
}

/// One side of a split.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub bounds: Bounds,
    pub slot: Slot,
    /// How far it moves the variable from the parent's optimum, and which way. 0 if there is nothing to learn from it.
    pub distance: f64,
}

/// A subtree that waits for its sibling to be done.
pub(super) struct Pending {
    /// The parent's, unless memory was short. Then the subtree starts again from the root's.
    pub tableau: Option<Box<Tableau>>,
    /// The length of the trail at the parent.
    pub trail: usize,
    pub branch: Branch,
    pub weight: f64,
}

impl Pending {
    pub fn unit(&self, path: &Arc<[Bounds]>) -> Unit {
        Unit { path: path.clone(), length: self.trail, last: Some(self.branch.bounds), weight: self.weight }
    }
}
