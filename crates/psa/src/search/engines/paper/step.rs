//! What the algorithm tells of itself, in the model's own sense and units.

use psa_model::{Number, Var};
use psa_projection::Domain;

/// One thing that the paper's Algorithms 3 and 4 do.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The LP relaxation is solved, and has this value.
    Bound(Number),
    /// A level's inspection begins, with no variable fixed. Levels that would repeat the last one are stepped over.
    Level(Number),
    /// The range of each variable that is not fixed yet. An empty one ends the branch; else the single ones are fixed.
    Ranges(Vec<(Var, Range)>),
    /// The relaxation of the reduced problem does not reach the level, which ends the branch.
    OutOfReach,
    /// Every range is open, so each value of this variable becomes a branch.
    Split(Var),
    /// The search takes up the branch of the latest open split in which the variable has this value.
    Branch(Var, Number),
    /// Every variable is fixed, to these values, and the point is checked.
    Candidate(Vec<Number>),
}

/// The values that a level leaves to a variable: whole numbers, unless the variable is continuous.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Range {
    /// There is none, so no solution is at the level.
    Empty,
    /// The variable is forced to this value.
    Single(Number),
    /// The variable is active: it has every value between the two ends, both included. A missing end is infinite.
    Open(Option<Number>, Option<Number>),
}

impl Range {
    pub(crate) fn new(domain: Domain) -> Range {
        match domain.single() {
            Some(value) => Range::Single(value.clone()),
            None if domain.is_empty() => Range::Empty,
            None => Range::Open(domain.lower, domain.upper),
        }
    }
}
