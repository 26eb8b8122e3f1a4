//! A worker's propagator, and what it has cost and gained.

use psa_projection::{Literal, Propagator};

use super::branch::Bounds;

/// The most bounds in a nogood: this many, and one for so many variables. Longer ones seldom apply again.
const LONGEST_NOGOOD: usize = 15;
const VARIABLES_FOR_A_LITERAL: usize = 25;

/// A propagator that follows a worker's path. Its box lies within the worker's, and for the integers they are the same
/// once a node has been propagated.
pub(super) struct Inference {
    pub propagator: Propagator,
    /// The propagator's time up to which the worker has taken its bounds over.
    pub taken: usize,
    pub changed: Vec<u32>,
    /// The most bounds in a nogood, or 0 if none is learnt.
    pub longest: usize,
    /// Its work, the nodes that it has seen, and those that it has closed.
    pub work: f64,
    pub nodes: f64,
    pub closed: f64,
}

impl Inference {
    pub fn new(propagator: Propagator, variables: usize, learns: bool) -> Inference {
        let longest = if learns { LONGEST_NOGOOD + variables / VARIABLES_FOR_A_LITERAL } else { 0 };
        Inference { propagator, taken: 0, changed: Vec::new(), longest, work: 0.0, nodes: 0.0, closed: 0.0 }
    }

    /// Narrows the box by a decision of its own.
    pub fn decide(&mut self, bounds: Bounds) {
        self.propagator.decide();
        self.assume(bounds);
    }

    /// Narrows the box by what has been proven within it.
    pub fn assume(&mut self, Bounds { variable, lower, upper }: Bounds) {
        self.propagator.assume(Literal::at_least(variable as usize, lower));
        self.propagator.assume(Literal::at_most(variable as usize, upper));
    }

    pub fn undo_to(&mut self, depth: usize) {
        self.propagator.undo_to(depth);
        self.taken = self.taken.min(self.propagator.time());
    }

    /// For a worker that returns to the window's box.
    pub fn rewind(&mut self) {
        self.propagator.undo_to(0);
        self.taken = 0;
    }
}
