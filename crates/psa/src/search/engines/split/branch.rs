//! Boxes, and the two sides of a split: the one that is entered, and the one that waits.

use std::sync::Arc;

use crate::search::state::Subproblem;

/// The bounds of one variable.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub variable: u32,
    pub lower: f64,
    pub upper: f64,
}

/// The root of an open subtree, stated as bounds on the window's integer variables, so that it means the same to any thread.
pub(super) type Node = Subproblem<Bounds>;

/// One side of a split on a basic variable.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub bounds: Bounds,
    /// The variable's place in the parent's LP.
    pub place: usize,
    /// How far it moves the variable from the parent's optimum, and which way. 0 if there is nothing to learn from it.
    pub distance: f64,
}

/// What is known of a node before it is solved, in the scaling of the floats.
#[derive(Clone, Copy)]
pub(super) struct Ancestry {
    /// Its parent's LP value, and a proven bound. Only a search in the order of the bounds keeps them.
    pub objective: f64,
    pub bound: f64,
}

impl Ancestry {
    pub const UNKNOWN: Ancestry = Ancestry { objective: f64::INFINITY, bound: f64::INFINITY };
}

/// A subtree that waits for its sibling to be done.
pub(super) struct Pending<Saved> {
    /// The parent's LP, unless memory was short. Then the subtree starts again from the window's.
    pub lp: Option<Saved>,
    /// The length of the trail at the parent.
    pub trail: usize,
    /// The propagator's decisions there.
    pub decisions: usize,
    pub branch: Branch,
    pub weight: f64,
    pub ancestry: Ancestry,
}

impl<Saved> Pending<Saved> {
    pub fn node(&self, path: &Arc<[Bounds]>) -> Node {
        Node { path: path.clone(), length: self.trail, last: Some(self.branch.bounds), weight: self.weight }
    }
}
